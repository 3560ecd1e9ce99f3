//! `--machine gier` against the records of the original compiler in `tests/stored/original/`.

use gier_algol::{Machine, Options, RunOptions, Source};

use crate::support::{gier, ok, read, run_with, words};

/// The words of a listing, with no labels, and its numbers to seven digits.
fn essence(listing: &str) -> Vec<String> {
    let is_label = |word: &str| word.starts_with('L') && word[1..].starts_with(char::is_numeric);
    let words = listing
        .split([' ', '\n', '(', ')', ';'])
        .filter(|word| !word.is_empty() && !is_label(word) && *word != "zq");
    words.map(|word| word.parse::<f64>().map_or(word.into(), |x| format!("{x:.6e}"))).collect()
}

#[test]
fn polish_strings_and_orders_are_the_originals() {
    for row in read("tests/stored/original/statements.tsv").lines() {
        let [statement, polish, orders] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let source = Source::new(
            "test",
            format!("real a, b, c, x; integer i, j, k, n; Boolean p, q\n{statement}"),
        );
        let program = gier_algol::compile(&source, &Options::new().machine(Machine::Gier)).unwrap();
        assert_eq!(essence(&program.polish()), essence(polish), "{statement}");
        let listed: Vec<_> = program
            .orders()
            .lines()
            .map(|line| line.split(';').next().unwrap().to_string())
            .collect();
        assert!(
            orders.is_empty() || essence(&listed.join(" ")) == essence(orders),
            "{statement}\n{listed:?}"
        );
    }
}

#[test]
fn programs_print_what_they_did() {
    for (text, printed) in
        read("tests/stored/original/outputs.tsv").lines().filter_map(|row| row.split_once('\t'))
    {
        let (output, error) =
            run_with(text, &Options::new().machine(Machine::Gier), RunOptions::new(), "");
        assert!(
            error.is_none()
                && (output == printed || !printed.contains('/') && words(&output) == printed),
            "{text}\n{output}"
        );
    }
}

#[test]
fn a_sum_wraps_with_one_warning() {
    for engine in ["machine", "polish"] {
        let done =
            gier(&format!("run --machine gier --engine {engine} -"), "maxint + 1; maxint + 2");
        assert_eq!(
            (done.exit, &*words(&done.out), done.err.matches("warning[overflow]").count()),
            (0, "-549755813888 -549755813887", 1)
        );
    }
}

#[test]
fn traces_give_the_originals_reasons() {
    let trace = words(&ok(
        "trace --stage all --format json --machine gier -e 'integer i; real a; i + a > a↑2 ⊃ true'",
        "",
    ));
    for reason in [
        "i is an integer below the top, so float2 converts it",
        "p ⊃ q is ¬p ∨ q",
        "leaves a sign to test",
    ] {
        assert!(trace.contains(reason), "{trace}");
    }
}

#[test]
fn a_power_of_integers_may_be_divided_whatever_gave_the_integers() {
    let run = |value| {
        let text = format!(
            "real x; integer array a[1:2]; integer procedure f(y); real y; f := y\nx := 1.5; a[2] := 5; ({value})↑2 ÷ 3"
        );
        crate::support::gier("run --machine gier -", &text)
    };
    for five in [
        "entier(x + 4)",
        "a[x]",
        "f(x × 3.25)",
        "if x < 2.5 then 5 else 0",
        "3 + f(if x < 2 then x else 0.5)",
    ] {
        assert_eq!(run(five).out, "8\n", "{five}");
    }
    for real in ["x", "entier(x) + x", "x + a[x]", "if x < 2 then x else 1"] {
        assert!(run(real).err.contains("operand-type"), "{real}");
    }
}

#[test]
fn waiting_variables_are_saved_at_the_if_and_after_the_accumulator() {
    let orders = |statement: &str| {
        let text = format!("real a, x; integer i, j, k, n; Boolean p\n{statement}");
        let listing = ok("compile --machine gier --emit code -", &text);
        let orders: Vec<_> =
            listing.lines().map(|line| words(line.split(';').next().unwrap())).collect();
        orders.join("; ")
    };
    let cases = [
        ("p := n < (if x < a then k else j)", "pm n; gm w1; arnf x"),
        ("i := n - (k - j) × (if p then 1 else 2)", "arn k; sr j; gr w1; pm n; gm w2; arn p"),
        ("i := n - (if (if p then x else a) < a then k else j)", "pm n; gm w1; arn p"),
    ];
    for (statement, beginning) in cases {
        assert!(orders(statement).starts_with(beginning), "{}", orders(statement));
    }
}
