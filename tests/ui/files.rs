mod mistake_in_a_file {
    grammar_macro::grammar! {
        include "typo.abnf";
    }
}

mod prose {
    grammar_macro::grammar! {
        include "prose.abnf";
    }
}

mod clash {
    grammar_macro::grammar! {
        include "date.abnf";
        include "other_date.abnf";
        start date;
    }
}

mod case_in_doubt {
    grammar_macro::grammar! {
        include "date.abnf";
        start date;
        Year -> "1";
    }
}

mod modes_differ {
    grammar_macro::grammar! {
        include "date.abnf";
        include "words.cfg";
        start date;
    }
}

mod unknown_extension {
    grammar_macro::grammar! {
        include "notes.txt";
    }
}

fn main() {}
