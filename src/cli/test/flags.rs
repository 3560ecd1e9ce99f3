//! The flags of a source under test. They come from its `gier:` comments, and the command line
//! overrides them.

use std::path::Path;

use clap::Parser;

use crate::cli::Failure;
use crate::cli::args::{RunLimits, SourceFlags, TestArgs};
use crate::cli::snapshot::Aspects;
use crate::{Library, Options, Source};

pub(super) struct Flags {
    pub options: Options,
    pub limits: RunLimits,
    pub kept: Option<Aspects>,
    pub plain: bool,
}

/// The arguments of `gier test`, and the libraries that they name, which are read once for all
/// sources.
pub(super) struct Command<'a> {
    pub args: &'a TestArgs,
    libraries: Vec<Library>,
}

impl Command<'_> {
    pub fn new(args: &TestArgs) -> Result<Command<'_>, Failure> {
        Ok(Command {
            args,
            libraries: args.libraries.add_to(Options::new(), "".as_ref())?.libraries,
        })
    }

    pub fn flags(&self, source: &Source, path: &Path) -> Result<Flags, Failure> {
        let mut own = in_comments(source).map_err(|why| {
            Failure::Usage(format!("in the `gier:` comment of `{}`: {why}", path.display()))
        })?;
        let reading = &mut own.reading;
        reading.numbers.machine = self.args.machine.unwrap_or(reading.numbers.machine);
        if !self.libraries.is_empty() {
            reading.libraries.library.clear();
        }
        let options = reading.options(path.parent().unwrap_or(path))?;
        Ok(Flags {
            options: self.libraries.iter().cloned().fold(options, Options::library),
            limits: self.args.limits.or(own.limits),
            kept: self.args.keeping.chosen().or(own.keeping.chosen()),
            plain: own.plain,
        })
    }
}

/// The flags in the comments `# gier: …` and `comment gier: …;`.
fn in_comments(source: &Source) -> Result<SourceFlags, String> {
    let words =
        std::iter::once("gier".into()).chain(source.flags().ok_or("a quote is not closed")?);
    let first_line = |error: clap::Error| {
        error.to_string().lines().next().unwrap_or("").trim_start_matches("error: ").into()
    };
    SourceFlags::try_parse_from(words).map_err(first_line)
}
