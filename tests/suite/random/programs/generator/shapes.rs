//! Whole programs: the usual small ones, and large ones that pass the thresholds of the threaded code.

use super::statements::{add_to_total, has_fuel, print, spend_fuel};
use super::*;

/// The thresholds are the constants of src/machine/threaded/, and `WINDOW`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Usual,
    /// More than 4,096 orders, which are gone through more than 32 times.
    LargeAndHot,
    /// Far more than 128 orders with no jump.
    Straight,
    /// So many branches that their superblocks have more than 2↑18 slots.
    Branching,
    /// All is done at the bottom of thousands of calls.
    Deep,
    /// The variables lie beyond the first 65,536 cells of the main frame, or of a procedure's.
    ManyCells,
    ManyCellsInCall,
    /// The constants lie beyond the first 65,536.
    ManyConstants,
}

const TYPES: [Type; 3] = [Type::Integer, Type::Real, Type::Boolean];
const PAST_THE_WINDOW: usize = 65_530;

pub fn program(seed: u64, shape: Shape) -> Statement {
    let mut generator = Generator { state: seed, ..Generator::default() };
    generator.is_careless = shape == Shape::Usual && generator.one_in(6);
    generator.is_exact = generator.one_in(2);
    generator.program(shape)
}

fn variable(name: &str, ty: Type) -> Declaration {
    Declaration::Variable { name: name.into(), ty, is_own: false }
}

fn procedure(
    name: &str,
    result: Option<Type>,
    formals: Vec<Formal>,
    body: Statement,
) -> Declaration {
    Declaration::Procedure(Procedure { name: name.into(), result, formals, body })
}

fn integer_value(name: &str) -> Formal {
    Formal { name: name.into(), is_value: true, specifier: Some(Specifier::Simple(Type::Integer)) }
}

fn unspecified(names: &[&str]) -> Vec<Formal> {
    names
        .iter()
        .map(|&name| Formal { name: name.into(), is_value: false, specifier: None })
        .collect()
}

fn count_to(name: &str, last: i64, body: Statement) -> Statement {
    let element = ForElement::Step(Expr::Integer(1), Expr::Integer(1), Expr::Integer(last));
    Statement::For(Expr::name(name), vec![element], Box::new(body))
}

/// What every program declares. `low` brings a number into the range 0 to 3. `relay` hands an element
/// to `leave` or to `show`, and cannot know whether it is a switch's or an array's.
fn common_declarations() -> Vec<Declaration> {
    let [n, four] = [Expr::name("n"), Expr::Integer(4)];
    let multiple = n.clone().with(Op::Quotient, four.clone()).with(Op::Multiply, four);
    let low = Statement::assign("low", n.clone().with(Op::Subtract, multiple).under("iabs"));
    let element = Expr::Element("whole".into(), vec![n.clone()]);
    let is = |number| n.clone().with(Op::Equal, Expr::Integer(number));
    let hand = |actual| Statement::Call("user".into(), vec![actual]);
    let either = Expr::conditional(is(2), element.clone(), Expr::name("part"));
    let relay = Statement::conditional(is(1), hand(element), hand(either));
    vec![
        variable("fuel", Type::Integer),
        variable("turn", Type::Integer),
        variable("total", Type::Real),
        procedure("low", Some(Type::Integer), vec![integer_value("n")], low),
        procedure("leave", None, unspecified(&["there"]), Statement::GoTo(Expr::name("there"))),
        procedure("show", None, unspecified(&["it"]), print(Expr::name("it"), Type::Real)),
        procedure("relay", None, unspecified(&["user", "whole", "n", "part"]), relay),
    ]
}

impl Generator {
    fn program(&mut self, shape: Shape) -> Statement {
        self.name_globals();
        self.procedures_left = 8;
        let mut declarations = common_declarations();
        declarations.extend(self.declarations(0));

        let turns = match shape {
            Shape::Usual => self.pick(&[1, 1, 2]),
            Shape::Deep | Shape::ManyCellsInCall => 2,
            _ => 44,
        };
        let mut statements = Vec::new();
        for _ in 0..if shape == Shape::LargeAndHot { 40 } else { 3 } {
            statements.extend(self.section());
        }
        match shape {
            Shape::Straight => statements.extend(self.simple_statements(300, false)),
            Shape::Branching => statements.extend(self.simple_statements(6000, true)),
            _ => {}
        }
        statements.extend(self.results());
        let mut work = count_to("turn", turns, Statement::compound(statements));

        let padding = || (0..PAST_THE_WINDOW).map(|it| variable(&format!("pad{it}"), Type::Real));
        match shape {
            Shape::Deep => work = dive(work),
            Shape::ManyCells => declarations = padding().chain(declarations).collect(),
            Shape::ManyCellsInCall => {
                let body = Statement::Block(padding().chain(declarations).collect(), vec![work]);
                declarations = vec![procedure("wide", None, Vec::new(), body)];
                work = count_to("call", 1, Statement::Call("wide".into(), Vec::new()));
                declarations.push(variable("call", Type::Integer));
            }
            Shape::ManyConstants => {
                let uses =
                    (0..PAST_THE_WINDOW).map(|it| add_to_total(Expr::Real(it as f64 + 20.5)));
                let body = Statement::compound(uses.collect());
                declarations.insert(0, procedure("unused", None, Vec::new(), body));
            }
            _ => {}
        }
        Statement::Block(declarations, vec![work])
    }

    /// Gives every kind of formal something that it can stand for, under a name that nothing hides.
    fn name_globals(&mut self) {
        for _ in 0..2 + self.below(3) {
            let signature = self.signature();
            self.signatures.push(signature);
        }
        let mut kinds: Vec<_> = TYPES.map(|ty| [Kind::Variable(ty), Kind::Array(ty, 1)]).concat();
        for kind in self.signatures.iter().flat_map(|it| &it.formals) {
            if matches!(kind, Kind::Array(..)) && !kinds.contains(kind) {
                kinds.push(kind.clone());
            }
        }
        for kind in kinds {
            let name = self.fresh_name("v");
            self.scope.push(Entry::new(name, kind));
        }
        for signature in self.signatures.clone() {
            let name = self.fresh_name("p");
            let entry = self.heading(name, signature);
            self.scope.push(entry);
        }
    }

    /// Fills the fuel, gives the global variables new values, and runs a block.
    fn section(&mut self) -> Vec<Statement> {
        let mut statements =
            vec![Statement::assign("fuel", Expr::Integer(self.pick(&[4, 8, 16, 30])))];
        for (place, ty) in self.global_places() {
            if self.one_in(3) {
                statements.push(Statement::Assign(vec![place], self.literal(ty)));
            }
        }
        self.procedures_left = 3;
        // A label and a switch, so that any procedure can be called.
        let start = self.scope.len();
        let [label, switch] = ["l", "w"].map(|stem| self.fresh_name(stem));
        self.scope.push(Entry::new(label.clone(), Kind::Label));
        self.scope.push(Entry::new(switch, Kind::Switch));
        let declarations = self.declarations(start);
        let mut inner = vec![self.block(2)];
        inner.extend(self.call(|_| true, 2).map(|(name, actuals)| Statement::Call(name, actuals)));
        inner.push(Statement::Label(label));
        self.scope.truncate(start);
        statements.push(Statement::Block(declarations, inner));
        statements
    }

    /// The global variables, and of each array the elements on its diagonal.
    fn global_places(&self) -> Vec<(Expr, Type)> {
        let mut places = Vec::new();
        for Entry { name, kind, .. } in &self.scope {
            match *kind {
                Kind::Variable(ty) => places.push((Expr::Name(name.clone()), ty)),
                Kind::Array(ty, rank) => places
                    .extend((0..4).map(|it| {
                        (Expr::Element(name.clone(), vec![Expr::Integer(it); rank]), ty)
                    })),
                _ => {}
            }
        }
        places
    }

    /// Prints the global variables, and clears them so that they cannot grow from turn to turn.
    fn results(&mut self) -> Vec<Statement> {
        let mut places = self.global_places();
        places.push((Expr::name("total"), Type::Real));
        let mut statements = vec![print(Expr::name("fuel"), Type::Integer)];
        for (place, ty) in places {
            statements.push(print(place.clone(), ty));
            if ty != Type::Boolean {
                statements.push(Statement::Assign(vec![place], Expr::name("turn").under("low")));
            }
        }
        statements
    }

    /// Statements that call no declared procedure but `low`, and leave the variables small.
    fn simple_statements(&mut self, count: usize, are_conditional: bool) -> Vec<Statement> {
        self.is_leaf = true;
        let statements = (0..count).map(|index| {
            let statement = add_to_total(self.expression(Type::Real, 1).under("sign"));
            if !are_conditional {
                return statement;
            }
            let condition = Expr::name("turn").with(Op::Less, Expr::Integer(index as i64 % 8));
            Statement::conditional(condition, statement, Statement::Dummy)
        });
        let statements = statements.collect();
        self.is_leaf = false;
        statements
    }
}

/// Does the work 3,000 calls down, and uses each call's variable on the way back.
fn dive(work: Statement) -> Statement {
    let deeper = vec![
        spend_fuel(),
        Statement::Call("dive".into(), vec![Expr::name("fuel")]),
        add_to_total(Expr::name("depth").under("low")),
    ];
    let body = Statement::conditional(has_fuel(), Statement::compound(deeper), work);
    let statements = vec![
        Statement::assign("fuel", Expr::Integer(3000)),
        Statement::Call("dive".into(), vec![Expr::Integer(0)]),
        print(Expr::name("total"), Type::Real),
    ];
    Statement::Block(vec![procedure("dive", None, vec![integer_value("depth")], body)], statements)
}
