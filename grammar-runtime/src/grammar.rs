//! The public face of a compiled grammar.

use crate::engine::derive::{Referee, TreePlan};
use crate::error::GaveUp;
use crate::output::values::Evaluator;
use crate::run::{Job, Pipeline, TreeJob, Wording, worst_case_bytes};
use crate::{Cnf, Error, Limits, Reach, Rules, Scratch, ScratchTree, Stream};
#[cfg(feature = "alloc")]
use crate::{Forest, Recovered, Sentences, Table, Tree, engine::Chart, recover::Recovery};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt;
use core::marker::PhantomData;
use grammar_tables::TreeTables;
#[cfg(feature = "std")]
use std::io;

#[cfg(feature = "alloc")]
const NO_SENTENCES: &str = "a grammar with its own lexer or with Rust in `code` cannot make sentences, since only that knows its tokens";

/// A compiled grammar, with a start rule and limits. `grammar!` defines one, named `GRAMMAR`.
///
/// | To | Call |
/// | --- | --- |
/// | get a yes or a no | [`recognize`](Self::recognize) |
/// | know why not, or read untrusted input | [`check`](Self::check) |
/// | use no memory but your own | [`check_in`](Self::check_in) |
/// | read input in pieces, or complete it | [`stream_in`](Self::stream_in) |
/// | take fields from it, or get its tree | [`tree`](#method.tree), or [`tree_in`](Self::tree_in) with no allocator |
/// | find every mistake, and get a tree all the same | [`recover`](#method.recover) |
/// | count or list all of its trees | [`parse`](#method.parse) |
/// | make input for a test | [`sentences`](#method.sentences) or [`generate`](#method.generate) |
#[derive(Clone, Copy)]
#[must_use]
pub struct Grammar<R> {
    start: usize,
    limits: Limits,
    rules: PhantomData<R>,
}

impl<R: Rules> Grammar<R> {
    #[doc(hidden)]
    pub const NEW: Self = Self { start: 0, limits: Limits::new(), rules: PhantomData };

    /// The same grammar from another of its start rules.
    ///
    /// ```
    /// grammar_macro::grammar! {
    ///     start Pair, Number;
    ///     Pair -> Number ',' Number;
    ///     Number -> '0'..='9'+;
    /// }
    ///
    /// assert!(GRAMMAR.recognize("4,20"));
    /// assert!(GRAMMAR.at(Start::Number).recognize("20"));
    /// ```
    pub fn at(self, start: R::Start) -> Self {
        Self { start: R::start_number(start), ..self }
    }

    /// The same grammar under other limits. [`Limits`] has an example.
    pub const fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Whether `input` is a sentence of the grammar.
    ///
    /// ```
    /// grammar_macro::grammar! { S -> 'a' S 'b' | (); }
    ///
    /// assert!(GRAMMAR.recognize("aabb"));
    /// assert!(!GRAMMAR.recognize("aab"));
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`check`](Self::check) would give up. It never says `false` for want of room.
    #[must_use]
    #[track_caller]
    pub fn recognize(&self, input: &str) -> bool {
        match self.pipeline(R::VERDICT_LEXER, R::machine(self.start)).recognize_text(input) {
            Ok(verdict) => verdict,
            Err(reason) => gave_up(reason),
        }
    }

    /// Checks `input`, and says what is wrong with it. It never panics.
    ///
    /// It runs on the stack. With the `alloc` feature, a chart that outgrows that moves to the heap.
    ///
    /// ```
    /// grammar_macro::grammar! { Order -> "eat" ("fish" | "rice"); }
    ///
    /// let error = GRAMMAR.check("eat eat").unwrap_err();
    /// assert_eq!(error.to_string(), r#"1:5: expected "fish" or "rice", found "eat""#);
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Syntax`] if the input is not a sentence. Any other error means that it gave up.
    pub fn check(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        self.verdict_job().check(input.as_ref())
    }

    /// Checks `input` in `scratch`, and in no other memory. [`Scratch`] has an example.
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check), or [`Error::OutOfScratch`] if `scratch` is too small.
    pub fn check_in<const BYTES: usize>(
        &self,
        input: impl AsRef<[u8]>,
        scratch: &mut Scratch<BYTES>,
    ) -> Result<(), Error> {
        self.verdict_job().check_in(input.as_ref(), scratch.as_mut())
    }

    /// How far [`check`](Self::check) reads `input`, for a call that has given up. It reads it again.
    /// [`Reach`] has an example.
    #[must_use]
    pub fn reach_of_check(&self, input: impl AsRef<[u8]>) -> Reach {
        self.verdict_job().pipeline.reach(input.as_ref())
    }

    /// The same for [`tree`](#method.tree). Needs the `alloc` feature.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn reach_of_tree(&self, input: impl AsRef<[u8]>) -> Reach {
        self.tree_job(R::TREE).reach(input.as_ref())
    }

    /// Starts to check input that arrives in pieces. [`Stream`] has an example.
    pub fn stream_in<'s, const BYTES: usize>(&self, scratch: &'s mut Scratch<BYTES>) -> Stream<'s> {
        self.verdict_job().stream_in(scratch.as_mut())
    }

    /// The size of a [`Scratch`] that can decide every input of up to `length` bytes.
    ///
    /// This is the bound for the most ambiguous grammar of this size, and grows with the square of
    /// `length`. For long input, measure with [`Scratch::peak`] instead.
    ///
    /// ```
    /// use grammar_runtime::Scratch;
    ///
    /// grammar_macro::grammar! { S -> S S | 'a'; }
    ///
    /// let mut scratch = Scratch::<{ GRAMMAR.scratch_for(40) }>::new();
    /// assert_eq!(GRAMMAR.check_in("a".repeat(40), &mut scratch), Ok(()));
    /// ```
    #[must_use]
    pub const fn scratch_for(&self, length: usize) -> usize {
        worst_case_bytes(R::ALPHABET, R::CHART, length)
    }

    /// Checks all that `reader` yields, without holding it in memory. Needs the `std` feature.
    ///
    /// Wrap a plain [`io::Read`], such as a file, in an [`io::BufReader`], or call
    /// [`check_reader`](Self::check_reader).
    ///
    /// ```
    /// grammar_macro::grammar! { Lines -> ('a'..='z'* '\n')*; }
    ///
    /// let verdict = GRAMMAR.check_buf_read(std::io::Cursor::new("one\ntwo\n"))?;
    /// assert_eq!(verdict, Ok(()));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The outer error is the reader's, and the inner one is as from [`check`](Self::check).
    #[cfg(feature = "std")]
    pub fn check_buf_read(&self, mut reader: impl io::BufRead) -> io::Result<Result<(), Error>> {
        self.verdict_job().check_buffered(&mut reader).map(|(verdict, _)| verdict)
    }

    /// Checks all that `reader` yields, through a buffer of its own. Needs the `std` feature.
    ///
    /// ```
    /// use std::io::{Read, repeat};
    ///
    /// grammar_macro::grammar! { Zeros -> '0'*; }
    ///
    /// assert_eq!(GRAMMAR.check_reader(repeat(b'0').take(100_000))?, Ok(()));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`check_buf_read`](Self::check_buf_read).
    #[cfg(feature = "std")]
    pub fn check_reader(&self, reader: impl io::Read) -> io::Result<Result<(), Error>> {
        self.check_buf_read(io::BufReader::new(reader))
    }

    /// The preferred tree of `input`, which is text or bytes. Needs the `alloc` feature.
    ///
    /// It is the tree that `parse(input)?.tree()` gives, but no forest is built. In a grammar with
    /// `keep`, it has only its root and the kept rules, and is made much sooner.
    ///
    /// ```
    /// grammar_macro::grammar! {
    ///     keep Number;
    ///     List -> Number (',' Number)*;
    ///     Number -> '0'..='9'+;
    /// }
    ///
    /// let tree = GRAMMAR.tree("4,20")?;
    /// assert!(tree.root().find_all(Rule::Number).map(|node| node.text()).eq(["4", "20"]));
    /// # Ok::<(), grammar_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check), or [`Error::TooLong`] from 2 GiB of input on.
    #[cfg(feature = "alloc")]
    pub fn tree<'i>(&self, input: &'i (impl AsRef<[u8]> + ?Sized)) -> Result<Tree<'i, R>, Error> {
        self.tree_job(R::TREE).tree(input.as_ref())
    }

    /// The preferred tree of `input`, made in `scratch` and in no other memory. [`ScratchTree`] has
    /// an example.
    ///
    /// To size the scratch, give your hardest input a large one and read [`Scratch::peak`].
    ///
    /// # Errors
    ///
    /// As [`check_in`](Self::check_in), or [`Error::TooLong`] from 2 GiB of input on.
    pub fn tree_in<'s, 'i, const BYTES: usize>(
        &self,
        input: &'i (impl AsRef<[u8]> + ?Sized),
        scratch: &'s mut Scratch<BYTES>,
    ) -> Result<ScratchTree<'s, 'i, R>, Error> {
        self.tree_job(R::TREE).tree_in(input.as_ref(), scratch.as_mut())
    }

    /// Every mistake in `input` with a repair for each, and the tree of the repaired input. Needs the
    /// `alloc` feature. [`Recovered`] has an example.
    ///
    /// # Errors
    ///
    /// Only if it gave up, or if the grammar has no sentence at all.
    #[cfg(feature = "alloc")]
    pub fn recover<'i>(
        &self,
        input: &'i (impl AsRef<[u8]> + ?Sized),
    ) -> Result<Recovered<'i, R>, Error> {
        self.recovery(R::TREE).recover(input.as_ref())
    }

    /// The mistakes that [`recover`](Self::recover) finds, with no tree. If it gives up, it says why, and keeps
    /// those that it has found. The last may then have no repair. Needs the `alloc` feature.
    ///
    /// ```
    /// grammar_macro::grammar! { List -> regex("[a-z]+") % ","; }
    ///
    /// let (mistakes, outcome) = GRAMMAR.mistakes("a b, c, d,, e");
    /// assert_eq!((mistakes.len(), outcome), (2, Ok(())));
    /// ```
    #[cfg(feature = "alloc")]
    pub fn mistakes(
        &self,
        input: impl AsRef<[u8]>,
    ) -> (alloc::vec::Vec<crate::Mistake>, Result<(), Error>) {
        self.recovery(R::TREE).mistakes(input.as_ref())
    }

    /// What can stand at byte `offset` of `input`, in spite of mistakes before it, and whatever follows. Needs the
    /// `alloc` feature. [`Completion`](crate::Completion) has an example.
    ///
    /// # Errors
    ///
    /// Only if it gave up.
    #[cfg(feature = "alloc")]
    pub fn complete(
        &self,
        input: impl AsRef<[u8]>,
        offset: usize,
    ) -> Result<crate::Completion<R>, Error> {
        self.recovery(R::FOREST).complete(input.as_ref(), offset)
    }

    /// Every derivation of `input`. Needs the `alloc` feature. [`Forest`] has an example.
    ///
    /// # Errors
    ///
    /// As [`check`](Self::check).
    #[cfg(feature = "alloc")]
    pub fn parse<'i>(&self, input: &'i str) -> Result<Forest<'i, R>, Error> {
        self.tree_job(R::FOREST).parse(input)
    }

    /// Every sentence, lazily, those of the fewest symbols first. Needs the `alloc` feature.
    /// [`Sentences`] has an example.
    ///
    /// A class or a pattern stands for up to three of its members, and tokens have a space between
    /// them. [`check`](Self::check) accepts each sentence, and none comes twice. It ends when the
    /// language does. It also gives up after 10,000 sequences of tokens in a row that cannot be
    /// spelt, because the lexer would cut their text in another way.
    ///
    /// # Panics
    ///
    /// In a grammar with its own `lexer` or with Rust in `code`, whose tokens it cannot spell.
    #[cfg(feature = "alloc")]
    #[track_caller]
    pub fn sentences(&self) -> Sentences<'static> {
        assert!(R::ALPHABET.mode.knows_spellings(), "{NO_SENTENCES}");
        let forest = TreePlan { tables: R::FOREST, start: self.start, referee: None };
        self.pipeline(R::VERDICT_LEXER, R::machine(self.start)).sentences(R::LEXER_TABLES, forest)
    }

    /// A random sentence of about `size` tokens, characters or bytes. Needs the `alloc` feature.
    ///
    /// [`check`](Self::check) accepts it. A seed gives the same sentence on every platform, though
    /// another release may give another. Over many seeds, every alternative is used.
    ///
    /// ```
    /// grammar_macro::grammar! { Sum -> regex("[1-9][0-9]{0,3}") % "+"; }
    ///
    /// for seed in 0..100 {
    ///     let sum = GRAMMAR.generate(seed, 9);
    ///     assert!(sum.split('+').all(|term| term.trim().parse::<u16>().is_ok()), "{sum}");
    /// }
    /// ```
    ///
    /// # Panics
    ///
    /// If it finds no sentence that is UTF-8, as in a grammar that has none or has its own `lexer`.
    /// [`generate_bytes`](Self::generate_bytes) never panics.
    #[cfg(feature = "alloc")]
    #[must_use]
    #[track_caller]
    pub fn generate(&self, seed: u64, size: usize) -> String {
        let text = self.sentences().random(seed, size, true);
        text.and_then(|it| String::from_utf8(it).ok())
            .expect("`generate` found no sentence that is UTF-8; call `generate_bytes`")
    }

    /// As [`generate`](Self::generate), but in a grammar of bytes the sentence need not be UTF-8.
    /// It is `None` if no sentence is found.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn generate_bytes(&self, seed: u64, size: usize) -> Option<Vec<u8>> {
        R::ALPHABET.mode.knows_spellings().then(|| self.sentences().random(seed, size, false))?
    }

    /// The grammar in Chomsky Normal Form, for display.
    ///
    /// ```
    /// grammar_macro::grammar! { S -> 'a' S 'b' | 'c'; }
    ///
    /// assert!(GRAMMAR.cnf().to_string().contains("S0 -> T_a_S T_b | 'c';"));
    /// ```
    #[must_use]
    pub const fn cnf(&self) -> Cnf {
        Cnf(R::CNF.source)
    }

    /// The textbook's CYK table for `input`. Needs the `alloc` feature. [`Table`] has an example.
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`] past [`Table::MAX_SYMBOLS`], and [`Error::Syntax`] only if the input
    /// cannot be cut into symbols: a rejected input has a table too. The limit on work applies.
    #[cfg(feature = "alloc")]
    pub fn table<'i>(&self, input: &'i str) -> Result<Table<'i>, Error> {
        crate::textbook::table(&self.job(Chart::new(R::CHART, self.start)), R::CNF, input)
    }

    /// Generated code runs typed rules with this, and with the next.
    #[doc(hidden)]
    pub fn evaluator(&self, tables: &'static TreeTables<'static>) -> Evaluator<'static, R::Lexer> {
        Evaluator(self.tree_job(tables))
    }

    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    pub fn recovery(&self, tables: &'static TreeTables<'static>) -> Recovery<'static, R::Lexer> {
        let (machine, chart) = (R::machine(self.start).into(), Chart::new(R::CHART, self.start));
        Recovery { job: self.tree_job(tables), machine, chart }
    }

    fn tree_job(&self, tables: &'static TreeTables<'static>) -> TreeJob<'static, R::Lexer> {
        self.job(TreePlan { tables, start: self.start, referee: const { Referee::of(R::FOREST) } })
    }

    fn verdict_job(&self) -> Job<'static, R::Lexer, R::Machine> {
        self.job(R::machine(self.start))
    }

    fn job<M>(&self, machine: M) -> Job<'static, R::Lexer, M> {
        Job {
            pipeline: self.pipeline(R::LEXER, machine),
            terminals: const { Wording::new(R::TERMINALS) },
        }
    }

    pub(crate) fn pipeline<M>(
        &self,
        lexer: R::Lexer,
        machine: M,
    ) -> Pipeline<'static, R::Lexer, M> {
        #[cfg(feature = "alloc")]
        let lexer = crate::input::Lexer::within(lexer, self.limits.tree_heap());
        Pipeline { lexer, machine, alphabet: R::ALPHABET, limits: self.limits, stack: R::STACK }
    }
}

#[cold]
#[track_caller]
fn gave_up(reason: GaveUp) -> ! {
    panic!("`recognize` {}; call `check` to get this as an error", reason.reason())
}

impl<R> fmt::Debug for Grammar<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("start", &self.start).field("limits", &self.limits).finish()
    }
}
