//! Control Data's Algol, as far as the NUMAL library and its examples use it.

use super::{Formatter, clock, random, set_random, write};
use crate::arithmetic::{Outcome, Type, Value, Word};
use crate::standard::report::check_channel;
use crate::standard::{ANY, Arguments, Host, INTEGER, Procedure, REAL, STRING};

#[rustfmt::skip]
pub(super) const PROCEDURES: &[Procedure] = &[
    Procedure::new(&["OUTPUT"],       &[INTEGER, STRING], |host, [channel, text, ..]| begin(host, [channel; 4]).and_then(|_| set_format(host, [text; 4]))).listing(),
    Procedure::new(&["OUTPUT"],       &[ANY],             item).printing(),
    Procedure::new(&["OUTPUT"],       &[],                end),
    Procedure::new(&["FORMAT"],       &[STRING],          set_format),
    Procedure::new(&["CLOCK"],        &[],                clock).giving(Type::Real),
    Procedure::new(&["RANDOM"],       &[],                random).giving(Type::Real),
    Procedure::new(&["SETRANDOM"],    &[REAL],            set_random),
    // The parts of OUTLIST.
    Procedure::new(&["OUTLISTBEGIN"], &[INTEGER],         begin),
    Procedure::new(&["OUTLISTITEM"],  &[ANY],             item).printing(),
    Procedure::new(&["OUTLISTEND"],   &[],                end),
];

/// At most this many lists are kept open. Lists nest because evaluating an item may itself print,
/// and a jump out of a list leaves it open for ever.
const MOST_OPEN: usize = 1000;

fn begin(host: &mut dyn Host, [channel, ..]: Arguments) -> Outcome<Word> {
    check_channel(host, channel, 1)?;
    let lists = &mut host.state().lists;
    lists.push_back(Formatter::default());
    lists.drain(..lists.len().saturating_sub(MOST_OPEN));
    Ok(0)
}

fn set_format(host: &mut dyn Host, [text, ..]: Arguments) -> Outcome<Word> {
    let formatter = Formatter::new(&host.string(text))?;
    if let Some(list) = host.state().lists.back_mut() {
        *list = formatter;
    }
    Ok(0)
}

/// Writes one item in the current format. An array is written row by row.
fn item(host: &mut dyn Host, [item, ..]: Arguments) -> Outcome<Word> {
    let values = match host.unpack(item) {
        Value { ty: Type::Parameter, .. } => host
            .elements(item)?
            .into_iter()
            .map(|address| host.value_at(address))
            .collect::<Outcome<_>>()?,
        value => vec![value],
    };
    for value in values {
        let string = (value.ty == Type::String).then(|| host.string(value.word));
        let text = host.state().lists.back_mut().map(|list| list.item(value, string.as_deref()));
        host.write(&text.unwrap_or_default())?;
    }
    Ok(0)
}

fn end(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let text = host.state().lists.pop_back().map(|mut list| list.titles());
    write(host, &text.unwrap_or_default())
}
