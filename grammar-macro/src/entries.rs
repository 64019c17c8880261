//! `parse_<name>`, `parse_<name>_in` and `recover_<name>`, for each typed start.

use crate::context::Context;
use crate::emit::identifier;
use crate::values::{Writer, kind};
use grammar_compiler::Compilation;
use grammar_compiler::read::inline::Written;
use grammar_compiler::syntax::Mode;
use grammar_compiler::values::Entry;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

pub fn items(compilation: &Compilation, written: &Written) -> TokenStream {
    let (values, generation) = (&compilation.outline.values, &compilation.outline.generation);
    let is_bytes = compilation.built.as_ref().is_some_and(|built| built.plain.mode == Mode::Bytes);
    let runtime = crate::runtime::path(compilation, written);
    let writer = Writer {
        values,
        written,
        input: if is_bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        },
        context: Context::new(generation.context, written, runtime.clone()),
        own_error: generation.error.map(|place| written.tokens(place)),
        runtime,
    };
    let mut items: TokenStream = values
        .entries
        .iter()
        .map(|entry| functions(compilation, &writer, entry, is_bytes))
        .collect();

    let Some(blob) = compilation.built.as_ref().and_then(|built| built.tables.value_tree.as_ref())
    else {
        return items;
    };
    let (private, rules) = (writer.private(), writer.functions());
    let tables = crate::pipeline::tree_tables(blob, &private);
    let roots = values.entries.iter().filter_map(|entry| {
        Some(writer.root(&format_ident!("__{}", entry.function), values.rule(entry.rule)?))
    });
    items.extend(quote! {
        const _: () = {
            impl Rule {
                const __VALUES: &'static #private::TreeTables<'static> = #tables;
                #(#roots)*
            }

            #rules
        };
    });
    items
}

/// After an error they are stubs.
fn functions(
    compilation: &Compilation,
    writer: &Writer<'_>,
    entry: &Entry,
    is_bytes: bool,
) -> TokenStream {
    let (rule, Writer { runtime, context, values, .. }) =
        (&compilation.outline.rules[entry.variant], writer);
    let (name, name_in) =
        (format_ident!("{}", entry.function), format_ident!("{}_in", entry.function));
    let (parameter, input) = if is_bytes || compilation.built.is_none() {
        let as_ref = quote!(::core::convert::AsRef<[::core::primitive::u8]>);
        (
            quote!((impl #as_ref + ?::core::marker::Sized)),
            quote!(::core::convert::AsRef::as_ref(__input)),
        )
    } else {
        (writer.input.clone(), quote!(__input))
    };
    let ([parameters, arguments], generics, bounds) =
        (context.public(), context.generics(), context.where_clause());
    let (start, root, turbofish) =
        (identifier(rule), format_ident!("__{name}"), context.turbofish());
    // An error that is not `From<Error>` is reported at its type.
    let span = compilation
        .outline
        .generation
        .error
        .map_or_else(Span::call_site, |it| writer.written.ends(it).0);
    let body = |job: TokenStream, method: &str, more: TokenStream| {
        let (method, span) =
            (format_ident!("{method}", span = span), Span::call_site().located_at(span));
        let evaluate = quote_spanned!(span=> |__evaluation, __node| Rule::#root #turbofish(__evaluation, __node, #arguments));
        match compilation.built {
            Some(_) => {
                quote!(GRAMMAR.at(Start::#start).#job(Rule::__VALUES).#method(#input, #more #evaluate))
            }
            None => quote!(let _ = (#arguments); ::core::unreachable!()),
        }
    };
    let (body_in, body_whole) = (
        body(quote!(evaluator), "value_in", quote!(__scratch,)),
        body(quote!(evaluator), "value", quote!()),
    );
    let errors =
        "# Errors\n\nIf the input is rejected, if an action refuses it, or if it meets a limit.";
    let docs = format!("The value of the rule `{}`.\n\n{errors}", rule.name);
    let docs_in =
        format!("As [`{name}`], but it works in a scratch and needs no allocator.\n\n{errors}");
    let (ty, error) = (values.rule(entry.rule).map(|it| writer.ty(&it.ty)), writer.error());
    let recover = values.can_recover().then(|| {
        let kinds = values.rules.iter().filter(|it| it.fallback().is_some()).map(|it| kind(it.id));
        let (method, mistakes, what) = match compilation.outline.generation.gives_repairs {
            true => (
                "value_with_repairs",
                quote!(#runtime::__private::Vec<#runtime::Mistake>,),
                "its mistakes, and then any other errors",
            ),
            false => ("value", quote!(), "every error in order"),
        };
        let body = body(quote!(recovery), method, quote!(&[#(#kinds),*],));
        let docs = format!(
            "As [`{name}`], but it repairs the input, and gives {what}.\n\n\
            There is no value if it gave up, or if no `!` covers a missing token or a failed action."
        );
        let name = format_ident!("{}", entry.function.replacen("parse", "recover", 1));
        quote!(#runtime::__if_alloc! {
            #[doc = #docs]
            #[must_use]
            #[allow(private_interfaces, private_bounds)]
            pub fn #name<#generics>(__input: &'input #parameter, #parameters)
                -> (::core::option::Option<#ty>, #mistakes #runtime::__private::Vec<#error>) #bounds
            {
                #body
            }
        })
    });
    quote! {
        #[doc = #docs]
        #[allow(private_interfaces, private_bounds)]
        pub fn #name<#generics>(__input: &'input #parameter, #parameters) -> ::core::result::Result<#ty, #error> #bounds {
            #body_whole
        }

        #[doc = #docs_in]
        #[allow(private_interfaces, private_bounds)]
        pub fn #name_in<#generics const __BYTES: ::core::primitive::usize>(
            __input: &'input #parameter,
            __scratch: &mut #runtime::Scratch<__BYTES>,
            #parameters
        ) -> ::core::result::Result<#ty, #error> #bounds {
            #body_in
        }

        #recover
    }
}
