// What a macro from another release would emit.
use grammar_runtime::__private::{Program, expect_layout};

const _: () = expect_layout(0);
static PROGRAM: Program<'static> = Program::new(0, [b"\xFF\xFF\xFF\xFF"; 2], "", [b""; 2], b"", 0);

fn main() {
    let _ = &PROGRAM;
}
