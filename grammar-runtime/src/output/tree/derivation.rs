//! Replays a tree as rewriting steps.

use super::Node;
use super::print::Label;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

/// The steps from the start rule to the input, from [`Tree::leftmost_derivation`] or
/// [`Tree::rightmost_derivation`]. It is an iterator of forms, and displays as all that are left.
///
/// ```
/// grammar_macro::grammar! { S -> A A; A -> 'a'; }
///
/// let tree = GRAMMAR.parse("aa")?.tree();
/// let forms: Vec<String> = tree.leftmost_derivation().map(|form| form.to_string()).collect();
/// assert_eq!(forms, ["S", "A A", r#""a" A"#, r#""a" "a""#]);
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
///
/// [`Tree::leftmost_derivation`]: crate::Tree::leftmost_derivation
/// [`Tree::rightmost_derivation`]: crate::Tree::rightmost_derivation
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct Derivation<'t, 'i, R> {
    next: Option<Vec<Node<'t, 'i, R>>>,
    is_leftmost: bool,
}

/// One step of a [`Derivation`]: a row of rules and tokens. An empty one displays as `ε`.
#[derive(Clone, Debug)]
pub struct Form<'t, 'i, R>(Vec<Node<'t, 'i, R>>);

impl<'t, 'i, R> Derivation<'t, 'i, R> {
    pub(super) fn new(root: Node<'t, 'i, R>, is_leftmost: bool) -> Self {
        Self { next: Some(vec![root]), is_leftmost }
    }
}

impl<'t, 'i, R> Iterator for Derivation<'t, 'i, R> {
    type Item = Form<'t, 'i, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let form = self.next.take()?;
        let mut rules = (0..form.len()).filter(|&at| !form[at].is_token());
        if let Some(at) = if self.is_leftmost { rules.next() } else { rules.next_back() } {
            self.next.insert(form.clone()).splice(at..=at, form[at].children());
        }
        Some(Form(form))
    }
}

impl<R> FusedIterator for Derivation<'_, '_, R> {}

impl<R> Clone for Derivation<'_, '_, R> {
    fn clone(&self) -> Self {
        Self { next: self.next.clone(), ..*self }
    }
}

impl<R> fmt::Display for Derivation<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (step, form) in self.clone().enumerate() {
            write!(f, "{}{form}", if step == 0 { "  " } else { "\n⇒ " })?;
        }
        Ok(())
    }
}

impl<'t, 'i, R> Form<'t, 'i, R> {
    /// Its rules and tokens, in order.
    #[must_use]
    pub fn nodes(&self) -> &[Node<'t, 'i, R>] {
        &self.0
    }
}

impl<R> fmt::Display for Form<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.0.split_first() else {
            return f.write_str("ε");
        };
        write!(f, "{}", Label(*first))?;
        rest.iter().try_for_each(|&node| write!(f, " {}", Label(node)))
    }
}
