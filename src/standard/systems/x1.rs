//! The Electrologica X1, as Serge Vakulenko's x1-algol-compiler has it.

use super::{clock, random, set_random, write};
use crate::arithmetic::{Outcome, Type, Value, Word, integer, real};
use crate::standard::digits::{decimal, scientific};
use crate::standard::report::general;
use crate::standard::{ANY, Arguments, Host, INTEGER, Procedure, REAL};

#[rustfmt::skip]
pub(super) const PROCEDURES: &[Procedure] = &[
    Procedure::new(&["print"],     &[],                       |host, _| { take_items(host); Ok(0) }).listing(),
    Procedure::new(&["print"],     &[ANY],                    hold_item).holding(),
    Procedure::new(&["print"],     &[],                       print_items),
    Procedure::new(&["FIXT"],      &[INTEGER, INTEGER, REAL], |host, [n, m, x, _]| write(host, &fixed(n, m, real(x), sign(real(x))))).printing(),
    Procedure::new(&["ABSFIXT"],   &[INTEGER, INTEGER, REAL], |host, [n, m, x, _]| write(host, &fixed(n, m, real(x).abs(), ' '))).printing(),
    Procedure::new(&["FLOT"],      &[INTEGER, INTEGER, REAL], |host, [n, m, x, _]| write(host, &floating(n, m, real(x)))).printing(),
    Procedure::new(&["PRSYM"],     &[INTEGER],                |host, [code, ..]| write(host, &String::from_iter(symbols().find(|it| it.0 == code).map(|it| it.1)))),
    Procedure::new(&["RESYM"],     &[],                       read_symbol).giving(Type::Integer),
    Procedure::new(&["TIMEOFDAY"], &[],                       clock).giving(Type::Real),
    Procedure::new(&["RANDOM"],    &[],                       random).giving(Type::Real),
    Procedure::new(&["SETRANDOM"], &[REAL],                   set_random),
];

/// The most places that a field may ask for.
const MOST_PLACES: i64 = 100;

/// The X1's character code, as runs of consecutive characters. Each run is paired with the code of
/// its first character.
const CODES: [(Word, &str); 9] = [
    (0, "0123456789abcdefghijklmnopqrstuvwxyz"),
    (37, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
    (64, "+-×/÷↑>≥=≤<≠¬∧∨⊃≡"),
    (87, ",.⏨:;"),
    (93, " "),
    (98, "()[]`'"),
    (118, "\t\n"),
    (121, "\"?"),
    (66, "*"),
];

fn symbols() -> impl Iterator<Item = (Word, char)> {
    CODES.into_iter().flat_map(|(first, run)| (first..).zip(run.chars()))
}

/// A character that has no code is read as a question mark.
fn read_symbol(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let read = host.character()?;
    Ok(symbols().find(|it| it.1 == read).map_or(122, |it| it.0))
}

/// Stores an item of `print`, with the depth of its call. `print` evaluates all its items before it
/// prints any, and evaluating an item may call `print` again. Items of a greater depth are dropped
/// here: they were left by a `print` that a jump ended.
fn hold_item(host: &mut dyn Host, [item, ..]: Arguments) -> Outcome<Word> {
    let value = host.unpack(item);
    let depth = host.depth();
    let held = &mut host.state().held;
    held.truncate(held.partition_point(|&(its_depth, _)| its_depth <= depth));
    held.push((depth, value));
    Ok(0)
}

/// Removes and returns the items that the current call of `print` has stored.
fn take_items(host: &mut dyn Host) -> Vec<Value> {
    let depth = host.depth();
    let held = &mut host.state().held;
    let taken = held.drain(held.partition_point(|&(its_depth, _)| its_depth < depth)..);
    taken.filter(|&(its_depth, _)| its_depth == depth).map(|(_, value)| value).collect()
}

fn print_items(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let items = take_items(host);
    let text = |value: Value| match value.ty {
        _ if let Some(formula) = host.unknown(value.word) => formula,
        Type::Real => general(real(value.word), 13),
        Type::String => host.string(value.word),
        _ => value.to_string(),
    };
    let texts: Vec<_> = items.into_iter().map(text).collect();
    write(host, &texts.join(" "))
}

fn sign(x: f64) -> char {
    if x < 0.0 { '-' } else { '+' }
}

fn places(count: Word) -> usize {
    integer(count).clamp(0, MOST_PLACES) as usize
}

/// Formats a number for `FIXT` and `ABSFIXT`. A number that is too large for its places is written
/// as by `FLOT(13, 3, x)`.
fn fixed(before: Word, after: Word, x: f64, sign: char) -> String {
    let before = places(before);
    let after = places(after);
    let digits = decimal(x, after, after < 12);
    let digits = if after > 0 { digits.trim_start_matches('0') } else { &digits };
    let width = before + after + usize::from(after > 0);
    if digits.len() > width { floating(13, 3, x) } else { format!("{sign}{digits:>width$} ") }
}

fn floating(digits: Word, exponent_places: Word, x: f64) -> String {
    let (mantissa, power) = scientific(x, places(digits));
    let power = if x == 0.0 { 0 } else { power + 1 };
    let width = places(exponent_places);
    format!("{}.{mantissa}⏨{}{:>width$} ", sign(x), sign(power as f64), power.abs())
}
