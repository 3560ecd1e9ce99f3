//! Polish strings, formulas, tables and grammars, as courses write them.

use gier_algol::{Fixity, OperatorTable, Source};

use crate::support::{Done, Folder, gier, gier_in, ok, read, words};

const TEXTBOOK: &str = OperatorTable::TEXTBOOK;

fn translate(table: &str, from: &str, to: &str, text: &str) -> Done {
    let folder = Folder::with(&[("t.ops", table)]);
    let args = ["translate", "--operators", "t.ops", "--from", from, "--to", to, "-"];
    gier_in(&folder.path(""), &args, text)
}

/// The result must be `expected`, and the messages must hold `said`. If that is empty, there are none.
#[track_caller]
fn gives(done: Done, expected: &str, said: &str) {
    assert_eq!(done.out.trim_end(), expected, "{}", done.err);
    assert!(words(&done.err).contains(said), "{}", done.err);
    assert_eq!(done.err.is_empty(), said.is_empty(), "{}", done.err);
}

#[test]
fn algol_and_a_table_read_the_same_forms() {
    let cases = [
        ("postfix", "5, 2, *, 4, -", "6", "5 * 2 - 4", ""),
        ("postfix", "5,2,*;", "10", "5 * 2", ""),
        ("postfix", "12, 3,\n+", "15", "12 + 3", ""),
        ("postfix", "23+4*", "20", "(2 + 3) * 4", "one operand: `2 3 + 4 *`"),
        ("postfix", "234**", "24", "2 * (3 * 4)", "one operand: `2 3 4 * *`"),
        ("postfix", "2 3 **", "8", "2 ^ 3", ""),
        ("postfix", "23 + 4 *", "", "", "write `2 3 + 4 *`"),
        ("prefix", "+1*23", "7", "1 + 2 * 3", "one operand: `+ 1 * 2 3`"),
        // The Forth paper's string.
        ("prefix", "(* 2 (+ 2 3 ) )", "10", "2 * (2 + 3)", ""),
        ("prefix", "(/ (* 2\n 6)(- 4 1))", "4.0", "2 * 6 / (4 - 1)", ""),
        // Without its brackets this would be a complete expression.
        ("prefix", "(+ (* 1 2 3))", "", "", "`*` takes exactly 2 operands"),
        ("prefix", "(+ (- 1) 2 3)", "", "", "an operand is missing before `)`"),
        ("prefix", "(+ 1 2", "", "", "never closed"),
        ("prefix", "(+ 1 2))", "", "", "closes no bracket"),
    ];
    for (from, text, value, infix, said) in cases {
        gives(gier(&format!("run --from {from} -"), text), value, said);
        let algol = gier(&format!("translate --from {from} --to infix -"), text);
        gives(algol, &infix.replace('*', "×").replace('^', "↑"), said);
        gives(translate(TEXTBOOK, from, "infix", text), infix, said);
    }
    assert_eq!(ok("compile --from postfix --emit polish --plain -", "AB+C*"), "A B + C ×\n");
    assert!(ok("trace --from prefix --layout textbook -", "(* 4 (+ 2 3))").ends_with(" 20\n"));
    let source = Source::new("test", "AB+C*");
    let done =
        OperatorTable::textbook().translate(&source, Fixity::Postfix, Fixity::Prefix).unwrap();
    assert_eq!((&*done.text, done.warnings.len()), ("* + A B C\n", 1));
}

#[test]
fn what_makes_sense_with_blanks_alone_keeps_that_sense() {
    let algol = |text| gier("translate --from postfix --to infix -", text);
    gives(algol("f h k , ap"), "f(h, k)", "");
    gives(algol("f h\nk,ap"), "f(h, k)", "");
    gives(gier("run --from postfix -", "1\n23+"), "24", "not read as `2 3 +`");
    gives(gier("run --from postfix -", "53-2*"), "-106", "not read as `5 3 - 2 *`");
    gives(gier("run --from prefix -", "-12"), "-12", "not read as `- 1 2`");
    gives(gier("run --from prefix -", "+ -12 1"), "-11", "");
    for decimal in ["1,5", "1,5 2 +", "5, 2 *"] {
        gives(gier("run --from postfix -", decimal), "", "`,` has no place");
    }
    gives(translate(TEXTBOOK, "postfix", "prefix", "1,5 a[i,j] +"), "+ 1,5 a[i,j]", "");
    gives(translate(TEXTBOOK, "postfix", "prefix", "a[i,j], 2, +"), "+ a[i,j] 2", "");
    gives(translate(TEXTBOOK, "prefix", "postfix", "+ f(x) (y)"), "f(x) (y) +", "");
    gives(translate(TEXTBOOK, "postfix", "prefix", "5, 2 *"), "* 5, 2", "every gap");
    gives(
        translate(TEXTBOOK, "postfix", "prefix", "a+b c *"),
        "* a+b c",
        "no blank sets `+` apart",
    );
    gives(translate("add _ + _", "postfix", "infix", "a,b,add"), "a + b", "");
}

/// Example 4.7.
#[test]
fn popovicis_string_needs_no_blanks() {
    let pascal = read("algol/notations/pascal.ops");
    let infix =
        "(for s to s do (if s then (while s do s) else (if s then (begin s end) else (s := s))))";
    gives(translate(&pascal, "postfix", "bracketed", "ssssswssbss=iif"), infix, "no blanks");
    gives(translate(&pascal, "postfix", "infix", "ssw"), "ssw", "not read as `s s w`");
}

#[test]
fn a_table_reads_the_usual_signs_unless_it_defines_them() {
    let cases = [
        (TEXTBOOK, "7 * 2 ** (5 - 3)", "7 2 5 3 - ^ *"),
        (TEXTBOOK, "A↑B**C÷D", "A B C ^ ^ D /"),
        (TEXTBOOK, "a[i**2]", "a[i**2]"),
        (TEXTBOOK, "a + b;\n-c ;", "a b +\nc neg"),
        ("pow _ ↑ _ priority 2\nmul _ × _ priority 1", "a*b**c^d", "a b c pow d pow mul"),
        ("xor _ ^ _ priority 1\npow _ ** _ priority 2", "a^b**c", "a b c pow xor"),
        ("xor _ ^ _ priority 1\nmul _ * _ priority 2\nat * _ priority 3", "a**b", "a b at mul"),
        ("stop _ ; priority 1", "a;", "a stop"),
    ];
    for (table, infix, postfix) in cases {
        gives(translate(table, "infix", "postfix", infix), postfix, "");
    }
    gives(translate(TEXTBOOK, "postfix", "infix", "1 2;\n+"), "", "2 values are left over");
    gives(translate(TEXTBOOK, "infix", "postfix", "a××b"), "", "an operand is missing");
    gives(translate(TEXTBOOK, "infix", "postfix", "a +;\nb"), "", "an operand is missing");
}

#[test]
fn products_and_calls_are_named() {
    let textbook = |text| translate(TEXTBOOK, "infix", "postfix", text);
    gives(textbook("3x+4"), "3x 4 +", "`3 * x`");
    gives(textbook("2.5e"), "2.5e", "`2.5 * e`");
    gives(textbook("1e5 + 0x1F + x3"), "1e5 0x1F + x3 +", "");
    gives(textbook("2 * sin(x)"), "", "`sin sin(_) priority 9`");
    gives(textbook("(a)(b)"), "", "a product needs its operator");
    let with_sine = format!("{TEXTBOOK}sin  sin(_)  priority 9");
    gives(translate(&with_sine, "infix", "postfix", "2 * sin(x)"), "2 x sin *", "");
}

#[test]
fn a_line_of_a_table_that_lacks_its_name_gets_a_warning() {
    for line in ["_ ** _ priority 5", "_ !", "if _ then _ else _", "| _ |"] {
        gives(translate(line, "infix", "postfix", "a"), "a", "lack its name");
    }
    for line in ["| _ | _", "if if _ then _", "_-_ _ - _"] {
        gives(translate(line, "infix", "postfix", "a"), "a", "");
    }
}

#[test]
fn only_the_sentence_that_needs_brackets_gets_them() {
    let table = "ite if _ then _ else _ priority 1\nit if _ then _ priority 2\n\
                 pow _ ^ _ priority 1\nadd _ + _ priority 3";
    let postfix = "a b add c add\np a b pow c ite\na b add c add";
    let infix = translate(table, "postfix", "infix", postfix).out;
    assert!(infix.starts_with("a + b + c\n") && infix.ends_with("\na + b + c\n"), "{infix}");
    gives(translate(table, "infix", "postfix", &infix), postfix, "");
    // A line that begins with a sign would go on with the one above.
    let signed = translate(TEXTBOOK, "postfix", "infix", "a b + c +\nc neg d e * +");
    gives(signed, "a + b + c\n(- c + d * e)", "");
}

#[test]
fn ebnf_in_a_grammar_gets_a_warning() {
    let said = |right: &str| gier("grammar -", &format!("E ::= {right}\nT ::= id")).err;
    let ebnf = [
        "T { + T }",
        "T {+ T}",
        "T [ + T ]",
        "[ - ] T",
        "T ( + T )*",
        "T ( + T ) *",
        "T*",
        "T ( + | - ) T",
    ];
    for right in ebnf {
        assert!(said(right).contains("EBNF"), "{right}");
    }
    for right in ["T | '{' E '}'", "T | id [ E ]", "T | [ E , E ]", "T | ( E ) * T", "T | E *"] {
        assert!(!said(right).contains("EBNF"), "{right}");
    }
}

#[test]
fn a_semicolon_is_never_silently_a_part_of_an_operand() {
    let textbook = |text| translate(TEXTBOOK, "infix", "postfix", text);
    gives(textbook("a+b;c+d"), "a b +\nc d +", "");
    gives(textbook("a+b;;"), "a b +", "");
    gives(textbook(";a;-b"), "a\nb neg", "");
    gives(textbook("a[i;j]+b"), "a[i;j] b +", "");
    gives(textbook("(a;b)"), "a;b", "`;` is not an operator here");
    gives(textbook("a+;b"), "", "an operand is missing");
    gives(translate(TEXTBOOK, "postfix", "infix", "a b +;c d *;;"), "a + b\nc * d", "");
}

#[test]
fn a_priority_on_a_pattern_with_no_operand_gets_a_warning() {
    for line in ["+ a + b priority 1", "+ 1 left", "^ 2 right"] {
        gives(translate(line, "infix", "postfix", "x"), "x", "has no `_`");
    }
    gives(translate("turn left", "infix", "postfix", "left"), "turn", "");
}

#[test]
fn hints_say_what_to_write() {
    gives(translate(TEXTBOOK, "postfix", "infix", "3 -2 *"), "", "`2 neg`");
    gives(translate(TEXTBOOK, "postfix", "infix", "AB+C;"), "", "no operator is missing");
    gives(gier("run --from prefix -", "(- 3)"), "", "`(neg 3)`");
    gives(gier("run --from prefix -", "(neg 3)"), "-3", "");
    gives(translate(TEXTBOOK, "prefix", "infix", "(- 3)"), "", "`(neg 3)`");
    assert!(!translate("- _ - _", "prefix", "infix", "(- 3)").err.contains("neg"));
    for word in ["mod", "shift"] {
        let quoted = format!("'{word}'");
        gives(gier("run -", &format!("7 {word} 2")), "", &quoted);
        gives(gier("run -", &format!("begin integer a; a := a {word} 2 end")), "", &quoted);
    }
}

#[test]
fn the_built_in_table_can_be_copied_from_the_manual() {
    gives(gier("translate --operators textbook --to postfix -", "sin(x)"), "", "copy its lines");
    assert!(!translate(TEXTBOOK, "infix", "postfix", "sin(x)").err.contains("built in"));
    assert!(include_str!("../../../docs/notations.md").replace('\r', "").contains(TEXTBOOK));
}

#[test]
fn each_terminal_that_is_run_together_gets_one_warning() {
    let said = gier("grammar -", "E -> E+T | T\nT -> T*F | F\nF -> (E) | - (E) | id").err;
    for word in ["E+T", "T*F", "(E)"] {
        assert_eq!(said.matches(&format!("`{word}` is taken as one")).count(), 1, "{said}");
    }
}
