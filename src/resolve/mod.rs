//! Symbols with identifiers in; the same symbols with declarations out, and after them the procedures
//! that they use from libraries.
//!
//! This is the only place where a spelling is looked up. A name stands for the innermost declaration
//! of it, or else for a standard name, or else for a library's procedure. It knows no types of
//! expressions.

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
    /// Pass 6 reports each as it comes there, so that a trace shows it at its step.
    pub undeclared: UndeclaredErrors,
    /// The label that an unsigned integer is too, if one of that number is in force.
    pub numerals: FxHashMap<Pos, DeclId>,
    /// Each undeclared name with its first use, from which the driver guesses a missing library.
    pub undeclared_names: Vec<(String, Span)>,
    /// Whether the source uses the operator `string`, which makes a string of any word.
    pub makes_strings: bool,
}

/// `preset` holds the names that get their values from outside.
pub(crate) fn resolve(mut parsed: Parsed, preset: &[&str], importer: &mut Importer) -> Resolved {
    let bare_imports = assume::declare_variables(&mut parsed, preset, importer);
    let mut resolver = Resolver::default();
    // Each round takes the symbols of the procedures that the round before has imported.
    let mut first = 0;
    while first < parsed.symbols.len() {
        let symbols = first..parsed.symbols.len();
        first = symbols.end;
        let mut wanted = resolver.sweep(&mut parsed, symbols, importer);
        // This is the order of the imports in a listing.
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
    /// The names that have been found to lack a declaration, and the errors for those.
    lacking: FxHashSet<NameId>,
    errors: UndeclaredErrors,
    undeclared_names: Vec<(String, Span)>,
    numerals: FxHashMap<Pos, DeclId>,
    /// How many declarations have been looked through for a label that is a number, and whether one is.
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
    /// Binds the identifiers among some symbols. The result is those that are to be imported, each
    /// after its index.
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

    /// Binds identifiers, up to one that has no sound declaration in force. The result is that, after its index.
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

    /// Notes the unsigned integers that are labels too.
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

    /// The meaning of a name that has no sound declaration in force, unless a library is to give it one.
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
