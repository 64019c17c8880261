mod no_arms {
    grammar_macro::grammar! { include "Coded.g4"; }
}

mod too_few_and_too_many {
    grammar_macro::grammar! {
        include "Coded.g4";
        code { isNext => true, notes => () }
    }
}

mod wrong_types {
    struct NoDefault;

    grammar_macro::grammar! {
        include "Coded.g4";
        code NoDefault {
            isNext => |_, place, word| place.next(0).text().len() == word,
            note => |_, lexing| lexing.set_kind(TokenKind::B),
            "depth > 0" => |_| true,
        }
    }
}

mod no_variable {
    grammar_macro::grammar! { include concat!(env!("NO_SUCH_VARIABLE"), "/Coded.g4"); }
}

fn main() {}
