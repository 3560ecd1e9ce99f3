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

/// What a program prints on either engine, with any flags.
fn printed(flags: &str, program: &str) -> String {
    let [machine, polish] = ["machine", "polish"]
        .map(|engine| gier(&format!("run --engine {engine} {flags} -"), program));
    assert!(machine.exit == 0 && machine.out == polish.out, "{program}\n{}", machine.err);
    machine.out
}

#[test]
fn sysact_ends_lines_and_pages() {
    let program = "'BEGIN' SYSACT(1, 6, 120); SYSACT(1, 8, 62); SYSACT(0, 12, 1);
        OUTINTEGER(1, 1); SYSACT(1, 14, 2); OUTINTEGER(1, 2); SYSACT(1, 15, 3); OUTINTEGER(1, 3) 'END'";
    assert_eq!(printed("", program).trim_end(), "1 \n\n2 \n\u{C}\n\n3");
    for (call, said) in
        [("1, 2, 9", "no function 2"), ("0, 14, 1", "cannot be written"), ("2, 6, 9", "channel 2")]
    {
        let done = gier("run -", &format!("begin SYSACT({call}) end"));
        assert!(done.exit == 3 && done.err.contains(said), "{}", done.err);
    }
}

#[test]
fn jff_has_the_bounds_of_arrays() {
    let program = "begin array x[-1:4, 7:9]; Boolean array b[3:3];
        procedure show(a); value a; array a; outinteger(1, 10 × r_lwb(a, 2) + r_upb(a, 2));
        show(x); outinteger(1, r_lwb(x, 1)); outinteger(1, b_upb(b, 1)); outreal_16_11(1, fabs(-2.5)) end";
    assert_eq!(printed("", program).trim_end(), "79 -1 3     2.50000000000");
    for (call, said) in [
        ("i_upb(v, 2)", "no dimension 2"),
        ("i_lwb(v, 0)", "no dimension 0"),
        ("i_lwb(1, 1)", "an array is needed"),
    ] {
        let done = gier("run -", &format!("begin integer array v[1:2]; outinteger(1, {call}) end"));
        assert!(done.exit == 3 && done.err.contains(said), "{}", done.err);
    }
}

#[test]
fn random_beside_a_count_of_blanks_is_not_taken_for_jff() {
    assert_eq!(
        printed("", "begin outinteger(1, entier(random)); space(3); outinteger(1, 1) end")
            .trim_end(),
        "0    1"
    );
    assert_eq!(
        printed("", "begin outinteger(1, entier(random)); space(1); newline(1) end"),
        "0  \n"
    );
}

#[test]
fn jff_has_proc_before_a_name_and_character_codes() {
    let program = "begin integer proc two; two := 2; proc show(f); integer proc f; outinteger(1, f); show(two) end";
    assert_eq!(printed("--library jff", program).trim_end(), "2");
    assert_eq!(gier("check -", program).exit, 1);
    assert_eq!(
        printed("--library jff", "begin if true &true then raw_out(1, &; + 1); raw_out(1, &)) end")
            .trim_end(),
        "<)"
    );
    assert_eq!(
        printed("--library jff", "begin integer proc; proc := 3; outinteger(1, proc) end")
            .trim_end(),
        "3"
    );
}

#[test]
fn a_procedure_with_any_number_of_items_may_be_a_parameter() {
    let program = |p: &str, q: &str| {
        format!("begin integer i; integer array a[1:1, 1:1];
        procedure use(p); for i := 1, 2, 3 do begin {p}; {p}(i); {p}(\"a\", a[1, 1] + 0.5, i = 2, 4, 5, 6) end;
        a[1, 1] := 7; use({q}) end")
    };
    for name in ["vprint", "print"] {
        assert_eq!(printed("", &program("p", name)), printed("", &program(name, name)));
    }
    assert_eq!(words(&printed("", "begin procedure use(p); p(1, true); use(vprint) end")), "1 T");
    let formatted = |call| format!("begin procedure use(p); procedure p; {call}; use(OUTPUT) end");
    assert_eq!(words(&printed("", &formatted("p(61, \"DB, DD\", 1, 2)"))), "1 02");
    assert!(gier("run -", &formatted("p(61)")).err.contains("takes 2 parameters, but has 1"));
}

#[test]
fn a_name_from_a_library_is_no_variable_in_any_group_of_parameters() {
    let folder = Folder::with(&[
        ("ten.lib", "integer procedure ten; ten := 10;"),
        // All bits of `true` are set, so two of them give 3.
        ("split.alg", "split(true, ten, ten, i, ten, 11, j); j"),
    ]);
    let done = folder.gier("run --machine gier --library ten.lib split.alg");
    assert_eq!(words(&done.out), "3 3", "{}", done.err);
}
