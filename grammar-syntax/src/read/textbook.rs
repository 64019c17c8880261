//! A textbook's notation. In `S → ASA | aB`, a capital with any digits or primes is a nonterminal,
//! and every other character a terminal. In `S → if E then S`, the symbols are words.

use super::cursor::{Cursor, define, lose};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Document, Form, Item, Mode, Place, Placed, Sequence, Unit};
use std::collections::HashSet;

const ARROWS: [&str; 4] = ["→", "⟶", "->", "::="];
const EMPTY: [&str; 8] = ["ε", "ϵ", "λ", "epsilon", "Epsilon", "EPSILON", "eps", "lambda"];

/// Other books' signs for the empty string or the empty set, and what looks like `ε`.
const LIKE_EMPTY: [&str; 12] = ["Λ", "ɛ", "Ɛ", "є", "Є", "∈", "€", "𝜀", "𝜖", "𝜆", "∅", "empty"];

/// What stands between white space.
#[derive(Clone, Copy)]
struct Word<'a>(Cursor<'a>, &'a str);

struct Rule<'a> {
    name: Placed,
    alternatives: Vec<(Vec<Word<'a>>, Place)>,
}

/// How a file spells its symbols.
#[derive(Clone, Copy)]
struct Spelling<'a> {
    /// Those of the rules.
    names: &'a HashSet<&'a str>,
    has_words: bool,
    /// Whether some digits are plainly terminals, as in `0S1`.
    has_digits: bool,
}

pub fn read(mut cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let (mut document, mut rules) = (Document::default(), Vec::new());
    while cursor.has_more("#") {
        let name = cursor.name(|c| c.is_alphabetic() || c == '_' || is_suffix(c));
        cursor.skip_spaces();
        match name {
            Some(name) if ARROWS.iter().any(|arrow| cursor.eat(arrow)) => {
                rules.push(Rule { name, alternatives: alternatives(&mut cursor) });
            }
            _ => {
                let mistake = cursor.unexpected("a name and an arrow", "a rule is `S → aSb | ε`");
                lose(&mut document, mistake, diagnostics);
                cursor.skip_line();
            }
        }
    }
    let names: HashSet<&str> = rules.iter().map(|rule| &*rule.name.text).collect();
    let words = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|(words, _)| words);
    let runs: Vec<&str> =
        words.clone().flat_map(|word| word.1.split(|c: char| !c.is_alphabetic())).collect();
    let has_words = names.iter().any(|name| !is_capital(name))
        || runs.iter().any(|run| is_word(run)) && !runs.iter().any(|run| holds_rule(run, &names));
    let has_digits = words.clone().any(|word| has_digit_terminal(word.1));
    let spelling = Spelling { names: &names, has_words, has_digits };
    document.mode = Some(if has_words { Mode::Tokens } else { Mode::Chars });
    for rule in &rules {
        let mut doubts = Vec::new();
        let mut sequence = |(words, place): &(Vec<Word<'_>>, Place)| {
            let mut items = Vec::new();
            for &word in words {
                if words.len() == 1 && LIKE_EMPTY.contains(&word.1) {
                    doubts.push(word.doubt(
                        "as text that the input must have",
                        "write `ε` for the empty string",
                    ));
                } else if !has_words && is_word(word.1) {
                    doubts.push(word.doubt(
                        "letter by letter, since other rules run their symbols together",
                        "put spaces between all the symbols to have it read as a word",
                    ));
                }
                word.add_symbols(spelling, &mut items);
            }
            Sequence::new(items, *place)
        };
        let body = rule.alternatives.iter().map(&mut sequence).collect();
        define(&mut document, rule.name.clone(), Ok(body), doubts, diagnostics);
    }
    document
}

fn is_suffix(c: char) -> bool {
    matches!(c, '0'..='9' | '₀'..='₉' | '\'' | '′' | '″' | '’')
}

/// Whether `name` is one capital, with any digits or primes.
fn is_capital(name: &str) -> bool {
    name.strip_prefix(|c: char| c.is_ascii_uppercase()).is_some_and(|it| it.chars().all(is_suffix))
}

fn alternatives<'a>(cursor: &mut Cursor<'a>) -> Vec<(Vec<Word<'a>>, Place)> {
    let (mut alternatives, mut words) = (Vec::new(), Vec::new());
    loop {
        cursor.skip_spaces();
        let word = Word(*cursor, cursor.take_while(|c| !c.is_whitespace() && c != '|'));
        if word.1.is_empty() {
            alternatives.push((std::mem::take(&mut words), cursor.here()));
            cursor.skip_blanks("#");
            if !cursor.eat("|") {
                return alternatives;
            }
        } else if !EMPTY.contains(&word.1) {
            words.push(word);
        }
    }
}

impl Word<'_> {
    fn doubt(self, reading: &str, help: &str) -> Diagnostic {
        let Self(cursor, text) = self;
        let place = Place::File(cursor.file, cursor.at, cursor.at + text.len());
        Diagnostic::doubt(place, format!("`{text}` is read {reading}"), help)
    }

    fn add_symbols(self, spelling: Spelling<'_>, items: &mut Vec<Item>) {
        let names = spelling.has_words.then_some(spelling.names);
        let Self(mut cursor, text) = self;
        cursor.text = &cursor.text[..cursor.at + text.len()];
        while let Some(first) = cursor.peek() {
            let start = cursor.at;
            cursor.bump();
            let is_run = names.is_some() && first.is_alphabetic();
            let is_operator = |c: char| names.is_some() && "<>=!:&".contains(c);
            cursor.take_while(|c| {
                is_run && (c.is_alphabetic() || c == '_')
                    || (is_run || first.is_ascii_uppercase()) && is_suffix(c)
                    || is_operator(first) && is_operator(c)
            });
            cursor.at = start + spelling.without_terminals(&cursor.text[start..cursor.at]).len();
            let symbol = &cursor.text[start..cursor.at];
            let form = match names {
                _ if EMPTY.contains(&symbol) => continue,
                _ if is_capital(symbol) => Form::Rule(symbol.into(), None),
                Some(names) if names.contains(symbol) => Form::Rule(symbol.into(), None),
                // As in `aSb`, which a grammar of words may have too.
                Some(names) if is_run && holds_rule(symbol, names) => {
                    let by_letter = Spelling { has_words: false, ..spelling };
                    Word(Cursor { at: start, ..cursor }, symbol).add_symbols(by_letter, items);
                    continue;
                }
                Some(_) => Form::text(symbol),
                None => Form::range(Unit::Char, first.into(), first.into()),
            };
            items.push(Item { form, place: cursor.since(start) });
        }
    }
}

impl Spelling<'_> {
    /// `symbol`, less the digits at its end that are terminals: `S1` is `S` if only that has a rule.
    fn without_terminals(self, symbol: &str) -> &str {
        let stem = symbol.trim_end_matches(|c: char| c.is_ascii_digit());
        let mut names = (stem.len()..=symbol.len()).rev().map(|end| &symbol[..end]);
        names.find(|name| self.has_digits && self.names.contains(name)).unwrap_or(symbol)
    }
}

fn has_digit_terminal(word: &str) -> bool {
    let mut runs = word.split(|c: char| !c.is_ascii_uppercase() && !is_suffix(c));
    runs.any(|run| run.starts_with(|c: char| c.is_ascii_digit()))
}

/// Strings of letters in exercises keep to the two ends of the alphabet, and words do not.
fn is_word(text: &str) -> bool {
    text.chars().nth(1).is_some()
        && text.chars().all(char::is_lowercase)
        && text.contains(|c| ('f'..='w').contains(&c) || !c.is_ascii())
        && !text.contains(['ε', 'ϵ', 'λ'])
}

/// Whether `run` is several symbols, as `aSb` is: it has capitals, each of which names a rule.
fn holds_rule(run: &str, names: &HashSet<&str>) -> bool {
    let is_rule = |c: char| names.iter().any(|name| name.starts_with(c) && is_capital(name));
    let mut capitals = run.chars().filter(char::is_ascii_uppercase).peekable();
    run.chars().nth(1).is_some() && capitals.peek().is_some() && capitals.all(is_rule)
}
