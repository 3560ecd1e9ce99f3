//! The input and the output of a run.

use std::io::{self, BufRead, Write};

use super::Outcome;
use crate::arithmetic::Fault;
use crate::source::Code;

pub(super) struct Channels<'a> {
    input: &'a mut dyn BufRead,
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
    pub fn new(input: &'a mut dyn BufRead, output: &'a mut dyn Write) -> Channels<'a> {
        Channels { input, output, echo: None, mid_line: false }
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
        let buffer = self.input.fill_buf().map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => interrupted(),
            _ => Fault::new(Code::Input, format!("cannot read the input: {error}")),
        })?;
        let byte = buffer.first().copied().filter(|&byte| wanted(byte));
        self.input.consume(usize::from(byte.is_some()));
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
