//! Numbers that pass through formal parameters of other types, and the types of conditionals that have
//! a formal with no specification in them. Each result is worked out from RR 3.3.4, 4.2.4 and 4.7.3.

use gier_algol::Options;

use crate::support::{fails, output_with, polish, prints};

const STORE: &str = "procedure store(x); real x; x := 2.6;";

#[test]
fn a_store_through_an_integer_formal_is_rounded_wherever_it_is_made() {
    let program = |body: &str| {
        format!("begin real a; array v[1:1]; {STORE} {body}; outreal(1, a + v[1]) end")
    };
    prints(&program("procedure p(f); integer f; store(f); p(a)"), "3");
    prints(&program("procedure p(f); integer f; store(f); p(v[1])"), "3");
    prints(&program("procedure p(f); integer array f; store(f[1]); p(v)"), "3");
    prints(&program("procedure q(x); x := 2.6; procedure p(f); integer f; q(f); p(a)"), "3");
    prints(&program("procedure p(f); real f; store(f); p(a)"), "2.6");
    for reader in
        ["p(f); integer f; inreal(0, f); p(a)", "p(f); integer array f; inreal(0, f[1]); p(v)"]
    {
        let text = program(&format!("procedure {reader}"));
        assert_eq!(output_with(&text, &Options::new(), "2.6"), "3", "{reader}");
    }
}

#[test]
fn a_left_part_has_the_type_of_its_nearest_specification() {
    let program = |specified: &str, assignment: &str, actual: &str| {
        format!(
            "begin integer i, j; real a, b;
            procedure q(x); {assignment} := 1.25;
            procedure p(f); {specified} f; q(f);
            p({actual}); outreal(1, i + j + a + b) end"
        )
    };
    prints(&program("integer", "i := x", "a"), "2");
    prints(&program("integer", "x := i", "a"), "2");
    prints(&program("real", "x := b", "j"), "2.25");
    prints(&program("real", "b := x", "j"), "2.25");
    fails(&program("real", "i := x", "a"), "misuse", "integer");
    fails(&program("integer", "x := b", "a"), "misuse", "one type");
}

#[test]
fn an_integer_behind_a_real_formal_is_still_real_when_it_is_handed_on() {
    let head = "integer i; integer array v[1:1]; procedure q(x); outreal(1, x↑20);";
    for relay in ["real f; q(f); p(i)", "real f; q(f); p(5 + 5)", "array f; q(f[1]); p(v)"] {
        prints(&format!("{head} i := v[1] := 10; procedure p(f); {relay}"), "1e+20");
    }
}

#[test]
fn one_real_branch_makes_a_conditional_real() {
    for conditional in [
        "if n > 0 then n else 0.5",
        "if n < 0 then 0.5 else n",
        "if n < 0 then 1 else if n > 0 then n else 0.5",
        "if n > 0 then n + 0 else if n < 0 then 0.5 else 1",
    ] {
        prints(&format!("procedure p(n); outreal(1, ({conditional})↑20); p(10)"), "1e+20");
    }
    assert!(polish("procedure p(n, x); x := (if true then n else 0.5) + 1").contains("real+"));
    fails("procedure p(n); outreal(1, if true then n else 0.5); p(true)", "misuse", "a number");
}

#[test]
fn one_real_choice_makes_a_case_real() {
    let text = "_b_e_g_i_n _p_r_o_c_e_d_u_r_e p(n); outreal(1, (_c_a_s_e 2 _o_f (1, n, 0.5))↑20); p(10) _e_n_d";
    assert_eq!(output_with(text, &Options::new(), ""), "1e+20");
}

#[test]
fn a_numeric_label_in_brackets_or_in_a_branch_is_a_label_or_a_number_as_it_is_used() {
    let program = |call: String| {
        format!(
            "begin procedure leave(l); go to l; procedure show(x); outinteger(1, x ÷ 1);
            {call}; go to out; named: 18: outinteger(1, 1); 17: outinteger(1, 2); out: end"
        )
    };
    for actual in ["(17)", "((17))", "if true then 17 else 18", "if false then 18 else (17)"] {
        prints(&program(format!("leave({actual})")), "2");
        prints(&program(format!("show({actual})")), "17");
    }
    prints(&program("leave(if true then 17 else named)".into()), "2");
    prints(&program("leave(if false then named else 17)".into()), "2");
    prints(&program("show(if false then 17 else 3)".into()), "3");
    assert!(polish(&program("show((17) + 1)".into())).contains("17 1 integer+"));
}

#[test]
fn a_fault_names_the_formal_that_converted_the_value() {
    let said = |a: &str| {
        let text = format!("begin {a}; procedure b(y); outinteger(1, y div 2); i := 7; a(i) end");
        crate::support::words(&crate::support::gier("run -", &text).err)
    };
    let converted = said("integer i; procedure a(x); real x; b(x)");
    assert!(converted.contains("`i`, which a `real` formal on the way converts"), "{converted}");
    let direct = said("real i; procedure a(x); real x; b(x)");
    assert!(direct.contains("stands for `i`") && !direct.contains("on the way"), "{direct}");
}
