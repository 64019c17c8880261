// JSON with the structure of RFC 8259, so white space between two marks is ambiguous.
grammar_macro::grammar! {
    input chars;

    Text   -> Ws Value Ws;
    Value  -> "false" | "null" | "true" | Object | Array | Number | String;
    Object -> BeginObject (Member (ValueSeparator Member)*)? EndObject;
    Member -> String NameSeparator Value;
    Array  -> BeginArray (Value (ValueSeparator Value)*)? EndArray;

    BeginArray     -> Ws '[' Ws;
    BeginObject    -> Ws '{' Ws;
    EndArray       -> Ws ']' Ws;
    EndObject      -> Ws '}' Ws;
    NameSeparator  -> Ws ':' Ws;
    ValueSeparator -> Ws ',' Ws;
    Ws             -> (' ' | '\t' | '\n' | '\r')*;

    Number   -> '-'? Integer Fraction? Exponent?;
    Integer  -> '0' | '1'..='9' Digit*;
    Fraction -> '.' Digit+;
    Exponent -> ('e' | 'E') ('-' | '+')? Digit+;
    Digit    -> '0'..='9';

    String    -> '"' Char* '"';
    Char      -> Unescaped | '\\' ('"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' Hex{4});
    Unescaped -> ' '..='!' | '#'..='[' | ']'..='\u{10FFFF}';
    Hex       -> Digit | 'a'..='f' | 'A'..='F';
}
