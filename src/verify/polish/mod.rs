//! Judges a Polish string.

use super::Verdict;
use crate::driver::compile::Compilation;
use crate::driver::program::CompileError;
use crate::notation::{Fixity, OperatorTable};
use crate::source::Source;

pub(super) fn judge(
    _: &Compilation,
    _: &Source,
    _: Fixity,
    _: bool,
) -> Result<Verdict, CompileError> {
    Ok(Verdict::wrong("Polish strings cannot be judged yet"))
}

pub(super) fn judge_by_table(
    _: &Source,
    _: &Source,
    _: &OperatorTable,
    _: Fixity,
) -> Result<Verdict, CompileError> {
    Ok(Verdict::wrong("Polish strings cannot be judged yet"))
}
