//! The tree that every reader yields.

mod code;
mod lexicon;
mod rule;

use crate::diagnostic::Diagnostic;
pub use crate::place::{FileId, Place, Placed};
pub use code::*;
pub use grammar_tables::Mode;
pub use lexicon::*;
pub use rule::*;

grammar_tables::indexes! {
    /// A rule, once files and inline rules are merged.
    RuleId;
}

/// The rules and directives of one invocation or one file.
#[derive(Debug, Default)]
pub struct Document {
    pub definitions: Vec<Definition>,
    pub starts: Vec<Placed>,
    /// The only rules that trees show, if there are any.
    pub kept: Vec<Placed>,
    /// What `input` says, or how a file reads if nothing does.
    pub mode: Option<Mode>,
    /// A warning for when a file's mode is used, and a start reaches this place.
    pub mode_doubt: Option<Diagnostic>,
    pub conventions: Conventions,
    /// The lexer that it brings, in place of one that is made from its terminals.
    pub given_lexer: Option<&'static GivenLexer>,
    /// The patterns and the rules that `skip` names.
    pub skips: Vec<Placed>,
    pub skip_rules: Vec<Placed>,
    /// Each `skip nested(…)`.
    pub skip_nests: Vec<Item>,
    pub token_rules: Vec<Placed>,
    pub verbatim_rules: Vec<Placed>,
    /// The lexer of an ANTLR grammar.
    pub lexicon: Option<Lexicon>,
    /// The code in an ANTLR grammar, and what the invocation says that it means.
    pub code: Vec<Code>,
    pub code_directive: Option<CodeDirective>,
    /// The rules that a file sets apart as lexical. Those that others use are `token` rules.
    pub lexical_rules: Vec<Placed>,
    pub reserves_keywords: Option<Place>,
    pub denies_ambiguity: Option<Place>,
    pub preference: Option<Preference>,
    pub precedences: Vec<Precedence>,
    /// Words with `-` between them that were read as differences, and may have been meant as names.
    pub hyphenated: Vec<Placed>,
    pub includes: Vec<Include>,
    pub allowed: Vec<Check>,
    pub generation: Generation,
    /// Whether a mistake may have hidden rules or directives, so that their lack is no news.
    pub is_incomplete: bool,
    /// Whether a mistake has hidden what `input` says.
    pub has_lost_mode: bool,
    /// Whether useless symbols are there to be seen going. Then a file's unreachable rules are lowered
    /// too, and `allow undefined` leaves a warning.
    pub is_lesson: bool,
}

/// What a notation's names and repeated rules mean. Each reader declares its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Conventions {
    pub names_ignore_case: bool,
    /// If a rule that is printed twice must be the same both times, the cure for when it is not.
    /// Otherwise the second adds alternatives.
    pub clash_help: Option<&'static str>,
    /// Whether the first rule is often not the top one.
    pub has_no_fixed_start: bool,
    /// Whether a rule with no way out is no mistake.
    pub rules_may_never_finish: bool,
    /// Whether it reads bytes when its numbers go past ASCII but fit in one.
    pub numbers_can_be_octets: bool,
    /// Rules that a file may use without defining them, in its own notation.
    pub core_rules: Option<&'static str>,
    /// Given a file's text and a name that it does not define: the document that it says does.
    pub source_of: Option<fn(&str, &str) -> Option<String>>,
}

/// What the checks need to know of a lexer that a grammar brings. The reader that finds one declares it.
#[derive(Debug, PartialEq, Eq)]
pub struct GivenLexer {
    pub mode: Mode,
    /// What messages say that the grammar reads.
    pub reads: &'static str,
    /// The help for a directive or an item that needs our own lexer.
    pub help: &'static str,
    /// Whether it takes the place of the rules and the code that make tokens. `token` and `skip` then only
    /// name its tokens.
    pub replaces_token_rules: bool,
}

/// What the invocation says about the generated code.
#[derive(Clone, Debug, Default)]
pub struct Generation {
    /// The `//!` comments.
    pub docs: Vec<String>,
    /// The paths after `derive` and `runtime`.
    pub derives: Vec<Placed>,
    pub runtime: Option<Place>,
    /// What follows `limits`, `context` and `error`.
    pub limits: Option<Place>,
    pub context: Option<Place>,
    pub error: Option<Place>,
    pub lexer: Option<OwnLexer>,
    /// The name after `views`.
    pub views: Option<Place>,
    /// Whether it has `recover repairs;`.
    pub gives_repairs: bool,
}

/// `lexer path { … }`.
#[derive(Clone, Debug)]
pub struct OwnLexer {
    pub path: Place,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    /// A [`Form::Text`] or a [`Form::Token`].
    pub token: Item,
    /// The Rust pattern, with any guard.
    pub pattern: Place,
}

#[derive(Clone, Debug)]
pub struct Precedence {
    pub rule: Placed,
    /// The loosest first.
    pub levels: Vec<Level>,
}

#[derive(Clone, Debug)]
pub struct Level {
    pub fixity: Fixity,
    pub operators: Vec<Item>,
}

/// The word that begins a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    None,
    Prefix,
    Postfix,
}

#[derive(Debug)]
pub struct Include {
    /// The environment variable whose value comes before the path.
    pub variable: Option<Placed>,
    pub path: Placed,
    /// The name of its notation, if that is stated.
    pub notation: Option<&'static str>,
    pub section: Option<Placed>,
}

/// Which of an input's trees is preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    Longest,
    First,
}

/// A check that `allow` can turn off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    Undefined,
    Unproductive,
    Unreachable,
    Duplicate,
    /// Text that may not mean what it seems to.
    Doubtful,
    /// Code in an ANTLR grammar.
    Code,
}
