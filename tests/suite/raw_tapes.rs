//! Tapes as rows of holes, which these tests punch for themselves.

use gier_algol::Source;
use proptest::prelude::*;

use crate::support::{Folder, files, read, seeded};
use crate::tapes::tape;

/// Runs of the Flexowriter's keys: the first code, and the characters in lower and in upper case.
const KEYS: [(u8, &str, &str); 7] = [
    (0, " 123456789", " £*/=;[]()"),
    (14, "_", "|"),
    (16, "0<stuvwxyz", "&>STUVWXYZ"),
    (27, ",", "'"),
    (32, "-jklmnopqr", "+JKLMNOPQR"),
    (48, "æabcdefghi", "ÆABCDEFGHI"),
    (59, ".", ":"),
];

fn row(code: u8) -> u8 {
    let holes = code & 15 | (code & 112) << 1;
    holes | if holes.count_ones().is_multiple_of(2) { 16 } else { 0 }
}

fn punch(text: &str) -> Vec<u8> {
    let mut codes = Vec::new();
    let mut was_upper = false;
    for c in text.chars() {
        let find = |upper| {
            KEYS.iter().find_map(|&(first, lower, shifted)| {
                let place = if upper { shifted } else { lower }.chars().position(|key| key == c)?;
                Some((first + place as u8, upper))
            })
        };
        let (code, upper) =
            if c == '\n' { (64, was_upper) } else { find(was_upper).or(find(!was_upper)).unwrap() };
        if std::mem::replace(&mut was_upper, upper) != upper {
            codes.push(if upper { 60 } else { 58 });
        }
        codes.push(code);
    }
    codes.into_iter().map(row).collect()
}

fn folder() -> Folder {
    let folder = Folder::with(&[]);
    let program = "algol<\n$begin $copy TWICE<\nwrite integer(|<d|>, twice(read integer), read integer) $end;\nrun<\n1, 2,";
    folder.write("program", punch(&tape(program)));
    folder.write(
        "library",
        punch(&tape("TWICE\n$integer $procedure twice(n); twice := 2 * n;\n$finis")),
    );
    folder
}

#[test]
fn a_raw_tape_is_a_source_a_library_or_data_whatever_its_name() {
    let folder = folder();
    assert_eq!(folder.gier("run --library library program").out, " 2 2");
    let leader = [vec![0; 20_000], punch("21\n-3\n")].concat();
    for data in [punch("21,-3,"), punch("21 -3"), punch("21\n-3\n"), leader] {
        folder.write("data", data);
        assert_eq!(folder.shell("gier run --library library program < data").out, " 42-3");
    }
}

#[test]
fn feed_deleted_rows_and_check_sums_are_passed_over() {
    let passed = [0, row(63), row(127), 0xFF, row(61), row(7)];
    let rows = [&passed[..], &punch("1 2"), &passed, &punch("3"), &[row(11), row(30)]].concat();
    assert_eq!(Source::decode("test", rows).text(), "1 23#011\t");
}

#[test]
fn a_row_with_bad_parity_is_an_error_with_its_position() {
    let damaged = |text: &str, row: usize| {
        let mut rows = punch(text);
        rows[row - 1] ^= 16;
        rows
    };
    let folder = folder();
    folder.write("bad", damaged("1 - 2\n3 - 4", 11));
    folder.write("data", damaged("21, 345,", 6));
    let cases = [
        ("run bad", 1, "row 11 has bad parity\n  ┌─ bad:2:5"),
        ("run --library bad program", 2, "row 11 has bad parity"),
        ("run --library library program < data", 3, "row 6 has bad parity"),
    ];
    for (line, exit, said) in cases {
        let done = folder.shell(&format!("gier {line}"));
        assert!(done.exit == exit && done.err.contains(said), "{line}\n{}", done.err);
    }
}

#[test]
fn no_line_of_our_sources_is_taken_for_a_tape() {
    for path in files("algol") {
        for line in
            read(&path).lines().filter(|line| !line.contains('\0')).chain(["1 2 4 8", "€ 1", "Ѐ"])
        {
            assert_eq!(Source::decode("test", line.into()).text(), line);
        }
    }
    assert_eq!(Source::decode("test", b"\x80 1\n".into()).text(), "€ 1\n");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_punched_is_read_back(text in "[ -9;-?A-Za-z_|£æÆ\n&&[^!\"#$%?]]{0,60}") {
        let text = format!("_{text}");
        let source = Source::decode("test", punch(&text));
        prop_assert_eq!(source.text(), text);
    }
}
