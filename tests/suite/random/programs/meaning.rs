//! What a program means: an interpreter of its tree, written from the Revised Report (RR),
//! docs/language.md and docs/gier.md. It shares no code with gier.
//!
//! It gives no opinion on numbers that a machine must round in its own way. That is an integer past
//! 2↑53, a real that overflows, and on the GIER whatever is not a small multiple of 2↑(-10).

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use super::reach::Feature::{self, *};
use super::tree::*;

pub struct Meaning {
    /// Numbers and strings, in the order of printing.
    pub output: Vec<Printed>,
    pub ending: Ending,
    /// How many statements and expressions were gone through.
    pub work: u64,
    pub reached: HashSet<Feature>,
}

#[derive(Debug)]
pub enum Printed {
    Integer(i64),
    Real(f64),
    String(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Finished,
    /// With the code of docs/diagnostics.md.
    Fault(&'static str),
    /// The output so far is certain, and nothing after it.
    NoOpinion,
}

pub fn meaning(program: &Statement, is_gier: bool, most_work: u64) -> Meaning {
    let mut run = Run { is_gier, most_work, ..Run::default() };
    let ending = match run.execute(program, &Rc::default(), None) {
        Ok(()) => Ending::Finished,
        Err(Exit::End(ending)) => ending,
        Err(Exit::Jump(_)) => Ending::NoOpinion,
    };
    Meaning { output: run.output, ending, work: run.work, reached: run.reached }
}

#[derive(Clone, Copy)]
enum Value {
    Integer(i64),
    Real(f64),
    Boolean(bool),
}

/// A label, in one entry to its block.
type Target<'a> = (String, Env<'a>);

enum Exit<'a> {
    Jump(Target<'a>),
    End(Ending),
}

type Outcome<'a, T> = Result<T, Exit<'a>>;

const NO_OPINION: Exit = Exit::End(Ending::NoOpinion);

fn fault<'a, T>(code: &'static str) -> Outcome<'a, T> {
    Err(Exit::End(Ending::Fault(code)))
}

/// The elements that have been assigned. A simple variable is an array with no bounds.
struct Store {
    ty: Type,
    bounds: RefCell<Vec<[i64; 2]>>,
    elements: RefCell<BTreeMap<Vec<i64>, Value>>,
}

/// A left part, and the types through which a value passes on its way there.
struct Place {
    store: Rc<Store>,
    subscripts: Vec<i64>,
    types: Vec<Type>,
}

#[derive(Clone)]
enum Quantity<'a> {
    Variable(Rc<Store>),
    Array(Rc<Store>),
    Label,
    /// A label that was called by value. It is none if a switch had no such element.
    Target(Option<Target<'a>>),
    Switch(&'a [Expr]),
    Procedure(&'a Procedure),
    /// The name of a procedure within its own body, and the result of that call.
    Called(&'a Procedure, Rc<Store>),
    /// A formal that is called by name, its actual, and the place of the call.
    Formal(&'a Formal, &'a Expr, Env<'a>),
    Standard,
}

#[derive(Default)]
struct Scope<'a> {
    names: HashMap<&'a str, Quantity<'a>>,
    outer: Option<Env<'a>>,
    /// How many procedure bodies lie round it.
    level: usize,
}

type Env<'a> = Rc<Scope<'a>>;

/// What an identifier stands for at the end of a chain of formals.
struct Found<'a> {
    name: &'a str,
    quantity: Quantity<'a>,
    home: Env<'a>,
    /// From the one that was used to the one that was given the quantity.
    formals: Vec<&'a Formal>,
}

#[derive(Default)]
struct Run {
    is_gier: bool,
    most_work: u64,
    work: u64,
    output: Vec<Printed>,
    reached: HashSet<Feature>,
    owns: HashMap<*const Declaration, Rc<Store>>,
    calls: usize,
    /// How many uses of a formal with no specification there have been.
    unspecified_uses: u64,
}

impl Store {
    fn new(ty: Type, bounds: Vec<[i64; 2]>) -> Rc<Store> {
        Rc::new(Store { ty, bounds: RefCell::new(bounds), elements: RefCell::default() })
    }

    fn has(&self, subscripts: &[i64]) -> bool {
        self.bounds.borrow().iter().zip(subscripts).all(|([low, high], it)| low <= it && it <= high)
    }

    fn get(&self, subscripts: &[i64]) -> Value {
        self.elements.borrow().get(subscripts).copied().unwrap_or(match self.ty {
            Type::Integer => Value::Integer(0),
            Type::Real => Value::Real(0.0),
            Type::Boolean => Value::Boolean(false),
        })
    }
}

impl Place {
    /// The type of the left part, which the first specification on the way decides.
    fn ty(&self) -> Type {
        self.types.first().copied().unwrap_or(self.store.ty)
    }
}

impl Value {
    fn number<'a>(self) -> Outcome<'a, f64> {
        match self {
            Value::Integer(number) => Ok(number as f64),
            Value::Real(number) => Ok(number),
            Value::Boolean(_) => Err(NO_OPINION),
        }
    }

    fn truth<'a>(self) -> Outcome<'a, bool> {
        if let Value::Boolean(truth) = self { Ok(truth) } else { Err(NO_OPINION) }
    }
}

fn specified_type(formal: &Formal) -> Option<Type> {
    match formal.specifier? {
        Specifier::Simple(ty) | Specifier::Array(ty) => Some(ty),
        Specifier::Procedure(result) => result,
        _ => None,
    }
}

fn look_up<'a>(name: &str, env: &Env<'a>) -> (Quantity<'a>, Env<'a>) {
    let mut scope = env;
    loop {
        match (scope.names.get(name), &scope.outer) {
            (Some(quantity), _) => return (quantity.clone(), scope.clone()),
            (None, Some(outer)) => scope = outer,
            (None, None) => return (Quantity::Standard, scope.clone()),
        }
    }
}

fn is_constant(expr: &Expr) -> bool {
    match expr {
        Expr::Integer(_) | Expr::Real(_) => true,
        Expr::Negative(inner) => is_constant(inner),
        Expr::Binary(left, _, right) => is_constant(left) && is_constant(right),
        _ => false,
    }
}

/// Whether the declarations alone make an expression real (RR 3.3.4). On the GIER every power is.
fn is_real(expr: &Expr, env: &Env, is_gier: bool) -> bool {
    let part_is_real = |part: &Expr| is_real(part, env, is_gier);
    match expr {
        Expr::Real(_) | Expr::Binary(_, Op::Divide, _) => true,
        Expr::Name(name) | Expr::Element(name, _) | Expr::Call(name, _) => {
            declared_type(name, env) == Some(Type::Real)
        }
        Expr::Binary(base, Op::Power, exponent) => {
            let is_negated = matches!(**exponent, Expr::Negative(_));
            is_gier || is_negated || part_is_real(base) || part_is_real(exponent)
        }
        Expr::Binary(left, Op::Add | Op::Subtract | Op::Multiply, right) => {
            part_is_real(left) || part_is_real(right)
        }
        Expr::Negative(inner) => part_is_real(inner),
        Expr::If(parts) => parts[1..].iter().any(part_is_real),
        _ => false,
    }
}

fn declared_type(name: &str, env: &Env) -> Option<Type> {
    match look_up(name, env).0 {
        Quantity::Variable(store) | Quantity::Array(store) => Some(store.ty),
        Quantity::Procedure(procedure) | Quantity::Called(procedure, _) => procedure.result,
        Quantity::Formal(formal, ..) => specified_type(formal),
        Quantity::Standard if matches!(name, "entier" | "sign" | "iabs" | "length") => {
            Some(Type::Integer)
        }
        Quantity::Standard => Some(Type::Real),
        Quantity::Label | Quantity::Target(_) | Quantity::Switch(_) => None,
    }
}

fn is_constant_formula(expr: &Expr) -> bool {
    matches!(expr, Expr::Binary(..)) && is_constant(expr)
}

impl Run {
    fn note(&mut self, feature: Feature, is_reached: bool) {
        if is_reached {
            self.reached.insert(feature);
        }
    }

    fn tick<'a>(&mut self) -> Outcome<'a, ()> {
        self.work += 1;
        if self.work > self.most_work { Err(NO_OPINION) } else { Ok(()) }
    }

    fn integer<'a>(&self, number: f64) -> Outcome<'a, Value> {
        let limit = 2f64.powi(if self.is_gier { 17 } else { 53 });
        if number.abs() < limit { Ok(Value::Integer(number as i64)) } else { Err(NO_OPINION) }
    }

    fn real<'a>(&self, number: f64) -> Outcome<'a, Value> {
        let is_certain = if self.is_gier {
            self.integer(number).is_ok() && (number * 1024.0).fract() == 0.0
        } else {
            number.is_finite()
        };
        if is_certain { Ok(Value::Real(number)) } else { Err(NO_OPINION) }
    }

    /// RR 4.2.4.
    fn convert<'a>(&self, value: Value, ty: Type) -> Outcome<'a, Value> {
        match (value, ty) {
            (Value::Integer(_), Type::Integer) => Ok(value),
            (_, Type::Integer) => self.integer((value.number()? + 0.5).floor()),
            (_, Type::Real) => self.real(value.number()?),
            (_, Type::Boolean) => value.truth().map(Value::Boolean),
        }
    }

    /// A value on its way out through the formals that handed it on.
    fn through<'a>(&self, value: Value, formals: &[&Formal]) -> Outcome<'a, Value> {
        let mut types = formals.iter().rev().filter_map(|it| specified_type(it));
        types.try_fold(value, |value, ty| self.convert(value, ty))
    }

    fn whole<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Outcome<'a, i64> {
        let value = self.value(expr, env)?;
        Ok(self.convert(value, Type::Integer)?.number()? as i64)
    }

    /// Follows formals for as long as their actuals are identifiers (RR 4.7.3.2).
    fn find<'a>(&mut self, mut name: &'a str, env: &Env<'a>) -> Found<'a> {
        let (mut quantity, mut home) = look_up(name, env);
        let mut formals = Vec::new();
        while let Quantity::Formal(formal, actual, caller) = &quantity {
            formals.push(*formal);
            self.work += 1;
            self.unspecified_uses += u64::from(formal.specifier.is_none());
            let Expr::Name(next) = actual else { break };
            name = next;
            (quantity, home) = look_up(name, caller);
        }
        self.note(HandedOnTwice, formals.len() > 2);
        Found { name, quantity, home, formals }
    }

    /// Notes the use of a formal, if the name was one: as specified, or as not.
    fn note_use(&mut self, formals: &[&Formal], specified: Feature, unspecified: Feature) {
        if let Some(formal) = formals.first() {
            self.note(if formal.specifier.is_some() { specified } else { unspecified }, true);
        }
    }

    fn value<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Outcome<'a, Value> {
        self.tick()?;
        match expr {
            Expr::Integer(number) => self.integer(*number as f64),
            Expr::Real(number) => self.real(*number),
            Expr::Logical(truth) => Ok(Value::Boolean(*truth)),
            Expr::String(_) => Err(NO_OPINION),
            Expr::Name(name) => self.value_of_name(name, env),
            Expr::Element(..) => {
                let place = self.place(expr, env)?;
                let value = place.store.get(&place.subscripts);
                place.types.iter().rev().try_fold(value, |value, &ty| self.convert(value, ty))
            }
            Expr::Call(name, actuals) => {
                let found = self.find(name, env);
                self.call(found, actuals, env)?.ok_or(NO_OPINION)
            }
            Expr::Negative(inner) => match self.value(inner, env)? {
                Value::Integer(number) => Ok(Value::Integer(-number)),
                other => self.real(-other.number()?),
            },
            Expr::Not(inner) => Ok(Value::Boolean(!self.value(inner, env)?.truth()?)),
            Expr::Binary(left, op, right) => {
                self.note(ConstantExponent, *op == Op::Power && is_constant_formula(right));
                let uses = self.unspecified_uses;
                let mut operands = [self.value(left, env)?, self.value(right, env)?];
                // The GIER's powers are real, and are rounded for `÷` where that can be foreseen.
                if self.is_gier && *op == Op::Quotient && uses == self.unspecified_uses {
                    for operand in &mut operands {
                        *operand = self.convert(*operand, Type::Integer)?;
                    }
                }
                if *op == Op::Power && is_real(expr, env, self.is_gier) {
                    operands[0] = self.convert(operands[0], Type::Real)?;
                }
                self.operate(operands[0], *op, operands[1])
            }
            Expr::If(parts) => {
                let branch = self.branch(parts, env)?;
                let value = self.value(branch, env)?;
                if !is_real(expr, env, self.is_gier) {
                    return Ok(value);
                }
                let is_converted = matches!(value, Value::Integer(_));
                self.note(UnspecifiedBesideRealBranch, is_converted && is_unspecified(branch, env));
                self.convert(value, Type::Real)
            }
        }
    }

    fn branch<'a>(&mut self, parts: &'a [Expr; 3], env: &Env<'a>) -> Outcome<'a, &'a Expr> {
        let branch = &parts[if self.value(&parts[0], env)?.truth()? { 1 } else { 2 }];
        self.note(ConstantBranch, is_constant_formula(branch));
        self.note(UnspecifiedElementAsBranch, is_unspecified_element(branch, env));
        Ok(branch)
    }

    fn value_of_name<'a>(&mut self, name: &'a str, env: &Env<'a>) -> Outcome<'a, Value> {
        let found = self.find(name, env);
        let value = match &found.quantity {
            Quantity::Variable(store) => {
                let is_outer = found.formals.is_empty() && found.home.level > 0;
                self.note(VariableOneLevelOut, is_outer && env.level == found.home.level + 1);
                self.note(VariableTwoLevelsOut, is_outer && env.level == found.home.level + 2);
                store.get(&[])
            }
            Quantity::Formal(_, actual, caller) => {
                self.note(ConstantActual, is_constant_formula(actual));
                let value = self.value(actual, caller);
                self.note(JumpOutOfThunk, matches!(value, Err(Exit::Jump(_))));
                value?
            }
            _ => return self.call(found, &[], env)?.ok_or(NO_OPINION),
        };
        match value {
            Value::Integer(_) => self.note_use(&found.formals, IntegerByName, UnspecifiedInteger),
            Value::Real(_) => self.note_use(&found.formals, RealByName, UnspecifiedReal),
            Value::Boolean(_) => self.note_use(&found.formals, BooleanByName, UnspecifiedBoolean),
        }
        self.through(value, &found.formals)
    }

    /// RR 3.3.4 and 3.4.5.
    fn operate<'a>(&mut self, left: Value, op: Op, right: Value) -> Outcome<'a, Value> {
        if let (Value::Boolean(p), Value::Boolean(q)) = (left, right) {
            return Ok(Value::Boolean(match op {
                Op::And => p && q,
                Op::Or => p || q,
                Op::Implies => !p || q,
                Op::Equivalent => p == q,
                _ => return Err(NO_OPINION),
            }));
        }
        let are_integers = matches!((left, right), (Value::Integer(_), Value::Integer(_)));
        let (a, b) = (left.number()?, right.number()?);
        let typed = |number| if are_integers { self.integer(number) } else { self.real(number) };
        match op {
            Op::Add => typed(a + b),
            Op::Subtract => typed(a - b),
            Op::Multiply => typed(a * b),
            Op::Quotient if !are_integers => Err(NO_OPINION),
            Op::Divide | Op::Quotient if b == 0.0 => fault("zero-divide"),
            Op::Divide => self.real(a / b),
            Op::Quotient => Ok(Value::Integer(a as i64 / b as i64)),
            Op::Power => self.power(left, right),
            Op::Less => Ok(Value::Boolean(a < b)),
            Op::NotGreater => Ok(Value::Boolean(a <= b)),
            Op::Equal => Ok(Value::Boolean(a == b)),
            Op::NotLess => Ok(Value::Boolean(a >= b)),
            Op::Greater => Ok(Value::Boolean(a > b)),
            Op::NotEqual => Ok(Value::Boolean(a != b)),
            _ => Err(NO_OPINION),
        }
    }

    /// RR 3.3.4.3. The generator writes a negative exponent only where gier allows one.
    fn power<'a>(&mut self, base: Value, exponent: Value) -> Outcome<'a, Value> {
        let a = base.number()?;
        let Value::Integer(n) = exponent else {
            let is_certain = a > 0.0 && !self.is_gier;
            return if is_certain {
                self.real(a.powf(exponent.number()?))
            } else {
                Err(NO_OPINION)
            };
        };
        if n.abs() > 64 || a == 0.0 && n < 0 {
            return Err(NO_OPINION);
        }
        if a == 0.0 && n == 0 && !self.is_gier {
            return fault("domain");
        }
        let product = (0..n.abs()).fold(1.0, |product, _| product * a);
        self.real(product)?;
        self.note(NegativeExponent, n < 0);
        match base {
            _ if n < 0 => self.real(1.0 / product),
            Value::Integer(_) if !self.is_gier => self.integer(product),
            _ => self.real(product),
        }
    }

    fn place<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Outcome<'a, Place> {
        let (name, list) = match expr {
            Expr::Name(name) => (name, &[][..]),
            Expr::Element(name, list) => (name, &list[..]),
            _ => return Err(NO_OPINION),
        };
        let Found { quantity, formals, .. } = self.find(name, env);
        let mut types: Vec<_> = formals.iter().filter_map(|it| specified_type(it)).collect();
        let store = match quantity {
            Quantity::Variable(store) | Quantity::Called(_, store) => store,
            Quantity::Array(store) => {
                // Only the formal that is subscripted converts. What it hands on is the array itself.
                types = formals.iter().take(1).filter_map(|it| specified_type(it)).collect();
                self.note_use(&formals, ArrayByName, UnspecifiedArray);
                self.note(ArrayOfOtherType, types.iter().any(|&ty| ty != store.ty));
                store
            }
            Quantity::Formal(_, actual, caller) if list.is_empty() => {
                let place = self.place(actual, &caller)?;
                self.note(ElementAssignedByName, true);
                types.extend(place.types);
                return Ok(Place { types, ..place });
            }
            _ => return Err(NO_OPINION),
        };
        self.note(ConstantSubscript, list.iter().any(is_constant_formula));
        let subscripts: Vec<_> =
            list.iter().map(|it| self.whole(it, env)).collect::<Result<_, _>>()?;
        if subscripts.len() != store.bounds.borrow().len() {
            return Err(NO_OPINION);
        }
        if store.has(&subscripts) { Ok(Place { store, subscripts, types }) } else { fault("index") }
    }

    fn put<'a>(&mut self, place: Place, value: Value) -> Outcome<'a, ()> {
        let is_rounded_on_the_way = place.types.iter().skip(1).any(|&ty| ty == Type::Integer);
        self.note(RoundedOnTheWay, is_rounded_on_the_way && place.store.ty == Type::Real);
        let mut types = place.types.iter().chain([&place.store.ty]);
        let value = types.try_fold(value, |value, &ty| self.convert(value, ty))?;
        place.store.elements.borrow_mut().insert(place.subscripts, value);
        Ok(())
    }

    fn assign<'a>(&mut self, left: &'a Expr, value: &'a Expr, env: &Env<'a>) -> Outcome<'a, ()> {
        let place = self.place(left, env)?;
        let value = self.value(value, env)?;
        self.put(place, value)
    }

    /// RR 3.5.3. A switch that has no such element gives none.
    fn target<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Outcome<'a, Option<Target<'a>>> {
        self.tick()?;
        match expr {
            Expr::Integer(number) => {
                self.note(NumericLabel, true);
                Ok(Some((number.to_string(), look_up(&number.to_string(), env).1)))
            }
            Expr::Name(name) => {
                let found = self.find(name, env);
                self.note_use(&found.formals, LabelByName, UnspecifiedLabel);
                match found.quantity {
                    Quantity::Label => Ok(Some((found.name.into(), found.home))),
                    Quantity::Target(target) => Ok(target),
                    Quantity::Formal(_, actual, caller) => self.target(actual, &caller),
                    _ => Err(NO_OPINION),
                }
            }
            Expr::Element(name, subscripts) => {
                let found = self.find(name, env);
                self.note_use(&found.formals, SwitchByName, UnspecifiedSwitch);
                let Quantity::Switch(list) = found.quantity else { return Err(NO_OPINION) };
                let index = self.whole(&subscripts[0], env)?;
                let element = usize::try_from(index - 1).ok().and_then(|index| list.get(index));
                self.note(SwitchOutOfRange, element.is_none());
                element.map_or(Ok(None), |element| self.target(element, &found.home))
            }
            Expr::If(parts) => {
                let branch = self.branch(parts, env)?;
                self.note(NumericLabelAsBranch, matches!(branch, Expr::Integer(_)));
                self.target(branch, env)
            }
            _ => Err(NO_OPINION),
        }
    }

    /// RR 4.7.3.
    fn call<'a>(
        &mut self,
        found: Found<'a>,
        actuals: &'a [Expr],
        env: &Env<'a>,
    ) -> Outcome<'a, Option<Value>> {
        let (procedure, home) = match found.quantity {
            Quantity::Procedure(procedure) => (procedure, found.home),
            Quantity::Called(procedure, _) => {
                self.note(CallOfItself, found.formals.is_empty() && env.level == found.home.level);
                self.note(
                    CallOfEnclosing,
                    found.formals.is_empty() && env.level > found.home.level,
                );
                (procedure, found.home.outer.clone().unwrap())
            }
            Quantity::Standard => {
                self.note(StandardAsActual, !found.formals.is_empty());
                let result = self.standard(found.name, actuals, env)?;
                return result.map(|value| self.through(value, &found.formals)).transpose();
            }
            _ => return Err(NO_OPINION),
        };
        if actuals.len() != procedure.formals.len() {
            return Err(NO_OPINION);
        }
        match procedure.result {
            Some(_) => self.note_use(&found.formals, FunctionByName, UnspecifiedFunction),
            None => self.note_use(&found.formals, ProcedureByName, UnspecifiedProcedure),
        }
        let mut names = self.parameters(&procedure.formals, actuals, env)?;
        let result = Store::new(procedure.result.unwrap_or(Type::Real), Vec::new());
        names.insert(&procedure.name, Quantity::Called(procedure, result.clone()));
        names.extend(procedure.body.labels().into_iter().map(|name| (&**name, Quantity::Label)));
        let inner = Rc::new(Scope { names, level: home.level + 1, outer: Some(home) });
        self.note(NestedThreeDeep, inner.level >= 3);
        self.note(ThousandCallsDeep, self.calls >= 1000);
        self.calls += 1;
        let done = self.execute(&procedure.body, &inner, None);
        self.calls -= 1;
        self.note(JumpOutOfCall, matches!(done, Err(Exit::Jump(_))));
        done?;
        procedure.result.map(|_| self.through(result.get(&[]), &found.formals)).transpose()
    }

    fn parameters<'a>(
        &mut self,
        formals: &'a [Formal],
        actuals: &'a [Expr],
        env: &Env<'a>,
    ) -> Outcome<'a, HashMap<&'a str, Quantity<'a>>> {
        let mut names = HashMap::new();
        let mut arrays = Vec::new();
        for (formal, actual) in formals.iter().zip(actuals) {
            self.note(UnspecifiedElementAsActual, is_unspecified_element(actual, env));
            let quantity = match (formal.is_value, formal.specifier, actual) {
                (false, ..) => Quantity::Formal(formal, actual, env.clone()),
                (_, Some(Specifier::Simple(ty)), _) => {
                    self.note(IntegerByValue, ty == Type::Integer);
                    self.note(RealByValue, ty == Type::Real);
                    self.note(BooleanByValue, ty == Type::Boolean);
                    let store = Store::new(ty, Vec::new());
                    let value = self.value(actual, env)?;
                    let place = Place { store: store.clone(), subscripts: vec![], types: vec![] };
                    self.put(place, value)?;
                    Quantity::Variable(store)
                }
                (_, Some(Specifier::Array(ty)), Expr::Name(name)) => {
                    arrays.push((formal, ty, name));
                    continue;
                }
                _ => {
                    self.note(LabelByValue, true);
                    Quantity::Target(self.target(actual, env)?)
                }
            };
            names.insert(&*formal.name, quantity);
        }
        for (formal, ty, name) in arrays {
            let Quantity::Array(array) = self.find(name, env).quantity else {
                return Err(NO_OPINION);
            };
            self.note(ArrayByValue, true);
            let copy = Store::new(ty, array.bounds.borrow().clone());
            for (subscripts, &value) in array.elements.borrow().iter() {
                copy.elements.borrow_mut().insert(subscripts.clone(), self.convert(value, ty)?);
            }
            names.insert(&*formal.name, Quantity::Array(copy));
        }
        Ok(names)
    }

    fn standard<'a>(
        &mut self,
        name: &str,
        actuals: &'a [Expr],
        env: &Env<'a>,
    ) -> Outcome<'a, Option<Value>> {
        let printed = match (name, actuals) {
            ("outinteger", [Expr::Integer(1), item]) => Printed::Integer(self.whole(item, env)?),
            ("outreal", [Expr::Integer(1), item]) => {
                Printed::Real(self.value(item, env)?.number()?)
            }
            ("outstring", [Expr::Integer(1), item]) => Printed::String(self.string(item, env)?),
            ("length", [item]) => {
                return Ok(Some(Value::Integer(self.string(item, env)?.len() as i64)));
            }
            (_, [argument]) => return self.function(name, argument, env).map(Some),
            _ => return Err(NO_OPINION),
        };
        self.output.push(printed);
        Ok(None)
    }

    /// RR 3.2.4 and 3.2.5.
    fn function<'a>(
        &mut self,
        name: &str,
        argument: &'a Expr,
        env: &Env<'a>,
    ) -> Outcome<'a, Value> {
        if let Expr::Binary(_, Op::Power, exponent) = argument {
            self.note(ConstantExponentUnderFunction, is_constant_formula(exponent));
        }
        let x = self.value(argument, env)?.number()?;
        match name {
            "abs" => self.real(x.abs()),
            "iabs" => self.integer((x + 0.5).floor().abs()),
            "sign" => Ok(Value::Integer(i64::from(x > 0.0) - i64::from(x < 0.0))),
            "entier" => self.integer(x.floor()),
            "sqrt" if x < 0.0 => fault("domain"),
            "sqrt" => self.real(x.sqrt()),
            "sin" => self.real(x.sin()),
            "cos" => self.real(x.cos()),
            "arctan" => self.real(x.atan()),
            "ln" => self.real(x.ln()),
            "exp" => self.real(x.exp()),
            _ => Err(NO_OPINION),
        }
    }

    fn string<'a>(&mut self, expr: &'a Expr, env: &Env<'a>) -> Outcome<'a, &'static str> {
        match expr {
            Expr::String(string) => Ok(string),
            Expr::Name(name) => {
                let found = self.find(name, env);
                self.note_use(&found.formals, StringByName, UnspecifiedString);
                match found.quantity {
                    Quantity::Formal(_, Expr::String(string), _) => Ok(string),
                    _ => Err(NO_OPINION),
                }
            }
            _ => Err(NO_OPINION),
        }
    }

    /// Executes a statement from its beginning, or from a label in it.
    fn execute<'a>(
        &mut self,
        statement: &'a Statement,
        env: &Env<'a>,
        from: Option<&str>,
    ) -> Outcome<'a, ()> {
        self.tick()?;
        match statement {
            Statement::Dummy | Statement::Label(_) => Ok(()),
            Statement::Assign(lefts, value) => {
                self.note(SeveralLeftParts, lefts.len() > 1);
                let places: Vec<_> =
                    lefts.iter().map(|it| self.place(it, env)).collect::<Result<_, _>>()?;
                let value = self.value(value, env)?;
                // RR 4.2.4.
                if places.iter().any(|place| place.ty() != places[0].ty()) {
                    return fault("misuse");
                }
                let has_unspecified = lefts.iter().any(|left| is_unspecified(left, env));
                self.note(UnspecifiedAmongLeftParts, lefts.len() > 1 && has_unspecified);
                places.into_iter().try_for_each(|place| self.put(place, value))
            }
            Statement::Call(name, actuals) => {
                let found = self.find(name, env);
                self.call(found, actuals, env).map(drop)
            }
            Statement::GoTo(expr) => {
                self.target(expr, env)?.map_or(Ok(()), |it| Err(Exit::Jump(it)))
            }
            Statement::If(condition, branches) => {
                self.note(JumpIntoBranch, from.is_some());
                let is_first = match from {
                    Some(label) => holds(&branches[0], label),
                    None => self.value(condition, env)?.truth()?,
                };
                self.execute(&branches[usize::from(!is_first)], env, from)
            }
            Statement::For(..) if from.is_some() => Err(NO_OPINION),
            Statement::For(variable, elements, body) => {
                self.note(ForList, elements.len() > 1);
                self.note(ForSubscripted, matches!(variable, Expr::Element(..)));
                elements.iter().try_for_each(|element| self.repeat(variable, element, body, env))
            }
            Statement::Block(declarations, statements) if declarations.is_empty() => {
                self.sequence(statements, env, from)
            }
            Statement::Block(declarations, statements) => {
                let inner = self.declare(declarations, statements, env)?;
                self.sequence(statements, &inner, None)
            }
        }
    }

    /// Executes statements in turn, and takes the jumps that lead to a label among them.
    fn sequence<'a>(
        &mut self,
        statements: &'a [Statement],
        env: &Env<'a>,
        from: Option<&str>,
    ) -> Outcome<'a, ()> {
        let position = |label: &str| statements.iter().position(|it| holds(it, label));
        let mut next = from.and_then(position).unwrap_or(0);
        let mut from = from.map(String::from);
        while let Some(statement) = statements.get(next) {
            match self.execute(statement, env, from.take().as_deref()) {
                Ok(()) => next += 1,
                Err(Exit::Jump((label, home))) if Rc::ptr_eq(&home, env) => {
                    let Some(found) = position(&label) else {
                        return Err(Exit::Jump((label, home)));
                    };
                    self.note(JumpBack, found < next);
                    (next, from) = (found, Some(label));
                }
                Err(exit) => return Err(exit),
            }
        }
        Ok(())
    }

    /// RR 4.6.4.
    fn repeat<'a>(
        &mut self,
        variable: &'a Expr,
        element: &'a ForElement,
        body: &'a Statement,
        env: &Env<'a>,
    ) -> Outcome<'a, ()> {
        match element {
            ForElement::Once(value) => {
                self.assign(variable, value, env)?;
                self.execute(body, env, None)
            }
            ForElement::While(value, condition) => loop {
                self.assign(variable, value, env)?;
                if !self.value(condition, env)?.truth()? {
                    return Ok(());
                }
                self.note(ForWhile, true);
                self.execute(body, env, None)?;
            },
            ForElement::Step(first, step, limit) => {
                self.assign(variable, first, env)?;
                // The GIER evaluates the step once a round, and holds it.
                let mut held = self.is_gier.then(|| self.value(step, env)).transpose()?;
                for round in 1.. {
                    let now = self.value(variable, env)?.number()?;
                    let last = self.value(limit, env)?.number()?;
                    let by = held.map_or_else(|| self.value(step, env), Ok)?.number()?;
                    if by > 0.0 && now > last || by < 0.0 && now < last {
                        break;
                    }
                    self.note(if by < 0.0 { ForStepDown } else { ForStepUp }, true);
                    self.note(FortyRounds, round == 40);
                    self.execute(body, env, None)?;
                    held = self.is_gier.then(|| self.value(step, env)).transpose()?;
                    let place = self.place(variable, env)?;
                    let now = self.value(variable, env)?;
                    let by = held.map_or_else(|| self.value(step, env), Ok)?;
                    let sum = self.operate(now, Op::Add, by)?;
                    self.put(place, sum)?;
                }
                Ok(())
            }
        }
    }

    /// RR 5.
    fn declare<'a>(
        &mut self,
        declarations: &'a [Declaration],
        statements: &'a [Statement],
        env: &Env<'a>,
    ) -> Outcome<'a, Env<'a>> {
        let labels = statements.iter().flat_map(Statement::labels);
        let mut names: HashMap<_, _> = labels.map(|name| (&**name, Quantity::Label)).collect();
        for declaration in declarations {
            let (name, quantity) = match declaration {
                Declaration::Variable { name, ty, is_own } => {
                    (name, Quantity::Variable(self.store(declaration, *ty, *is_own, Vec::new())))
                }
                Declaration::Array { name, ty, is_own, bounds } => {
                    let mut pairs = Vec::new();
                    for [low, high] in bounds {
                        self.note(ConstantBound, is_constant_formula(high));
                        pairs.push([self.whole(low, env)?, self.whole(high, env)?]);
                    }
                    (name, Quantity::Array(self.store(declaration, *ty, *is_own, pairs)))
                }
                Declaration::Switch(name, list) => (name, Quantity::Switch(list)),
                Declaration::Procedure(it) => (&it.name, Quantity::Procedure(it)),
            };
            names.insert(name, quantity);
        }
        for (name, quantity) in &names {
            let hidden = look_up(name, env).0;
            let is_other = std::mem::discriminant(&hidden) != std::mem::discriminant(quantity);
            self.note(NameReused, is_other && !matches!(hidden, Quantity::Standard));
        }
        Ok(Rc::new(Scope { names, outer: Some(env.clone()), level: env.level }))
    }

    /// An `own` declaration has one store for the whole run, which keeps what fits its new bounds.
    fn store(
        &mut self,
        it: &Declaration,
        ty: Type,
        is_own: bool,
        bounds: Vec<[i64; 2]>,
    ) -> Rc<Store> {
        if !is_own {
            return Store::new(ty, bounds);
        }
        let store = self.owns.entry(it).or_insert_with(|| Store::new(ty, bounds.clone())).clone();
        let is_used = !store.elements.borrow().is_empty();
        self.note(if bounds.is_empty() { OwnVariable } else { OwnArray }, is_used);
        self.note(OwnArrayWithNewBounds, is_used && *store.bounds.borrow() != bounds);
        store.bounds.replace(bounds);
        store.elements.borrow_mut().retain(|subscripts, _| store.has(subscripts));
        store
    }
}

fn holds(statement: &Statement, label: &str) -> bool {
    statement.labels().iter().any(|name| &***name == label)
}

fn is_unspecified(expr: &Expr, env: &Env) -> bool {
    let (Expr::Name(name) | Expr::Element(name, _)) = expr else { return false };
    matches!(look_up(name, env).0, Quantity::Formal(Formal { specifier: None, .. }, ..))
}

fn is_unspecified_element(expr: &Expr, env: &Env) -> bool {
    matches!(expr, Expr::Element(..)) && is_unspecified(expr, env)
}
