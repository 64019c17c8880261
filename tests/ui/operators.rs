mod stray_repetition {
    grammar_macro::grammar! {
        S -> * "a" | "b";
    }
}

mod from_other_notations {
    grammar_macro::grammar! {
        S -> "a" / "b" | "c", "d" | !"e" | "f" || "g";
    }
}

mod unquoted_marks {
    grammar_macro::grammar! {
        S -> "a" == "b" | "a" ^ "b";
    }
}

mod optional_in_brackets {
    grammar_macro::grammar! {
        S -> "a" [ B ];
        B -> "b";
    }
}

mod repetition_in_braces {
    grammar_macro::grammar! {
        S -> "a" { B } | { B };
        B -> "b";
    }
}

mod reversed_bounds {
    grammar_macro::grammar! {
        S -> 'k'{4,2};
    }
}

mod number {
    grammar_macro::grammar! {
        S -> 0 S | "x";
    }
}

fn main() {}
