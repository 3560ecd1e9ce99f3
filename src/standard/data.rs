//! Reads numbers from a program's input, in the forms that people type and paste.
//!
//! Blanks, commas and semicolons separate numbers. A comma that could also be part of a number, as
//! in `1,5` or `1,000`, is an error instead of a guess.

use super::Host;
use super::host::{LONGEST_WORD, input_ended};
use crate::arithmetic::{Fault, Outcome};
use crate::source::{Code, EXPONENTS, MINUS_SIGNS, excerpt};

/// The no-break, figure, thin and narrow spaces, which typesetters put between groups of digits.
const GROUP_SPACES: [char; 4] = ['\u{A0}', '\u{2007}', '\u{2009}', '\u{202F}'];
/// How many characters after a comma are examined to decide whether the comma is inside a number.
const LONGEST_WITH_COMMAS: usize = 100;

/// What ended the last number that was read.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Separator {
    /// Whitespace. A `,` or a `;` may still follow.
    Blank,
    /// A `,` or a `;`, or the start of the input.
    #[default]
    Mark,
    /// A comma with no blank after it that was found to be a separator. The other commas up to the
    /// next blank are then separators too.
    CommaInList,
}

/// Replaces a typographic minus sign with `-`, and returns any other character unchanged.
pub(super) fn plain(c: char) -> char {
    if MINUS_SIGNS.contains(c) { '-' } else { c }
}

/// Moves the next input character to `number`, if it is one of `GROUP_SPACES` and stands between
/// groups of three digits.
pub(super) fn take_group_space(host: &mut dyn Host, number: &mut String) -> Outcome<()> {
    let before = number.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = number.len() - before.len();
    let is_fraction = before.contains('.');
    let may_end_group = match before.chars().next_back() {
        None | Some('+' | '-') => before.len() <= 1 && (1..=3).contains(&digits),
        Some(last) => (last == '.' || GROUP_SPACES.contains(&last)) && digits == 3,
    };
    if !may_end_group || !host.peek(0)?.is_some_and(|c| GROUP_SPACES.contains(&c)) {
        return Ok(());
    }
    for ahead in 1..=3 {
        if !host.peek(ahead)?.is_some_and(|c| c.is_ascii_digit()) {
            return Ok(());
        }
    }
    if !host.peek(4)?.is_some_and(|c| c.is_ascii_digit() || c == '.' && is_fraction) {
        number.extend(host.read()?);
    }
    Ok(())
}

pub(super) fn without_group_spaces(number: &str) -> String {
    number.replace(GROUP_SPACES, "")
}

/// Whether the number read so far ends with an exponent mark, or with such a mark and a sign.
fn awaits_exponent(number: &str) -> bool {
    let number = number.strip_suffix(['+', '-']).unwrap_or(number);
    let is_mantissa = |text: &str| text.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    EXPONENTS.iter().any(|mark| number.ends_with(mark))
        || number.strip_suffix(['e', 'E']).is_some_and(is_mantissa)
}

/// Reads the next number and the separator that ends it, and returns the number's text.
pub(super) fn number(host: &mut dyn Host) -> Outcome<String> {
    let mut number = String::new();
    loop {
        take_group_space(host, &mut number)?;
        let separator = match host.read()?.map(plain) {
            None if number.is_empty() => return Err(input_ended()),
            None => Separator::Blank,
            Some(';') => Separator::Mark,
            Some(',') => comma(host, &without_group_spaces(&number))?,
            Some(c) if c.is_whitespace() && c != '\n' && awaits_exponent(&number) => continue,
            Some(c) if c.is_whitespace() => Separator::Blank,
            Some(_) if number.len() > LONGEST_WORD => {
                return Err(Fault::new(
                    Code::Input,
                    "a word of the input is too long to be a number",
                ));
            }
            Some(c) => {
                number.push(c);
                continue;
            }
        };
        let last = &mut host.state().separator;
        if !number.is_empty() {
            *last = separator;
            return Ok(without_group_spaces(&number));
        }
        match (*last, separator) {
            (Separator::Blank, _) => *last = separator,
            (_, Separator::Blank) => {}
            _ => {
                let fault =
                    Fault::new(Code::Input, "the input lacks a number before a `,` or a `;`");
                return Err(fault.hint("write 0 for an empty field, or remove the separator"));
            }
        }
    }
}

/// Classifies the comma that was just read after the text `before`. Fails if the comma may be part
/// of a number.
fn comma(host: &mut dyn Host, before: &str) -> Outcome<Separator> {
    if host.peek(0)?.is_none_or(char::is_whitespace) {
        return Ok(Separator::Mark);
    }
    if host.state().separator == Separator::CommaInList {
        return Ok(Separator::CommaInList);
    }
    let mut word = format!("{before},");
    for ahead in 0..LONGEST_WITH_COMMAS {
        match host.peek(ahead)? {
            Some(c) if c != ';' && !c.is_whitespace() => word.push(plain(c)),
            _ => break,
        }
    }
    let word = word.trim_end_matches(',');
    let as_one = match (reading(word, ',', '.'), reading(word, '.', ',')) {
        (None, None) => return Ok(Separator::CommaInList),
        (Some(decimal), None) => format!("{decimal}, with a decimal comma"),
        (None, Some(whole)) => format!("{whole}, with a comma for thousands"),
        (Some(decimal), Some(whole)) => format!("{decimal} or {whole}, with a comma inside"),
    };
    let apart: Vec<_> = word.split(',').filter(|part| !part.is_empty()).collect();
    let message = format!(
        "the input `{}` may be {as_one}, or else {}",
        excerpt(word),
        apart.join(" and then ")
    );
    Err(Fault::new(Code::Input, message).hint(
        "for one number, write a decimal point and no other mark; for several, put a blank after each comma",
    ))
}

/// Tries to read `word` as a number with these marks for the decimal point and for thousands.
/// Returns the number in plain form: `1.234,5` gives `1234.5` if `point` is a comma.
fn reading(word: &str, point: char, thousands: char) -> Option<String> {
    let are_digits =
        |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let mantissa = mantissa.trim_start_matches(['+', '-']);
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, "0"));
    let is_whole = match whole.split_once(thousands) {
        None => whole.is_empty() || are_digits(whole),
        Some((first, rest)) => {
            let is_group = |group: &str| group.len() == 3 && are_digits(group);
            are_digits(first)
                && first.len() <= 3
                && !first.starts_with('0')
                && rest.split(thousands).all(is_group)
        }
    };
    let is_number =
        is_whole && are_digits(fraction) && are_digits(exponent.trim_start_matches(['+', '-']));
    is_number.then(|| word.replace(thousands, "").replace(point, "."))
}
