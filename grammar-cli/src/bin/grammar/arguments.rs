//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::{Path, PathBuf};

/// Checks input against a context-free grammar, and answers questions about one.
///
/// GRAMMAR is a file in ABNF, ANTLR, BNF, EBNF, GBNF or NLTK's notation, an RFC's text, a textbook's rules,
/// or a `.grammar` file that holds the inside of a `grammar!` invocation.
///
/// The exit status is 1 if an input is rejected or a search finds something, and 2 on any other failure.
#[derive(Parser)]
#[command(name = "grammar", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading the grammar")]
pub struct Reading {
    /// abnf, antlr, bnf, ebnf, gbnf, nltk, rfc, w3c, iso, wirth, sql, inline or textbook
    /// [default: by the extension, or else by the text]
    #[arg(long = "as", global = true)]
    pub notation: Option<String>,
    /// Read only this section of an RFC
    #[arg(long, global = true, value_name = "NUMBER")]
    pub section: Option<String>,
    /// The rule to start from
    #[arg(long, global = true, value_name = "RULE")]
    pub start: Option<String>,
    /// Take an ANTLR grammar's predicates as true, and ignore its other code
    #[arg(long, global = true)]
    pub allow_code: bool,
    /// Which tree of ambiguous input to take [default: first for ANTLR, and otherwise longest]
    #[arg(long, global = true, value_name = "ORDER", value_parser = ["first", "longest"])]
    pub prefer: Option<String>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check files of any size, or standard input
    Check {
        /// The grammar's file
        grammar: PathBuf,
        /// `-` is standard input
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Check each line by itself, without its line end
        #[arg(long)]
        lines: bool,
        /// Print every mistake with a repair, and not only the first
        #[arg(long, conflicts_with = "lines")]
        all: bool,
        /// With --all: print at most this many mistakes for each file
        #[arg(long, default_value_t = 100, value_name = "N", requires = "all")]
        most: usize,
        /// How to print the mistakes
        #[arg(long, value_enum, default_value_t = Style::Text)]
        format: Style,
    },
    /// Print the preferred tree of a file, or of standard input
    Tree {
        /// The grammar's file
        grammar: PathBuf,
        /// The input [default: standard input]
        file: Option<PathBuf>,
        /// How to print the tree
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
    /// Show each step to Chomsky Normal Form, and an input's CYK table, tree and derivation
    Explain {
        /// The grammar's file
        grammar: PathBuf,
        /// The text itself, not a file
        #[arg(allow_hyphen_values = true)]
        input: Option<String>,
        /// Print only the tree, for Graphviz
        #[arg(long, requires = "input")]
        dot: bool,
    },
    /// Print random sentences, or the shortest
    Generate(Generate),
    /// Print warnings, the engine that the grammar gets, and an ambiguous sentence for each rule that has one
    Lint {
        /// The grammar's file
        grammar: PathBuf,
        /// Print a sentence for at most this many rules
        #[arg(long, default_value_t = 10, value_name = "N")]
        most: usize,
        #[command(flatten)]
        search: Search,
    },
    /// Print a shortest sentence that only one of two grammars has
    Compare {
        /// The first grammar's file
        #[arg(value_name = "A")]
        first: PathBuf,
        /// The second grammar's file
        #[arg(value_name = "B")]
        second: PathBuf,
        #[command(flatten)]
        search: Search,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Style {
    Text,
    /// One object a line on standard output, for editors and CI
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
    /// For Graphviz
    Dot,
}

#[derive(Args)]
pub struct Generate {
    /// The grammar's file
    pub grammar: PathBuf,
    /// How many to print
    #[arg(long, default_value_t = 10, value_name = "N")]
    pub count: usize,
    /// That of the first sentence; each later one takes the next
    #[arg(long, default_value_t = 0, conflicts_with = "shortest")]
    pub seed: u64,
    /// About how many tokens, characters or bytes each has
    #[arg(long, default_value_t = 20, value_name = "N", conflicts_with = "shortest")]
    pub size: usize,
    /// Print the shortest sentences, in order, with up to three members of each class or pattern
    #[arg(long)]
    pub shortest: bool,
    /// Print a JSON string a line
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Search {
    /// Search sentences of up to this many symbols [default: as far as a few seconds allow]
    #[arg(long, value_name = "SYMBOLS")]
    pub limit: Option<usize>,
}

impl Command {
    /// The first grammar, if there are two.
    pub fn grammar(&self) -> &Path {
        match self {
            Self::Check { grammar, .. }
            | Self::Tree { grammar, .. }
            | Self::Explain { grammar, .. }
            | Self::Generate(Generate { grammar, .. })
            | Self::Lint { grammar, .. }
            | Self::Compare { first: grammar, .. } => grammar,
        }
    }
}
