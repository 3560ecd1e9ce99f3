//! The flags of a source under test. They come from its `gier:` comments, and the command line
//! overrides them.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;

use crate::cli::args::{RunLimits, SourceFlags, TestArgs};
use crate::cli::captured::DEFAULT_TIMEOUT;
use crate::cli::snapshot::Aspects;
use crate::cli::{Failure, files};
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
            Failure::Usage(format!("in the `gier:` comment of `{}`: {why}", files::name(path)))
        })?;
        let reading = &mut own.reading;
        reading.numbers.machine = self.args.machine.unwrap_or(reading.numbers.machine);
        if !self.libraries.is_empty() {
            reading.libraries.library.clear();
        }
        let folder = path.parent().unwrap_or(path);
        for library in &reading.libraries.library {
            files::check_regular(&folder.join(library))?;
        }
        let options = reading.options(folder)?;
        let mut limits = self.args.limits.or(own.limits);
        let default_timeout = limits.max_steps.is_none().then_some(DEFAULT_TIMEOUT);
        limits.timeout = self.args.timing.timeout.or(own.timing.timeout).or(default_timeout);
        Ok(Flags {
            options: self.libraries.iter().cloned().fold(options, Options::library),
            limits,
            kept: self.args.keeping.chosen().or(own.keeping.chosen()),
            plain: own.plain,
        })
    }
}

/// Returns the real path of each library that the comments of the source at `path` name. It is
/// `None` if there is no such file, as for a built-in library.
pub(super) fn library_paths(source: &Source, path: &Path) -> Vec<Option<PathBuf>> {
    let folder = path.parent().unwrap_or(path);
    let names = in_comments(source).map_or(Vec::new(), |own| own.reading.libraries.library);
    names.iter().map(|name| fs::canonicalize(folder.join(name)).ok()).collect()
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

#[cfg(test)]
mod tests {
    use clap::{Args, FromArgMatches};

    use super::*;

    /// Returns the seconds that a run gets with these flags on the command and in its comment.
    fn timeout(on_command: &str, in_comment: &str) -> Option<u64> {
        let words = ["test", "a.alg"].into_iter().chain(on_command.split_whitespace());
        let parser = TestArgs::augment_args(clap::Command::new("test"));
        let args =
            TestArgs::from_arg_matches(&parser.try_get_matches_from(words).unwrap()).unwrap();
        let source = Source::new("a.alg", format!("# gier: {in_comment}\n1"));
        let flags = Command::new(&args).and_then(|it| it.flags(&source, "a.alg".as_ref()));
        let Ok(flags) = flags else { panic!("the flags are refused") };
        flags.limits.timeout.map(|timeout| timeout.as_secs())
    }

    #[test]
    fn the_default_timeout_is_60_seconds_unless_steps_are_limited() {
        assert_eq!(timeout("", ""), Some(60));
        assert_eq!(timeout("--max-memory 1M", ""), Some(60));
        assert_eq!(timeout("--max-steps 9", ""), None);
        assert_eq!(timeout("", "--max-steps 9"), None);
    }

    #[test]
    fn a_given_timeout_always_holds_and_the_command_wins() {
        assert_eq!(timeout("--max-steps 9 --timeout 5", ""), Some(5));
        assert_eq!(timeout("--max-steps 9", "--timeout 7"), Some(7));
        assert_eq!(timeout("--timeout 5", "--timeout 7"), Some(5));
    }
}
