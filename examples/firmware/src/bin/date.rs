//! Recognises a date. The grammar is regular, so this links a table and a loop.

#![no_std]
#![no_main]

grammar_macro::grammar! {
    Date  -> Digit{4} '-' Month '-' Day;
    Month -> '0' '1'..='9' | '1' '0'..='2';
    Day   -> '0' '1'..='9' | '1'..='2' Digit | '3' '0'..='1';
    Digit -> '0'..='9';
}

#[cortex_m_rt::entry]
fn main() -> ! {
    board::expect(recognize, "2024-02-29", "2024-13-01")
}
