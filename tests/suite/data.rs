//! The numbers that a run reads.

use gier_algol::{Machine, Options, RunOptions};

use crate::support::{run_with, words};

const ECHO: &str = "begin real x; again: inreal(0, x); outreal(1, x); go to again end";

/// The numbers that are read, and the error that ends the reading.
fn read(input: &str) -> (String, String) {
    let (output, error) = run_with(ECHO, &Options::new(), RunOptions::new(), input);
    (words(&output), error.unwrap().message().into())
}

#[track_caller]
fn gives(input: &str, numbers: &str) {
    assert_eq!(read(input), (numbers.into(), "the input has ended".into()), "{input:?}");
}

#[test]
fn pasted_signs_and_marks_are_understood() {
    gives("\u{FEFF}−2 –3 1e−2\r\n4\r\n\u{1A}", "-2 -3 0.01 4");
}

#[test]
fn a_no_break_space_joins_groups_of_three_digits_only() {
    gives("1\u{A0}250 -12\u{202F}000\u{2009}000.5 3.141\u{A0}592", "1250 -12000000.5 3.141592");
    gives("1 250", "1 250");
    gives("1\u{A0}25 1\u{A0}2500 1000\u{A0}250", "1 25 1 2500 1000 250");
    gives("1.5\u{A0}250 1.250\u{A0}100.5 1e5\u{A0}100", "1.5 250 1.25 100.5 100000 100");
}

#[test]
fn a_semicolon_or_a_comma_ends_a_number() {
    gives("1;2; 3 ;4;\n5, 6 , 7,\n", "1 2 3 4 5 6 7");
    gives("1,2,3\n1.5,2.5 1,-2 1.5,2 10,200,30", "1 2 3 1.5 2.5 1 -2 1.5 2 10 200 30");
}

#[test]
fn a_doubtful_comma_is_refused_with_both_readings() {
    for (input, one, several) in [
        ("1,5", "1.5", "1 and then 5"),
        ("1,5;2,5", "1.5", "1 and then 5"),
        ("1,5, 2,5", "1.5", "1 and then 5"),
        ("1,250", "1.250 or 1250", "1 and then 250"),
        ("1,250,000", "1250000", "1 and then 250 and then 000"),
        ("-1.250,5", "-1250.5", "-1.250 and then 5"),
        ("1\u{A0}250,5", "1250.5", "1250 and then 5"),
        ("2,5e3", "2.5e3", "2 and then 5e3"),
    ] {
        let (numbers, message) = read(input);
        assert_eq!(numbers, "", "{input}");
        assert!(
            message.contains(&format!("may be {one},")) && message.ends_with(several),
            "{message}"
        );
    }
}

#[test]
fn an_empty_field_is_refused() {
    for input in ["1,,2", "1;;2", "1, ,2,3"] {
        let (numbers, message) = read(input);
        assert!(numbers == "1" && message.contains("lacks a number"), "{input}: {message}");
    }
}

#[test]
fn the_giers_reader_joins_groups_and_takes_pasted_signs() {
    let text = "begin outinteger(1, readinteger); outinteger(1, readinteger) end";
    let (output, error) =
        run_with(text, &Options::new().machine(Machine::Gier), RunOptions::new(), "1\u{A0}250,–7");
    assert_eq!((words(&output), error), ("1250 -7".into(), None));
}

#[test]
fn blanks_may_follow_an_exponent_mark_and_its_sign() {
    assert_eq!(read("1.5⏨ 3 2₁₀  -1 3#+ 2 @ 2 1.5E 03 4e- 1 7").0, "1500 0.2 300 100 1500 0.4 7");
    // A line break still ends a number, and a word that ends in `e` has no exponent.
    assert!(read("1.5⏨\n3").1.contains("`1.5⏨`"));
    assert!(read("one 3").1.contains("`one`"));
}

#[test]
fn the_giers_procedures_read_the_reports_exponent_mark() {
    let options = Options::new().machine(Machine::Gier);
    let text = "readinteger; readinteger; readinteger";
    assert_eq!(crate::support::output_with(text, &options, "15⏨ 2, 2₁₀3, 3' 1,"), "1500 2000 30");
}
