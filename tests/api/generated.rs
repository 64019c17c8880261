use crate::grammar_in;
use grammar_runtime::Error;
use support::build_with;

#[test]
fn variants_are_spelt_as_their_rules() {
    grammar_macro::grammar! {
        allow unreachable;
        start <dec-octet>, "type";
        <dec-octet> -> <2nd part> self Self super crate ALL name Start Rule;
        type -> 't'; Unused -> 'u'; <2nd part> -> (); self -> (); Self -> (); super -> (); crate -> ();
        ALL -> (); name -> (); Start -> (); Rule -> ();
    }
    use Rule as R;
    let all = [
        R::dec_octet,
        R::r#type,
        R::_2nd_part,
        R::self_,
        R::Self_,
        R::super_,
        R::crate_,
        R::ALL_,
        R::name_,
        R::Start,
        R::Rule,
    ];
    assert_eq!(Rule::ALL, all);
    assert_eq!((R::_2nd_part.name(), R::name_.to_string()), ("2nd part", "name".into()));
    assert_eq!(Start::ALL, [Start::dec_octet, Start::r#type]);
    assert_eq!((Start::r#type.name(), Rule::from(Start::r#type)), ("type", R::r#type));
    assert!(recognize("") && GRAMMAR.at(Start::r#type).recognize("t") && !recognize("t"));
}

#[test]
fn in_a_file_the_later_of_two_like_names_gets_a_number() {
    let file = b"<s> ::= <a-b> <a b> <a_b_2>\n<a-b> ::= x\n<a b> ::= y\n<a_b_2> ::= z";
    let compilation = support::compile_with(r#"include "g.bnf";"#, &[("g.bnf", file)]);
    let identifiers: Vec<&str> =
        compilation.outline.rules.iter().map(|rule| &*rule.identifier).collect();
    assert_eq!(identifiers, ["s", "a_b", "a_b_3", "a_b_2"]);
}

#[test]
fn only_reachable_core_rules_have_variants() {
    grammar_macro::grammar! { include "examples/grammars/json.abnf"; start number; }
    assert_eq!(Rule::ALL, [Rule::number, Rule::whole, Rule::DIGIT]);
}

#[test]
fn doc_comments_reach_their_variants() {
    let compilation = support::compile_with("/// One.\n/// Two.\nS -> 'a';", &[]);
    assert_eq!(compilation.outline.rules[0].docs, [" One.", " Two."]);
}

#[test]
fn another_macro_can_fill_in_the_grammar() {
    macro_rules! list_of {
        ($name:ident, $item:expr, $separator:literal) => {
            grammar_macro::grammar! { $name -> $item ($separator $item)*; }
        };
    }
    list_of!(Digits, '0'..='9', ',');
    assert!(recognize("1,2") && !recognize("12"));
    assert_eq!(Rule::Digits.name(), "Digits");
}

#[test]
fn every_variant_may_be_imported() {
    grammar_macro::grammar! { start -> input number f; input -> 'i'; number -> 'n'; f -> 'f'; }
    use Rule::*;
    assert!(recognize("inf") && Rule::ALL == [start, input, number, f]);
}

#[test]
fn a_grammar_and_its_errors_can_be_shared() {
    fn is_shareable<T: Copy + Send + Sync + 'static>(value: T) -> T {
        value
    }
    grammar_in!(letter: S -> 'a';);
    let grammar = is_shareable(letter::GRAMMAR);
    let error: Box<dyn std::error::Error + Send + Sync> =
        grammar.check(String::from("b")).unwrap_err().into();
    assert!(matches!(error.downcast_ref(), Some(Error::Syntax(_))));
}

#[test]
fn eighty_starts_share_one_set_of_tables() {
    let rules: String =
        (0..80).map(|n| format!("r{n} = %d{} r{} / DIGIT\n", 40 + n, (n + 1) % 80)).collect();
    let size = |count: usize| {
        let starts: Vec<String> = (0..count).map(|n| format!("r{n}")).collect();
        let built = build_with(
            &format!("include \"g.abnf\"; start {};", starts.join(", ")),
            &[("g.abnf", rules.as_bytes())],
        );
        built.tables.chart.wide.len()
            + built.tables.automaton.wide.len()
            + built.tables.forest.wide.len()
    };
    assert!(size(80) < 2 * size(1), "{} against {}", size(80), size(1));
}

mod reexported {
    pub use grammar_runtime as engine;
}

#[test]
fn the_runtime_can_have_another_path_and_the_enums_more_derives() {
    mod pair {
        grammar_macro::grammar! {
            //! A pair of numbers.
            runtime crate::generated::reexported::engine;
            derive FromStr, Debug;
            <number-pair>: Vec<&'input str> -> regex("[0-9]+") % ",";
        }
    }
    assert_eq!(pair::parse_number_pair("1,2"), Ok(vec!["1", "2"]));
    assert_eq!("number-pair".parse(), Ok(pair::Rule::number_pair));
    assert_eq!(
        "number_pair".parse::<pair::Start>().unwrap_err().to_string(),
        "no rule has this name"
    );
}

#[test]
fn a_program_can_still_write_its_own_from_str() {
    grammar_macro::grammar! { runtime ::grammar_runtime; S -> 'a'; }
    impl std::str::FromStr for Rule {
        type Err = ();

        fn from_str(_: &str) -> Result<Self, ()> {
            Ok(Self::S)
        }
    }
    assert_eq!("anything".parse(), Ok(Rule::S));
}

#[test]
fn names_that_differ_only_in_normalisation_get_a_number() {
    grammar_macro::grammar! { include "tests/api/normalisation.cfg"; }
    assert!(recognize("a b"));
    assert_eq!([Rule::é.name(), Rule::é_2.name()], ["\u{E9}", "e\u{301}"]);
}
