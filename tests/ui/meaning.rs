mod misspelt {
    grammar_macro::grammar! {
        S -> Nuon | "it" Noun;
        Noun -> "cat";
    }
}

mod unquoted {
    grammar_macro::grammar! {
        S -> NP "eats";
        NP -> she;
    }
}

mod undefined_twice_is_one_mistake {
    grammar_macro::grammar! {
        S -> Gap "a" Gap;
    }
}

mod underscore_for_a_hyphen {
    grammar_macro::grammar! {
        S -> dec_octet;
        <dec-octet> -> "1";
    }
}

mod never_finishes {
    grammar_macro::grammar! {
        S -> '(' S ')';
    }
}

mod only_the_cycle_is_blamed {
    grammar_macro::grammar! {
        S -> List;
        List -> Item List;
        Item -> '(' Group ')';
        Group -> Item+;
    }
}

mod one_variant {
    grammar_macro::grammar! {
        S -> <a-b> a_b;
        <a-b> -> "x";
        a_b -> "y";
    }
}

mod everything_at_once {
    grammar_macro::grammar! {
        S -> Left 'x' Right | 'z'..='a' | 'y'
        T => 'k'{4,2};
        input char;
    }
}

fn main() {}
