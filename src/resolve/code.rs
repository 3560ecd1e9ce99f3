//! Machine code converts nothing, so its names must be declared as its orders take them.

use crate::source::{Code, Diagnostic};
use crate::syntax::{Parsed, Symbol};
use crate::tables::Kind;

pub(super) fn check_types(parsed: &mut Parsed) {
    let mut pieces = std::mem::take(&mut parsed.findings.code_types);
    for placed in &parsed.symbols {
        if pieces.is_empty() {
            break;
        }
        let (Symbol::Name(id), Some(&ty)) = (placed.symbol, pieces.get(&placed.at)) else {
            continue;
        };
        let decl = parsed.tables.decl(id);
        let is_right = match decl.kind {
            Kind::Variable | Kind::Procedure(_) => decl.ty == ty,
            kind => matches!(kind, Kind::Standard(_) | Kind::Faulty),
        };
        if !is_right {
            let message = format!(
                "this `code` takes `{}` for a simple {ty} variable",
                parsed.tables.name_of(id)
            );
            let error = Diagnostic::error(Code::LeftOut, parsed.tables.span(placed.at), message);
            parsed.diagnostics.push(
                parsed
                    .tables
                    .with_declaration(error, id)
                    .hint("declare it so, and call a parameter by value"),
            );
            pieces.remove(&placed.at);
        }
    }
}
