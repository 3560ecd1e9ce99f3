//! Actual parameters that are called by name (RR 4.7.3.2). Each is passed as a description: one
//! word that says what the parameter is. A single name or constant is described directly. Anything
//! longer becomes a thunk, a routine that is run at each use of the formal.

use crate::arithmetic::Type;
use crate::pass6::Pass6;
use crate::pass6::naur::Typed;
use crate::polish::Op;
use crate::runtime::Actual;
use crate::source::{Code, Diagnostic};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{Class, Decl, DeclId, Kind, Purpose, Routine};

impl<O: Observer> Pass6<'_, O> {
    /// Emits and checks the description of an actual parameter that is just the current symbol.
    pub fn describe_actual(&mut self, formal: Option<DeclId>) {
        let named = match self.input.now.symbol {
            Symbol::Name(id) => self.usable(id),
            Symbol::Integer(_) if self.wants_label() => self.input.numeric_label(self.at()),
            _ => None,
        };
        let (op, class, ty) = match (named, self.literal_value()) {
            (Some(id), _) => (
                self.describe_name(id, formal),
                self.tables.decl(id).class(),
                self.tables.decl(id).ty,
            ),
            (None, Some((ty, constant))) => {
                let may_be_label = ty == Type::Integer
                    && formal.is_none_or(|id| self.tables.decl(id).is_unspecified());
                let label = self.input.numeric_label(self.at()).filter(|_| may_be_label);
                (
                    Op::Describe(label.map_or(Actual::Constant(constant), Actual::Numeral)),
                    Class::Simple,
                    ty,
                )
            }
            _ => return self.push_type(Type::Faulty, self.at()),
        };
        self.operand(op, ty);
        if let Some(id) = named
            && let Kind::Standard(it) = self.tables.decl(id).kind
            && it.after_groups().is_some()
        {
            let message = format!(
                "{} takes any number of groups of parameters, so it cannot be passed",
                self.quoted(self.at())
            );
            let error =
                Diagnostic::error(Code::ParameterType, self.tables.span(self.at()), message);
            return self.report(error.hint("pass a procedure of your own that calls it"));
        }
        // What a formal parameter stands for is checked when it is used.
        let is_formal_procedure =
            named.is_some_and(|id| self.tables.decl(id).kind == Kind::Formal(Class::Procedure));
        let wanted = formal
            .map(|formal| self.tables.decl(formal))
            .filter(|it| !it.is_unspecified())
            .map(Decl::class);
        if ty == Type::Any
            || is_formal_procedure && ty == Type::None && wanted == Some(Class::Procedure)
        {
            return;
        }
        let as_value = wanted == Some(Class::Simple);
        if named.is_some_and(|id| as_value && self.parameter_count(id) > 0) {
            let message = format!("{} needs its parameters here", self.quoted(self.at()));
            let error =
                Diagnostic::error(Code::ParameterCount, self.tables.span(self.at()), message);
            return self.report(error.hint(
                "to pass the procedure itself, specify the formal parameter as a procedure",
            ));
        }
        self.check_actual(formal, class, ty, self.tables.span(self.at()));
    }

    pub fn parameter_count(&self, id: DeclId) -> usize {
        match self.tables.decl(id).kind {
            Kind::Procedure(routine) => self.tables.routine(routine).formals.len(),
            Kind::Function(_) => 1,
            Kind::Standard(it) => it.parameters().len(),
            _ => 0,
        }
    }

    /// Returns the symbol that passes the name `id` to `formal`, and notes that the name is used.
    fn describe_name(&mut self, id: DeclId, formal: Option<DeclId>) -> Op {
        self.assume_from_use(id);
        let read_as_integer =
            formal.is_some_and(|formal| self.tables.decl(formal).ty == Type::Integer);
        let decl = self.tables.decl_mut(id);
        if decl.class() != Class::Procedure {
            decl.first_read.get_or_insert(self.input.now.at);
            match formal {
                Some(formal) => self.calls.aliases.add(formal, id),
                None => decl.written = true,
            }
        }
        match decl.kind {
            Kind::Variable if decl.ty != Type::Label => Op::Describe(Actual::Variable(id)),
            Kind::Label(..) => Op::Describe(Actual::Label(id)),
            Kind::Switch(routine) => Op::Describe(Actual::Switch(routine)),
            Kind::Procedure(_) | Kind::Function(_) | Kind::Standard(_) => {
                Op::Describe(Actual::Procedure(self.by_name(id)))
            }
            // This integer formal may stand for a real, which must still be rounded when the callee
            // reads it. So the formal itself is described, instead of passing its description on.
            Kind::Formal(Class::Simple | Class::Procedure)
                if decl.ty == Type::Integer && !read_as_integer =>
            {
                Op::Describe(Actual::Variable(id))
            }
            // The cell of an array or a formal parameter holds a description already.
            _ => Op::Load(Type::Parameter, id),
        }
    }

    pub fn open_thunk(&mut self) {
        // A thunk has no variables, so a thunk inside another has the same parent as the outer one.
        let outer = self.tables.routine(self.naur.output.routine.id);
        let parent = if matches!(outer.purpose, Purpose::Thunk(_)) {
            outer.parent
        } else {
            self.naur.output.routine.id
        };
        self.calls.thunks += 1;
        let routine = self.tables.add_routine(Routine::new(
            Purpose::Thunk(self.calls.thunks),
            parent,
            Type::None,
        ));
        let at = self.input.symbols.get(self.input.next).map_or(self.at(), |first| first.at);
        self.open_routine(routine, at);
    }

    pub fn close_thunk(&mut self, operand: Typed, element: bool) {
        let routine = self.naur.output.routine.id;
        let text = self.span_from(operand.start);
        let thunk = self.tables.routine_mut(routine);
        thunk.ty = operand.ty;
        thunk.text = text;
        self.close_routine(if element { Type::Address } else { operand.ty }, operand.start);
        let actual = if element { Actual::Element(routine) } else { Actual::Expression(routine) };
        self.emit(Op::Describe(actual), operand.start);
    }
}
