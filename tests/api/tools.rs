//! Pieces, owned trees and serde.

use grammar_runtime::{Node, Scratch};
use support::{CrossCheck, Paths, build, build_with};

/// Each piece that is no token, as `name:text`, with `-` for a name if a repair has removed it.
fn between(built: &grammar_compiler::Built, input: &str) -> Vec<String> {
    let runner = CrossCheck::new(built);
    let recovered = runner.0.recover(runner.job(Paths::All), input.as_bytes()).unwrap();
    let pieces = runner.0.pieces(recovered.tree());
    assert_eq!(pieces.iter().map(|it| it.text()).collect::<String>(), input);
    assert_eq!(
        pieces.iter().flat_map(|it| it.bytes()).copied().collect::<Vec<_>>(),
        input.as_bytes()
    );
    let name = |it: &grammar_runtime::Piece<u32>| {
        if it.is_removed() { "-".into() } else { it.name().unwrap_or("").to_owned() }
    };
    pieces
        .iter()
        .filter(|it| it.node().is_none())
        .map(|it| format!("{}:{}", name(it), it.text()))
        .collect()
}

#[test]
fn skipped_text_is_named_in_every_mode() {
    const SKIPS: &str = r##"start S; skip Line, Block, regex("~+"); Line -> regex("#.*"); Block -> nested("(*", "*)");"##;
    let tokens = build(&format!(r##"{SKIPS} S -> ("a" | regex("'[^']*'"))*;"##));
    let all = ["Line:# x", ":\n ", "Block:(* (* *) *)", ":~~", ": ", "-:$", ": "];
    assert_eq!(between(&tokens, "a# x\n (* (* *) *)~~'#' $ a"), all);

    let contextual =
        build(&format!(r#"input contextual; {SKIPS} skip regex(" "); S -> ("a" | "\n")*;"#));
    assert_eq!(between(&contextual, "a #x\n  a"), [": ", "Line:#x", ": ", ": "]);
    assert_eq!(between(&build(r#"input words; S -> "a"+;"#), " a\ta"), [": ", ":\t"]);
    assert_eq!(between(&build("S -> 'a'+;"), "aé"), ["-:é"]);
    assert_eq!(between(&build("input bytes; S -> .*;"), "aé€"), [""; 0]);

    let kept = build(&format!(r##"{SKIPS} keep A; S -> (A | regex("'[^']*'"))*; A -> "a";"##));
    assert_eq!(between(&kept, "'#'a# x"), [":'#'", ":a", "Line:# x"]);

    let lexer =
        b"lexer grammar L; A: 'a'; WS: ' ' -> skip; OPEN: '<' -> pushMode(M), channel(HIDDEN);
        mode M; SPACE: ' ' -> channel(2); CLOSE: '>' -> popMode, skip;";
    let files =
        [("P.g4", &b"parser grammar P; options { tokenVocab = L; } s: A*;"[..]), ("L.g4", lexer)];
    let antlr = build_with("include \"P.g4\";", &files);
    assert_eq!(between(&antlr, "a < >$a"), ["WS: ", "OPEN:<", "SPACE: ", "CLOSE:>", "-:$"]);
}

#[test]
fn code_names_its_hidden_tokens_and_a_users_lexer_leaves_gaps() {
    let tree = crate::code::GRAMMAR.tree("a ? b").unwrap();
    let names = [Some("WORD"), Some("SPACE"), Some("MARK"), Some("SPACE"), Some("WORD")];
    assert!(tree.pieces().map(|it| it.name()).eq(names));

    fn lex(text: &str) -> impl Iterator<Item = ((), std::ops::Range<usize>)> {
        text.match_indices('a').map(|(at, _)| ((), at..at + 1))
    }
    grammar_macro::grammar! { lexer lex { "a" => () } S -> "a" "a"; }
    let mut scratch = Scratch::<4096>::new();
    let tree = GRAMMAR.tree_in(" x a?a", &mut scratch).unwrap();
    assert!(
        tree.pieces()
            .map(|it| (it.text(), it.name()))
            .eq([" x ", "a", "?", "a"].map(|it| (it, None)))
    );
}

grammar_macro::grammar! {
    Nest -> '(' Nest* ')' # Round | [^ '(' | ')'];
}

#[test]
fn an_owned_tree_outlives_its_input() {
    let recovered = GRAMMAR.recover("(a))").unwrap();
    let owned = recovered.tree().clone().into_owned();
    let shown = std::thread::spawn(move || {
        (owned.to_string(), owned.pieces().filter(|it| it.is_removed()).count())
    });
    assert_eq!(shown.join().unwrap(), (recovered.tree().to_string(), 1));
}

#[test]
fn serde_writes_the_commands_json_and_never_overflows_the_stack() {
    let tree = GRAMMAR.tree("(\"\\\n\u{1}\u{8}é())").unwrap();
    assert_eq!(serde_json::to_string(&tree).unwrap(), tree.root().json().to_string());
    let deep = "(".repeat(100_000) + &")".repeat(100_000);
    let tree = GRAMMAR.tree(&deep).unwrap();
    assert!(serde_json::to_string(&tree).unwrap_err().to_string().contains("too deep"));
    assert!(tree.root().json().to_string().ends_with("\")\"}]}"));
}

/// In quadratic time, this would take hours.
#[test]
fn every_node_of_a_wide_tree_and_of_a_deep_one_can_be_asked_where_it_is() {
    const LENGTH: usize = 200_000;
    for input in [format!("({})", "x".repeat(LENGTH)), "(".repeat(LENGTH) + &")".repeat(LENGTH)] {
        let tree = GRAMMAR.tree(&input).unwrap();
        let is_right = |node: Node<Rule>| {
            node.previous_sibling()
                .is_none_or(|it| it.next_sibling() == Some(node) && it.parent() == node.parent())
                && (node.line(), node.column()) == (1, node.span().start + 1)
        };
        assert!(tree.root().descendants().all(is_right));
    }
}
