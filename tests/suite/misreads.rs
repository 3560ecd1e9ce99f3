//! Formulas, tables and grammars that could be read in a way that their writer did not mean.

use crate::support::{Done, Folder, errors, gier, gier_in, polish, prints};

const TABLE: &str =
    "+ _ + _ priority 1\n- _ - _ priority 1\n* _ * _ priority 2\nnot not _ priority 3\n";

fn translate(table: &str, flags: &str, input: &str) -> Done {
    let folder = Folder::with(&[("t.ops", table)]);
    let line = format!("translate --operators t.ops {flags} -");
    gier_in(&folder.path(""), &line.split(' ').collect::<Vec<_>>(), input)
}

#[track_caller]
fn quietly(table: &str, infix: &str, postfix: &str) {
    let done = translate(table, "--to postfix", infix);
    assert_eq!((done.out.trim_end(), &*done.err), (postfix, ""));
}

#[test]
fn square_and_curly_brackets_group() {
    quietly(TABLE, "a*[b+c]", "a b c + *");
    quietly(TABLE, "{a-[b-(c+d)]}*e", "a b c d + - - e *");
    quietly(TABLE, "not[a+b]*[-2]", "a b + not -2 *");
    for (unpaired, code) in [("a*[b+c)", "unclosed"), ("a*{b+c", "unclosed"), ("a+b]", "unopened")]
    {
        let done = translate(TABLE, "--to postfix", unpaired);
        assert!(done.exit == 1 && done.err.contains(code), "{}", done.err);
    }
}

#[test]
fn a_bracket_after_a_name_or_in_a_pattern_does_not_group() {
    quietly(TABLE, "a[i + 1]*x_{n-1}+m[b[1]][2]", "a[i+1] x_{n-1} * m[b[1]][2] +");
    quietly(&format!("{TABLE}at _ [ _ ] priority 4\n"), "a[b+c]*{d+e}", "a b c + at d e + *");
}

#[test]
fn a_look_alike_is_the_tables_mark_unless_the_table_has_both() {
    quietly(TABLE, "a−b×c – （d＋e）", "a b c * - d e + -");
    quietly("times _ × _ priority 1\n", "a*b", "a b times");
    quietly("dot _ · _ priority 1\ncross _ × _ priority 2\n", "a·b×c", "a b c cross dot");
    assert_eq!(translate(TABLE, "--from postfix --to infix", "a b −").out, "a - b\n");
    assert!(translate(TABLE, "--to postfix", "a−b−−c").err.contains(":1:5"));
}

#[test]
fn a_mark_that_the_table_lacks_gets_a_warning() {
    let done = translate(TABLE, "--to postfix", "a/b+c/d");
    assert_eq!(done.out, "a/b c/d +\n");
    assert_eq!(done.err.matches("`/` is not an operator").count(), 1, "{}", done.err);
    quietly("* _ * _ priority 1\n", "-2 * 1e-3 * x'", "-2 1e-3 * x' *");
}

#[test]
fn a_line_that_joins_the_one_above_by_its_sign_gets_a_warning() {
    let table = format!("{TABLE}neg - _ priority 3\n");
    let done = translate(&table, "--to postfix", "a+b\n-c*d");
    assert!(done.out == "a b + c d * -\n" && done.err.contains("joins its line"), "{}", done.err);
    quietly(&table, "a+b\n  -c*d", "a b + c d * -");
    quietly(&table, "a+b\n(-c)", "a b +\nc neg");
    quietly(&table, "a*\n-c", "a c neg *");
}

#[test]
fn a_comment_in_a_grammar_gets_a_warning_if_it_reads_as_symbols() {
    let warns = |right: &str| {
        gier("grammar -", &format!("# R S\nR -> {right}\nS -> id\n"))
            .err
            .contains("begins a comment")
    };
    assert!(warns("S | S # S") && warns("S #") && warns("S | #true | #false") && warns("# S"));
    assert!(!warns("S | S '#' S") && !warns("S  # just one operand"));
}

#[test]
fn a_percent_sign_gets_its_warning_in_every_notation() {
    for (line, input) in [
        ("run -", "7 % 2"),
        ("run --from postfix -", "7 2 %"),
        ("translate --from postfix --to infix -", "7 2 %"),
        ("translate --from prefix --to infix -", "% 7 % 5 2"),
    ] {
        let done = gier(line, input);
        assert_eq!((done.exit, done.err.matches("not the remainder").count()), (0, 1), "{line}");
    }
}

#[test]
fn the_division_sign_of_a_school_book_gets_one_warning() {
    let warnings = |text: &str| gier("run -", text).err.matches("drops the remainder").count();
    for text in ["8 ÷ 16 × 4", "7 ÷ 2; 9 ÷ 2", "(1 + 2) ÷ 2", "3 × 4 ÷ 8", "2↑3 ÷ (-3)"] {
        assert_eq!(warnings(text), 1, "{text}");
    }
    for text in [
        "2 × 3 ÷ 6",
        "7 div 2",
        "integer i; i := 7; i ÷ 2",
        "begin outinteger(1, 7 ÷ 2) end",
        "1 ÷ 0",
    ] {
        assert_eq!(warnings(text), 0, "{text}");
    }
}

/// What `gier run` prints, and how many of its warnings are about a line that begins with a sign.
fn run_and_count_signs(text: &str) -> (String, usize) {
    let done = gier("run -", text);
    assert_eq!(done.exit, 0, "{}", done.err);
    (crate::support::words(&done.out), done.err.matches("this sign begins a new item").count())
}

#[test]
fn line_breaks_mean_nothing_in_procedures_above_or_below_one_block() {
    let block = "begin outreal(1, f(3)) end";
    for function in [
        "real procedure f(x); value x; real x;\nf := x * x\n+ 1",
        "real procedure f\n(x); value x; real x;\nf := sqrt\n(x * x * x * x)\n- (-1)",
        "real procedure f(x); value x; real x; f := 1\n0",
        "real procedure f(x); value x; real x; begin f := 10 end\nof the function f",
        "real procedure f(x); value x; real x; begin f := 10 end\nf",
    ] {
        for text in [
            format!("{function};\n{block}"),
            format!("# a remark\n{function};\nstart: {block};\n"),
            format!("{block};\n{function};\n"),
            format!("procedure p; ;\n{block} main;\ncomment below;\n{function}"),
        ] {
            assert_eq!(run_and_count_signs(&text), ("10".into(), 0), "{text}");
        }
    }
    assert_eq!(errors("begin p end;\nprocedure p; outreal(1, 2 × );"), ["missing-operand@2:29"]);
}

#[test]
fn an_expression_file_with_procedures_and_a_block_keeps_its_meaning() {
    let function = "integer procedure f(n); value n; integer n; f := 2 × n";
    let block = "begin outinteger(1, f(1)); outinteger(1, f(2)) end";
    prints(&format!("{function}\n{block}"), "2 4");
    prints(&format!("{function};\n{block}\nf(3)"), "2 4 6");
    prints(&format!("{function};\n{block}\n7;"), "2 4 7");
    prints(&format!("{function}; # doubles\n{block}"), "2 4");
    // With no `;` it is an expression file, and with one a program. The listing is the same.
    assert_eq!(polish(&format!("{function};\n{block}")), polish(&format!("{function}\n{block}")));
}

#[test]
fn a_signed_line_gets_a_warning_where_items_end_with_semicolons() {
    for (text, output, warnings) in [
        ("real x;\nx := 1\n+ 2;\nx;", "2 1.0", 1),
        ("1;\n2\n- 3\n- 4", "1 2 -3 -4", 2),
        ("1\n- 2;", "1 -2", 1),
        ("1;\n2\n  - 3;", "1 -1", 0),
        ("1;\n2;\n- 3;", "1 2 -3", 0),
        ("1; 2\n- 3", "1 2 -3", 0),
        ("real x;\nx := 1\nx\n-x", "1.0 -1.0", 0),
        ("real x\n-1;", "-1", 0),
    ] {
        assert_eq!(run_and_count_signs(text), (output.into(), warnings), "{text}");
    }
}

#[test]
fn a_visible_space_in_a_string_is_a_space() {
    for string in ["‘a␣b’", "\"a␣b\"", "`a␣b'"] {
        prints(
            &format!("begin outstring(1, {string}); outinteger(1, length({string})) end"),
            "a b3",
        );
    }
    prints("_b_e_g_i_n writetext(|<<a␣b|>) _e_n_d", "a b");
}

#[test]
fn a_mistake_between_a_block_and_a_procedure_gets_one_message() {
    let cases = [
        ("begin g end\nprocedure g;\noutinteger(1, 1);", "`;` is missing between the block"),
        ("begin outreal(1, g) end\nreal procedure g;\ng := 1", "`;` is missing between the block"),
        ("begin g end;\n# note\nprocedure g; outinteger(1, 1)", "a comment is `comment"),
        ("procedure p; outreal(1, 2);\nbegin p end\nmain", "on the same line as the `end`"),
    ];
    for (text, expected) in cases {
        let said = crate::support::words(&gier("run -", text).err);
        assert!(said.contains(expected), "{said}");
        assert_eq!(said.matches("error[").count() + said.matches("warning[").count(), 1, "{said}");
    }
    prints("# note\nbegin g end;\nprocedure g; outinteger(1, 1)", "1");
}
