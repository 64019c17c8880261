//! Typed rules.

use crate::grammar_in;
use grammar_compiler::syntax::ValueType;
use grammar_runtime::{Error, Scratch};
use std::cell::{Cell, RefCell};

#[derive(Debug, PartialEq)]
pub enum Command<'a> {
    Speed(u16),
    Name(&'a str, std::ops::Range<usize>),
}

grammar_in! { shell:
    Line: super::Command<'input>
        -> "speed" n:Number               => { super::Command::Speed(n) }
        |  "name" n:regex("[a-zé]+") at:@ => { super::Command::Name(n, at) };
    Number: u16 -> n:regex("[0-9]+") =>? { n.parse().map_err(|_| "a number below 65536") };
}

#[test]
fn a_line_becomes_an_enum_or_an_error_at_its_alternative() {
    let mut scratch = Scratch::<2048>::new();
    assert_eq!(shell::parse_line_in("speed 1500", &mut scratch), Ok(Command::Speed(1500)));
    assert_eq!(shell::parse_line(" name café "), Ok(Command::Name("café", 1..11)));
    assert_eq!(shell::parse_line("speed"), Err(shell::GRAMMAR.check("speed").unwrap_err()));
    assert_eq!(
        shell::parse_line_in("speed 1", &mut Scratch::<64>::new()),
        Err(Error::OutOfScratch)
    );
    let input = "speed\n  70000";
    let report = shell::parse_line(input).unwrap_err().report(input).to_string();
    assert_eq!(report, "2:3: expected a number below 65536\n  |\n2 |   70000\n  |   ^^^^^");
}

#[test]
fn values_and_trees_share_a_cache_and_trees_show_only_rules() {
    let mut scratch = Scratch::<{ 64 << 10 }>::new();
    for _ in 0..3 {
        let tree = shell::GRAMMAR.tree_in("name ab", &mut scratch).unwrap();
        assert_eq!(tree.to_string(), r#"(Line "name" "ab")"#);
        assert_eq!(shell::parse_line_in("name ab", &mut scratch), Ok(Command::Name("ab", 0..7)));
    }
}

#[test]
fn each_kind_of_item_has_its_value() {
    type Lists<'a> = (Option<&'a str>, Vec<u8>, Vec<Vec<u8>>, Vec<&'a str>);
    grammar_macro::grammar! {
        input tokens;
        start Lists, Groups, Whole, Function, <odd-NAME>;
        Lists: Lists<'input>
            -> a:"-"? b:Digit{0,2} ";" c:("[" Digit % "," "]")* d:(Word - "no")+ => { (a, b, c, d) };
        Groups: (i8, &'input str, &'input str, u8)
            -> a:("+" => { 1 } | "-" => { -1 } | => { 0 }) b:(Word Word | "?") c:Pair d:("<" Digit ">") => { (a, b, c, d) };
        Whole: &'input str -> Word Digit | "(" Word ")" | "!";
        Function: fn(u8) -> Box<dyn Fn() -> u8> ::= "f" => { |n| Box::new(move || n) };
        <odd-NAME>: ::core::ops::Range<usize> -> "<" (Word+ r#in:@ => { return r#in; }) ">";
        Digit: u8 -> d:'0'..='9' => { d.as_bytes()[0] - b'0' };
        Pair -> Digit Digit;
        Word -> regex("[a-z]+");
    }
    let lists = (Some("-"), vec![1, 2], vec![vec![3], vec![4, 5]], vec!["a", "bc"]);
    assert_eq!(parse_lists("- 12; [3] [4, 5] a bc"), Ok(lists));
    assert_eq!(parse_lists(";a"), Ok((None, vec![], vec![], vec!["a"])));
    assert_eq!(parse_groups("- a  b 1 2 <3>"), Ok((-1, "a  b", "1 2", 3)));
    assert_eq!(parse_groups("? 12 <3>"), Ok((0, "?", "12", 3)));
    assert_eq!([" a 1 ", "( b )", "!"].map(parse_whole), [Ok("a 1"), Ok("b"), Ok("!")]);
    assert_eq!(parse_function("f").unwrap()(7)(), 7);
    assert_eq!(parse_odd_name("< a b >"), Ok(2..5));
}

thread_local! {
    static RUN: RefCell<String> = const { RefCell::new(String::new()) };
    static ALIVE: Cell<i32> = const { Cell::new(0) };
}

fn note(text: &str) {
    RUN.with_borrow_mut(|run| *run += text);
}

#[test]
fn actions_run_once_each_children_first_and_only_on_the_preferred_tree() {
    grammar_macro::grammar! {
        S: () -> A Plain ('c' => { note("c") })* (A % Comma) '.' => { note("S") }
            | Other Plain 'c'* (A % ',') ('.' | '!') => { note("T") };
        A: () -> 'a' => { note("a") };
        Other: () -> 'a' => { note("o") };
        Comma: () -> ',' => { note(",") };
        Plain -> '(' A* ')';
    }
    let run = |input| (parse_s(input).is_ok(), RUN.take());
    assert_eq!(run("a(aa)cca,a."), (true, "aaacca,aS".into()));
    assert_eq!(run("a()a,a!"), (true, "oaaT".into()));
    assert_eq!(run("a(aa)cca,a"), (false, String::new()));
}

pub struct Counted;

impl Counted {
    fn new() -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

#[test]
fn values_made_before_a_failure_are_dropped() {
    grammar_macro::grammar! {
        S: Vec<Counted> -> _all:S _one:One more:One* ';' => { more } | One*;
        One: Counted -> 'a' => { Counted::new() } | 'b' =>? { Err("an a") };
    }
    assert!(parse_s("").unwrap().is_empty());
    assert_eq!(parse_s("aaa;aaa;").map(|_all| ALIVE.get()), Ok(2));
    assert!(matches!(parse_s("aaa;aaab;"), Err(Error::Action(error)) if error.span() == (7..8)));
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn chains_and_lists_of_any_length_take_no_stack() {
    grammar_macro::grammar! {
        start Sum, Indirect, Optional, List;
        Sum: i64 -> a:Sum sign:('+' => { 1 } | '-' => { -1 }) b:Sum => { a + sign * b }
            | a:Sum op:('*' | '/') b:Sum => { if op == "*" { a * b } else { a / b } }
            | d:'0'..='9' => { d.parse().unwrap() };
        precedence Sum { left '+' '-'; left '*' '/'; }
        Indirect: u32 -> Step | 'x' => { 0 };
        Step: u32 -> n:Wide '.' => { n as u32 + 1 };
        Wide: u64 -> n:Indirect => { n.into() };
        Optional: u32 -> n:(Optional ',')? 'x' => { n.unwrap_or(0) + 1 };
        List: usize -> all:'x' % ',' => { all.len() };
    }
    crate::on_a_small_stack(|| {
        let xs = format!("x{}", ",x".repeat(99_999));
        assert_eq!(parse_sum(&format!("1{}", "+2*3-8/2".repeat(50_000))), Ok(100_001));
        assert_eq!(parse_indirect(&format!("x{}", ".".repeat(100_000))), Ok(100_000));
        assert_eq!((parse_optional(&xs), parse_list(&xs)), (Ok(100_000), Ok(100_000)));
    });
}

#[test]
fn nesting_works_or_meets_its_limit() {
    grammar_macro::grammar! {
        S: u32 -> '(' _first:S rest:S ')' => { rest + 1 } | 'x' => { 0 };
    }
    let nested = |depth: usize| format!("{}x{}", "(x".repeat(depth), ")".repeat(depth));
    assert_eq!(parse_s(&nested(300)), Ok(300));
    assert_eq!(parse_s(&nested(200_000)), Err(Error::TooDeep));
}

#[test]
fn a_files_rules_give_their_text_and_bytes_give_bytes() {
    mod url {
        grammar_macro::grammar! {
            include "examples/grammars/url.abnf";
            start Address;
            Address: (&'input str, Option<u16>) -> name:host number:(":" Number)? => { (name, number) };
            Number: u16 -> n:port =>? { n.parse().map_err(|_| "a port") };
        }
    }
    grammar_in! { frame: Frame: &'input [u8] -> b'\xFF' (b'\x80'..=b'\xFE' b'a'+) b'\n'; }
    assert_eq!(url::parse_address("example.org:80"), Ok(("example.org", Some(80))));
    assert_eq!(frame::parse_frame(b"\xFF\x80aa\n"), Ok(&b"\x80aa"[..]));
}

#[test]
fn any_rust_type_can_be_a_rules_type() {
    let types = [
        "fn(i64)",
        "fn()",
        "fn(i64) -> fn(u8) -> u8",
        "for<'a> fn(&'a str) -> &'a str",
        "unsafe extern \"C\" fn(i64, ...) -> !",
        "ast::Fn",
        "::ast::FnMut",
        "&'static dyn Fn(i64)",
        "Box<dyn for<'a> Fn(&'a u8) -> u8 + Send + 'static>",
        "<T as Iterator>::Item",
        "[u8; if N > 1 { 1 << 2 } else { 3 }]",
        "Fixed<{ 1 + 2 }, -3, 'x', true>",
        "*const [u8]",
        "list![u8, u16]",
        "&'input mut (u8,)",
        "Vec::<Vec<u8>>",
    ];
    for written in types {
        for arrow in ["->", "::="] {
            let source = format!("A: {written} {arrow} B \"a\" => {{ x }}; B -> \"b\";");
            let (compilation, tokens) =
                grammar_compiler::compile(source.parse().unwrap(), Default::default());
            assert_eq!(support::messages(&compilation), [""; 0], "{source}");
            let ValueType::Written(place, _) = compilation.outline.values.rules[0].ty else {
                panic!("{source}")
            };
            let read = tokens.tokens(place).to_string();
            assert_eq!(read.replace(' ', ""), written.replace(' ', ""));
        }
    }
}

#[test]
fn a_type_that_nests_without_end_is_refused() {
    for (open, close) in [("(", ")"), ("Vec<", ">"), ("&", ""), ("fn() -> ", ""), ("[u8; -", "]")] {
        let ty = format!("{}u8{}", open.repeat(5000), close.repeat(5000));
        let compilation = support::compile_with(&format!("A: {ty} -> 'a';"), &[]);
        assert!(compilation.built.is_none(), "{open}");
    }
}
