//! `views`.

#![deny(clippy::pedantic, missing_debug_implementations, unused_qualifications)]

use grammar_runtime::{Node, Scratch};
use support::{compile_with, messages};

fn texts<'t, 'i: 't, R: 't>(nodes: impl Iterator<Item = Node<'t, 'i, R>>) -> Vec<&'i str> {
    nodes.map(Node::text).collect()
}

#[test]
fn a_label_gives_its_own_children_however_late_that_is_decided() {
    grammar_macro::grammar! {
        views ast;
        Row -> (many:N ",")* last:N ((plus:"+" | minus:"-") N)? ("{" (left:N* "<" | right:N* ">"))?;
        N -> regex("[0-9]");
    }
    let mut scratch = Scratch::<16_384>::new();
    let tree = GRAMMAR.tree_in("1, 2, 3 - 4 { 5 6 >", &mut scratch).unwrap();
    let row = ast::Row::cast(tree.root()).unwrap();
    assert_eq!(texts(row.many().map(ast::N::node)), ["1", "2"]);
    assert_eq!(
        (row.last().node().text(), row.plus(), row.minus().map(Node::text)),
        ("3", None, Some("-"))
    );
    assert_eq!((row.left().count(), row.right().count(), row.n().count()), (0, 2, 6));
    assert!(ast::N::cast(tree.root()).is_none());
}

#[test]
fn names_that_meet_or_are_keywords_have_a_stated_spelling() {
    grammar_macro::grammar! {
        views ast;
        <top-level> -> type:node <self> name:Name Name TopLevel;
        TopLevel -> "t" # TopLevel | "u" # Self;
        node -> "n"; <self> -> "s"; Name -> regex("[A-Z]");
    }
    let tree = GRAMMAR.tree("n s A B u").unwrap();
    let top = ast::TopLevel::cast(tree.root()).unwrap();
    let (node, own): (ast::Node, ast::Self_) = (top.r#type(), top.self_());
    assert_eq!((node, own.node().text()), (top.node_(), "s"));
    assert_eq!((top.name().node().text(), top.name_2().count()), ("A", 2));
    assert!(matches!(top.top_level(), ast::TopLevel2::Self_(ast::Self_2 { .. })));
    assert!(ast::TopLevel3::cast(top.top_level().node()).is_none());
}

#[test]
fn an_antlr_grammar_has_its_labels_and_its_tokens() {
    grammar_macro::grammar! {
        include "examples/grammars/Sums.g4";
        views ast;
    }
    let tree = GRAMMAR.tree("1 + 2 * 3").unwrap();
    let Some(ast::Expr::Sum(sum)) = ast::Expr::cast(tree.root()) else { panic!() };
    assert_eq!((sum.left().node().text(), sum.op().text(), sum.expr().count()), ("1", "+", 2));
    let ast::Expr::Product(product) = sum.right() else { panic!() };
    assert_eq!(product.star().map(Node::text), Some("*"));
}

mod typed {
    grammar_macro::grammar! {
        views ast;
        Pair: (u8, usize) -> "(" a:Digit at:@ all:List<Digit> ")" # Full => { (a, all.len() + at.len()) }
            | ! => { (0, 0) };
        List<T>: Vec<T> -> items:("," T)* => { items };
        Digit: u8 -> text:regex("[0-9]") => { text.parse().unwrap() };
    }
}

#[test]
fn typed_rules_and_rules_with_parameters_have_views_too() {
    let recovered = typed::GRAMMAR.recover("(1, 2, )").unwrap();
    let Some(typed::ast::Pair::Full(pair)) = typed::ast::Pair::cast(recovered.tree().root()) else {
        panic!()
    };
    assert_eq!(pair.a().text().text(), "1");
    assert_eq!(pair.all().items().count(), 2 * pair.all().digit().count());
}

#[test]
fn misplaced_labels_and_keep_are_refused() {
    for (source, words) in [
        ("views ast; keep A; S -> A; A -> 'a';", "views need every node"),
        ("S -> ('a' # A | 'b');", "names a whole alternative"),
        ("S -> 'a' # A 'b';", "names a whole alternative"),
        ("S -> a:'a';", "`views ast;`"),
        ("views ast; S -> a:'a'{1025};", "at most 1,024 times"),
    ] {
        let said = messages(&compile_with(source, &[]));
        assert!(said.len() == 1 && said[0].contains(words), "{said:?}");
    }
    support::build("S -> views; views -> 'a';");
}
