//! The passes one at a time, for `benches/`. This is no part of the public API, and may change.

use crate::arithmetic::Machine;
use crate::pass6::{self};
use crate::pass7::Pass7;
use crate::polish::Polish;
use crate::resolve::{Importer, Resolved, resolve};
use crate::scan::{Dialect, Scanner, Token};
use crate::source::Source;
use crate::step::Unobserved;
use crate::syntax::{self, Settings};
use crate::tables::Tables;

/// The input of pass 6.
pub struct Symbols(Resolved);

/// The input of pass 7.
pub struct PolishString(Polish, Tables);

/// Counts the basic symbols.
pub fn scan(text: &str) -> usize {
    let mut scanner = Scanner::new(text, Dialect::of(text), Machine::Modern);
    std::iter::repeat_with(|| scanner.next().token).take_while(|&token| token != Token::Eof).count()
}

/// Scans, parses and resolves the names.
pub fn parse(text: &str) -> Symbols {
    let parsed = syntax::parse(text, Dialect::of(text), Settings::default());
    Symbols(resolve(parsed, &[], &mut Importer::new(&Source::new("", ""), text.into(), &[])))
}

impl Symbols {
    pub fn length(&self) -> usize {
        self.0.symbols.len()
    }

    /// Panics if the text has an error, since a failing pass is not what is to be measured.
    pub fn pass6(self, text: &str) -> PolishString {
        let (polish, tables, found) = pass6::convert(text, self.0, None, Unobserved);
        assert!(!found.has_errors());
        PolishString(polish, tables)
    }
}

impl PolishString {
    pub fn length(&self) -> usize {
        self.0.symbols.len()
    }

    /// Counts the orders.
    pub fn pass7(mut self) -> usize {
        let mut pass = Pass7::new(true);
        pass.map(&self.0.symbols, &self.0.saves, &mut self.1);
        pass.finish(&self.1).orders.len()
    }
}
