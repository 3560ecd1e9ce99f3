//! Input that can be read again from its start, so that several runs get the same input.

use std::io::{self, BufRead, Read};

pub(crate) struct Replay<'a> {
    input: &'a mut dyn BufRead,
    seen: Vec<u8>,
    at: usize,
}

impl<'a> Replay<'a> {
    pub fn new(input: &'a mut dyn BufRead) -> Replay<'a> {
        Replay { input, seen: Vec::new(), at: 0 }
    }

    pub fn rewind(&mut self) {
        self.at = 0;
    }
}

impl Read for Replay<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Replay<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at == self.seen.len() {
            self.seen.extend(self.input.fill_buf()?);
            self.input.consume(self.seen.len() - self.at);
        }
        Ok(&self.seen[self.at..])
    }

    fn consume(&mut self, length: usize) {
        self.at += length;
    }
}
