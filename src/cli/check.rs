//! `gier check`

use std::io::Write;

use super::args::{CheckArgs, TextOrJson};
use super::{CommandResult, Exit, Terminal, exit_for, files};
use crate::present::diagnostic::{self, Summary};

pub(super) fn check(args: &CheckArgs, terminal: Terminal) -> CommandResult {
    let options = args.reading.options("".as_ref())?;
    let mut exit = Exit::Done;
    let mut paths = Vec::new();
    for path in &args.paths {
        match files::sources(path) {
            Ok(found) => paths.extend(found),
            Err(failure) => exit = terminal.fail(failure),
        }
    }
    let mut out = args.to.open(terminal, &paths)?;
    out.outlives_reader = true;
    let inline = args.text.as_deref().map(|text| Ok(files::inline(text)));
    for source in inline.into_iter().chain(paths.iter().map(|path| files::read_source(path))) {
        let source = match source {
            Ok(source) => source,
            Err(failure) => {
                exit = terminal.fail(failure);
                continue;
            }
        };
        for found in crate::check(&source, &options) {
            let found = found.reworded(super::wording::as_flags);
            exit = exit.max(exit_for(&found));
            match args.format {
                TextOrJson::Json => {
                    out.write_json(&Summary::of(&found, &source, terminal.results))?
                }
                TextOrJson::Text if args.to.output.is_none() => {
                    _ = terminal.report(&source, [&found])
                }
                TextOrJson::Text => {
                    out.write_all(diagnostic::render(&found, &source, out.appearance).as_bytes())?
                }
            }
        }
    }
    out.finish(exit)
}
