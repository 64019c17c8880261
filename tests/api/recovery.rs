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
    mends("f(\"no end);\nlet a = 1;", &[r#"1: close the string after "\"no end""#]);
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

#[test]
fn an_inserted_quote_does_not_hide_the_later_mistakes_in_a_string() {
    grammar_macro::grammar! {
        input contextual;
        skip regex(r"\s+");
        verbatim Text;
        File -> (Name "=" Expr ";")*;
        Expr -> Name | "\"" (Text | "${" Expr "}")* "\"";
        Text -> regex(r#"[^"$]+"#);
        Name -> regex("[a-z]+");
    }

    for (good, last) in [(1, "e = f;"), (200, "e = f;"), (200, "e = \"f\";")] {
        let input = format!("a = b c;\n{}d = ;\n{last}\n", "b = c;\n".repeat(good));
        let expected =
            [r#"1: remove "c""#.to_owned(), format!(r#"{}: insert Name after "=""#, good + 2)];
        assert_eq!(repairs(GRAMMAR, &input), expected);
    }
    assert_eq!(
        repairs(GRAMMAR, "a = one\ntwo\";\nb = c;"),
        [r#"2: insert "\"" after "=" on line 1"#]
    );
}

#[test]
fn every_failed_action_of_a_group_is_reported_and_no_action_runs_twice() {
    grammar_macro::grammar! {
        context(runs: &mut usize);
        Row: Vec<u8>
            -> Byte "[" mut all:((n:Digits =>? { *runs += 1; byte(n) }) % Byte) "]"
               last:(Byte n:Digits =>? { *runs += 1; byte(n) })? Byte => { all.extend(last); all }
            |  ! => { Vec::new() };
        Byte: u8 -> "#" n:Digits =>? { *runs += 1; byte(n) };
        Digits -> regex("[0-9]+");
    }
    fn byte(digits: &str) -> Result<u8, &'static str> {
        digits.parse().map_err(|_| "a byte")
    }

    for wrong in 0..1_u32 << 7 {
        let [a, b, c, d, e, f, g] = [0, 1, 2, 3, 4, 5, 6].map(|bit| 1 + 999 * (wrong >> bit & 1));
        let (input, mut runs) = (format!("#{a} [{b} #{c} {d}] #{e} {f} #{g}"), 0);
        let (row, errors) = recover_row(&input, &mut runs);
        // The action of a group does not run after a part of it has failed.
        let skipped = (wrong >> 4) & 1;
        assert_eq!(errors.len() as u32, wrong.count_ones() - (skipped & (wrong >> 5)), "{input}");
        assert_eq!(
            (row.unwrap().len(), runs),
            (if wrong == 0 { 3 } else { 0 }, 7 - skipped as usize)
        );
        assert_eq!(parse_row(&input, &mut runs).err().as_ref(), errors.first());
    }
}
