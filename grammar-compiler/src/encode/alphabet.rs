//! Writes the runtime's `Alphabet`.

use super::Blob;
use crate::lexer::Alphabet;
use crate::limits::Limit;
use crate::plain::{Grammar, Terminal, TerminalId};
use crate::syntax::Mode;
use grammar_runtime::__private::{Class, NAMED, Style};

fn small_letters(alphabet: &Alphabet) -> Vec<u32> {
    alphabet.partition.first_letters(if alphabet.mode == Mode::Bytes { 256 } else { 128 })
}

/// The class of each byte that is a symbol by itself. Empty with a lexer.
fn byte_classes(alphabet: &Alphabet) -> Vec<u32> {
    if alphabet.mode.is_lexed() {
        return Vec::new();
    }
    let mut classes: Vec<u32> =
        small_letters(alphabet).iter().map(|&kind| alphabet.kind_classes[kind as usize]).collect();
    classes.resize(256, Class::UNKNOWN.0);
    classes
}

/// The table, and the text of its terminals.
pub fn write(alphabet: &Alphabet, normal: &Grammar) -> Result<(Blob, String), Limit> {
    let (mut described, text) = describe(alphabet, normal);
    Limit::TerminalText.budget().spend(text.len())?;
    // Stable, so that strings keep the grammar's order.
    described.sort_by_key(|&[_, style, low, _]| (style == Style::Range as u32).then_some(low));

    let mut blob = Blob::default();
    blob.number(alphabet.mode as usize);
    blob.numbers(&small_letters(alphabet));
    blob.records(&alphabet.partition.runs);
    blob.numbers(&alphabet.kind_classes);
    blob.numbers(&alphabet.lexer.states);
    alphabet.lexer.starts.iter().for_each(|&start| blob.number(start as usize));
    blob.records(&described);
    blob.wide_only_halves(&byte_classes(alphabet));
    Ok((blob, text))
}

fn describe(alphabet: &Alphabet, normal: &Grammar) -> (Vec<[u32; 4]>, String) {
    let (mut described, mut all_text) = (Vec::new(), String::new());
    for &(terminal, kind) in &alphabet.own_kinds {
        let named: String;
        let (style, text) = match &normal.terminals[terminal as usize] {
            Terminal::Text { text, ignores_case: false } => (Style::Text, text),
            Terminal::Text { text, ignores_case: true } => (Style::FoldedText, text),
            Terminal::Regex(text) => (Style::Regex, text),
            Terminal::Rule { name, .. } => {
                named = format!("{NAMED}{name}");
                (Style::Regex, &named)
            }
            Terminal::Difference { .. } => {
                named = format!("{NAMED}{}", normal.shown_text(TerminalId(terminal)));
                (Style::Regex, &named)
            }
            Terminal::Set(set) => {
                described.extend(
                    set.ranges().iter().map(|&(low, high)| [kind, Style::Range as u32, low, high]),
                );
                continue;
            }
        };
        described.push([kind, style as u32, all_text.len() as u32, text.len() as u32]);
        all_text += text;
    }
    (described, all_text)
}
