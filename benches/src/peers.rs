//! JSON and URIs as users of the restricted tools would write them.

use regex::Regex;

macro_rules! pest_json {
    ($module:ident, $rules:literal) => {
        pub mod $module {
            use pest::Parser;

            #[derive(pest_derive::Parser)]
            #[grammar_inline = $rules]
            pub(super) struct Json;

            pub fn accepts(text: &str) -> bool {
                Json::parse(Rule::text, text).is_ok()
            }
        }
    };
}

pest_json!(
    pest_silent,
    r#"
    text = _{ SOI ~ ws ~ value ~ ws ~ EOI }
    ws = _{ (" " | "\t" | "\n" | "\r")* }
    value = _{ string | number | object | array | "true" | "false" | "null" }
    object = _{ "{" ~ ws ~ (member ~ ws ~ ("," ~ ws ~ member ~ ws)*)? ~ "}" }
    member = _{ string ~ ws ~ ":" ~ ws ~ value }
    array = _{ "[" ~ ws ~ (value ~ ws ~ ("," ~ ws ~ value ~ ws)*)? ~ "]" }
    number = _{ "-"? ~ ("0" | ASCII_NONZERO_DIGIT ~ ASCII_DIGIT*) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
    string = _{ "\"" ~ (!("\"" | "\\" | '\u{00}'..'\u{1F}') ~ ANY | escape)* ~ "\"" }
    escape = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }
    "#
);

pest_json!(
    pest_pairs,
    r#"
    text = { SOI ~ ws ~ value ~ ws ~ EOI }
    ws = _{ (" " | "\t" | "\n" | "\r")* }
    value = { string | number | object | array | "true" | "false" | "null" }
    object = { "{" ~ ws ~ (member ~ ws ~ ("," ~ ws ~ member ~ ws)*)? ~ "}" }
    member = { string ~ ws ~ ":" ~ ws ~ value }
    array = { "[" ~ ws ~ (value ~ ws ~ ("," ~ ws ~ value ~ ws)*)? ~ "]" }
    number = @{ "-"? ~ ("0" | ASCII_NONZERO_DIGIT ~ ASCII_DIGIT*) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
    string = @{ "\"" ~ (!("\"" | "\\" | '\u{00}'..'\u{1F}') ~ ANY | escape)* ~ "\"" }
    escape = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }
    "#
);

/// How many objects, arrays, strings and numbers pest makes pairs for.
pub fn count_json_values(text: &str) -> usize {
    use pest::Parser;
    use pest_pairs::{Json, Rule};
    let pairs = Json::parse(Rule::text, text).expect("it should be JSON").flatten();
    let rules = pairs.map(|pair| pair.as_rule());
    rules
        .filter(|it| matches!(it, Rule::object | Rule::array | Rule::string | Rule::number))
        .count()
}

peg::parser! {
    pub grammar peg_json() for str {
        pub rule text() = _ value() _
        rule _ = [' ' | '\t' | '\n' | '\r']*
        rule value() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ (string() _ ":" _ value() _) ** ("," _) "}"
        rule array() = "[" _ (value() _) ** ("," _) "]"
        rule digits() = ['0'..='9']+
        rule number() = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        rule string() = "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / escape())* "\""
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)
    }
}

/// The whole of RFC 3986's `URI`. With `captures`, its groups are the scheme, host, port and query.
pub fn uri_regex(captures: bool) -> Regex {
    let field = if captures { "(" } else { "(?:" };
    let unit = |more: &str| format!("(?:[A-Za-z0-9._~!$&'()*+,;={more}-]|%[0-9A-Fa-f]{{2}})");
    let octet = "(?:[0-9]|[1-9][0-9]|1[0-9]{2}|2[0-4][0-9]|25[0-5])";
    let (h16, ipv4) = ("[0-9A-Fa-f]{1,4}", format!(r"{octet}(?:\.{octet}){{3}}"));
    let low32 = format!("(?:{h16}:{h16}|{ipv4})");
    let mut ipv6 = format!("(?:{h16}:){{6}}{low32}|::(?:{h16}:){{5}}{low32}");
    for before in 0..=6 {
        let after = match before {
            5 => h16.to_owned(),
            6 => String::new(),
            _ => format!("(?:{h16}:){{{}}}{low32}", 4 - before),
        };
        ipv6 += &format!("|(?:(?:{h16}:){{0,{before}}}{h16})?::{after}");
    }
    let literal = format!(r"\[(?:{ipv6}|[vV][0-9A-Fa-f]+\.[A-Za-z0-9._~!$&'()*+,;=:-]+)\]");
    let authority =
        format!("(?:{}*@)?{field}{literal}|{ipv4}|{}*)(?::{field}[0-9]*))?", unit(":"), unit(""));
    let (segment, tail) = (unit(":@"), unit(":@/?"));
    let path = format!("//{authority}(?:/{segment}*)*|/?(?:{segment}+(?:/{segment}*)*)?");
    Regex::new(&format!(
        r"^{field}[A-Za-z][A-Za-z0-9+.-]*):(?:{path})(?:\?{field}{tail}*))?(?:#{tail}*)?$"
    ))
    .expect("it should be valid")
}
