//! Builds the steps of pass 7 for an observer. For each description on the stack, the narrator
//! keeps the subexpression that it stands for, so that a trace can show `w1 (a+b)`.

use rustc_hash::FxHashMap;

use super::reason::Wording;
use super::{Decision, Located, Pass7, Place};
use crate::arithmetic::Type;
use crate::machine::{OrderPrinter, accumulator};
use crate::polish::{Op, PolishSymbol};
use crate::runtime::Formula;
use crate::step::{Change, Common, Move, Observer, Pass7Row, Pass7Step, Step, View};
use crate::tables::{LabelId, Tables};

pub(super) struct Narrator<'a> {
    symbols: &'a [PolishSymbol],
    printer: OrderPrinter<'a>,
    formulas: Vec<Formula>,
    are_left_parts: Vec<bool>,
    /// For each operand, the index of the Polish symbol that produced it.
    makers: Vec<usize>,
    /// The condition of each open conditional, by the label of its second branch.
    conditions: FxHashMap<LabelId, Formula>,
    /// The condition and the first branch, once that has ended, by the label where the branches
    /// meet.
    branches: FxHashMap<LabelId, [Formula; 2]>,
}

impl<'a> Narrator<'a> {
    pub fn new(symbols: &'a [PolishSymbol], printer: OrderPrinter<'a>) -> Narrator<'a> {
        let (formulas, are_left_parts, makers, conditions, branches) = Default::default();
        Narrator { symbols, printer, formulas, are_left_parts, makers, conditions, branches }
    }

    /// Reports the step for a symbol that has just been taken, and has given the orders from `first_order` on.
    pub fn step(
        &mut self,
        pass: &mut Pass7,
        index: usize,
        symbol: PolishSymbol,
        first_order: usize,
        observer: &mut impl Observer,
    ) {
        let op = symbol.op;
        let mut decisions = pass.decisions.take().unwrap_or_default();
        let code = first_order..pass.len();
        let wording = Wording {
            pass,
            printer: &self.printer,
            formulas: &self.formulas,
            are_left_parts: &self.are_left_parts,
            op,
        };
        let mut rows = if observer.wants(symbol.at) {
            rows(&wording, &decisions, code.clone())
        } else {
            Vec::new()
        };
        let moves = decisions.iter().filter_map(|&(_, decision)| match decision {
            Decision::Spill { operand, cell, .. } | Decision::Save { operand, cell } => {
                Some(Move {
                    value: self.formulas[operand].text.clone(),
                    to: format!("w{}", cell + 1),
                })
            }
            _ => None,
        });
        let moves = moves.collect();
        let addresses = decisions
            .iter()
            .filter(|_| observer.view().rows)
            .filter_map(|&(order, decision)| Some((order, *self.makers.get(decision.address()?)?)))
            .collect();
        let change = change(op, self.formulas.len(), &decisions);
        decisions.clear();
        pass.decisions = Some(decisions);
        self.follow(index, &pass.tables);

        observer.report(symbol.at, |view: &View| {
            rows.iter_mut().for_each(|row| view.finish(&mut row.why));
            let kept = if view.rows { rows.clone() } else { Vec::new() };
            let orders = rows.iter_mut().filter_map(|row| row.order.take()).collect();
            let reasons = rows.into_iter().map(|row| row.why);
            let why = reasons.reduce(|all, next| all + "; " + &next).unwrap_or_default();
            Step::Pass7(Pass7Step {
                symbol: op.step_text(&pass.tables, view.plain),
                index,
                operands: view
                    .top(&pass.stack[pass.frame.floor..], |operand| pass.place_name(operand)),
                holds: view.top(&self.formulas[pass.frame.floor..], |formula| formula.text.clone()),
                orders,
                code,
                moves,
                rows: kept,
                addresses,
                change,
                common: Common {
                    at: symbol.at as usize,
                    why,
                    error: None,
                    ends_item: matches!(op, Op::Print(_)),
                },
            })
        });
    }

    /// Updates the subexpressions for the symbol at `index`, so that they match the stack again.
    fn follow(&mut self, index: usize, tables: &Tables) {
        let op = self.symbols[index].op;
        let first = self.formulas.len() - op.operands();
        let result = match (op, &self.formulas[first..]) {
            (Op::Unless(second), [condition]) => {
                self.conditions.insert(second, condition.clone());
                None
            }
            (Op::Yield { label, .. }, [branch]) => {
                if let Some(PolishSymbol { op: Op::Label(second), .. }) =
                    self.symbols.get(index + 1)
                    && let Some(condition) = self.conditions.remove(second)
                {
                    self.branches.insert(label, [condition, branch.clone()]);
                }
                None
            }
            (Op::Label(label), _) => {
                self.conditions.remove(&label);
                None
            }
            (Op::Join { label, .. }, [last]) => Some(match self.branches.remove(&label) {
                Some([condition, first]) => Formula::conditional(&condition, &first, last),
                // The branches of a `case`, or of a switch.
                None => Formula::simple("…"),
            }),
            (_, operands) => (op.result() != Type::None).then(|| op.formula(operands, tables)),
        };
        self.formulas.truncate(first);
        self.formulas.extend(result);
        self.makers.truncate(first);
        self.makers.resize(self.formulas.len(), index);
        self.are_left_parts.truncate(first);
        self.are_left_parts.resize(self.formulas.len(), op.result() == Type::Address);
    }
}

/// What a symbol has done to a stack that had `height` operands.
fn change(op: Op, height: usize, decisions: &[(usize, Decision)]) -> Change {
    // The orders of a routine have a stack of their own, which is empty at both its ends.
    if matches!(op, Op::Open(_) | Op::Return(_)) {
        return Change::default();
    }
    let mut change = Change::new(op.operands(), usize::from(op.result() != Type::None));
    let kept = height - change.taken;
    let moved = decisions.iter().filter_map(|(_, decision)| decision.moved_operand());
    let waiting = moved.filter(|&operand| operand < kept);
    change.altered = waiting.map(|operand| kept + change.given - 1 - operand).collect();
    change.altered.sort_unstable();
    change.altered.dedup();
    change
}

/// A row for each order, and one for each decision that needs none.
fn rows(
    wording: &Wording,
    decisions: &[(usize, Decision)],
    code: std::ops::Range<usize>,
) -> Vec<Pass7Row> {
    let mut rows = Vec::new();
    for next in code.start..=code.end {
        let mut why = None;
        let first = decisions.partition_point(|&(order, _)| order < next);
        for &(_, decision) in decisions[first..].iter().take_while(|&&(order, _)| order == next) {
            let words = wording.of_decision(decision, next);
            if decision.has_order() {
                why = Some(words);
            } else {
                rows.push(Pass7Row { order: None, why: words });
            }
        }
        if next < code.end {
            let why = why.unwrap_or_else(|| wording.of_own_order(next));
            rows.push(Pass7Row { order: Some(wording.printer.order(next)), why });
        }
    }
    if let Some(why) =
        wording.of_no_order().filter(|_| rows.is_empty() || matches!(wording.op, Op::Join { .. }))
    {
        rows.push(Pass7Row { order: None, why });
    }
    rows
}

impl Pass7 {
    pub(super) fn place_name(&self, operand: &Located) -> String {
        let tables = &self.tables;
        match operand.place {
            Place::Constant(id) => tables.pools.show(tables.pools.constants.get(id)),
            Place::Variable(decl) => tables.name_of(decl).into(),
            Place::Working(cell) => format!("w{}", cell + 1),
            Place::Accumulator => accumulator(operand.ty).into(),
            Place::Test(condition) => ["R:", condition.name()].concat(),
            Place::Magnitude(decl) => ["abs(", tables.name_of(decl), ")"].concat(),
            Place::Target(decl) => ["@", tables.name_of(decl)].concat(),
            Place::Actual(actual) => ["name(", &actual.name(tables), ")"].concat(),
        }
    }
}
