//! A program for each assumption of the engine that runs unwatched orders. Each goes wrong if the
//! engine takes its shortcut where the assumption fails. The evaluator must agree on all.

use gier_algol::{Machine, Options, RunOptions};

use crate::support::{fails, output_with, prints, run_with, watched_and_not};

#[test]
fn a_conditional_jump_is_kept() {
    prints("integer i; i := 1; if i > 1 then i := 5 else i := i + 1; i", "2");
}

#[test]
fn s_is_set_for_each_other_frame() {
    let text = "begin procedure a(m); value m; integer m;
        begin procedure b(n); value n; integer n;
          begin procedure c; outinteger(1, 10 × m + n - m); c end; b(2)
        end; a(7) end";
    prints(text, "65");
}

#[test]
fn a_load_is_kept_after_a_store_in_another_frame_or_cell() {
    let text = "begin integer a, b, c, d;
        procedure p; begin integer e, f, g, h;
          e := 1 + h; d := a; e := 2 + h; d := d + e; e := 3 + h; f := b + 1; e := 4 + h; g := c + 1;
          f := f + 0; g := a + g; outinteger(1, d + f + g) end;
        a := 10; b := 20; c := 30; p end";
    prints(text, "74");
}

#[test]
fn a_variable_beyond_16_bits_is_not_taken_for_an_earlier_one() {
    let names: Vec<_> = (0..66_000).map(|it| format!("v{it}")).collect();
    let text = format!(
        "begin integer i, {}; for i := 1 step 1 until 100 do v65999 := v65999 + 1; outinteger(1, v65999 - v463) end",
        names.join(", ")
    );
    prints(&text, "100");
    let text = format!(
        "begin integer i, s; for i := 1 step 1 until 100 do
        begin integer {}; v65999 := v65999 + 1; s := s + v65999 end; outinteger(1, s) end",
        names.join(", ")
    );
    prints(&text, "100");
}

#[test]
fn a_formal_array_is_not_taken_for_a_fixed_one() {
    // The cell of some formal has the number that the cell of some array has in the main frame.
    let list = |stem: &str, between| {
        (0..12).map(|it| stem.replace('#', &it.to_string())).collect::<Vec<_>>().join(between)
    };
    let text = format!(
        "integer array {}, e[1:1]; integer s;
        procedure p({formals}); integer array {formals}; s := {};
        e[1] := 7; outstring(1, \"\"); p({}); s",
        list("a#", ", "),
        list("f#[1]", " + "),
        list("e", ", "),
        formals = list("f#", ", ")
    );
    prints(&text, "84");
}

#[test]
fn an_array_is_found_anew_at_each_entry_to_its_block() {
    let text = "integer i, s; for i := 1, 2, 3 do
        begin if i = 2 then go to skip;
          begin integer array a[1:i]; a[i] := i; s := s + a[i] end; skip:
          begin integer array b[1:1]; s := s + b[1] end
        end; s";
    prints(text, "4");
}

#[test]
fn a_block_clears_its_variables_but_the_outermost_keeps_given_values() {
    prints("integer i, s; for i := 1, 2 do begin integer n; n := n + 1; s := s + n end; s", "2");
    assert_eq!(
        output_with(
            "begin integer i; outinteger(1, i + 1) end",
            &Options::new().set("i", "41"),
            ""
        ),
        "42"
    );
}

#[test]
fn one_call_of_a_formal_leads_to_each_of_its_actuals() {
    let text = "integer procedure one; one := 1; integer procedure two; two := 2;
        Boolean no; no := false; integer procedure get(f); integer f; get := if no then 0 else f;
        get(one) + 10 × get(two) + 100 × get(1 + 2) + 1000 × get(2 + 2)";
    prints(text, "4321");
}

#[test]
fn a_remembered_call_still_checks_its_parameters() {
    let head = "Boolean no; no := false; procedure q(n); integer n; ;
        procedure p(f, x); procedure f; if no then stop else f(x); p(q, 1);";
    fails(&format!("{head} p(q, true)"), "parameter-type", "must be an integer");
    let text = "begin Boolean no; procedure q(n); integer n; ;
        procedure p(f, x); procedure f; if no then stop else f(x);
        no := false; p(q, 5); p(q, l); 5: l: end";
    fails(text, "parameter-type", "must be an integer");
}

#[test]
fn a_parameter_of_the_other_type_is_converted() {
    let head = "real x; integer i; real array a[1:1]; x := a[1] := 2.75; i := 2;
        integer procedure whole(n); integer n; whole := n; real procedure half(r); real r; half := r/2;
        real procedure on(n); integer n; on := half(n);";
    prints(
        &format!("{head} whole(x); whole(x + 1); whole(a[1]); half(i); half(i + 1); on(x)"),
        "3 4 3 1.0 1.5 1.5",
    );
}

#[test]
fn a_value_is_converted_on_its_way_to_a_variable_or_from_an_array() {
    let text = "real x; integer array a[1:1]; procedure set(n); integer n; n := 2;
        real procedure first(b); array b; first := b[1]/2; set(x); a[1] := 3; x; first(a)";
    prints(text, "2.0 1.5");
}

#[test]
fn a_jump_leaves_calls_and_arrays() {
    let text = "integer s; procedure p(n, l); value n; integer n; label l;
        begin if n = 0 then go to l; p(n - 1, here); here: s := 10 × s + n; go to l end; begin p(2, out); out: end; s";
    prints(text, "12");
    let text = "begin integer i; again: begin array a[1:1000]; i := i + 1; if i < 1000 then go to again end;
        fault(\"done\", i) end";
    fails(text, "fault", "done 1000");
}

#[test]
fn a_jump_knows_which_for_body_is_running() {
    let head = "integer i; switch s := inside, outside;";
    fails(
        &format!("begin {head} go to s[1]; for i := 1, 2 do inside: ; outside: end"),
        "jump-into-for",
        "inside",
    );
    let text = format!(
        "begin {head} for i := 1, 2 do begin go to s[2]; inside: stop end; outside: go to s[1] end"
    );
    fails(&text, "jump-into-for", "inside");
}

#[test]
fn an_own_array_gets_new_bounds() {
    let text = "integer procedure f(n); value n; integer n; begin own integer array a[1:n]; f := a[n] := n end;
        f(1) + f(1) + f(3)";
    prints(text, "5");
}

#[test]
fn an_element_of_a_formal_may_be_a_label() {
    let text = "begin switch s := l; procedure leave(x); go to x; procedure p(w); leave(w[1]);
        p(s); outinteger(1, 1); l: outinteger(1, 2) end";
    prints(text, "2");
}

#[test]
fn a_value_of_any_type_is_checked_and_may_be_long() {
    let head =
        "real procedure sum(a, b); sum := a + b; integer procedure half(a); half := (a + 0) ÷ 2;";
    prints(&format!("{head} sum(2↑50, 1) - 2↑50; half(2↑50) - 2↑49"), "1.0 0");
    fails(&format!("{head} sum(true, 1)"), "misuse", "Boolean");
    fails("Boolean procedure same(a, b); same := a = b; same(true, true)", "misuse", "Boolean");
    fails(&format!("{head} half(1.5)"), "misuse", "real");
}

#[test]
fn the_gier_has_its_own_arithmetic_and_enquiries() {
    // Its integers have 40 bits.
    let text = "integer i; i := maxint; i; i + 1";
    let (output, error) =
        run_with(text, &Options::new().machine(Machine::Gier), RunOptions::new(), "");
    assert_eq!((&*output, error), ("549755813887\n-549755813888\n", None));
}

#[test]
fn a_run_stops_at_its_limits_as_a_trace_does() {
    for steps in 200..210 {
        let limits = RunOptions::new().max_steps(steps);
        let error = watched_and_not(
            "begin integer i; l: i := i + 1; i := i × 1; go to l end",
            &Options::new(),
            limits,
        );
        assert_eq!(error.unwrap().code(), "step-limit");
    }
    let limits = RunOptions::new().max_memory(1 << 16);
    let error = watched_and_not("begin procedure p; p; p end", &Options::new(), limits);
    assert_eq!(error.unwrap().code(), "memory-limit");
}
