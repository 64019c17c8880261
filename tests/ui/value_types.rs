#![deny(unused_variables, deprecated)]

mod cannot_be_inferred {
    grammar_macro::grammar! {
        Pair: u8 -> Digit Digit | "none" | regex("[a-z]") | Name;
        Digit: u8 -> "0" => { 0 };
        Name: String -> "name" => { String::new() };
    }
}

mod wrong_type {
    grammar_macro::grammar! {
        S: u8 -> n:regex("[0-9]+") => { let wide: u32 = n; 0 } | "a" => { "a" } | "b" =>? { true };
    }
}

mod unused_label {
    grammar_macro::grammar! { S: u8 -> left:"a" right:"b" => { right.len() as u8 }; }
}

mod no_typed_start {
    grammar_macro::grammar! { S -> T; T: u8 -> "t" => { 0 }; }
}

fn main() {}
