// What a macro from another release would emit.
use grammar_runtime::__private::{Alphabet, Encoded, expect_layout};

const _: () = expect_layout(0);
static ALPHABET: Alphabet<'static> = Alphabet::new(Encoded::new(0, [b"\xFF\xFF\xFF\xFF"; 2]));

fn main() {
    let _ = &ALPHABET;
}
