fn lex(_: &str) -> impl Iterator<Item = (char, std::ops::Range<usize>)> {
    std::iter::empty()
}

mod arms {
    grammar_macro::grammar! { lexer crate::lex { "a" 'a', 1 => 'b', Name => } S -> "a" Name; }
}

mod no_arm {
    grammar_macro::grammar! { lexer crate::lex { "a" => 'a' } S -> "a" "b" regex("c+"); }
}

mod arm_and_rule {
    grammar_macro::grammar! { lexer crate::lex { A => 'a' } S -> A; A -> S; }
}

mod other_tokens {
    grammar_macro::grammar! { lexer crate::lex { A => 1_u8 } S -> A; }
}

mod no_lexer {
    grammar_macro::grammar! { lexer str::len { A => 'a' } S -> A; }
}

mod verbatim_without_context {
    grammar_macro::grammar! { verbatim Text; S -> Text; Text -> regex("a+"); }
}

mod nests {
    grammar_macro::grammar! { S -> nested("|", "|") nested("", ")") nested("("); }
}

mod skip_that_recurs {
    grammar_macro::grammar! { skip Note; S -> "a"; Note -> "(" Note* ")"; }
}

mod skip_in_a_string {
    grammar_macro::grammar! {
        input contextual;
        skip regex("#[^\n]*");
        S -> "'" Text "'";
        Text -> regex("[^']+");
    }
}

fn main() {}
