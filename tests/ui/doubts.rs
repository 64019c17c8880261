#![deny(warnings)]

mod prose_in_a_file {
    grammar_macro::grammar! {
        include "heading.bnf";
    }
}

mod two_dialects {
    grammar_macro::grammar! {
        include "two_dialects.ebnf";
    }
}

mod printed_two_ways {
    grammar_macro::grammar! {
        include "twice.txt" as rfc;
    }
}

mod no_such_section {
    grammar_macro::grammar! {
        include "twice.txt" as rfc section "3";
    }
}

mod inline {
    grammar_macro::grammar! {
        input tokens;
        S -> ['-'] "если"i regex(r"[;\n]");
    }
}

fn main() {}
