mod ambiguous {
    grammar_macro::grammar! {
        deny ambiguous;
        S -> "if" "x" S | "if" "x" S "else" S | "go";
    }
}

mod attributes {
    grammar_macro::grammar! {
        #[expected = ""]
        S -> A B;
        #[expected = "one"]
        #[expected = "two"]
        A -> "a";
        #[derive(Default)]
        B -> "b";
        #[expected = "nothing"]
        start S;
    }
}

mod paths {
    grammar_macro::grammar! {
        derive "Serialize";
        runtime ::grammar_runtime;
        runtime ::grammar_runtime;
        deny everything;
        S -> "a";
    }
}

mod unknown_derive {
    grammar_macro::grammar! {
        derive Serialise;
        S -> "a";
    }
}

fn main() {}
