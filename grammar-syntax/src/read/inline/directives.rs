//! The statements that are not rules.

use super::tokens::Tokens;
use super::{Reader, rust};
use crate::diagnostic::{listed, nearest};
use crate::read::{NOTATIONS, Notation, Parsed, fail};
use crate::syntax::{Check, Include, Item, Mode, Place, Placed, Preference};
use std::path::Path;

#[derive(Clone, Copy)]
pub(super) enum Directive {
    Start,
    Input,
    Skip,
    Include,
    Keep,
    Allow,
    Token,
    Reserve,
    Precedence,
    Deny,
    Derive,
    Runtime,
    Limits,
    Context,
    Error,
    Verbatim,
    Lexer,
    Prefer,
    Code,
    Views,
    Recover,
}

const DIRECTIVES: [(&str, Directive); 21] = [
    ("start", Directive::Start),
    ("input", Directive::Input),
    ("skip", Directive::Skip),
    ("include", Directive::Include),
    ("keep", Directive::Keep),
    ("allow", Directive::Allow),
    ("token", Directive::Token),
    ("reserve", Directive::Reserve),
    ("precedence", Directive::Precedence),
    ("deny", Directive::Deny),
    ("derive", Directive::Derive),
    ("runtime", Directive::Runtime),
    ("limits", Directive::Limits),
    ("context", Directive::Context),
    ("error", Directive::Error),
    ("verbatim", Directive::Verbatim),
    ("lexer", Directive::Lexer),
    ("prefer", Directive::Prefer),
    ("code", Directive::Code),
    ("views", Directive::Views),
    ("recover", Directive::Recover),
];

pub const MODES: [(&str, Mode); 5] = [
    ("tokens", Mode::Tokens),
    ("words", Mode::Words),
    ("chars", Mode::Chars),
    ("bytes", Mode::Bytes),
    ("contextual", Mode::Contextual),
];

const CHECKS: [(&str, Check); 6] = [
    ("undefined", Check::Undefined),
    ("unproductive", Check::Unproductive),
    ("unreachable", Check::Unreachable),
    ("duplicate", Check::Duplicate),
    ("doubtful", Check::Doubtful),
    ("code", Check::Code),
];

const PREFERENCES: [(&str, Preference); 2] =
    [("first", Preference::First), ("longest", Preference::Longest)];

const DENIED: [(&str, ()); 1] = [("ambiguous", ())];
const RESERVED: [(&str, ()); 1] = [("keywords", ())];

fn lookup<T: Copy>(choices: &[(&str, T)], word: &str) -> Option<T> {
    choices.iter().find(|(name, _)| *name == word).map(|&(_, value)| value)
}

pub(super) fn choice<T: Copy>(tokens: &mut Tokens<'_>, choices: &[(&str, T)]) -> Parsed<T> {
    let (place, found, word) = (tokens.here(), tokens.describe(), tokens.word());
    let names = || choices.iter().map(|&(name, _)| name);
    if let Some(value) = word.as_ref().and_then(|word| lookup(choices, &word.text)) {
        return Ok(value);
    }
    // `xbnf` is no slip for `abnf`.
    let slip =
        |word: Placed| nearest(&word.text, names().filter(|it| word.text.starts_with(&it[..1])));
    let help = match word.and_then(slip) {
        Some(name) => format!("did you mean `{name}`?"),
        None if choices.len() == 1 => format!("write only the word `{}` here", choices[0].0),
        None => "write one of those words, without quotes".to_owned(),
    };
    fail(place, format!("expected {}, found {found}", listed(names(), "or")), help)
}

pub(super) fn expected<T>(tokens: &Tokens<'_>, what: &str, example: &str) -> Parsed<T> {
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

    /// Whether Rust follows its name, which may begin with `::`.
    pub fn takes_rust(self) -> bool {
        matches!(
            self,
            Self::Derive | Self::Runtime | Self::Limits | Self::Error | Self::Lexer | Self::Code
        )
    }

    /// Whether `tokens` look like the rest of this directive, and not of a rule.
    pub fn fits(self, mut tokens: Tokens<'_>) -> bool {
        match self {
            Self::Start | Self::Keep | Self::Token | Self::Verbatim => {
                tokens.name().is_some()
                    && (tokens.is_empty() || tokens.sees(";") || tokens.sees(","))
            }
            Self::Input => choice(&mut tokens, &MODES).is_ok(),
            Self::Skip => super::terminals::regex(&mut tokens).is_some(),
            Self::Include => tokens.string().is_some_and(|path| path.text.contains('.')),
            Self::Allow => choice(&mut tokens, &CHECKS).is_ok(),
            Self::Deny => choice(&mut tokens, &DENIED).is_ok(),
            Self::Reserve => choice(&mut tokens, &RESERVED).is_ok(),
            Self::Prefer => choice(&mut tokens, &PREFERENCES).is_ok(),
            Self::Derive | Self::Runtime => {
                rust::path(&mut tokens).is_some_and(|it| it.text.contains("::"))
            }
            Self::Limits | Self::Context | Self::Error | Self::Views | Self::Recover => false,
            Self::Lexer => {
                rust::path(&mut tokens).is_some()
                    && tokens
                        .group('{')
                        .is_some_and(|mut it| it.string().or_else(|| it.word()).is_some())
            }
            Self::Code => super::code::fits(tokens),
            Self::Precedence => {
                tokens.name().is_some()
                    && tokens.group('{').is_some_and(|mut it| it.word().is_some())
            }
        }
    }

    /// Whether to take `tokens` for this directive even inside a rule. A file may have a rule named
    /// `token`, so `S -> token Name;` must stay a rule.
    pub fn is_unmistakable(self, tokens: Tokens<'_>) -> bool {
        let mut after_name = tokens;
        let name = after_name.name();
        self.fits(tokens)
            && match self {
                Self::Keep | Self::Token | Self::Verbatim => after_name.sees(","),
                Self::Reserve | Self::Deny | Self::Prefer => false,
                Self::Input => name.is_some_and(|it| it.text != "contextual"),
                Self::Allow => name.is_some_and(|it| !matches!(&*it.text, "doubtful" | "code")),
                _ => true,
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
                "the directives are `{}`; a rule needs `->` after its name",
                names.join("`, `")
            )),
        };
        Directive::named(meant?)
    }

    pub(super) fn directive(&mut self, directive: Directive, tokens: &mut Tokens<'_>) {
        match self.arguments(directive, tokens) {
            Ok(())
                if matches!(
                    directive,
                    Directive::Precedence | Directive::Lexer | Directive::Code
                ) => {}
            Ok(()) => self.semicolon(tokens, "directive"),
            Err(mistake) => {
                self.diagnostics.push(*mistake);
                match directive {
                    Directive::Include | Directive::Allow | Directive::Lexer | Directive::Code => {
                        self.document.is_incomplete = true
                    }
                    Directive::Input => self.document.has_lost_mode = true,
                    Directive::Token => self.document.has_lost_mode = true,
                    _ => {}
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
                Directive::Verbatim => match self.name(tokens).or_else(|| tokens.string()) {
                    Some(name) => self.document.verbatim_rules.push(name),
                    None => return expected(tokens, "a rule's name", "verbatim Text;"),
                },
                Directive::Limits => {
                    return once(
                        &mut self.document.generation.limits,
                        rust::limits(tokens)?,
                        "limits",
                    );
                }
                Directive::Context => {
                    return once(
                        &mut self.document.generation.context,
                        rust::context(tokens)?,
                        "context",
                    );
                }
                Directive::Error => {
                    return once(
                        &mut self.document.generation.error,
                        rust::error_type(tokens)?,
                        "error",
                    );
                }
                Directive::Lexer => return self.lexer(tokens),
                Directive::Code => return self.code(tokens),
                Directive::Skip => self.skipped(tokens)?,
                Directive::Token => match self.name(tokens).or_else(|| tokens.string()) {
                    Some(name) => self.document.token_rules.push(name),
                    None => return expected(tokens, "a rule's name", "token Name, Number;"),
                },
                Directive::Deny => {
                    choice(tokens, &DENIED)?;
                    self.document.denies_ambiguity = Some(tokens.previous());
                    return Ok(());
                }
                Directive::Reserve => {
                    choice(tokens, &RESERVED)?;
                    self.document.reserves_keywords = Some(tokens.previous());
                    return Ok(());
                }
                Directive::Recover => {
                    choice(tokens, &[("repairs", ())])?;
                    self.document.generation.gives_repairs = true;
                    return Ok(());
                }
                Directive::Precedence => return self.precedence(tokens),
                Directive::Derive => match rust::path(tokens) {
                    Some(path) => self.document.generation.derives.push(path),
                    None => return expected(tokens, "a path", "derive serde::Serialize, FromStr;"),
                },
                Directive::Runtime => {
                    let Some(path) = rust::path(tokens) else {
                        return expected(tokens, "a path", "runtime my_crate::grammar_runtime;");
                    };
                    if self.document.generation.runtime.replace(path.place).is_some() {
                        return fail(
                            path.place,
                            "an earlier `runtime` gives a path",
                            "keep only one of them",
                        );
                    }
                    return Ok(());
                }
                Directive::Input => {
                    return agree(&mut self.document.mode, &MODES, tokens, "input");
                }
                Directive::Prefer => {
                    return agree(&mut self.document.preference, &PREFERENCES, tokens, "prefer");
                }
                Directive::Include => return self.include(tokens),
                Directive::Views => {
                    let Some(name) = tokens.word() else {
                        return expected(tokens, "a module's name", "views ast;");
                    };
                    return once(&mut self.document.generation.views, name.place, "views");
                }
            }
            if !tokens.eat(",") || tokens.is_empty() || tokens.sees(";") {
                return Ok(());
            }
        }
    }

    /// Reads all the arms `inside` some braces, and reports those that are wrong.
    pub(super) fn arms<T>(
        &mut self,
        mut inside: Tokens<'_>,
        read: impl Fn(&mut Self, &mut Tokens<'_>) -> Parsed<T>,
    ) -> Vec<T> {
        let mut arms = Vec::new();
        while !inside.is_empty() {
            match read(self, &mut inside) {
                Ok(arm) => arms.push(arm),
                Err(mistake) => {
                    self.diagnostics.push(*mistake);
                    self.document.is_incomplete = true;
                    while !inside.is_empty() && !inside.sees(",") {
                        inside.skip();
                    }
                }
            }
            inside.eat(",");
        }
        arms
    }

    /// Reads one of the things that `skip` lists.
    fn skipped(&mut self, tokens: &mut Tokens<'_>) -> Parsed<()> {
        let start = tokens.at;
        if let Some(form) = super::terminals::nested(tokens).transpose()? {
            self.document.skip_nests.push(Item { form, place: tokens.since(start) });
        } else if let Some(pattern) = super::terminals::regex(tokens) {
            self.document.skips.push(pattern);
        } else if let Some(name) = self.name(tokens) {
            self.document.skip_rules.push(name);
        } else {
            return expected(tokens, "`regex(\"…\")` or a rule's name", "skip regex(\"#.*\");");
        }
        Ok(())
    }
}

fn once(slot: &mut Option<Place>, place: Place, directive: &str) -> Parsed<()> {
    match slot.replace(place) {
        Some(_) => {
            fail(place, format!("this grammar has `{directive}` twice"), "keep only one of them")
        }
        None => Ok(()),
    }
}

/// Reads one of `choices` into `slot`, where an earlier `directive` may have put the same.
fn agree<T: Copy + PartialEq>(
    slot: &mut Option<T>,
    choices: &[(&str, T)],
    tokens: &mut Tokens<'_>,
    directive: &str,
) -> Parsed<()> {
    let value = choice(tokens, choices)?;
    if slot.replace(value).is_some_and(|earlier| earlier != value) {
        let message = format!("an earlier `{directive}` says otherwise");
        return fail(tokens.previous(), message, "keep only one of them");
    }
    Ok(())
}

fn eat_word(tokens: &mut Tokens<'_>, word: &str) -> bool {
    let is_there = { *tokens }.word().is_some_and(|it| it.text == word);
    if is_there {
        tokens.skip();
    }
    is_there
}

/// Reads `concat!(env!("NAME"), "path")`, or does not move.
fn path_after_variable(tokens: &mut Tokens<'_>) -> Option<(Placed, Placed)> {
    fn arguments<'a>(tokens: &mut Tokens<'a>, name: &str) -> Option<Tokens<'a>> {
        (eat_word(tokens, name) && tokens.eat("!")).then(|| tokens.group('('))?
    }
    let mut ahead = *tokens;
    let mut inside = arguments(&mut ahead, "concat")?;
    let variable = arguments(&mut inside, "env")?.string()?;
    let path = inside.eat(",").then(|| inside.string())??;
    inside.eat(",");
    inside.is_empty().then(|| *tokens = ahead).map(|()| (variable, path))
}

/// A plain path is relative to `folder`.
pub(super) fn include(tokens: &mut Tokens<'_>, folder: &Path) -> Parsed<Include> {
    let (variable, path) = path_after_variable(tokens).unzip();
    let in_folder =
        |it: Placed| Placed { text: folder.join(&it.text).to_string_lossy().into(), ..it };
    let Some(path) = path.or_else(|| tokens.string().map(in_folder)) else {
        return expected(tokens, "a path in quotes", "include \"uri.abnf\";");
    };
    let mut include = Include { variable, path, notation: None, section: None };
    if eat_word(tokens, "as") {
        let names = NOTATIONS.iter().map(|it| (it.name, it.name));
        let extensions =
            NOTATIONS.iter().flat_map(|it| it.extensions.iter().map(|&word| (word, it.name)));
        let choices: Vec<(&str, &str)> =
            names.chain(extensions.filter(|(word, name)| word != name)).collect();
        include.notation = Some(choice(tokens, &choices).map_err(|mut error| {
            error.help(format!("the notations are {}", Notation::all_names()));
            error
        })?);
    }
    if eat_word(tokens, "section") {
        let example = "include \"rfc3339.txt\" as rfc section \"5.6\";";
        let number = tokens.string();
        include.section =
            Some(number.map_or_else(|| expected(tokens, "a number in quotes", example), Ok)?);
    }
    Ok(include)
}
