//! Errors and warnings as data, and the small helpers that word them.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{Code, Pos, Remedy, Source, Span, Wording};

/// At most this many errors are reported, and at most this many warnings.
pub(crate) const MOST_DIAGNOSTICS: usize = 100;

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The source cannot be run, or its run failed.
    Error,
    /// The source is legal, but may not say what was meant.
    Warning,
}

/// An error or a warning, with its place. [`Source::locate`](crate::Source::locate) gives the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    pub(crate) code: Code,
    message: String,
    /// The primary span first, then the places that explain it.
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) footnotes: Vec<Footnote>,
    whole: Option<WholeText>,
}

/// The source with its library files appended, kept by a diagnostic that points into one of those
/// files. This text is ignored when two diagnostics are compared.
#[derive(Clone, Debug)]
struct WholeText(Arc<Source>);

impl PartialEq for WholeText {
    fn eq(&self, _: &WholeText) -> bool {
        true
    }
}

impl Eq for WholeText {}

/// A line below the source lines of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Footnote {
    Note(String),
    Hint(String),
    /// A hint that ends in a remedy: the whole text, the offset at which the remedy's words begin,
    /// and the remedy.
    Advice(String, usize, Remedy),
}

impl Diagnostic {
    pub(crate) fn error(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let labels = vec![(span, String::new())];
        let footnotes = Vec::new();
        Diagnostic {
            severity: Severity::Error,
            code,
            message: message.into(),
            labels,
            footnotes,
            whole: None,
        }
    }

    pub(crate) fn warning(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, span, message).softened()
    }

    /// Turns this diagnostic into a warning.
    pub(crate) fn softened(self) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..self }
    }

    /// Sets the text that is shown at the primary span.
    pub(crate) fn label(mut self, text: impl Into<String>) -> Diagnostic {
        self.labels[0].1 = text.into();
        self
    }

    /// Adds a secondary span with its text, such as a declaration or an opening bracket.
    pub(crate) fn also(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push((span, text.into()));
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.footnotes.push(Footnote::Note(text.into()));
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn with_message(self, message: String) -> Diagnostic {
        Diagnostic { message, ..self }
    }

    /// How to fix the mistake.
    pub(crate) fn hint(mut self, text: impl fmt::Display) -> Diagnostic {
        self.footnotes.push(Footnote::Hint(text.to_string()));
        self
    }

    /// Adds a hint that begins with `lead` and ends with the words for `remedy`.
    pub(crate) fn advise(mut self, lead: &str, remedy: Remedy) -> Diagnostic {
        let text = [lead, &remedy.for_library()].concat();
        self.footnotes.push(Footnote::Advice(text, lead.len(), remedy));
        self
    }

    /// Returns a copy in which `wording` supplies the words for each [`Remedy`] in the hints.
    ///
    /// ```
    /// use gier_algol::{Options, Remedy, Source, check};
    ///
    /// let found = check(&Source::new("example", "1 2 +"), &Options::new());
    /// let in_my_words = found[0].reworded(|remedy| match remedy {
    ///     Remedy::Postfix => "tick the box Postfix".into(),
    ///     other => other.for_library(),
    /// });
    /// assert_eq!(in_my_words.hints().next(), Some("tick the box Postfix"));
    /// ```
    pub fn reworded(&self, wording: Wording) -> Diagnostic {
        let mut reworded = self.clone();
        for footnote in &mut reworded.footnotes {
            if let Footnote::Advice(text, start, remedy) = footnote {
                text.replace_range(*start.., &wording(remedy));
            }
        }
        reworded
    }

    pub(crate) fn without_hints(mut self) -> Diagnostic {
        self.footnotes.retain(|footnote| matches!(footnote, Footnote::Note(_)));
        self
    }

    /// Adapts this diagnostic to `whole`, the source with its library files appended. A secondary
    /// span that is not in the primary span's file becomes a note.
    pub(crate) fn within(mut self, whole: Option<&Arc<Source>>) -> Diagnostic {
        let Some(whole) = whole else { return self };
        let file = whole.name_at(self.span().start);
        let elsewhere = self.labels.extract_if(1.., |(span, _)| whole.name_at(span.start) != file);
        let notes = elsewhere.map(|(span, words)| {
            Footnote::Note(format!("{words}, on {}", whole.line_name(span.start)))
        });
        self.footnotes.splice(..0, notes);
        Diagnostic {
            whole: whole.is_library(self.span().start).then(|| WholeText(whole.clone())),
            ..self
        }
    }

    /// Returns the text that the spans refer to: `source`, unless they point into a library file.
    pub(crate) fn text_or<'a>(&'a self, source: &'a Source) -> &'a Source {
        self.whole.as_ref().map_or(source, |whole| &whole.0)
    }

    /// The name of the library file that this diagnostic points into, if any. In that case
    /// [`Diagnostic::range`] and the ranges of its labels are empty.
    pub fn library_file(&self) -> Option<&str> {
        self.whole.as_ref().map(|whole| whole.0.name_at(self.span().start))
    }

    fn in_source(&self, span: Span) -> Range<usize> {
        if self.whole.is_some() { 0..0 } else { span.range() }
    }

    pub(crate) fn span(&self) -> Span {
        self.labels[0].0
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Error or warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The stable name of this kind of diagnostic, such as `operand-type`.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// What is wrong, in one line. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The primary span, as byte offsets in [`Source::text`](crate::Source::text).
    pub fn range(&self) -> Range<usize> {
        self.in_source(self.span())
    }

    /// The primary span, and then the places that explain it, each with its words, if any.
    pub fn labels(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.labels.iter().map(|(span, words)| (self.in_source(*span), words.as_str()))
    }

    /// Further facts, such as the calls that were under way.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.footnotes.iter().filter_map(|footnote| match footnote {
            Footnote::Note(text) => Some(text.as_str()),
            Footnote::Hint(_) | Footnote::Advice(..) => None,
        })
    }

    /// How to fix the mistake.
    pub fn hints(&self) -> impl Iterator<Item = &str> {
        self.footnotes.iter().filter_map(|footnote| match footnote {
            Footnote::Hint(text) | Footnote::Advice(text, ..) => Some(text.as_str()),
            Footnote::Note(_) => None,
        })
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.code(), self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// A list of diagnostics. `push` keeps at most [`MOST_DIAGNOSTICS`] of each severity, and only
/// counts the rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    /// Whether the text ends too soon, so that more of it could fix the mistake.
    pub is_unfinished: bool,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let seen = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        *seen += 1;
        if *seen <= MOST_DIAGNOSTICS {
            self.list.push(diagnostic);
        }
    }

    pub fn extend(&mut self, more: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in more {
            self.push(diagnostic);
        }
    }

    /// Adds all of another pass's diagnostics. The limit is applied later, by `into_sorted`, so
    /// that the ones that come first in the text are kept.
    pub fn merge(&mut self, other: Diagnostics) {
        self.list.extend(other.list);
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.is_unfinished |= other.is_unfinished;
    }

    /// Takes back the warnings that begin in `span`, since an error there explains more.
    pub fn withdraw_warnings(&mut self, span: Span) {
        let before = self.list.len();
        self.list.retain(|it| it.is_error() || !(span.start..span.end).contains(&it.span().start));
        self.warnings -= before - self.list.len();
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// The error that was found first.
    pub fn first_found(&self) -> Option<&Diagnostic> {
        self.list.iter().take_while(|_| self.has_errors()).find(|it| it.is_error())
    }

    /// Whether further errors would be dropped, so that a pass need not build their messages.
    pub fn is_full(&self) -> bool {
        self.errors > MOST_DIAGNOSTICS
    }

    /// Returns the earliest position at which an error becomes apparent, which is the last of its
    /// spans. An unclosed bracket, for example, is not yet wrong where it opens.
    pub fn first_error(&self) -> Option<Pos> {
        let errors = self.list.iter().filter(|diagnostic| diagnostic.is_error());
        errors.filter_map(|error| error.labels.iter().map(|(span, _)| span.start).max()).min()
    }

    /// The diagnostics in the order of the text.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.list.sort_by_key(|diagnostic| diagnostic.span().start);
        // Drop the warning about a foreign operator if there is an error at the same span.
        let faulty: Vec<_> =
            self.list.iter().filter(|it| it.is_error()).map(Diagnostic::span).collect();
        self.list.retain(|it| it.code != Code::ForeignOperator || !faulty.contains(&it.span()));
        let mut kept = Diagnostics::default();
        kept.extend(self.list);
        if self.errors > MOST_DIAGNOSTICS
            && let Some(last) = kept.list.iter_mut().rfind(|d| d.is_error())
        {
            last.footnotes.push(Footnote::Note(format!(
                "only the first {MOST_DIAGNOSTICS} errors are shown"
            )));
        }
        kept.list
    }
}

/// `1 subscript`, `2 subscripts`, `no subscripts`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// Prepares source text for a message: puts it on one line, and cuts it with `…` after `most`
/// characters.
pub(crate) fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    let cut = text.char_indices().nth(most).map(|(at, _)| at);
    let head = &text[..cut.unwrap_or(text.len())];
    if cut.is_none() && !head.contains(['\n', '\t']) {
        return head.into();
    }
    let words: Vec<_> = head.split_whitespace().collect();
    (words.join(" ") + if cut.is_some() { "…" } else { "" }).into()
}

/// Shortens a word or a symbol to a length that suits a message.
pub(crate) fn excerpt(text: &str) -> Cow<'_, str> {
    shorten(text, 30)
}

/// Returns the [`excerpt`] of `text` in backquotes.
pub(crate) fn backquoted(text: &str) -> String {
    format!("`{}`", excerpt(text))
}

/// Returns the candidate that `word` is most likely a typo for. One edit is allowed for every three
/// characters, and three edits at most. Letter case is ignored.
pub(crate) fn nearest<'a>(word: &str, all: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    let lower = (length <= 64).then(|| word.to_lowercase())?;
    let alike = |other: &&str| *other != word && other.len().abs_diff(word.len()) <= 3;
    let scored = all
        .into_iter()
        .filter(alike)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    scored.filter(|&(distance, _)| distance <= (length / 3).min(3)).min().map(|(_, other)| other)
}
