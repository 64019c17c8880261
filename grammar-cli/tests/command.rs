//! Runs the command as a user would.

use serde_json::{Value, json};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const FILES: [(&str, &str); 19] = [
    ("nest.grammar", "S -> \"(\" S* \")\" | \"a\";"),
    ("two.grammar", "S -> A | B; A -> A A | \"a\"; B -> B \"+\" B | \"b\";"),
    ("slow.grammar", "S -> \"(\" Many; Many -> Many Many | \"a\";"),
    ("slips.txt", "S -> aB | Λ"),
    ("Sum.g4", "grammar Sum; s: s '+' s # Add | {p()}? N # One; N: [0-9]+; WS: ' ' -> skip;"),
    ("own.grammar", "lexer lex { N => Token::N } S -> N;"),
    ("byte.grammar", "S -> b\"\\xFF\";"),
    ("class.grammar", "S -> 'a'..='z';"),
    ("sum.grammar", "Sum -> Number % \"+\";\nNumber -> regex(\"[0-9]+\");"),
    ("commented.grammar", "skip regex(\"#.*\"); Sum -> regex(\"[0-9]+\") % \"+\";"),
    ("right.grammar", "Sum -> N \"+\" Sum | N; N -> regex(\"[0-9]+\");"),
    ("typo.grammar", "Sum -> Nmber;\nNumber -> \"1\";"),
    ("else.txt", "S -> if E then S | if E then S else S | other\nE -> id"),
    ("pairs.txt", "S -> aSb | epsilon"),
    ("bits.txt", "S -> 0S1 | 0S10 | A1\nA1 -> 01"),
    ("useless.txt", "S -> aS1 | a"),
    ("any.bnf", "<a\u{1B}[2J> ::= \"\u{1B}\u{9B}\" \" \" '\"\\'"),
    ("good", "1 + 2\n"),
    ("bad", "1 +\n2 + x"),
];

/// The exit status, standard output and standard error.
fn run(arguments: &str, input: &[u8]) -> (i32, String, String) {
    let mut child = command(arguments).stdin(Stdio::piped()).spawn().unwrap();
    // It may have stopped reading.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, error)
}

fn command(arguments: &str) -> Command {
    let folder =
        PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(std::thread::current().name().unwrap());
    std::fs::create_dir_all(&folder).unwrap();
    FILES.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .env_remove("CLICOLOR_FORCE")
        .env_remove("NO_COLOR");
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[track_caller]
fn prints(arguments: &str, status: i32, words: &str) {
    let (code, out, error) = run(arguments, b"");
    assert!(code == status && (out.clone() + &error).contains(words), "{code}\n{out}{error}");
}

#[test]
fn check() {
    assert_eq!(run("check sum.grammar good -", b"3"), (0, String::new(), String::new()));
    let report =
        "bad:2:5: error: expected Number, found unknown word \"x\"\n  |\n2 | 2 + x\n  |     ^\n";
    assert_eq!(run("check sum.grammar bad good", b""), (1, String::new(), report.into()));
    let (status, _, errors) = run("check sum.grammar --lines", b"1\r\n+\n2\n3 3");
    assert!(
        status == 1 && errors.starts_with("<stdin>:2:1: ") && errors.contains("\n<stdin>:4:3: ")
    );
    assert_eq!(run("check sum.grammar --start Number", b"1+2").0, 1);
}

#[test]
fn an_error_far_into_a_stream_is_quoted() {
    let input = "1 +\n".repeat(500_000) + "2 3";
    let (status, _, error) = run("check sum.grammar", input.as_bytes());
    assert!(
        status == 1 && error.starts_with("<stdin>:500001:3:") && error.contains("500001 | 2 3"),
        "{error}"
    );
}

#[test]
fn failures_are_not_rejections() {
    prints("check sum.grammar absent bad", 2, "cannot read `absent`");
    prints("check sum.grammar .", 2, "cannot read `.`");
    prints("check absent.abnf", 2, "cannot read `absent.abnf`");
    prints("check sum.grammar --as yacc", 2, "no notation `yacc`");
    prints("lint sum.grammar --start Sun", 2, "did you mean `Sum`");
    prints(
        "lint typo.grammar",
        2,
        " --> typo.grammar:1:8\n  |\n1 | Sum -> Nmber;\n  |        ^^^^^\n",
    );
    prints("tree", 2, "Usage");
}

#[test]
fn colour_is_for_terminals() {
    let output = command("check sum.grammar bad").env("CLICOLOR_FORCE", "1").output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("\x1B[91merror"));
}

#[test]
fn tree() {
    prints("tree sum.grammar good", 0, "├─ \"+\"");
    prints("tree sum.grammar good --format dot", 0, "digraph");
    prints("tree sum.grammar bad", 1, "bad:2:5");
    let tree: Value =
        serde_json::from_str(&run("tree sum.grammar --format json", b"1+2").1).unwrap();
    assert_eq!(
        (&tree["rule"], &tree["children"][1]),
        (&json!("Sum"), &json!({"start": 1, "end": 2, "text": "+"}))
    );
    assert_eq!(tree["children"][2]["children"][0]["text"], "2");
    assert_eq!(
        run("tree right.grammar --format json", ("1+".repeat(50_000) + "1").as_bytes()).0,
        0
    );
}

#[test]
fn the_users_text_stays_text() {
    let input = "\u{1B}\u{9B} \"\\";
    for arguments in [
        "tree any.bnf",
        "tree any.bnf --format dot",
        "tree any.bnf --format json",
        "lint any.bnf",
        "explain any.bnf",
        "generate any.bnf --json",
        "check sum.grammar",
        "compare any.bnf pairs.txt",
    ] {
        let (status, out, error) = run(arguments, input.as_bytes());
        assert!(status < 2 && !(out + &error).contains(['\u{1B}', '\u{9B}']), "{arguments}");
    }
    assert_eq!(
        serde_json::from_str::<String>(&run("generate any.bnf --json --count 1", b"").1).unwrap(),
        input
    );
}

#[test]
fn generate() {
    assert_eq!(run("generate pairs.txt --shortest --count 3", b"").1, "\nab\naabb\n");
    let (sentences, others) = (
        run("generate sum.grammar --count 50 --seed 7", b"").1,
        run("generate sum.grammar --count 50", b"").1,
    );
    assert!(sentences.lines().count() == 50 && sentences != others);
    assert_eq!(run("check sum.grammar --lines", sentences.as_bytes()).0, 0);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = command("generate sum.grammar --count 100000000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn explain_reads_a_textbooks_words() {
    prints("explain pairs.txt ab", 0, "Nullable: {S");
    prints("explain pairs.txt ba", 1, "rejected");
    prints("explain else.txt other", 0, "\"if\" E \"then\" S");
}

#[test]
fn a_digit_after_a_capital_is_a_terminal_where_that_is_plainly_meant() {
    assert_eq!(run("check bits.txt --lines", b"01\n0011\n00110").0, 0);
    prints("explain useless.txt", 0, "Derive nothing: {S_1}");
}

#[test]
fn a_last_line_end_gets_a_hint() {
    assert!(run("check pairs.txt", b"ab\n").2.contains("check --lines"));
    assert!(!run("check pairs.txt", b"a\n").2.contains("check --lines"));
}

#[test]
fn lint() {
    prints("lint else.txt", 1, "\"if id then if id then other else other\" has two derivations");
    prints("lint else.txt --limit 8", 0, "none up to 8 symbols");
    prints("lint sum.grammar", 0, "`Sum` runs on a finite automaton");
}

#[test]
fn lint_shows_each_ambiguous_rule_with_advice_that_fits() {
    let (status, out, _) = run("lint two.grammar", b"");
    assert!(status == 1 && out.contains("rule `A`") && out.contains("rule `B`"), "{out}");
    assert!(!out.contains("reserve"), "{out}");
    let (_, out, _) = run("lint two.grammar --most 1", b"");
    assert!(out.matches("they part").count() == 1 && out.contains("`--most`"), "{out}");
}

#[test]
fn giving_up_says_where_and_by_which_rule() {
    let input = format!("(\n{}", "a".repeat(3000));
    let (status, _, error) = run("tree slow.grammar", input.as_bytes());
    assert!(status == 2 && error.contains("rule `Many`"), "{error}");
    assert!(error.starts_with("<stdin>:2:"), "{error}");
}

#[test]
fn compare() {
    prints("compare sum.grammar right.grammar --limit 21", 0, "none up to 21 symbols");
    prints(
        "compare sum.grammar commented.grammar",
        1,
        "is a sentence of commented.grammar, but not of sum.grammar",
    );
    prints("compare else.txt sum.grammar", 1, "but not of");
    prints("compare sum.grammar pairs.txt", 1, "\"\" is a sentence of pairs.txt");
}

#[test]
fn every_mistake_is_printed_up_to_a_stated_number() {
    let (status, _, errors) = run("check sum.grammar --all", b"1 + + 2 + 3 + 4\n+ 5 6");
    let heads: Vec<&str> =
        errors.lines().filter_map(|it| it.split_once(": error: ")).map(|it| it.0).collect();
    assert!(status == 1 && heads == ["<stdin>:1:5", "<stdin>:2:5"], "{errors}");
    assert!(
        errors.contains("2 | + 5 6\n  |     ^") && errors.contains("help: remove \"+\""),
        "{errors}"
    );
    let (_, _, errors) = run(
        "check sum.grammar --all --most 3",
        ("1 + 2 + 3 + 4 $ +\n".repeat(10) + "5").as_bytes(),
    );
    assert!(errors.matches(": error: ").count() == 3 && errors.contains("7 more"), "{errors}");
    assert_eq!(run("check sum.grammar --all good", b"").0, 0);
}

#[test]
fn mistakes_come_as_json_and_an_opener_is_marked() {
    let objects = |arguments: &str, input: &[u8]| {
        let (status, out, error) = run(arguments, input);
        assert_eq!((status, &*error), (1, ""));
        out.lines().map(|it| serde_json::from_str(it).unwrap()).collect::<Vec<Value>>()
    };
    let first = json!({
        "file": "<stdin>", "line": 2, "column": 3, "start": 6, "end": 7,
        "message": "expected \"+\" or the end of the input, found \"3\"",
    });
    assert_eq!(
        objects("check sum.grammar --format json", b"1 +\n2 3"),
        std::slice::from_ref(&first)
    );
    assert_eq!(objects("check sum.grammar --format json --lines", b"11\r\n2 3"), [first]);
    let all = objects("check sum.grammar --format json --all", b"1 2 + 3 + 4 ++ 5 + 6 + 7 +");
    let edits = json!([
        [{ "start": 1, "end": 1, "text": "+" }],
        [{ "start": 13, "end": 14, "text": "" }],
        [{ "start": 26, "end": 26, "text": null }],
    ]);
    assert_eq!(Value::from_iter(all.iter().map(|it| it["edits"].clone())), edits);

    let (_, _, error) = run("check --all nest.grammar", b"(\n  (a\n)");
    assert!(error.contains("note: this is not closed\n  |\n2 |   (a\n  |   ^\n"), "{error}");
}

#[test]
fn lines_end_in_any_way_and_a_blank_one_is_called_that() {
    assert_eq!(run("check sum.grammar --lines", b"1\r2\r\n3\n").0, 0);
    let (status, _, errors) = run("check sum.grammar --lines", b"1\r\r2");
    assert!(
        status == 1 && errors.starts_with("<stdin>:2:1") && errors.contains("blank"),
        "{errors}"
    );
}

#[test]
fn lint_keeps_its_status_when_its_pipe_is_closed() {
    let mut child = command("lint else.txt").spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn generate_says_what_it_leaves_out() {
    assert!(run("generate class.grammar --shortest", b"").2.contains("class"));
    let (status, _, error) = run("generate byte.grammar --json", b"");
    assert!(status == 2 && error.contains("UTF-8"), "{error}");
}

#[test]
fn antlr_and_a_rust_lexer() {
    prints("lint Sum.g4", 2, "--allow-code");
    prints("tree Sum.g4 --allow-code", 1, "expected N");
    assert!(run("tree Sum.g4 --allow-code", b"1 + 2").1.contains("Add"));
    prints("lint Sum.g4 --allow-code --limit 7", 0, "none up to 7 symbols");
    prints("compare Sum.g4 pairs.txt --allow-code", 1, "but not of");
    prints("check own.grammar good", 2, "only rustc can compile");
}

#[test]
fn a_notation_is_told_from_the_text() {
    let texts = [
        "; ABNF\na = \"x\" *b\nb = %x79",
        "a = \"x\", {\"y\"};",
        "a ::= 'x' [y]*",
        "<a> ::= x | <a> \"y\"\n<b> ::= <a>",
        "root ::= \"x\" b\nb ::= [y]{0,2}",
        "S → xB\nB → y",
        "S -> \"x\" \"y\";",
    ];
    for text in texts {
        let mut check = command("check unnamed xy");
        let folder = check.get_current_dir().unwrap().to_owned();
        std::fs::write(folder.join("unnamed"), text).unwrap();
        std::fs::write(folder.join("xy"), "xy").unwrap();
        assert!(check.status().unwrap().success(), "{text}");
    }
}

#[test]
fn a_lesson_warns_of_a_name_with_no_rule_and_of_another_books_empty_string() {
    prints("explain slips.txt", 0, "`B` has no rule");
    prints("explain slips.txt", 0, "write `ε` for the empty string");
}
