//! Recognises palindromes. No automaton can, so this links the chart.

#![no_std]
#![no_main]

grammar_macro::grammar! {
    P -> 'a' P 'a' | 'b' P 'b' | 'a' | 'b' | ();
}

#[cortex_m_rt::entry]
fn main() -> ! {
    board::expect(recognize, "abbabba", "abbab")
}
