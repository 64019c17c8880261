//! Generated code in a `no_std` crate, under strict lints, in awkward places.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations)]
#![deny(unreachable_pub, unused_qualifications)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

/// In a public module.
pub mod public {
    grammar_macro::grammar! {
        /// A sentence.
        Sentence -> NP <verb-phrase> gen;
        NP -> "she";
        <verb-phrase> -> "eats";
        gen -> ();
    }
}

/// With typed rules, and nothing that needs an allocator.
pub mod typed {
    grammar_macro::grammar! {
        Total: (u32, &'input str)
            -> sum:Sum ("!" => {})* name:("as" Name)? at:@ => { (sum, name.filter(|_| at.start == 0).unwrap_or("")) };
        Sum: u32
            -> a:Sum sign:("+" => { true } | "-" => { false }) b:Sum => { if sign { a + b } else { a - b } }
            |  "(" Sum ")"
            |  n:regex("[0-9]+") =>? { n.parse().map_err(|_| "a number") };
        Name: &'input str -> regex("[a-z]+");
        precedence Sum { left "+" "-"; }
    }
}

// Nothing uses these.
mod private {
    grammar_macro::grammar! {
        start ListRule, ItemRule;
        ListRule -> ItemRule OtherRule;
        ItemRule: () -> 'a' => {};
        OtherRule -> ();
    }
}

/// Where the prelude means something else.
#[allow(non_camel_case_types, dead_code, unused_macros, missing_debug_implementations)]
pub mod shadowed {
    struct Option;
    struct Result;
    struct Some;
    struct Ok;
    struct str;
    struct bool;
    struct usize;
    struct u32;
    trait From {}
    trait Copy {}
    mod core {}
    mod grammar_runtime {}
    macro_rules! include_bytes {
        () => {};
    }

    grammar_macro::grammar! {
        include "list.abnf";
        start list, Typed;
        Typed: u8 -> n:Typed? list ';' =>? { n.ok_or("more") };
    }
}

/// In a function's body.
#[must_use]
pub fn is_binary(text: &str) -> bool {
    grammar_macro::grammar! { Bits -> ('0' | '1')+; }
    recognize(text)
}

/// An error is small enough to return.
///
/// # Errors
///
/// If `text` is not a sentence.
pub fn check(text: &str) -> Result<(), grammar_runtime::Error> {
    public::GRAMMAR.check(text)
}
