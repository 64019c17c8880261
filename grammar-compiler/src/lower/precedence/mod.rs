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

mod operators;

use super::Lowering;
use crate::plain::{Nonterminal, Production, Symbol};
use crate::syntax::{Fixity, Precedence, Sequence};
use operators::{Alternative, Shape};
use std::collections::{HashMap, HashSet};

/// Which alternatives an operand may be: the loosest level of each shape.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Operand {
    infix: usize,
    prefix: usize,
    postfix: usize,
    /// Whether it comes straight after another operand. There `a - b` is never `a (-b)`.
    is_juxtaposed: bool,
}

impl Operand {
    fn allows(self, shape: Shape, level: usize) -> bool {
        level
            >= match shape {
                Shape::Infix => self.infix,
                Shape::Prefix => self.prefix,
                Shape::Postfix => self.postfix,
            }
    }

    /// Its left operand, which has the same left edge, and an operator after it.
    fn left(self, loosest: usize) -> Self {
        Self { infix: loosest, prefix: loosest, ..self }
    }

    /// Its right operand, likewise.
    fn right(self, loosest: usize, is_juxtaposed: bool) -> Self {
        Self { infix: loosest, postfix: loosest, is_juxtaposed, ..self }
    }

    /// Raises each bound to a level that has its shape, so that equal selections are equal.
    fn rounded(self, levels: &[Fixity]) -> Self {
        let round = |from: usize, shape: Shape| {
            (from..levels.len()).find(|&it| Shape::of(levels[it]) == shape).unwrap_or(levels.len())
        };
        Self {
            infix: round(self.infix, Shape::Infix),
            prefix: round(self.prefix, Shape::Prefix),
            postfix: round(self.postfix, Shape::Postfix),
            ..self
        }
    }
}

struct Aliases {
    levels: Vec<Fixity>,
    symbols: HashMap<Operand, Nonterminal>,
    undefined: Vec<(Operand, Nonterminal)>,
}

impl Lowering<'_> {
    /// Defines the rule that is being lowered, whose alternatives are `written`.
    pub(super) fn define_with_precedence(&mut self, written: &[Sequence], table: &Precedence) {
        let alternatives = self.rank(written, table);
        let levels: Vec<Fixity> = table.levels.iter().map(|level| level.fixity).collect();
        let whole = (Operand::default().rounded(&levels), self.rule);
        let mut aliases = Aliases { levels, symbols: [whole].into(), undefined: vec![whole] };
        // What can follow an operand by itself, as `"-" E` does in `E "-" E`.
        let continuations: HashSet<&[Symbol]> = alternatives
            .iter()
            .filter_map(|it| it.symbols.strip_prefix(&[Symbol::Nonterminal(whole.1)]))
            .collect();
        let is_continuation = |it: &Alternative| continuations.contains(&it.symbols[..]);
        let has_clash = alternatives.iter().any(is_continuation);
        let is_juxtaposition = |it: &Alternative| it.symbols == [Symbol::Nonterminal(whole.1); 2];
        let has_clash = has_clash && alternatives.iter().any(is_juxtaposition);
        let regrouped = (!has_clash).then(|| self.regroup(&alternatives));

        while let Some((operand, parent)) = aliases.undefined.pop() {
            for alternative in regrouped.as_ref().unwrap_or(&alternatives) {
                if !self.afford(alternative.symbols.len() as u64 + 1, table.rule.place) {
                    return;
                }
                let is_allowed =
                    alternative.rank.is_none_or(|(shape, level)| operand.allows(shape, level));
                if is_allowed && !(operand.is_juxtaposed && is_continuation(alternative)) {
                    let children = self.restrict(alternative, operand, has_clash, &mut aliases);
                    let alternative = alternative.number;
                    let production =
                        Production { alternative, ..Production::new(parent, children) };
                    self.grammar.productions.push(production);
                }
            }
        }
    }

    /// Puts the operators of one group and one level together again, so that what the engine does
    /// after one of them is the same as after any other.
    fn regroup(&mut self, alternatives: &[Alternative]) -> Vec<Alternative> {
        let at = |it: &Alternative| {
            usize::from(it.rank.is_some_and(|(shape, _)| shape != Shape::Prefix))
        };
        let is_alike = |a: &Alternative, b: &Alternative| {
            let mut pairs = a.symbols.iter().zip(&b.symbols).enumerate();
            a.rank.is_some()
                && (a.number, a.rank, a.symbols.len()) == (b.number, b.rank, b.symbols.len())
                && pairs.all(|(index, (x, y))| x == y || index == at(a))
        };
        let merge = |same: &[Alternative]| {
            let mut merged = same[0].clone();
            if same.len() > 1 {
                let operators = same.iter().map(|it| vec![it.symbols[at(it)]]).collect();
                merged.symbols[at(&same[0])] = self.choice(operators);
            }
            merged
        };
        alternatives.chunk_by(is_alike).map(merge).collect()
    }

    /// The symbols of `alternative` where it is `operand`, with an alias for each of its own.
    fn restrict(
        &mut self,
        alternative: &Alternative,
        operand: Operand,
        has_clash: bool,
        aliases: &mut Aliases,
    ) -> Vec<Symbol> {
        let mut symbols = alternative.symbols.clone();
        let Some((shape, level)) = alternative.rank else { return symbols };
        let (fixity, last) = (aliases.levels[level], symbols.len() - 1);
        if shape != Shape::Prefix {
            let loosest = level + usize::from(fixity != Fixity::Left);
            symbols[0] = self.alias(operand.left(loosest), aliases);
        }
        if shape != Shape::Postfix {
            let loosest = level + usize::from(fixity != Fixity::Right);
            let is_juxtaposed = has_clash && shape == Shape::Infix && last == 1;
            symbols[last] = self.alias(operand.right(loosest, is_juxtaposed), aliases);
        }
        symbols
    }

    fn alias(&mut self, operand: Operand, aliases: &mut Aliases) -> Symbol {
        let operand = operand.rounded(&aliases.levels);
        Symbol::Nonterminal(*aliases.symbols.entry(operand).or_insert_with(|| {
            let alias = self.grammar.alias_of(self.rule);
            aliases.undefined.push((operand, alias));
            alias
        }))
    }
}
