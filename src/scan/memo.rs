//! The scanner's fast path, for one-character marks and for names and numbers that have been read
//! before. If the next character cannot continue such a symbol, it means the same in every dialect,
//! and the general scanner is not needed. Without this path, `gier check` takes more than twice as
//! long on a source of plain assignments.

use index_vec::IndexVec;

use super::{Scanner, Token};
use crate::tables::NameId;

pub(super) struct Memo {
    /// For each name, whether it is known to be neither a keyword nor a word operator.
    ordinary: IndexVec<NameId, bool>,
    /// The ordinary names of one letter, which need no hashing.
    letters: [Option<NameId>; 128],
    /// Short numbers, by a hash of their text.
    numbers: Box<[(u64, Token); 256]>,
}

impl Default for Memo {
    fn default() -> Memo {
        Memo {
            ordinary: IndexVec::new(),
            letters: [None; 128],
            numbers: Box::new([(0, Token::Bad); 256]),
        }
    }
}

impl Memo {
    pub fn remember_name(&mut self, id: NameId, name: &str) {
        self.ordinary.resize(self.ordinary.len().max(id.index() + 1), false);
        self.ordinary[id] = true;
        if let &[letter] = name.as_bytes() {
            self.letters[usize::from(letter)] = Some(id);
        }
    }
}

impl Scanner<'_> {
    /// Reads the next symbol if the fast path can. Returns `None` if the general scanner is needed.
    #[inline(always)]
    pub(super) fn remembered(&mut self) -> Option<Token> {
        let first = self.byte(self.at);
        let second = self.byte(self.at + 1);
        if first.is_ascii_alphabetic() {
            return self.known_name();
        }
        if first.is_ascii_digit() {
            return self.short_number();
        }
        let Some(token) = self.marks.single(first, second) else {
            return ([first, second] == *b":=").then(|| self.take(2, Token::Assign));
        };
        let may_be_spaced = matches!([first, second], [b'<' | b'>', b' '])
            && matches!(self.byte(self.at + 2), b' ' | b'=');
        if may_be_spaced || first == b')' && self.word_follows(self.at + 1) {
            return None;
        }
        Some(self.take(1, token))
    }

    /// Whether a letter or a digit may come at `at`, perhaps after blanks.
    #[inline(always)]
    fn word_follows(&self, at: usize) -> bool {
        let next = self.byte(at + usize::from(self.byte(at) == b' '));
        !matches!(next, b'$'..=b'/' | b':'..=b'@' | b'['..=b'^' | b'|')
    }

    /// Reads an ASCII name that has been seen before, if no further word follows it.
    #[inline(always)]
    fn known_name(&mut self) -> Option<Token> {
        let mut end = self.at + 1;
        while self.byte(end).is_ascii_alphanumeric() {
            end += 1;
        }
        if self.word_follows(end) {
            return None;
        }
        let name = if end == self.at + 1 {
            (*self.memo.letters.get(usize::from(self.byte(self.at)))?)?
        } else {
            let name = self.pools.names.find(&self.text[self.at..end])?;
            self.memo.ordinary.get(name)?.then_some(name)?
        };
        self.at = end;
        Some(Token::Name(name))
    }

    /// Reads a number of at most seven characters, if what follows cannot continue it. Its token is
    /// cached, since most such numbers occur again.
    #[inline(always)]
    fn short_number(&mut self) -> Option<Token> {
        let window: &[u8; 8] = self.text.as_bytes().get(self.at..)?.first_chunk()?;
        let length = window.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'.'))?;
        let end = self.at + length;
        // Only these characters end a number in every dialect.
        if !matches!(self.byte(end + usize::from(window[length] == b' ')), b'('..=b'-' | b'/' | b':'..=b'>' | b']')
        {
            return None;
        }
        let text = u64::from_le_bytes(*window) & ((1 << (8 * length)) - 1);
        let slot = (text.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize;
        if self.memo.numbers[slot].0 == text {
            self.at = end;
            return Some(self.memo.numbers[slot].1);
        }
        let token = self.number();
        if self.at == end && token != Token::Bad {
            self.memo.numbers[slot] = (text, token);
        }
        Some(token)
    }
}
