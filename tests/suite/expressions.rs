//! Expression files. The values come from section 3 of the Revised Report, and from arithmetic.

use gier_algol::{Options, Source};

use crate::support::{errors, fails, gier, ok, output_with, polish, prints};

#[test]
fn operators_are_typed_by_their_operands() {
    assert_eq!(
        polish("integer i; real x; i + i; i + x; i/i; i÷i"),
        "i i integer+\ni x real+\ni i /\ni i ÷"
    );
    assert_eq!(
        polish("integer i; real x; i↑x; x↑i; -i < x"),
        "i x ↑r\nx i ↑i\ni integer-neg x real<"
    );
    assert_eq!(polish("integer i; real x; i := x + 1; x := i"), "i x 1 real+ round :=\nx i :=");
    assert_eq!(polish("+a - sqrt(2 × 3)"), "a 2 3 integer× sqrt real-");
}

#[test]
fn priorities_are_naurs() {
    assert_eq!(polish("p ≡ q ⊃ r ∨ s ∧ ¬t"), "p q r s t ¬ ∧ ∨ ⊃ ≡");
    assert_eq!(polish("-a × b↑2 + c"), "a real-neg b 2 ↑i real× c real+");
    prints("8-3-2-1; 2↑3↑2; 24/4/2; false ⊃ false ⊃ false; -2↑2; ¬1 = 2", "2 64 3.0 false -4 true");
}

#[test]
fn integer_division_cuts_toward_zero() {
    prints("7÷2; (-7)÷2; 7÷(-2); (-7)÷(-2); 7/2; 6/3", "3 -3 -3 3 3.5 2.0");
}

#[test]
fn powers() {
    prints("2↑10; 2.0↑3; 4↑0.5; 2↑(-2); (-2)↑3; 0↑2.5; 5↑0; 0↑7", "1024 8.0 2.0 0.25 -8 0.0 1 0");
    prints(
        "(-1)↑1000000000001; 1↑9223372036854775807; 10↑(-400); 0.5↑2000; (-2.0)↑65",
        "-1 1 0.0 0.0 -3.6893488147419103e19",
    );
    prints("real x; x := 1.1; x↑5 = x × x × x × x × x; x↑(-2) = 1/(x × x)", "true true");
    fails("0↑0", "domain", "0 ↑ 0");
    fails("0.0↑(-1)", "domain", "zero");
    fails("(-8)↑0.5", "domain", "negative base");
    fails("integer n; n := -1; 2↑n", "domain", "2.0↑n");
    fails("integer n; n := 2097152; n↑3", "overflow", "2097152 ↑ 3");
}

#[test]
fn rounding_is_entier_of_x_plus_a_half() {
    prints(
        "integer i; i := 2.5; i; i := -2.5; i; i := -2.6; i; i := 0.49999999999999994; i",
        "3 -2 -3 0",
    );
    fails("integer i; i := 9223372036854775808.0", "overflow", "rounding");
}

#[test]
fn standard_functions() {
    prints(
        "abs(-2); iabs(-2); sign(-0.5); entier(-0.5); sqrt(16); exp(0); ln(1); cos(0); sin(0)",
        "2.0 2 -1 -1 4.0 1.0 0.0 1.0 0.0",
    );
    prints(
        "4 × arctan(1); entier(9007199254740993); maxint",
        "3.141592653589793 9007199254740993 9223372036854775807",
    );
    fails("sqrt(-1)", "domain", "sqrt(-1.0)");
    fails("ln(0)", "domain", "ln(0.0)");
    fails("exp(1000)", "overflow", "exp(1000.0)");
}

#[test]
fn a_conditional_is_real_if_either_branch_is_and_runs_just_one() {
    prints(
        "if 1 < 2 then 1 else 2.5; if 1 > 2 then 1.5 else 2; (if false then 1÷0 else 4) + 1",
        "1.0 2.0 5",
    );
    fails("false ∧ 1÷0 = 0", "zero-divide", "1 ÷ 0");
}

#[test]
fn no_result_is_wrapped_or_infinite() {
    fails("integer i; i := maxint; 1 + (i + 0)", "overflow", "1 + 9223372036854775807");
    fails("integer i; i := -maxint - 1; -i", "overflow", "-(-9223372036854775808)");
    fails("(-maxint - 1) ÷ (-1)", "overflow", "÷");
    fails("1e308 × 10", "overflow", "real overflow");
    fails("0/0", "zero-divide", "0.0 / 0.0");
    prints("1e-300 × 1e-300; -maxint < maxint", "0.0 true");
}

#[test]
fn a_line_break_ends_a_complete_item() {
    prints("1 + 2\n-3\n4 +\n5\n6\n  - 1\n(7\n- 1)\n2\n× 4", "3 -3 9 5 6 8");
    prints("x := 2\nx\n(3)", "2.0 3");
    prints("if true then 1\n-2 else 3\nif false then 1\nelse 2", "-1 2");
    prints("integer i\nif false then\ni := 1\nelse\ni := 2\n-i", "-2");
    prints("real procedure f(x)\n  value x\n  real x\n  f := x + 1\nf(1)", "2.0");
}

#[test]
fn a_call_is_an_expression_if_its_procedure_has_a_type() {
    prints(
        "if true then p else p\nf\nprocedure p; outinteger(1, 7);\ninteger procedure f; f := 8",
        "7 8",
    );
}

#[test]
fn undeclared_names_take_the_type_that_their_first_use_demands() {
    let assumed = |text: &str| ok("compile -", text).lines().next().unwrap().to_string();
    assert_eq!(
        assumed("(p) ∧ a < b; -i ÷ j; if c then x else y"),
        "assumed   integer i, j; real a, b, x, y; Boolean p, c"
    );
    assert_eq!(assumed("t := 1 < 2; u := t; length := 3"), "assumed   real length; Boolean t, u");
    assert_eq!(output_with("n ÷ 2 + x", &Options::new().set("n", "7").set("x", "-0.5"), ""), "2.5");
    assert_eq!(errors("real x; x + y"), ["undeclared@1:13"]);
}

#[test]
fn a_variable_with_no_value_is_refused() {
    fails("real a, b; a := 1; a + b", "no-value", r#".set("b", "#);
    let procedures =
        "procedure set(v); real v; v := 2;\nreal procedure get(v); real v; get := v;\n";
    prints(&format!("{procedures}real a; set(a); get(a)"), "2.0");
    fails(&format!("{procedures}real a; get(a)"), "no-value", "`a`");
}

#[test]
fn polish_strings_are_read_typed_or_plain() {
    let postfix = |text| output_with(text, &Options::new().postfix(), "");
    assert_eq!(
        postfix("7 2 ÷ 0.5 real+ 2 ↑i\n2 100 ×\n1 2 real+\n9 sqrt neg\n4 2 ↑r"),
        "12.25 200 3.0 -3.0 16.0"
    );
    assert_eq!(postfix("i j 2.5 round := :=\ni j integer* integer-neg\n1\n2 +\n-3 2 ^i"), "-9 3 9");
    assert!(gier("run --from postfix -", "1 +").err.contains("`+` lacks an operand"));
    assert!(gier("run --from postfix -", "1 2 3").err.contains("3 values are left over"));
    assert_eq!(gier("run --from postfix -", "1.5 2 integer+").exit, 1);
}

#[test]
fn a_typed_polish_string_gets_the_conversions_of_its_machine() {
    let run = |flags, text| ok(&format!("run --from postfix {flags} -"), text);
    // RR 3.3.4.3: 2↑(-1) is one half.
    assert_eq!(run("--set n=-1", "2 n ↑i 0.5 real+"), "1.0\n");
    assert_eq!(run("", "2 -1 ↑"), "0.5\n");
    assert_eq!(run("--machine gier --set x=0.5", "x 3 := ; x"), "3.0\n");
    assert_eq!(run("--machine gier --set n=2", "3 n ↑"), "9.0\n");
    assert_eq!(run("--machine gier", "7 4 mod 2 float float2 /"), "1.5\n");
    // On the default machine these are names.
    assert_eq!(run("--set float=2 --set mod=3", "float mod ×"), "6\n");
}

#[test]
fn a_polish_string_of_the_gier_reads_back() {
    let text = "integer i; real x; x := i + x × (i - 1) / (x - i) + i↑i";
    let printed = ok("compile --machine gier --emit polish -", text);
    let flags = "--machine gier --emit polish --from postfix --set i=1 --set x=0.5";
    assert_eq!(ok(&format!("compile {flags} -"), &printed), printed);
}

#[test]
fn a_printed_polish_string_reads_back() {
    let text =
        "integer i, j; real x; Boolean p; i := 2.5 × x; p := ¬(i ≤ j) ⊃ -x ≠ x↑i↑0.5 ≡ i ÷ j ≥ 1";
    for flags in ["", "--ascii"] {
        let source = Source::new("test", ok(&format!("compile --emit polish {flags} -"), text));
        let options = Options::new().postfix().set("i", "1").set("j", "1");
        assert_eq!(
            gier_algol::compile(&source, &options).unwrap().polish().trim_end(),
            polish(text)
        );
    }
}
