//! A first look through the text for the names that it declares, in whatever scope.
//!
//! The scanner needs them in two cases. A word operator such as `div` is a name if it is declared,
//! and a run of words such as `first odd count` is one name if that name is declared.

use rustc_hash::FxHashSet;

use super::name::MOST_WORDS;
use super::{Dialect, Key, Lexeme, Scanner, SourceKind, Token};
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

/// Every name that a text may use, in any style, and with or without blanks inside.
pub(crate) fn possible_names(text: &str) -> impl Iterator<Item = String> {
    let mut scanner = Scanner::for_expressions(text);
    let mut words = Vec::new();
    while let Lexeme { token, at, .. } = scanner.next()
        && token != Token::Eof
    {
        let written = &text[scanner.pools.ends.span(at).range()];
        words.push(written.split_whitespace().collect::<String>());
    }
    let is_word = |word: &&String| word.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let runs = (0..words.len()).flat_map(|first| {
        let run = words[first..].iter().take(MOST_WORDS).take_while(is_word);
        run.scan(String::new(), |name, word| {
            name.push_str(word);
            Some(name.clone())
        })
    });
    runs.collect::<FxHashSet<_>>().into_iter()
}

/// Returns how much a line changes the nesting depth of brackets and blocks, and whether more must
/// follow its last symbol, as after `+` or `:=`.
pub(crate) fn line_shape(line: &str) -> (i32, bool) {
    let mut scanner = Scanner::for_expressions(line);
    let tokens =
        std::iter::repeat_with(|| scanner.next().token).take_while(|&token| token != Token::Eof);
    tokens.fold((0, true), |(depth, _), token| match token {
        Token::Open | Token::OpenSquare | Token::Key(Key::Begin) => (depth + 1, true),
        Token::Close | Token::CloseSquare | Token::Key(Key::End) => (depth - 1, false),
        _ => (
            depth,
            matches!(
                token,
                Token::Binary(_) | Token::Comma | Token::Assign | Token::Key(Key::Else)
            ),
        ),
    })
}

/// Whether a text begins with `else`, and so belongs to a statement that seemed to be complete.
pub(crate) fn continues_a_statement(text: &str) -> bool {
    Scanner::for_expressions(text).next().token == Token::Key(Key::Else)
}
