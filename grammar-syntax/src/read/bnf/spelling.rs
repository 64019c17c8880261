//! Chooses how a BNF file reads, and notices one that spells its words a character at a time.

use crate::diagnostic::Diagnostic;
use crate::syntax::{Definition, Document, Form, Item, Mode, Sequence, leaves};
use std::collections::HashSet;

/// How many rules deep a character is looked for. Real grammars need three or four.
const ROUNDS: usize = 16;

pub fn choose_mode(document: &mut Document) {
    let mut has_white_space = false;
    for rule in &document.definitions {
        leaves(&rule.alternatives, &mut |item| {
            has_white_space |= matches!(&item.form, Form::Text { text, .. } if !text.is_empty() && text.trim().is_empty());
        });
    }
    document.mode = Some(if has_white_space { Mode::Chars } else { Mode::Tokens });
    if !has_white_space {
        document.mode_doubt = characters_in_a_row(&document.definitions).map(|[first, second]| {
            let mut doubt = Diagnostic::doubt(
                first.place.to(second.place),
                "this spells a word or a number a character at a time, but the file is read as \
                tokens, so white space may stand inside it",
                "add `input chars;` to match every character exactly",
            );
            doubt.help("or add `input tokens;` to keep skipping white space");
            doubt
        });
    }
}

/// Two neighbours, of which one is a choice of letters or digits and the other can put one beside it.
fn characters_in_a_row(rules: &[Definition]) -> Option<[&Item; 2]> {
    let is_character = |item: &Item, classes: &HashSet<&str>| match &item.form {
        Form::Text { text, .. } => text.chars().count() == 1,
        _ => is_among(item, classes),
    };
    let is_letter = |item: &Item| matches!(&item.form, Form::Text { text, .. } if text.starts_with(char::is_alphanumeric));
    let classes = closure(rules, |rule, classes| {
        let items = || rule.alternatives.iter().map(Sequence::only_item);
        items().all(|item| item.is_some_and(|it| is_character(it, classes)))
            && (items().flatten().filter(|it| is_letter(it)).count() > 1
                || items().flatten().any(|it| is_among(it, classes)))
    });
    let with_class_at = |end: fn(&[Item]) -> Option<&Item>| {
        closure(rules, |rule, found| {
            let mut ends = rule.alternatives.iter().filter_map(|it| end(&it.items));
            classes.contains(&*rule.name.text) || ends.any(|it| is_among(it, found))
        })
    };
    let (beginning, ending) = (with_class_at(<[Item]>::first), with_class_at(<[Item]>::last));
    let pairs = rules.iter().flat_map(|it| &it.alternatives).flat_map(|it| it.items.windows(2));
    pairs.map(|pair| [&pair[0], &pair[1]]).find(|[first, second]| {
        is_among(first, &classes) && is_among(second, &beginning)
            || is_among(first, &ending) && is_among(second, &classes)
    })
}

fn is_among(item: &Item, names: &HashSet<&str>) -> bool {
    matches!(&item.form, Form::Rule(name, _) if names.contains(&**name))
}

/// The names of the rules that `qualify`, given those that have so far.
fn closure(
    rules: &[Definition],
    qualifies: impl Fn(&Definition, &HashSet<&str>) -> bool,
) -> HashSet<&str> {
    let mut found = HashSet::new();
    for _ in 0..ROUNDS {
        let before = found.len();
        for rule in rules.iter().rev() {
            if qualifies(rule, &found) {
                found.insert(&*rule.name.text);
            }
        }
        if found.len() == before {
            break;
        }
    }
    found
}
