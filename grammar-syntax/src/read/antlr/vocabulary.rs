//! The tokens of an ANTLR grammar, by name and by literal.

use super::file::{Atom, Grammar, Rule, is_token_name};
use super::words::only_text;
use crate::syntax::{Form, Item, Place, Placed};
use std::collections::{HashMap, HashSet};

pub const END: &str = "EOF";

#[derive(Default)]
pub struct Vocabulary {
    /// Each token that has a name, and its terminal, which is its text if it has only one.
    pub named: Vec<(Placed, Form)>,
    indexes: HashMap<String, usize>,
    /// By literal: the name of its token.
    names: HashMap<String, String>,
    /// The literals of a combined grammar that no lexer rule has. They come before all that do.
    pub implicit: Vec<Placed>,
}

impl Vocabulary {
    pub fn new(parser: &Grammar, lexer: Option<&Grammar>) -> Self {
        let mut vocabulary = Self::default();
        let rules = || lexer.iter().flat_map(|it| &it.rules);
        let is_itself = |rule: &Rule| {
            rule.alternatives
                .iter()
                .flat_map(|it| &it.commands)
                .all(|it| !matches!(&*it.0.text, "type" | "more"))
        };
        let is_plain = |it: &&Rule| it.is_lexical() && is_itself(it) && !it.is_hidden_by_code();
        let plain: HashSet<&str> = rules().filter(is_plain).filter_map(Rule::literal).collect();
        for rule in rules().filter(|it| it.is_lexical() && !it.is_fragment) {
            let is_outdone = |text: &str| {
                vocabulary.names.contains_key(text)
                    || rule.is_hidden_by_code() && plain.contains(text)
            };
            let literal = rule.literal().filter(|it| is_itself(rule) && !is_outdone(it));
            vocabulary.names.extend(literal.map(|it| (it.to_owned(), rule.name.text.clone())));
            vocabulary.add(&rule.name, literal);
        }
        lexer
            .into_iter()
            .chain([parser])
            .flat_map(|it| &it.declared_tokens)
            .for_each(|it| vocabulary.add(it, None));
        // Such a literal names its rule, even though that gives another token.
        let is_named = |it: &&Rule| it.is_lexical() && it.has_few_commands();
        let taken: HashSet<&str> = rules().filter(is_named).filter_map(Rule::literal).collect();
        for rule in rules().filter(|it| !it.is_lexical()) {
            rule.leaves(&mut |leaf| match &leaf.atom {
                Atom::Literal(text)
                    if !vocabulary.has_literal(text) && !taken.contains(&**text) =>
                {
                    vocabulary.implicit.push(Placed { text: text.clone(), place: leaf.place });
                }
                _ => {}
            });
        }
        let by_name = rules().map(|it| (&*it.name.text, it)).collect();
        let mut words = HashSet::new();
        for rule in rules().filter(|it| it.is_lexical() && !it.is_fragment && is_itself(it)) {
            // Terminals are told apart by their text.
            if let Some(text) = only_text(rule, &by_name)
                && !vocabulary.has_literal(&text)
                && words.insert(text.clone())
            {
                vocabulary.named[vocabulary.indexes[&rule.name.text]].1 = Form::text(text);
            }
        }
        // ANTLR makes a token of any other name, which its lexer never gives.
        for rule in parser.rules.iter().filter(|it| !it.is_lexical()) {
            rule.leaves(&mut |leaf| match &leaf.atom {
                Atom::Name(name) if is_token_name(name) && name != END => {
                    vocabulary.add(&Placed { text: name.clone(), place: leaf.place }, None);
                }
                _ => {}
            });
        }
        vocabulary
    }

    fn add(&mut self, name: &Placed, literal: Option<&str>) {
        self.indexes.entry(name.text.clone()).or_insert_with(|| {
            self.named.push((
                name.clone(),
                literal.map_or_else(|| Form::Token(name.text.clone()), Form::text),
            ));
            self.named.len() - 1
        });
    }

    pub fn has_literal(&self, text: &str) -> bool {
        self.names.contains_key(text) || self.implicit.iter().any(|it| it.text == text)
    }

    pub fn terminal(&self, name: &str, place: Place) -> Item {
        let known = self.indexes.get(name).map(|&index| self.named[index].1.clone());
        Item { form: known.unwrap_or_else(|| Form::Token(name.into())), place }
    }

    /// The name and the terminal of each type of token: `EOF`, the literals that have no rule, and the rest.
    pub fn types(&self) -> Vec<(String, Item)> {
        let implicit = self.implicit.iter().enumerate().map(|(number, literal)| {
            (
                format!("T__{number}"),
                Item { form: Form::text(&*literal.text), place: literal.place },
            )
        });
        let named = self.named.iter().map(|(name, form)| {
            (name.text.clone(), Item { form: form.clone(), place: name.place })
        });
        let end = (END.to_owned(), Item { form: Form::End, place: Place::Everywhere });
        [end].into_iter().chain(implicit).chain(named).collect()
    }

    /// Its index among the [types](Self::types).
    pub fn type_of(&self, name: &str) -> Option<u32> {
        let named = self.indexes.get(name).map(|index| (1 + self.implicit.len() + index) as u32);
        named.or((name == END).then_some(0))
    }

    /// What a literal in a parser rule stands for.
    pub fn of_literal(&self, text: &str) -> Form {
        self.names.get(text).map_or_else(|| Form::text(text), |name| Form::Rule(name.clone(), None))
    }

    /// Every token, as a parser rule would name it.
    pub fn all(&self) -> impl Iterator<Item = Form> {
        let named = self.named.iter().map(|it| Form::Rule(it.0.text.clone(), None));
        self.implicit.iter().map(|it| Form::text(&*it.text)).chain(named)
    }
}
