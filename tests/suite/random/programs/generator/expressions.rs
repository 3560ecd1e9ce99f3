//! Expressions and actual parameters. An expression for `Integer` always has an integer value.

use super::*;

/// A small real that depends on `base`. If `base` is wrongly an integer, and is 3 or more, it overflows.
pub(super) fn overflows_as_integer(base: Expr) -> Expr {
    base.with(Op::Power, Expr::Integer(40)).under("arctan")
}

impl Generator {
    pub(super) fn expression(&mut self, ty: Type, depth: usize) -> Expr {
        if depth == 0 {
            return self.primary(ty);
        }
        let inner = depth - 1;
        let forms = [
            (4, "primary"),
            (6, "operation"),
            (2, "element"),
            (3, "call"),
            (1, "if"),
            (1, "constant"),
        ];
        match (self.choose("expression", &forms), ty) {
            ("operation", Type::Boolean) => self.logical(inner),
            ("operation", _) => self.arithmetic(ty, inner),
            ("element", _) => self.element(|it| fits(it, ty), inner).unwrap().0,
            ("call", _) => match self.call(|it| it.is_some_and(|it| fits(it, ty)), inner) {
                Some((name, actuals)) if actuals.is_empty() => Expr::Name(name),
                Some((name, actuals)) => Expr::Call(name, actuals),
                None => self.primary(ty),
            },
            ("if", _) => {
                let condition = self.condition(inner);
                Expr::conditional(condition, self.expression(ty, depth), self.expression(ty, inner))
            }
            ("constant", Type::Integer | Type::Real) => {
                let number = self.below(9) as i64;
                self.constant(number, 2)
            }
            _ => self.primary(ty),
        }
    }

    pub(super) fn condition(&mut self, depth: usize) -> Expr {
        if self.one_in(3) { self.expression(Type::Boolean, depth) } else { self.logical(depth) }
    }

    fn primary(&mut self, ty: Type) -> Expr {
        if self.one_in(4) {
            return self.literal(ty);
        }
        let is_readable = |_: &Generator, it: &Entry| match it.kind {
            Kind::Value(own) | Kind::Variable(own) => fits(own, ty),
            _ => false,
        };
        self.find(is_readable).map_or_else(|| self.literal(ty), |it| Expr::Name(it.name))
    }

    pub(super) fn literal(&mut self, ty: Type) -> Expr {
        match ty {
            Type::Boolean => Expr::Logical(self.one_in(2)),
            _ if !self.is_exact && self.one_in(40) => match self.pick(&[29, 32, 48]) {
                // The GIER has no constant so large.
                48 => Expr::Integer(1 << 24).with(Op::Multiply, Expr::Integer(1 << 24)),
                bits => Expr::Integer(1 << bits),
            },
            Type::Real if !self.is_exact && self.one_in(4) => Expr::Real(self.pick(&[0.1, 2.7])),
            Type::Real if !self.one_in(3) => {
                Expr::Real(self.pick(&[0.5, 1.5, 0.25, 2.0, 2.75, 15.0]))
            }
            _ => Expr::Integer(self.below(8) as i64),
        }
    }

    /// An integer expression of constants alone, with this value, which is not negative.
    pub(super) fn constant(&mut self, number: i64, depth: usize) -> Expr {
        if depth == 0 {
            return Expr::Integer(number);
        }
        let other = 1 + self.below(3) as i64;
        let (left, op, right) = match self.below(9) {
            0 | 1 if number >= other => (number - other, Op::Add, other),
            2 | 3 if number % other == 0 => (number / other, Op::Multiply, other),
            4 => (number * other + other - 1, Op::Quotient, other),
            5 if !self.is_in_exponent && (number == 4 || number == 8) => {
                (2, Op::Power, number / 4 + 1)
            }
            6 => return Expr::Real(number as f64 + 0.5).under("entier"),
            7 => {
                let condition = Expr::Integer(other).with(Op::Less, Expr::Integer(4));
                let yes = self.constant(number, depth - 1);
                return Expr::conditional(condition, yes, Expr::Integer(other));
            }
            _ => (number + other, Op::Subtract, other),
        };
        let depths = [self.below(depth), self.below(depth)];
        self.constant(left, depths[0]).with(op, self.constant(right, depths[1]))
    }

    /// An integer from 0 to 3.
    pub(super) fn small(&mut self, depth: usize) -> Expr {
        let number = self.below(4) as i64;
        let forms = [(3, "literal"), (2, "constant"), (2, "low"), (2, "sign"), (1, "if")];
        match self.choose("small", &forms) {
            "constant" => self.constant(number, 2),
            "low" => self.expression(Type::Real, depth).under("low"),
            "sign" => {
                self.expression(Type::Real, depth).under("sign").with(Op::Add, Expr::Integer(1))
            }
            "if" if depth > 0 => {
                Expr::conditional(self.condition(depth - 1), self.small(0), Expr::Integer(number))
            }
            _ => Expr::Integer(number),
        }
    }

    fn is_rash(&mut self) -> bool {
        self.is_careless && self.one_in(12)
    }

    /// An integer from 1 to 4, unless the program is careless.
    pub(super) fn positive(&mut self, depth: usize) -> Expr {
        if self.is_rash() {
            self.small(depth)
        } else if self.one_in(3) {
            self.small(depth).with(Op::Add, Expr::Integer(1))
        } else {
            let number = 1 + self.below(4) as i64;
            let depth = self.below(3);
            self.constant(number, depth)
        }
    }

    fn arithmetic(&mut self, ty: Type, depth: usize) -> Expr {
        let forms = [(5, "+"), (4, "-"), (2, "×"), (2, "/"), (2, "↑"), (1, "neg"), (3, "function")];
        match self.choose("arithmetic", &forms) {
            "+" => self.expression(ty, depth).with(Op::Add, self.expression(ty, depth)),
            "-" => self.expression(ty, depth).with(Op::Subtract, self.expression(ty, depth)),
            "×" if self.one_in(2) => {
                self.small(depth).with(Op::Multiply, self.expression(ty, depth))
            }
            "×" => self.expression(ty, depth).with(Op::Multiply, self.primary(ty)),
            "/" if ty == Type::Integer || self.one_in(4) => {
                self.expression(Type::Integer, depth).with(Op::Quotient, self.positive(depth))
            }
            "/" if self.is_exact => {
                self.expression(ty, depth).with(Op::Divide, self.constant(2, 1))
            }
            "/" => self.expression(ty, depth).with(Op::Divide, self.positive(depth)),
            "↑" => self.power(ty, depth),
            "neg" => self.expression(ty, depth).negative(),
            _ => self.function(ty, depth),
        }
    }

    fn power(&mut self, ty: Type, depth: usize) -> Expr {
        match self.below(7) {
            6 if ty == Type::Real && !self.is_exact => {
                let mut branches = [self.expression(ty, depth), Expr::Real(1.5)];
                branches.rotate_left(self.below(2));
                let [yes, no] = branches;
                overflows_as_integer(Expr::conditional(self.condition(0), yes, no))
            }
            0 if ty == Type::Real => {
                let base = self.pick(&[Expr::Integer(2), Expr::Real(0.5)]);
                base.with(Op::Power, self.small(depth).negative())
            }
            1 if ty == Type::Real && !self.is_exact => {
                let base = self.expression(ty, depth).under("abs").with(Op::Add, Expr::Real(0.5));
                base.with(Op::Power, Expr::Real(0.25).with(Op::Multiply, self.positive(0)))
            }
            2 => {
                let exponent = 1 + self.below(2) as i64;
                self.expression(ty, depth).with(Op::Power, self.constant(exponent, 1))
            }
            3 => self.small(depth).with(Op::Power, self.exponent(|it| it.positive(depth))),
            _ => self.positive(depth).with(Op::Power, self.exponent(|it| it.small(depth))),
        }
    }

    /// On the GIER a power in an exponent makes that exponent real, and `÷` then refuses the whole power.
    fn exponent(&mut self, make: impl FnOnce(&mut Generator) -> Expr) -> Expr {
        let outer = std::mem::replace(&mut self.is_in_exponent, true);
        let exponent = make(self);
        self.is_in_exponent = outer;
        exponent
    }

    fn function(&mut self, ty: Type, depth: usize) -> Expr {
        let names = [
            "entier", "sign", "iabs", "length", "abs", "sqrt", "sin", "cos", "arctan", "ln", "exp",
        ];
        let count = match ty {
            Type::Integer => 4,
            _ if self.is_exact => 5,
            _ => names.len(),
        };
        let name = self.pick(&names[..count]);
        let argument = match name {
            "length" => self.string(),
            "exp" => self.small(depth),
            "ln" => self.expression(Type::Real, depth).under("abs").with(Op::Add, Expr::Integer(1)),
            "sqrt" if self.is_rash() => self.expression(Type::Real, depth),
            "sqrt" if self.one_in(2) => self.expression(Type::Real, depth).under("abs"),
            "sqrt" => self.positive(depth).with(Op::Power, self.small(depth)),
            _ if self.one_in(4) => self.power(Type::Real, depth),
            _ => self.expression(Type::Real, depth),
        };
        argument.under(name)
    }

    fn logical(&mut self, depth: usize) -> Expr {
        use Op::*;
        match self.below(6) {
            0 => Expr::Not(Box::new(self.expression(Type::Boolean, depth))),
            1 => {
                let op = self.pick(&[And, Or, Implies, Equivalent]);
                self.expression(Type::Boolean, depth)
                    .with(op, self.expression(Type::Boolean, depth))
            }
            _ => {
                let op = self.pick(&[Less, NotGreater, Equal, NotLess, Greater, NotEqual]);
                let ty = self.pick(&[Type::Integer, Type::Real]);
                self.expression(ty, depth).with(op, self.expression(ty, depth))
            }
        }
    }

    fn subscript(&mut self, depth: usize) -> Expr {
        if self.is_rash() {
            self.expression(Type::Real, depth)
        } else if self.one_in(8) {
            self.small(depth).with(Op::Subtract, Expr::Real(0.5))
        } else {
            self.small(depth)
        }
    }

    fn element(&mut self, test: impl Fn(Type) -> bool, depth: usize) -> Option<(Expr, Entry)> {
        let entry = self.find(|_, it| matches!(it.kind, Kind::Array(ty, _) if test(ty)))?;
        let Kind::Array(_, rank) = entry.kind else { unreachable!() };
        let subscripts = (0..rank).map(|_| self.subscript(depth)).collect();
        Some((Expr::Element(entry.name.clone(), subscripts), entry))
    }

    /// A variable, simple or subscripted, whose type passes a test.
    pub(super) fn variable(&mut self, test: impl Fn(Type) -> bool, depth: usize) -> (Expr, Entry) {
        if self.choose("variable", &[(3, false), (1, true)]) {
            return self.element(test, depth).unwrap();
        }
        let entry = self.find(|_, it| matches!(it.kind, Kind::Variable(ty) if test(ty))).unwrap();
        (Expr::Name(entry.name.clone()), entry)
    }

    pub(super) fn string(&mut self) -> Expr {
        match self.find(|_, it| it.kind == Kind::String) {
            Some(entry) if !self.one_in(4) => Expr::Name(entry.name),
            _ => Expr::String(self.pick(&["p;", "qq;", "rrr;"])),
        }
    }

    pub(super) fn has(&self, kind: &Kind) -> bool {
        self.visible().any(|it| it.kind == *kind)
    }

    /// A designational expression. Some label must be in scope.
    pub(super) fn target(&mut self, depth: usize) -> Expr {
        let form = self.choose("target", &[(3, "label"), (3, "element"), (1, "if")]);
        if form == "if" && depth > 0 {
            let condition = self.condition(depth - 1);
            return Expr::conditional(condition, self.target(depth - 1), self.target(depth - 1));
        }
        if form != "label"
            && let Some(switch) = self.find(|_, it| it.kind == Kind::Switch)
        {
            return Expr::Element(switch.name, vec![self.subscript(depth.saturating_sub(1))]);
        }
        let name = self.find(|_, it| it.kind == Kind::Label).unwrap().name;
        name.parse().map_or(Expr::Name(name), Expr::Integer)
    }

    /// A procedure whose result passes a test, and actuals for it.
    pub(super) fn call(
        &mut self,
        test: impl Fn(Option<Type>) -> bool,
        depth: usize,
    ) -> Option<(Name, Vec<Expr>)> {
        let is_wanted = |generator: &Generator, it: &Entry| {
            matches!(&it.kind, Kind::Procedure(signature) if test(signature.result))
                && generator.is_callable(it)
        };
        // The innermost open procedure is the one at hand, and the others enclose it.
        let is_open = self.choose("callee", &[(2, false), (1, true)]);
        let entry = self.find(|generator, it| is_wanted(generator, it) && (it.is_open || !is_open));
        let entry = entry.or_else(|| self.find(is_wanted))?;
        Some((entry.name.clone(), self.actuals(&entry, depth)))
    }

    pub(super) fn is_callable(&self, entry: &Entry) -> bool {
        let Kind::Procedure(signature) = &entry.kind else { return false };
        let can_give = |kind: &Kind| !matches!(kind, Kind::Label | Kind::Switch) || self.has(kind);
        !self.is_leaf && signature.formals.iter().all(can_give)
    }

    pub(super) fn actuals(&mut self, procedure: &Entry, depth: usize) -> Vec<Expr> {
        let Kind::Procedure(signature) = &procedure.kind else { unreachable!() };
        let actuals = signature.formals.iter().enumerate().map(|(index, kind)| {
            let converts = procedure.formals.get(index).is_some_and(|it| it.specifier.is_some());
            self.actual(kind, converts, depth)
        });
        actuals.collect()
    }

    /// If the formal `converts`, an integer one may be given something real.
    pub(super) fn actual(&mut self, kind: &Kind, converts: bool, depth: usize) -> Expr {
        let is_loose = converts && self.one_in(3);
        let loosened = |ty| if is_loose && ty == Type::Integer { Type::Real } else { ty };
        let found = match kind {
            Kind::Value(ty) => {
                let depth = self.below(depth + 1);
                return self.expression(loosened(*ty), depth);
            }
            Kind::Variable(ty) => return self.variable(|it| fits(it, loosened(*ty)), depth).0,
            Kind::Label => return self.target(depth.max(1)),
            Kind::String => return self.string(),
            Kind::Array(ty, rank) => self.find(|_, it| {
                matches!(it.kind, Kind::Array(own, count) if fits(own, loosened(*ty)) && count == *rank)
            }),
            Kind::Procedure(wanted) => {
                let is_numeric = matches!(wanted.formals[..], [Kind::Value(Type::Integer | Type::Real)]);
                if is_numeric && wanted.result != Some(Type::Boolean) && self.one_in(4) {
                    let count = if wanted.result == Some(Type::Integer) { 2 } else { 3 };
                    return Expr::name(self.pick(&["sign", "entier", "abs"][..count]));
                }
                self.find(|_, it| {
                    let Kind::Procedure(own) = &it.kind else { return false };
                    let gives = |ty| own.result.is_some_and(|own| fits(own, loosened(ty)));
                    own.formals == wanted.formals && wanted.result.is_none_or(gives)
                })
            }
            _ => self.find(|_, it| it.kind == *kind),
        };
        Expr::Name(found.unwrap().name)
    }
}
