//! What a name or a constant stands for, as an operand of Naur's method.

use crate::arithmetic::{Type, Value, truth};
use crate::pass6::call::Callee;
use crate::pass6::naur::Pending;
use crate::pass6::{Form, Pass6, Typed, Why};
use crate::polish::Op;
use crate::runtime::Actual;
use crate::source::{Code, Diagnostic};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{Class, ConstantId, DeclId, Kind, Origin};

impl<O: Observer> Pass6<'_, O> {
    #[inline(always)]
    pub fn operand(&mut self, op: Op, ty: Type) {
        let form = self.form_of(op);
        self.naur.operand(op, Typed { ty, start: self.at(), form });
    }

    /// Returns the form of an operand whose last symbol, `op`, is about to be emitted.
    #[inline(always)]
    pub fn form_of(&self, op: Op) -> Form {
        match op {
            Op::Constant(_, id) => Form::Constant(id),
            Op::Target(id) => Form::Variable(id),
            Op::Describe(Actual::Label(id)) => Form::Label(id),
            Op::LoadName(Type::Any, _)
            | Op::Element { ty: Type::Any, .. }
            | Op::ElementOrLabel { ty: Type::Any, .. } => {
                Form::Fetched(self.naur.output.next_index())
            }
            _ if op.result() == Type::Address => Form::Place,
            _ => Form::Other,
        }
    }

    /// Pushes the type `Faulty` in place of an operand whose error has been reported.
    pub fn faulty_operand(&mut self) -> Why {
        self.push_type(Type::Faulty, self.at());
        Why::Said("this operand is at fault")
    }

    #[inline(always)]
    pub fn constant(&mut self) -> Why {
        match self.input.numeric_label(self.at()) {
            Some(label) if self.wants_label() => return self.value_of(label),
            Some(label) if self.may_be_label(self.own_brackets()) => {
                return self.number_or_label(label);
            }
            _ => {}
        }
        let Some((ty, constant)) = self.literal_value() else { return self.faulty_operand() };
        self.operand(Op::Constant(ty, constant), ty);
        Why::Operand
    }

    /// How many pairs of brackets hold nothing but the current symbol: 2 in `((17))`.
    fn own_brackets(&self) -> usize {
        let before = self.naur.operators.iter().rev().map(|waiting| waiting.what);
        let pairs = before.zip(self.input.rest());
        pairs.take_while(|&pair| pair == (Pending::Paren, Symbol::Close)).count()
    }

    /// Returns the type and the constant of the current symbol, if it is a literal.
    pub fn literal_value(&mut self) -> Option<(Type, ConstantId)> {
        let constants = &mut self.tables.pools.constants;
        match self.input.now.symbol {
            Symbol::Integer(id) | Symbol::Real(id) | Symbol::String(id) => {
                Some((constants.get(id).ty, id))
            }
            Symbol::Logical(value) => {
                Some((Type::Boolean, constants.intern(Value::new(Type::Boolean, truth(value)))))
            }
            _ => None,
        }
    }

    /// Handles a name. The next symbol tells a call, a subscripted variable, a left part and a
    /// value apart.
    #[inline(always)]
    pub fn name(&mut self, id: DeclId) -> Why {
        let found = self.usable(id);
        match (self.input.peek(0), found) {
            (Symbol::OpenCall, _) => self.callee(found, false),
            (Symbol::OpenIndex, _) => self.subscripted(found),
            (_, None) => self.faulty_operand(),
            (Symbol::Assign | Symbol::ForAssign, Some(id)) => self.left_part(id),
            (_, Some(id)) => self.value_of(id),
        }
    }

    /// Checks a use of the current name. Returns its declaration, or `None` if that is missing or
    /// faulty.
    #[inline(always)]
    pub fn usable(&mut self, id: DeclId) -> Option<DeclId> {
        let decl = self.tables.decl(id);
        if decl.kind == Kind::Faulty {
            self.report_undeclared();
            return None;
        }
        if decl.is_unspecified() {
            self.naur.output.formals.push((self.input.now.at, id));
            self.naur.output.suspects.push((self.input.now.at, id));
        }
        if self.declarations.bounds_of == Some(decl.block) {
            self.report_local_bound(id);
        }
        Some(id)
    }

    #[cold]
    fn report_local_bound(&mut self, id: DeclId) {
        let message = format!(
            "a bound cannot use {}, which is declared in the same block",
            self.quoted(self.at())
        );
        let error = Diagnostic::error(Code::LocalBound, self.tables.span(self.at()), message);
        self.report(
            self.tables.with_declaration(error, id).hint("declare the array in an inner block"),
        );
    }

    /// Emits the value of a name that has no parameters or subscripts after it.
    #[inline(always)]
    fn value_of(&mut self, id: DeclId) -> Why {
        let assumed = self.assume_from_use(id);
        let decl = self.tables.decl_mut(id);
        decl.first_read.get_or_insert(self.input.now.at);
        let ty = decl.ty;
        match (decl.kind, decl.class()) {
            (Kind::Variable, _) => self.operand(Op::Load(ty, id), ty),
            (Kind::Formal(Class::Simple), _) if ty == Type::Any && self.wants_label() => {
                self.operand(Op::LoadName(Type::Label, id), Type::Label)
            }
            (Kind::Formal(Class::Simple), _) => self.operand(Op::LoadName(ty, id), ty),
            (Kind::Label(..), _) => self.operand(Op::Describe(Actual::Label(id)), ty),
            (_, Class::Procedure) => return self.callee(Some(id), false),
            _ => {
                self.wrong_kind(id, "a single value", "give it subscripts in square brackets");
                return self.faulty_operand();
            }
        }
        if assumed { Why::Assumed(ty) } else { Why::Operand }
    }

    /// Emits the address of a left part: a simple variable, or a function's name within its own
    /// body.
    pub fn left_part(&mut self, id: DeclId) -> Why {
        self.tables.decl_mut(id).written = true;
        let decl = self.tables.decl(id);
        let ty = decl.ty;
        let is_variable = ty.is_arithmetic()
            || matches!(ty, Type::Boolean | Type::Any)
            || decl.origin == Origin::Assumed;
        let op = match decl.kind {
            Kind::Variable if is_variable => Op::Target(id),
            Kind::Formal(Class::Simple) if is_variable => Op::TargetName(id),
            Kind::Procedure(routine)
                if self.declarations.open_procedures.contains(&routine)
                    && self.input.peek(0) == Symbol::Assign =>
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
        Why::About("a left part: the place of {} goes out", self.at())
    }

    fn not_a_variable(&mut self, id: DeclId, hint: &str) -> Why {
        self.wrong_kind(id, "a variable", hint);
        self.faulty_operand()
    }

    /// Handles a name before `[`.
    fn subscripted(&mut self, found: Option<DeclId>) -> Why {
        let callee = match found.map(|id| (id, self.tables.decl(id).class())) {
            Some((id, Class::Array | Class::Switch)) => Callee::Subscripted(id),
            Some((id, _)) if self.tables.decl(id).is_unspecified() => Callee::Subscripted(id),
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
        Why::About("{} waits: it goes out after its subscripts", self.at())
    }
}
