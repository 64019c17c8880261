mod parameters {
    grammar_macro::grammar! { S(cx: &mut Cx): u8 -> "a" => { 1 }; }
}

mod lalrpop {
    grammar_macro::grammar! {
        grammar(cx: &mut Cx);
        extern { enum Token { "a" => Token::A } }
        pub S -> Token::Name(_) "a";
    }
}

mod equals {
    grammar_macro::grammar! { E: i32 = n:F => { n }; F: i32 = "d" => { 1 }; }
}

mod yacc {
    grammar_macro::grammar! { E -> E "-" E | "-" E %prec NEG | "1"; precedence E { left "-"; } }
}

mod two_spans {
    grammar_macro::grammar! { S: usize -> l:@ "a" r:@ => { r.end - l.start }; }
}

fn main() {}
