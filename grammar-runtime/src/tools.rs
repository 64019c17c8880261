//! What a tree needs its grammar for: its pieces, and owning its text.

use crate::engine::Machine;
use crate::input::Lexer;
use crate::output::tree;
use crate::run::Pipeline;
use crate::{Grammar, Node, OwnedTree, Piece, Rules, ScratchTree, Tree};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::SkipTables;

/// The pieces of `tree`. `pipeline` gives that for a start.
pub fn pieces<'t, 'i, 'g: 'i, R, L: Lexer, M: Machine + Copy>(
    tree: &'t Tree<'i, R>,
    skips: &SkipTables<'g>,
    pipeline: impl FnOnce(usize) -> Pipeline<'g, L, M>,
) -> Vec<Piece<'t, 'i, R>> {
    cut(tree.root(), &tree.removed, skips, pipeline)
}

fn cut<'t, 'i, 'g: 'i, R, L: Lexer, M: Machine + Copy>(
    root: Node<'t, 'i, R>,
    removed: &[Range<usize>],
    skips: &SkipTables<'g>,
    pipeline: impl FnOnce(usize) -> Pipeline<'g, L, M>,
) -> Vec<Piece<'t, 'i, R>> {
    let (tables, input) = (root.source().tables, root.source().input);
    let start = tables.starts().position(|it| tables.symbol(it).rule == root.rule_number());
    let pipeline = pipeline(start.unwrap_or(0));
    let tokens = if tables.shows_tokens { Vec::new() } else { pipeline.symbol_spans(input) };
    tree::pieces(root, tokens, removed, |gaps| {
        let mut all = Vec::new();
        pipeline
            .lexer
            .find_skipped(skips, input, gaps, &mut |span, name| all.push((span, skips.name(name))));
        all
    })
}

fn of_rules<'t, 'i, R: Rules>(
    root: Node<'t, 'i, R>,
    removed: &[Range<usize>],
) -> Vec<Piece<'t, 'i, R>> {
    cut(root, removed, R::SKIPS, |start| Grammar::<R>::NEW.pipeline(R::LEXER, R::machine(start)))
}

impl<'i, R: Rules> Tree<'i, R> {
    /// All of the input in order, byte for byte: tokens, skipped text, and what a repair has removed. Each
    /// call cuts the skipped text again.
    ///
    /// ```
    /// grammar_macro::grammar! {
    ///     skip Comment;
    ///     List -> regex("[a-z]+") % ",";
    ///     Comment -> regex("#.*");
    /// }
    ///
    /// let tree = GRAMMAR.tree("a, # first\nb")?;
    /// assert!(tree.pieces().map(|it| it.text()).eq(["a", ",", " ", "# first", "\n", "b"]));
    /// assert_eq!(tree.pieces().position(|it| it.name() == Some("Comment")), Some(3));
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    pub fn pieces(
        &self,
    ) -> impl DoubleEndedIterator<Item = Piece<'_, 'i, R>> + ExactSizeIterator + Clone {
        of_rules(self.root(), &self.removed).into_iter()
    }

    /// The same tree, with a copy of its input. [`OwnedTree`] has an example.
    #[must_use]
    pub fn into_owned(self) -> OwnedTree<R> {
        OwnedTree::new(self, R::TREE)
    }
}

impl<R: Rules> OwnedTree<R> {
    /// As [`Tree::pieces`].
    pub fn pieces(
        &self,
    ) -> impl DoubleEndedIterator<Item = Piece<'_, '_, R>> + ExactSizeIterator + Clone {
        of_rules(self.root(), &self.removed).into_iter()
    }
}

impl<'i, R: Rules> ScratchTree<'_, 'i, R> {
    /// As [`Tree::pieces`]. Needs the `alloc` feature.
    pub fn pieces(
        &self,
    ) -> impl DoubleEndedIterator<Item = Piece<'_, 'i, R>> + ExactSizeIterator + Clone {
        of_rules(self.root(), &[]).into_iter()
    }
}
