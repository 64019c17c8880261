//! The path by which generated code names the runtime.

use grammar_compiler::Compilation;
use grammar_compiler::read::inline::Written;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

pub fn path(compilation: &Compilation, written: &Written) -> TokenStream {
    let stated = compilation.outline.generation.runtime;
    stated.map_or_else(|| quote!(::grammar_runtime), |place| written.tokens(place))
}

/// The same `path`, placed so that an error in the code that begins with it points to `span`.
pub fn located_at(path: &TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    path.clone().into_iter().map(moved).collect()
}
