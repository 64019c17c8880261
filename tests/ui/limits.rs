mod nesting {
    grammar_macro::grammar! {
        S -> ((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((('a')))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))));
    }
}

mod expansion {
    grammar_macro::grammar! {
        S -> 'k'{4000000000};
    }
}

mod normal_form {
    grammar_macro::grammar! {
        S -> 'a'?{3000};
    }
}

mod lexer {
    grammar_macro::grammar! {
        S -> regex("[ab]*a[ab]{30}");
    }
}

mod tables {
    grammar_macro::grammar! {
        include "long_name.gbnf";
    }
}

mod file_size {
    grammar_macro::grammar! {
        include "huge.abnf";
    }
}

fn main() {}
