//! Calls and subscripted variables. Both are a name with a *list* in brackets, whose *members* are
//! the parameters or the subscripts. The name waits in a `Call` while the members are emitted, and
//! then follows them. Here `f` takes its first parameter by value, and its second by name:
//!
//! ```text
//! a[2]           2 index(a)
//! f(x, x + 1)    x  thunk(T1) x 1 real+ return  name(T1)  call(f)
//! ```
//!
//! This file opens and closes a list. `parameter.rs` handles each member, and `by_name.rs` makes
//! descriptions and thunks. The other files are for special cases.

pub(super) mod adapter;
pub(super) mod alias;
pub(super) mod by_name;
pub(super) mod listed;
pub(super) mod parameter;
pub(super) mod words;

use rustc_hash::FxHashMap;

use super::call::alias::Aliases;
use super::call::parameter::Wanted;
use super::naur::CLOSER;
use super::statement::delimiter::Delimiter;
use super::{Form, Pass6, Typed, Why};
use crate::arithmetic::Type;
use crate::polish::Op;
use crate::source::{Code, Diagnostic, Pos, count};
use crate::standard::{Standard, Takes};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{Class, DeclId, Kind, LabelId, RoutineId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    Procedure(DeclId),
    /// An array or a switch.
    Subscripted(DeclId),
    /// A name whose error has been reported. Its list is still checked.
    Unknown,
}

/// How the current member of a list is being passed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passing {
    Value,
    /// As a variable, to a standard procedure.
    Address,
    /// By a thunk. With `element`, the thunk returns the address of a subscripted variable.
    Thunk {
        element: bool,
    },
    /// As a string of several words, in a loop that begins at this label (see `words.rs`).
    Words(LabelId),
    /// The member is a procedure statement, so there is nothing to pass.
    Statement,
    /// The member is a single symbol, which `begin_actual` has emitted already.
    Done,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub callee: Callee,
    pub at: Pos,
    is_statement: bool,
    /// How many members are complete, and how the next is passed.
    pub count: usize,
    pub passing: Passing,
    /// The height of the type stack under the members.
    types: usize,
}

#[derive(Default)]
pub(super) struct Calls {
    /// The lists that are being read, the innermost last.
    pub open: Vec<Call>,
    /// The adapter of each procedure that has one.
    pub adapters: FxHashMap<DeclId, RoutineId>,
    /// How many thunks there are so far.
    pub thunks: u32,
    pub aliases: Aliases,
}

impl<O: Observer> Pass6<'_, O> {
    pub(super) fn begin_call(&mut self, callee: Callee, is_statement: bool) {
        let at = self.at();
        let types = self.naur.types.len();
        self.calls.open.push(Call {
            callee,
            at,
            is_statement,
            count: 0,
            passing: Passing::Value,
            types,
        });
        self.call_for_members();
    }

    pub(super) fn call(&mut self) -> &mut Call {
        self.calls.open.last_mut().expect("a list is opened by its name")
    }

    pub(super) fn perform(&mut self, id: DeclId) -> Why {
        let found = self.usable(id);
        self.callee(found, true)
    }

    /// Handles the name of a procedure that is being called, with or without parameters.
    pub(super) fn callee(&mut self, found: Option<DeclId>, is_statement: bool) -> Why {
        let is_statement = is_statement || found.is_some_and(|id| self.is_statement_in_list(id));
        let has_list = self.input.peek(0) == Symbol::OpenCall;
        let callee = found.map_or(Callee::Unknown, |id| {
            let class = self.tables.decl(id).class();
            let ty = self.tables.decl(id).ty;
            let (wanted, hint) = match class {
                _ if ty == Type::Any => return Callee::Procedure(id),
                Class::Procedure if is_statement || ty != Type::None => {
                    return Callee::Procedure(id);
                }
                Class::Procedure => {
                    ("a value", "call it as a statement, or declare it with a type")
                }
                Class::Array | Class::Switch if has_list => {
                    ("a procedure", "subscripts go in square brackets")
                }
                _ if has_list => ("a procedure", "a product needs its sign, as in a × (b + c)"),
                _ if ty == Type::Label => ("a procedure", "to jump there, write `go to` before it"),
                _ => ("a procedure", "to give it a value, write `:=` after it"),
            };
            self.wrong_kind(id, wanted, hint);
            Callee::Unknown
        });
        self.begin_call(callee, is_statement);
        if has_list {
            return Why::About("{} waits: a call goes out after its parameters", self.at());
        }
        self.end_call();
        Why::About("{} has no parameters, so its call goes out at once", self.at())
    }

    /// Returns the standard procedure that is being called, if the callee is one.
    pub(super) fn standard_of(&self, call: Call) -> Option<Standard> {
        let Callee::Procedure(id) = call.callee else { return None };
        let Kind::Standard(it) = self.tables.decl(id).kind else { return None };
        Some(it)
    }

    /// Returns the callee if it is a standard procedure whose last parameter may be repeated. Such
    /// a procedure is called once for each repetition.
    pub(super) fn repeating(&self, call: Call) -> Option<Standard> {
        self.standard_of(call).filter(|it| it.repeats())
    }

    /// Like `repeating`, but only once the list has reached the repeated parameter.
    pub(super) fn repeating_now(&self, call: Call) -> Option<Standard> {
        self.repeating(call).filter(|it| call.count + 1 >= it.parameters().len())
    }

    /// Whether the current name begins a procedure statement among the values to print, such as
    /// `outcr`. GIER Algol III allows that. If so, the member is marked as a statement.
    fn is_statement_in_list(&mut self, id: DeclId) -> bool {
        if !self.is_in_list() || self.tables.decl(id).ty != Type::None {
            return false;
        }
        let repeating = self.calls.open.last().and_then(|&call| self.repeating_now(call));
        if !repeating.is_some_and(|it| matches!(it.parameters().last(), Some(Takes::Value(_)))) {
            return false;
        }
        let mut depth = 0;
        let after_call = self.input.rest().find(|symbol| {
            let is_inside = depth > 0 || *symbol == Symbol::OpenCall;
            depth += symbol.deepens();
            !is_inside
        });
        let is_whole = matches!(after_call, Some(Symbol::Comma | Symbol::Close));
        if is_whole {
            self.call().passing = Passing::Statement;
        }
        is_whole
    }

    pub(super) fn open_list(&mut self) -> Why {
        self.wait(Delimiter::List { wants_label: false });
        self.begin_actual()
    }

    pub(super) fn next_actual(&mut self) -> Why {
        self.end_actual();
        self.begin_actual()
    }

    pub(super) fn close_list(&mut self) -> Why {
        self.end_actual();
        let call @ Call { callee, at, .. } = *self.call();
        let drops_value = self.end_call();
        let words = match (callee, drops_value) {
            _ if self.repeating(call).is_some() => {
                "the list of {} is complete, and its calls are out"
            }
            (Callee::Procedure(_), true) => {
                "the call of {} goes out; as a statement, it drops its value"
            }
            (Callee::Procedure(_), _) => "its parameters are out, so the call of {} follows",
            _ => "its subscripts are out, so {} follows",
        };
        Why::About(words, at)
    }

    /// Closes the innermost list, and emits the call or the element. Returns whether the call is a
    /// statement that drops a function's value.
    fn end_call(&mut self) -> bool {
        let call = *self.call();
        self.calls.open.pop();
        let first =
            self.naur.types.get(call.types).copied().unwrap_or(Typed::new(Type::Real, call.at));
        let mut form = Form::Other;
        self.naur.types.truncate(call.types);
        let repeating = self.repeating_now(call).filter(|_| call.count > 0);
        let ty = match call.callee {
            _ if let Some(it) = repeating => it.leaves(),
            _ if let Some((_, [_, end])) =
                self.listing(call).filter(|(it, _)| call.count >= it.parameters().len()) =>
            {
                self.emit(Op::Standard { it: end, count: 0 }, call.at);
                Type::None
            }
            _ if let Some((_, end)) = self.after_group(call) => {
                self.emit(Op::Standard { it: end, count: 1 }, call.at);
                end.ty()
            }
            Callee::Procedure(id) | Callee::Subscripted(id)
                if self.tables.decl(id).is_unspecified() =>
            {
                let (op, ty) = self.end_unspecified(id, call);
                form = self.form_of(op);
                self.emit(op, call.at);
                ty
            }
            Callee::Procedure(id) | Callee::Subscripted(id) if self.has_right_count(id, call) => {
                let op = self.operator_for(id, call.count as u16, first.ty);
                let decl = self.tables.decl_mut(id);
                if op.result() == Type::Address {
                    decl.written = true;
                } else if !call.is_statement {
                    decl.first_read.get_or_insert(call.at);
                }
                form = self.form_of(op);
                self.emit_call(op, first, call.at);
                self.tables.decl(id).ty
            }
            _ => Type::Faulty,
        };
        if !call.is_statement {
            self.naur.types.push(Typed { ty, start: call.at, form });
        } else if ty != Type::None {
            self.emit(Op::Drop, call.at);
        }
        call.is_statement && ty != Type::None
    }

    /// Emits the symbol that follows a complete list, whose first member is `first`.
    pub(super) fn emit_call(&mut self, op: Op, first: Typed, at: Pos) {
        match op {
            Op::Function(f, _) => self.naur.output.emit_function(f, first, at),
            _ => self.emit(op, at),
        }
    }

    /// Returns the symbol and the type for a list after a formal with no specification. The context
    /// says whether the formal is used as a switch, an array or a procedure.
    fn end_unspecified(&mut self, formal: DeclId, call: Call) -> (Op, Type) {
        let count = call.count as u16;
        self.tables.decl_mut(formal).written = true;
        match call.callee {
            Callee::Subscripted(_) if count == 1 && self.wants_label() => {
                (Op::CallFormal { ty: Type::Label, count, formal }, Type::Label)
            }
            Callee::Subscripted(_) if count == 1 && self.may_be_label(0) => {
                let ty = if self.wants_address() { Type::Address } else { Type::Any };
                (Op::ElementOrLabel { ty, formal }, Type::Any)
            }
            Callee::Subscripted(_) => (self.operator_for(formal, count, Type::Any), Type::Any),
            _ => {
                let ty = if call.is_statement { Type::None } else { Type::Any };
                (Op::CallFormal { ty, count, formal }, ty)
            }
        }
    }

    /// Whether the operand that ends here may be a label, though its context does not demand one.
    /// That is so for a whole actual parameter, or a branch of one, whose formal is unknown or has
    /// no specification. `brackets` is how many pairs of brackets enclose the operand alone.
    pub(super) fn may_be_label(&self, brackets: usize) -> bool {
        let Some(call) = self.calls.open.last() else { return false };
        let takes_anything = match self.wanted(call.callee, call.count) {
            Wanted::Name(formal) => formal.is_none_or(|id| self.tables.decl(id).is_unspecified()),
            _ => false,
        };
        let follows_operator =
            self.naur.operators.iter().nth_back(brackets).is_some_and(|it| it.priority > CLOSER);
        let ends_here = matches!(
            self.input.peek(brackets),
            Symbol::Comma | Symbol::Close | Symbol::Else { .. }
        );
        takes_anything && !follows_operator && ends_here
    }

    /// Returns the symbol that follows a complete list. `first` is the type of the first member.
    pub(super) fn operator_for(&mut self, id: DeclId, count: u16, first: Type) -> Op {
        let kind = self.tables.decl(id).kind;
        let ty = self.tables.decl(id).ty;
        match kind {
            Kind::Procedure(routine) | Kind::Switch(routine) => Op::Call { ty, count, routine },
            Kind::Formal(Class::Procedure | Class::Switch) => {
                Op::CallFormal { ty, count, formal: id }
            }
            Kind::Function(f) => Op::Function(f, first),
            Kind::Standard(it) => Op::Standard { it, count },
            _ if self.wants_address() => Op::TargetElement { subscripts: count, array: id },
            _ => Op::Element { ty, subscripts: count, array: id },
        }
    }

    /// Whether the subscripted variable that ends here must give its address instead of its value:
    /// it is a left part, or a whole parameter that the callee may assign. A thunk for such a
    /// parameter is marked here.
    fn wants_address(&mut self) -> bool {
        let next = self.input.peek(0);
        let whole_actual = self.is_in_list() && matches!(next, Symbol::Comma | Symbol::Close);
        match self.calls.open.last_mut().map(|call| &mut call.passing).filter(|_| whole_actual) {
            Some(Passing::Thunk { element }) => {
                *element = true;
                true
            }
            Some(passing) => *passing == Passing::Address,
            None => matches!(next, Symbol::Assign | Symbol::ForAssign),
        }
    }

    /// Whether the list has the right number of members, and is not a switch used as a left part.
    /// If not, the error is reported.
    fn has_right_count(&mut self, id: DeclId, call: Call) -> bool {
        let decl = self.tables.decl(id);
        let assigned = matches!(self.input.peek(0), Symbol::Assign | Symbol::ForAssign);
        let (wanted, noun, code) = match decl.kind {
            Kind::Switch(_) | Kind::Formal(Class::Switch) if assigned => {
                let message = format!("{} is a switch, not an array", self.quoted(call.at));
                let error = Diagnostic::error(Code::WrongKind, self.tables.span(call.at), message);
                self.report(
                    self.tables.with_declaration(error, id).hint("a switch cannot be changed"),
                );
                return false;
            }
            Kind::Array { dimensions, .. } => {
                (usize::from(dimensions), "subscript", Code::SubscriptCount)
            }
            Kind::Switch(_) | Kind::Formal(Class::Switch) => (1, "subscript", Code::SubscriptCount),
            Kind::Procedure(_) | Kind::Function(_) | Kind::Standard(_) => {
                (self.parameter_count(id), "parameter", Code::ParameterCount)
            }
            _ => return true,
        };
        if call.count != wanted {
            let span = self.tables.span_of(call.at, self.at());
            let message = format!(
                "{} takes {}, but has {} here",
                self.quoted(call.at),
                count(wanted, noun),
                call.count
            );
            let mut written = self.input.text.as_bytes()[span.range()].windows(3).take(1000);
            let comma =
                written.any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
            let hint = match decl.kind {
                _ if comma && call.count > wanted => {
                    "a decimal comma is written as a point, and thousands need no separator".into()
                }
                Kind::Procedure(routine) if call.count == 0 && self.declarations.open_procedures.contains(&routine) => {
                    "in its own body a function's name is a recursive call, unless it stands before `:=`; keep the value in a local variable".into()
                }
                Kind::Standard(it) => format!("the form is `{}`", it.form()),
                _ => format!("give it {}", count(wanted, noun)),
            };
            self.report(
                self.tables.with_declaration(Diagnostic::error(code, span, message), id).hint(hint),
            );
        }
        call.count == wanted
    }
}
