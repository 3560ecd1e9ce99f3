//! The messages for type errors. An operand of the type `Faulty` has been reported already, and
//! gets no second message.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::log::Mismatch;
use crate::arithmetic::{Binary, Class, Type};
use crate::pass6::Pass6;
use crate::pass6::naur::Typed;
use crate::pass6::operand::need::Need;
use crate::resolve::{UndeclaredErrors, not_declared};
use crate::scan::BRACES;
use crate::source::{Code, Diagnostic, Diagnostics, Pos, backquoted};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{DeclId, Kind, Origin};

pub(crate) struct Errors<'a> {
    pub diagnostics: Diagnostics,
    /// The statements that a syntax error has cut short.
    broken: &'a [RangeInclusive<Pos>],
    /// Whether the passes before found any error.
    came_before: bool,
    /// The errors for undeclared names that are not yet reported, by source position.
    undeclared: UndeclaredErrors,
    /// The procedures that have been reported as lacking a type.
    untyped: FxHashSet<DeclId>,
    /// The last operator that was given a wrong operand.
    blamed: Option<Pos>,
}

impl<'a> Errors<'a> {
    pub fn new(
        broken: &'a [RangeInclusive<Pos>],
        came_before: bool,
        undeclared: UndeclaredErrors,
    ) -> Errors<'a> {
        let (diagnostics, untyped) = Default::default();
        Errors { diagnostics, broken, came_before, undeclared, untyped, blamed: None }
    }

    pub fn any(&self) -> bool {
        self.came_before || self.diagnostics.has_errors()
    }
}

impl<O: Observer> Pass6<'_, O> {
    /// Reports an error or a warning, unless it lies in a statement that has a syntax error.
    #[cold]
    pub fn report(&mut self, error: Diagnostic) {
        let broken = self.errors.broken;
        let at = error.span().start;
        let before = broken.partition_point(|statement| *statement.start() <= at);
        if !broken[..before].last().is_some_and(|statement| statement.contains(&at)) {
            self.naur.log.has_erred |= error.is_error();
            self.errors.diagnostics.push(error);
        }
    }

    /// Reports the current name, if this is the first use of one that is not declared.
    #[cold]
    pub fn report_undeclared(&mut self) {
        let at = self.at();
        if let Some(worded) = self.errors.undeclared.remove(&at)
            && !self.errors.diagnostics.is_full()
        {
            let plain = || not_declared(self.written(at), self.tables.span(at));
            self.report(worded.map_or_else(plain, |error| *error));
        }
    }

    /// The symbol at `at` as it is written, in backquotes.
    pub fn quoted(&self, at: Pos) -> String {
        backquoted(self.written(at))
    }

    pub fn written(&self, at: Pos) -> &str {
        &self.input.text[self.tables.span(at).range()]
    }

    /// Builds an error that marks the operand just completed, and its declaration if it is a name.
    pub fn blame(&self, code: Code, operand: Typed, message: String) -> Diagnostic {
        let error = Diagnostic::error(code, self.span_from(operand.start), message)
            .label(format!("this is {}", operand.ty.with_article()));
        match self.named(operand) {
            Some(decl) => self.tables.with_declaration(error, decl),
            None => error,
        }
    }

    /// The declaration of the operand just completed, if it is a name.
    fn named(&self, operand: Typed) -> Option<DeclId> {
        let last = self.input.previous();
        match last.symbol {
            Symbol::Name(id) if last.at == operand.start => Some(id),
            _ => None,
        }
    }

    pub fn is_in_braces(&self, operand: Typed) -> bool {
        operand.ty == Type::String && self.written(operand.start).starts_with('{')
    }

    /// Whether the operand just completed is real only because an undeclared name in it was assumed
    /// to be real.
    fn has_assumed_real(&self, operand: Typed) -> bool {
        const LONGEST: usize = 1000;
        let passed = self.input.symbols[..self.input.next - 1].iter().rev().take(LONGEST);
        let mut symbols = passed.take_while(|it| it.at >= operand.start).map(|it| it.symbol);
        let is_assumed = |symbol| {
            let Symbol::Name(id) = symbol else { return false };
            let decl = self.tables.decl(id);
            (decl.origin, decl.ty) == (Origin::Assumed, Type::Real)
        };
        let makes_real = |symbol| match symbol {
            Symbol::Binary(op) => op.class() == Class::Reals,
            other => matches!(other, Symbol::Real(_)),
        };
        !symbols.clone().any(makes_real) && symbols.any(is_assumed)
    }

    /// Reports the operands of wrong type that `naur.rs` has logged since the last call.
    #[inline]
    pub fn report_mismatches(&mut self) {
        while !self.naur.log.mismatches.is_empty()
            && let Some(mismatch) = self.naur.log.mismatches.pop_front()
        {
            self.report_mismatch(mismatch);
        }
    }

    #[cold]
    fn report_mismatch(&mut self, Mismatch { operand, need, of, at }: Mismatch) {
        let Some(op) = of else {
            let subject = |pass: &Self| format!("{} needs", pass.quoted(at));
            return self.report_unmet(need, operand, Code::OperandType, subject);
        };
        let is_second = operand.start > at;
        let double_equals = self.written(at) == "==" && operand.ty.is_arithmetic();
        // In `1 == 2`, `1 => 2` and `p = q` the mistake is the operator, so only one operand is
        // reported.
        let reversed = self.written(at) == "=>" && operand.ty.is_arithmetic();
        let wrong_operator = double_equals
            || reversed
            || matches!(op, Binary::Equal | Binary::NotEqual) && operand.ty == Type::Boolean;
        if operand.ty == Type::Faulty
            || wrong_operator && is_second && self.errors.blamed == Some(at)
        {
            return;
        }
        self.errors.blamed = Some(at);
        if double_equals {
            let message = "`==` is the Boolean operator ≡, and does not compare numbers";
            self.report(
                Diagnostic::error(Code::DoubleEquals, self.tables.span(at), message)
                    .hint("write `=`"),
            );
            return;
        }
        let hint = match (op, operand.ty) {
            _ if self.is_in_braces(operand) => BRACES,
            _ if reversed => "`=>` is the Boolean operator ⊃; to compare, write `>=`",
            (_, Type::Real) if op.class() == Class::Integers && self.has_assumed_real(operand) => {
                "a name with no declaration is taken as real; declare it: `integer …;`"
            }
            (Binary::Quotient, Type::Real) => {
                "divide with `/`, or take `entier` of the operand first"
            }
            (_, Type::Real) if op.class() == Class::Integers => {
                "take `entier` of the operand first"
            }
            (Binary::Equal, Type::Boolean) => "compare Booleans with `≡`",
            (Binary::NotEqual, Type::Boolean) => "for Booleans write `¬(p ≡ q)`",
            (_, ty) => conversion_hint(need, ty),
        };
        let side = if is_second { "right" } else { "left" };
        let message = format!("{} needs {} on its {side}", self.quoted(at), need.words());
        let error = self.blame(Code::OperandType, operand, message).hint(hint);
        self.report(error);
    }

    /// Reports that an operand does not meet `need`, unless either comes from an earlier error.
    /// `subject` gives the beginning of the message.
    #[cold]
    pub fn report_unmet(
        &mut self,
        need: Need,
        operand: Typed,
        code: Code,
        subject: impl FnOnce(&Self) -> String,
    ) {
        if operand.ty != Type::Faulty
            && need != Need::Exactly(Type::Faulty)
            && !self.errors.diagnostics.is_full()
        {
            let message = format!("{} {}", subject(self), need.words());
            let hint =
                if self.is_in_braces(operand) { BRACES } else { conversion_hint(need, operand.ty) };
            let error = self.blame(code, operand, message).hint(hint);
            self.report(error);
        }
    }

    /// Reports that the current name is the wrong kind of thing. `wanted` is the right kind, such
    /// as "a variable".
    #[cold]
    pub fn wrong_kind(&mut self, id: DeclId, wanted: &str, hint: &str) {
        let decl = self.tables.decl(id);
        if decl.kind != Kind::Faulty && !self.errors.untyped.contains(&id) {
            // A procedure that assigns to its own name was meant to have a type. That one mistake
            // explains its later uses as a value, so they are not reported.
            let in_body = matches!(decl.kind, Kind::Procedure(routine) if self.declarations.open_procedures.contains(&routine));
            if in_body && decl.ty == Type::None && self.input.peek(0) == Symbol::Assign {
                self.errors.untyped.insert(id);
            }
            let message =
                format!("{} is {}, not {wanted}", self.quoted(self.at()), decl.describe());
            let error = Diagnostic::error(Code::WrongKind, self.tables.span(self.at()), message);
            self.report(self.tables.with_declaration(error, id).hint(hint));
        }
    }
}

pub(crate) fn conversion_hint(need: Need, found: Type) -> &'static str {
    match (need, found) {
        (Need::Exactly(Type::Label), _) => "name a label, or an element of a switch",
        (Need::Exactly(Type::String), _) => "a string is written in quotes",
        (_, Type::Boolean) => "for a number, write `(if … then 1 else 0)`",
        (Need::Exactly(Type::Boolean), Type::Integer | Type::Real) => {
            "for a Boolean, compare it: `… ≠ 0`"
        }
        (_, Type::Label) => "a label can only be jumped to, or passed as a parameter",
        _ => "a string can only be passed as a parameter",
    }
}
