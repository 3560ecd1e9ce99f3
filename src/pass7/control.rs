//! Orders for jumps, conditionals, subscripts, calls and routines.
//!
//! Where two paths meet, every waiting operand must be in the same place on both. So before the
//! paths part, the accumulator is freed and the waiting variables are saved.

use super::{Claim, Pass7, Place, RoutineState};
use crate::arithmetic::Type;
use crate::machine::{Condition, Opcode, Written};
use crate::polish::Op;
use crate::tables::{DeclId, Kind, LabelId, RoutineId};

impl Pass7 {
    /// Loads the top operand, emits an order that uses it, and pops it.
    pub(super) fn consume(&mut self, opcode: Opcode, ty: Type, number: u32) {
        debug_assert_eq!(self.stack[self.top()].ty, ty, "{opcode:?}");
        self.load(self.top());
        self.emit_numbered(opcode, ty, number);
        self.pop();
    }

    pub(super) fn place_label(&mut self, label: LabelId) {
        let labels = &mut self.code.labels;
        labels.resize(labels.len().max(label.index() + 1), u32::MAX);
        labels[label] = self.code.orders.len() as u32;
        self.outer = None;
    }

    pub(super) fn jump(&mut self, label: LabelId, condition: Condition) {
        self.jumps.push(self.len() as u32);
        self.emit_numbered(Opcode::Jump(condition), Type::None, label.raw());
    }

    /// Emits the jump that is taken if the top operand is false. A relation is tested by the jump
    /// itself. A Boolean value is loaded first, and is true if it is negative.
    pub(super) fn unless(&mut self, label: LabelId) {
        let top = self.top();
        self.save_variables(top);
        let condition = match self.stack[top].place {
            Place::Test(condition) => condition,
            _ => {
                self.load(top);
                Condition::NEGATIVE
            }
        };
        self.jump(label, condition.opposite());
        self.pop();
    }

    /// Moves the accumulator and the waiting variables to working cells. Pass 6 asks for this
    /// before some conditions and loops, in `Polish::saves`.
    pub(super) fn save_operands(&mut self) {
        self.saves_done += 1;
        self.clear_accumulator(Claim::Jump);
        self.save_variables(self.stack.len());
    }

    /// Ends a branch of a conditional expression, with its value in the accumulator.
    pub(super) fn end_branch(&mut self, float: bool) {
        if float {
            self.make_real(self.top());
        }
        self.load(self.top());
        self.pop();
    }

    pub(super) fn element(&mut self, opcode: Opcode, ty: Type, subscripts: u16, array: DeclId) {
        self.pass_but_last(subscripts.into());
        let address = self.variable(array);
        let written = match opcode {
            Opcode::ElementAddress => self.specification(array),
            _ => Written::AsItIs,
        };
        let order = self.emit(opcode, ty, address);
        order.count = subscripts;
        order.written = written;
        self.push_result(Place::Accumulator, ty);
    }

    /// Returns how a listing writes an order that refers to `name`: with its specified type, if it
    /// is a formal parameter.
    fn specification(&self, name: DeclId) -> Written {
        let decl = self.tables.decl(name);
        match decl.kind {
            Kind::Formal(_) => Written::Specified(decl.ty),
            _ => Written::AsItIs,
        }
    }

    /// Emits a symbol that may run other code, or that takes its operands in the next frame: a
    /// call, a use of a parameter called by name, or the making of arrays.
    pub(super) fn call(&mut self, op: Op) {
        let count = op.operands();
        let ty = op.result();
        let first = self.stack.len() - count;
        self.save_variables(first);
        self.pass(first, count);
        self.pop_operands(count);
        self.clear_accumulator(Claim::Call);
        let mut through = |opcode, formal| {
            let address = self.variable(formal);
            let written = self.specification(formal);
            let order = self.emit(opcode, ty, address);
            order.count = count as u16;
            order.written = written;
        };
        match op {
            Op::LoadName(_, formal) => through(Opcode::NameValue, formal),
            Op::TargetName(formal) => through(Opcode::NameAddress, formal),
            Op::CallFormal { formal, .. } => through(Opcode::CallFormal, formal),
            Op::Call { routine, count, .. } => {
                self.emit_numbered(Opcode::Call, ty, routine.raw()).count = count
            }
            Op::Standard { it, count } => {
                self.emit_numbered(Opcode::Standard, ty, it.number()).count = count
            }
            Op::Arrays { first, bounds } => {
                self.emit_numbered(Opcode::MakeArrays, ty, first.raw()).count = bounds
            }
            _ => unreachable!("{op:?} has its own arm"),
        }
        self.outer = None;
        if ty != Type::None {
            self.push_result(Place::Accumulator, ty);
        }
    }

    /// Begins a routine. Its orders stand where it is declared, with a jump past them.
    pub(super) fn open(&mut self, routine: RoutineId) {
        self.jump(self.tables.routine(routine).skip, Condition::ALWAYS);
        self.code.entries.resize(self.tables.routines.len(), 0);
        self.code.entries[routine] = self.len() as u32;
        let frame = RoutineState { routine, floor: self.stack.len(), ..RoutineState::default() };
        let saved = std::mem::replace(&mut self.saved, self.stack.len());
        let enclosing = std::mem::replace(&mut self.frame, frame);
        self.outer_frames.push((enclosing, saved));
        self.outer = None;
    }

    /// Ends a routine, with any result in the accumulator.
    pub(super) fn close(&mut self, ty: Type) {
        if ty == Type::None {
            self.emit_plain(Opcode::Return, ty);
        } else {
            if ty == Type::Any && self.stack[self.top()].ty != ty {
                self.fit(self.top(), ty);
            }
            self.consume(Opcode::Return, ty, 0);
        }
        let routine = self.tables.routine(self.frame.routine);
        debug_assert!(
            self.stack.len() == self.frame.floor
                && self.frame.taken.len() <= routine.depth as usize
        );
        self.place_label(routine.skip);
        (self.frame, self.saved) = self.outer_frames.pop().unwrap_or_default();
    }
}
