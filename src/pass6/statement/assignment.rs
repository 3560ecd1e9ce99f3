//! Assignments: `V E :=`.

use super::delimiter::Delimiter;
use crate::arithmetic::Type;
use crate::pass6::explain::check::conversion_hint;
use crate::pass6::naur::{Typed, Waiting};
use crate::pass6::{Form, Need, Pass6, Why};
use crate::scan::BRACES;
use crate::source::{Code, Diagnostic, Pos};
use crate::step::Observer;
use crate::tables::DeclId;

impl<O: Observer> Pass6<'_, O> {
    /// `:=` unstacks nothing, so that several left parts wait together.
    pub fn assign(&mut self) -> Why {
        let left = self.pop_type();
        let variable = match left.form {
            Form::Variable(variable) => variable,
            _ => DeclId::default(),
        };
        self.wait_within(Delimiter::Assign { ty: left.ty, variable }, left.start);
        Why::Waits
    }

    /// Completes `V E :=` as the `:=` is unstacked. `ty` is the type of the left part. If it is
    /// `None`, `variable` is undeclared, and the value decides whether it is real or Boolean.
    pub fn store(&mut self, mut ty: Type, variable: DeclId, waiting: Waiting) {
        let value = self.pop_type();
        if ty == Type::None {
            let decl = self.tables.decl_mut(variable);
            if decl.ty == Type::None {
                decl.ty = if value.ty.is_arithmetic() || value.ty == Type::Faulty {
                    Type::Real
                } else {
                    Type::Boolean
                };
            }
            ty = decl.ty;
        }
        let keep = matches!(self.delimiter(), Some(Delimiter::Assign { .. }));
        let after_left_part = value.form == Form::Assigned;
        let has_any = ty == Type::Any || value.ty == Type::Any;
        let fits = match ty {
            Type::Any => !matches!(value.ty, Type::Label | Type::String),
            _ if after_left_part && !has_any => ty == value.ty,
            _ => ty.accepts(value.ty),
        };
        let faulty = ty == Type::Faulty || value.ty == Type::Faulty;
        if !fits && !faulty {
            self.report_assignment(ty, value, waiting.start, after_left_part);
        }
        if has_any {
            self.naur.output.suspect(waiting.start, waiting.at);
            self.assign_any(ty, value, after_left_part, keep, waiting.at);
        } else {
            self.naur.output.emit_assign(ty, value, keep, waiting.at);
        }
        if keep {
            let ty = if fits || !after_left_part { ty } else { Type::Faulty };
            self.naur.types.push(Typed { ty, start: waiting.start, form: Form::Assigned });
        }
        self.naur.note(Why::Assigned { waiting, variable: ty, value, keeps: keep });
    }

    pub fn emit_assign(&mut self, ty: Type, value: Typed, keep: bool, at: Pos) {
        if ty == Type::Any || value.ty == Type::Any {
            return self.assign_any(ty, value, false, keep, at);
        }
        self.naur.output.emit_assign(ty, value, keep, at);
    }

    #[cold]
    fn report_assignment(&mut self, ty: Type, value: Typed, left: Pos, after_left_part: bool) {
        let error = if after_left_part {
            Diagnostic::error(
                Code::AssignmentType,
                self.tables.span(value.start),
                "all left parts must have one type",
            )
            .label(format!("this is {}", value.ty.with_article()))
            .hint("assign to them in separate statements")
        } else {
            let message = format!(
                "{} cannot be assigned to {} variable",
                value.ty.with_article(),
                ty.with_article()
            );
            self.blame(Code::AssignmentType, value, message).hint(if self.is_in_braces(value) {
                BRACES
            } else {
                conversion_hint(Need::for_variable(ty), value.ty)
            })
        };
        self.report(error.also(self.tables.span(left), format!("this is {}", ty.with_article())));
    }
}
