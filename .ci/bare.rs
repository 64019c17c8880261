//! A library with no allocator. It links only if the runtime needs none.

#![no_std]

grammar_macro::grammar! {
    runtime engine;
    Digit: u8 -> n:regex("[0-9]") =>? { n.parse().map_err(|_| "a digit") };
}

#[no_mangle]
pub extern "C" fn parses() -> bool {
    recognize("1") && parse_digit("2") == Ok(2)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
