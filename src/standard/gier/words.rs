//! The 40 bits of a word, as an integer, a Boolean, a real or a short string has them.
//!
//! Bit 0 is the leftmost, and the sign. A word is held as the integer that it is.

use std::ops::RangeInclusive;

use crate::arithmetic::gier::parts;
use crate::arithmetic::{Word, forty_bits, integer, real};
use crate::source::flexowriter::{self, LOWER_CASE, UPPER_CASE};

/// A string that is held as its characters has this bit set, above its 40.
const PACKED: Word = 1 << 50;
/// A string too long for a word is known by its number, with this bit. It is no pattern of 40 bits.
const LONG: Word = 1 << 49;
/// The code in the first four bits of a short string, and in its unused places.
const END: Word = 10;

/// The code in the first four bits of a word of a string that has more words.
const MORE: Word = 15;

/// The number in some bits of a word.
pub(super) fn field(word: Word, bits: RangeInclusive<u32>) -> Word {
    word << (24 + bits.start()) >> (63 + bits.start() - bits.end())
}

/// The word with a number in some of its bits, if that fits there.
pub(super) fn with_field(word: Word, bits: RangeInclusive<u32>, number: Word) -> Option<Word> {
    let (ones, right) = (field(Word::MAX, bits.clone()), 39 - bits.end());
    (number <= ones).then(|| forty_bits(word & !(ones << right) | number << right))
}

/// The exponent is in bits 0 to 9, and the mantissa in the rest, with its unit at bit 11.
pub(super) fn of_real(word: Word) -> Word {
    let x = real(word);
    if x == 0.0 {
        return 0;
    }
    let (mantissa, exponent) = parts(x);
    forty_bits((exponent << 30 | mantissa & ((1 << 30) - 1)) as Word)
}

pub(super) fn to_real(bits: Word) -> f64 {
    let exponent = integer(forty_bits(bits)) >> 30;
    let mantissa = integer(bits << 34) >> 34;
    mantissa as f64 * 2f64.powi(exponent as i32 - 28)
}

/// Up to six codes in a word, the first rightmost.
pub(super) fn of_codes(codes: &[i64]) -> Word {
    let code = |place: usize| codes.get(place).map_or(END, |&code| code.min(63) as Word);
    forty_bits((0..6).rev().fold(END, |word, place| word << 6 | code(place)))
}

/// The string with this word and this text.
pub(super) fn of_string(word: Word, text: &str) -> Word {
    if word & PACKED != 0 {
        return forty_bits(word);
    }
    let mut codes = Vec::new();
    let mut was_upper = false;
    for c in text.chars().take(7) {
        let (code, is_upper) = flexowriter::code(c, was_upper);
        if std::mem::replace(&mut was_upper, is_upper) != is_upper {
            codes.push(if is_upper { UPPER_CASE } else { LOWER_CASE });
        }
        codes.push(code);
    }
    if codes.len() <= 6 { of_codes(&codes) } else { LONG | word }
}

pub(super) fn to_string(bits: Word) -> Word {
    if bits >> 40 == LONG >> 40 { bits ^ LONG } else { PACKED | bits << 24 >> 24 }
}

/// The text of a string that is held as its characters.
pub(crate) fn packed_text(word: Word) -> Option<String> {
    text_in_case(word, &mut false)
}

/// The same for one word of several, between which the case is kept. In six bits, 63 stands for a new line.
pub(super) fn text_in_case(word: Word, is_upper: &mut bool) -> Option<String> {
    let codes = (0..6).map(|place| word >> (6 * place) & 63).take_while(|&code| code != END);
    let typed = codes.filter_map(|code| {
        *is_upper = code as i64 == UPPER_CASE || *is_upper && code as i64 != LOWER_CASE;
        flexowriter::character(if code == 63 { 64 } else { code as i64 }, *is_upper)
    });
    (word & PACKED != 0).then(|| typed.collect())
}

/// Whether a string ends with this word.
pub(super) fn is_last(word: Word) -> bool {
    word & PACKED == 0 || field(word, 0..=3) != MORE
}
