mod no_level {
    grammar_macro::grammar! {
        E -> E "+" E | E ("*" | "/") E | "-" E | E "!" | E E | "n";
        precedence E { left "+"; left "*"; }
    }
}

mod unused_level {
    grammar_macro::grammar! {
        E -> E "+" E | "-" E | "n";
        precedence E { left "+" "-"; prefix "-"; postfix "!"; right "+"; }
    }
}

mod wrong_rule {
    grammar_macro::grammar! {
        Expr -> Expr "+" Expr | "n";
        precedence Exp { left "+"; }
        precedence Expr { left "+"; }
        precedence Expr { left "+"; }
    }
}

mod wrongly_written {
    grammar_macro::grammar! {
        E -> E "+" E | "n";
        precedence E { lefft "+"; }
        precedence E { left "+" right "*"; }
        precedence E { left; }
        precedence E;
    }
}

fn main() {}
