// JSON for building trees: white space belongs to one place, and only values get rules.
grammar_macro::grammar! {
    Text   -> Value;
    Value  -> "false" | "null" | "true" | Object | Array | Number | String;
    Object -> "{" (Member ("," Member)*)? "}";
    Member -> String ":" Value;
    Array  -> "[" (Value ("," Value)*)? "]";
    Number -> regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?");
    String -> regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#);
}
