//! The state of a run as data, for the engines' traces.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::array::{Bound, list};
use super::{Actual, ActualKind, Address, Description, Frames, Runtime};
use crate::arithmetic::{Fault, Type, Value, Word, integer, is_true, real, truth};
use crate::scan::read_number;
use crate::source::{Code, Pos, shorten};
use crate::step::{
    Common, Datum, Frame, Home, NameParameter, Observer, RunState, Stack, Variable, View,
};
use crate::tables::{Cells, Class, DeclId, Kind, MAIN, Origin, Purpose, RESULT, RoutineId};

/// A trace lists at most this many variables of a frame, and this many elements of an array.
const MOST_VARIABLES: usize = 40;
const MOST_ELEMENTS: usize = 30;
/// The text of an actual parameter is shortened to this many characters.
const LONGEST_ACTUAL: usize = 40;

pub(crate) struct Inspector {
    cells: Cells,
    /// The first cell of each frame in use, starting with the main frame.
    frames: Vec<usize>,
    /// The numbers of the frames that have changed since the last report, if the view lists them.
    touched: Option<RefCell<BTreeSet<usize>>>,
}

/// The effects of a step that only the running system sees.
pub(crate) struct Effects {
    printed: String,
    stored: Option<Address>,
    /// Whether the step has made a frame.
    pub has_called: bool,
    /// The step's place in the source (for a return, the place of the call). `shown_at` is the
    /// place that the trace shows.
    at: Pos,
    pub shown_at: Pos,
}

impl Effects {
    /// Returns the fields that all kinds of step share. `reason` is called only if there is no
    /// fault.
    pub fn common(
        &self,
        fault: Option<&Fault>,
        ends_item: bool,
        view: &View,
        reason: impl FnOnce() -> String,
    ) -> Common {
        let (mut why, error) = match fault.map(|it| (it.code, it.message.clone())) {
            None => (reason(), None),
            Some((Code::NoValue, message)) => (message, None),
            Some((code, message)) => (format!("error: {message}"), Some(code.name())),
        };
        view.finish(&mut why);
        Common { at: self.shown_at as usize, why, error, ends_item }
    }
}

impl Inspector {
    pub fn new(runtime: &mut Runtime, view: View) -> Inspector {
        runtime.channels.echo = Some(String::new());
        let touched = view.changed_frames.then(RefCell::default);
        Inspector { cells: runtime.tables.cells(), frames: vec![runtime.main], touched }
    }

    /// Records a step at the place `at`, after which `frame` is the current frame. For a return,
    /// `back_at` is the place of the call.
    pub fn follow(
        &mut self,
        runtime: &mut Runtime,
        frame: usize,
        (at, back_at): (Pos, Option<Pos>),
        observer: &impl Observer,
    ) -> Effects {
        // A return from a hidden library is shown at its call, with the text that the library
        // printed.
        let is_hidden = |at| runtime.source.is_library(at) && !observer.wants(at);
        let shown_at = if is_hidden(at) { back_at.unwrap_or(at) } else { at };
        let is_hidden = is_hidden(shown_at);
        let has_called = self.frames.last().is_some_and(|&last| last < frame);
        self.frames.truncate(self.frames.partition_point(|&open| open < frame));
        self.frames.push(frame);
        let printed = match &mut runtime.channels.echo {
            Some(echo) if !is_hidden => std::mem::take(echo),
            _ => String::new(),
        };
        let stored = runtime.last_stored.take();
        // A call changes the caller's frame too: it now waits at that call.
        self.touch(frame);
        self.touch(frame - usize::from(has_called));
        if let Some(home) = stored.and_then(|address| self.home(runtime, address)) {
            self.touch(self.frames[home.frame]);
        }
        Effects { printed, stored, has_called, at: back_at.unwrap_or(at), shown_at }
    }

    /// Records a change to the frame that holds `cell`.
    pub fn touch(&self, cell: usize) {
        if let Some(touched) = &self.touched {
            touched.borrow_mut().insert(self.holder(cell));
        }
    }

    /// How many calls are under way.
    pub fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    /// Where the frame with this number begins, if it is in use.
    pub fn start_of(&self, number: usize) -> Option<usize> {
        self.frames.get(number).copied()
    }

    /// The number of the frame that holds a cell.
    fn holder(&self, cell: usize) -> usize {
        self.frames.partition_point(|&frame| frame <= cell).saturating_sub(1)
    }

    /// Where the variable or the element at an address lives.
    fn home(&self, runtime: &Runtime, address: Address) -> Option<Home> {
        if address.array() == 0 {
            return self.home_of_cell(runtime, address.offset());
        }
        let array = runtime.arrays.get(address.array())?;
        // An `own` array is in the main frame, whichever call has made it.
        let is_in_main = runtime.tables.decl(array.decl).routine == MAIN;
        let frame = if is_in_main { 0 } else { self.holder(array.owner.0) };
        Some(Home { frame, declaration: array.decl.index(), element: Some(address.offset()) })
    }

    /// Returns where the variable in a cell of the store lives, or `None` if no declaration has
    /// that cell.
    pub fn home_of_cell(&self, runtime: &Runtime, cell: usize) -> Option<Home> {
        let frame = self.holder(cell);
        let start = self.frames[frame];
        let decl = self.cells.get(&(runtime.routine(start), cell.wrapping_sub(start) as u32))?;
        Some(Home { frame, declaration: decl.index(), element: None })
    }

    /// Returns a word of type `ty` as a trace shows it.
    pub fn show(&self, runtime: &Runtime, ty: Type, word: Word) -> Datum {
        let tables = runtime.tables;
        let description = Description(word);
        match ty {
            _ if let Some(formula) = runtime.unknowns.get(word) => Datum::Unknown(formula.text),
            Type::Any => {
                let value = runtime.unpack(ty, word);
                self.show(runtime, value.ty, value.word)
            }
            Type::Integer => Datum::Integer(integer(word)),
            Type::Real => Datum::Real(real(word)),
            Type::Boolean if word == truth(is_true(word)) => Datum::Boolean(is_true(word)),
            Type::Address => Datum::Place(self.place(runtime, Address(word))),
            Type::Label | Type::Parameter if word == 0 => Datum::Text("nowhere".into()),
            Type::Label => Datum::Text(tables.name_of(description.decl()).into()),
            Type::Parameter => Datum::Parameter(name(runtime, description)),
            _ => Datum::Text(tables.pools.show(Value::new(ty, word))),
        }
    }

    /// The name of the variable at an address.
    fn place(&self, runtime: &Runtime, address: Address) -> String {
        if let Some(label) = address.label() {
            return self.show(runtime, Type::Label, label).to_string();
        }
        let tables = runtime.tables;
        let address = runtime.current(address).unwrap_or(address);
        if let Some(array) = runtime.arrays.get(address.array()).filter(|_| address.array() != 0) {
            return format!(
                "{}[{}]",
                tables.name_of(array.decl),
                list(&array.subscripts(address.offset()))
            );
        }
        let home = self.home_of_cell(runtime, address.offset());
        home.map_or("variable", |it| tables.name_of(DeclId::from_usize(it.declaration))).into()
    }

    /// The text of the actual parameter that a word describes, and the frame in which it is evaluated.
    pub fn actual(&self, runtime: &Runtime, word: Word) -> (String, usize) {
        let description = Description(word);
        let cell = match description.kind() {
            ActualKind::Array => {
                runtime.arrays.get(description.place()).map_or(0, |array| array.owner.0)
            }
            _ => description.place(),
        };
        (actual_text(runtime, description), self.holder(cell))
    }

    /// Explains a use of a formal parameter that is called by name. `word` is the description in
    /// the formal's cell, and `has_called` says whether the use called a routine.
    pub fn by_name(&self, runtime: &Runtime, formal: &str, word: Word, has_called: bool) -> String {
        let (text, frame) = self.actual(runtime, word);
        match has_called {
            true => format!("call by name: `{formal}` is `{text}`, evaluated now in frame {frame}"),
            false if Description(word).kind() == ActualKind::Constant => {
                format!("call by name: `{formal}` is the constant `{text}`")
            }
            false => format!("call by name: `{formal}` is `{text}` of frame {frame}"),
        }
    }

    /// Explains the return from a routine.
    pub fn returns(&self, runtime: &Runtime, routine: RoutineId, ty: Type) -> String {
        let text = routine_text(runtime, routine);
        match (runtime.tables.routine(routine).purpose, ty) {
            (Purpose::Thunk(_), Type::Address) => {
                format!("call by name: the place of `{text}` goes back to where it is used")
            }
            (Purpose::Thunk(_), _) => {
                format!("call by name: the value of `{text}` goes back to where it is used")
            }
            (_, Type::None) => format!("`{text}` returns, and its frame is given up"),
            _ => format!("`{text}` returns its value, and its frame is given up"),
        }
    }

    /// Returns the state after a step. `call_site` maps a return address to the place of its call.
    pub fn state(
        &self,
        runtime: &Runtime,
        effects: Effects,
        call_site: impl Fn(usize) -> Pos,
        view: &View,
    ) -> RunState {
        let stored = effects.stored.and_then(|address| {
            let word = runtime.load_at(address, address.ty()).ok()?;
            let value = self.show(runtime, address.ty(), word);
            Some(Variable::new(self.place(runtime, address), value))
        });
        let called_at = |number: usize| {
            Some(call_site(runtime.resume(*self.frames.get(number).filter(|_| number > 0)?)))
        };
        let omitted = if view.frames {
            self.frames.len().saturating_sub(view.depth)
        } else {
            self.frames.len()
        };
        // A frame that waits for a call is at the place of that call. The last frame is at this
        // step.
        let frame = |number| {
            self.frame(
                runtime,
                number,
                called_at(number),
                called_at(number + 1).or((!effects.has_called).then_some(effects.at)),
            )
        };
        let frames = Stack { omitted, members: (omitted..self.frames.len()).map(frame).collect() };
        let touched = self.touched.iter().flat_map(RefCell::take);
        let changed_frames = touched
            .filter(|&number| number < self.frames.len())
            .map(|number| (number, frame(number)))
            .collect();
        RunState {
            stored,
            stored_in: effects.stored.and_then(|address| self.home(runtime, address)),
            printed: effects.printed,
            depth: self.frames.len() - 1,
            frames,
            changed_frames,
        }
    }

    fn frame(
        &self,
        runtime: &Runtime,
        number: usize,
        called_at: Option<Pos>,
        at: Option<Pos>,
    ) -> Frame {
        let tables = runtime.tables;
        let start = self.frames[number];
        let routine = runtime.routine(start);
        let mut frame = Frame {
            routine: tables.routine_name(routine),
            actual: matches!(tables.routine(routine).purpose, Purpose::Thunk(_))
                .then(|| routine_text(runtime, routine)),
            line: called_at.map(|at| runtime.source.location(at).line),
            enclosing: called_at.map(|_| self.holder(runtime.link(start))),
            variables: Vec::new(),
            hidden: Vec::new(),
            names: Vec::new(),
            stack: None,
        };
        let is_running = |id: DeclId| {
            let decl = tables.decl(id);
            let is_visible = decl.origin != Origin::Hidden || decl.cell == RESULT;
            let is_permanent = decl.block == tables.outermost || decl.origin == Origin::Own;
            let extent = tables.block(decl.block).extent;
            let is_in_block =
                extent.is_none_or(|it| at.is_some_and(|at| (it.start..=it.end).contains(&at)));
            is_visible && (is_permanent || is_in_block)
        };
        let decls = self.cells.range((routine, 0)..=(routine, u32::MAX)).map(|(_, &id)| id);
        for id in decls.filter(|&id| is_running(id)).take(MOST_VARIABLES) {
            let decl = tables.decl(id);
            let name = String::from(tables.name_of(id));
            let word = runtime.store[start + decl.cell as usize];
            // An inner declaration hides an outer one.
            frame.hidden.extend(frame.variables.extract_if(.., |outer| outer.name == name));
            if decl.origin == Origin::ByName {
                let (text, evaluated_in) = self.actual(runtime, word);
                // A signed number is compiled as a thunk, but needs no frame, so it is shown as a
                // constant.
                let is_constant = Description(word).kind() == ActualKind::Constant
                    || read_number(&text, tables.machine).is_some();
                frame.names.push(NameParameter { name, text, frame: evaluated_in, is_constant });
                continue;
            }
            let value = match decl.class() {
                Class::Array => self.array(runtime, id, word),
                _ => Some(self.show(runtime, decl.ty, word)),
            };
            let declaration = Some(id.index());
            let is_own = decl.origin == Origin::Own;
            if let Some(value) = value {
                frame.variables.push(Variable { name, value, declaration, is_own });
            }
        }
        frame
    }

    /// Returns an array as a trace shows it, or `None` if the array is not allocated yet. Until
    /// then, its cell may hold any word.
    fn array(&self, runtime: &Runtime, id: DeclId, word: Word) -> Option<Datum> {
        let is_formal = matches!(runtime.tables.decl(id).kind, Kind::Formal(_));
        let array = runtime.arrays.get(Description(word).place())?;
        let show = |&element| self.show(runtime, Description(word).ty(), element);

        (!array.bounds.is_empty() && (array.decl == id || is_formal)).then(|| Datum::Array {
            elements: array.cells.iter().take(MOST_ELEMENTS).map(show).collect(),
            length: array.cells.len(),
            bounds: array.bounds.iter().map(Bound::limits).collect(),
        })
    }
}

/// Returns an actual parameter as it is written in the source.
pub(super) fn actual_text(runtime: &Runtime, description: Description) -> String {
    match description.described() {
        _ if description.0 == 0 => "nowhere".into(),
        Actual::Expression(routine) | Actual::Element(routine) | Actual::Procedure(routine) => {
            routine_text(runtime, routine)
        }
        _ => name(runtime, description),
    }
}

/// Returns the name of the thing that a description stands for.
fn name(runtime: &Runtime, description: Description) -> String {
    match description.kind() {
        ActualKind::Array => runtime
            .arrays
            .get(description.place())
            .map_or("", |array| runtime.tables.name_of(array.decl))
            .into(),
        _ => description.described().name(runtime.tables),
    }
}

/// Returns a procedure's name, or a thunk's expression as it is written in the source.
fn routine_text(runtime: &Runtime, id: RoutineId) -> String {
    let routine = runtime.tables.routine(id);
    match routine.purpose {
        Purpose::Thunk(_) => shorten(runtime.source.slice(routine.text), LONGEST_ACTUAL).into(),
        Purpose::Adapter(decl) => runtime.tables.name_of(decl).into(),
        _ => runtime.tables.routine_name(id),
    }
}
