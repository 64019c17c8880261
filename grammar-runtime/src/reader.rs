//! Checks input that comes from `std::io`.

use crate::job::Job;
use crate::memory::Memory;
use crate::run::Run;
use crate::{Error, Stream};
use std::io::{self, BufRead};

impl Job<'_> {
    pub(crate) fn check_buffered(
        &self,
        words: &mut [u32],
        reader: &mut dyn BufRead,
    ) -> io::Result<Result<(), Error>> {
        let mut peak = 0;
        let memory = Memory::growing(words, self.limits.heap());
        let mut stream = Stream::new(Run::new(self, memory), &mut peak);
        loop {
            let length = match reader.fill_buf() {
                Ok([]) => return Ok(stream.finish()),
                Ok(chunk) => match stream.feed(chunk) {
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
