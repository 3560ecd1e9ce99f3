//! GIER Algol III's `pack` and `split`. Each call here handles one group of parameters: the first
//! bit, the last bit, and a number.
//!
//! On the GIER, bits 40 and 41 were the two mark bits of a cell. gier has no mark bits, so they are
//! always zero.

use super::words::{field, with_field};
use crate::arithmetic::{Fault, Outcome, Type, Word, forty_bits, integer};
use crate::source::Code;
use crate::standard::{Arguments, Host};

/// Checks a range of bits. Returns its first bit, its last bit within the 40-bit word, and how many
/// mark bits it includes.
fn bits(first: Word, last: Word) -> Outcome<(u32, u32, u32)> {
    if first > last || last > 41 {
        let message = format!("there are no bits {} to {}", integer(first), integer(last));
        return Err(Fault::new(Code::Index, message).hint("bits count from 0 at the left, to 39"));
    }
    Ok((first as u32, last.min(39) as u32, (last + 1).saturating_sub(first.max(40)) as u32))
}

pub(super) fn pack(host: &mut dyn Host, [variable, from, to, number]: Arguments) -> Outcome<Word> {
    let (first, last, marks) = bits(from, to)?;
    let old = host.value_at(variable)?;
    if old.ty != Type::Boolean {
        return Err(Fault::new(
            Code::Misuse,
            format!("a Boolean is needed here, but this is {}", old.ty.with_article()),
        ));
    }
    if number & ((1 << marks) - 1) != 0 {
        let fault = Fault::new(Code::Index, "bits 40 and 41 can only be zero");
        return Err(fault.hint("they are the marks of a cell, which gier does not have"));
    }
    let packed = match (first, to) {
        (0, 39) if number == forty_bits(number) || number >> 40 == 0 => Some(forty_bits(number)),
        (40.., _) if number == 0 => Some(old.word),
        (0, 39) | (40.., _) => None,
        _ => with_field(old.word, first..=last, number >> marks),
    };
    let message = || format!("{} does not fit in bits {from} to {to}", integer(number));
    let packed = packed.ok_or_else(|| Fault::new(Code::Overflow, message()))?;
    host.assign(variable, packed, Type::Boolean).map(|()| variable)
}

/// Assigns the number in a range of bits to a variable. The number is unsigned, unless the range
/// has 40 bits or more.
pub(super) fn split(host: &mut dyn Host, [word, from, to, variable]: Arguments) -> Outcome<Word> {
    let (first, last, marks) = bits(from, to)?;
    let number = if first > last { 0 } else { forty_bits(field(word, first..=last) << marks) };
    host.devices().last_split = number;
    host.assign(variable, number, Type::Integer).map(|()| word)
}
