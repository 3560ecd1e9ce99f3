//! The orders that call on the running system, and the faults of the arithmetic orders.

use super::run::Simulator;
use super::{Base, Opcode, Order, Written};
use crate::arithmetic::{Binary, Fault, Outcome, Type, Value, Word, real};
use crate::runtime::frame::{Entry, Frames};
use crate::runtime::{Address, Description, Fetched};
use crate::standard::Standard;
use crate::tables::{BlockId, FIRST_PARAMETER};

impl Order {
    /// An actual parameter, as seen through the formal parameter that the order names.
    #[inline(always)]
    pub(super) fn as_specified(&self, actual: Description) -> Description {
        match self.written {
            Written::Specified(ty) => actual.through(ty),
            _ => actual,
        }
    }

    /// Like `as_specified`, for the address of an element of a formal array.
    #[inline(always)]
    pub(super) fn as_specified_place(&self, element: Address) -> Address {
        match self.written {
            Written::Specified(ty) => element.through(ty),
            _ => element,
        }
    }
}

impl Simulator<'_, '_> {
    /// Makes `frame` the current frame.
    pub(super) fn use_frame(&mut self, frame: usize) {
        self.registers.use_frames(frame, self.runtime.end_of(frame));
    }

    fn operand(&self, order: &Order) -> Word {
        self.runtime.store[self.registers.cell(order)]
    }

    pub(super) fn system(&mut self, order: &Order) -> Outcome<()> {
        self.call_on_system(order).or_else(|fault| {
            self.registers.r = self.runtime.tolerate(fault, order.ty, order.at)?;
            Ok(())
        })
    }

    fn call_on_system(&mut self, order: &Order) -> Outcome<()> {
        let tables = self.runtime.tables;
        let machine = self.runtime.machine();
        let r = self.registers.r;
        let p = self.registers.p();
        let count = usize::from(order.count);
        let list = self.registers.q() + FIRST_PARAMETER as usize;
        match order.opcode {
            Opcode::StoreIndirect => {
                self.runtime.store_at(Address(self.operand(order)), r, order.ty)?
            }
            Opcode::LoadAddress => {
                self.registers.m = Address::cell(order.ty, self.registers.cell(order)).0
            }
            Opcode::LoadLabel => self.registers.r = order.actual().describe(self.runtime, p),
            Opcode::Choose => {
                if let Some(label) = tables.choose(order.case(), r) {
                    self.registers.next = self.code.labels[label] as usize;
                }
            }
            Opcode::Call => self.call(self.runtime.entry_of(order.routine(), p))?,
            Opcode::Return => {
                let conversion = self.runtime.conversion(p);
                self.registers.next = self.runtime.resume(p);
                self.use_frame(self.runtime.caller(p));
                self.registers.r = self.runtime.converted(r, conversion)?;
            }
            Opcode::Stop => self.stopped = true,
            Opcode::Power { exponent } => {
                let base = Value::new(order.ty, self.runtime.store[list]);
                let exponent = Value::new(exponent, r);
                self.registers.r = machine.apply(Binary::Power, order.ty, base, exponent)?;
            }
            Opcode::Dynamic => {
                // The last operand only borrows its cell, which a user's listing may be using.
                let last = list + count - 1;
                let kept = std::mem::replace(&mut self.runtime.store[last], r);
                let result = self.runtime.dynamic(self.code.dynamic[order.address as usize], list);
                self.runtime.store[last] = kept;
                self.registers.r = result?;
            }
            Opcode::Function(f) => self.registers.r = machine.call(f, Value::new(order.ty, r))?,
            Opcode::ElementOrLabel
                if let Some(entry) = Description(self.operand(order)).as_switch(order.ty) =>
            {
                self.runtime.store[list] = r;
                self.call(entry)?;
            }
            Opcode::Element | Opcode::ElementAddress | Opcode::ElementOrLabel => {
                self.runtime.store[list + count - 1] = r;
                let element = self.runtime.element(self.operand(order), list, count, order.ty)?;
                self.registers.r = order.as_specified_place(Address(element)).0;
            }
            Opcode::NameValue => {
                self.fetch(Description(self.operand(order)).value(self.runtime, order.ty)?)?
            }
            Opcode::NameAddress => {
                let actual = order.as_specified(Description(self.operand(order)));
                self.fetch(actual.address(tables)?)?
            }
            Opcode::CallFormal => {
                let actual = Description(self.operand(order));
                self.call(actual.call(self.runtime, order.ty, list, count)?)?
            }
            Opcode::Describe(_) => self.registers.m = order.actual().describe(self.runtime, p),
            Opcode::SetFrame => {
                self.registers.bases[Base::Outer as usize] =
                    self.runtime.frame_of(order.routine(), p)
            }
            Opcode::Begin => self.runtime.begin(BlockId::from_raw(order.address), p),
            Opcode::Standard => {
                self.runtime.print_from(order.at);
                match self.runtime.standard(Standard::from_number(order.address), list)? {
                    Some(value) => self.registers.r = value,
                    None => self.stopped = true,
                }
            }
            Opcode::Go => {
                if let Some((label, frame)) = self.runtime.go(r, p, self.code.call_site())? {
                    self.registers.next = self.code.labels[label] as usize;
                    self.use_frame(frame);
                }
            }
            Opcode::Release => self.runtime.release(p, order.address),
            Opcode::MakeArrays => self.runtime.make_arrays(order.decl(), list, count, p)?,
            Opcode::CopyArray => self.runtime.copy_array(order.decl(), p)?,
            Opcode::Print => {
                self.runtime.print_from(order.at);
                self.runtime.print(order.ty, r)?
            }
            _ => return Err(self.why_failed(order)),
        }
        Ok(())
    }

    fn fetch(&mut self, fetched: Fetched) -> Outcome<()> {
        match fetched {
            Fetched::Word(word, conversion) => {
                self.registers.r = self.runtime.converted(word, conversion)?
            }
            Fetched::Call(entry) => self.call(entry)?,
        }
        Ok(())
    }

    fn call(&mut self, entry: Entry) -> Outcome<()> {
        let frame = self.registers.q();
        self.runtime.enter(frame, entry, self.registers.p(), self.registers.next)?;
        self.registers.next = self.code.entries[entry.routine] as usize;
        self.use_frame(frame);
        Ok(())
    }

    /// Returns the fault of an arithmetic order, with the operation as the source wrote it.
    #[cold]
    fn why_failed(&self, order: &Order) -> Box<Fault> {
        let machine = self.runtime.machine();
        let r = Value::new(order.ty, self.registers.r);
        let mut c = Value::new(order.ty, 0);
        if !matches!(order.opcode, Opcode::Round | Opcode::Negate) {
            c.word = self.operand(order);
        }
        if matches!(order.opcode, Opcode::AddAbsolute | Opcode::SubtractAbsolute) {
            c.word = real(c.word).abs().to_bits();
        }
        match (order.opcode, order.opcode.operator()) {
            (_, Some(op)) => match order.written {
                Written::AsItIs | Written::Float | Written::Specified(_) => {
                    machine.why_no_binary(op, r, c)
                }
                Written::Swapped if op == Binary::Subtract => {
                    // The subtraction belongs to a relation, and a later order reverses the sign of
                    // the difference.
                    let mut fault = machine.why_no_binary(op, c, r);
                    if let Some(value) = &mut fault.instead {
                        value.word = machine.turn_sign(value.ty, value.word);
                    }
                    fault
                }
                Written::Swapped => machine.why_no_binary(op, c, r),
                Written::Square => machine.why_no_binary(Binary::Power, c, Value::integer(2)),
                Written::Cube => machine.why_no_binary(Binary::Power, c, Value::integer(3)),
            },
            (Opcode::Round, _) => machine.why_no_round(r.word),
            (Opcode::TimesSign, _) => machine.why_no_negate(Value::new(Type::Integer, r.word)),
            (Opcode::Negate, _) => machine.why_no_negate(r),
            _ => machine.why_no_negate(c),
        }
    }
}
