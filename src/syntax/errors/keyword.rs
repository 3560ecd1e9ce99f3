//! Detects a misspelt keyword that causes no syntax error.

use crate::scan::{Token, is_word_symbol, keywords};
use crate::source::{Code, Diagnostic, Span, nearest};
use crate::syntax::{Construct, Parser};

/// The error for `word`, a misspelling of `keyword`. `word` must be a slice of `text`.
pub(crate) fn not_a_keyword(text: &str, word: &str, keyword: &str) -> Diagnostic {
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
    /// Returns an error if a declaration or a comment begins here with a misspelt keyword. In a
    /// program, `intger i` is a legal procedure statement, so no other check of syntax would catch
    /// it.
    pub fn misspelt_keyword(&mut self) -> Option<Diagnostic> {
        let Token::Name(name) = self.now.token else { return None };
        let rest = &self.text[self.now.at as usize..];
        let (word, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
        let rest = rest.strip_prefix(' ')?;
        if word.len() <= 2 || !self.scanner.dialect.style.is_bare() {
            return None;
        }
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
            self.recovery.declaring = true;
            let name = self.scanner.pools.names.intern(second);
            self.excuse(name, self.now.at);
        }
        Some(not_a_keyword(self.text, word, keyword))
    }
}
