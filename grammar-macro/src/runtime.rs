//! The path by which generated code names the runtime.

use grammar_compiler::Compilation;
use grammar_compiler::read::inline::Written;
use proc_macro2::TokenStream;
use quote::quote;

pub fn path(compilation: &Compilation, written: &Written) -> TokenStream {
    let stated = compilation.outline.generation.runtime;
    stated.map_or_else(|| quote!(::grammar_runtime), |place| written.tokens(place))
}
