//! `prefer first`.

use grammar_runtime::{Limits, Scratch};
use support::{CrossCheck, Paths, Words, build, compile_with, messages};

mod statements {
    grammar_macro::grammar! {
        prefer first;
        Block: Vec<String> -> "{" all:Stmt* "}" => { all };
        Stmt: String -> it:While => { it } | it:Expr ";" => { it };
        While: String -> "while" test:Expr body:Block => { format!("while {test} {body:?}") };
        Expr: String -> a:Expr "*" b:Expr => { format!("({a} * {b})") }
            | "*" a:Expr => { format!("*{a}") }
            | it:While => { it }
            | name:regex("[a-z]") => { name.into() };
        precedence Expr { left "*"; prefix "*"; }
    }
}

#[test]
fn it_holds_for_values_scratches_forests_and_recovered_trees() {
    use statements::{GRAMMAR, Rule, parse_block};
    let input = "{ while c { } * p * q ; }";
    assert_eq!(parse_block(input).unwrap(), ["while c []", "(*p * q)"]);
    let tree = GRAMMAR.tree(input).unwrap();
    assert_eq!(tree.root().find_all(Rule::Stmt).count(), 2);
    let in_scratch = GRAMMAR.tree_in(input, &mut Scratch::<16_384>::new()).unwrap().to_string();
    assert_eq!(in_scratch, tree.to_string());
    assert_eq!(GRAMMAR.parse(input).unwrap().tree(), tree);
    let recovered = GRAMMAR.recover("{ while c { } * p * q }").unwrap();
    assert_eq!(recovered.tree().root().find_all(Rule::Stmt).count(), 2);
}

#[test]
fn a_grammar_with_no_first_parse_is_refused() {
    for (rules, fault) in [
        ("A -> B 'x' | 'y'; B -> A 'z';", "`A` can begin with itself"),
        ("A -> 'x'? A 'y' | 'z';", "`A` can begin with itself"),
        ("A -> (A 'x' | 'y') 'z';", "`A` can begin with itself"),
        ("S -> 'a' A; A -> ('x'?)*;", "`A` can go round"),
        ("A -> A | 'x';", "`A` can go round"),
    ] {
        let said = messages(&compile_with(&format!("prefer first; {rules}"), &[]));
        assert!(said.len() == 1 && said[0].contains(fault), "{said:?}");
    }
    let both = messages(&compile_with("prefer first; prefer longest; S -> 'a';", &[]));
    assert!(both[0].contains("says otherwise"));
    build("S -> prefer first; prefer -> 'a'; first -> 'b';");
}

#[test]
fn long_and_deep_rivals_take_linear_work() {
    const LENGTH: usize = 20_000;
    let limits = Limits::new().with_work(2000 * LENGTH as u64);
    let nest = "(".repeat(LENGTH) + "x" + &")".repeat(LENGTH);
    for (rules, input, children) in [
        ("S -> A+; A -> 'x' | 'x' 'x';", "x".repeat(LENGTH), LENGTH),
        ("S -> A+; A -> 'x' 'x' | 'x';", "x".repeat(LENGTH), LENGTH / 2),
        ("S -> A 'y'? 'y'; A -> N | N 'y'; N -> '(' N ')' | 'x';", nest + "yy", 3),
    ] {
        let built = build(&format!("prefer first; {rules}"));
        let runner = CrossCheck::new(&built);
        let tree = runner.tree_by(runner.limited(Paths::All, limits), Paths::All, &input).unwrap();
        assert_eq!(tree.root().children().count(), children, "{rules}");
    }
}

#[test]
fn input_with_no_rivals_fits_the_scratch_that_it_fits_in_the_other_order() {
    let rules = r#"keep Key; S -> (Key "=" Value)*; Key -> regex("[a-z]+");
        Value -> "[" Value* "]" | regex("[0-9]+");"#;
    let input = "a = [1 [2 3] [] 4] b = 5 ".repeat(50);
    let (longest, first) = (build(rules), build(&format!("prefer first; {rules}")));
    let (longest, first) = (CrossCheck::new(&longest), CrossCheck::new(&first));
    let mut large = Words::new(1 << 18);
    let expected = longest.tree_in(&input, &mut large).unwrap().to_string();
    let tree = first.tree_in(&input, &mut Words::new(large.peak())).map(|it| it.to_string());
    assert_eq!(tree, Ok(expected));
}
