mod missing_semicolon {
    grammar_macro::grammar! {
        S -> NP "eats"
        NP -> "she";
    }
}

mod missing_semicolon_before_a_directive {
    grammar_macro::grammar! {
        S -> "a"
        input chars;
    }
}

mod missing_semicolon_after_a_directive {
    grammar_macro::grammar! {
        start S
        S -> "a";
    }
}

mod semicolon_too_early {
    grammar_macro::grammar! {
        S -> "a";
           | "b";
    }
}

mod wrong_arrows {
    grammar_macro::grammar! {
        S = A B C;
        A => "a";
        B : "b";
        C := "c";
    }
}

mod no_arrow {
    grammar_macro::grammar! {
        S "a";
    }
}

mod two_names_before_the_arrow {
    grammar_macro::grammar! {
        S -> Noun;
        Noun Phrase -> "a";
    }
}

mod no_rules {
    grammar_macro::grammar! {
    }
}

mod unclosed_angle {
    grammar_macro::grammar! {
        < S -> "a";
    }
}

mod hyphens {
    grammar_macro::grammar! {
        start addr-spec;
        addr-spec -> local-part;
        <local-part> -> "a";
    }
}

fn main() {}
