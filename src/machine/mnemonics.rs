//! The table of mnemonics. The printer and the reader of listings both use it, and a test compares
//! it with the manual.

use std::mem::discriminant;

use super::{Condition, Opcode, Order, Written};
use crate::arithmetic::Type::{self, Boolean, Integer, Real};
use crate::runtime::ActualKind;

/// The types that an order accepts in one place.
pub(super) type Accepted = &'static [Type];

pub(super) const INTEGER: Accepted = &[Integer];
pub(super) const REAL: Accepted = &[Real];
pub(super) const BOOLEAN: Accepted = &[Boolean];
pub(super) const NUMBER: Accepted = &[Integer, Real];
pub(super) const NOT_REAL: Accepted = &[Integer, Boolean];
pub(super) const ANY: Accepted = &[Real, Integer, Boolean];
/// The order does not read the accumulator.
const UNUSED: Accepted = &[];

/// What follows a mnemonic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Takes {
    Nothing,
    /// A constant, a variable or a cell, which the order reads.
    Reads(Accepted),
    /// A variable or a cell, in which the order stores.
    Writes(Accepted),
    MinusOne,
    Condition,
    Label,
    Labels,
    /// The name of a routine of the running system.
    Routine,
    /// The order serves this part of Algol, which a user's listing cannot have.
    Refused(&'static str),
}

pub(super) struct Mnemonic {
    pub name: &'static str,
    pub opcode: Opcode,
    /// What the accumulator must hold.
    pub accumulator: Accepted,
    pub takes: Takes,
}

const fn row(name: &'static str, opcode: Opcode, accumulator: Accepted, takes: Takes) -> Mnemonic {
    Mnemonic { name, opcode, accumulator, takes }
}

/// If two rows have one opcode, the second is for reals.
#[rustfmt::skip]
pub(super) const MNEMONICS: &[Mnemonic] = {
    use Opcode::*;
    use Takes::{Nothing, Reads, Refused, Writes};
    &[
        row("arn",  Load,                UNUSED,   Reads(NOT_REAL)),
        row("arnf", Load,                UNUSED,   Reads(REAL)),
        row("gr",   Store,               NOT_REAL, Writes(NOT_REAL)),
        row("grf",  Store,               REAL,     Writes(REAL)),
        row("grn",  StoreZero,           UNUSED,   Writes(ANY)),
        row("pm",   LoadM,               UNUSED,   Reads(ANY)),
        row("gm",   StoreM,              UNUSED,   Writes(ANY)),
        row("ar",   Add,                 INTEGER,  Reads(INTEGER)),
        row("arf",  AddReal,             REAL,     Reads(REAL)),
        row("sr",   Subtract,            INTEGER,  Reads(INTEGER)),
        row("srf",  SubtractReal,        REAL,     Reads(REAL)),
        row("ml",   Multiply,            INTEGER,  Reads(INTEGER)),
        row("mkf",  MultiplyReal,        REAL,     Reads(REAL)),
        row("dl",   Divide,              INTEGER,  Reads(INTEGER)),
        row("dkf",  DivideReal,          REAL,     Reads(REAL)),
        row("md",   Remainder,           INTEGER,  Reads(INTEGER)),
        row("srn",  LoadNegative,        UNUSED,   Reads(INTEGER)),
        row("srnf", LoadNegativeReal,    UNUSED,   Reads(REAL)),
        row("ann",  LoadAbsoluteInteger, UNUSED,   Reads(INTEGER)),
        row("annf", LoadAbsolute,        UNUSED,   Reads(REAL)),
        row("anf",  AddAbsolute,         REAL,     Reads(REAL)),
        row("snf",  SubtractAbsolute,    REAL,     Reads(REAL)),
        row("ng",   Negate,              INTEGER,  Nothing),
        row("ngf",  Negate,              REAL,     Nothing),
        row("mt",   TurnSign,            NUMBER,   Takes::MinusOne),
        row("nkf",  Float,               INTEGER,  Nothing),
        row("tkf",  Round,               REAL,     Nothing),
        row("mb",   And,                 BOOLEAN,  Reads(BOOLEAN)),
        row("ab",   Or,                  BOOLEAN,  Reads(BOOLEAN)),
        row("ib",   Implies,             BOOLEAN,  Reads(BOOLEAN)),
        row("eb",   Equivalent,          BOOLEAN,  Reads(BOOLEAN)),
        row("nb",   Not,                 BOOLEAN,  Nothing),
        row("ck",   Rotate,              BOOLEAN,  Reads(INTEGER)),
        row("cs",   Compare,             INTEGER,  Reads(INTEGER)),
        row("csf",  CompareReal,         REAL,     Reads(REAL)),
        row("cv",   CompareReversed,     INTEGER,  Reads(INTEGER)),
        row("cvf",  CompareRealReversed, REAL,     Reads(REAL)),
        row("ms",   TimesSign,           INTEGER,  Reads(INTEGER)),
        row("msf",  TimesSign,           INTEGER,  Reads(REAL)),
        row("ts",   Test(Condition::ALWAYS), ANY,  Takes::Condition),
        row("hv",   Jump(Condition::ALWAYS), ANY,  Takes::Label),
        row("hc",   Choose,              INTEGER,  Takes::Labels),
        row("hs",   Call,                UNUSED,   Takes::Routine),
        row("zq",   Stop,                UNUSED,   Nothing),
        row("hr",   Return,              UNUSED,   Refused("procedures")),
        row("ps",   SetFrame,            UNUSED,   Refused("procedures")),
        row("pa",   LoadAddress,         UNUSED,   Refused("procedures")),
        row("pd",   Describe(ActualKind::Label), UNUSED, Refused("procedures")),
        row("al",   LoadLabel,           UNUSED,   Refused("jumps out of procedures and blocks")),
    ]
};

impl Mnemonic {
    /// Finds a mnemonic, in any letter case.
    pub fn named(name: &str) -> Option<&'static Mnemonic> {
        MNEMONICS.iter().find(|row| row.name.eq_ignore_ascii_case(name))
    }

    /// Returns the order that does the same for the other kind of number: `arf` for `ar`, and `ar`
    /// for `arf`.
    pub fn counterpart(&self) -> Option<&'static Mnemonic> {
        match self.name {
            "ml" => Mnemonic::named("mkf"),
            "mkf" => Mnemonic::named("ml"),
            name => match name.strip_suffix('f') {
                Some(stem) => Mnemonic::named(stem),
                None => Mnemonic::named(&format!("{name}f")),
            },
        }
    }
}

impl Order {
    pub fn mnemonic(&self) -> &'static str {
        let opcode = match self.opcode {
            Opcode::StoreIndirect => Opcode::Store,
            Opcode::Dynamic if self.written == Written::Float => Opcode::Float,
            other => other,
        };
        let has_opcode = |row: &&Mnemonic| discriminant(&row.opcode) == discriminant(&opcode);
        let mut rows = MNEMONICS.iter().filter(has_opcode);
        let row = if self.ty == Real { rows.next_back() } else { rows.next() };
        // Every other order is a call on the running system.
        row.map_or("hs", |row| row.name)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    #[test]
    fn the_manual_has_exactly_these_mnemonics() {
        let manual = include_str!("../../docs/machine.md");
        let section = manual.split("\n## ").find(|it| it.starts_with("Orders\n")).unwrap();
        let first_cells = section.lines().filter_map(|line| line.split('|').nth(1));
        let quoted = first_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
        let listed: BTreeSet<_> = quoted.filter_map(|order| order.split(' ').next()).collect();
        assert_eq!(listed, super::MNEMONICS.iter().map(|row| row.name).collect());
    }
}
