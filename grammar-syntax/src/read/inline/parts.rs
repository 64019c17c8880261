//! `include "part.grammar";`, which splits the macro's own notation over files.
//!
//! The tokens of each part are put after all the others, and the reader goes to them when it comes to the
//! `include`. So a part's rules are inline rules, and its Rust is given back to rustc like any other.

use super::Reader;
use super::directives::include;
use super::text::{self, Fault};
use super::tokens::{Token, Tokens, Written, flatten};
use crate::diagnostic::Diagnostics;
use crate::read::{Files, Parsed, fail};
use crate::syntax::{Include, Place};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// More than any real grammar has, and few enough for the stack.
const MOST_PARTS: usize = 256;

pub struct Part {
    /// The path of the `include` that brings it.
    pub included_by: Place,
    pub path: PathBuf,
    pub tokens: Range<usize>,
}

fn is_part(include: &Include) -> bool {
    let extension = Path::new(&include.path.text).extension();
    include.notation.is_none() && extension.is_some_and(|it| it.eq_ignore_ascii_case("grammar"))
}

/// Adds the tokens of every part. One that is included again is read only the first time.
pub fn load(
    all: &mut Vec<Token>,
    written: &mut Written,
    files: &mut Files,
    diagnostics: &mut Diagnostics,
) -> Vec<Part> {
    let (mut parts, mut at) = (Vec::<Part>::new(), 0);
    while at < all.len() {
        let owner = parts.iter().find(|it| it.tokens.contains(&at));
        let folder = owner.and_then(|it| it.path.parent()).unwrap_or(Path::new(""));
        let mut tokens = Tokens { all, written, at, end: all.len() };
        let is_include = tokens.word().is_some_and(|it| it.text == "include");
        let found = is_include.then(|| include(&mut tokens, folder).ok()).flatten().filter(is_part);
        if let Some(include) = found {
            match add(&include, &parts, all, written, files) {
                Ok(part) => parts.extend(part),
                Err(mistake) => _ = diagnostics.push(*mistake),
            }
        }
        at += 1;
    }
    parts
}

fn add(
    include: &Include,
    parts: &[Part],
    all: &mut Vec<Token>,
    written: &mut Written,
    files: &mut Files,
) -> Parsed<Option<Part>> {
    let (path, included_by) = (files.path_of(include)?, include.path.place);
    let plain = crate::read::files::plain(Path::new(&path));
    if parts.iter().any(|it| it.path == plain) {
        return Ok(None);
    } else if parts.len() == MOST_PARTS {
        return fail(
            included_by,
            format!("this grammar has more than {MOST_PARTS} parts"),
            "join some of them",
        );
    }
    let (file, text) = files.add_text(&path, included_by)?;
    let in_file = |span: Range<usize>| Place::File(file, span.start, span.end);
    let stream = text::tokens_of(&text)
        .or_else(|Fault(span, message, help)| fail(in_file(span), message, help))?;
    let start = all.len();
    flatten(placed_at(stream, written.ends(included_by).0), all, written);
    written
        .in_files
        .extend((start..).zip(text::spans(&text, &all[start..]).into_iter().map(in_file)));
    Ok(Some(Part { included_by, path: plain, tokens: start..all.len() }))
}

/// rustc then reports a mistake in a part's Rust at its `include`.
fn placed_at(stream: TokenStream, span: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), placed_at(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    stream.into_iter().map(moved).collect()
}

impl Reader<'_> {
    /// Reads an `include`, and all of its file if that is a part.
    pub(super) fn include(&mut self, tokens: &mut Tokens<'_>) -> Parsed<()> {
        let include = include(tokens, self.folder)?;
        if !is_part(&include) {
            self.document.includes.push(include);
        } else if let Some(part) = self.parts.iter().find(|it| it.included_by == include.path.place)
        {
            let outer =
                std::mem::replace(&mut self.folder, part.path.parent().unwrap_or(Path::new("")));
            let mut inside = Tokens { at: part.tokens.start, end: part.tokens.end, ..*tokens };
            while !inside.is_empty() {
                self.statement(&mut inside);
            }
            self.folder = outer;
        }
        Ok(())
    }
}
