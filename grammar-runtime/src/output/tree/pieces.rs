//! All of a tree's input in order: its tokens, and the text between them.

use super::{Node, Source};
use crate::error::is_continuation;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// A token, some skipped text, or what a repair has removed. [`Tree::pieces`](crate::Tree::pieces) has an
/// example.
pub struct Piece<'t, 'i, R> {
    source: Source<'i>,
    span: [usize; 2],
    node: Option<Node<'t, 'i, R>>,
    name: Option<&'i str>,
    is_removed: bool,
}

impl<'t, 'i, R> Piece<'t, 'i, R> {
    /// Its bytes in the input.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.span[0]..self.span[1]
    }

    /// Its text. Where a grammar of bytes splits a character, the piece with the first byte has all of it.
    ///
    /// If it is not UTF-8, it is `"\u{FFFD}"`: read such input with [`bytes`](Self::bytes).
    #[must_use]
    pub fn text(self) -> &'i str {
        let Some(text) = self.source.text else { return self.source.text(self.span()) };
        let [start, end] = self
            .span
            .map(|at| at + text.bytes().skip(at).take_while(|&it| is_continuation(it)).count());
        &text[start..end]
    }

    /// Exactly the bytes of its span.
    #[must_use]
    pub fn bytes(self) -> &'i [u8] {
        &self.source.input[self.span()]
    }

    /// Its node, if it is a token of the tree.
    #[must_use]
    pub fn node(self) -> Option<Node<'t, 'i, R>> {
        self.node
    }

    /// The name of the rule that skips or hides it. For a token, that of its parent, if it is all of that.
    #[must_use]
    pub fn name(self) -> Option<&'i str> {
        let parent = self.node.and_then(Node::parent).filter(|it| it.end() == it.index + 2);
        parent.and_then(Node::name).or(self.name)
    }

    /// Whether a repair has removed it.
    #[must_use]
    pub fn is_removed(self) -> bool {
        self.is_removed
    }
}

impl<R> Clone for Piece<'_, '_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Piece<'_, '_, R> {}

impl<R> fmt::Debug for Piece<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Piece");
        fields.field("span", &self.span()).field("text", &self.text()).field("name", &self.name());
        fields.field("is_removed", &self.is_removed).finish_non_exhaustive()
    }
}

/// A stretch of skipped text, and the name of its rule.
pub(crate) type Skipped<'i> = (Range<usize>, Option<&'i str>);

/// `tokens` are those that have no nodes, as under `keep`. `cut` is given the gaps between all the tokens and
/// what is `removed`, and finds the skipped text that it knows. Everything ascends.
pub(crate) fn pieces<'t, 'i, R>(
    root: Node<'t, 'i, R>,
    tokens: Vec<Range<usize>>,
    removed: &[Range<usize>],
    cut: impl FnOnce(&[Range<usize>]) -> Vec<Skipped<'i>>,
) -> Vec<Piece<'t, 'i, R>> {
    let source = root.source();
    let plain = |span: Range<usize>| Piece {
        source,
        span: [span.start, span.end],
        node: None,
        name: None,
        is_removed: false,
    };
    let nodes = root.descendants().filter(|it| it.is_token());
    let all = nodes
        .map(|it| Piece { node: Some(it), ..plain(it.span()) })
        .chain(tokens.into_iter().map(plain));
    let removed = removed.iter().map(|it| Piece { is_removed: true, ..plain(it.clone()) });
    let all = merged(all.collect(), removed, source.input.len());
    let skipped = cut(&gaps(&all, source.input.len())).into_iter();
    let all =
        merged(all, skipped.map(|(span, name)| Piece { name, ..plain(span) }), source.input.len());
    let rest = gaps(&all, source.input.len()).into_iter().map(plain);
    merged(all, rest, source.input.len())
}

fn gaps<R>(pieces: &[Piece<'_, '_, R>], length: usize) -> Vec<Range<usize>> {
    let starts = [0].into_iter().chain(pieces.iter().map(|it| it.span[1]));
    let ends = pieces.iter().map(|it| it.span[0]).chain([length]);
    starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| start..end).collect()
}

/// `old`, with those of `new` that lie in its gaps.
fn merged<'t, 'i, R>(
    old: Vec<Piece<'t, 'i, R>>,
    new: impl Iterator<Item = Piece<'t, 'i, R>>,
    length: usize,
) -> Vec<Piece<'t, 'i, R>> {
    let (mut all, mut new) = (Vec::<Piece<'t, 'i, R>>::new(), new.peekable());
    for next in old.into_iter().map(Some).chain([None]) {
        let limit = next.map_or(length, |it| it.span[0]);
        while let Some(piece) = new.next_if(|it| it.span[1] <= limit) {
            let is_in_gap = all.last().is_none_or(|last| last.span[1] <= piece.span[0]);
            all.extend((is_in_gap && !piece.span().is_empty()).then_some(piece));
        }
        all.extend(next);
    }
    all
}
