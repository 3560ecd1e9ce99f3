//! Turns the output of pass 6 into the symbols that an answer must have.

use super::symbol::{Control, Expected, Symbol, Word};
use crate::arithmetic::{Binary, Type};
use crate::driver::compile::Compilation;
use crate::polish::{Op, PolishSymbol};
use crate::source::{Code, Diagnostic, Pos, backquoted};
use crate::tables::Tables;

/// Returns the symbols of each item. An item that only declares arrays is left out unless
/// `with_arrays` is set.
fn items<'c>(
    source: &'c Compilation,
    with_arrays: bool,
) -> impl Iterator<Item = &'c [PolishSymbol]> {
    let all = source.polish.items.iter().map(|item| &source.polish.symbols[item.symbols.clone()]);
    let declares =
        |item: &[PolishSymbol]| matches!(item, [.., last] if matches!(last.op, Op::Arrays { .. }));
    all.filter(move |item| with_arrays || !declares(item))
}

/// Returns the string of pass 6.
pub(super) fn postfix(source: &Compilation, with_arrays: bool) -> Vec<Expected> {
    let mut all = Vec::new();
    for (item, symbols) in items(source, with_arrays).enumerate() {
        let each =
            (0..symbols.len()).map(|index| expected(&symbols[..=index], &source.tables, item));
        all.extend(each);
    }
    all
}

/// Describes the last of `symbols`. Those before it serve to name its operands.
pub(super) fn expected(symbols: &[PolishSymbol], tables: &Tables, item: usize) -> Expected {
    let (last, before) = symbols.split_last().expect("there is a symbol to describe");
    let op = last.op;
    let text = op.step_text(tables, false);
    let operator = |name: &str| Word::Operator(name.into(), op.operands());
    let (word, label) = match op {
        Op::Constant(ty, id) if ty != Type::String => {
            (Word::Constant(tables.pools.constants.get(id)), None)
        }
        Op::Load(..) | Op::Target(_) | Op::LoadName(..) | Op::TargetName(_) => {
            (Word::Name(text.clone()), None)
        }
        Op::Standard { count: 0, .. } => (Word::Name(text.clone()), None),
        Op::Binary { op, .. } => (operator(op.symbol()), None),
        Op::Negate(_) => (operator("neg"), None),
        Op::Not | Op::Function(..) | Op::Assign { .. } => (operator(&text), None),
        Op::Round => (Word::Conversion("round"), None),
        Op::Float => (Word::Conversion("float"), None),
        Op::FloatSecond => (Word::Conversion("float2"), None),
        Op::Print(_) => (Word::Print, None),
        Op::Unless(label) => (Word::Control(Control::Unless), Some(label)),
        Op::Jump(label) | Op::Yield { label, .. } => (Word::Control(Control::Jump), Some(label)),
        Op::Label(label) | Op::Join { label, .. } => (Word::Control(Control::Label), Some(label)),
        _ => (Word::Other(text.clone()), None),
    };
    let label = label.map(|label| tables.label_name(label).to_string());
    let mut it = Expected::new(Symbol { label, ..Symbol::new(word, text) }, item);
    match op {
        Op::Binary { op: Binary::Power, ty, left, right } => {
            it.symbol.exponent = Some(right);
            it.optional_types = vec![left, ty];
            if matches!(right, Type::Integer | Type::Real) {
                it.cause = format!("the exponent is {}", right.with_article());
            }
        }
        Op::Binary { op, ty, left, right } if op.is_typed() => {
            it.symbol.ty = Some(ty);
            it.cause = cause_of_type([left, right], before, tables);
        }
        Op::Binary { ty, left, .. } => it.optional_types = vec![left, ty],
        Op::Negate(ty) => {
            it.symbol.ty = Some(ty);
            if matches!(ty, Type::Integer | Type::Real) {
                it.cause = format!("the operand is {}", ty.with_article());
            }
        }
        Op::Assign { ty, .. } => it.optional_types = vec![ty],
        _ => {}
    }
    it
}

/// Says why an operator with operands of these types is an integer or a real one. `before` ends
/// with the operands.
fn cause_of_type(types: [Type; 2], before: &[PolishSymbol], tables: &Tables) -> String {
    if types == [Type::Integer; 2] {
        return "both operands are integers".into();
    }
    if !types.contains(&Type::Real) || types.contains(&Type::Any) {
        return String::new();
    }
    // An operand of one symbol can be named. The left one is found only behind such a right one.
    let is_single = |op: &Op| matches!(op, Op::Load(..) | Op::Constant(..));
    let backwards = before.iter().rev().map(|symbol| symbol.op);
    let unconverted = backwards.filter(|op| !matches!(op, Op::Float | Op::FloatSecond));
    let single_operands = unconverted.take(2).take_while(is_single);
    match single_operands.filter(|op| op.result() == Type::Real).last() {
        Some(real) => format!("{} is real", backquoted(&real.text(tables, false))),
        None => "an operand is real".into(),
    }
}

/// A tree whose nodes are stored in one vector.
#[derive(Default)]
struct Trees {
    /// Each symbol, with the indices of its operands.
    nodes: Vec<(Expected, Vec<usize>)>,
    /// The nodes that are not yet an operand.
    roots: Vec<usize>,
}

impl Trees {
    fn push(&mut self, symbol: Expected, arity: usize) -> Option<()> {
        let operands = self.roots.split_off(self.roots.len().checked_sub(arity)?);
        self.roots.push(self.nodes.len());
        self.nodes.push((symbol, operands));
        Some(())
    }

    fn push_operator(&mut self, name: &str, arity: usize, item: usize) -> Option<()> {
        let symbol = Symbol::new(Word::Operator(name.into(), arity), name);
        self.push(Expected::new(symbol, item), arity)
    }

    /// Adds a symbol of pass 6. Returns `None` if the symbol is no part of an expression or an
    /// assignment.
    fn add(&mut self, op: Op, mut it: Expected, tables: &Tables) -> Option<()> {
        let item = it.item;
        match op {
            Op::Print(_) | Op::Unless(_) | Op::Yield { .. } => Some(()),
            Op::Join { .. } => self.push_operator("if", 3, item),
            Op::FloatSecond => {
                // In prefix a conversion stands before its own operand.
                let top = self.roots.pop()?;
                it.symbol = Symbol::new(Word::Conversion("float"), "float");
                self.push(it, 1)?;
                self.roots.push(top);
                Some(())
            }
            Op::Element { subscripts, array, .. } | Op::TargetElement { subscripts, array } => {
                // `A[i, j]` is `sub A , i j`.
                let first = self.roots.len().checked_sub(subscripts.into())?;
                let subscripts = self.roots.split_off(first);
                let name = tables.name_of(array);
                self.push(Expected::new(Symbol::new(Word::Name(name.into()), name), item), 0)?;
                for (index, subscript) in subscripts.into_iter().enumerate() {
                    self.roots.push(subscript);
                    if index > 0 {
                        self.push_operator(",", 2, item)?;
                    }
                }
                self.push_operator("sub", 2, item)
            }
            Op::Constant(..) => self.push(it, 0),
            _ if matches!(it.symbol.word, Word::Control(_) | Word::Other(_)) => None,
            _ => self.push(it, op.operands()),
        }
    }
}

/// Returns the symbols in prefix. A conditional and a subscripted variable have the forms that
/// `translate` gives them: `if p a b` and `sub A i`.
pub(super) fn prefix(source: &Compilation) -> Result<Vec<Expected>, Box<Diagnostic>> {
    let tables = &source.tables;
    let refusal = |at: Pos| {
        let message = "this has no form in prefix";
        let hint = "prefix is judged for expressions and assignments that call only standard functions; postfix is judged for any source";
        Diagnostic::error(Code::NotTranslatable, tables.span(at), message)
            .hint(hint)
            .within(source.with_files.as_ref())
    };
    let mut trees = Trees::default();
    for (item, symbols) in items(source, false).enumerate() {
        for (index, symbol) in symbols.iter().enumerate() {
            let follows_branch = index > 0 && matches!(symbols[index - 1].op, Op::Yield { .. });
            if follows_branch && matches!(symbol.op, Op::Label(_)) {
                continue;
            }
            let it = expected(&symbols[..=index], tables, item);
            trees.add(symbol.op, it, tables).ok_or_else(|| refusal(symbol.at))?;
        }
    }
    let mut all = Vec::new();
    let mut waiting: Vec<usize> = trees.roots.into_iter().rev().collect();
    while let Some(node) = waiting.pop() {
        let (symbol, operands) = &trees.nodes[node];
        all.push(symbol.clone());
        waiting.extend(operands.iter().rev());
    }
    Ok(all)
}
