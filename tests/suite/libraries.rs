//! `--library`: files, folders, and the systems that gier ships.

use crate::support::{Folder, gier, words};

const GEOMETRY: &str = "real procedure square(x); value x; real x; square := x × x;
real procedure hypot(a, b); value a, b; real a, b; hypot := sqrt(square(a) + square(b));
real procedure inverse(x); value x; real x;
  inverse := 1/x;
real procedure faulty(x); faulty := 1 ∧ true;
real procedure nosy; nosy := secret;
procedure greet; outstring(1, \"hello\")";

fn folder(program: &str) -> Folder {
    Folder::with(&[
        ("geometry.alg", GEOMETRY),
        (
            "units/cube.alg",
            "\"CODE\" 1;\n\"REAL\" \"PROCEDURE\" cube(X); \"REAL\" X; cube := X * square(X);\n\"EOP\"",
        ),
        ("units/square.alg", "'real' 'procedure' square(x); square := -1"),
        ("p.alg", program),
    ])
}

#[test]
fn names_are_looked_up_in_the_order_given() {
    let run =
        |flags: &str, program| words(&folder(program).gier(&format!("run {flags} p.alg")).out);
    assert_eq!(run("--library geometry.alg --library units", "cube(2)"), "8.0");
    assert_eq!(run("--library units --library geometry.alg", "cube(2)"), "-2.0");
    assert_eq!(
        run(
            "--library geometry.alg --engine polish",
            "real procedure square(x); square := 0; square(3) + hypot(3, 4)"
        ),
        "5.0"
    );
    let coded =
        "\"BEGIN\" \"REAL\" \"PROCEDURE\" square(X); \"CODE\" 7; OUTREAL(1, square(3)) \"END\"";
    assert_eq!(run("--library geometry.alg", coded), "9");
    assert!(folder(coded).gier("check p.alg").err.contains("--library"));
}

#[test]
fn messages_point_into_the_library() {
    let error = |command: &str, program| {
        folder(program).gier(&format!("{command} --library geometry.alg p.alg"))
    };
    assert!(error("run", "inverse(0)").err.contains("geometry.alg:4:15"));
    assert!(error("check", "faulty(0)").err.contains("geometry.alg:5:"));
    assert!(
        error("check --format json", "faulty(0)").out.contains(r#""file":"geometry.alg","line":5"#)
    );
    assert!(
        error("check", "begin real secret; secret := nosy end")
            .err
            .contains("`secret` is not declared")
    );
    assert_eq!(folder("1").gier("run --library nowhere p.alg").exit, 2);
}

#[test]
fn traces_pass_over_a_library_unless_asked() {
    let trace = |flags: &str| {
        folder("hypot(3, 4); greet")
            .gier(&format!("trace --stage all --library geometry.alg {flags}p.alg"))
            .out
    };
    assert!(!trace("").contains("sqrt") && trace("").contains("prints hello"), "{}", trace(""));
    assert!(trace("--into-libraries ").contains("line 2: (in geometry.alg) real procedure hypot"));
}

#[test]
fn comments_and_the_repl_take_libraries() {
    let folder = folder("1");
    folder.write("t/a.alg", "# gier: --library ../geometry.alg\nhypot(3, 4)");
    assert_eq!(folder.gier("test --bless t").exit, 0);
    assert!(folder.read("t/a.alg.snap").contains("|5.0"));
    assert_eq!(
        words(&gier("repl --library nase", "real r\nr := 2\nPI × r\nr").out),
        "6.283185307179586 2.0"
    );
}

#[test]
fn shipped_libraries_print_as_their_systems_did() {
    let cases = [
        ("x1", "FIXT(3, 1, -7.25); ABSFIXT(2, 0, 0); FIXT(1, 2, 0.5)", "-  7.3   0 + .50 "),
        (
            "x1",
            "FLOT(3, 2, 1234); print(1/3, true, EVEN(3)); PRSYM(10); NLCR",
            "+.123⏨+ 4 0.3333333333333 true -1a\n",
        ),
        (
            "nase",
            "vprint(7, -1.5, true, \"s\"); outsymbol(1, \"abc\", 1); outsymbol(1, \"\", -10)",
            "                7    -1.5000000e+00  T s\nb\n",
        ),
        ("jff", "space(1); newline(1)", " \n"),
        ("racket", "prints(\"n=\"); printnln(7)", "n=7\n"),
        (
            "cdc",
            "OUTPUT(61, “`AREA', 2B, +ZD.2D, /, -D.3D\"+2D”, 3.14159, -1234.56)",
            "AREA   +3.14\n-1.235\"+03",
        ),
        (
            "cdc",
            "integer array a[1:3]; a[2] := -20; a[3] := 4000; OUTPUT(61, “3(-2ZDB), 2S”, a, “abc”)",
            "   0  -20 *+4.0000000000000\"+003* ab",
        ),
        (
            "cdc",
            "procedure f; FORMAT(“D, (B, D)”); procedure l(item); begin item(1); item(2); item(3) end; OUTLIST(71, f, l)",
            "1 2 3",
        ),
    ];
    for (library, body, expected) in cases {
        for engine in ["machine", "polish"] {
            let done = gier(
                &format!("run --engine {engine} --library {library} -"),
                &format!("begin {body} end"),
            );
            assert_eq!((&*done.out, &*done.err), (expected, ""), "{body}");
        }
    }
}

#[test]
fn a_shipped_library_is_found_with_no_flag() {
    let done = gier("run -", "begin integer i; print(SUM(i, 1, 4, i × i)); NLCR end");
    assert!(
        done.out == "30\n"
            && done.err.matches("warning[").count() == 1
            && done.err.contains("--library x1")
    );
    let mixed = gier("run -", "begin NLCR; vprint(1) end");
    assert!(
        mixed.exit == 1
            && mixed.err.contains("--library x1")
            && mixed.err.contains("--library nase")
    );
    assert!(gier("run -", "begin sum := 0 end").err.contains("`sum` is not declared\n"));
}

#[test]
fn a_call_that_systems_read_differently_chooses_no_library() {
    let codes = |text| {
        let found =
            gier_algol::check(&gier_algol::Source::new("test", text), &gier_algol::Options::new());
        found.iter().map(|it| it.code().to_string()).collect::<Vec<_>>()
    };
    assert_eq!(codes("begin space(7) end"), ["undeclared"]);
    assert_eq!(codes("begin space( 1 ) end"), ["library"]);
    assert_eq!(codes("begin space(7); newline(7) end"), ["library"]);
}

#[test]
fn the_x1_evaluates_all_items_before_it_prints() {
    let options = gier_algol::Options::new().library(gier_algol::Library::shipped("x1").unwrap());
    let declarations = "integer procedure twice(n); value n; integer n;
        begin print(n, 0); NLCR; twice := 2 × n end;
      integer procedure leave(l); label l; go to l;
      integer procedure broken; begin print(8, leave(on), 9); on: broken := 5 end;";
    let cases = [
        ("print(1, twice(4), twice(twice(1)))", "4 0\n1 0\n2 0\n1 8 4"),
        ("print(1, broken, 3)", "1 5 3"),
        ("print(1, leave(on)); on: print(2, 3)", "2 3"),
    ];
    for (statement, printed) in cases {
        let text = format!("begin {declarations} {statement} end");
        let ran = crate::support::run_with(&text, &options, gier_algol::RunOptions::new(), "");
        assert_eq!(ran, (printed.into(), None), "{statement}");
    }
    let steps = crate::support::ok(
        "trace --library x1 --stage eval --format json -",
        "real a; print(1, a + a, 2)",
    );
    assert!(steps.contains("\"printed\":\"1 a+a 2\""), "{steps}");
}
