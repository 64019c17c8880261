// JSON read a character at a time, with white space that belongs to one place.
grammar_macro::grammar! {
    input chars;

    Text   -> Ws Value Ws;
    Value  -> "false" | "null" | "true" | Object | Array | Number | String;
    Object -> '{' Ws (Member Ws (',' Ws Member Ws)*)? '}';
    Member -> String Ws ':' Ws Value;
    Array  -> '[' Ws (Value Ws (',' Ws Value Ws)*)? ']';
    Ws     -> [' ' | '\t' | '\n' | '\r']*;
    Number -> '-'? ('0' | '1'..='9' '0'..='9'*) ('.' '0'..='9'+)? (['e' | 'E'] ['-' | '+']? '0'..='9'+)?;
    String -> '"' (
        [^ '"' | '\\' | '\0'..='\x1F']
        | '\\' ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
        | "\\u" ['0'..='9' | 'a'..='f' | 'A'..='F']{4}
    )* '"';
}
