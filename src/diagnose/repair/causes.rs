//! Two mistakes that are common in students' programs, and whose errors appear far from the cause:
//! a comment with no `;`, and a type written after the names.

use super::{Fix, PlacedToken, Repairer};
use crate::diagnose::errors;
use crate::scan::{Key, Token};
use crate::source::{Code, Diagnostic, Span, excerpt};

const MOST_TRIED: usize = 8;

impl Repairer<'_> {
    /// Returns the first fix of these mistakes that leaves fewer errors, with the diagnostics that
    /// remain.
    pub(super) fn usual_cause(&self, found: &[Diagnostic]) -> Option<(Fix, Vec<Diagnostic>)> {
        let indices = || 1..self.symbols.len();
        let comments = indices().filter_map(|index| self.comment_that_swallows_begin(index));
        let declarations = indices().filter_map(|index| self.type_after_names(index));
        for fix in comments.take(MOST_TRIED).chain(declarations.take(MOST_TRIED)) {
            let rest = self.try_out(&fix.edits)?;
            if errors(&rest).count() < errors(found).count() {
                return Some((fix, rest));
            }
        }
        None
    }

    /// Returns a fix if a comment before the symbol at `index` contains a `begin`, and so may lack
    /// its `;`.
    fn comment_that_swallows_begin(&self, index: usize) -> Option<Fix> {
        let gap = self.text.get(
            self.symbols[index - 1].span.end as usize..self.symbols[index].span.start as usize,
        )?;
        let keywords = gap.split_inclusive(char::is_whitespace).filter_map(|word| {
            let (token, length) = self.dialect.style.keyword(word)?;
            Some((token, Span::of(self.text, word.get(..length)?)))
        });
        let (_, begin) = keywords.clone().rfind(|&(token, _)| token == Token::Key(Key::Begin))?;
        let (_, comment) = keywords
            .clone()
            .rfind(|(token, at)| *token == Token::Key(Key::Comment) && at.start < begin.start)?;
        let error = Diagnostic::error(
            Code::OpenComment,
            comment,
            "this comment lacks its `;`, and so swallows a `begin`",
        )
        .also(begin, "this is still a part of the comment")
        .hint("end the comment with `;`");
        Some(Fix {
            edits: vec![(Span { end: begin.start, ..begin }, self.dialect.semicolon().into())],
            error,
        })
    }

    /// Returns a fix for `count integer;` or `a, b: real;`, where the type is the symbol at
    /// `index`.
    fn type_after_names(&self, index: usize) -> Option<Fix> {
        let ty = &self.symbols[index];
        let is_type = matches!(ty.token, Token::Key(Key::Integer | Key::Real | Key::Boolean));
        if !is_type || self.symbols.get(index + 1)?.token != Token::Semicolon {
            return None;
        }
        let end = index - usize::from(self.symbols[index - 1].token == Token::Colon);
        let is_in_list = |it: &&PlacedToken| matches!(it.token, Token::Name(_) | Token::Comma);
        let first = self.symbols[..end].iter().rev().take_while(is_in_list).last()?;
        let names = Span { end: self.symbols[end - 1].span.end, ..first.span };
        let word = &self.text[ty.span.range()];
        let error = Diagnostic::error(
            Code::UnexpectedSymbol,
            ty.span,
            "in a declaration the type comes before the names",
        )
        .hint(format!("write `{word} {};`", excerpt(&self.text[names.range()])));
        let put_in = (Span { end: names.start, ..names }, format!("{word} "));
        let taken_out = (Span { start: names.end, end: ty.span.end }, String::new());
        Some(Fix { edits: vec![put_in, taken_out], error })
    }
}
