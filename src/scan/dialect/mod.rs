//! Guesses a text's dialect: whether it is a program, how it writes keywords, and where it begins.
//!
//! A text is a program if it opens with `begin`, perhaps after labels, comments or a title. The
//! spelling of that `begin` sets the [`Style`] of all keywords. Any other text is an expression file.
//!
//! ```text
//! 'BEGIN' 'REAL' X; … 'END'       a program in the style Quoted
//! _b_e_g_i_n … _e_n_d             a program in the style Underscored, which is called a tape
//! a + b × c                       an expression file
//! ```
//!
//! The submodules hold the scanner's rules for the spellings of particular historical systems.

pub(super) mod cards;
pub(super) mod cdc;
pub(super) mod code;
pub(super) mod copy;
pub(super) mod jff;
pub(super) mod style;
pub(super) mod tape;

use super::spelling::{CARD_INDEX, MARK_INDEX, MarkIndex, QUOTED_INDEX, TAPE_INDEX};
use super::{Key, Style, Token, is_blank};
use crate::arithmetic::Machine;
use crate::source::Span;
use crate::standard::Environment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SourceKind {
    Program,
    ExpressionFile,
    /// Polish strings, in which a blank always separates.
    Postfix,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub kind: SourceKind,
    pub style: Style,
    /// Whether the text uses the 48-character set, in which `.,` is the semicolon.
    pub(super) has_48: bool,
    /// Whether the text may use jff-algol's extra symbols.
    pub is_jff: bool,
    /// The offset at which scanning begins.
    pub(super) start: usize,
    /// The title above a program, which is skipped.
    pub(super) title: Option<Span>,
}

impl Dialect {
    /// The dialect of a text that may be a program or an expression file.
    pub fn of(text: &str) -> Dialect {
        let body = skip_line_comments(text);
        let start = text.len() - body.len();
        let program =
            |style, start, title| Dialect { start, title, ..Dialect::program(text, style) };
        if let Some(style) = opening_begin(body)
            && (!is_sentence(body) || after_title(body).is_none())
        {
            return program(style, start, None);
        }
        if let Some(start) = tape::program_start(text) {
            return program(Style::Underscored, start, None);
        }
        match after_title(body) {
            Some((style, length)) => {
                let title = Span::new(start, start + body[..length].trim_end().len());
                program(style, start + length, Some(title))
            }
            None => Dialect::given(text, SourceKind::ExpressionFile),
        }
    }

    fn program(text: &str, style: Style) -> Dialect {
        let has_48 = style == Style::Quoted
            && !text.contains(';')
            && (text.contains(".,") || text.contains(".="));
        Dialect { has_48, ..Dialect::plain(SourceKind::Program, style) }
    }

    /// The same spelling, with the rules of a program.
    pub fn as_program(self, text: &str) -> Dialect {
        let start = self.start.max(text.len() - skip_line_comments(text).len());
        Dialect { kind: SourceKind::Program, start, ..self }
    }

    /// The dialect of a file of declarations, which is that of its first keyword.
    pub fn of_library(text: &str) -> Dialect {
        let starts = text.lines().map(|line| line.trim_start_matches(is_blank));
        let first = starts
            .filter_map(any_keyword)
            .find(|&(key, ..)| key.declares() && key != Key::Boolean || key == Key::Comment);
        Dialect::program(
            text,
            first.map(|(_, style, _)| style).or(marked_style(text)).unwrap_or(Style::AnyCase),
        )
    }

    pub(super) fn marks(self) -> &'static MarkIndex {
        match self.has_48 {
            _ if self.is_tape() => &TAPE_INDEX,
            true => &CARD_INDEX,
            false if self.has_dots() => &QUOTED_INDEX,
            false => &MARK_INDEX,
        }
    }

    /// Whether `..` is the colon.
    pub(super) fn has_dots(self) -> bool {
        matches!(self.style, Style::Quoted | Style::DoubleQuoted)
    }

    pub fn semicolon(self) -> &'static str {
        if self.has_48 { ".," } else { ";" }
    }

    pub fn is_tape(self) -> bool {
        self.style == Style::Underscored
    }

    pub fn environment(self, machine: Machine) -> Environment {
        match machine {
            _ if self.is_tape() => Environment::Tape,
            Machine::Gier => Environment::Gier,
            Machine::Modern => Environment::Report,
        }
    }

    /// The dialect of a text that is known not to be a program.
    pub fn given(text: &str, kind: SourceKind) -> Dialect {
        Dialect::plain(kind, marked_style(text).unwrap_or(Style::AnyCase))
    }

    /// Returns a dialect with no extra symbols and no title.
    pub(super) fn plain(kind: SourceKind, style: Style) -> Dialect {
        Dialect { kind, style, has_48: false, is_jff: false, start: 0, title: None }
    }
}

fn skip_line_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        match text.strip_prefix('#') {
            Some(comment) => text = comment.split_once('\n').map_or("", |(_, rest)| rest),
            None => return text,
        }
    }
}

/// The keyword at the start of `rest` in whatever style, with that style and its length.
fn any_keyword(rest: &str) -> Option<(Key, Style, usize)> {
    let mut styles = Style::MARKED.into_iter().chain([
        Style::Exclaimed,
        Style::Lower,
        Style::Upper,
        Style::AnyCase,
    ]);
    styles.find_map(|style| match style.keyword(rest)? {
        (Token::Key(key), length) => Some((key, style, length)),
        _ => None,
    })
}

/// The style of the `begin` that follows any labels and comments.
fn opening_begin(mut rest: &str) -> Option<Style> {
    loop {
        rest = skip_line_comments(rest);
        rest = match any_keyword(rest) {
            Some((Key::Begin, style, _)) => return Some(style),
            Some((Key::Comment, ..)) => rest.split_once(';')?.1,
            _ => after_label(rest)?,
        }
    }
}

fn after_label(rest: &str) -> Option<&str> {
    let after =
        rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, ' ' | '\t' | '_'));
    after.strip_prefix(':').filter(|tail| after.len() < rest.len() && !tail.starts_with('='))
}

/// Looks for a title: lines with no `;` or `:=` above a `begin` that starts a line. Returns the
/// style of that `begin`, and the title's length.
fn after_title(text: &str) -> Option<(Style, usize)> {
    let mut length = 0;
    let mut title = 0;
    let mut is_ended = false;
    for line in text.split_inclusive('\n') {
        let words = line.trim_matches(is_blank);
        if let Some((Key::Begin, style, _)) = any_keyword(words)
            && !is_sentence(words)
        {
            let is_algol = leads_to_statement(&text[..length]) || is_ended && style.is_bare();
            return (!is_algol).then_some((style, title));
        }
        // Above marked keywords, a title may end with `;`.
        let ends_title = title == 0
            && words.strip_suffix(';').is_some_and(|name| !name.contains([';', '(', '\'', '"']));
        is_ended |= ends_title;
        if line.contains(';') && !ends_title || line.contains(":=") || reads_as_declaration(words) {
            return None;
        }
        length += line.len();
        // Labels just above the `begin` belong to the program.
        if !words.is_empty() && after_label(words) != Some("") {
            title = length;
        }
    }
    None
}

/// Whether the first line is English prose such as `Begin here`: the word `Begin`, no keyword
/// directly after it, and only letters and blanks.
fn is_sentence(text: &str) -> bool {
    let line = text.lines().next().unwrap_or("").trim_matches(is_blank);
    let Some((first, rest)) = line.split_once(' ') else { return false };
    first == "Begin"
        && any_keyword(rest.trim_start()).is_none()
        && rest.chars().all(|c| c.is_alphabetic() || c == ' ')
}

fn reads_as_declaration(line: &str) -> bool {
    let Some((key, style, length)) = any_keyword(line) else { return false };
    let names = line[length..].split(['[', '(', '#']).next().unwrap_or("");
    let sentence_like = style == Style::AnyCase && names.split(',').any(|n| n.trim().contains(' '));
    let is_list = names.chars().all(|c| c.is_alphanumeric() || is_blank(c) || ",_".contains(c));
    let lacks_list = key == Key::Switch || key == Key::Array && !line.contains(['[', ',']);
    key.declares() && (!style.is_bare() || is_list && !sentence_like && !lacks_list)
}

/// Whether the text ends in an `if` or `for` clause, or in `else`, so that the `begin` below it
/// continues a statement.
fn leads_to_statement(text: &str) -> bool {
    let keys = || text.split_whitespace().map(|word| any_keyword(word).map(|(key, ..)| key));
    matches!(keys().next_back(), Some(Some(Key::Then | Key::Else | Key::Do)))
        && keys().any(|key| matches!(key, Some(Key::If | Key::For)))
}

/// The style of the first quoted or underlined keyword outside comments and strings, unless a
/// bare keyword comes before it.
fn marked_style(text: &str) -> Option<Style> {
    memchr::memchr3(b'\'', b'_', 0xCC, text.as_bytes()).or_else(|| text.find('"'))?;
    let mut rest = skip_line_comments(text);
    let mut first = true;
    while let Some(c) = rest.chars().next() {
        match any_keyword(rest) {
            Some((_, style, _)) if style.is_bare() => return None,
            // `!true` is a negation.
            Some((_, Style::Exclaimed, _)) => {}
            // Anywhere but at the start of a line, `"end"` is a string.
            Some((_, style, _)) if first || style != Style::DoubleQuoted => return Some(style),
            _ => {}
        }
        let skip = match c {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' => rest[1..].find('"').map_or(1, |close| close + 2),
            _ => Style::AnyCase.name_length(rest).max(c.len_utf8()),
        };
        first = c == '\n' || first && is_blank(c);
        rest = &rest[skip..];
    }
    None
}
