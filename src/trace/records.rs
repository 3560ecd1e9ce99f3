//! The JSON objects inside the columns of a step, such as `{"value":"a+b","to":"w1"}` in `moves`.
//!
//! The step types are public, and do not implement `Serialize`, so that serde stays out of the API.

use serde::{Serialize, Serializer};

use super::layout::{Each, Entry};
use super::model::Waiting;
use crate::step::{self, Change, MachineStep, Operand, Pass7Row, Stack, Type, Variable};

/// A list, with a function that gives the object to write for each of its members.
pub(super) struct Records<'a, T, R>(pub &'a [T], pub fn(&'a T) -> R);

impl<T, R: Serialize> Serialize for Records<'_, T, R> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        let Records(members, record) = self;
        json.collect_seq(members.iter().map(record))
    }
}

/// An object with a field for each variable.
pub(super) struct Variables<'a>(pub &'a [Variable]);

impl Serialize for Variables<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        json.collect_map(self.0.iter().map(|it| (&it.name, Entry::Value(&it.value))))
    }
}

#[derive(Serialize)]
pub(super) struct Choice<'a> {
    operator: &'a str,
    operands: Records<'a, Type, &'static str>,
    result: &'static str,
    why: &'a str,
}

pub(super) fn choice(choice: &step::Choice) -> Choice<'_> {
    Choice {
        operator: &choice.operator,
        operands: Records(&choice.operands, |ty| ty.name()),
        result: choice.result.name(),
        why: &choice.why,
    }
}

#[derive(Serialize)]
pub(super) struct Move<'a> {
    value: &'a str,
    to: &'a str,
}

pub(super) fn store(store: &step::Move) -> Move<'_> {
    Move { value: &store.value, to: &store.to }
}

/// The machine's registers. The accumulator is written as `R` or as `RF`, so only one of those is present.
#[derive(Serialize)]
#[serde(rename_all = "UPPERCASE")]
pub(super) struct Registers<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    r: Option<Entry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rf: Option<Entry<'a>>,
    m: Entry<'a>,
    #[serde(rename = "p", serialize_with = "as_text")]
    p: usize,
}

fn as_text<S: Serializer>(number: &usize, json: S) -> Result<S::Ok, S::Error> {
    json.serialize_str(itoa::Buffer::new().format(*number))
}

pub(super) fn registers(step: &MachineStep) -> Registers<'_> {
    let named = |name| (step.accumulator_name == name).then_some(Entry::Value(&step.accumulator));
    Registers { r: named("R"), rf: named("RF"), m: Entry::Value(&step.m), p: step.p }
}

#[derive(Serialize)]
pub(super) struct Stored<'a> {
    cell: &'a str,
    value: Entry<'a>,
}

pub(super) fn stored(variable: &Variable) -> Stored<'_> {
    Stored { cell: &variable.name, value: Entry::Value(&variable.value) }
}

#[derive(Serialize)]
pub(super) struct Frame<'a> {
    routine: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    actual: Option<&'a str>,
    line: Option<usize>,
    enclosing: Option<usize>,
    variables: Variables<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stack: Option<Each<'a, Operand>>,
    names: Names<'a>,
}

pub(super) fn frame(frame: &step::Frame) -> Frame<'_> {
    Frame {
        routine: &frame.routine,
        actual: frame.actual.as_deref(),
        line: frame.line,
        enclosing: frame.enclosing,
        variables: Variables(&frame.variables),
        stack: frame.stack.as_ref().map(|stack| Each(stack, |it| Entry::Value(&it.value))),
        names: Names(&frame.names),
    }
}

/// An object with a field for each parameter that is called by name.
struct Names<'a>(&'a [step::NameParameter]);

impl Serialize for Names<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Actual<'a> {
            text: &'a str,
            frame: usize,
        }
        let fields = self.0.iter().map(|it| (&it.name, Actual { text: &it.text, frame: it.frame }));
        json.collect_map(fields)
    }
}

// The objects below are only in the viewer's recording.

/// A [`Change`], and how many entries at the bottom of the stack are left out.
#[derive(Serialize)]
pub(super) struct StackChange<'a> {
    omitted: usize,
    taken: usize,
    given: usize,
    altered: &'a [usize],
}

impl<'a> StackChange<'a> {
    pub fn of<T>(stack: &Stack<T>, change: &'a Change) -> StackChange<'a> {
        let Change { taken, given, ref altered } = *change;
        StackChange { omitted: stack.omitted, taken, given, altered }
    }
}

/// The two operators whose priorities a part of a step compares.
#[derive(Serialize)]
pub(super) struct Compared<'a> {
    coming: Ranked<'a>,
    waiting: Ranked<'a>,
}

#[derive(Serialize)]
struct Ranked<'a> {
    symbol: &'a str,
    priority: Option<i64>,
}

impl<'a> Compared<'a> {
    pub fn of<W: Waiting>([coming, waiting]: &'a [W; 2]) -> Compared<'a> {
        let ranked = |it: &'a W| Ranked { symbol: it.symbol(), priority: it.priority() };
        Compared { coming: ranked(coming), waiting: ranked(waiting) }
    }
}

/// A part of a step of pass 7: its order, if it has one, and the reason.
#[derive(Serialize)]
pub(super) struct Reason<'a> {
    order: Option<&'a str>,
    why: &'a str,
}

impl Reason<'_> {
    pub fn of(row: &Pass7Row) -> Reason<'_> {
        Reason { order: row.order.as_deref(), why: &row.why }
    }
}

/// A register or a cell of the machine, and whether the step has written it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Holder<'a> {
    name: &'a str,
    value: String,
    is_written: bool,
}

impl Holder<'_> {
    pub fn registers(step: &MachineStep) -> [Holder<'_>; 3] {
        let holder = |name, value, is_written| Holder { name, value, is_written };
        [
            holder(step.accumulator_name, step.accumulator.to_string(), step.writes_accumulator),
            holder("M", step.m.to_string(), step.writes_m),
            holder("p", step.p.to_string(), step.changes_p),
        ]
    }

    pub fn cells(step: &MachineStep) -> Vec<Holder<'_>> {
        // A store with no `stored_in` went to a working cell or a parameter cell, not to a variable.
        let written = step.run.stored.as_ref().filter(|_| step.run.stored_in.is_none());
        let is_written = |cell: &Variable| written.is_some_and(|it| it.name == cell.name);
        let holders = step.cells.iter().map(|cell| Holder {
            name: &cell.name,
            value: cell.value.to_string(),
            is_written: is_written(cell),
        });
        holders.collect()
    }
}
