//! The Polish string as it grows, and how deep each routine's operand stack will get.

use super::power::WaitingPower;
use crate::arithmetic::{Binary, Machine, Type};
use crate::polish::{Op, PolishSymbol};
use crate::source::Pos;
use crate::tables::{DeclId, LoopId, MAIN, NO_LOOP, RoutineId};

/// A routine whose symbols are being put out.
#[derive(Clone, Copy)]
pub(super) struct OpenRoutine {
    pub id: RoutineId,
    /// The depth of its operand stack here, and the greatest so far.
    pub depth: i32,
    pub deepest: i32,
    /// The innermost `for` body with labels.
    pub running: LoopId,
}

impl OpenRoutine {
    fn new(id: RoutineId) -> OpenRoutine {
        OpenRoutine { id, depth: 0, deepest: 0, running: NO_LOOP }
    }
}

pub(crate) struct PolishOutput {
    pub symbols: Vec<PolishSymbol>,
    /// How many symbols before these have been handed on.
    pub(super) handed_on: usize,
    pub(super) routine: OpenRoutine,
    /// The routines round that one.
    pub(super) outer: Vec<OpenRoutine>,
    /// Whether conversions are put out as the compiler that shipped did it.
    pub(super) is_gier4: bool,
    pub(super) powers: Vec<WaitingPower>,
    /// Formal parameters, each after the place of a symbol that works on it.
    pub(super) suspects: Vec<(Pos, DeclId)>,
}

impl PolishOutput {
    pub fn new(machine: Machine) -> PolishOutput {
        let routine = OpenRoutine::new(MAIN);
        PolishOutput {
            symbols: Vec::new(),
            handed_on: 0,
            routine,
            outer: Vec::new(),
            is_gier4: machine == Machine::Gier,
            powers: Vec::new(),
            suspects: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn put(&mut self, op: Op, at: Pos) {
        self.symbols.push(PolishSymbol { op, at });
        let is_power = matches!(op, Op::Binary { op: Binary::Power, .. });
        if self.is_gier4 || is_power || !self.powers.is_empty() {
            self.rewrite_last();
        }
        self.routine.depth += i32::from(op.result() != Type::None) - op.operands() as i32;
        self.routine.deepest = self.routine.deepest.max(self.routine.depth);
    }

    /// Puts out the last symbol again, as the GIER or a power before it needs it.
    #[cold]
    fn rewrite_last(&mut self) {
        let Some(PolishSymbol { op, at }) = self.symbols.pop() else { return };
        let op = if self.is_gier4 { self.convert_as_gier4(op, at) } else { self.follow_powers(op) };
        self.symbols.push(PolishSymbol { op, at });
    }

    /// Puts out `:=` for a variable of type `ty`, with what the value needs to get that type.
    pub fn put_assign(&mut self, ty: Type, value: Type, keep: bool, at: Pos) {
        if (ty, value) == (Type::Integer, Type::Real) {
            self.put(Op::Round, at);
        }
        self.put(Op::Assign { ty, float: (ty, value) == (Type::Real, Type::Integer), keep }, at);
    }

    /// How deep the current routine's operand stack has been.
    pub fn deepest(&self) -> u32 {
        self.routine.deepest as u32
    }

    pub fn last(&self) -> Option<Op> {
        self.symbols.last().map(|last| last.op)
    }

    /// How many symbols have been put out in all.
    pub fn len(&self) -> usize {
        self.handed_on + self.symbols.len()
    }

    pub fn enter(&mut self, routine: RoutineId) {
        self.outer.push(std::mem::replace(&mut self.routine, OpenRoutine::new(routine)));
    }

    /// Goes back to the routine round the current one, and gives the one that is left.
    pub(super) fn leave(&mut self) -> Option<OpenRoutine> {
        Some(std::mem::replace(&mut self.routine, self.outer.pop()?))
    }
}
