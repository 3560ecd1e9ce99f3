//! Bare words: names, with or without blanks inside, and the word operators.

use rustc_hash::FxHashSet;

use super::spelling::Use;
use super::{Scanner, SourceKind, Token, is_blank, survey};

/// The most words that are joined in search of a declared name, such as `first odd count`.
pub(super) const MOST_WORDS: usize = 32;

#[derive(Default)]
pub(super) struct Words {
    /// The names that the text declares. Few sources need them, so they are found on demand.
    declared: Option<FxHashSet<String>>,
    longest_declared: usize,
    /// During the survey all the words in a row are one name.
    pub surveying: bool,
}

impl Scanner<'_> {
    /// Reads a bare word that is not a keyword, and the words that belong to the same name.
    pub(super) fn name(&mut self) -> Token {
        let style = self.dialect.style;
        let first = &self.rest()[..style.name_length(self.rest())];
        // A word is a relational operator only after an operand. Elsewhere `equal` can be a
        // variable, even an undeclared one.
        let follows = self.last.ends_operand()
            && (self.dialect.kind == SourceKind::Program || !self.first_on_line)
            && self.dialect.kind != SourceKind::Postfix;
        let operator = self
            .word_operator(first)
            .filter(|token| follows || !matches!(token, Token::Binary(op) if op.is_relation()));
        let (name, end) = self.joined(first, operator.is_none());
        let is_one_word = end == self.at + first.len();
        self.at = end;
        if is_one_word && let Some(token) = operator {
            return token;
        }
        let id = self.pools.names.intern(&name);
        if style.bare(&name).is_none() {
            self.memo.remember_name(id, &name);
        }
        Token::Name(id)
    }

    /// The operator that a word stands for, unless the source declares it.
    fn word_operator(&mut self, word: &str) -> Option<Token> {
        let (token, usage) = self.dialect.style.bare(word)?;
        (usage == Use::Operator && !self.words.surveying && !self.is_declared(word))
            .then_some(token)
    }

    /// Returns the name that begins with the word `first`, and the position where it ends.
    /// `ordinary` says that `first` is not a word operator.
    ///
    /// In a program, the words in a row on one line are one name, up to a word operator. Any other
    /// run of words is one name only if that name is declared.
    fn joined(&mut self, first: &str, ordinary: bool) -> (String, usize) {
        let program = self.dialect.kind == SourceKind::Program;
        let style = self.dialect.style;
        let mut name = first.to_string();
        let mut end = self.at + first.len();
        let mut best = (name.len(), end);
        let mut unbroken = ordinary && program || self.words.surveying;
        for words in 1.. {
            let after = &self.text[end..];
            let rest = after.trim_start_matches(is_blank);
            let word = &rest[..style.name_length(rest)];
            let new_line = after[..after.len() - rest.len()].contains('\n');
            let allowed = self.dialect.kind != SourceKind::Postfix && (program || !new_line);
            if word.is_empty() || !allowed || style.keyword(rest).is_some() {
                break;
            }
            unbroken = unbroken && !new_line && self.word_operator(word).is_none();
            name.push_str(word);
            end = self.text.len() - rest.len() + word.len();
            if unbroken || !self.words.surveying && self.is_known(&name) {
                best = (name.len(), end);
            } else if words > MOST_WORDS || name.len() > self.words.longest_declared {
                break;
            }
        }
        name.truncate(best.0);
        (name, best.1)
    }

    /// Whether the text declares the name anywhere. In a program, a standard name also counts.
    pub(crate) fn is_known(&mut self, name: &str) -> bool {
        self.is_declared(name)
            || self.dialect.kind == SourceKind::Program && self.environment.find(name).is_some()
    }

    fn is_declared(&mut self, name: &str) -> bool {
        let declared = self.words.declared.get_or_insert_with(|| {
            let declared = survey::declared_names(self.text, self.dialect);
            let standard = self.environment.names().map(|(name, ..)| name.len());
            let longest = declared.iter().map(String::len).chain(standard).max();
            self.words.longest_declared = longest.unwrap_or(0);
            declared
        });
        declared.contains(name)
    }
}
