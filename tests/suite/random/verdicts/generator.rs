//! A second code generator, which shares nothing with pass 7, and the mutants of its listings.
//!
//! It works on the tree. It computes the right operand first, always stores it, and gives each level
//! of the tree its own working cell.

use crate::random::Dice;
use crate::random::expression::{NAMES, Tree};

#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    pub mnemonic: &'static str,
    pub address: String,
    /// For `ts` and `hv`. It is empty for a jump that is always taken.
    pub condition: &'static str,
    /// For `hv`, the index of a later order.
    pub target: usize,
}

/// Returns the orders that print the tree's value, or assign it to `left_part`.
pub fn generate(tree: &Tree, left_part: Option<&str>) -> Vec<Order> {
    let mut code = Code(Vec::new());
    match left_part {
        None => {
            code.load(tree, 1);
            code.emit("hs", "print");
        }
        Some(name) => {
            let is_real = ["x", "y"].contains(&name);
            code.load_as(tree, is_real, 1);
            if !is_real && tree.ty() == "real" {
                code.emit("tkf", "");
            }
            code.emit(if is_real { "grf" } else { "gr" }, name);
        }
    }
    code.emit("zq", "");
    code.0
}

pub fn text(orders: &[Order]) -> String {
    let line = |(index, order): (usize, &Order)| {
        let is_target = orders.iter().any(|it| it.mnemonic == "hv" && it.target == index);
        let label = if is_target { format!("to{index}: ") } else { String::new() };
        let target = format!("to{}", order.target);
        let address = if order.mnemonic == "hv" { &target } else { &order.address };
        format!("{label}{} {address} {}\n", order.mnemonic, order.condition)
    };
    orders.iter().enumerate().map(line).collect()
}

struct Code(Vec<Order>);

impl Code {
    fn emit(&mut self, mnemonic: &'static str, address: &str) {
        self.0.push(Order { mnemonic, address: address.into(), condition: "", target: 0 });
    }

    /// Emits `ts` or `hv`, and returns its index.
    fn test(&mut self, mnemonic: &'static str, condition: &'static str) -> usize {
        self.0.push(Order { mnemonic, address: String::new(), condition, target: 0 });
        self.0.len() - 1
    }

    fn load_as(&mut self, tree: &Tree, as_real: bool, level: usize) {
        self.load(tree, level);
        if as_real && tree.ty() == "integer" {
            self.emit("nkf", "");
        }
    }

    /// Leaves the tree's value in the accumulator. The cells from `level` on are free.
    fn load(&mut self, tree: &Tree, level: usize) {
        let is_real = tree.ty() == "real";
        let cell = format!("w{level}");
        match tree {
            Tree::Leaf(leaf) => self.emit(if is_real { "arnf" } else { "arn" }, leaf),
            Tree::Unary(op, a) => {
                self.load_as(a, is_real, level);
                match *op {
                    "¬" => self.emit("nb", ""),
                    "-" => self.emit(if is_real { "ngf" } else { "ng" }, ""),
                    function => self.emit("hs", function),
                }
            }
            Tree::If(condition, first, second, _) => {
                self.load(condition, level);
                let to_first = self.test("hv", "LT");
                self.load_as(second, is_real, level);
                let to_end = self.test("hv", "");
                self.0[to_first].target = self.0.len();
                self.load_as(first, is_real, level);
                self.0[to_end].target = self.0.len();
            }
            Tree::Binary("↑", base, exponent) => {
                self.load(base, level);
                self.emit(if is_real { "grf" } else { "gr" }, "q1");
                self.load(exponent, level);
                self.emit("hs", "power");
            }
            Tree::Binary(op, a, b) => {
                let on_reals = is_real || a.ty() == "real" || b.ty() == "real";
                let typed = |whole, floating| if on_reals { floating } else { whole };
                self.load_as(b, on_reals, level);
                self.emit(typed("gr", "grf"), &cell);
                self.load_as(a, on_reals, level + 1);
                let (mnemonic, condition) = match *op {
                    "+" => (typed("ar", "arf"), None),
                    "-" => (typed("sr", "srf"), None),
                    "×" => (typed("ml", "mkf"), None),
                    "/" | "÷" => (typed("dl", "dkf"), None),
                    "∧" => ("mb", None),
                    "∨" => ("ab", None),
                    "⊃" => ("ib", None),
                    "≡" => ("eb", None),
                    "<" => (typed("cs", "csf"), Some("LT")),
                    "≥" => (typed("cs", "csf"), Some("NT")),
                    ">" => (typed("cv", "cvf"), Some("LT")),
                    "≤" => (typed("cv", "cvf"), Some("NT")),
                    "=" => (typed("cv", "cvf"), Some("LZ")),
                    _ => (typed("cv", "cvf"), Some("NZ")),
                };
                self.emit(mnemonic, &cell);
                if let Some(condition) = condition {
                    self.test("ts", condition);
                }
            }
        }
    }
}

/// Groups of words of which a student may write one for another.
const CONFUSED: &[&[&str]] = &[
    &["arn", "srn"],
    &["arnf", "srnf", "annf"],
    &["ar", "sr", "ml", "dl"],
    &["arf", "srf", "mkf", "dkf"],
    &["mb", "ab", "ib", "eb"],
    &["cs", "cv", "sr"],
    &["csf", "cvf"],
    &["LT", "NT", "LZ", "NZ"],
    &["abs", "sqrt"],
    &["sign", "entier"],
    &["i", "j", "0", "1", "2", "3", "4", "5", "17", "18", "3037000500"],
    &["x", "y", "0.0", "0.1", "2.0", "1e200"],
    &["p", "q", "true", "false"],
    &["w1", "w2", "w3", "w4"],
];

/// Returns the orders with one mistake: a wrong word, a missing order, or two orders exchanged.
pub fn mutant(orders: &[Order], dice: &mut Dice) -> Vec<Order> {
    let mut orders = orders.to_vec();
    let at = dice.below(orders.len() - 1);
    let kind = dice.below(8);
    let mut other_than = |word: &str| {
        let group = CONFUSED.iter().find(|group| group.contains(&word))?;
        let others: Vec<_> = group.iter().copied().filter(|&other| other != word).collect();
        Some(dice.pick(&others))
    };
    let may_move = |at: usize| !["hv", "zq"].contains(&orders[at].mnemonic);
    let may_swap = may_move(at) && may_move(at + 1);
    let order = &mut orders[at];
    if kind == 0 && may_swap {
        orders.swap(at, at + 1);
    } else if kind == 1 && order.address.starts_with('w') {
        // A variable serves as a working cell, or is read in place of one.
        order.address = NAMES[if order.mnemonic.ends_with('f') { 3 } else { 1 }].into();
    } else if (2..5).contains(&kind)
        && let Some(mnemonic) = other_than(order.mnemonic)
    {
        order.mnemonic = mnemonic;
    } else if kind > 1
        && let Some(address) = other_than(&order.address)
    {
        order.address = address.into();
    } else if kind > 1
        && let Some(condition) = other_than(order.condition)
    {
        order.condition = condition;
    } else {
        orders.remove(at);
        for order in &mut orders {
            order.target -= usize::from(order.target > at);
        }
    }
    orders
}
