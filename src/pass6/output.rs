//! The Polish string as it grows, and how deep each routine's operand stack will get.
//!
//! Symbols are only appended. The few that learn something later are patched, by an index that has
//! travelled on one of the stacks.

use rustc_hash::FxHashMap;

use super::operand::form::Index;
use crate::arithmetic::{Compiler, Machine, Type};
use crate::polish::{Op, PolishSymbol};
use crate::runtime::FaultNotes;
use crate::source::Pos;
use crate::tables::{DeclId, LoopId, MAIN, NO_LOOP, RoutineId};

/// A routine whose symbols are being emitted.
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
    pub(super) compiler: Compiler,
    /// Each symbol that has been changed for the sake of a power, as the types had chosen it.
    pub(super) chosen: FxHashMap<Index, Op>,
    /// The uses of formals with no specification, in the order of the source.
    pub(super) formals: Vec<(Pos, DeclId)>,
    /// Formal parameters, each after the place of a symbol that works on it.
    pub(super) suspects: Vec<(Pos, DeclId)>,
    /// These two become the fields of [`Polish`](crate::polish::Polish) with the same names.
    pub(super) saves: Vec<usize>,
    pub(super) fault_notes: FaultNotes,
}

impl PolishOutput {
    pub fn new(machine: Machine) -> PolishOutput {
        let routine = OpenRoutine::new(MAIN);
        PolishOutput {
            symbols: Vec::new(),
            handed_on: 0,
            routine,
            outer: Vec::new(),
            compiler: machine.compiler(),
            chosen: FxHashMap::default(),
            formals: Vec::new(),
            suspects: Vec::new(),
            saves: Vec::new(),
            fault_notes: FaultNotes::default(),
        }
    }

    #[inline(always)]
    pub fn emit(&mut self, op: Op, at: Pos) {
        self.symbols.push(PolishSymbol { op, at });
        self.routine.depth += i32::from(op.result() != Type::None) - op.operands() as i32;
        self.routine.deepest = self.routine.deepest.max(self.routine.depth);
    }

    /// The index that the next symbol will have.
    pub fn next_index(&self) -> Index {
        self.symbols.len() as Index
    }

    /// A symbol of the current statement that is to be changed.
    pub fn patch(&mut self, index: Index) -> &mut Op {
        &mut self.symbols[index as usize].op
    }

    /// How deep the current routine's operand stack has been.
    pub fn deepest(&self) -> u32 {
        self.routine.deepest as u32
    }

    /// How many symbols have been emitted in all.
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
