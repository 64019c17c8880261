//! Checks a megabyte of JSON, in pieces, on a Cortex-M0 with no allocator and a 4 KiB scratch.

#![no_std]
#![no_main]

mod json {
    include!("../../../grammars/json.rs");
}

use grammar_runtime::{Error, Scratch};

/// With the array around them, these nest ten deep. White space on each side of every mark, after
/// an earlier member, is what takes the most scratch.
const OPEN: &[u8] = b" {\n\t\"k\" : -1.5e3 , \"caf\xC3\xA9\" :  ";
const MIDDLE: &[u8] = br#"[ true , "a\u00e9\n" , null ]  "#;
const CLOSE: &[u8] = b"} \r\n ";
const LEVELS: usize = 8;
const RECORDS: usize = 3400;
/// As from a serial port: the pieces split numbers, escapes and characters.
const PIECE: usize = 7;

/// Streams `records` records and then `ending`. Also returns how many bytes came before that.
fn check(scratch: &mut Scratch<4096>, records: usize, ending: &[u8]) -> (Result<(), Error>, usize) {
    let mut stream = json::GRAMMAR.stream_in(scratch);
    let mut length = 0;
    let mut send = |bytes: &[u8], times: usize| {
        length += bytes.len() * times;
        for _ in 0..times {
            // An error is kept for `finish`, so it need not be handled here.
            bytes.chunks(PIECE).for_each(|piece| drop(stream.feed(piece)));
        }
    };
    send(b"[", 1);
    for _ in 0..records {
        send(OPEN, LEVELS);
        send(MIDDLE, 1);
        send(CLOSE, LEVELS);
        send(b",", 1);
    }
    (stream.feed(ending).and_then(|()| stream.finish()), length)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // `entry` turns this into a safe `&'static mut`.
    static mut SCRATCH: Scratch<4096> = Scratch::new();

    let (valid, length) = check(SCRATCH, RECORDS, b"0]");
    let peak = SCRATCH.peak();
    // A comma may not come last.
    let (invalid, offset) = check(SCRATCH, 2, b"]");
    let is_right =
        valid.is_ok() && matches!(invalid, Err(Error::Syntax(error)) if error.offset() == offset);

    board::report("input", length);
    board::report("scratch", peak);
    board::report("stack", board::stack_used());
    board::exit(is_right)
}
