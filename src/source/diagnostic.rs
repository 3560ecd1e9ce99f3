//! Errors and warnings as data, and the small helpers that word them.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{Code, Pos, Remedy, Source, Span, Wording};

/// So many errors are reported in one run, and as many warnings.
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

/// The source with its libraries' files, for a diagnostic that points into one. Its places alone say
/// whether two diagnostics are the same.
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
    /// A hint that ends in a remedy, whose words begin at this offset.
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

    /// The same, as a warning.
    pub(crate) fn softened(self) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..self }
    }

    /// Words for the primary span.
    pub(crate) fn label(mut self, text: impl Into<String>) -> Diagnostic {
        self.labels[0].1 = text.into();
        self
    }

    /// A second place, such as a declaration or an opening bracket.
    pub(crate) fn also(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push((span, text.into()));
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.footnotes.push(Footnote::Note(text.into()));
        self
    }

    /// How to fix the mistake.
    pub(crate) fn hint(mut self, text: impl fmt::Display) -> Diagnostic {
        self.footnotes.push(Footnote::Hint(text.to_string()));
        self
    }

    /// A hint that begins with `lead`, and ends in a change of options.
    pub(crate) fn advise(mut self, lead: &str, remedy: Remedy) -> Diagnostic {
        self.footnotes.push(Footnote::Advice(
            [lead, &remedy.for_library()].concat(),
            lead.len(),
            remedy,
        ));
        self
    }

    /// The same, with a front end's own words for the options that its hints advise.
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

    /// The same, about a source with these libraries' files. A place in another file than the primary
    /// one becomes a note.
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

    /// The text in which its places count.
    pub(crate) fn text_or<'a>(&'a self, source: &'a Source) -> &'a Source {
        self.whole.as_ref().map_or(source, |whole| &whole.0)
    }

    /// The name of the library's file that it points into, if it does. Its ranges are then empty.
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

/// The diagnostics of one pass or of all. It holds a bounded number of each severity.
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

    /// Takes in another pass's findings, so that the earliest of both survive the cut.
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

    /// Whether more errors would be dropped, so that wording them is wasted work.
    pub fn is_full(&self) -> bool {
        self.errors > MOST_DIAGNOSTICS
    }

    /// Where the earliest error shows: an unclosed bracket does so only at its second label.
    pub fn first_error(&self) -> Option<Pos> {
        let errors = self.list.iter().filter(|diagnostic| diagnostic.is_error());
        errors.filter_map(|error| error.labels.iter().map(|(span, _)| span.start).max()).min()
    }

    /// The diagnostics in the order of the text.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.list.sort_by_key(|diagnostic| diagnostic.span().start);
        // An error says all that a warning at its place would.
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

/// Source text made fit for a message: on one line, and at most `most` characters long.
pub(crate) fn shorten(text: &str, most: usize) -> Cow<'_, str> {
    let cut = text.char_indices().nth(most).map(|(at, _)| at);
    let head = &text[..cut.unwrap_or(text.len())];
    if cut.is_none() && !head.contains(['\n', '\t']) {
        return head.into();
    }
    let words: Vec<_> = head.split_whitespace().collect();
    (words.join(" ") + if cut.is_some() { "…" } else { "" }).into()
}

/// A word or a symbol made fit for a message.
pub(crate) fn excerpt(text: &str) -> Cow<'_, str> {
    shorten(text, 30)
}

/// The same, in backquotes.
pub(crate) fn backquoted(text: &str) -> String {
    format!("`{}`", excerpt(text))
}

/// The candidate that `word` is most likely a typo for.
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
