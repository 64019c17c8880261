//! The four public items. After an error they are stubs, so that code that uses them adds no errors of
//! its own.

use grammar_compiler::Compilation;
use grammar_compiler::check::{Outline, Variant};
use grammar_compiler::encode::{Engine, Machine, Tables};
use grammar_compiler::read::inline::Written;
use grammar_compiler::syntax::Placed;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub fn items(compilation: &Compilation, written: &Written) -> TokenStream {
    let (outline, stub) = (&compilation.outline, Tables::default());
    let tables = compilation.built.as_ref().map_or(&stub, |built| &built.tables);
    let rules: Vec<&Variant> = outline.rules.iter().collect();
    let starts: Vec<&Variant> = outline.starts.iter().map(|&start| rules[start]).collect();
    // A mistake may have hidden which rules are starts.
    let starts = if compilation.built.is_some() { starts } else { rules.clone() };

    let runtime = crate::runtime::path(compilation, written);
    let derives = Derives::new(outline, written, &runtime);
    let grammar_docs = match &outline.generation.docs[..] {
        [] => "The compiled grammar, for errors, streams, limits and trees.".to_owned(),
        lines => lines.join("\n"),
    };
    let recognize_docs = recognize_docs(outline, tables);
    let rule_enum =
        enumeration("Rule", "Every rule of the grammar that a start can reach.", &rules, &derives);
    let start_enum = enumeration("Start", &start_docs(outline, tables), &starts, &derives);
    let start_names = starts.iter().map(|start| identifier(start));
    let pipeline = crate::pipeline::items(tables, outline, written, &runtime);
    let code_enums =
        outline.code.calls.as_ref().map(|it| crate::code::enums(it, &derives, &runtime));
    let limits = outline.generation.limits.map(|place| {
        let limits = written.tokens(place);
        quote!(.with_limits(#limits))
    });
    // Reading a file this way is what tells cargo to watch it.
    let paths = compilation.files.read_paths.iter().filter_map(|path| path.to_str());
    let variables = &compilation.files.read_variables;
    quote! {
        #[doc = #recognize_docs]
        #[must_use]
        #[track_caller]
        pub fn recognize(__input: &::core::primitive::str) -> ::core::primitive::bool {
            GRAMMAR.recognize(__input)
        }

        #[doc = #grammar_docs]
        pub const GRAMMAR: #runtime::Grammar<Rule> = #runtime::Grammar::NEW #limits;

        #rule_enum
        #start_enum
        #code_enums

        #[automatically_derived]
        impl ::core::convert::From<Start> for Rule {
            fn from(__start: Start) -> Self {
                [#(Self::#start_names),*][__start as ::core::primitive::usize]
            }
        }

        const _: () = {
            #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*
            #(const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#variables);)*
            #pipeline
        };
    }
}

/// Raw, so that a keyword of any edition will do.
pub fn identifier(variant: &Variant) -> Ident {
    Ident::new_raw(&variant.identifier, Span::call_site())
}

/// What `derive` asks for.
pub struct Derives {
    paths: Vec<TokenStream>,
    /// The runtime's path, if `FromStr` is among them. That one is written here.
    from_str: Option<TokenStream>,
}

impl Derives {
    /// What both enums have anyway. Naming one again does no harm.
    const ALWAYS: [&str; 9] =
        ["Clone", "Copy", "Hash", "PartialEq", "Eq", "PartialOrd", "Ord", "Debug", "Display"];
    const FROM_STR: [&str; 3] = ["FromStr", "core::str::FromStr", "std::str::FromStr"];

    fn new(outline: &Outline, written: &Written, runtime: &TokenStream) -> Self {
        let is_from_str =
            |path: &&Placed| Self::FROM_STR.contains(&path.text.trim_start_matches("::"));
        let (from_str, others): (Vec<&Placed>, _) =
            outline.generation.derives.iter().partition(is_from_str);
        let others = others.into_iter().filter(|path| !Self::ALWAYS.contains(&&*path.text));
        Self {
            paths: others.map(|path| written.tokens(path.place)).collect(),
            from_str: from_str.first().map(|_| runtime.clone()),
        }
    }
}

pub fn enumeration(
    name: &str,
    docs: &str,
    variants: &[&Variant],
    derives: &Derives,
) -> TokenStream {
    let (name, paths) = (Ident::new(name, Span::call_site()), &derives.paths);
    let from_str = derives.from_str.as_ref().map(|runtime| quote! {
        #[automatically_derived]
        impl ::core::str::FromStr for #name {
            type Err = #runtime::UnknownRule;

            fn from_str(__name: &::core::primitive::str) -> ::core::result::Result<Self, #runtime::UnknownRule> {
                #runtime::__private::rule_named(Self::ALL, Self::name, __name)
            }
        }
    });
    let identifiers: Vec<Ident> = variants.iter().map(|variant| identifier(variant)).collect();
    let names = variants.iter().map(|variant| &variant.name);
    let variant_docs = variants.iter().map(|variant| match &variant.docs[..] {
        [] => format!("The rule `{}`.", variant.name),
        lines => lines.join("\n"),
    });
    quote! {
        #[doc = #docs]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::hash::Hash,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
            ::core::fmt::Debug, #(#paths,)*
        )]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
        pub enum #name {
            #(#[doc = #variant_docs] #identifiers,)*
        }

        impl #name {
            /// Every variant, in order.
            pub const ALL: &'static [Self] = &[#(Self::#identifiers),*];

            /// The name as the grammar writes it.
            #[must_use]
            pub const fn name(self) -> &'static ::core::primitive::str {
                const __NAMES: &[&::core::primitive::str] = &[#(#names),*];
                __NAMES[self as ::core::primitive::usize]
            }
        }

        #[automatically_derived]
        impl ::core::fmt::Display for #name {
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __formatter.pad(self.name())
            }
        }

        #from_str
    }
}

fn start_docs(outline: &Outline, tables: &Tables) -> String {
    let mut docs =
        "The rules that the grammar can start from.\n\nWith the `fast` feature:\n".to_owned();
    for (&start, engine) in outline.starts.iter().zip(&tables.engines) {
        docs += &format!("\n- `{}` runs on {engine}.", outline.rules[start].name);
    }
    docs
}

fn recognize_docs(outline: &Outline, tables: &Tables) -> String {
    let start = outline.starts.first().map_or("", |&start| &outline.rules[start].name);
    format!(
        "Whether the input is a sentence of the rule `{start}`.\n\n\
        With the `fast` feature it runs on {}. Without, it runs on {}.\n\n{}\
        It takes at most {} bytes of stack as scratch, or {} on a bare-metal target. \
        With `alloc`, input that needs more moves to the heap.\n\n\
        # Panics\n\n\
        Where `GRAMMAR.check` would give up. Call that for untrusted input.",
        tables.engines.first().map_or("the CYK chart".into(), Engine::to_string),
        if tables.smallest_machine() == Machine::Chart { "the plain chart" } else { "the same" },
        tables.advice.iter().map(|advice| format!("{advice}\n\n")).collect::<String>(),
        tables.stack.hosted,
        tables.stack.bare_metal,
    )
}
