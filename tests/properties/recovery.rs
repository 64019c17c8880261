//! What recovery promises, for random grammars in each input mode.

use crate::{mutated, seeds};
use grammar_runtime::{Edit, Error, Recovered, Terminal};
use support::random::{Grammar, seeded};
use support::{CrossCheck, PATHS, build};

/// The input with every repair made, and the offsets of the letters that stay.
fn repaired(input: &str, recovered: &Recovered<u32>) -> (String, Vec<usize>) {
    let (mut text, mut kept, mut at) = (String::new(), Vec::new(), 0);
    let end = Edit::Remove(input.len()..input.len());
    for edit in recovered.mistakes().iter().flat_map(|it| it.edits()).chain([&end]) {
        let (span, inserted) = match edit {
            Edit::Remove(span) => (span.clone(), String::new()),
            Edit::Insert(at, Terminal::Text(text)) => (*at..*at, text.to_string()),
            Edit::Insert(at, Terminal::Chars(all)) => (*at..*at, all.start().to_string()),
            Edit::Insert(at, Terminal::Bytes(all)) => (*at..*at, char::from(*all.start()).into()),
            Edit::Insert(..) => panic!("{edit:?}"),
        };
        kept.extend((at..span.start).filter(|&it| input.as_bytes()[it] != b' '));
        text += &(input[at..span.start].to_owned() + &inserted);
        at = span.end;
    }
    (text, kept)
}

fn check(source: &str, runner: &CrossCheck, input: &str) -> usize {
    let [plain, others @ ..] =
        PATHS.map(|paths| runner.0.recover(runner.job(paths), input.as_bytes()));
    let context = format!("{source}\n{input:?}: {plain:?}");
    assert!(others.iter().all(|it| *it == plain), "{context}");

    let recovered = plain.expect(&context);
    let first = recovered.mistakes().first().map(|it| Error::Syntax(*it.error()));
    assert_eq!(first, runner.check(input).err(), "{context}");
    assert!(recovered.mistakes().is_sorted_by_key(|it| it.error().offset()), "{context}");
    assert!(recovered.mistakes().iter().all(|it| !it.edits().is_empty()), "{context}");

    let (text, kept) = repaired(input, &recovered);
    assert!(runner.accepts(&text), "{context}\n{text:?}");
    let tokens = recovered.tree().root().descendants().filter(|it| it.is_token());
    assert!(tokens.clone().all(|it| it.is_missing() == it.span().is_empty()), "{context}");
    assert_eq!(tokens.flat_map(|it| it.span()).collect::<Vec<_>>(), kept, "{context}");

    let rules = |root: grammar_runtime::Node<u32>| -> Vec<(u32, usize)> {
        root.descendants().filter_map(|it| Some((it.rule()?, it.alternative()))).collect()
    };
    let twin = runner.tree(&text).unwrap();
    assert_eq!(rules(recovered.tree().root()), rules(twin.root()), "{context}");
    recovered.mistakes().len()
}

#[test]
fn the_repaired_input_is_a_sentence_and_the_tree_is_its_tree() {
    let mut several = 0;
    for seed in seeds(240) {
        let mut dice = seeded(seed);
        let grammar = Grammar::random(&mut dice);
        let (source, letters) = match seed % 4 {
            0 => (format!("input chars; {grammar}"), "abc$"),
            1 => (format!("input bytes; {grammar}"), "abc$"),
            2 => (format!("input tokens; {}", grammar.with_strings()), "abc$ "),
            _ => (format!("input contextual; {}", grammar.with_strings()), "abc$ "),
        };
        let built = build(&source);
        let runner = CrossCheck::new(&built);
        for size in [1, 3, 6, 12, 40, 40] {
            let Some(sentence) = grammar.sentence(&mut dice, size) else { continue };
            let input = (0..dice(5)).fold(sentence, |it, _| mutated(&it, letters, &mut dice));
            several += usize::from(check(&source, &runner, &input) > 1);
        }
    }
    assert!(several > 10, "{several}");
}
