//! Erik Schönfelder's NASE A60.

use super::{random, write};
use crate::arithmetic::{Outcome, Type, Word, integer, is_true, real};
use crate::standard::digits::scientific;
use crate::standard::report::{check_channel, output};
use crate::standard::{ANY, Arguments, Host, INTEGER, Procedure, STRING, TO_INTEGER};

#[rustfmt::skip]
pub(super) const PROCEDURES: &[Procedure] = &[
    Procedure::new(&["vprint"],    &[],                            |_, _| Ok(0)).listing(),
    Procedure::new(&["vprint"],    &[ANY],                         print_item).printing(),
    Procedure::new(&["vprint"],    &[],                            |host, _| write(host, "\n")),
    Procedure::new(&["rand"],      &[],                            random).giving(Type::Real),
    Procedure::new(&["outsymbol"], &[INTEGER, STRING, INTEGER],    out_symbol),
    Procedure::new(&["insymbol"],  &[INTEGER, STRING, TO_INTEGER], in_symbol),
];

fn print_item(host: &mut dyn Host, [item, ..]: Arguments) -> Outcome<Word> {
    let value = host.unpack(item);
    let text = match value.ty {
        Type::Real => {
            let x = real(value.word);
            let sign = if x < 0.0 { "-" } else { "" };
            let (digits, power) = scientific(x, 8);
            format!("  {:>15} ", format!("{sign}{}.{}e{power:+03}", &digits[..1], &digits[1..]))
        }
        Type::Boolean => if is_true(value.word) { " T " } else { " F " }.into(),
        Type::String => host.string(value.word),
        _ => format!("  {:>15} ", value.to_string()),
    };
    write(host, &text)
}

/// Writes the character at `place` in the string, counted from 0. A negative `place` is the negated
/// code of the character to write. A `place` beyond the string writes nothing.
fn out_symbol(host: &mut dyn Host, [channel, text, place, _]: Arguments) -> Outcome<Word> {
    let chosen = match integer(place) {
        ..0 => u32::try_from(integer(place).unsigned_abs()).ok().and_then(char::from_u32),
        _ => host.string(text).chars().nth(place as usize),
    };
    output(host, channel, &String::from_iter(chosen))
}

fn in_symbol(host: &mut dyn Host, [channel, text, variable, _]: Arguments) -> Outcome<Word> {
    check_channel(host, channel, 0)?;
    let read = host.character()?;
    let place = host
        .string(text)
        .chars()
        .position(|c| c == read)
        .map_or(-(read as i64), |place| place as i64);
    host.assign(variable, place as Word, Type::Integer).map(|()| 0)
}
