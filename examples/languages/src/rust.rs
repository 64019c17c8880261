//! Rust. Its lexer must tell a number's dot from that of a range or a field.

use grammar_runtime::code::Lexing;

grammar_macro::grammar! {
    include concat!(env!("GRAMMARS_V4"), "/rust/RustParser.g4");
    start crate;

    code {
        // `#![…]` at the start of a file is an attribute.
        SOF => |_, lexing| lexing.before().is_empty() && !lexing.rest().starts_with("#!["),
        FloatLiteralPossible => can_be_float,
        FloatDotPossible => |_, lexing| {
            !lexing.rest().starts_with(|c: char| c == '.' || c == '_' || c.is_alphabetic())
        },
        NextLT => |_, place| place.next(0).kind() == TokenKind::LT,
        NextGT => |_, place| place.next(0).kind() == TokenKind::GT,
    }
}

/// In `a.0.1` there are two fields.
fn can_be_float((): &(), lexing: &Lexing<TokenKind>) -> bool {
    lexing.previous(0).kind() != TokenKind::DOT
}
