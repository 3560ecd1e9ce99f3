//! Source text, positions in it, and diagnostics. This module knows nothing of Algol's grammar.
//!
//! A [`Source`] is a file's bytes decoded to UTF-8, with every line end turned into a line feed.
//! The passes refer to it by byte offsets: a [`Pos`] is one offset, and a [`Span`] is a range.
//! Lines and columns are computed only when they are shown, and columns count characters:
//!
//! ```text
//! a × b       `×` has the span 2..4, so `b` is at offset 5, which is line 1, column 5
//! ```
//!
//! The library files that a program uses are appended to a copy of its source, so a single offset
//! can point into any of them. A pass does not print its errors. It collects them as
//! [`Diagnostic`] values, and the front end decides how to show them.

mod characters;
mod code;
mod decode;
mod diagnostic;
mod flags;
pub(crate) mod flexowriter;
mod memory;
mod raw_tape;
mod remedy;

use std::sync::OnceLock;

pub(crate) use characters::{Characters, Unreadable};
pub(crate) use code::Code;
#[cfg(feature = "cli")]
pub(crate) use decode::MAX_SOURCE;
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use diagnostic::{
    Diagnostics, Footnote, MOST_DIAGNOSTICS, backquoted, count, excerpt, nearest, shorten,
};
pub(crate) use memory::{Estimate, can_allocate};
pub(crate) use raw_tape::BadRow;
pub use remedy::{Remedy, Wording};

/// `-` and the dashes that look like it. Input data and sentences for an operator table may use any
/// of them as a minus sign.
pub(crate) const MINUS_SIGNS: &str = "-−–—‐‑‒﹣－";

/// Exponent marks that need no digit before them, in a source and in data.
pub(crate) const EXPONENTS: &[&str] = &["₁₀", "⏨", "#", "@", "'10'"];

/// A byte offset in the decoded text.
pub(crate) type Pos = u32;

/// A part of the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: Pos,
    pub end: Pos,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as Pos, end: end as Pos }
    }

    /// The span of `part`, which is a slice of `text`.
    pub fn of(text: &str, part: &str) -> Span {
        let start = part.as_ptr() as usize - text.as_ptr() as usize;
        Span::new(start, start + part.len())
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// The distance in bytes between cached locations. The cache makes it quick to find a line and
/// column, even on a very long line.
const MILESTONE: usize = 128;

/// A named, decoded text. Its line breaks are all line feeds.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    /// The error or warning from decoding the bytes, if there was one.
    trouble: Option<Diagnostic>,
    /// Whether the bytes were taken for Windows-1252 because they are not UTF-8.
    pub(crate) is_guessed: bool,
    /// The line and column at every multiple of [`MILESTONE`] bytes, computed on first use.
    milestones: OnceLock<Vec<(u32, u32)>>,
    /// The texts that have been appended, in their order.
    appended: Vec<Appended>,
    /// Where the first library file begins, or `Pos::MAX`. Library files come after all other text.
    pub(crate) libraries_from: Pos,
}

/// A text with line numbers of its own, within a source.
#[derive(Clone, Debug)]
struct Appended {
    /// The file's name, if this text is a library file.
    file: Option<String>,
    start: Pos,
    first_line: usize,
}

impl Source {
    /// A source from text. The name appears in messages.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source::decode(name, text.into().into_bytes())
    }

    /// A source from the bytes of a file: UTF-8, UTF-16 with a byte-order mark, or else Windows-1252.
    ///
    /// Bytes that are not text are reported when the source is compiled.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Source {
        let decode::Decoded { text, trouble, is_guessed } = decode::decode(bytes);
        Source {
            name: name.into(),
            text,
            trouble,
            is_guessed,
            milestones: OnceLock::new(),
            appended: Vec::new(),
            libraries_from: Pos::MAX,
        }
    }

    /// Returns this source with its lines numbered from `first_line`.
    #[cfg(feature = "cli")]
    pub(crate) fn starting_at(mut self, first_line: usize) -> Source {
        self.appended.insert(0, Appended { file: None, start: 0, first_line });
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn renamed(&self, name: &str) -> Source {
        Source { name: name.into(), ..self.copy() }
    }

    /// Appends a text on a new line, numbers its lines from `first_line`, and returns its start.
    pub(crate) fn append(&mut self, first_line: usize, text: &str) -> Pos {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        let start = self.text.len() as Pos;
        self.text += text;
        self.appended.push(Appended { file: None, start, first_line });
        self.milestones = OnceLock::new();
        start
    }

    pub(crate) fn copy(&self) -> Source {
        let name = self.name.clone();
        let text = self.text.clone();
        let appended = self.appended.clone();
        Source { name, text, appended, trouble: None, milestones: OnceLock::new(), ..*self }
    }

    /// Appends a library file, and returns its start.
    pub(crate) fn append_file(&mut self, name: &str, text: &str) -> Pos {
        // The extra line feed keeps the source's end position from being a position in the file.
        self.text.push('\n');
        let start = self.append(1, text);
        if let Some(part) = self.appended.last_mut() {
            part.file = Some(name.into());
        }
        self.libraries_from = self.libraries_from.min(start);
        start
    }

    pub(crate) fn is_library(&self, at: Pos) -> bool {
        at >= self.libraries_from
    }

    fn part_at(&self, at: Pos) -> Option<&Appended> {
        self.appended[..self.appended.partition_point(|part| part.start <= at)].last()
    }

    /// The name of the file in which a place lies.
    pub(crate) fn name_at(&self, at: Pos) -> &str {
        self.part_at(at).and_then(|part| part.file.as_deref()).unwrap_or(&self.name)
    }

    /// `line 3`, or in a library `line 3 of geometry.alg`.
    pub(crate) fn line_name(&self, at: Pos) -> String {
        let line = self.location(at).line;
        if self.is_library(at) {
            format!("line {line} of {}", self.name_at(at))
        } else {
            format!("line {line}")
        }
    }

    /// The name that was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where a diagnostic about this source points, which may be in its [`Diagnostic::library_file`].
    pub fn locate(&self, diagnostic: &Diagnostic) -> Location {
        diagnostic.text_or(self).location(diagnostic.span().start)
    }

    /// The line and the column of a byte offset in the text.
    pub fn position(&self, offset: usize) -> Location {
        self.location(offset.min(self.text.len()) as Pos)
    }

    /// Returns a new list of diagnostics that holds the error or warning from decoding, if any.
    pub(crate) fn diagnostics(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        diagnostics.extend(self.trouble.clone());
        diagnostics
    }

    /// Why the bytes cannot be read as text, if they cannot.
    #[cfg(feature = "cli")]
    pub(crate) fn unreadable(&self) -> Option<Diagnostic> {
        self.diagnostics().into_sorted().into_iter().find(Diagnostic::is_error)
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or("")
    }

    pub(crate) fn location(&self, at: Pos) -> Location {
        let found = self.counted(at);
        match self.part_at(at) {
            Some(part) => Location {
                line: found.line - self.counted(part.start).line + part.first_line,
                ..found
            },
            None => found,
        }
    }

    /// Returns the location counted from the start of the whole text, as if nothing were appended.
    fn counted(&self, at: Pos) -> Location {
        let bytes = self.text.as_bytes();
        let milestones = self.milestones.get_or_init(|| {
            let mut all = vec![(1, 1)];
            for chunk in bytes.chunks_exact(MILESTONE) {
                all.push(advance(all[all.len() - 1], chunk));
            }
            all
        });
        let at = (at as usize).min(bytes.len());
        let (line, column) = advance(milestones[at / MILESTONE], &bytes[at - at % MILESTONE..at]);
        Location { line: line as usize, column: column as usize }
    }

    /// Returns the location of `at`, given that `other` has the location `known`. This is faster
    /// than [`Source::location`] when the two are close together on one line.
    #[cfg(feature = "cli")]
    pub(crate) fn location_near(&self, at: Pos, (other, known): (Pos, Location)) -> Location {
        let between = self.text.as_bytes().get(at.min(other) as usize..at.max(other) as usize);
        let is_simple = |bytes: &[u8]| {
            bytes.len() < MILESTONE / 4
                && bytes.iter().all(|&byte| byte.is_ascii() && byte != b'\n')
        };
        match between.is_some_and(is_simple) {
            true => Location { column: known.column + at as usize - other as usize, ..known },
            false => self.location(at),
        }
    }
}

/// The line that holds `at`, without its line feed.
pub(crate) fn line_around(text: &str, at: Pos) -> Span {
    let (before, after) = text.as_bytes().split_at((at as usize).min(text.len()));
    let start = memchr::memrchr(b'\n', before).map_or(0, |i| i + 1);
    Span::new(start, before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len()))
}

/// Returns the line and column that are reached by moving over `bytes`.
fn advance((line, column): (u32, u32), bytes: &[u8]) -> (u32, u32) {
    let characters = |bytes: &[u8]| bytes.iter().filter(|&&b| b & 0xC0 != 0x80).count() as u32;
    match memchr::memrchr(b'\n', bytes) {
        Some(last) => {
            let lines = bytes.iter().filter(|&&b| b == b'\n').count() as u32;
            (line + lines, 1 + characters(&bytes[last + 1..]))
        }
        None => (line, column + characters(bytes)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_milestones() {
        let source = Source::new("t", format!("ab\n{}x\ny", "×".repeat(300)));
        let at = |text: &str| source.location(source.text().find(text).unwrap() as Pos);
        assert_eq!(at("b"), Location { line: 1, column: 2 });
        assert_eq!(at("x"), Location { line: 2, column: 301 });
        assert_eq!(at("y"), Location { line: 3, column: 1 });
    }

    #[test]
    fn a_location_is_the_same_from_any_known_place() {
        let source = Source::new("test", "a + b\nå × (c - d)\n");
        let places = || source.text().char_indices().map(|(at, _)| at as Pos);
        assert_eq!(source.location(12), Location { line: 2, column: 5 });
        for (at, other) in places().flat_map(|at| places().map(move |other| (at, other))) {
            assert_eq!(
                source.location_near(at, (other, source.location(other))),
                source.location(at)
            );
        }
    }
}
