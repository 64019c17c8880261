//! Runs the code in the README, the manual and the released manual as doc tests.

macro_rules! pages {
    ($($module:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $module {}
    )*};
}

pages! {
    readme: "../README.md",
    check_a_format: "check-a-format.md",
    write_a_language: "write-a-language.md",
    study_a_grammar: "study-a-grammar.md",
    antlr: "antlr.md",
    antlr_code: "antlr-code.md",
    views: "views.md",
    coming_from: "coming-from.md",
    notation: "notation.md",
    own_lexer: "own-lexer.md",
    recovery: "recovery.md",
    tokens: "tokens.md",
    precedence: "precedence.md",
    searches: "searches.md",
    values: "values.md",
    files: "grammar-files.md",
    errors: "errors.md",
    memory: "memory-and-limits.md",
    trees: "trees.md",
    performance: "performance.md",
    architecture: "architecture.md",
    released_9ff6fa0: "../tests/released/9ff6fa0.md",
    released_d09e555: "../tests/released/d09e555.md",
    released_a54606d: "../tests/released/a54606d.md",
}
