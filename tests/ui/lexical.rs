mod not_regular {
    grammar_macro::grammar! { S -> P - ('(' ')'); P -> '(' P* ')'; }
}

mod through_itself {
    grammar_macro::grammar! { S -> 'a' | 'b' (S - 'a'); }
}

mod not_one_token {
    grammar_macro::grammar! { S -> Pair - "a" | regex("[a-z]+") - "a"+; Pair -> "a" "b"; }
}

mod too_large {
    grammar_macro::grammar! { S -> .* - (.* 'a' .{30}); }
}

mod tokens {
    grammar_macro::grammar! {
        token Digits, Line, Nested, Nmae, Digits;
        keep Digit;
        S -> Digits Line Nested Name;
        Digits -> Digit*;
        Digit -> '0'..='9';
        Line -> '\r'? '\n';
        Nested -> '(' Nested? ')';
        Name -> 'a';
    }
}

mod without_a_lexer {
    grammar_macro::grammar! { input chars; reserve keywords; token S; skip S; S -> 'a'; }
}

mod hyphens {
    grammar_macro::grammar! {
        S -> dec-octet+ | user-name | user - usr | 'a' % | 'b' -;
        <dec-octet> -> '0'..='9';
        user -> 'u';
    }
}

mod hyphen_in_an_undefined_name {
    grammar_macro::grammar! { S -> dec-octet; }
}

fn main() {}
