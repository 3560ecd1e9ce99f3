//! The declarations that hold code: array bounds, switch lists and procedure bodies.

use super::priority::{CLOSER, OPENER};
use super::select::Need;
use super::{Frame, Pass6, Pending, Why};
use crate::arithmetic::{Type, Value};
use crate::polish::Op;
use crate::source::{Code, Pos};
use crate::step::Observer;
use crate::syntax::{Placed, Symbol};
use crate::tables::{Class, DeclId, Kind, LabelId, MAIN, Origin, RoutineId};

impl<O: Observer> Pass6<'_, O> {
    pub(super) fn open_bounds(&mut self, first: DeclId) -> Why {
        // At an expression file's own level an array is made where it is declared, so any name
        // there may be in its bounds.
        let at_file_level = self.operators.len() == 1 && self.frame.routine == MAIN;
        self.bounds_of = (!at_file_level).then_some(self.tables.decl(first).block);
        self.wait(Pending::Bounds(first), OPENER, false);
        Why::Said("the bounds open")
    }

    pub(super) fn next_bound(&mut self) -> Why {
        let bound = self.pop_type();
        let ty = self.demand(Need::Number, bound, Code::OperandType, |_| "a bound must be".into());
        self.convert(ty, Type::Integer, bound.start);
        self.push_type(Type::Integer, bound.start);
        Why::Said("a bound is complete")
    }

    /// `lower upper … array(a)`
    pub(super) fn close_bounds(&mut self, first: DeclId) -> Why {
        self.next_bound();
        self.emit(
            Op::Arrays { bounds: self.types.len() as u16, first },
            self.tables.decl(first).at,
        );
        self.types.clear();
        self.bounds_of = None;
        Why::Said("the array is made from its bounds")
    }

    pub(super) fn open_routine(&mut self, routine: RoutineId, at: Pos) {
        self.tables.routine_mut(routine).skip = self.tables.new_labels(1);
        self.emit(Op::Open(routine), at);
        self.outer_frames.push(std::mem::replace(&mut self.frame, Frame::of(routine)));
    }

    pub(super) fn close_routine(&mut self, ty: Type, at: Pos) {
        self.emit(Op::Return(ty), at);
        self.tables.routine_mut(self.frame.routine).depth = self.frame.deepest as u32;
        self.frame = self.outer_frames.pop().unwrap_or(self.frame);
    }

    /// `procedure(p) …`
    pub(super) fn procedure(&mut self, routine: RoutineId) -> Why {
        let heading = self.tables.routine(routine).clone();
        self.open_routine(routine, self.now.at);
        self.open_procedures.insert(routine);
        self.scope.enter(self.tables, self.tables.block(heading.body).parent);
        self.scope.enter(self.tables, heading.body);
        for formal in heading.formals {
            let decl = self.tables.decl(formal);
            if (decl.kind, decl.origin) == (Kind::Formal(Class::Array), Origin::ByValue) {
                self.emit(Op::CopyArray(formal), decl.at);
            }
        }
        if heading.running_loop.is_some() {
            self.clear(heading.body);
        }
        self.wait(Pending::Procedure(routine), CLOSER, false);
        Why::Said("a procedure body begins; it is passed over until it is called")
    }

    /// `… p return`
    pub(super) fn end_procedure(&mut self, routine: RoutineId, at: Pos) {
        self.leave_block(at);
        self.leave_block(at);
        let (ty, result) = (self.tables.routine(routine).ty, self.tables.routine(routine).result);
        if let Some(result) = result {
            self.emit(Op::Load(ty, result), at);
        }
        self.close_routine(ty, at);
        self.open_procedures.remove(&routine);
    }

    pub(super) fn emit_case(&mut self, labels: std::ops::Range<LabelId>, at: Pos) {
        self.tables.cases.push(labels);
        self.emit(Op::Case(self.tables.cases.len() as u32 - 1), at);
    }

    /// `switch(s) index case(L1..Ln) nowhere jump(L) L1: …`
    pub(super) fn switch(&mut self, routine: RoutineId) -> Why {
        let (at, heading) = (self.now.at, self.tables.routine(routine).clone());
        self.open_routine(routine, at);
        let first = self.tables.new_labels(heading.choices + 1);
        self.choices = first..first + heading.choices;
        self.emit(Op::Load(Type::Integer, heading.formals.start), at);
        self.emit_case(self.choices.clone(), at);
        let nowhere = self.tables.pools.constants.intern(Value::new(Type::Label, 0));
        self.emit(Op::Constant(Type::Label, nowhere), at);
        self.begin_choice();
        self.wait(Pending::Switch(routine), OPENER, true);
        Why::Said("a switch is a routine that chooses a label by its index")
    }

    fn begin_choice(&mut self) {
        self.emit(Op::Yield { float: false, label: self.choices.end }, self.now.at);
        if let Some(label) = self.choices.next() {
            self.emit(Op::Label(label), self.now.at);
        }
    }

    fn end_choice(&mut self) {
        let choice = self.pop_type();
        self.demand(Need::Exactly(Type::Label), choice, Code::OperandType, |_| {
            "a member of a switch must be".into()
        });
    }

    pub(super) fn next_choice(&mut self) -> Why {
        self.end_choice();
        self.begin_choice();
        Why::Said("one choice is complete")
    }

    pub(super) fn end_switch(&mut self) {
        let at = self.pop_operator().at;
        self.end_choice();
        self.emit(Op::Join { ty: Type::Label, float: false, label: self.choices.end }, at);
        self.close_routine(Type::Label, at);
    }

    /// Where the text of an item begins that has `first` as its first symbol.
    pub(super) fn start_of(&self, first: Placed) -> Pos {
        match first.symbol {
            Symbol::OpenBounds(array) => self.tables.decl(array).at,
            _ => first.at,
        }
    }
}
