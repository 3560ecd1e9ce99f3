//! The expression trees that a Polish string stands for. The passes themselves build none.

use rustc_hash::FxHashMap;

use crate::arithmetic::Type;
use crate::polish::{Op, PolishSymbol};
use crate::runtime::Actual;

/// Returns the children of each symbol: the indices of its operands, in the order of the source.
/// For `a b +`, the children of `+` are `[0, 1]`.
///
/// The root of a conditional expression is the label where its branches meet. The expression of a thunk
/// becomes a child of the symbol that describes the thunk as an actual parameter.
pub(super) fn operands(symbols: &[PolishSymbol]) -> Vec<Vec<usize>> {
    let mut operands = Vec::with_capacity(symbols.len());
    let (mut stack, mut routines) = (Vec::new(), Vec::new());
    let (mut conditions, mut branches, mut thunks) =
        (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
    for (index, symbol) in symbols.iter().enumerate() {
        let mut children = stack.split_off(stack.len().saturating_sub(symbol.op.operands()));
        match (symbol.op, symbols.get(index + 1).map(|next| next.op)) {
            (Op::Unless(label), _) => _ = conditions.insert(label, index),
            (Op::Yield { label, .. }, next) => {
                let condition = if let Some(Op::Label(other)) = next {
                    conditions.remove(&other)
                } else {
                    None
                };
                branches.entry(label).or_default().extend(condition.into_iter().chain([index]));
            }
            (Op::Join { label, .. }, _) => {
                children.splice(0..0, branches.remove(&label).unwrap_or_default());
            }
            (Op::FloatSecond, _) if let [.., second, _] = &mut stack[..] => {
                children.push(std::mem::replace(second, index))
            }
            (Op::Open(routine), _) => routines.push(routine),
            (Op::Return(_), _) => thunks.extend(routines.pop().map(|routine| (routine, index))),
            (Op::Describe(Actual::Expression(thunk) | Actual::Element(thunk)), _) => {
                children.extend(thunks.remove(&thunk))
            }
            _ => {}
        }
        operands.push(children);
        if symbol.op.result() != Type::None {
            stack.push(index);
        }
    }
    operands
}
