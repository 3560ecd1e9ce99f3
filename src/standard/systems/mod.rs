//! The built-in libraries: the procedures of other Algol 60 systems.
//!
//! To add a system, write its file in this folder and list it in [`BUILT_IN`]. A procedure that can
//! be written in Algol goes in an `.alg` file beside it, as `procedure NLCR; outstring(1, "\n");`
//! does in `x1.alg`. The other procedures are rows of a table in Rust.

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
    /// The source of the procedures that are written in Algol.
    pub algol: &'static str,
    /// The additional channel numbers for standard input, and those for standard output.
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

/// Names that mean different things in different systems, as (name, parameters, library). With any
/// other parameters, the name identifies no system and is no evidence for that library. For
/// example, `space(n)` writes one blank on channel n in `jff`, but n blanks elsewhere, so only
/// `space(1)` suggests `jff`.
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

/// Returns a pseudo-random real between 0 and 1, from SplitMix64. Every run starts with the same
/// seed.
fn random(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let seed = &mut host.state().seed;
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mix = |word: Word, shift: u32, factor: Word| (word ^ word >> shift).wrapping_mul(factor);
    let word = mix(mix(mix(*seed, 30, 0xBF58_476D_1CE4_E5B9), 27, 0x94D0_49BB_1331_11EB), 31, 1);
    // A fraction of 28 bits is an exact real on both machines.
    Ok((((word >> 36) | 1) as f64 / f64::from(1 << 28)).to_bits())
}

fn set_random(host: &mut dyn Host, [seed, ..]: Arguments) -> Outcome<Word> {
    host.state().seed = seed;
    Ok(0)
}

fn clock(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    Ok(host.machine().fit_real(host.clock()).unwrap_or(0))
}
