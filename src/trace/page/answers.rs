//! The right answers of practice, as a recording carries them. The judge in `verify` decides them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::recording::{Program, Spelling};
use super::steps::Recorder;
use crate::driver::compile::Compilation;
use crate::notation::Translated;
use crate::step::Stage;
use crate::verify::{self, Spellings, practice};

/// Practice asks for values in this many steps at the start of the evaluation.
const STEPS_WITH_QUESTIONS: usize = 500;

pub(super) fn of_algol(compiled: &Compilation, program: &Program) -> Vec<Spelling> {
    grouped(verify::spellings(compiled, program.polish.iter().map(|it| it.index)))
}

pub(super) fn of_translation(translated: &Translated, program: &Program) -> Vec<Spelling> {
    let spelt = |index: usize| {
        let text = &translated.output[index].text;
        let own = translated.spellings.iter().filter(|(_, name)| name == text);
        let right: Vec<_> = own.map(|(written, _)| written.clone()).collect();
        (!right.is_empty()).then(|| (index, Spellings { right, mistyped: Vec::new() }))
    };
    grouped(program.polish.iter().filter_map(|it| spelt(it.index)).collect())
}

/// Makes one entry for all the symbols that have the same spellings.
fn grouped(each: Vec<(usize, Spellings)>) -> Vec<Spelling> {
    let mut symbols_of = FxHashMap::<Spellings, Vec<usize>>::default();
    for (index, ways) in each {
        symbols_of.entry(ways).or_default().push(index);
    }
    let entry = |(ways, symbols)| Spelling { symbols, ways };
    let mut entries: Vec<_> = symbols_of.into_iter().map(entry).collect();
    entries.sort_by_key(|it| it.symbols[0]);
    entries
}

/// Returns the values that stand on top of the evaluation's stack in its first steps. A formula, which
/// stands there if a variable has no value, is left out.
pub(super) fn of_values(
    recorders: &[Recorder],
    shared: &[Value],
    with_spellings: bool,
) -> BTreeMap<String, Vec<String>> {
    let evaluations = recorders.iter().filter(|it| it.stage == Stage::Eval);
    let stacks = evaluations.filter_map(|it| it.recorded.columns.get("stack")).flatten();
    let top = |&stack: &usize| {
        let number = shared[stack].as_array()?.last()?.as_u64()?;
        shared[number as usize].as_str()
    };
    let mut values = BTreeMap::new();
    for shown in stacks.take(STEPS_WITH_QUESTIONS).filter_map(top) {
        if !values.contains_key(shown)
            && let Some(spellings) = practice::value_spellings(shown)
        {
            values.insert(shown.into(), if with_spellings { spellings } else { Vec::new() });
        }
    }
    values
}
