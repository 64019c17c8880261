//! Java by its ANTLR grammar. Arguments name the groups to run.
//!
//! It needs `GRAMMAR_DATA`, and in `JAVA_SOURCES` a folder of Java files. ANTLR's row also needs `java`,
//! `javac`, and in `ANTLR_JAR` the path of its complete jar.

use benches::project::{checkout, seconds};
use benches::report::{race, row, run};
use benches::{antlr_grammar, compile};
use grammar_cli::runner::Runner;
use grammar_compiler::Built;
use grammar_runtime::__private::{ScratchMut, ScratchState};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

/// Each cold figure is the best of this many processes.
const PROCESSES: usize = 7;
/// Names the side that a process is to time.
const SIDE: &str = "COLD_SIDE";

fn main() {
    match env::var(SIDE) {
        Ok(side) => println!("{}", cold_pass(&side)),
        Err(_) => {
            run(&[("trees", trees), ("threads", threads), ("antlr", antlr), ("recovery", recovery)])
        }
    }
}

fn grammar_path(part: &str) -> PathBuf {
    antlr_grammar(&format!("java/java20/Java20{part}.g4")).expect("GRAMMAR_DATA should be set")
}

fn grammar() -> Built {
    compile(&format!("include {:?};", grammar_path("Parser")))
}

/// Every `step`th file, with its text.
fn sources(step: usize) -> Vec<(PathBuf, String)> {
    let folder = env::var_os("JAVA_SOURCES").expect("JAVA_SOURCES should be set");
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let paths =
        entries.map(|it| it.into_path()).filter(|it| it.extension().is_some_and(|it| it == "java"));
    let with_text = |path: PathBuf| {
        let text = fs::read_to_string(&path).expect("the file should be UTF-8");
        (path, text)
    };
    paths.step_by(step).map(with_text).collect()
}

fn our_pass(runner: &Runner<'_>, files: &[(PathBuf, String)]) -> bool {
    files.iter().all(|(_, text)| runner.tree(text.as_bytes()).is_ok())
}

fn cold_pass(side: &str) -> f64 {
    let files = sources(1);
    if side == "ours" {
        let built = grammar();
        return seconds(|| assert!(our_pass(&Runner::new(&built), &files)));
    }
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into()).expect("the versions should agree");
    let mut parses =
        |text: &str| parser.parse(text, None).is_some_and(|it| !it.root_node().has_error());
    seconds(|| assert!(files.iter().all(|(_, text)| parses(text))))
}

fn trees() {
    let mut best = [f64::MAX; 2];
    for _ in 0..PROCESSES {
        for (best, side) in best.iter_mut().zip(["ours", "theirs"]) {
            let output =
                env::current_exe().and_then(|it| Command::new(it).env(SIDE, side).output());
            let output = output.expect("this program should run again").stdout;
            *best = best
                .min(String::from_utf8_lossy(&output).trim().parse().expect("it prints seconds"));
        }
    }
    row(&format!("Trees of {} Java files, cold", sources(1).len()), "tree-sitter", best, Some(2.5));
}

/// Each thread makes the tree of every file. The scratches are kept from round to round, as the pool is.
fn threads() {
    const THREADS: usize = 8;
    const SCRATCH_WORDS: usize = 8 << 20;
    let (built, files) = (grammar(), sources(1));
    let runner = Runner::new(&built);
    let mut scratches = vec![(vec![0; SCRATCH_WORDS], ScratchState::NEW); THREADS];
    let mut best = [f64::MAX; 2];
    for _ in 0..5 {
        for (best, has_scratch) in best.iter_mut().zip([false, true]) {
            let start = cpu_time::ProcessTime::now();
            thread::scope(|scope| {
                for (words, state) in &mut scratches {
                    let (runner, files) = (&runner, &files);
                    let in_scratch = move |(_, text): &(PathBuf, String)| {
                        let scratch = ScratchMut { words, state };
                        runner
                            .for_tree(runner.job())
                            .tree_in::<u32>(text.as_bytes(), scratch)
                            .is_ok()
                    };
                    scope.spawn(move || {
                        assert!(if has_scratch {
                            files.iter().all(in_scratch)
                        } else {
                            our_pass(runner, files)
                        })
                    });
                }
            });
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    row("Trees of Java on 8 threads, in CPU time", "a scratch for each thread", best, Some(0.8));
}

/// ANTLR's warm pass is what a second pass adds to the time of its `TestRig`.
fn antlr() {
    let Ok(jar) = env::var("ANTLR_JAR") else { return };
    let (folder, files) = (checkout().join("benches/target/antlr"), sources(10));
    fs::create_dir_all(&folder).expect("the folder should be writable");
    let call = |program: &str, arguments: &[&str], paths: &mut dyn Iterator<Item = PathBuf>| {
        let mut command = Command::new(program);
        command.args(["-cp", &format!("{jar}:.")]).args(arguments).args(paths);
        let output = command.current_dir(&folder).stdout(Stdio::null()).output();
        let is_right = |it: std::process::Output| {
            it.status.success() && !String::from_utf8_lossy(&it.stderr).contains("\nline ")
        };
        assert!(output.is_ok_and(is_right), "{program} {arguments:?}");
    };
    let (parts, tool) =
        (["Lexer", "Parser"], ["org.antlr.v4.Tool", "-Xexact-output-dir", "-o", "."]);
    call("java", &tool, &mut parts.into_iter().map(grammar_path));
    call("javac", &[], &mut parts.iter().map(|it| format!("Java20{it}.java").into()));
    let [once, twice] = [1, 2].map(|passes| {
        let mut paths = files.iter().cycle().take(passes * files.len()).map(|it| it.0.clone());
        seconds(|| call("java", &["org.antlr.v4.gui.TestRig", "Java20", "start_"], &mut paths))
    });
    let built = grammar();
    let [ours] = race([&mut || our_pass(&Runner::new(&built), &files)]);
    row(
        &format!("Trees of {} Java files, warm", files.len()),
        "ANTLR",
        [ours, twice - once],
        Some(100.0),
    );
}

/// `text` with three tokens removed, added or replaced, each of which is a mistake by itself.
fn with_mistakes(runner: &Runner<'_>, text: &str, rng: &mut fastrand::Rng) -> Option<String> {
    let tree = runner.tree(text.as_bytes()).ok()?;
    let tokens: Vec<_> = tree.root().descendants().filter(|it| it.is_token()).collect();
    let mut broken = text.to_owned();
    for third in tokens.chunks_exact((tokens.len() / 3).max(100)).rev() {
        let (span, new) = loop {
            let (span, other) = (rng.choice(third)?.span(), rng.choice(&tokens)?.text());
            let edits = [(span.clone(), ""), (span.start..span.start, other), (span, other)];
            let (span, new) = rng.choice(edits).map(|(span, it)| (span, format!(" {it} ")))?;
            if runner
                .check([&text[..span.start], &new, &text[span.end..]].concat().as_bytes())
                .is_err()
            {
                break (span, new);
            }
        };
        broken.replace_range(span, &new);
    }
    (tokens.len() >= 300).then_some(broken)
}

fn recovery() {
    let (built, mut rng) = (grammar(), fastrand::Rng::with_seed(1));
    let (runner, mut times) = (Runner::new(&built), Vec::new());
    let best = |task: &dyn Fn() -> bool| {
        (0..5).map(|_| seconds(|| assert!(task()))).fold(f64::MAX, f64::min)
    };
    for (_, good) in sources(3) {
        let Some(bad) = with_mistakes(&runner, &good, &mut rng) else { continue };
        let mends = || runner.recover(runner.job(), bad.as_bytes()).is_ok();
        times.push([best(&mends), best(&|| runner.tree(good.as_bytes()).is_ok())]);
    }
    times.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    let workload =
        format!("`recover` on Java with three mistakes, the median of {} files", times.len());
    row(&workload, "`tree` on the good file", times[times.len() / 2], Some(0.1));
}
