//! Formal parameters with no specification (RR 5.4.5), and their values, which have the type `any`.
//!
//! Where the place of such a value fixes its type, it is checked and converted there. Elsewhere the
//! operator is `any+` or the like, and is chosen when it runs.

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

/// A fault names at most so many formals, from the end of an operand.
const MOST_NAMED: usize = 12;

impl<O: Observer> Naur<O> {
    /// An operand that does not plainly fit the operator at `at`, as that gets it.
    /// It is inlined, and hands the operand on in parts, so that `check` can keep that in registers.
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
    /// Gives the last operand another type, which is the result. With `exact`, no number is converted.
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
    /// Gives the running system the formals to name when a symbol fails.
    pub fn list_suspects(&mut self) {
        for &(at, formal) in &self.naur.output.suspects {
            let formals = self.naur.output.fault_notes.unspecified_uses.entry(at).or_default();
            if !formals.contains(&formal) {
                formals.push(formal);
            }
        }
    }

    /// An operand of type `any` as one that meets `need`.
    pub fn demand_of_any(&mut self, need: Need, operand: Typed) -> Type {
        self.naur.output.suspect(operand.start, operand.start);
        self.naur.output.suspect(operand.start, self.at());
        match need {
            Need::Exactly(ty) => self.naur.output.fit(operand, ty, false, operand.start),
            Need::Number => Type::Any,
        }
    }

    /// `:=`, where the variable or the value has the type `any`. With `exact`, the value is that of
    /// another left part.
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

    /// Gives the last branch so far the type of a conditional that has a branch of type `any`. The earlier
    /// branches have the type `first`. A real branch makes the conditional real, and an integer one does not
    /// decide its type.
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

    /// An unsigned integer that is a label too, where only the run can tell which of the two is meant.
    /// It goes out as a label of type `any`, which any use as a number turns into the number.
    pub fn number_or_label(&mut self, label: DeclId) -> Why {
        let at = self.at();
        self.emit(Op::Describe(Actual::Label(label)), at);
        self.naur.output.fit(Typed::new(Type::Label, at), Type::Any, false, at);
        self.push_type(Type::Any, at);
        Why::About("{} is both a number and a label; its use in the run decides which", at)
    }
}
