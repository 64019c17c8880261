//! What the notation for languages costs, beside the same language written without it.

use benches::inputs;
use benches::report::{race, row, run};

/// A small scripting language, less its rule `Expr`.
macro_rules! script {
    ($name:ident: $($more:tt)*) => {
        #[allow(dead_code)]
        mod $name {
            grammar_macro::grammar! {
                reserve keywords;
                skip regex("//.*");
                Program -> Statement*;
                Statement -> "let" Name "=" Expr ";" | "while" Expr Block
                    | "if" Expr Block ("else" Block)? | "return" Expr ";";
                Block -> "{" Statement* "}";
                Atom -> Name | regex("[0-9]+") | regex("\"[^\"]*\"") | "(" Expr ")";
                Name -> regex("[a-z_]+");
                $($more)*
            }
        }
    };
}

macro_rules! ranked {
    ($name:ident: $($more:tt)*) => {
        script! { $name:
            Expr -> Expr "or" Expr | Expr "and" Expr | Expr ("<" | "==") Expr
                | Expr ("+" | "-") Expr | Expr ("*" | "/") Expr | ("-" | "!") Expr
                | Expr "(" (Expr % ",")? ")" | Atom;
            precedence Expr {
                left "or"; left "and"; left "<" "=="; left "+" "-"; left "*" "/";
                prefix "-" "!"; postfix "(";
            }
            $($more)*
        }
    };
}

ranked!(ranked:);
ranked!(contextual: input contextual; skip regex(r"\s+"););
script! { stacked:
    Expr -> Expr "or" Both | Both;
    Both -> Both "and" Test | Test;
    Test -> Test ("<" | "==") Sum | Sum;
    Sum -> Sum ("+" | "-") Product | Product;
    Product -> Product ("*" | "/") Signed | Signed;
    Signed -> ("-" | "!") Signed | Call;
    Call -> Call "(" (Expr % ",")? ")" | Atom;
}

/// Times a verdict and a tree by two grammars.
macro_rules! compare {
    ($name:literal, $ours:ident, $peer:literal, $theirs:ident, $target:expr) => {{
        let text = inputs::script(1 << 20);
        let times = race([&mut || $ours::recognize(&text), &mut || $theirs::recognize(&text)]);
        row(concat!("1 MB of a script, ", $name), $peer, times, Some($target));
        let mut ours = || $ours::GRAMMAR.tree(&text).is_ok();
        let times = race([&mut ours, &mut || $theirs::GRAMMAR.tree(&text).is_ok()]);
        row("The same, to a tree", $peer, times, Some($target));
    }};
}

fn main() {
    run(&[
        ("precedence", || compare!("by `precedence`", ranked, "stacked rules", stacked, 1.0)),
        ("contextual", || compare!("contextual", contextual, "`input tokens`", ranked, 1.0 / 1.5)),
    ]);
}
