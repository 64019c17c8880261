//! What can stand at a cursor.

use super::Recovery;
use crate::engine::Budget;
use crate::error::{Error, GaveUp, Terminal};
use crate::input::Lexer;
use crate::output::Numbered;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Symbol, TreeTables, has_bit};

/// What can stand at a cursor, from [`Grammar::complete`](crate::Grammar::complete).
///
/// ```
/// use grammar_runtime::Terminal;
///
/// grammar_macro::grammar! {
///     Script -> ("set" Setting Number ";")*;
///     Setting -> "speed" | "steps";
///     Number -> regex("[0-9]+");
/// }
///
/// let next = GRAMMAR.complete("set speed 1 set sp 2;", 18)?;
/// assert_eq!(next.span(), 16..18);
/// assert!(next.terminals().eq([Terminal::Text("speed"), Terminal::Text("steps")]));
/// assert!(next.rules().eq([Rule::Setting]));
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion<R> {
    span: Range<usize>,
    terminals: Vec<Terminal>,
    rules: Vec<R>,
}

impl<R: Copy> Completion<R> {
    /// The unfinished word that ends at the cursor, which may be empty. With no lexer, it always is.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// All that can come where that word begins, whether or not they begin as it does.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = Terminal> + Clone + '_ {
        self.terminals.iter().cloned()
    }

    /// All the rules that can begin there, in the order of `Rule::ALL`.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = R> + Clone + '_ {
        self.rules.iter().copied()
    }
}

impl<L: Lexer> Recovery<'_, L> {
    /// Its job's tables must be a forest's, which have every rule.
    pub fn complete<R: Numbered>(
        &self,
        input: &[u8],
        offset: usize,
    ) -> Result<Completion<R>, Error> {
        let (typed, mode) = (&input[..offset.min(input.len())], self.job.pipeline.alphabet.mode);
        let last = typed
            .utf8_chunks()
            .last()
            .filter(|it| it.invalid().is_empty())
            .map_or("", |it| it.valid());
        let is_letter = |c: char| mode.is_lexed() && (c.is_alphanumeric() || c == '_');
        let start = typed.len() - (last.len() - last.trim_end_matches(is_letter).len());

        let mut budget = Budget(self.job.pipeline.limits.tree_heap());
        let mut text = Vec::new();
        budget.reserve(&mut text, typed.len() + 1)?;
        text.extend_from_slice(typed);
        // A lexer must see that a word begins here, and not the end, to count its indentation.
        text.extend((start == typed.len() && mode.is_lexed()).then_some(b'x'));
        let (symbols, bytes) = self.repair((&text, Some(start)), &mut Vec::new(), budget.0)?;

        let (plan, mut budget) = (self.job.pipeline.machine, Budget(bytes / 2));
        symbols.foresee(self.job.with_lexer(()), bytes / 2, |expected| {
            let rules = beginning(
                plan.tables,
                plan.tables.start(plan.start),
                expected.symbols(),
                &mut budget,
            )?;
            let mut terminals = Vec::new();
            expected.into_iter().try_for_each(|it| budget.push(&mut terminals, it).map(drop))?;
            Ok(Completion { span: symbols.cursor.unwrap_or(start)..typed.len(), terminals, rules })
        })?
    }
}

/// The rules that the `wanted` symbols can begin with, or with none of those the `start`.
fn beginning<R: Numbered>(
    tables: &TreeTables<'_>,
    start: Symbol,
    wanted: &[u32],
    budget: &mut Budget,
) -> Result<Vec<R>, GaveUp> {
    let (mut corners, mut pending) = (Vec::new(), Vec::new());
    for production in tables.productions() {
        let skips_left = production.left.is_none_or(|it| tables.empties(it).len() > 0);
        for child in production.left.into_iter().chain(production.right.filter(|_| skips_left)) {
            budget.push(&mut corners, (production.parent, child))?;
        }
    }
    corners.sort_unstable();
    let is_wanted =
        |it: &Symbol| if wanted.is_empty() { *it == start } else { has_bit(wanted, it.0) };
    for symbol in (0..tables.symbol_count() as u32).map(Symbol).filter(is_wanted) {
        budget.push(&mut pending, symbol)?;
    }
    let (mut is_seen, mut numbers) = (budget.filled(false, tables.symbol_count())?, Vec::new());
    while let Some(symbol) = pending.pop() {
        if !core::mem::replace(&mut is_seen[symbol.index()], true) {
            tables.symbol(symbol).rule.map(|it| budget.push(&mut numbers, it)).transpose()?;
            let own = &corners[corners.partition_point(|it| it.0 < symbol)..];
            for corner in own.iter().take_while(|it| it.0 == symbol) {
                budget.push(&mut pending, corner.1)?;
            }
        }
    }
    numbers.sort_unstable();
    numbers.dedup();
    let mut rules = Vec::new();
    budget.reserve(&mut rules, numbers.len())?;
    rules.extend(numbers.into_iter().map(R::from_number));
    Ok(rules)
}
