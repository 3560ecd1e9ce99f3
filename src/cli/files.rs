//! Finding and reading sources.

use std::collections::{BTreeSet, VecDeque};
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use walkdir::{DirEntry, WalkDir};

use super::Failure;
use super::args::{InputArgs, Libraries};
use crate::notation::OperatorTable;
use crate::source::{MAX_SOURCE, Source};
use crate::{Library, Options};

/// The extensions that mark a file in a folder as a source.
pub(super) const ENDINGS: [&str; 3] = ["alg", "a60", "algol"];

/// What messages call the text after `-e`.
pub(super) const INLINE: &str = "<text>";

/// Returns the list of the files that the command has read or written so far. The file of `-o` must
/// not replace any of them.
pub(super) fn used() -> MutexGuard<'static, Vec<PathBuf>> {
    static USED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    USED.lock().unwrap_or_else(PoisonError::into_inner)
}

impl InputArgs {
    pub(super) fn read(&self) -> Result<Source, Failure> {
        match (&self.path, &self.text) {
            (Some(path), _) => read_source(path),
            (None, text) => Ok(inline(text.as_deref().unwrap_or_default())),
        }
    }
}

impl Libraries {
    /// Reads the libraries and adds them to `options`. Paths are relative to `folder`. A name such
    /// as `x1` means the built-in library, so a file of that name must be given as `./x1`.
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
                    name(given)
                )));
            }
            let file = |path: &PathBuf| {
                let source =
                    Source::decode(name(path.strip_prefix(folder).unwrap_or(path)), read(path)?);
                source.unreadable().map_or(Ok(source), |it| {
                    Err(Failure::Usage(format!(
                        "cannot use `{}` as a library: {}",
                        name(path),
                        it.message()
                    )))
                })
            };
            let files: Result<Vec<_>, _> = sources(&path)?.iter().map(file).collect();
            Ok(options.library(Library::of(files?)))
        })
    }
}

/// Makes a source of the text after `-e`.
pub(super) fn inline(text: &OsStr) -> Source {
    Source::decode(INLINE, text.as_encoded_bytes().to_vec())
}

pub(super) fn read_source(path: &Path) -> Result<Source, Failure> {
    Ok(Source::decode(name(path), read(path)?))
}

/// What messages call a file.
pub(super) fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { spelt(path.as_os_str()) }
}

/// Returns a file name as text. Bytes that are not UTF-8 are escaped, so that different names stay
/// different.
pub(super) fn spelt(name: &OsStr) -> String {
    let chunks = name.as_encoded_bytes().utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

/// Reads a table of operators. `textbook` is the built-in table, unless a file has that name.
pub(super) fn read_table(path: &Path) -> Result<Source, Failure> {
    if path == Path::new("textbook") && !path.is_file() {
        return Ok(Source::new("textbook", OperatorTable::TEXTBOOK));
    }
    read_source(path)
}

/// Reads a file, or standard input for `-`. Reading stops one byte after `MAX_SOURCE`, which is
/// enough to show that the file is too long.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let most = MAX_SOURCE as u64 + 1;
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        io::stdin().lock().take(most).read_to_end(&mut bytes)
    } else {
        used().push(path.into());
        File::open(path).and_then(|file| {
            bytes.try_reserve_exact(file.metadata()?.len().min(most) as usize + 1)?;
            file.take(most).read_to_end(&mut bytes)
        })
    };
    read.map(|_| bytes).map_err(|error| unreadable(path, &error))
}

/// Fails if `path` is a pipe or a device, since reading one may wait for ever. `/dev/null` is
/// allowed.
pub(super) fn check_regular(path: &Path) -> Result<(), Failure> {
    let is_special = fs::metadata(path).is_ok_and(|it| !it.is_file() && !it.is_dir());
    if is_special && fs::canonicalize(path).ok().as_deref() != Some(Path::new("/dev/null")) {
        let name = name(path);
        return Err(Failure::Usage(format!("cannot read `{name}`: it is not a regular file")));
    }
    Ok(())
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> Failure {
    let name = spelt(path.as_os_str());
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

/// Returns the operating system's message for an error, without its "(os error N)".
pub(super) fn cause(error: &io::Error) -> String {
    let words = error.to_string();
    words.split(" (os error").next().unwrap_or(&words).to_lowercase()
}

pub(super) fn is_source(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

pub(super) fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

/// Returns every regular file in a folder and its subfolders, sorted. Hidden files and folders are
/// skipped. A symbolic link to a folder is followed, unless that folder is reached in another way
/// or contains the link.
pub(super) fn walk(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut files = walk_all(folder)?;
    files.retain(|file| file.is_file());
    Ok(files)
}

/// Like `walk`, but also returns pipes, devices and links that lead nowhere.
pub(super) fn walk_all(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let real = |path: &Path| fs::canonicalize(path).map_err(|error| unreadable(path, &error));
    let mut files = Vec::new();
    let mut walked = BTreeSet::new();
    // Links are followed last, so that a folder is listed under its own name where possible.
    let mut roots = VecDeque::from([folder.to_path_buf()]);
    while let Some(root) = roots.pop_front() {
        let target = real(&root)?;
        if walked.contains(&target) || root != folder && holds(&target, &root) {
            continue;
        }
        let is_new = |entry: &DirEntry| {
            let below = entry.path().strip_prefix(&root).unwrap_or(entry.path());
            (entry.depth() == 0 || !is_hidden(entry.file_name()))
                && (!entry.file_type().is_dir() && entry.depth() > 0
                    || walked.insert(target.join(below)))
        };
        let mut links = Vec::new();
        for entry in WalkDir::new(&root).into_iter().filter_entry(is_new) {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(&root).to_path_buf();
                unreadable(&path, &error.into())
            })?;
            if !entry.path().is_dir() {
                files.push(entry.into_path());
            } else if entry.depth() > 0 && entry.path_is_symlink() {
                links.push(entry.into_path());
            }
        }
        links.sort();
        roots.extend(links);
    }
    files.sort();
    Ok(files)
}

/// Whether `link` lies somewhere inside `folder`, which must be a canonical path.
fn holds(folder: &Path, link: &Path) -> bool {
    link.ancestors()
        .skip(1)
        .any(|above| fs::canonicalize(above).is_ok_and(|it| it.starts_with(folder)))
}

/// Returns `path` itself, or the sources in it if it is a folder.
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

/// Returns the endings of sources, for a message.
pub(super) fn endings() -> String {
    ENDINGS.map(|ending| format!(".{ending}")).join(", ")
}

pub(super) fn no_sources(folder: &Path) -> Failure {
    let endings = endings();
    Failure::Usage(format!(
        "the folder `{}` holds no source ({endings})\n  = hint: name the files themselves",
        name(folder)
    ))
}
