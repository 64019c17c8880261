//! Checks input that comes from `std::io`.

use super::check::Check;
use super::{Job, Memory, Stream, shared};
use crate::error::Error;
use std::io::{self, BufRead};

impl Job<'_> {
    /// Checks all that `reader` yields, in `words` and then on the heap.
    pub fn check_buffered(
        &self,
        words: &mut [u32],
        reader: &mut dyn BufRead,
    ) -> io::Result<Result<(), Error>> {
        shared::with_cache(self.choice().wants_cache(), |cache| {
            let memory = Memory::growing(words, self.limits.heap()).with_cache(cache);
            Stream::new(Check::start(self, memory), &mut 0).read_all(reader)
        })
    }
}

impl Stream<'_> {
    fn read_all(mut self, reader: &mut dyn BufRead) -> io::Result<Result<(), Error>> {
        loop {
            let length = match reader.fill_buf() {
                Ok([]) => return Ok(self.finish()),
                Ok(chunk) => match self.feed(chunk) {
                    Ok(()) => chunk.len(),
                    Err(error) => return Ok(Err(error)),
                },
                Err(error) if error.kind() == io::ErrorKind::Interrupted => 0,
                Err(error) => return Err(error),
            };
            reader.consume(length);
        }
    }
}
