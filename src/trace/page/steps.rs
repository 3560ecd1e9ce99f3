//! Records the steps of one stage by columns, as `recording.rs` defines them.

use std::ops::Range;

use super::recording::{self, Array, Bounds, ChangedFrame, NameParameter};
use super::shared::{NULL, Shared};
use crate::source::Pos;
use crate::step::{Datum, Frame, RunState, Stage, Step, Variable};
use crate::trace::layout::{Column, Content, Layout, Layouts, VIEWER};
use crate::trace::model::Row;

/// The parts of the three panes that a step refers to. `model::Links` describes the fields.
pub(super) struct Touched {
    pub at: Pos,
    pub end: Option<Pos>,
    pub polish: Range<usize>,
    pub orders: Range<usize>,
    pub addresses: Vec<(usize, usize)>,
}

pub(super) struct Recorder {
    pub stage: Stage,
    pub recorded: recording::Stage,
    /// One entry for each step of the trace.
    pub touched: Vec<Touched>,
    /// How many steps of the viewer have been recorded.
    length: usize,
    /// Each frame in use, as it was last recorded.
    frames: Vec<Option<Frame>>,
}

/// The layout that records a row: it appends the number of each value to the stage's column of that name.
struct Appender<'a> {
    recorder: &'a mut Recorder,
    shared: &'a mut Shared,
}

impl Layout for Appender<'_> {
    fn kind(&self) -> Layouts {
        VIEWER
    }

    fn take(&mut self, column: Column, content: impl Content) {
        let numbers = self.recorder.recorded.columns.entry(column.key).or_default();
        numbers.resize(self.recorder.length, NULL);
        numbers.push(self.shared.number_of(&content));
    }
}

impl Recorder {
    pub fn new(stage: Stage, title: &'static str) -> Recorder {
        let columns = Default::default();
        let recorded = recording::Stage { name: stage.name(), title, cut: false, columns };
        Recorder { stage, recorded, touched: Vec::new(), length: 0, frames: Vec::new() }
    }

    pub fn add(&mut self, step: &Step, shared: &mut Shared) {
        if self.stage == Stage::Pass6 {
            Row::parts(step).for_each(|row| self.add_row(row, shared));
        } else {
            self.add_row(Row::whole(step), shared);
        }
        let links = Row::whole(step).links();
        self.touched.push(Touched {
            at: step.at() as Pos,
            end: links.end.map(|end| end as Pos),
            polish: links.polish,
            orders: links.orders,
            addresses: links.addresses.to_vec(),
        });
    }

    fn add_row(&mut self, row: Row, shared: &mut Shared) {
        let changed_frames = row.step.run().map_or(Vec::new(), |run| self.changed_frames(run));
        let links = row.links();
        let mut out = Appender { recorder: self, shared };
        row.lay_out(&mut out);
        out.data(VIEWER, "at", || row.step.at());
        out.data(VIEWER, "part", || row.number());
        out.data(VIEWER, "isLastPart", || row.is_last);
        out.data(VIEWER, "endsItem", || row.is_last && row.step.ends_item());
        out.data(VIEWER, "polishFrom", || links.polish.start);
        out.data(VIEWER, "polishTo", || links.polish.end);
        out.data(VIEWER, "ordersFrom", || links.orders.start);
        out.data(VIEWER, "ordersTo", || links.orders.end);
        if !changed_frames.is_empty() {
            out.data(VIEWER, "changedFrames", || changed_frames);
        }
        self.length += 1;
    }

    /// Returns the frames that have changed since they were last recorded, and remembers their new contents.
    fn changed_frames<'a>(&mut self, run: &'a RunState) -> Vec<ChangedFrame<'a>> {
        self.frames.resize(run.depth + 1, None);
        let mut changed = Vec::new();
        for (number, frame) in &run.changed_frames {
            if self.frames[*number].as_ref() != Some(frame) {
                self.frames[*number] = Some(frame.clone());
                changed.push(changed_frame(*number, frame));
            }
        }
        changed
    }

    /// Returns the recorded stage, with every column padded with `null` to the same length.
    pub fn finish(mut self) -> recording::Stage {
        self.recorded.columns.values_mut().for_each(|numbers| numbers.resize(self.length, NULL));
        self.recorded
    }
}

fn changed_frame(number: usize, frame: &Frame) -> ChangedFrame<'_> {
    let names = frame.names.iter().map(|it| NameParameter {
        name: &it.name,
        text: &it.text,
        frame: (!it.is_constant).then_some(it.frame),
    });
    let waiting = frame.stack.iter().flat_map(|stack| &stack.members);
    ChangedFrame {
        number,
        routine: &frame.routine,
        actual: frame.actual.as_deref(),
        line: frame.line,
        enclosing: frame.enclosing,
        variables: variables(frame),
        names: names.collect(),
        stack: waiting.clone().map(|operand| operand.value.to_string()).collect(),
        expressions: waiting.map(|operand| operand.expression.as_str()).collect(),
        omitted: frame.stack.as_ref().map_or(0, |stack| stack.omitted),
    }
}

/// Returns all the variables of a frame, also the hidden ones, in the order of their declarations.
fn variables(frame: &Frame) -> Vec<recording::Variable<'_>> {
    // The main frame holds the `own` variables of every block, so two of one name need not be nested.
    let is_outer = |hidden: &Variable| {
        !hidden.is_own && frame.variables.iter().any(|it| it.name == hidden.name && !it.is_own)
    };
    let hidden = frame.hidden.iter().map(|it| variable(it, is_outer(it)));
    let visible = frame.variables.iter().map(|it| variable(it, false));
    let mut all: Vec<_> = hidden.chain(visible).collect();
    all.sort_by_key(|it| it.declaration);
    all
}

fn variable(variable: &Variable, is_outer: bool) -> recording::Variable<'_> {
    let pair =
        |(lower, upper): &(i64, i64)| Bounds { lower: lower.to_string(), upper: upper.to_string() };
    let (value, array) = match &variable.value {
        Datum::Array { elements, length, bounds, .. } => {
            let elements = elements.iter().map(Datum::to_string).collect();
            let bounds = bounds.iter().map(pair).collect();
            (None, Some(Array { elements, length: *length, bounds }))
        }
        value => (Some(value.to_string()), None),
    };
    let Variable { ref name, declaration, is_own, .. } = *variable;
    recording::Variable { name, declaration, is_own, is_outer, value, array }
}
