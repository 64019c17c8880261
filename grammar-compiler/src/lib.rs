//! Internal to `grammar-macro`. This crate has no stable API, and may change in any release.
//!
//! Depend on `grammar-macro` and `grammar-runtime` instead.

// tokens or file → read → check, values → lower → normal → lexer, analysis, automaton → encode

#![allow(missing_docs)]

mod analysis;
mod automaton;
mod charset;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod encode;
mod interner;
mod lexer;
mod limits;
mod lower;
#[doc(hidden)]
pub mod normal;
mod pattern;
#[doc(hidden)]
pub mod plain;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod values;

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
}

/// Compiles the inside of an invocation. A `Place::Tokens` indexes the tokens that come with it.
#[doc(hidden)]
pub fn compile(tokens: TokenStream, files: Files) -> (Compilation, Written) {
    let mut diagnostics = Diagnostics::default();
    let (document, written) = read::inline::read(tokens, &mut diagnostics);
    (compile_document(document, files, diagnostics), written)
}

/// Compiles `document`, whose includes are found through `files`. `diagnostics` holds what reading
/// it has found.
#[doc(hidden)]
pub fn compile_document(
    document: Document,
    mut files: Files,
    mut diagnostics: Diagnostics,
) -> Compilation {
    let included = files.include_all(&document, &mut diagnostics);
    let checked = check::check(document, included, &files, &mut diagnostics);
    let plain = lower::lower(&checked, &mut diagnostics);
    let mut built = None;
    if !diagnostics.has_errors() {
        match encode::build(&plain, &checked.outline) {
            Ok(tables) => built = Some(Built { plain, tables }),
            Err(limit) => limit.report(checked.place(), &mut diagnostics),
        }
    }
    let diagnostics = diagnostics.tidied(checked.allowed.contains(&Check::Doubtful));
    Compilation { outline: checked.outline, built, diagnostics, files }
}
