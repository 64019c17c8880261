//! Classic BNF. A rule begins at a name and an arrow, and runs until the next one.

mod comments;
mod doubts;
mod refusals;
mod spelling;
pub mod tokens;

use super::cursor::{Cursor, define, lose};
use super::fail;
use crate::diagnostic::Diagnostics;
use crate::syntax::{Conventions, Document, Form, Item, Place, Placed, Sequence};
use std::collections::{HashMap, HashSet};
use tokens::{Kind, Lexer, Token, tidy};

/// Characters that look like `|`.
const OTHER_BARS: [&str; 6] = ["¦", "∣", "│", "｜", "ǀ", "❘"];

/// What the whole file shows of its author's habits.
struct Habits<'a> {
    has_quoted: bool,
    has_bare: bool,
    /// Whether it quotes a terminal that begins with a letter or a digit, and one that does not.
    quotes_words: bool,
    quotes_marks: bool,
    has_bars: bool,
    ends_every_rule: bool,
    /// Whether most rules end in a bare full stop.
    ends_most_with_stops: bool,
    /// A bare word is a terminal, unless a rule is named by it.
    bare_names: HashSet<&'a str>,
    /// The name of each rule, by that name in lower case.
    names: HashMap<String, &'a str>,
}

pub fn read(cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let conventions = Conventions { has_no_fixed_start: true, ..Conventions::default() };
    let (mut document, mut lexer) =
        (Document { conventions, ..Document::default() }, Lexer::new(cursor));
    loop {
        match lexer.advance() {
            Ok(true) => {}
            Ok(false) => break,
            Err(mistake) => {
                lose(&mut document, Err(mistake), diagnostics);
                lexer.cursor.skip_line();
            }
        }
    }
    let Lexer { mut tokens, hashes, .. } = lexer;
    read_other_bars(&mut tokens);
    let mut heads: Vec<usize> = (0..tokens.len()).filter(|&at| is_head(&tokens, at)).collect();
    heads.push(tokens.len());
    if heads[0] > 0 {
        let help = "a rule is `<name> ::= items`, and a comment begins with `;` or `#`";
        lose(&mut document, fail(tokens[0].place, "expected a rule", help), diagnostics);
    }
    let mut rules: Vec<Vec<Token<'_>>> =
        heads.windows(2).map(|it| tokens[it[0]..it[1]].to_vec()).collect();
    drop_final_stops(&mut rules);
    let habits = Habits::of(&rules);
    for (index, rule) in rules.iter().enumerate() {
        let name = Placed { text: tidy(rule[0].text), place: rule[0].place };
        let (body, next) = (&rule[2..], rules.get(index + 1).map(|it| &it[..]));
        let checked = match body.iter().find(|it| it.kind == Kind::Arrow && it.text == "::=") {
            Some(arrow) => fail(
                arrow.place,
                "this `::=` is inside a rule",
                "give each rule a line of its own, and quote a terminal",
            ),
            None => refusals::check(body, &habits),
        };
        let body = checked.map(|()| alternatives(body, rule[1].place, &habits));
        let doubts = doubts::of_rule(rule, next, &hashes, &habits);
        define(&mut document, name, body, doubts, diagnostics);
    }
    spelling::choose_mode(&mut document);
    document
}

/// Further along a line, an arrow is a terminal, as in `<type> ::= <type> -> <type>`.
fn is_head(tokens: &[Token<'_>], at: usize) -> bool {
    matches!(tokens[at].kind, Kind::Name | Kind::Bare)
        && tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Arrow)
        && (tokens[at].starts_line || at > 0 && tokens[at - 1].kind == Kind::Semicolon)
}

/// In a file with no `|`, what looks like one and stands between two items is one.
fn read_other_bars(tokens: &mut [Token<'_>]) {
    if tokens.iter().all(|token| token.kind != Kind::Bar) {
        for at in 1..tokens.len().saturating_sub(1) {
            let is_between = tokens[at - 1].kind != Kind::Arrow && !is_head(tokens, at + 1);
            if is_between && tokens[at].kind == Kind::Bare && OTHER_BARS.contains(&tokens[at].text)
            {
                tokens[at].kind = Kind::Bar;
            }
        }
    }
}

fn ends_with_stop(rule: &[Token<'_>]) -> bool {
    let [.., before, last] = rule else { return false };
    let is_alone = matches!(before.kind, Kind::Arrow | Kind::Bar) && last.text == ".";
    last.kind == Kind::Bare && last.text.ends_with('.') && !last.text.ends_with("..") && !is_alone
}

/// A full stop after every rule ends it. Two rules might both end in that terminal, but not three.
fn drop_final_stops(rules: &mut [Vec<Token<'_>>]) {
    let quotes_marks =
        rules.iter().flatten().any(|it| it.kind == Kind::Quoted && !is_word(it.text));
    if (quotes_marks || rules.len() >= 3) && rules.iter().all(|rule| ends_with_stop(rule)) {
        for rule in rules {
            let last =
                rule.pop().map(|last| Token { text: &last.text[..last.text.len() - 1], ..last });
            rule.extend(last.filter(|it| !it.text.is_empty()));
        }
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
}

impl<'a> Habits<'a> {
    fn of(rules: &[Vec<Token<'a>>]) -> Self {
        let heads = || rules.iter().map(|rule| &rule[0]);
        let items = || rules.iter().flat_map(|rule| &rule[2..]);
        let quoted = || items().filter(|it| it.kind == Kind::Quoted);
        let mut habits = Self {
            has_quoted: quoted().next().is_some(),
            has_bare: false,
            quotes_words: quoted().any(|it| is_word(it.text)),
            // These cannot be written bare, so quoting them shows no habit.
            quotes_marks: quoted().any(|it| {
                !is_word(it.text)
                    && !it.text.trim().is_empty()
                    && !it.text.contains([';', '|', '#', '<', '>', '"', '\''])
            }),
            has_bars: items().any(|it| it.kind == Kind::Bar),
            ends_every_rule: rules.iter().all(|rule| rule[rule.len() - 1].kind == Kind::Semicolon),
            ends_most_with_stops: 2 * rules.iter().filter(|it| ends_with_stop(it)).count()
                > rules.len(),
            bare_names: heads().filter(|it| it.kind == Kind::Bare).map(|it| it.text).collect(),
            names: heads().map(|it| (it.text.to_lowercase(), it.text)).collect(),
        };
        habits.has_bare = items().any(|it| habits.is_bare_terminal(it));
        habits
    }

    fn is_bare_terminal(&self, token: &Token<'_>) -> bool {
        token.kind == Kind::Bare && matches!(self.form(token), Some(Form::Text { .. }))
    }

    fn form(&self, token: &Token<'_>) -> Option<Form> {
        match token.kind {
            Kind::Bar | Kind::Semicolon => None,
            Kind::Bare if matches!(token.text, "ε" | "ϵ") => None,
            Kind::Bare if self.bare_names.contains(token.text) => {
                Some(Form::Rule(tidy(token.text), None))
            }
            Kind::Bare if matches!(token.text, "𝜀" | "𝜖" | "𝛆" | "%empty") => None,
            Kind::Name => Some(Form::Rule(tidy(token.text), None)),
            Kind::Quoted | Kind::Bare | Kind::Arrow => Some(Form::text(token.text)),
        }
    }
}

fn alternatives(body: &[Token<'_>], arrow: Place, habits: &Habits<'_>) -> Vec<Sequence> {
    let item = |token: &Token<'_>| Some(Item { form: habits.form(token)?, place: token.place });
    let sequence =
        |tokens: &[Token<'_>]| Sequence::new(tokens.iter().filter_map(item).collect(), arrow);
    body.split(|token| token.kind == Kind::Bar).map(sequence).collect()
}
