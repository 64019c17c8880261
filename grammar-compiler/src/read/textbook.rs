//! A textbook's notation, as in `S → ASA | aB`: a capital with any digits or primes is a
//! nonterminal, and every other character a terminal.

use super::cursor::{Cursor, define, lose};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Document, Form, Item, Placed, Sequence, Unit};

pub fn read(mut cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let mut document = Document::default();
    while cursor.has_more("#") {
        let name = name(&mut cursor);
        cursor.skip_spaces();
        match name {
            Some(name) if ["→", "⟶", "->", "::="].iter().any(|arrow| cursor.eat(arrow)) => {
                define(&mut document, name, Ok(alternatives(&mut cursor)), diagnostics);
            }
            _ => {
                let mistake =
                    cursor.unexpected("a capital and an arrow", "a rule is `S → aSb | ε`");
                lose(&mut document, mistake, diagnostics);
                cursor.skip_line();
            }
        }
    }
    document
}

fn name(cursor: &mut Cursor<'_>) -> Option<Placed> {
    let mut is_first = true;
    cursor.name(|c| match std::mem::take(&mut is_first) {
        true => c.is_ascii_uppercase(),
        false => matches!(c, '0'..='9' | '₀'..='₉' | '\'' | '′' | '″' | '’'),
    })
}

fn alternatives(cursor: &mut Cursor<'_>) -> Vec<Sequence> {
    let (mut alternatives, mut items) = (Vec::new(), Vec::new());
    loop {
        cursor.skip_spaces();
        let start = cursor.at;
        let form = match name(cursor) {
            Some(name) => Form::Rule(name.text, None),
            None => match cursor.bump() {
                Some('ε' | 'ϵ' | 'λ') => continue,
                end @ (None | Some('\n' | '|')) => {
                    alternatives
                        .push(Sequence::new(std::mem::take(&mut items), cursor.since(start)));
                    if end != Some('|') {
                        cursor.skip_blanks("#");
                        if !cursor.eat("|") {
                            return alternatives;
                        }
                    }
                    continue;
                }
                Some(c) => Form::range(Unit::Char, c.into(), c.into()),
            },
        };
        items.push(Item { form, place: cursor.since(start) });
    }
}
