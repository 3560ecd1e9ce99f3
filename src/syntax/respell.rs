//! Misspelt keywords. One of them can upset the whole structure, so a text with errors is read
//! again with a likely word taken as its keyword. The guess stands if it leaves fewer errors.

use super::{Construct, Parsed, Parser};
use crate::arithmetic::Machine;
use crate::scan::{Dialect, Form, Scanner, Slip, Token, is_blank, is_word_symbol, keywords};
use crate::source::{Code, Diagnostic, Span, nearest};

/// Each guess costs a reading, so these bound the time.
const MOST_GUESSES: usize = 8;
const LONGEST_TEXT: usize = 1 << 19;

/// What `read` makes of the text with the best set of guesses.
pub(super) fn mended<'a>(
    text: &'a str,
    dialect: Dialect,
    read: impl Fn(&[Slip<'a>]) -> Parsed,
) -> Parsed {
    let mut best = read(&[]);
    if !best.diagnostics.has_errors() || !dialect.style.is_bare() || text.len() > LONGEST_TEXT {
        return best;
    }
    let mut slips = Vec::new();
    for guess in guesses(text, dialect) {
        slips.push(guess);
        let tried = read(&slips);
        if tried.diagnostics.errors() < best.diagnostics.errors() {
            best = tried;
        } else {
            slips.pop();
        }
    }
    for slip in slips {
        best.diagnostics.push(not_a_keyword(text, slip));
    }
    best
}

/// The first words that are nearly keywords, and are not names in their own right.
fn guesses(text: &str, dialect: Dialect) -> Vec<Slip<'_>> {
    let (mut scanner, mut found) =
        (Scanner::new(text, dialect, Machine::Modern), Vec::<Slip>::new());
    while found.len() < MOST_GUESSES {
        let lexeme = scanner.next();
        match lexeme.token {
            Token::Eof => break,
            Token::Name(_) => {}
            _ => continue,
        }
        for word in text[scanner.pools.ends.span(lexeme.at).range()].split(is_blank) {
            // In an expression file a short name needs no declaration, so it is no slip.
            let shortest = if dialect.form == Form::Program { 2 } else { 3 };
            if word.len() >= shortest
                && !scanner.is_known(word)
                && found.iter().all(|slip| slip.word != word)
            {
                found.extend(meant(word).map(|keyword| Slip { word, keyword }));
            }
        }
    }
    found.truncate(MOST_GUESSES);
    found
}

/// The keywords that a word may be a slip for. One of two letters is near to several.
fn meant(word: &str) -> impl Iterator<Item = &'static str> {
    let lower = word.to_lowercase();
    let short = keywords()
        .filter(move |keyword| lower.len() == 2 && strsim::osa_distance(&lower, keyword) == 1);
    nearest(word, keywords()).into_iter().chain(short)
}

fn not_a_keyword(text: &str, Slip { word, keyword }: Slip) -> Diagnostic {
    let error = Diagnostic::error(
        Code::UnknownKeyword,
        Span::of(text, word),
        format!("`{word}` is not a keyword"),
    );
    match word.eq_ignore_ascii_case(keyword) {
        true => error.hint("keywords are written as the program's first `begin` is"),
        false => error.hint(format!("did you mean `{keyword}`?")),
    }
}

impl Parser<'_> {
    /// A declaration or a comment with its keyword misspelt. In a program `intger i` is a legal
    /// procedure statement, so nothing else would object.
    pub(super) fn misspelt_keyword(&mut self) -> Option<Diagnostic> {
        let Token::Name(name) = self.now.token else { return None };
        let rest = &self.text[self.now.at as usize..];
        let (word, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
        let rest = rest
            .strip_prefix(' ')
            .filter(|_| word.len() > 2 && self.scanner.dialect.style.is_bare())?;
        let second = rest
            .split(|c: char| !c.is_alphanumeric())
            .next()
            .filter(|word| word.starts_with(char::is_alphabetic))?;
        let keyword = nearest(word, keywords())?;
        let begins = matches!(
            keyword,
            "integer" | "real" | "boolean" | "array" | "switch" | "procedure" | "comment"
        ) || keyword == "value" && matches!(self.top.construct, Construct::Body(_));
        let name = self.scanner.pools.names.text(name).to_string();
        if !begins || is_word_symbol(second) && second != "array" || self.scanner.is_known(&name) {
            return None;
        }
        if keyword != "comment" {
            self.mending.declaring = true;
            let name = self.scanner.pools.names.intern(second);
            self.excuse(name, self.now.at);
        }
        Some(not_a_keyword(self.text, Slip { word, keyword }))
    }
}
