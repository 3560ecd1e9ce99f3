//! `gier verify` for Polish strings, and `gier exercise`.

use crate::support::{Folder, files, gier, json_lines, ok, read};
use gier_algol::{Machine, Options, Source, VerifyOptions, compile, verify};

#[track_caller]
fn says(flags: &str, source: &str, answer: &str, verdict: &str) {
    let done = gier(&format!("verify -e '{source}' {flags} -"), answer);
    assert!(done.out.starts_with(verdict), "{source}: {answer}\n{}{}", done.out, done.err);
    assert_eq!(done.exit, i32::from(verdict.starts_with("wrong")));
}

#[test]
fn a_wrong_string_is_told_its_mistake() {
    let typed = "integer i; real a; i + a";
    let conditional = "Boolean p; real a, b; if p then a else b";
    for (source, answer, reason) in [
        ("a - b - c", "a b c - -", "this means `a - (b - c)`; equal priorities group to the left"),
        ("a + b × c", "a b + c *", "this means `(a + b) × c`; `×` has a higher priority than `+`"),
        ("a × (b + c)", "ab*c+", "this means `a × b + c`; the brackets make `+` apply before `×`"),
        ("-a ↑ b", "a neg b ^", "this means `(-a) ↑ b`; in the source, `↑` applies before `neg`"),
        ("a + b", "b a +", "this means `b + a`; operands keep the order"),
        ("a + b", "a b -", "this means `a - b`; one `-` is too many, and one `+` is missing"),
        ("a + b\nc / d", "a b +\nd c /", "expression 2 means `d / c`"),
        ("a + b", "+ a b", "this is prefix"),
        ("a + b", "a + b", "this is the order of infix"),
        ("a + b", "a b", "the answer is 2 separate expressions, where there should be 1; one `+`"),
        ("a + b", "(a b +)", "postfix has no brackets"),
        ("a + b", "print a b +", "`print` can only follow"),
        ("a + b", "", "the answer is empty"),
        ("-a", "a -", "`-` lacks an operand: it needs 2, and has 1; a change of sign is written"),
        ("5 - 3 + 2", "5 3 -2 +", "`-2` has a sign"),
        ("real a, b, x; a × b", "a b x", "the answer is 3 separate expressions"),
        ("integer i; real a; a ↑ i + i", "a i ↑i +", "`+` lacks an operand"),
        (typed, "i a integer+", "the order is right, but `a` is real, so the operator is `real+`"),
        (
            "integer i; real a; a ↑ i",
            "a i ↑ r",
            "the order is right, but the exponent is an integer",
        ),
        ("a / b", "a b integer/", "the order is right, but the operator is `/`, not `integer/`"),
        ("integer i; real a; i := a", "i a :=", "the order is right, but the conversions are not"),
        (
            conditional,
            "p unless(1) a jump(2) 2: b 1:",
            "the order is right, but `unless(1)` and `2:`",
        ),
        (
            conditional,
            "p unless(1) a jump(1) 1: b 1:",
            "the order is right, but `unless(1)` and the",
        ),
        (conditional, "p unless(1) a 1: b", "symbol 4 should be `jump(L2)`, not `1:`"),
    ] {
        says("--postfix", source, answer, &format!("wrong: {reason}"));
    }
    says("--typed --postfix", typed, "i a +", "wrong: the order is right, and only the type");
    says("--prefix", "a - b - c", "- a - b c", "wrong: this means `a - (b - c)`");
    says("--prefix", "a - b - c", "(- (- a b c))", "wrong: a pair of brackets");
    for answer in ["AB+C", "A, B, +, C"] {
        let reason =
            "wrong: the answer is 2 separate expressions, where there should be 1; one `*`";
        says("--operators textbook --postfix", "A+B*C", answer, reason);
    }
    let grouped_left = "wrong: this means `(A ^ B) ^ C`; `^` groups to the right";
    says("--operators textbook --postfix", "A^B^C", "AB^C^", grouped_left);
}

#[test]
fn the_forms_of_courses_and_traces_are_right() {
    let twice = "Boolean p; real a, b; if p then a else b\nif p then b else a";
    for (flags, source, answer) in [
        ("--postfix", "a × (b × c)", "abc**"),
        ("--postfix", "a ↑ b", "ab**"),
        ("--postfix", "2 × 3 + 4", "23x4+"),
        ("--postfix", "12 × 3", "12, 3, *  # a comment"),
        ("--postfix", "ab + a", "ab a+ print"),
        ("--postfix", "integer i; real a; a ↑ i + i", "ai↑i+"),
        ("--postfix", "integer i; real a; a ↑ i + i", "a i ↑ i i +"),
        (
            "--postfix",
            "integer i, j; real a, x; x := i / j ↑ a",
            "x i j a integer↑ integer/ real:=",
        ),
        ("--postfix", "array A[1:2]; A[1] + 1", "1 index(A) 1 +"),
        ("--postfix", twice, "p unless 1 a jump 2 1: b 2:\np unless 1 b jump 2 1: a 2:"),
        ("--prefix", "2 × (2 + 3)", "(* 2 (+ 2 3))"),
        ("--prefix", "array A[1:2, 1:2]; real a; A[1, 2] := -a", ":= sub A , 1 2 neg a"),
        ("--machine gier --prefix", "integer i; real a; i + a", "+ i a"),
        ("--machine gier --typed --prefix", "integer i; real a; i + a", "real+ float i a"),
        ("--operators textbook --postfix", "A*(B+C)", "ABC+x"),
        ("--operators textbook --prefix", "A*(B+2.50)", "x A + B 2.5"),
    ] {
        says(flags, source, answer, "right");
    }
}

#[test]
fn the_string_of_pass_6_is_right_for_every_sample() {
    let mut judged = 0;
    for path in files("algol").iter().filter(|path| path.ends_with(".alg")) {
        let source = Source::new(path, read(path));
        for machine in [Machine::Modern, Machine::Gier] {
            let options = Options::new().machine(machine);
            let Ok(program) = compile(&source, &options) else { continue };
            let answer = Source::new("answer", program.polish());
            let verdict = verify(&source, &answer, &options, &VerifyOptions::postfix().typed());
            let verdict = verdict.unwrap();
            assert!(verdict.is_right(), "{path}: {}", verdict.reason());
            judged += 1;
        }
    }
    assert!(judged > 20);
}

#[test]
fn each_line_of_a_sheet_has_its_own_verdict() {
    let folder = Folder::with(&[
        ("sheet", "# week 1\na + b\na - b\na × b\n"),
        ("faulty", "a +\na - b\n"),
        ("mixed", "a b +\n\n\n$\n"),
        ("gap", "# mine\na b +\n\na b *\n"),
        ("long", "a b +\na b -\na b *\na b /\n"),
    ]);
    let verdicts = |line: &str| {
        let done = folder.gier(&format!("verify --each-line --format json {line}"));
        let of_line = |it: &serde_json::Value| {
            format!("{} {}", it["line"], it["verdict"].as_str().unwrap_or("error"))
        };
        (done.exit, json_lines(&done.out).iter().map(of_line).collect::<Vec<_>>().join(", "))
    };
    assert_eq!(verdicts("sheet --postfix mixed"), (1, "2 right, 3 wrong, 4 wrong".into()));
    assert_eq!(verdicts("sheet --postfix gap"), (1, "2 right, 3 wrong, 4 right".into()));
    assert_eq!(verdicts("faulty --postfix long"), (2, "1 error, 2 right".into()));

    let done = folder.gier("verify sheet --each-line --postfix long -o marks");
    assert!(folder.read("marks").ends_with("3 of 3 answers right; 1 answer left over\n"));
    assert!(done.exit == 1 && done.err.contains("from line 4 on"));
    let done = folder.gier("verify sheet --each-line --postfix gap");
    assert!(done.out.contains("line 3: wrong: the answer is missing\n"));
}

#[test]
fn what_cannot_be_judged_ends_with_2() {
    for line in [
        "verify -e 'a +' --postfix -",
        "verify -e 'if a < b then x := 1' --prefix -",
        "verify - --postfix -",
        "verify -e a --code - --typed",
        "exercise --level 3 --operators textbook",
        "exercise --seed 4294967295 --count 2",
    ] {
        assert_eq!(gier(line, "a").exit, 2, "{line}");
    }
}

#[test]
fn released_seeds_keep_their_formulas() {
    for (flags, formula) in [
        ("--level 1 --seed 1962", "a / b - c / d + e"),
        ("--level 2 --seed 1962", "(a / b) ↑ c - (d - e) × f"),
        ("--level 2 --seed 1962 --operators textbook", "(a / b) ^ c - (d - e) * f"),
        ("--level 3 --seed 1962", "real a, b, c, d; integer i, j; i ↑ (a × b) - c × d × j"),
        ("--level 2 --seed 77", "a + (b × c) × (d × e) ↑ f"),
    ] {
        assert_eq!(ok(&format!("exercise {flags}"), "").trim_end(), formula);
    }
}

#[test]
fn the_key_of_a_sheet_of_exercises_is_right() {
    for level in 1..=3 {
        let sheet = ok(&format!("exercise --level {level} --count 100"), "");
        let folder = Folder::with(&[("sheet", &sheet)]);
        folder.write("key", ok("compile - --each-line --emit polish", &sheet));
        let done = folder.gier("verify sheet --each-line --typed --postfix key");
        assert!(done.exit == 0 && done.out.ends_with("100 of 100 answers right\n"), "{}", done.out);
    }
}
