//! Evaluates arithmetic with a typed rule.
//!
//! `cargo run --example calculator -- "2 * (3 + 4) ^ 2"`

use std::process::ExitCode;

grammar_macro::grammar! {
    Expr: f64
        -> a:Expr "+" b:Expr => { a + b }
        |  a:Expr "-" b:Expr => { a - b }
        |  a:Expr "*" b:Expr => { a * b }
        |  a:Expr "/" b:Expr => { a / b }
        |  a:Expr "^" b:Expr => { a.powf(b) }
        |  "-" a:Expr        => { -a }
        |  "(" Expr ")"
        |  n:regex(r"[0-9]+(\.[0-9]+)?") =>? { n.parse().map_err(|_| "a number") };

    precedence Expr { left "+" "-"; left "*" "/"; prefix "-"; right "^"; }
}

fn main() -> ExitCode {
    let input = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match parse_expr(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.report(&input));
            ExitCode::FAILURE
        }
    }
}
