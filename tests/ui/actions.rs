mod not_copy {
    grammar_macro::grammar! { context(name: String); S: usize -> "a" => { name.len() }; }
}

mod not_from {
    pub struct Problem;
    grammar_macro::grammar! { error Problem; S: u8 -> "a" =>? { Err(Problem) }; }
}

mod twice {
    grammar_macro::grammar! { context(a: u8); context(b); error A; error B; S: u8 -> "a" => { a }; }
}

mod may_not_match {
    grammar_macro::grammar! { S: u8 -> Some(_):"a"? => { 1 }; }
}

mod parameters {
    grammar_macro::grammar! {
        S -> Pair<"a"> Pair Plain<"a">;
        Pair<A, A> -> A<"b">;
        Plain -> "p";
    }
}

mod growth {
    grammar_macro::grammar! { S -> Grow<"a">; Grow<X> -> X | Grow<(X X)>; }
}

mod fallbacks {
    grammar_macro::grammar! { S -> "a" | !; }
}

mod fallback_with_items {
    grammar_macro::grammar! { S: u8 -> "a" => { 1 } | ! "b" => { 2 }; }
}

fn main() {}
