//! The input and the output of a program that runs in the REPL.

use std::cell::RefCell;
use std::io::{self, BufRead, IsTerminal, Read, Write};

use super::lines::{Line, Lines};
use super::output::Output;

/// An unfinished line of output is kept, so that the editor can draw it again as a prompt. Once the
/// kept text is longer than this many bytes, the next write replaces it.
const LONGEST_PROMPT: usize = 1000;

/// What the program has printed since its last newline.
pub(super) type OpenLine = RefCell<Vec<u8>>;

/// Passes a program's output on, and keeps the [`OpenLine`] up to date.
pub(super) struct Screen<'a>(pub &'a mut Output, pub &'a OpenLine);

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut line = self.1.borrow_mut();
        let last = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or(bytes);
        if last.len() < bytes.len() || line.len() > LONGEST_PROMPT && !last.is_empty() {
            line.clear();
        }
        line.extend(last);
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Gives a program the lines that the user types. The [`OpenLine`] is the prompt.
pub(super) struct Keyboard<'a>(pub &'a mut Lines, pub &'a OpenLine);

impl Read for Keyboard<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Keyboard<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.0.unread.is_empty() {
            let prompt = if io::stdout().is_terminal() { self.1.take() } else { Vec::new() };
            match self.0.read(&String::from_utf8_lossy(&prompt))? {
                Line::Text(text) => self.0.unread.extend(text.bytes().chain(*b"\n")),
                Line::Unreadable(why) => return Err(io::Error::other(why)),
                Line::Cancel => return Err(io::ErrorKind::Interrupted.into()),
                Line::End => {}
            }
        }
        self.0.unread.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.0.unread.consume(length);
    }
}
