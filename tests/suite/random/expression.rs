//! Random well-typed expressions, against a tree evaluator that shares no code with gier.

use gier_algol::{Options, RunOptions};
use proptest::prelude::*;

use super::Dice;
use crate::support::{run_with, seeded};

pub const VARIABLES: &str = "integer i, j; real x, y; Boolean p, q; i := 3; j := -7; x := 0.75; y := -2.5; p := true; q := false;";

/// The values of `i`, `j`, `x`, `y`, `p` and `q`.
pub type Variables = [Value; 6];
pub const NAMES: [&str; 6] = ["i", "j", "x", "y", "p", "q"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Integer(i64),
    Real(f64),
    Boolean(bool),
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Real,
    Boolean,
}

#[derive(Debug)]
pub enum Tree {
    Leaf(&'static str),
    Unary(&'static str, Box<Tree>),
    Binary(&'static str, Box<Tree>, Box<Tree>),
    /// The condition, the branches, and whether the whole is real.
    If(Box<Tree>, Box<Tree>, Box<Tree>, bool),
}

impl Tree {
    pub fn random(dice: &mut Dice) -> Tree {
        Tree::of_depth(dice, 5)
    }

    pub fn of_depth(dice: &mut Dice, depth: u32) -> Tree {
        let ty = dice.pick(&[Type::Real, Type::Integer, Type::Boolean]);
        *grow(dice, ty, depth)
    }

    pub fn ty(&self) -> &'static str {
        self.typed(&mut Vec::new())
    }

    /// The level of the Report's syntax at which the tree stands. Higher binds tighter.
    fn level(&self) -> u8 {
        match self {
            Tree::If(..) => 0,
            Tree::Unary("¬", _) => 5,
            Tree::Unary("-", _) => 7,
            Tree::Binary(op, ..) => {
                let levels = ["≡", "⊃", "∨", "∧", "", "<≤=≥>≠", "+-", "×/÷", "↑"];
                1 + levels.iter().position(|level| level.contains(op)).unwrap() as u8
            }
            _ => 10,
        }
    }

    /// The text, in brackets if it stands below `least`.
    pub fn text(&self, least: u8) -> String {
        let text = match self {
            Tree::Leaf(leaf) => leaf.to_string(),
            Tree::Unary("¬", a) => format!("¬{}", a.text(6)),
            Tree::Unary("-", a) => format!("-{}", a.text(9)),
            Tree::Unary(f, a) => format!("{f}({})", a.text(0)),
            Tree::Binary(op, a, b) => {
                format!("{} {op} {}", a.text(self.level()), b.text(self.level() + 1))
            }
            Tree::If(c, a, b, _) => {
                format!("if {} then {} else {}", c.text(0), a.text(1), b.text(0))
            }
        };
        if self.level() < least { format!("({text})") } else { text }
    }

    /// The types of the operands and the result of each binary operator, in postfix order.
    pub fn binary_types(&self) -> Vec<[&'static str; 3]> {
        let mut found = Vec::new();
        self.typed(&mut found);
        found
    }

    /// The type by the Report's rules (3.3.4).
    fn typed(&self, found: &mut Vec<[&'static str; 3]>) -> &'static str {
        match self {
            Tree::Leaf("p" | "q" | "true" | "false") => "Boolean",
            Tree::Leaf(leaf) if leaf.contains(['x', 'y', '.', 'e']) => "real",
            Tree::Leaf(_) => "integer",
            Tree::Unary(op, a) => match (*op, a.typed(found)) {
                ("¬" | "-", ty) => ty,
                ("sign" | "entier", _) => "integer",
                _ => "real",
            },
            Tree::If(c, a, b, _) => {
                let [_, a, b] = [c, a, b].map(|part| part.typed(found));
                if a == b { a } else { "real" }
            }
            Tree::Binary(op, a, b) => {
                let [a, b] = [a, b].map(|part| part.typed(found));
                let result = match *op {
                    "+" | "-" | "×" | "÷" | "↑" if [a, b] == ["integer"; 2] => "integer",
                    "+" | "-" | "×" | "/" | "↑" => "real",
                    _ => "Boolean",
                };
                found.push([a, b, result]);
                result
            }
        }
    }

    /// The value of the tree, or `None` if an operation fails.
    pub fn value(&self, variables: &Variables) -> Option<Value> {
        use Value::*;
        let value = match self {
            Tree::Leaf(leaf) => match NAMES.iter().position(|name| name == leaf) {
                Some(index) => variables[index],
                None => constant(leaf),
            },
            Tree::If(c, a, b, is_real) => {
                let chosen = if matches!(c.value(variables)?, Boolean(true)) {
                    a.value(variables)?
                } else {
                    b.value(variables)?
                };
                if *is_real { Real(real(chosen)) } else { chosen }
            }
            Tree::Unary(op, a) => unary(op, a.value(variables)?)?,
            Tree::Binary(op, a, b) => binary(op, a.value(variables)?, b.value(variables)?)?,
        };
        (!matches!(value, Real(x) if !x.is_finite())).then_some(value)
    }
}

pub fn constant(text: &str) -> Value {
    let logical = text.parse().map(Value::Boolean).ok();
    let whole = text.parse().map(Value::Integer).ok();
    logical.or(whole).unwrap_or_else(|| Value::Real(text.parse().unwrap()))
}

pub fn unary(op: &str, a: Value) -> Option<Value> {
    use Value::*;
    Some(match (op, a) {
        ("¬", Boolean(b)) => Boolean(!b),
        ("-", Integer(n)) => Integer(n.checked_neg()?),
        ("-", x) => Real(-real(x)),
        ("abs", x) => Real(real(x).abs()),
        ("sqrt", x) => Real(real(x).sqrt()),
        ("sign", x) => Integer(i64::from(real(x) > 0.0) - i64::from(real(x) < 0.0)),
        (_, Integer(n)) => Integer(n),
        (_, x) => Integer((real(x).floor() as i128).try_into().ok()?),
    })
}

pub fn real(value: Value) -> f64 {
    match value {
        Value::Integer(n) => n as f64,
        Value::Real(x) => x,
        Value::Boolean(_) => unreachable!(),
    }
}

pub fn binary(op: &str, a: Value, b: Value) -> Option<Value> {
    use Value::*;
    Some(match (op, a, b) {
        ("∧", Boolean(a), Boolean(b)) => Boolean(a && b),
        ("∨", Boolean(a), Boolean(b)) => Boolean(a || b),
        ("⊃", Boolean(a), Boolean(b)) => Boolean(!a || b),
        ("≡", Boolean(a), Boolean(b)) => Boolean(a == b),
        ("↑", a, Integer(0)) if real(a) == 0.0 => return None,
        ("↑", Integer(_), Integer(n)) => {
            (0..n).try_fold(Integer(1), |product, _| binary("×", product, a))?
        }
        ("↑", _, Integer(n)) => Real((0..n).fold(1.0, |product, _| product * real(a))),
        ("+", Integer(a), Integer(b)) => Integer(a.checked_add(b)?),
        ("-", Integer(a), Integer(b)) => Integer(a.checked_sub(b)?),
        ("×", Integer(a), Integer(b)) => Integer(a.checked_mul(b)?),
        ("÷", Integer(a), Integer(b)) => Integer(a.checked_div(b)?),
        ("+", ..) => Real(real(a) + real(b)),
        ("-", ..) => Real(real(a) - real(b)),
        ("×", ..) => Real(real(a) * real(b)),
        ("/", ..) => Real(real(a) / real(b)),
        _ => {
            let order = if let (Integer(a), Integer(b)) = (a, b) {
                a.cmp(&b)
            } else {
                real(a).partial_cmp(&real(b))?
            };
            Boolean(["<≤≠", "≤=≥", "≥>≠"][(order as i32 + 1) as usize].contains(op))
        }
    })
}

fn grow(dice: &mut Dice, ty: Type, depth: u32) -> Box<Tree> {
    let choice = if depth == 0 { 0 } else { dice.below(9) };
    let number = dice.pick(&[Type::Integer, Type::Real]);
    // Two operands of which at least one has the wanted type.
    let (first, second) =
        if ty == Type::Real { dice.pick(&[(ty, number), (number, ty)]) } else { (ty, ty) };
    let op = |dice: &mut Dice, ops: &[&'static str]| dice.pick(ops);
    let below = |dice: &mut Dice, ty| grow(dice, ty, depth - 1);
    Box::new(match (ty, choice) {
        (Type::Integer, 0) => Tree::Leaf(op(dice, &["i", "j", "0", "1", "2", "17", "3037000500"])),
        (Type::Real, 0) => Tree::Leaf(op(dice, &["x", "y", "0.0", "0.1", "2.0", "1e200"])),
        (_, 0) => Tree::Leaf(op(dice, &["p", "q", "true", "false"])),
        (_, 1) => Tree::If(
            below(dice, Type::Boolean),
            below(dice, first),
            below(dice, second),
            ty == Type::Real,
        ),
        (Type::Boolean, 2) => Tree::Unary("¬", below(dice, ty)),
        (Type::Boolean, 3..6) => {
            Tree::Binary(op(dice, &["∧", "∨", "⊃", "≡"]), below(dice, ty), below(dice, ty))
        }
        (Type::Boolean, _) => {
            let other = dice.pick(&[Type::Integer, Type::Real]);
            Tree::Binary(
                op(dice, &["<", "≤", "=", "≥", ">", "≠"]),
                below(dice, number),
                below(dice, other),
            )
        }
        (_, 2) => Tree::Unary("-", below(dice, ty)),
        (_, 3) => Tree::Binary(
            "↑",
            below(dice, ty),
            Box::new(Tree::Leaf(op(dice, &["2", "3", "0", "1", "5", "i"]))),
        ),
        (Type::Integer, 4) => Tree::Unary(op(dice, &["sign", "entier"]), below(dice, number)),
        (_, 4) => Tree::Unary(op(dice, &["abs", "abs", "sqrt"]), below(dice, number)),
        (Type::Integer, 5) => Tree::Binary("÷", below(dice, ty), below(dice, ty)),
        (_, 5) => Tree::Binary("/", below(dice, number), below(dice, second)),
        _ => Tree::Binary(op(dice, &["+", "-", "×"]), below(dice, first), below(dice, second)),
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn both_engines_agree_with_a_tree_evaluator(choices in Dice::strategy(300)) {
        let tree = Tree::random(&mut Dice::new(choices));
        let (output, error) = run_with(&format!("{VARIABLES} {}", tree.text(0)), &Options::new(), RunOptions::new(), "");
        let variables = ["3", "-7", "0.75", "-2.5", "true", "false"].map(constant);
        let expected = tree.value(&variables).map(|value| match value {
            Value::Integer(n) => format!("{n}\n"),
            Value::Real(x) => format!("{x:?}\n"),
            Value::Boolean(b) => format!("{b}\n"),
        });
        prop_assert_eq!(error.is_none().then_some(output), expected, "{}", tree.text(0));
    }
}
