//! `parse_<name>` and `parse_<name>_in`, for each typed start.

use crate::emit::{encodings, identifier};
use crate::values::{Writer, function};
use grammar_compiler::Compilation;
use grammar_compiler::encode::LAYOUT;
use grammar_compiler::read::inline::Written;
use grammar_compiler::syntax::Mode;
use grammar_compiler::values::Entry;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub fn items(compilation: &Compilation, written: &Written) -> TokenStream {
    let values = &compilation.outline.values;
    let is_bytes = compilation.built.as_ref().is_some_and(|built| built.plain.mode == Mode::Bytes);
    let input =
        if is_bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) };
    let writer =
        Writer { values, written, input, runtime: crate::runtime::path(compilation, written) };
    let mut items: TokenStream = values
        .entries
        .iter()
        .map(|entry| functions(compilation, &writer, entry, is_bytes))
        .collect();

    let Some(blob) = compilation.built.as_ref().and_then(|built| built.tables.value_tree.as_ref())
    else {
        return items;
    };
    let (private, tables, input) = (writer.private(), encodings(blob), &writer.input);
    let evaluators = values.entries.iter().map(|entry| {
        let (name, function) = (format_ident!("__{}", entry.function), function(entry.rule));
        let ty = rule_type(&writer, entry);
        quote!(const fn #name<'input>() -> #private::Evaluate<'input, #input, #ty> { #function })
    });
    let rules = writer.functions();
    items.extend(quote! {
        const _: () = {
            static TABLES: #private::TreeTables<'static> = #private::TreeTables::new(#LAYOUT, #tables);

            impl Rule {
                const __VALUES: &'static #private::TreeTables<'static> = &TABLES;
                #(#evaluators)*
            }

            #rules
        };
    });
    items
}

fn rule_type(writer: &Writer<'_>, entry: &Entry) -> TokenStream {
    let written = writer.values.rule(entry.rule).map(|rule| writer.written.tokens(rule.ty));
    // A type that could not be read has no tokens.
    written.filter(|tokens| !tokens.is_empty()).unwrap_or_else(|| quote!(()))
}

/// After an error they are stubs.
fn functions(
    compilation: &Compilation,
    writer: &Writer<'_>,
    entry: &Entry,
    is_bytes: bool,
) -> TokenStream {
    let rule = &compilation.outline.rules[entry.variant];
    let (name, name_in) =
        (format_ident!("{}", entry.function), format_ident!("{}_in", entry.function));
    let (start, evaluator) = (identifier(rule), format_ident!("__{name}"));
    let (parameter, input) = if is_bytes || compilation.built.is_none() {
        let as_ref = quote!(::core::convert::AsRef<[::core::primitive::u8]>);
        (
            quote!((impl #as_ref + ?::core::marker::Sized)),
            quote!(::core::convert::AsRef::as_ref(__input)),
        )
    } else {
        (writer.input.clone(), quote!(__input))
    };
    let [body, body_in] = match compilation.built {
        Some(_) => [
            quote!(GRAMMAR.at(Start::#start).value(Rule::__VALUES, #input, Rule::#evaluator())),
            quote!(GRAMMAR.at(Start::#start).value_in(Rule::__VALUES, #input, __scratch, Rule::#evaluator())),
        ],
        None => [(); 2].map(|()| quote!(::core::unreachable!())),
    };
    let errors =
        "# Errors\n\nIf the input is rejected, if an action refuses it, or if it meets a limit.";
    let docs = format!("The value of the rule `{}`.\n\n{errors}", rule.name);
    let docs_in =
        format!("As [`{name}`], but it works in a scratch and needs no allocator.\n\n{errors}");
    let ty = rule_type(writer, entry);
    let runtime = &writer.runtime;
    let result = quote!(::core::result::Result<#ty, #runtime::Error>);
    quote! {
        #[doc = #docs]
        #[allow(private_interfaces)]
        pub fn #name<'input>(__input: &'input #parameter) -> #result {
            #body
        }

        #[doc = #docs_in]
        #[allow(private_interfaces)]
        pub fn #name_in<'input, const BYTES: ::core::primitive::usize>(
            __input: &'input #parameter,
            __scratch: &mut #runtime::Scratch<BYTES>,
        ) -> #result {
            #body_in
        }
    }
}
