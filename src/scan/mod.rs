//! The scanner: turns characters into Algol's basic symbols, and drops the comments.
//!
//! Algol 60 has many hardware spellings. A [`Dialect`] is guessed once from the text, and tells the
//! scanner which spelling to expect. Later passes see the same [`Token`]s for all of them:
//!
//! ```text
//! if x ≤ 1 then           'IF' x <= 1 'THEN'           _i_f x _< 1 _t_h_e_n
//! Key(If)  Name(x)  Binary(NotGreater)  Integer(1)  Key(Then)
//! ```
//!
//! The parser asks for one token at a time. Names and constants are interned in [`Pools`], and a
//! token holds only their number. After reporting an error the scanner goes on, and returns
//! `Token::Bad` for whatever it could not read.
//!
//! The scanner knows no scopes and no types. Where a spelling is ambiguous, as with a blank inside
//! a name, it asks `survey` which names the text declares anywhere.

mod character;
mod comment;
mod dialect;
#[cfg(feature = "cli")]
mod entry;
mod memo;
mod name;
mod number;
mod postfix;
mod spelling;
pub(crate) mod split;
mod string;
mod survey;
mod token;

pub(crate) use dialect::cards::without_card_numbers;
pub(crate) use dialect::copy::{Texts, texts_to_copy};
pub(crate) use dialect::style::{Style, UNDERLINE};
pub(crate) use dialect::tape::{ONLY_ON_TAPES, left_out, needs_emulator};
pub(crate) use dialect::{Dialect, SourceKind};
#[cfg(feature = "cli")]
pub(crate) use entry::{continues_a_statement, line_shape, possible_names};
pub(crate) use number::{read_number, read_value};
pub(crate) use postfix::{
    PostfixLine, PostfixText, PostfixWord, not_postfix, percent_warning, scan_polish, scan_postfix,
    spaced_postfix,
};
pub(crate) use spelling::{BRACES, ascii_spelling, is_word_symbol, keywords, operator_spellings};
pub(crate) use survey::declared_names;
pub(crate) use token::{Key, Lexeme, Token};

use crate::arithmetic::Machine;
use crate::source::{Code, Diagnostic, Diagnostics, Pos, Span, nearest};
use crate::standard::Environment;
use crate::tables::{Ends, Pools};
use spelling::MarkIndex;

pub(crate) struct Scanner<'a> {
    text: &'a str,
    /// The next byte to read. Between tokens it is never a blank.
    at: usize,
    pub dialect: Dialect,
    machine: Machine,
    pub environment: Environment,
    marks: &'static MarkIndex,
    pub pools: Pools,
    pub diagnostics: Diagnostics,
    /// Whether an unclosed string or comment has swallowed symbols. The parser then does not report
    /// that closing symbols are missing.
    pub swallowed: bool,
    /// Whether part of the program was not read, as when a tape's `copy` directive fails. That
    /// part could declare any name.
    pub lacks_text: bool,
    /// The previous token.
    last: Token,
    first_on_line: bool,
    /// How many `begin`s and square brackets are open.
    blocks: u32,
    squares: u32,
    /// The position just after the most recent keyword `procedure`.
    heading: Option<usize>,
    /// The state that only a GIER tape needs. It is created on first use.
    pub tape: Option<Box<dialect::tape::TapeState<'a>>>,
    words: name::Words,
    memo: memo::Memo,
}

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}')
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, dialect: Dialect, machine: Machine) -> Scanner<'a> {
        let mut scanner = Scanner {
            text,
            at: dialect.start,
            dialect,
            machine,
            environment: dialect.environment(machine),
            marks: dialect.marks(),
            pools: Pools { ends: Ends::new(text.len()), ..Pools::default() },
            diagnostics: Diagnostics::default(),
            swallowed: false,
            lacks_text: false,
            last: Token::Semicolon,
            first_on_line: true,
            blocks: 0,
            squares: 0,
            heading: None,
            tape: None,
            words: name::Words::default(),
            memo: memo::Memo::default(),
        };
        if let Some(title) = dialect.title {
            let message = "the text above `begin` is taken as a title, and skipped";
            let warning = Diagnostic::warning(Code::Title, title, message);
            scanner.diagnostics.push(warning.hint("put `comment` before it and `;` after it"));
        }
        scanner.refuse_assembler_tape();
        scanner.skip_blanks();
        scanner
    }

    /// Restarts at `start` in `text`, which has a library file appended. The pools, the diagnostics
    /// and the environment are kept.
    pub fn go_to(&mut self, text: &'a str, dialect: Dialect, start: usize) {
        let mut fresh = Scanner::new("", dialect, self.machine);
        fresh.pools = std::mem::take(&mut self.pools);
        fresh.diagnostics = std::mem::take(&mut self.diagnostics);
        fresh.pools.ends.reach(text.len());
        *self = Scanner {
            text,
            at: start,
            dialect: Dialect { start, ..dialect },
            environment: self.environment,
            ..fresh
        };
    }

    /// Returns the next symbol. At the end of the text, every call returns `Eof`.
    pub fn next(&mut self) -> Lexeme {
        let mut lexeme = Lexeme { token: Token::Eof, at: 0, first_on_line: true };
        self.read(&mut lexeme);
        lexeme
    }

    /// Reads the next symbol into `lexeme`. Unlike `next`, this saves the parser a copy of each
    /// symbol.
    #[inline(always)]
    pub fn read(&mut self, lexeme: &mut Lexeme) {
        lexeme.at = self.at as Pos;
        lexeme.first_on_line = self.first_on_line;
        let Some(token) = self.remembered() else { return *lexeme = self.scan() };
        lexeme.token = token;
        self.finish(token);
    }

    /// Skips comments and reads a symbol. This is the slow, general path, taken when the fast path
    /// (`remembered`, in `memo.rs`) does not recognise the symbol.
    #[inline(never)]
    fn scan(&mut self) -> Lexeme {
        loop {
            let start = self.at;
            let first_on_line = self.first_on_line;
            let token = match self.symbol() {
                Token::Key(Key::Comment) => match self.comment(start) {
                    Some(token) => token,
                    None => continue,
                },
                Token::Passed => {
                    self.skip_blanks();
                    continue;
                }
                token => token,
            };
            match token {
                Token::Eof => return Lexeme { token, at: start as Pos, first_on_line: true },
                Token::Key(Key::Begin) => self.blocks += 1,
                Token::Key(Key::Procedure) => self.heading = Some(self.at),
                Token::OpenSquare => self.squares += 1,
                Token::CloseSquare => self.squares = self.squares.saturating_sub(1),
                _ => {}
            }
            self.finish(token);
            if token == Token::Key(Key::End) {
                self.blocks = self.blocks.saturating_sub(1);
                self.end_comment(start);
            }
            return Lexeme { token, at: start as Pos, first_on_line };
        }
    }

    /// Records that `token` ends here, and moves to the start of the next token.
    #[inline(always)]
    fn finish(&mut self, token: Token) {
        self.pools.ends.mark(self.at);
        self.last = token;
        self.first_on_line = false;
        self.skip_blanks();
    }

    fn symbol(&mut self) -> Token {
        let rest = self.rest();
        let style = self.dialect.style;
        let Some(first) = rest.chars().next() else { return self.end_of_text() };
        let keyword = style.keyword(rest).or_else(|| Style::Quoted.keyword(rest));
        if let Some((token, length)) = keyword
            && !self.is_operand(&rest[..length])
        {
            return self.take(length, token);
        }
        if self.dialect.is_tape()
            && let Some(token) = self.tape_symbol()
        {
            return token;
        }
        if let Some(token) = self.library_mark().or_else(|| self.jff_symbol()) {
            return token;
        }
        if self.at_number() {
            return self.number();
        }
        if (first.is_alphabetic() || first == '_') && style.name_length(rest) > 0 {
            return self.name();
        }
        if let Some(token) =
            self.half_quoted().or_else(|| self.unknown_keyword()).or_else(|| self.string())
        {
            return token;
        }
        match self.marks.longest(rest) {
            Some((Token::Close, 1)) => self.close_bracket(),
            Some((Token::Colon, _)) if rest[1..].trim_start_matches(' ').starts_with('=') => {
                self.take(rest.find('=').unwrap_or(0) + 1, Token::Assign)
            }
            Some((token, length)) => {
                let (token, length) = self.by_its_place(token, length);
                self.take(length, token)
            }
            None => self.unknown_character(first),
        }
    }

    /// Reports a keyword that lacks its second quote, such as `'begin`, and reads it as that
    /// keyword.
    fn half_quoted(&mut self) -> Option<Token> {
        if self.dialect.style != Style::Quoted {
            return None;
        }
        let rest = self.rest().strip_prefix('\'')?;
        let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let (token, _) = spelling::word(word)?;
        let span = Span::new(self.at, self.at + 1 + word.len());
        let error =
            Diagnostic::error(Code::UnknownKeyword, span, "this keyword lacks its second quote");
        self.diagnostics.push(error.hint(format!("write `'{word}'`")));
        Some(self.take(1 + word.len(), token))
    }

    /// Reports a quoted or underlined word that is not a keyword, and reads it as the keyword that
    /// it most resembles, if there is one.
    fn unknown_keyword(&mut self) -> Option<Token> {
        let style = self.dialect.style;
        if style.is_bare() {
            return None;
        }
        let (word, length) = style.word(self.rest())?;
        if style == Style::DoubleQuoted && matches!(self.last, Token::Comma | Token::Open)
            || self.is_operand(&self.rest()[..length])
        {
            return None;
        }
        let span = Span::new(self.at, self.at + length);
        let error =
            Diagnostic::error(Code::UnknownKeyword, span, format!("`{word}` is not a keyword"));
        let meant = nearest(&word, keywords());
        self.diagnostics.push(match meant {
            Some(meant) => error.hint(format!("did you mean `{meant}`?")),
            None => error.hint("only keywords are quoted or underlined"),
        });
        let token = meant.and_then(spelling::word).map_or(Token::Bad, |(token, _)| token);
        Some(self.take(length, token))
    }

    /// Consumes `length` bytes, and returns `token`.
    fn take(&mut self, length: usize, token: Token) -> Token {
        self.at += length;
        token
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips blanks, line breaks, and whatever else counts as a blank in this dialect.
    #[inline(always)]
    fn skip_blanks(&mut self) {
        // One blank is about as common as none, so skip it without a branch that would be
        // mispredicted.
        self.at += usize::from(self.byte(self.at) == b' ');
        loop {
            self.at += match self.byte(self.at) {
                // Letters and punctuation share one test, since the choice between them is
                // unpredictable.
                byte if (b'$'..=b'~').contains(&byte) & (byte != b'_') => return,
                b' ' | b'\t' => 1,
                b'\n' => {
                    self.first_on_line = true;
                    1
                }
                _ => match self.blank_length() {
                    Some(length) => length,
                    None => return,
                },
            }
        }
    }

    /// The length of the raw tape codes, the `#` comment or the Unicode blank that begins here.
    fn blank_length(&self) -> Option<usize> {
        let rest = self.rest();
        match rest.chars().next()? {
            '#' | '_'
                if self.dialect.is_tape()
                    && let Some(length) = dialect::tape::blank(rest) =>
            {
                Some(length)
            }
            '#' if self.dialect.kind != SourceKind::Program => {
                Some(rest.find('\n').unwrap_or(rest.len()))
            }
            c => is_blank(c).then(|| c.len_utf8()),
        }
    }
}

#[cfg(test)]
mod tests;
