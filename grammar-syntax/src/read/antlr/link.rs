//! Finds the grammars that one names, and takes in the rules that it imports.

use super::file::{Grammar, Kind};
use super::header;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::read::cursor::Cursor;
use crate::read::{Load, Parsed, fail};
use crate::syntax::Placed;
use std::collections::{HashMap, HashSet};

/// More than any real grammar has, and few enough for the stack.
const DEEPEST_IMPORT: usize = 64;

pub struct Linker<'l, 'd> {
    pub load: Load<'l>,
    /// Those that have been read, by name.
    pub known: HashMap<String, Grammar>,
    pub is_sound: bool,
    pub diagnostics: &'d mut Diagnostics,
}

impl Linker<'_, '_> {
    pub fn report(&mut self, mistake: Diagnostic) {
        self.diagnostics.push(mistake);
        self.is_sound = false;
    }

    /// The grammar whose lexer rules `parser` reads with, if it names one or has one of its own name.
    pub fn vocabulary(&mut self, parser: &Grammar) -> Option<Grammar> {
        let has_own_lexer = parser.rules.iter().any(|it| it.is_lexical());
        let found = match &parser.vocabulary {
            // ANTLR takes only the numbers of its tokens from there, and they may be all that there is.
            Some(name) if parser.kind == Kind::Combined && !has_own_lexer => self.find(name).ok(),
            _ if parser.kind != Kind::Parser => None,
            Some(name) => self.find(name).map_err(|mistake| self.report(*mistake)).ok(),
            None => {
                let text = format!("{}Lexer", parser.name.text.trim_end_matches("Parser"));
                self.find(&Placed { text, ..parser.name }).ok()
            }
        };
        Some(self.with_imports(found.filter(|it| it.kind != Kind::Parser)?))
    }

    /// Its own rules come first, and take the place of any with the same name.
    pub fn with_imports(&mut self, mut root: Grammar) -> Grammar {
        let (imports, mut path) = (std::mem::take(&mut root.imports), vec![root.name.text.clone()]);
        self.import(&imports, &mut root, &mut path, &mut HashSet::new());
        root
    }

    fn import(
        &mut self,
        names: &[Placed],
        root: &mut Grammar,
        path: &mut Vec<String>,
        done: &mut HashSet<String>,
    ) {
        for name in names {
            // ANTLR lets the imported grammars import each other, but not the root.
            let found = if name.text == path[0] || path.len() > DEEPEST_IMPORT {
                let message = format!(
                    "these grammars import each other: {} → {}",
                    path.join(" → "),
                    name.text
                );
                fail(name.place, message, "remove this import")
            } else if !done.insert(name.text.clone()) {
                continue;
            } else {
                self.find(name)
            };
            let Ok(grammar) = found.map_err(|mistake| self.report(*mistake)) else { continue };
            let taken: HashSet<String> = root.rules.iter().map(|it| it.name.text.clone()).collect();
            root.rules
                .extend(grammar.rules.into_iter().filter(|it| !taken.contains(&it.name.text)));
            root.declared_tokens.extend(grammar.declared_tokens);
            root.code.extend(grammar.code);
            root.doubts.extend(grammar.doubts);
            root.vocabulary = root.vocabulary.take().or(grammar.vocabulary);
            path.push(name.text.clone());
            self.import(&grammar.imports, root, path, done);
            path.pop();
        }
    }

    fn find(&mut self, name: &Placed) -> Parsed<Grammar> {
        if let Some(known) = self.known.get(&name.text) {
            return Ok(known.clone());
        }
        let (file, text) = (self.load)(&Placed { text: format!("{}.g4", name.text), ..*name })?;
        let (grammars, is_sound) =
            header::read(Cursor { file, text: &text, at: 0 }, self.diagnostics);
        self.is_sound &= is_sound;
        match grammars.into_iter().next() {
            Some(grammar) => Ok(self.known.entry(name.text.clone()).or_insert(grammar).clone()),
            None => {
                fail(name.place, format!("`{}.g4` holds no grammar", name.text), "check that file")
            }
        }
    }
}
