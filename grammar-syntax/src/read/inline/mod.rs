//! The macro's own notation. After a mistake it reads on, so that one build reports them all.

mod attributes;
mod code;
mod directives;
mod habits;
mod items;
mod lexer;
mod parameters;
mod parts;
mod precedence;
mod rust;
mod terminals;
mod text;
mod tokens;
mod type_names;
mod typed;

use crate::diagnostic::Diagnostics;
use crate::read::Files;
use crate::syntax::{Definition, Document, Place, Placed, spelt};
use attributes::Attributes;
use directives::Directive;
pub use directives::MODES;
use parts::Part;
use proc_macro2::TokenStream;
pub use rust::Context;
use std::collections::HashSet;
use std::path::Path;
pub use text::{Fault, tokens_of};
pub use tokens::Written;
use tokens::{Token, Tokens};
pub use type_names::replace_type_names;

const ARROWS: [&str; 2] = ["->", "::="];
/// What other notations use. A longer one comes before any that it begins with.
const WRONG_ARROWS: [&str; 7] = ["-->", "=>", ":=", "::", "<-", "=", ":"];

/// For a mistake that EBNF pasted into the macro would make.
const EBNF_HELP: &str =
    "to use EBNF as it is published, put it in a file and write `include \"file\" as ebnf;`";

struct Reader<'a> {
    document: Document,
    diagnostics: &'a mut Diagnostics,
    /// Every name that stands before an arrow or has an arm, and those that have parameters.
    defined: HashSet<String>,
    templates: HashSet<String>,
    /// Those of the rule that is being read.
    parameters: Vec<Placed>,
    alternative_labels: Vec<String>,
    /// Whether a file may define more names.
    may_include: bool,
    token_rules: Vec<Definition>,
    parts: &'a [Part],
    /// That of the part that is being read.
    folder: &'a Path,
}

/// `files` finds the parts that it includes.
pub fn read(
    stream: TokenStream,
    files: &mut Files,
    diagnostics: &mut Diagnostics,
) -> (Document, Written) {
    let (mut all, mut written) = (Vec::new(), Written::default());
    tokens::flatten(stream, &mut all, &mut written);
    let (end, had_errors) = (all.len(), diagnostics.has_errors());
    let parts = parts::load(&mut all, &mut written, files, diagnostics);
    let is_incomplete = !had_errors && diagnostics.has_errors();
    let mut tokens = Tokens { all: &all, written: &written, at: 0, end };
    if { tokens }.name().is_none() && tokens.eat("<") {
        if (Tokens { at: end - 1, ..tokens }).sees(">") {
            tokens.end -= 1;
        } else {
            diagnostics
                .error(tokens.previous(), "this `<` is never closed")
                .help("end the grammar with `>`, or remove the `<`");
        }
    }
    let mut reader = Reader {
        document: Document { is_incomplete, ..Document::default() },
        diagnostics,
        defined: HashSet::new(),
        templates: HashSet::new(),
        parameters: Vec::new(),
        alternative_labels: Vec::new(),
        parts: &parts,
        folder: Path::new(""),
        may_include: false,
        token_rules: Vec::new(),
    };
    reader.find_names(tokens);
    for part in &parts {
        reader.find_names(Tokens { at: part.tokens.start, end: part.tokens.end, ..tokens });
    }
    while !tokens.is_empty() {
        reader.statement(&mut tokens);
    }
    reader.add_token_rules();
    (reader.document, written)
}

fn eat_any(tokens: &mut Tokens<'_>, marks: &[&'static str]) -> Option<&'static str> {
    marks.iter().copied().find(|marks| tokens.eat(marks))
}

impl Reader<'_> {
    fn find_names(&mut self, mut tokens: Tokens<'_>) {
        // After a name, `<x> ->` is a rule whose `;` is missing, and declares no parameter.
        let mut begins_statement = true;
        while !tokens.is_empty() {
            self.defined.extend(lexer::names(tokens));
            let Some(name) = tokens.any_name() else {
                begins_statement =
                    tokens.sees(";") || matches!(tokens.peek(), Some(Token::Open('[' | '{', _)));
                tokens.skip();
                continue;
            };
            self.may_include |= name.text == "include";
            if std::mem::take(&mut begins_statement)
                && !parameters::declared(&mut tokens).is_empty()
            {
                self.templates.insert(name.text.clone());
            }
            typed::annotation(&mut tokens);
            self.defined.extend(eat_any(&mut tokens, &ARROWS).map(|_| name.text));
        }
    }

    fn is_rule(&self, name: &str) -> bool {
        self.defined.contains(name) || self.parameters.iter().any(|it| it.text == name)
    }

    fn statement(&mut self, tokens: &mut Tokens<'_>) {
        let Attributes { docs, label } = self.attributes(tokens);
        if tokens.is_empty() || tokens.eat(";") {
            return self.report_stray(label);
        }
        if tokens.sees("|") && !self.document.definitions.is_empty() {
            return self.late_alternatives(tokens);
        }
        if let Err(mistake) = habits::at_statement(tokens) {
            self.diagnostics.push(*mistake);
            self.document.is_incomplete = true;
            return self.skip_statement(tokens);
        }
        let Some(name) = self.name(tokens) else {
            let message = format!("expected a rule or a directive, found {}", tokens.describe());
            let help = "a rule looks like `Name -> \"text\" Other | Third;`";
            let error = self.diagnostics.error(tokens.here(), message).help(help);
            error.helps.extend({ *tokens }.group('[').map(|_| EBNF_HELP.to_owned()));
            self.document.is_incomplete = true;
            tokens.skip();
            return self.skip_statement(tokens);
        };
        // A path may begin with what is also a wrong arrow.
        let takes_path = Directive::named(&name.text).is_some_and(Directive::takes_rust);
        if takes_path && tokens.sees("::") && !tokens.sees("::=") {
            return self.statement_without_arrow(name, tokens);
        }
        self.parameters = parameters::declared(tokens);
        if let Err(mistake) = habits::after_rule_name(tokens) {
            self.diagnostics.push(*mistake);
        }
        let ty = typed::attempted_annotation(tokens).map(|ty| {
            ty.unwrap_or_else(|mistake| {
                self.diagnostics.push(*mistake);
                Placed { text: String::new(), place: Place::Everywhere }
            })
        });
        let start = tokens.at;
        if eat_any(tokens, &ARROWS).is_none() {
            let Some(arrow) = eat_any(tokens, &WRONG_ARROWS) else {
                self.report_stray(label);
                return self.statement_without_arrow(name, tokens);
            };
            let place = tokens.since(start);
            if let Some(directive) = Directive::named(&name.text).filter(|it| it.fits(*tokens)) {
                let message = format!("the `{}` directive takes no `{arrow}`", name.text);
                self.diagnostics
                    .error(place, message)
                    .help("remove it, or write `->` to define a rule");
                return self.directive(directive, tokens);
            }
            let message = format!("expected `->` or `::=`, found `{arrow}`");
            self.diagnostics
                .error(place, message)
                .help(format!(
                    "write `{}{} -> …;`",
                    spelt(&name.text),
                    if ty.is_some() { ": Type" } else { "" }
                ))
                .helps
                .extend((arrow == "=" && ty.is_none()).then(|| EBNF_HELP.to_owned()));
        }
        let (alternatives, _) = self.alternatives(tokens, 0);
        self.document.definitions.push(Definition {
            docs,
            label,
            type_names: ty
                .iter()
                .flat_map(|it| type_names::type_names(tokens.written.tokens(it.place)))
                .collect(),
            ty,
            parameters: std::mem::take(&mut self.parameters),
            alternative_labels: std::mem::take(&mut self.alternative_labels),
            ..Definition::new(name, alternatives)
        });
        self.semicolon(tokens, "rule");
    }

    /// Reads a name. One that lacks its angle brackets is reported, and taken as meant.
    fn name(&mut self, tokens: &mut Tokens<'_>) -> Option<Placed> {
        let Some(name) = tokens.hyphenated() else { return tokens.name() };
        report_hyphen(&name, self.diagnostics);
        Some(name)
    }

    fn late_alternatives(&mut self, tokens: &mut Tokens<'_>) {
        let message = "this `|` comes after the `;` that ends its rule";
        self.diagnostics.error(tokens.here(), message).help("remove that `;`");
        tokens.skip();
        let (alternatives, _) = self.alternatives(tokens, 0);
        if let Some(rule) = self.document.definitions.last_mut() {
            rule.alternatives.extend(alternatives);
        }
        self.alternative_labels.clear();
        self.semicolon(tokens, "rule");
    }

    fn statement_without_arrow(&mut self, name: Placed, tokens: &mut Tokens<'_>) {
        if let Some(directive) = Directive::named(&name.text) {
            return self.directive(directive, tokens);
        }
        if name.text.starts_with(char::is_lowercase) {
            if let Some(directive) = self.unknown_directive(&name) {
                return self.directive(directive, tokens);
            }
            self.document.is_incomplete = true;
        } else {
            let message =
                format!("expected `->` after `{}`, found {}", name.text, tokens.describe());
            let place = if tokens.is_empty() { name.place } else { tokens.here() };
            self.diagnostics.error(place, message).help("a rule has one name before its arrow");
        }
        self.document.definitions.push(Definition::invalid(name));
        self.skip_statement(tokens);
    }

    fn semicolon(&mut self, tokens: &mut Tokens<'_>, what: &str) {
        if tokens.eat(";") || tokens.is_empty() {
            return;
        }
        if self.begins_statement(*tokens) {
            let message = format!("missing `;` at the end of this {what}");
            self.diagnostics.error(tokens.previous(), message).help("add `;` after this");
        } else {
            let message = format!("expected `;` to end this {what}, found {}", tokens.describe());
            self.diagnostics.error(tokens.here(), message);
            self.document.is_incomplete = true;
            self.skip_statement(tokens);
        }
    }

    fn skip_statement(&self, tokens: &mut Tokens<'_>) {
        while !tokens.is_empty() && !tokens.eat(";") && !self.begins_statement(*tokens) {
            tokens.skip();
        }
    }

    /// Whether what comes next can only be a new rule or directive.
    fn begins_statement(&self, mut tokens: Tokens<'_>) -> bool {
        while tokens.attribute().is_some() {}
        let Some(name) = tokens.any_name() else { return false };
        if self.templates.contains(&name.text) {
            parameters::declared(&mut tokens);
        }
        typed::annotation(&mut tokens);
        let is_label = tokens.sees(":") && !tokens.sees(":=");
        eat_any(&mut tokens, &ARROWS).is_some()
            || !self.defined.contains(&name.text)
                && !is_label
                && !typed::sees_action(tokens)
                && (eat_any(&mut tokens, &WRONG_ARROWS).is_some()
                    || Directive::named(&name.text).is_some_and(|it| it.is_unmistakable(tokens)))
    }
}

pub fn report_hyphen(name: &Placed, diagnostics: &mut Diagnostics) {
    let error = diagnostics.error(name.place, "a name with a hyphen needs angle brackets");
    error.help(format!("write `<{}>`", name.text));
}
