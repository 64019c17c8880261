//! Has rustc show the compiler's diagnostics at the user's own tokens.

use grammar_compiler::Compilation;
use grammar_compiler::diagnostic::Level;
use grammar_compiler::read::inline::Written;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

pub fn diagnostics(compilation: &Compilation, written: &Written) -> TokenStream {
    let reports = compilation.diagnostics.iter().map(|diagnostic| {
        let (text, place) = compilation.files.render(diagnostic);
        let (first, last) = written.ends(place);
        match diagnostic.level {
            Level::Error => error(&text, first, last),
            Level::Warning => warning(&text, first),
        }
    });
    reports.collect()
}

/// Stable Rust cannot join spans, but rustc underlines a macro call from its start to its end.
fn error(text: &str, first: Span, last: Span) -> TokenStream {
    let (path, body) =
        (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #text }));
    quote!(#path #body)
}

/// Nor can a macro warn on stable Rust, except by using something deprecated.
fn warning(text: &str, span: Span) -> TokenStream {
    let name = quote_spanned!(span=> GRAMMAR_WARNING);
    quote! {
        const _: () = {
            #[deprecated(note = #text)]
            const #name: () = ();
            #name
        };
    }
}
