//! Where a result goes: standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::ColorChoice;
use tempfile::TempPath;

use super::args::Destination;
use super::{Failure, Terminal, files};
use crate::present::Appearance;

pub(super) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The file being written, and the one that it is to replace.
    draft: Option<(TempPath, PathBuf)>,
    /// The first failure to write, for a caller that sees it only as a fault of the run.
    pub error: Option<io::Error>,
    pub appearance: Appearance,
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot write `{}`: {}", path.display(), files::cause(error)))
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
        if let Ok(target) = path.canonicalize()
            && inputs
                .into_iter()
                .any(|input| input.canonicalize().is_ok_and(|input| input == target))
        {
            return Err(Failure::Usage(format!(
                "cannot write `{}`: it is also an input\n  = hint: give `-o` another name",
                path.display()
            )));
        }
        Output::file(
            path,
            Appearance {
                ascii: terminal.results.ascii,
                color: terminal.color == ColorChoice::Always,
                ..Appearance::PLAIN
            },
        )
    }
}

impl Output {
    fn new(
        writer: Box<dyn Write>,
        draft: Option<(TempPath, PathBuf)>,
        appearance: Appearance,
    ) -> Output {
        Output { writer: BufWriter::with_capacity(1 << 16, writer), draft, error: None, appearance }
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
            let existing = fs::metadata(path).ok();
            // A device or a pipe cannot be replaced, only written.
            if existing.as_ref().is_some_and(|it| !it.is_file()) {
                return Ok(Output::new(Box::new(File::create(path)?), None, appearance));
            }
            let target = path.canonicalize().unwrap_or_else(|_| path.into());
            let folder = target
                .parent()
                .filter(|parent| !parent.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            let draft = tempfile::Builder::new()
                .prefix(".gier")
                .make_in(folder, |draft| File::create_new(draft))?;
            let (file, draft) = draft.into_parts();
            existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions()))?;
            Ok(Output::new(Box::new(file), Some((draft, target)), appearance))
        };
        open().map_err(|error| unwritable(path, &error))
    }

    /// Writes text that may hold anything from a source.
    pub fn write_text(&mut self, text: &str) -> io::Result<()> {
        self.write_all(self.appearance.spell(text).as_bytes())
    }

    /// Puts the result in its place. If this is never called, an old file stays as it was.
    pub fn commit(mut self) -> Result<(), Failure> {
        self.writer.flush()?;
        drop(self.writer);
        match self.draft {
            Some((draft, target)) => {
                draft.persist(&target).map_err(|failed| unwritable(&target, &failed.error))
            }
            None => Ok(()),
        }
    }

    fn noted<T>(&mut self, result: io::Result<T>) -> io::Result<T> {
        result.inspect_err(|error| {
            _ = self.error.get_or_insert(io::Error::new(error.kind(), error.to_string()))
        })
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
