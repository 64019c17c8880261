//! What Rust in a `code` directive adds: the enums of tokens and modes, and the calls of its arms.

use crate::emit::{Derives, enumeration};
use grammar_compiler::check::{Variant, identifier};
use grammar_compiler::read::inline::Written;
use grammar_compiler::syntax::{Argument, Call, Calls, Duty, Place};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::HashSet;

pub fn enums(calls: &Calls, derives: &Derives, runtime: &TokenStream) -> TokenStream {
    let of_names = |name: &str, docs: &str, what: &str, names: &[String]| {
        let mut taken = HashSet::new();
        let variant = |name: &String| {
            let mut identifier = identifier(name);
            while !taken.insert(identifier.clone()) {
                identifier.push('_');
            }
            let docs = vec![format!("The {what} `{name}`.")];
            Variant { identifier, docs, ..Variant::named(name.clone(), Place::Everywhere) }
        };
        let variants: Vec<Variant> = names.iter().map(variant).collect();
        enumeration(name, docs, &variants.iter().collect::<Vec<_>>(), derives)
    };
    let kinds = of_names("TokenKind", "Every token of the lexer.", "token", &calls.token_names);
    let modes = of_names("LexerMode", "Every mode of the lexer.", "mode", &calls.mode_names);
    quote! {
        #runtime::__needs_alloc!("Rust in `code`");
        #kinds
        #modes

        #[automatically_derived]
        impl #runtime::code::Vocabulary for TokenKind {
            type Mode = LexerMode;

            const KINDS: &'static [Self] = Self::ALL;
            const MODES: &'static [LexerMode] = LexerMode::ALL;

            fn number(self) -> ::core::primitive::u32 {
                self as ::core::primitive::u32
            }

            fn mode_number(__mode: LexerMode) -> ::core::primitive::u32 {
                __mode as ::core::primitive::u32
            }
        }
    }
}

/// An expression for the function that makes the state for one input.
pub fn new_hooks(calls: &Calls, written: &Written, runtime: &TokenStream) -> TokenStream {
    let state = calls.state.map_or_else(|| quote!(()), |place| written.tokens(place));
    let caller = Caller { state: &state, written, runtime };
    let arms = |is_in_lexer: bool| -> TokenStream {
        let own = (0_u32..).zip(&calls.all).filter(|it| it.1.duty.is_in_lexer() == is_in_lexer);
        let arm = |(number, call): (u32, &Call)| {
            let call = caller.call(call);
            quote!(#number => #call,)
        };
        own.map(arm).collect()
    };
    let (lexer_arms, parser_arms) = (arms(true), arms(false));
    let filter = calls.filter.map(|it| caller.apply(it, Duty::LexerAction, &[]));
    // A type that is not `Default` is reported at its name.
    let span = calls.state.map_or_else(Span::call_site, |it| written.ends(it).0);
    let new = quote_spanned!(span=> <#state as ::core::default::Default>::default());
    let private = quote!(#runtime::__private);
    quote!({
        struct __Code(#state);

        #[automatically_derived]
        impl #private::Hooks for __Code {
            fn lex(&mut self, __call: ::core::primitive::u32, __draft: &mut #private::Draft<'_>) -> ::core::primitive::bool {
                let __view = &mut #runtime::code::Lexing::<TokenKind>::new(__draft);
                match __call {
                    #lexer_arms
                    _ => false,
                }
            }

            fn filter(&mut self, __draft: &mut #private::Draft<'_>) {
                let __view = &mut #runtime::code::Lexing::<TokenKind>::new(__draft);
                #filter
            }

            fn holds(
                &self,
                __call: ::core::primitive::u32,
                __tokens: &#private::TokenList<'_>,
                __index: ::core::primitive::usize,
            ) -> ::core::primitive::bool {
                let __view = &#runtime::code::Place::<TokenKind>::new(__tokens, __index);
                match __call {
                    #parser_arms
                    _ => false,
                }
            }
        }

        || #private::Box::new(__Code(#new))
    })
}

struct Caller<'a> {
    state: &'a TokenStream,
    written: &'a Written,
    runtime: &'a TokenStream,
}

impl Caller<'_> {
    fn call(&self, Call { duty, function, is_negated, arguments, .. }: &Call) -> TokenStream {
        let applied = self.apply(*function, *duty, arguments);
        match (duty, is_negated) {
            (Duty::LexerAction, _) => quote!({ #applied; true }),
            (_, true) => quote!(!#applied),
            (_, false) => applied,
        }
    }

    /// The arm is given its type first, so that a closure needs none, and a mistake is reported in the arm.
    fn apply(&self, function: Place, duty: Duty, arguments: &[Argument]) -> TokenStream {
        let Self { state, written, runtime } = self;
        let (lexing, flag) =
            (quote!(#runtime::code::Lexing<'_, '_, TokenKind>), quote!(::core::primitive::bool));
        let (lent, view, result) = match duty {
            Duty::LexerAction => (quote!(&mut), lexing, quote!(())),
            Duty::LexerPredicate => (quote!(&), lexing, flag.clone()),
            _ => (quote!(&), quote!(#runtime::code::Place<'_, TokenKind>), flag.clone()),
        };
        let argument = |argument: &Argument| match argument {
            Argument::Text(text) => (quote!(&'static ::core::primitive::str), quote!(#text)),
            Argument::Char(c) => (quote!(::core::primitive::char), quote!(#c)),
            Argument::Number(number) => (quote!(::core::primitive::i32), quote!(#number)),
            Argument::Flag(value) => (flag.clone(), quote!(#value)),
        };
        let (types, values): (Vec<_>, Vec<_>) = arguments.iter().map(argument).unzip();
        let function = written.tokens(function);
        quote!({
            let __arm: fn(#lent #state, #lent #view #(, #types)*) -> #result = #function;
            __arm(#lent self.0, __view #(, #values)*)
        })
    }
}
