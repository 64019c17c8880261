#![deny(warnings)]

mod unreachable {
    grammar_macro::grammar! {
        Bit -> '0' | '1';
        Bits -> Bit | Bits Bit;
    }
}

mod duplicate {
    grammar_macro::grammar! {
        S -> "a" "b" | "c" | "a" "b";
    }
}

mod first_rule_is_not_the_top {
    grammar_macro::grammar! {
        include "date.abnf";
    }
}

fn main() {}
