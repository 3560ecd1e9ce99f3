//! Steps as JSON, one object a line, streamed.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Format, Heading};
use crate::arithmetic::Type;
use crate::present::Appearance;
use crate::source::{Location, Pos, Source};
use crate::step::{Datum, Frame, RunState, Stage, Step, Variable, View, WaitingOperator};

/// So many reals are remembered with their digits. It is a prime, so that every bit of a real has a
/// say in its slot.
const REALS: usize = 1021;

/// A byte that is not ASCII, and one that may be part of a character that must be escaped or respelt.
const FOREIGN: u8 = 1;
const SUSPECT: u8 = 2;
const CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            // The last three are in the other controls, and in those that turn the text's direction.
            ..b' ' | b'"' | b'\\' | 0x7F | 0x80 | 0x81 | 0xC2 => SUSPECT,
            0x82.. => FOREIGN,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

pub(crate) struct Json<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    /// The same with its libraries' files, if it uses any.
    whole: Option<Arc<Source>>,
    appearance: Appearance,
    /// Bytes, since a `String` makes a call for each character that it takes.
    line: Vec<u8>,
    /// Where the last step came from.
    last: (Pos, Location),
    /// Reals that were written lately. Most stay in sight for many steps, and finding their digits
    /// is slow.
    reals: Vec<(u64, String)>,
}

impl<'a> Json<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source, appearance: Appearance) -> Json<'a> {
        let last = (0, source.location(0));
        let reals = vec![Default::default(); REALS];
        Json { out, source, whole: None, appearance, line: Vec::new(), last, reals }
    }

    #[inline(always)]
    fn append(&mut self, text: &str) {
        self.line.extend_from_slice(text.as_bytes());
    }

    /// Begins a member of the object or the list that is open.
    fn next(&mut self) -> &mut Self {
        if !matches!(self.line.last(), Some(b'{' | b'[')) {
            self.line.push(b',');
        }
        self
    }

    /// Inlined, so that the name is copied without a call.
    #[inline(always)]
    fn field(&mut self, name: &str) -> &mut Self {
        self.next().quoted(name);
        self.line.push(b':');
        self
    }

    #[inline(always)]
    fn quoted(&mut self, text: &str) {
        self.line.push(b'"');
        self.append(text);
        self.line.push(b'"');
    }

    /// Begins a field whose name comes from the source.
    fn named(&mut self, name: &str) -> &mut Self {
        self.next().string(name);
        self.line.push(b':');
        self
    }

    fn number(&mut self, number: usize) {
        self.append(itoa::Buffer::new().format(number));
    }

    /// A string is respelt before it is escaped.
    fn string(&mut self, text: &str) {
        let classes = text.bytes().fold(0, |classes, byte| classes | CLASSES[usize::from(byte)]);
        if classes == 0 || classes == FOREIGN && !self.appearance.ascii {
            self.quoted(text);
        } else {
            self.append(&serde_json::Value::from(self.appearance.spell(text)).to_string());
        }
    }

    fn displayed(&mut self, value: impl Display) {
        self.string(&value.to_string());
    }

    fn waiting(&mut self, operator: &WaitingOperator) {
        match self.appearance.ascii {
            true => self.displayed(operator),
            false => {
                self.line.push(b'"');
                self.append(operator.first_operand.map_or("", Type::name));
                self.append(operator.symbol);
                self.line.push(b'"');
            }
        }
    }

    fn datum(&mut self, datum: &Datum) {
        match *datum {
            Datum::Integer(n) => self.quoted(itoa::Buffer::new().format(n)),
            Datum::Real(x) => {
                let (known, digits) = &mut self.reals[(x.to_bits() % REALS as u64) as usize];
                if *known != x.to_bits() || digits.is_empty() {
                    *known = x.to_bits();
                    digits.clear();
                    let _ = write!(digits, "\"{datum}\"");
                }
                self.line.extend_from_slice(digits.as_bytes());
            }
            _ => self.displayed(datum),
        }
    }

    fn list<T>(&mut self, members: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.line.push(b'[');
        members.iter().for_each(|member| write(self.next(), member));
        self.line.push(b']');
    }

    fn strings(&mut self, members: &[String]) {
        self.list(members, |json, member| json.string(member));
    }

    fn object(&mut self, fields: impl FnOnce(&mut Self)) {
        self.line.push(b'{');
        fields(self);
        self.line.push(b'}');
    }

    fn variables(&mut self, variables: &[Variable]) {
        self.object(|json| variables.iter().for_each(|it| json.named(&it.name).datum(&it.value)));
    }

    fn step_fields(&mut self, step: &Step) {
        let at = step.at() as Pos;
        self.last = (at, self.whole.as_deref().unwrap_or(self.source).location_near(at, self.last));
        let Location { line, column } = self.last.1;
        self.field("stage").quoted(step.stage().name());
        if let Some(whole) = self.whole.as_ref().filter(|whole| whole.is_library(at)).cloned() {
            self.field("file").string(whole.name_at(at));
        }
        self.field("line").number(line);
        self.field("column").number(column);
        self.field(if step.stage() == Stage::Machine { "order" } else { "symbol" })
            .string(step.symbol());
        match step {
            Step::Pass6(step) => {
                self.field("operators").list(&step.operators.members, |json, it| json.waiting(it));
                self.field("priorities")
                    .list(&step.operators.members, |json, it| json.number(it.priority.into()));
                self.field("types").list(&step.types.members, |json, ty| json.quoted(ty.name()));
                self.field("output").strings(&step.output);
                self.field("choices").list(&step.choices, |json, choice| {
                    json.object(|json| {
                        json.field("operator").string(&choice.operator);
                        json.field("operands")
                            .list(&choice.operands, |json, ty| json.quoted(ty.name()));
                        json.field("result").quoted(choice.result.name());
                        json.field("why").string(&choice.why);
                    })
                });
            }
            Step::Translation(step) => {
                let operators = &step.operators.members;
                self.field("operators").list(operators, |json, it| json.string(&it.word));
                self.field("priorities").list(operators, |json, it| match it.priority {
                    Some(number) => json.append(itoa::Buffer::new().format(number)),
                    None => json.append("null"),
                });
                self.field("types").strings(&[]);
                self.field("output").strings(&step.output);
                self.field("choices").strings(&[]);
            }
            Step::Eval(step) => {
                let stack = &step.stack.members;
                self.field("stack").list(stack, |json, it| json.datum(&it.value));
                self.field("expressions").list(stack, |json, it| json.string(&it.expression));
            }
            Step::Pass7(step) => {
                self.field("operands").strings(&step.operands.members);
                self.field("holds").strings(&step.holds.members);
                self.field("orders").strings(&step.orders);
                self.field("moves").list(&step.moves, |json, it| {
                    json.object(|json| {
                        json.field("value").string(&it.value);
                        json.field("to").string(&it.to);
                    })
                });
            }
            Step::Machine(step) => {
                self.field("registers").object(|json| {
                    json.field(step.accumulator_name).datum(&step.accumulator);
                    json.field("M").datum(&step.m);
                    json.field("p").datum(&Datum::Integer(step.p as i64));
                });
                self.field("cells").variables(&step.cells);
            }
        }
        if let Some(run) = step.run() {
            self.run_fields(run);
        }
        if let Some(code) = step.error() {
            self.field("error").string(code);
        }
        self.field("why").string(step.why());
    }

    fn run_fields(&mut self, run: &RunState) {
        if let Some(stored) = &run.stored {
            self.field("stored").object(|json| {
                json.field("cell").string(&stored.name);
                json.field("value").datum(&stored.value);
            });
        }
        if !run.printed.is_empty() {
            self.field("printed").string(&run.printed);
        }
        self.field("depth").number(run.depth);
        if !run.frames.members.is_empty() {
            self.field("frames").list(&run.frames.members, |json, frame| {
                json.object(|json| json.frame_fields(frame))
            });
        }
    }

    fn frame_fields(&mut self, frame: &Frame) {
        self.field("routine").string(&frame.routine);
        if let Some(actual) = &frame.actual {
            self.field("actual").string(actual);
        }
        for (name, number) in [("line", frame.line), ("enclosing", frame.enclosing)] {
            match number {
                Some(number) => self.field(name).number(number),
                None => self.field(name).append("null"),
            }
        }
        self.field("variables").variables(&frame.variables);
        if let Some(stack) = &frame.stack {
            self.field("stack").list(&stack.members, |json, it| json.datum(&it.value));
        }
        self.field("names").object(|json| {
            for parameter in &frame.names {
                json.named(&parameter.name).object(|json| {
                    json.field("text").string(&parameter.text);
                    json.field("frame").number(parameter.frame);
                });
            }
        });
    }
}

impl Format for Json<'_> {
    fn view(&self, asked: View) -> View {
        asked
    }

    fn begin(&mut self, heading: &Heading) -> io::Result<()> {
        self.whole.clone_from(&heading.whole);
        Ok(())
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        self.line.clear();
        self.object(|json| json.step_fields(&step));
        self.line.push(b'\n');
        self.out.write_all(&self.line).map(ControlFlow::Continue)
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}
