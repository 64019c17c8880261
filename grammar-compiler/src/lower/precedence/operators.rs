//! Finds the operator of each alternative, and its level.

use crate::diagnostic::Diagnostic;
use crate::lower::Lowering;
use crate::plain::Symbol;
use crate::read::inline::spelt;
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

pub(super) struct Alternative {
    /// As written. A group of operators makes several with one number.
    pub number: u32,
    pub symbols: Vec<Symbol>,
    /// Its shape and level, if it has an operator.
    pub rank: Option<(Shape, usize)>,
}

/// An item that is not empty, and what it lowers to.
type Part<'a> = (&'a Item, Vec<Symbol>);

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
                let symbols: Vec<Symbol> = parts.iter().flat_map(|it| it.1.clone()).collect();
                if !self.afford(symbols.len() as u64 + 1, sequence.place) {
                    return Vec::new();
                }
                let shape = self.shape(&symbols);
                let at = usize::from(matches!(shape, Some(Shape::Infix | Shape::Postfix)));
                let is_juxtaposition = shape == Some(Shape::Infix) && symbols.len() <= 2;
                let operator = parts.get(at).filter(|_| !is_juxtaposition);
                if let Some((Item { form: Form::Group(members), .. }, _)) = operator
                    && (shape.is_some() || parts.len() == 1)
                {
                    for member in members.iter().rev() {
                        let member = self.parts(&member.items);
                        pending.push([&parts[..at], &member, &parts[at + 1..]].concat());
                    }
                } else if seen.insert(symbols.clone()) {
                    let rank = shape.and_then(|shape| {
                        let key = (shape, operator.map(|it| it.1.clone()).unwrap_or_default());
                        let listed = table.get_mut(&key).filter(|_| symbols.len() > 1);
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
            let mut symbols = Vec::new();
            self.item(item, &mut symbols);
            (!symbols.is_empty()).then_some((item, symbols))
        };
        items.iter().filter_map(part).collect()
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
                let part = item.and_then(|item| self.parts(std::slice::from_ref(item)).pop());
                let text = self.describe(part.as_ref());
                let key = (Shape::of(written.fixity), part.map(|it| it.1).unwrap_or_default());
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
    fn describe(&self, operator: Option<&Part<'_>>) -> String {
        match self.spell(operator) {
            Some(text) => format!("operator `{text}`"),
            None => "operator".to_owned(),
        }
    }

    fn spell(&self, operator: Option<&Part<'_>>) -> Option<String> {
        let Some((item, symbols)) = operator else { return Some("()".to_owned()) };
        match (&item.form, &symbols[..]) {
            (Form::Rule(name, _), _) => Some(spelt(name)),
            (Form::Text { text, ignores_case }, _) => {
                let has_case = *ignores_case && text.contains(|c: char| c.is_ascii_alphabetic());
                Some(format!("{text:?}{}", if has_case { "i" } else { "" }))
            }
            (_, &[Symbol::Terminal(terminal)]) => Some(self.grammar.shown_text(terminal)),
            _ => None,
        }
    }

    fn report_unranked(
        &mut self,
        shape: Shape,
        operator: Option<&Part<'_>>,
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
        self.diagnostics
            .error(operator.map_or(sequence.place, |it| it.0.place), message)
            .help(help);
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
