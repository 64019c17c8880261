//! Writes the `SkipTables`.

use super::{Blob, alphabet, lexer};
use crate::lexer::{Alphabet, of_skips};
use crate::limits::Limit;
use crate::plain::{Grammar, Terminal};
use crate::syntax::Mode;
use std::collections::HashMap;

/// The letters of its automaton, and the rest.
pub fn write(grammar: &Grammar, alphabet: &Alphabet) -> Result<[Blob; 2], Limit> {
    let (automaton, partition) = of_skips(grammar)?;
    let mut blob = Blob::default();
    lexer::write_states(&automaton, &partition, &mut blob);
    let (mut bounds, mut text) = (Vec::new(), String::new());
    for parts in names_and_marks(grammar, alphabet) {
        let start = text.len() as u32;
        let [name, opener, closer] = parts.map(|part| {
            text += part;
            text.len() as u32
        });
        bounds.push([start, name, opener, closer]);
    }
    blob.records(&bounds);
    blob.bytes(text.as_bytes());
    // With the user's lexer, nothing is known of a gap.
    let mode = if grammar.mode == Mode::Own { Mode::Chars } else { grammar.mode };
    Ok([alphabet::write_letters(mode, &partition, &[]), blob])
}

fn names_and_marks<'a>(grammar: &'a Grammar, alphabet: &Alphabet) -> Vec<[&'a str; 3]> {
    let Some((lexicon, kinds)) = &grammar.lexicon else {
        let skip = |(index, skip): (usize, &'a Terminal)| {
            let name = grammar.skip_names.get(index).map_or("", String::as_str);
            if let Terminal::Nested { opener, closer } = skip {
                [name, opener, closer]
            } else {
                [name, "", ""]
            }
        };
        return grammar.skips.iter().enumerate().map(skip).collect();
    };
    let named =
        |token: Option<u32>| [token.map_or("", |it| &lexicon.tokens[it as usize].0), "", ""];
    if grammar.mode == Mode::Coded {
        return (0..lexicon.tokens.len() as u32).map(Some).map(named).collect();
    }
    let mut types = HashMap::new();
    for (alternative, kind) in
        lexicon.rules.iter().flat_map(|it| &it.alternatives).zip(kinds.iter().flatten())
    {
        let mut terminals: Vec<u32> = kind.iter().map(|it| it.0).collect();
        terminals.sort_unstable();
        types.entry(terminals).or_insert(alternative.token_type());
    }
    alphabet.kinds().map(|kind| named(types.get(kind).copied().flatten())).collect()
}
