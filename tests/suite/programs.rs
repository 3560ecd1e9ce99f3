//! Whole programs, on both engines. Each result is worked out from the Revised Report.

use gier_algol::{Machine, Options, RunOptions};

use crate::support::{errors, fails, output_with, prints, run_with};

/// A program in which `out(e)` prints a number.
fn program(body: &str) -> String {
    format!("begin procedure out(e); value e; real e; outreal(1, e);\n{body}\nend")
}

#[track_caller]
fn gives(body: &str, expected: &str) {
    prints(&program(body), expected);
}

#[test]
fn a_name_means_its_innermost_declaration_wherever_that_stands() {
    gives("integer x; x := 1; begin procedure p; out(x); integer x; x := 2; p end; out(x)", "2 1");
    gives("integer procedure sin; sin := 5; out(sin); out(COS(0))", "5 1");
}

#[test]
fn variables_begin_as_zero_on_every_entry_but_own_ones_keep_their_values() {
    gives(
        "integer i; for i := 1, 2 do begin integer a; own integer b; a := a + i; b := b + i; out(a); out(b) end",
        "1 1 2 3",
    );
    gives(
        "integer n; for n := 2, 3, 1 do begin own array a[1:n]; a[1] := a[1] + n; a[n] := a[n] + 10; out(a[1]) end",
        "2 5 16",
    );
}

#[test]
fn arrays_have_any_dimensions_and_dynamic_bounds() {
    gives(
        "integer n; n := 2; begin array a, b[1:n, -1:n, 0:0]; a[2, -1, 0] := 7; b[1.5, -1, 0.4] := 4; out(a[2, -1, 0] + b[2, -1, 0]) end",
        "11",
    );
    fails(
        &program("array a[1:2, 1:2]; a[1, 3] := 0"),
        "index",
        "a[1, 3] is outside the bounds [1:2, 1:2]",
    );
    fails(&program("array a[1:0]; out(a[1])"), "index", "[1:0]");
    fails(&program("array a[1:2]; out(a[-maxint - 1])"), "index", "-9223372036854775808");
    fails(
        &program("array a[1:2]; procedure p(b); array b; out(b[1, 1]); p(a)"),
        "subscript-count",
        "1 subscript",
    );
    fails("goto l; array a[1:2]; l: a[1]", "index", "before its declaration");
}

#[test]
fn left_parts_are_found_before_the_value_and_operands_from_left_to_right() {
    gives("integer i; integer array a[1:2]; i := 1; a[i] := i := 2; out(a[1]); out(a[2])", "2 0");
    let f = "integer a; integer procedure f; begin a := a + 10; f := 1 end; a := 1;";
    gives(&format!("{f} out(a + f); out(f + a); out(a - (if f > 0 then f else 0))"), "2 22 20");
    gives(
        &format!("{f} begin procedure p(x, y); value x, y; integer x, y; out(x + y); p(a, f) end"),
        "2",
    );
}

#[test]
fn for_elements() {
    gives("integer i; for i := 1, 5 step -2 until 1, i + 3 while i < 7 do out(i)", "1 5 3 1 2 5");
    gives("real x; for x := 0.5 step x until 4 do out(x)", "0.5 1 2 4");
    gives(
        "integer i, n; n := 3; for i := 1 step 1 until n do begin n := 2; out(i) end; out(i)",
        "1 2 3",
    );
    gives("integer i; for i := 1 step 1.5 until 5 do out(i)", "1 3 5");
    gives(
        "integer i; array a[1:3]; i := 1; for a[i] := 4, 5, 6 do i := i + 1; out(a[1] × 100 + a[2] × 10 + a[3])",
        "456",
    );
}

#[test]
fn step_and_limit_are_evaluated_as_often_as_the_report_says() {
    // Three tests and two increments: the limit 3 times, and the step 3 + 2.
    let counted =
        "integer i, s, c; integer procedure f(n, v); integer n, v; begin n := n + 1; f := v end;";
    gives(
        &format!(
            "{counted} for i := 1 step f(s, if i > 0 then 1 else 2) until f(c, 2) do; out(s); out(c)"
        ),
        "5 3",
    );
}

#[test]
fn labels_switches_and_jumps() {
    gives("go to 007; out(1); 7: out(2); go to if false then 7 else (8); out(3); 8:", "2");
    gives(
        "switch s := a, t[1]; switch t := b; go to s[0]; go to s[3]; out(0); go to s[2]; a: out(1); b: out(2)",
        "0 2",
    );
    gives("procedure p(l); value l; label l; go to l; p(10); out(1); 10: out(2)", "2");
    gives("integer procedure f; go to l; out(1 + f); l: out(2)", "2");
}

#[test]
fn a_jump_reaches_the_call_that_passed_the_label() {
    gives(
        "procedure p(n, l); value n; integer n; label l; begin if n = 0 then go to l; p(n - 1, if n = 2 then here else l); out(-n); here: out(n) end; p(3, done); done:",
        "2 -3 3",
    );
}

#[test]
fn a_jump_out_of_a_block_gives_its_arrays_back() {
    let text = program(
        "integer n; again: n := n + 1; if n < 1000 then begin array a[1:10000]; go to again end; out(n)",
    );
    assert_eq!(
        run_with(&text, &Options::new(), RunOptions::new().max_memory(1 << 20), ""),
        ("1000 ".into(), None)
    );
}

#[test]
fn a_jump_into_a_for_body_fails_only_from_outside() {
    let head = "integer i; switch s := l; procedure p; go to l;";
    gives(
        &format!(
            "{head} for i := 1, 2 do begin if i = 1 then go to s[1] else p; out(0); l: out(i) end"
        ),
        "1 2",
    );
    fails(&program(&format!("{head} go to s[1]; for i := 1 do l: out(i)")), "jump-into-for", "`l`");
    fails(
        &program(&format!("{head} for i := 1, 2 do begin go to m; l: end; m: p")),
        "jump-into-for",
        "`l`",
    );
}

#[test]
fn integer_and_real_convert_both_ways_through_a_name() {
    gives(
        "integer i; real x; procedure p(r, n); real r; integer n; begin r := 2.5; out(n); n := 7.2 end; x := 1.5; p(i, x); out(i); out(x)",
        "2 3 7",
    );
    gives(
        "integer array a[1:1]; procedure p(b); array b; b[1] := b[1] + 1.5; p(a); out(a[1])",
        "2",
    );
    gives(
        "integer array a[1:1]; procedure p(b); value b; array b; begin b[1] := b[1] + 0.5; out(b[1]) end; a[1] := 1; p(a); out(a[1])",
        "1.5 1",
    );
    fails(&program("procedure p(x); real x; x := 1; p(2)"), "not-assignable", "the constant 2");
    fails(
        &program("real y; procedure p(x); real x; x := 1; p((y))"),
        "not-assignable",
        "an expression",
    );
}

#[test]
fn a_name_parameter_that_is_passed_on_is_still_rounded() {
    let declarations = "real x; array a[1:1]; real procedure f; f := 2.6;
        procedure inner(r); real r; out(r);
        procedure middle(r); real r; inner(r);
        procedure outer(n, p); integer n; procedure p; begin middle(n); p(n) end;";
    for actual in ["2.6", "x", "a[1]", "x + 0", "f"] {
        gives(&format!("{declarations} x := a[1] := 2.6; outer({actual}, inner)"), "3 3");
    }
    gives(
        "integer i; procedure set(r); real r; r := 2.6; procedure p(n); integer n; set(n); p(i); out(i)",
        "3",
    );
}

#[test]
fn on_the_gier_a_jump_may_enter_a_for_body_but_not_reach_its_end_with_no_loop() {
    let run = |body: &str| {
        let text = program(&format!("integer i, j; Boolean last; {body}"));
        let (output, error) =
            run_with(&text, &Options::new().machine(Machine::Gier), RunOptions::new(), "");
        (crate::support::words(&output), error.map(|it| it.code()))
    };
    let stopped = Some("jump-into-for");
    let list = "for i := 1, 2 do begin l: out(i); if last then go to done end; i := 7;";
    assert_eq!(run(&format!("{list} last := true; go to l; done:")), ("1 2 7".into(), None));
    assert_eq!(run(&format!("{list} go to l; done:")), ("1 2 7".into(), stopped));
    assert_eq!(run("go to l; for i := 1 step 1 until 2 do l: out(i)"), ("0".into(), stopped));
    // The loop that a jump has left goes on.
    let away = "for i := 1, 2 do begin go to away; l: out(i) end; go to done; away: go to l; done:";
    assert_eq!(run(away), ("1 2".into(), None));
    // An inner loop that runs to its end does not put the outer one under way.
    let nested = "go to l; for i := 1, 2 do begin l: for j := 5, 6 do m: out(j) end";
    assert_eq!(run(nested), ("5 6".into(), stopped));
    let outer = "go to l; for i := 1, 2 do begin for j := 5 do begin l: go to m end; m: out(3) end";
    assert_eq!(run(outer), ("3".into(), stopped));
    // Each call has its own loop.
    let calls = "procedure p(n); value n; integer n; if n = 1 then go to l
        else for j := 1 do begin l: out(n); if n = 0 then go to done end;";
    assert_eq!(run(&format!("{calls} p(0); done: p(1)")), ("0 1".into(), stopped));
}

#[test]
fn an_array_that_is_passed_on_is_the_actual_one_unless_it_was_copied() {
    let declarations = "array a[1:1]; procedure inner(c); array c; out(c[1]);
        procedure named(b); integer array b; begin out(b[1]); inner(b) end;
        procedure copied(b); value b; integer array b; begin out(b[1]); inner(b) end;";
    gives(&format!("{declarations} a[1] := 2.75; named(a); copied(a)"), "3 2.75 3 3");
}

#[test]
fn procedures_and_strings_as_parameters() {
    let twice = "real procedure twice(f, x); value x; real procedure f; real x; twice := f(f(x));";
    gives(
        &format!(
            "{twice} integer procedure half(n); value n; integer n; half := n ÷ 2; out(twice(half, 21.6)); out(twice(sqrt, 81))"
        ),
        "5 3",
    );
    gives("procedure p(q, s); procedure q; string s; q(1, s); p(outstring, \"hello\")", "hello");
    fails(
        &program("procedure p(q); procedure q; q(1, 2); p(out)"),
        "parameter-count",
        "`out` takes 1 parameter",
    );
    fails(
        &program("procedure p(q); procedure q; q(true); p(out)"),
        "parameter-type",
        "is a Boolean",
    );
}

#[test]
fn man_or_boy() {
    // Knuth's own figure for k = 10 was wrong; -67 is the accepted one.
    let a = "real procedure A(k, x1, x2, x3, x4, x5); value k; integer k; real x1, x2, x3, x4, x5;
        begin real procedure B; begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
        if k ≤ 0 then A := x4 + x5 else B end;";
    gives(&format!("{a} out(A(10, 1, -1, -1, 1, 0))"), "-67");
}

#[test]
fn input_and_output() {
    let text = "begin integer i, c; real x; ininteger(0, i); inreal(0, x); outreal(1, i × x);
        inchar(0, \"abø\", c); outchar(1, \"xyz\", c); outterminator(1); inchar(0, \"ab\", c); outinteger(1, c);
        inchar(0, \"ab\", c); outinteger(1, c); outinteger(1, length(\"a\\tb\" \"\\101\")); stop; outinteger(1, 9) end";
    assert_eq!(output_with(text, &Options::new(), " -3\r\n1.5e0\r\nø\0?"), "-4.5 z 3 0 4");
    fails("begin integer i; ininteger(0, i) end", "input", "ended");
    fails("begin outinteger(2, 1) end", "channel", "channel 2");
    fails("begin fault(\"bad n\", 3) end", "fault", "bad n 3");
    let (_, error) =
        run_with("begin real x; inreal(0, x) end", &Options::new(), RunOptions::new(), "1,5");
    assert!(error.unwrap().message().contains("`1,5`"));
}

#[test]
fn an_error_shows_its_chain_of_calls_shortened() {
    let text = "begin\nreal procedure f(n); value n; integer n;\nf := if n = 0 then 1/n else f(n - 1);\nf(99)\nend";
    fails(text, "zero-divide", "in `f`, called on line 3\n  = … 92 more calls …");
    fails(text, "zero-divide", "in `f`, called on line 4");
}

#[test]
fn endless_recursion_and_huge_arrays_end_in_an_error() {
    fails("begin procedure p; begin outstring(1, \".\"); p end; p end", "memory-limit", "1 MiB");
    fails("begin switch s := s[1]; go to s[1] end", "memory-limit", "recursion");
    fails("begin array a[1:maxint, 1:maxint]; end", "memory-limit", "`a`");
}

#[test]
fn every_use_of_a_name_is_checked_against_its_kind() {
    let declarations =
        "begin integer i; Boolean b; array a[1:2]; switch s := l; procedure p(x); real x; ; l:\n";
    let cases = [
        ("i := a", "wrong-kind@2:6"),
        ("i := p(1)", "wrong-kind@2:6"),
        ("i[1] := 0", "wrong-kind@2:1"),
        ("s[1] := l", "wrong-kind@2:1"),
        ("i", "wrong-kind@2:1"),
        ("p := 1", "wrong-kind@2:1"),
        ("go to i", "operand-type@2:7"),
        ("a[b] := 0", "operand-type@2:3"),
        ("for b := 1 do", "operand-type@2:5"),
        ("a[1, 2] := 0", "subscript-count@2:1"),
        ("p(1, 2)", "parameter-count@2:1"),
        ("p(sin)", "parameter-count@2:3"),
        ("p(a)", "parameter-type@2:3"),
        ("ininteger(0, i + 1)", "parameter-type@2:14"),
        ("i := if b then 1 else b", "branch-types@2:23"),
        ("a[1] := i := 1", "assignment-type@2:9"),
        ("begin integer n; array c[1:n]; end", "local-bound@2:28"),
    ];
    for (statement, error) in cases {
        assert_eq!(errors(&format!("{declarations}{statement} end")), [error], "{statement}");
    }
}

#[test]
fn a_power_with_a_folded_exponent_has_its_value_in_every_place() {
    let declarations = "integer i; real x; i := -3;
        real procedure named(y); real y; named := y;
        real procedure valued(y); value y; real y; valued := y;
        real procedure untyped(y); untyped := y;
        real procedure root(n); root := (2↑(2 × 4))↑(-n);";
    let cases = [
        ("sqrt(2↑(2 × 4))", "16.0"),
        ("abs(i↑(2 - 1))", "3.0"),
        ("exp(i↑(1 - 1) - 1) + ln(i↑(1 - 1))", "1.0"),
        ("abs(i↑(1 + 1)) + abs(i↑(1 + 2)) + abs(i↑(2 + 2))", "117.0"),
        ("i↑(1 + 1) / 2↑(3 - 2)", "4.5"),
        ("x := i↑(1 + 2); x", "-27.0"),
        ("if i < 0 then i↑(1 + 1) else 0.5", "9.0"),
        ("if i > 0 then 0.5 else i↑(1 + 1)", "9.0"),
        ("named(i↑(1 + 1)) + valued(i↑(1 + 1)) + untyped(i↑(1 + 1))", "27.0"),
        ("root(0.5)", "0.0625"),
        ("sqrt(4↑(1 - 2))", "0.5"),
    ];
    for options in [Options::new(), Options::new().no_fold()] {
        for (formula, value) in cases {
            let text = format!("{declarations} {formula}");
            assert_eq!(output_with(&text, &options, ""), value, "{formula}");
        }
    }
}
