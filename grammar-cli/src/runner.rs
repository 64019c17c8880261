//! Runs a grammar that was compiled without rustc.

use grammar_compiler::Built;
use grammar_runtime::__private::{
    self as runtime, AnyLexer, AnyMachine, AutomatonTables, Chart, ChartTables, CnfText, Job,
    LexerTables, Pipeline, Recovery, Terminals, TreeJob, TreePlan, TreeTables,
};
use grammar_runtime::{
    Completion, Error, Forest, Limits, Mistake, Piece, Reach, Recovered, Sentences, Table, Tree,
};
use std::io::{self, BufRead};
use std::ops::Range;

/// Input that needs more moves to the heap.
const SCRATCH_WORDS: usize = 4096;

pub type AnyJob<'t> = Job<'t, AnyLexer<'t>, AnyMachine<'t>>;

pub struct Runner<'b> {
    pub built: &'b Built,
    pub lexer: LexerTables<'b>,
    terminals: Terminals<'b>,
    automaton: AutomatonTables<'b>,
    pub chart: ChartTables<'b>,
    forest: TreeTables<'b>,
    trees: TreeTables<'b>,
    cnf: CnfText<'b>,
    pub start: usize,
    /// What runs the Rust in its `code`, if it has any.
    pub new_hooks: Option<runtime::NewHooks>,
}

impl<'b> Runner<'b> {
    pub fn new(built: &'b Built) -> Self {
        let tables = &built.tables;
        Self {
            built,
            lexer: tables.lexer_tables(),
            terminals: tables.terminal_tables(),
            automaton: tables.automaton_tables(),
            chart: tables.chart_tables(),
            forest: tables.forest_tables(),
            trees: tables.tree_tables(),
            cnf: tables.cnf_text(),
            start: 0,
            new_hooks: None,
        }
    }

    pub fn job(&self) -> AnyJob<'_> {
        let alphabet = self.lexer.alphabet();
        let pipeline = Pipeline {
            lexer: AnyLexer::new(&self.lexer, self.new_hooks),
            machine: AnyMachine::new(alphabet, &self.automaton, &self.chart, self.start),
            alphabet,
            limits: Limits::new(),
            stack: runtime::stack_scratch::<SCRATCH_WORDS>,
        };
        Job { pipeline, terminals: runtime::Wording::new(&self.terminals) }
    }

    /// `job`, for the preferred tree.
    pub fn for_tree<'t>(&'t self, job: AnyJob<'t>) -> TreeJob<'t, AnyLexer<'t>> {
        job.with_machine(TreePlan::new(&self.trees, self.start))
    }

    /// `job`, for a forest.
    pub fn for_forest<'t>(&'t self, job: AnyJob<'t>) -> TreeJob<'t, AnyLexer<'t>> {
        job.with_machine(TreePlan::new(&self.forest, self.start))
    }

    fn recovery<'t>(&'t self, job: AnyJob<'t>) -> Recovery<'t, AnyLexer<'t>> {
        let (machine, chart) = (job.pipeline.machine, Chart::new(&self.chart, self.start));
        Recovery { job: self.for_tree(job), machine, chart }
    }

    pub fn check(&self, input: &[u8]) -> Result<(), Error> {
        self.job().check(input)
    }

    /// `None` if it gave up.
    pub fn accepts(&self, input: &[u8]) -> Option<bool> {
        self.job().pipeline.recognize(input).ok()
    }

    pub fn check_stream(&self, reader: &mut dyn BufRead) -> io::Result<(Result<(), Error>, Reach)> {
        self.job().check_buffered(reader)
    }

    pub fn tree<'i>(&'i self, input: &'i [u8]) -> Result<Tree<'i, u32>, Error> {
        self.for_tree(self.job()).tree(input)
    }

    pub fn pieces<'t, 'i>(&'i self, tree: &'t Tree<'i, u32>) -> Vec<Piece<'t, 'i, u32>> {
        runtime::pieces(tree, &self.built.tables.skip_tables(), |_| self.job().pipeline)
    }

    /// The rule whose unfinished matches can have begun in the most places, at the end of `input`.
    pub fn most_ambiguous_rule(&self, input: &[u8]) -> Option<&'b str> {
        /// A fraction of a second, in which real ambiguity has long since shown itself.
        const WORK: u64 = 1 << 27;

        let job = self.job().with_machine(Chart::new(&self.chart, self.start));
        let by_symbol = job.with_limits(Limits::new().with_work(WORK)).pipeline.rivals(input);
        let mut counts = vec![0; self.built.rule_names.len()];
        for (&rule, count) in self.built.tables.symbol_rules.iter().zip(by_symbol) {
            counts.get_mut(rule).into_iter().for_each(|it| *it += count);
        }
        let rules = self.built.rule_names.iter().zip(counts).filter(|it| it.1 > 0);
        rules.max_by_key(|it| it.1).map(|it| &**it.0)
    }

    pub fn mistakes(&self, input: &[u8]) -> (Vec<Mistake>, Result<(), Error>) {
        self.recovery(self.job()).mistakes(input)
    }

    pub fn complete(&self, input: &[u8], offset: usize) -> Result<Completion<u32>, Error> {
        Recovery { job: self.for_forest(self.job()), ..self.recovery(self.job()) }
            .complete(input, offset)
    }

    pub fn recover<'i>(
        &'i self,
        job: AnyJob<'i>,
        input: &'i [u8],
    ) -> Result<Recovered<'i, u32>, Error> {
        self.recovery(job).recover(input)
    }

    pub fn parse<'i>(&'i self, input: &'i str) -> Result<Forest<'i, u32>, Error> {
        self.for_forest(self.job()).parse(input)
    }

    pub fn table<'i>(&'i self, input: &'i str) -> Result<Table<'i>, Error> {
        runtime::table(
            &self.job().with_machine(Chart::new(&self.chart, self.start)),
            &self.cnf,
            input,
        )
    }

    pub fn symbol_spans(&self, input: &[u8]) -> Vec<Range<usize>> {
        self.job().pipeline.symbol_spans(input)
    }

    pub fn sentences(&self) -> Sentences<'_> {
        self.job().pipeline.sentences(self.lexer, TreePlan::new(&self.forest, self.start))
    }

    /// A sentence that is UTF-8 if there is one to be found.
    pub fn generate(&self, seed: u64, size: usize) -> Option<Vec<u8>> {
        [true, false].into_iter().find_map(|is_text| self.sentences().random(seed, size, is_text))
    }
}
