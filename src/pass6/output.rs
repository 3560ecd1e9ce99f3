//! The Polish string as it grows, and how deep each routine's operand stack will get.
//!
//! Symbols are only appended, but a few are patched later. For example, the jump that ends the
//! first branch of `if p then 1 else 2.5` must convert its value, which is known only after the
//! second branch. The index of such a symbol waits on one of the two stacks.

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
    /// The innermost enclosing `for` statement whose body has labels.
    pub running: LoopId,
}

impl OpenRoutine {
    fn new(id: RoutineId) -> OpenRoutine {
        OpenRoutine { id, depth: 0, deepest: 0, running: NO_LOOP }
    }
}

pub(crate) struct PolishOutput {
    pub symbols: Vec<PolishSymbol>,
    /// How many earlier symbols have been handed on to pass 7, and removed from `symbols`.
    pub(super) handed_on: usize,
    pub(super) routine: OpenRoutine,
    /// The routines that enclose `routine`, the innermost last.
    pub(super) outer: Vec<OpenRoutine>,
    pub(super) compiler: Compiler,
    /// The original of each symbol that `convert.rs` has changed for a power of integers. Traces
    /// show the original.
    pub(super) chosen: FxHashMap<Index, Op>,
    /// The uses of formals with no specification, in the order of the source.
    pub(super) formals: Vec<(Pos, DeclId)>,
    /// Pairs of a source position and a formal with no specification. A run-time fault at that
    /// position names the formal as a likely cause.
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

    /// Returns an emitted symbol of the current statement, for the caller to change.
    pub fn patch(&mut self, index: Index) -> &mut Op {
        &mut self.symbols[index as usize].op
    }

    /// The greatest depth of the current routine's operand stack so far.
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

    /// Goes back to the enclosing routine, and returns the routine that has ended.
    pub(super) fn leave(&mut self) -> Option<OpenRoutine> {
        Some(std::mem::replace(&mut self.routine, self.outer.pop()?))
    }
}
