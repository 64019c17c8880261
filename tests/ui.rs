//! Every diagnostic, as rustc shows it. `TRYBUILD=overwrite cargo test --test ui` records changes.

use std::fs;
use std::path::Path;

#[test]
fn diagnostics() {
    // `include` looks beside the manifest, which for these cases is the one that trybuild writes.
    let project =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/grammar-workspace");
    fs::create_dir_all(&project).unwrap();
    for file in fs::read_dir("tests/ui/files").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), project.join(file.file_name())).unwrap();
    }
    // Too large to keep.
    fs::write(project.join("huge.abnf"), " ".repeat(16_000_001)).unwrap();
    let long_name = format!("root ::= {0}{{10000}}\n{0} ::= \"a\"", "n".repeat(20_000));
    fs::write(project.join("long_name.gbnf"), long_name).unwrap();
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
