//! The tables as statics, and the impl of `Rules` that names the grammar's lexer and machine.

use grammar_compiler::check::Outline;
use grammar_compiler::encode::{Blob, LAYOUT, LexerTables, Machine, Stack, Tables};
use grammar_compiler::read::inline::Written;
use grammar_compiler::syntax::OwnLexer;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

pub fn items(
    tables: &Tables,
    outline: &Outline,
    written: &Written,
    runtime: &TokenStream,
) -> TokenStream {
    let Tables {
        terminal_text, cnf_source, cnf_names, stack: Stack { hosted, bare_metal }, ..
    } = tables;
    let private = &quote!(#runtime::__private);
    let [alphabet, lexer_bytes, terminals, chart, automaton] =
        [&tables.alphabet, &tables.lexer, &tables.terminals, &tables.chart, &tables.automaton]
            .map(|blob| encoded(blob, private));
    let [skip_letters, skips] = tables.skips.each_ref().map(|blob| encoded(blob, private));
    let forest = tree_tables(&tables.forest, private);
    let tree = tables
        .kept_tree
        .as_ref()
        .map_or_else(|| quote!(<Self as #runtime::Rules>::FOREST), |it| tree_tables(it, private));
    let lexer = match (&outline.generation.lexer, &outline.code.calls) {
        (Some(own), _) => own_lexer(own, &tables.arms, written, runtime),
        (None, Some(calls)) => {
            coded_lexer(&crate::code::new_hooks(calls, written, runtime), private)
        }
        (None, None) => lexer(&tables.lexer_tables(), private),
    };
    let fast = machine(tables.fastest_machine(), private);
    let small = machine(tables.smallest_machine(), private);
    quote! {
        const _: () = #private::expect_layout(#LAYOUT);

        static __ALPHABET: #private::Alphabet<'static> = #private::Alphabet::new(#alphabet);
        static __LEXER_BYTES: #private::Encoded<'static> = #lexer_bytes;
        static __TERMINALS: #private::Terminals<'static> =
            #private::Terminals::new(__ALPHABET, #terminals, #terminal_text);
        static __CHART: #private::ChartTables<'static> = #private::ChartTables::new(#chart);
        static __AUTOMATON: #private::AutomatonTables<'static> = #private::AutomatonTables::new(#automaton);
        static __SKIPS: #private::SkipTables<'static> = #private::SkipTables::new(#skip_letters, #skips);
        static __CNF: #private::CnfText<'static> =
            #private::CnfText { source: #cnf_source, names: #cnf_names };

        #[automatically_derived]
        impl #runtime::Rules for Rule {
            type Start = Start;

            #lexer
            #runtime::__if_fast! { { #fast } else { #small } }

            const ALPHABET: &'static #private::Alphabet<'static> = &__ALPHABET;
            const LEXER_TABLES: #private::LexerTables<'static> =
                #private::LexerTables::new(__ALPHABET, __LEXER_BYTES);
            const TERMINALS: &'static #private::Terminals<'static> = &__TERMINALS;
            const CHART: &'static #private::ChartTables<'static> = &__CHART;
            const FOREST: &'static #private::TreeTables<'static> = #forest;
            const TREE: &'static #private::TreeTables<'static> = #tree;
            const SKIPS: &'static #private::SkipTables<'static> = &__SKIPS;
            const CNF: &'static #private::CnfText<'static> = &__CNF;
            const STACK: #private::StackScratch =
                #private::stack_scratch::<{ #private::stack_words(#hosted, #bare_metal) }>;

            fn start_number(__start: Start) -> ::core::primitive::usize {
                __start as ::core::primitive::usize
            }
        }

        #[automatically_derived]
        impl #private::Numbered for Rule {
            fn from_number(__number: ::core::primitive::u32) -> Self {
                Self::ALL[__number as ::core::primitive::usize]
            }
        }
    }
}

pub fn encoded(blob: &Blob, private: &TokenStream) -> TokenStream {
    let [wide, compact] = blob.encodings().map(Literal::byte_string);
    quote!(#private::Encoded::new(#LAYOUT, [#wide, #compact]))
}

/// A reference to a static that holds `blob`.
pub fn tree_tables(blob: &Blob, private: &TokenStream) -> TokenStream {
    let bytes = encoded(blob, private);
    quote!({
        static __TREES: #private::TreeTables<'static> = #private::TreeTables::new(#bytes);
        &__TREES
    })
}

/// A reference to a static that holds the lexer's tables, which are of type `ty`.
fn lexer_tables(ty: &TokenStream, private: &TokenStream) -> TokenStream {
    quote!({
        static __LEXER: #private::#ty<'static> = #private::#ty::new(__ALPHABET, __LEXER_BYTES);
        &__LEXER
    })
}

/// The items of `Rules` for one of our lexers.
fn lexer(tables: &LexerTables<'_>, private: &TokenStream) -> TokenStream {
    let with = |ty: TokenStream| lexer_tables(&ty, private);
    let for_verdicts =
        matches!(tables, LexerTables::Tokens(it) if it.nests.is_empty()).then(|| {
            quote! {
                const VERDICT_LEXER: Self::Lexer = {
                    static __LEXER: #private::TokenTables<'static> =
                        #private::TokenTables::new(__ALPHABET, __LEXER_BYTES).for_verdicts();
                    #private::Tokens::new(&__LEXER)
                };
            }
        });
    let (lexer, tables) = match tables {
        LexerTables::Bytes(_) => (quote!(Bytes), quote!(&__ALPHABET)),
        LexerTables::Chars(_) => (quote!(Chars), quote!(&__ALPHABET)),
        LexerTables::Tokens(it) if it.nests.is_empty() => {
            (quote!(Tokens), with(quote!(TokenTables)))
        }
        LexerTables::Tokens(_) => (quote!(NestedTokens), with(quote!(TokenTables))),
        LexerTables::Contextual(_) => (quote!(Contextual), with(quote!(ContextualTables))),
        LexerTables::Antlr(_) => (quote!(Antlr), with(quote!(AntlrTables))),
        LexerTables::Coded(_) => unreachable!("it has Rust to call"),
    };
    quote! {
        type Lexer = #private::#lexer<'static>;
        const LEXER: Self::Lexer = #private::#lexer::new(#tables);
        #for_verdicts
    }
}

/// The same for an ANTLR lexer with code.
fn coded_lexer(new_hooks: &TokenStream, private: &TokenStream) -> TokenStream {
    let tables = lexer_tables(&quote!(CodedTables), private);
    quote! {
        type Lexer = #private::Coded<'static>;
        const LEXER: Self::Lexer = #private::Coded::new(#tables, #new_hooks);
    }
}

/// The same for the user's, which is called for the number of each token's arm.
fn own_lexer(
    lexer: &OwnLexer,
    arms: &Blob,
    written: &Written,
    runtime: &TokenStream,
) -> TokenStream {
    let (path, numbers) = (written.tokens(lexer.path), 0..lexer.arms.len());
    let patterns = lexer.arms.iter().map(|arm| written.tokens(arm.pattern));
    let private = quote!(#runtime::__private);
    let arms = encoded(arms, &private);
    // A function of the wrong type is reported at its path.
    let span = Span::mixed_site().located_at(written.ends(lexer.path).0);
    quote_spanned! {span=>
        type Lexer = #private::Own<'static>;
        const LEXER: Self::Lexer = #private::Own::new(#private::Arms::new(#arms), |__input, __take| {
            for (__token, __span) in #path(__input) {
                let __arm = match __token {
                    #(#patterns => #numbers,)*
                    #[allow(unreachable_patterns)]
                    _ => ::core::primitive::usize::MAX,
                };
                if !__take(__arm, __span) {
                    break;
                }
            }
        });
    }
}

/// The items of `Rules` for the machine that gives verdicts.
fn machine(machine: Machine, private: &TokenStream) -> TokenStream {
    let (ty, tables) = match machine {
        Machine::Finite => (quote!(Finite), quote!(&__ALPHABET, &__AUTOMATON)),
        Machine::Pushdown => (quote!(Pushdown), quote!(&__ALPHABET, &__AUTOMATON)),
        Machine::Chart => (quote!(Chart), quote!(&__CHART)),
        Machine::CachedChart => (quote!(CachedChart), quote!(&__ALPHABET, &__CHART)),
        Machine::Any => (quote!(AnyMachine), quote!(&__ALPHABET, &__AUTOMATON, &__CHART)),
    };
    quote! {
        type Machine = #private::#ty<'static>;

        #[inline]
        fn machine(__start: ::core::primitive::usize) -> Self::Machine {
            #private::#ty::new(#tables, __start)
        }
    }
}
