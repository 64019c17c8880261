//! A language like Lox, for each side. `script.lalrpop` has one more.

#[derive(PartialEq)]
pub enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    While(Expr<'a>, Vec<Self>),
    If(Expr<'a>, Vec<Self>, Option<Vec<Self>>),
    Return(Expr<'a>),
}

#[derive(PartialEq)]
pub enum Expr<'a> {
    Number(u32),
    Text(&'a str),
    Name(&'a str),
    Unary(&'a str, Box<Self>),
    Binary(Box<Self>, &'a str, Box<Self>),
    Call(Box<Self>, Vec<Self>),
}

fn binary<'a>(left: Expr<'a>, operator: &'a str, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(Box::new(left), operator, Box::new(right))
}

/// The grammar, after its tokens.
macro_rules! script {
    ($($tokens:tt)*) => {
        grammar_macro::grammar! {
            start Program;
            $($tokens)*
            Program: Vec<Statement<'input>> -> Statement*;
            Block: Vec<Statement<'input>> -> "{" Statement* "}";
            Statement: Statement<'input>
                -> "let" n:Name "=" e:Expr ";" => { Statement::Let(n, e) }
                |  "while" e:Expr b:Block => { Statement::While(e, b) }
                |  "if" e:Expr a:Block b:("else" Block)? => { Statement::If(e, a, b) }
                |  "return" e:Expr ";" => { Statement::Return(e) };
            Expr: Expr<'input>
                -> a:Expr op:("or" | "and" | "<" | "==" | "+" | "-" | "*" | "/") b:Expr => { binary(a, op, b) }
                |  op:("-" | "!") a:Expr => { Expr::Unary(op, Box::new(a)) }
                |  f:Expr "(" all:(Expr % ",")? ")" => { Expr::Call(Box::new(f), all.unwrap_or_default()) }
                |  "(" Expr ")"
                |  n:Name => { Expr::Name(n) }
                |  t:Text => { Expr::Text(t) }
                |  n:Number =>? { n.parse().map(Expr::Number).map_err(|_| "a number") };
            precedence Expr {
                left "or"; left "and"; left "<" "=="; left "+" "-"; left "*" "/"; prefix "-" "!"; postfix "(";
            }
        }
    };
}

script! {
    reserve keywords;
    skip regex("//.*");
    Name -> regex("[a-z_]+");
    Text -> regex("\"[^\"]*\"");
    Number -> regex("[0-9]+");
}

pub mod by_logos {
    use super::{Expr, Statement, binary};
    use logos::Logos;
    use std::ops::Range;

    #[derive(Logos)]
    #[logos(skip(r"[ \t\r\n]+|//[^\n]*", allow_greedy = true))]
    enum Token {
        #[token("let")]
        Let,
        #[token("while")]
        While,
        #[token("if")]
        If,
        #[token("else")]
        Else,
        #[token("return")]
        Return,
        #[token("or")]
        Or,
        #[token("and")]
        And,
        #[token("<")]
        Less,
        #[token("==")]
        Equal,
        #[token("+")]
        Plus,
        #[token("-")]
        Minus,
        #[token("*")]
        Star,
        #[token("/")]
        Slash,
        #[token("!")]
        Bang,
        #[token("=")]
        Assign,
        #[token(",")]
        Comma,
        #[token(";")]
        Semicolon,
        #[token("(")]
        Open,
        #[token(")")]
        Close,
        #[token("{")]
        Begin,
        #[token("}")]
        End,
        #[regex("[a-z_]+")]
        Name,
        #[regex("\"[^\"]*\"")]
        Text,
        #[regex("[0-9]+")]
        Number,
    }

    fn lex(input: &str) -> impl Iterator<Item = (Result<Token, ()>, Range<usize>)> {
        Token::lexer(input).spanned()
    }

    script! {
        lexer lex {
            "let" => Ok(Token::Let), "while" => Ok(Token::While), "if" => Ok(Token::If),
            "else" => Ok(Token::Else), "return" => Ok(Token::Return), "or" => Ok(Token::Or),
            "and" => Ok(Token::And), "<" => Ok(Token::Less), "==" => Ok(Token::Equal),
            "+" => Ok(Token::Plus), "-" => Ok(Token::Minus), "*" => Ok(Token::Star),
            "/" => Ok(Token::Slash), "!" => Ok(Token::Bang), "=" => Ok(Token::Assign),
            "," => Ok(Token::Comma), ";" => Ok(Token::Semicolon), "(" => Ok(Token::Open),
            ")" => Ok(Token::Close), "{" => Ok(Token::Begin), "}" => Ok(Token::End),
            Name => Ok(Token::Name), Text => Ok(Token::Text), Number => Ok(Token::Number),
        }
    }
}

peg::parser! {
    pub grammar by_peg() for str {
        pub rule program() -> Vec<Statement<'input>> = _ all:statement()* { all }
        rule block() -> Vec<Statement<'input>> = "{" _ all:statement()* "}" _ { all }
        rule statement() -> Statement<'input>
            = "let" end() n:name() "=" _ e:expr() ";" _ { Statement::Let(n, e) }
            / "while" end() e:expr() b:block() { Statement::While(e, b) }
            / "if" end() e:expr() a:block() b:("else" end() b:block() { b })? { Statement::If(e, a, b) }
            / "return" end() e:expr() ";" _ { Statement::Return(e) }
        rule expr() -> Expr<'input> = precedence! {
            a:(@) op:$("or") end() b:@ { binary(a, op, b) }
            --
            a:(@) op:$("and") end() b:@ { binary(a, op, b) }
            --
            a:(@) op:$("<" / "==") _ b:@ { binary(a, op, b) }
            --
            a:(@) op:$(['+' | '-']) _ b:@ { binary(a, op, b) }
            --
            a:(@) op:$(['*' | '/']) _ b:@ { binary(a, op, b) }
            --
            op:$(['-' | '!']) _ a:(@) { Expr::Unary(op, Box::new(a)) }
            --
            f:(@) "(" _ all:(expr() ** ("," _)) ")" _ { Expr::Call(Box::new(f), all) }
            --
            "(" _ e:expr() ")" _ { e }
            n:name() { Expr::Name(n) }
            t:$("\"" [^ '"']* "\"") _ { Expr::Text(t) }
            n:number() { Expr::Number(n) }
        }
        rule number() -> u32 = n:$(['0'..='9']+) _ {? n.parse().or(Err("a number")) }
        rule name() -> &'input str = !(keyword() end()) n:$(['a'..='z' | '_']+) _ { n }
        rule keyword() = "let" / "while" / "if" / "else" / "return" / "or" / "and"
        rule end() = !['a'..='z' | '_'] _
        rule _ = quiet! { ([' ' | '\n' | '\t' | '\r'] / "//" [^ '\n']*)* }
    }
}

lalrpop_util::lalrpop_mod!(#[allow(clippy::all)] pub lr, "/script.rs");
