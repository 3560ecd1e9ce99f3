//! The values that an interactive session carries from one run to the next.

use std::collections::BTreeMap;

use super::{Array, Runtime};
use crate::arithmetic::Word;
use crate::source::Pos;
use crate::tables::{Kind, Origin};

#[cfg_attr(not(feature = "cli"), expect(dead_code))]
enum KeptValue {
    Simple(Word),
    Array(Array),
}

/// The values, keyed by the source position of each declaration. A variable's cell would not do as
/// a key, because it moves when other text is added.
#[derive(Default)]
pub(crate) struct Kept(BTreeMap<Pos, KeptValue>);

#[cfg(feature = "cli")]
impl Kept {
    /// Adds the values of another text, which begins at `start` in the joined source.
    pub fn join(&mut self, other: Kept, start: Pos) {
        self.0.extend(other.0.into_iter().map(|(at, value)| (at + start, value)));
    }

    /// Removes and returns the values declared from `start` on, with positions relative to `start`.
    pub fn split_off(&mut self, start: Pos) -> Kept {
        Kept(self.0.split_off(&start).into_iter().map(|(at, value)| (at - start, value)).collect())
    }
}

impl Runtime<'_> {
    pub(super) fn restore(&mut self) {
        let decls = self.tables.decls.iter_enumerated();
        for (id, decl) in decls.filter(|(_, decl)| decl.origin != Origin::Hidden) {
            match (decl.kind, self.kept.0.remove(&decl.at)) {
                (Kind::Variable, Some(KeptValue::Simple(word))) => {
                    self.store[self.main + decl.cell as usize] = word
                }
                (Kind::Array { fixed: Some(number), .. }, Some(KeptValue::Array(mut array))) => {
                    array.decl = id;
                    array.shape = 0;
                    self.array_cells += array.weight();
                    self.arrays[number as usize] = array;
                }
                _ => {}
            }
        }
        self.set_store_limit();
    }

    #[cfg(feature = "cli")]
    pub fn into_kept(mut self) -> Kept {
        if self.store.len() == self.main {
            // There was no room to start the run, so nothing has changed.
            return self.kept;
        }
        let lasting =
            self.tables.decls.iter().filter(|decl| {
                decl.routine == crate::tables::MAIN && decl.origin != Origin::Hidden
            });
        let values = lasting.filter_map(|decl| match decl.kind {
            Kind::Variable => {
                Some((decl.at, KeptValue::Simple(self.store[self.main + decl.cell as usize])))
            }
            Kind::Array { fixed: Some(number), .. } => {
                Some((decl.at, KeptValue::Array(std::mem::take(&mut self.arrays[number as usize]))))
            }
            _ => None,
        });
        Kept(values.collect())
    }
}
