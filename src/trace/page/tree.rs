//! The expression trees that a Polish string stands for. The passes themselves build none.

use rustc_hash::FxHashMap;

use crate::arithmetic::Type;
use crate::polish::{Op, PolishSymbol};
use crate::runtime::Actual;

/// For each symbol, the one that takes its result.
///
/// A conditional expression hangs from the label where its branches meet, and the expression of a
/// thunk from the description of that thunk.
pub(super) fn parents(symbols: &[PolishSymbol]) -> Vec<Option<usize>> {
    let mut parents = vec![None; symbols.len()];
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
                children.extend(branches.remove(&label).into_iter().flatten())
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
        children.into_iter().for_each(|child| parents[child] = Some(index));
        if symbol.op.result() != Type::None {
            stack.push(index);
        }
    }
    parents
}
