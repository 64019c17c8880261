//! A language like Lox, three times. `script.lalrpop` has the third.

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

grammar_macro::grammar! {
    reserve keywords;
    skip regex("//.*");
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
        |  t:regex("\"[^\"]*\"") => { Expr::Text(t) }
        |  n:regex("[0-9]+") =>? { n.parse().map(Expr::Number).map_err(|_| "a number") };
    Name -> regex("[a-z_]+");
    precedence Expr {
        left "or"; left "and"; left "<" "=="; left "+" "-"; left "*" "/"; prefix "-" "!"; postfix "(";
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
