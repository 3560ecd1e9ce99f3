//! The `for` statement, spelt out as RR 4.6.4 defines it.
//!
//! ```text
//! V := A step B until C     V A := jump(T)  I: V V B + :=  T: V C B until unless(X)  S jump(I)  X:
//! V := E while F                            I: V E :=  F unless(X)                   S jump(I)  X:
//! ```
//!
//! `I` labels the increment, `T` the test and `X` the exit. The symbols of `V` and `B` are copied
//! wherever they are needed again. If the list has several elements, as in `for i := 1, 5, 9`, the
//! body `S` stands once, after them all, and a hidden variable says which element to return to.

use super::delimiter::Delimiter;
use crate::arithmetic::{Binary, Type, Value, truth};
use crate::pass6::{Form, Need, Pass6, Typed, Why, typed_operator};
use crate::polish::{Op, PolishSymbol, outside_routines};
use crate::source::{Code, Diagnostic, Pos};
use crate::standard::Standard;
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{DeclId, Ids, LabelId, LoopId};

/// A piece of the Polish string, kept to be emitted again.
#[derive(Clone, Default)]
struct Fragment {
    symbols: Vec<PolishSymbol>,
    /// The labels that were made inside it.
    labels: Ids<LabelId>,
}

/// The state of one `for` statement while it is read.
#[derive(Clone)]
pub(crate) struct Clause {
    id: LoopId,
    /// Where the name of the controlled variable stands.
    name: Pos,
    /// The last delimiter of the clause.
    delimiter: Symbol,
    /// Where the fragment now being emitted begins: among the symbols, and among the labels.
    mark: (usize, LabelId),
    variable: Fragment,
    ty: Type,
    step: Fragment,
    step_value: Typed,
    /// On the GIER, the hidden variable that keeps the value of the step.
    kept_step: Option<DeclId>,
    /// The current element's labels `I`, `T` and `X`, if it repeats.
    again: Option<LabelId>,
    test: LabelId,
    exit: LabelId,
    /// With several elements, the first of a run of labels: `shared` marks the body, `shared + 1`
    /// the end of the statement, and `shared + 1 + k` the point to which the body returns for
    /// element `k`.
    shared: LabelId,
    elements_done: u32,
    /// The `for` statement with labels that encloses this one.
    outer_running: LoopId,
}

#[derive(Default)]
pub(crate) struct Loops {
    /// The `for` statements that are being read, the innermost last.
    pub clauses: Vec<Clause>,
    /// How many symbols the clauses have repeated.
    copied: usize,
}

impl<O: Observer> Pass6<'_, O> {
    fn clause(&mut self) -> &mut Clause {
        self.loops.clauses.last_mut().expect("`for` opens a clause")
    }

    pub fn open_for(&mut self, id: LoopId) -> Why {
        self.wait(Delimiter::For);
        let elements = self.tables.loops[id].elements;
        let shared = if elements > 1 {
            self.tables.new_labels(elements as usize + 2)
        } else {
            LabelId::default()
        };
        self.loops.clauses.push(Clause {
            id,
            name: self.input.symbols.get(self.input.next).map_or(self.at(), |name| name.at),
            delimiter: self.input.now.symbol,
            mark: Default::default(),
            variable: Fragment::default(),
            ty: Type::Faulty,
            step: Fragment::default(),
            step_value: Typed::new(Type::Faulty, self.at()),
            kept_step: None,
            again: None,
            test: LabelId::default(),
            exit: LabelId::default(),
            shared,
            elements_done: 0,
            outer_running: self.naur.output.routine.running,
        });
        self.begin_element();
        self.mark();
        Why::Said("`for` has priority 0, and waits for its `do`, like a bracket")
    }

    /// Looks ahead for `while`. Such an element jumps back to its very beginning, so it needs a
    /// label there.
    fn begin_element(&mut self) {
        let mut depth = 0;
        let delimiter = self.input.rest().find(|symbol| {
            depth += symbol.deepens();
            matches!(symbol, Symbol::While | Symbol::Step | Symbol::Do | Symbol::Abandon)
                || depth == 0 && *symbol == Symbol::Comma
        });
        self.clause().again = (delimiter == Some(Symbol::While)).then(|| self.new_label_here());
    }

    fn new_label_here(&mut self) -> LabelId {
        let label = self.tables.new_labels(1);
        self.emit(Op::Label(label), self.at());
        label
    }

    /// Handles `:=`, `step`, `until`, `while`, `,` or `do`. The previous delimiter says what the
    /// expression just completed is, and the current one says what to begin.
    pub fn in_for_clause(&mut self) -> Why {
        self.unstack_all();
        let now = self.input.now.symbol;
        let at = self.at();
        let before = std::mem::replace(&mut self.clause().delimiter, now);
        match before {
            Symbol::For(_) => self.controlled_variable(),
            Symbol::Step => self.increment(),
            Symbol::Until => self.limit(),
            Symbol::While => {
                let condition = self.take_as(Need::Exactly(Type::Boolean), "`while` needs");
                self.note_condition(condition.start);
                self.leave_unless();
            }
            _ => {
                let value = self.take_as(Need::Number, "an element of a `for` list must be");
                let ty = self.clause().ty;
                self.emit_assign(ty, value, false, at);
            }
        }
        let words = match now {
            Symbol::ForAssign => "{} is remembered, since every round needs it again",
            Symbol::Step if let Some(kept) = self.step_variable(at) => {
                self.mark();
                self.emit(Op::Target(kept), at);
                self.clause().kept_step = Some(kept);
                "{} gets its first value; the step is evaluated once a round, and kept"
            }
            Symbol::Step => {
                self.begin_increment();
                self.repeat_variable(false);
                self.repeat_variable(true);
                self.mark();
                "{} gets its first value, and skips to the test; then {} := {} + step begins"
            }
            Symbol::Until => "the step is added to {}; then the test of {} begins",
            Symbol::While => "{} gets the value; the condition follows",
            Symbol::Comma => {
                self.call_body();
                self.begin_element();
                self.repeat_variable(false);
                "the body is run for this element's values of {}; the next element follows"
            }
            _ => {
                self.begin_body();
                match before {
                    Symbol::Until => {
                        "the loop is left once {} has passed the limit; the body follows"
                    }
                    Symbol::While => {
                        "the loop is left once the condition is false; the body follows"
                    }
                    _ => "{} gets the value; the body follows",
                }
            }
        };
        Why::About(words, self.clause().name)
    }

    fn controlled_variable(&mut self) {
        if let Some(operand) = self.naur.types.last_mut()
            && let Form::Variable(id) = operand.form
            && operand.ty == Type::None
        {
            operand.ty = Type::Real;
            self.tables.decl_mut(id).ty = Type::Real;
        }
        let ty = self.take_as(Need::Number, "a controlled variable must be").ty;
        let variable = self.fragment();
        let clause = self.clause();
        clause.ty = ty;
        clause.variable = variable;
    }

    /// Emits `jump(T) I:`, so that the first round skips the increment.
    fn begin_increment(&mut self) {
        let test = self.tables.new_labels(1);
        self.emit(Op::Jump(test), self.at());
        self.clause().test = test;
        self.clause().again = Some(self.new_label_here());
    }

    fn step_variable(&mut self, at: Pos) -> Option<DeclId> {
        let id = self.clause().id;
        self.tables.loops[id].steps.iter().find(|&&(step, _)| step == at).map(|&(_, kept)| kept)
    }

    /// On the GIER a hidden variable `K` keeps the step, which is evaluated once a round. Completes
    /// `K B := jump(T) I: K B := V V K`, and returns the last `K` as an operand.
    fn keep_step(&mut self, kept: DeclId, given: Typed) -> Typed {
        let ty = if given.ty == Type::Integer { given.ty } else { Type::Real };
        self.tables.decl_mut(kept).ty = ty;
        self.emit_assign(ty, given, false, self.at());
        let evaluation = self.fragment();
        self.begin_increment();
        self.repeat(&evaluation);
        self.repeat_variable(false);
        self.repeat_variable(true);
        self.mark();
        self.emit(Op::Load(ty, kept), self.at());
        Typed::new(ty, given.start)
    }

    /// Completes the increment and begins the test: `… B + := T: V`.
    fn increment(&mut self) {
        let given = self.take_as(Need::Number, "a step must be");
        let step_value =
            self.clause().kept_step.take().map_or(given, |kept| self.keep_step(kept, given));
        let step = self.fragment();
        let at = self.at();
        let clause = self.clause();
        clause.step_value = step_value;
        clause.step = step;
        let ty = clause.ty;
        let test = clause.test;
        let sum = self.operate_on_variable(Binary::Add, step_value);
        self.emit_assign(ty, sum, false, at);
        self.emit(Op::Label(test), at);
        self.repeat_variable(true);
    }

    /// Completes the test: `… C B until unless(X)`. With a constant step other than 0, the test is
    /// a plain `≤` or `≥`.
    fn limit(&mut self) {
        let limit = self.take_as(Need::Number, "a limit must be");
        let name = self.clause().name;
        self.note_condition(name);
        let at = self.at();
        let clause = self.clause();
        let ty = clause.ty;
        let step_value = clause.step_value;
        let step = std::mem::take(&mut clause.step);
        let is_zero = |id| self.tables.pools.constants.get(id).sign() == 0;
        match step_value.form {
            Form::Constant(id) if !is_zero(id) => {
                _ = self.operate_on_variable(Binary::NotGreater, limit)
            }
            Form::NegatedConstant(id) if !is_zero(id) => {
                _ = self.operate_on_variable(Binary::NotLess, limit)
            }
            _ => {
                self.repeat(&step);
                self.emit(Op::Until([ty, limit.ty, step_value.ty]), at);
            }
        }
        self.leave_unless();
    }

    /// Emits an operator whose first operand is the controlled variable, and returns its result.
    fn operate_on_variable(&mut self, op: Binary, second: Typed) -> Typed {
        let variable = Typed::new(self.clause().ty, self.clause().name);
        let chosen = typed_operator(op, variable.ty, second);
        self.naur.output.emit_operator(chosen, [variable, second], self.input.now.at);
        Typed::new(chosen.result(), variable.start)
    }

    fn leave_unless(&mut self) {
        let exit = self.tables.new_labels(1);
        self.clause().exit = exit;
        self.emit(Op::Unless(exit), self.at());
    }

    /// Emits `jump(I) X:`, if the element repeats.
    fn end_element(&mut self, at: Pos) {
        let again = self.clause().again.take();
        let exit = self.clause().exit;
        if let Some(again) = again {
            self.emit(Op::Jump(again), at);
            self.emit(Op::Label(exit), at);
        }
    }

    /// Emits the jump from element `k` to the shared body, and the label to return to:
    /// `(element) k := jump(S) Lk:`. `(element)` is a hidden variable.
    fn call_body(&mut self) {
        self.clause().elements_done += 1;
        let clause = self.clause();
        let id = clause.id;
        let shared = clause.shared;
        let done = clause.elements_done;
        let at = self.at();
        if let Some(resume) = self.tables.loops[id].resume {
            self.set_hidden(resume, Value::integer(done.into()), at);
        }
        self.emit(Op::Jump(shared), at);
        self.emit(Op::Label(shared + 1 + done as usize), at);
        self.end_element(at);
    }

    fn set_hidden(&mut self, variable: DeclId, value: Value, at: Pos) {
        let constant = self.tables.pools.constants.intern(value);
        self.emit(Op::Target(variable), at);
        self.emit(Op::Constant(value.ty, constant), at);
        self.emit_assign(value.ty, Typed::new(value.ty, at), false, at);
    }

    /// Emits an assignment that records which body with labels is running, so that the run can
    /// refuse a jump into any other.
    fn set_running(&mut self, id: LoopId, at: Pos) {
        self.naur.output.routine.running = id;
        if let Some(running) = self.tables.routine(self.naur.output.routine.id).running_loop {
            self.set_hidden(running, Value::integer(id.raw().into()), at);
        }
    }

    /// The GIER lets a jump enter a body, but fails at the end of the body unless the loop is under
    /// way. Emits that check: `(looping) ¬ unless(L) noloop L: (looping) false :=`.
    fn demand_loop(&mut self, under_way: DeclId, at: Pos) {
        let goes_on = self.tables.new_labels(1);
        self.emit(Op::Load(Type::Boolean, under_way), at);
        self.emit(Op::Not, at);
        self.emit(Op::Unless(goes_on), at);
        self.emit(Op::Standard { it: Standard::NO_LOOP, count: 0 }, at);
        self.emit(Op::Label(goes_on), at);
        self.set_hidden(under_way, Value::new(Type::Boolean, truth(false)), at);
    }

    fn begin_body(&mut self) {
        let id = self.clause().id;
        let shared = self.clause().shared;
        let at = self.at();
        if self.tables.loops[id].elements > 1 {
            self.call_body();
            self.emit(Op::Jump(shared + 1), at);
            self.emit(Op::Label(shared), at);
        }
        if self.tables.loops[id].labelled {
            self.set_running(id, at);
        }
        if let Some(under_way) = self.tables.loops[id].under_way {
            self.set_hidden(under_way, Value::new(Type::Boolean, truth(true)), at);
        }
        let opener = self.partner();
        self.wait_within(Delimiter::Do, opener.start);
    }

    pub fn end_for(&mut self) {
        let id = self.clause().id;
        let shared = self.clause().shared;
        let outer = self.clause().outer_running;
        let this = self.tables.loops[id].clone();
        let repeats = this.resume.is_some() || self.clause().again.is_some();
        if let Some(under_way) = this.under_way {
            self.demand_loop(under_way, this.at);
        }
        if let Some(resume) = this.resume {
            self.emit(Op::Load(Type::Integer, resume), this.at);
            self.emit_case(Ids::counted(shared + 2, this.elements as usize), this.at);
            self.emit(Op::Label(shared + 1), this.at);
        }
        self.end_element(this.at);
        if this.labelled {
            self.set_running(outer, this.at);
        }
        let words = if repeats {
            "the body ends with a jump back, for the next value of {}"
        } else {
            "the body ends; {} has no further value"
        };
        let name = self.clause().name;
        self.loops.clauses.pop();
        self.naur.note(Why::About(words, name));
    }

    /// Begins a fragment at the next symbol.
    fn mark(&mut self) {
        self.clause().mark = (self.naur.output.symbols.len(), self.tables.next_label);
    }

    /// Returns the symbols emitted since `mark`. The bodies of thunks are left out, since all
    /// copies can share them.
    fn fragment(&mut self) -> Fragment {
        let (start, first_label) = self.clause().mark;
        let symbols = outside_routines(&self.naur.output.symbols[start..]).collect();
        Fragment { symbols, labels: Ids::between(first_label, self.tables.next_label) }
    }

    /// Emits the controlled variable again, as a left part or as a value.
    fn repeat_variable(&mut self, as_value: bool) {
        let ty = self.clause().ty;
        let mut variable = std::mem::take(&mut self.clause().variable);
        let place = variable.symbols.last().copied();
        if as_value && let Some(last) = variable.symbols.last_mut() {
            last.op = match last.op {
                Op::Target(id) => Op::Load(ty, id),
                Op::TargetName(id) => Op::LoadName(ty, id),
                Op::TargetElement { subscripts, array } => Op::Element { ty, subscripts, array },
                other => other,
            };
        }
        self.repeat(&variable);
        variable.symbols.pop();
        variable.symbols.extend(place);
        self.clause().variable = variable;
    }

    /// Emits a fragment again, with new labels of its own.
    fn repeat(&mut self, fragment: &Fragment) {
        // Limit the copying, which grows as the length of the variable times the length of the
        // list.
        let allowed = 64 * self.input.symbols.len();
        if self.loops.copied > allowed {
            return;
        }
        self.loops.copied += fragment.symbols.len();
        if self.loops.copied > allowed {
            let message = "this `for` list needs too many copies of its long controlled variable";
            let error = Diagnostic::error(Code::TooMany, self.tables.span(self.at()), message);
            return self.report(error.hint("use a simple variable as the controlled variable"));
        }
        let shift = self.tables.new_labels(fragment.labels.len()) - fragment.labels.start;
        for &PolishSymbol { mut op, at } in &fragment.symbols {
            match &mut op {
                Op::Label(label)
                | Op::Unless(label)
                | Op::Yield { label, .. }
                | Op::Join { label, .. } => *label += shift,
                Op::Case(case) => {
                    let labels = self.tables.cases[*case].clone();
                    self.emit_case(Ids::between(labels.start + shift, labels.end + shift), at);
                    continue;
                }
                _ => {}
            }
            self.emit(op, at);
        }
    }
}
