//! A run gives the same whether it is traced, counted or left alone, when its orders are taken as threaded code.

use gier_algol::{Machine, Options, RunOptions};

use crate::support::{Folder, gier, json_lines, run_with, watched_and_not, words};

/// Loops, arrays and calls, with a fault to be put in the middle of them.
fn program(fault: &str) -> String {
    format!(
        "begin integer i, j, n; real s; array a[1:3, 1:3]; Boolean array seen[1:9];
        integer procedure fib(n); value n; integer n; fib := if n < 2 then n else fib(n - 1) + fib(n - 2);
        real procedure sum(term); real term; begin real t; for j := 3 step -1 until 1 do t := t + term; sum := t end;
        for i := 1 step 1 until 3 do for j := 1 step 1 until 3 do a[i, j] := i × j;
        for i := 1 step 1 until 3 do for j := 1 step 1 until 3 do s := s + a[i, j] × a[j, i];
        for i := 2, 3 do for j := i + i step i until 9 do seen[j] := true;
        for i := 1 step 1 until 9 do if seen[i] then n := n + 1;
        outreal(1, s); outinteger(1, n); outinteger(1, fib(7)); outreal(1, sum(a[j, j]));
        {fault}
        end"
    )
}

#[test]
fn traced_counted_and_plain_runs_agree() {
    let faults = [
        ("", ""),
        ("for i := 8 step 1 until 10 do seen[i] := false", "[index]"),
        ("for i := 1 step 1 until 4 do s := s + a[1, i] × a[i, 1]", "[index]"),
        ("for i := maxint - 1 step 1 until maxint do n := i × (i - maxint + 2)", "[overflow]"),
        ("n := -maxint; for i := 1, 2 do j := fib(n × 2)", "[overflow]"),
    ];
    for machine in ["modern", "gier"] {
        for (fault, code) in faults {
            let with =
                |command: &str| gier(&format!("{command} --machine {machine} -"), &program(fault));
            let (alone, counted, traced) =
                (with("run"), with("run --stats"), with("trace --stage machine --format json"));
            // (1 + 4 + 9)², the four of 4, 6, 8 and 9, the seventh Fibonacci number, and 9 + 4 + 1.
            assert_eq!(alone.out.split_whitespace().collect::<Vec<_>>(), ["196", "4", "13", "14"]);
            assert!(
                alone.err.contains(code) && alone.err.is_empty() == code.is_empty(),
                "{}",
                alone.err
            );

            let steps = json_lines(&traced.out);
            let printed: String =
                steps.iter().filter_map(|step| step["printed"].as_str()).collect();
            assert_eq!((printed.trim_end(), &traced.err), (alone.out.trim_end(), &alone.err));
            assert_eq!(counted.out, alone.out);
            let executed = format!("orders executed  {}\n", steps.len());
            assert!(
                counted.err.contains(&executed) && counted.err.contains(&alone.err),
                "{}",
                counted.err
            );
        }
    }
}

#[test]
fn a_limit_stops_an_unwatched_run_at_the_same_order() {
    for steps in (1..900).step_by(7) {
        let error =
            watched_and_not(&program(""), &Options::new(), RunOptions::new().max_steps(steps));
        assert_eq!(error.unwrap().code(), "step-limit");
    }
}

#[test]
fn procedures_called_by_name_are_the_same_watched_and_not() {
    let run = |text| watched_and_not(text, &Options::new(), RunOptions::new());
    let man_or_boy = "begin
        real procedure A(k, x1, x2, x3, x4, x5); value k; integer k; real x1, x2, x3, x4, x5;
        begin real procedure B; begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
          if k <= 0 then A := x4 + x5 else B
        end;
        if A(10, 1, -1, -1, 1, 0) != -67 then fault(\"not Knuth's value\", 0) end";
    assert_eq!(run(man_or_boy), None);
    // Only the run can find that `f` needs a parameter.
    let lacking = "begin real procedure f(x); value x; real x; f := x;
        procedure show(y); real y; outreal(1, y);
        procedure pass(p); procedure p; p(f);
        pass(show) end";
    assert!(run(lacking).is_some_and(|it| it.code().starts_with("parameter")));
}

/// What the program prints, which must be the same watched and not, on both machines.
fn printed(text: &str) -> String {
    let [modern, gier] = [Machine::Modern, Machine::Gier].map(|machine| {
        let options = Options::new().machine(machine);
        assert_eq!(watched_and_not(text, &options, RunOptions::new()), None);
        run_with(text, &options, RunOptions::new(), "").0
    });
    assert_eq!(modern, gier);
    modern.trim().into()
}

#[test]
fn one_use_of_a_parameter_serves_every_kind_of_actual() {
    let text = "begin integer n, round; real x, s; integer array a[1:1]; array b[1:1];
        integer procedure seven; seven := 7;
        procedure add(y); real y; s := s + y;
        procedure whole(k); integer k; add(k);
        n := 1; x := 2.25; a[1] := 4; b[1] := 8.25;
        for round := 1, 2, 3 do
        begin add(n); add(x); add(a[1]); add(b[1]); add(n + 15); add(seven); add(32); whole(x); whole(b[1]) end;
        outreal(1, s) end";
    // 3 × (1 + 2.25 + 4 + 8.25 + 16 + 7 + 32 + 2 + 8)
    assert_eq!(printed(text), "241.5");
}

#[test]
fn a_formal_call_that_was_right_once_is_checked_again() {
    let text = "begin integer i;
        procedure number(x); real x; i := i + 1;
        procedure truth(p); Boolean p; i := i + 1;
        procedure pass(f, e); procedure f; f(e);
        pass(number, 1); pass(truth, true); pass(number, 2); LAST end";
    for last in ["pass(number, true)", "pass(truth, 2)"] {
        let error =
            watched_and_not(&text.replace("LAST", last), &Options::new(), RunOptions::new());
        assert_eq!(error.unwrap().code(), "parameter-type");
    }
}

#[test]
fn a_long_loop_in_a_long_program_is_the_same_watched_and_not() {
    let body = "s := s + i;".repeat(1500);
    let text = format!(
        "begin integer i, s; for i := 1 step 1 until 40 do begin {body} end; outinteger(1, s) end"
    );
    assert_eq!(printed(&text), (1500 * 40 * 41 / 2).to_string());
}

#[test]
#[cfg(target_os = "linux")]
fn thousands_of_branches_in_a_loop_take_little_memory_and_are_all_counted() {
    let body = "if i = 40 then s := s + 1;".repeat(50_000);
    let text = format!(
        "begin integer i, s; for i := 1 step 1 until 40 do begin {body} end; outinteger(1, s) end"
    );
    let done =
        Folder::with(&[("many.alg", &text)]).shell("ulimit -v 400000; gier run --stats many.alg");
    assert_eq!(done.out.trim(), "50000");
    // Each round compares 50,000 times.
    assert!(words(&done.err).contains(&format!(" cs {} ", 40 * 50_000)), "{}", done.err);
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_sum_of_thunks_takes_bounded_memory() {
    let text = format!(
        "begin integer i, s; procedure p(x); integer x; s := s{};
        for i := 1 step 1 until 40 do p(i + 0); outinteger(1, s) end",
        " + x".repeat(400_000)
    );
    let done = Folder::with(&[("sum.alg", &text)]).shell("ulimit -v 500000; gier run sum.alg");
    assert_eq!(done.out.trim(), (400_000 * 40 * 41 / 2).to_string(), "{}", done.err);
}

#[test]
fn cells_far_into_a_frame_keep_their_own_values() {
    // The last of these lie 2↑16 cells beyond the first.
    let names: String = (0..65_540).map(|number| format!("v{number}, ")).collect();
    let text = format!(
        "begin integer {names} i;
        for i := 1 step 1 until 300 do begin v1 := v1 + 1; v65537 := v65537 + 10 end;
        outinteger(1, v65537 + 1000 × v1) end"
    );
    assert_eq!(run_with(&text, &Options::new(), RunOptions::new(), "").0.trim(), "303000");
}

#[test]
fn a_jump_through_a_switch_gives_up_the_arrays_that_it_leaves() {
    let text = "begin integer n; switch next := again, done;
        again: n := n + 1;
        begin array a[1:1000]; go to next[if n < 500 then 1 else 2] end;
        done: outinteger(1, n) end";
    let run = RunOptions::new().max_memory(100_000);
    assert_eq!(run_with(text, &Options::new(), run, "").0.trim(), "500");
}

#[test]
fn the_gier_cuts_a_converted_integer_wherever_it_stands() {
    // 2↑29 + 1 has one bit more than a real holds.
    for value in ["i + 1", "j", "j × 1", "a[1]", "if true then j else 0", "-(-j)", "same(j)"] {
        let text = format!(
            "integer i, j; real x; integer array a[1:1]; integer procedure same(n); integer n; same := n
            i := 536870912; a[1] := j := i + 1; x := {value}; i := x; i"
        );
        let options = Options::new().machine(Machine::Gier);
        assert_eq!(run_with(&text, &options, RunOptions::new(), "").0, "536870912\n", "{value}");
    }
}

#[test]
fn a_call_of_an_enclosing_procedure_gives_the_inner_one_a_new_frame_round_it() {
    let text = "begin integer s;
        procedure a(n); value n; integer n;
        begin procedure b; begin s := s + n; if n > 0 then a(n - 1) end; b end;
        a(3); outinteger(1, s) end";
    // 3 + 2 + 1 + 0
    assert_eq!(printed(text), "6");
    let man_or_boy = "begin
        real procedure A(k, x1, x2, x3, x4, x5); value k; integer k; real x1, x2, x3, x4, x5;
        begin real procedure B; begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
          if k > 0 then B else A := x4 + x5
        end;
        outreal(1, A(10, 1, -1, -1, 1, 0)) end";
    assert_eq!(printed(man_or_boy), "-67");
}
