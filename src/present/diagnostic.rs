//! Diagnostics drawn by codespan-reporting, and as JSON.
//!
//! codespan is given an [`Excerpt`] instead of the source. The excerpt has the lines with labels,
//! with long lines cut down and control characters replaced.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as drawn, Label, LabelStyle};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};
use serde::Serialize;

use super::Appearance;

use crate::source::{Code, Diagnostic, Footnote, Pos, Source, Span, line_around};

/// A line of at most this many bytes is shown whole.
const WHOLE_LINE: usize = 160;
/// In a longer line, this many bytes are shown on each side of the start and the end of each label.
const AROUND: usize = 28;

struct Excerpt<'a> {
    source: &'a Source,
    name: String,
    text: String,
    /// Each line's place in `text`, and its number in the source.
    lines: Vec<(Range<usize>, usize)>,
    /// For each character, its place in the source and in `text`.
    places: Vec<(Pos, usize)>,
}

impl<'a> Excerpt<'a> {
    fn new(source: &'a Source, spans: &[Span], appearance: Appearance) -> Excerpt<'a> {
        let all = source.text();
        let name =
            appearance.spell(source.name_at(spans.first().map_or(0, |it| it.start))).into_owned();
        let mut excerpt =
            Excerpt { source, name, text: String::new(), lines: Vec::new(), places: Vec::new() };
        let mut points: Vec<_> = spans.iter().flat_map(|span| [span.start, span.end]).collect();
        points.sort_unstable();
        let mut rest = &points[..];
        while let Some(&first) = rest.first() {
            let line = line_around(all, first);
            let (here, later) = rest.split_at(rest.partition_point(|&point| point <= line.end));
            let reach = if line.range().len() <= WHOLE_LINE { WHOLE_LINE } else { AROUND };
            excerpt.add_line(line, here, reach, appearance);
            rest = later;
        }
        excerpt
    }

    fn add_line(&mut self, line: Span, points: &[Pos], reach: usize, appearance: Appearance) {
        let all = self.source.text();
        let number = self.source.location(line.start).line;
        // codespan shows a single line between two labelled lines, and marks a gap if there are
        // more. So add the one line, or two empty lines that stand for the gap.
        if let Some(&(_, last)) = self.lines.last() {
            for skipped in (last + 1..number).take(2) {
                let between = line_around(all, line.start - 1);
                let start = self.text.len();
                if number == last + 2 && self.source.location(between.start).line == skipped {
                    let cut = all.floor_char_boundary(between.start as usize + WHOLE_LINE);
                    let end = cut.min(between.end as usize);
                    self.text += &appearance.spell(&all[between.start as usize..end]);
                }
                self.text.push('\n');
                self.lines.push((start..self.text.len(), skipped));
            }
        }
        let start = self.text.len();
        let mut done = line.start as usize;
        for &point in points {
            let from = all.floor_char_boundary((point as usize).saturating_sub(reach)).max(done);
            let to = all.floor_char_boundary(point as usize + reach).min(line.end as usize);
            if from > done {
                self.text += &appearance.spell("…");
            }
            for (offset, c) in all[from..to].char_indices() {
                self.places.push(((from + offset) as Pos, self.text.len()));
                self.text += &appearance.spell(c.encode_utf8(&mut [0; 4]));
            }
            done = to;
        }
        self.places.push((done as Pos, self.text.len()));
        self.text += &appearance.spell(if done < line.end as usize { "…\n" } else { "\n" });
        self.lines.push((start..self.text.len(), number));
    }

    /// Returns the offset in the excerpt of a position in the source.
    fn place(&self, at: Pos) -> usize {
        let index = self.places.partition_point(|&(source, _)| source < at);
        self.places[index.min(self.places.len() - 1)].1
    }
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&self, (): (), byte: usize) -> Result<usize, files::Error> {
        Ok(self.lines.partition_point(|(range, _)| range.start <= byte).saturating_sub(1))
    }

    fn line_number(&self, (): (), index: usize) -> Result<usize, files::Error> {
        Ok(self.lines.get(index).map_or(0, |&(_, number)| number))
    }

    fn column_number(&self, (): (), _: usize, byte: usize) -> Result<usize, files::Error> {
        let found = self.places.iter().rfind(|&&(_, shown)| shown == byte);
        Ok(found.map_or(1, |&(at, _)| self.source.location(at).column))
    }

    fn line_range(&self, (): (), index: usize) -> Result<Range<usize>, files::Error> {
        let too_large = files::Error::LineTooLarge { given: index, max: self.lines.len() };
        self.lines.get(index).map(|(range, _)| range.clone()).ok_or(too_large)
    }
}

/// Returns the diagnostic drawn with its source lines. The text ends in an empty line.
pub(crate) fn render(diagnostic: &Diagnostic, source: &Source, appearance: Appearance) -> String {
    let source = diagnostic.text_or(source);
    // A label marks only the first line of its span. An error in `--set` has no place in the
    // source, so it gets no label.
    let on_one_line =
        |span: Span| Span { end: span.end.min(line_around(source.text(), span.start).end), ..span };
    let placed = diagnostic.labels.iter().filter(|_| diagnostic.code != Code::BadSetting);
    let spans: Vec<_> = placed.map(|&(span, _)| on_one_line(span)).collect();
    let excerpt = Excerpt::new(source, &spans, appearance);
    let labels =
        spans.iter().zip(&diagnostic.labels).enumerate().map(|(index, (span, (_, words)))| {
            let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
            Label::new(style, (), excerpt.place(span.start)..excerpt.place(span.end))
                .with_message(appearance.spell(words))
        });
    let note = |footnote: &Footnote| {
        let text = match footnote {
            Footnote::Note(text) => text.clone(),
            Footnote::Hint(text) | Footnote::Advice(text, ..) => format!("hint: {text}"),
        };
        Appearance::wrap(&appearance.spell(&text), appearance.width.max(40) - 8).join("\n")
    };
    let drawn = drawn::Diagnostic::new(if diagnostic.is_error() {
        drawn::Severity::Error
    } else {
        drawn::Severity::Warning
    })
    .with_code(diagnostic.code())
    .with_message(appearance.spell(diagnostic.message()))
    .with_labels_iter(labels)
    .with_notes_iter(diagnostic.footnotes.iter().map(note));
    let config = Config {
        chars: if appearance.ascii { Chars::ascii() } else { Chars::box_drawing() },
        ..Config::default()
    };
    let mut buffer = if appearance.color { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &config, &excerpt, &drawn) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => format!("{}\n\n", appearance.spell(&diagnostic.to_string())),
    }
}

/// A diagnostic as `gier check --format json` gives it. Every other JSON for one begins with these fields.
#[derive(Serialize)]
pub(crate) struct Summary {
    severity: String,
    pub code: &'static str,
    message: String,
    file: String,
    line: usize,
    column: usize,
}

impl Summary {
    pub fn of(diagnostic: &Diagnostic, source: &Source, appearance: Appearance) -> Summary {
        let location = source.locate(diagnostic);
        Summary {
            severity: diagnostic.severity().to_string(),
            code: diagnostic.code(),
            message: appearance.spell(diagnostic.message()).into(),
            file: appearance.spell(diagnostic.library_file().unwrap_or(source.name())).into(),
            line: location.line,
            column: location.column,
        }
    }
}
