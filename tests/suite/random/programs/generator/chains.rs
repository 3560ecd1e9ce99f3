//! Chains of procedures that hand one parameter on, each with a specification of its own.
//!
//! ```text
//! procedure h1(z); integer z; h2(z);
//! procedure h2(z); z := z + 0.75;
//! h1(x)
//! ```

use super::expressions::overflows_as_integer;
use super::statements::print;
use super::*;

const NUMBERS: [Type; 2] = [Type::Integer, Type::Real];

/// What a link of the chain is given.
#[derive(Clone, Copy, PartialEq)]
enum Given {
    Variable,
    Array,
    Function,
}

impl Generator {
    /// A block that declares a chain, runs it, and prints the variables that it may have changed.
    pub(super) fn chain(&mut self) -> Statement {
        let root_type = self.pick(&NUMBERS);
        let element = |name: &str| Expr::Element(name.into(), vec![Expr::Integer(1)]);
        let mut declarations = roots(root_type);
        let mut given = self.pick(&[Given::Variable, Given::Array, Given::Function]);
        let mut actual = Expr::name(match given {
            Given::Variable => "root",
            Given::Array => "roots",
            Given::Function => "rooted",
        });

        // The type that the formal has by the nearest specification.
        let mut ty = root_type;
        let names: Vec<_> = (0..=self.below(3)).map(|_| self.fresh_name("h")).collect();
        let mut calls = Vec::new();
        let mut formals = Vec::new();
        for name in &names {
            if given == Given::Array && self.one_in(2) {
                let Expr::Name(array) = &actual else { unreachable!() };
                actual = element(array);
                given = Given::Variable;
            }
            calls.push(Statement::Call(name.clone(), vec![actual]));
            let specified = (!self.one_in(3)).then(|| self.pick(&NUMBERS));
            // An array that is handed on is the actual array again.
            ty = specified.unwrap_or(if given == Given::Array { root_type } else { ty });
            let specifier = specified.map(|ty| match given {
                Given::Variable => Specifier::Simple(ty),
                Given::Array => Specifier::Array(ty),
                Given::Function => Specifier::Procedure(Some(ty)),
            });
            formals.push(Formal { name: "z".into(), is_value: false, specifier });
            actual = Expr::name("z");
        }
        let last_use = if given == Given::Array { element("z") } else { actual };
        calls.push(self.uses(last_use, ty, given != Given::Function));

        let first_call = calls.remove(0);
        for ((name, formal), body) in names.into_iter().zip(formals).zip(calls) {
            let procedure = Procedure { name, result: None, formals: vec![formal], body };
            declarations.push(Declaration::Procedure(procedure));
        }
        let first_value = Expr::Real(self.pick(&[3.25, 4.5, 5.75]));
        let statements = vec![
            Statement::Assign(vec![Expr::name("root"), element("roots")], first_value),
            first_call,
            print(Expr::name("root"), Type::Real),
            print(element("roots"), Type::Real),
        ];
        Statement::Block(declarations, statements)
    }

    /// The body of the last link. It reads `formal`, which has the type `ty`, and may assign to it.
    fn uses(&mut self, formal: Expr, ty: Type, is_variable: bool) -> Statement {
        let mut statements = vec![print(formal.clone(), Type::Real)];
        if ty == Type::Real && !self.is_exact {
            statements.push(print(overflows_as_integer(formal.clone()), Type::Real));
        }
        if is_variable {
            let other = Expr::name(if ty == Type::Real { "part" } else { "whole" });
            let mut lefts = vec![formal.clone(), other.clone()];
            lefts.rotate_left(self.below(2));
            if self.one_in(2) {
                lefts = vec![formal.clone()];
            }
            let sum = formal.with(Op::Add, self.literal(Type::Real));
            statements.extend([Statement::Assign(lefts, sum), print(other, Type::Real)]);
        }
        Statement::compound(statements)
    }
}

/// What a chain may begin with, and a variable of each type for assignments with two left parts.
fn roots(ty: Type) -> Vec<Declaration> {
    let variable = |name: &str, ty| Declaration::Variable { name: name.into(), ty, is_own: false };
    let bounds = vec![[Expr::Integer(1), Expr::Integer(1)]];
    let body = Statement::assign("rooted", Expr::name("root"));
    let function = Procedure { name: "rooted".into(), result: Some(ty), formals: Vec::new(), body };
    vec![
        variable("root", ty),
        variable("whole", Type::Integer),
        variable("part", Type::Real),
        Declaration::Array { name: "roots".into(), ty, is_own: false, bounds },
        Declaration::Procedure(function),
    ]
}
