//! The judges of the playground's practice.

use gier_algol::practice::{judge_symbols, judge_value};
use gier_algol::{Options, Source, compile, exercise};

/// The oracle is the Polish string itself: a part of it is right, and the same part with one symbol dropped,
/// exchanged or mistyped is wrong.
#[test]
fn a_part_of_a_polish_string_is_right_only_as_it_stands() {
    let mut mistyped = 0;
    for seed in 0..12 {
        let source = Source::new("exercise", exercise(3, seed, false).unwrap());
        let polish = compile(&source, &Options::new()).unwrap().polish();
        let symbols: Vec<_> = polish.split_whitespace().collect();
        for (first, part) in symbols.windows(2).enumerate() {
            let is_right = |answer: String, needs_types| {
                let answer = Source::new("answer", answer);
                judge_symbols(&source, &Options::new(), first..first + 2, &answer, needs_types)
                    .is_right()
            };
            let typed = part.join(" ");
            let untyped = typed.replace("integer", "").replace("real", "");
            assert!(is_right(typed.clone(), true), "{polish}: {typed}");
            assert!(is_right(typed.replace('×', "*").replace('↑', "^"), true), "{polish}: {typed}");
            assert!(is_right(untyped.clone(), false), "{polish}: {untyped}");
            assert_eq!(is_right(untyped.clone(), true), untyped == typed, "{polish}: {untyped}");
            assert!(!is_right(part[0].into(), false), "{polish}: {typed}");
            assert_eq!(
                is_right([part[1], part[0]].join(" "), true),
                part[0] == part[1],
                "{polish}: {typed}"
            );
            if typed.contains("real") {
                assert!(!is_right(typed.replace("real", "integer"), false), "{polish}: {typed}");
                mistyped += 1;
            }
        }
    }
    assert!(mistyped > 10);
}

#[test]
fn a_value_may_be_rounded_but_not_cut_or_given_in_another_type() {
    let two_thirds = (2.0f64 / 3.0).to_string();
    let right = [
        (&*two_thirds, "0.667"),
        (&two_thirds, ".6667"),
        ("2.0", "2"),
        ("-3", "−3"),
        ("true", "true"),
    ];
    let wrong = [
        (&*two_thirds, "0.666"),
        (&two_thirds, "0.67"),
        ("2", "2.0"),
        ("1.5", "1,5"),
        ("true", "1"),
        ("3", ""),
    ];
    for (shown, answer) in right {
        assert!(judge_value(shown, answer).is_right(), "{answer} for {shown}");
    }
    for (shown, answer) in wrong {
        assert!(!judge_value(shown, answer).is_right(), "{answer} for {shown}");
    }
}
