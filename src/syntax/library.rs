//! Declarations from libraries. `units` finds where each procedure lies in a library's file, and
//! `parse_unit` parses a procedure that the source uses.

use std::ops::Range;

use super::{Parsed, Parser, Settings, Symbol};
use crate::arithmetic::Machine;
use crate::scan::{Dialect, Key, Scanner, Token, texts_to_copy};
use crate::tables::{DeclId, ENVIRONMENT, MAIN, Tables};

/// A procedure declaration in a library's file.
#[derive(Clone, Debug)]
pub(crate) struct Unit {
    pub name: String,
    pub has_type: bool,
    /// Whether this is a text for a tape's `copy` instead of a declaration.
    pub is_text: bool,
    pub text: Range<usize>,
    pub dialect: Dialect,
}

/// Finds the procedures that a library's file declares, or else the texts that it offers to `copy`.
/// Their syntax is not checked, since a source may use only a few of them.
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
        let name = match now.token {
            Token::Name(name) if is_procedure => Some(name),
            _ => None,
        };
        // The heading and each specification end with `;`, and so does the body.
        let mut depth = 0;
        let mut in_heading = is_procedure;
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

/// Parses one declaration of a library, and adds it to `before`. `text` is the source with the
/// library's file appended, and `range` is the place of the declaration in `text`. Returns the
/// combined result and the new procedure's declaration.
pub(crate) fn parse_unit(
    before: Parsed,
    text: &str,
    range: Range<usize>,
    dialect: Dialect,
) -> (Parsed, DeclId) {
    let Parsed { symbols, scopes, before_declarations, mut tables, diagnostics, broken, findings } =
        before;
    let is_program = tables.is_program;
    let outermost = tables.outermost;
    let data = tables.data;
    let settings = Settings { machine: tables.machine, ..Settings::default() };
    let text = &text[..range.end];

    let mut parser = Parser::new("", dialect, settings, Default::default());
    parser.scanner.pools = std::mem::take(&mut tables.pools);
    parser.scanner.diagnostics = diagnostics;
    parser.scanner.environment = tables.environment;
    parser.scanner.go_to(text, dialect, range.start);
    parser.recovery.broken = broken;
    let declared = tables.decls.next_idx();
    tables.is_program = true;
    let mut parser =
        Parser { text, symbols, scopes, tables, findings, block: ENVIRONMENT, ..parser };
    parser.open_block(MAIN);
    parser.advance();
    parser.run();
    parser.emit(Symbol::Finish { bare: false, semicolon: true }, parser.previous.at);

    let parsed = parser.finish(declared);
    let tables = Tables { is_program, outermost, data, ..parsed.tables };
    (Parsed { before_declarations, tables, ..parsed }, declared)
}
