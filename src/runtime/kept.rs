//! The values that an interactive session carries from one run to the next.

use rustc_hash::FxHashMap;

use super::{Array, Runtime};
use crate::arithmetic::Word;
use crate::source::Pos;
use crate::tables::{Decl, Kind, MAIN, Origin};

/// A variable is known by the place of its declaration, since later text moves its cell.
#[derive(Default)]
pub(crate) struct Kept {
    variables: FxHashMap<Pos, Word>,
    arrays: Vec<Array>,
}

fn is_kept(decl: &&Decl) -> bool {
    decl.kind == Kind::Variable && decl.routine == MAIN && decl.origin != Origin::Hidden
}

impl Runtime<'_> {
    pub(super) fn restore(&mut self) {
        let kept = std::mem::take(&mut self.kept);
        for decl in self.tables.decls.iter().filter(is_kept) {
            if let Some(&word) = kept.variables.get(&decl.at) {
                self.store[self.main + decl.cell as usize] = word;
            }
        }
        for (place, array) in self.arrays.iter_mut().zip(kept.arrays) {
            self.array_cells += array.weight();
            *place = array;
        }
        self.measure_room();
    }

    pub fn into_kept(mut self) -> Kept {
        if self.store.len() == self.main {
            // There was no room to start the run, so nothing has changed.
            return self.kept;
        }
        let value = |decl: &Decl| (decl.at, self.store[self.main + decl.cell as usize]);
        let variables = self.tables.decls.iter().filter(is_kept).map(value).collect();
        self.arrays.truncate(1 + self.tables.fixed_arrays as usize);
        Kept { variables, arrays: self.arrays }
    }
}
