//! Quick looks at a text that is typed in an interactive session, before it is compiled.

use rustc_hash::FxHashSet;

use super::name::MOST_WORDS;
use super::{Dialect, Key, Lexeme, Scanner, SourceKind, Token};
use crate::arithmetic::Machine;

/// Returns a scanner that reads `text` as an expression file for the default machine.
fn scanner_for(text: &str) -> Scanner<'_> {
    Scanner::new(text, Dialect::given(text, SourceKind::ExpressionFile), Machine::Modern)
}

/// Returns every name that a text may use, in any style, and with or without blanks inside.
pub(crate) fn possible_names(text: &str) -> impl Iterator<Item = String> {
    let mut scanner = scanner_for(text);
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
    let mut scanner = scanner_for(line);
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
    scanner_for(text).next().token == Token::Key(Key::Else)
}
