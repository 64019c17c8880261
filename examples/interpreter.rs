//! Parses a small language to a syntax tree of its own, and runs it.
//!
//! `cargo run --example interpreter -- "let n = 3; while 0 < n { print n; let n = n - 1; }"`

use std::collections::HashMap;
use std::process::ExitCode;

const FIBONACCI: &str = "
    let a = 0; let b = 1; let round = 0;
    while round < 10 { let b = a + b; let a = b - a; let round = round + 1; }
    if a == 55 { print a; } else { print 0; } // the tenth number
";

enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    Print(Expr<'a>),
    While(Expr<'a>, Vec<Self>),
    If(Expr<'a>, Vec<Self>, Vec<Self>),
}

enum Expr<'a> {
    Number(i64),
    Variable(&'a str),
    Binary(Box<Self>, Operator, Box<Self>),
}

/// It gives `None` on overflow, or on division by zero.
type Operator = fn(i64, i64) -> Option<i64>;

fn binary<'a>(left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}

grammar_macro::grammar! {
    skip regex("//.*");
    reserve keywords;

    Program: Vec<Statement<'input>> -> Statement*;
    Block: Vec<Statement<'input>> -> "{" Statement* "}";
    Statement: Statement<'input>
        -> "let" name:Name "=" value:Expr ";" => { Statement::Let(name, value) }
        |  "print" value:Expr ";"             => { Statement::Print(value) }
        |  "while" test:Expr body:Block       => { Statement::While(test, body) }
        |  "if" test:Expr yes:Block no:("else" Block)?
            => { Statement::If(test, yes, no.unwrap_or_default()) };
    Expr: Expr<'input>
        -> a:Expr "==" b:Expr => { binary(a, |a, b| Some((a == b).into()), b) }
        |  a:Expr "<" b:Expr  => { binary(a, |a, b| Some((a < b).into()), b) }
        |  a:Expr "+" b:Expr  => { binary(a, i64::checked_add, b) }
        |  a:Expr "-" b:Expr  => { binary(a, i64::checked_sub, b) }
        |  a:Expr "*" b:Expr  => { binary(a, i64::checked_mul, b) }
        |  a:Expr "/" b:Expr  => { binary(a, i64::checked_div, b) }
        |  "(" Expr ")"
        |  name:Name          => { Expr::Variable(name) }
        |  n:regex("[0-9]+") =>? { n.parse().map(Expr::Number).map_err(|_| "a smaller number") };
    Name -> regex("[a-z_]+");

    precedence Expr { none "==" "<"; left "+" "-"; left "*" "/"; }
}

#[derive(Default)]
struct Machine<'a> {
    variables: HashMap<&'a str, i64>,
}

impl<'a> Machine<'a> {
    fn run(&mut self, statements: &[Statement<'a>]) -> Result<(), String> {
        for statement in statements {
            match statement {
                Statement::Let(name, value) => _ = self.variables.insert(name, self.value(value)?),
                Statement::Print(value) => println!("{}", self.value(value)?),
                Statement::While(test, body) => {
                    while self.value(test)? != 0 {
                        self.run(body)?;
                    }
                }
                Statement::If(test, yes, no) => {
                    self.run(if self.value(test)? != 0 { yes } else { no })?
                }
            }
        }
        Ok(())
    }

    fn value(&self, expr: &Expr<'a>) -> Result<i64, String> {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Variable(name) => {
                self.variables.get(name).copied().ok_or_else(|| format!("`{name}` has no value"))
            }
            Expr::Binary(left, operator, right) => operator(self.value(left)?, self.value(right)?)
                .ok_or_else(|| "overflow, or division by zero".to_owned()),
        }
    }
}

fn main() -> ExitCode {
    let source = std::env::args().nth(1).unwrap_or_else(|| FIBONACCI.to_owned());
    let program = parse_program(&source).map_err(|error| error.report(&source).to_string());
    match program.and_then(|program| Machine::default().run(&program)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
