//! Blocks and what they declare.

use super::statements::{add_to_total, has_fuel, print, spend_fuel};
use super::*;

const DEEPEST_LEVEL: usize = 3;

impl Generator {
    /// A signature, whose formal procedures have earlier ones.
    pub(super) fn signature(&mut self) -> Rc<Signature> {
        let result = (!self.one_in(3)).then(|| self.some_type());
        let count = self.choose("formals", &[(3, 1), (2, 0), (3, 2), (2, 3), (1, 6)]);
        Rc::new(Signature { result, formals: (0..count).map(|_| self.formal_kind()).collect() })
    }

    fn formal_kind(&mut self) -> Kind {
        let kinds = [
            (6, "value"),
            (2, "variable"),
            (2, "array"),
            (2, "procedure"),
            (2, "label"),
            (1, "switch"),
            (1, "string"),
        ];
        match self.choose("formal", &kinds) {
            "variable" => Kind::Variable(self.some_type()),
            "array" => Kind::Array(self.some_type(), self.rank()),
            "procedure" if !self.signatures.is_empty() => {
                Kind::Procedure(self.pick(&self.signatures.clone()))
            }
            "label" => Kind::Label,
            "switch" => Kind::Switch,
            "string" => Kind::String,
            _ => Kind::Value(self.some_type()),
        }
    }

    fn rank(&mut self) -> usize {
        self.pick(&[1, 1, 1, 1, 2, 2, 3, 4])
    }

    /// The heading of a procedure.
    pub(super) fn heading(&mut self, name: Name, signature: Rc<Signature>) -> Entry {
        let start = self.scope.len();
        self.scope.push(Entry::new(name.clone(), Kind::Hidden));
        let mut formals = Vec::new();
        for kind in &signature.formals {
            let (specifier, may_be_value) = match kind {
                Kind::Value(ty) => (Specifier::Simple(*ty), true),
                Kind::Variable(ty) => (Specifier::Simple(*ty), false),
                Kind::Array(ty, _) => (Specifier::Array(*ty), true),
                Kind::Procedure(signature) => (Specifier::Procedure(signature.result), false),
                Kind::Label => (Specifier::Label, true),
                Kind::Switch => (Specifier::Switch, false),
                _ => (Specifier::String, false),
            };
            let mode = self.choose("mode", &[(1, "value"), (1, "name"), (1, "unspecified")]);
            let name = self.new_name(start);
            self.scope.push(Entry::new(name.clone(), Kind::Hidden));
            formals.push(Formal {
                name,
                is_value: mode == "value" && may_be_value,
                specifier: (mode != "unspecified").then_some(specifier),
            });
        }
        self.scope.truncate(start);
        Entry { formals, ..Entry::new(name, Kind::Procedure(signature)) }
    }

    fn procedure(&mut self, entry: &Entry, signature: &Signature) -> Procedure {
        let start = self.scope.len();
        self.scope.push(Entry { is_open: true, ..entry.clone() });
        for (formal, kind) in entry.formals.iter().zip(&signature.formals) {
            let kind = match kind {
                Kind::Value(ty) if formal.is_value => Kind::Variable(*ty),
                _ => kind.clone(),
            };
            let is_unspecified = formal.specifier.is_none();
            let level = self.level + 1;
            self.scope.push(Entry {
                is_unspecified,
                level,
                ..Entry::new(formal.name.clone(), kind)
            });
        }
        if self.level == 0 {
            self.procedures_left = self.choose("inner procedures", &[(1, 1), (2, 2), (1, 4)]);
        }
        self.level += 1;
        let body = self.body(&entry.name, signature.result);
        self.level -= 1;
        self.scope.truncate(start);
        let (name, formals) = (entry.name.clone(), entry.formals.clone());
        Procedure { name, result: signature.result, formals, body }
    }

    fn body(&mut self, name: &str, result: Option<Type>) -> Statement {
        self.is_leaf = true;
        let last_resort = match result {
            Some(ty) => Statement::assign(name, self.expression(ty, 1)),
            None => self.statement(0),
        };
        self.is_leaf = false;
        if self.one_in(8) {
            return last_resort;
        }
        let level = self.level;
        let mut work = vec![self.block(1)];
        if let Some(ty) = result {
            // A result that is assigned first may be changed from within the block.
            let size = self.size();
            let assignment = Statement::assign(name, self.expression(ty, size));
            work.insert(self.below(2), assignment);
        }
        // An inner procedure often calls one round it, and uses the variables of the call that it lies in.
        let encloses = |generator: &Generator, it: &Entry| {
            it.is_open && &*it.name != name && generator.is_callable(it)
        };
        if self.one_in(2)
            && let Some(outer) = self.find(encloses)
        {
            let call = Statement::Call(outer.name.clone(), self.actuals(&outer, 0));
            work.insert(self.below(2), call);
        }
        if let Some(outer) = self.find(|_, it| it.is_of_outer_call(level)) {
            work.insert(0, add_to_total(Expr::Name(outer.name)));
        }
        let work = Statement::compound(work);
        let choice = match self.one_in(3) {
            true => Statement::conditional(Expr::Not(Box::new(has_fuel())), last_resort, work),
            false => Statement::conditional(has_fuel(), work, last_resort),
        };
        Statement::compound(vec![spend_fuel(), choice])
    }

    pub(super) fn block(&mut self, depth: usize) -> Statement {
        let start = self.scope.len();
        let kinds = [(3, "variable"), (1, "array"), (4, "procedure"), (2, "label"), (1, "switch")];
        for index in 0..2 + self.below(4) {
            let mut name = self.new_name(start);
            let may_nest = self.level < DEEPEST_LEVEL && self.procedures_left > 0 && !self.is_leaf;
            let kind =
                match if index == 0 { "variable" } else { self.choose("declaration", &kinds) } {
                    "array" => Kind::Array(self.some_type(), self.rank()),
                    "procedure" if may_nest => {
                        self.procedures_left -= 1;
                        let signature = self.pick(&self.signatures.clone());
                        let entry = self.heading(name, signature);
                        self.scope.push(entry);
                        continue;
                    }
                    "label" => {
                        if self.one_in(6) {
                            name = self.fresh_name("1");
                        }
                        Kind::Label
                    }
                    "switch" => {
                        // A label for it to lead to, which nothing hides.
                        let label = self.fresh_name("l");
                        self.scope.push(Entry::new(label, Kind::Label));
                        Kind::Switch
                    }
                    _ => Kind::Variable(self.some_type()),
                };
            self.scope.push(Entry { level: self.level, ..Entry::new(name, kind) });
        }
        let declarations = self.declarations(start);
        let entries = self.scope[start..].to_vec();
        let mut statements = Vec::new();
        for entry in &entries {
            if let Kind::Variable(ty) = entry.kind
                && self.one_in(2)
            {
                // The fuel tells one call's variable from another's.
                let value = match ty {
                    Type::Boolean => self.literal(ty),
                    _ => Expr::name("fuel").with(Op::Subtract, self.literal(ty)),
                };
                statements.push(Statement::assign(&entry.name, value));
            }
        }
        for entry in &entries {
            statements.extend(self.first_use(entry));
        }
        let others = self.statements(depth);
        let place = if self.one_in(3) { 0 } else { statements.len() };
        statements.splice(place..place, others);
        for entry in entries.iter().filter(|it| it.kind == Kind::Label) {
            self.place_label(entry.name.clone(), &mut statements);
        }
        for entry in &entries {
            let name = Expr::Name(entry.name.clone());
            match entry.kind {
                Kind::Variable(ty) if self.one_in(4) => statements.push(print(name, ty)),
                Kind::Variable(Type::Integer | Type::Real) => statements.push(add_to_total(name)),
                _ => {}
            }
        }
        self.scope.truncate(start);
        Statement::Block(declarations, statements)
    }

    /// Most of the arrays and procedures that a block declares are used in it.
    fn first_use(&mut self, entry: &Entry) -> Vec<Statement> {
        match entry.kind {
            _ if self.one_in(4) => Vec::new(),
            Kind::Array(ty @ (Type::Integer | Type::Real), rank) => {
                let subscripts = vec![Expr::name("fuel").under("low"); rank];
                let element = Expr::Element(entry.name.clone(), subscripts);
                let sum = element.clone().with(Op::Add, self.literal(ty));
                vec![Statement::Assign(vec![element.clone()], sum), add_to_total(element)]
            }
            Kind::Procedure(_) if self.is_callable(entry) => {
                let depth = self.below(2);
                vec![Statement::Call(entry.name.clone(), self.actuals(entry, depth))]
            }
            _ => Vec::new(),
        }
    }

    /// Declares the names in scope from `start` on.
    pub(super) fn declarations(&mut self, start: usize) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        for index in start..self.scope.len() {
            let entry = self.scope[index].clone();
            let name = entry.name.clone();
            let is_own = self.choose("own", &[(5, false), (1, true)]);
            declarations.push(match &entry.kind {
                Kind::Variable(ty) => Declaration::Variable { name, ty: *ty, is_own },
                Kind::Array(ty, rank) => {
                    // RR 5.2.4.2.
                    let make = |it: &mut Generator| (0..*rank).map(|_| it.bounds(start)).collect();
                    let bounds = self.hiding(start, |_| true, make);
                    Declaration::Array { name, ty: *ty, is_own, bounds }
                }
                Kind::Switch => {
                    // A switch that led to itself would never end.
                    let make =
                        |it: &mut Generator| (0..2 + it.below(2)).map(|_| it.target(1)).collect();
                    Declaration::Switch(name, self.hiding(index, |it| *it == Kind::Switch, make))
                }
                Kind::Procedure(signature) => {
                    Declaration::Procedure(self.procedure(&entry, signature))
                }
                _ => continue,
            });
        }
        declarations
    }

    /// Makes something without those names from `start` on whose kind passes a test.
    fn hiding<T>(
        &mut self,
        start: usize,
        test: impl Fn(&Kind) -> bool,
        make: impl FnOnce(&mut Generator) -> T,
    ) -> T {
        let saved = self.scope.clone();
        for entry in self.scope[start..].iter_mut().filter(|it| test(&it.kind)) {
            entry.kind = Kind::Hidden;
        }
        let made = make(self);
        self.scope = saved;
        made
    }

    fn bounds(&mut self, start: usize) -> [Expr; 2] {
        let high = match self.below(4) {
            2 if start > 0 => Expr::name("fuel").under("low").with(Op::Add, Expr::Integer(3)),
            0 if start > 0 => self.small(1).with(Op::Add, Expr::Integer(3)),
            1 => self.constant(4, 2),
            _ => Expr::Integer(3),
        };
        [Expr::signed(self.pick(&[0, 0, -1, -2])), high]
    }
}
