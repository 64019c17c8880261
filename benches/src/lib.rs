//! What the benchmarks share: inputs, peers, timing and the report.

pub mod earley;
pub mod heap;
pub mod inputs;
pub mod peers;
pub mod project;
pub mod report;

use grammar_compiler::Built;
use grammar_compiler::read::Files;
use std::path::PathBuf;

/// The folder that holds `documents` and `conformance`, if there is one.
pub fn data() -> Option<PathBuf> {
    std::env::var_os("GRAMMAR_DATA").map(PathBuf::from)
}

/// The text of a file under `documents`, if there is such a folder.
pub fn document(name: &str) -> Option<String> {
    let path = data()?.join("documents").join(name);
    Some(std::fs::read_to_string(path).expect("the document should be there"))
}

/// A file among the grammars from grammars-v4, if there is such a folder.
pub fn antlr_grammar(path: &str) -> Option<PathBuf> {
    Some(data()?.join("antlr/grammars").join(path))
}

/// Compiles the text of an invocation, with or without `grammar! { }` around it.
pub fn compile(source: &str) -> Built {
    let inside = match source.split_once("grammar! {") {
        Some((_, rest)) => rest.trim_end().trim_end_matches('}'),
        None => source,
    };
    let tokens = inside.parse().expect("the grammar should lex");
    grammar_compiler::compile(tokens, Files::default()).0.built.expect("the grammar should compile")
}
