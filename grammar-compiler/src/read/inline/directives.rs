//! `start`, `input`, `skip`, `include`, `keep` and `allow`.

use super::Reader;
use super::tokens::Tokens;
use crate::diagnostic::{listed, nearest};
use crate::read::{Parsed, fail};
use crate::syntax::{Check, Include, Mode, Notation, Placed};

#[derive(Clone, Copy)]
pub(super) enum Directive {
    Start,
    Input,
    Skip,
    Include,
    Keep,
    Allow,
}

const DIRECTIVES: [(&str, Directive); 6] = [
    ("start", Directive::Start),
    ("input", Directive::Input),
    ("skip", Directive::Skip),
    ("include", Directive::Include),
    ("keep", Directive::Keep),
    ("allow", Directive::Allow),
];

pub const MODES: [(&str, Mode); 4] = [
    ("tokens", Mode::Tokens),
    ("words", Mode::Words),
    ("chars", Mode::Chars),
    ("bytes", Mode::Bytes),
];

const CHECKS: [(&str, Check); 4] = [
    ("undefined", Check::Undefined),
    ("unproductive", Check::Unproductive),
    ("unreachable", Check::Unreachable),
    ("duplicate", Check::Duplicate),
];

fn lookup<T: Copy>(choices: &[(&str, T)], word: &str) -> Option<T> {
    choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value)
}

fn choice<T: Copy>(tokens: &mut Tokens<'_>, choices: &[(&str, T)]) -> Parsed<T> {
    let (place, found, word) = (tokens.here(), tokens.describe(), tokens.word());
    let names = || choices.iter().map(|&(name, _)| name);
    if let Some(value) = word.as_ref().and_then(|word| lookup(choices, &word.text)) {
        return Ok(value);
    }
    // `ebnf` is no slip for `abnf`.
    let slip =
        |word: Placed| nearest(&word.text, names().filter(|it| word.text.starts_with(&it[..1])));
    let help = match word.and_then(slip) {
        Some(name) => format!("did you mean `{name}`?"),
        None => "write one of those words, without quotes".to_owned(),
    };
    fail(place, format!("expected {}, found {found}", listed(names(), "or")), help)
}

fn expected<T>(tokens: &Tokens<'_>, what: &str, example: &str) -> Parsed<T> {
    fail(
        tokens.here(),
        format!("expected {what}, found {}", tokens.describe()),
        format!("for example, `{example}`"),
    )
}

impl Directive {
    pub fn named(word: &str) -> Option<Self> {
        lookup(&DIRECTIVES, word)
    }

    /// Whether `tokens` look like the rest of this directive, and not of a rule.
    pub fn fits(self, mut tokens: Tokens<'_>) -> bool {
        match self {
            Self::Start | Self::Keep => {
                tokens.name().is_some()
                    && (tokens.is_empty() || tokens.sees(";") || tokens.sees(","))
            }
            Self::Input => choice(&mut tokens, &MODES).is_ok(),
            Self::Skip => super::terminals::regex(&mut tokens).is_some(),
            Self::Include => tokens.string().is_some_and(|path| path.text.contains('.')),
            Self::Allow => choice(&mut tokens, &CHECKS).is_ok(),
        }
    }
}

impl Reader<'_> {
    /// Reports `word`, and returns the directive that it is a slip for.
    pub(super) fn unknown_directive(&mut self, word: &Placed) -> Option<Directive> {
        let names = DIRECTIVES.map(|(name, _)| name);
        let meant = nearest(&word.text, names);
        let error =
            self.diagnostics.error(word.place, format!("unknown directive `{}`", word.text));
        match meant {
            Some(name) => error.help(format!("did you mean `{name}`?")),
            None => error.help(format!(
                "the directives are {}; a rule needs `->` after its name",
                listed(names, "and")
            )),
        };
        Directive::named(meant?)
    }

    pub(super) fn directive(&mut self, directive: Directive, tokens: &mut Tokens<'_>) {
        match self.arguments(directive, tokens) {
            Ok(()) => self.semicolon(tokens, "directive"),
            Err(mistake) => {
                self.diagnostics.push(*mistake);
                match directive {
                    Directive::Include | Directive::Allow => self.document.is_incomplete = true,
                    Directive::Input => self.document.has_lost_mode = true,
                    Directive::Start | Directive::Keep | Directive::Skip => {}
                }
                self.skip_statement(tokens);
            }
        }
    }

    fn arguments(&mut self, directive: Directive, tokens: &mut Tokens<'_>) -> Parsed<()> {
        loop {
            match directive {
                Directive::Start => match self.name(tokens).or_else(|| tokens.string()) {
                    Some(name) => self.document.starts.push(name),
                    None => return expected(tokens, "a rule's name", "start Sentence;"),
                },
                Directive::Keep => match self.name(tokens).or_else(|| tokens.string()) {
                    Some(name) => self.document.kept.push(name),
                    None => return expected(tokens, "a rule's name", "keep Host, Port;"),
                },
                Directive::Allow => self.document.allowed.push(choice(tokens, &CHECKS)?),
                Directive::Skip => match super::terminals::regex(tokens) {
                    Some(pattern) => self.document.skips.push(pattern),
                    None => return expected(tokens, "`regex(\"…\")`", "skip regex(\"#.*\");"),
                },
                Directive::Input => {
                    let mode = choice(tokens, &MODES)?;
                    if self.document.mode.replace(mode).is_some_and(|earlier| earlier != mode) {
                        let message = "an earlier `input` says otherwise";
                        return fail(tokens.previous(), message, "keep only one of them");
                    }
                    return Ok(());
                }
                Directive::Include => {
                    let Some(path) = tokens.string() else {
                        return expected(tokens, "a path in quotes", "include \"uri.abnf\";");
                    };
                    let mut notation = None;
                    if { *tokens }.word().is_some_and(|word| word.text == "as") {
                        tokens.skip();
                        notation = Some(choice(tokens, &Notation::NAMES)?);
                    }
                    self.document.includes.push(Include { path, notation });
                    return Ok(());
                }
            }
            if !tokens.eat(",") || tokens.is_empty() || tokens.sees(";") {
                return Ok(());
            }
        }
    }
}
