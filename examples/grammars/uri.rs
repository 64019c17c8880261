// URIs with the structure of RFC 3986, so a dotted quad is both an address and a name.
grammar_macro::grammar! {
    input chars;

    Uri       -> Scheme ':' Hierarchy ('?' Query)? ('#' Fragment)?;
    Hierarchy -> "//" Authority PathAfterAuthority | PathAbsolute | PathRootless | ();
    Scheme    -> Letter (Letter | Digit | '+' | '-' | '.')*;
    Authority -> (UserInfo '@')? Host (':' Port)?;
    UserInfo  -> (Unreserved | Encoded | SubDelimiter | ':')*;
    Host      -> IpLiteral | Ipv4 | RegisteredName;
    Port      -> Digit*;

    IpLiteral -> '[' (Ipv6 | IpFuture) ']';
    IpFuture  -> "v"i Hex+ '.' (Unreserved | SubDelimiter | ':')+;
    Ipv6      -> (H16 ':'){6} Low32
               | "::" (H16 ':'){5} Low32
               | H16? "::" (H16 ':'){4} Low32
               | ((H16 ':'){0,1} H16)? "::" (H16 ':'){3} Low32
               | ((H16 ':'){0,2} H16)? "::" (H16 ':'){2} Low32
               | ((H16 ':'){0,3} H16)? "::" H16 ':' Low32
               | ((H16 ':'){0,4} H16)? "::" Low32
               | ((H16 ':'){0,5} H16)? "::" H16
               | ((H16 ':'){0,6} H16)? "::";
    H16       -> Hex{1,4};
    Low32     -> H16 ':' H16 | Ipv4;
    Ipv4      -> Octet '.' Octet '.' Octet '.' Octet;
    Octet     -> Digit | '1'..='9' Digit | '1' Digit{2} | '2' '0'..='4' Digit | "25" '0'..='5';
    RegisteredName -> (Unreserved | Encoded | SubDelimiter)*;

    PathAfterAuthority -> ('/' Segment)*;
    PathAbsolute       -> '/' (FullSegment ('/' Segment)*)?;
    PathRootless       -> FullSegment ('/' Segment)*;
    Segment            -> PathChar*;
    FullSegment        -> PathChar+;
    PathChar           -> Unreserved | Encoded | SubDelimiter | ':' | '@';
    Query              -> (PathChar | '/' | '?')*;
    Fragment           -> (PathChar | '/' | '?')*;

    Encoded      -> '%' Hex Hex;
    Unreserved   -> Letter | Digit | '-' | '.' | '_' | '~';
    SubDelimiter -> '!' | '$' | '&' | '\'' | '(' | ')' | '*' | '+' | ',' | ';' | '=';
    Letter       -> 'a'..='z' | 'A'..='Z';
    Digit        -> '0'..='9';
    Hex          -> Digit | 'a'..='f' | 'A'..='F';
}
