//! The few machine orders of the real GIER that known `code` statements use. Each is simulated by a
//! procedure.

use crate::arithmetic::{Fault, Outcome, Word, forty_bits, integer};
use crate::source::Code;
use crate::standard::{Arguments, Host};

/// The registers R and M, and the time at which the clock was last read.
#[derive(Default)]
pub(crate) struct CodeRegisters {
    pub r: Word,
    pub m: Word,
    /// R and M as one number, after a multiplication.
    long: i128,
    time: f64,
}

/// `zl`: returns the seconds since the previous `zl`.
pub(super) fn clock(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let now = host.clock();
    let since = now - std::mem::replace(&mut host.devices().registers.time, now);
    Ok(host.machine().fit_real(since).unwrap_or(0))
}

/// `ml`: RM := R + M × c
pub(super) fn multiply(host: &mut dyn Host, [c, ..]: Arguments) -> Outcome<Word> {
    let registers = &mut host.devices().registers;
    let [r, m, c] = [registers.r, registers.m, c].map(|word| i128::from(integer(word)));
    registers.long = r + m * c;
    Ok(0)
}

/// `dl`: R := the quotient of RM and c, and M := the remainder, which has the sign of c
pub(super) fn divide(host: &mut dyn Host, [c, ..]: Arguments) -> Outcome<Word> {
    let registers = &mut host.devices().registers;
    let c = i128::from(integer(c));
    let quotient = (registers.long * c.signum())
        .checked_div_euclid(c.abs())
        .ok_or_else(|| Fault::new(Code::ZeroDivide, "division by zero in machine code"))?;
    registers.r = forty_bits(quotient as Word);
    registers.m = (registers.long - quotient * c) as Word;
    Ok(0)
}
