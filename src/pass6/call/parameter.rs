//! Actual parameters and subscripts (RR 4.7): what a list takes at each place, and the conversion of
//! those called by value.

use super::{Callee, Passing};
use crate::arithmetic::Type;
use crate::pass6::explain::log::OperandRole;
use crate::pass6::naur::{Pending, Typed};
use crate::pass6::statement::delimiter::Delimiter;
use crate::pass6::{Form, Need, Pass6, Why};
use crate::polish::Op;
use crate::scan::ONLY_ON_TAPES;
use crate::source::{Code, Diagnostic, Pos, Span};
use crate::standard::{Standard, Takes};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{Class, DeclId, Kind};

/// What a list takes as one of its members.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// A value, converted to this type. A declared procedure's formal parameter is given too.
    Value(Type, Option<DeclId>),
    /// The argument of a standard function, which does its own converting.
    Argument,
    /// A variable that a standard procedure assigns.
    Variable(Type),
    /// A description, for this formal parameter if it is known.
    Name(Option<DeclId>),
}

impl<O: Observer> Pass6<'_, O> {
    /// Returns what the callee takes as its member number `index`, counted from 0.
    pub fn wanted(&self, callee: Callee, index: usize) -> Wanted {
        let Callee::Procedure(id) = callee else {
            return if callee == Callee::Unknown {
                Wanted::Name(None)
            } else {
                Wanted::Value(Type::Integer, None)
            };
        };
        match self.tables.decl(id).kind {
            Kind::Function(f) if index == 0 && f.needs_integer() => {
                Wanted::Value(Type::Integer, None)
            }
            Kind::Function(_) if index == 0 => Wanted::Argument,
            Kind::Standard(it) => match it.takes(index) {
                Some(Takes::Value(ty)) => Wanted::Value(ty, None),
                Some(Takes::Variable(ty)) => Wanted::Variable(ty),
                None if it.for_items().is_some() => Wanted::Value(Type::Any, None),
                None => Wanted::Name(None),
            },
            Kind::Procedure(routine) => {
                match self.tables.routine(routine).formals.clone().nth(index) {
                    Some(formal) if self.tables.decl(formal).kind == Kind::Variable => {
                        Wanted::Value(self.tables.decl(formal).ty, Some(formal))
                    }
                    formal => Wanted::Name(formal),
                }
            }
            _ => Wanted::Name(None),
        }
    }

    fn wanted_now(&mut self) -> Wanted {
        let call = *self.call();
        self.wanted(call.callee, call.count)
    }

    /// Prepares for the next member of the innermost list.
    pub fn begin_actual(&mut self) -> Why {
        let wanted = self.wanted_now();
        let call = *self.call();
        let member = |how| Why::Member { of: call.at, number: call.count + 1, how };
        let wants_label = match wanted {
            Wanted::Name(Some(formal)) => self.tables.decl(formal).ty == Type::Label,
            _ => matches!(wanted, Wanted::Value(Type::Label, _)),
        };
        if let Some(bracket) = self.naur.operators.last_mut() {
            bracket.what = Pending::Delimiter(Delimiter::List { wants_label });
        }
        let is_one_symbol = matches!(self.input.peek(1), Symbol::Comma | Symbol::Close);
        match (wanted, self.input.peek(0)) {
            (Wanted::Name(formal), _) if is_one_symbol => {
                self.call().passing = Passing::Done;
                self.advance(member("parameter {} is called by name"));
                self.describe_actual(formal);
                Why::About("call by name: a description of {} goes out, not its value", self.at())
            }
            (Wanted::Value(Type::Any, _), Symbol::Name(array))
                if is_one_symbol && self.tables.decl(array).class() == Class::Array =>
            {
                self.call().passing = Passing::Value;
                self.advance(member("parameter {} is a whole array"));
                if self.standard_of(call).is_some_and(|it| it.fills()) {
                    self.tables.decl_mut(array).written = true;
                }
                self.operand(Op::Load(Type::Parameter, array), Type::Parameter);
                Why::About("a description of {} goes out", self.at())
            }
            (Wanted::Value(Type::String, _), _) if self.may_have_words(call) => {
                self.begin_words(call);
                member(
                    "parameter {} may be a string of several words, so it is evaluated in a loop",
                )
            }
            (Wanted::Name(_), _) => {
                self.call().passing = Passing::Thunk { element: false };
                self.open_thunk();
                member(
                    "parameter {} is called by name, so it becomes a thunk: code to run at each use",
                )
            }
            (Wanted::Variable(_), Symbol::Name(id)) if is_one_symbol => {
                self.call().passing = Passing::Address;
                self.advance(member("parameter {} is to get a value"));
                match self.usable(id) {
                    Some(id) if self.takes_whole_array(id) => {
                        self.call().passing = Passing::Done;
                        self.tables.decl_mut(id).written = true;
                        self.operand(Op::Load(Type::Parameter, id), Type::Real);
                        Why::About("all of {} is to be read", self.at())
                    }
                    Some(id) => self.left_part(id),
                    None => self.faulty_operand(),
                }
            }
            _ => {
                self.call().passing = if matches!(wanted, Wanted::Variable(_)) {
                    Passing::Address
                } else {
                    Passing::Value
                };
                member(match (wanted, call.callee) {
                    (Wanted::Variable(_), _) => "parameter {} is to get a value",
                    (_, Callee::Subscripted(_)) => "subscript {} follows",
                    _ => "parameter {} is called by value",
                })
            }
        }
    }

    fn takes_whole_array(&mut self, id: DeclId) -> bool {
        let call = *self.call();
        let decl = self.tables.decl(id);
        self.repeating(call).is_some() && decl.class() == Class::Array && decl.ty.is_arithmetic()
    }

    /// Checks and converts the member that is now complete. Its type stays on the type stack.
    pub fn end_actual(&mut self) {
        let wanted = self.wanted_now();
        let call = *self.call();
        if call.passing == Passing::Statement {
            self.call().count += 1;
            return;
        }
        let operand = self.pop_type();
        let is_subscript = matches!(call.callee, Callee::Subscripted(_));
        let subject = |pass: &Self| match call.callee {
            Callee::Subscripted(_) => "a subscript must be".into(),
            _ => format!("parameter {} of {} must be", call.count + 1, pass.quoted(call.at)),
        };
        let code = if is_subscript { Code::OperandType } else { Code::ParameterType };
        let ty = match (wanted, call.passing) {
            (Wanted::Value(Type::Any, _), _) => {
                self.naur.output.fit(operand, Type::Any, false, operand.start)
            }
            (Wanted::Value(Type::Boolean, _), _)
                if self.repeating(call).is_some()
                    && !matches!(operand.ty, Type::Boolean | Type::Any | Type::Faulty) =>
            {
                let error = self.blame(code, operand, format!("{} a layout", subject(self)));
                self.report(error.hint(ONLY_ON_TAPES));
                Type::Boolean
            }
            (Wanted::Value(ty, _), _) => {
                let given = self.demand(Need::for_variable(ty), operand, code, subject);
                let role = if is_subscript {
                    OperandRole::Subscript
                } else {
                    OperandRole::Parameter(call.at)
                };
                self.convert(Typed { ty: given, ..operand }, ty, role, operand.start);
                ty
            }
            (Wanted::Argument, _) => self.demand(Need::Number, operand, code, subject),
            (Wanted::Variable(ty), Passing::Address) => self.end_variable(ty, operand, subject),
            (Wanted::Name(formal), Passing::Thunk { element }) => {
                let may_be_real = formal
                    .is_some_and(|id| matches!(self.tables.decl(id).ty, Type::Real | Type::Any));
                let power = if may_be_real { self.naur.output.lets_be_real(operand) } else { None };
                self.close_thunk(Typed { ty: power.unwrap_or(operand.ty), ..operand }, element);
                self.check_actual(formal, Class::Simple, operand.ty, self.span_from(operand.start));
                operand.ty
            }
            _ => operand.ty,
        };
        if let Passing::Words(again) = call.passing {
            self.end_words(call, again);
        }
        match self.repeating_now(call) {
            Some(_) if matches!(call.passing, Passing::Words(_)) => {}
            Some(_) if call.passing == Passing::Done => {
                self.emit(Op::Standard { it: Standard::INPUT_ARRAY, count: 1 }, call.at)
            }
            Some(it) => {
                self.emit(Op::Standard { it, count: it.parameters().len() as u16 }, call.at)
            }
            // A standard function does its own converting, so it needs the form of its argument.
            None if wanted == Wanted::Argument => self.naur.types.push(Typed { ty, ..operand }),
            None => self.push_type(ty, operand.start),
        }
        if let Passing::Thunk { .. } = call.passing {
            self.naur.note(Why::Said("the thunk ends, and a description of it goes out"));
        } else if let Passing::Words(again) = call.passing {
            self.naur
                .note(Why::Toward("unless that was the last word, the run goes back to {}", again));
        } else if self.repeating_now(call).is_some() {
            self.naur.note(Why::About("{} is called once for each parameter", call.at));
        }
        self.call().count += 1;
        self.call_for_members();
    }

    /// Checks a parameter that a standard procedure assigns, and returns its type. An undeclared
    /// variable gets the type `ty`.
    fn end_variable(
        &mut self,
        ty: Type,
        operand: Typed,
        subject: impl Fn(&Self) -> String,
    ) -> Type {
        if let (Form::Variable(id), Type::None) = (operand.form, operand.ty) {
            self.tables.decl_mut(id).ty = ty;
            return ty;
        }
        if operand.ty != Type::Faulty && !matches!(operand.form, Form::Variable(_) | Form::Place) {
            let message = format!("{} a variable", subject(self));
            let error =
                Diagnostic::error(Code::ParameterType, self.span_from(operand.start), message);
            self.report(error.hint("the procedure gives it a value"));
            return Type::Faulty;
        }
        // What a formal with no specification stands for is checked in the run.
        if operand.ty == Type::Any {
            return operand.ty;
        }
        self.demand(Need::for_variable(ty), operand, Code::ParameterType, subject)
    }

    /// Emits the conversion of an operand to the arithmetic type `to`, if it needs one.
    pub fn convert(&mut self, operand: Typed, to: Type, role: OperandRole, at: Pos) {
        match (operand.ty, to) {
            (Type::Integer, Type::Real) => self.naur.output.emit_float(operand, at),
            (Type::Real, Type::Integer) => self.emit(Op::Round, at),
            (Type::Any, Type::Integer | Type::Real) => {
                _ = self.naur.output.fit(operand, to, false, at)
            }
            _ => return,
        }
        self.push_type(to, operand.start);
        self.naur.note(Why::Converted { operand, to, role });
        self.pop_type();
    }

    /// Reports an actual parameter of this class and type, if it does not suit its formal's
    /// specification.
    pub fn check_actual(&mut self, formal: Option<DeclId>, class: Class, ty: Type, span: Span) {
        let Some(id) = formal else { return };
        let call = *self.call();
        let decl = self.tables.decl(id);
        if ty != Type::Faulty && decl.kind != Kind::Faulty && !decl.accepts(class, ty) {
            let message = format!(
                "parameter {} of {} must be {}",
                call.count + 1,
                self.quoted(call.at),
                decl.describe()
            );
            let error = Diagnostic::error(Code::ParameterType, span, message)
                .label(format!("this is {}", class.describe(ty)));
            self.report(
                self.tables
                    .with_declaration(error, id)
                    .hint("change the parameter, or its specification"),
            );
        }
    }
}
