//! PostgreSQL. Text in `$tag$` quotes ends only at the same tag.

use grammar_runtime::code::Lexing;

grammar_macro::grammar! {
    include concat!(env!("GRAMMARS_V4"), "/sql/postgresql/PostgreSQLParser.g4");
    start root;

    code Tags {
        PushTag => |tags, lexing| tags.0.push(lexing.text().into()),
        IsTag => |tags, lexing| tags.0.last().is_some_and(|tag| tag == lexing.text()),
        PopTag => |tags, _| drop(tags.0.pop()),

        // An operator stops short of `--` and `/*`.
        CheckLaMinus => |_, lexing| !lexing.rest().starts_with('-'),
        CheckLaStar => |_, lexing| !lexing.rest().starts_with('*'),
        // `<<` and `>>` have rules of their own, which come first.
        HandleLessLessGreaterGreater => (),
        HandleNumericFail => give_back_dots,
        CharIsLetter => |_, lexing| lexing.text().ends_with(char::is_alphabetic),
        // It is for UTF-16's pairs, which Rust's text never has.
        CheckIfUtf32Letter => false,
        IsSemiColon => |_, lexing| lexing.rest().starts_with(';'),
        UnterminatedBlockCommentDebugAssert => (),

        OnlyAcceptableOps => |_, place| matches!(place.next(0).text(), "!" | "!!" | "!=-"),
        // A routine's body stays a string.
        ParseRoutineBody => (),
    }
}

/// The quotes that are open.
#[derive(Default)]
struct Tags(Vec<String>);

/// `1..2` begins with an integer.
fn give_back_dots(_: &mut Tags, lexing: &mut Lexing<TokenKind>) {
    lexing.give_back("..".len());
    lexing.set_kind(TokenKind::Integral);
}
