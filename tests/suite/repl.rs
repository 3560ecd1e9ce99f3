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
    let done = gier("repl", "x + 1\n:polish 1\nelse stop\n");
    assert!(
        !done.err.contains("--set") && done.err.contains("to continue an `if`"),
        "{}",
        done.err
    );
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

#[test]
fn an_entry_sees_the_declarations_of_its_own_time() {
    let input = "integer n\ninteger procedure next; begin own integer k; next := k := k + n end\nn := 2\n\
        integer procedure twice; twice := 2 × next\narray n[1:2]\nn[2] := 7\nreal unused\ntwice; twice; n[2]\n\
        integer first odd, div\nfirst odd := 1; div := 2\nfirst odd + div\n";
    assert_eq!(ok("repl", input), "4\n8\n7.0\n3\n");
    let err = gier(
        "repl",
        "real width\n\nreal other\nprocedure p; 1/0\nwidht\nprocedure q; width[1] := 1\n",
    )
    .err;
    assert!(
        err.contains("<repl>:5:1") && err.contains("`width`?") && err.contains("1 │ real width\n"),
        "{err}"
    );
}

#[test]
fn a_long_session_and_a_long_entry_are_taken() {
    let chain: String =
        (1..=3000).map(|n| format!("integer procedure p{n}; p{n} := p{} + 1\n", n - 1)).collect();
    let body = "s := s + 1;\n".repeat(3000);
    let input = format!("integer p0, s\n{chain}p3000\nbegin\n{body}end\ns\n");
    assert_eq!(ok("repl", &input), "3000\n3000\n");
}

#[test]
fn quit_and_help_need_no_colon_unless_they_are_names() {
    let out = ok("repl", "help\ninteger help\nhelp\nquit\n5\n");
    assert!(out.starts_with("Type a declaration") && out.ends_with("\n0\n"), "{out}");
}

#[test]
fn a_fault_that_the_run_goes_on_from_is_told() {
    // The sum is cut to 40 bits, which gives -2↑39.
    let done = gier("repl --machine gier", "integer i\ni := maxint\ni + 1\n");
    assert_eq!((done.exit, done.out.as_str()), (0, "-549755813888\n"));
    assert!(done.err.starts_with("warning[overflow]"), "{}", done.err);
}

#[test]
fn a_piped_else_finds_its_if_wherever_the_input_is_cut() {
    for padding in 8150..8170 {
        let text = format!(
            "integer n #{}\nif false then n := 1\nelse n := 6\nn × 7\n",
            "x".repeat(padding)
        );
        let done = crate::support::Folder::with(&[("in", &text)]).shell("gier repl < in");
        assert_eq!((done.exit, &*done.out), (0, "42\n"), "{}", done.err);
    }
}

#[test]
fn a_comment_may_stand_between_an_if_and_its_else() {
    assert_eq!(ok("repl", "integer x\nif 1 > 2 then x := 1\n# or\nelse x := 2\nx\n"), "2\n");
}
