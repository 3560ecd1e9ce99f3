//! Variables and functions that are read, though nothing ever gives them a value.

use crate::source::{Code, Diagnostic, excerpt};
use crate::tables::{Decl, Kind, Origin, Tables};

/// Returns a warning for each such name. Two kinds are left out: a simple variable at the top level
/// of an expression file, for which the run itself is refused, and a variable or array that a REPL
/// entry declares, which a later entry may still assign.
pub(crate) fn warnings(tables: &Tables) -> impl Iterator<Item = Diagnostic> {
    let is_local = |decl: &&Decl| {
        let is_outermost = tables.block(decl.block).is_entry
            || !tables.is_program && decl.block == tables.outermost && decl.kind == Kind::Variable;
        matches!(decl.origin, Origin::Declared | Origin::Own)
            && (!is_outermost || matches!(decl.kind, Kind::Procedure(_)))
    };
    tables.decls.iter().filter(is_local).filter(|decl| !decl.written).filter_map(|decl| {
        let read = tables.span(decl.first_read?);
        let name = excerpt(tables.pools.names.text(decl.name));
        let (message, hint) = match decl.kind {
            Kind::Variable => (
                format!("`{name}` is read, but never given a value"),
                format!("assign to it: `{name} := …`"),
            ),
            Kind::Array { .. } => (
                format!("`{name}` is read, but none of its elements is given a value"),
                format!("assign to them: `{name}[…] := …`"),
            ),
            Kind::Procedure(routine) if tables.routine(routine).result.is_some() => (
                format!("the value of `{name}` is used, but its body never gives it one"),
                format!("assign to its name there: `{name} := …`"),
            ),
            _ => return None,
        };
        let warning = Diagnostic::warning(Code::NeverAssigned, read, message);
        Some(warning.also(tables.span(decl.at), "declared here").hint(hint))
    })
}
