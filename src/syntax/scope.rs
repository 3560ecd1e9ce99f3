//! Which declaration each name stands for, at one place in a sweep through the source.

use index_vec::{IndexVec, index_vec};

use crate::tables::{BlockId, DeclId, ENVIRONMENT, Kind, NameId, Origin, Tables};

pub(crate) struct Scope {
    /// The innermost block.
    pub block: BlockId,
    meaning: IndexVec<NameId, Option<DeclId>>,
    /// The meanings that the open blocks hide, and for each block where its own begin.
    hidden: Vec<(NameId, Option<DeclId>)>,
    marks: Vec<usize>,
}

impl Scope {
    /// The scope of the standard names.
    pub fn new(tables: &Tables) -> Scope {
        let meaning = index_vec![None; tables.pools.names.len()];
        let mut scope =
            Scope { block: ENVIRONMENT, meaning, hidden: Vec::new(), marks: Vec::new() };
        scope.enter(tables, ENVIRONMENT);
        tables.imported.iter().for_each(|(&name, &decl)| scope.meaning[name] = Some(decl));
        scope
    }

    /// Opens a block. All its names come into force at once, so use may come before declaration.
    pub fn enter(&mut self, tables: &Tables, block: BlockId) {
        self.block = block;
        self.marks.push(self.hidden.len());
        for &id in &tables.block(block).decls {
            let decl = tables.decl(id);
            if decl.origin != Origin::Hidden || block == ENVIRONMENT {
                self.hidden.push((decl.name, self.meaning[decl.name].replace(id)));
            }
        }
    }

    pub fn leave(&mut self, tables: &Tables) {
        let mark = self.marks.pop().unwrap_or(0);
        for (name, meaning) in self.hidden.drain(mark..).rev() {
            self.meaning[name] = meaning;
        }
        self.block = tables.block(self.block).parent;
    }

    /// Leaves every block, so that only the standard and the imported names are in force.
    pub fn leave_all(&mut self, tables: &Tables) {
        while self.marks.len() > 1 {
            self.leave(tables);
        }
    }

    /// Takes the labels of the innermost block out of force.
    pub fn forget_labels(&mut self, tables: &Tables) {
        for decl in tables.block(self.block).decls.iter().map(|&id| tables.decl(id)) {
            if matches!(decl.kind, Kind::Label(..)) {
                self.meaning[decl.name] = None;
            }
        }
    }

    pub fn find(&self, name: NameId) -> Option<DeclId> {
        *self.meaning.get(name)?
    }

    /// Every name in force, innermost first.
    pub fn names(&self) -> impl Iterator<Item = NameId> {
        self.hidden.iter().rev().map(|&(name, _)| name)
    }
}
