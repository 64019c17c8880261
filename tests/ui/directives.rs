mod misspelt {
    grammar_macro::grammar! {
        strat S;
        S -> "a";
    }
}

mod unknown {
    grammar_macro::grammar! {
        import "uri.abnf";
        S -> URI;
    }
}

mod with_an_arrow {
    grammar_macro::grammar! {
        start: S;
        S -> "a";
    }
}

mod wrong_arguments {
    grammar_macro::grammar! {
        input char;
        allow everything;
        skip "#";
        include uri;
        include "uri.txt" as peg;
        start;
        S -> "a";
    }
}

mod two_inputs {
    grammar_macro::grammar! {
        input chars;
        input bytes;
        S -> "a";
    }
}

mod too_much {
    grammar_macro::grammar! {
        input chars tokens;
        S -> "a";
    }
}

mod unknown_start {
    grammar_macro::grammar! {
        start Sentense;
        Sentence -> "a";
    }
}

mod start_twice {
    grammar_macro::grammar! {
        start S, S;
        S -> "a";
    }
}

fn main() {}
