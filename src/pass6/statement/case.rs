//! GIER Algol 4's `case i of (a, b)` and `case i of begin S; T end`.
//!
//! ```text
//! i 2 choice case(L1..L2)  L1: a jump(L3)  L2: b L3:
//! ```

use super::conditional::Branch;
use super::delimiter::Delimiter;
use crate::arithmetic::{Type, Value};
use crate::pass6::explain::log::OperandRole;
use crate::pass6::naur::Typed;
use crate::pass6::operand::form::Form;
use crate::pass6::{Need, Pass6, Why};
use crate::polish::Op;
use crate::source::Pos;
use crate::standard::Standard;
use crate::step::Observer;
use crate::tables::{Ids, LabelId};

pub(crate) struct Choices {
    /// The labels of the choices that are still to come. `labels.end` marks the end of the whole
    /// `case`.
    labels: Ids<LabelId>,
    is_expression: bool,
    /// The common type and form of the branches so far, and the branches themselves.
    ty: Option<Type>,
    form: Form,
    branches: Vec<Branch>,
}

impl<O: Observer> Pass6<'_, O> {
    pub fn open_case(&mut self) -> Why {
        self.wait(Delimiter::Case { gives_label: self.wants_label() });
        Why::Said("`case` has priority 0, and waits for its `of`, like a bracket")
    }

    pub fn of(&mut self, count: u32, is_expression: bool) -> Why {
        self.unstack_all();
        let case = self.partner();
        let at = self.at();
        let index = self.naur.types.last().copied().unwrap_or(Typed::new(Type::Faulty, at));
        let ty = self.take_operand(Need::Number, case.at);
        self.convert(Typed { ty, ..index }, Type::Integer, OperandRole::Index, case.at);
        let constant = self.tables.pools.constants.intern(Value::integer(count.into()));
        self.emit(Op::Constant(Type::Integer, constant), at);
        self.emit(Op::Standard { it: Standard::CHOICE, count: 2 }, case.at);
        let first = self.tables.new_labels(count as usize + 1);
        let labels = Ids::counted(first, count as usize);
        self.emit_case(labels.clone(), at);
        self.emit(Op::Label(first), at);
        self.cases.push(Choices {
            labels: Ids::between(first + 1, labels.end),
            is_expression,
            ty: None,
            form: Form::Whole,
            branches: Vec::new(),
        });
        let wants_label = case.delimiter() == Some(Delimiter::Case { gives_label: true });
        self.wait_within(Delimiter::Of { is_expression, wants_label }, case.start);
        Why::Said("the index is checked, and picks one of the labels")
    }

    fn choices(&mut self) -> &mut Choices {
        self.cases.last_mut().expect("`of` opens the choices")
    }

    /// Pops the branch that ends here, merges its type with that of the earlier branches, and
    /// returns it.
    fn end_branch(&mut self) -> Typed {
        let mut branch = self.pop_type();
        let earlier = self.choices().ty.unwrap_or(branch.ty);
        let delimiter = self.naur.operators.last().map_or(self.at(), |top| top.at);
        let ty = self.add_branch(earlier, &mut branch, delimiter);
        let choices = self.choices();
        let so_far = Typed { ty: earlier, form: choices.form, ..branch };
        choices.ty = Some(ty);
        choices.form = Form::of_both(ty, [so_far, branch]);
        branch
    }

    pub fn next_case(&mut self) -> Why {
        let end = self.choices().labels.end;
        let next = self.choices().labels.next();
        let at = self.at();
        if self.choices().is_expression {
            let branch = (self.end_branch(), self.naur.output.next_index());
            self.choices().branches.push(branch);
            self.emit(Op::Yield { float: false, pack: false, label: end }, at);
        } else {
            self.emit(Op::Jump(end), at);
        }
        if let Some(label) = next {
            self.emit(Op::Label(label), at);
        }
        Why::Toward("a choice ends with a jump to {}, past the others", end)
    }

    pub fn close_case(&mut self, start: Pos) -> Why {
        let label = self.choices().labels.end;
        let at = self.at();
        if self.choices().is_expression {
            let last = self.end_branch();
            let ty = self.choices().ty.unwrap_or(last.ty);
            let earlier = std::mem::take(&mut self.choices().branches);
            self.join_branches(&earlier, last, ty, label, at);
            let form = self.choices().form;
            self.naur.types.push(Typed { ty, start, form });
        } else {
            self.emit(Op::Label(label), at);
        }
        self.cases.pop();
        Why::Toward("the choices meet at {}", label)
    }
}
