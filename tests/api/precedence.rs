use crate::grammar_in;
use grammar_runtime::{Count, Scratch};
use support::{CrossCheck, assert_language, build, build_with};

grammar_in! { sums:
    E -> E ("+" | "-") E | E "*" E | "-" E | E "is not" E | E "is" E | "(" E ")" | N;
    N -> regex("[0-9]+");
    precedence E { none "is" "is not"; left ("+" | "-"); left "*"; prefix "-"; }
}

#[test]
fn trees_show_the_rule_and_the_alternative_as_written() {
    let mut scratch = Scratch::<4096>::new();
    let tree = sums::GRAMMAR.tree_in("1 - -2 * 3", &mut scratch).unwrap();
    let found: Vec<_> = tree
        .root()
        .descendants()
        .filter(|it| it.rule() == Some(sums::Rule::E))
        .map(|it| (it.text(), it.alternative()))
        .collect();
    assert_eq!(found, [("1 - -2 * 3", 0), ("1", 6), ("-2 * 3", 1), ("-2", 2), ("2", 6), ("3", 6)]);
    assert_eq!(sums::Rule::ALL.len(), 2);
}

#[test]
fn only_none_removes_sentences_and_the_normal_form_agrees() {
    let (accepted, rejected) =
        (["1 is not 2 + 3", "(1 is 2) is 3", "2 * - - 3"], ["1 is 2 is not 3"]);
    assert!(accepted.iter().all(|it| sums::GRAMMAR.parse(it).unwrap().count() == Count::Exact(1)));
    let error = sums::GRAMMAR.check(rejected[0]).unwrap_err().to_string();
    assert_eq!(error, r#"1:8: expected "+", "-", "*" or the end of the input, found "is""#);
    assert_language(&build(&sums::GRAMMAR.cnf().to_string()), &accepted, &rejected);
}

#[test]
fn keep_keeps_a_rule_at_every_level() {
    let built = build(
        "keep E; S -> E ';'; E -> E '+' E | E '*' E | N; N -> 'n'; precedence E { left '+'; left '*'; }",
    );
    let runner = CrossCheck::new(&built);
    assert_eq!(runner.tree("n+n*n;").unwrap().root().descendants().count(), 6);
}

#[test]
fn it_ranks_the_rules_of_an_abnf_file() {
    let file: &[u8] = b"sum-of = sum-of \"or\" sum-of / sum-of (%x2A / \"/\") sum-of / DIGIT\n";
    let source = r#"include "a.abnf"; precedence <SUM-OF> { right "or"i; left '*' "/"; }"#;
    let built = build_with(source, &[("a.abnf", file)]);
    let runner = CrossCheck::new(&built);
    let forest = runner.parse("1OR2*3/4or5").unwrap();
    assert_eq!(forest.count(), Count::Exact(1));
    assert!(forest.tree().root().children().map(|it| it.text()).eq(["1", "OR", "2*3/4or5"]));
}

#[test]
fn a_grammar_without_it_is_told_of_it() {
    let rules = r#"E -> E "+" E | "if" E | regex("[a-z]+");"#;
    let advice = build(rules).tables.advice;
    assert!(advice[0].contains("`precedence E") && advice[1].contains("`reserve keywords;`"));
    let cured = format!(r#"{rules} reserve keywords; precedence E {{ left "+"; prefix "if"; }}"#);
    assert_eq!(build(&cured).tables.advice, [""; 0]);
}

#[test]
fn operators_may_have_commas_between_them() {
    crate::grammar_in!(commas: E -> E "+" E | E "," E | "n"; precedence E { left "+", ","; });
    assert_eq!(commas::GRAMMAR.tree("n + n, n").unwrap().root().alternative(), 1);
}

fn warnings(source: &str) -> Vec<String> {
    let compilation = support::compile_with(source, &[]);
    assert!(compilation.built.is_some(), "{:?}", support::messages(&compilation));
    support::messages(&compilation)
}

#[test]
fn an_overlap_that_is_left_is_shown() {
    let said =
        warnings(r#"E -> E "|" E | "|" E "|" | E E | "n"; precedence E { left "|"; left (); }"#);
    assert!(said.len() == 1 && said[0].contains("two ways to group"), "{said:?}");
    let said = warnings(r#"E -> E "+" E | "sum" E % "," | "n"; precedence E { left "+"; }"#);
    assert!(said[0].contains(r#"`("sum" E) "+" E` and `"sum" (E "+" E)`"#), "{said:?}");
    let ordinary = r#"E -> E ("-" | "*") E | ("-" | "*") E | E "(" (E % ",")? ")" | "(" E ")"
        | E "?" E ":" E | "{" (E ":" E) % "," "}" | "return" E? | "n";
        precedence E { prefix "return"; right "?"; left "-"; left "*"; prefix "-" "*"; postfix "("; }"#;
    assert_eq!(warnings(ordinary), [""; 0]);
}

#[test]
fn an_optional_operand_that_has_no_level_is_only_a_doubt() {
    let said = warnings(r#"E -> E "+" E | "return" E? | "n"; precedence E { left "+"; }"#);
    assert!(said[0].contains(r#"`prefix "return";`"#), "{said:?}");
    for level in [r#"left "not"?"#, r#"left "like""#, r#"left "not" "like""#] {
        assert_eq!(
            warnings(&format!(r#"E -> E "not"? "like" E | "n"; precedence E {{ {level}; }}"#)),
            [""; 0]
        );
    }
}

#[test]
fn an_optional_item_keeps_its_value() {
    crate::grammar_in! { ranges:
        E: String
            -> a:E? ".." b:E? => { format!("({}..{})", a.unwrap_or_default(), b.unwrap_or_default()) }
            |  a:E "+" b:E => { format!("({a}+{b})") }
            |  "if" a:E b:("else" E)? => { format!("(if {a} {b:?})") }
            |  n:regex("[0-9]") => { n.into() };
        precedence E { prefix "if"; left ".."; left "+"; }
    }
    assert_eq!(ranges::parse_e("1 + 2 .. 3 + 4").unwrap(), "((1+2)..(3+4))");
    assert_eq!(ranges::parse_e(".. 3 + 4").unwrap(), "(..(3+4))");
    assert_eq!(ranges::parse_e("if if 1 else 2 ..").unwrap(), r#"(if (if 1 Some("(2..)")) None)"#);
}

/// The text of each child of the root, where the grammar draws no warning and leaves one tree.
#[track_caller]
fn parts(source: &str, input: &str) -> String {
    assert_eq!(warnings(source), [""; 0]);
    let built = build(source);
    let runner = CrossCheck::new(&built);
    let forest = runner.parse(input).unwrap();
    assert_eq!(forest.count(), Count::Exact(1));
    forest.tree().root().children().map(|it| it.text()).collect::<Vec<_>>().join(" | ")
}

#[test]
fn overlaps_are_settled_through_rules() {
    let call = r#"E -> "return" E? | E "(" E ")" | E "[" E "]" | E "*" E | Atom;
        Atom -> Paren | "[" "]" | "[" E "]" | "n"; Paren -> "(" E ")";
        precedence E { prefix "return"; left "*"; postfix "(" "["; }"#;
    assert_eq!(parts(call, "return (n) * n"), "return | (n) * n");
    assert_eq!(parts(call, "return [n]"), "return | [n]");
    let minus = r#"E -> E E | E Minus E | Sign E | "n"; Minus -> "-"; Sign -> "-";
        precedence E { left Minus; prefix Sign; left (); }"#;
    assert_eq!(parts(minus, "n - n"), "n | - | n");
    let is_not = r#"E -> E IsNot E | E "is" E | "not" E | "n"; IsNot -> "is" "not";
        precedence E { prefix "not"; left IsNot "is"; }"#;
    assert_eq!(parts(is_not, "n is not n"), "n | is not | n");
}

#[test]
fn an_overlap_inside_a_rule_that_is_left_is_shown() {
    let cases = [
        (
            r#"E -> E Op E | "-" E | "return" E? | "n"; Op -> "-" | "*";
            precedence E { prefix "return"; left Op; prefix "-"; }"#,
            r#""return" ("-" E)"#,
        ),
        (
            r#"E -> E "+" E | Lambda | "n"; Lambda -> "fn" E; precedence E { left "+"; }"#,
            r#""fn" (E "+" E)"#,
        ),
        (
            r#"E -> "if" E "then" E Else? | "n"; Else -> "else" E; precedence E { prefix "if"; }"#,
            r#""else" ("if" E "then" E Else))`"#,
        ),
    ];
    for (source, reading) in cases {
        let said = warnings(source);
        assert!(said.len() == 1 && said[0].contains(reading), "{said:?}");
    }
}

#[test]
fn an_operator_may_have_parameters() {
    let rules = r#"E -> E At<"+"> E | E At<"*"> E | "n"; At<T> -> T;"#;
    let each = format!(r#"{rules} precedence E {{ left At<"+">; left At<"*">; }}"#);
    assert_eq!(parts(&each, "n + n * n"), "n | + | n * n");
    assert_eq!(
        parts(&format!("{rules} precedence E {{ left At; }}"), "n + n * n"),
        "n + n | * | n"
    );
    let wrong = format!(r#"{rules} precedence E {{ left At<"+"> At<"/">; }}"#);
    let said = support::messages(&support::compile_with(&wrong, &[]));
    assert!(said[0].contains(r#"`At<"*">` has no level"#), "{said:?}");
    assert!(said[1].contains(r#"has the infix operator `At<"/">`"#), "{said:?}");
}
