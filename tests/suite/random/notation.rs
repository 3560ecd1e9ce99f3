//! The papers' theorems, on random trees. Each case is many sentences, one a line.

use proptest::prelude::*;

use super::Dice;
use super::expression::{Tree, VARIABLES};
use crate::notations::{SHAPES, translated};
use crate::support::{Folder, ok, seeded};

/// A random postfix sentence, from operators with their arities.
fn postfix(dice: &mut Dice, operators: &[(&str, usize)], depth: usize) -> String {
    let (name, arity) = if depth == 0 || dice.below(5) == 0 {
        (dice.pick(&["a", "x", "2"]), 0)
    } else {
        dice.pick(operators)
    };
    (0..arity).map(|_| postfix(dice, operators, depth - 1) + " ").collect::<String>() + name
}

/// Popovici, Theorem 4.6: each translation and its reverse give the same tree.
fn goes_there_and_back(flags: &str, sentences: &str) {
    for (to, from) in [("infix", "infix"), ("bracketed", "infix"), ("prefix", "prefix")] {
        assert_eq!(
            translated(flags, from, "postfix", &translated(flags, "postfix", to, sentences)),
            sentences
        );
    }
}

fn sentences(dice: &mut Dice, operators: &[(&str, usize)]) -> String {
    (0..30).map(|_| postfix(dice, operators, 4)).collect::<Vec<_>>().join("\n")
}

/// A random expression of digits, in the forms that courses write, with its value.
struct Written {
    postfix: Vec<String>,
    prefix: Vec<String>,
    lisp: String,
    value: i64,
}

fn written(dice: &mut Dice, depth: usize, is_root: bool) -> Written {
    if !is_root && (depth == 0 || dice.below(4) == 0) {
        let value = dice.below(10) as i64;
        let digit = value.to_string();
        return Written {
            postfix: vec![digit.clone()],
            prefix: vec![digit.clone()],
            lisp: digit,
            value,
        };
    }
    let operator = dice.pick(&["+", "-", "*"]);
    let left = written(dice, depth - 1, false);
    let right = written(dice, depth - 1, false);
    let gap = dice.pick(&[" ", "  ", "\n"]);
    let before_right = if left.lisp.ends_with(')') { dice.pick(&["", " "]) } else { " " };
    let before_end = dice.pick(&["", " "]);
    Written {
        postfix: [left.postfix, right.postfix, vec![operator.into()]].concat(),
        prefix: [vec![operator.into()], left.prefix, right.prefix].concat(),
        lisp: format!("({operator}{gap}{}{before_right}{}{before_end})", left.lisp, right.lisp),
        value: match operator {
            "+" => left.value + right.value,
            "-" => left.value - right.value,
            _ => left.value * right.value,
        },
    }
}

/// Each digit as a letter.
fn lettered(text: &str) -> String {
    text.chars().map(|c| c.to_digit(10).map_or(c, |digit| char::from(b'A' + digit as u8))).collect()
}

fn boolean_sentence(dice: &mut Dice, level: usize, depth: usize) -> String {
    let rules = ["1 0 ≡", "⊃ 1 2", "3 ∨ 2", "∧ 3 4", "( 0 )"];
    if depth == 0 || dice.below(2) == 0 {
        return if level == 4 { "λ".into() } else { boolean_sentence(dice, level + 1, depth) };
    }
    let words = rules[level].split(' ').map(|word| {
        word.parse().map_or(word.into(), |level| boolean_sentence(dice, level, depth - 1))
    });
    words.collect::<Vec<_>>().join(" ")
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn algol_goes_there_and_back(choices in Dice::strategy(3000)) {
        let operators = [("+", 2), ("-", 2), ("×", 2), ("↑", 2), ("<", 2), ("=", 2), ("∧", 2), ("≡", 2), ("neg", 1), ("¬", 1), ("sin", 1), ("if", 3)];
        goes_there_and_back("", &sentences(&mut Dice::new(choices), &operators));
    }

    #[test]
    fn a_table_goes_there_and_back(choices in Dice::strategy(3000)) {
        let lines = SHAPES.lines().filter_map(|line| Some((line.split_whitespace().next()?, line.matches('_').count())));
        let (operators, mut dice): (Vec<_>, _) = (lines.collect(), Dice::new(choices));
        let folder = Folder::with(&[("shapes.ops", SHAPES)]);
        goes_there_and_back(&format!("--operators '{}'", folder.path("shapes.ops").display()), &sentences(&mut dice, &operators));
    }

    #[test]
    fn polish_is_read_as_courses_write_it(choices in Dice::strategy(1000)) {
        let mut dice = Dice::new(choices);
        let all: Vec<_> = (0..20).map(|_| written(&mut dice, 3, true)).collect();
        let lines = |form: &dyn Fn(&Written) -> String| all.iter().map(form).collect::<Vec<_>>().join("\n");
        let postfix = lines(&|it| it.postfix.join(" "));
        let values = lines(&|it| it.value.to_string());
        let comma = dice.pick(&[",", ", ", " , "]);
        let forms = [
            ("postfix", lines(&|it| it.postfix.join(comma))),
            ("prefix", lines(&|it| it.prefix.join(comma))),
            ("prefix", lines(&|it| it.lisp.clone())),
        ];
        for (from, text) in forms {
            prop_assert_eq!(ok(&format!("run --from {from} -"), &text), format!("{values}\n"));
            for flags in ["", "--operators textbook"] {
                prop_assert_eq!(&translated(flags, from, "postfix", &text).replace('×', "*"), &postfix);
            }
        }
        // With letters, since `53-2*` also makes sense as 53 times -2.
        for (from, text) in [("postfix", lines(&|it| it.postfix.concat())), ("prefix", lines(&|it| it.prefix.concat()))] {
            for flags in ["", "--operators textbook"] {
                prop_assert_eq!(translated(flags, from, "postfix", &lettered(&text)).replace('×', "*"), lettered(&postfix));
            }
        }
    }

    #[test]
    fn a_grammar_goes_there_and_back(choices in Dice::strategy(200)) {
        let (flags, sentence) = ("--grammar algol/notations/boolean.grammar", boolean_sentence(&mut Dice::new(choices), 0, 5));
        for order in ["postfix", "prefix"] {
            prop_assert_eq!(&translated(flags, order, "infix", &translated(flags, "infix", order, &sentence)), &sentence);
        }
    }

    #[test]
    fn translation_agrees_with_pass_6(choices in Dice::strategy(3000)) {
        let mut dice = Dice::new(choices);
        let texts = (0..40).map(|_| Tree::random(&mut dice).text(0)).filter(|text| !text.contains("if"));
        let text = texts.map(|text| text + ";\n").collect::<String>();
        let converted = ok("compile --emit polish --plain -", &format!("{VARIABLES}\n{text}")).replace("↑i", "↑");
        prop_assert_eq!(translated("", "infix", "postfix", &text), converted.lines().skip(6).collect::<Vec<_>>().join("\n"));
    }
}
