//! Which declaration each name stands for, at one place in a sweep through the source.

use index_vec::IndexVec;

use crate::tables::{BlockId, DeclId, ENVIRONMENT, Kind, NameId, Origin, Tables};

#[derive(Default)]
pub(super) struct Scope {
    meaning: IndexVec<NameId, Option<DeclId>>,
    /// For each name that an open block declares, its previous meaning, to restore when the block
    /// ends.
    hidden: Vec<(NameId, Option<DeclId>)>,
    /// The open blocks, outermost first, each with the index of its first entry in `hidden`.
    open: Vec<(BlockId, usize)>,
}

impl Scope {
    /// Leaves and enters blocks until `block` is the innermost.
    pub fn go_to(&mut self, tables: &Tables, mut block: BlockId) {
        self.meaning.resize(tables.pools.names.len(), None);
        // A block has a higher number than the blocks that enclose it.
        let mut to_enter = Vec::new();
        loop {
            let innermost = self.open.last().map_or(ENVIRONMENT, |&(open, _)| open);
            if innermost == block {
                break;
            } else if innermost > block {
                self.leave();
            } else {
                to_enter.push(block);
                block = tables.block(block).parent;
            }
        }
        for block in to_enter.into_iter().rev() {
            self.enter(tables, block);
        }
    }

    /// All the names of a block come into force at once, so use may come before declaration.
    fn enter(&mut self, tables: &Tables, block: BlockId) {
        let decls = |block| tables.block(block).decls.iter().map(|&id| (id, tables.decl(id)));
        self.open.push((block, self.hidden.len()));
        // An entry of a session cannot jump to a label of an earlier one.
        if tables.block(block).is_entry {
            for (_, decl) in decls(tables.block(block).parent)
                .filter(|(_, it)| matches!(it.kind, Kind::Label(..)))
            {
                self.meaning[decl.name] = None;
            }
        }
        for (id, decl) in decls(block).filter(|(_, it)| it.origin != Origin::Hidden) {
            self.hidden.push((decl.name, self.meaning[decl.name].replace(id)));
        }
    }

    fn leave(&mut self) {
        let first = self.open.pop().map_or(0, |(_, first)| first);
        for (name, meaning) in self.hidden.drain(first..).rev() {
            self.meaning[name] = meaning;
        }
    }

    /// Declares a name outside all blocks. The name must have no meaning yet.
    pub fn add_outermost(&mut self, name: NameId, decl: DeclId) {
        self.meaning[name] = Some(decl);
    }

    pub fn find(&self, name: NameId) -> Option<DeclId> {
        *self.meaning.get(name)?
    }

    /// The names that the open blocks declare, innermost first.
    pub fn names(&self) -> impl Iterator<Item = NameId> {
        self.hidden.iter().rev().map(|&(name, _)| name)
    }
}
