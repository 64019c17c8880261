//! Runs the examples as a user would.

use std::path::Path;
use std::process::Command;

fn run(example: &str, arguments: &[&str]) -> (Option<i32>, String) {
    // The profile and the features of `cargo test --workspace`, which has built it already.
    let build = ["build", "--quiet", "--workspace", "--profile=test", "--example", example];
    assert!(Command::new(env!("CARGO")).args(build).status().unwrap().success());
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../debug/examples").join(example);
    let output = Command::new(program).args(arguments).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn prints(example: &str, arguments: &[&str], code: i32, parts: &[&str]) {
    let (status, text) = run(example, arguments);
    assert!(
        status == Some(code) && parts.iter().all(|part| text.contains(part)),
        "{status:?}\n{text}"
    );
}

#[test]
fn sentence() {
    prints("sentence", &["she eats a fish with a fork"], 0, &["accepted"]);
    prints("sentence", &["she eats a with"], 1, &["rejected", "           ^^^^"]);
}

#[test]
fn calculator_interpreter_ambiguity_and_json() {
    prints("calculator", &["1 - 2 - 2 ^ 3 ^ 2 / -(4 * 4)"], 0, &["31\n"]);
    prints("interpreter", &[], 0, &["55\n"]);
    prints("interpreter", &["let while = 1;"], 1, &["1:5: expected"]);
    prints("interpreter", &["print 1 / 0;"], 1, &["division by zero"]);
    prints("ambiguity", &[], 0, &["Readings: 2", "\n├─ \"else\"", "\n   ├─ \"else\""]);
    prints("json", &["Cargo.toml"], 1, &["invalid: 1:2: expected"]);
}

#[test]
fn language() {
    prints("language", &[], 0, &["// no comment, /* nor this */ costs $14: grid [[1, 2], [8]]\n"]);
    let (status, text) = run("language", &["examples/language/mistakes.tally"]);
    let places = text.split(".tally:").skip(1).map(|it| it.split(' ').next().unwrap());
    assert!(
        status == Some(1) && places.eq(["2:1", "2:25", "3:21", "4:13", "5:27", "6:1"]),
        "{text}"
    );
}

#[test]
fn the_formatter_keeps_comments_and_changes_nothing_on_a_second_run() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("untidy.tally");
    let format = |source: &str| {
        std::fs::write(&path, source).unwrap();
        let (status, text) = run("language", &["--format", path.to_str().unwrap()]);
        assert_eq!(status, Some(0), "{text}");
        text
    };
    let tidy = format("let/* a */x=[1,2 // b\n];print   x ;// c");
    assert_eq!(tidy, "let /* a */ x = [1, 2 // b\n];\nprint x; // c\n");
    let tour = include_str!("../../examples/language/tour.tally");
    let once = format(tour);
    let bare = |text: &str| text.replace([' ', '\n'], "");
    assert_eq!(bare(&once), bare(tour));
    assert_eq!((format(&tidy), format(&once)), (tidy, once));
}

#[test]
fn indentation() {
    prints("indentation", &[], 0, &["1\n2\n9\n16\n"]);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("flat.txt");
    std::fs::write(&path, "if 1:\nprint 2\n").unwrap();
    prints("indentation", &[path.to_str().unwrap()], 1, &["2:1: expected an indented block"]);
}

#[test]
fn url() {
    prints(
        "url",
        &["https://me@[::1]:8080/a?b=c#d"],
        0,
        &["host: [::1]\n", "port: 8080\n", "query: b=c\n"],
    );
    prints("url", &["http://a b"], 1, &["1:9: expected"]);
}

#[test]
fn explain() {
    let steps =
        ["Nullable: {A, B}", "(S0, S)", "- B   -> ()", "+ A_S -> A S", "│ A, B │", "⇒ \"a\" \"b\""];
    prints("explain", &["examples/grammars/textbook.txt", "ab"], 0, &steps);
    prints(
        "explain",
        &["examples/grammars/sentence.txt", "she eats a"],
        1,
        &["Then unreachable: {Adjective}", "rejected"],
    );
    prints(
        "explain",
        &["--start", "number", "--dot", "examples/grammars/json.abnf", "1"],
        0,
        &["digraph", "whole"],
    );
    prints(
        "explain",
        &["--as", "inline", "examples/grammars/textbook.txt"],
        2,
        &["textbook.txt:1:3"],
    );
}
