//! Listings as input: gier's own must mean what their sources mean, and no other may do harm.

use std::io;
use std::ops::ControlFlow;

use gier_algol::{Machine, Options, RunOptions, Source, TraceOptions, compile, trace};
use proptest::prelude::*;

use super::Dice;
use crate::support::{run_with, seeded};

const DECLARATIONS: &str = "integer i, j, k, m, n; real x, y, z; Boolean p, q\n";

/// Makes the text of an expression file.
struct Writer(Dice);

impl Writer {
    fn integer(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.0.pick(&["i", "j", "k", "m", "1", "2", "3", "0", "7"]).into();
        };
        match self.0.below(9) {
            0 => self.integer(0),
            1..=3 => {
                let op = self.0.pick(&["+", "-", "×", "+", "-", "÷"]);
                format!("({} {op} {})", self.integer(depth), self.integer(depth))
            }
            4 => format!("(-{})", self.integer(depth)),
            5 => format!("{}({})", self.0.pick(&["sign", "entier"]), self.number(depth)),
            6 => format!("iabs({})", self.integer(depth)),
            7 => format!("({}↑{})", self.base(depth), self.0.pick(&["2", "3", "4", "0", "j"])),
            _ => self.conditional(depth, Writer::integer),
        }
    }

    /// An integer that is no constant. A listing cannot tell `0↑k` from `0.0↑k`.
    fn base(&mut self, depth: usize) -> String {
        match self.0.below(3) {
            0 => self.0.pick(&["i", "2"]).into(),
            _ => format!("(i + {})", self.integer(depth)),
        }
    }

    fn number(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.0.pick(&["x", "y", "z", "i", "k", "0.1", "2.5", "0.0", "1e-7"]).into();
        };
        match self.0.below(12) {
            0 => self.number(0),
            1 => self.integer(depth + 1),
            2..=4 => {
                let op = self.0.pick(&["+", "-", "×", "/"]);
                format!("({} {op} {})", self.number(depth), self.number(depth))
            }
            5 => format!("(-{})", self.number(depth)),
            6 => {
                let function = self.0.pick(&["abs", "sin", "cos", "arctan", "abs", "exp"]);
                format!("{function}({})", self.number(depth))
            }
            7 => format!("{}(1 + abs({}))", self.0.pick(&["sqrt", "ln"]), self.number(depth)),
            8 => format!("((x + abs({}))↑{})", self.number(depth), self.number(depth)),
            9 => {
                // `k` is negative, which is allowed where the power is made real.
                let power = format!("({}↑k)", self.base(depth));
                match self.0.below(5) {
                    0 => format!("({power} / {})", self.number(depth)),
                    1 => format!("((y - {}) × {power})", self.number(depth)),
                    2 => format!("abs({power})"),
                    3 => format!("({power}↑y)"),
                    _ => format!("(if {} then {power} else z)", self.boolean(depth)),
                }
            }
            10 => format!("({} + epsilon)", self.number(depth)),
            _ => self.conditional(depth, Writer::number),
        }
    }

    fn boolean(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.0.pick(&["p", "q", "true", "false"]).into();
        };
        match self.0.below(7) {
            0..=2 => {
                let relation = self.0.pick(&["<", "≤", "=", "≥", ">", "≠"]);
                format!("({} {relation} {})", self.number(depth), self.number(depth))
            }
            3 | 4 => {
                let op = self.0.pick(&["∧", "∨", "⊃", "≡"]);
                format!("({} {op} {})", self.boolean(depth), self.boolean(depth))
            }
            5 => format!("(¬{})", self.boolean(depth)),
            _ => self.conditional(depth, Writer::boolean),
        }
    }

    fn conditional(&mut self, depth: usize, branch: fn(&mut Writer, usize) -> String) -> String {
        let condition = self.boolean(depth);
        format!("(if {condition} then {} else {})", branch(self, depth), branch(self, depth))
    }

    /// `free` has the variables that no enclosing `for` statement controls.
    fn statement(&mut self, depth: usize, free: &[&str]) -> String {
        match self.0.below(if depth == 0 { 4 } else { 9 }) {
            0 => format!("y := y + {}", self.number(2)),
            1 => format!("{} := {}", self.0.pick(&["i", "y", "x := y"]), self.number(3)),
            2 => format!("i := i + {}", self.integer(2)),
            3 => format!("{} := {}", self.0.pick(&["p", "p := q"]), self.boolean(2)),
            4 | 5 => {
                let [first, second] = [(); 2].map(|()| self.statement(depth - 1, free));
                let between = self.0.pick(&["end else begin", ";"]);
                format!("if {} then begin {first} {between} {second} end", self.boolean(2))
            }
            _ => {
                let mut free = free.to_vec();
                let variable = free.remove(self.0.below(free.len()));
                let elements = ["5", "1 step 1 until 3", "1 step j until 4", "2 step k until -2"];
                let more =
                    ["0 step j + 0.5 until 6", &format!("{variable} + 1 while {variable} < 3")];
                let all = [&elements[..], &more].concat();
                let list: Vec<_> = (0..=self.0.below(3)).map(|_| self.0.pick(&all)).collect();
                let body = self.statement(depth - 1, &free);
                format!("for {variable} := {} do begin {body} end", list.join(", "))
            }
        }
    }

    fn file(&mut self) -> String {
        let mut text = String::from(DECLARATIONS);
        text += "i := 3; j := 2; k := -2; m := n := 1; x := 1.5; y := z := 0.3; p := true; q := false;\n";
        for _ in 0..=self.0.below(4) {
            text += &match self.0.below(5) {
                0 | 1 => self.statement(3, &["m", "n", "z"]),
                2 => self.number(4),
                3 => self.boolean(3),
                _ => self.integer(3),
            };
            text += ";\n";
        }
        text + "i; m; n; x; y; z; p; q\n"
    }
}

fn options(is_gier: bool, folds: bool) -> Options {
    let options = Options::new().machine(if is_gier { Machine::Gier } else { Machine::Modern });
    if folds { options } else { options.no_fold() }
}

fn listing_of(text: &str, options: &Options) -> String {
    let source = Source::new("test", text);
    let program = compile(&source, options).unwrap_or_else(|error| panic!("{text}\n{error}"));
    [DECLARATIONS, &program.orders()].concat()
}

/// Changes a few words or lines of a listing.
fn damaged(listing: &str, dice: &mut Dice) -> String {
    const WORDS: &str = "arn arnf gr grf grn pm gm ar sr ml dl md mkf dkf srn ann annf ng ngf mt \
        nkf tkf mb nb ck cs cvf ms msf ts hv hc hs zq hr w1 w2 w0 w4294967296 q1 q2 q200 q201 \
        (element) (step) (w1) L1 L2 L1..L2 L2..L1 L0..L18446744073709551615 LT NZ L1: power print \
        sqrt iabs maxint begin new i x p -1 0 -0.0 1e308 1e999 nan true 9223372036854775807 \
        -9223372036854775808 -549755813888 integer real , : ; # å ₁₀";
    let words: Vec<_> = WORDS.split_whitespace().collect();
    let without_comments = listing.lines().map(|line| line.split(" ; ").next().unwrap());
    let mut lines: Vec<Vec<_>> =
        without_comments.map(|it| it.split_whitespace().collect()).collect();
    for _ in 0..=dice.below(3) {
        let [line, other] = [(); 2].map(|()| dice.below(lines.len()));
        let last = lines[line].len().saturating_sub(1);
        match dice.below(6) {
            0 => lines[line].clear(),
            1 => lines.swap(line, other),
            2 => lines.insert(line, lines[other].clone()),
            3 => lines.insert(line, vec![dice.pick(&words), dice.pick(&words)]),
            _ => {
                let word = last.saturating_sub(dice.below(2));
                lines[line].iter_mut().skip(word).take(1).for_each(|it| *it = dice.pick(&words));
            }
        }
    }
    lines.iter().map(|line| line.join(" ") + "\n").collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_listing_prints_what_its_source_prints(choices in Dice::strategy(300)) {
        let text = Writer(Dice::new(choices)).file();
        let limits = RunOptions::new().max_steps(1_000_000);
        for (is_gier, folds) in [(false, false), (false, true), (true, false), (true, true)] {
            let options = options(is_gier, folds);
            let listing = listing_of(&text, &options);
            let (expected, fault) = run_with(&text, &options, limits, "");
            let options = options.orders();
            let (printed, own_fault) = run_with(&listing, &options, limits, "");
            let codes = [fault, own_fault].map(|it| it.map(|it| it.code()));
            prop_assert_eq!((expected, codes[0]), (printed, codes[1]), "{}\n{}", text, listing);
            // Printed again, the listing has the same labels, mnemonics and addresses.
            let orders = |listing: &str| -> Vec<String> {
                listing.lines().map(|line| line.split(" ; ").next().unwrap().into()).collect()
            };
            prop_assert_eq!(orders(&listing_of(&listing, &options)), orders(&listing));
        }
    }

    #[test]
    fn a_damaged_listing_is_refused_or_runs_as_its_trace_does(
        choices in Dice::strategy(200),
        damage in proptest::collection::vec(any::<u16>(), 20),
        is_gier: bool,
    ) {
        let options = options(is_gier, true);
        let listing = listing_of(&Writer(Dice::new(choices)).file(), &options);
        let text = damaged(&listing, &mut Dice::new(damage));
        let source = Source::new("test", text.as_str());
        let options = options.orders();
        let limits = RunOptions::new().max_steps(500);
        let wanted = TraceOptions::new().run(limits);
        let traced = trace(&source, &options, &wanted, &mut io::empty(), |_| ControlFlow::Continue(()));
        match compile(&source, &options) {
            Ok(program) => {
                let fault = program.run(&limits, &mut io::empty(), &mut io::sink()).err();
                if let Some(fault) = fault.filter(|it| it.code() != "no-value") {
                    prop_assert_eq!(traced.last().map(|it| it.range()), Some(fault.range()), "{}", text);
                }
            }
            Err(error) => {
                for found in error.diagnostics() {
                    prop_assert!(found.render(&source).contains("hint: "), "{}", text);
                    prop_assert!(!found.range().is_empty(), "{}", text);
                }
            }
        }
    }
}
