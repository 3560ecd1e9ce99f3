//! The loop that takes strides. What each operation computes is `processor`'s.
//!
//! It holds only slices of the running system, and calls next to nothing, so that its state can stay in
//! the host's registers.

use std::hint::black_box;

use super::{CellAddress, RoutineCode, Stride, Strides, Work};
use crate::arithmetic::{Machine, Type, Word, compare, integer, real, truth};
use crate::machine::processor::{Registers, operate};
use crate::machine::{Base, Opcode};
use crate::runtime::frame::{self, Conversion, Entry};
use crate::runtime::{ActualKind, Address, Array, Description, Runtime};
use crate::tables::{FIRST_PARAMETER, MAIN, RoutineId};

/// Takes strides from `start` on, for as long as they meet their usual case and the run may go on
/// without being asked. `taken` counts each stride, unless it is empty.
pub(in crate::machine) fn run(
    strides: &Strides,
    start: usize,
    registers: &mut Registers,
    runtime: &mut Runtime,
    taken: &mut [u64],
) {
    // Each machine has loops of its own, with its arithmetic built in.
    let specialised = match (runtime.machine(), runtime.is_metered() || !taken.is_empty()) {
        (Machine::Modern, false) => run_as::<true, false>,
        (Machine::Modern, true) => run_as::<true, true>,
        (Machine::Gier, false) => run_as::<false, false>,
        (Machine::Gier, true) => run_as::<false, true>,
    };
    runtime.store[registers.q()] = registers.r;
    let origin = &strides.origins[specialised(strides, start, registers, runtime, taken)];
    registers.r = runtime.store
        [registers.bases[origin.accumulator.base as usize] + origin.accumulator.address as usize];
    registers.next = origin.first as usize;
}

/// The result is the stride that was not taken.
#[inline(never)]
fn run_as<const MODERN: bool, const METERED: bool>(
    strides: &Strides,
    start: usize,
    registers: &mut Registers,
    runtime: &mut Runtime,
    taken: &mut [u64],
) -> usize {
    let (allowed, all) = (runtime.free_steps(), &strides.all[..]);
    let mut runner = Runner::<MODERN> {
        registers,
        store: &mut runtime.store,
        arrays: &mut runtime.arrays,
        room: runtime.room,
        strides,
    };
    let (mut left, mut rest) = (allowed, all[start..].iter());
    while let Some(stride) = rest.next() {
        if METERED && left < stride.cost.into() {
            break;
        }
        let after = rest.len();
        if runner.take(stride, &mut rest).is_none() {
            break;
        }
        if METERED {
            left -= u64::from(stride.cost);
            taken.get_mut(all.len() - 1 - after).into_iter().for_each(|count| *count += 1);
        }
    }
    runtime.steps += allowed - left;
    all.len() - 1 - rest.len()
}

type Onward<'a> = std::slice::Iter<'a, Stride>;

struct Runner<'a, const MODERN: bool> {
    registers: &'a mut Registers,
    store: &'a mut [Word],
    arrays: &'a mut [Array],
    /// A frame may end here or before.
    room: usize,
    strides: &'a Strides,
}

#[inline(never)]
fn operate_apart(machine: Machine, stride: &Stride, a: Word, b: Option<Word>) -> Option<Word> {
    operate(machine, stride.opcode, stride.ty, a, b)
}

impl<'a, const MODERN: bool> Runner<'a, MODERN> {
    const MACHINE: Machine = if MODERN { Machine::Modern } else { Machine::Gier };

    #[inline(always)]
    fn place(&self, cell: CellAddress) -> usize {
        self.registers.bases[cell.base as usize] + cell.address as usize
    }

    #[inline(always)]
    fn get(&self, cell: CellAddress) -> Option<Word> {
        self.store.get(self.place(cell)).copied()
    }

    #[inline(always)]
    fn set(&mut self, cell: CellAddress, word: Word) -> Option<()> {
        let place = self.place(cell);
        self.store.get_mut(place).map(|cell| *cell = word)
    }

    /// `value op cell`, for an order that needs no type.
    #[inline(always)]
    fn apply(&self, value: Word, opcode: Opcode, cell: CellAddress) -> Option<Word> {
        operate(Self::MACHINE, opcode, Type::Integer, value, self.get(cell))
    }

    /// d := a op b
    #[inline(always)]
    fn operation(&mut self, s: &Stride, opcode: Opcode) -> Option<()> {
        self.set(s.d, self.apply(self.get(s.a)?, opcode, s.b)?)
    }

    /// d := (a op b) op c
    #[inline(always)]
    fn two_operations(&mut self, s: &Stride, first: Opcode, second: Opcode) -> Option<()> {
        self.set(s.d, self.apply(self.apply(self.get(s.a)?, first, s.b)?, second, s.c)?)
    }

    #[inline(always)]
    fn go(&self, index: u32, onward: &mut Onward<'a>) -> Option<()> {
        self.strides.all.get(index as usize..).map(|rest| *onward = rest.iter())
    }

    #[inline(always)]
    fn branch(&self, is_so: bool, s: &Stride, onward: &mut Onward<'a>) -> Option<()> {
        // The barrier keeps this a branch, which the host can predict and run ahead of.
        if is_so {
            black_box(());
            self.go(s.yes, onward)
        } else {
            self.go(s.no, onward)
        }
    }

    /// Takes a stride. Where it gives nothing, it has changed nothing that its orders would not change
    /// in the same way.
    #[inline(always)]
    fn take(&mut self, s: &Stride, onward: &mut Onward<'a>) -> Option<()> {
        use Opcode::*;
        match s.work {
            Work::Move => self.set(s.d, self.get(s.a)?),
            Work::Add => self.operation(s, Add),
            Work::Subtract => self.operation(s, Subtract),
            Work::Multiply => self.operation(s, Multiply),
            Work::Quotient => self.operation(s, Divide),
            Work::AddReal => self.operation(s, AddReal),
            Work::SubtractReal => self.operation(s, SubtractReal),
            Work::MultiplyReal => self.operation(s, MultiplyReal),
            Work::DivideReal => self.operation(s, DivideReal),
            Work::And => self.operation(s, And),
            Work::Or => self.operation(s, Or),
            Work::Not => self.operation(s, Not),
            Work::Float => self.operation(s, Float),
            Work::MultiplyAdd => self.two_operations(s, Multiply, Add),
            Work::MultiplyAddReal => self.two_operations(s, MultiplyReal, AddReal),
            Work::MultiplyTwiceReal => self.two_operations(s, MultiplyReal, MultiplyReal),
            Work::Operate => {
                self.set(s.d, operate_apart(Self::MACHINE, s, self.get(s.a)?, self.get(s.b))?)
            }
            Work::Relate => self.set(
                s.d,
                truth(s.condition.holds_of_sign(compare(s.ty, self.get(s.a)?, self.get(s.b)?))),
            ),
            Work::Copy => {
                self.registers.m = self.get(s.a)?;
                self.set(s.d, self.registers.m)
            }
            Work::Describe => {
                self.registers.m = Word::from(s.no) << 32 | self.link(s) as Word;
                self.set(s.d, self.registers.m)
            }
            Work::Clear => {
                let first = self.place(s.d);
                self.store
                    .get_mut(first..first + s.no as usize)?
                    .iter_mut()
                    .for_each(|cell| *black_box(cell) = 0);
                Some(())
            }
            Work::SetFrame => {
                self.set(s.d, self.get(s.a)?)?;
                self.registers.bases[Base::Outer as usize] = frame::find(
                    self.store,
                    self.registers.p(),
                    RoutineId::from_raw_unchecked(s.yes),
                );
                Some(())
            }
            Work::Vector => {
                let (array, offset) = self.vector(s)?;
                self.set(s.d, *self.arrays[array].cells.get(offset)?)
            }
            Work::SetVector => {
                let ((array, offset), value) = (self.vector(s)?, self.get(s.c)?);
                self.arrays[array].cells.get_mut(offset).map(|cell| *cell = value)
            }
            Work::VectorPlace => self.element(s, [], true),
            Work::Matrix => self.element(s, [self.get(s.c)?], false),
            Work::MatrixPlace => self.element(s, [self.get(s.c)?], true),
            Work::Element => {
                let list = self.registers.q() + FIRST_PARAMETER as usize;
                *self.store.get_mut(list + s.no as usize - 1)? = self.subscript(s)?;
                let found = self.find(
                    s,
                    self.store.get(list..list + s.no as usize)?,
                    s.opcode == ElementAddress,
                )?;
                self.set(s.d, found)
            }
            Work::StoreIndirect => {
                let (value, address) =
                    (self.get(s.a)?, Some(Address(self.get(s.b)?)).filter(|it| it.ty() == s.ty)?);
                let cells = if address.array() == 0 {
                    &mut *self.store
                } else {
                    &mut self.arrays.get_mut(address.array())?.cells
                };
                cells.get_mut(address.offset()).map(|cell| *cell = value)
            }
            Work::Jump => self.go(s.yes, onward),
            Work::IfLess => {
                self.branch(integer(self.get(s.a)?) < integer(self.get(s.b)?), s, onward)
            }
            Work::IfGreater => {
                self.branch(integer(self.get(s.a)?) > integer(self.get(s.b)?), s, onward)
            }
            Work::IfEqual => self.branch(self.get(s.a)? == self.get(s.b)?, s, onward),
            Work::IfLessReal => self.branch(real(self.get(s.a)?) < real(self.get(s.b)?), s, onward),
            Work::IfGreaterReal => {
                self.branch(real(self.get(s.a)?) > real(self.get(s.b)?), s, onward)
            }
            Work::IfNegative => self.branch(integer(self.get(s.a)?) < 0, s, onward),
            Work::IfZero => self.branch(self.get(s.a)? == 0, s, onward),
            Work::IfTimesSign => {
                let sign = compare(Type::Integer, self.get(s.a)?, self.get(s.b)?)
                    * integer(self.get(s.c)?).signum();
                self.branch(s.condition.holds_of_sign(sign), s, onward)
            }
            Work::CountUp => {
                self.count(s).and_then(|(count, limit)| self.branch(count > limit, s, onward))
            }
            Work::CountDown => {
                self.count(s).and_then(|(count, limit)| self.branch(count < limit, s, onward))
            }
            Work::Call => {
                let routine = RoutineId::from_raw_unchecked(s.b.address);
                self.call(Entry::of(routine, self.link(s)), s, onward)
            }
            Work::NameValue => {
                let actual = Some(Description(self.get(s.b)?)).filter(|it| it.is_just(s.ty))?;
                match actual.kind() {
                    ActualKind::Variable | ActualKind::Constant => {
                        self.set(s.d, *self.store.get(actual.place())?)
                    }
                    ActualKind::Expression | ActualKind::Procedure => {
                        let callee = self.strides.routines.get(actual.routine().index());
                        callee.filter(|it| !it.has_formals)?;
                        self.call(Entry::of(actual.routine(), actual.place()), s, onward)
                    }
                    _ => None,
                }
            }
            Work::NameAddress => self.set(s.d, Description(self.get(s.b)?).variable()?.0),
            Work::Return => {
                let (p, result) = (self.registers.p(), self.get(s.a)?);
                let header = self
                    .store
                    .get_mut(p..p + FIRST_PARAMETER as usize)
                    .filter(|it| frame::conversion(it, 0) == Conversion::NONE)?;
                let (next, caller) =
                    (self.strides.at(frame::resume(header, 0))?, frame::caller(header, 0));
                // To the caller, this is the scratch cell.
                header[0] = result;
                self.registers.use_frames(caller, p);
                self.go(next as u32, onward)
            }
            Work::Other => None,
        }
    }

    /// The frame of the routine c.
    #[inline(always)]
    fn link(&self, s: &Stride) -> usize {
        match RoutineId::from_raw_unchecked(s.c.address) {
            MAIN => self.registers.bases[Base::Main as usize],
            parent => frame::find(self.store, self.registers.p(), parent),
        }
    }

    /// a := a + b. The result is that, and c.
    #[inline(always)]
    fn count(&mut self, s: &Stride) -> Option<(i64, i64)> {
        let sum = self.apply(self.get(s.a)?, Opcode::Add, s.b)?;
        self.set(s.a, sum)?;
        Some((integer(sum), integer(self.get(s.c)?)))
    }

    /// a + k
    #[inline(always)]
    fn subscript(&self, s: &Stride) -> Option<Word> {
        operate(
            Self::MACHINE,
            Opcode::Add,
            Type::Integer,
            self.get(s.a)?,
            Some(s.yes as i32 as Word),
        )
    }

    /// The number of the array b, which must have one dimension and the stride's type, and the offset
    /// of a + k from its lower bound.
    #[inline(always)]
    fn vector(&self, s: &Stride) -> Option<(usize, usize)> {
        let array = Description(self.get(s.b)?).array_of(s.ty);
        let [bound] = self.arrays.get(array)?.bounds[..] else { return None };
        Some((array, usize::try_from(self.subscript(s)?.wrapping_sub(bound.lower as Word)).ok()?))
    }

    /// d := b[row, a + k], or its place.
    #[inline(always)]
    fn element<const ROWS: usize>(
        &mut self,
        s: &Stride,
        row: [Word; ROWS],
        is_place: bool,
    ) -> Option<()> {
        if ROWS > 0 && s.spills {
            self.set(s.e, self.get(CellAddress::SCRATCH)?)?;
        }
        let subscripts = [row.first().copied().unwrap_or(0), self.subscript(s)?];
        self.set(s.d, self.find(s, &subscripts[1 - ROWS..], is_place)?)
    }

    /// An element of the array b that needs no conversion, or its place.
    #[inline(always)]
    fn find(&self, s: &Stride, subscripts: &[Word], is_place: bool) -> Option<Word> {
        let description = Description(self.get(s.b)?);
        let number = if is_place {
            Some(description.place()).filter(|_| description.is_array())?
        } else {
            description.array_of(s.ty)
        };
        let array = self.arrays.get(number)?;
        let offset = array.offset(subscripts)?;
        if is_place {
            Some(array.address(description, offset).0)
        } else {
            array.cells.get(offset).copied()
        }
    }

    #[inline(always)]
    fn call(&mut self, entry: Entry, s: &Stride, onward: &mut Onward<'a>) -> Option<()> {
        let (q, &RoutineCode { first, size, .. }) =
            (self.registers.q(), self.strides.routines.get(entry.routine.index())?);
        let end = Some(q + size as usize).filter(|&end| end <= self.room)?;
        frame::enter(
            self.store.get_mut(q..q + FIRST_PARAMETER as usize)?,
            0,
            entry,
            self.registers.p(),
            s.no as usize,
        );
        self.registers.use_frames(q, end);
        self.go(first, onward)
    }
}
