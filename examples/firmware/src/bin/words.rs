//! Recognises a few words and a number, which takes a lexer too.

#![no_std]
#![no_main]

grammar_macro::grammar! {
    Command -> "set" ("speed" | "steps" | "mode") regex("[0-9]+") | "stop";
}

#[cortex_m_rt::entry]
fn main() -> ! {
    board::expect(recognize, "set speed 1500", "set stop")
}
