//! What the tests and the fuzz targets share.

#![allow(dead_code)]

pub mod agree;
pub mod naive;
pub mod random;
pub mod reference;

use grammar_compiler::read::Files;
use grammar_compiler::tables::Tables;
use grammar_compiler::{Built, Compilation};
use grammar_runtime::__private::{ForestTables, Job, Paths, Program, lend};
use grammar_runtime::{Error, Forest, Limits};

pub const PATHS: [Paths; 3] = [Paths::Plain, Paths::Chart, Paths::All];

/// Compiles the inside of an invocation without rustc. `files` stand in for the disk.
pub fn compile_with(source: &str, files: &[(&str, &[u8])]) -> Compilation {
    let files =
        files.iter().fold(Files::default(), |files, (path, text)| files.provide(path, *text));
    grammar_compiler::compile(source.parse().expect("the source should lex"), files).0
}

pub fn messages(compilation: &Compilation) -> Vec<String> {
    compilation.diagnostics.iter().map(|it| it.render(&compilation.files).0).collect()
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

/// Runs a grammar that was compiled without rustc.
pub struct Runner<'t> {
    program: Program<'t>,
    forest: ForestTables<'t>,
    pub start: usize,
}

impl<'t> Runner<'t> {
    pub fn new(tables: &'t Tables) -> Self {
        Self { program: tables.program(), forest: tables.forest_tables(), start: 0 }
    }

    pub fn job(&self, paths: Paths) -> Job<'_> {
        Job { paths, ..Job::new(&self.program, self.start, Limits::new()) }
    }

    /// The result on which every engine agrees.
    #[track_caller]
    pub fn check(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        let input = input.as_ref();
        let [plain, chart, all] = PATHS.map(|paths| self.job(paths).check(input, lend::<256>));
        assert!(
            plain == chart && plain == all,
            "{:?}: {plain:?}, {chart:?}, {all:?}",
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
        self.job(Paths::All).parse(&self.forest, input, lend::<256>)
    }
}

#[track_caller]
pub fn assert_language(built: &Built, accepted: &[&str], rejected: &[&str]) {
    let runner = Runner::new(&built.tables);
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
