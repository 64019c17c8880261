//! ANTLR 4 grammars.
//!
//! | Module | Job |
//! | --- | --- |
//! | `scan`, `header`, `body` | Read one file into the types of `file`. |
//! | `properties`, `actions` | Say what a `\p{…}` is, and which code is a doubt. |
//! | `link` | Finds `import` and `tokenVocab`. |
//! | `vocabulary`, `words` | Say which token each name and literal is. |
//! | `lexer_rules`, `parser_rules` | Make the lexicon and the rules. |

mod actions;
mod body;
mod file;
mod header;
mod lexer_rules;
mod link;
mod parser_rules;
mod properties;
mod scan;
mod vocabulary;
mod words;

use super::cursor::Cursor;
use super::{Load, fail};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Conventions, Definition, Document, GivenLexer, Mode, Placed};
use file::{Atom, Grammar, Kind, Rule, is_token_name};
use link::Linker;
use std::collections::HashSet;
use vocabulary::{END, Vocabulary};

/// Whether `text` begins as an ANTLR grammar does.
pub fn is_antlr(mut cursor: Cursor<'_>) -> bool {
    let _ = scan::eat_word(&mut cursor, "lexer") || scan::eat_word(&mut cursor, "parser");
    scan::eat_word(&mut cursor, "grammar")
        && scan::word(&mut cursor).is_some()
        && scan::eat(&mut cursor, ";")
}

const LEXER: GivenLexer = GivenLexer {
    mode: Mode::Antlr,
    reads: "the tokens of its ANTLR lexer",
    help: "do this with a lexer rule in the ANTLR grammar",
    replaces_token_rules: false,
};

/// Reads a text that has no files beside it.
pub fn read_alone(cursor: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    read(
        cursor,
        &mut |name| fail(name.place, format!("there is no `{}`", name.text), "add its text"),
        diagnostics,
    )
}

pub fn read(cursor: Cursor<'_>, load: Load<'_>, diagnostics: &mut Diagnostics) -> Document {
    let (grammars, is_sound) = header::read(cursor, diagnostics);
    let mut document =
        Document { given_lexer: Some(&LEXER), is_incomplete: !is_sound, ..Document::default() };
    let Some(root) =
        grammars.iter().find(|it| it.kind != Kind::Lexer).or(grammars.first()).cloned()
    else {
        return document;
    };
    let known = grammars.into_iter().map(|it| (it.name.text.clone(), it)).collect();
    let mut linker = Linker { load, known, is_sound, diagnostics };
    let root = linker.with_imports(root);
    let apart = linker.vocabulary(&root);
    let lexer = apart.as_ref().or((root.kind != Kind::Parser).then_some(&root));
    for doubt in apart.iter().chain([&root]).flat_map(|it| &it.doubts) {
        linker.diagnostics.doubt(doubt.clone());
    }
    let vocabulary = Vocabulary::new(&root, lexer);
    if linker.is_sound {
        document.lexicon = lexer
            .map(|it| lexer_rules::lexicon(it, &vocabulary, &mut |mistake| linker.report(mistake)));
    }
    let rules: Vec<&Rule> = root.rules.iter().filter(|it| !it.is_lexical()).collect();
    let lexed: HashSet<&str> =
        lexer.iter().flat_map(|it| token_names(it)).chain(token_names(&root)).collect();
    for rule in &rules {
        let remarks = if lexer.is_some() && linker.is_sound {
            remarks(rule, &lexed, &vocabulary)
        } else {
            Vec::new()
        };
        document
            .definitions
            .push(Definition { remarks, ..parser_rules::definition(rule, &vocabulary) });
    }
    let tokens = vocabulary
        .named
        .iter()
        .map(|(name, form)| Definition::of_token(name.clone(), form.clone()));
    document.definitions.extend(tokens);
    document.starts.extend(start(&rules));
    document.code = apart.iter().chain([&root]).flat_map(|it| it.code.clone()).collect();
    document.is_incomplete = !linker.is_sound;
    document.conventions = Conventions {
        clash_help: Some("rename or remove one"),
        has_no_fixed_start: rules.is_empty(),
        rules_may_never_finish: true,
        ..Conventions::default()
    };
    document
}

fn token_names(grammar: &Grammar) -> impl Iterator<Item = &str> {
    let rules = grammar.rules.iter().filter(|it| !it.is_fragment).map(|it| &it.name);
    rules.chain(&grammar.declared_tokens).map(|it| &*it.text)
}

/// What is wrong with the tokens that `rule` names.
fn remarks(rule: &Rule, lexed: &HashSet<&str>, vocabulary: &Vocabulary) -> Vec<Diagnostic> {
    let mut remarks = Vec::new();
    rule.leaves(&mut |leaf| match &leaf.atom {
        Atom::Name(name) if is_token_name(name) && name != END && !lexed.contains(&**name) => {
            let message =
                format!("no lexer rule gives the token `{name}`, so this matches nothing");
            remarks.push(Diagnostic::doubt(
                leaf.place,
                message,
                "add a lexer rule of that name that is no fragment",
            ));
        }
        Atom::Literal(text) if !vocabulary.has_literal(text) => {
            let message =
                "no lexer rule gives just this literal as its own token, so it matches nothing";
            remarks.push(Diagnostic::doubt(
                leaf.place,
                message,
                "add such a rule to the lexer's grammar",
            ));
        }
        Atom::Set(..) => {
            remarks.push(Diagnostic::error(
                leaf.place,
                "a parser rule cannot have a range of characters",
            ));
        }
        _ => {}
    });
    remarks
}

/// The first rule that has `EOF` and that no other uses, or else the first.
fn start(rules: &[&Rule]) -> Option<Placed> {
    let (mut used, mut ending) = (HashSet::new(), Vec::new());
    for rule in rules {
        rule.leaves(&mut |leaf| match &leaf.atom {
            Atom::Name(name) if name == END => ending.push(&rule.name),
            Atom::Name(name) if *name != rule.name.text => _ = used.insert(name),
            _ => {}
        });
    }
    ending
        .into_iter()
        .find(|it| !used.contains(&it.text))
        .or(rules.first().map(|it| &it.name))
        .cloned()
}
