//! Any of the lexers, for a grammar that is loaded at run time, and for a stream, whose type cannot name
//! its own.

use super::{Input, Run};
use crate::engine::AnyMachine;
use crate::input::{
    Antlr, Bytes, Chars, Contextual, Lexer, NestedTokens, Next, Own, Parser, Stop, Tokens,
    Unfinished,
};
#[cfg(feature = "alloc")]
use {
    crate::error::GaveUp,
    crate::input::coded::{Coded, Guards, NewHooks},
    crate::input::{Modes, TakeSkipped},
    alloc::boxed::Box,
    core::ops::Range,
    grammar_tables::{Kind, LexerTables, SkipTables},
};

/// [`Run::read`], with whichever lexer is given.
pub type ReadAny =
    fn(&mut Run<'_, AnyMachine<'_>>, &mut AnyLexer<'_>, Input<'_>) -> Result<usize, Stop>;

/// A lexer that a stream can hold.
pub trait Streamable<'t>: Lexer + Into<AnyLexer<'t>> {
    /// Reads with an [`AnyLexer`] that was made from this one. Its own `read` would link them all.
    const READ: ReadAny;
}

macro_rules! lexers {
    ($($(#[$gate:meta])? $name:ident),*) => {
        #[derive(Clone, Copy)]
        pub enum AnyLexer<'t> {
            $($(#[$gate])? $name($name<'t>),)*
        }

        impl Lexer for AnyLexer<'_> {
            #[inline]
            fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
                match self {
                    $($(#[$gate])? Self::$name(lexer) => lexer.read(parser, at),)*
                }
            }

            fn asks_parser(&self) -> bool {
                match self {
                    $($(#[$gate])? Self::$name(lexer) => lexer.asks_parser(),)*
                }
            }

            fn reads_all_at_once(&self) -> bool {
                match self {
                    $($(#[$gate])? Self::$name(lexer) => lexer.reads_all_at_once(),)*
                }
            }

            fn unfinished(&self) -> Unfinished<'_> {
                match self {
                    $($(#[$gate])? Self::$name(lexer) => lexer.unfinished(),)*
                }
            }

            #[cfg(feature = "alloc")]
            fn memory(&self) -> u16 {
                match self {
                    $(Self::$name(lexer) => lexer.memory(),)*
                }
            }

            #[cfg(feature = "alloc")]
            fn recall(&mut self, memory: u16) {
                match self {
                    $(Self::$name(lexer) => lexer.recall(memory),)*
                }
            }

            #[cfg(feature = "alloc")]
            fn modes(&mut self) -> Option<&mut Modes> {
                match self {
                    $(Self::$name(lexer) => lexer.modes(),)*
                }
            }

            #[cfg(feature = "alloc")]
            fn switch(&mut self, kind: Kind) -> bool {
                match self {
                    $(Self::$name(lexer) => lexer.switch(kind),)*
                }
            }

            #[cfg(feature = "alloc")]
            fn find_skipped(&self, tables: &SkipTables<'_>, input: &[u8], gaps: &[Range<usize>], take: TakeSkipped<'_>) {
                match self {
                    $(Self::$name(lexer) => lexer.find_skipped(tables, input, gaps, take),)*
                }
            }

            #[cfg(feature = "alloc")]
            fn take_guards<'a>(&mut self, input: &'a [u8]) -> Result<Option<Box<dyn Guards + 'a>>, GaveUp>
            where
                Self: 'a,
            {
                match self {
                    $(Self::$name(lexer) => lexer.take_guards(input),)*
                }
            }
        }

        $(
            $(#[$gate])?
            impl<'t> From<$name<'t>> for AnyLexer<'t> {
                fn from(lexer: $name<'t>) -> Self {
                    Self::$name(lexer)
                }
            }

            $(#[$gate])?
            impl<'t> Streamable<'t> for $name<'t> {
                const READ: ReadAny = |run, lexer, input| match lexer {
                    AnyLexer::$name(lexer) => run.read(lexer, input),
                    _ => unreachable!("the lexer was made from this one"),
                };
            }
        )*
    };
}

lexers!(
    Bytes,
    Chars,
    Tokens,
    NestedTokens,
    Contextual,
    Antlr,
    Own,
    #[cfg(feature = "alloc")]
    Coded
);

impl<'t> Streamable<'t> for AnyLexer<'t> {
    const READ: ReadAny = |run, lexer, input| run.read(lexer, input);
}

#[cfg(feature = "alloc")]
impl<'t> AnyLexer<'t> {
    /// Only a lexer with code needs `new_hooks`.
    pub fn new(tables: &'t LexerTables<'t>, new_hooks: Option<NewHooks>) -> Self {
        match tables {
            LexerTables::Bytes(alphabet) => Bytes::new(alphabet).into(),
            LexerTables::Chars(alphabet) => Chars::new(alphabet).into(),
            LexerTables::Tokens(tables) if tables.nests.is_empty() => Tokens::new(tables).into(),
            LexerTables::Tokens(tables) => NestedTokens::new(tables).into(),
            LexerTables::Contextual(tables) => Contextual::new(tables).into(),
            LexerTables::Antlr(tables) => Antlr::new(tables).into(),
            LexerTables::Coded(tables) => {
                Coded::new(tables, new_hooks.expect("it has code")).into()
            }
        }
    }
}
