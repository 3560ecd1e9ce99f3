//! Popovici's closure of a set of values under a table's operators (Definition 3.5).
//!
//! Level 0 is the set itself. Level n + 1 adds what the operators give on the elements up to level n.

use std::io;

use rustc_hash::{FxHashMap, FxHashSet};

use super::operator::OperatorId;
use super::print::{Brackets, TreePrinter};
use super::tree::Forest;
use super::{OperatorTable, Read, Target};
use crate::arithmetic::{Machine, Type, Value, real};
use crate::driver::compile::{Compilation, Keep};
use crate::driver::options::Options;
use crate::driver::run::RunOptions;
use crate::polish::{Op, evaluate};
use crate::source::{Code, Diagnostic, Source, Span};
use crate::step::Unobserved;
use crate::tables::MAIN;

/// The search gives up after this many operations.
const MOST_OPERATIONS: u64 = 120_000_000;
/// An expression of more symbols than this is shown with values for its operands.
const LONGEST_EXPRESSION: usize = 31;

struct Element {
    value: Value,
    level: usize,
    /// The operator and the operands that first produced this element.
    origin: Option<(OperatorId, Vec<usize>)>,
    /// The number of symbols in its expression.
    size: usize,
}

pub(crate) struct Closure<'a> {
    table: &'a OperatorTable,
    machine: Machine,
    /// For each operator, its `means` expression, padded with spaces to its offset in the table.
    /// The padding makes a diagnostic point at the right place in the table.
    meanings: Vec<String>,
    elements: Vec<Element>,
    seen: FxHashSet<Value>,
    limit: usize,
    operations: u64,
}

/// Returns the key by which elements are compared, so that `3` and `3.0` are one element.
fn identity(value: Value) -> Value {
    let x = real(value.word);
    if value.ty == Type::Real && x.fract() == 0.0 && x.abs() < i64::MAX as f64 {
        Value::integer(x as i64)
    } else {
        value
    }
}

impl<'a> Closure<'a> {
    pub fn new(
        table: &'a OperatorTable,
        source: &Source,
        machine: Machine,
        limit: usize,
    ) -> Read<Closure<'a>> {
        let meaning = |&(name, means): &(Span, Option<Span>)| {
            let message = "a closure needs a meaning for each operator";
            let error = Diagnostic::error(Code::BadTable, name, message);
            let means = means.ok_or_else(|| {
                vec![error.hint("add an Algol expression in x1, x2, …, as in `means x1 + x2`")]
            })?;
            Ok(" ".repeat(means.start as usize) + source.slice(means))
        };
        let meanings = table.places.iter().map(meaning).collect::<Read<_>>()?;
        Ok(Closure {
            table,
            machine,
            meanings,
            elements: Vec::new(),
            seen: FxHashSet::default(),
            limit,
            operations: 0,
        })
    }

    /// Adds levels until a level has no new element. After an error, the elements found so far can
    /// still be shown.
    pub fn compute(&mut self, values: &[Value]) -> Read<()> {
        values.iter().try_for_each(|&value| self.add(value, 0, None))?;
        let mut old = 0;
        let mut by_type = [Type::Integer, Type::Real, Type::Boolean].map(|ty| (ty, Vec::new()));
        for level in 1.. {
            let known = self.elements.len();
            for element in old..known {
                by_type[self.elements[element].value.ty as usize].1.push(element);
            }
            let by_type: Vec<_> =
                by_type.iter().filter(|(_, elements)| !elements.is_empty()).collect();
            (0..self.table.operators.len())
                .try_for_each(|operator| self.apply(operator, &by_type, old, level))?;
            if self.elements.len() == known {
                break;
            }
            old = known;
        }
        Ok(())
    }

    fn add(
        &mut self,
        value: Value,
        level: usize,
        origin: Option<(OperatorId, &[usize])>,
    ) -> Read<()> {
        if !self.seen.insert(identity(value)) {
            return Ok(());
        }
        if self.elements.len() == self.limit {
            let message =
                format!("the closure has more than {} elements, and may have no end", self.limit);
            let place = self.table.places[origin.map_or(0, |(operator, _)| operator)].0;
            return Err(vec![
                Diagnostic::error(Code::ClosureLimit, place, message)
                    .hint("raise `--max-elements`"),
            ]);
        }
        let sizes = origin
            .iter()
            .flat_map(|(_, operands)| operands.iter().map(|&operand| self.elements[operand].size));
        let size = sizes.fold(1, usize::saturating_add);
        let origin = origin.map(|(operator, operands)| (operator, operands.to_vec()));
        self.elements.push(Element { value, level, origin, size });
        Ok(())
    }

    /// Applies an operator to each list of known elements that has a new element, which is an
    /// element numbered `old` or higher. The meaning is compiled once for each list of types.
    fn apply(
        &mut self,
        operator: OperatorId,
        by_type: &[&(Type, Vec<usize>)],
        old: usize,
        level: usize,
    ) -> Read<()> {
        let arity = self.table.operators[operator].arity();
        let mut signature = vec![0; arity];
        loop {
            let choices: Vec<_> = signature.iter().map(|&choice: &usize| by_type[choice]).collect();
            self.apply_to(operator, &choices, old, level)?;
            if !count_up(&mut signature, |_| by_type.len()) {
                return Ok(());
            }
        }
    }

    fn apply_to(
        &mut self,
        operator: OperatorId,
        choices: &[&(Type, Vec<usize>)],
        old: usize,
        level: usize,
    ) -> Read<()> {
        let source = Source::new("", &self.meanings[operator]);
        let types: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        let compiled = self.compile(&source, operator, &types)?;
        let (print, symbols) =
            compiled.polish.symbols.split_last().expect("a meaning ends by printing");
        let Op::Print(ty) = print.op else { return Ok(()) };
        let mut input = io::empty();
        let mut output = io::sink();
        let mut runtime = compiled.runtime(&RunOptions::new(), &mut input, &mut output);
        runtime
            .start()
            .map_err(|fault| vec![Diagnostic::error(fault.code, Span::default(), fault.message)])?;
        let cells: FxHashMap<_, _> = compiled
            .tables
            .assumed()
            .map(|(id, decl)| (compiled.tables.name_of(id), runtime.main + decl.cell as usize))
            .collect();
        let cells: Vec<_> =
            (1..=choices.len()).map(|number| cells.get(&*format!("x{number}")).copied()).collect();
        let result = runtime.main + compiled.tables.routine(MAIN).variables as usize;
        let mut digits = vec![0; choices.len()];
        let mut operands = vec![0; choices.len()];
        let first_new =
            choices.last().map_or(0, |last| last.1.partition_point(|&element| element < old));
        loop {
            // If all the earlier operands are old, skip the old choices for the last operand.
            if let Some((last, earlier)) = digits.split_last_mut()
                && earlier.iter().zip(choices).all(|(&digit, choice)| choice.1[digit] < old)
            {
                *last = first_new.max(*last);
            }
            self.count_operation(operator)?;
            if digits.iter().zip(choices).all(|(&digit, choice)| digit < choice.1.len()) {
                for (index, choice) in choices.iter().enumerate() {
                    operands[index] = choice.1[digits[index]];
                    if let Some(cell) = cells[index] {
                        runtime.store[cell] = self.elements[operands[index]].value.word;
                    }
                }
                evaluate(symbols, &mut runtime, Unobserved).map_err(|error| vec![*error])?;
                let value = Value::new(ty, runtime.store[result]);
                self.add(value, level, Some((operator, &operands)))?;
            }
            if !count_up(&mut digits, |place| choices[place].1.len()) {
                return Ok(());
            }
        }
    }

    fn count_operation(&mut self, operator: OperatorId) -> Read<()> {
        self.operations += 1;
        if self.operations <= MOST_OPERATIONS {
            return Ok(());
        }
        let message = "the closure is not complete after 120 million operations";
        let error = Diagnostic::error(Code::ClosureLimit, self.table.places[operator].0, message);
        Err(vec![error.hint("an operator with n operands is tried on every list of n elements")])
    }

    fn compile<'s>(
        &mut self,
        source: &'s Source,
        operator: OperatorId,
        types: &[Type],
    ) -> Read<Compilation<'s>> {
        // Compiling costs about as much as this many operations.
        self.operations += 200 + source.text().len() as u64 / 16;
        let options = Options::new().machine(self.machine);
        let used = Compilation::new(source, &options, Keep::Nothing).tables;
        let settings = (1..)
            .zip(types)
            .map(|(number, &ty)| (format!("x{number}"), Value::new(ty, 0).to_string()));
        let settings =
            settings.filter(|(name, _)| used.assumed().any(|(id, _)| used.name_of(id) == name));
        let options = settings.fold(options, |options, (name, value)| options.set(&name, &value));
        let compiled = Compilation::new(source, &options, Keep::Polish);
        let is_expression = compiled.polish.items.len() == 1
            && matches!(compiled.polish.symbols.last().map(|last| last.op), Some(Op::Print(_)));
        let fault = |span, message: &str| {
            vec![
                Diagnostic::error(Code::BadTable, span, message)
                    .hint("`means` takes one Algol expression in x1, x2, …"),
            ]
        };
        match compiled.missing_values() {
            _ if compiled.has_errors() => Err(compiled.diagnostics),
            Some(missing) => {
                Err(fault(missing.span(), "this is not one of the operator's operands"))
            }
            None if !is_expression || compiled.tables.routines.len() > 1 => Err(fault(
                self.table.places[operator].0,
                "this operator's meaning is not an expression",
            )),
            None => Ok(compiled),
        }
    }

    /// Returns a row for each element, in the order found: its value, its level, and an expression
    /// for it.
    pub fn rows(&self) -> impl Iterator<Item = [String; 3]> {
        (0..self.elements.len()).map(|index| {
            let element = &self.elements[index];
            let mut forest = Forest::default();
            let depth = if element.size <= LONGEST_EXPRESSION { usize::MAX } else { 1 };
            self.grow(&mut forest, index, depth);
            let expression = TreePrinter { forest: &forest, operators: &self.table.operators }
                .print(Target::Infix, Brackets::Needed);
            [element.value.to_string(), element.level.to_string(), expression.trim_end().into()]
        })
    }

    /// Adds an element's expression to `forest`, down to `depth` levels. Only short expressions are
    /// added in full, so the recursion is shallow.
    fn grow(&self, forest: &mut Forest, index: usize, depth: usize) {
        match &self.elements[index].origin {
            Some((operator, operands)) if depth > 0 => {
                operands.iter().for_each(|&operand| self.grow(forest, operand, depth - 1));
                forest.push_operator(*operator, operands.len(), Span::default());
            }
            _ => forest.push_operand(&self.elements[index].value.to_string(), Span::default()),
        }
    }
}

/// Advances `digits` like an odometer, the last digit fastest. Returns false when they wrap to
/// zero.
fn count_up(digits: &mut [usize], base: impl Fn(usize) -> usize) -> bool {
    for (place, digit) in digits.iter_mut().enumerate().rev() {
        *digit += 1;
        if *digit < base(place) {
            return true;
        }
        *digit = 0;
    }
    false
}
