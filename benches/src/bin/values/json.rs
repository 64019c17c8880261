//! JSON to an enum, three times. `json_value.lalrpop` has the third. Strings keep their escapes.

#[derive(PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(&'a str),
    Array(Vec<Self>),
    Object(Vec<(&'a str, Self)>),
}

grammar_macro::grammar! {
    Value: Value<'input>
        -> "null" => { Value::Null }
        |  "true" => { Value::Bool(true) }
        |  "false" => { Value::Bool(false) }
        |  n:Number =>? { n.parse().map(Value::Number).map_err(|_| "a number") }
        |  t:Text => { Value::Text(t) }
        |  "[" all:(Value % ",")? "]" => { Value::Array(all.unwrap_or_default()) }
        |  "{" all:((k:Text ":" v:Value => { (k, v) }) % ",")? "}" => { Value::Object(all.unwrap_or_default()) };
    Number -> regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?");
    Text -> regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#);
}

peg::parser! {
    pub grammar by_peg() for str {
        pub rule document() -> Value<'input> = _ v:value() _ { v }
        rule value() -> Value<'input>
            = t:text() { Value::Text(t) }
            / n:$(number()) {? n.parse().map(Value::Number).or(Err("a number")) }
            / "{" _ all:(member() ** (_ "," _)) _ "}" { Value::Object(all) }
            / "[" _ all:(value() ** (_ "," _)) _ "]" { Value::Array(all) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
        rule member() -> (&'input str, Value<'input>) = k:text() _ ":" _ v:value() { (k, v) }
        rule number() = "-"? ("0" / ['1'..='9'] digit()*) ("." digit()+)? (['e' | 'E'] ['+' | '-']? digit()+)?
        rule digit() = ['0'..='9']
        rule text() -> &'input str = $("\"" ([^ '"' | '\\' | '\0'..='\x1F'] / "\\" escape())* "\"")
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        rule _ = quiet! { [' ' | '\n' | '\t' | '\r']* }
    }
}

lalrpop_util::lalrpop_mod!(#[allow(clippy::all)] pub lr, "/json_value.rs");
