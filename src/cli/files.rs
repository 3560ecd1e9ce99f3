//! Finding and reading sources.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Failure;
use super::args::{InputArgs, Libraries};
use crate::notation::OperatorTable;
use crate::source::{MAX_SOURCE, Source};
use crate::{Library, Options};

/// The endings of the files that are taken from a folder.
const ENDINGS: [&str; 3] = ["alg", "a60", "algol"];

impl InputArgs {
    pub(super) fn read(&self) -> Result<Source, Failure> {
        match (&self.path, &self.text) {
            (Some(path), _) => read_source(path),
            (None, text) => Ok(inline(text.as_deref().unwrap_or_default())),
        }
    }
}

impl Libraries {
    /// A built-in library's name means that library. For a file of that name, write `./x1`.
    pub(super) fn add_to(&self, options: Options, folder: &Path) -> Result<Options, Failure> {
        self.library.iter().try_fold(options, |options, given| {
            if let Some(shipped) = given.to_str().and_then(Library::shipped) {
                return Ok(options.library(shipped));
            }
            let path = folder.join(given);
            if !path.exists() {
                let names = Library::shipped_names().collect::<Vec<_>>().join(", ");
                return Err(Failure::Usage(format!(
                    "there is no library `{}`\n  = hint: name a file, a folder, or one of {names}",
                    given.display()
                )));
            }
            let file = |path: &PathBuf| {
                let source = Source::decode(
                    path.strip_prefix(folder).unwrap_or(path).to_string_lossy(),
                    read(path)?,
                );
                source.unreadable().map_or(Ok(source), |it| {
                    Err(Failure::Usage(format!(
                        "cannot use `{}` as a library: {}",
                        path.display(),
                        it.message()
                    )))
                })
            };
            let files: Result<Vec<_>, _> = sources(&path)?.iter().map(file).collect();
            Ok(options.library(Library::of(files?)))
        })
    }
}

/// The text after `-e`.
pub(super) fn inline(text: &OsStr) -> Source {
    Source::decode("<text>", text.as_encoded_bytes().to_vec())
}

pub(super) fn read_source(path: &Path) -> Result<Source, Failure> {
    let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
    Ok(Source::decode(name, read(path)?))
}

/// `textbook` is the built-in table, unless a file has that name.
pub(super) fn read_table(path: &Path) -> Result<Source, Failure> {
    if path == Path::new("textbook") && !path.is_file() {
        return Ok(Source::new("textbook", OperatorTable::TEXTBOOK));
    }
    read_source(path)
}

/// The bytes of a file or of standard input. Of too long a one, just enough to show that it is.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let most = MAX_SOURCE as u64 + 1;
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        io::stdin().lock().take(most).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.try_reserve_exact(file.metadata()?.len().min(most) as usize + 1)?;
            file.take(most).read_to_end(&mut bytes)
        })
    };
    read.map(|_| bytes).map_err(|error| unreadable(path, &error))
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    let name = path.display().to_string();
    let hint = if path.is_dir() && error.kind() != io::ErrorKind::PermissionDenied {
        return Failure::Usage(format!(
            "cannot read `{name}`: it is a folder (a directory)\n  = hint: name a file in it"
        ));
    } else if error.kind() == io::ErrorKind::NotFound
        && name.contains([' ', '+', '*', '(', '×', '↑'])
    {
        "\n  = hint: to give the source itself, put `-e` before it"
    } else {
        ""
    };
    Failure::Usage(format!("cannot read `{name}`: {}{hint}", cause(error)))
}

/// The system's words for an error, without its number.
pub(super) fn cause(error: &io::Error) -> String {
    let words = error.to_string();
    words.split(" (os error").next().unwrap_or(&words).to_lowercase()
}

pub(super) fn is_source(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

/// Every file in a folder and below it, in order. Hidden ones and links to folders are passed over.
pub(super) fn walk(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut folders = vec![folder.to_path_buf()];
    let mut files = Vec::new();
    while let Some(folder) = folders.pop() {
        let entries: io::Result<Vec<_>> = fs::read_dir(&folder).and_then(Iterator::collect);
        for entry in entries.map_err(|error| unreadable(&folder, &error))? {
            match entry.path() {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                path if path.is_file() => files.push(path),
                path if path.is_dir() && !path.is_symlink() => folders.push(path),
                _ => {}
            }
        }
    }
    files.sort();
    Ok(files)
}

/// The file at `path`, or the sources in the folder there.
pub(super) fn sources(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let found: Vec<_> = walk(path)?.into_iter().filter(|file| is_source(file)).collect();
    if found.is_empty() {
        return Err(no_sources(path));
    }
    Ok(found)
}

pub(super) fn no_sources(folder: &Path) -> Failure {
    let endings = ENDINGS.map(|ending| format!(".{ending}")).join(", ");
    Failure::Usage(format!(
        "the folder `{}` holds no source ({endings})\n  = hint: name the files themselves",
        folder.display()
    ))
}
