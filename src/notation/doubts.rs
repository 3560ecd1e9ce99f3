//! Warnings about operands that were likely meant as something else.

use rustc_hash::FxHashSet;

use super::Target;
use super::sentence::{foreign_mark, leading_number};
use super::tree::{Forest, Label};
use crate::source::{Code, Diagnostic, Span, count, excerpt};

fn operands(forest: &Forest) -> impl Iterator<Item = (&str, Span)> {
    forest.nodes.iter().filter_map(|node| match &node.label {
        Label::Operand(operand) => Some((&**operand, node.span)),
        Label::Operator(_) => None,
    })
}

/// Warns once for each character such as `+` that occurs inside an operand, but is an operator in
/// this table or in common use.
pub(super) fn foreign_marks(
    forest: &Forest,
    is_operator: impl Fn(char) -> bool,
) -> impl Iterator<Item = Diagnostic> {
    let mut seen = FxHashSet::default();
    operands(forest).filter_map(move |(operand, span)| {
        let mark = foreign_mark(operand).filter(|&mark| seen.insert(mark))?;
        let (reason, fix) = if is_operator(mark) {
            (format!("no blank sets `{mark}` apart"), "put blanks round it")
        } else {
            (format!("`{mark}` is not an operator here"), "add it to the table")
        };
        let message = format!("`{}` is one operand, since {reason}", excerpt(operand));
        let warning = Diagnostic::warning(Code::ForeignOperator, span, message);
        Some(warning.hint(format!("if `{mark}` is meant as an operator, {fix}")))
    })
}

/// Warns of operands such as `3x`. `times` is the table's word for multiplication.
pub(super) fn implied_product(forest: &Forest, times: Option<&str>) -> Option<Diagnostic> {
    let mut products = operands(forest).filter_map(|(operand, span)| {
        let (number, name) = operand.split_at(leading_number(operand)?.len());
        let is_hexadecimal = number == "0" && name.len() > 1 && name.starts_with(['x', 'X']);
        let is_product = name.starts_with(char::is_alphabetic) && !is_hexadecimal;
        is_product.then_some((operand, excerpt(number), excerpt(name), span))
    });
    let (operand, number, name, span) = products.next()?;
    let message = format!("`{}` is one operand, and not a product", excerpt(operand));
    let mut warning = Diagnostic::warning(Code::ForeignOperator, span, message);
    let others = products.count();
    if others > 0 {
        warning = warning.note(format!("the same holds for {}", count(others, "other operand")));
    }
    Some(warning.hint(match times {
        Some(times) => format!("in infix the product is `{number} {times} {name}`"),
        None => format!("for a product, join `{number}` and `{name}` with an operator"),
    }))
}

/// Warns of the first operand that has a comma at either end, as in `5, 2 *`.
pub(super) fn stray_comma(forest: &Forest) -> Option<Diagnostic> {
    let has_comma = |operand: &str| operand.starts_with(',') || operand.ends_with(',');
    let (operand, span) = operands(forest).find(|(operand, _)| has_comma(operand))?;
    let message = format!("`{}` is one operand, with its comma", excerpt(operand));
    let warning = Diagnostic::warning(Code::ForeignOperator, span, message);
    Some(warning.hint("commas separate words only if every gap in the line has one"))
}

/// Warns if the target notation writes operators by name, and an operand has an operator's name.
pub(super) fn clash(
    forest: &Forest,
    to: Target,
    is_name: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let (operand, span) = operands(forest).find(|(operand, _)| is_name(operand))?;
    let message = format!(
        "the operand `{}` has an operator's name, so the result will not read back",
        excerpt(operand)
    );
    matches!(to, Target::Postfix | Target::Prefix | Target::Operands)
        .then(|| Diagnostic::warning(Code::NameClash, span, message).hint("rename the operand"))
}
