//! Go. Its predicates choose among readings of an operand, and two ask whether a name is an import's.

use TokenKind::*;
use grammar_runtime::code::{Lexing, Place};
use std::collections::HashSet;

grammar_macro::grammar! {
    include concat!(env!("GRAMMARS_V4"), "/golang/GoParser.g4");
    start sourceFile;

    code Imports {
        // A parser's actions are never run, so the filter does their work.
        nextToken => Imports::gather,
        myreset => (),
        addImportSpec => (),

        closingBracket => |_, place| matches!(place.next(0).kind(), R_PAREN | R_CURLY | EOF),
        isNotReceive => |_, place| place.next(1).kind() != RECEIVE,
        isOperand => Imports::is_operand,
        isMethodExpr => Imports::is_method,
        isConversion => |_, place| place.next(0).kind() != IDENTIFIER,
        isTypeArgument => |_, place| takes_type(place),
        isExpressionArgument => |_, place| !takes_type(place),
    }
}

#[derive(Default)]
struct Imports {
    names: HashSet<String>,
    /// Whether the first declaration has begun, after which there are no more imports.
    are_over: bool,
}

impl Imports {
    fn gather(&mut self, lexing: &mut Lexing<TokenKind>) {
        match lexing.kind() {
            FUNC | VAR | CONST | TYPE => self.are_over = true,
            INTERPRETED_STRING_LIT | RAW_STRING_LIT if !self.are_over => {
                let (before, path) = (lexing.previous(0), lexing.text().trim_matches(['"', '`']));
                let last_part = path.rsplit(['/', '.']).next().unwrap_or(path);
                let name = if before.kind() == IDENTIFIER { before.text() } else { last_part };
                self.names.insert(name.into());
            }
            _ => {}
        }
    }

    /// The grammar reads `a.b` as a method of the type `a`, unless `a` is a package or the usual error.
    fn is_operand(&self, place: &Place<TokenKind>) -> bool {
        let name = place.next(0);
        let is_selected = name.kind() == IDENTIFIER && place.next(1).kind() == DOT;
        !is_selected
            || place.next(2).kind() == L_PAREN
            || name.text() == "err"
            || self.names.contains(name.text())
    }

    fn is_method(&self, place: &Place<TokenKind>) -> bool {
        let first = place.next(0);
        first.kind() == STAR || first.kind() == IDENTIFIER && !self.names.contains(first.text())
    }
}

/// The place is just inside a call's bracket.
fn takes_type(place: &Place<TokenKind>) -> bool {
    matches!(place.previous(1).text(), "make" | "new")
}
