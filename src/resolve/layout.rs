//! The place of each variable in its frame.

use crate::tables::{Kind, Origin, Tables};

/// Gives each variable, array and parameter a cell. A block's cells lie side by side.
pub(super) fn lay_out(tables: &mut Tables) {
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
