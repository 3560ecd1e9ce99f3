//! Checks the types of the variables in inline machine code. Machine code converts nothing, so each
//! variable must be declared with the type that the orders expect.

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
                "this `code` needs `{}` to be a simple {ty} variable",
                parsed.tables.name_of(id)
            );
            let error = Diagnostic::error(Code::LeftOut, parsed.tables.span(placed.at), message);
            parsed.diagnostics.push(
                parsed
                    .tables
                    .with_declaration(error, id)
                    .hint("declare it with that type; if it is a parameter, call it by value"),
            );
            pieces.remove(&placed.at);
        }
    }
}
