//! One mistake gives one error, which names its cause. A guess never hides a real error.

use gier_algol::{Library, Options, Severity, Source};

use crate::support::{errors, output_with};

/// The errors of a text, as they are drawn.
fn drawn(text: &str, options: &Options) -> Vec<String> {
    let source = Source::new("test", text);
    let found = gier_algol::check(&source, options);
    let errors = found.iter().filter(|it| it.severity() == Severity::Error);
    errors.map(|it| crate::support::words(&it.render(&source))).collect()
}

#[track_caller]
fn says(text: &str, piece: &str) {
    let errors = drawn(text, &Options::new());
    assert!(errors.len() == 1 && errors[0].contains(piece), "{errors:#?}");
}

fn library(text: &str) -> Options {
    Options::new().library(Library::of([Source::new("library", text)]))
}

#[test]
fn the_usual_causes_are_named() {
    says(
        "begin procedure p(n); integer n;\n comment shows n\n begin real u; integer w; w := n end;\n p(2) end",
        "lacks its `;`",
    );
    says(
        "'BEGIN' 'REAL' X;\n'COMMENT' A LOOP\n'BEGIN' X := 1; X := 2 'END'; X := 3 'END'",
        "lacks its `;`",
    );
    says(
        "begin integer procedure f(n); integer n; begin f := n; f := f × n end; f(2) end",
        "recursive call",
    );
    says("begin integer k; k := 17; k := k mod 5 end", "no `mod`");
    says("begin integer k; k := 17; k := k mod (5) end", "no `mod`");
    says("begin string s; outstring(1, s) end", "no string variables");
    says("BEGIN BOOLEAN b; b := true END", "first `begin`");
    says("begin procedure p(x); real x; code; p(1) end", "another language");
    says("begin procedure p; inline(\"x = 1;\"); p end", "another language");
    says("100 200 +", "Polish string");
    says("begin count integer; count := 1; outinteger(1, count) end", "`integer count;`");
    says("begin real x; a, b: integer; a := b := 1; x := a end", "`integer a, b;`");
}

#[test]
fn a_word_of_another_language_hides_no_error() {
    says(
        "begin integer n; procedure open(k); integer k; n := k; open(3); m := 1 end",
        "`m` is not declared",
    );
    says("BEGIN INTEGER k; k := kk\nEND.\n", "`kk` is not declared");
    says("BEGIN PROCEDURE FILE IT; ; FILE IT; m := 1 END", "`m` is not declared");
    let errors = drawn("begin open(30);\n m := 1 end", &Options::new());
    assert!(errors.len() == 2 && errors[0].contains("KDF9"), "{errors:#?}");
}

#[test]
fn an_undeclared_name_is_reported_however_many_came_before() {
    let names = |count, then| (0..count).map(|k| format!("y{k}{then}")).collect::<String>();
    // The names in a statement that breaks off are not reported.
    let text = format!("begin real x; x := {} ; x := late end", names(500, " + "));
    let errors = drawn(&text, &Options::new());
    assert!(errors.len() == 2 && errors[1].contains("`late` is not declared"), "{errors:#?}");

    let errors = drawn(&format!("begin real x; {} end", names(500, " := x;\n")), &Options::new());
    assert_eq!(errors.len(), 100);
    assert!(
        errors[99].contains("`y99` is not declared") && errors[99].contains("only the first 100")
    );
}

#[test]
fn one_typo_gives_one_error_beside_a_library() {
    let head = "begin integer total; total := 3; PRINTTEXT(\"sum\"); NLCR;";
    says(&format!("{head} FIXT(3, 0, totl) end"), "did you mean `total`?");
    says(&format!("{head} FLOT(5, 2.5) end"), "parameter-count");
    says(&format!("{head} if total > 1 thn SPACE(1) end"), "did you mean `then`?");
    let errors = drawn(
        "begin integer n;\n i, j;\n real x; i := j := 1; x := n := one end",
        &library("integer procedure one; one := 1;"),
    );
    assert!(
        errors[0].contains("declarator") && errors.iter().all(|it| !it.contains("undeclared")),
        "{errors:#?}"
    );
}

#[test]
fn a_text_that_is_mostly_errors_gets_a_few_and_a_note() {
    let french = "debut entier i, n;\npour i := 1 pas 1 jusqua n faire\nsi i > 2 alors n := 1 sinon n := 2;\nfin;\n";
    let algol_58 = "procedure Simps(F(), a, b) =: (S);\nfor k := 1 (1) n; h := (b - a)/k;\nif (h < 0); go to 9 or if (h > 1); return;\n";
    for text in [french, algol_58] {
        let errors = drawn(&text.repeat(20), &Options::new());
        assert!(
            errors.len() <= 5 && errors[errors.len() - 1].contains("most lines have errors"),
            "{errors:#?}"
        );
    }
    assert_eq!(errors(&"1 + true\n".repeat(30)).len(), 30);
}

#[test]
fn a_long_chain_of_imports_is_followed() {
    let link = |n: usize| format!("integer procedure p{n}; p{n} := p{} + 1;\n", n + 1);
    let text = (0..2000).map(link).collect::<String>() + "integer procedure p2000; p2000 := 0;";
    assert_eq!(output_with("p0", &library(&text), ""), "2000");
}

#[test]
fn a_variable_hides_a_librarys_procedure() {
    let options = library("procedure show; outinteger(1, 7); real procedure rate; rate := 2;");
    assert_eq!(output_with("show\nrate", &options, ""), "7 2.0");
    assert_eq!(output_with("show := 1\nshow", &options, ""), "1.0");
    assert_eq!(output_with("inreal(0, rate)\nrate", &options, "5"), "5.0");
}

#[test]
fn no_guess_cures_errors_by_making_them_a_comment() {
    let text = "begin integer procedure f; begin f := 1 end;\narray a[f:f]; end";
    assert_eq!(
        errors(text).iter().filter(|it| it.contains("@2:")).count(),
        2,
        "{:?}",
        errors(text)
    );
}

#[test]
fn a_function_with_no_type_is_told_so() {
    says(
        "begin procedure inv(v); inv := 1/v;\nprocedure p(f); real procedure f; ; p(inv) end",
        "a type is missing",
    );
}

/// The codes of all diagnostics, warnings too.
fn codes(text: &str) -> Vec<&'static str> {
    let found = gier_algol::check(&Source::new("test", text), &Options::new());
    found.iter().map(|it| it.code()).collect()
}

#[test]
fn a_name_of_the_program_is_no_keyword_of_another_language() {
    for name in ["ALPHA", "POINTER", "FILE", "FORMAT", "DEFINE", "REPLACE", "FILE COUNT"] {
        for text in [
            format!("BEGIN REAL {name}, X;\nX := Y;\n{name} = 1;\nEND"),
            format!("BEGIN PROCEDURE P({name}); IF 1 >\n{name} THEN P(1;\nP(Y) END"),
        ] {
            let found = drawn(&text, &Options::new());
            assert!(found.len() == 2 && !found.concat().contains("Burroughs"), "{found:?}");
        }
    }
    assert_eq!(errors("begin real library a;\nlibrary a = 1 end"), ["equals-for-assign@2:11"]);
    assert!(!codes("BEGIN REAL X;\nALPHA = 1 END").contains(&"left-out"));
    assert_eq!(errors("BEGIN REAL X;\nALPHA A, B;\nA := 1 END"), ["left-out@2:1"]);
}

#[test]
fn return_gets_the_algol_for_it() {
    for statement in ["return x", "return 0", "return(x)", "RETURN x + 1", "return -x", "return"] {
        let function = format!("real procedure f(x); value x; real x; begin {statement} end");
        for text in [format!("begin {function}; outreal(1, f(1)) end"), format!("{function}\nf(1)")]
        {
            let found = drawn(&text, &Options::new());
            assert!(found.len() == 1 && found[0].contains("`f := …`"), "{found:?}");
        }
    }
    let found = drawn("begin procedure p; if true then return; p end", &Options::new());
    assert!(found.len() == 1 && found[0].contains("`go to` a label"), "{found:?}");
    for correct in [
        "begin procedure p; begin return home end; procedure return home; ; p end",
        "begin procedure p(return); return; procedure q; ; p(q) end",
        "begin procedure p; begin go to return; return: end; p end",
    ] {
        assert_eq!(errors(correct), [""; 0]);
    }
}

#[test]
fn a_standard_procedure_that_fills_an_array_gives_it_values() {
    let program = |call: &str| {
        let declarations = "$integer n; $Boolean b; $integer $array w[1:40]";
        crate::tapes::tape(&format!(
            "$begin {declarations}; n := 1; b := $true; {call}; n := w[1] $end"
        ))
    };
    for call in ["get(w, n, 1)", "read general(w, b, n)", "read string(w, b, n)", "input(w)"] {
        assert_eq!(codes(&program(call)), [""; 0], "{call}");
    }
    assert_eq!(codes(&program("put(w, n, 1)")), ["never-assigned"]);
}

#[test]
fn a_tape_for_the_assembler_is_no_expression_file() {
    let block = "\n#030[SUM]\n_b#030i=10,a5\n#030ar a1#030;add\n_e\n";
    assert_eq!(errors(block), ["left-out@3:1"]);
    assert_eq!(errors("#030arn 100#030,gr 101\n#030hv 10\n"), ["left-out@1:5"]);
    let names = "_a := 1\n_b := 2\n_ba1 := 3\n_e := _a + _b + _ba1 #030 is no tab\n_e";
    assert_eq!(output_with(names, &Options::new(), ""), "6.0");
}

#[test]
fn a_negative_exponent_of_an_integer_is_not_called_undefined() {
    let text = "integer k; k := -1; 3 × 2↑k";
    crate::support::fails(text, "domain", "gier follows Naur");
    crate::support::fails(text, "domain", "is real in the Report");
}
