//! Runs a program.

use crate::problem::Problem;
use crate::syntax::{Expr, Form, Name, Names, Operator, Statement, Type};
use std::collections::HashMap;
use string_interner::DefaultSymbol;

type Scope = HashMap<DefaultSymbol, Value>;

#[derive(Clone)]
enum Value {
    Int(i64),
    Text(String),
    List(Vec<Self>),
    Record(Vec<(Name, Self)>),
}

pub fn program(statements: &[Statement<'_>], names: &Names) -> Result<(), Problem> {
    let mut scope = Scope::new();
    for statement in statements {
        match *statement {
            Statement::Let(name, ty, expr) => {
                let value = evaluate(expr, &scope, names)?;
                if ty.is_some_and(|ty| !value.is(ty)) {
                    return Err(Problem::new("this is not of the stated type", expr.span.range()));
                }
                scope.insert(name.symbol, value);
            }
            Statement::Print(expr) => println!("{}", evaluate(expr, &scope, names)?.show(names)),
            Statement::Invalid => {}
        }
    }
    Ok(())
}

fn evaluate(expr: &Expr<'_>, scope: &Scope, names: &Names) -> Result<Value, Problem> {
    let value = |expr: &Expr<'_>| evaluate(expr, scope, names);
    let fail = |message: &str| Problem::new(message, expr.span.range());
    Ok(match expr.form {
        Form::Number(number) => Value::Int(number),
        Form::Text(text) => Value::Text(text.to_owned()),
        Form::Variable(name) => {
            scope.get(&name.symbol).ok_or_else(|| fail("this has no value"))?.clone()
        }
        Form::Template(parts) => Value::Text(
            parts.iter().map(|it| Ok(value(it)?.show(names))).collect::<Result<_, Problem>>()?,
        ),
        Form::List(items) => {
            Value::List(items.iter().map(|it| value(it)).collect::<Result<_, _>>()?)
        }
        Form::Record(fields) => {
            let fields = fields.iter().map(|&(name, it)| Ok((name, value(it)?)));
            Value::Record(fields.collect::<Result<_, Problem>>()?)
        }
        Form::Field(record, name) => {
            value(record)?.field(name).ok_or_else(|| fail("there is no such field"))?.clone()
        }
        Form::Binary(left, operator, right) => {
            let (Value::Int(left), Value::Int(right)) = (value(left)?, value(right)?) else {
                return Err(fail("this needs two numbers"));
            };
            let result = match operator {
                Operator::Add => left.checked_add(right),
                Operator::Multiply => left.checked_mul(right),
                Operator::ShiftRight => right.try_into().ok().and_then(|it| left.checked_shr(it)),
            };
            Value::Int(result.ok_or_else(|| fail("this overflows"))?)
        }
        Form::Invalid => return Err(fail("this could not be parsed")),
    })
}

impl Value {
    fn field(&self, name: Name) -> Option<&Self> {
        let Self::Record(fields) = self else { return None };
        fields.iter().find(|it| it.0.symbol == name.symbol).map(|it| &it.1)
    }

    fn is(&self, ty: Type<'_>) -> bool {
        match (self, ty) {
            (Self::Int(_), Type::Int) | (Self::Text(_), Type::Text) => true,
            (Self::List(items), Type::Vec(ty)) => items.iter().all(|it| it.is(*ty)),
            (Self::Record(_), Type::Record(fields)) => {
                fields.iter().all(|&(name, ty)| self.field(name).is_some_and(|it| it.is(ty)))
            }
            _ => false,
        }
    }

    fn show(&self, names: &Names) -> String {
        let field = |(name, value): &(Name, Self)| {
            format!("{}: {}", names.resolve(name.symbol).unwrap_or_default(), value.show(names))
        };
        match self {
            Self::Int(number) => number.to_string(),
            Self::Text(text) => text.clone(),
            Self::List(items) => format!(
                "[{}]",
                items.iter().map(|it| it.show(names)).collect::<Vec<_>>().join(", ")
            ),
            Self::Record(fields) => {
                format!("{{{}}}", fields.iter().map(field).collect::<Vec<_>>().join(", "))
            }
        }
    }
}
