//! The marks of Control Data's Algol, whose meaning depends on their context.

use crate::arithmetic::Binary;
use crate::scan::{Key, Scanner, SourceKind, Style, Token, is_blank};

impl Scanner<'_> {
    /// Reinterprets the mark that begins here by its context, and returns its token and length. For
    /// example, in a program `^` is `¬` before an operand, but a power between two operands.
    pub fn by_its_place(&self, token: Token, length: usize) -> (Token, usize) {
        let (mark, after) = self.rest().split_at(length);
        let next = after.trim_start_matches(' ');
        let with_equals = |op| (Token::Binary(op), length + after.len() - next.len() + 1);
        let is_program = self.dialect.kind == SourceKind::Program;
        let follows_operand = self.last.ends_operand();
        let operand_comes = next
            .trim_start_matches(is_blank)
            .starts_with(|c: char| c.is_alphanumeric() || "(^\"'".contains(c));
        match (mark, next.starts_with('=') && self.dialect.kind != SourceKind::Postfix) {
            ("<", true) => with_equals(Binary::NotGreater),
            (">", true) => with_equals(Binary::NotLess),
            ("^", true) if is_program => with_equals(Binary::NotEqual),
            ("^", _) if is_program && !follows_operand && operand_comes => (Token::Not, length),
            ("!", _) if is_program && follows_operand && operand_comes => {
                (Token::Binary(Binary::Or), length)
            }
            _ => (token, length),
        }
    }

    /// Reads `"CODE"` with its number, or `"EOP"`, which ends a declaration in a library.
    pub fn library_mark(&mut self) -> Option<Token> {
        let style = self.dialect.style;
        let is_quoted = matches!(style, Style::DoubleQuoted | Style::Quoted);
        if !is_quoted || matches!(self.last, Token::Comma | Token::Open) {
            return None;
        }
        let (word, length) = style.word(self.rest())?;
        if word.eq_ignore_ascii_case("eop") {
            return Some(self.take(length, Token::Semicolon));
        }
        let after = self.rest()[length..]
            .trim_start_matches(is_blank)
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
        word.eq_ignore_ascii_case("code")
            .then(|| self.take(self.rest().len() - after.len(), Token::Key(Key::Code)))
    }
}
