//! The reader of postfix and prefix for operators of known arity. A line holds one sentence, or a
//! part of a sentence.

use super::Fixity;
use super::operator::{Operator, OperatorId};
use super::tree::Forest;
use crate::source::{Code, Diagnostic, Remedy, Span, count};

pub(super) enum PolishWord {
    Operand(String),
    Operator(OperatorId),
}

/// What comes to an end after a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Nothing,
    /// The line ends, so a sentence may end here.
    Line,
    /// The sentence ends, because a `;` follows.
    Sentence,
}

/// Builds the trees from words, each with its place.
pub(super) fn read(
    words: Vec<(PolishWord, Span, Ending)>,
    operators: &[Operator],
    fixity: Fixity,
) -> Result<Forest, Box<Diagnostic>> {
    let mut forest = Forest::default();
    // In prefix: the operators that wait for operands, each with the number of trees before it.
    let mut waiting: Vec<(OperatorId, Span, usize)> = Vec::new();
    // For each tree that is not yet an operand, whether it ends a line.
    let mut ends_line = Vec::new();
    // How many trees come before the last `;`. Those trees cannot become operands.
    let mut finished = 0;
    let length = words.len();
    for (index, (word, span, ending)) in words.into_iter().enumerate() {
        let available = forest.roots.len() - finished;
        match word {
            PolishWord::Operand(text) => forest.push_operand(&text, span),
            PolishWord::Operator(operator) if fixity == Fixity::Prefix => {
                waiting.push((operator, span, forest.roots.len()))
            }
            PolishWord::Operator(operator) if available < operators[operator].arity() => {
                return Err(lacks(&operators[operator], available, span));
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
            ends_line.push(ending != Ending::Nothing);
        }
        if ending == Ending::Sentence || index + 1 == length {
            if let Some((operator, span, under)) = waiting.pop() {
                return Err(lacks(&operators[operator], forest.roots.len() - under, span));
            }
            if let Some(first) = (finished..ends_line.len()).find(|&tree| !ends_line[tree]) {
                let values = 1 + ends_line[first..].iter().take_while(|&&ends| !ends).count();
                return Err(left_over(values, forest.nodes[forest.roots[first]].span));
            }
            finished = forest.roots.len();
        }
    }
    Ok(forest)
}

fn left_over(values: usize, first: Span) -> Box<Diagnostic> {
    let message = format!("{values} values are left over, where there should be one");
    let error = Diagnostic::error(Code::LeftOver, first, message).label("the first of them");
    error.advise("add an operator, or ", Remedy::Notation).into()
}

fn lacks(operator: &Operator, has: usize, span: Span) -> Box<Diagnostic> {
    let message = format!(
        "`{}` lacks an operand: it needs {}, and has {}",
        operator.name,
        operator.arity(),
        count(has, "operand")
    );
    let error = Diagnostic::error(Code::MissingOperand, span, message);
    error.advise("add an operand, or ", Remedy::Notation).into()
}
