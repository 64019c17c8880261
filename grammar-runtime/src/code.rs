//! What the arms of a `code` directive are given. Needs the `alloc` feature.
//!
//! | Piece of an ANTLR grammar | Its arm is called with | And gives |
//! | --- | --- | --- |
//! | A lexer's predicate | `&State`, `&`[`Lexing`] | `bool` |
//! | A lexer's action, or the filter `nextToken` | `&mut State`, `&mut `[`Lexing`] | nothing |
//! | A parser's predicate | `&State`, `&`[`Place`] | `bool` |
//!
//! Any literal arguments of the piece come after those.
//!
//! ```
//! use grammar_runtime::code::{Lexing, Place};
//!
//! // statement: NAME {this.sameLine()}? NAME;
//! // OPEN: '(' {this.open();} -> skip;  CLOSE: {this.isOpen()}? ')' {this.close();} -> skip;
//! grammar_macro::grammar! {
//!     include "tests/Pairs.g4";
//!     code Depth {
//!         open => |depth, _| depth.0 += 1,
//!         close => |depth, _| depth.0 -= 1,
//!         isOpen => |depth, _| depth.0 > 0,
//!         sameLine => same_line,
//!         nextToken => hide_names_in_brackets,
//!     }
//! }
//!
//! #[derive(Default)]
//! struct Depth(usize);
//!
//! fn same_line(_: &Depth, place: &Place<TokenKind>) -> bool {
//!     place.next(0).hidden_before().all(|it| it.kind() != TokenKind::NEWLINE)
//! }
//!
//! fn hide_names_in_brackets(depth: &mut Depth, lexing: &mut Lexing<TokenKind>) {
//!     if depth.0 > 0 && lexing.kind() == TokenKind::NAME {
//!         lexing.hide();
//!     }
//! }
//!
//! fn main() {
//!     assert!(recognize("a (b (c)) d\ne f"));
//!     assert!(!recognize("a\nd") && !recognize("a d)"));
//! }
//! ```

pub use crate::input::coded::{Lexing, Place, Token, Vocabulary};
