//! The operand-stack evaluator: Naur's rules for the meaning of a Polish string.
//!
//! An operand goes on top of the stack. An operator works on the values at the top, and leaves its
//! result there. Each call has an operand stack of its own, at the end of its frame.

use index_vec::{IndexVec, index_vec};

use super::describe::StackNarrator;
use super::{Op, PolishSymbol};
use crate::arithmetic::{Fault, Outcome, Type, Value, Word, is_true};
use crate::runtime::frame::{self, Entry, Frames};
use crate::runtime::{Address, Description, Fetched, Runtime};
use crate::source::{Diagnostic, Pos};
use crate::step::Observer;
use crate::tables::{DeclId, FIRST_PARAMETER, LabelId, RoutineId};

pub(crate) fn evaluate<O: Observer>(
    symbols: &[PolishSymbol],
    runtime: &mut Runtime,
    mut observer: O,
) -> Result<(), Box<Diagnostic>> {
    let mut narrator = O::WATCHING.then(|| StackNarrator::new(runtime, observer.view()));
    let mut evaluator = Evaluator::new(symbols, runtime);
    while evaluator.next < symbols.len() {
        let index = evaluator.next;
        evaluator.next += 1;
        let outcome = evaluator.step::<O>(symbols[index].op);
        if let Some(narrator) = &mut narrator {
            let fault = outcome.as_ref().err().map(Box::as_ref);
            narrator.step(&mut evaluator, index, fault, &mut observer);
        }
        if let Err(fault) = outcome {
            let at = call_site(symbols);
            let failed_at = at(evaluator.next);
            return Err(evaluator.runtime.diagnose(*fault, failed_at, evaluator.frame, at));
        }
        if observer.is_done() {
            break;
        }
    }
    Ok(())
}

/// Returns a function from an index, such as a return address, to the source position of the symbol
/// before that index.
pub(super) fn call_site(symbols: &[PolishSymbol]) -> impl Fn(usize) -> Pos {
    |after| symbols[after - 1].at
}

pub(super) struct Evaluator<'a, 'r> {
    pub symbols: &'a [PolishSymbol],
    pub runtime: &'a mut Runtime<'r>,
    /// The index of the next symbol.
    pub next: usize,
    pub frame: usize,
    /// The first free cell above the operand stack.
    pub top: usize,
    /// The index of the symbol after each label, and of the first of each routine.
    labels: IndexVec<LabelId, usize>,
    entries: IndexVec<RoutineId, usize>,
}

impl<'a, 'r> Evaluator<'a, 'r> {
    fn new(symbols: &'a [PolishSymbol], runtime: &'a mut Runtime<'r>) -> Self {
        let tables = runtime.tables;
        let mut labels = index_vec![0; tables.next_label.index()];
        let mut entries = index_vec![0; tables.routines.len()];
        let mut open = Vec::new();
        for (after, symbol) in (1..).zip(symbols) {
            match symbol.op {
                Op::Label(label) | Op::Join { label, .. } => labels[label] = after,
                Op::Open(routine) => {
                    entries[routine] = after;
                    open.push(tables.routine(routine).skip);
                }
                Op::Return(_) if let Some(skip) = open.pop() => labels[skip] = after,
                _ => {}
            }
        }
        let mut evaluator =
            Evaluator { symbols, next: 0, frame: runtime.main, top: 0, runtime, labels, entries };
        evaluator.top = evaluator.bottom();
        evaluator
    }

    /// Where the current frame's operand stack begins.
    pub fn bottom(&self) -> usize {
        let routine = self.runtime.routine(self.frame);
        self.frame + self.runtime.tables.routine(routine).variables as usize
    }

    fn push(&mut self, word: Word) {
        self.runtime.store[self.top] = word;
        self.top += 1;
    }

    fn pop(&mut self) -> Word {
        self.top -= 1;
        self.runtime.store[self.top]
    }

    /// Takes `count` operands off the stack, and returns the cell of the first. Their values stay
    /// in the store until the next push.
    fn take(&mut self, count: u16) -> usize {
        self.top -= usize::from(count);
        self.top
    }

    fn cell(&self, decl: DeclId) -> usize {
        self.runtime.cell_of(decl, self.frame)
    }

    fn load(&self, decl: DeclId) -> Word {
        self.runtime.store[self.cell(decl)]
    }

    /// Converts the previous symbol's result to a real. That result is an integer, or has the type
    /// `any` if it is a power of integers whose exponent may be negative.
    fn float(&self, word: Word) -> Outcome<Word> {
        let is_any = self.symbols[self.next - 2].op.result() == Type::Any;
        self.runtime.convert(word, if is_any { Type::Any } else { Type::Integer }, Type::Real)
    }

    fn jump(&mut self, label: LabelId) {
        self.next = self.labels[label];
    }

    #[inline(always)]
    fn step<O: Observer>(&mut self, op: Op) -> Outcome<()> {
        self.runtime.tick()?;
        if let Some(operation) = op.dynamic() {
            let first = self.take(operation.operands() as u16);
            let result =
                self.runtime.dynamic(operation, first).or_else(|fault| self.tolerate(fault, op))?;
            if operation.result() != Type::None {
                self.push(result);
            }
            return Ok(());
        }
        if O::WATCHING && self.runtime.unknowns.are_possible() && self.compute_unknown(op)? {
            return Ok(());
        }
        match self.compute(op).or_else(|fault| self.tolerate(fault, op).map(Some))? {
            Some(result) => self.push(result),
            None => self.act(op)?,
        }
        Ok(())
    }

    fn tolerate(&mut self, fault: Box<Fault>, op: Op) -> Outcome<Word> {
        self.runtime.tolerate(fault, op.result(), self.symbols[self.next - 1].at)
    }

    /// Carries out a symbol that only computes a value, and returns the value. Returns `None` for
    /// any other symbol, which `act` carries out.
    #[inline(always)]
    fn compute(&mut self, op: Op) -> Outcome<Option<Word>> {
        let tables = self.runtime.tables;
        let machine = self.runtime.machine();
        Ok(Some(match op {
            Op::Constant(_, id) => self.runtime.store[id.index()],
            Op::Load(Type::Parameter, formal) if tables.decl(formal).hands_on_a_real() => {
                Description(self.load(formal)).through(Type::Real).0
            }
            Op::Load(_, decl) => self.load(decl),
            Op::Target(decl) => Address::cell(tables.decl(decl).ty, self.cell(decl)).0,
            Op::Element { ty, subscripts, array } => {
                let first = self.take(subscripts);
                self.runtime.element(self.load(array), first, subscripts.into(), ty)?
            }
            Op::TargetElement { subscripts, array } => {
                let first = self.take(subscripts);
                let actual = self.load(array);
                let address =
                    self.runtime.element(actual, first, subscripts.into(), Type::Address)?;
                Address(address).through(tables.decl(array).ty).0
            }
            Op::Negate(ty) => {
                let a = self.pop();
                machine.negate(ty, a).ok_or_else(|| machine.why_no_negate(Value::new(ty, a)))?
            }
            Op::Not => !self.pop(),
            Op::Binary { op, ty, left, right } => {
                let b = Value::new(right, self.pop());
                let a = Value::new(left, self.pop());
                machine.apply(op, ty, a, b)?
            }
            Op::Function(f, given) => machine.call(f, Value::new(given, self.pop()))?,
            Op::Round => machine.convert(self.pop(), Type::Real, Type::Integer)?,
            Op::Float | Op::Join { float: true, .. } => {
                let word = self.pop();
                self.float(word)?
            }
            Op::Until([variable, limit, step]) => {
                let b = self.pop();
                let c = self.pop();
                let v = self.pop();
                machine.is_within(
                    Value::new(variable, v),
                    Value::new(limit, c),
                    Value::new(step, b),
                )
            }
            Op::Describe(actual) => actual.describe(self.runtime, self.frame),
            _ => return Ok(None),
        }))
    }

    /// Carries out a symbol that has an effect, such as a store, a jump or a call.
    #[inline(always)]
    fn act(&mut self, op: Op) -> Outcome<()> {
        let tables = self.runtime.tables;
        match op {
            Op::Assign { ty, float, keep } => {
                let value = self.pop();
                let address = Address(self.pop());
                let value = if float { self.float(value)? } else { value };
                self.runtime.store_at(address, value, ty)?;
                if keep {
                    self.push(value);
                }
            }
            Op::Print(ty) => {
                let value = self.pop();
                self.runtime.print(ty, value)?;
            }
            Op::FloatSecond => {
                let second = self.runtime.store[self.top - 2];
                self.runtime.store[self.top - 2] =
                    self.runtime.convert(second, Type::Integer, Type::Real)?;
            }
            Op::Drop => self.top -= 1,
            Op::Jump(label) => self.jump(label),
            Op::Unless(label) => {
                let condition = self.pop();
                if !is_true(condition) {
                    self.jump(label);
                }
            }
            Op::Yield { float, pack, label } => {
                let value = self.pop();
                let value = if pack {
                    self.runtime.convert(value, Type::Integer, Type::Any)?
                } else {
                    value
                };
                self.push(if float { self.float(value)? } else { value });
                self.jump(label);
            }
            Op::Case(case) => {
                if let Some(label) = tables.choose(case, self.pop()) {
                    self.jump(label);
                }
            }
            Op::Go => {
                let label = self.pop();
                if let Some((label, frame)) =
                    self.runtime.go(label, self.frame, call_site(self.symbols))?
                {
                    self.frame = frame;
                    self.top = self.bottom();
                    self.jump(label);
                }
            }
            Op::Begin(block) => self.runtime.begin(block, self.frame),
            Op::Release(depth) => self.runtime.release(self.frame, depth),
            Op::Arrays { bounds, first } => {
                let from = self.take(bounds);
                self.runtime.make_arrays(first, from, bounds.into(), self.frame)?;
            }
            Op::CopyArray(formal) => self.runtime.copy_array(formal, self.frame)?,
            Op::Open(routine) => self.jump(tables.routine(routine).skip),
            Op::Return(ty) => self.leave(ty)?,
            Op::LoadName(ty, formal) => {
                self.fetch(Description(self.load(formal)).value(self.runtime, ty)?)?
            }
            Op::TargetName(formal) => {
                let actual = Description(self.load(formal)).through(tables.decl(formal).ty);
                self.fetch(actual.address(tables)?)?
            }
            Op::ElementOrLabel { ty, formal } => {
                let actual = self.load(formal);
                match Description(actual).as_switch(ty) {
                    Some(entry) => self.call(entry, 1)?,
                    None => {
                        let first = self.take(1);
                        self.push(self.runtime.element(actual, first, 1, ty)?);
                    }
                }
            }
            Op::Call { count, routine, .. } => {
                self.call(self.runtime.entry_of(routine, self.frame), count)?;
            }
            Op::CallFormal { ty, count, formal } => {
                let first = self.top - usize::from(count);
                let actual = Description(self.load(formal));
                let entry = actual.call(self.runtime, ty, first, count.into())?;
                self.call(entry, count)?;
            }
            Op::Standard { it, count } => {
                let first = self.take(count);
                match self.runtime.standard(it, first)? {
                    Some(value) if it.leaves() != Type::None => self.push(value),
                    Some(_) => {}
                    None => self.next = self.symbols.len(),
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn fetch(&mut self, fetched: Fetched) -> Outcome<()> {
        match fetched {
            Fetched::Word(word, conversion) => self.push(self.runtime.converted(word, conversion)?),
            Fetched::Call(entry) => self.call(entry, 0)?,
        }
        Ok(())
    }

    fn call(&mut self, entry: Entry, count: u16) -> Outcome<()> {
        let frame = self.runtime.end_of(self.frame);
        let end = self.top;
        let first = self.take(count);
        self.runtime.enter(frame, entry, self.frame, self.next)?;
        self.runtime.store.copy_within(first..end, frame + FIRST_PARAMETER as usize);
        frame::set_height(&mut self.runtime.store, frame, first);
        self.frame = frame;
        self.next = self.entries[entry.routine];
        self.top = self.bottom();
        Ok(())
    }

    fn leave(&mut self, ty: Type) -> Outcome<()> {
        let result = if ty == Type::None { 0 } else { self.pop() };
        let frame = self.frame;
        let conversion = self.runtime.conversion(frame);
        self.next = self.runtime.resume(frame);
        self.top = self.runtime.height(frame);
        self.frame = self.runtime.caller(frame);
        if self.symbols[self.next - 1].op.result() != Type::None {
            self.push(self.runtime.converted(result, conversion)?);
        }
        Ok(())
    }
}
