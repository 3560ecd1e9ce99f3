//! Moving operands between variables, working cells, the accumulator and the next frame.

use super::{Claim, Decision, Destination, Located, Pass7, Place};
use crate::arithmetic::{Type, Value};
use crate::machine::{Base, Opcode, Written};
use crate::tables::{DeclId, FIRST_PARAMETER, MAIN};

impl Pass7 {
    /// Returns the address of a variable. For a variable of an enclosing routine, this first emits
    /// an order that points the register s to its frame, unless s points there already.
    #[inline(always)]
    pub(super) fn variable(&mut self, decl: DeclId) -> (Base, u32) {
        let routine = self.tables.decl(decl).routine;
        let cell = self.tables.decl(decl).cell;
        if routine == self.frame.routine {
            return (Base::Local, cell);
        }
        if routine == MAIN {
            return (Base::Main, cell);
        }
        if self.outer.replace(routine) != Some(routine) {
            self.decide(Decision::SetFrame(routine));
            self.emit_numbered(Opcode::SetFrame, Type::None, routine.raw());
        }
        (Base::Outer, cell)
    }

    /// Returns the address of an operand. An operand in the accumulator is first stored in a
    /// working cell.
    #[inline(always)]
    pub(super) fn address(&mut self, index: usize) -> (Base, u32) {
        match self.stack[index].place {
            Place::Constant(id) => (Base::Constants, id.raw()),
            Place::Variable(decl) | Place::Magnitude(decl) | Place::Target(decl) => {
                self.variable(decl)
            }
            Place::Working(cell) => self.working(cell),
            _ => self.store_accumulator(Claim::Address),
        }
    }

    fn working(&self, cell: u32) -> (Base, u32) {
        (Base::Local, self.tables.routine(self.frame.routine).variables + cell)
    }

    /// Reserves the first free working cell for the operand at `index`, and returns its number. The
    /// caller emits the store.
    fn take_cell(&mut self, index: usize) -> u32 {
        let frame = &mut self.frame;
        let mut cell = frame.first_free;
        while frame.taken.get(cell) == Some(&true) {
            cell += 1;
        }
        match frame.taken.get_mut(cell) {
            Some(taken) => *taken = true,
            None => {
                frame.taken.push(true);
                self.code.working_cells = self.code.working_cells.max(cell as u32 + 1);
            }
        }
        frame.first_free = cell + 1;
        self.stack[index].place = Place::Working(cell as u32);
        cell as u32
    }

    pub(super) fn free(&mut self, cell: u32) {
        self.frame.taken[cell as usize] = false;
        self.frame.first_free = self.frame.first_free.min(cell as usize);
    }

    pub(super) fn pop_operands(&mut self, count: usize) {
        for _ in 0..count {
            self.pop();
        }
    }

    /// Frees the accumulator, if it is busy.
    pub(super) fn clear_accumulator(&mut self, claim: Claim) {
        if self.frame.accumulator.is_some() {
            self.store_accumulator(claim);
        }
    }

    pub(super) fn store_accumulator(&mut self, claim: Claim) -> (Base, u32) {
        let index = self.frame.accumulator.take().expect("an operand is in the accumulator");
        self.settle_test(index);
        let cell = self.take_cell(index);
        self.decide(Decision::Spill { operand: index, cell, claim });
        self.emit(Opcode::Store, self.stack[index].ty, self.working(cell));
        self.working(cell)
    }

    /// If the operand is still only a condition on the accumulator, turns it into a Boolean value.
    #[inline(always)]
    fn settle_test(&mut self, index: usize) {
        if let Place::Test(condition) = self.stack[index].place {
            self.decide(Decision::Settle(index));
            self.emit_plain(Opcode::Test(condition), Type::Boolean);
            self.stack[index].place = Place::Accumulator;
        }
    }

    /// Brings an operand into the accumulator.
    #[inline(always)]
    pub(super) fn load(&mut self, index: usize) {
        match self.stack[index].place {
            Place::Accumulator => {}
            Place::Test(_) => self.settle_test(index),
            _ => self.load_by(Opcode::Load, index),
        }
    }

    /// Brings an operand from its cell into the accumulator with the given order.
    #[inline]
    pub(super) fn load_by(&mut self, opcode: Opcode, index: usize) {
        self.clear_accumulator(if self.frame.accumulator == Some(index) {
            Claim::Address
        } else {
            Claim::Operand(index)
        });
        let address = self.address(index);
        let Located { place, ty } = self.stack[index];
        self.decide(match opcode {
            Opcode::Load => Decision::Load(index),
            Opcode::LoadNegative | Opcode::LoadNegativeReal => Decision::LoadNegative(index),
            _ => Decision::LoadAbsolute(index),
        });
        self.emit(opcode, ty, address);
        if let Place::Working(cell) = place {
            self.free(cell);
        }
        self.stack[index].place = Place::Accumulator;
        self.frame.accumulator = Some(index);
    }

    /// Makes an operand real, if it is not.
    #[inline(always)]
    pub(super) fn make_real(&mut self, index: usize) {
        match self.stack[index].ty {
            Type::Integer => self.float(index),
            Type::Any => self.fit(index, Type::Real),
            _ => {}
        }
    }

    fn float(&mut self, index: usize) {
        match self.constant(index) {
            Some(value) => {
                self.decide(Decision::ConvertConstant(index));
                let word = self.tables.machine.float(value.word);
                self.set_constant(index, Value::new(Type::Real, word));
            }
            None => {
                self.load(index);
                self.decide(Decision::Convert(index));
                self.emit_plain(Opcode::Float, Type::Real);
                self.stack[index].ty = Type::Real;
            }
        }
    }

    pub(super) fn constant(&self, index: usize) -> Option<Value> {
        match self.stack[index].place {
            Place::Constant(id) => Some(self.tables.pools.constants.get(id)),
            _ => None,
        }
    }

    pub(super) fn set_constant(&mut self, index: usize, value: Value) {
        self.stack[index] = Located {
            place: Place::Constant(self.tables.pools.constants.intern(value)),
            ty: value.ty,
        };
    }

    /// Copies an operand to a cell, without changing what the accumulator stands for. An operand in
    /// the accumulator is stored directly, zero needs one order, and anything else goes through M.
    pub(super) fn copy(&mut self, index: usize, to: Destination) {
        let Located { place, ty } = self.stack[index];
        let opcode = match place {
            Place::Accumulator | Place::Test(_) => {
                self.settle_test(index);
                Opcode::Store
            }
            Place::Constant(id)
                if self.tables.pools.constants.get(id).word == 0 && ty != Type::String =>
            {
                Opcode::StoreZero
            }
            Place::Actual(actual) => {
                let (kind, number) = actual.parts();
                self.decide(Decision::Fetch(index, to));
                self.emit_numbered(Opcode::Describe(kind), ty, number);
                Opcode::StoreM
            }
            Place::Target(decl) => {
                let address = self.variable(decl);
                self.decide(Decision::Fetch(index, to));
                self.emit(Opcode::LoadAddress, self.tables.decl(decl).ty, address);
                Opcode::StoreM
            }
            _ => {
                let address = self.address(index);
                self.decide(Decision::Fetch(index, to));
                let hands_on_a_real = matches!(place, Place::Variable(decl) if self.tables.decl(decl).hands_on_a_real());
                let order = self.emit(Opcode::LoadM, ty, address);
                if hands_on_a_real {
                    order.written = Written::Specified(Type::Real);
                }
                Opcode::StoreM
            }
        };
        let (target, decision) = match to {
            Destination::Saved => {
                let cell = self.take_cell(index);
                (self.working(cell), Decision::Save { operand: index, cell })
            }
            Destination::Parameter(number) => {
                ((Base::Next, FIRST_PARAMETER + number as u32 - 1), Decision::Copy(index, to))
            }
            Destination::LeftPart(left) => (self.address(left), Decision::Copy(index, to)),
        };
        self.decide(decision);
        self.emit(opcode, ty, target);
    }

    /// Copies `count` operands, from `first` on, to the parameter cells of the next frame.
    pub(super) fn pass(&mut self, first: usize, count: usize) {
        for number in 0..count {
            self.copy(first + number, Destination::Parameter(number + 1));
        }
    }

    /// Copies the variables that wait below `height` to working cells, since the code that follows
    /// may assign them. In `a + f(x)`, the call of `f` may change `a`.
    pub(super) fn save_variables(&mut self, height: usize) {
        for index in self.saved..height {
            // The cell of an array or of a parameter called by name never changes.
            if matches!(self.stack[index].place, Place::Variable(_))
                && self.stack[index].ty != Type::Parameter
            {
                self.copy(index, Destination::Saved);
            }
        }
        self.saved = height;
    }
}
