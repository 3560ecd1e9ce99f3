//! Splits a line of text into operands and the words of a table's operators.

use std::borrow::Cow;

use nom::number::complete::recognize_float;
use rustc_hash::{FxHashMap, FxHashSet};

use super::infix::{Pair, grouping_pairs};
use super::operator::Operator;
use crate::scan::is_blank;
use crate::source::{MINUS_SIGNS, Span};

/// Groups of characters that look alike. Pasted text may have any member of a group for any other.
const LOOK_ALIKES: [&str; 13] = [
    MINUS_SIGNS,
    "*×∗·⋅✕＊",
    "/∕⁄／÷",
    "+＋",
    "^ˆ＾",
    "'’′",
    "=＝",
    "<＜",
    ">＞",
    "|∣｜",
    "~∼˜",
    "(（",
    ")）",
];
/// The usual signs for a power. If a table has one of these signs, the others are read as that
/// sign.
pub(super) const POWERS: [&str; 3] = ["^", "↑", "**"];
const LONGEST_MARK: usize = 24;

#[derive(Debug)]
pub(super) struct Vocabulary {
    /// Every word of every pattern. `prefixes` holds the words that begin a pattern.
    words: FxHashSet<String>,
    prefixes: FxHashSet<String>,
    pairs: Vec<Pair>,
    /// The table's own character for each look-alike that it does not use.
    meant: FxHashMap<char, char>,
    /// The table's own sign for a power. `other_powers` holds the signs that are read as it, in the
    /// form that `respelt` gives them.
    power: &'static str,
    other_powers: Vec<String>,
    /// Whether some name or pattern has a `;` in it.
    uses_semicolon: bool,
}

impl Vocabulary {
    pub fn new(operators: &[Operator]) -> Vocabulary {
        let words: FxHashSet<_> =
            operators.iter().flat_map(|it| it.shape().flatten().map(String::from)).collect();
        let prefixes =
            operators.iter().filter_map(|it| it.shape().next()?.map(String::from)).collect();
        let used: FxHashSet<_> =
            words.iter().flat_map(|word| word.chars()).chain(['(', ')']).collect();
        let mut meant = FxHashMap::default();
        for class in LOOK_ALIKES {
            if let Some(own) = class.chars().find(|c| used.contains(c)) {
                meant.extend(class.chars().filter(|c| !used.contains(c)).map(|c| (c, own)));
            }
        }
        let power = POWERS.into_iter().find(|&sign| words.contains(sign));
        let mut vocabulary = Vocabulary {
            words,
            prefixes,
            pairs: grouping_pairs(operators),
            meant,
            power: power.unwrap_or_default(),
            other_powers: Vec::new(),
            uses_semicolon: used.contains(&';') || operators.iter().any(|it| it.name.contains(';')),
        };
        let signs = POWERS.iter().map(|sign| vocabulary.respelt(sign).into_owned());
        vocabulary.other_powers =
            signs.filter(|sign| power.is_some() && !can_spell(operators, sign)).collect();
        vocabulary
    }

    /// Splits a line at each `;`, and returns each part with the `;` that ends it, if any. A `;`
    /// inside brackets, as in `a[i;j]`, splits only at the end of the line. If the table uses `;`,
    /// the line stays whole.
    pub fn split_at_semicolons<'t>(&self, line: &'t str) -> Vec<(&'t str, Option<&'t str>)> {
        if self.uses_semicolon {
            return vec![(line, None)];
        }
        let end = line.trim_end_matches(is_blank).len();
        let mut parts = Vec::new();
        let mut start = 0;
        // A bracket with no partner makes this negative, and the word stays whole.
        let mut depth = 0isize;
        for (at, c) in line.char_indices() {
            match c {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth -= 1,
                ';' if depth == 0 || at + 1 == end => {
                    parts.push((&line[start..at], Some(&line[at..=at])));
                    start = at + 1;
                }
                _ => {}
            }
        }
        parts.push((&line[start..], None));
        parts
    }

    /// Whether `word` is a word of a pattern, or a bracket that groups.
    pub fn has(&self, word: &str) -> bool {
        self.words.contains(word) || self.pairs.iter().flatten().any(|&bracket| bracket == word)
    }

    pub fn is_prefix(&self, word: &str) -> bool {
        self.prefixes.contains(word)
    }

    /// Returns the text with each look-alike replaced by the table's own character.
    pub fn respelt<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if text.contains(|c| self.meant.contains_key(&c)) {
            text.chars().map(|c| *self.meant.get(&c).unwrap_or(&c)).collect()
        } else {
            text.into()
        }
    }

    /// The words of a line, each with its place in the line.
    pub fn split(&self, line: &str) -> Vec<(String, Span)> {
        let respelt = self.respelt(line);
        let masked = self.with_subscripts_masked(&respelt);
        // A look-alike may have another length in bytes, so offsets are mapped back to the original
        // line.
        let mut places = respelt
            .char_indices()
            .zip(line.char_indices())
            .map(|(new, old)| (new.0, old.0))
            .peekable();
        let mut in_line = |at: u32| {
            while places.next_if(|&(new, _)| new < at as usize).is_some() {}
            places.peek().map_or(line.len(), |&(_, old)| old)
        };
        let words = masked.split(is_blank).flat_map(|chunk| self.split_chunk(chunk));
        let mut placed = Vec::new();
        for word in words {
            let span = Span::of(&masked, word);
            let word = respelt[span.range()].replace(is_blank, "");
            let span = Span::new(in_line(span.start), in_line(span.end));
            let written = &line[span.range()];
            if !self.other_powers.contains(&word) {
                placed.push((word, span));
            } else if written.chars().count() == 1 || written.chars().all(|c| "*∗＊".contains(c))
            {
                placed.push((self.power.into(), span));
            } else {
                // `××` is respelt as `**`, but means two multiplication signs and not a power.
                for mark in written.split_inclusive(|_| true) {
                    placed.push((self.respelt(mark).into(), Span::of(line, mark)));
                }
            }
        }
        placed
    }

    /// Returns the line with each subscript overwritten by letters, so that `a[i + 1]` stays one
    /// word. A subscript is a pair of square or curly brackets directly after a name.
    fn with_subscripts_masked(&self, line: &str) -> String {
        let mut masked = String::with_capacity(line.len());
        let mut name = 0;
        let mut subscript = 0;
        let mut depth = 0;
        for (at, c) in line.char_indices() {
            let is = |side: usize| self.pairs[1..].iter().any(|pair| pair[side].starts_with(c));
            let is_name =
                |word: &str| word.starts_with(char::is_alphabetic) && !self.words.contains(word);
            masked.push(c);
            if is(0) && (depth > 0 || is_name(&line[name..at])) {
                subscript = if depth == 0 { at } else { subscript };
                depth += 1;
            } else if is(1) && depth > 0 {
                depth -= 1;
                if depth == 0 {
                    masked.replace_range(subscript.., &"x".repeat(at + 1 - subscript));
                }
            } else if depth == 0 && !c.is_alphanumeric() && c != '_' {
                name = at + c.len_utf8();
            }
        }
        masked
    }

    /// Splits a run of characters with no spaces into words. Brackets and signs such as `+` need no
    /// spaces around them.
    fn split_chunk<'t>(&self, chunk: &'t str) -> Vec<&'t str> {
        let is_bracket =
            |c: char| self.pairs.iter().flatten().any(|bracket| bracket.starts_with(c));
        let mut words = Vec::new();
        for part in chunk.split_inclusive(is_bracket) {
            let (part, bracket) =
                part.split_at(part.len() - usize::from(part.ends_with(is_bracket)));
            let may_be_signed =
                words.last().is_none_or(|last| self.pairs.iter().any(|[open, _]| open == last));
            self.split_at_marks(part, may_be_signed, &mut words);
            words.push(bracket);
        }
        words.retain(|word| !word.is_empty());
        words
    }

    fn split_at_marks<'t>(&self, part: &'t str, may_be_signed: bool, words: &mut Vec<&'t str>) {
        let mut start = 0;
        let mut at = if self.words.contains(part) { part.len() } else { 0 };
        while let Some(c) = part[at..].chars().next() {
            let is_sign =
                at == 0 && may_be_signed && matches!(c, '-' | '+') && !self.is_prefix(&part[..1]);
            if at == start
                && (is_sign || c.is_ascii_digit())
                && let Ok((_, number)) = recognize_float::<_, ()>(&part[at..])
                && !number.ends_with('.')
            {
                at += number.len();
                continue;
            }
            let mut ends = (at + 1..=part.len().min(at + LONGEST_MARK)).rev();
            let is_known = |word: &str| {
                self.words.contains(word) || self.other_powers.iter().any(|sign| sign == word)
            };
            let is_word = |&end: &usize| part.get(at..end).is_some_and(is_known);
            let mark = if c.is_alphanumeric() { None } else { ends.find(is_word) };
            if let Some(end) = mark {
                words.extend([&part[start..at], &part[at..end]]);
                start = end;
            }
            at = mark.unwrap_or(at + c.len_utf8());
        }
        words.push(&part[start..]);
    }
}

/// Whether the patterns already give a meaning to a sign: as a word, as a part of a word, or as two
/// words in a row. With `* _` in the table, `a**b` is `a * (*b)`.
fn can_spell(operators: &[Operator], sign: &str) -> bool {
    let first = &sign[..sign.ceil_char_boundary(1)];
    operators.iter().any(|operator| {
        let shape: Vec<_> = operator.shape().collect();
        let is_operand = |at: usize| shape.get(at) == Some(&None);
        let between_operands = |at: usize| at > 0 && is_operand(at - 1) && is_operand(at + 1);
        shape.iter().enumerate().any(|(at, word)| {
            word.is_some_and(|it| it.contains(sign) || it.contains(first) && !between_operands(at))
        })
    })
}

/// The number that a word begins with, sign included.
pub(super) fn leading_number(word: &str) -> Option<&str> {
    // In `2e` and `2exp`, the letter begins no exponent.
    let before_letter = word.split(char::is_alphabetic).next().unwrap_or(word);
    let number = |text| recognize_float::<_, ()>(text).ok().map(|(_, number)| number);
    number(word).or_else(|| number(before_letter))
}

pub(super) fn is_number(word: &str) -> bool {
    leading_number(word) == Some(word)
}

/// Returns the first character of an operand that is commonly an operator. The signs in a leading
/// number, as in `-1e-3`, and the contents of a subscript are ignored.
pub(super) fn foreign_mark(operand: &str) -> Option<char> {
    const MARKS: &str = "+-*/^=<>&|%!~;×÷−–—·⋅∗↑¬∧∨⊃≡≤≥≠√²³";
    let name = operand.split(['[', '{']).next().unwrap_or(operand);
    let after_number = &name[leading_number(name).map_or(0, str::len)..];
    after_number.chars().find(|&c| MARKS.contains(c))
}
