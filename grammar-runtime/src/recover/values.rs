//! Typed rules on a repaired input.

use super::symbols::{Symbols, bytes_of};
use super::{Mistake, Recovery, held_by};
use crate::engine::Budget;
use crate::error::{Error, GaveUp, Position};
use crate::input::Lexer;
use crate::output::tree::{Element, Stored};
use crate::output::values::{Evaluation, Failure, Refusal, Repairs, ValueNode};
use alloc::vec::Vec;
use core::ops::Range;

/// What repairs mean for the nodes of a tree, which it knows by their indexes.
struct Marks<E> {
    /// The address of the first.
    base: usize,
    /// It is empty if there has been no repair.
    is_hole: Vec<bool>,
    /// They ascend.
    spellings: Vec<(usize, &'static str)>,
    /// Each with its place among them.
    refusals: Vec<(Refusal<E>, usize)>,
    /// It also pays for the errors that the refusals will become.
    budget: Budget,
    gave_up: Option<GaveUp>,
}

impl<E> Repairs<E> for Marks<E> {
    fn has_hole(&self, node: ValueNode<'_>) -> bool {
        self.is_hole.get(self.index(node)) == Some(&true)
    }

    fn spelling(&self, node: ValueNode<'_>) -> Option<&'static str> {
        let at = self.spellings.binary_search_by_key(&self.index(node), |it| it.0).ok()?;
        Some(self.spellings[at].1)
    }

    fn report(&mut self, refusal: Refusal<E>) {
        if self.gave_up.is_none() {
            let (paid, place) = (self.budget.take(size_of::<E>()), self.refusals.len());
            self.gave_up =
                paid.and_then(|()| self.budget.push(&mut self.refusals, (refusal, place))).err();
        }
    }
}

impl<E> Marks<E> {
    fn index(&self, node: ValueNode<'_>) -> usize {
        (node.nodes.as_ptr().addr() - self.base) / size_of::<Stored>()
    }

    /// Marks each node from a hole up to the first whose kind has a `!`. No node has been moved yet.
    fn add(
        &mut self,
        nodes: &[Stored],
        symbols: &Symbols,
        fallbacks: &[u32],
    ) -> Result<(), GaveUp> {
        let spelling =
            |number: usize| Some(symbols.words[symbols.all[number].word? as usize].spelling);
        // Without a lexer, a token from which something was removed has text that its rule does not match.
        let is_torn = |numbers: Range<usize>| {
            let under = &symbols.all[numbers];
            let has_gap = under.windows(2).any(|it| it[0].span.end != it[1].span.start);
            !symbols.is_lexed
                && (has_gap || under.len() > 1 && under.iter().any(|it| it.word.is_some()))
        };
        let element = |index: usize| Element::read(nodes[index]);
        let mut patterns =
            (0..symbols.all.len()).filter(|&it| spelling(it) == Some(None)).peekable();
        let mut open: Vec<usize> = Vec::new();
        self.is_hole = self.budget.filled(false, nodes.len())?;
        let mut mark = |open: &[usize]| {
            for &index in open.iter().rev() {
                if core::mem::replace(&mut self.is_hole[index], true)
                    || fallbacks.contains(&element(index).rule)
                {
                    break;
                }
            }
        };
        for index in (0..nodes.len()).map(Some).chain([None]) {
            let numbers = index.map_or(usize::MAX..usize::MAX, |it| symbols.under(element(it)));
            while let Some(hole) = patterns.next_if(|&it| it < numbers.start) {
                while open.pop_if(|it| symbols.under(element(*it)).end <= hole).is_some() {}
                mark(&open);
            }
            let Some(index) = index else { break };
            while open.pop_if(|it| *it + element(*it).size as usize <= index).is_some() {}
            self.budget.push(&mut open, index)?;
            if let Some(Some(text)) =
                (numbers.len() == 1).then(|| spelling(numbers.start)).flatten()
            {
                self.budget.push(&mut self.spellings, (index, text))?;
            } else if element(index).size == 1 && is_torn(numbers) {
                mark(&open);
            }
        }
        Ok(())
    }
}

impl<L: Lexer> Recovery<'_, L> {
    /// What a generated `recover_<name>` calls. `fallbacks` are the kinds of the rules that have a `!`.
    pub fn value<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>>(
        &self,
        input: &'i I,
        fallbacks: &[u32],
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> (Option<T>, Vec<E>) {
        let (value, _, errors) = self.evaluate(input, fallbacks, true, evaluate);
        (value, errors)
    }

    /// The same with `recover repairs;`, where the mistakes are not among the errors.
    pub fn value_with_repairs<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>>(
        &self,
        input: &'i I,
        fallbacks: &[u32],
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> (Option<T>, Vec<Mistake>, Vec<E>) {
        self.evaluate(input, fallbacks, false, evaluate)
    }

    fn evaluate<'i, I: ?Sized + AsRef<[u8]>, T, E: From<Error>>(
        &self,
        input: &'i I,
        fallbacks: &[u32],
        lists_mistakes: bool,
        evaluate: impl FnOnce(&mut Evaluation<'i, '_, I, E>, ValueNode<'_>) -> Result<T, Failure>,
    ) -> (Option<T>, Vec<Mistake>, Vec<E>) {
        let (is_hole, spellings, refusals, mut mistakes) = Default::default();
        let mut marks =
            Marks { base: 0, is_hole, spellings, refusals, budget: Budget(0), gave_up: None };
        let (bytes, mut value) = (input.as_ref(), None);
        let outcome =
            self.marked_nodes(bytes, fallbacks, &mut marks, &mut mistakes).and_then(|nodes| {
                marks.base = nodes.as_ptr().addr();
                let mut evaluation =
                    Evaluation::new(input, self.job.pipeline.limits, Some(&mut marks));
                value = evaluate(&mut evaluation, ValueNode::root(&nodes)).ok();
                let too_deep = evaluation.refusal.take().map(|_| GaveUp::TooDeep);
                too_deep.or(marks.gave_up).map_or(Ok(()), |it| Err(it.into()))
            });
        let Marks { mut refusals, .. } = marks;
        refusals.sort_unstable_by_key(|(refusal, place)| (refusal.offset(), *place));

        let listed = if lists_mistakes { &mistakes[..] } else { &[] };
        let spare = self.heap().saturating_sub(held_by(&mistakes) + bytes_of(&refusals));
        let (mut errors, wanted) = (Vec::new(), listed.len() + refusals.len());
        let mut room = wanted.min((spare / size_of::<E>().max(1)).saturating_sub(1).max(1));
        let mut outcome = outcome.and(if room < wanted { Err(Error::MemoryLimit) } else { Ok(()) });
        while (wanted > 0 || outcome.is_err())
            && errors.try_reserve_exact(room + 1).is_err()
            && room > 0
        {
            (room, outcome) = (room / 2, Err(Error::OutOfMemory));
        }
        let (mode, position) = (self.job.pipeline.alphabet.mode, &mut { Position::START });
        let (mut listed, mut refusals) =
            (listed.iter().peekable(), refusals.into_iter().peekable());
        let merged = core::iter::from_fn(|| {
            match listed.next_if(|it| {
                refusals.peek().is_none_or(|next| it.error.offset() <= next.0.offset())
            }) {
                Some(mistake) => Some(Error::Syntax(mistake.error).into()),
                None => refusals.next().map(|it| it.0.into_error(mode, bytes, position)),
            }
        });
        errors.extend(merged.take(room));
        let value = value.filter(|_| outcome.is_ok());
        errors.extend(outcome.err().map(E::from));
        (value, mistakes, errors)
    }

    /// The nodes of the tree of `input`, or of its repair. It leaves `marks` the rest of the heap.
    fn marked_nodes<E>(
        &self,
        input: &[u8],
        fallbacks: &[u32],
        marks: &mut Marks<E>,
        mistakes: &mut Vec<Mistake>,
    ) -> Result<Vec<u32>, Error> {
        let first = match self.job.nodes(input) {
            Err(Error::Syntax(first)) => first,
            nodes => {
                return nodes
                    .inspect(|it| marks.budget.0 = self.heap().saturating_sub(bytes_of(it)));
            }
        };
        let (symbols, bytes) = self.repair_from(first, input, mistakes)?;
        let mut nodes = symbols.nodes(self.job.with_lexer(()), input, bytes)?;
        marks.budget.0 = bytes.saturating_sub(bytes_of(&nodes));
        marks.add(nodes.as_chunks().0, &symbols, fallbacks)?;
        symbols.move_to_input(&mut nodes);
        Ok(nodes)
    }
}
