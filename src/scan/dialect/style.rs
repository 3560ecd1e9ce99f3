//! The eight ways to write a keyword, and how to read one in each.

use nom::bytes::complete::take_while_m_n;
use nom::character::complete::char;
use nom::sequence::delimited;
use nom::{IResult, Parser};

use super::tape;
use crate::scan::spelling::{self, LONGEST_WORD, SHORT_WORDS, Use, WORDS};
use crate::scan::{Key, Token};

pub(crate) const UNDERLINE: char = '\u{332}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// `begin`
    Lower,
    /// `BEGIN`
    Upper,
    /// `Begin`, and every expression file with bare keywords.
    AnyCase,
    /// `'begin'`, `'BEGIN'`
    Quoted,
    /// `"BEGIN"`
    DoubleQuoted,
    /// `!begin`
    Exclaimed,
    /// `_b_e_g_i_n`
    Underscored,
    /// Each letter followed by U+0332.
    Underlined,
}

impl Style {
    pub const MARKED: [Style; 4] =
        [Style::Quoted, Style::DoubleQuoted, Style::Underscored, Style::Underlined];

    /// Whether keywords are bare words, so that no name may be spelt like one.
    pub fn is_bare(self) -> bool {
        matches!(self, Style::Lower | Style::Upper | Style::AnyCase)
    }

    /// A keyword as this style writes it.
    pub fn write(self, keyword: &str) -> String {
        match self {
            Style::Lower | Style::AnyCase => keyword.into(),
            Style::Upper => keyword.to_uppercase(),
            Style::Quoted => format!("'{keyword}'"),
            Style::DoubleQuoted => format!("\"{}\"", keyword.to_uppercase()),
            Style::Exclaimed => format!("!{keyword}"),
            Style::Underscored => keyword.chars().flat_map(|letter| ['_', letter]).collect(),
            Style::Underlined => keyword.chars().flat_map(|letter| [letter, UNDERLINE]).collect(),
        }
    }

    /// The symbol that a bare word stands for.
    pub fn bare(self, word: &str) -> Option<(Token, Use)> {
        let (token, usage) = spelling::word(word).filter(|_| self.is_bare())?;
        let in_style = match self {
            Style::Lower => word == "Boolean" || !word.bytes().any(|b| b.is_ascii_uppercase()),
            Style::Upper => !word.bytes().any(|b| b.is_ascii_lowercase()),
            _ => true,
        };
        (usage == Use::Operator || usage == Use::Reserved && in_style).then_some((token, usage))
    }

    /// The keyword or word operator at the start of `rest`, and its length. A bare word operator
    /// does not count, since it may be a name.
    pub fn keyword(self, rest: &str) -> Option<(Token, usize)> {
        let (word, length) = self.word(rest)?;
        if word.eq_ignore_ascii_case("go") {
            let after = rest[length..].trim_start_matches(super::is_blank);
            let after = after.strip_prefix("_ ").unwrap_or(after).trim_start_matches(UNDERLINE);
            let (to, last) = self.word(after).filter(|(to, _)| to.eq_ignore_ascii_case("to"))?;
            let in_style = !self.is_bare() || self.bare(&(word + &to)).is_some();
            return in_style.then_some((Token::Key(Key::Goto), rest.len() - after.len() + last));
        }
        let found = if self.is_bare() { self.bare(&word) } else { spelling::word(&word) };
        let (token, _) = found.filter(|&(_, usage)| usage == Use::Reserved || !self.is_bare())?;
        Some((token, length))
    }

    /// The letters of the word written in this style at the start of `rest`, and its length.
    pub fn word(self, rest: &str) -> Option<(String, usize)> {
        match self {
            Style::Quoted => quoted('\'', rest),
            Style::DoubleQuoted => quoted('"', rest),
            Style::Exclaimed => Style::AnyCase
                .word(rest.strip_prefix('!')?)
                .map(|(word, length)| (word, length + 1)),
            Style::Underscored => underlined(rest, after_underscore),
            Style::Underlined => underlined(rest, before_underline),
            _ => {
                let length = self.name_length(rest);
                (1..=LONGEST_WORD).contains(&length).then(|| (rest[..length].into(), length))
            }
        }
    }

    /// Returns the length in bytes of the first `letters` underlined letters of `rest`.
    pub fn underlined_length(rest: &str, letters: usize) -> Option<usize> {
        let after = (0..letters).try_fold(rest, |rest, _| Some(after_underscore(rest)?.1))?;
        Some(rest.len() - after.len())
    }

    /// The length of the run of letters and digits at the start of `rest`.
    pub fn name_length(self, rest: &str) -> usize {
        let belongs = |c: char| match c {
            '_' => self != Style::Underscored,
            UNDERLINE => false,
            // An accent may be saved as a character of its own.
            _ => c.is_alphabetic() || c.is_ascii_digit() || ('\u{300}'..='\u{36F}').contains(&c),
        };
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        if rest[length..].starts_with(UNDERLINE) {
            // The last letter is underlined, so it begins a keyword.
            return rest[..length].char_indices().last().map_or(0, |(at, _)| at);
        }
        length
    }
}

fn quoted(quote: char, rest: &str) -> Option<(String, usize)> {
    let letters =
        take_while_m_n(1, 2 * LONGEST_WORD, |c: char| c.is_ascii_alphabetic() || c == ' ');
    let parsed: IResult<&str, &str, ()> = delimited(char(quote), letters, char(quote)).parse(rest);
    let (_, word) = parsed.ok()?;
    Some((word.replace(' ', ""), word.len() + 2))
}

/// Returns the letter after `_`, and the text after that letter. A tape may have raw codes
/// anywhere, and may have the underline struck twice.
fn after_underscore(rest: &str) -> Option<(char, &str)> {
    let rest = tape::after_codes(tape::after_codes(rest).strip_prefix('_')?);
    let mut rest = rest.strip_prefix('_').unwrap_or(rest).chars();
    Some((rest.next()?, rest.as_str()))
}

/// A letter with U+0332 after it, and the text after that.
fn before_underline(rest: &str) -> Option<(char, &str)> {
    let mut rest = rest.chars();
    Some((rest.next()?, rest.as_str().strip_prefix(UNDERLINE)?.trim_start_matches(UNDERLINE)))
}

/// Reads an underlined word, and returns its letters and its length. Underlined keywords need no
/// blank between them, so the word is the longest keyword that the letters begin with.
fn underlined(text: &str, letter: fn(&str) -> Option<(char, &str)>) -> Option<(String, usize)> {
    let letters = || {
        let all = std::iter::successors(letter(text), |&(_, rest)| letter(rest));
        all.take_while(|(letter, _)| letter.is_ascii_alphabetic()).take(2 * LONGEST_WORD)
    };
    let mut word: String = letters().map(|(letter, _)| letter).collect();
    let known = longest_keyword(&word);
    // `int` or `proc` followed by letters that begin no keyword is a misspelt `integer` or
    // `procedure`.
    let is_misspelt = |known: &&str| {
        SHORT_WORDS.contains(known) && longest_keyword(&word[known.len()..]).is_none()
    };
    word.truncate(known.filter(|known| !is_misspelt(known)).map_or(word.len(), str::len));
    let (_, rest) = letters().take(word.len()).last()?;
    Some((word, text.len() - rest.len()))
}

fn longest_keyword(letters: &str) -> Option<&'static str> {
    let begins =
        |known: &&str| letters.get(..known.len()).is_some_and(|it| it.eq_ignore_ascii_case(known));
    WORDS
        .iter()
        .map(|entry| entry.0)
        .chain(["go", "to"])
        .filter(begins)
        .max_by_key(|known| known.len())
}
