//! The exact orders that pass 7 emits, worked out from its rules in `docs/machine.md`.

use gier_algol::{Options, Source};

use crate::support::words;

#[track_caller]
fn maps_to(statement: &str, expected: &str) {
    let source = Source::new(
        "test",
        format!("real a, b, c, d, x, y; integer i, j, k; Boolean p, q; {statement}"),
    );
    let listing = gier_algol::compile(&source, &Options::new()).unwrap().orders();
    let orders: Vec<_> =
        listing.lines().map(|line| words(line.split(';').next().unwrap())).collect();
    assert_eq!(orders.join(", ").trim_end_matches("zq").trim_end_matches([',', ' ']), expected);
}

#[test]
fn operands_wait_until_an_operator_needs_them() {
    maps_to("i := j + k", "arn j, ar k, gr i");
    maps_to("x := i + a", "arn i, nkf, arf a, grf x");
    maps_to("i := a", "arnf a, tkf, gr i");
}

#[test]
fn operands_swap_only_where_they_may() {
    maps_to("x := a + b × c", "arnf b, mkf c, arf a, grf x");
    maps_to("x := a - b × c", "arnf b, mkf c, grf w1, arnf a, srf w1, grf x");
    maps_to("p := q ∧ ¬p", "arn p, nb, mb q, gr p");
}

#[test]
fn a_working_cell_is_free_again_once_used() {
    maps_to(
        "x := (a + b)/(c - d)",
        "arnf a, arf b, grf w1, arnf c, srf d, grf w2, arnf w1, dkf w2, grf x",
    );
    maps_to(
        "x := a × b + c × d + a × d",
        "arnf a, mkf b, grf w1, arnf c, mkf d, arf w1, grf w1, arnf a, mkf d, arf w1, grf x",
    );
}

#[test]
fn copies_signs_and_absolute_values() {
    maps_to("x := y; a := 0", "pm y, gm x, grn a");
    maps_to("x := -a; y := abs(b)", "srnf a, grf x, annf b, grf y");
    maps_to("x := a + abs(b) - abs(c)", "arnf a, anf b, snf c, grf x");
}

#[test]
fn constants_are_folded_unless_they_would_fault() {
    maps_to("x := 2 × 3 + a", "arnf 6.0, arf a, grf x");
    maps_to("i := 1 ÷ 0", "arn 1, dl 0, gr i");
}

#[test]
fn small_powers_are_products() {
    maps_to("x := a↑2", "arnf a, mkf a, grf x");
    maps_to("x := (a + b)↑3", "arnf a, arf b, grf w1, mkf w1, mkf w1, grf x");
}

#[test]
fn a_relation_before_then_ends_in_one_jump() {
    maps_to("if i < j then k := 0", "arn i, cs j, hv L1 NT, grn k, L1:");
    maps_to("if ¬(a > b) then k := 0", "arnf a, cvf b, hv L1 LT, grn k, L1:");
}

#[test]
fn waiting_variables_are_saved_before_a_conditional() {
    maps_to(
        "i := j - (if p then 1 else 2)",
        "pm j, gm w1, arn p, hv L1 NT, arn 1, hv L2, L1: arn 2, L2: gr w2, arn w1, sr w2, gr i",
    );
}
