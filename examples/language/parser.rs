//! The grammar.

use crate::problem::Problem;
use crate::syntax::{Expr, Form, Name, Names, Operator, Statement, Type};
use bumpalo::Bump;
use std::ops::Range;

grammar_macro::grammar! {
    // Only the tokens that can come next compete, so `>>` ends two types, or shifts.
    input contextual;
    skip regex(r"\s+"), LineComment, BlockComment;
    verbatim Text;
    reserve keywords;
    recover repairs;
    // The formatter works on the tree, through these.
    views ast;

    context<'a>(arena: &'a Bump, names: &mut Names);
    error Problem;
    // Running a program recurs on its tree.
    limits grammar_runtime::Limits::new().with_depth(500);

    Program: &'a [Statement<'a>] -> all:Statement* => { arena.alloc_slice_copy(&all) };

    #[expected = "a statement"]
    Statement: Statement<'a>
        -> "let" name:Name ty:(":" Type)? "=" value:Expr ";" => { Statement::Let(name, ty, value) }
        |  "print" value:Expr ";"                            => { Statement::Print(value) }
        |  !                                                 => { Statement::Invalid };

    #[expected = "a type"]
    Type: Type<'a>
        -> "Int"                   => { Type::Int }
        |  "Text"                  => { Type::Text }
        |  "Vec" "<" item:Type ">" => { Type::Vec(arena.alloc(item)) }
        |  fields:Fields<Type>     => { Type::Record(fields) };

    #[expected = "a value"]
    Expr: &'a Expr<'a>
        -> a:Expr ">>" b:Expr at:@      # Binary   => { expr(arena, Form::Binary(a, Operator::ShiftRight, b), at) }
        |  a:Expr "+" b:Expr at:@       # Binary   => { expr(arena, Form::Binary(a, Operator::Add, b), at) }
        |  a:Expr "*" b:Expr at:@       # Binary   => { expr(arena, Form::Binary(a, Operator::Multiply, b), at) }
        |  a:Expr "." field:Name at:@   # Access   => { expr(arena, Form::Field(a, field), at) }
        |  "(" Expr ")"                 # Group
        |  "[" all:Comma<Expr> "]" at:@ # List     => { expr(arena, Form::List(all), at) }
        |  fields:Fields<Expr> at:@     # Record   => { expr(arena, Form::Record(fields), at) }
        |  "\"" parts:Part* "\"" at:@   # Template => { expr(arena, Form::Template(arena.alloc_slice_copy(&parts)), at) }
        |  name:Name at:@               # Variable => { expr(arena, Form::Variable(name), at) }
        |  number:Number at:@           # Literal  => { expr(arena, Form::Number(number), at) }
        |  ! at:@                                  => { expr(arena, Form::Invalid, at) };
    precedence Expr { left ">>"; left "+"; left "*"; postfix "."; }

    Part: &'a Expr<'a>
        -> text:Text at:@ => { expr(arena, Form::Text(arena.alloc_str(text)), at) }
        |  "${" Expr "}";
    #[expected = "text"]
    Text -> regex(r#"[^"$\n]+|\$"#);

    Fields<T>: &'a [(Name, T)] -> "{" all:Comma<Field<T>> "}" =>? { distinct(all) };
    Field<T>: (Name, T) -> name:Name ":" value:T => { (name, value) };
    Comma<T>: &'a [T]
        -> all:(T % ",") ","? => { arena.alloc_slice_copy(&all) }
        |  ()                 => { &[] };

    #[expected = "a name"]
    Name: Name -> text:regex("[a-z_][a-z_0-9]*") at:@
        => { Name { symbol: names.get_or_intern(text), span: at.into() } };
    Number: i64 -> digits:regex("[0-9]+") at:@
        =>? { digits.parse().map_err(|_| Problem::new("this number is too large", at)) };

    LineComment -> regex(r"//[^\n]*");
    BlockComment -> nested("/*", "*/");
}

fn expr<'a>(arena: &'a Bump, form: Form<'a>, span: Range<usize>) -> &'a Expr<'a> {
    arena.alloc(Expr { form, span: span.into() })
}

fn distinct<T>(fields: &[(Name, T)]) -> Result<&[(Name, T)], Problem> {
    for (index, (name, _)) in fields.iter().enumerate() {
        if let Some((first, _)) = fields[..index].iter().find(|it| it.0.symbol == name.symbol) {
            let problem = Problem::new("this field is given twice", name.span.range());
            return Err(problem.with_note("it is first given here", first.span.range()));
        }
    }
    Ok(fields)
}
