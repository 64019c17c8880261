//! The module that `views` defines.

use crate::pipeline::encoded;
use grammar_compiler::Compilation;
use grammar_compiler::encode::Blob;
use grammar_compiler::read::inline::Written;
use grammar_compiler::views::{Body, Count, Method, Subject, View};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub fn items(compilation: &Compilation, written: &Written) -> TokenStream {
    let generation = &compilation.outline.generation;
    let Some(name) = generation.views.map(|place| written.tokens(place)) else { return quote!() };
    let runtime = &crate::runtime::path(compilation, written);
    let (private, stub) = (quote!(#runtime::__private), Blob::default());
    let tables = encoded(compilation.built.as_ref().map_or(&stub, |it| &it.tables.views), &private);
    let views = compilation.views.iter().map(|view| Writer { compilation, runtime }.view(view));
    // The runtime's path may begin with a name that only the outer module has.
    let outer_names = generation.runtime.map(|_| {
        quote!(
            #[allow(unused_imports)]
            use super::*;
        )
    });
    quote! {
        /// A typed view of each rule's nodes.
        pub mod #name {
            #outer_names

            #[doc(hidden)]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub struct __Grammar;
            type __Rule = <__Grammar as #private::Viewed>::Rule;
            type __Node<'t, 'i> = #runtime::Node<'t, 'i, __Rule>;
            static __POSITIONS: #private::ViewTables<'static> = #private::ViewTables::new(#tables);

            #(#views)*
        }

        #[automatically_derived]
        impl #private::Viewed for #name::__Grammar {
            type Rule = Rule;
        }
    }
}

/// Raw, so that a keyword of any edition will do.
fn identifier(name: &str) -> Ident {
    Ident::new_raw(name, Span::call_site())
}

struct Writer<'a> {
    compilation: &'a Compilation,
    runtime: &'a TokenStream,
}

impl Writer<'_> {
    fn view(&self, View { name, rule, label, body }: &View) -> TokenStream {
        let Self { compilation: Compilation { outline, views, .. }, runtime } = self;
        let (name, written, number) = (identifier(name), &outline.rules[*rule], *rule as u32);
        let docs = match (label, &written.docs[..]) {
            (Some((label, _)), _) => {
                format!("A node of the rule `{}`, by `# {label}`.", written.name)
            }
            (None, []) => format!("A node of the rule `{}`.", written.name),
            (None, lines) => lines.join("\n"),
        };
        let (definition, casts, node, methods) = match body {
            Body::Methods(methods) => {
                let pattern =
                    label.as_ref().map_or(quote!(_), |(_, numbers)| quote!(#(#numbers)|*));
                let casts = quote!(::core::option::Option::Some(#pattern) => ::core::option::Option::Some(Self(__node)),);
                let methods = methods.iter().map(|it| self.method(it)).collect();
                (quote!(pub struct #name<'t, 'i>(__Node<'t, 'i>);), casts, quote!(self.0), methods)
            }
            Body::Variants(variants) => {
                let names: Vec<Ident> = variants.iter().map(|it| identifier(&it.0)).collect();
                let types: Vec<Ident> =
                    variants.iter().map(|it| identifier(&views[it.1].name)).collect();
                let (labels, numbers): (Vec<_>, Vec<_>) =
                    variants.iter().filter_map(|it| views[it.1].label.clone()).unzip();
                let docs = labels.iter().map(|label| format!("By `# {label}`."));
                (
                    quote!(pub enum #name<'t, 'i> { #(#[doc = #docs] #names(#types<'t, 'i>),)* }),
                    quote!(#(::core::option::Option::Some(#(#numbers)|*) => ::core::option::Option::Some(Self::#names(#types(__node))),)*),
                    quote!(match self { #(Self::#names(__view) => __view.0,)* }),
                    quote!(),
                )
            }
        };
        quote! {
            #[doc = #docs]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::fmt::Debug,
            )]
            #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
            #definition

            #[allow(non_snake_case, clippy::wrong_self_convention)]
            #[allow(clippy::should_implement_trait, clippy::self_named_constructors)]
            impl<'t, 'i> #name<'t, 'i> {
                /// The view of a node, if that is one of these.
                #[must_use]
                pub fn cast(__node: __Node<'t, 'i>) -> ::core::option::Option<Self> {
                    match #runtime::__private::alternative_if(__node, #number) {
                        #casts
                        _ => ::core::option::Option::None,
                    }
                }

                /// Its node.
                #[must_use]
                pub const fn node(self) -> __Node<'t, 'i> {
                    #node
                }

                #methods
            }
        }
    }

    fn method(&self, Method { name, subject, count, gives }: &Method) -> TokenStream {
        let Self { compilation: Compilation { outline, views, .. }, runtime } = self;
        let (name, view) = (identifier(name), gives.map(|it| identifier(&views[it].name)));
        let (ty, cast) = match view {
            Some(view) => (quote!(#view<'t, 'i>), quote!(#view::cast)),
            None => (quote!(__Node<'t, 'i>), quote!(::core::option::Option::Some)),
        };
        let (docs, all) = match subject {
            &Subject::Rule(rule) => {
                let (docs, rule) = (
                    format!("What `{}` has matched in it.", outline.rules[rule].name),
                    rule as u32,
                );
                (docs, quote!(#runtime::Matches::of_rule(self.0, #rule, #cast)))
            }
            Subject::Label(label, number) => (
                format!("What the item labelled `{label}` has matched."),
                quote!(#runtime::Matches::of_label(self.0, &__POSITIONS, #number, #cast)),
            ),
        };
        let (must_use, ty, value) = match count {
            Count::One => (quote!(#[must_use]), ty, quote!(#all.only())),
            Count::Optional => (
                quote!(#[must_use]),
                quote!(::core::option::Option<#ty>),
                quote!(::core::iter::Iterator::next(&mut #all)),
            ),
            Count::Many => (quote!(), quote!(#runtime::Matches<'t, 'i, __Rule, #ty>), all),
        };
        quote!(#[doc = #docs] #must_use #[inline] pub fn #name(self) -> #ty { #value })
    }
}
