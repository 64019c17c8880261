//! The public API, mostly through the real macro.

mod actions;
mod antlr;
mod code;
mod ebnf;
mod errors;
mod examples;
mod fields;
mod files;
mod generated;
mod languages;
mod layout;
mod lexical;
mod limits;
mod messages;
mod misreads;
mod notations;
mod order;
mod own_lexer;
mod parts;
mod pipeline;
mod precedence;
mod questions;
mod recovery;
mod repairs;
mod rfc;
mod streams;
mod tools;
mod trees;
mod values;
mod views;

mod json {
    include!("../../examples/grammars/json.rs");
}

/// Defines a grammar in a module.
macro_rules! grammar_in {
    ($module:ident: $($rules:tt)*) => {
        mod $module {
            grammar_macro::grammar! { $($rules)* }
        }
    };
}
use grammar_in;

/// Runs `task` on a stack so small that recursing on a long input would overflow it.
fn on_a_small_stack(task: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(task).unwrap().join().unwrap();
}
