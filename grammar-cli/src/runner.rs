//! Runs a grammar that was compiled without rustc.

use grammar_compiler::Built;
use grammar_runtime::__private::{self as runtime, CnfText, Job, Program, TreeTables};
use grammar_runtime::{Error, Forest, Mistake, Sentences, Table, Tree};
use std::io::{self, BufRead};
use std::ops::Range;

/// Input that needs more moves to the heap.
const SCRATCH_WORDS: usize = 4096;

pub struct Runner<'b> {
    pub built: &'b Built,
    program: Program<'b>,
    pub forest: TreeTables<'b>,
    pub trees: TreeTables<'b>,
    cnf: CnfText<'b>,
    pub start: usize,
}

impl<'b> Runner<'b> {
    pub fn new(built: &'b Built) -> Self {
        let tables = &built.tables;
        Self {
            built,
            program: tables.program(),
            forest: tables.forest_tables(),
            trees: tables.tree_tables(),
            cnf: tables.cnf_text(),
            start: 0,
        }
    }

    pub fn job(&self) -> Job<'_> {
        let mut job = Job::new(&self.program, runtime::stack_scratch::<SCRATCH_WORDS>);
        job.start = self.start;
        job
    }

    pub fn check(&self, input: &[u8]) -> Result<(), Error> {
        self.job().check(input)
    }

    /// `None` if it gave up.
    pub fn accepts(&self, input: &[u8]) -> Option<bool> {
        self.job().recognize(input).ok()
    }

    pub fn check_stream(&self, reader: &mut dyn BufRead) -> io::Result<Result<(), Error>> {
        self.job().check_buffered(reader)
    }

    pub fn tree<'i>(&'i self, input: &'i [u8]) -> Result<Tree<'i, u32>, Error> {
        runtime::tree(&self.job(), &self.trees, input)
    }

    pub fn mistakes(&self, input: &[u8]) -> Result<Vec<Mistake>, Error> {
        runtime::mistakes(&self.job(), input)
    }

    pub fn parse<'i>(&'i self, input: &'i str) -> Result<Forest<'i, u32>, Error> {
        runtime::parse(&self.job(), &self.forest, input)
    }

    pub fn table<'i>(&'i self, input: &'i str) -> Result<Table<'i>, Error> {
        runtime::table(&self.job(), &self.cnf, input)
    }

    /// The symbols of an input that is short enough to have a table.
    pub fn symbol_spans(&self, input: &[u8]) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        runtime::symbol_spans(&self.job(), input, &mut vec![0; 64 * SCRATCH_WORDS], &mut |span| {
            spans.push(span)
        });
        spans
    }

    pub fn sentences(&self) -> Sentences<'_> {
        runtime::sentences(&self.job(), &self.forest)
    }

    /// A sentence that is UTF-8 if there is one to be found.
    pub fn generate(&self, seed: u64, size: usize) -> Option<Vec<u8>> {
        [true, false]
            .into_iter()
            .find_map(|is_text| runtime::generate(&self.job(), &self.forest, seed, size, is_text))
    }
}
