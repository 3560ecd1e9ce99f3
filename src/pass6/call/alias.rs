//! Which variables can be given a value through a parameter called by name.

use rustc_hash::FxHashMap;

use crate::tables::{DeclId, Tables};

/// For each formal parameter, the variables that are passed to it by name.
#[derive(Default)]
pub(crate) struct Aliases(FxHashMap<DeclId, Vec<DeclId>>);

impl Aliases {
    pub fn add(&mut self, formal: DeclId, actual: DeclId) {
        self.0.entry(formal).or_default().push(actual);
    }

    /// Marks a variable as written if it is passed by name to a formal that is written, directly or
    /// through further calls.
    pub fn share_writes(&mut self, tables: &mut Tables) {
        let mut written: Vec<_> =
            self.0.keys().copied().filter(|&id| tables.decl(id).written).collect();
        while let Some(formal) = written.pop() {
            for actual in self.0.remove(&formal).unwrap_or_default() {
                tables.decl_mut(actual).written = true;
                written.push(actual);
            }
        }
    }
}
