//! Formal parameters with no specification (RR 5.4.5), and their values, which have the type `any`.
//!
//! Where the context fixes the type of such a value, as `if x then` does, the run checks and
//! converts it at that point. Elsewhere, as in `x + 1`, the operator is `any+` or the like, and the
//! run chooses between integer and real.

use super::form::Form;
use crate::arithmetic::{Binary, Class, Type};
use crate::pass6::naur::{Naur, Typed};
use crate::pass6::output::PolishOutput;
use crate::pass6::{Need, Pass6, Why};
use crate::polish::Op;
use crate::runtime::{Actual, Dynamic};
use crate::source::Pos;
use crate::step::Observer;
use crate::tables::DeclId;

/// A run-time fault considers at most this many uses of formals, counted from the end of the
/// operand.
const MOST_NAMED: usize = 12;

impl<O: Observer> Naur<O> {
    /// Handles an operand that fails the plain check for the operator at `at`: converts it if
    /// possible, or else reports it and makes it `Faulty`.
    ///
    /// For speed, this function is inlined and passes the operand's fields separately, so that
    /// `check` can keep them in registers.
    #[inline(always)]
    pub fn convert_or_report(
        &mut self,
        operand: Typed,
        need: Need,
        of: Option<Binary>,
        at: Pos,
    ) -> Typed {
        let Typed { ty: given, start, form } = operand;
        let ty = self.converted_type(given, start, form, need, of, at);
        let form = if given == Type::Any && ty != Type::Any { Form::Fitted } else { form };
        Typed { ty, start, form }
    }

    #[cold]
    fn converted_type(
        &mut self,
        ty: Type,
        start: Pos,
        form: Form,
        need: Need,
        of: Option<Binary>,
        at: Pos,
    ) -> Type {
        let operand = Typed { ty, start, form };
        if need == Need::Exactly(Type::Integer) && operand.form == Form::Whole {
            self.output.emit(Op::Round, at);
            return Type::Integer;
        }
        if let Some(op) = of.filter(|op| op.class() == Class::Bits) {
            return self.operand_of_bits(op, operand, at);
        }
        if operand.ty != Type::Any {
            self.log.mismatch(operand, need, of, at);
            return Type::Faulty;
        }
        self.output.suspect(operand.start, at);
        match need {
            Need::Exactly(ty) => self.output.fit(operand, ty, true, at),
            Need::Number if of.map(Binary::class) == Some(Class::Reals) => {
                self.output.fit(operand, Type::Real, false, at)
            }
            Need::Number => Type::Any,
        }
    }
}

impl PolishOutput {
    /// Converts the last operand to the type `to`, and returns `to`. With `exact`, the run refuses
    /// a number of the other arithmetic type instead of converting it.
    pub fn fit(&mut self, operand: Typed, to: Type, exact: bool, at: Pos) -> Type {
        match operand.form {
            _ if operand.ty == to => {}
            Form::Fetched(index) if operand.ty == Type::Any && !(exact && to.is_arithmetic()) => {
                if let Op::LoadName(ty, _)
                | Op::Element { ty, .. }
                | Op::ElementOrLabel { ty, .. } = self.patch(index)
                {
                    *ty = to;
                }
            }
            _ => self.emit(Op::Dynamic(Dynamic::Fit { from: operand.ty, to, exact }), at),
        }
        to
    }

    /// Notes that a fault at `at` may be due to the formals in the operand that begins at `start`.
    pub fn suspect(&mut self, start: Pos, at: Pos) {
        let within =
            self.formals.iter().rev().take(MOST_NAMED).take_while(|&&(used, _)| used >= start);
        self.suspects.extend(within.map(|&(_, formal)| (at, formal)));
    }
}

impl<O: Observer> Pass6<'_, O> {
    /// Records in the tables which formals a run-time fault at each position should name.
    pub fn list_suspects(&mut self) {
        for &(at, formal) in &self.naur.output.suspects {
            let formals = self.naur.output.fault_notes.unspecified_uses.entry(at).or_default();
            if !formals.contains(&formal) {
                formals.push(formal);
            }
        }
    }

    /// Makes the run check that an operand of type `any` meets `need`. Returns its type after that.
    pub fn demand_of_any(&mut self, need: Need, operand: Typed) -> Type {
        self.naur.output.suspect(operand.start, operand.start);
        self.naur.output.suspect(operand.start, self.at());
        match need {
            Need::Exactly(ty) => self.naur.output.fit(operand, ty, false, operand.start),
            Need::Number => Type::Any,
        }
    }

    /// Emits `:=` where the variable or the value has the type `any`. `exact` says that the value
    /// comes from another left part, as for `x` in `x := y := 0`, so the two types must be equal.
    pub fn assign_any(&mut self, ty: Type, value: Typed, exact: bool, keep: bool, at: Pos) {
        let op = match ty {
            Type::Any if exact || keep => {
                Op::Dynamic(Dynamic::Store { value: value.ty, exact, keep })
            }
            // The address says what type its variable has.
            Type::Any => Op::Assign { ty: value.ty, float: false, keep },
            _ => Op::Assign { ty: self.naur.output.fit(value, ty, exact, at), float: false, keep },
        };
        self.emit(op, at);
    }

    /// Converts the latest branch of a conditional, when it or the earlier branches have the type
    /// `any`. `first` is the type of the earlier branches. With a real branch the conditional is
    /// real, but with an integer branch it keeps the type `any`.
    pub fn join_any(&mut self, first: Type, second: Typed) -> Typed {
        let ty = match (first, second.ty) {
            (Type::Any, Type::Real) => Type::Real,
            (Type::Integer, _) => Type::Any,
            _ => first,
        };
        self.naur.output.suspect(second.start, second.start);
        self.naur.output.fit(second, ty, false, second.start);
        // For the GIER's `÷`, a value of type `any` counts as an integer.
        let form =
            if (second.ty, ty) == (Type::Any, Type::Real) { Form::Whole } else { second.form };
        Typed { ty, form, ..second }
    }

    /// Emits an unsigned integer that also names a label, where only the run can tell which is
    /// meant. It becomes a label of type `any`, which turns into the number if it is used as one.
    pub fn number_or_label(&mut self, label: DeclId) -> Why {
        let at = self.at();
        self.emit(Op::Describe(Actual::Label(label)), at);
        self.naur.output.fit(Typed::new(Type::Label, at), Type::Any, false, at);
        self.push_type(Type::Any, at);
        Why::About("{} is both a number and a label; its use in the run decides which", at)
    }
}
