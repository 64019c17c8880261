//! JavaScript: regexes, templates, strict mode, and the `;` that may be left out.

use TokenKind::*;
use grammar_runtime::code::{Lexing, Place};

grammar_macro::grammar! {
    include concat!(env!("GRAMMARS_V4"), "/javascript/javascript/JavaScriptParser.g4");
    start program;

    code Script {
        IsStartOfFile => |_, lexing| lexing.before().is_empty(),
        IsRegexPossible => |_, lexing| !ends_operand(lexing.previous(0).kind()),
        ProcessOpenBrace => |script, _| script.open(false),
        ProcessTemplateOpenBrace => |script, _| script.open(true),
        ProcessCloseBrace => Script::close,
        ProcessTemplateCloseBrace => Script::close,
        IsInTemplateString => |script, _| script.braces.last().is_some_and(|it| it.is_in_template),
        ProcessStringLiteral => Script::look_for_directive,
        IsStrictMode => |script, _| script.is_strict,

        n => |_, place, word| place.next(0).text() == word,
        closeBrace => |_, place| place.next(0).kind() == CloseBrace,
        notOpenBraceAndNotFunction => |_, place| !matches!(place.next(0).kind(), OpenBrace | Function_),
        lineTerminatorAhead => |_, place| ends_line(place),
        notLineTerminator => |_, place| !ends_line(place),
    }
}

#[derive(Default)]
struct Script {
    /// Each `{` and `${` that is open.
    braces: Vec<Brace>,
    is_strict: bool,
}

struct Brace {
    is_in_template: bool,
    is_strict_outside: bool,
}

impl Script {
    fn open(&mut self, is_in_template: bool) {
        self.braces.push(Brace { is_in_template, is_strict_outside: self.is_strict });
    }

    fn close(&mut self, _: &mut Lexing<TokenKind>) {
        self.is_strict = self.braces.pop().map_or(self.is_strict, |it| it.is_strict_outside);
    }

    /// `"use strict"` counts at the start of a file or a block.
    fn look_for_directive(&mut self, lexing: &mut Lexing<TokenKind>) {
        let is_first = matches!(lexing.previous(0).kind(), EOF | OpenBrace);
        self.is_strict |= is_first && matches!(lexing.text(), "\"use strict\"" | "'use strict'");
    }
}

/// A `/` after one of these divides.
fn ends_operand(kind: TokenKind) -> bool {
    let is_name = matches!(kind, Identifier | This | NullLiteral | BooleanLiteral | From | As | Of);
    let is_number = kind.name().ends_with("IntegerLiteral")
        || matches!(kind, DecimalLiteral | OctalIntegerLiteral2);
    is_name
        || is_number
        || matches!(kind, StringLiteral | CloseBracket | CloseParen | PlusPlus | MinusMinus)
}

/// A line end inside a comment counts too.
fn ends_line(place: &Place<TokenKind>) -> bool {
    place.gap().contains(['\n', '\r', '\u{2028}', '\u{2029}'])
}
