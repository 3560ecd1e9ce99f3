//! Completes the tables once the whole text is read: standard and assumed names, clashes between
//! declarations, and the cell of each variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Parsed, Parser, Symbol, habits};
use crate::arithmetic::Type;
use crate::source::Pos;
use crate::standard::Predeclared;
use crate::tables::{BlockId, DeclId, ENVIRONMENT, Kind, MAIN, NameId, Origin, Tables};

impl Parser<'_> {
    pub(super) fn finish(mut self) -> Parsed {
        if !self.tables.is_program {
            self.assume_names();
        }
        let (text, own_symbols, is_bare) =
            (self.text, self.symbols.len(), self.scanner.dialect.style.is_bare());
        self.tables.undeclared = std::mem::take(&mut self.scanner.copies.lacking);
        self.tables.data = self.scanner.data;
        let lacks_text = self.scanner.lacks_text;
        self.import();
        self.settle_clashes();
        if lacks_text {
            self.mending.broken = vec![0..=Pos::MAX];
        }
        let mut tables = self.tables;
        tables.pools = self.scanner.pools;
        declare_standard_names(&mut tables);
        lay_out(&mut tables);
        let mut diagnostics = self.scanner.diagnostics;
        diagnostics.merge(self.mending.late_declarations);
        // A source that marks its keywords was written for Algol, by someone who knew it.
        if !diagnostics.has_errors() && is_bare {
            diagnostics.extend(habits::warnings(
                text,
                &self.symbols[..own_symbols],
                &tables,
                self.settings.preset,
            ));
        }
        Parsed { symbols: self.symbols, tables, diagnostics, broken: self.mending.broken }
    }

    /// In a file with no declarations, makes a variable of each name that is used as one.
    fn assume_names(&mut self) {
        let symbols = &self.symbols[..self.items.undeclared_until.unwrap_or(self.symbols.len())];
        let labels = self.tables.labels.iter().map(|&label| self.tables.decl(label).name);
        let mut settled: FxHashSet<NameId> = labels.collect();
        let block = self.tables.routine(MAIN).body;
        for (index, placed) in symbols.iter().enumerate() {
            let Symbol::Name(name) = placed.symbol else { continue };
            let next = symbols.get(index + 1).map(|next| next.symbol);
            let after_goto = index > 0 && symbols[index - 1].symbol == Symbol::Goto;
            if after_goto
                || matches!(next, Some(Symbol::OpenCall | Symbol::OpenIndex))
                || settled.contains(&name)
            {
                continue;
            }
            let text = self.scanner.pools.names.text(name);
            let given = matches!(next, Some(Symbol::Assign | Symbol::ForAssign))
                || self.settings.preset.contains(&text);
            // `length` with no parameter can only be a variable, but a bare `sqrt` is a slip.
            let free = match self.tables.environment.find(text) {
                Some(Predeclared::Procedure(it)) => !it.parameters().is_empty(),
                other => {
                    other.is_none()
                        && self.settings.imports.is_none_or(|(it, _)| it.find(text).is_none())
                }
            };
            if given || free {
                settled.insert(name);
                self.tables.add_decl(
                    block,
                    (name, placed.at),
                    Kind::Variable,
                    Type::None,
                    Origin::Assumed,
                );
            }
        }
    }

    /// Reports each name that is declared twice in a block, and makes it faulty there.
    fn settle_clashes(&mut self) {
        let mut seen: FxHashMap<(BlockId, NameId), DeclId> = FxHashMap::default();
        for id in self.tables.decls.indices() {
            let decl = self.tables.decl(id);
            let (block, name) = (decl.block, (decl.name, decl.at));
            if decl.origin == Origin::Hidden {
                continue;
            }
            let Some(first) = seen.insert((block, name.0), id) else { continue };
            let excused =
                |id| self.mending.excused.contains(&id) || self.tables.decl(id).ty == Type::Faulty;
            if !excused(first) && !excused(id) && decl.origin != Origin::ByName {
                let error = self.declared_twice(first, id);
                self.report(error);
            }
            self.tables.add_decl(block, name, Kind::Faulty, Type::Faulty, Origin::Declared);
        }
    }
}

fn declare_standard_names(tables: &mut Tables) {
    for name in tables.pools.names.ids() {
        let Some(it) = tables.environment.find(tables.pools.names.text(name)) else { continue };
        let kind = match it {
            Predeclared::Function(f) => Kind::Function(f),
            Predeclared::Procedure(it) => Kind::Standard(it),
            Predeclared::LastCharacter => Kind::Variable,
        };
        tables.add_decl(ENVIRONMENT, (name, 0), kind, it.ty(), Origin::Hidden);
    }
}

/// Gives each variable, array and parameter a cell. A block's cells lie side by side.
fn lay_out(tables: &mut Tables) {
    let needs_cell = |tables: &Tables, id, own: bool| {
        let decl = tables.decl(id);
        let stored = matches!(decl.kind, Kind::Variable | Kind::Array { .. } | Kind::Formal(_));
        stored && decl.cell == 0 && (decl.origin == Origin::Own) == own
    };
    for index in tables.blocks.indices() {
        let block = tables.blocks[index].clone();
        let start = tables.routine(block.routine).variables;
        for id in block.decls {
            if needs_cell(tables, id, false) {
                tables.allot(id);
            }
        }
        let parent = tables.block(block.parent);
        let outside = if parent.routine == block.routine { parent.array_depth } else { 0 };
        tables.blocks[index].cells = start..tables.routine(block.routine).variables;
        tables.blocks[index].array_depth = outside + u32::from(block.has_arrays);
    }
    for id in tables.decls.indices() {
        if needs_cell(tables, id, true) {
            tables.allot(id);
        }
    }
}
