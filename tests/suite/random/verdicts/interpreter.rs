//! An interpreter and a type check of listings, written from the table in `docs/machine.md`.

use std::collections::HashMap;
use std::mem::discriminant;

use super::generator::Order;
use crate::random::expression::Value::{self, Boolean, Integer, Real};
use crate::random::expression::{NAMES, Variables, binary, constant, real, unary};

/// What a run prints, and the last values of the variables.
pub type Effect = (Vec<Value>, Variables);

#[derive(Debug, PartialEq)]
pub enum Stop {
    /// An arithmetic fault.
    Fault,
    /// A power whose exponent is negative, or whose result is too large for a real to hold exactly.
    /// Its value depends on the orders around it, which this interpreter does not follow.
    Undecided,
}

#[derive(Clone)]
struct State {
    accumulator: Option<Value>,
    cells: HashMap<String, Value>,
}

impl State {
    fn new(variables: &Variables) -> State {
        let cells = NAMES.iter().map(|name| name.to_string()).zip(*variables).collect();
        State { accumulator: None, cells }
    }

    /// The value that the order reads from the store, if it reads one that exists.
    fn operand(&self, order: &Order) -> Option<Value> {
        match order.address.as_str() {
            "power" => self.cells.get("q1").copied(),
            _ if ["hs", "gr", "grf"].contains(&order.mnemonic) => None,
            address if is_constant(address) => Some(constant(address)),
            address => self.cells.get(address).copied(),
        }
    }
}

fn is_constant(address: &str) -> bool {
    address.starts_with(|c: char| c.is_ascii_digit()) || ["true", "false"].contains(&address)
}

fn holds(condition: &str, accumulator: Value) -> bool {
    let number =
        if let Boolean(truth) = accumulator { -f64::from(truth) } else { real(accumulator) };
    match condition {
        "LT" => number < 0.0,
        "NT" => number >= 0.0,
        "LZ" => number == 0.0,
        _ => number != 0.0,
    }
}

fn finite(value: Value) -> Option<Value> {
    (!matches!(value, Real(x) if !x.is_finite())).then_some(value)
}

/// The new accumulator, after an order that computes one from the accumulator `r` and the cell `c`.
fn compute(order: &Order, r: Option<Value>, c: Option<Value>) -> Option<Value> {
    let is_floating = order.mnemonic.ends_with('f');
    let c = c.map(|c| if is_floating { Real(real(c)) } else { c });
    let sign = |a, b| {
        let is = |relation| i64::from(binary(relation, a, b) == Some(Boolean(true)));
        Some(Integer(is(">") - is("<")))
    };
    let result = match (order.mnemonic, order.address.as_str()) {
        ("arn" | "arnf", _) => c,
        ("srn" | "srnf", _) => unary("-", c?),
        ("annf", _) => unary("abs", c?),
        ("ar" | "arf", _) => binary("+", r?, c?),
        ("sr" | "srf", _) => binary("-", r?, c?),
        ("ml" | "mkf", _) => binary("×", r?, c?),
        ("dl", _) => binary("÷", r?, c?),
        ("dkf", _) => binary("/", r?, c?),
        ("mb", _) => binary("∧", r?, c?),
        ("ab", _) => binary("∨", r?, c?),
        ("ib", _) => binary("⊃", r?, c?),
        ("eb", _) => binary("≡", r?, c?),
        ("cs" | "csf", _) => sign(r?, c?),
        ("cv" | "cvf", _) => sign(c?, r?),
        ("ts", _) => Some(Boolean(holds(order.condition, r?))),
        ("nb", _) => unary("¬", r?),
        ("ng" | "ngf", _) => unary("-", r?),
        ("nkf", _) => Some(Real(real(r?))),
        ("tkf", _) => rounded(r?),
        (_, "power") => binary("↑", c?, r?),
        (_, function) => unary(function, r?),
    };
    finite(result?)
}

/// entier(x + 0.5), with the sum taken exactly.
pub fn rounded(value: Value) -> Option<Value> {
    let x = real(value);
    let goes_up = x - x.floor() >= 0.5;
    binary("+", unary("entier", value)?, Integer(goes_up.into()))
}

/// Runs a listing whose types are right.
pub fn run(orders: &[Order], variables: &Variables) -> Result<Effect, Stop> {
    let mut state = State::new(variables);
    let mut printed = Vec::new();
    let mut next = 0;
    loop {
        let order = &orders[next];
        next += 1;
        let r = state.accumulator;
        match (order.mnemonic, order.address.as_str()) {
            ("zq", _) => return Ok((printed, NAMES.map(|name| state.cells[name]))),
            ("hv", _) if order.condition.is_empty() || holds(order.condition, r.unwrap()) => {
                next = order.target;
            }
            ("hv", _) => {}
            ("gr" | "grf", cell) => drop(state.cells.insert(cell.into(), r.unwrap())),
            ("hs", "print") => printed.push(r.unwrap()),
            (_, address) => {
                let c = state.operand(order);
                if address == "power" && !is_plain_power(c.unwrap(), r.unwrap()) {
                    return Err(Stop::Undecided);
                }
                state.accumulator = Some(compute(order, r, c).ok_or(Stop::Fault)?);
            }
        }
    }
}

fn is_plain_power(base: Value, exponent: Value) -> bool {
    match (base, exponent) {
        (Integer(base), Integer(n @ 0..=64)) => (base as f64).abs().powi(n as i32) < 1e15,
        (Real(_), Integer(0..=64)) => true,
        _ => false,
    }
}

/// Whether every order is reached, and gets the same types on every path, which are types that it
/// takes. Such a listing has no excuse for an error before the run.
pub fn is_well_typed(orders: &[Order]) -> bool {
    let samples = ["1", "1", "1.0", "1.0", "true", "true"].map(constant);
    let mut types_seen = vec![None; orders.len()];
    let mut paths = vec![(0, State::new(&samples))];
    while let Some((at, mut state)) = paths.pop() {
        let order = &orders[at];
        let ignores_accumulator = ["arn", "arnf", "srn", "srnf", "annf", "zq"]
            .contains(&order.mnemonic)
            || order.mnemonic == "hv" && order.condition.is_empty();
        let r = state.accumulator.filter(|_| !ignores_accumulator);
        let c = state.operand(order);
        let types = [r, c].map(|value| value.as_ref().map(discriminant));
        if *types_seen[at].get_or_insert(types) != types {
            return false;
        }
        let (whole, floating, logical) = (Some(Integer(1)), Some(Real(1.0)), Some(Boolean(true)));
        state.accumulator = match (order.mnemonic, order.address.as_str(), r, c) {
            ("zq", ..) => continue,
            ("hv", ..) if order.condition.is_empty() => {
                paths.push((order.target, state));
                continue;
            }
            ("hv", _, Some(Integer(_) | Boolean(_)), _) => {
                paths.push((order.target, state.clone()));
                r
            }
            ("gr", cell, Some(value @ (Integer(_) | Boolean(_))), _)
            | ("grf", cell, Some(value @ Real(_)), _) => {
                let old = state.cells.insert(cell.into(), value);
                let changes_type =
                    old.is_some_and(|old| discriminant(&old) != discriminant(&value));
                if is_constant(cell) || NAMES.contains(&cell) && changes_type {
                    return false;
                }
                r
            }
            ("arn", _, _, Some(Integer(_) | Boolean(_))) => c,
            ("srn", _, _, Some(Integer(_))) | ("ng", _, Some(Integer(_)), _) => whole,
            ("arnf" | "srnf" | "annf", _, _, Some(Real(_))) => floating,
            ("ar" | "sr" | "ml" | "dl" | "cs" | "cv", _, Some(Integer(_)), Some(Integer(_))) => {
                whole
            }
            ("arf" | "srf" | "mkf" | "dkf", _, Some(Real(_)), Some(Real(_))) => floating,
            ("csf" | "cvf", _, Some(Real(_)), Some(Real(_))) | ("tkf", _, Some(Real(_)), _) => {
                whole
            }
            ("mb" | "ab" | "ib" | "eb", _, Some(Boolean(_)), Some(Boolean(_))) => logical,
            ("nb", _, Some(Boolean(_)), _) | ("ts", _, Some(Integer(_)), _) => logical,
            ("ngf", _, Some(Real(_)), _) | ("nkf", _, Some(Integer(_)), _) => floating,
            ("hs", "print", Some(_), _) => r,
            ("hs", "abs" | "sqrt", Some(Real(_)), _) => floating,
            ("hs", "sign" | "entier", Some(Integer(_) | Real(_)), _) => whole,
            ("hs", "power", Some(Integer(_)), Some(Integer(_) | Real(_))) => c,
            _ => return false,
        };
        paths.push((at + 1, state));
    }
    types_seen.iter().all(Option::is_some)
}
