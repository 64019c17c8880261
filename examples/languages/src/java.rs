//! Java. Its parser has two predicates.

grammar_macro::grammar! {
    include concat!(env!("GRAMMARS_V4"), "/java/java/JavaParser.g4");
    start compilationUnit;

    code {
        // In `@A(x = 1)`, `x = 1` sets an element and is no assignment.
        IsNotIdentifierAssign => |_, place| {
            let is_word = place.next(0).text().starts_with(|c: char| c.is_alphabetic() || "_$".contains(c));
            !(is_word && place.next(1).kind() == TokenKind::ASSIGN)
        },
        // It allows `...` only in a record's last component, which a tool can check in the tree.
        DoLastRecordComponent => true,
    }
}
