//! `--emit forth` on real gforth. These run with `cargo test -- --ignored`.

use std::process::Command;

use proptest::prelude::*;

use crate::random::Dice;
use crate::random::expression::{Tree, VARIABLES};
use crate::support::{Folder, files, gier, ok, read, seeded};

/// gforth must print what `gier run` prints, and fail where that fails.
fn agrees(flags: &str, text: &str) {
    let program = ok(&format!("compile --emit forth {flags} -"), text);
    let folder = Folder::with(&[("program.fs", &program)]);
    let forth = Command::new("gforth")
        .arg(folder.path("program.fs"))
        .output()
        .expect("gforth is installed");
    let ours = gier(&format!("run {flags} -"), text);
    let theirs =
        (forth.status.code().unwrap(), String::from_utf8_lossy(&forth.stdout).into_owned());
    assert_eq!(theirs, (ours.exit, ours.out), "{text}\n{}", String::from_utf8_lossy(&forth.stderr));
}

#[test]
fn what_forth_cannot_express_is_refused() {
    for text in ["array a[1:2]", "procedure p; ; p", "outreal(1, 2)", "l: go to l", "length(\"a\")"]
    {
        let done = gier("compile --emit forth -", text);
        assert!(done.exit == 1 && done.err.contains("[not-translatable]"), "{text}");
    }
}

#[test]
fn shift_is_refused() {
    let done = gier("compile --emit forth -", "_b_o_o_l_e_a_n b; b := _t_r_u_e; b _s_h_i_f_t 2");
    assert_eq!(done.exit, 1);
    assert!(done.err.contains("[not-translatable]") && done.err.contains("express `shift`"));
}

#[test]
#[ignore = "needs gforth"]
fn mod_agrees_for_every_sign_and_at_the_limits() {
    for divisor in ["2", "(-2)", "(-1)", "0"] {
        let dividends = ["7", "(-7)", "maxint", "(-maxint - 1)"];
        agrees("", &dividends.map(|dividend| format!("{dividend} 'mod' {divisor};\n")).concat());
    }
}

#[test]
#[ignore = "needs gforth"]
fn the_examples() {
    for path in files("algol/expressions").into_iter().chain(["algol/naur.alg".into()]) {
        let text = read(&path);
        agrees(text.lines().find_map(|line| line.strip_prefix("# gier:")).unwrap_or(""), &text);
    }
}

#[test]
#[ignore = "needs gforth"]
fn where_forth_differs_from_algol() {
    agrees(
        "",
        "(-7) ÷ 2; 7 ÷ (-2); integer i, I, dup; i := 2.5; I := -2.5; dup := 0.5; i; I; dup; maxint",
    );
    agrees(
        "",
        "0.1 + 0.2; 1e-7; 0.0001; 1e16; 123456789012345.6; 1e15; -0.0; 5e-324; maxreal; 1/3; 100.0; 2↑(-2); 10↑(-400); 1.5↑70; 2↑0.5",
    );
    agrees(
        "",
        "sin(1); cos(1); arctan(1); ln(2); exp(1); iabs(-3); sign(-0.5); sign(4); entier(-0.5); blå := 1; blå",
    );
    [
        "1 ÷ 0",
        "maxint + 1",
        "(-maxint - 1) ÷ (-1)",
        "0↑0",
        "(-1)↑0.5",
        "ln(0)",
        "entier(1e19)",
        "1; exp(1000)",
    ]
    .iter()
    .for_each(|text| agrees("", text));
}

#[test]
#[ignore = "needs gforth"]
fn a_power_that_is_made_real_may_have_a_negative_exponent() {
    let items = "2↑n + 0.5; 1.5 - 2↑n; 2↑n/4↑n; sqrt(4↑n); x := 2↑n; x; if n < 0 then 2↑n else 0.5; if n < 0 then 0.5 else 2↑n";
    for n in [-1, 3] {
        agrees("", &format!("integer n; real x; n := {n}; {items}"));
    }
}

#[test]
#[ignore = "needs gforth"]
fn statements() {
    let text = "integer i, s; real x\nfor i := 1, 5 step -2 until 1, i + 3 while i < 7 do s := 10 × s + i\ns
        for x := 1 step x until 9 do for i := 1 step 1 until 2 do begin integer t; t := t + i; if x > 3 then s := s + t else s := s - 1 end\ns; x";
    agrees("", text);
    agrees(
        "",
        &format!(
            "x := 1; {}x{}\n{}",
            "x + (".repeat(490),
            ")".repeat(490),
            "x := if x < 2 then x + 1.5 else 3 × x / 7\n".repeat(500)
        ),
    );
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    #[ignore = "needs gforth"]
    fn reals_of_every_size(x in proptest::num::f64::NORMAL | proptest::num::f64::SUBNORMAL, power in -1074..1024i32) {
        agrees("", &format!("{x:e}; {:e}", 2f64.powf(power.into())));
    }

    #[test]
    #[ignore = "needs gforth"]
    fn random_expressions(choices in Dice::strategy(300)) {
        agrees("", &format!("{VARIABLES} {}", Tree::random(&mut Dice::new(choices)).text(0)));
    }
}
