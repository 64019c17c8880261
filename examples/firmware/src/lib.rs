//! Talks to the debugger or the emulator, without `core::fmt`, so that flash goes to the engine.

#![no_std]

use core::hint::black_box;
use cortex_m_semihosting::{debug, hio};

/// Prints `name: number bytes`.
pub fn report(name: &str, mut number: usize) {
    // By subtraction, because a Cortex-M0 would link a routine to divide.
    let mut digits = [b' '; 8];
    let whole = number;
    for (digit, unit) in digits[1..].iter_mut().zip([1_000_000, 100_000, 10_000, 1000, 100, 10, 1])
    {
        if whole >= unit {
            *digit = b'0';
        }
        while number >= unit {
            (*digit, number) = (*digit + 1, number - unit);
        }
    }
    if let Ok(mut out) = hio::hstdout() {
        for part in [name.as_bytes(), b":", &digits, b" bytes\n"] {
            let _ = out.write_all(part);
        }
    }
}

/// The most stack that has been used, going by how much of the start-up paint is gone.
pub fn stack_used() -> usize {
    unsafe extern "C" {
        static _stack_end: u32;
        static _stack_start: u32;
    }
    let (mut word, top) = (&raw const _stack_end, &raw const _stack_start);
    // SAFETY: the linker script puts aligned RAM between these symbols, and start-up fills it.
    while word < top && unsafe { word.read_volatile() } == cortex_m_rt::STACK_PAINT_VALUE {
        word = word.wrapping_add(1);
    }
    top.addr() - word.addr()
}

/// Exits with success if `recognize` accepts the one text, and not the other. The compiler is kept from
/// working that out in advance.
pub fn expect(recognize: impl Fn(&str) -> bool, accepted: &str, rejected: &str) -> ! {
    let cases = black_box([(accepted, true), (rejected, false)]);
    exit(cases.iter().all(|&(text, verdict)| recognize(text) == verdict))
}

pub fn exit(is_success: bool) -> ! {
    loop {
        debug::exit(if is_success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}
