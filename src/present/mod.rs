//! Text for people to read: safe spelling, tables and diagnostics.
//!
//! Nothing here opens a file or asks the terminal anything. The caller passes an [`Appearance`],
//! which gives the width and says whether to use colour and ASCII.
//!
//! Text that may quote a source goes through [`Appearance::spell`] before it is measured or
//! written. That replaces control characters, and with `ascii` it respells Algol's symbols:
//!
//! ```text
//! a × b↑2    becomes    a * b^2
//! ```
//!
//! Colour is added last, by [`Appearance::paint`], since its escape codes would spoil the measuring
//! of widths.

pub(crate) mod diagnostic;
pub(crate) mod json;
#[cfg(feature = "cli")]
pub(crate) mod table;

use std::borrow::Cow;

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use crate::scan::ascii_spelling;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Appearance {
    pub ascii: bool,
    pub color: bool,
    pub width: usize,
}

#[cfg(feature = "cli")]
pub(crate) const STRONG: Style = Style::new().bold();
pub(crate) const FAINT: Style = Style::new().dimmed();
#[cfg(feature = "cli")]
pub(crate) const MADE: Style = anstyle::AnsiColor::Green.on_default();
#[cfg(feature = "cli")]
pub(crate) const SOURCE: Style = anstyle::AnsiColor::Cyan.on_default();

/// The members of a table's cell, such as the entries of a stack. A member is broken into lines only
/// if it is wider than its column.
pub(crate) type Cell = Vec<String>;

/// Whether a terminal would act on the character instead of showing it.
pub(crate) fn is_control(c: char) -> bool {
    c.is_control() && c != '\n' && c != '\t'
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

impl Appearance {
    /// An appearance that does not depend on the terminal, for files and tests.
    pub const PLAIN: Appearance = Appearance { ascii: false, color: false, width: 80 };

    /// Returns the text with its control characters replaced, and respelt in ASCII if `ascii` is
    /// set.
    pub fn spell<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let is_plain = |c: char| !is_control(c) && (!self.ascii || c.is_ascii());
        if text.chars().all(is_plain) {
            return text.into();
        }
        let mut out = String::new();
        for c in text.chars() {
            match c {
                _ if is_plain(c) => out.push(c),
                _ if is_control(c) => out.push(if self.ascii { '?' } else { '\u{FFFD}' }),
                _ => push_ascii(&mut out, c),
            }
        }
        out.into()
    }

    /// Returns JSON with its control characters escaped. If `ascii` is set, its strings are respelt
    /// in ASCII too.
    #[cfg(feature = "cli")]
    pub fn spell_json(&self, json: &str) -> String {
        if !self.ascii {
            return self.escape_json(json);
        }
        let mut spelt = String::with_capacity(json.len());
        for c in json.chars() {
            let start = spelt.len();
            if c.is_ascii() || is_control(c) {
                spelt.push(c);
                continue;
            }
            // A character beyond ASCII can only be inside a string, where its spelling may need
            // escapes.
            push_ascii(&mut spelt, c);
            let spelling = spelt.split_off(start);
            spelt += &spelling.replace('\\', r"\\").replace('"', r#"\""#);
        }
        self.escape_json(&spelt)
    }

    /// Returns JSON with a `\uXXXX` escape for each character that this appearance cannot show.
    #[cfg(feature = "cli")]
    pub fn escape_json(&self, json: &str) -> String {
        let mut escaped = String::with_capacity(json.len());
        for c in json.chars() {
            if is_control(c) || self.ascii && !c.is_ascii() {
                escaped.extend(
                    c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")),
                );
            } else {
                escaped.push(c);
            }
        }
        escaped
    }

    pub fn paint(&self, style: Style, text: &str) -> String {
        if self.color && !text.is_empty() { format!("{style}{text}{style:#}") } else { text.into() }
    }

    /// Returns the text spelt for this appearance, and cut to fit one line.
    #[cfg(feature = "cli")]
    pub fn clip(&self, text: &str) -> String {
        let mut text = self.spell(text).into_owned();
        let dots = self.spell("…");
        if text.width() > self.width {
            while text.width() + dots.width() > self.width && text.pop().is_some() {}
            text += &dots;
        }
        text
    }

    /// A horizontal line.
    #[cfg(feature = "cli")]
    pub fn rule(&self, length: usize) -> String {
        self.paint(FAINT, &(if self.ascii { "-" } else { "─" }).repeat(length))
    }

    /// Breaks text at blanks into lines that are at most `width` columns wide, where it can.
    pub fn wrap(text: &str, width: usize) -> Vec<&str> {
        let mut lines = Vec::new();
        let mut start = 0;
        let mut end = 0;
        let mut used = 0;
        for word in text.split_inclusive(' ') {
            if end > start && used + word.trim_end().width() > width {
                lines.push(text[start..end].trim_end());
                start = end;
                used = 0;
            }
            end += word.len();
            used += word.width();
        }
        lines.push(text[start..].trim_end());
        lines
    }
}

/// Appends an ASCII spelling of a character, which the scanner can read back. A character with no
/// spelling of its own is written like `U00E6`, so that a letter stays part of its name.
pub(crate) fn push_ascii(out: &mut String, c: char) {
    out.push_str(match c {
        _ if c.is_ascii() => return out.push(c),
        '…' => "...",
        '⏨' | '₁' if out.ends_with(|c: char| c.is_ascii_digit()) => "e",
        '⏨' | '₁' => "@",
        '₀' | '\u{332}' => "",
        '“' | '”' => "\"",
        '‘' => "`",
        '’' => "'",
        '─' => "-",
        '│' | '├' => "|",
        '└' => "`",
        '⊢' => "|-",
        '⊣' => "-|",
        _ if c.is_whitespace() => " ",
        _ => match ascii_spelling(c) {
            Some(spelling) => spelling,
            None => return out.push_str(&format!("U{:04X}", c as u32)),
        },
    });
}

/// Returns the text with blanks after it, up to `width` columns.
pub(crate) fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}
