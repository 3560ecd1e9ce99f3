//! Code that `compile`, `run` and `translate` share. It reads the input as one source, or with
//! `--each-line` as one source for each line, and writes the results as text or as JSON.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use serde::Serialize;

use super::args::{Batch, InputArgs, TextOrJson};
use super::output::Output;
use super::wording::error_summary;
use super::{CommandResult, Exit, Failure, Terminal, exit_for, files};
use crate::present::diagnostic::Summary;
use crate::source::{Characters, Diagnostic, Source, Unreadable};

const LONGEST_LINE: usize = 16 << 20;

/// An error as a line of JSON.
#[derive(Serialize)]
struct ErrorJson {
    line: usize,
    error: Summary,
}

/// Where the results and the diagnostics of the sources go.
pub(super) struct Results {
    pub out: Output,
    pub terminal: Terminal,
    pub is_json: bool,
    /// With `--each-line`, the number of the line that is being processed.
    pub line: Option<usize>,
}

impl Results {
    pub fn new(out: Output, terminal: Terminal, batch: &Batch) -> Results {
        Results { out, terminal, is_json: batch.format == TextOrJson::Json, line: None }
    }

    /// Calls `work` for each source, and returns the worst exit.
    pub fn for_each(
        &mut self,
        input: &InputArgs,
        batch: &Batch,
        work: &mut dyn FnMut(&Source, &mut Results) -> CommandResult,
    ) -> CommandResult {
        if !batch.each_line {
            return work(&input.read()?, self);
        }
        let mut lines = Lines::open(input)?;
        let mut worst = Exit::Done;
        while let Some(text) = lines.next(&mut self.out)? {
            if !text.trim().is_empty() {
                self.line = Some(lines.number);
                let source = Source::new(&lines.name, text).starting_at(lines.number);
                worst = worst.max(work(&source, self)?);
            }
        }
        Ok(worst)
    }

    /// Returns the field `line` of a result in JSON. With `--each-line` that is the line of the input,
    /// and otherwise it is `line_in_source`.
    pub fn line_of_result(&self, line_in_source: usize) -> usize {
        self.line.unwrap_or(line_in_source)
    }

    /// Shows diagnostics, and returns the worst exit among them. In JSON, each error is written as
    /// a result, but with `--each-line` only the first error of a line is. Warnings always go to
    /// standard error as text.
    pub fn report<'d>(
        &mut self,
        source: &Source,
        diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
    ) -> CommandResult {
        let mut exit = Exit::Done;
        for found in diagnostics {
            if !self.is_json || !found.is_error() {
                self.out.flush()?;
                self.terminal.report(source, [found]);
            } else if self.line.is_none() || exit == Exit::Done {
                let line = self.line_of_error(source, found);
                self.out.write_json(&ErrorJson { line, error: error_summary(found, source) })?;
            }
            exit = exit.max(exit_for(found));
        }
        Ok(exit)
    }

    /// Returns the field `line` of an error in JSON. An error inside a library counts as on line 1.
    pub fn line_of_error(&self, source: &Source, error: &Diagnostic) -> usize {
        let line = if error.library_file().is_some() { 1 } else { source.locate(error).line };
        self.line_of_result(line)
    }
}

/// The lines of the input, decoded as they come.
struct Lines<'a> {
    name: String,
    number: usize,
    reader: BufReader<Box<dyn Read + 'a>>,
    characters: Characters,
}

impl<'a> Lines<'a> {
    fn open(input: &'a InputArgs) -> Result<Lines<'a>, Failure> {
        let reader: Box<dyn Read> = match &input.path {
            Some(path) if path == Path::new("-") => Box::new(io::stdin()),
            Some(path) => {
                Box::new(File::open(path).map_err(|error| files::unreadable(path, &error))?)
            }
            None => Box::new(input.text.as_deref().unwrap_or_default().as_encoded_bytes()),
        };
        let name = input.path.as_deref().map_or(files::INLINE.into(), files::name);
        Ok(Lines {
            name,
            number: 0,
            reader: BufReader::new(reader),
            characters: Characters::default(),
        })
    }

    fn next(&mut self, out: &mut Output) -> Result<Option<String>, Failure> {
        self.number += 1;
        let mut reader = Flushing { reader: &mut self.reader, out };
        let mut text = String::new();
        let why = loop {
            match self.characters.next(&mut reader) {
                Ok(Some('\n')) => return Ok(Some(text)),
                Ok(Some(c)) if text.len() < LONGEST_LINE => text.push(c),
                Ok(Some(_)) => break "it is longer than 16 MiB".into(),
                Ok(None) => return Ok((!text.is_empty()).then_some(text)),
                Err(Unreadable::Encoding(why)) => break format!("the input {why}"),
                Err(Unreadable::Parity(row)) => break format!("the input {row}"),
                Err(Unreadable::Io(error)) => match out.error.take() {
                    Some(error) => return Err(error.into()),
                    None => return Err(files::unreadable(self.name.as_ref(), &error)),
                },
            }
        };
        Err(Failure::Usage(format!("cannot read line {} of `{}`: {why}", self.number, self.name)))
    }
}

/// A reader that flushes the results before it waits for more input. The program that writes the
/// input may be waiting for those results.
struct Flushing<'r, R> {
    reader: &'r mut BufReader<R>,
    out: &'r mut Output,
}

impl<R: Read> Read for Flushing<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.reader.read(buffer)
    }
}

impl<R: Read> BufRead for Flushing<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.reader.buffer().is_empty() {
            self.out.flush()?;
        }
        self.reader.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.reader.consume(length);
    }
}
