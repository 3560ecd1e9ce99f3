//! `gier repl`, on piped input.

use crate::support::{gier, ok, words};

#[test]
fn declarations_and_values_persist_and_output_is_not_repeated() {
    let input =
        "integer i; array a[1:3]\ni := 6; a[2] := 0.5\ni\n-1\n2.5 × 4\nreal x\ni × 7 + a[2] + x\n";
    assert_eq!(ok("repl", input), "6\n-1\n10.0\n42.5\n");
}

#[test]
fn an_error_loses_nothing() {
    let done = gier("repl", "integer i\ni := 6\ni + true\nreal i; )\ni := 7; 1/0\n:polsh\ni\n");
    assert_eq!((done.exit, done.out.as_str(), done.err.matches("error").count()), (1, "7\n", 4));
    assert!(
        done.err.contains("<repl>:3:5")
            && done.err.contains("<repl>:5:10")
            && done.err.contains("`:polish`")
    );
}

#[test]
fn hints_fit_a_session() {
    let done = gier("repl", "x + 1\nif true then outinteger(1, 1)\nelse stop\n");
    assert!(!done.err.contains("--set") && done.err.contains("end it with `else`"), "{}", done.err);
}

#[test]
fn an_unfinished_line_continues() {
    let input = "1 +\n\n2\nreal procedure f(x);\nvalue x; real x;\nbegin own real n;\nf := n := n + x\nend\nf(1)\nif true\nthen f(2)\nelse 0\n";
    assert_eq!(ok("repl", input), "3\n1.0\n3.0\n");
    assert!(gier("repl", "(1 +\n").err.contains("missing-operand"));
}

#[test]
fn a_name_may_be_declared_anew() {
    assert_eq!(
        ok("repl", "x := 1.5\nreal procedure old; old := x\ninteger x\nx := 2 # two\nx; old\n"),
        "2\n1.5\n"
    );
}

#[test]
fn commands_show_the_stages_and_run_nothing() {
    let out =
        ok("repl", "integer i\ni := 2\n:polish\n:code i := i + 1\n:trace i × 3\ni\n:quit\n5\n");
    assert!(words(&out).starts_with("i 2 := arn i ; R := i ar 1 ; R := R + 1 gr i"), "{out}");
    assert!(out.contains("integer×") && out.ends_with("\n2\n"), "{out}");
}

#[test]
fn a_program_reads_the_lines_that_follow() {
    assert_eq!(ok("repl", "integer n; ininteger(0, n)\n21\n2 × n\n"), "42\n");
}
