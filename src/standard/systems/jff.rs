//! Jan van Katwijk's jff-algol.

use super::random;
use crate::arithmetic::{Fault, Outcome, Type, Word, integer, real};
use crate::source::{Code, count};
use crate::standard::report::output;
use crate::standard::{ANY, Arguments, Host, INTEGER, Procedure, REAL};

#[rustfmt::skip]
pub(super) const PROCEDURES: &[Procedure] = &[
    Procedure::new(&["i_lwb"],         &[ANY, INTEGER],     lower_bound).giving(Type::Integer),
    Procedure::new(&["r_lwb"],         &[ANY, INTEGER],     lower_bound).giving(Type::Integer),
    Procedure::new(&["b_lwb"],         &[ANY, INTEGER],     lower_bound).giving(Type::Integer),
    Procedure::new(&["i_upb"],         &[ANY, INTEGER],     upper_bound).giving(Type::Integer),
    Procedure::new(&["r_upb"],         &[ANY, INTEGER],     upper_bound).giving(Type::Integer),
    Procedure::new(&["b_upb"],         &[ANY, INTEGER],     upper_bound).giving(Type::Integer),
    Procedure::new(&["random"],        &[],                 random).giving(Type::Real),
    Procedure::new(&["raw_out"],       &[INTEGER, INTEGER], out_code),
    Procedure::new(&["outreal_16_11"], &[INTEGER, REAL],    out_long_real).printing(),
];

fn lower_bound(host: &mut dyn Host, arguments: Arguments) -> Outcome<Word> {
    Ok(bound_pair(host, arguments)?.0 as Word)
}

fn upper_bound(host: &mut dyn Host, arguments: Arguments) -> Outcome<Word> {
    Ok(bound_pair(host, arguments)?.1 as Word)
}

/// Returns the lower and upper bound of one dimension of an array. Dimensions count from 1.
fn bound_pair(host: &dyn Host, [array, dimension, ..]: Arguments) -> Outcome<(i64, i64)> {
    let pairs = host.bounds(host.array(array)?);
    pairs.get(dimension.wrapping_sub(1) as usize).copied().ok_or_else(|| {
        let dimensions = count(pairs.len(), "dimension");
        Fault::new(
            Code::Index,
            format!("there is no dimension {} in an array of {dimensions}", integer(dimension)),
        )
    })
}

fn out_long_real(host: &mut dyn Host, [channel, x, ..]: Arguments) -> Outcome<Word> {
    output(host, channel, &format!(" {:16.11} ", real(x)))
}

fn out_code(host: &mut dyn Host, [channel, code, ..]: Arguments) -> Outcome<Word> {
    output(host, channel, &char::from(code as u8).to_string())
}
