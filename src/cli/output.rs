//! Where a result goes: standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::ColorChoice;
use same_file::Handle;
use serde::Serialize;

use super::args::Destination;
use super::atomic::AtomicFile;
use super::{CommandResult, Exit, Failure, Terminal, files};
use crate::present::{Appearance, json};

pub(super) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The file that is to be replaced, and its path as the user gave it.
    atomic: Option<(AtomicFile, PathBuf)>,
    /// Whether this output is the file of `-o`, and not a snapshot, for example.
    is_destination: bool,
    /// The first failure to write. A run reports such a failure as a run-time error, so its caller
    /// looks here for the real cause.
    pub error: Option<io::Error>,
    /// Whether the command goes on after the reader has closed the pipe, because the exit code
    /// still matters. The rest of the output is then discarded.
    pub outlives_reader: bool,
    pub appearance: Appearance,
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot write `{}`: {}", path.display(), files::cause(error)))
}

/// Returns a handle that identifies a regular file. Anything else gives `None`, since opening a
/// named pipe, for example, could block for ever.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

fn also_an_input(path: &Path) -> Failure {
    Failure::Usage(format!(
        "cannot write `{}`: it is also an input\n  = hint: give `-o` another name",
        path.display()
    ))
}

impl Destination {
    /// Opens the destination, which must be none of the files that the command reads.
    pub(super) fn open<'p>(
        &self,
        terminal: Terminal,
        inputs: impl IntoIterator<Item = &'p PathBuf>,
    ) -> Result<Output, Failure> {
        let Some(path) = self.output.as_deref().filter(|&path| path != Path::new("-")) else {
            return Ok(Output::standard(terminal.results));
        };
        let color = terminal.color == ColorChoice::Always;
        let appearance = Appearance { ascii: terminal.results.ascii, color, ..Appearance::PLAIN };
        let file = || Ok(Output { is_destination: true, ..Output::file(path, appearance)? });
        let Some(target) = identity(path) else { return file() };
        let mut inputs =
            inputs.into_iter().filter_map(|input| identity(input)).chain(Handle::stdin());
        if inputs.any(|input| input == target) {
            return Err(also_an_input(path));
        }
        // If the shell has redirected a stream to this file, perhaps with `>>`, write to that
        // stream and do not replace the file.
        if Handle::stdout().is_ok_and(|stream| stream == target) {
            Ok(Output::new(Box::new(io::stdout()), None, appearance))
        } else if Handle::stderr().is_ok_and(|stream| stream == target) {
            Ok(Output::new(Box::new(io::stderr()), None, appearance))
        } else {
            file()
        }
    }
}

impl Output {
    fn new(
        writer: Box<dyn Write>,
        atomic: Option<(AtomicFile, PathBuf)>,
        appearance: Appearance,
    ) -> Output {
        let writer = BufWriter::with_capacity(1 << 16, writer);
        Output {
            writer,
            atomic,
            is_destination: false,
            error: None,
            outlives_reader: false,
            appearance,
        }
    }

    pub fn standard(appearance: Appearance) -> Output {
        let stdout: Box<dyn Write> = if appearance.color {
            Box::new(anstream::AutoStream::always(io::stdout()))
        } else {
            Box::new(io::stdout())
        };
        Output::new(stdout, None, appearance)
    }

    pub fn file(path: &Path, appearance: Appearance) -> Result<Output, Failure> {
        let open = || {
            // A device, a pipe or an open descriptor cannot be replaced, only written.
            let is_descriptor = path.starts_with("/dev/fd") || path.starts_with("/proc");
            if is_descriptor || fs::metadata(path).is_ok_and(|it| !it.is_file()) {
                let stream = File::options().append(true).open(path)?;
                return Ok(Output::new(Box::new(stream), None, appearance));
            }
            let atomic = AtomicFile::new(path)?;
            Ok(Output::new(Box::new(atomic.writer()?), Some((atomic, path.into())), appearance))
        };
        open().map_err(|error| unwritable(path, &error))
    }

    /// Writes text that may quote a source, with its control characters replaced.
    pub fn write_text(&mut self, text: &str) -> io::Result<()> {
        self.write_all(self.appearance.spell(text).as_bytes())
    }

    /// Writes a line of JSON.
    pub fn write_json(&mut self, value: &impl Serialize) -> io::Result<()> {
        json::Writer::new(self.appearance).line(self, value)
    }

    /// Flushes the output, replaces the file if there is one, and returns `exit`. The old file
    /// stays as it was if this is never called, if `exit` is `Exit::Usage`, or if the command
    /// failed and wrote nothing.
    pub fn finish(mut self, exit: Exit) -> CommandResult {
        self.flush()?;
        match self.atomic {
            Some((atomic, _)) if exit == Exit::Usage || exit != Exit::Done && atomic.is_empty() => {
            }
            Some((atomic, path)) => {
                // Check the inputs again, since libraries and snapshots are found only during the
                // work.
                let target = identity(&path).filter(|_| self.is_destination);
                if target.is_some() && files::used().iter().any(|file| identity(file) == target) {
                    return Err(also_an_input(&path));
                }
                atomic.commit().map_err(|error| unwritable(&path, &error))?;
                files::used().push(path);
            }
            None => {}
        }
        Ok(exit)
    }

    /// Records the first failure to write. A closed pipe is no failure if `outlives_reader` is set.
    fn noted(&mut self, result: io::Result<()>) -> io::Result<()> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && self.outlives_reader => {
                self.writer = BufWriter::new(Box::new(io::sink()));
                Ok(())
            }
            result => result.inspect_err(|error| {
                self.error.get_or_insert(io::Error::new(error.kind(), error.to_string()));
            }),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        let result = if self.appearance.ascii && !bytes.is_ascii() {
            let mut spelt = String::new();
            String::from_utf8_lossy(bytes)
                .chars()
                .for_each(|c| crate::present::push_ascii(&mut spelt, c));
            self.writer.write_all(spelt.as_bytes())
        } else {
            self.writer.write_all(bytes)
        };
        self.noted(result)
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.writer.flush();
        self.noted(result)
    }
}
