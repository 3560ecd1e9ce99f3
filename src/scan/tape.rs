//! What only the Flexowriter's spelling has: strings and layouts in `|<` and `|>`, raw tape codes,
//! the operating system's lines, and the words of GIER Algol that are left out.

use super::{Key, Scanner, Style, Token};
use crate::source::{Code, Diagnostic, Span};
use crate::standard::gier::flexowriter::{self, SUM, raw_code};
use crate::standard::gier::layout::Layout;

const PUNCH_OFF: i64 = 31;
const PUNCH_ON: i64 = 44;

const BEGIN: &str = "_b_e_g_i_n";

/// Underlined words that are refused by name, with what each is.
const LEFT_OUT: [(&str, &str); 7] = [
    ("code", "inline machine code"),
    ("core", "code that stays in the core store"),
    ("shift", "the shifting of bit patterns"),
    ("copy", "copying text from another tape"),
    ("abs", "`abs` as an operator"),
    ("entier", "`entier` as an operator"),
    ("round", "`round` as an operator"),
];

/// Where the program on a tape begins, unless the text before `begin` is Algol too.
pub(super) fn program_start(text: &str) -> Option<usize> {
    let begin = text.find(BEGIN)?;
    let before = &text[..begin];
    let is_called = before.lines().any(|line| line.contains("algol") && line.contains('<'));
    let is_keyword = |(at, _)| matches!(Style::Underscored.keyword(&before[at..]), Some((Token::Key(key), _)) if key.declares() || key == Key::If);
    (is_called || !before.contains(":=") && !before.match_indices('_').any(is_keyword))
        .then_some(begin)
}

/// The text after any raw codes. The character after a sum code is a check sum, and goes with it.
/// So does whatever stands between "punch off" and "punch on".
pub(super) fn after_codes(mut rest: &str) -> &str {
    while let Some(code) = raw_code(rest) {
        rest = &rest[4..];
        if code == SUM && raw_code(rest).is_none() {
            rest = &rest[rest.ceil_char_boundary(1)..];
        }
        if code == PUNCH_OFF {
            let mut codes =
                rest.match_indices('#').filter_map(|(at, _)| Some((at, raw_code(&rest[at..])?)));
            if let Some((at, PUNCH_ON)) =
                codes.find(|(_, code)| matches!(*code, PUNCH_OFF | PUNCH_ON))
            {
                rest = &rest[at..];
            }
        }
    }
    rest
}

/// The length of what counts as a blank on a tape: raw codes, or an overprinted blank.
pub(super) fn blank(rest: &str) -> Option<usize> {
    let overprinted = ["_,", "_ "].iter().any(|blank| rest.starts_with(blank));
    Some(rest.len() - after_codes(rest).len())
        .filter(|&length| length > 0)
        .or(overprinted.then_some(2))
}

/// The text with no raw codes and no overprinted blanks.
pub(super) fn without_blanks(mut rest: &str) -> String {
    let mut kept = String::new();
    while let Some(c) = rest.chars().next() {
        let skipped = blank(rest);
        if skipped.is_none() {
            kept.push(c);
        }
        rest = &rest[skipped.unwrap_or(c.len_utf8())..];
    }
    kept
}

/// The refusal of a part of GIER Algol.
pub(crate) fn left_out(span: Span, name: &str) -> Diagnostic {
    Diagnostic::error(Code::LeftOut, span, format!("{name} is left out of gier"))
}

/// The usual hint for that.
pub(crate) fn needs_emulator(what: &str) -> String {
    format!("a program with {what} needs an emulator of the whole GIER, or rewriting")
}

impl Scanner<'_> {
    /// Refuses a tape for the assembler, whose blocks begin with an underlined b. Its comments are
    /// often in Algol, and would give a hundred errors.
    pub(super) fn refuse_assembler_tape(&mut self) {
        let before = self.text.split_once(BEGIN).map_or("", |(before, _)| before);
        let is_head = |&(at, _): &(usize, &str)| {
            before[..at].trim_end_matches([' ', '\t']).ends_with('\n')
                && !before[at + 2..].starts_with('_')
        };
        if let Some((at, _)) = before.match_indices("_b").find(is_head) {
            self.at = at;
            self.leave_out(2, "the assembler, SLIP,", "machine code");
            self.at = self.text.len();
        }
    }

    /// Reads a symbol that only a tape has, if one begins here.
    pub(super) fn tape_symbol(&mut self) -> Option<Token> {
        if self.rest().starts_with("|<") {
            return Some(self.tape_string());
        }
        let rest = self.rest();
        if let Some(digit) =
            rest.strip_prefix('_').and_then(|rest| rest.chars().next()).filter(char::is_ascii_digit)
        {
            return Some(self.leave_out(1 + digit.len_utf8(), "a bit pattern", "bit patterns"));
        }
        let (word, length) = Style::Underscored.word(rest)?;
        let &(name, what) = LEFT_OUT.iter().find(|(name, _)| *name == word)?;
        let token = self.leave_out(length, &format!("`{name}`"), what);
        // Machine code runs to an underlined e, and a `copy` to the next `<`.
        let is_end = |&(at, _): &(usize, &str)| {
            !rest[..at].trim_end_matches(char::is_alphabetic).ends_with('_')
                && !rest[at + 2..].starts_with('_')
        };
        let end = match name {
            "code" => {
                rest.match_indices("_e").skip(1).find(is_end).map_or(rest.len(), |(at, _)| at + 2)
            }
            "copy" => rest.find('<').map_or(rest.len(), |at| at + 1),
            _ => length,
        };
        self.swallowed |= end == rest.len();
        self.lacks_text |= name == "copy";
        Some(self.take(end - length, token))
    }

    /// Refuses a part of GIER Algol, the first time that it is met.
    fn leave_out(&mut self, length: usize, name: &str, what: &'static str) -> Token {
        if !self.left_out.contains(&what) {
            self.left_out.push(what);
            let error = left_out(Span::new(self.at, self.at + length), name);
            self.diagnostics.push(error.hint(match name {
                "`abs`" | "`entier`" => {
                    "call the function instead: no underline, and the operand in brackets".into()
                }
                _ => needs_emulator(what),
            }));
        }
        self.take(length, Token::Bad)
    }

    /// `|<<text|>` or `|<layout|>`
    fn tape_string(&mut self) -> Token {
        let (whole, mut text) = (self.rest(), String::new());
        let is_text = whole[2..].starts_with('<');
        let (mut rest, mut depth) = (&whole[2 + usize::from(is_text)..], 1);
        while depth > 0 {
            let Some(c) = rest.chars().next().filter(|&c| c != '\n' || is_text && !self.swallowed)
            else {
                return self.unclosed("|<", "|>");
            };
            depth += i32::from(rest.starts_with("|<")) - i32::from(rest.starts_with("|>"));
            let (shown, length) = match raw_code(rest) {
                _ if depth == 0 => (None, 2),
                _ if rest.starts_with("_,") || rest.starts_with("_ ") => (Some(' '), 2),
                _ if rest.starts_with("_+") && !is_text => (Some('±'), 2),
                Some(SUM) => (None, rest.len() - after_codes(rest).len()),
                Some(code) => (flexowriter::character(code, false), 4),
                None => (Some(c), c.len_utf8()),
            };
            text.extend(shown);
            rest = &rest[length..];
        }
        let span = Span::new(self.at, self.at + whole.len() - rest.len());
        if !is_text && Layout::parse(&text).is_none() {
            let error = Diagnostic::error(Code::BadLayout, span, "this is no layout");
            self.diagnostics
                .push(error.hint("a layout is like |<-ddd.dd'-d|>, and a text begins with |<<"));
        }
        let constant = if is_text { self.pools.string(text) } else { self.pools.layout(text) };
        self.take(span.range().len(), Token::String(constant))
    }

    /// Passes over what follows the last `end`, which is for the operating system.
    pub(super) fn end_of_tape(&mut self, keyword: usize) {
        if let Some(at) = self.rest().find("_e_n_d").map(|at| self.at + at) {
            let warning = Diagnostic::warning(
                Code::SwallowedStatement,
                Span::new(at, at + 6),
                "this `end` comes after the program, and is passed over",
            )
            .also(self.pools.ends.span(keyword as u32), "the program ends here");
            self.diagnostics.push(warning.hint(
                "only a tape's first program is read; if there is just one, a `begin` is missing",
            ));
        }
        self.at = self.text.len();
    }
}
