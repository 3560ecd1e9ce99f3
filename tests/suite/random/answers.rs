//! The judge of Polish strings, against a converter of this file's own. Every respelling of the
//! right string must be right, every changed string must be wrong, and each reason must be true.

use gier_algol::{
    Fixity, Machine, OperatorTable, Options, Source, Verdict, VerifyOptions, compile, verify,
};
use proptest::prelude::*;

use super::Dice;
use crate::support::seeded;

const DECLARATIONS: &str = "integer i, j; real a, b, r; Boolean p, q\n";

#[derive(Clone, Copy, PartialEq)]
enum Ty {
    Integer,
    Real,
    Boolean,
}

/// An expression in three notations. Postfix has the types of the modern machine.
struct Formula {
    infix: String,
    postfix: Vec<String>,
    prefix: Vec<String>,
}

fn operation(infix: String, typed: &str, operands: &[&Formula]) -> Formula {
    let postfix = operands.iter().flat_map(|it| it.postfix.clone()).chain([typed.into()]);
    let prefix = [typed.into()].into_iter().chain(operands.iter().flat_map(|it| it.prefix.clone()));
    Formula { infix, postfix: postfix.collect(), prefix: prefix.collect() }
}

fn formula(dice: &mut Dice, ty: Ty, depth: usize, labels: &mut usize) -> Formula {
    let choice = if depth == 0 { 0 } else { dice.below(9) };
    let number = |dice: &mut Dice| dice.pick(&[Ty::Real, Ty::Integer]);
    let mut part = |dice: &mut Dice, ty| formula(dice, ty, depth - 1, labels);
    let name = if ty == Ty::Integer { "integer" } else { "real" };
    let (mark, typed, types) = match (choice, ty) {
        (0, _) => {
            let operand = match ty {
                Ty::Integer => dice.pick(&["i", "j", "2", "10"]),
                Ty::Real => dice.pick(&["a", "b", "r", "0.5"]),
                Ty::Boolean => dice.pick(&["p", "q", "true"]),
            };
            return operation(operand.into(), operand, &[]);
        }
        (1, Ty::Boolean) => {
            let operand = part(dice, ty);
            return operation(format!("(¬{})", operand.infix), "¬", &[&operand]);
        }
        (1, _) => {
            let operand = part(dice, ty);
            return operation(format!("(-{})", operand.infix), &format!("{name}-neg"), &[&operand]);
        }
        (2, _) => {
            let [test, yes, no] = [part(dice, Ty::Boolean), part(dice, ty), part(dice, ty)];
            let infix = format!("(if {} then {} else {})", test.infix, yes.infix, no.infix);
            let whole = operation(infix, "if", &[&test, &yes, &no]);
            *labels += 2;
            let (other, end) = (*labels - 1, *labels);
            let postfix = [
                test.postfix,
                vec![format!("unless(L{other})")],
                yes.postfix,
                vec![format!("jump(L{end})"), format!("L{other}:")],
                no.postfix,
                vec![format!("L{end}:")],
            ];
            return Formula { postfix: postfix.concat(), ..whole };
        }
        (3, Ty::Real) => {
            let operand = part(dice, ty);
            return operation(format!("sin({})", operand.infix), "sin", &[&operand]);
        }
        (4, Ty::Real) => {
            let exponent = number(dice);
            ("↑", if exponent == Ty::Real { "↑r" } else { "↑i" }.into(), [Ty::Real, exponent])
        }
        (5, Ty::Real) => ("/", "/".into(), [number(dice), number(dice)]),
        (3, Ty::Integer) => ("÷", "÷".into(), [ty, ty]),
        (3..=5, Ty::Boolean) => {
            let mark = dice.pick(&["∧", "∨", "⊃", "≡"]);
            (mark, mark.into(), [ty, ty])
        }
        (_, Ty::Boolean) => {
            let mark = dice.pick(&["<", "≤", "=", "≠"]);
            let types = [number(dice), number(dice)];
            let name = if types == [Ty::Integer; 2] { "integer" } else { "real" };
            (mark, format!("{name}{mark}"), types)
        }
        _ => {
            let mark = dice.pick(&["+", "-", "×"]);
            let mixed = [[Ty::Real; 2], [Ty::Integer, Ty::Real], [Ty::Real, Ty::Integer]];
            let types = if ty == Ty::Integer { [ty, ty] } else { dice.pick(&mixed) };
            (mark, format!("{name}{mark}"), types)
        }
    };
    let [left, right] = types.map(|ty| part(dice, ty));
    operation(format!("({} {mark} {})", left.infix, right.infix), &typed, &[&left, &right])
}

/// Splits `real+` into `real` and `+`.
fn type_and_mark(symbol: &str) -> (&str, &str) {
    let ty = ["integer", "real"].into_iter().find(|ty| symbol.starts_with(ty)).unwrap_or("");
    (ty, &symbol[ty.len()..])
}

/// Splits `jump(L2)` into `jump(`, `2` and `)`.
fn around_label(symbol: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = symbol.split_once('L')?;
    let (number, after) = rest.split_at(rest.len() - 1);
    Some((before, number, after))
}

fn respelt(dice: &mut Dice, symbols: &[String], keeps_types: bool) -> String {
    let label = dice.pick(&["L", "", "else", "x"]);
    let mut text = String::new();
    for symbol in symbols {
        let keeps_type = keeps_types || dice.below(2) == 0;
        let (ty, mark) = type_and_mark(symbol);
        if keeps_type && !ty.is_empty() {
            text += ty;
            text += dice.pick(&["", " "]);
        }
        let spellings: &[&str] = match mark {
            "-" => &["-", "−"],
            "×" => &["×", "*", "·", " x"],
            "/" => &["/", "real/"],
            "÷" => &["÷", "div", "%", "'/'"],
            "≤" => &["≤", "<=", " notgreater", "'le'"],
            "≠" => &["≠", "!=", "<>"],
            "∧" => &["∧", "&", "and", "'AND'"],
            "∨" => &["∨", "||", "or"],
            "⊃" => &["⊃", "->", "impl"],
            "≡" => &["≡", "==", "equiv"],
            "¬" => &["¬", "not", "!"],
            "-neg" => &["-neg", " neg"],
            "↑i" if keeps_type => &["↑i", "^i", "↑ i", "**i"],
            "↑r" if keeps_type => &["↑r", "^r", "^ r"],
            "↑i" | "↑r" => &["↑", "^", "**"],
            "0.5" => &["0.5", ".50", "5e-1", "5₁₀-1"],
            "true" => &["true", "TRUE"],
            _ => &[mark],
        };
        match around_label(symbol) {
            Some((before, number, after)) => text += &format!("{before}{label}{number}7{after}"),
            None => text += dice.pick(spellings),
        }
        text += dice.pick(&[" ", " ", "  ", "\t"]);
    }
    text
}

/// Returns the symbols with their labels numbered in the order of their first use.
fn renumbered(symbols: &[String]) -> Vec<String> {
    let mut seen = Vec::new();
    let renumber = |symbol: &String| {
        let Some((before, number, after)) = around_label(symbol) else { return symbol.clone() };
        if !seen.contains(&number.to_string()) {
            seen.push(number.to_string());
        }
        format!("{before}L{}{after}", seen.iter().position(|it| it == number).unwrap())
    };
    symbols.iter().map(renumber).collect()
}

/// Exchanges, drops, adds or replaces a symbol. Every operator keeps a type, if it can have one.
fn changed(dice: &mut Dice, symbols: &[String]) -> Vec<String> {
    let mut symbols = symbols.to_vec();
    let (at, other) = (dice.below(symbols.len()), dice.below(symbols.len()));
    let strangers = ["i", "r", "z", "2.0", "3", "real+", "integer+", "↑i", "↑r", "L1:", "round"];
    let new = dice.pick(&[symbols[other].as_str(), "", ""]).to_string();
    let new = if new.is_empty() { dice.pick(&strangers).into() } else { new };
    match dice.below(5) {
        0 => symbols.swap(at, other),
        1 => drop(symbols.remove(at)),
        2 => symbols.insert(at, new),
        3 => symbols[at] = new,
        _ => {
            let moved = symbols.remove(at);
            symbols.insert(other, moved);
        }
    }
    symbols
}

fn judged(source: &str, answer: &str, machine: Machine, wanted: VerifyOptions) -> Verdict {
    let (source, answer) = (Source::new("source", source), Source::new("answer", answer));
    verify(&source, &answer, &Options::new().machine(machine), &wanted).unwrap()
}

/// A formula of single letters, with brackets in some places.
fn plain_formula(dice: &mut Dice, depth: usize) -> String {
    if depth == 0 || dice.below(5) == 4 {
        return dice.pick(&["a", "b", "c", "d", "e"]).into();
    }
    let (left, right) = (plain_formula(dice, depth - 1), plain_formula(dice, depth - 1));
    let joined = format!("{left} {} {right}", dice.pick(&["-", "+", "*", "/", "^"]));
    if dice.below(4) == 3 { format!("({joined})") } else { joined }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_respelt_answer_is_right_and_a_changed_one_is_wrong(choices in Dice::strategy(400)) {
        let dice = &mut Dice::new(choices);
        let ty = dice.pick(&[Ty::Real, Ty::Integer, Ty::Boolean]);
        let formula = formula(dice, ty, 3, &mut 0);
        let source = format!("{DECLARATIONS}{}", formula.infix);
        // GIER Algol 4's conversions are taken from pass 6, which has its own tests.
        let text = Source::new("source", &source);
        let on_gier = compile(&text, &Options::new().machine(Machine::Gier)).unwrap().polish();
        let on_gier: Vec<String> = on_gier.split_whitespace().map(String::from).collect();
        let cases = [
            (&formula.postfix, Machine::Modern, VerifyOptions::postfix()),
            (&formula.prefix, Machine::Modern, VerifyOptions::prefix()),
            (&on_gier, Machine::Gier, VerifyOptions::postfix()),
        ];
        for (symbols, machine, wanted) in cases {
            for (keeps_types, wanted) in [(false, wanted), (true, wanted.typed())] {
                let answer = respelt(dice, symbols, keeps_types);
                let verdict = judged(&source, &answer, machine, wanted);
                prop_assert!(verdict.is_right(), "{source}\n{answer}\n{}", verdict.reason());
            }
            for _ in 0..4 {
                let other = changed(dice, symbols);
                let answer = other.join(" ");
                let verdict = judged(&source, &answer, machine, wanted);
                let is_same = renumbered(&other) == renumbered(symbols);
                prop_assert_eq!(verdict.is_right(), is_same, "{}\n{}", source, answer);
            }
            let bare: Vec<_> = symbols.iter().map(|it| type_and_mark(it).1).collect();
            let verdict = judged(&source, &bare.join(" "), machine, wanted.typed());
            prop_assert_eq!(verdict.is_right(), bare == *symbols, "{}", source);
        }
    }

    #[test]
    fn the_reason_for_a_wrong_answer_is_true(choices in Dice::strategy(200)) {
        let dice = &mut Dice::new(choices);
        let source = plain_formula(dice, 3);
        let table = OperatorTable::textbook();
        let has_table = dice.below(2) == 0;
        let postfix_of = |infix: &str| {
            let infix = Source::new("infix", infix);
            let text = match has_table {
                true => table.translate(&infix, Fixity::Infix, Fixity::Postfix).unwrap().text,
                false => compile(&infix, &Options::new()).unwrap().polish(),
            };
            let plain = text.replace("real", "").replace("↑r", "^").replace('×', "*");
            plain.split_whitespace().map(String::from).collect::<Vec<_>>()
        };
        let wanted = VerifyOptions::postfix();
        let wanted = if has_table { wanted.operators(&table) } else { wanted };
        let right = postfix_of(&source);
        let packed = judged(&source, &right.concat(), Machine::Modern, wanted);
        prop_assert!(packed.is_right(), "{source}: {}", packed.reason());

        let unbracketed = source.replace(['(', ')'], "");
        let mut moved = right.clone();
        let symbol = moved.remove(dice.below(right.len()));
        moved.insert(dice.below(right.len()), symbol);
        for answer in [moved, postfix_of(&unbracketed)] {
            let verdict = judged(&source, &answer.join(" "), Machine::Modern, wanted);
            let reason = verdict.reason();
            prop_assert_eq!(verdict.is_right(), answer == right, "{}: {:?}", source, answer);
            if let Some(rest) = reason.strip_prefix("this means `") {
                prop_assert_eq!(&postfix_of(rest.split('`').next().unwrap()), &answer);
            }
            let operands = |symbols: &[String]| symbols.concat().replace(|c: char| !c.is_alphabetic(), "");
            if reason.contains("means") {
                let is_reordered = operands(&answer) != operands(&right);
                prop_assert_eq!(reason.contains("operands keep"), is_reordered, "{}", reason);
            }
            if reason.contains("brackets") {
                prop_assert_ne!(&postfix_of(&unbracketed), &right, "{}: {}", source, reason);
            }
            // An answer that only ignores the brackets breaks no rule of priority or grouping.
            if answer != right && answer == postfix_of(&unbracketed) {
                prop_assert!(reason.contains("brackets"), "{source}: {reason}");
            }
        }
    }

    #[test]
    fn any_text_gets_a_verdict(answer in r"[abix12 ,;:=()#_.'\-+*^↑₁₀é\n]{0,12}( real| jump| neg| if){0,2}.{0,3}") {
        let table = OperatorTable::textbook();
        for wanted in [VerifyOptions::postfix(), VerifyOptions::prefix()] {
            for wanted in [wanted, wanted.operators(&table)] {
                let verdict = judged("a + b^i - c", &answer, Machine::Modern, wanted);
                prop_assert!(!verdict.is_right() && !verdict.reason().is_empty());
            }
        }
    }
}
