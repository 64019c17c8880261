//! Build times, as ratios to peers in the same run. Arguments name the groups to run.

use benches::earley::Earley;
use benches::report::{row, run};
use benches::{compile, data};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const OURS: &str = "grammar-macro = { path = '../../../../grammar-macro' }\n\
    grammar-runtime = { path = '../../../../grammar-runtime' }";

fn main() {
    run(&[("clean", clean), ("grammars", grammars)]);
}

fn seconds(task: impl FnOnce()) -> f64 {
    let start = Instant::now();
    task();
    start.elapsed().as_secs_f64()
}

/// A user's crate, under the benchmarks' `target`.
struct Project(PathBuf);

impl Project {
    fn new(name: &str, dependencies: &str) -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/projects").join(name);
        fs::create_dir_all(folder.join("src")).expect("the folder should be writable");
        let project = Self(folder);
        let package = format!("[package]\nname = '{name}'\nedition = '2024'\n[workspace]");
        project.write("Cargo.toml", &format!("{package}\n[dependencies]\n{dependencies}"));
        project
    }

    fn write(&self, path: &str, text: &str) {
        fs::write(self.0.join(path), text).expect("the file should be writable");
    }

    fn cargo(&self, command: &str) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args([command, "--quiet"])
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", "target")
            .env("CARGO_INCREMENTAL", "0");
        assert!(cargo.status().expect("cargo should run").success());
    }

    /// The best time of `cargo check` on a library with this source, its dependencies built.
    fn check(&self, source: &str) -> f64 {
        let once = |_| {
            self.write("src/lib.rs", source);
            seconds(|| self.cargo("check"))
        };
        (0..6).map(once).fold(f64::MAX, f64::min)
    }
}

fn clean() {
    let (ours, theirs) =
        (Project::new("ours", OURS), Project::new("theirs", "pest = '2'\npest_derive = '2'"));
    ours.write(
        "src/main.rs",
        r#"grammar_macro::grammar! { S -> "a" S | "b"; } fn main() { assert!(recognize("ab")); }"#,
    );
    theirs.write(
        "src/main.rs",
        r#"#[derive(pest_derive::Parser)] #[grammar_inline = "s = { \"a\" ~ s | \"b\" }"] struct P;
        fn main() { assert!(<P as pest::Parser<_>>::parse(Rule::s, "ab").is_ok()); }"#,
    );
    let mut best = [f64::MAX; 2];
    for _ in 0..3 {
        for (best, project) in best.iter_mut().zip([&ours, &theirs]) {
            project.cargo("fetch");
            project.cargo("clean");
            *best = best.min(seconds(|| project.cargo("build")));
        }
    }
    row("A clean debug build", "pest", best, Some(1.0 / 1.5));
}

/// Five copies of an NLTK grammar that share no rule and no word.
fn five_times(text: &str) -> String {
    let mut all = "TOP -> SIGMA_0 | SIGMA_1 | SIGMA_2 | SIGMA_3 | SIGMA_4\n".to_owned();
    for copy in 0..5 {
        let rename = |word: &str| match word.strip_suffix('"') {
            Some(open) => format!("{open}_{copy}\" "),
            None if matches!(word, "->" | "|") => format!("{word} "),
            None => format!("{word}_{copy} "),
        };
        for line in text.lines().filter(|line| !line.starts_with(['#', '%'])) {
            all.extend(line.split_whitespace().map(rename).chain(["\n".to_owned()]));
        }
    }
    all
}

fn grammars() {
    let project = Project::new("grammars", OURS);
    let empty = project.check("");
    let added =
        |rules: &str| project.check(&format!("grammar_macro::grammar! {{ {rules} }}")) - empty;

    let rules: String = (0..80)
        .map(|n| format!("R{n} -> \"w{n}\" R{} | \"(\" R{} \")\" | \"end\";", (n + 1) % 80, n / 2))
        .collect();
    let starts: Vec<String> = (0..80).map(|n| format!("R{n}")).collect();
    row(
        "`cargo check` of 80 start rules",
        "one start",
        [added(&format!("start {}; {rules}", starts.join(", "))), added(&rules)],
        None,
    );

    let Some(path) = data().map(|data| data.join("conformance/suites/atis/grammar.cfg")) else {
        return;
    };
    let source = format!("include {path:?};");
    let (atis, plain) = (added(&source), compile(&source).plain);
    row(
        "`cargo check` of ATIS",
        "gearley's set-up",
        [atis, seconds(|| drop(Earley::new(&plain)))],
        Some(4.0),
    );
    let text = fs::read(path).expect("the grammar should be there");
    project.write("large.cfg", &five_times(&String::from_utf8_lossy(&text)));
    row(
        "`cargo check` of five times ATIS",
        "ATIS",
        [added("include \"large.cfg\";"), atis],
        Some(0.1),
    );
}
