//! Strings, layouts and areas as words of 40 bits, and `pack` and `split`.

use gier_algol::{Machine, Options, RunOptions};
use proptest::prelude::*;

use crate::support::{errors, fails, run_with, seeded, watched_and_not};
use crate::tapes::{exact_output, tape};

/// `T` holds "abcdEFGh" in two words, and `next` counts its calls. Code 60 is upper case, and 58 lower.
const TWO_WORDS: &str = "$begin $integer n, w, i; $Boolean $array T[1:2];
    $integer $procedure next; next := n := n + 1;
    $procedure show(s); $string s; writetext(|<<<|>, s, |<<>|>);
    T[1] := _4 15 _6 53 _6 60 _6 52 _6 51 _6 50 _6 49;
    T[2] := _4 10 _6 10 _6 10 _6 56 _6 58 _6 55 _6 54;";

#[test]
fn a_string_is_evaluated_again_for_each_of_its_words() {
    let cases = [
        ("writetext($string T[next]); write(|<dd|>, n)", "abcdEFGh 2"),
        ("show($string T[next]); n := 1; show($string T[next])", "<abcdEFGh><fgh>"),
        ("writetext($if n < 9 $then $string T[next] $else |<<no|>, |<<!|>)", "abcdEFGh!"),
        // `i` waits through the loop, and so does the place of `T[1]`.
        (
            "i := 7; write(|<dd|>, i + i * i + reserve($string T[next], 3), where(|<<abcdEFGh|>, w), where(|<<abcdE|>, w))",
            "56 0 1",
        ),
        (
            "reserve(|<<abcdEFGh|>, 1); T[1] := cancel($string T[next]) = 0; write(|<d|>, $integer T[1])",
            "-1",
        ),
        (
            "write(|<dd|>, reserve($string T[next], 2 + cancel($string T[2])), where(|<<abcdEFGh|>, w), w _: 65536)",
            " 0 0 3",
        ),
    ];
    for (statements, printed) in cases {
        let text = format!("{TWO_WORDS} {statements} $end");
        assert_eq!(exact_output(&text, ""), printed, "{statements}");
        assert_eq!(
            watched_and_not(
                &tape(&text),
                &Options::new().machine(Machine::Gier),
                RunOptions::new()
            ),
            None
        );
    }
    fails(&tape(&format!("{TWO_WORDS} cancel($string T[1]) $end")), "misuse", "never ends");
}

#[test]
fn where_gives_the_length_and_the_first_track() {
    let text = "$begin $integer w; $integer $array A[1:40];
        $procedure area(s); $string s; $begin where(s, w); write integer(|<d|>, w _: 65536, w $mod 65536) $end;
        area(|<<free|>); A[1] := 7; put(A, w, 4); A[1] := 0;
        reserve(|<<a|>, 3); reserve(|<<b|>, 2); area(|<<free|>); area(|<<b|>); get(A, w, 1);
        write integer(|<d|>, A[1], reserve(|<<c|>, 65531), reserve(|<<a|>, 1), cancel(|<<b|>)); area(|<<free|>) $end";
    assert_eq!(exact_output(text, ""), " 65535 1 65530 6 2 4 7 1 2 0 65532 4");
    fails(
        &tape(
            "$begin $integer w; $array A[1:41]; reserve(|<<a|>, 1); where(|<<a|>, w); put(A, w, 1) $end",
        ),
        "index",
        "tracks 1 to 2",
    );
}

#[test]
fn a_layout_is_its_bit_pattern() {
    // Blanks; significant digits; places before the point; sign; decimals; p; the exponent's digits and sign.
    let cases = [
        ("ddd", "_2_0 0 _4 3 _4 3 _1_2 0"),
        ("  -d.d00'+dd", "_2 m _1_8 0 _4 2 _4 1 _2 1 _4 3 _1 0 _3 2 _2 2"),
        ("_+pd dd", "_3 1 _1_7 0 _4 4 _4 4 _2 3 _4 0 _1 1 _5 0"),
        ("ddd .ddd", "_4 1 _1_6 0 _4 6 _4 3 _2 0 _4 3"),
        ("ddd. ddd", "_5 1 _1_5 0 _4 6 _4 3 _2 0 _4 3"),
        (".dd '- d", "_5 3 _1_5 0 _4 2 _4 0 _2 0 _4 2 _1 0 _3 1 _2 1"),
    ];
    for (picture, bits) in cases {
        let printed = |layout: &str| {
            exact_output(
                &format!(
                    "$begin write({layout}, -12.3456); write integer(|<d|>, $integer ({layout})) $end"
                ),
                "",
            )
        };
        assert_eq!(printed(&format!("|<{picture}|>")), printed(bits), "{picture}");
    }
    assert_eq!(
        exact_output("$begin write(|<ddd|> £ _2_8 0 _2 2, 12); write(|<ndd|>, 1) $end", ""),
        " +12  1"
    );
    for word in ["$true", "$false"] {
        fails(&tape(&format!("$begin write({word}, 1) $end")), "bad-layout", "not a layout");
    }
}

#[test]
fn pack_and_split_take_any_number_of_groups() {
    let text = "$begin $Boolean b; $Boolean $array B[1:1]; $integer i, j; $real x;
        $procedure set(c); $Boolean c; unspecified(c);
        $procedure unspecified(c); pack(c, 39, 39, 1);
        pack(b, 0, 41, 0, 30, 34, 5, 35, 39, 2.4); write(|<dddd|>, $integer b);
        split(b, 30, 34, i, 35, 41, x); write(|<dddd|>, i, x, 1 + split(b, 0, 9, j, 30, 39, j));
        set(B[1]); write(|<dddd|>, $integer B[1], $integer pack(B[1], 37, 38, 3)) $end";
    assert_eq!(exact_output(text, ""), " 162   5   8 163   1   7");
    let program = |call: &str| {
        tape(&format!("$begin $Boolean b; $integer i; $procedure p(q); q; {call} $end"))
    };
    fails(&program("pack(b, 0, 1, 4)"), "overflow", "4 does not fit in bits 0 to 1");
    fails(
        &tape("$begin $real x; $procedure p(v); pack(v, 0, 1, 1); p(x) $end"),
        "misuse",
        "this is a real",
    );
    fails(&program("pack(b, 40, 40, 1)"), "index", "can only be zero");
    fails(&program("split(b, 5, 4, i)"), "index", "no bits 5 to 4");
    for (call, code) in [
        ("pack(b)", "parameter-count"),
        ("pack(b, 0, 1, 1, 2)", "parameter-count"),
        ("pack(i, 0, 1, 1)", "parameter-type"),
        ("split(b, 0, 1, 1)", "parameter-type"),
        ("p(split)", "parameter-type"),
    ] {
        assert!(matches!(&errors(&program(call))[..], [only] if only.starts_with(code)), "{call}");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn pack_and_split_agree_with_a_string_of_bits(word in 0..1u64 << 39, number: u64, a in 1..40usize, b in 1..40usize) {
        let (first, last) = (a.min(b), a.max(b));
        let mut bits = format!("{word:040b}");
        let value = |bits: &str| u64::from_str_radix(bits, 2).unwrap();
        let (old, new) = (value(&bits[first..=last]), &format!("{number:064b}")[first..=last]);
        bits.replace_range(first..=last, new);
        let text = format!("$begin $Boolean b; $integer i; pack(b, 0, 39, {word}); split(b, {first}, {last}, i);
            pack(b, {first}, {last}, {}); write integer(|<d|>, i, $integer b) $end", value(new));
        let ran = run_with(&tape(&text), &Options::new().machine(Machine::Gier), RunOptions::new(), "");
        prop_assert_eq!(ran, (format!(" {old} {}", value(&bits)), None));
    }
}

#[test]
fn a_trace_shows_the_text_of_a_word() {
    let program = tape(&format!("{TWO_WORDS} writetext($string T[next]) $end"));
    for stage in ["eval", "machine"] {
        let trace = crate::support::ok(&format!("trace --stage {stage} --format json -"), &program);
        assert!(trace.contains(r#"\"abcdE\""#), "{stage}");
    }
}
