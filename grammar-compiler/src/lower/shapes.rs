//! Finds what children each alternative can have, and which of its labels each is under, for views.

use super::Lowering;
use crate::plain::{Child, Nonterminal, Production, RuleShapes, Shape, Symbol};
use crate::syntax::{Bounds, Form, Item, RuleId, Sequence};
use std::collections::HashMap;

impl Lowering<'_> {
    /// Every rule has been lowered, so lowering a leaf again only looks its symbols up.
    pub(super) fn find_shapes(&mut self) {
        let checked = self.checked;
        if checked.labelled.is_empty() {
            return;
        }
        let mut by_rule = HashMap::<RuleId, Vec<Vec<Shape>>>::new();
        let is_token = |rule: RuleId| {
            checked.rules[rule.index()].names_token
                || checked.mode.is_some_and(|it| it.is_lexed())
                    && checked.lexical.tokens.contains(&rule)
        };
        for &rule in checked.lowered.iter().filter(|&&it| !is_token(it)) {
            self.rule = self.symbol_of(rule);
            let (written, template) =
                (&checked.labelled[rule.index()], checked.rules[rule.index()].template);
            let all = by_rule.entry(template.unwrap_or(rule)).or_default();
            all.resize(written.len().max(all.len()), Vec::new());
            all.iter_mut()
                .zip(written)
                .for_each(|(instances, it)| instances.push(self.shape_of_all(it)));
        }
        let shapes = checked.variants.iter().map(|&rule| RuleShapes {
            alternatives: by_rule
                .remove(&rule)
                .unwrap_or_default()
                .into_iter()
                .map(Shape::choice)
                .collect(),
            is_token: is_token(rule),
        });
        self.grammar.shapes = shapes.collect::<Vec<_>>().into();
    }

    fn shape_of_all(&mut self, sequence: &Sequence) -> Shape {
        let is_read = |it: &&Item| !matches!(it.form, Form::Action(_));
        Shape::sequence(sequence.items.iter().filter(is_read).map(|it| self.shape_of(it)).collect())
    }

    fn shape_of(&mut self, item: &Item) -> Shape {
        match &item.form {
            Form::Span | Form::End | Form::Predicate(_) => Shape::Sequence(Vec::new()),
            Form::Repeat(_, bounds) if bounds.max == Some(0) => Shape::Sequence(Vec::new()),
            // A pattern binds values, and names no method.
            Form::Labelled(label, inner) if inner.form == Form::Span || !is_word(&label.text) => {
                self.shape_of(inner)
            }
            Form::Labelled(label, inner) => {
                Shape::Labelled(label.text.clone(), self.shape_of(inner).into())
            }
            Form::Group(inside) => {
                Shape::choice(inside.iter().map(|it| self.shape_of_all(it)).collect())
            }
            Form::Repeat(inner, bounds) => Shape::Repeat(self.shape_of(inner).into(), *bounds),
            Form::Separated(element, separator) => {
                let (element, separator) = (self.shape_of(element), self.shape_of(separator));
                let later = Shape::Sequence(vec![separator, element.clone()]);
                Shape::Sequence(vec![element, Shape::Repeat(later.into(), Bounds::ANY)])
            }
            _ => {
                let symbols = self.symbols(&[without_labels(item)]);
                self.shape_of_symbols(&symbols)
            }
        }
    }

    fn shape_of_symbols(&self, symbols: &[Symbol]) -> Shape {
        Shape::sequence(symbols.iter().map(|&it| self.shape_of_symbol(it)).collect())
    }

    fn shape_of_symbol(&self, symbol: Symbol) -> Shape {
        let grammar = &self.grammar;
        match symbol
            .nonterminal()
            .filter(|it| !grammar.strings.contains(it))
            .map(|it| grammar.shown_as(it))
        {
            None => Shape::One(vec![Child::Token(symbol)]),
            Some(rule) if rule.index() < self.checked.variants.len() => {
                Shape::One(vec![Child::Rule(rule.index())])
            }
            Some(helper) if grammar.origin(helper) == helper => Shape::Choice(Vec::new()),
            Some(helper) => self.shape_of_helper(helper),
        }
    }

    /// One that a leaf has been lowered to, such as an RFC's list. It recurs only on the left.
    fn shape_of_helper(&self, helper: Nonterminal) -> Shape {
        let own = self.grammar.productions.iter().filter(|it| it.parent == helper);
        let (turns, bases): (Vec<&Production>, _) =
            own.partition(|it| it.children.first() == Some(&Symbol::Nonterminal(helper)));
        let [turns, bases] = [(turns, 1), (bases, 0)].map(|(all, from)| {
            all.iter().map(|it| self.shape_of_symbols(&it.children[from..])).collect::<Vec<_>>()
        });
        let turns =
            (!turns.is_empty()).then(|| Shape::Repeat(Shape::choice(turns).into(), Bounds::ANY));
        Shape::sequence([Shape::choice(bases)].into_iter().chain(turns).collect())
    }
}

fn is_word(text: &str) -> bool {
    text != "_" && text.trim_start_matches("r#").chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// A difference is one token, so the labels inside it name nothing.
fn without_labels(item: &Item) -> Item {
    let mut item = item.clone();
    crate::values::strip(&mut item, true);
    item
}
