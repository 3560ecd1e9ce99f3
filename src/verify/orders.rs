//! Judges a listing of orders.

use super::Verdict;
use crate::driver::compile::Compilation;
use crate::driver::options::Options;
use crate::source::Source;

pub(super) fn judge(_source: &Compilation, _answer: &Source, _options: &Options) -> Verdict {
    Verdict::wrong("orders cannot be judged yet")
}
