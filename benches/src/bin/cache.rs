//! Grammars with no automaton, beside the cache turned off, and beside the release that had none. A
//! cache flatters input that repeats, so each figure is from a new process that passes once over
//! different inputs, and then once more. It needs `GRAMMAR_DATA`, and a checkout with its history.

use benches::data;
use benches::project::{Project, checkout, dependencies};
use benches::report::{heading, row};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const RELEASE: &str = "9ff6fa0";
const PROCESSES: usize = 15;

/// How a program checks `text` by the grammar beside it.
const CHECK: &str = "GRAMMAR.check(text).is_ok()";
const CHECK_WITH_NO_CACHE: &str = "
    use grammar_runtime::{Limits, Rules, __private::{Chart, Job, Pipeline}};
    let (machine, limits) = (Chart::new(Rule::CHART, 0), Limits::new());
    let pipeline = Pipeline { lexer: Rule::LEXER, machine, alphabet: Rule::ALPHABET, limits, stack: Rule::STACK };
    Job { pipeline, terminals: grammar_runtime::__private::Wording::new(Rule::TERMINALS) }.check(text).is_ok()";

/// Prints the seconds of two passes. Each input is a byte for its verdict, its length, and its text.
const MAIN: &str = r#"
fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let check = CHECKS[arguments[1].parse::<usize>().unwrap()];
    let (all, mut cases) = (std::fs::read(&arguments[2]).unwrap(), Vec::new());
    let mut rest = &all[..];
    while let Some((&[verdict, a, b, c, d], tail)) = rest.split_first_chunk() {
        let text;
        (text, rest) = tail.split_at(u32::from_le_bytes([a, b, c, d]) as usize);
        cases.push((text, verdict == 1));
    }
    for _ in 0..2 {
        let start = std::time::Instant::now();
        assert!(cases.iter().all(|&(text, verdict)| check(text) == verdict));
        println!("{}", start.elapsed().as_secs_f64());
    }
}"#;

struct Workload {
    name: String,
    grammar: String,
    cases: PathBuf,
    target: Option<f64>,
}

/// Each `NAME.grammar` that has a `NAME.jsonl` under `documents/workloads`, and ATIS.
fn workloads(data: &Path) -> Vec<Workload> {
    let (documents, atis) = (data.join("documents"), data.join("conformance/suites/atis"));
    let files = fs::read_dir(documents.join("workloads")).expect("the workloads should be there");
    let mut paths: Vec<PathBuf> = files.flatten().map(|file| file.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "grammar"));
    paths.sort();
    let workload = |path: &PathBuf| {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let grammar = fs::read_to_string(path).expect("the grammar should be readable");
        let grammar = grammar.replace("include \"", &format!("include \"{}/", documents.display()));
        let target = [("sip", 8.0), ("lua", 1.5)].iter().find(|it| it.0 == name).map(|it| it.1);
        Workload { name, grammar, cases: path.with_extension("jsonl"), target }
    };
    let grammar = format!("include {:?};", atis.join("grammar.cfg"));
    let atis = Workload {
        name: "atis".into(),
        grammar,
        cases: atis.join("cases.jsonl"),
        target: Some(0.6),
    };
    paths.iter().map(workload).chain([atis]).collect()
}

/// A line is an accepted input, or an object with `input` and `accept`.
fn packed_cases(path: &Path) -> Vec<u8> {
    let mut packed = Vec::new();
    for line in fs::read_to_string(path).expect("the inputs should be there").lines() {
        let case: serde_json::Value = serde_json::from_str(line).expect("a line should be JSON");
        let text = case.as_str().or(case["input"].as_str()).expect("a case has an input");
        packed.push(case["accept"].as_bool().unwrap_or(true).into());
        packed.extend((text.len() as u32).to_le_bytes().iter().chain(text.as_bytes()));
    }
    packed
}

fn released() -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target").join(RELEASE);
    if !folder.exists() {
        let git = |command: &mut Command| assert!(command.status().is_ok_and(|it| it.success()));
        git(Command::new("git")
            .args(["clone", "--quiet", "--no-checkout"])
            .arg(checkout())
            .arg(&folder));
        git(Command::new("git").args(["checkout", "--quiet", RELEASE]).current_dir(&folder));
    }
    folder
}

fn build(name: &str, root: &Path, check: &str, workloads: &[Workload]) -> PathBuf {
    let (project, mut source, mut checks) =
        (Project::new(name, &dependencies(root)), String::new(), String::new());
    for (number, Workload { grammar, .. }) in workloads.iter().enumerate() {
        let function = format!("pub fn check(text: &[u8]) -> bool {{ {check} }}");
        source += &format!(
            "pub mod g{number} {{ grammar_macro::grammar! {{ {grammar} }} {function} }}\n"
        );
        checks += &format!("g{number}::check,");
    }
    project.write(
        "src/main.rs",
        &format!("{source}const CHECKS: &[fn(&[u8]) -> bool] = &[{checks}];{MAIN}"),
    );
    project.cargo("build --release");
    project.0.join("target/release").join(name)
}

fn main() {
    let workloads = workloads(&data().expect("GRAMMAR_DATA should be set"));
    let programs = [
        build("current", &checkout(), CHECK, &workloads),
        build("uncached", &checkout(), CHECK_WITH_NO_CACHE, &workloads),
        build("released", &released(), CHECK, &workloads),
    ];
    let cases = programs[0].with_file_name("cases");
    heading();
    for (number, workload) in workloads.iter().enumerate() {
        fs::write(&cases, packed_cases(&workload.cases)).expect("the folder should be writable");
        let mut best = [[f64::MAX; 3]; 2];
        for side in (0..PROCESSES).flat_map(|_| 0..3) {
            let output = Command::new(&programs[side]).arg(number.to_string()).arg(&cases).output();
            let output =
                output.ok().filter(|it| it.status.success()).expect("the answers should be right");
            for (pass, line) in String::from_utf8_lossy(&output.stdout).lines().enumerate() {
                best[pass][side] = best[pass][side].min(line.parse().expect("it prints seconds"));
            }
        }
        let ([[cold, uncached, released], [warm, uncached_again, _]], name) =
            (best, &workload.name);
        row(&format!("{name}, cold"), "no cache", [cold, uncached], None);
        row(&format!("{name}, warm"), "no cache", [warm, uncached_again], None);
        row(&format!("{name}, cold"), RELEASE, [cold, released], workload.target);
    }
}
