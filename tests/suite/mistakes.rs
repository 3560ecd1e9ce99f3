//! One mistake gives one error, at its place, and later mistakes are still found.

use gier_algol::{Options, Source};
use unicode_width::UnicodeWidthStr;

use crate::support::{errors, gier, prints, words};

fn shown(text: &str) -> String {
    let source = Source::new("test", text);
    gier_algol::check(&source, &Options::new())[0].render(&source)
}

#[test]
fn each_typo_gives_one_error_that_names_its_fix() {
    let cases = [
        ("1,5 + 2", "decimal-comma@1:1", "`1.5`"),
        ("x := (1,5 + 2)", "decimal-comma@1:7", "`1.5`"),
        ("sqrt(2,25)", "parameter-count@1:1", "decimal comma"),
        ("1. + 2", "bad-number@1:1", "`1.0`"),
        ("2(a+b)", "missing-operator@1:2", "2 × ("),
        ("real a; a(1+2)", "wrong-kind@1:9", "×"),
        ("a × -b", "needs-brackets@1:5", "× (-b)"),
        ("a↑-2", "needs-brackets@1:3", "↑ (-2)"),
        ("- -a", "needs-brackets@1:3", "- (-a)"),
        ("¬¬p", "needs-brackets@1:2", "¬(¬p)"),
        ("1 + if p then 1 else 2", "needs-brackets@1:5", "+ (if"),
        ("1 < 2 < 3", "chained-relation@1:7", "∧"),
        ("1 == 2", "double-equals@1:3", "write `=`"),
        ("true = false", "operand-type@1:1", "≡"),
        ("7.0 ÷ 2", "operand-type@1:1", "entier"),
        ("(n + 1) ÷ 2", "operand-type@1:1", "declare it"),
        ("(n / 2) ÷ 2", "operand-type@1:1", "entier"),
        ("begin outstring(1, |<<a|>) end", "missing-operand@1:20", "_b_e_g_i_n"),
        ("a b + c ×", "polish-as-infix@1:1", "Options::postfix"),
        ("a b + c", "missing-operator@1:3", "Options::postfix"),
        ("(1 + 2", "unclosed@1:1", "`)`"),
        ("(1 + 2]", "unclosed@1:1", "`)`"),
        ("(1+2))", "unopened@1:6", "remove"),
        ("1 +", "missing-operand@1:4", "after `+`"),
        ("if true then 1", "missing-else@1:1", "both cases"),
        ("real width; widht", "undeclared@1:13", "`width`"),
        ("sqr(2)", "undeclared@1:1", "`sqrt`"),
        ("real x; integer x; x ∧ true", "declared-twice@1:17", "another name"),
        ("integer i; for i := 1 do", "unexpected-symbol@1:25", "dummy"),
        ("begin real x; x = 1 end", "equals-for-assign@1:17", "`:=`"),
        ("begin real x; for x = 1 do x := 2 end", "equals-for-assign@1:21", "`:=`"),
        ("begin real x; if x := 1 then x := 2 end", "unexpected-symbol@1:20", "write `=`"),
        ("begin real x, y; x := y\n y := 2 end", "missing-semicolon@1:24", "after `y`"),
        ("begin real x\n x := 2 end", "missing-semicolon@1:13", "after `x`"),
        ("begin real x\n outreal(1, x) end", "missing-semicolon@1:13", "after `x`"),
        ("begin outreal(1, 1) outreal(1, 2) end", "missing-semicolon@1:20", "after `)`"),
        ("begin real x, y; x := y y := 2 end", "undeclared@1:23", "`;`"),
        ("begin if true then stop; else stop end", "unopened@1:26", "remove the `;`"),
        ("begin outstring(1, \"abc);\n outstring(1, \"d\") end", "open-string@1:20", "end it"),
        ("begin comment no end", "open-comment@1:7", "`;`"),
        (
            "begin\n  procedure p;\n  begin\n    stop;\n  real x;\n  p\nend",
            "unclosed@3:3",
            "indentation",
        ),
        ("begin stop end end", "unopened@1:16", "surplus"),
        ("begin intger i, j; real x; i := j + x end", "unknown-keyword@1:7", "`integer`"),
        ("begin Real x; x := 1 end", "unknown-keyword@1:7", "first `begin`"),
        ("'begin' 'intger' i; i := 1 'end'", "unknown-keyword@1:9", "`integer`"),
        ("begin real a; if a > 0 thn a := 1 end", "unknown-keyword@1:24", "`then`"),
        ("begin real a[1:2], b; a[1] := b end", "unexpected-symbol@1:13", "`array`"),
        ("begin array a[1:2, b[1:2]; a[1] := b[1] end", "unclosed@1:14", "`]`"),
        ("begin procedure p(real x); outreal(1, x); p(1) end", "unexpected-symbol@1:19", "specify"),
        ("begin procedure p(x); value x; outreal(1, x); p(1) end", "bad-heading@1:19", "`real x;`"),
        (
            "begin procedure p(a, b); real a, b; ; p(1) b2:(2) end",
            "misplaced-comment@1:43",
            "digits",
        ),
        (
            "begin integer i; for i := 1 step 1 do begin l: go to l end end",
            "unexpected-symbol@1:36",
            "`until`",
        ),
        (
            "begin real x; x := 1; real y; array a[1:2]; y := x end",
            "late-declaration@1:23",
            "first",
        ),
        (
            "begin procedure p(x); interger x; outinteger(1, x); p(1) end",
            "unknown-keyword@1:23",
            "`integer`",
        ),
        ("begin procedure p(x); valeu x; real x; ; p(1) end", "unknown-keyword@1:23", "`value`"),
        ("begin rela procedure f; f := 1; outreal(1, f) end", "unknown-keyword@1:7", "`real`"),
        (
            "begin real proceduer f(x); real x; f := x; f(1) end",
            "unknown-keyword@1:12",
            "`procedure`",
        ),
        ("begin real x; begn x := 1; x := 2 end; x := 3 end", "unknown-keyword@1:15", "`begin`"),
        ("begin real x; begin x := 2 edn; x := 3 end", "unknown-keyword@1:28", "`end`"),
        ("begin real x; if x > 0 THEN x := 1 end", "unknown-keyword@1:24", "first `begin`"),
        ("'begin' 'if' 1 > 0 'then stop 'end'", "unknown-keyword@1:20", "`'then'`"),
        ("begin If true then stop end", "unknown-keyword@1:7", "first `begin`"),
        ("begin integer i; fo i := 1 step 1 until 3 do end", "unknown-keyword@1:18", "`for`"),
        ("begin Go to l; l: end", "undeclared@1:7", "first `begin`"),
        ("begin integer procedur f; f := 1; f end", "undeclared@1:27", "`procedure`"),
        (
            "begin procedure p(a; b); real a, b; a := b; p(1, 2) end",
            "unexpected-symbol@1:20",
            "`,`",
        ),
        (
            "begin procedure p(a, b, c); real a; b, c; a := b; end",
            "unexpected-symbol@1:37",
            "not `;`",
        ),
        ("1 => 0", "operand-type@1:1", "`>=`"),
        ("begin procedure f; f := 1; outreal(1, f + f) end", "wrong-kind@1:20", "with a type"),
        ("begin string s; s := \"a\" end", "unexpected-symbol@1:7", "heading"),
        ("begin integer i n; i := 1; n := 2 end", "undeclared@1:20", "`,`"),
        ("begin integer i; for i := 1 to 9 do end", "missing-operator@1:29", "until"),
        ("7 mod 2", "missing-operator@1:3", "÷"),
        ("1.2.3", "missing-operator@1:4", "one point"),
        ("1_000", "missing-operator@1:2", "blanks"),
        ("array a[1..9]", "bad-number@1:9", "[1:10]"),
        ("step := 0.1", "unexpected-symbol@1:1", "cannot be a name"),
        ("[1 + 2] × 3", "unexpected-symbol@1:1", "round"),
        ("a := 1.5; a ÷ 2", "operand-type@1:11", "`integer"),
    ];
    let faults = cases
        .iter()
        .filter(|(text, error, fix)| errors(text) != [*error] || !shown(text).contains(fix));
    let faults: Vec<_> =
        faults.map(|(text, ..)| format!("{:?}\n{}", errors(text), shown(text))).collect();
    assert!(faults.is_empty(), "{}", faults.concat());
}

#[test]
fn independent_mistakes_are_all_found() {
    let found = errors("real x; Boolean p;\nx + p;\nx := (1\nx := ¬x\n3 $ 4\np + p\ny × y");
    let expected = [
        "operand-type@2:5",
        "unclosed@3:6",
        "operand-type@4:7",
        "unknown-character@5:3",
        "operand-type@6:1",
        "operand-type@6:5",
        "undeclared@7:1",
    ];
    assert_eq!(found, expected);
}

#[test]
fn blocks_inside_a_broken_statement_are_checked() {
    let found = errors(
        "begin real x;\nif x > then begin x := true end else begin x := false end;\nx := ¬x end",
    );
    assert_eq!(
        found,
        ["missing-operand@2:8", "assignment-type@2:24", "assignment-type@2:49", "operand-type@3:7"]
    );
}

#[test]
fn at_most_a_hundred_errors_are_reported() {
    assert_eq!(errors(&"1 + true\n(;\n".repeat(500)).len(), 100);
}

#[test]
fn carets_stand_under_the_guilty_symbol() {
    for text in ["\t1 +\ttrue", "i̲f̲ t̲r̲u̲e̲ t̲h̲e̲n̲ 1 e̲l̲s̲e̲ 2 × t̲r̲u̲e̲", "長さ × true"]
    {
        let shown = shown(text);
        let lines: Vec<_> = shown.lines().collect();
        let primary = lines[3].rfind(' ').unwrap() + 1;
        assert_eq!(
            lines[3][..primary].width(),
            lines[4][..lines[4].find('^').unwrap()].width(),
            "{shown}"
        );
    }
}

#[test]
fn a_long_line_shows_only_the_part_that_matters() {
    let shown = shown(&format!("{}true{}", "1 + ".repeat(125_000), " + 1".repeat(125_000)));
    assert!(
        shown.len() < 600 && shown.contains("test:1:500001") && shown.contains("+ true +"),
        "{shown}"
    );
}

#[test]
fn source_text_is_never_a_control_sequence() {
    assert!(!shown("1 \u{1B}[2J \u{9B}\u{202E}").contains(['\u{1B}', '\u{9B}', '\u{202E}']));
}

fn diagnostics(text: &str) -> Vec<(&'static str, String)> {
    let source = Source::new("test", text);
    gier_algol::check(&source, &Options::new())
        .iter()
        .map(|it| (it.code(), it.render(&source)))
        .collect()
}

#[test]
fn a_pasted_formula_keeps_its_meaning_and_gets_one_warning() {
    let cards = ["begin integer k;", "k := 5", "; outinteger(1, k) end"];
    let cards: String =
        (1..).zip(cards).map(|(n, line)| format!("{line:72}PROG{:04}\n", 10 * n)).collect();
    let cases = [
        ("7 % 3; 9 % 2", "2 4", "foreign-operator", "remainder"),
        ("integer note; note := 2; 7 // note; 1", "3 1", "", ""),
        ("18 : 3", "3", "unused-label", "`/`"),
        ("2^3^2; 2**3**2", "64 64", "foreign-operator", "left"),
        ("Boolean p, q; p := q := false; p == q && q", "true", "foreign-operator", "`=`"),
        (
            "begin integer k; k := 3;\n  comment print it\n  outinteger(1, k);\nend",
            "",
            "swallowed-statement",
            "`;`",
        ),
        ("begin real scale; outreal(1, scale + scale) end", "0", "never-assigned", "`scale`"),
        ("begin array a[1:2]; outreal(1, a[1]) end", "0", "never-assigned", "`a`"),
        ("real procedure area; ; area", "0.0", "never-assigned", "`area`"),
        (&cards, "5", "card-numbers", "73"),
        ("（2 ⋅ 3 ∗ 4 ＋ 6 ∙ 1） ∕ 4 ⩽ 7.5", "true", "", ""),
        ("begin integer n; n := 9; outinteger(1, n - n % 2 * 2) end", "1", "", ""),
        (
            "begin integer n; n := 4; if n % 2 = 0 then outinteger(1, n) end",
            "",
            "foreign-operator",
            "remainder",
        ),
        ("begin integer n; n := 9; outinteger(1, (n + 1) % 2) end", "5", "", ""),
        ("(2^3)^2; 2↑3↑2; 2^3 + 2^2", "64 64 12", "", ""),
        ("Boolean p, q; p := q := false; p == q", "true", "", ""),
        (
            "begin integer k;\n  comment f(k) is\n    k := k + 1;\n  k := 3; outinteger(1, k) end",
            "3",
            "",
            "",
        ),
        ("begin real x; procedure set(v); real v; v := 1; set(x); outreal(1, x) end", "1", "", ""),
        (
            "procedure p(x) by: (k)\n  giving: (y); value x, k; real x, k, y; y := x × k; real z; p(2, 3, z); z",
            "6.0",
            "",
            "",
        ),
    ];
    for (text, printed, code, piece) in cases {
        prints(text, printed);
        let found = diagnostics(text);
        assert_eq!(found.iter().map(|it| it.0).collect::<String>(), code, "{text}");
        assert!(found.iter().all(|it| it.1.contains(piece)), "{found:?}");
    }
    assert!(diagnostics("a + b // note")[0].1.contains("`#`"));
    assert_eq!(diagnostics("a == b && c == d").len(), 1);
}

#[test]
fn another_languages_way_is_refused_with_algols() {
    let cases = [
        ("integer x; x++", "`x := x + 1`"),
        ("begin integer x; x--; ++x end", "`x := x - 1`"),
        ("array a[1:2]; a[1] *= 2", "`a[1] := a[1] * …`"),
        ("begin integer i; while i < 3 do i := i + 1 end", "`for i := 0 while"),
        ("log(2)", "`ln(x)`"),
        ("pow(2, 3)", "`x↑y`"),
        ("√9", "sqrt"),
        ("p$q", "power"),
        ("2 \\times 3", "`×`"),
        ("\\frac{a}{b}", "`(a)/(b)`"),
        ("x^{2}", "round brackets"),
        ("{a + b} * c", "round brackets"),
        ("1,000 + 1", "`1000`"),
        ("AB+C*", "`A B + C *`"),
        ("begin real x; // the sum\n x := 1 end", "`comment …;`"),
    ];
    for (text, piece) in cases {
        let first = diagnostics(text).swap_remove(0).1;
        assert!(first.starts_with("error") && words(&first).contains(piece), "{first}");
    }
    for line in ["run --from postfix -", "translate --from postfix --to infix -"] {
        assert!(gier(line, "23+").err.contains("`2 3 +`"), "{line}");
    }
    assert!(gier("translate --to postfix -", "{a + b} * c").err.contains("round brackets"));
    assert!(
        gier("translate --to postfix -", "a == b").err.starts_with("warning[foreign-operator]")
    );
}
