//! Reads a grammar file in any notation, and prints its mistakes.

use crate::Options;
use grammar_compiler::diagnostic::{Diagnostics, Level};
use grammar_compiler::read::{Files, Notation, TEXTBOOK, decode, inline};
use grammar_compiler::syntax::{Check, Document, Include, Place, Placed};
use grammar_compiler::{Built, compile_document};
use proc_macro2::{Span, TokenStream};
use std::path::Path;

pub fn load(options: &Options) -> Option<Built> {
    let mut diagnostics = Diagnostics::default();
    let path = Path::new(&options.path);
    let (mut document, written, base) = match read(options, &mut diagnostics) {
        Ok((document, None)) => (document, inline::Written::default(), Path::new("")),
        Ok((document, Some(written))) => (document, written, path.parent().unwrap_or(path)),
        Err(message) => {
            eprintln!("error: {message}");
            return None;
        }
    };
    // Useless symbols are part of the lesson.
    document.allowed.push(Check::Unproductive);
    document.keeps_unreachable = true;
    if let Some(text) = options.start.clone() {
        document.starts = vec![Placed { text, place: Place::Everywhere }];
    }
    let compilation = compile_document(document, Files::new(base), diagnostics);
    for diagnostic in compilation.diagnostics.iter() {
        let (text, place) = diagnostic.render(&compilation.files);
        let level = if diagnostic.level == Level::Error { "error" } else { "warning" };
        match place {
            Place::Tokens(..) => {
                eprintln!("{level}: {}: {text}", locate(options, written.ends(place).0))
            }
            _ => eprintln!("{level}: {text}"),
        }
    }
    compilation.built
}

fn locate(options: &Options, span: Span) -> String {
    format!("{}:{}:{}", options.path, span.start().line, span.start().column + 1)
}

fn read(
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<(Document, Option<inline::Written>), String> {
    let path = &options.path;
    let cannot_read = |cause: &dyn std::fmt::Display| format!("cannot read `{path}`: {cause}");
    let bytes = std::fs::read(path).map_err(|error| cannot_read(&error))?;
    let text = decode(&bytes).map_err(|cause| cannot_read(&cause))?.text;
    // A textbook neither quotes its terminals nor ends its rules.
    let looks_inline = !text.contains('→')
        && (text.contains('"')
            || text.lines().any(|line| line.trim_end().ends_with(';'))
            || text.contains(" '"));
    let notation = match options.notation.as_deref() {
        Some("inline") => None,
        Some("textbook") => Some(&TEXTBOOK),
        Some(name) => Some(Notation::named(name).ok_or(format!("there is no notation `{name}`"))?),
        None => Notation::of_path(path).or((!looks_inline).then_some(&TEXTBOOK)),
    };
    if notation.is_none() {
        let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
            format!(
                "{}: a quote or a bracket is not closed, or this is not a Rust token",
                locate(options, error.span())
            )
        })?;
        let (document, written) = inline::read(tokens, diagnostics);
        return Ok((document, Some(written)));
    }
    let include = Include {
        path: Placed { text: path.clone(), place: Place::Everywhere },
        notation,
        section: None,
    };
    let allowed = if notation.is_some_and(|it| it.name == TEXTBOOK.name) {
        vec![Check::Undefined]
    } else {
        Vec::new()
    };
    Ok((Document { includes: vec![include], allowed, ..Document::default() }, None))
}
