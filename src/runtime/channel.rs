//! The input and the output of a run.

use std::io::{self, BufRead, Write};

use super::Outcome;
use crate::arithmetic::Fault;
use crate::source::Code;

pub(super) struct Channels<'a> {
    input: &'a mut dyn BufRead,
    /// The data on the program's own tape. It is read if the input turns out to be empty.
    data: &'a [u8],
    reads_data: Option<bool>,
    output: &'a mut dyn Write,
    /// While a run is watched, what it has printed since the last step.
    pub echo: Option<String>,
    /// Whether the last line of the output is unfinished.
    pub mid_line: bool,
}

pub(super) fn interrupted() -> Box<Fault> {
    Fault::new(Code::Interrupted, "the run is interrupted")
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
        Channels { input, data, reads_data: None, output, echo: None, mid_line: false }
    }

    pub fn write(&mut self, text: &str) -> Outcome<()> {
        if let Some(echo) = &mut self.echo {
            echo.push_str(text);
        }
        self.mid_line = text.bytes().last().map_or(self.mid_line, |last| last != b'\n');
        self.output.write_all(text.as_bytes()).map_err(unwritable)
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.output.flush().map_err(unwritable)
    }

    /// The next byte, if `wanted` takes it.
    fn byte(&mut self, wanted: impl Fn(u8) -> bool) -> Outcome<Option<u8>> {
        let input: &mut dyn BufRead =
            if self.reads_data == Some(true) { &mut self.data } else { self.input };
        let buffer = input.fill_buf().map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => interrupted(),
            _ => Fault::new(Code::Input, format!("cannot read the input: {error}")),
        })?;
        let byte = buffer.first().copied().filter(|&byte| wanted(byte));
        let is_empty = buffer.is_empty();
        input.consume(usize::from(byte.is_some()));
        if self.reads_data.is_none() && *self.reads_data.insert(is_empty && !self.data.is_empty()) {
            return self.byte(wanted);
        }
        Ok(byte)
    }

    /// The next character, in UTF-8 or else Latin-1. A prompt is shown before the wait for it.
    pub fn next(&mut self) -> Outcome<Option<char>> {
        self.flush()?;
        let Some(first) = self.byte(|_| true)? else { return Ok(None) };
        if first == b'\r' {
            self.byte(|byte| byte == b'\n')?;
            return Ok(Some('\n'));
        }
        let mut bytes = vec![first];
        for _ in 1..first.leading_ones().min(4) {
            bytes.extend(self.byte(|byte| byte & 0xC0 == 0x80)?);
        }
        match str::from_utf8(&bytes).ok().and_then(|text| text.chars().next()) {
            Some('\u{FEFF}') => Ok(Some(' ')),
            decoded => Ok(decoded.or(Some(first.into()))),
        }
    }
}
