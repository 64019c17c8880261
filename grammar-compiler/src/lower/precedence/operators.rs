//! Finds the operator of each alternative, and its level.

use crate::diagnostic::Diagnostic;
use crate::lower::Lowering;
use crate::plain::Symbol;
use crate::syntax::spelt;
use crate::syntax::{Fixity, Form, Item, Place, Precedence, Sequence};
use std::collections::{HashMap, HashSet};

/// Which ends of an alternative are the rule itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Infix,
    Prefix,
    Postfix,
}

impl Shape {
    pub fn of(fixity: Fixity) -> Self {
        match fixity {
            Fixity::Left | Fixity::Right | Fixity::None => Self::Infix,
            Fixity::Prefix => Self::Prefix,
            Fixity::Postfix => Self::Postfix,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Infix => "infix",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }
}

#[derive(Clone)]
pub(super) struct Alternative {
    /// As written. A group of operators makes several with one number.
    pub number: u32,
    pub symbols: Vec<Symbol>,
    /// Its shape and level, if it has an operator.
    pub rank: Option<(Shape, usize)>,
}

/// An item that is not empty.
#[derive(Clone)]
struct Part<'a> {
    symbols: Vec<Symbol>,
    /// What it is known by as an operator. A member of a group that has a node is one symbol, and is
    /// known by its first item.
    operator: Option<&'a Item>,
    is_member: bool,
}

/// `item`, without the node that a label has given it.
fn bare(item: &Item) -> &Item {
    if let Form::Node(_, inner) = &item.form { inner } else { item }
}

/// An operator as `precedence` lists it.
struct Listed {
    level: usize,
    place: Place,
    text: String,
    is_used: bool,
}

type Table = HashMap<(Shape, Vec<Symbol>), Listed>;

impl Lowering<'_> {
    pub(super) fn rank(&mut self, written: &[Sequence], levels: &Precedence) -> Vec<Alternative> {
        let mut table = self.table(levels);
        let (mut ranked, mut seen) = (Vec::new(), HashSet::new());
        for (number, _) in self.alternatives(written) {
            let sequence = &written[number as usize];
            let mut pending = vec![self.parts(&sequence.items)];
            while let Some(parts) = pending.pop() {
                let symbols: Vec<Symbol> = parts.iter().flat_map(|it| it.symbols.clone()).collect();
                if !self.afford(symbols.len() as u64 + 1, sequence.place) {
                    return Vec::new();
                }
                let shape = self.shape(&symbols);
                let at = usize::from(matches!(shape, Some(Shape::Infix | Shape::Postfix)));
                let is_juxtaposition = shape == Some(Shape::Infix) && symbols.len() <= 2;
                let part = parts.get(at).filter(|_| !is_juxtaposition);
                let members =
                    part.and_then(|part| self.members(part, shape.is_some(), parts.len() == 1));
                if let Some(members) = members {
                    let around =
                        |member: &Vec<_>| [&parts[..at], member, &parts[at + 1..]].concat();
                    pending.extend(members.iter().rev().map(around));
                } else if seen.insert(symbols.clone()) {
                    let operator = part.and_then(|part| part.operator);
                    let rank = shape.and_then(|shape| {
                        let listed = table
                            .get_mut(&(shape, self.key(operator)))
                            .filter(|_| symbols.len() > 1);
                        if listed.is_none() {
                            self.report_unranked(shape, operator, symbols.len(), sequence, levels);
                        }
                        let listed = listed?;
                        listed.is_used = true;
                        Some((shape, listed.level))
                    });
                    ranked.push(Alternative { number, symbols, rank });
                }
            }
        }
        self.report_unused(table, levels);
        ranked
    }

    fn parts<'i>(&mut self, items: &'i [Item]) -> Vec<Part<'i>> {
        let part = |item: &'i Item| {
            let symbols = self.symbols(std::slice::from_ref(item));
            (!symbols.is_empty()).then_some(Part {
                symbols,
                operator: Some(item),
                is_member: false,
            })
        };
        items.iter().filter_map(part).collect()
    }

    /// What to put in the place of `part`, in turn, if it is a group that stands for its members.
    fn members<'i>(
        &mut self,
        part: &Part<'i>,
        is_operator: bool,
        is_alone: bool,
    ) -> Option<Vec<Vec<Part<'i>>>> {
        let item = part.operator.filter(|_| !part.is_member)?;
        match (&item.form, &bare(item).form) {
            (Form::Group(members), _) if is_operator || is_alone => {
                Some(members.iter().map(|member| self.parts(&member.items)).collect())
            }
            (&Form::Node(kind, _), Form::Group(members)) if is_operator => {
                let member = |(number, member): (u32, &'i Sequence)| {
                    let symbols = self.symbols(&member.items);
                    let symbols = vec![self.value_node(kind, vec![(number, symbols)])];
                    let operator = self.parts(&member.items).first().and_then(|it| it.operator);
                    vec![Part { symbols, operator, is_member: true }]
                };
                Some((0..).zip(members).map(member).collect())
            }
            _ => None,
        }
    }

    fn key(&mut self, operator: Option<&Item>) -> Vec<Symbol> {
        operator.map(|item| self.symbols(std::slice::from_ref(bare(item)))).unwrap_or_default()
    }

    fn shape(&self, symbols: &[Symbol]) -> Option<Shape> {
        let rule = Some(&Symbol::Nonterminal(self.rule));
        match (symbols.first() == rule, symbols.last() == rule) {
            (true, true) => Some(Shape::Infix),
            (false, true) => Some(Shape::Prefix),
            (true, false) => Some(Shape::Postfix),
            (false, false) => None,
        }
    }

    fn table(&mut self, levels: &Precedence) -> Table {
        let mut table = Table::new();
        for (level, written) in levels.levels.iter().enumerate() {
            let mut pending: Vec<(Option<&Item>, Place)> =
                written.operators.iter().rev().map(|item| (Some(item), item.place)).collect();
            while let Some((item, place)) = pending.pop() {
                if let Some(Item { form: Form::Group(members), .. }) = item {
                    let first = members.iter().rev().map(|member| member.items.first());
                    pending.extend(first.map(|item| (item, item.map_or(place, |it| it.place))));
                    continue;
                }
                let (text, key) =
                    (self.describe(item), (Shape::of(written.fixity), self.key(item)));
                if let Some(earlier) = table.get(&key) {
                    let message = format!("{} {text} already has a level", key.0.word());
                    let error = self.diagnostics.error(place, message).help("remove one of them");
                    error.also = Some((earlier.place, "the first is here"));
                } else {
                    table.insert(key, Listed { level, place, text, is_used: false });
                }
            }
        }
        table
    }

    /// As in "operator `"+"`".
    fn describe(&mut self, operator: Option<&Item>) -> String {
        match self.spell(operator) {
            Some(text) => format!("operator `{text}`"),
            None => "operator".to_owned(),
        }
    }

    fn spell(&mut self, operator: Option<&Item>) -> Option<String> {
        let Some(item) = operator else { return Some("()".to_owned()) };
        match (&bare(item).form, &self.key(operator)[..]) {
            (Form::Rule(name, _), _) => Some(spelt(name)),
            (Form::Text { text, ignores_case }, _) => {
                let has_case = *ignores_case && text.contains(|c: char| c.is_ascii_alphabetic());
                Some(format!("{text:?}{}", if has_case { "i" } else { "" }))
            }
            (_, &[Symbol::Terminal(terminal)]) => {
                Some(self.grammar.shown_text(terminal, &|_| None))
            }
            _ => None,
        }
    }

    fn report_unranked(
        &mut self,
        shape: Shape,
        operator: Option<&Item>,
        length: usize,
        sequence: &Sequence,
        levels: &Precedence,
    ) {
        let block = format!("`precedence {}`", spelt(&levels.rule.text));
        if length == 1 {
            let message =
                format!("this alternative is only its own rule, so {block} cannot rank it");
            self.diagnostics.error(sequence.place, message).help("remove it: it adds no sentence");
            return;
        }
        let message =
            format!("{} {} has no level in {block}", shape.word(), self.describe(operator));
        let keyword = if shape == Shape::Infix { "left" } else { shape.word() };
        let text = self.spell(operator).unwrap_or_else(|| "…".to_owned());
        let help =
            format!("add it to a level, or add one: `{keyword} {text};`; the loosest comes first");
        self.diagnostics.error(operator.map_or(sequence.place, |it| it.place), message).help(help);
    }

    fn report_unused(&mut self, table: Table, levels: &Precedence) {
        let mut unused: Vec<(Shape, Listed)> =
            table.into_iter().filter(|it| !it.1.is_used).map(|(key, it)| (key.0, it)).collect();
        unused.sort_by_key(|(_, listed)| listed.place);
        let rule = spelt(&levels.rule.text);
        for (shape, Listed { place, text, .. }) in unused {
            let message = format!(
                "this level of `precedence` is not used: no alternative of `{rule}` has the {} {text}",
                shape.word()
            );
            let pattern = match shape {
                Shape::Infix => format!("{rule} operator … {rule}"),
                Shape::Prefix => format!("operator … {rule}"),
                Shape::Postfix => format!("{rule} operator …"),
            };
            let error = self.diagnostics.push(Diagnostic::error(place, message));
            error.help(format!("remove it, or add an alternative of the form `{pattern}`"));
        }
    }
}
