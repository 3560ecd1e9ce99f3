//! `copy NAME<` in a tape, which inserts a text from a library.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::tape;
use crate::scan::{Scanner, Token};
use crate::source::{Code, Diagnostic, Remedy, Span};

const FINIS: &str = "_f_i_n_i_s";
/// The most `copy` commands that are obeyed. The limit stops a text that copies itself.
const MOST_COPIES: usize = 1000;

/// The source with its library files appended, and the range in it of each text, by name.
#[derive(Clone, Copy)]
pub(crate) struct Texts<'a> {
    pub whole: &'a str,
    pub places: &'a FxHashMap<String, Range<usize>>,
}

#[derive(Default)]
pub(crate) struct Copies<'a> {
    texts: Option<Texts<'a>>,
    /// For each text that is being read, the text to go back to, and the place in it.
    returns: Vec<(&'a str, usize)>,
    count: usize,
}

/// Returns the key under which a library lists the text `name`. It cannot clash with an identifier.
fn key(name: &str) -> String {
    format!("copy {}<", tape::without_blanks(name).split_whitespace().collect::<String>())
}

/// The texts in a library's file. Each has its name on a line of its own, and ends in `finis`.
pub(crate) fn texts_to_copy(file: &str) -> impl Iterator<Item = (String, Range<usize>)> {
    let texts = file.split_inclusive(FINIS).filter_map(|text| text.strip_suffix(FINIS));
    texts.filter_map(move |text| {
        let name = text.lines().find(|line| !tape::without_blanks(line).trim().is_empty())?;
        Some((key(name), Span::of(file, name).end as usize..Span::of(file, text).end as usize))
    })
}

impl<'a> Scanner<'a> {
    /// Gives the scanner the texts that may be copied.
    pub fn offer(&mut self, texts: Texts<'a>) {
        if self.dialect.is_tape() {
            self.tape_mut().copies.texts = Some(texts);
        }
        self.pools.ends.reach(texts.whole.len());
    }

    /// Reads `copy NAME<`, and continues scanning in the text of that name. `length` is the length
    /// of the keyword.
    pub fn copy(&mut self, length: usize) -> Token {
        let rest = self.rest();
        let end = rest.find('<').filter(|&end| end < 100).unwrap_or(length);
        let name = key(&rest[length..end]);
        let span = Span::new(self.at, self.at + rest.ceil_char_boundary(end + 1));
        self.at = span.end as usize;
        let after_copy = (self.text, self.at);
        let copies = &mut self.tape_mut().copies;
        copies.count += 1;
        let found = copies.texts.and_then(|texts| Some((texts.whole, texts.places.get(&name)?)));
        let error = match found {
            Some((whole, text)) if copies.count <= MOST_COPIES => {
                copies.returns.push(after_copy);
                (self.text, self.at) = (&whole[..text.end], text.start);
                return Token::Passed;
            }
            Some(_) => {
                Diagnostic::error(Code::TooMany, span, "texts are copied more than 1,000 times")
                    .hint("look for a text that copies itself")
            }
            None => Diagnostic::error(
                Code::LeftOut,
                span,
                format!("no library has the text for `{name}`"),
            )
            .advise(
                "such a text stands under its name, and ends in an underlined `finis`; ",
                Remedy::Library(Vec::new()),
            ),
        };
        self.diagnostics.push(error);
        self.lacks_text = true;
        Token::Bad
    }

    /// Handles the end of a text. After a copied text, scanning resumes behind its `copy` command.
    pub fn end_of_text(&mut self) -> Token {
        let back = self.tape.as_mut().and_then(|tape| tape.copies.returns.pop());
        let Some(back) = back else { return Token::Eof };
        (self.text, self.at) = back;
        Token::Passed
    }
}
