//! Finds the operator of each alternative, and its level.

use super::variants::{Piece, Rank, Shape, Variant, is_optional, unlabelled};
use crate::diagnostic::Diagnostic;
use crate::lower::Lowering;
use crate::plain::Symbol;
use crate::syntax::{Fixity, Form, Item, Place, Precedence, RuleId, Sequence, spelt};
use std::collections::{HashMap, HashSet};

impl Shape {
    const ALL: [Self; 3] = [Self::Infix, Self::Prefix, Self::Postfix];

    fn of(fixity: Fixity) -> Self {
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

/// An operator as `precedence` lists it.
struct Listed {
    level: usize,
    place: Place,
    text: String,
    is_used: bool,
}

type Table = HashMap<(Shape, Vec<Symbol>), Listed>;

impl Lowering<'_> {
    /// The variants that differ, each with its rank if it has an operator.
    pub(super) fn rank<'i>(
        &mut self,
        written: &'i [Sequence],
        levels: &Precedence,
    ) -> Vec<Variant<'i>> {
        let (mut table, mut ranked) = (self.table(levels), Vec::new());
        for (number, _) in self.alternatives(written) {
            ranked.extend(self.rank_alternative(
                number,
                &written[number as usize],
                &mut table,
                levels,
            ));
        }
        self.report_unused(table, levels);
        let mut seen = HashSet::new();
        ranked.retain(|variant| seen.insert(variant.bare.clone()));
        ranked
    }

    fn rank_alternative<'i>(
        &mut self,
        number: u32,
        sequence: &'i Sequence,
        table: &mut Table,
        levels: &Precedence,
    ) -> Vec<Variant<'i>> {
        let (whole, mut variants) =
            (self.as_written(number, sequence), self.variants(number, sequence));
        let is_closed = self.shape(&whole.bare).is_none();
        let found: Vec<Option<usize>> =
            variants.iter().map(|it| self.level_of(it, table)).collect();
        let shared = found.iter().flatten().next().copied();
        for (variant, level) in variants.iter_mut().zip(found) {
            let Some(shape) = self.shape(&variant.bare) else {
                variant.lacks_operand = is_closed && variant.is_implied;
                continue;
            };
            let operator = self.operators(variant).into_iter().rfind(|it| !is_optional(it));
            match level.or(shared.filter(|_| variant.is_implied)) {
                // `E? "!"?` can be the rule alone, which adds no sentence.
                _ if variant.is_implied && variant.bare.len() == 1 => {}
                Some(level) => {
                    variant.rank = Some(Rank { shape, level, fixity: levels.levels[level].fixity });
                }
                None if is_closed && variant.is_implied => {
                    let (place, message, help) = self.unranked(shape, operator, sequence, levels);
                    self.diagnostics.doubt(Diagnostic::doubt(place, message, help));
                    return vec![whole];
                }
                None if variant.bare.len() == 1 => {
                    let message = format!(
                        "this alternative is only its own rule, so `precedence {}` cannot rank it",
                        spelt(&levels.rule.text)
                    );
                    self.diagnostics
                        .error(sequence.place, message)
                        .help("remove it: it adds no sentence");
                }
                None => {
                    let (place, message, help) = self.unranked(shape, operator, sequence, levels);
                    self.diagnostics.error(place, message).help(help);
                }
            }
        }
        variants.retain(|it| it.bare != [self.operand()]);
        variants
    }

    /// The items that may name the operator of `variant`: each optional one and its first member, up to
    /// the first that is not optional. None, for two operands side by side.
    fn operators<'i>(&self, variant: &Variant<'i>) -> Vec<&'i Item> {
        let (mut items, mut open, mut seen) = (Vec::new(), Vec::new(), 0);
        let first = usize::from(variant.bare.first() == Some(&self.operand()));
        for piece in &variant.pieces {
            match piece {
                Piece::Open(item, ..) => {
                    open.push(is_optional(item));
                    items.extend((is_optional(item) && seen >= first).then_some(*item));
                }
                Piece::Close => _ = open.pop(),
                Piece::Item(item, _, bare) => {
                    let is_last_operand =
                        seen + 1 == variant.bare.len() && bare[..] == [self.operand()];
                    if seen >= first && !bare.is_empty() && !is_last_operand {
                        let is_required = !open.contains(&true);
                        items.extend((is_required || seen == first).then_some(*item));
                        if is_required {
                            break;
                        }
                    }
                    seen += bare.len();
                }
            }
        }
        items
    }

    /// The level that is listed for `variant`. An item that it must have counts before an optional one.
    fn level_of(&mut self, variant: &Variant<'_>, table: &mut Table) -> Option<usize> {
        let shape = self.shape(&variant.bare).filter(|_| variant.bare.len() > 1)?;
        let mut keys: Vec<Vec<Symbol>> =
            self.operators(variant).into_iter().rev().map(|it| self.key(Some(it))).collect();
        // A rule with parameters stands for each use of it that has no level of its own.
        let template = |key: &Vec<Symbol>| match key[..] {
            [Symbol::Nonterminal(only)] if !table.contains_key(&(shape, key.clone())) => {
                self.grammar.templates.get(&only).map(|&it| vec![Symbol::Nonterminal(it)])
            }
            _ => None,
        };
        keys = keys.iter().flat_map(|key| [Some(key.clone()), template(key)]).flatten().collect();
        if variant.bare == [self.operand(); 2] {
            keys.push(Vec::new());
        }
        let others = Shape::ALL.into_iter().filter(|_| variant.is_implied);
        let mut found = None;
        for shape in [shape].into_iter().chain(others) {
            for key in &keys {
                if let Some(listed) = table.get_mut(&(shape, key.clone())) {
                    listed.is_used |= *found.get_or_insert(listed.level) == listed.level;
                }
            }
        }
        found
    }

    fn key(&mut self, operator: Option<&Item>) -> Vec<Symbol> {
        operator.map(|item| self.bare_symbols(item)).unwrap_or_default()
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
        match (&unlabelled(item).form, &self.key(operator)[..]) {
            (Form::Rule(name, rule), _) => Some(spelt(name) + &self.spell_arguments(*rule)),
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

    /// As in `<"+", …>`. An argument that has arguments itself is left out.
    fn spell_arguments(&mut self, rule: Option<RuleId>) -> String {
        let checked = self.checked;
        let arguments = |rule: Option<RuleId>| {
            rule.map_or(&[][..], |it| &checked.rules[it.index()].arguments[..])
        };
        let spell = |item: &Item| {
            let is_call = matches!(item.form, Form::Rule(_, rule) if !arguments(rule).is_empty());
            let text = if is_call { None } else { self.spell(Some(item)) };
            text.unwrap_or_else(|| "…".to_owned())
        };
        let all: Vec<String> = arguments(rule).iter().map(spell).collect();
        if all.is_empty() { String::new() } else { format!("<{}>", all.join(", ")) }
    }

    /// The place, the message and the help for an operator that has no level.
    fn unranked(
        &mut self,
        shape: Shape,
        operator: Option<&Item>,
        sequence: &Sequence,
        levels: &Precedence,
    ) -> (Place, String, String) {
        let (operator_text, rule) = (self.describe(operator), spelt(&levels.rule.text));
        let message =
            format!("{} {operator_text} has no level in `precedence {rule}`", shape.word());
        let keyword = if shape == Shape::Infix { "left" } else { shape.word() };
        let text = self.spell(operator).unwrap_or_else(|| "…".to_owned());
        let help =
            format!("add it to a level, or add one: `{keyword} {text};`; the loosest comes first");
        (operator.map_or(sequence.place, |it| it.place), message, help)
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
