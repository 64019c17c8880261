//! The playground's WebAssembly module. The page writes a question as JSON, and reads the answer.

mod answers;
mod triangle;

use std::sync::Mutex;

/// The question, and then the answer.
static BUFFER: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Gives the buffer `length` bytes, and returns where they are.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn playground_buffer(length: usize) -> *mut u8 {
    let mut buffer = BUFFER.lock().expect("a panic ends the module");
    buffer.resize(length, 0);
    buffer.as_mut_ptr()
}

/// Replaces the question with its answer, and returns the length of that.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
pub extern "C" fn playground_answer() -> usize {
    let mut buffer = BUFFER.lock().expect("a panic ends the module");
    *buffer =
        answers::answer(&serde_json::from_slice(&buffer).unwrap_or_default()).to_string().into();
    buffer.len()
}
