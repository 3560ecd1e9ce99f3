//! The reader of postfix and prefix for operators of known arity. A line holds one sentence, or a
//! part of one.

use super::operator::{Operator, OperatorId};
use super::tree::Forest;
use super::{Fixity, Read};
use crate::source::{Code, Diagnostic, Remedy, Span, count};

pub(super) enum PolishWord {
    Operand(String),
    Operator(OperatorId),
}

/// Builds the trees from words, each with its place and whether it ends a line.
pub(super) fn read(
    words: impl Iterator<Item = Read<(PolishWord, Span, bool)>>,
    operators: &[Operator],
    fixity: Fixity,
) -> Read<Forest> {
    let mut forest = Forest::default();
    // In prefix, the operators that wait, each with the number of trees under its operands.
    let mut waiting: Vec<(OperatorId, Span, usize)> = Vec::new();
    // For each tree that is no one's operand yet, whether it ends a line.
    let mut ends_line = Vec::new();
    for word in words {
        let (word, span, is_last) = word?;
        match word {
            PolishWord::Operand(text) => forest.push_operand(&text, span),
            PolishWord::Operator(operator) if fixity == Fixity::Prefix => {
                waiting.push((operator, span, forest.roots.len()))
            }
            PolishWord::Operator(operator) if forest.roots.len() < operators[operator].arity() => {
                return Err(lacks(&operators[operator], forest.roots.len(), span));
            }
            PolishWord::Operator(operator) => {
                forest.push_operator(operator, operators[operator].arity(), span)
            }
        }
        while let Some((operator, span, _)) = waiting.pop_if(|(operator, _, under)| {
            forest.roots.len() - *under == operators[*operator].arity()
        }) {
            forest.push_operator(operator, operators[operator].arity(), span);
        }
        if waiting.is_empty() {
            ends_line.resize(forest.roots.len() - 1, false);
            ends_line.push(is_last);
        }
    }
    if let Some((operator, span, under)) = waiting.pop() {
        return Err(lacks(&operators[operator], forest.roots.len() - under, span));
    }
    let Some(first) = ends_line.iter().position(|&ends| !ends) else { return Ok(forest) };
    let values = 1 + ends_line[first..].iter().take_while(|&&ends| !ends).count();
    let message = format!("{values} values are left over, where there should be one");
    let error = Diagnostic::error(Code::LeftOver, forest.nodes[forest.roots[first]].span, message)
        .label("the first of them");
    Err(vec![error.advise("add an operator, or ", Remedy::Notation)])
}

fn lacks(operator: &Operator, has: usize, span: Span) -> Vec<Diagnostic> {
    let message = format!(
        "`{}` lacks an operand: it needs {}, and has {}",
        operator.name,
        operator.arity(),
        count(has, "operand")
    );
    vec![
        Diagnostic::error(Code::MissingOperand, span, message)
            .advise("add an operand, or ", Remedy::Notation),
    ]
}
