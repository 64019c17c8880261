//! All the derivations of an input, shared in one graph.
//!
//! `record` makes the cells, `prune` keeps those in a real parse, and `prefer` orders their splits.

mod ambiguity;
mod cells;
pub(crate) mod components;
mod count;
mod cuts;
mod prefer;
mod prune;
mod record;
mod tail;
mod unfold;

use crate::generated::{Lend, Numbered};
use crate::input::Symbols;
use crate::job::Job;
use crate::run::Stop;
use crate::tables::{Class, ForestTables};
use crate::tree::{Element, Source};
use crate::{Error, SyntaxErrorKind, Tree};
use alloc::vec::Vec;
use cells::{Cells, Child, push};
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;
use record::Recorder;

pub use ambiguity::Ambiguity;
pub use count::Count;
pub use unfold::Trees;

/// All the derivations of one input, from [`Grammar::parse`](crate::Grammar::parse).
///
/// They are derivations in the grammar as written: nothing from its normal form shows.
///
/// ```
/// use grammar_runtime::Count;
///
/// grammar_macro::grammar! { E -> E '-' E | 'x'; }
///
/// let forest = GRAMMAR.parse("x-x-x")?;
/// assert_eq!(forest.count(), Count::Exact(2));
/// assert_eq!(forest.trees().count(), 2);
/// assert_eq!(forest.tree().to_string(), r#"(E (E (E "x") "-" (E "x")) "-" (E "x"))"#);
///
/// let ambiguity = forest.ambiguities().next().unwrap();
/// assert_eq!((ambiguity.rule(), ambiguity.span()), (Rule::E, 0..5));
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Forest<'i, R> {
    source: Source<'i>,
    cells: Cells,
    root: Child,
    /// The bytes of each input symbol. Empty if each is one byte.
    spans: Vec<Range<u32>>,
    rules: PhantomData<R>,
}

impl<'i, R> Forest<'i, R> {
    /// The number of derivations, found without listing them.
    #[must_use]
    pub fn count(&self) -> Count {
        count::count(&self.cells, self.root)
    }

    /// The preferred tree: at each node the earlier alternative, then the longer left child.
    ///
    /// Children are compared from the left, as are the items of a repetition. A group or a whole
    /// repetition is one child. Where rules can derive each other over the same text, each takes the
    /// shortest way out of the cycle. This order is stable across releases.
    #[must_use]
    pub fn tree(&self) -> Tree<'i, R> {
        unfold::unfold(self, |first| first)
    }

    /// Every tree, the preferred one first. It never ends if the count is infinite.
    ///
    /// Derivations that differ only inside a group or a repetition give trees that look the same.
    pub fn trees(&self) -> Trees<'_, 'i, R> {
        Trees { forest: self, choices: Some(Vec::new()) }
    }

    /// Each rule and span at which derivations part, by position and then longest first.
    ///
    /// A rule is not listed merely because one that it uses is ambiguous.
    pub fn ambiguities(&self) -> impl ExactSizeIterator<Item = Ambiguity<'i, R>> + use<'i, R>
    where
        R: Numbered,
    {
        ambiguity::find(self).into_iter()
    }

    /// The bytes that a span of symbols covers. An empty span lies at the end of the one before.
    #[inline]
    fn bytes(&self, symbols: Range<u32>) -> Range<usize> {
        let (start, end) = (symbols.start as usize, symbols.end as usize);
        if self.spans.is_empty() {
            return start..end;
        }
        let last = end.checked_sub(1).map_or(0, |last| self.spans[last].end as usize);
        if start == end { last..last } else { self.spans[start].start as usize..last }
    }
}

impl<R> fmt::Debug for Forest<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("cells", &self.cells.all.len()).finish_non_exhaustive()
    }
}

impl<'t> Job<'t> {
    /// Every derivation of `input`.
    pub fn parse<'i, R>(
        &self,
        tables: &'i ForestTables<'i>,
        input: &'i str,
        lend: Lend,
    ) -> Result<Forest<'i, R>, Error> {
        let source = Source { tables, input };
        match self.grow_forest(source) {
            Ok((cells, root, spans)) => {
                Ok(Forest { source, cells, root, spans, rules: PhantomData })
            }
            Err(Stop::GaveUp(error)) => Err(error),
            Err(Stop::Rejected(..)) => Err(self.rejection(input, lend)),
        }
    }

    /// The error for an input that another pass has rejected. Only the machine knows it exactly.
    pub(crate) fn rejection(&self, input: &str, lend: Lend) -> Error {
        self.check(input.as_bytes(), lend).expect_err("every pass reads the same language")
    }

    fn grow_forest(&self, source: Source<'_>) -> Result<(Cells, Child, Vec<Range<u32>>), Stop> {
        let (Source { tables, input }, alphabet) = (source, &self.program.alphabet);
        if input.len() > i32::MAX as usize {
            return Err(Error::TooLong.into());
        }
        let rejected = || Stop::Rejected(SyntaxErrorKind::Unexpected, 0..0);
        let keeps_spans = alphabet.mode.is_lexed() || !input.is_ascii();
        let (start, mut work) = (tables.start(self.start), self.limits.meter(4 * tables.size()));
        let mut recorder = Recorder::new(tables, start)?;
        let (mut symbols, mut spans, mut read) = (Symbols::new(alphabet, input), Vec::new(), 0);
        let mut next = symbols.next(&mut work)?;
        while let Some((kind, span)) = next {
            if keeps_spans {
                push(&mut spans, span.start as u32..span.end as u32)?;
            }
            next = symbols.next(&mut work)?;
            let class = next.as_ref().map_or(Class::END, |&(kind, _)| alphabet.class(kind));
            if !recorder.step(kind, class)? && next.is_some() {
                return Err(rejected());
            }
            work.spend(core::mem::take(&mut recorder.work));
            read += 1;
            if recorder.bytes() + size_of_val(&spans[..]) > self.limits.forest_heap(read) {
                return Err(Error::MemoryLimit.into());
            }
        }
        let (root, limit) =
            (recorder.root(start).ok_or_else(rejected)?, self.limits.forest_heap(read));
        let (mut cells, root) = prune::prune(recorder, root, limit)?;
        prefer::prefer(tables, &mut cells);
        if count::empty_nodes(&cells, root) > limit / size_of::<Element>() {
            return Err(Error::MemoryLimit.into());
        }
        Ok((cells, root, spans))
    }
}
