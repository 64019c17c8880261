//! The lexer of an ANTLR grammar that has `code`. A parser's predicate may look at any token, so it cuts
//! all of the input before the parser sees any.
//!
//! | Module | Job |
//! | --- | --- |
//! | `lexing`, `tokens` | What the user's code sees: the token that is being made, and those that are made. |
//! | `cut` | Makes each token, and passes it through the filter. |
//! | `matching`, `trace` | Find the longest match, and the actions in the middle of it. |
//! | `guards` | Gives the parser a symbol for each predicate that it waits for and that holds. |

mod cut;
mod guards;
mod lexing;
mod matching;
mod tokens;
mod trace;

use super::{Lexer, Next, Parser, Stop, TakeSkipped, as_text};
use crate::error::GaveUp;
use alloc::boxed::Box;
use core::ops::Range;
use cut::{Cutter, Meter};
use grammar_tables::{CodedTables, SkipTables};

pub use guards::Guards;
pub use lexing::{Draft, Lexing};
pub use tokens::{Place, Token, TokenList, Vocabulary};

/// The user's state, with the arms of the `code` directive. The macro implements it.
pub trait Hooks {
    /// Runs a lexer's predicate, or its action, whose answer does not matter.
    fn lex(&mut self, call: u32, draft: &mut Draft<'_>) -> bool;

    fn filter(&mut self, draft: &mut Draft<'_>);

    /// Runs a parser's predicate, before the token at `index`.
    fn holds(&self, call: u32, tokens: &TokenList<'_>, index: usize) -> bool;
}

/// Makes the state for one input.
pub type NewHooks = fn() -> Box<dyn Hooks>;

#[derive(Clone, Copy)]
pub struct Coded<'t> {
    tables: &'t CodedTables<'t>,
    new_hooks: NewHooks,
    /// The most bytes that its tokens may take.
    heap: usize,
    gives_guards: bool,
}

/// An input that has been cut, and the state that that has left.
struct Lexed<'a> {
    tables: &'a CodedTables<'a>,
    tokens: TokenList<'a>,
    hooks: Box<dyn Hooks>,
}

impl<'t> Coded<'t> {
    pub const fn new(tables: &'t CodedTables<'t>, new_hooks: NewHooks) -> Self {
        Self { tables, new_hooks, heap: usize::MAX, gives_guards: true }
    }

    fn cut<'a>(&self, text: &'a str, meter: Meter<'_>) -> Result<Lexed<'a>, GaveUp>
    where
        't: 'a,
    {
        let (tables, mut hooks) = (self.tables, (self.new_hooks)());
        let draft = Draft::new(TokenList::new(text, self.heap)?);
        let tokens = Cutter::new(tables, &mut *hooks, draft, meter).cut()?;
        Ok(Lexed { tables, tokens, hooks })
    }

    fn read_all(&self, parser: &mut impl Parser, bytes: &[u8]) -> Result<Next, Stop> {
        if let Some(text) = as_text(parser, bytes)? {
            let lexed = self.cut(text, &mut |work| {
                parser.note_reread(work);
                parser.meter()
            })?;
            lexed.feed(parser, self.asks_parser())?;
        }
        Ok(Next::Rest(bytes.len()))
    }
}

impl Lexer for Coded<'_> {
    fn read(&mut self, parser: &mut impl Parser, _: usize) -> Result<Next, Stop> {
        parser.with_input(|parser, bytes| self.read_all(parser, bytes)).ok_or(GaveUp::NoStream)?
    }

    fn asks_parser(&self) -> bool {
        self.gives_guards && self.tables.guard_count() > 0
    }

    fn reads_all_at_once(&self) -> bool {
        true
    }

    fn find_skipped(
        &self,
        _: &SkipTables<'_>,
        input: &[u8],
        _: &[Range<usize>],
        take: TakeSkipped<'_>,
    ) {
        // A tree has been made of this input, so cutting it is known to be affordable.
        let Some(Ok(tokens)) = str::from_utf8(input).ok().map(|it| TokenList::new(it, self.heap))
        else {
            return;
        };
        let (mut hooks, meter) = ((self.new_hooks)(), &mut |_| Ok(()));
        let _ = Cutter {
            take_skipped: Some(take),
            ..Cutter::new(self.tables, &mut *hooks, Draft::new(tokens), meter)
        }
        .cut();
    }

    fn within(self, heap: usize) -> Self {
        Self { heap, ..self }
    }

    fn take_guards<'a>(&mut self, input: &'a [u8]) -> Result<Option<Box<dyn Guards + 'a>>, GaveUp>
    where
        Self: 'a,
    {
        let text = str::from_utf8(input).ok().filter(|_| self.asks_parser());
        self.gives_guards = false;
        // Only an input that has been rejected is asked for these, so cutting it is known to be affordable.
        text.map(|text| Ok(Box::new(self.cut(text, &mut |_| Ok(()))?) as _)).transpose()
    }
}

impl Lexed<'_> {
    fn feed(&self, parser: &mut impl Parser, has_guards: bool) -> Result<(), Stop> {
        let (count, mut index) = (self.tokens.count(), 0);
        let mut candidates = alloc::vec::Vec::new();
        loop {
            let mut next = parser.skim_tokens(0, |_, at, _| {
                if index == count || has_guards && self.may_be_guarded(index) {
                    return Next::Passed(at);
                }
                index += 1;
                self.symbol(index - 1)
            });
            if let Next::Passed(_) = next {
                if index == count {
                    break;
                }
                self.give_likely_guards(parser, index, &mut candidates)?;
                (next, index) = (self.symbol(index), index + 1);
            }
            match &next {
                Next::Symbol(kind, span) if parser.take(*kind, span.clone())? => parser.meter()?,
                _ => {
                    // An error must also list what could have come after a guard that this token cannot.
                    if has_guards {
                        self.give_all_guards(parser, index - 1)?;
                    }
                    _ = parser.give(next)?;
                }
            }
        }
        if has_guards {
            self.give_all_guards(parser, count)?;
        }
        Ok(())
    }

    #[inline]
    fn symbol(&self, index: usize) -> Next {
        let token = self.tokens.stored(index);
        match token.fault {
            None => Next::Symbol(self.tables.kind(token.kind), token.span()),
            Some(cause) => Next::Unreadable(cause, token.span()),
        }
    }
}
