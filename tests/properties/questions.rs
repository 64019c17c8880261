//! Sentences, ambiguity and comparison, each against trying every string.

use crate::{for_grammars, mutated};
use grammar_cli::compare::{Comparison, compare};
use grammar_cli::runner::Runner;
use grammar_compiler::Built;
use grammar_compiler::search::{Effort, Finding, ambiguity};
use grammar_runtime::Count;
use std::collections::BTreeSet;
use support::reference::Reference;
use support::{all_strings, build};

const LONGEST: usize = 4;
const EFFORT: Effort = Effort { symbols: Some(LONGEST), steps: usize::MAX / 2 };

#[test]
fn sentences_are_every_accepted_string_in_order() {
    let strings = all_strings("abc", LONGEST);
    for_grammars(400, |grammar, built, _, _| {
        let accepted: Vec<&String> =
            strings.iter().filter(|it| Reference::new(grammar, it).accepts()).collect();
        let listed: Vec<String> =
            Runner::new(built).sentences().take_while(|it| it.len() <= LONGEST).collect();
        assert_eq!(Vec::from_iter(&listed), accepted, "{grammar}");
    });
}

#[test]
fn generation_ends_and_is_accepted() {
    for_grammars(300, |grammar, built, plain, dice| {
        let runner = Runner::new(built);
        let sentence = runner.generate(dice(1000) as u64, dice(30));
        assert_eq!(sentence.is_some(), runner.sentences().next().is_some(), "{grammar}");
        assert!(sentence.is_none_or(|it| plain.accepts(it)), "{grammar}");
    });
}

#[test]
fn generation_comes_near_the_size() {
    let is_mostly_near = |built: &Built| {
        let runner = Runner::new(built);
        let lengths = (0..40).map(|seed| runner.generate(seed, 20).unwrap().len());
        lengths.filter(|length| (10..=40).contains(length)).count() >= 28
    };
    for source in [
        "S -> 'a' S 'b' | S S | ();",
        "S -> (A 'x')+; A -> A | 'a' | ();",
        "S -> (A ';')+; A -> B | 'a' | 'b' 'b'; B -> A E | 'c'; E -> E E | ();",
        "S -> S S | 'a'{21} | ();",
    ] {
        assert!(is_mostly_near(&build(source)), "{source}");
    }
    let mut tried = 0;
    for_grammars(400, |grammar, built, _, dice| {
        // Only a language that has such sentences can be held to it.
        if (0..20)
            .filter_map(|_| grammar.sentence(dice, 15))
            .any(|it| (15..=25).contains(&it.len()))
        {
            assert!(is_mostly_near(built), "{grammar}");
            tried += 1;
        }
    });
    assert!(tried > 100, "{tried}");
}

#[test]
fn generation_uses_every_alternative() {
    let source = r#"S -> "stop" | Item+ | "deep" ("a" ("b" ("c" "d"{40})?)?)?; Item -> Atom | "(" S ")" | Item "!";
        Atom -> "t" | "u" | "v" | regex("[0-9]+") | "long" "long" "long" "long";"#;
    let built = build(source);
    let (runner, mut used, mut tokens) = (Runner::new(&built), BTreeSet::new(), 0);
    for seed in 0..3000 {
        let sentence = runner.generate(seed, 20).unwrap();
        let tree = runner.tree(&sentence).unwrap();
        used.extend(
            tree.root().descendants().filter_map(|it| Some((it.rule()?, it.alternative()))),
        );
        used.extend(sentence.ends_with(b"d").then_some((9, 9)));
        tokens += tree.root().descendants().filter(|it| it.is_token()).count();
    }
    assert_eq!(used.len(), 3 + 3 + 5 + 1);
    assert!((12..28).contains(&(tokens / 3000)), "{}", tokens / 3000);
}

#[test]
fn the_first_ambiguous_sentence_is_found() {
    let (strings, mut outcomes) = (all_strings("abc", LONGEST), [0; 2]);
    for_grammars(600, |grammar, built, _, _| {
        let is_ambiguous =
            |text: &str| !matches!(Reference::new(grammar, text).count(), Count::Exact(0 | 1));
        let shortest = strings.iter().find(|it| is_ambiguous(it)).map(String::len);
        match ambiguity(built, EFFORT, &mut |_| {}) {
            Finding::Ambiguous(found) => {
                let sentence = String::from_utf8(found.sentence).unwrap();
                assert!(
                    is_ambiguous(&sentence) && Some(sentence.len()) == shortest,
                    "{grammar}\n{sentence}"
                );
            }
            Finding::NoneBelow(searched) => {
                assert_eq!((searched, shortest), (LONGEST + 1, None), "{grammar}")
            }
            Finding::Unambiguous => assert!(
                shortest.is_none() && Runner::new(built).sentences().all(|it| it.len() <= LONGEST),
                "{grammar}"
            ),
        }
        outcomes[usize::from(shortest.is_some())] += 1;
    });
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn the_first_difference_is_found() {
    let (strings, mut outcomes) = (all_strings("abc", LONGEST), [0; 2]);
    for_grammars(300, |grammar, built, plain, dice| {
        let source = format!(
            "input chars; {grammar} R0 -> {:?};",
            mutated(&strings[dice(strings.len())], "abc", dice)
        );
        let other = build(&source);
        let runners = [&Runner::new(built), &Runner::new(&other)];
        let differs = |text: &[u8]| Some(plain.accepts(text)) != runners[1].accepts(text);
        let shortest = strings.iter().find(|it| differs(it.as_bytes())).map(String::len);
        match compare(runners, EFFORT, &mut |_| {}) {
            Comparison::Differ(found) => {
                assert!(
                    differs(&found.sentence) && found.is_in_first == plain.accepts(&found.sentence)
                );
                assert_eq!(Some(found.sentence.len()), shortest, "{grammar}\n{source}");
            }
            _ => assert_eq!(shortest, None, "{grammar}\n{source}"),
        }
        outcomes[usize::from(shortest.is_some())] += 1;
    });
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}
