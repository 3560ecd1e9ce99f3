//! Reads standard input, and lets the REPL look ahead at bytes that have already arrived.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

/// How many bytes [`Pipe::ahead`] looks at.
const LOOK_AHEAD: usize = 256;

#[derive(Default)]
pub(super) struct Pipe {
    bytes: VecDeque<u8>,
    /// Whether the last read filled its whole buffer, so that more input is probably waiting.
    has_more: bool,
}

impl Pipe {
    const CHUNK: usize = 1 << 13;

    fn fill(&mut self) -> io::Result<()> {
        let mut chunk = [0; Pipe::CHUNK];
        let length = io::stdin().read(&mut chunk)?;
        self.bytes.extend(&chunk[..length]);
        self.has_more = length == Pipe::CHUNK;
        Ok(())
    }

    /// Returns the beginning of the unread input, and does not consume it.
    pub fn ahead(&mut self) -> io::Result<String> {
        if self.has_more && self.bytes.len() < LOOK_AHEAD {
            self.fill()?;
        }
        Ok(String::from_utf8_lossy(
            &self.bytes.iter().take(LOOK_AHEAD).copied().collect::<Vec<_>>(),
        )
        .into())
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.bytes.read(buffer)
    }
}

impl BufRead for Pipe {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.bytes.is_empty() {
            self.fill()?;
        }
        self.bytes.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.bytes.consume(length);
    }
}
