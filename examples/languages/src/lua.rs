//! Lua. Its grammar leaves comments to code, since long brackets must be counted.

use grammar_runtime::code::Lexing;

grammar_macro::grammar! {
    include concat!(env!("GRAMMARS_V4"), "/lua/LuaParser.g4");
    start start_;

    code {
        HandleComment => take_comment,
        IsLine1Col0 => |_, lexing| lexing.before().is_empty(),
        // In spite of its name, it holds for a name that is not called.
        IsFunctionCall => |_, place| {
            place.next(0).kind() == TokenKind::NAME && place.next(1).kind() != TokenKind::OP
        },
    }
}

/// The token so far is `--`.
fn take_comment((): &mut (), lexing: &mut Lexing<TokenKind>) {
    let rest = lexing.rest();
    let inside = rest.strip_prefix('[').unwrap_or_default();
    let (level, body) = inside.split_at(inside.len() - inside.trim_start_matches('=').len());
    if !body.starts_with('[') {
        return lexing.take(rest.find(['\r', '\n']).unwrap_or(rest.len()));
    }
    let closer = format!("]{level}]");
    match rest.find(&closer) {
        Some(at) => lexing.take(at + closer.len()),
        None => {
            lexing.take(rest.len());
            lexing.reject();
        }
    }
}
