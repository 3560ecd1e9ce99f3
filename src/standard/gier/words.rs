//! How a GIER word of 40 bits represents an integer, a Boolean, a real or a short string.
//!
//! Bit 0 is the leftmost bit, and is the sign. gier holds a pattern of 40 bits as the signed
//! integer with those bits.

use std::ops::RangeInclusive;

use crate::arithmetic::gier::parts;
use crate::arithmetic::{Word, forty_bits, integer, real};
use crate::source::flexowriter::{self, LOWER_CASE, UPPER_CASE};

/// Marks a string value whose low 40 bits hold the characters themselves.
const PACKED: Word = 1 << 50;
/// Marks the number of a string that is too long for a word, when the string is used as another
/// type. The result is outside the 40-bit range, so `to_string` can recognise it.
const LONG: Word = 1 << 49;
/// The code in the first four bits of a short string, and in its unused places.
const END: Word = 10;

/// The code in the first four bits of a string's word when more words follow.
const MORE: Word = 15;

/// Returns the unsigned number in a range of a word's bits.
pub(super) fn field(word: Word, bits: RangeInclusive<u32>) -> Word {
    word << (24 + bits.start()) >> (63 + bits.start() - bits.end())
}

/// Returns `word` with `number` in a range of its bits, or `None` if the number does not fit.
pub(super) fn with_field(word: Word, bits: RangeInclusive<u32>, number: Word) -> Option<Word> {
    let ones = field(Word::MAX, bits.clone());
    let right = 39 - bits.end();
    (number <= ones).then(|| forty_bits(word & !(ones << right) | number << right))
}

/// Returns the 40 bits of a real. The exponent is in bits 0 to 9. The mantissa is in the other
/// bits, with its units digit at bit 11.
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

/// Packs up to six character codes into a word, with the first code rightmost.
pub(super) fn of_codes(codes: &[i64]) -> Word {
    let code = |place: usize| codes.get(place).map_or(END, |&code| code.min(63) as Word);
    forty_bits((0..6).rev().fold(END, |word, place| word << 6 | code(place)))
}

/// Returns the bits of the string whose value is `word` and whose text is `text`. A text of more
/// than six codes does not fit, and is marked with `LONG` instead.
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

/// Converts bits to a string value. This is the inverse of `of_string`.
pub(super) fn to_string(bits: Word) -> Word {
    if bits >> 40 == LONG >> 40 { bits ^ LONG } else { PACKED | bits << 24 >> 24 }
}

/// Returns the text of a `PACKED` string, or `None` for any other string.
pub(crate) fn packed_text(word: Word) -> Option<String> {
    text_in_case(word, &mut false)
}

/// Like `packed_text`, for one word of a longer string. `is_upper` carries the case from word to
/// word. The code for a new line, 64, needs seven bits, so it is stored as 63.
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
