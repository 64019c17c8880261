//! `precedence`: rewrites an ambiguous rule so that only the tree of a Pratt parser is left.
//!
//! An operator may stand in an operand of another if it binds tighter, or if the side that faces
//! the other is closed: `a * -b` is fine however loose `-` is. The same goes for every operator down
//! that edge of the operand. So an operand is the rule again, less some alternatives. Each such
//! selection is an *alias*: a nonterminal that trees show as the rule.
//!
//! ```text
//! E -> E "+" E | E "*" E | N;      E  -> E "+" E1 | E1 "*" E2 | N;
//! left "+"; left "*";              E1 ->            E1 "*" E2 | N;
//!                                  E2 ->                        N;
//! ```
//!
//! Unlike in a stack written by hand, no alias derives another, so a tree has no node for a level.

mod doubts;
mod operators;
mod overlaps;
mod spellings;
mod variants;

use super::Lowering;
use crate::plain::{Nonterminal, Production, Symbol};
use crate::syntax::{Check, Fixity, Place, Placed, Precedence, Sequence};
use grammar_tables::Choice;
use overlaps::{Bans, Overlaps};
use spellings::{Sides, Speller};
use std::collections::HashMap;
use variants::{Rank, Shape, Variant};

/// By alias: the index of each variant that it has, and its bare symbols with aliases for operands.
type Ranked = HashMap<Nonterminal, Vec<(usize, Vec<Symbol>)>>;

/// Which alternatives an operand may be: the loosest level of each shape, less those that are banned.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Operand {
    infix: usize,
    prefix: usize,
    postfix: usize,
    bans: Bans,
}

impl Operand {
    fn allows(&self, Rank { shape, level, .. }: Rank) -> bool {
        level
            >= match shape {
                Shape::Infix => self.infix,
                Shape::Prefix => self.prefix,
                Shape::Postfix => self.postfix,
            }
    }

    /// Its left operand, which has the same left edge, and an operator after it.
    fn left(&self, rank: Rank, own: &Bans) -> Self {
        let loosest = rank.level + usize::from(matches!(rank.fixity, Fixity::Right | Fixity::None));
        let bans = Bans { at_end: own.at_end.clone(), ..self.bans.clone() };
        Self { infix: loosest, prefix: loosest, postfix: self.postfix, bans }
    }

    /// Its right operand, likewise.
    fn right(&self, rank: Rank, own: &Bans) -> Self {
        let loosest = rank.level + usize::from(rank.fixity != Fixity::Right);
        let bans = Bans { at_start: own.at_start.clone(), ..self.bans.clone() };
        Self { infix: loosest, prefix: self.prefix, postfix: loosest, bans }
    }

    /// Raises each bound to a level that has its shape, so that equal selections are equal.
    fn rounded(self, variants: &[Variant<'_>]) -> Self {
        let round = |from: usize, shape: Shape| {
            let ranks = variants.iter().filter_map(|it| it.rank).filter(|it| it.shape == shape);
            ranks.map(|it| it.level).filter(|&level| level >= from).min().unwrap_or(usize::MAX)
        };
        Self {
            infix: round(self.infix, Shape::Infix),
            prefix: round(self.prefix, Shape::Prefix),
            postfix: round(self.postfix, Shape::Postfix),
            ..self
        }
    }
}

struct Aliases<'a> {
    variants: &'a [Variant<'a>],
    symbols: HashMap<Operand, Nonterminal>,
    undefined: Vec<(Operand, Nonterminal)>,
}

/// Each operand of a variant: its index among the bare symbols, and what is banned from it.
type Operands = Vec<(usize, Bans)>;

/// A rule with `precedence` that has no productions yet.
pub(super) struct Unranked<'a> {
    rule: Nonterminal,
    name: &'a Placed,
    variants: Vec<Variant<'a>>,
}

impl<'a> Lowering<'a> {
    /// Finds the levels of the rule that is being lowered, whose alternatives are `written`.
    pub(super) fn rank_later(&mut self, written: &'a [Sequence], table: &'a Precedence) {
        let variants = self.rank(written, table);
        self.unranked.push(Unranked { rule: self.rule, name: &table.rule, variants });
    }

    pub(super) fn define_ranked_rules(&mut self) {
        let unranked = std::mem::take(&mut self.unranked);
        if unranked.is_empty() {
            return;
        }
        let sides = Sides::new(&self.grammar, &unranked);
        for Unranked { rule, name, variants } in unranked {
            self.rule = rule;
            let mut overlaps = Overlaps::new(&variants, rule, Speller::new(&sides, rule));
            let ranked =
                self.define_aliases(&variants, &mut |row, at| overlaps.bans(row, at), name.place);
            if !self.checked.allowed.contains(&Check::Doubtful) && !self.diagnostics.has_errors() {
                self.doubt_overlaps(&variants, &ranked, &overlaps.telling_spellings(), name);
            }
        }
    }

    /// Defines the rule as ANTLR ranks a left-recursive one: an earlier alternative binds tighter.
    pub(super) fn define_in_order(&mut self, written: &[Sequence], fixities: &[Fixity]) {
        let variant = |(number, (sequence, &fixity)): (usize, (_, &Fixity))| {
            let mut variant = self.as_written(number as u32, sequence);
            // A predicate after the last operand does not keep that from being one.
            while variant
                .bare
                .pop_if(|last| self.predicate_symbols().any(|it| it == *last))
                .is_some()
            {}
            let (shape, level) = (self.shape(&variant.bare), written.len() - number);
            variant.rank =
                shape.filter(|_| variant.bare.len() > 1).map(|shape| Rank { shape, level, fixity });
            variant
        };
        let variants: Vec<Variant<'_>> =
            written.iter().zip(fixities).enumerate().map(variant).collect();
        self.define_aliases(&variants, &mut |_, _| Bans::default(), written[0].place);
    }

    /// `bans` says what an operand may not hold, given the symbols that it is among, and its index.
    fn define_aliases(
        &mut self,
        variants: &[Variant<'_>],
        bans: &mut dyn FnMut(&[Symbol], usize) -> Bans,
        place: Place,
    ) -> Ranked {
        let operands = |Variant { bare, rank, .. }: &Variant<'_>| -> Operands {
            let is_ranked = |at: usize| rank.is_some() || at > 0 && at + 1 < bare.len();
            let all = (0..bare.len()).filter(|&at| bare[at] == self.operand() && is_ranked(at));
            all.map(|at| (at, bans(bare, at))).collect()
        };
        let operands: Vec<Operands> = variants.iter().map(operands).collect();
        let whole = (Operand::default().rounded(variants), self.rule);
        let mut aliases =
            Aliases { variants, symbols: [whole.clone()].into(), undefined: vec![whole] };
        let mut ranked = Ranked::new();
        while let Some((operand, parent)) = aliases.undefined.pop() {
            let mut productions = Vec::new();
            for (index, variant) in variants.iter().enumerate() {
                if !self.afford_ranking(variant.bare.len() + 1, place) {
                    return ranked;
                }
                if operand.bans.allows(index) && variant.rank.is_none_or(|it| operand.allows(it)) {
                    let symbols = self.restrict(variant, &operands[index], &operand, &mut aliases);
                    productions.push((index, variant, self.assemble(variant, &symbols)));
                    ranked.entry(parent).or_default().push((index, symbols));
                }
            }
            self.define_regrouped(parent, &productions);
        }
        ranked
    }

    /// Puts the operators of one group and one level together again, so that what the engine does
    /// after one of them is the same as after any other.
    fn define_regrouped(
        &mut self,
        parent: Nonterminal,
        all: &[(usize, &Variant<'_>, Vec<Symbol>)],
    ) {
        let at =
            |it: &Variant<'_>| usize::from(it.rank.is_some_and(|it| it.shape != Shape::Prefix));
        let runs = all.chunk_by(|(_, a, one), (_, b, other)| {
            let mut pairs = one.iter().zip(other).enumerate();
            a.rank.is_some()
                && (a.number, a.rank, one.len()) == (b.number, b.rank, other.len())
                && at(a) < one.len()
                && pairs.all(|(index, (x, y))| x == y || index == at(a))
        });
        for run in runs {
            let (index, variant, mut children) = run[0].clone();
            if run.len() > 1 {
                children[at(variant)] =
                    self.choice(run.iter().map(|it| vec![it.2[at(variant)]]).collect());
            }
            let (alternative, choice) = (variant.number, Some(Choice::alternative(index as u32)));
            self.grammar.productions.push(Production {
                alternative,
                choice,
                ..Production::new(parent, children)
            });
        }
    }

    /// The bare symbols of `variant` where it is `outer`, with an alias for each of its `operands`.
    fn restrict(
        &mut self,
        variant: &Variant<'_>,
        operands: &Operands,
        outer: &Operand,
        aliases: &mut Aliases<'_>,
    ) -> Vec<Symbol> {
        let mut symbols = variant.bare.clone();
        for (at, bans) in operands {
            let operand = match variant.rank {
                Some(rank) if *at == 0 => outer.left(rank, bans),
                Some(rank) if at + 1 == symbols.len() => outer.right(rank, bans),
                _ => Operand { bans: bans.clone(), ..Operand::default() },
            };
            let alias = aliases.symbols.entry(operand.rounded(aliases.variants));
            symbols[*at] = Symbol::Nonterminal(*alias.or_insert_with_key(|operand| {
                let alias = self.grammar.alias_of(self.rule);
                aliases.undefined.push((operand.clone(), alias));
                alias
            }));
        }
        symbols
    }
}
