//! Standard input, with a look at what has already come.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

/// So many bytes of a pipe are looked at for the beginning of the next line.
const LOOK_AHEAD: usize = 256;

#[derive(Default)]
pub(super) struct Pipe {
    bytes: VecDeque<u8>,
    /// Whether the last read took all that it could, so that more is likely to be there.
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
