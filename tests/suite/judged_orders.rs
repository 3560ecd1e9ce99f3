//! What `gier verify` says about orders. `random/verdicts/` tests that its verdicts are true.

use gier_algol::{CompileError, Machine, Options, Source, Verdict, VerifyOptions, verify};

use crate::support::{Folder, gier};

/// Judges an answer whose orders are separated by `,`.
fn judged_on(machine: Machine, source: &str, orders: &str) -> Result<Verdict, CompileError> {
    let source = Source::new("source", source);
    let answer = Source::new("answer", orders.replace(", ", "\n"));
    verify(&source, &answer, &Options::new().machine(machine), &VerifyOptions::orders())
}

#[track_caller]
fn says(source: &str, orders: &str, is_right: bool, piece: &str) -> Verdict {
    let verdict = judged_on(Machine::Modern, source, orders).unwrap();
    assert!(verdict.is_right() == is_right && verdict.reason().contains(piece), "{verdict:?}");
    verdict
}

#[track_caller]
fn right(source: &str, orders: &str, piece: &str) -> Verdict {
    says(source, orders, true, piece)
}

/// Returns the counter-example, as in `a=1.0 b=0.0: 1.0, not -1.0`.
#[track_caller]
fn wrong(source: &str, orders: &str, piece: &str) -> String {
    let verdict = says(source, orders, false, piece);
    let example = verdict.counter_example().unwrap();
    let values: Vec<_> = example.values.iter().map(|(name, it)| format!("{name}={it}")).collect();
    format!("{}: {}, not {}", values.join(" "), example.expected, example.got)
}

#[test]
fn a_counter_example_is_the_simplest() {
    let found = wrong("a - b × c", "arnf b, mkf c, srf a, hs print", "wrong value");
    assert_eq!(found, "a=1.0 b=0.0 c=0.0: 1.0, not -1.0");
    let found = wrong("integer i, j; i < j", "arn j, cs i, ts NT, hs print", "wrong value");
    assert_eq!(found, "i=0 j=0: false, not true");
}

#[test]
fn rare_values_are_tried() {
    let found = wrong("integer i; i < 7919", "arn i, cv 7919, ts NT, hs print", "wrong value");
    assert_eq!(found, "i=7919: false, not true");
    let found = wrong("integer i; i - 170 = 1000", "arn false, hs print", "wrong value");
    assert_eq!(found, "i=1170: true, not false");
    // The constant stands only in the answer.
    let orders = "arn i, cs 54321, hv out LZ, arn i, out: hs print";
    assert_eq!(wrong("integer i; i", orders, "wrong value"), "i=54321: 54321, not 0");
    wrong("integer i; i", "arn i, nkf, tkf, hs print", "wrong value");
    wrong("integer i; real x; i := x", "arnf x, hs entier, gr i", "`i`");
    let equal_and_large = "integer i, j; i = j ∧ i × i > 30 × 30 + 50";
    wrong(equal_and_large, "arn false, hs print", "wrong value");
}

#[test]
fn all_combinations_of_booleans_are_tried() {
    right("p ∧ q", "arn q, mb p, hs print", "4 sets of values, which are all");
    let names: Vec<_> = (1..=13).map(|n| format!("p{n}")).collect();
    wrong(&names[..12].join(" ∧ "), "arn false, hs print", "wrong value");
    wrong(&format!("a = a ∧ {}", names[..12].join(" ∧ ")), "arn false, hs print", "wrong value");
    let orders = format!("arn {}, hs print", names.join(", mb "));
    right(&names.join(" ∧ "), &orders, "not every combination");
}

#[test]
fn types_and_variables_are_compared() {
    wrong(
        "integer i; i",
        "arn i, nkf, hs print",
        "prints a real where the source prints an integer",
    );
    wrong("a", "arnf a", "prints nothing");
    wrong("a", "arnf a, hs print, hs print", "too much");
    wrong("a; a", "arnf a, hs print", "prints 1 value, but the source prints 2");
    wrong("real a, b; a", "arnf a, grf b, hs print", "changes `b`");
    assert_eq!(wrong("real x; x := 0", "zq", "`x`"), "x=1.0: x = 0.0, not x = 1.0");
    wrong("real x; x := 0", "arnf 1.0, grf x", "wrong value in `x`");
    wrong("a × b", "arnf a, dkf b, mkf b, mkf b, hs print", "fails");
    // Zero is equal to minus zero.
    right("a - b", "arnf b, srf a, ngf, hs print", "agrees on 1000 sets");
}

#[test]
fn only_a_difference_by_rounding_is_called_one() {
    wrong("a + b + c", "arnf b, arf c, arf a, hs print", "only by rounding");
    wrong(
        "a × (b + c)",
        "arnf a, mkf b, grf w1, arnf a, mkf c, arf w1, hs print",
        "only by rounding",
    );
    wrong("a / 10", "arnf a, mkf 0.1, hs print", "only by rounding");
    wrong("a × 1e-20", "arnf a, mkf 2e-20, hs print", "wrong value");
    wrong("a × 3.14159", "arnf a, mkf 3.1415901, hs print", "wrong value");
    // Most sets differ only by rounding here, but one differs plainly.
    wrong("if a = 77 then 0 else a / 10", "arnf a, mkf 0.1, hs print", "wrong value");
}

#[test]
fn a_name_that_the_source_lacks_or_has_with_another_type_is_an_error() {
    let verdict = says("a + b", "arnf a, arf b, arf d, hs print", false, "error");
    assert!(verdict.diagnostics().iter().any(|it| it.code() == "no-value"));
    says("integer i; i := 0", "real i, grn i", false, "error");
}

#[test]
fn own_orders_for_powers_of_zero_are_right() {
    let powers =
        ["0↑k", "0.0↑k", "2↑(0.0↑k)", "abs(0.0↑k)", "if k > 2 then 0.0↑k else 0.0↑(k + 1)"];
    for (first, second) in powers.iter().flat_map(|first| powers.map(|second| (first, second))) {
        let source = format!("integer k; {first}; {second}");
        let own = gier(&format!("compile --emit code -e '{source}'"), "");
        right(&source, &own.out, "agrees");
    }
    wrong("integer k; 0.0↑k", "pm 0, gm q1, arn k, hs power, hs print", "prints an integer");
    wrong("integer k; 0↑k", "pm 0.0, gm q1, arn k, hs power, hs print", "prints a real");
    says("integer k; 0.0↑k", "grn q1, arn k, hs power, arf 1, hs print", false, "wrong value");
}

#[test]
fn a_variable_named_like_a_cell_is_reported() {
    for source in ["w1 - a × b", "q1 + a↑b", "real a, w12; w12 := a"] {
        let own = gier(&format!("compile --emit code -e '{source}'"), "");
        assert!(own.exit == 0 && own.err.contains("warning[name-clash]"), "{source}");
        let refusal = judged_on(Machine::Modern, source, &own.out).unwrap_err();
        assert_eq!(refusal.diagnostics()[0].code(), "not-judged", "{source}");
    }
    right("w + q0 + w1a", "arnf w, arf q0, arf w1a, hs print", "agrees");
}

#[test]
fn an_order_after_a_semicolon_gets_a_warning() {
    let verdict = says("a + b", "arnf a; arf b; hs print", false, "prints nothing");
    assert_eq!(verdict.diagnostics()[0].code(), "swallowed-statement");
    let orders = "; arn 1, arnf a ; arnf loads a real, grf hv ; hv := RF, hs print # zq";
    assert!(right("a", orders, "agrees").diagnostics().is_empty());
}

#[test]
fn orders_and_cells_are_counted() {
    let sizes = |verdict: Verdict| {
        [verdict.cost(), verdict.reference_cost()].map(|it| (it.unwrap().orders, it.unwrap().cells))
    };
    let short = right("a - b × c", "srnf b, mkf c, arf a, hs print, zq", "agrees");
    assert_eq!(sizes(short), [(4, 0), (6, 1)]);
    let orders = "real t, arnf b, grf w7, arnf c, mkf w7, grf t, arnf a, srf t, hs print";
    assert_eq!(sizes(right("a - b × c", orders, "agrees")), [(8, 2), (6, 1)]);
}

#[test]
fn loops_are_stopped() {
    assert_eq!(wrong("a", "l: hv l", "has not stopped"), "a=0.0: 0.0, not no end");
    wrong("a", "arnf a, l: hs print, hv l", "has not stopped");
    right(
        "Boolean p; l: if p then go to l; 1",
        "arn 1, hs print",
        "on 1 more, the source ran too long",
    );
    // The answer is wrong only where the source takes long.
    let long = "Boolean p; integer i; i := 0; if p then for i := 1 step 1 until 5000 do ; i := i";
    wrong(long, "grn i", "`i`");
}

#[test]
fn too_few_valid_sets_are_reported() {
    right("integer i; 1 ÷ (if i = 5 then 1 else 0)", "arn 1, hs print", "only 1 set of values");
    right("1 / a", "arnf 1.0, dkf a, hs print", "agrees on");
    for source in ["a / 0", "l: go to l", "begin end", "array A[1:2]; A[1] := 1", "outreal(1, 2)"] {
        let refusal = judged_on(Machine::Modern, source, "zq").unwrap_err();
        assert_eq!(refusal.diagnostics()[0].code(), "not-judged", "{source}");
    }
    let refused = gier("verify -e 'a / 0' --code -", "zq");
    assert_eq!(refused.exit, 2);
    crate::snapshots::compare("made/not-judged", &refused.err);
}

#[test]
fn a_counter_example_replays() {
    let cases = [
        // The answer does not name `b`.
        ("a + b", "arnf a, hs print"),
        // Only the values tell the types.
        ("Boolean p, q; ¬p", "arn p, hs print"),
        ("integer i, j; i := j; i + 1", "pm j, gm i, arn i, hs print"),
        ("a + b + c", "arnf b, arf c, arf a, hs print"),
        ("a < 0.3", "arnf a, cvf 0.3, ts NT, hs print"),
        ("integer i; i", "arn i, nkf, tkf, hs print"),
    ];
    for machine in ["modern", "gier"] {
        for (source, orders) in cases {
            let folder = Folder::with(&[("source", source), ("mine", &orders.replace(", ", "\n"))]);
            let line = format!("verify source --code mine --format json --machine {machine}");
            let verdict: serde_json::Value = serde_json::from_str(&folder.gier(&line).out).unwrap();
            let replay = verdict["replay"].as_str().unwrap().strip_prefix("gier trace").unwrap();
            assert_eq!(folder.gier(&format!("trace{replay}")).exit, 0, "{verdict}");
            assert_eq!(
                folder.gier(&format!("run{replay}")).out.trim(),
                verdict["got"],
                "{verdict}"
            );

            let values = verdict["values"].as_object().unwrap().iter();
            let settings: String = values
                .map(|(name, it)| format!(" --set {name}={}", it.as_str().unwrap()))
                .collect();
            let ran = folder.gier(&format!("run source --machine {machine}{settings}"));
            assert_eq!(ran.out.trim(), verdict["expected"], "{verdict}");
        }
    }
}
