//! Follows the brackets that are open, and spots the lines whose indentation says that one should not be.

use super::words::{Role, Word};
use crate::engine::Budget;
use crate::error::GaveUp;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::Kind;

/// A closer can close a bracket that lies under this many others, which were then no brackets, as `<` may not be.
const MOST_PASSED: usize = 2;

/// Where a symbol stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    /// The innermost open bracket, as an index.
    pub block: Option<u32>,
    pub depth: u32,
    /// That of the line, or of an earlier one that a closer has shown it to go on from.
    indent: u32,
    /// Whether anything in the bracket has been on its line, or indented further.
    has_body: bool,
}

#[derive(Clone, Copy)]
struct Block {
    opener: [u32; 2],
    closer: Kind,
    outside: Nesting,
}

/// What the layout says of a symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hint {
    None,
    /// It begins a line that lies outside the open bracket.
    Outside,
    /// It closes this block, on a line that lies inside that.
    Closes(u32),
    /// It closes a block that its line lies further inside than a closer's would.
    ClosesEarly,
}

pub(super) struct Blocks {
    brackets: Vec<Word>,
    all: Vec<Block>,
}

impl Blocks {
    pub fn new(words: &[Word], budget: &mut Budget) -> Result<Self, GaveUp> {
        let mut brackets = Vec::new();
        for word in words.iter().filter(|it| matches!(it.role, Role::Opener(_) | Role::Closer)) {
            budget.push(&mut brackets, *word)?;
        }
        Ok(Self { brackets, all: Vec::new() })
    }

    pub fn bracket(&self, kind: Kind, text: &[u8]) -> Option<&Word> {
        self.brackets.iter().find(|it| it.is(kind, text))
    }

    /// The span of the innermost open bracket, and the kind of its closer.
    pub fn open(&self, nesting: Nesting) -> Option<(Range<usize>, Kind)> {
        let Block { opener: [start, end], closer, .. } = self.all[nesting.block? as usize];
        Some((start as usize..end as usize, closer))
    }

    /// The block that `closer` would close.
    fn closed_by(&self, nesting: Nesting, closer: Kind) -> Option<u32> {
        let open = core::iter::successors(nesting.block, |&it| self.all[it as usize].outside.block);
        open.take(MOST_PASSED + 1).find(|&it| self.all[it as usize].closer == closer)
    }

    /// The span of its opener.
    pub fn opener(&self, nesting: Nesting, closer: Kind) -> Option<Range<usize>> {
        Some(self.open(Nesting { block: self.closed_by(nesting, closer), ..nesting })?.0)
    }

    /// Moves `nesting` to the line of the symbol at `span`, and returns whether that lies outside the open bracket.
    pub fn is_outside(
        &self,
        nesting: &mut Nesting,
        kind: Option<Kind>,
        span: Range<usize>,
        input: &[u8],
    ) -> bool {
        let text = &input[span.clone()];
        if text.trim_ascii().is_empty() {
            return false;
        }
        let indent = indentation(input, span.start);
        nesting.indent = indent.unwrap_or(nesting.indent);
        let Some(Block { opener, closer, outside }) = nesting.block.map(|it| self.all[it as usize])
        else {
            return false;
        };
        let follows_opener =
            || input[opener[1] as usize..span.start].iter().rev().all(|it| b" \t".contains(it));
        let is_closer =
            || kind.and_then(|it| self.bracket(it, text)).is_some_and(|it| it.kind == closer);
        nesting.has_body =
            nesting.has_body || indent.map_or_else(follows_opener, |it| it > outside.indent);
        indent.is_some_and(|it| {
            it < outside.indent || it == outside.indent && nesting.has_body && !is_closer()
        })
    }

    /// Moves `nesting` past the symbol at `span`, which is empty if it has been inserted.
    pub fn pass(
        &mut self,
        nesting: &mut Nesting,
        (kind, span): (Kind, Range<usize>),
        input: &[u8],
        budget: &mut Budget,
    ) -> Result<Hint, GaveUp> {
        let text = &input[span.clone()];
        let bracket = self.bracket(kind, text).map(|it| (it.role, it.kind));
        let is_outside = self.is_outside(nesting, Some(kind), span.clone(), input);
        let mut hint = if is_outside { Hint::Outside } else { Hint::None };
        match bracket {
            Some((Role::Opener(closer), _)) => {
                let opener = [span.start as u32, span.end as u32];
                let block =
                    Some(budget.push(&mut self.all, Block { opener, closer, outside: *nesting })?);
                *nesting = Nesting { block, depth: nesting.depth + 1, has_body: false, ..*nesting };
            }
            Some((_, closer)) => {
                let Some(block) = self.closed_by(*nesting, closer) else { return Ok(hint) };
                let outside = self.all[block as usize].outside;
                if hint == Hint::None && nesting.indent >= outside.indent {
                    let is_early =
                        nesting.indent > outside.indent && input[..span.start].ends_with(text);
                    hint = if is_early && !text.is_empty() {
                        Hint::ClosesEarly
                    } else {
                        Hint::Closes(block)
                    };
                }
                *nesting = Nesting { indent: nesting.indent.min(outside.indent), ..outside };
            }
            None => {}
        }
        Ok(hint)
    }
}

/// That of the line, if offset `at` is where its text begins.
pub(super) fn indentation(input: &[u8], at: usize) -> Option<u32> {
    /// A tab goes to the next multiple of this.
    const TAB: u32 = 4;

    let start = input[..at].iter().rposition(|it| !b" \t".contains(it)).map_or(0, |it| it + 1);
    let widen = |width: u32, &byte: &u8| {
        width.saturating_add(if byte == b'\t' { TAB - width % TAB } else { 1 })
    };
    (start == 0 || input[start - 1] == b'\n').then(|| input[start..at].iter().fold(0, widen))
}
