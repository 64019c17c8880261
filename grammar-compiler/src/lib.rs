//! Internal to `grammar-macro`. This crate has no stable API, and may change in any release.
//!
//! Depend on `grammar-macro` and `grammar-runtime` instead.

// grammar-syntax → lower → normal → lexer, analysis, automaton → encode → search

#![allow(missing_docs)]

mod analysis;
mod automaton;
#[doc(hidden)]
pub mod encode;
mod interner;
mod lexer;
mod lower;
#[doc(hidden)]
pub mod normal;
mod pattern;
#[doc(hidden)]
pub mod plain;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod views;

use grammar_syntax::{charset, components, limits};
#[doc(hidden)]
pub use grammar_syntax::{check, diagnostic, read, syntax, values};

use check::Outline;
use diagnostic::Diagnostics;
use proc_macro2::TokenStream;
use read::Files;
use read::inline::Written;
use syntax::{Check, Document};

/// All that one grammar compiles to.
#[doc(hidden)]
pub struct Compilation {
    /// The rules and starts. After an error it still names what it can, for the stubs.
    pub outline: Outline,
    pub views: Vec<views::View>,
    /// `None` after an error.
    pub built: Option<Built>,
    pub diagnostics: Diagnostics,
    pub files: Files,
}

#[doc(hidden)]
pub struct Built {
    /// The grammar before any conversion.
    pub plain: plain::Grammar,
    pub tables: encode::Tables,
    /// The names of the user's rules as written, by number.
    pub rule_names: Vec<String>,
    alphabet: lexer::Alphabet,
}

/// Compiles the inside of an invocation. A `Place::Tokens` indexes the tokens that come with it.
#[doc(hidden)]
pub fn compile(tokens: TokenStream, mut files: Files) -> (Compilation, Written) {
    let mut diagnostics = Diagnostics::default();
    let (document, written) = read::inline::read(tokens, &mut files, &mut diagnostics);
    (compile_document(document, &written, files, diagnostics), written)
}

/// Compiles `document`, whose includes are found through `files`. `diagnostics` holds what reading
/// it has found.
#[doc(hidden)]
pub fn compile_document(
    document: Document,
    written: &Written,
    mut files: Files,
    mut diagnostics: Diagnostics,
) -> Compilation {
    let included = files.include_all(&document, &mut diagnostics);
    let checked = check::check(document, included, &files, &mut diagnostics);
    let plain = lower::lower(&checked, &mut diagnostics);
    let (views, mut built) = (views::plan(&plain.shapes, &checked.outline), None);
    if !diagnostics.has_errors() {
        match encode::build(&plain, &checked.outline) {
            Ok((tables, alphabet)) => {
                let rule_names = checked.outline.rules.iter().map(|it| it.name.clone()).collect();
                built = Some(Built { plain, tables, rule_names, alphabet });
            }
            Err(limit) => limit.report(checked.place(), &mut diagnostics),
        }
    }
    if let Some(directive) =
        checked.denies_ambiguity.filter(|_| checked.outline.code.calls.is_some())
    {
        let message = "the search for ambiguity cannot run the Rust in `code`";
        diagnostics.error(directive, message).help("remove this directive");
        built = None;
    } else if let Some(directive) = checked.denies_ambiguity {
        built = built.and_then(|mut built| {
            let summary =
                search::deny_ambiguity(&built, &checked.outline, directive, &mut diagnostics)?;
            built.tables.advice = vec![summary];
            Some(built)
        });
    }
    let mut diagnostics = diagnostics.tidied(checked.allowed.contains(&Check::Doubtful));
    diagnostics.move_places(|place| written.in_file(place));
    Compilation { outline: checked.outline, views, built, diagnostics, files }
}
