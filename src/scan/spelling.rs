//! Every spelling of every basic symbol, as data. A test checks the manual against these tables.

use std::sync::LazyLock;

use super::{Key, Token};
use crate::arithmetic::Binary::*;

/// Symbols written with marks. The reference spelling comes first, and one in ASCII next.
#[rustfmt::skip]
pub(super) const MARKS: &[(Token, &[&str])] = &[
    (Token::Binary(Add),        &["+", "＋"]),
    (Token::Binary(Subtract),   &["-", "−", "–", "－"]),
    (Token::Binary(Multiply),   &["×", "*", "·", "⨯", "⋅", "∗", "∙", "✕", "＊"]),
    (Token::Binary(Divide),     &["/", "∕", "⁄", "／"]),
    (Token::Binary(Quotient),   &["÷", "%", "//", "'/'"]),
    (Token::Binary(Power),      &["↑", "^", "**", "＾"]),
    (Token::Binary(Less),       &["<", "＜"]),
    (Token::Binary(NotGreater), &["≤", "<=", "⩽", "≦"]),
    (Token::Binary(Equal),      &["=", "＝"]),
    (Token::Binary(NotLess),    &["≥", ">=", "⩾", "≧"]),
    (Token::Binary(Greater),    &[">", "＞"]),
    (Token::Binary(NotEqual),   &["≠", "!=", "<>", "\\=", "^=", "¬="]),
    (Token::Not,                &["¬", "!", "~"]),
    (Token::Binary(And),        &["∧", "&", "&&", "/\\"]),
    (Token::Binary(Or),         &["∨", "|", "||", "\\/"]),
    (Token::Binary(Implies),    &["⊃", "->", "=>"]),
    (Token::Binary(Equivalent), &["≡", "=="]),
    (Token::Open,               &["(", "（"]),
    (Token::Close,              &[")", "）"]),
    (Token::OpenSquare,         &["[", "(/", "［"]),
    (Token::CloseSquare,        &["]", "/)", "］"]),
    (Token::Comma,              &[",", "，"]),
    (Token::Colon,              &[":"]),
    (Token::Semicolon,          &[";", "；"]),
    (Token::Assign,             &[":="]),
];

/// The Flexowriter's further marks. Its `_` and `|` overprint the next character.
#[rustfmt::skip]
pub(super) const TAPE_MARKS: &[(Token, &[&str])] = &[
    (Token::Binary(Power),      &["|&"]),
    (Token::Binary(Quotient),   &["_:"]),
    (Token::Binary(NotGreater), &["_<"]),
    (Token::Binary(NotLess),    &["_>"]),
    (Token::Binary(NotEqual),   &["|="]),
    (Token::Not,                &["-,"]),
    (Token::Binary(Or),         &["£"]),
    (Token::Binary(Equivalent), &["_="]),
    // This begins a string, so the bar is no mark by itself.
    (Token::Bad,                &["|<"]),
];

/// The further marks of the set of 48 characters, which has no `:` and no `;`.
const CARD_MARKS: &[(Token, &[&str])] =
    &[(Token::Colon, &[".."]), (Token::Semicolon, &[".,"]), (Token::Assign, &[".=", "..="])];

/// Of those, what may stand beside `;` where keywords are quoted.
const DOTS: &[(Token, &[&str])] = &[(Token::Colon, &[".."]), (Token::Assign, &["..="])];

/// Where a word is a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// Always, in the source's style.
    Reserved,
    /// Quoted or underlined; and bare, unless the source declares it as a name.
    Operator,
    /// Only when quoted or underlined.
    Marked,
}

/// Symbols written as words, in lower case and without blanks.
#[rustfmt::skip]
pub(super) const WORDS: &[(&str, Token, Use)] = &[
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
    ("div",        Token::Binary(Quotient),    Use::Operator),
    ("not",        Token::Not,                 Use::Operator),
    ("and",        Token::Binary(And),         Use::Operator),
    ("or",         Token::Binary(Or),          Use::Operator),
    ("impl",       Token::Binary(Implies),     Use::Operator),
    ("implies",    Token::Binary(Implies),     Use::Operator),
    ("equiv",      Token::Binary(Equivalent),  Use::Operator),
    ("mod",        Token::Binary(Modulo),      Use::Marked),
    ("case",       Token::Key(Key::Case),      Use::Marked),
    ("of",         Token::Key(Key::Of),        Use::Marked),
    ("int",        Token::Key(Key::Integer),   Use::Marked),
    ("proc",       Token::Key(Key::Procedure), Use::Marked),
    ("message",    Token::Key(Key::Comment),   Use::Marked),
    ("power",      Token::Binary(Power),       Use::Marked),
    ("less",       Token::Binary(Less),        Use::Operator),
    ("notgreater", Token::Binary(NotGreater),  Use::Operator),
    ("equal",      Token::Binary(Equal),       Use::Operator),
    ("notless",    Token::Binary(NotLess),     Use::Operator),
    ("greater",    Token::Binary(Greater),     Use::Operator),
    ("notequal",   Token::Binary(NotEqual),    Use::Operator),
    ("lt",         Token::Binary(Less),        Use::Marked),
    ("le",         Token::Binary(NotGreater),  Use::Marked),
    ("eq",         Token::Binary(Equal),       Use::Marked),
    ("ge",         Token::Binary(NotLess),     Use::Marked),
    ("gt",         Token::Binary(Greater),     Use::Marked),
    ("ne",         Token::Binary(NotEqual),    Use::Marked),
    ("eqv",        Token::Binary(Equivalent),  Use::Marked),
];

/// The words above that are the beginnings of others.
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
    let row = MARKS.iter().find(|(_, all)| all.iter().any(|s| s.chars().eq([symbol])))?;
    row.1.iter().copied().find(|spelling| spelling.is_ascii())
}

/// The marks by their first byte, longest first.
pub(super) struct MarkIndex {
    by_first: Vec<Vec<(&'static str, Token)>>,
    /// For each byte, the token that it is alone, and the set of ASCII bytes that may continue it.
    single: [(Token, u64); 256],
}

pub(super) static MARK_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(&[]));
pub(super) static TAPE_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(TAPE_MARKS));
pub(super) static QUOTED_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(DOTS));
pub(super) static CARD_INDEX: LazyLock<MarkIndex> = LazyLock::new(|| index(CARD_MARKS));

fn index(further: &'static [(Token, &[&str])]) -> MarkIndex {
    let mut index = MarkIndex { by_first: vec![Vec::new(); 256], single: [(Token::Bad, 0); 256] };
    for &(token, spellings) in MARKS.iter().chain(further) {
        for &spelling in spellings {
            let first = usize::from(spelling.as_bytes()[0]);
            index.by_first[first].push((spelling, token));
            match *spelling.as_bytes() {
                [_] => index.single[first].0 = token,
                [_, second, ..] => index.single[first].1 |= 1 << (second % 64),
                [] => {}
            }
        }
    }
    for (token, longer) in &mut index.single {
        // The scanner must look closer at these, whatever follows.
        if matches!(
            token,
            Token::Bad
                | Token::Colon
                | Token::OpenSquare
                | Token::CloseSquare
                | Token::Not
                | Token::Binary(Power | And)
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

/// Every spelling of every operator, each after the reference one.
pub(crate) fn operator_spellings() -> impl Iterator<Item = (&'static str, &'static str)> {
    let marks = MARKS
        .iter()
        .chain(TAPE_MARKS)
        .flat_map(|&(token, all)| all.iter().map(move |&it| (token, it)));
    marks.chain(WORDS.iter().map(|&(word, token, _)| (token, word))).filter_map(
        |(token, written)| match token {
            Token::Binary(op) => Some((op.symbol(), written)),
            Token::Not => Some(("¬", written)),
            _ => None,
        },
    )
}
