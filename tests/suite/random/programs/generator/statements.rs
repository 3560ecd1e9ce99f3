//! Statements.

use super::*;

pub(super) fn has_fuel() -> Expr {
    Expr::name("fuel").with(Op::Greater, Expr::Integer(0))
}

pub(super) fn spend_fuel() -> Statement {
    Statement::assign("fuel", Expr::name("fuel").with(Op::Subtract, Expr::Integer(1)))
}

pub(super) fn print(value: Expr, ty: Type) -> Statement {
    let (name, item) = match ty {
        Type::Integer => ("outinteger", value),
        Type::Real => ("outreal", value),
        Type::Boolean => {
            ("outinteger", Expr::conditional(value, Expr::Integer(1), Expr::Integer(0)))
        }
    };
    Statement::Call(name.into(), vec![Expr::Integer(1), item])
}

/// Adds a number to `total`, which is printed at the end. Unlike printing, it does not end a superblock.
pub(super) fn add_to_total(value: Expr) -> Statement {
    Statement::assign("total", Expr::name("total").with(Op::Add, value))
}

impl Generator {
    pub(super) fn statements(&mut self, depth: usize) -> Vec<Statement> {
        let count = self.choose("statements", &[(2, 2), (1, 1), (2, 3), (1, 4)]);
        (0..count).map(|_| self.statement(depth)).collect()
    }

    pub(super) fn statement(&mut self, depth: usize) -> Statement {
        let forms = [
            (6, "call"),
            (5, "assign"),
            (2, "print"),
            (2, "total"),
            (2, "if"),
            (2, "for"),
            (2, "jump"),
            (1, "block"),
            (1, "string"),
            (1, "relay"),
            (1, "chain"),
        ];
        let size = self.size();
        match self.choose("statement", &forms) {
            "call" => match self.call(|_| true, size.min(1) + 1) {
                Some((name, actuals)) => Statement::Call(name, actuals),
                None => self.assignment(size),
            },
            "print" => {
                let ty = self.some_type();
                print(self.expression(ty, size), ty)
            }
            "total" => add_to_total(self.expression(Type::Real, size)),
            "if" if depth > 0 => {
                let condition = self.condition(size.min(1));
                let yes = self.statement(depth - 1);
                let no = if self.one_in(2) { self.statement(depth - 1) } else { Statement::Dummy };
                Statement::conditional(condition, yes, no)
            }
            "for" if depth > 0 => self.for_statement(depth - 1),
            "jump" if self.has(&Kind::Label) && !self.is_leaf => {
                let jump = Statement::GoTo(self.target(2));
                self.on_fuel(jump)
            }
            "block" if depth > 0 => self.block(depth - 1),
            "string" => Statement::Call("outstring".into(), vec![Expr::Integer(1), self.string()]),
            "chain" if !self.is_leaf => self.chain(),
            "relay" if !self.is_leaf => self.relay(),
            _ => self.assignment(size),
        }
    }

    /// A depth for an expression.
    pub(super) fn size(&mut self) -> usize {
        self.choose("size", &[(3, 1), (1, 0), (3, 2), (1, 3)])
    }

    /// Guards a statement that may jump back.
    fn on_fuel(&mut self, statement: Statement) -> Statement {
        let condition =
            if self.one_in(2) { has_fuel() } else { has_fuel().with(Op::And, self.condition(1)) };
        let guarded = Statement::compound(vec![spend_fuel(), statement]);
        Statement::conditional(condition, guarded, Statement::Dummy)
    }

    /// A call of `relay`, in which one formal is now an array and now a switch.
    fn relay(&mut self) -> Statement {
        let is_jump = self.has(&Kind::Switch) && self.has(&Kind::Label) && self.one_in(2);
        let (user, whole, part) = match is_jump {
            true => ("leave", Kind::Switch, Kind::Label),
            false => ("show", Kind::Array(Type::Real, 1), Kind::Value(Type::Real)),
        };
        let [whole, part] = [whole, part].map(|kind| self.actual(&kind, false, 1));
        let actuals = vec![Expr::name(user), whole, self.small(1), part];
        self.on_fuel(Statement::Call("relay".into(), actuals))
    }

    pub(super) fn assignment(&mut self, size: usize) -> Statement {
        let ty = self.some_type();
        let (first, entry) = self.variable(|it| it == ty, size.min(1));
        let mut lefts = vec![first];
        // All left parts must have one type (RR 4.2.4). An unspecified real may be an integer.
        let may_differ = |it: &Entry| it.is_unspecified && ty == Type::Real;
        while (self.is_careless || !may_differ(&entry)) && self.one_in(6) {
            let (next, entry) = self.variable(|it| it == ty, size.min(1));
            if self.is_careless || !may_differ(&entry) {
                lefts.push(next);
            }
        }
        let gives_it =
            |it: &Entry| matches!(&it.kind, Kind::Procedure(own) if own.result == Some(ty));
        if !may_differ(&entry)
            && self.one_in(6)
            && let Some(function) = self.find(|_, it| it.is_open && gives_it(it))
        {
            lefts.insert(0, Expr::Name(function.name));
        }
        let from = if ty == Type::Integer && self.one_in(4) { Type::Real } else { ty };
        let mut value = self.expression(from, size);
        if ty != Type::Boolean && self.one_in(3) {
            value = lefts[lefts.len() - 1].clone().with(Op::Add, value);
        }
        Statement::Assign(lefts, value)
    }

    fn for_statement(&mut self, depth: usize) -> Statement {
        let start = self.scope.len();
        let count = self.pick(&[1, 1, 1, 2, 3]);
        let ty = self.pick(&[Type::Integer, Type::Integer, Type::Real]);
        let name = self.new_name(start);
        let declaration = Declaration::Variable { name: name.clone(), ty, is_own: false };
        self.scope.push(Entry::new(name.clone(), Kind::Value(ty)));
        let statements = if self.one_in(2) {
            // Nothing else assigns to the controlled variable, so the loop ends by itself.
            let elements = (0..count).map(|_| self.bounded_element(ty)).collect();
            vec![Statement::For(Expr::Name(name), elements, Box::new(self.for_body(depth)))]
        } else {
            let variable = self.variable(|it| it != Type::Boolean, 1).0;
            let elements = (0..count).map(|_| self.open_element()).collect();
            let out = self.fresh_name("out");
            let leave = Statement::GoTo(Expr::Name(out.clone()));
            let test = Statement::conditional(has_fuel(), spend_fuel(), leave);
            let body = Statement::compound(vec![self.for_body(depth), test]);
            vec![Statement::For(variable, elements, Box::new(body)), Statement::Label(out)]
        };
        self.scope.truncate(start);
        Statement::Block(vec![declaration], statements)
    }

    /// It may have a label, which is named only within it.
    fn for_body(&mut self, depth: usize) -> Statement {
        if !self.one_in(3) {
            return self.statement(depth);
        }
        let label = self.fresh_name("on");
        self.scope.push(Entry::new(label.clone(), Kind::Label));
        let mut statements = self.statements(depth);
        self.place_label(label, &mut statements);
        self.scope.pop();
        Statement::compound(statements)
    }

    fn bounded_element(&mut self, ty: Type) -> ForElement {
        let step = match self.below(4) {
            0 if ty == Type::Real => Expr::Real(0.75),
            1 => self.small(1).with(Op::Add, Expr::Integer(1)),
            2 => self.constant(2, 1),
            _ => Expr::Integer(1),
        };
        match self.below(4) {
            0 => ForElement::Once(self.expression(Type::Real, 1)),
            1 => ForElement::Step(self.positive(1), step.negative(), self.small(1)),
            _ => ForElement::Step(self.small(1), step, self.positive(1)),
        }
    }

    fn open_element(&mut self) -> ForElement {
        let first = self.expression(Type::Real, 1);
        match self.below(3) {
            0 => ForElement::While(first, self.condition(1)),
            1 => ForElement::Step(
                first,
                self.expression(Type::Real, 1),
                self.expression(Type::Real, 1),
            ),
            _ => self.bounded_element(Type::Real),
        }
    }

    /// Puts a label among statements, mostly a late place, and sometimes into a branch.
    pub(super) fn place_label(&mut self, label: Name, statements: &mut Vec<Statement>) {
        let mut labelled = Statement::Label(label);
        if self.one_in(4) {
            let branch =
                Statement::compound(vec![self.assignment(1), labelled, self.assignment(1)]);
            let mut branches = [branch, self.assignment(1)];
            branches.rotate_left(self.below(2));
            labelled = Statement::If(self.condition(0), Box::new(branches));
        }
        let places = statements.len() + 1;
        statements.insert(self.below(places).max(self.below(places)), labelled);
    }
}
