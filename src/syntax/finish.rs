//! The checks that need the whole text, and the parser's result.

use rustc_hash::FxHashMap;

use super::{Parsed, Parser};
use crate::arithmetic::Type;
use crate::source::Pos;
use crate::tables::{BlockId, DeclId, Ids, Kind, NameId, Origin};

impl Parser<'_> {
    /// Checks for names declared twice, and returns the result. `first` is the first declaration
    /// that this parser made, since a library's parser adds to tables that are already in use.
    pub(super) fn finish(mut self, first: DeclId) -> Parsed {
        self.settle_clashes(first);
        let tape = self.scanner.tape.unwrap_or_default();
        self.findings.code_types.extend(tape.code_types);
        if self.scanner.lacks_text {
            self.recovery.broken = vec![0..=Pos::MAX];
        }
        let mut tables = self.tables;
        tables.data = tape.data;
        tables.pools = self.scanner.pools;
        let mut diagnostics = self.scanner.diagnostics;
        diagnostics.merge(self.recovery.late_declarations);
        Parsed {
            before_declarations: self.items.undeclared_until.unwrap_or(self.symbols.len()),
            symbols: self.symbols,
            scopes: self.scopes,
            tables,
            diagnostics,
            broken: self.recovery.broken,
            findings: self.findings,
        }
    }

    /// Reports each name that is declared twice in a block. A third, faulty declaration then hides
    /// both, so that uses of the name cause no further errors.
    fn settle_clashes(&mut self, first: DeclId) {
        let mut seen: FxHashMap<(BlockId, NameId), DeclId> = FxHashMap::default();
        for id in Ids::between(first, self.tables.decls.next_idx()) {
            let decl = self.tables.decl(id);
            let block = decl.block;
            let name = (decl.name, decl.at);
            if decl.origin == Origin::Hidden {
                continue;
            }
            let Some(first) = seen.insert((block, name.0), id) else { continue };
            let excused =
                |id| self.recovery.excused.contains(&id) || self.tables.decl(id).ty == Type::Faulty;
            if !excused(first) && !excused(id) && decl.origin != Origin::ByName {
                let error = self.declared_twice(first, id);
                self.report(error);
            }
            self.tables.add_decl(block, name, Kind::Faulty, Type::Faulty, Origin::Declared);
        }
    }
}
