//! A first look through the text for the names that it declares, in whatever scope.
//!
//! The scanner needs them in two cases. A word operator such as `div` is a name if it is declared,
//! and a run of words such as `first odd count` is one name if that name is declared.

use rustc_hash::FxHashSet;

use super::{Dialect, Key, Scanner, SourceKind, Token};
use crate::arithmetic::Machine;

pub(crate) fn declared_names(text: &str, dialect: Dialect) -> FxHashSet<String> {
    let mut scanner = Scanner::new(text, dialect, Machine::Modern);
    scanner.words.surveying = true;
    let program = dialect.kind == SourceKind::Program;
    let mut declared = FxHashSet::default();
    // The declarator whose list of names is being read, and the brackets open in that list.
    let mut list = None;
    let mut brackets = 0;
    let mut statement_may_start = true;
    let mut next = scanner.next();
    while next.token != Token::Eof {
        let this = std::mem::replace(&mut next, scanner.next());
        match this.token {
            Token::Name(id) if brackets == 0 && list.is_some() => {
                let mut name = scanner.pools.names.text(id).to_string();
                let first_line = name.clone();
                while program && let Token::Name(id) = next.token {
                    name.push_str(scanner.pools.names.text(id));
                    next = scanner.next();
                }
                // `real x` above `y := 1` lacks a semicolon; it does not declare `xy`.
                let heading = matches!(list, Some(Key::Procedure | Key::Switch));
                let whole = heading || !matches!(next.token, Token::Assign | Token::Open);
                declared.insert(if whole { name } else { first_line });
                list = list.filter(|_| matches!(next.token, Token::Comma | Token::OpenSquare));
            }
            Token::Name(id)
                if next.token == Token::Colon
                    && scanner.squares == 0
                    && (statement_may_start || this.first_on_line) =>
            {
                declared.insert(scanner.pools.names.text(id).to_string());
            }
            Token::Key(key) if key.declares() || key.specifies() => {
                (list, brackets) = (Some(key), 0)
            }
            Token::OpenSquare => brackets += 1,
            Token::CloseSquare if brackets > 0 => {
                brackets -= 1;
                list = list.filter(|_| brackets > 0 || next.token == Token::Comma);
            }
            Token::Semicolon => (list, brackets) = (None, 0),
            _ => {}
        }
        statement_may_start = matches!(this.token, Token::Semicolon | Token::Colon | Token::Key(_));
    }
    declared
}
