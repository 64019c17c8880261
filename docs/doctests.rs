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
    notation: "notation.md",
    languages: "languages.md",
    values: "values.md",
    files: "grammar-files.md",
    errors: "errors.md",
    memory: "memory-and-limits.md",
    trees: "trees.md",
    performance: "performance.md",
    architecture: "architecture.md",
    released: "../tests/released/9ff6fa0.md",
}
