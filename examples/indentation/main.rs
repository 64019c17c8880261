//! A language whose blocks are indented, with a lexer by logos.
//!
//! `cargo run --example indentation -- FILE`

mod lexer;

use lexer::Token;
use std::collections::HashMap;
use std::process::ExitCode;

const SQUARES: &str = "\
n = 1
while n < 5:
    if n < 3:   # the small ones
        print n

    else:
        print (n *
  n)
    n = n + 1";

enum Statement<'a> {
    Assign(&'a str, Expr<'a>),
    Print(Expr<'a>),
    While(Expr<'a>, Vec<Self>),
    If(Expr<'a>, Vec<Self>, Vec<Self>),
}

enum Expr<'a> {
    Number(i64),
    Variable(&'a str),
    Binary(Box<Self>, fn(i64, i64) -> i64, Box<Self>),
}

grammar_macro::grammar! {
    lexer lexer::lex {
        "if" => Token::If, "else" => Token::Else, "while" => Token::While, "print" => Token::Print,
        "+" => Token::Mark('+'), "-" => Token::Mark('-'), "*" => Token::Mark('*'), "<" => Token::Mark('<'),
        "=" => Token::Mark('='), ":" => Token::Mark(':'), "(" => Token::Mark('('), ")" => Token::Mark(')'),
        Name => Token::Name,
        Number => Token::Number,
        #[expected = "the end of the line"]
        Newline => Token::Newline,
        #[expected = "an indented block"]
        Indent => Token::Indent,
        #[expected = "the end of the block"]
        Dedent => Token::Dedent,
    }
    // Running a program recurs on its tree.
    limits grammar_runtime::Limits::new().with_depth(500);

    Program: Vec<Statement<'input>> -> Statement*;
    Block: Vec<Statement<'input>> -> ":" Newline Indent body:Statement+ Dedent => { body };

    #[expected = "a statement"]
    Statement: Statement<'input>
        -> name:Name "=" value:Expr Newline => { Statement::Assign(name, value) }
        |  "print" value:Expr Newline       => { Statement::Print(value) }
        |  "while" test:Expr body:Block     => { Statement::While(test, body) }
        |  "if" test:Expr yes:Block no:("else" Block)?
            => { Statement::If(test, yes, no.unwrap_or_default()) };

    #[expected = "a value"]
    Expr: Expr<'input>
        -> a:Expr "<" b:Expr => { Expr::Binary(a.into(), |a, b| (a < b).into(), b.into()) }
        |  a:Expr "+" b:Expr => { Expr::Binary(a.into(), i64::wrapping_add, b.into()) }
        |  a:Expr "-" b:Expr => { Expr::Binary(a.into(), i64::wrapping_sub, b.into()) }
        |  a:Expr "*" b:Expr => { Expr::Binary(a.into(), i64::wrapping_mul, b.into()) }
        |  "(" Expr ")"
        |  name:Name => { Expr::Variable(name) }
        |  n:Number =>? { n.parse().map(Expr::Number).map_err(|_| "a smaller number") };
    precedence Expr { none "<"; left "+" "-"; left "*"; }
}

/// A variable is zero until it is assigned.
type Variables<'a> = HashMap<&'a str, i64>;

fn run<'a>(statements: &[Statement<'a>], variables: &mut Variables<'a>) {
    for statement in statements {
        match statement {
            Statement::Assign(name, expr) => _ = variables.insert(name, value(expr, variables)),
            Statement::Print(expr) => println!("{}", value(expr, variables)),
            Statement::While(test, body) => {
                while value(test, variables) != 0 {
                    run(body, variables);
                }
            }
            Statement::If(test, yes, no) => {
                run(if value(test, variables) != 0 { yes } else { no }, variables);
            }
        }
    }
}

fn value(expr: &Expr<'_>, variables: &Variables<'_>) -> i64 {
    match expr {
        Expr::Number(number) => *number,
        Expr::Variable(name) => variables.get(name).copied().unwrap_or(0),
        Expr::Binary(left, apply, right) => apply(value(left, variables), value(right, variables)),
    }
}

fn main() -> std::io::Result<ExitCode> {
    let source = std::env::args().nth(1).map_or(Ok(SQUARES.to_owned()), std::fs::read_to_string)?;
    match parse_program(&source) {
        Ok(program) => run(&program, &mut Variables::new()),
        Err(error) => {
            eprintln!("{}", error.report(&source));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
