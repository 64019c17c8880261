//! What recovery gives.

use crate::error::{Error, SyntaxError, Terminal, Written, quote_line};
use crate::output::tree::Tree;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Every mistake in an input, and a tree in spite of them, from [`Grammar::recover`](crate::Grammar::recover).
///
/// ```
/// grammar_macro::grammar! {
///     Program -> ("print" Number ";")*;
///     Number -> regex("[0-9]+");
/// }
///
/// let recovered = GRAMMAR.recover("print 1\nprint 2;\nprint;")?;
/// let lines: Vec<usize> = recovered.mistakes().iter().map(|it| it.error().line()).collect();
/// assert_eq!(lines, [2, 3]);
///
/// let root = recovered.tree().root();
/// assert_eq!(root.descendants().filter(|node| node.is_missing()).count(), 2);
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered<'i, R> {
    pub(super) mistakes: Vec<Mistake>,
    pub(super) tree: Tree<'i, R>,
}

impl<'i, R> Recovered<'i, R> {
    /// The mistakes in order. There are none just when [`check`](crate::Grammar::check) accepts the
    /// input, and the first holds the error that it gives.
    #[must_use]
    pub fn mistakes(&self) -> &[Mistake] {
        &self.mistakes
    }

    /// The preferred tree of the repaired input, with spans in the real one.
    #[must_use]
    pub fn tree(&self) -> &Tree<'i, R> {
        &self.tree
    }
}

/// A syntax error, and its repair. It displays as both.
///
/// ```
/// use grammar_runtime::{Edit, Terminal};
///
/// grammar_macro::grammar! { Call -> "f" "(" "x"* ")" ";"; }
///
/// let recovered = GRAMMAR.recover("f(x;")?;
/// let mistake = &recovered.mistakes()[0];
/// assert_eq!(mistake.edits(), [Edit::Insert(3, Terminal::Text(")"))]);
/// assert_eq!(mistake.opener(), Some(1..2));
/// assert!(mistake.report("f(x;").to_string().contains("not closed\n  |\n1 | f(x;\n  |  ^\n"));
/// assert_eq!(mistake.repair(), r#"insert ")" after "x""#);
/// assert_eq!(mistake.to_string(), r#"1:4: expected ")" or "x", found ";"; insert ")" after "x""#);
/// # Ok::<(), grammar_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub(super) error: SyntaxError,
    pub(super) edits: Vec<Edit>,
    pub(super) repair: String,
    pub(super) opener: Option<Range<usize>>,
}

impl Mistake {
    /// It has no repair yet.
    pub(super) fn new(error: SyntaxError) -> Self {
        Self { error, edits: Vec::new(), repair: String::new(), opener: None }
    }

    /// Where the input, with all earlier repairs made, first goes wrong.
    #[must_use]
    pub fn error(&self) -> &SyntaxError {
        &self.error
    }

    /// The repair, which may begin before the error. No edit begins before the end of an earlier one,
    /// in this mistake or another, so all can be made in one pass.
    #[must_use]
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The repair in words.
    #[must_use]
    pub fn repair(&self) -> &str {
        &self.repair
    }

    /// The span of the bracket, the quote or the keyword that the repair closes, if there is one.
    #[must_use]
    pub fn opener(&self) -> Option<Range<usize>> {
        self.opener.clone()
    }

    /// The error above its line of `input`, then any [opener](Self::opener) above its own, and then the repair.
    #[must_use]
    pub fn report<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> impl fmt::Display + 'a {
        let (input, error) = (input.as_ref(), &self.error);
        Written(move |f: &mut fmt::Formatter<'_>| {
            write!(f, "{}", Error::Syntax(*error).report(input))?;
            if let Some(opener) = self.opener().filter(|it| it.start != error.offset())
                && let Some(between) = input.get(opener.start..error.offset())
            {
                let lines = between.iter().filter(|&&it| it == b'\n').count();
                f.write_str("\nnote: this is not closed")?;
                quote_line(f, input, opener, error.line().saturating_sub(lines))?;
            }
            if self.repair.is_empty() { Ok(()) } else { write!(f, "\nhelp: {}", self.repair) }
        })
    }

    /// The heap that it holds.
    pub(super) fn bytes(&self) -> usize {
        super::symbols::bytes_of(&self.edits) + self.repair.capacity()
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.error, self.repair)
    }
}

/// One part of a repair. [`Mistake`] has an example.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Edit {
    /// These bytes of the input are left out.
    Remove(Range<usize>),
    /// This terminal is put in at this offset.
    Insert(usize, Terminal),
}
