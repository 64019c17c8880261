//! Turns command lines into an enum, on a Cortex-M0 with no allocator and a 4 KiB scratch.

#![no_std]
#![no_main]

use grammar_runtime::{Error, Scratch};

#[derive(PartialEq)]
enum Command<'a> {
    Speed(u16),
    Name(&'a str),
    Stop,
}

grammar_macro::grammar! {
    Line: Command<'input>
        -> "speed" n:Number         => { Command::Speed(n) }
        |  "name" n:regex("[a-z]+") => { Command::Name(n) }
        |  "stop"                   => { Command::Stop };
    Number: u16 -> n:regex("[0-9]+") =>? { n.parse().map_err(|_| "a number below 65536") };
}

const LINES: [(&str, Command<'_>); 3] = [
    ("speed 1500", Command::Speed(1500)),
    ("name stop", Command::Name("stop")),
    ("stop", Command::Stop),
];

#[cortex_m_rt::entry]
fn main() -> ! {
    // `entry` turns this into a safe `&'static mut`.
    static mut SCRATCH: Scratch<4096> = Scratch::new();

    let (mut is_right, mut peak) = (true, 0);
    for (line, expected) in &LINES {
        is_right &= parse_line_in(line, SCRATCH).is_ok_and(|command| command == *expected);
        peak = peak.max(SCRATCH.peak());
    }
    is_right &= matches!(parse_line_in("speed 70000", SCRATCH), Err(Error::Action(error)) if error.column() == 7);
    is_right &= matches!(parse_line_in("name 7", SCRATCH), Err(Error::Syntax(error)) if error.offset() == 5);

    board::report("scratch", peak);
    board::report("stack", board::stack_used());
    board::exit(is_right)
}
