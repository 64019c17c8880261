//! Runs a grammar that was compiled without rustc.

use grammar_compiler::Built;
use grammar_runtime::__private::{CnfText, Job, Program, StackScratch, TreeTables, stack_scratch};
use grammar_runtime::{Error, Forest, Sentences, Table, Tree};
use std::io::{self, BufRead};
use std::ops::Range;

/// Input that needs more moves to the heap.
const SCRATCH_WORDS: usize = 4096;
const STACK: StackScratch = stack_scratch::<SCRATCH_WORDS>;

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
        let mut job = Job::new(&self.program);
        job.start = self.start;
        job
    }

    pub fn check(&self, input: &[u8]) -> Result<(), Error> {
        self.job().check(input, STACK)
    }

    /// `None` if it gave up.
    pub fn accepts(&self, input: &[u8]) -> Option<bool> {
        self.job().recognize(input, STACK).ok()
    }

    pub fn check_stream(&self, reader: &mut dyn BufRead) -> io::Result<Result<(), Error>> {
        self.job().check_buffered(&mut [0; SCRATCH_WORDS], reader)
    }

    pub fn tree<'i>(&'i self, input: &'i [u8]) -> Result<Tree<'i, u32>, Error> {
        self.job().tree(&self.trees, input, STACK)
    }

    pub fn parse<'i>(&'i self, input: &'i str) -> Result<Forest<'i, u32>, Error> {
        self.job().parse(&self.forest, input, STACK)
    }

    pub fn table<'i>(&'i self, input: &'i str) -> Result<Table<'i>, Error> {
        self.job().table(&self.cnf, input, STACK)
    }

    /// The symbols of an input that is short enough to have a table.
    pub fn symbol_spans(&self, input: &[u8]) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        self.job()
            .symbol_spans(input, &mut vec![0; 64 * SCRATCH_WORDS], &mut |span| spans.push(span));
        spans
    }

    pub fn sentences(&self) -> Sentences<'_> {
        self.job().sentences(&self.forest, STACK)
    }

    /// A sentence that is UTF-8 if there is one to be found.
    pub fn generate(&self, seed: u64, size: usize) -> Option<Vec<u8>> {
        [true, false]
            .into_iter()
            .find_map(|is_text| self.job().generate(&self.forest, STACK, seed, size, is_text))
    }
}
