mod labels {
    grammar_macro::grammar! {
        S: u8 -> a:T a:T => { a } | b:T | (c:T) => { 0 } | d: | at:@* => { 0 };
        T -> "t" => { 1 } | e:"e";
    }

    fn uses_the_stub() -> bool {
        parse_s("t").is_ok()
    }
}

mod actions {
    grammar_macro::grammar! {
        S: u8 -> "a" => 1 | "b" => { 2 } "c" | ((x:"d") - "e") => { 3 };
        S: u16 -> "f" => { 4 };
    }
}

mod rules {
    grammar_macro::grammar! {
        start Line, LineIn;
        token Digit;
        Line: u8 -> Digit;
        LineIn: u8 -> Digit;
        Digit: u8 -> '0';
    }
}

mod types {
    grammar_macro::grammar! {
        S: Vec<u8 -> "a" => { Vec::new() };
    }

    fn uses_the_stub() -> bool {
        parse_s("a").is_ok()
    }
}

fn main() {}
