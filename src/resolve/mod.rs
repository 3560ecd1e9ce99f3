//! Binds each identifier to its declaration, and gives each variable a cell in its frame.
//!
//! A name stands for its innermost declaration, or else for a standard name, or else for a
//! procedure in a library. The symbols are changed in place: `Identifier(name)` becomes
//! `Name(declaration)`, so later passes need not look up a spelling.
//!
//! ```text
//! begin real x;
//!   x := sqrt(y)        x is declared above, sqrt is standard, and y is undeclared
//! end
//! ```
//!
//! An undeclared name gets a declaration of the kind `Faulty`, so that it is reported only once.
//! A library procedure is parsed when it is first needed, and its symbols are appended after the
//! source's own. This pass knows nothing about the types of expressions.

mod assume;
mod code;
mod import;
mod layout;
mod library;
mod scope;
mod undeclared;

use std::ops::{Range, RangeInclusive};

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use import::Importer;
pub use library::Library;
pub(crate) use undeclared::{UndeclaredErrors, not_declared};

use crate::arithmetic::Type;
use crate::source::{Diagnostics, Pos, Span};
use crate::standard::Predeclared;
use crate::syntax::{Parsed, Placed, Symbol};
use crate::tables::{DeclId, ENVIRONMENT, Kind, NameId, Origin, Tables};
use scope::Scope;

/// The input of pass 6.
pub(crate) struct Resolved {
    pub symbols: Vec<Placed>,
    pub tables: Tables,
    pub diagnostics: Diagnostics,
    /// The statements that break off at a syntax error, in order.
    pub broken: Vec<RangeInclusive<Pos>>,
    /// The errors for undeclared names. Pass 6 reports each when it reaches the name, so that a
    /// trace shows the error at the right step.
    pub undeclared: UndeclaredErrors,
    /// Algol allows numbers as labels. For the position of an unsigned integer, this gives the
    /// label with that number, if one is in scope there.
    pub numerals: FxHashMap<Pos, DeclId>,
    /// Each undeclared name with its first use, from which the driver guesses a missing library.
    pub undeclared_names: Vec<(String, Span)>,
    /// Whether the source uses the operator `string`, which treats any machine word as a string.
    pub makes_strings: bool,
}

/// Resolves all names in `parsed`. `preset` lists the names that get their values from outside.
pub(crate) fn resolve(mut parsed: Parsed, preset: &[&str], importer: &mut Importer) -> Resolved {
    let bare_imports = assume::declare_variables(&mut parsed, preset, importer);
    let mut resolver = Resolver::default();
    // The first round resolves the source. Each later round resolves the procedures that the
    // previous round imported.
    let mut first = 0;
    while first < parsed.symbols.len() {
        let symbols = first..parsed.symbols.len();
        first = symbols.end;
        let mut wanted = resolver.sweep(&mut parsed, symbols, importer);
        // Names that could also have been assumed variables are imported last. This decides the
        // order of the procedures in a listing.
        wanted.sort_by_key(|(_, name)| bare_imports.contains(name));
        for (index, name) in wanted {
            let decl;
            (parsed, decl) = importer.import(parsed, name);
            bind(&mut parsed.symbols[index], decl);
        }
    }
    code::check_types(&mut parsed);
    let Parsed { symbols, mut tables, diagnostics, mut broken, findings, .. } = parsed;
    layout::lay_out(&mut tables);
    broken.sort_by_key(|statement| *statement.start());
    let Resolver { errors: undeclared, numerals, undeclared_names, .. } = resolver;
    let makes_strings = findings.makes_strings;
    Resolved {
        symbols,
        tables,
        diagnostics,
        broken,
        undeclared,
        numerals,
        undeclared_names,
        makes_strings,
    }
}

#[derive(Default)]
struct Resolver {
    scope: Scope,
    /// The undeclared names that have been met, so that each gets only one error.
    lacking: FxHashSet<NameId>,
    errors: UndeclaredErrors,
    undeclared_names: Vec<(String, Span)>,
    numerals: FxHashMap<Pos, DeclId>,
    /// How many declarations have been checked for a label that is a number, such as `17:`, and
    /// whether there was one.
    searched: usize,
    has_numerals: bool,
}

fn bind(placed: &mut Placed, decl: DeclId) {
    placed.symbol = match placed.symbol {
        Symbol::ProcedureIdentifier(_) => Symbol::Perform(decl),
        _ => Symbol::Name(decl),
    };
}

impl Resolver {
    /// Binds the identifiers in the range `symbols`. Returns the index and the name of each
    /// identifier that must be imported from a library.
    fn sweep(
        &mut self,
        parsed: &mut Parsed,
        symbols: Range<usize>,
        importer: &Importer,
    ) -> Vec<(usize, NameId)> {
        self.look_for_numerals(&parsed.tables);
        let mut scopes = std::mem::take(&mut parsed.scopes).into_iter().peekable();
        let mut wanted = Vec::new();
        while let Some((first, block)) = scopes.next() {
            self.scope.go_to(&parsed.tables, block);
            let mut rest = first..scopes.peek().map_or(symbols.end, |&(next, _)| next);
            if self.has_numerals {
                self.note_numerals(&parsed.symbols[rest.clone()], &parsed.tables);
            }
            while let Some((index, name)) = self.bind_declared(parsed, rest.clone()) {
                match self.look_further(parsed, index, name, importer) {
                    Some(decl) => bind(&mut parsed.symbols[index], decl),
                    None => wanted.push((index, name)),
                }
                rest.start = index + 1;
            }
        }
        wanted
    }

    /// Binds the identifiers in `part`, and stops at the first whose declaration is missing or
    /// faulty. Returns the index and the name of that identifier.
    fn bind_declared(&self, parsed: &mut Parsed, part: Range<usize>) -> Option<(usize, NameId)> {
        for (index, placed) in part.clone().zip(&mut parsed.symbols[part]) {
            if let Symbol::Identifier(name) | Symbol::ProcedureIdentifier(name) = placed.symbol {
                match self.scope.find(name) {
                    Some(decl) if parsed.tables.decl(decl).kind != Kind::Faulty => {
                        bind(placed, decl)
                    }
                    _ => return Some((index, name)),
                }
            }
        }
        None
    }

    /// Records each unsigned integer that is also the name of a label in scope.
    fn note_numerals(&mut self, symbols: &[Placed], tables: &Tables) {
        for placed in symbols {
            if let Symbol::Integer(constant) = placed.symbol
                && let Some(name) =
                    tables.pools.names.find(&tables.pools.constants.get(constant).to_string())
                && let Some(label) = self.scope.find(name)
            {
                self.numerals.insert(placed.at, label);
            }
        }
    }

    fn look_for_numerals(&mut self, tables: &Tables) {
        let mut new = tables.decls.raw[self.searched..].iter();
        self.has_numerals |= new.any(|decl| {
            tables.pools.names.text(decl.name).starts_with(|c: char| c.is_ascii_digit())
        });
        self.searched = tables.decls.len();
    }

    /// Finds a declaration for a name that has none in scope, or only a faulty one. Returns `None`
    /// if the name must be imported from a library.
    #[cold]
    fn look_further(
        &mut self,
        parsed: &mut Parsed,
        index: usize,
        name: NameId,
        importer: &Importer,
    ) -> Option<DeclId> {
        let tables = &mut parsed.tables;
        let faulty = self.scope.find(name);
        let heading = faulty.filter(|decl| parsed.findings.coded.contains(decl));
        if faulty.is_some() && heading.is_none() {
            return faulty;
        }
        let text = tables.pools.names.text(name);
        let (kind, ty) = match tables.environment.find(text).filter(|_| heading.is_none()) {
            Some(it @ Predeclared::Function(f)) => (Kind::Function(f), it.ty()),
            Some(it @ Predeclared::Procedure(standard)) => (Kind::Standard(standard), it.ty()),
            Some(it @ Predeclared::LastCharacter) => (Kind::Variable, it.ty()),
            None if importer.has(text) => return None,
            None => {
                self.note_undeclared(parsed, importer.text(), index, name, heading);
                (Kind::Faulty, Type::Faulty)
            }
        };
        if heading.is_some() {
            return heading;
        }
        let decl = parsed.tables.add_decl(ENVIRONMENT, (name, 0), kind, ty, Origin::Hidden);
        self.scope.add_outermost(name, decl);
        Some(decl)
    }
}
