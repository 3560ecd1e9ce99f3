//! Declarations from libraries: where a library's file has them, and reading those that are used.

use std::ops::Range;

use super::{Construct, Parser, Symbol};
use crate::arithmetic::{Machine, Type};
use crate::scan::{Dialect, Key, Scanner, Token, texts_to_copy};
use crate::standard::Standard;
use crate::tables::{ENVIRONMENT, Kind, MAIN, Origin};

/// A procedure declaration in a library's file.
#[derive(Clone, Debug)]
pub(crate) struct Unit {
    pub name: String,
    pub has_type: bool,
    /// Whether it is no declaration, but a text for a tape's `copy`.
    pub is_text: bool,
    pub text: Range<usize>,
    pub dialect: Dialect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Linked {
    /// The one at this index.
    Unit(usize),
    Standard(Standard),
}

/// What a source takes from libraries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Imports {
    /// Their places count in the source, with the libraries' files appended to it.
    pub units: Vec<Unit>,
    pub names: Vec<(String, Linked)>,
}

impl Imports {
    pub fn find(&self, name: &str) -> Option<Linked> {
        self.names.iter().find(|(known, _)| known == name).map(|&(_, linked)| linked)
    }

    /// Whether the name is that of a procedure with no type, if it is imported.
    pub(super) fn is_proper(&self, name: &str) -> Option<bool> {
        Some(match self.find(name)? {
            Linked::Unit(index) => !self.units[index].has_type,
            Linked::Standard(it) => it.ty() == Type::None,
        })
    }
}

/// The procedures that a library's file declares. Nothing is checked, since few may be used.
pub(crate) fn units(text: &str) -> Vec<Unit> {
    let dialect = Dialect::of_library(text);
    let to_copy = |(name, text)| Unit { name, has_type: false, is_text: true, text, dialect };
    let mut units: Vec<_> = texts_to_copy(text).map(to_copy).collect();
    let mut scanner =
        Scanner::new(if units.is_empty() { text } else { "" }, dialect, Machine::Modern);
    let mut now = scanner.next();
    while now.token != Token::Eof {
        let start = now.at as usize;
        let has_type = matches!(now.token, Token::Key(Key::Integer | Key::Real | Key::Boolean));
        if has_type {
            now = scanner.next();
        }
        let is_procedure = now.token == Token::Key(Key::Procedure);
        if is_procedure {
            now = scanner.next();
        }
        let name = if let (true, Token::Name(name)) = (is_procedure, now.token) {
            Some(name)
        } else {
            None
        };
        // The heading and each specification end with `;`, and so does the body.
        let (mut depth, mut in_heading) = (0, is_procedure);
        while now.token != Token::Eof {
            let passed = std::mem::replace(&mut now, scanner.next());
            match passed.token {
                Token::Key(Key::Begin) => depth += 1,
                Token::Key(Key::End) => depth -= 1,
                Token::Semicolon if depth <= 0 && !in_heading => break,
                Token::Semicolon if depth <= 0 => {
                    in_heading = matches!(now.token, Token::Key(key) if key.specifies())
                }
                _ => {}
            }
        }
        let unit = |name| Unit {
            name: scanner.pools.names.text(name).into(),
            has_type,
            is_text: false,
            text: start..now.at as usize,
            dialect,
        };
        units.extend(name.map(unit));
    }
    units
}

impl Parser<'_> {
    /// Reads the declarations that are imported, and binds their names.
    pub(super) fn import(&mut self) {
        let Some((imports, whole)) = self.settings.imports else { return };
        let (is_program, outermost) =
            (std::mem::replace(&mut self.tables.is_program, true), self.tables.outermost);
        self.block = ENVIRONMENT;
        self.open_block(MAIN);
        self.put(Symbol::Imports, self.previous.at);
        let (block, mut declared) = (self.block, Vec::new());
        for unit in &imports.units {
            declared.push((!unit.is_text).then(|| self.tables.decls.next_idx()));
            if unit.is_text {
                continue;
            }
            self.text = &whole[..unit.text.end];
            self.scanner.go_to(self.text, unit.dialect, unit.text.start);
            (self.top.construct, self.block, self.nesting) = (Construct::File, block, 0);
            self.outer.clear();
            self.advance();
            self.run();
            self.put(Symbol::Finish { bare: false, semicolon: true }, self.previous.at);
        }
        (self.tables.is_program, self.tables.outermost) = (is_program, outermost);
        for (name, linked) in &imports.names {
            let name = self.scanner.pools.names.intern(name);
            let decl = match *linked {
                Linked::Unit(index) if let Some(decl) = declared[index] => decl,
                Linked::Unit(_) => continue,
                Linked::Standard(it) => self.tables.add_decl(
                    ENVIRONMENT,
                    (name, 0),
                    Kind::Standard(it),
                    it.ty(),
                    Origin::Hidden,
                ),
            };
            self.tables.imported.insert(name, decl);
        }
    }
}
