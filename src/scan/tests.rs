//! The manual's table of spellings must be the scanner's.

use super::spelling::{LONGEST_WORD, MARKS, QUOTES, Use, WORDS, ascii_spelling, tape_marks};
use super::{Dialect, Scanner, SourceKind, Token};
use crate::arithmetic::{Binary, Machine};
use crate::source::EXPONENTS;

const MANUAL: &str = include_str!("../../docs/spellings.md");

/// The spellings in the manual's row that begins with `name`.
fn row(name: &str) -> Vec<String> {
    let start = format!("| {name} | ");
    let line = MANUAL
        .lines()
        .find_map(|line| line.strip_prefix(&start))
        .unwrap_or_else(|| panic!("no row for {name}"));
    let cell = line.split(" |").next().unwrap().replace("\\|", "|").replace("`` `…' ``", "``…'`");
    let mut spellings: Vec<_> =
        cell.split(' ').map(|span| span[1..span.len() - 1].to_string()).collect();
    spellings.sort();
    spellings
}

fn sorted(spellings: impl Iterator<Item = String>) -> Vec<String> {
    let mut spellings: Vec<_> = spellings.collect();
    spellings.sort();
    spellings
}

#[test]
fn the_manual_lists_every_spelling_and_each_is_read() {
    for &(token, _) in MARKS.iter() {
        let marks: Vec<_> = MARKS.iter().filter(|it| it.0 == token).map(|it| it.1).collect();
        let words = WORDS.iter().filter(|entry| entry.1 == token);
        let words = words.map(
            |&(word, _, usage)| {
                if usage == Use::Marked { format!("'{word}'") } else { word.into() }
            },
        );
        let others = sorted(marks[1..].iter().map(|mark| mark.to_string()).chain(words));
        if !others.is_empty() {
            assert_eq!(row(&format!("`{}`", marks[0])), others);
        }
        for spelling in others.iter().map(String::as_str).chain([marks[0]]) {
            let text = format!("x {spelling}");
            let mut scanner = Scanner::new(
                &text,
                Dialect::given("", SourceKind::ExpressionFile),
                Machine::Modern,
            );
            scanner.next();
            assert_eq!(
                (scanner.next().token, scanner.next().token),
                (token, Token::Eof),
                "{spelling}"
            );
        }
    }
    assert_eq!(row("Exponent"), sorted(EXPONENTS.iter().map(|mark| mark.to_string())));
    assert_eq!(
        row("String"),
        sorted(QUOTES.iter().map(|quotes| format!("{}…{}", quotes.open, quotes.close)))
    );
}

#[test]
fn each_operator_is_read_back_from_ascii() {
    assert!(WORDS.iter().all(|(word, ..)| word.len() <= LONGEST_WORD));
    for op in Binary::ALL {
        let ascii = match op.symbol() {
            word if op.is_word() => format!("'{word}'"),
            mark if mark.is_ascii() => mark.into(),
            mark => mark.chars().map(|c| ascii_spelling(c).expect(mark)).collect(),
        };
        let text = format!("x {ascii}");
        let mut scanner =
            Scanner::new(&text, Dialect::given("", SourceKind::ExpressionFile), Machine::Modern);
        scanner.next();
        assert_eq!([scanner.next().token, scanner.next().token], [Token::Binary(op), Token::Eof]);
    }
}

#[test]
fn the_manual_lists_the_flexowriters_marks() {
    let manual = include_str!("../../docs/gier.md").replace("\\|", "|");
    for (token, mark) in tape_marks().filter(|(token, _)| *token != Token::Bad) {
        let reference = MARKS.iter().find(|row| row.0 == token).unwrap().1;
        assert!(manual.contains(&format!("| `{reference}` | `{mark}` |")), "{reference}");
    }
}
