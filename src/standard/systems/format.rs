//! The format strings of the ACM's proposal of 1964, as Control Data's Algol has them.
//!
//! Commas divide a format into fields. A field with places for characters, such as `+ZD.DD`, takes
//! one item. A field with none, such as `/` for a new line, is a "title" and is written as it is. A
//! count repeats what follows it, so `3D` is `DDD`.

use super::as_real;
use crate::arithmetic::{Fault, Outcome, Type, Value, integer};
use crate::source::{Code, shorten};
use crate::standard::digits::{decimal, scientific};

/// The greatest number of marks in a format, after its repeat counts are expanded.
const MOST_MARKS: usize = 1 << 20;
const QUOTES: [(&str, &str); 4] = [("\"(\"", "\")\""), ("'('", "')'"), ("‘", "’"), ("`", "'")];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    /// A character that is written as it is.
    Text(char),
    /// A place that is filled from an item: one of `DZ.+-"NS`.
    Place(char),
    Comma,
}

/// A parsed format, and the position that the output has reached in it.
#[derive(Clone, Default)]
pub(crate) struct Formatter {
    marks: Vec<Mark>,
    next: usize,
    /// Where a bracketed group with no count begins. Such a group repeats for as long as there are
    /// items.
    endless: Option<usize>,
}

impl Formatter {
    pub(super) fn new(format: &str) -> Outcome<Formatter> {
        let refuse = |why: &str| {
            Fault::new(Code::Output, format!("the format `{}` {why}", shorten(format, 40)))
        };
        let mut this = Formatter::default();
        let mut groups = Vec::new();
        let mut rest = format;
        let mut count: Option<usize> = None;
        while let Some(c) = rest.chars().next() {
            let quotes = QUOTES.into_iter().find(|(open, _)| rest.starts_with(open));
            let mut from = this.marks.len();
            rest = &rest[quotes.map_or(c.len_utf8(), |(open, _)| open.len())..];
            match c.to_ascii_uppercase() {
                _ if let Some((_, close)) = quotes => {
                    let (text, after) = rest
                        .split_once(close)
                        .ok_or_else(|| refuse("has a string that never ends"))?;
                    this.marks.extend(text.chars().filter(|&c| c != '\n').map(Mark::Text));
                    rest = after;
                }
                _ if c.is_whitespace() => continue,
                '0'..='9' => {
                    let digit = c as usize - '0' as usize;
                    count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit));
                    continue;
                }
                '(' => {
                    this.marks.push(Mark::Comma);
                    groups.push((this.marks.len(), count.take()));
                }
                ')' => {
                    (from, count) = groups.pop().ok_or_else(|| refuse("has a `)` too many"))?;
                    this.marks.push(Mark::Comma);
                    if count.is_none()
                        && this.marks[from..].iter().any(|mark| matches!(mark, Mark::Place(_)))
                    {
                        this.endless = Some(from);
                        break;
                    }
                }
                ',' => this.marks.push(Mark::Comma),
                'B' => this.marks.push(Mark::Text(' ')),
                '/' => this.marks.push(Mark::Text('\n')),
                '*' | '↑' => this.marks.push(Mark::Text('\x0C')),
                '"' | '\'' | '⏨' => this.marks.push(Mark::Place('"')),
                place @ ('D' | 'Z' | '.' | '+' | '-' | 'N' | 'S') => {
                    this.marks.push(Mark::Place(place))
                }
                _ => return Err(refuse(&format!("has `{c}`, which means nothing there"))),
            }
            let once = this.marks.split_off(from);
            let times = count.take().unwrap_or(1);
            if from.saturating_add(once.len().saturating_mul(times)) > MOST_MARKS {
                return Err(refuse("is too long"));
            }
            this.marks.extend(once.repeat(times));
        }
        Ok(this)
    }

    fn field(&self) -> &[Mark] {
        self.marks
            .get(self.next..)
            .and_then(|rest| rest.split(|&mark| mark == Mark::Comma).next())
            .unwrap_or_default()
    }

    /// Returns the text of the fields up to the next field that takes an item, and moves past them.
    pub(super) fn titles(&mut self) -> String {
        let mut text = String::new();
        while self.next < self.marks.len() && places(self.field()).next().is_none() {
            text += &fill(self.field(), "".chars());
            self.next += self.field().len() + 1;
        }
        text
    }

    /// Returns any titles, followed by `value` formatted in the next field that takes an item.
    /// `string` is the value's text, if the value is a string.
    pub(super) fn item(&mut self, value: Value, string: Option<&str>) -> String {
        let mut text = self.titles();
        if let Some(from) = self.endless
            && self.next >= self.marks.len()
        {
            self.next = from;
            text += &self.titles();
        }
        let field = self.field();
        let picture: String = places(field).collect();
        let whole = || string.map_or_else(|| standard(value), String::from);
        text += &match string {
            _ if picture.is_empty() => whole(),
            Some(string) if picture.starts_with('S') => {
                fill(field, string.chars().chain(std::iter::repeat(' ')))
            }
            _ if picture.starts_with(['N', 'S']) || !value.ty.is_arithmetic() => {
                in_place_of(field, &whole())
            }
            _ => match number(&picture, value) {
                Some(filled) => fill(field, filled.chars()),
                None => in_place_of(field, &format!("*{}*", whole().trim_end())),
            },
        };
        self.next += field.len() + 1;
        text
    }
}

fn places(field: &[Mark]) -> impl Iterator<Item = char> {
    field.iter().filter_map(|mark| if let Mark::Place(place) = mark { Some(*place) } else { None })
}

/// Returns the text of a field, with one character of `filling` in each place.
fn fill(field: &[Mark], mut filling: impl Iterator<Item = char>) -> String {
    field
        .iter()
        .filter_map(|mark| if let Mark::Text(c) = mark { Some(*c) } else { filling.next() })
        .collect()
}

/// Returns the text of a field, with `text` in place of all its places.
fn in_place_of(field: &[Mark], text: &str) -> String {
    let (before, after) =
        field.split_at(field.iter().position(|mark| matches!(mark, Mark::Place(_))).unwrap_or(0));
    [&fill(before, "".chars()), text, &fill(after, "".chars())].concat()
}

/// Formats a value in the standard format, such as `+1.0000000000000"+002`, followed by two blanks.
fn standard(value: Value) -> String {
    let as_number =
        value.ty.is_arithmetic().then(|| number("+D.DDDDDDDDDDDDD\"+DDD", value)).flatten();
    as_number.unwrap_or_else(|| value.to_string().to_uppercase()) + "  "
}

/// Returns one character for each place of the picture, or `None` if the number does not fit.
fn number(picture: &str, value: Value) -> Option<String> {
    let digits_in = |part: &str| part.matches(['D', 'Z']).count();
    let (mantissa, exponent) =
        picture.split_once('"').map_or((picture, None), |(a, b)| (a, Some(b)));
    let all = digits_in(mantissa);
    let x = as_real(value);
    let decimals = mantissa.split_once('.').map_or(0, |(_, after)| digits_in(after));
    if all > 400 {
        return None;
    }
    let Some(exponent) = exponent else {
        let digits = match value.ty {
            Type::Integer => {
                format!("{}{}", integer(value.word).unsigned_abs(), "0".repeat(decimals))
            }
            _ => decimal(x, decimals, all < 15).replace('.', ""),
        };
        return signed(mantissa, &digits, x < 0.0);
    };
    let (digits, power) = scientific(x, all);
    let power = if x == 0.0 { 0 } else { power + 1 - (all - decimals) as i64 };
    Some(format!(
        "{}\"{}",
        signed(mantissa, &digits, x < 0.0)?,
        signed(exponent, &power.abs().to_string(), power < 0)?
    ))
}

/// Puts digits and a sign into a picture with no exponent. A leading sign moves right, past the
/// zeros that `Z` turns into blanks. Returns `None` if they do not fit.
fn signed(picture: &str, digits: &str, is_negative: bool) -> Option<String> {
    let digits = digits.trim_start_matches('0');
    let zeros = picture.matches(['D', 'Z']).count().checked_sub(digits.len())?;
    if is_negative && !digits.is_empty() && !picture.contains(['+', '-']) {
        return None;
    }
    let mut digits = std::iter::repeat_n('0', zeros).chain(digits.chars());
    let mut text = Vec::new();
    let mut is_leading = true;
    for place in picture.chars() {
        let c = match place {
            '+' | '-' if is_negative => '-',
            '-' => ' ',
            'D' | 'Z' => digits.next()?,
            other => other,
        };
        is_leading &= matches!((place, c), ('Z', '0') | ('+' | '-', _));
        if is_leading && place == 'Z' { text.insert(0, ' ') } else { text.push(c) }
    }
    Some(text.into_iter().collect())
}
