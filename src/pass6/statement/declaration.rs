//! The declarations that hold code: array bounds, switch lists and procedure bodies.

use rustc_hash::FxHashSet;

use super::delimiter::Delimiter;
use crate::arithmetic::{Type, Value};
use crate::pass6::explain::log::OperandRole;
use crate::pass6::{Need, Pass6, Why};
use crate::polish::Op;
use crate::source::Pos;
use crate::step::Observer;
use crate::tables::{BlockId, Class, DeclId, Ids, Kind, LabelId, MAIN, Origin, Purpose, RoutineId};

#[derive(Default)]
pub(crate) struct Declarations {
    /// The procedures whose bodies are being read.
    pub open_procedures: FxHashSet<RoutineId>,
    /// The block whose names the bounds now being read must not use.
    pub bounds_of: Option<BlockId>,
    /// The labels of the switch's choices that are still to come. `choices.end` marks the end of
    /// the switch.
    choices: Ids<LabelId>,
}

impl<O: Observer> Pass6<'_, O> {
    pub fn open_bounds(&mut self, first: DeclId) -> Why {
        // At the top level of an expression file an array is made where it is declared, so its
        // bounds may use other names of that level.
        let at_file_level = self.naur.operators.is_empty() && self.naur.output.routine.id == MAIN;
        self.declarations.bounds_of = (!at_file_level).then_some(self.tables.decl(first).block);
        self.wait(Delimiter::Bounds { first });
        Why::About("the bounds of {} follow", self.tables.decl(first).at)
    }

    pub fn next_bound(&mut self) -> Why {
        let bound = self.take_as(Need::Number, "a bound must be");
        self.convert(bound, Type::Integer, OperandRole::Bound, bound.start);
        self.push_type(Type::Integer, bound.start);
        Why::Said("a bound is complete, and its type stays")
    }

    /// Ends the bounds of an array segment: `lower upper … array(a)`.
    pub fn close_bounds(&mut self, first: DeclId) -> Why {
        self.next_bound();
        let at = self.tables.decl(first).at;
        self.emit(Op::Arrays { bounds: self.naur.types.len() as u16, first }, at);
        self.naur.types.clear();
        self.declarations.bounds_of = None;
        Why::About("{} will be made from these bounds when the run gets here", at)
    }

    pub fn open_routine(&mut self, routine: RoutineId, at: Pos) {
        self.tables.routine_mut(routine).skip = self.tables.new_labels(1);
        self.emit(Op::Open(routine), at);
        self.naur.output.enter(routine);
    }

    pub fn close_routine(&mut self, ty: Type, at: Pos) {
        self.emit(Op::Return(ty), at);
        if let Some(routine) = self.naur.output.leave() {
            self.tables.routine_mut(routine.id).depth = routine.deepest as u32;
        }
    }

    /// Begins the body of a procedure: `procedure(p) …`.
    pub fn procedure(&mut self, routine: RoutineId) -> Why {
        let heading = self.tables.routine(routine).clone();
        self.open_routine(routine, self.at());
        self.declarations.open_procedures.insert(routine);
        self.block = heading.body;
        for formal in heading.formals {
            let decl = self.tables.decl(formal);
            if (decl.kind, decl.origin) == (Kind::Formal(Class::Array), Origin::ByValue) {
                self.emit(Op::CopyArray(formal), decl.at);
            }
        }
        if heading.has_labelled_loop {
            self.clear(heading.body);
        }
        self.wait(Delimiter::Procedure(routine));
        Why::Said("the body follows; a run passes over it until it is called")
    }

    /// Ends the body of a procedure: `… return`, or `… p return` for a function.
    pub fn end_procedure(&mut self, routine: RoutineId, at: Pos) {
        self.leave_block(at);
        self.leave_block(at);
        let ty = self.tables.routine(routine).ty;
        let result = self.tables.routine(routine).result;
        if let Some(result) = result {
            self.emit(Op::Load(ty, result), at);
        }
        self.close_routine(ty, at);
        self.declarations.open_procedures.remove(&routine);
        if let Purpose::Procedure(decl) = self.tables.routine(routine).purpose {
            let words = if result.is_some() {
                "the body of {} ends, and returns what was assigned to its name"
            } else {
                "the body of {} ends, and returns"
            };
            self.naur.note(Why::About(words, self.tables.decl(decl).at));
        }
    }

    pub fn emit_case(&mut self, labels: Ids<LabelId>, at: Pos) {
        let case = self.tables.cases.push(labels);
        self.emit(Op::Case(case), at);
    }

    /// Begins a switch, which is a routine from an index to a label:
    /// `switch(s) index case(L1..Ln) nowhere jump(L) L1: …`. An index out of range gives `nowhere`,
    /// a label to which `go to` does nothing.
    pub fn switch(&mut self, routine: RoutineId) -> Why {
        let at = self.at();
        let heading = self.tables.routine(routine).clone();
        self.open_routine(routine, at);
        let first = self.tables.new_labels(heading.choices as usize + 1);
        self.declarations.choices = Ids::counted(first, heading.choices as usize);
        self.emit(Op::Load(Type::Integer, heading.formals.start), at);
        self.emit_case(self.declarations.choices.clone(), at);
        let nowhere = self.tables.pools.constants.intern(Value::new(Type::Label, 0));
        self.emit(Op::Constant(Type::Label, nowhere), at);
        self.begin_choice();
        self.wait(Delimiter::Switch);
        Why::Said("a switch is a routine that chooses a label by its index")
    }

    fn begin_choice(&mut self) {
        let label = self.declarations.choices.end;
        self.emit(Op::Yield { float: false, pack: false, label }, self.at());
        if let Some(label) = self.declarations.choices.next() {
            self.emit(Op::Label(label), self.at());
        }
    }

    fn end_choice(&mut self) {
        self.take_as(Need::Exactly(Type::Label), "a member of a switch must be");
    }

    pub fn next_choice(&mut self) -> Why {
        self.end_choice();
        self.begin_choice();
        Why::Said("one label of the switch is complete")
    }

    pub fn end_switch(&mut self) {
        let at = self.partner().at;
        self.end_choice();
        let label = self.declarations.choices.end;
        self.emit(Op::Join { ty: Type::Label, float: false, label }, at);
        self.close_routine(Type::Label, at);
        self.naur.note(Why::Said("the switch ends, and returns the label that was picked"));
    }
}
