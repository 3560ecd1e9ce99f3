//! Operands: constants and names. They go straight to the output, and their types to the type stack.

use super::call::Callee;
use super::{Pass6, Why};
use crate::arithmetic::{Type, Value, truth};
use crate::polish::Op;
use crate::runtime::Actual;
use crate::source::{Code, Diagnostic};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{Class, ConstantId, DeclId, Kind, NameId, Origin};

impl<O: Observer> Pass6<'_, O> {
    #[inline(always)]
    pub(super) fn operand(&mut self, op: Op, ty: Type) {
        self.emit_counted(op, self.now.at, 1);
        self.push_type(ty, self.now.at);
    }

    /// Stands in for an operand whose mistake is reported.
    pub(super) fn faulty_operand(&mut self) -> Why {
        self.push_type(Type::Faulty, self.now.at);
        Why::Said("this operand is at fault")
    }

    #[inline(always)]
    pub(super) fn constant(&mut self, ty: Type, constant: ConstantId) -> Why {
        self.operand(Op::Constant(ty, constant), ty);
        Why::Operand
    }

    #[inline(always)]
    pub(super) fn integer(&mut self, constant: ConstantId) -> Why {
        if self.top().labels
            && let Some(label) = self.numeric_label(constant)
        {
            return self.value_of(label);
        }
        self.constant(Type::Integer, constant)
    }

    pub(super) fn numeric_label(&self, constant: ConstantId) -> Option<DeclId> {
        let pools = &self.tables.pools;
        self.scope.find(pools.names.find(&pools.constants.get(constant).to_string())?)
    }

    /// The constant that the current symbol is.
    pub(super) fn literal_value(&mut self) -> Option<(Type, ConstantId)> {
        let constants = &mut self.tables.pools.constants;
        match self.now.symbol {
            Symbol::Integer(id) | Symbol::Real(id) | Symbol::String(id) => {
                Some((constants.get(id).ty, id))
            }
            Symbol::Logical(value) => {
                Some((Type::Boolean, constants.intern(Value::new(Type::Boolean, truth(value)))))
            }
            _ => None,
        }
    }

    pub(super) fn literal(&mut self) -> Why {
        match self.literal_value() {
            Some((ty, constant)) => self.constant(ty, constant),
            None => self.faulty_operand(),
        }
    }

    #[inline(always)]
    pub(super) fn name(&mut self, name: NameId) -> Why {
        let is_value = !matches!(
            self.peek(0),
            Symbol::Assign | Symbol::ForAssign | Symbol::OpenCall | Symbol::OpenIndex
        );
        if let Some(id) = self.scope.find(name) {
            let decl = self.tables.decl(id);
            // The commonest case: the value of a variable that has been read before.
            if is_value
                && matches!(decl.kind, Kind::Variable)
                && decl.first_read.is_some()
                && self.bounds_of.is_none()
            {
                self.operand(Op::Load(decl.ty, id), decl.ty);
                return Why::Operand;
            }
        }
        self.any_name(name)
    }

    fn any_name(&mut self, name: NameId) -> Why {
        let found = self.find(name);
        match (self.peek(0), found) {
            (Symbol::OpenCall, _) => self.callee(found, false),
            (Symbol::OpenIndex, _) => self.subscripted(found),
            (_, None) => self.faulty_operand(),
            (Symbol::Assign | Symbol::ForAssign, Some(id)) => self.left_part(id),
            (_, Some(id)) => self.value_of(id),
        }
    }

    /// The declaration of the current name, unless it has none or a faulty one.
    pub(super) fn find(&mut self, name: NameId) -> Option<DeclId> {
        let Some(id) = self.scope.find(name) else {
            self.report_undeclared(name);
            return None;
        };
        let decl = self.tables.decl(id);
        if decl.kind == Kind::Faulty {
            return None;
        }
        if self.bounds_of == Some(decl.block) {
            let message = format!(
                "a bound cannot use {}, which is declared in the same block",
                self.quoted(self.now.at)
            );
            let error = Diagnostic::error(Code::LocalBound, self.tables.span(self.now.at), message);
            self.report(
                self.with_declaration(error, id).hint("declare the array in an inner block"),
            );
        }
        Some(id)
    }

    /// A name with no list after it, as an operand.
    fn value_of(&mut self, id: DeclId) -> Why {
        let assumed = self.assume_from_use(id);
        let decl = self.tables.decl_mut(id);
        decl.first_read.get_or_insert(self.now.at);
        let ty = decl.ty;
        match (decl.kind, decl.class()) {
            (Kind::Variable, _) => self.operand(Op::Load(ty, id), ty),
            (Kind::Formal(Class::Simple), _) => self.operand(Op::LoadName(ty, id), ty),
            (Kind::Label(..), _) => self.operand(Op::Describe(Actual::Label, id), ty),
            (_, Class::Procedure) => return self.callee(Some(id), false),
            _ => {
                self.wrong_kind(id, "a single value", "give it subscripts in square brackets");
                return self.faulty_operand();
            }
        }
        if assumed { Why::Assumed(ty) } else { Why::Operand }
    }

    /// A simple variable, or a function's name, that is to be given a value.
    pub(super) fn left_part(&mut self, id: DeclId) -> Why {
        self.tables.decl_mut(id).written = true;
        let decl = self.tables.decl(id);
        let ty = decl.ty;
        let is_variable =
            ty.is_arithmetic() || ty == Type::Boolean || decl.origin == Origin::Assumed;
        let op = match decl.kind {
            Kind::Variable if is_variable => Op::Target(id),
            Kind::Formal(Class::Simple) if is_variable => Op::TargetName(id),
            Kind::Procedure(routine)
                if self.open_procedures.contains(&routine) && self.peek(0) == Symbol::Assign =>
            {
                match self.tables.routine(routine).result {
                    Some(result) => Op::Target(result),
                    None => {
                        return self
                            .not_a_variable(id, "to give it a value, declare it with a type");
                    }
                }
            }
            Kind::Procedure(_) => {
                return self
                    .not_a_variable(id, "a function gets its value only by `:=` in its own body");
            }
            Kind::Array { .. } | Kind::Formal(Class::Array) => {
                return self.not_a_variable(id, "assign to one element at a time");
            }
            _ => return self.not_a_variable(id, "declare a variable for this"),
        };
        self.operand(op, ty);
        Why::Said("a left part goes out")
    }

    fn not_a_variable(&mut self, id: DeclId, hint: &str) -> Why {
        self.wrong_kind(id, "a variable", hint);
        self.faulty_operand()
    }

    /// A name before `[`.
    fn subscripted(&mut self, found: Option<DeclId>) -> Why {
        let callee = match found.map(|id| (id, self.tables.decl(id).class())) {
            Some((id, Class::Array | Class::Switch)) => Callee::Subscripted(id),
            Some((id, class)) => {
                let hint = if class == Class::Procedure {
                    "parameters go in round brackets"
                } else {
                    "remove the subscripts"
                };
                self.wrong_kind(id, "an array or a switch", hint);
                Callee::Unknown
            }
            None => Callee::Unknown,
        };
        self.begin_call(callee, false);
        Why::Said("the name waits for its subscripts")
    }
}
