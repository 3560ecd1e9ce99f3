//! Repairs a misspelt keyword, in sources whose keywords are neither quoted nor underlined.

use super::{Fix, Repairer};
use crate::arithmetic::Machine;
use crate::diagnose::errors;
use crate::scan::{Scanner, SourceKind, Token, keywords};
use crate::source::{Diagnostic, Pos, nearest};
use crate::syntax::not_a_keyword;

const MOST_GUESSES: usize = 8;

impl Repairer<'_> {
    /// Looks, from the position `first` on, for a word that leaves fewer syntax errors when it is
    /// replaced everywhere by a keyword. Returns that fix, with the diagnostics that remain.
    pub(super) fn misspelt_keyword(
        &self,
        found: &[Diagnostic],
        first: Pos,
    ) -> Option<(Fix, Vec<Diagnostic>)> {
        let of_syntax =
            |found: &[Diagnostic]| errors(found).filter(|it| it.code.is_syntax()).count();
        if of_syntax(found) == 0 || !self.dialect.style.is_bare() {
            return None;
        }
        let names = self
            .symbols
            .iter()
            .filter(|it| matches!(it.token, Token::Name(_)) && it.span.start >= first);
        let words = names.map(|name| (name.span, &self.text[name.span.range()]));
        for (word, keyword) in self.guesses(words.clone().map(|(_, word)| word)) {
            let places = words.clone().filter(|&(_, other)| other == word);
            let edits: Vec<_> =
                places.map(|(span, _)| (span, self.dialect.style.write(keyword))).collect();
            let rest = self.try_out(&edits)?;
            if of_syntax(&rest) < of_syntax(found) {
                return Some((Fix { edits, error: not_a_keyword(self.text, word, keyword) }, rest));
            }
        }
        None
    }

    /// Returns the first few words that resemble a keyword and are not known names, each with that
    /// keyword.
    fn guesses<'t>(&self, words: impl Iterator<Item = &'t str>) -> Vec<(&'t str, &'static str)> {
        let mut scanner = Scanner::new(self.text, self.dialect, Machine::Modern);
        // An expression file may use names with no declaration, so a two-letter word there is not
        // taken for a typo.
        let shortest = if self.dialect.kind == SourceKind::Program { 2 } else { 3 };
        let mut guesses: Vec<(&str, _)> = Vec::new();
        for word in words.filter(|word| word.len() >= shortest && !scanner.is_known(word)) {
            if guesses.iter().all(|&(earlier, _)| earlier != word) {
                guesses.extend(meant(word).map(|keyword| (word, keyword)));
            }
            if guesses.len() >= MOST_GUESSES {
                break;
            }
        }
        guesses
    }
}

/// The keywords that `word` may be a typo for. A two-letter word can be close to several.
fn meant(word: &str) -> impl Iterator<Item = &'static str> {
    let lower = word.to_lowercase();
    let short = keywords()
        .filter(move |keyword| lower.len() == 2 && strsim::osa_distance(&lower, keyword) == 1);
    nearest(word, keywords()).into_iter().chain(short)
}
