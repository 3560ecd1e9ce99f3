//! Converts between a layout's picture and the 40-bit word that holds it in GIER Algol 4. The
//! fields are those that `tapes/mk/layout1.asc` in the archive decodes.

use std::ops::RangeInclusive;

use super::words::{field, with_field};
use crate::arithmetic::Word;

/// A 1 for each blank before the layout, then a 0, and then a bit for each place that says whether
/// a blank follows it.
const BLANKS: RangeInclusive<u32> = 0..=19;
const SIGNIFICANT: RangeInclusive<u32> = 20..=23;
const WHOLE: RangeInclusive<u32> = 24..=27;
const SIGN: RangeInclusive<u32> = 28..=29;
const DECIMALS: RangeInclusive<u32> = 30..=33;
const PADDED: RangeInclusive<u32> = 34..=34;
const EXPONENT: RangeInclusive<u32> = 35..=37;
const EXPONENT_SIGN: RangeInclusive<u32> = 38..=39;

const SIGNS: [&str; 4] = ["", "-", "+", "±"];

/// Returns the picture that a word encodes, or `None` if the `BLANKS` field is all ones.
pub(crate) fn picture(word: Word) -> Option<String> {
    let number = |bits| field(word, bits) as usize;
    let mut blanks = BLANKS.map(|bit| field(word, bit..=bit) == 1);
    let mut text = " ".repeat(blanks.position(|is_blank| !is_blank)?) + SIGNS[number(SIGN)];
    let digit = |place| match place {
        0 if number(PADDED) == 1 => "p".to_string(),
        _ => if place < number(SIGNIFICANT) { "d" } else { "0" }.into(),
    };
    let mut places: Vec<_> = (0..number(WHOLE) + number(DECIMALS)).map(digit).collect();
    if number(DECIMALS) > 0 {
        places.insert(number(WHOLE), ".".into());
    }
    if number(EXPONENT) > 0 {
        places.push(format!("'{}", SIGNS[number(EXPONENT_SIGN)]));
        places.resize(places.len() + number(EXPONENT), "d".into());
    }
    for place in places {
        text.extend([place.as_str(), if blanks.next() == Some(true) { " " } else { "" }]);
    }
    Some(text.trim_end().into())
}

/// Returns the word that encodes a picture, or `None` if GIER Algol 4 could not encode it, as with
/// version III's `n`.
pub(crate) fn bits(text: &str) -> Option<Word> {
    let margin = text.len() - text.trim_start().len();
    let (number, exponent) = text[margin..].split_once('\'').unwrap_or((&text[margin..], ""));
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let sign = |part: &str| SIGNS.iter().rposition(|sign| part.starts_with(sign)).unwrap_or(0);
    let places = |part: &str| part.matches(['p', 'd', '0']).count();
    let fields = [
        (SIGNIFICANT, number.matches(['p', 'd']).count()),
        (WHOLE, places(whole)),
        (SIGN, sign(number)),
        (DECIMALS, places(decimals)),
        (PADDED, number.matches('p').count()),
        (EXPONENT, places(exponent)),
        (EXPONENT_SIGN, sign(exponent)),
    ];
    let unsigned = text[margin..].replace(['-', '+', '±'], "");
    let gaps =
        unsigned.match_indices(' ').enumerate().map(|(before, (at, _))| margin + at - before);
    let blanks = (0..margin)
        .chain(gaps)
        .filter_map(|bit| u32::try_from(bit).ok().filter(|it| BLANKS.contains(it)));
    let mut all = fields.into_iter().chain(blanks.map(|bit| (bit..=bit, 1)));
    let word = all.try_fold(0, |word, (bits, value)| with_field(word, bits, value as Word))?;
    (picture(word)? == text).then_some(word)
}
