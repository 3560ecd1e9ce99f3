//! The built-in libraries: the procedures of other Algol 60 systems.
//!
//! To add a system, write its file in this folder, and list it in [`BUILT_IN`]. What Algol can say goes
//! in a file of declarations beside it.

mod cdc;
mod format;
mod ibm;
mod jff;
mod nase;
mod x1;

pub(crate) use format::Formatter;

use super::{Arguments, Host, Procedure};
use crate::arithmetic::{Outcome, Type, Value, Word, integer, real};

pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub(super) procedures: &'static [Procedure],
    /// Procedure declarations.
    pub algol: &'static str,
    /// Further numbers for standard input, and for standard output.
    pub channels: [&'static [Word]; 2],
    /// Whether its programs may have the symbols of `scan/dialect/jff.rs`.
    pub is_jff: bool,
}

impl BuiltIn {
    const fn new(
        name: &'static str,
        procedures: &'static [Procedure],
        algol: &'static str,
    ) -> BuiltIn {
        BuiltIn { name, procedures, algol, channels: [&[], &[]], is_jff: false }
    }
}

pub(crate) const BUILT_IN: &[BuiltIn] = &[
    BuiltIn::new("x1", x1::PROCEDURES, include_str!("x1.alg")),
    BuiltIn::new("nase", nase::PROCEDURES, include_str!("nase.alg")),
    BuiltIn { is_jff: true, ..BuiltIn::new("jff", jff::PROCEDURES, include_str!("jff.alg")) },
    BuiltIn::new("racket", RACKET, include_str!("racket.alg")),
    BuiltIn {
        channels: [&[60, 70], &[61, 71]],
        ..BuiltIn::new("cdc", cdc::PROCEDURES, include_str!("cdc.alg"))
    },
    BuiltIn::new("ibm", ibm::PROCEDURES, ""),
];

/// The names that tell nothing of which system is meant, unless they have these parameters, and the library
/// that has no use for others. `space(n)` is one blank on channel n to `jff`, and n blanks to the rest.
pub(crate) const DOUBTFUL: [(&str, &str, &str); 1] = [("space", "(1)", "jff")];

const RACKET: &[Procedure] = &[Procedure::new(&["printn"], &[super::ANY], |host, [x, ..]| {
    let value = host.unpack(x);
    let text = if value.ty == Type::String { host.string(value.word) } else { value.to_string() };
    write(host, &text)
})
.printing()];

fn write(host: &mut dyn Host, text: &str) -> Outcome<Word> {
    host.write(text).map(|()| 0)
}

fn as_real(value: Value) -> f64 {
    if value.ty == Type::Real { real(value.word) } else { integer(value.word) as f64 }
}

/// The next of the numbers between 0 and 1 that SplitMix64 gives. Each run begins with the same.
fn random(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let seed = &mut host.state().seed;
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mix = |word: Word, shift: u32, factor: Word| (word ^ word >> shift).wrapping_mul(factor);
    let word = mix(mix(mix(*seed, 30, 0xBF58_476D_1CE4_E5B9), 27, 0x94D0_49BB_1331_11EB), 31, 1);
    // These 28 bits are a real on either machine.
    Ok((((word >> 36) | 1) as f64 / f64::from(1 << 28)).to_bits())
}

fn set_random(host: &mut dyn Host, [seed, ..]: Arguments) -> Outcome<Word> {
    host.state().seed = seed;
    Ok(0)
}

fn clock(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    Ok(host.machine().fit_real(host.clock()).unwrap_or(0))
}
