//! Typos in correct programs, alone and in pairs: each should give one error, on its own line.

use std::ops::{Range, RangeInclusive};

use gier_algol::{Diagnostic, Options, Severity, Source};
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

/// The example programs whose keywords are bare words.
fn programs() -> Vec<String> {
    let paths = [files("algol/programs"), files("benches/programs")].concat();
    let texts = paths.iter().filter(|path| path.ends_with(".alg")).map(|path| read(path));
    texts
        .filter(|text| !["_b_e", "'BEGIN'", "'begin'"].iter().any(|it| text.contains(it)))
        .collect()
}

struct Typo {
    place: Range<usize>,
    typed: String,
    /// The typo's line, and those of the symbols on either side.
    lines: RangeInclusive<usize>,
}

impl Typo {
    fn random(text: &str, rng: &mut TestRng) -> Option<Typo> {
        let all = symbols(text);
        let index = rng.random_range(0..all.len());
        let (start, end) = all[index];
        let typed = typo(&text[start..end], rng.random_range(0..5), rng)?;
        let line = |index: usize| text[..all[index].0].matches('\n').count() + 1;
        let lines = line(index.saturating_sub(1))..=line((index + 1).min(all.len() - 1));
        Some(Typo { place: start..end, typed, lines })
    }
}

/// What gier says of a program with typos.
struct Verdict {
    errors: usize,
    /// Whether there are no more errors than typos, and each error marks a line of a typo of its own. An error
    /// that points at a declaration as well, or at a bracket's partner, counts by either place.
    is_true: bool,
    description: String,
}

/// The typos are in the order of the text.
fn verdict(text: &str, typos: &[&Typo]) -> Verdict {
    let mut typed = text.to_string();
    for typo in typos.iter().rev() {
        typed.replace_range(typo.place.clone(), &typo.typed);
    }
    let source = Source::new("typo", typed);
    let mut found = gier_algol::check(&source, &Options::new());
    found.retain(|it| it.severity() == Severity::Error);

    let marks = |error: &Diagnostic, typo: &Typo| {
        error.labels().any(|(range, _)| typo.lines.contains(&source.position(range.start).line))
    };
    let marked = typos.iter().filter(|typo| found.iter().any(|error| marks(error, typo))).count();
    let are_placed = found.iter().all(|error| typos.iter().any(|typo| marks(error, typo)));

    let mut description = String::new();
    for Typo { place, typed, .. } in typos {
        let line = text[..place.start].matches('\n').count();
        let shown = source.text().lines().nth(line).unwrap_or("").trim();
        description +=
            &format!("`{}` as `{typed}` in {}: {shown}  ", &text[place.clone()], line + 1);
    }
    for error in found.iter().take(5) {
        description += &format!(" {}@{}", error.code(), source.locate(error).line);
    }
    Verdict { errors: found.len(), is_true: are_placed && found.len() <= marked, description }
}

#[test]
fn all_but_three_typos_in_a_hundred_give_one_error_on_the_right_line() {
    let programs = programs();
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[62; 32]);
    let (mut typos, mut missed) = (0, Vec::new());
    while typos < 1200 {
        let text = &programs[rng.random_range(0..programs.len())];
        let Some(typo) = Typo::random(text, &mut rng) else { continue };
        let verdict = verdict(text, &[&typo]);
        // Some typos leave a correct program.
        typos += usize::from(verdict.errors > 0);
        if !verdict.is_true {
            missed.push(verdict.description);
        }
    }
    println!("{} of {typos} missed\n{}", missed.len(), missed.join("\n"));
    assert!(100 * missed.len() <= 3 * typos);
}

/// Each typo of a pair gives one error on the right line when it is alone, and the two share no line.
#[test]
fn pairs_of_typos_give_two_errors_on_the_right_lines() {
    let programs = programs();
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[63; 32]);
    let (mut pairs, mut hidden, mut missed) = (0, Vec::new(), Vec::new());
    while pairs < 400 {
        let text = &programs[rng.random_range(0..programs.len())];
        let (Some(first), Some(second)) =
            (Typo::random(text, &mut rng), Typo::random(text, &mut rng))
        else {
            continue;
        };
        let is_found_alone =
            |typo| matches!(verdict(text, &[typo]), Verdict { errors: 1, is_true: true, .. });
        if first.lines.end() >= second.lines.start()
            || !is_found_alone(&first)
            || !is_found_alone(&second)
        {
            continue;
        }
        pairs += 1;
        match verdict(text, &[&first, &second]) {
            Verdict { is_true: false, description, .. } => missed.push(description),
            Verdict { errors: 2, .. } => {}
            Verdict { description, .. } => hidden.push(description),
        }
    }
    println!("{} of {pairs} have a false error\n{}", missed.len(), missed.join("\n"));
    println!("in {} one typo hides the other\n{}", hidden.len(), hidden.join("\n"));
    assert!(100 * missed.len() <= pairs);
    assert!(100 * (missed.len() + hidden.len()) <= 3 * pairs);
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

#[test]
fn a_semicolon_before_else_makes_no_declaration_late() {
    let text = "begin integer i;\n  procedure p; if i = 0 then i := 1; else i := 2;\n  procedure q; i := 3;\n  procedure r; i := 2i;\n  p\nend";
    assert_eq!(errors(text), ["unopened@2:38", "missing-operator@4:22"]);
    let in_expression =
        text.replace("if i = 0 then i := 1; else i := 2", "i := if i = 0 then 1; else 2");
    assert_eq!(errors(&in_expression), ["unopened@2:38", "missing-operator@4:22"]);
}

#[test]
fn a_row_of_late_procedures_is_one_mistake() {
    let text = "begin integer i;\n  i := 1;\n  procedure p; i := 2;\n  procedure q; i := 3;\n  p;\n  real x;\n  q\nend";
    assert_eq!(errors(text), ["late-declaration@3:3", "late-declaration@6:3"]);
}

#[test]
fn a_typo_that_causes_several_errors_gives_one_beside_another_mistake() {
    let text = "begin integer i;\n  outinteger(1; i);\n  i := true;\n  i := j\nend";
    let found = errors(text);
    assert_eq!(found[1..], ["assignment-type@3:8", "undeclared@4:8"]);
    assert!(found[0].contains("@2:"), "{found:?}");
}
