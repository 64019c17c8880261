//! Splits input at `\n`, `\r\n` and `\r`, and at the `\r\r\n` of a file that was converted twice.

use std::io::{self, BufRead};

pub struct Lines<R> {
    input: R,
    line: Vec<u8>,
    /// Whether the last line ended at a `\r`. What follows that is not waited for until it is needed.
    is_after_return: bool,
    /// How many bytes it has read.
    offset: usize,
}

impl<R: BufRead> Lines<R> {
    pub fn new(input: R) -> Self {
        Self { input, line: Vec::new(), is_after_return: false, offset: 0 }
    }

    /// The offset of the next line, and that without its end.
    pub fn next(&mut self) -> io::Result<Option<(usize, &[u8])>> {
        self.line.clear();
        if std::mem::take(&mut self.is_after_return)
            && !self.eat(b'\n')?
            && self.eat(b'\r')?
            && !self.eat(b'\n')?
        {
            self.is_after_return = true;
            return Ok(Some((self.offset - 1, &[])));
        }
        let start = self.offset;
        loop {
            let chunk = self.input.fill_buf()?;
            if chunk.is_empty() {
                return Ok((!self.line.is_empty()).then_some((start, &self.line)));
            }
            let length =
                chunk.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(chunk.len());
            self.line.extend_from_slice(&chunk[..length]);
            let end = chunk.get(length).copied();
            self.input.consume(length + usize::from(end.is_some()));
            self.offset += length + usize::from(end.is_some());
            if end.is_some() {
                self.is_after_return = end == Some(b'\r');
                return Ok(Some((start, &self.line)));
            }
        }
    }

    fn eat(&mut self, byte: u8) -> io::Result<bool> {
        let is_there = self.input.fill_buf()?.first() == Some(&byte);
        self.input.consume(is_there.into());
        self.offset += usize::from(is_there);
        Ok(is_there)
    }
}
