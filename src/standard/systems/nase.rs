//! Erik Schönfelder's NASE A60.

use super::{random, write};
use crate::arithmetic::{Outcome, Type, Word, integer, is_true, real};
use crate::standard::digits::scientific;
use crate::standard::report::check_channel;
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
            let (sign, (digits, power)) =
                (if real(value.word) < 0.0 { "-" } else { "" }, scientific(real(value.word), 8));
            format!("  {:>15} ", format!("{sign}{}.{}e{power:+03}", &digits[..1], &digits[1..]))
        }
        Type::Boolean => if is_true(value.word) { " T " } else { " F " }.into(),
        Type::String => host.string(value.word),
        _ => format!("  {:>15} ", value.to_string()),
    };
    write(host, &text)
}

/// The place in the string counts from 0. A negative one is a character's code, and one too large gives nothing.
fn out_symbol(host: &mut dyn Host, [channel, text, place, _]: Arguments) -> Outcome<Word> {
    check_channel(host, channel, 1)?;
    let chosen = match integer(place) {
        ..0 => u32::try_from(integer(place).unsigned_abs()).ok().and_then(char::from_u32),
        _ => host.string(text).chars().nth(place as usize),
    };
    write(host, &String::from_iter(chosen))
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
