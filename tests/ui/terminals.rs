mod empty_class {
    grammar_macro::grammar! {
        S -> [] | [^];
    }
}

mod class_without_bars {
    grammar_macro::grammar! {
        S -> ['a' 'b'] | ['a' |];
    }
}

mod class_of_two_kinds {
    grammar_macro::grammar! {
        S -> ['a' | b'b'];
    }
}

mod reversed_range {
    grammar_macro::grammar! {
        S -> 'z'..='a';
    }
}

mod other_ranges {
    grammar_macro::grammar! {
        S -> 'a'..'z' | 'a'-'z' | "a"..="z" | 'a'..=b'z' | 'a'..=;
    }
}

mod glued {
    grammar_macro::grammar! {
        S -> '('S ')' | 'x'i;
    }
}

mod lifetime {
    grammar_macro::grammar! {
        S -> 'she;
    }
}

mod c_string {
    grammar_macro::grammar! {
        S -> c"a";
    }
}

mod class_as_in_a_regex {
    grammar_macro::grammar! {
        S -> [a-z]+ | [0-9];
    }
}

fn main() {}
