//! Typed rules on a repaired input.

use super::symbols::Symbols;
use super::{Recovery, Repaired};
use crate::error::{Error, Position};
use crate::input::Lexer;
use crate::output::tree::{Element, Stored};
use crate::output::values::{Evaluation, Failure, Refusal, Repairs, ValueNode};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// What repairs mean for the nodes of a tree, which it knows by their addresses.
struct Marks<E> {
    holes: BTreeSet<usize>,
    spellings: BTreeMap<usize, &'static str>,
    refusals: Vec<Refusal<E>>,
}

fn address(node: &Stored) -> usize {
    core::ptr::from_ref(node).addr()
}

impl<E> Repairs<E> for Marks<E> {
    fn has_hole(&self, node: ValueNode<'_>) -> bool {
        self.holes.contains(&address(&node.nodes[0]))
    }

    fn spelling(&self, node: ValueNode<'_>) -> Option<&'static str> {
        self.spellings.get(&address(&node.nodes[0])).copied()
    }

    fn report(&mut self, refusal: Refusal<E>) {
        self.refusals.push(refusal);
    }
}

impl<E> Marks<E> {
    /// Marks each node from a hole up to the first whose kind has a `!`. No node has been moved yet.
    fn add(&mut self, nodes: &[Stored], symbols: &Symbols, fallbacks: &[u32]) {
        let spelling =
            |number: usize| Some(symbols.words[symbols.all[number].word? as usize].spelling);
        // Without a lexer, a token from which something was removed has text that its rule does not match.
        let is_torn = |numbers: core::ops::Range<usize>| {
            let under = &symbols.all[numbers];
            let has_gap = under.windows(2).any(|it| it[0].span.end != it[1].span.start);
            !symbols.is_lexed
                && (has_gap || under.len() > 1 && under.iter().any(|it| it.word.is_some()))
        };
        let mut patterns =
            (0..symbols.all.len()).filter(|&it| spelling(it) == Some(None)).peekable();
        let mut open: Vec<&Stored> = Vec::new();
        for node in nodes.iter().map(Some).chain([None]) {
            let numbers =
                node.map_or(usize::MAX..usize::MAX, |it| symbols.under(Element::read(*it)));
            while let Some(hole) = patterns.next_if(|&it| it < numbers.start) {
                while open.pop_if(|it| symbols.under(Element::read(**it)).end <= hole).is_some() {}
                self.mark(&open, fallbacks);
            }
            let Some(node) = node else { break };
            while open
                .pop_if(|it| {
                    address(it) + size_of::<Stored>() * Element::read(**it).size as usize
                        <= address(node)
                })
                .is_some()
            {}
            open.push(node);
            if let Some(Some(text)) =
                (numbers.len() == 1).then(|| spelling(numbers.start)).flatten()
            {
                self.spellings.insert(address(node), text);
            } else if Element::read(*node).size == 1 && is_torn(numbers) {
                self.mark(&open, fallbacks);
            }
        }
    }

    fn mark(&mut self, open: &[&Stored], fallbacks: &[u32]) {
        for node in open.iter().rev() {
            if !self.holes.insert(address(node)) || fallbacks.contains(&Element::read(**node).rule)
            {
                break;
            }
        }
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
        let mut marks =
            Marks { holes: BTreeSet::new(), spellings: BTreeMap::new(), refusals: Vec::new() };
        let (bytes, mut errors) = (input.as_ref(), Vec::new());
        let nodes = match self.job.nodes(bytes) {
            Err(Error::Syntax(_)) => {
                self.repair(bytes).and_then(|Repaired { mistakes, symbols, spare_bytes }| {
                    errors.extend(
                        mistakes
                            .iter()
                            .map(|it| (it.error.offset(), Error::Syntax(it.error).into())),
                    );
                    let mut nodes = symbols.nodes(self.job.with_lexer(()), bytes, spare_bytes)?;
                    marks.add(nodes.as_chunks().0, &symbols, fallbacks);
                    symbols.move_to_input(&mut nodes);
                    Ok(nodes)
                })
            }
            nodes => nodes,
        };
        let value = match nodes {
            Ok(nodes) => {
                let mut evaluation =
                    Evaluation::new(input, self.job.pipeline.limits, Some(&mut marks));
                let value = evaluate(&mut evaluation, ValueNode::root(&nodes)).ok();
                let refusal = evaluation.refusal.take();
                marks.refusals.extend(refusal);
                value
            }
            Err(error) => {
                errors.push((usize::MAX, error.into()));
                None
            }
        };
        marks.refusals.sort_by_key(Refusal::offset);
        let (mode, position) = (self.job.pipeline.alphabet.mode, &mut { Position::START });
        errors.extend(
            marks
                .refusals
                .into_iter()
                .map(|it| (it.offset(), it.into_error(mode, bytes, position))),
        );
        errors.sort_by_key(|&(offset, _)| offset);
        (value, errors.into_iter().map(|(_, error)| error).collect())
    }
}
