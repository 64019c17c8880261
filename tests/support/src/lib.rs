//! What the tests and the fuzz targets share.

pub mod agree;
pub mod backtrack;
pub mod naive;
pub mod preferred;
pub mod random;
pub mod reference;

use grammar_cli::runner::{AnyJob, Runner};
use grammar_compiler::read::Files;
use grammar_compiler::{Built, Compilation};
use grammar_runtime::__private::{
    self as runtime, CachedChart, Chart, ScratchMut, ScratchState, Workspace,
};
use grammar_runtime::{Error, Forest, Limits, ScratchTree, Tree};

/// The machines that are held to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Paths {
    /// The chart, with nothing but the plain recurrence.
    Plain,
    /// Also the chart's narrow and dense steps.
    Chart,
    /// Also the cache, for verdicts and for trees.
    Cached,
    /// Also the automaton, where the grammar has one.
    All,
}

impl Paths {
    fn workspace(self, input: &str, limits: Limits) -> Workspace {
        if self >= Self::Cached {
            Workspace::for_tree(input.len(), limits)
        } else {
            Workspace::EMPTY
        }
    }
}

pub const PATHS: [Paths; 4] = [Paths::Plain, Paths::Chart, Paths::Cached, Paths::All];

/// Compiles the inside of an invocation without rustc. `files` stand in for the disk.
pub fn compile_with(source: &str, files: &[(&str, &[u8])]) -> Compilation {
    let files =
        files.iter().fold(Files::default(), |files, (path, text)| files.provide(path, *text));
    grammar_compiler::compile(source.parse().expect("the source should lex"), files).0
}

pub fn messages(compilation: &Compilation) -> Vec<String> {
    compilation.diagnostics.iter().map(|it| compilation.files.render(it).0).collect()
}

#[track_caller]
pub fn build_with(source: &str, files: &[(&str, &[u8])]) -> Built {
    let compilation = compile_with(source, files);
    let messages = messages(&compilation);
    compilation.built.unwrap_or_else(|| panic!("{source}\n{}", messages.join("\n")))
}

#[track_caller]
pub fn build(source: &str) -> Built {
    build_with(source, &[])
}

/// Runs a grammar on every path of the engine, and holds them to each other.
pub struct CrossCheck<'b>(pub Runner<'b>);

impl<'b> CrossCheck<'b> {
    pub fn new(built: &'b Built) -> Self {
        Self(Runner::new(built))
    }

    pub fn job(&self, paths: Paths) -> AnyJob<'_> {
        self.limited(paths, Limits::new())
    }

    pub fn limited(&self, paths: Paths, limits: Limits) -> AnyJob<'_> {
        let (Runner { chart, start, .. }, mut job) = (&self.0, self.0.job());
        // So small that the move to the heap is tested too.
        job.pipeline.stack = runtime::stack_scratch::<256>;
        let machine = match paths {
            Paths::Plain => Chart::plain(chart, *start).into(),
            Paths::Chart => Chart::new(chart, *start).into(),
            Paths::Cached => CachedChart::new(job.pipeline.alphabet, chart, *start).into(),
            Paths::All => job.pipeline.machine,
        };
        job.with_machine(machine).with_limits(limits)
    }

    /// The result on which every engine agrees.
    #[track_caller]
    pub fn check(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        let input = input.as_ref();
        let [plain, others @ ..] = PATHS.map(|paths| self.job(paths).check(input));
        assert!(
            others.iter().all(|other| *other == plain),
            "{:?}: {plain:?}, {others:?}",
            input.escape_ascii().to_string()
        );
        plain
    }

    #[track_caller]
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        match self.check(input) {
            Ok(()) => true,
            Err(Error::Syntax(_)) => false,
            Err(gave_up) => panic!("{gave_up}"),
        }
    }

    pub fn parse<'i>(&'i self, input: &'i str) -> Result<Forest<'i, u32>, Error> {
        self.0.parse(input)
    }

    /// `paths` say only whether it has a cache.
    pub fn parse_by<'i>(
        &'i self,
        job: AnyJob<'i>,
        paths: Paths,
        input: &'i str,
    ) -> Result<Forest<'i, u32>, Error> {
        self.0.for_forest(job).parse_with(input, paths.workspace(input, job.pipeline.limits))
    }

    pub fn tree_by<'i>(
        &'i self,
        job: AnyJob<'i>,
        paths: Paths,
        input: &'i str,
    ) -> Result<Tree<'i, u32>, Error> {
        self.0
            .for_tree(job)
            .tree_with(input.as_bytes(), paths.workspace(input, job.pipeline.limits))
    }

    /// The preferred tree, which is the same with and without a cache.
    #[track_caller]
    pub fn tree<'i>(&'i self, input: &'i str) -> Result<Tree<'i, u32>, Error> {
        let [plain, cached] =
            [Paths::Plain, Paths::All].map(|it| self.tree_by(self.job(it), it, input));
        assert_eq!(plain, cached, "{input:?}");
        plain
    }

    pub fn tree_in<'s, 'i>(
        &'i self,
        input: &'i str,
        scratch: &'s mut Words,
    ) -> Result<ScratchTree<'s, 'i, u32>, Error> {
        self.0.for_tree(self.job(Paths::All)).tree_in(input.as_bytes(), scratch.lend())
    }
}

/// A scratch whose size is chosen at run time. It begins full of rubbish.
pub struct Words {
    pub words: Vec<u32>,
    pub state: ScratchState,
}

impl Words {
    pub fn new(count: usize) -> Self {
        Self { words: vec![0xDEAD_BEEF; count], state: ScratchState::NEW }
    }

    pub fn lend(&mut self) -> ScratchMut<'_> {
        ScratchMut { words: &mut self.words, state: &mut self.state }
    }

    pub fn check(&mut self, job: AnyJob<'_>, input: &str) -> Result<(), Error> {
        job.check_in(input.as_bytes(), self.lend())
    }

    /// In words.
    pub fn peak(&self) -> usize {
        self.state.peak / 4
    }
}

#[track_caller]
pub fn assert_language(built: &Built, accepted: &[&str], rejected: &[&str]) {
    let runner = CrossCheck::new(built);
    accepted.iter().for_each(|input| assert_eq!(runner.check(input), Ok(()), "{input:?}"));
    rejected
        .iter()
        .for_each(|input| assert!(!runner.accepts(input), "{input:?} should be rejected"));
}

/// Every string of `alphabet` up to `length` characters.
pub fn all_strings(alphabet: &str, length: usize) -> Vec<String> {
    let (mut all, mut next) = (vec![String::new()], 0);
    while all[next].chars().count() < length {
        all.extend(alphabet.chars().map(|c| format!("{}{c}", all[next])).collect::<Vec<_>>());
        next += 1;
    }
    all
}

/// A file compiles with no message, and has this language. `rest` follows its path in the `include`.
#[track_caller]
pub fn reads_in_silence(rest: &str, text: &str, accepted: &[&str], rejected: &[&str]) {
    let compilation = compile_with(&format!("include \"g\" {rest};"), &[("g", text.as_bytes())]);
    assert_eq!(messages(&compilation), [""; 0], "{text}");
    assert_language(&compilation.built.unwrap(), accepted, rejected);
}

/// A file compiles, with a warning at `place` that holds `words` and that `allow doubtful` silences.
#[track_caller]
pub fn doubts(rest: &str, text: impl AsRef<[u8]>, place: &str, words: &str) {
    let compile = |more: &str| {
        compile_with(&format!("include \"g\" {rest}; {more}"), &[("g", text.as_ref())])
    };
    let (compilation, allowed) = (compile(""), compile("allow doubtful;"));
    let said = messages(&compilation);
    let is_right = |it: &String| it.contains(&format!("g:{place}")) && it.contains(words);
    assert!(compilation.built.is_some() && said.iter().any(is_right), "{}", said.join("\n"));
    assert_eq!(messages(&allowed), [""; 0]);
}

/// A file is refused, and the first message names `place` and holds `words`.
#[track_caller]
pub fn refuses_file(rest: &str, text: &str, place: &str, words: &str) {
    let compilation = compile_with(&format!("include \"g\" {rest};"), &[("g", text.as_bytes())]);
    let said = messages(&compilation);
    let is_right = |it: &String| it.contains(place) && it.contains(words);
    assert!(compilation.built.is_none() && is_right(&said[0]), "{}", said.join("\n"));
}
