//! Sources as people type and save them.

use gier_algol::{Options, Source};

use crate::support::{errors, polish, prints};

fn warnings(text: &str) -> Vec<&'static str> {
    gier_algol::compile(&Source::new("test", text), &Options::new())
        .unwrap()
        .warnings()
        .iter()
        .map(|it| it.code())
        .collect()
}

#[test]
fn the_first_begin_sets_the_style() {
    prints("begin integer END; END := 3; outinteger(1, END) end", "3");
    prints("BEGIN INTEGER end; end := 3; OUTINTEGER(1, end) END", "3");
    prints(
        "'begin' 'real' real, div; real := 2; div := real 'power' 3; outreal(1, div) 'end'",
        "8",
    );
    prints(
        "\"BEGIN\" OUTREAL(1, 2\"+2); OUTSTRING(1, \"(\"A\"(\"B\")\"\")\") \"END\"",
        "200 A\"(\"B\")\"",
    );
}

#[test]
fn an_expression_file_takes_keywords_in_any_case_or_marked() {
    prints("If TRUE then 1 ELSE 2", "1");
    prints("'integer' end; end := 4; 'if' end 'less' 5 'then' end 'else' 0", "4");
    prints("i̲f̲ t̲r̲u̲e̲ t̲h̲e̲n̲ 1 e̲l̲s̲e̲ 2", "1");
    prints("a_b := 1; _c := 2; a_b + _c", "3.0");
}

#[test]
fn a_word_operator_is_a_name_if_it_is_declared() {
    prints(
        "begin integer div; Boolean or; div := 7; or := not false and true; if or then outinteger(1, div) end",
        "7",
    );
    prints(
        "begin integer this and that; this and that := 7 div 2; outinteger(1, this and that) end",
        "3",
    );
    prints("begin go to not found; outinteger(1, 1); not found: outinteger(1, 2) end", "2");
}

#[test]
fn blanks_inside_names_and_numbers() {
    prints("begin real a 1 b; a1 b := 1 0 . 2 5 # + 1; outreal(1, a\n1b) end", "102.5");
    prints("real unit price; unit price := 1 000 000.000 001; unitprice", "1000000.000001");
    assert_eq!(errors("1 20"), ["missing-operator@1:3"]);
    assert_eq!(errors("1234 567"), ["missing-operator@1:6"]);
}

#[test]
fn exponent_marks() {
    prints(
        "1.5₁₀2; ⏨2; 2#-1; 2@1; 1e3; 2.5E−1; .5; 3'10'2; @-1 # a comment",
        "150.0 100.0 0.2 20.0 1000.0 0.25 0.5 300.0 0.1",
    );
}

#[test]
fn strings() {
    let quoted = ["\"a\\x41\\n\"", "“b “c” d”", "‘e’", "`f `g' \\'h'", "'('i'('j')'')'", "{k\\n}"];
    let calls = quoted.map(|string| format!("outstring(1, {string})")).join("; ");
    prints(&format!("begin {calls} end"), "aA b “c” def `g' 'hi'('j')'k\\n");
}

#[test]
fn comments() {
    prints(
        "comment first; l: begin comment one; comment two; procedure p(a) and then:(b); real a, b; outreal(1, a + b); if true then begin p(1) plus :(2) end of it else p(0, 0) end all",
        "3",
    );
    prints(
        "begin real procedure f(x); real x; f := x; begin array a[if true then f(1) else maxint : (2)]; outreal(1, a[1]) end end",
        "0",
    );
    assert_eq!(warnings("begin begin end\n outinteger(1, 2) end"), ["swallowed-statement"]);
    assert_eq!(warnings("begin integer i; begin end i := 1 end"), ["swallowed-statement"]);
    assert_eq!(
        warnings("begin integer i; for i := 1 do begin end for i end program (second try)"),
        [""; 0]
    );
}

#[test]
fn a_number_ends_at_a_comment_but_in_a_program_not_at_a_line_break() {
    prints("1.5# a remark\n1.5#1", "1.5 15.0");
    prints("begin outinteger(1, 12\n34) end", "1234");
    assert_eq!(warnings("begin outinteger(1, 12\n34) end"), ["split-number"]);
}

#[test]
fn the_comment_after_end_hides_no_branch_and_no_heading() {
    for lost in ["esle outinteger(1, 7)", "procedure q", "End", "1 + 2"] {
        let text = format!("begin if true then begin end\n{lost}; end");
        assert_eq!(warnings(&text), ["swallowed-statement"], "{lost}");
    }
    assert_eq!(warnings("begin begin end of procedure p,\nand (perhaps) more; end"), [""; 0]);
}

#[test]
fn an_exponent_part_alone_is_no_name_in_ascii() {
    let listing = crate::support::ok("compile --ascii -", "₁₀3 + 2₁₀3");
    assert!(listing.contains("@3 + 2e3"), "{listing}");
}

#[test]
fn lines_above_a_program() {
    assert_eq!(warnings("#!/usr/bin/env gier\nbegin end"), [""; 0]);
    assert_eq!(
        warnings("Real roots of a cubic, 2nd try\n\nstart:\nbegin if false then go to start end"),
        ["title"]
    );
    for title in ["Things to do", "Now and then", "Begin here", "Array sort", "Switch test"] {
        assert_eq!(warnings(&format!("{title}\nbegin real x; x := 1 end")), ["title"], "{title}");
    }
    prints("integer i\nbegin i := 2 end\ni", "2");
    prints("if true then\nbegin outinteger(1, 5) end", "5");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_string() {
    let text = "real størrelse\nstørrelse\u{A0}×\t(2 ÷ 1)\n-1\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let files: [Vec<u8>; 6] = [
        format!("\u{FEFF}{text}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        text.chars().map(|c| c as u8).collect(),
        (text.replace('\n', "\r\n") + "\u{1A}").into(),
        text.replace('\n', "\r").into(),
    ];
    for bytes in files {
        let source = Source::decode("test", bytes);
        assert_eq!(
            gier_algol::compile(&source, &Options::new()).unwrap().polish().trim_end(),
            polish(text)
        );
    }
}

#[test]
fn a_misread_encoding_and_a_colour_code_are_named() {
    let first = |bytes: &[u8]| {
        let source = Source::decode("test", bytes.to_vec());
        gier_algol::check(&source, &Options::new())[0].render(&source)
    };
    // `2 × 3` in GBK.
    assert!(first(b"2 \xA1\xC1 3").contains("Windows-1252"));
    assert!(first(b"\x1B[1;32m2 + 3").contains("colour code"));
}

#[test]
fn blank_after_exponent_mark() {
    prints(
        r#""BEGIN" "REAL" X, Y;
  X:= 2 * " - 1; Y:= 3" - 1; OUTREAL(1, X + Y)
"END""#,
        "0.5",
    );
}

#[test]
fn caret_as_not() {
    prints(
        r#""BEGIN" "BOOLEAN" P;
  P:= "FALSE"; "IF" ^P "THEN" OUTINTEGER(1, 1)
"END""#,
        "1",
    );
}

#[test]
fn short_relations() {
    prints(
        r#""BEGIN"
  "IF" 1 "LE" 2 "EQV" 3 "NE" 4 "THEN" OUTINTEGER(1, 1)
"END""#,
        "1",
    );
}

#[test]
fn bang_as_or() {
    prints(
        r#""BEGIN" "INTEGER" I; I:= 4;
  "IF" I = 3 ! I = 4 "THEN" OUTINTEGER(1, I)
"END""#,
        "4",
    );
}

#[test]
fn blank_in_a_relation() {
    prints("begin if 1 < = 2 then outinteger(1, 1) end", "1");
}

#[test]
fn bare_notequal() {
    prints(
        "begin integer k; k := 3;
  if k notequal 0 then outinteger(1, k)
end",
        "3",
    );
}

#[test]
fn forty_eight_characters() {
    prints(
        "'BEGIN' 'INTEGER' 'ARRAY' V(/1..2/).,
  V(/2/) .= 5., OUTINTEGER(1, V(/2/))
'END'",
        "5",
    );
}

#[test]
fn bang_keywords() {
    prints(
        "!begin !integer k;
  k := 6 * 7; outinteger(1, k)
!end",
        "42",
    );
}

#[test]
fn title_with_semicolon() {
    prints(
        r#"DOUBLER;
"BEGIN" "INTEGER" K;
  K := 21; OUTINTEGER(1, 2 * K)
"END";"#,
        "42",
    );
}

#[test]
fn words_for_relations_can_still_be_undeclared_variables() {
    prints("equal := 2; less := 3; equal × less", "6.0");
}

#[test]
fn other_languages_are_refused_by_name() {
    let cases = [
        ("\"BEGIN\" \"INTEGER\" K; \"PRINT\" K \"END\"", "Elliott"),
        ("!begin !library A0; open(30); close(30) !end", "KDF9"),
        ("BEGIN\nFILE OUT(KIND=REMOTE);\nWRITE(OUT, <\"HI\">);\nEND.", "Burroughs"),
    ];
    for (text, name) in cases {
        let done = crate::support::gier("check -", text);
        assert!(
            done.exit == 1 && done.err.contains(name) && done.err.matches("error[").count() == 1,
            "{}",
            done.err
        );
    }
}

#[test]
fn int_and_proc_are_keywords_where_keywords_are_marked() {
    let program =
        "$begin $int int; $int $proc proc; proc := 2; int := proc; outinteger(1, int) $end";
    let marked = |mark: fn(&str) -> String| {
        let words = program.split(' ').map(|word| word.strip_prefix('$').map_or(word.into(), mark));
        words.collect::<Vec<_>>().join(" ")
    };
    for text in [
        marked(|it| format!("'{it}'")),
        marked(|it| format!("\"{it}\"")),
        marked(|it| format!("!{it}")),
        crate::tapes::tape(program),
    ] {
        crate::support::prints(&text, "2");
    }
    crate::support::prints("\"BEGIN\" outstring(1, \"int\") \"END\"", "int");
    crate::support::prints(
        "!begin !Boolean int; int := !false; !if !int !then outinteger(1, 1) !end",
        "1",
    );
    let misspelt =
        crate::support::gier("check -", &crate::tapes::tape("$begin $integr i; i := 1 $end"));
    assert!(misspelt.err.contains("did you mean `integer`?"), "{}", misspelt.err);
}

#[test]
fn two_points_are_a_colon_where_keywords_are_quoted() {
    let text = "'BEGIN' 'ARRAY' V(/1..3, 0 .. 1/); 'GOTO' L; L.. V(/2, 1/) ..= 1.5; OUTREAL(1, V(/2, 1/)) 'END'";
    crate::support::prints(text, "1.5");
    crate::support::prints("'BEGIN' OUTREAL(1) OF..(2) 'END'", "2");
    assert!(!crate::support::errors("begin array v[1..3]; v[1] := 1 end").is_empty());
}
