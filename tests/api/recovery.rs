//! Repairs as a person would choose them. `tests/properties/recovery.rs` has what always holds.

use crate::grammar_in;
use grammar_runtime::{Error, Grammar, Limits, Rules};

macro_rules! script {
    ($module:ident: $($directives:tt)*) => {
        grammar_in! { $module:
            $($directives)*
            reserve keywords;
            Program   -> Statement*;
            Statement -> "let" Name "=" Expr ";" | "while" Expr Block | "return" Expr ";" | Expr ";"
                      |  "fn" Name "(" (Name % ",")? ")" Block;
            Block     -> "{" Statement* "}";
            Expr      -> Expr "+" Expr | Expr "(" (Expr % ",")? ")" | "(" Expr ")" | Name | Number | Text;
            Name      -> regex("[a-z]+");
            Number    -> regex("[0-9]+");
            Text      -> regex(r#""[^"\n]*""#);
            precedence Expr { left "+"; postfix "("; }
        }
    };
}
script!(tokens: input tokens;);
script!(contextual: input contextual; skip regex(r"\s+"););

fn repairs<R: Rules>(grammar: Grammar<R>, input: &str) -> Vec<String> {
    let recovered = grammar.recover(input).unwrap();
    recovered
        .mistakes()
        .iter()
        .map(|it| format!("{}: {}", it.error().line(), it.repair()))
        .collect()
}

#[track_caller]
fn mends(input: &str, expected: &[&str]) {
    assert_eq!(repairs(tokens::GRAMMAR, input), expected);
    assert_eq!(repairs(contextual::GRAMMAR, input), expected, "contextual");
}

#[test]
fn a_closer_or_a_separator_comes_before_an_invented_name() {
    mends("let a = 1\nlet b = 2;", &[r#"2: insert ";" after "1" on line 1"#]);
    mends("f(1 2);", &[r#"1: insert "," after "1""#]);
    mends("let a = f(1 + 2;", &[r#"1: insert ")" after "2""#]);
    mends("let = 1;", &[r#"1: insert Name after "let""#]);
}

#[test]
fn a_misspelt_keyword_is_respelt() {
    mends("whlie a { b; }", &[r#"1: replace "whlie" with "while""#]);
    mends("retrun a;", &[r#"1: replace "retrun" with "return""#]);
}

#[test]
fn an_early_end_unknown_text_and_an_unclosed_string_are_one_mistake_each() {
    mends("while a { while b { f((1", &[r#"1: insert ")" ")" ";" "}" "}" after "1""#]);
    mends("let a = 1 $%^ &&& @;", &[r#"1: remove "$%^ &&& @""#]);
    mends("f(\"no end);\nlet a = 1;", &[r#"1: replace "\"no end" with Text"#]);
}

#[test]
fn a_bracket_is_mended_far_from_the_error() {
    let body = "    let a = f(1, 2) + 3;\n".repeat(5);
    mends(&format!("fn f()\n{body}}}\n"), &[r#"2: insert "{" after ")" on line 1"#]);
}

#[test]
fn noise_ends_within_the_limits() {
    let mut dice = support::random::seeded(1);
    let pieces = ["let ", "a ", "=", ";", "(", ")", "{", "}", "+", "1", "\"", "$", "\n", "while "];
    let noise: String = (0..5000).map(|_| pieces[dice(pieces.len())]).collect();
    assert!(tokens::GRAMMAR.recover(&noise).unwrap().mistakes().len() > 100);
    assert!(contextual::GRAMMAR.recover(&noise).unwrap().mistakes().len() > 100);
    let strict = |limits| tokens::GRAMMAR.with_limits(limits).recover(&noise).err();
    assert_eq!(strict(Limits::new().with_memory(20_000)), Some(Error::MemoryLimit));
    assert_eq!(strict(Limits::new().with_work(1000)), Some(Error::WorkLimit));
}

#[test]
fn the_innermost_fallback_gives_the_value_and_no_action_sees_an_invented_pattern() {
    grammar_macro::grammar! {
        context(seen: &mut Vec<String>);
        List: String -> "[" all:(Pair % ",") close:"]" => { all.join(" ") + close } | Key "." => { String::new() };
        Pair: String -> key:Key ":" value:Value => { format!("{key}={value}") } | ! => { "pair?".into() };
        Key: &'input str -> key:regex("[a-z]+") => { seen.push(key.into()); key };
        Value: String
            -> n:regex("[0-9]+") =>? { n.parse::<u8>().map(|it| it.to_string()).map_err(|_| "a byte") }
            |  ! => { "value?".into() };
    }

    let mut seen = Vec::new();
    let (value, errors) = recover_list("[a: , b: 2, c: 3, : 4, d: 999, e: 6", &mut seen);
    assert_eq!(value.unwrap(), "a=value? b=2 c=3 pair? d=value? e=6]");
    assert!(errors.iter().map(|it| it.span().unwrap().start).eq([4, 18, 26, 35]), "{errors:?}");
    assert_eq!(seen, ["a", "b", "c", "d", "e"]);
    assert!(matches!(recover_list(".", &mut seen), (None, errors) if errors.len() == 1));
    assert!(matches!(parse_list("[a: 999]", &mut seen), Err(Error::Action(_))));
}
