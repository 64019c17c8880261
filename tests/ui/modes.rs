mod white_space {
    grammar_macro::grammar! {
        S -> "a" " " "b";
    }
}

mod mixed {
    grammar_macro::grammar! {
        E -> "id" '+' "id";
    }
}

mod mixed_with_bytes {
    grammar_macro::grammar! {
        S -> b"GET" 'a';
    }
}

mod characters_as_bytes {
    grammar_macro::grammar! {
        input bytes;
        S -> 'à'..='ÿ';
    }
}

mod bytes_as_characters {
    grammar_macro::grammar! {
        input chars;
        S -> b'\xFF';
    }
}

mod regex_without_tokens {
    grammar_macro::grammar! {
        input chars;
        skip regex("#.*");
        S -> regex("[0-9]+");
    }
}

mod bad_regexes {
    grammar_macro::grammar! {
        S -> regex("[0-9") | regex("[0-9]*") | regex("^a") | regex("/\\*.*?\\*/") | regex(" +") | regex("[a&&b]") | regex("a"i);
    }
}

mod patterns_that_never_match {
    grammar_macro::grammar! {
        skip regex("\n#.*");
        S -> regex(r"b[^\s\S]") | regex("("){0} Nope{0};
    }
}

fn main() {}
