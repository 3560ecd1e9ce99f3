//! Every spelling of every basic symbol, as data. A *mark* is a spelling that is not a word, such
//! as `≤` or `<=`. The binary operators' spellings come from their rows in
//! `arithmetic/operator.rs`. A test checks the manual against these tables.

use std::sync::LazyLock;

use super::{Key, Token};
use crate::arithmetic::Binary;

/// Each mark and its symbol. A symbol's reference spelling comes first, and one in ASCII next.
pub(super) static MARKS: LazyLock<Vec<(Token, &str)>> = LazyLock::new(|| {
    let references = Binary::ALL.into_iter().filter(|op| !op.is_word());
    let references = references.map(|op| (Token::Binary(op), op.symbol()));
    references.chain(of_operators(|op| op.row().marks)).chain(each(OTHER_MARKS)).collect()
});

/// The Flexowriter's further marks. Its `_` and `|` overprint the next character.
pub(super) fn tape_marks() -> impl Iterator<Item = (Token, &'static str)> {
    // `|<` begins a string, so there the bar is no mark by itself.
    of_operators(|op| op.row().tape_marks).chain([(Token::Not, "-,"), (Token::Bad, "|<")])
}

/// Each spelling in one column of the table of operators.
fn of_operators(column: fn(Binary) -> &'static str) -> impl Iterator<Item = (Token, &'static str)> {
    let spellings = move |op| column(op).split_whitespace().map(move |it| (Token::Binary(op), it));
    Binary::ALL.into_iter().flat_map(spellings)
}

fn each(table: &'static [(Token, &[&str])]) -> impl Iterator<Item = (Token, &'static str)> {
    table.iter().flat_map(|&(token, all)| all.iter().map(move |&it| (token, it)))
}

/// The marks of all symbols other than binary operators.
#[rustfmt::skip]
const OTHER_MARKS: &[(Token, &[&str])] = &[
    (Token::Not,                &["¬", "!", "~"]),
    (Token::Open,               &["(", "（"]),
    (Token::Close,              &[")", "）"]),
    (Token::OpenSquare,         &["[", "(/", "［"]),
    (Token::CloseSquare,        &["]", "/)", "］"]),
    (Token::Comma,              &[",", "，"]),
    (Token::Colon,              &[":"]),
    (Token::Semicolon,          &[";", "；"]),
    (Token::Assign,             &[":="]),
];

/// The extra marks of the 48-character set for punched cards, which has no `:` and no `;`.
const CARD_MARKS: &[(Token, &[&str])] =
    &[(Token::Colon, &[".."]), (Token::Semicolon, &[".,"]), (Token::Assign, &[".=", "..="])];

/// The card marks that are also accepted in other sources with quoted keywords.
const DOTS: &[(Token, &[&str])] = &[(Token::Colon, &[".."]), (Token::Assign, &["..="])];

/// When a word counts as a symbol, and not as a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// Always, if it is written in the source's keyword style.
    Reserved,
    /// When it is quoted or underlined. Also when it is bare, unless the source declares it as a
    /// name.
    Operator,
    /// Only when quoted or underlined.
    Marked,
}

/// Symbols written as words, in lower case and without blanks.
pub(super) static WORDS: LazyLock<Vec<(&str, Token, Use)>> = LazyLock::new(|| {
    let operators = of_operators(|op| op.row().words).map(|(token, word)| {
        let usage = if word.starts_with('\'') { Use::Marked } else { Use::Operator };
        (word.trim_matches('\''), token, usage)
    });
    OTHER_WORDS.iter().copied().chain(operators).collect()
});

/// The words of all symbols other than binary operators.
#[rustfmt::skip]
const OTHER_WORDS: &[(&str, Token, Use)] = &[
    ("begin",      Token::Key(Key::Begin),     Use::Reserved),
    ("end",        Token::Key(Key::End),       Use::Reserved),
    ("if",         Token::Key(Key::If),        Use::Reserved),
    ("then",       Token::Key(Key::Then),      Use::Reserved),
    ("else",       Token::Key(Key::Else),      Use::Reserved),
    ("for",        Token::Key(Key::For),       Use::Reserved),
    ("step",       Token::Key(Key::Step),      Use::Reserved),
    ("until",      Token::Key(Key::Until),     Use::Reserved),
    ("while",      Token::Key(Key::While),     Use::Reserved),
    ("do",         Token::Key(Key::Do),        Use::Reserved),
    ("goto",       Token::Key(Key::Goto),      Use::Reserved),
    ("comment",    Token::Key(Key::Comment),   Use::Reserved),
    ("own",        Token::Key(Key::Own),       Use::Reserved),
    ("integer",    Token::Key(Key::Integer),   Use::Reserved),
    ("real",       Token::Key(Key::Real),      Use::Reserved),
    ("boolean",    Token::Key(Key::Boolean),   Use::Reserved),
    ("array",      Token::Key(Key::Array),     Use::Reserved),
    ("switch",     Token::Key(Key::Switch),    Use::Reserved),
    ("procedure",  Token::Key(Key::Procedure), Use::Reserved),
    ("label",      Token::Key(Key::Label),     Use::Reserved),
    ("string",     Token::Key(Key::String),    Use::Reserved),
    ("value",      Token::Key(Key::Value),     Use::Reserved),
    ("true",       Token::True,                Use::Reserved),
    ("false",      Token::False,               Use::Reserved),
    ("not",        Token::Not,                 Use::Operator),
    ("case",       Token::Key(Key::Case),      Use::Marked),
    ("of",         Token::Key(Key::Of),        Use::Marked),
    ("int",        Token::Key(Key::Integer),   Use::Marked),
    ("proc",       Token::Key(Key::Procedure), Use::Marked),
    ("message",    Token::Key(Key::Comment),   Use::Marked),
];

/// The abbreviated keywords, which are prefixes of `integer` and `procedure`.
pub(super) const SHORT_WORDS: [&str; 2] = ["int", "proc"];

/// The length of the longest word above.
pub(super) const LONGEST_WORD: usize = 10;

/// A pair of string quotes. Where the two differ, strings nest.
#[derive(Clone, Copy)]
pub(super) struct Quotes {
    pub open: &'static str,
    pub close: &'static str,
    /// Whether a backslash begins an escape, as in C.
    pub escapes: bool,
}

#[rustfmt::skip]
pub(super) const QUOTES: &[Quotes] = &[
    Quotes { open: "\"",  close: "\"",  escapes: true },
    Quotes { open: "`",   close: "'",   escapes: true },
    Quotes { open: "“",   close: "”",   escapes: false },
    Quotes { open: "‘",   close: "’",   escapes: false },
    Quotes { open: "'('", close: "')'", escapes: false },
    Quotes { open: "{",   close: "}",   escapes: false },
];

/// The hint for `{a + b}` where no string can stand.
pub(crate) const BRACES: &str = "`{…}` is a string in Algol; group with round brackets";

/// The quotes that go with `"BEGIN"`.
pub(super) const DOUBLE_QUOTED: Quotes = Quotes { open: "\"(\"", close: "\")\"", escapes: false };

/// The symbol that a word stands for, whatever its letter case.
pub(super) fn word(text: &str) -> Option<(Token, Use)> {
    let found = WORDS.iter().find(|(word, ..)| word.eq_ignore_ascii_case(text));
    found.map(|&(_, token, usage)| (token, usage))
}

/// The keywords, for suggestions.
pub(crate) fn keywords() -> impl Iterator<Item = &'static str> {
    WORDS.iter().filter(|entry| entry.2 == Use::Reserved).map(|entry| entry.0)
}

/// The ASCII spelling of a one-character reference symbol.
pub(crate) fn ascii_spelling(symbol: char) -> Option<&'static str> {
    let &(token, _) = MARKS.iter().find(|(_, mark)| mark.chars().eq([symbol]))?;
    MARKS.iter().find(|&&(of, mark)| of == token && mark.is_ascii()).map(|&(_, mark)| mark)
}

/// The marks by their first byte, longest first.
pub(super) struct MarkIndex {
    by_first: Vec<Vec<(&'static str, Token)>>,
    /// For each byte, the token that it is by itself, and a bit set of the bytes (modulo 64) that
    /// may continue it as a longer mark.
    single: [(Token, u64); 256],
}

pub(super) static MARK_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(each(&[])));
pub(super) static TAPE_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(tape_marks()));
pub(super) static QUOTED_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(each(DOTS)));
pub(super) static CARD_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(each(CARD_MARKS)));

fn index(further: impl Iterator<Item = (Token, &'static str)>) -> MarkIndex {
    let mut index = MarkIndex { by_first: vec![Vec::new(); 256], single: [(Token::Bad, 0); 256] };
    for (token, spelling) in MARKS.iter().copied().chain(further) {
        let first = usize::from(spelling.as_bytes()[0]);
        index.by_first[first].push((spelling, token));
        match *spelling.as_bytes() {
            [_] => index.single[first].0 = token,
            [_, second, ..] => index.single[first].1 |= 1 << (second % 64),
            [] => {}
        }
    }
    for (token, longer) in &mut index.single {
        // These tokens always need the general scanner, so treat every byte as a continuation.
        if matches!(
            token,
            Token::Bad
                | Token::Colon
                | Token::OpenSquare
                | Token::CloseSquare
                | Token::Not
                | Token::Binary(Binary::Power | Binary::And)
        ) {
            *longer = u64::MAX;
        }
    }
    for list in &mut index.by_first {
        list.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
    }
    index
}

impl MarkIndex {
    /// The token that `first` is by itself, unless `second` could make it part of a longer one.
    pub fn single(&self, first: u8, second: u8) -> Option<Token> {
        let (token, longer) = self.single[usize::from(first)];
        (longer >> (second % 64) & 1 == 0).then_some(token)
    }

    /// The longest mark at the start of `rest`, and its length.
    pub fn longest(&self, rest: &str) -> Option<(Token, usize)> {
        let list = &self.by_first[usize::from(*rest.as_bytes().first()?)];
        let found = list.iter().find(|(spelling, _)| rest.starts_with(spelling));
        found.map(|&(spelling, token)| (token, spelling.len()))
    }
}

/// Whether a bare word is a keyword or a word operator.
pub(crate) fn is_word_symbol(text: &str) -> bool {
    word(text).is_some_and(|(_, usage)| usage != Use::Marked)
}

/// Returns every spelling of every operator, as pairs of the reference spelling and that spelling.
pub(crate) fn operator_spellings() -> impl Iterator<Item = (&'static str, &'static str)> {
    let marks = MARKS.iter().copied().chain(tape_marks());
    marks.chain(WORDS.iter().map(|&(word, token, _)| (token, word))).filter_map(
        |(token, written)| match token {
            Token::Binary(op) => Some((op.symbol(), written)),
            Token::Not => Some(("¬", written)),
            _ => None,
        },
    )
}
