//! A run gives the same whether it is traced, counted or left alone, when its orders are taken in strides.

use gier_algol::{Options, RunOptions};
use serde_json::Value;

use crate::support::{gier, watched_and_not};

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

            let steps: Vec<Value> =
                traced.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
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
