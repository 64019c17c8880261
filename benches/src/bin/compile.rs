//! Build times, as ratios to peers in the same run. Arguments name the groups to run.

use benches::earley::Earley;
use benches::project::{Project, checkout, dependencies, seconds};
use benches::report::{row, run};
use benches::{antlr_grammar, compile, data};
use std::fs;

fn main() {
    run(&[("clean", clean), ("grammars", grammars)]);
}

fn clean() {
    let (ours, theirs) = (
        Project::new("ours", &dependencies(&checkout())),
        Project::new("theirs", "pest = '2'\npest_derive = '2'"),
    );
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
    row("A clean debug build", "pest", best, Some(0.65));

    if let Some(path) = antlr_grammar("sql/tsql/TSqlParser.g4") {
        let time = ours.check(&format!("grammar_macro::grammar! {{ include {path:?}; }}"));
        row("`cargo check` of T-SQL", "a clean build of pest", [time, best[1]], Some(1.0));
    }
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
    let project = Project::new("grammars", &dependencies(&checkout()));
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
