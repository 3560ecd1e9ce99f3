//! Splits a listing into labels, declarations and orders. Labels and declarations hold for the
//! whole listing, so they are collected before the first order is read.

use rustc_hash::FxHashMap;

use super::{Listing, MOST_ORDERS, Operand, Untyped};
use crate::arithmetic::{Machine, Type};
use crate::machine::ObjectCode;
use crate::machine::mnemonics::{Mnemonic, Takes};
use crate::source::{Code, Diagnostic, Diagnostics, Pos, Span, backquoted};
use crate::tables::{DeclId, Ends, Kind, LabelId, NO_LOOP, Origin, Tables};

pub(super) type Checked<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Reader<'a> {
    pub listing: Listing<'a>,
    pub variables: FxHashMap<&'a str, DeclId>,
    pub labels: FxHashMap<&'a str, LabelId>,
    /// The index of each cell, by its name and, for `(element)`, its depth.
    pub cells: FxHashMap<(String, usize), usize>,
    /// How many `for` lists are open. Each has an `(element)` of its own.
    pub open_lists: usize,
    /// How many labels the `hc` orders have named so far.
    pub choices: usize,
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Splits a trimmed text into its first word and the rest.
pub(super) fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    (word, rest.trim_start())
}

/// If the text begins with a type, returns that type and the rest.
fn declarator(text: &str) -> Option<(Type, &str)> {
    let (word, rest) = first_word(text);
    let mut types = [Type::Integer, Type::Real, Type::Boolean].into_iter();
    Some((types.find(|ty| ty.name().eq_ignore_ascii_case(word))?, rest))
}

/// Whether a comment has the shape of an order, as `arf b` has.
fn looks_like_order(comment: &str) -> bool {
    let (name, address) = first_word(comment);
    let words = address.split_whitespace().count();
    Mnemonic::named(name).is_some_and(|mnemonic| match mnemonic.takes {
        Takes::Nothing => words == 0,
        // The comment on `grf hv` begins with `hv :=`.
        Takes::Label => matches!(words, 1 | 2) && !address.starts_with(':'),
        _ => words == 1,
    })
}

pub(super) fn read<'a>(
    text: &'a str,
    machine: Machine,
    declared: &'a [(String, Type)],
) -> Listing<'a> {
    let mut tables = Tables::new(machine);
    tables.pools.ends = Ends::new(text.len());
    let mut reader = Reader {
        listing: Listing {
            text,
            tables,
            orders: Vec::new(),
            cells: Vec::new(),
            code: ObjectCode::default(),
            diagnostics: Diagnostics::default(),
        },
        variables: FxHashMap::default(),
        labels: FxHashMap::default(),
        cells: FxHashMap::default(),
        open_lists: 0,
        choices: 0,
    };
    let orders = match reader.collect() {
        Ok(orders) => orders,
        Err(error) => {
            reader.report(Err(error));
            return reader.listing;
        }
    };
    for (name, ty) in declared {
        let outcome = reader.declare_outside(name, *ty);
        reader.report(outcome);
    }
    for order in orders {
        let outcome = reader.order(order).map(|order| reader.listing.orders.push(order));
        reader.report(outcome);
        if reader.listing.diagnostics.is_full() {
            break;
        }
    }
    reader.end_with_stop();
    reader.listing.tables.next_label = reader.listing.tables.labels.next_idx();
    reader.listing
}

impl<'a> Reader<'a> {
    fn report(&mut self, outcome: Checked<()>) {
        self.listing.diagnostics.extend(outcome.err().map(|error| *error));
    }

    pub fn span(&self, part: &str) -> Span {
        Span::of(self.listing.text, part)
    }

    /// Makes `part` one symbol, so that a trace or a run-time error can point at it.
    pub fn mark(&mut self, part: &str) -> Span {
        let span = self.span(part);
        self.listing.tables.pools.ends.mark(span.end as usize);
        span
    }

    /// Takes in the labels and the declarations, and returns the text of each order.
    fn collect(&mut self) -> Checked<Vec<&'a str>> {
        let mut orders = Vec::new();
        for line in self.listing.text.lines() {
            let line = line.split('#').next().unwrap_or(line).trim();
            let mut order = line.split(';').next().unwrap_or(line).trim_end();
            if declarator(order).is_some() {
                let outcome = self.declarations(line);
                self.report(outcome);
                continue;
            }
            while let Some((label, rest)) = order.split_once(':')
                && is_name(label.trim_end())
                && !rest.starts_with('=')
            {
                let outcome = self.label(label.trim_end(), orders.len());
                self.report(outcome);
                order = rest.trim_start();
            }
            if order.is_empty() {
                continue;
            }
            if orders.len() == MOST_ORDERS {
                let message = format!("a listing can have at most {MOST_ORDERS} orders");
                let error = Diagnostic::error(Code::TooLarge, self.span(order), message);
                return Err(error.hint("split it into several listings").into());
            }
            orders.push(order);
            self.warn_of_order_in_comment(line);
        }
        Ok(orders)
    }

    /// Warns of a line such as `arnf a; arf b`, whose author takes `;` for a separator.
    fn warn_of_order_in_comment(&mut self, line: &str) {
        let comment = line.split(';').nth(1).unwrap_or("").trim();
        if looks_like_order(comment) {
            let message = format!("{} is a comment, because it follows `;`", backquoted(comment));
            let warning =
                Diagnostic::warning(Code::SwallowedStatement, self.span(comment), message);
            let hint = "write each order on a line of its own, or begin this comment with `#`";
            self.listing.diagnostics.push(warning.hint(hint));
        }
    }

    /// Reads a line such as `integer i, j; real a`.
    fn declarations(&mut self, line: &'a str) -> Checked<()> {
        for declaration in line.split(';').map(str::trim).filter(|it| !it.is_empty()) {
            let Some((ty, names)) = declarator(declaration) else {
                let message = format!("{} is no declaration", backquoted(declaration));
                let span = self.span(declaration);
                let error = Diagnostic::error(Code::UnexpectedSymbol, span, message);
                let hint = "put an order on a line of its own, and begin a comment here with `#`";
                return Err(error.hint(hint).into());
            };
            for name in names.split(',').map(str::trim) {
                self.declare(name, ty, declaration)?;
            }
        }
        Ok(())
    }

    fn declare(&mut self, name: &'a str, ty: Type, declaration: &str) -> Checked<()> {
        if !is_name(name) {
            let message = "a listing can declare only simple variables";
            let error = Diagnostic::error(Code::UnexpectedSymbol, self.span(declaration), message);
            let hint = "write names with commas between them, as in `integer i, j; real a`";
            return Err(error.hint(hint).into());
        }
        let span = self.mark(name);
        if let Some(&earlier) = self.variables.get(name) {
            return Err(self.twice(name, earlier));
        }
        self.add_variable(name, span.start, ty, Origin::Declared);
        Ok(())
    }

    /// Declares a name of the source that the listing translates. The listing may repeat that
    /// declaration, but not contradict it.
    fn declare_outside(&mut self, name: &'a str, ty: Type) -> Checked<()> {
        let Some(&id) = self.variables.get(name) else {
            self.add_variable(name, 0, ty, Origin::Declared);
            return Ok(());
        };
        let tables = &self.listing.tables;
        if tables.decl(id).ty == ty {
            return Ok(());
        }
        let message = format!("{} is {} in the source", backquoted(name), ty.with_article());
        let error =
            Diagnostic::error(Code::DeclaredTwice, tables.span(tables.decl(id).at), message);
        Err(error.hint("leave this declaration out").into())
    }

    pub fn add_variable(&mut self, name: &'a str, at: Pos, ty: Type, origin: Origin) -> DeclId {
        let tables = &mut self.listing.tables;
        let interned = tables.pools.names.intern(name);
        let id = tables.add_decl(tables.outermost, (interned, at), Kind::Variable, ty, origin);
        tables.allot(id);
        self.variables.insert(name, id);
        id
    }

    fn label(&mut self, name: &'a str, order: usize) -> Checked<()> {
        let at = self.mark(name).start;
        if let Some(&earlier) = self.labels.get(name) {
            return Err(self.twice(name, self.listing.tables.labels[earlier]));
        }
        let tables = &mut self.listing.tables;
        let interned = tables.pools.names.intern(name);
        let label = self.listing.code.labels.push(order as u32);
        let kind = Kind::Label(label, NO_LOOP);
        let decl =
            tables.add_decl(tables.outermost, (interned, at), kind, Type::Label, Origin::Declared);
        tables.labels.push(decl);
        self.labels.insert(name, label);
        Ok(())
    }

    fn twice(&self, name: &str, earlier: DeclId) -> Box<Diagnostic> {
        let tables = &self.listing.tables;
        let message = format!("{} is declared twice", backquoted(name));
        Diagnostic::error(Code::DeclaredTwice, self.span(name), message)
            .also(tables.span(tables.decl(earlier).at), "first declared here")
            .hint("give one of the two another name")
            .into()
    }

    /// Adds the last `zq`, if it is left out.
    fn end_with_stop(&mut self) {
        let Listing { orders, code, .. } = &mut self.listing;
        let mnemonic = Mnemonic::named("zq").expect("the table has `zq`");
        let has_stop = orders.last().is_some_and(|last| last.opcode == mnemonic.opcode);
        let ends_with_label = code.labels.iter().any(|&order| order as usize == orders.len());
        if !has_stop || ends_with_label {
            let span = orders.last().map_or(Span::default(), |last| last.span);
            let Mnemonic { opcode, accumulator, .. } = *mnemonic;
            let operand = Operand::None;
            orders.push(Untyped { mnemonic, opcode, accumulator, operand, span, address: span });
        }
    }
}
