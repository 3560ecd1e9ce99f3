//! The columns of each kind of step. The formats get their columns from here, with the values worded
//! by `cells.rs` for tables and by `records.rs` for JSON.
//!
//! A function here hands a [`Layout`] the columns of one row, from left to right. The tables, JSON and
//! the viewer's recording all get them in this way, and only lay them out. For example,
//!
//! ```text
//! out.column(Column::new("output", "output", Role::Output), || &step.output[..]);
//! ```
//!
//! gives the tables a column with the title "output", and JSON and the recording a field `output`.
//! `out.data(JSON, …)` gives a field that no table shows. `docs/traces.md` lists the fields of JSON, and
//! `page/recording.rs` those that only the viewer gets.

use std::ops::Range;

use super::cells;
use super::layout::{
    Column, EVERYWHERE, Each, Entry, GRID, JSON, Layout, ROWS, Role, Sentence, TEXTBOOK, VIEWER,
};
use super::records::{self, Compared, Holder, Reason, Records, StackChange, Variables};
use crate::step::{
    Choice, EvalStep, MachineStep, Part, Pass7Step, RunState, Stack, Stage, Step, Type,
    WaitingOperator, WaitingWord,
};

const INPUT: Column = Column::new("symbol", "input", Role::Input).only(EVERYWHERE);
const ORDER: Column = Column::new("order", "order", Role::Input);
const WHY: Column = Column::new("why", "why", Role::Reason).only(ROWS | JSON | VIEWER);
const DEPTH: Column = Column::in_tables("depth", Role::State).last_in_grid();
const EFFECT: Column = Column::in_tables("effect", Role::Effect);
/// The stack of the textbook's table, which has no types and no expressions.
const PLAIN_STACK: Column = Column::new("symbols", "stack", Role::MainStack).only(TEXTBOOK);

/// A whole step, or one of its parts. A step of a pass has parts only if the view asks for rows.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub step: &'a Step,
    part: Option<usize>,
    /// Whether the step has no later row.
    pub is_last: bool,
}

impl<'a> Row<'a> {
    pub fn whole(step: &'a Step) -> Row<'a> {
        Row { step, part: None, is_last: true }
    }

    /// Returns a row for each part of a step. A step of a run has exactly one part.
    pub fn parts(step: &'a Step) -> impl Iterator<Item = Row<'a>> {
        let count = match step {
            Step::Pass6(step) => step.rows.len(),
            Step::Translation(step) => step.rows.len(),
            Step::Pass7(step) => step.rows.len(),
            Step::Eval(_) | Step::Machine(_) => 1,
        };
        (0..count).map(move |part| Row { step, part: Some(part), is_last: part + 1 == count })
    }

    /// Which part of its step this is, counted from 0.
    pub fn number(self) -> usize {
        self.part.unwrap_or(0)
    }

    /// The code of the error that the row shows.
    pub fn error(self) -> Option<&'static str> {
        if self.is_last { self.step.error() } else { None }
    }

    /// Hands a layout all the columns of the row.
    pub fn lay_out(self, out: &mut impl Layout) {
        let step = self.step;
        let is_machine = step.stage() == Stage::Machine;
        if let Some(run) = step.run() {
            out.column(DEPTH, || cells::depth(run));
        }
        let input = if is_machine { ORDER } else { INPUT };
        out.column(input, || step.symbol());

        let mut why = step.why();
        match (step, self.part) {
            (Step::Pass6(step), None) => {
                conversion(&step.operators, Some(&step.types), &step.output, &step.choices, out)
            }
            (Step::Pass6(step), Some(part)) => {
                let row = &step.rows[part];
                conversion(&row.operators, Some(&row.types), &row.output, &[], out);
                part_of_conversion(&row.part, &row.operators, row.compared.as_ref(), out);
                out.data(VIEWER, "typesChange", || StackChange::of(&row.types, &row.types_change));
                why = &row.why;
            }
            (Step::Translation(step), None) => {
                conversion(&step.operators, None, &step.output, &[], out)
            }
            (Step::Translation(step), Some(part)) => {
                let row = &step.rows[part];
                conversion(&row.operators, None, row.output.as_slice(), &[], out);
                part_of_conversion(&row.part, &row.operators, row.compared.as_ref(), out);
                why = &row.why;
            }
            (Step::Eval(step), _) => evaluation(step, out),
            (Step::Pass7(step), None) => pass7(step, out),
            (Step::Pass7(step), Some(part)) => {
                part_of_pass7(step, part, out);
                why = &step.rows[part].why;
            }
            (Step::Machine(step), _) => machine(step, out),
        }

        if let Some(run) = step.run() {
            either_run(run, out);
        }
        if let Some(code) = self.error() {
            out.data(JSON | VIEWER, "error", || code);
        }
        let reason = if is_machine { Column { title: "meaning", ..WHY } } else { WHY };
        out.column(reason, || Sentence(why));
    }

    /// Returns the parts of the source, the Polish string and the orders that the row refers to.
    pub fn links(self) -> Links<'a> {
        let none = Links { end: None, polish: 0..0, orders: 0..0, addresses: &[] };
        let only = |index: usize| index..index + 1;
        match self.step {
            Step::Pass6(step) => {
                let polish = self.part.map_or(&step.polish, |part| &step.rows[part].part.polish);
                Links { polish: polish.clone(), ..none }
            }
            Step::Translation(step) => {
                let polish = self.part.map_or(&step.polish, |part| &step.rows[part].part.polish);
                Links { polish: polish.clone(), end: Some(step.end), ..none }
            }
            Step::Eval(step) => Links { polish: only(step.index), ..none },
            Step::Pass7(step) => Links {
                polish: only(step.index),
                orders: step.code.clone(),
                addresses: &step.addresses,
                ..none
            },
            Step::Machine(step) => Links { orders: only(step.index), ..none },
        }
    }
}

pub(super) struct Links<'a> {
    /// Where the word of a translation ends in the source. For Algol, `Tables::span` gives the end.
    pub end: Option<usize>,
    /// The Polish symbols and the orders that the row emits or carries out.
    pub polish: Range<usize>,
    pub orders: Range<usize>,
    /// For each order whose address is an operand: the index of the order, and the index of the Polish
    /// symbol that made the operand.
    pub addresses: &'a [(usize, usize)],
}

/// An entry of the operator stack, in pass 6 or in the translation with a table.
pub(super) trait Waiting {
    /// The entry as Naur's tables write it, with any attached type: `real+`.
    fn entry(&self) -> Entry<'_>;
    fn symbol(&self) -> &str;
    fn priority(&self) -> Option<i64>;
}

impl Waiting for WaitingOperator {
    fn entry(&self) -> Entry<'_> {
        Entry::Operator(self)
    }

    fn symbol(&self) -> &str {
        self.symbol
    }

    fn priority(&self) -> Option<i64> {
        Some(self.priority.into())
    }
}

impl Waiting for WaitingWord {
    fn entry(&self) -> Entry<'_> {
        Entry::Text(&self.word)
    }

    fn symbol(&self) -> &str {
        &self.word
    }

    fn priority(&self) -> Option<i64> {
        self.priority
    }
}

/// Lays out the columns of pass 6, or of the translation with a table, for which `types` is `None`.
fn conversion<W: Waiting>(
    operators: &Stack<W>,
    types: Option<&Stack<Type>>,
    output: &[String],
    choices: &[Choice],
    out: &mut impl Layout,
) {
    const OPERATORS: Column =
        Column::new("operators", "operator stack", Role::MainStack).in_grid_as("operators");
    const PRIORITIES: Column = Column::new("priorities", "priority", Role::Stack);
    const TYPES: Column = Column::new("types", "types", Role::Stack).last_in_grid();
    const OUTPUT: Column = Column::new("output", "output", Role::Output).only(EVERYWHERE);

    out.column(OPERATORS, || Each(operators, W::entry));
    out.column(PLAIN_STACK.only(TEXTBOOK | VIEWER), || {
        Each(operators, |it| Entry::Text(it.symbol()))
    });
    out.column(PRIORITIES, || Each(operators, |it| Entry::Priority(it.priority())));
    match types {
        Some(types) => out.column(TYPES, || Each(types, |ty| Entry::Text(ty.name()))),
        None => out.data(JSON | VIEWER, TYPES.key, Vec::<String>::new),
    }
    out.column(OUTPUT, || output);
    out.data(JSON, "choices", || Records(choices, records::choice));
}

fn part_of_conversion<W: Waiting>(
    part: &Part,
    operators: &Stack<W>,
    compared: Option<&[W; 2]>,
    out: &mut impl Layout,
) {
    out.data(VIEWER, "operatorsChange", || StackChange::of(operators, &part.operators_change));
    out.data(VIEWER, "compared", || compared.map(Compared::of));
    out.data(VIEWER, "isDecision", || part.unstacks || compared.is_some());
}

fn evaluation(step: &EvalStep, out: &mut impl Layout) {
    const OPERAND_STACK: Column =
        Column::in_tables("operand stack", Role::Stack).in_grid_as("operands").spaced();

    let values = || Each(&step.stack, |operand| Entry::Value(&operand.value));
    let expressions = || Each(&step.stack, |operand| Entry::Text(&operand.expression));
    out.column(OPERAND_STACK, || cells::operands(&step.stack));
    out.column(PLAIN_STACK, values);
    out.column(Column::in_data("stack"), values);
    out.column(Column::in_data("expressions"), expressions);
    out.data(VIEWER, "stackChange", || StackChange::of(&step.stack, &step.change));
    out.column(EFFECT, || cells::effect(&step.run));
}

const OPERANDS: Column = Column::in_tables("operands", Role::Stack).spaced();
const ORDERS: Column = Column::new("orders", "orders", Role::Orders);

fn pass7(step: &Pass7Step, out: &mut impl Layout) {
    out.column(OPERANDS, || cells::places(step));
    out.column(Column::in_data("operands"), || &step.operands.members[..]);
    out.column(Column::in_data("holds"), || &step.holds.members[..]);
    out.data(VIEWER, "operandsChange", || StackChange::of(&step.operands, &step.change));
    out.column(ORDERS, || &step.orders[..]);
    out.data(JSON, "moves", || Records(&step.moves, records::store));
    out.data(VIEWER, "reasons", || Records(&step.rows, Reason::of));
}

/// Lays out one part of a step. The stack is recorded only at the end of a step, so only the last part shows it.
fn part_of_pass7(step: &Pass7Step, part: usize, out: &mut impl Layout) {
    let is_last = part + 1 == step.rows.len();
    out.column(OPERANDS, || if is_last { cells::places(step) } else { Vec::new() });
    out.column(Column { title: "order", ..ORDERS }, || step.rows[part].order.as_slice());
}

fn machine(step: &MachineStep, out: &mut impl Layout) {
    let register = |title| Column::in_tables(title, Role::State);
    out.column(register("R or RF"), || vec![cells::short(&step.accumulator)]);
    out.column(register("M").only(GRID), || vec![cells::short(&step.m)]);
    out.column(register("p").only(GRID), || vec![step.p.to_string()]);
    out.data(JSON, "registers", || records::registers(step));
    out.data(VIEWER, "registers", || Holder::registers(step));

    out.column(Column::in_tables("cells", Role::State).spaced(), || cells::in_use(step));
    out.data(JSON, "cells", || Variables(&step.cells));
    out.data(VIEWER, "cells", || Holder::cells(step));

    // The `ROWS` layout has no column for M or p, so it shows a change of either as an effect.
    out.column(EFFECT.only(GRID), || cells::effect(&step.run));
    out.column(EFFECT.only(ROWS), || [cells::effect(&step.run), cells::registers(step)].concat());
}

fn either_run(run: &RunState, out: &mut impl Layout) {
    if let Some(stored) = &run.stored {
        out.data(JSON | VIEWER, "stored", || records::stored(stored));
    }
    if let Some(home) = &run.stored_in {
        out.data(VIEWER, "storedIn", || home);
    }
    if !run.printed.is_empty() {
        out.data(JSON | VIEWER, "printed", || &run.printed);
    }
    out.data(JSON | VIEWER, "depth", || run.depth);
    if !run.frames.members.is_empty() {
        out.data(JSON, "frames", || Records(&run.frames.members, records::frame));
    }
}
