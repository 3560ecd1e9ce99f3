//! Strings, in every kind of quotes. Adjacent strings are joined into one.

use nom::branch::alt;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::{char, one_of};
use nom::combinator::map_opt;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::spelling::{DOUBLE_QUOTED, QUOTES, Quotes};
use super::{Scanner, SourceKind, Style, Token, is_blank};
use crate::source::{Code, Diagnostic, Span};

/// In a string, this stands for a space (RR 2.6.3).
pub(super) const VISIBLE_SPACE: &str = "␣";

impl Scanner<'_> {
    /// The quotes that open at the start of `rest`.
    fn quotes(&self, rest: &str) -> Option<Quotes> {
        let own = (self.dialect.style == Style::DoubleQuoted).then_some(&DOUBLE_QUOTED);
        let found = own.into_iter().chain(QUOTES).find(|quotes| rest.starts_with(quotes.open))?;
        let keyword = self.dialect.style.keyword(rest);
        let is_keyword = keyword.is_some_and(|(_, length)| !self.is_operand(&rest[..length]));
        (!is_keyword).then_some(*found)
    }

    /// Reads a string, if one begins here.
    pub(super) fn string(&mut self) -> Option<Token> {
        let mut quotes = self.quotes(self.rest())?;
        let mut bytes = Vec::new();
        loop {
            let Some(length) = self.closed(quotes, &mut bytes) else {
                return Some(self.unclosed(quotes.open, quotes.close));
            };
            self.at += length;
            let next = self.rest().trim_start_matches(is_blank);
            let Some(more) = self.quotes(next).filter(|_| self.dialect.kind != SourceKind::Postfix)
            else {
                break;
            };
            self.at = self.text.len() - next.len();
            quotes = more;
        }
        // Escapes give bytes. They are UTF-8 if they can be, and otherwise Latin-1.
        let pieces = bytes.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
        });
        Some(Token::String(self.pools.string(pieces.collect())))
    }

    /// Appends the contents of one quoted part to `bytes`. Returns the part's length in the source,
    /// or `None` if it is not closed.
    fn closed(&self, quotes: Quotes, bytes: &mut Vec<u8>) -> Option<usize> {
        let whole = self.rest();
        let mut rest = &whole[quotes.open.len()..];
        let mut depth = 1;
        loop {
            // After one unclosed string, search only the current line, to avoid quadratic time.
            let mut length =
                rest.chars().next().filter(|&c| c != '\n' || !self.swallowed)?.len_utf8();
            if quotes.escapes
                && let Ok((after, byte)) = escape(rest)
            {
                bytes.extend(byte);
                rest = after;
                continue;
            } else if rest.starts_with(quotes.close) {
                (depth, length) = (depth - 1, quotes.close.len());
            } else if rest.starts_with(quotes.open) {
                (depth, length) = (depth + 1, quotes.open.len());
            }
            if depth == 0 {
                let (string, after) = whole.split_at(whole.len() - rest.len() + length);
                // If a string spans several lines and no `,` or `)` follows it, assume that it is
                // unclosed, and that this quote opens a later string.
                let after = after.trim_start_matches(is_blank);
                let in_place = after.starts_with([',', ')']) || self.quotes(after).is_some();
                return (in_place || !string.contains('\n')).then_some(string.len());
            }
            let piece = &rest[..length];
            bytes.extend(if piece == VISIBLE_SPACE { " " } else { piece }.bytes());
            rest = &rest[length..];
        }
    }

    #[cold]
    pub(super) fn unclosed(&mut self, open: &str, close: &str) -> Token {
        let span = Span::new(self.at, self.at + open.len());
        let error = Diagnostic::error(Code::OpenString, span, "this string is never closed");
        let hint = format!("end it with {close}");
        self.diagnostics.push(error.label("opened here").hint(hint));
        self.swallowed = true;
        self.take(self.rest().find('\n').unwrap_or(self.rest().len()), Token::Bad)
    }
}

/// Parses one of C's escapes, and returns the byte that it stands for. A backslash before a line
/// end stands for no byte.
fn escape(input: &str) -> IResult<&str, Option<u8>, ()> {
    const NAMED: &str = "abfnrtv\\\"'`?\n";
    let named =
        one_of(NAMED).map(|c| NAMED.find(c).and_then(|i| b"\x07\x08\x0C\n\r\t\x0B\\\"'`?".get(i)));
    let digits = |radix, most| {
        let digits = take_while_m_n(1, most, move |c: char| c.is_digit(radix));
        map_opt(digits, move |digits| u8::from_str_radix(digits, radix).ok().map(Some))
    };
    let hexadecimal = preceded(char('x'), digits(16, 2));
    preceded(char('\\'), alt((named.map(Option::<&u8>::copied), digits(8, 3), hexadecimal)))
        .parse(input)
}
