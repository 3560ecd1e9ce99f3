//! Every command knows every operator, GIER Algol 4's among them.

use crate::support::{gier, ok};

const MACHINES: [&str; 2] = ["modern", "gier"];

#[test]
fn mod_and_shift_are_translated_in_every_direction() {
    // `mod` has the priority of `×`, and `shift` that of `∧`.
    let sentences = [
        ["a + 7 'mod' 2 × b", "a 7 2 mod b × +", "+ a × mod 7 2 b"],
        ["p ∨ true 'shift' n + 1", "p true n 1 + shift ∨", "∨ p shift true + n 1"],
        ["f(a, b 'mod' c)", "f a b c mod , ap", "ap f , a mod b c"],
        ["if p then a 'mod' b else c", "p a b mod c if", "if p mod a b c"],
    ];
    for machine in MACHINES {
        for sentence in sentences {
            let forms = || ["infix", "postfix", "prefix"].into_iter().zip(sentence);
            for ((from, given), (to, wanted)) in forms().flat_map(|a| forms().map(move |b| (a, b)))
            {
                let line = format!("translate --machine {machine} --from {from} --to {to} -");
                assert_eq!(ok(&line, given).trim_end(), wanted, "{line}");
            }
        }
    }
}

#[test]
fn mod_and_shift_run_as_polish() {
    for machine in MACHINES {
        let run = |text| ok(&format!("run --machine {machine} --from postfix -"), text);
        assert_eq!(run("7 4 mod\ntrue 3 shift\nfalse 3 shift"), "3\ntrue\nfalse\n");
    }
    let done = gier("run --from postfix -", "3 true shift");
    assert!(done.exit == 1 && done.err.contains("[operand-type]"), "{}", done.err);
}

#[test]
fn mod_and_shift_may_still_be_variables() {
    assert_eq!(ok("run --from postfix -", "shift 2 :=\nmod 3 :=\nshift mod ×"), "6\n");
    assert_eq!(ok("translate --from postfix --to infix -", "shift mod +"), "shift + mod\n");
    let done = gier("translate --to postfix -", "shift + mod");
    assert_eq!((done.exit, &*done.out, &*done.err), (0, "shift mod +\n", ""));
}

#[test]
fn an_undeclared_operand_of_shift_gets_the_type_of_its_side() {
    assert_eq!(ok("compile --emit polish -", "p 'shift' n"), "p n shift\n");
}
