//! In an expression file with no declarations, each name that is used like a variable is declared
//! automatically, as `a` and `b` are in `a + sqrt(b)`. Pass 6 chooses their types.

use rustc_hash::FxHashSet;

use super::Importer;
use crate::arithmetic::Type;
use crate::standard::{Predeclared, Takes};
use crate::syntax::{Parsed, Placed, Symbol};
use crate::tables::{Kind, MAIN, NameId, Origin, Tables};

/// Declares the assumed variables. Returns the names that were not declared only because a library
/// has a procedure of that name.
pub(super) fn declare_variables(
    parsed: &mut Parsed,
    preset: &[&str],
    importer: &Importer,
) -> FxHashSet<NameId> {
    let tables = &mut parsed.tables;
    let mut imported = FxHashSet::default();
    let symbols =
        if tables.is_program { &[] } else { &parsed.symbols[..parsed.before_declarations] };
    let mut settled: FxHashSet<_> =
        tables.labels.iter().map(|&label| tables.decl(label).name).collect();
    for (index, placed) in symbols.iter().enumerate() {
        let Symbol::Identifier(name) = placed.symbol else { continue };
        let next = symbols.get(index + 1).map(|next| next.symbol);
        let after_goto = index > 0 && symbols[index - 1].symbol == Symbol::Goto;
        if after_goto
            || matches!(next, Some(Symbol::OpenCall | Symbol::OpenIndex))
            || settled.contains(&name)
        {
            continue;
        }
        let text = tables.pools.names.text(name);
        let is_variable = match tables.environment.find(text) {
            _ if matches!(next, Some(Symbol::Assign | Symbol::ForAssign))
                || preset.contains(&text) =>
            {
                true
            }
            // `length` with no parameter can only be a variable, but a bare `sqrt` is a mistake.
            Some(Predeclared::Procedure(it)) => !it.parameters().is_empty(),
            Some(_) => false,
            None if importer.has(text) && !is_read_into(&symbols[..index], tables) => {
                imported.insert(name);
                false
            }
            None => true,
        };
        if is_variable {
            settled.insert(name);
            let block = tables.routine(MAIN).body;
            tables.add_decl(block, (name, placed.at), Kind::Variable, Type::None, Origin::Assumed);
        }
    }
    imported
}

/// Whether the symbol after `before` is a parameter into which a standard procedure stores a value,
/// as `x` is in `inreal(0, x)`.
fn is_read_into(before: &[Placed], tables: &Tables) -> bool {
    const LONGEST_LIST: usize = 100;
    let mut depth = 0;
    let mut commas = 0;
    for pair in before.windows(2).rev().take(LONGEST_LIST) {
        depth -= pair[1].symbol.deepens();
        commas += usize::from(depth == 0 && pair[1].symbol == Symbol::Comma);
        if depth < 0 {
            let (Symbol::Identifier(name) | Symbol::ProcedureIdentifier(name)) = pair[0].symbol
            else {
                break;
            };
            let Some(Predeclared::Procedure(it)) =
                tables.environment.find(tables.pools.names.text(name))
            else {
                break;
            };
            return matches!(it.takes(commas), Some(Takes::Variable(_)));
        }
    }
    false
}
