use crate::{grammar_in, json, on_a_small_stack};
use grammar_runtime::{Count, Error, Limits, Table};
use support::Paths;

grammar_in!(pairs: S -> S S | 'o';);
grammar_in!(call: Call -> Name <type arguments> "(" Arguments ")"; <type arguments> -> ();
    Arguments -> (Name ("," Name)*)?; Name -> regex("[a-z]+") | regex(r#""[^"]*""#););

#[test]
fn counts_need_no_listing() {
    let count = |letters: usize| pairs::GRAMMAR.parse(&"o".repeat(letters)).unwrap().count();
    // Catalan numbers.
    assert_eq!(count(6), Count::Exact(42));
    assert_eq!(count(70), Count::Exact(337_485_502_510_215_975_556_783_793_455_058_624_700));
    assert_eq!(count(71), Count::Overflow);
    assert_eq!(pairs::GRAMMAR.parse(&"o".repeat(60)).unwrap().trees().take(3).count(), 3);
}

#[test]
fn counts_are_of_the_grammar_as_written() {
    grammar_in!(choices: allow duplicate; S -> '7'? '7'? '7'? '.' | 'a'..='m' | 'h'..='z' | 'k' | 'k' | '[' ('-'* | '_')* ']';);
    let counts =
        ["7.", "777.", "k", "h", "[]"].map(|input| choices::GRAMMAR.parse(input).unwrap().count());
    assert_eq!(
        counts,
        [Count::Exact(3), Count::Exact(1), Count::Exact(3), Count::Exact(2), Count::Infinite]
    );
}

#[test]
fn a_cyclic_grammar_takes_the_shortest_way_out() {
    grammar_in!(cycle: S -> T | 's'; T -> S | 't';);
    let tree = |input| cycle::GRAMMAR.parse(input).unwrap().tree().to_string();
    assert_eq!([tree("s"), tree("t")], [r#"(S "s")"#, r#"(S (T "t"))"#]);
}

#[test]
fn nodes_know_their_rule_alternative_span_and_text() {
    use call::Rule;
    let tree = call::GRAMMAR.parse(" f ( \"é\" , b ) ").unwrap().tree();
    let nodes: Vec<_> = tree
        .root()
        .descendants()
        .filter(|node| !node.is_token())
        .map(|node| (node.rule().unwrap(), node.alternative(), node.span()))
        .collect();
    let expected = [
        (Rule::Call, 0, 1..15),
        (Rule::Name, 0, 1..2),
        (Rule::type_arguments, 0, 2..2),
        (Rule::Arguments, 0, 5..13),
        (Rule::Name, 1, 5..9),
        (Rule::Name, 0, 12..13),
    ];
    assert_eq!(nodes, expected);
    assert!(tree.root().children().map(|node| node.text()).eq(["f", "", "(", "\"é\" , b", ")"]));
}

#[test]
fn a_string_is_one_token_and_bytes_may_split_a_character() {
    grammar_in!(bytes: S -> b"ok" Half Half; Half -> b'\x80'..=b'\xFF';);
    let tree = bytes::GRAMMAR.parse("oké").unwrap().tree();
    assert_eq!(tree.to_string(), r#"(S "ok" (Half "\xc3") (Half "\xa9"))"#);
    let half = tree.root().rules().next().unwrap();
    assert_eq!((half.bytes(), half.text()), (&b"\xC3"[..], "é"));
}

#[test]
fn trees_print_three_ways_with_the_input_escaped() {
    let tree = call::GRAMMAR.parse("f(\"&\\\n\")").unwrap().tree();
    assert_eq!(
        tree.to_string(),
        r#"(Call (Name "f") (<type arguments>) "(" (Arguments (Name "\"&\\\n\"")) ")")"#
    );
    let drawing = r#"Call
├─ Name
│  └─ "f"
├─ <type arguments>
├─ "("
├─ Arguments
│  └─ Name
│     └─ "\"&\\\n\""
└─ ")""#;
    assert_eq!(format!("{tree:#}"), drawing);
    assert!(
        tree.dot().to_string().contains(r#"n7 [label="\"\\\"&amp;\\\\\\n\\\"\"", shape=box];"#)
    );
}

#[test]
fn derivations_rewrite_one_rule_a_step() {
    grammar_in!(twins: S -> A B; A -> 'a' | (); B -> 'b' | (););
    let tree = twins::GRAMMAR.parse("a").unwrap().tree();
    assert_eq!(tree.leftmost_derivation().to_string(), "  S\n⇒ A B\n⇒ \"a\" B\n⇒ \"a\"");
    assert_eq!(tree.rightmost_derivation().to_string(), "  S\n⇒ A B\n⇒ A\n⇒ \"a\"");
    assert_eq!(
        twins::GRAMMAR.parse("").unwrap().tree().leftmost_derivation().last().unwrap().to_string(),
        "ε"
    );
}

#[test]
fn a_choice_in_a_repetition_is_its_rules_ambiguity() {
    let forest = json::GRAMMAR.parse("[1, [ ]]").unwrap();
    let found: Vec<_> = forest.ambiguities().map(|it| (it.rule(), it.text())).collect();
    assert_eq!(
        found,
        [(json::Rule::Array, "[1, [ ]]"), (json::Rule::Array, " [ ]"), (json::Rule::Array, "[ ]")]
    );
}

#[test]
fn a_deep_tree_needs_little_stack() {
    on_a_small_stack(|| {
        let input = "[".repeat(50_000) + " " + &"]".repeat(50_000);
        let forest = json::GRAMMAR.parse(&input).unwrap();
        assert_eq!((forest.count(), forest.ambiguities().len()), (Count::Exact(2), 1));
        let tree = forest.tree();
        assert_eq!(tree.to_string().matches("(Array").count(), 50_000);
        assert!(format!("{tree:#}").contains("[depth 100000] Array"));
        assert_eq!(tree.dot().to_string().matches("\"Array\"").count(), 50_000);
    });
}

#[test]
fn a_long_ambiguous_list_prefers_long_items_first() {
    grammar_in!(list: S -> Item*; Item -> 'a' | 'a' 'b' | 'b' 'a';);
    let input = "ab".repeat(50_000) + "a";
    let tree = list::GRAMMAR.parse(&input).unwrap().tree();
    assert!(
        tree.root()
            .children()
            .map(|item| item.text())
            .eq(std::iter::repeat_n("ab", 50_000).chain(["a"]))
    );
}

#[test]
fn an_exponential_empty_tree_is_refused() {
    let small = Limits::new().with_memory(100 << 20);
    for (depth, input, limits) in [(60, String::new(), Limits::new()), (20, "a".repeat(200), small)]
    {
        let rules: String = (0..depth).map(|n| format!("R{n} -> R{0} R{0};", n + 1)).collect();
        let built = support::build(&format!("S -> R0 ('a' R0)*; {rules} R{depth} -> ();"));
        let runner = support::CrossCheck::new(&built);
        let forest = runner.parse_by(runner.limited(Paths::All, limits), Paths::All, &input);
        assert_eq!(forest.err(), Some(Error::MemoryLimit));
    }
}

#[test]
fn a_long_cycle_of_rules_is_left_by_its_way_out() {
    let rules: String = (0..3000).map(|n| format!("A{n} -> A{};", n + 1)).collect();
    let built = support::build(&format!("{rules} A3000 -> A0 | 'a' | A0 'a';"));
    let (runner, input) = (support::CrossCheck::new(&built), "a".repeat(100));
    assert_eq!(runner.parse(&input).unwrap().tree().root().descendants().len(), 3002 * 100);
}

#[test]
fn the_table_has_every_cell() {
    grammar_in!(sentence: S -> N V; N -> "she" | "魚"; V -> "eats" | V N;);
    let table = sentence::GRAMMAR.table("eats 魚 eats").unwrap();
    // No parse could use any of these.
    assert_eq!(
        table.to_string(),
        "3 │ -    │\n2 │ V    │ S0 │\n1 │ V    │ N  │ V    │\n    eats   魚   eats"
    );
    assert!(
        !table.is_accepted() && table.cell(1..3).eq(["S0"]) && table.cell(2..9).next().is_none()
    );
    assert!(matches!(sentence::GRAMMAR.table("she swims"), Err(Error::Syntax(_))));
    assert!(pairs::GRAMMAR.table(&"o".repeat(Table::MAX_SYMBOLS)).unwrap().is_accepted());
    assert_eq!(
        pairs::GRAMMAR.table(&"o".repeat(Table::MAX_SYMBOLS + 1)).err(),
        Some(Error::TooLong)
    );
}
