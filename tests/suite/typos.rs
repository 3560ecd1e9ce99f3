//! Single typos in correct programs: each should give one error, on its own line.

use gier_algol::{Options, Severity, Source};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::{errors, files, read};

const KEYWORDS: [&str; 20] = [
    "begin",
    "end",
    "if",
    "then",
    "else",
    "for",
    "step",
    "until",
    "while",
    "do",
    "integer",
    "real",
    "Boolean",
    "array",
    "procedure",
    "value",
    "switch",
    "goto",
    "own",
    "label",
];

/// The places of a program's symbols, outside its comments and strings.
fn symbols(text: &str) -> Vec<(usize, usize)> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '.').unwrap_or(rest.len());
        let length = match c {
            _ if rest.starts_with("comment") => rest.find(';').unwrap() + 1,
            '"' => rest[1..].find('"').unwrap() + 2,
            _ if [":=", "<=", ">="].iter().any(|mark| rest.starts_with(mark)) => 2,
            _ => word.max(c.len_utf8()),
        };
        if !c.is_whitespace() && c != '"' && !rest.starts_with("comment") {
            found.push((at, at + length));
        }
        at += length;
    }
    found
}

/// A symbol left out, doubled, misspelt, or typed as its neighbour from another language.
fn typo(symbol: &str, kind: u32, rng: &mut TestRng) -> Option<String> {
    match kind {
        0 | 1 => Some(String::new()),
        2 if !symbol.starts_with(char::is_alphanumeric) || KEYWORDS.contains(&symbol) => {
            Some(format!("{symbol} {symbol}"))
        }
        3 if symbol.len() > 2 && symbol.bytes().all(|b| b.is_ascii_alphabetic()) => {
            let lost = rng.random_range(0..symbol.len());
            Some([&symbol[..lost], &symbol[lost + 1..]].concat())
        }
        _ => [(":=", "="), (";", ","), (",", ";"), ("[", "("), ("]", ")"), (":", ",")]
            .iter()
            .find(|(right, _)| *right == symbol)
            .map(|(_, wrong)| wrong.to_string()),
    }
}

/// An error is on the right line if that is the typo's, or that of the symbol on either side. An
/// error that points at a declaration as well, or at a bracket's partner, counts by either place.
#[test]
fn all_but_three_typos_in_a_hundred_give_one_error_on_the_right_line() {
    let paths = [files("algol/programs"), files("benches/programs")].concat();
    let programs: Vec<_> =
        paths.iter().filter(|path| path.ends_with(".alg")).map(|path| read(path)).collect();
    let programs: Vec<_> = programs
        .iter()
        .filter(|text| {
            !text.contains("_b_e") && !text.contains("'BEGIN'") && !text.contains("'begin'")
        })
        .collect();
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[62; 32]);
    let (mut typos, mut missed) = (0, Vec::new());
    while typos < 1200 {
        let text = programs[rng.random_range(0..programs.len())];
        let all = symbols(text);
        let index = rng.random_range(0..all.len());
        let (start, end) = all[index];
        let Some(typed) = typo(&text[start..end], rng.random_range(0..5), &mut rng) else {
            continue;
        };
        let source = Source::new("typo", [&text[..start], &typed, &text[end..]].concat());
        let mut found = gier_algol::check(&source, &Options::new());
        found.retain(|it| it.severity() == Severity::Error);
        // Some typos leave a correct program.
        if found.is_empty() {
            continue;
        }
        typos += 1;
        let line = |at: usize| text[..at].matches('\n').count() + 1;
        let right =
            line(all[index.saturating_sub(1)].0)..=line(all[(index + 1).min(all.len() - 1)].0);
        if found.len() > 1
            || !found[0]
                .labels()
                .any(|(range, _)| right.contains(&source.position(range.start).line))
        {
            let errors: Vec<_> = found
                .iter()
                .take(3)
                .map(|it| format!("{}@{}", it.code(), source.locate(it).line))
                .collect();
            let shown = source.text().lines().nth(line(start) - 1).unwrap_or("").trim();
            missed.push(format!(
                "`{}` as `{typed}` in {}: {shown}  {errors:?}",
                &text[start..end],
                line(start)
            ));
        }
    }
    println!("{} of {typos} missed\n{}", missed.len(), missed.join("\n"));
    assert!(100 * missed.len() <= 3 * typos);
}

#[test]
fn a_dropped_begin_or_declarator_is_named_at_its_place() {
    let dropped = "begin integer n;\n  procedure p(k); value k; integer k;\n    integer i;\n    for i := 1, k do n := n + i\n  end;\n  real x;\n  p(2); x := n\nend";
    assert_eq!(errors(dropped), ["unopened@3:5"]);
    assert_eq!(
        errors(&dropped.replace("x := n", "x := true")),
        ["unopened@3:5", "assignment-type@7:14"]
    );
    assert_eq!(
        errors(
            "'begin' 'real' x;\n  'if' x > 0 'then'\n    x := 1;\n    x := 2\n  'end';\n  x := 3\n'end'"
        ),
        ["unopened@3:5"]
    );
    assert_eq!(
        errors("begin\n  i, j;\n  real x;\n  i := 1; j := 2; x := i + j\nend"),
        ["missing-symbol@2:3"]
    );
}

#[test]
fn two_mistakes_stay_two() {
    assert_eq!(
        errors("begin real x;\n  x := true;\n  y := 1\nend"),
        ["assignment-type@2:8", "undeclared@3:3"]
    );
}
