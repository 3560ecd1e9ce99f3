//! The input and the output of a run.

use std::collections::VecDeque;
use std::io::{self, BufRead, Write};

use super::{Outcome, Runtime};
use crate::arithmetic::Fault;
use crate::source::{BadRow, Characters, Code, Pos, Unreadable};

pub(super) struct Channels<'a> {
    input: &'a mut dyn BufRead,
    /// The data on the program's own tape. It is read in place of the input if the input is empty.
    data: &'a [u8],
    reads_data: Option<bool>,
    characters: Characters,
    /// The characters that have been looked at, but not yet read.
    ahead: VecDeque<char>,
    output: &'a mut dyn Write,
    /// In a traced run, the text that has been printed since the last step.
    pub echo: Option<String>,
    /// Whether the last line of the output is unfinished.
    pub mid_line: bool,
    /// The source place of the order that is printing.
    printer: Pos,
    /// How many bytes have been printed while `writes` was kept.
    printed: usize,
    /// If wanted, the offset in the output and the source place of each piece that is printed.
    writes: Option<Vec<(u32, Pos)>>,
}

impl Runtime<'_> {
    /// Notes that whatever is printed next comes from the source symbol at `at`.
    #[inline]
    pub fn print_from(&mut self, at: Pos) {
        self.channels.printer = at;
    }

    /// Makes a run on the machine record the source place of each piece of its output.
    #[cfg(feature = "cli")]
    pub fn record_writes(&mut self) {
        self.channels.writes = Some(Vec::new());
    }

    /// Returns the offset in the output and the source place of each piece that was recorded.
    #[cfg(feature = "cli")]
    pub fn take_writes(&mut self) -> Vec<(u32, Pos)> {
        self.channels.writes.take().unwrap_or_default()
    }
}

pub(super) fn interrupted() -> Box<Fault> {
    Fault::new(Code::Interrupted, "the run is interrupted")
}

fn unreadable(why: Unreadable) -> Box<Fault> {
    match why {
        Unreadable::Io(error) if error.kind() == io::ErrorKind::Interrupted => interrupted(),
        Unreadable::Io(error) => Fault::new(Code::Input, format!("cannot read the input: {error}")),
        Unreadable::Parity(row) => {
            Fault::new(Code::Input, format!("the input {row}")).hint(BadRow::HINT)
        }
        Unreadable::Encoding(what) => {
            Fault::new(Code::Input, format!("the input {what}")).hint("save it as UTF-8")
        }
    }
}

fn unwritable(error: io::Error) -> Box<Fault> {
    Fault::new(Code::Output, format!("cannot write the output: {error}"))
}

impl<'a> Channels<'a> {
    pub fn new(
        input: &'a mut dyn BufRead,
        data: &'a [u8],
        output: &'a mut dyn Write,
    ) -> Channels<'a> {
        Channels {
            input,
            data,
            reads_data: None,
            characters: Characters::default(),
            ahead: VecDeque::new(),
            output,
            echo: None,
            mid_line: false,
            printer: 0,
            printed: 0,
            writes: None,
        }
    }

    pub fn write(&mut self, text: &str) -> Outcome<()> {
        if let Some(echo) = &mut self.echo {
            echo.push_str(text);
        }
        if let Some(writes) = &mut self.writes
            && !text.is_empty()
        {
            if writes.last().is_none_or(|&(_, at)| at != self.printer) {
                writes.push((self.printed as u32, self.printer));
            }
            self.printed += text.len();
        }
        self.mid_line = text.bytes().last().map_or(self.mid_line, |last| last != b'\n');
        self.output.write_all(text.as_bytes()).map_err(unwritable)
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.output.flush().map_err(unwritable)
    }

    /// Reads the next character. The output is flushed before waiting, so that a prompt is visible.
    pub fn next(&mut self) -> Outcome<Option<char>> {
        self.peek(0)?;
        Ok(self.ahead.pop_front())
    }

    /// Returns a coming character without consuming it. `peek(0)` is the next character.
    pub fn peek(&mut self, ahead: usize) -> Outcome<Option<char>> {
        while self.ahead.len() <= ahead {
            self.flush()?;
            let Some(character) = self.decode().map_err(unreadable)? else { break };
            self.ahead.push_back(character);
        }
        Ok(self.ahead.get(ahead).copied())
    }

    fn decode(&mut self) -> Result<Option<char>, Unreadable> {
        if self.reads_data.is_none() {
            let has_data = !self.data.is_empty();
            self.reads_data =
                Some(has_data && self.input.fill_buf().map_err(Unreadable::Io)?.is_empty());
        }
        self.characters.next(if self.reads_data == Some(true) {
            &mut self.data
        } else {
            self.input
        })
    }
}
