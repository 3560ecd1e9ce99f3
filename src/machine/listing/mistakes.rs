//! The error messages of the type check.

use super::types::{Mistake, Place};
use super::{Listing, Operand, Untyped};
use crate::arithmetic::Type;
use crate::machine::Opcode;
use crate::machine::mnemonics::{ANY, REAL, Takes};
use crate::source::{Code, Diagnostic, backquoted};
use crate::tables::Origin;

fn with_articles(types: &[Type], between: &str) -> String {
    types.iter().map(|ty| ty.with_article()).collect::<Vec<_>>().join(between)
}

impl Listing<'_> {
    /// Returns the error for a mistake of the order with this index.
    pub(super) fn explain(&self, index: usize, mistake: Mistake) -> Diagnostic {
        let order = &self.orders[index];
        let words: Vec<_> = self.text[order.span.range()].split_whitespace().collect();
        let written = backquoted(&words.join(" "));
        let (place, span) = match mistake.place {
            Place::Accumulator => ("the accumulator".into(), order.span),
            Place::M => ("M".into(), order.span),
            Place::Base => ("`q1`".into(), order.span),
            Place::Address => (backquoted(&self.text[order.address.range()]), order.address),
        };
        let held: Vec<_> = ANY.iter().copied().filter(|&ty| mistake.held.may_be(ty)).collect();
        if mistake.held.may_be(Type::None) {
            let when = if held.is_empty() { "" } else { " on one of the paths to this order" };
            let message = format!("{written} reads {place}, which is empty{when}");
            let hint = match mistake.place {
                Place::Accumulator => "load a value first, with `arn` or `arnf`",
                Place::M => "load M first, with `pm`",
                Place::Base => "store the base in `q1`, and load the exponent",
                Place::Address => "store a value in the cell first, with `gr` or `grf`",
            };
            return Diagnostic::error(Code::NotStored, span, message).hint(hint);
        }
        let [found] = held[..] else {
            let types = with_articles(&held, " on one path to this order, and ");
            let message = format!("{written} reads {place}, which holds {types} on another");
            let hint = "give it one type on all paths; `nkf` converts an integer to a real";
            return Diagnostic::error(Code::OperandType, span, message).hint(hint);
        };
        let is_value =
            mistake.place == Place::Address && !matches!(order.operand, Operand::Cell(_));
        let message = format!(
            "{written} needs {}, but {place} {} {}",
            with_articles(mistake.accepted, " or "),
            if is_value { "is" } else { "holds" },
            found.with_article()
        );
        let error = Diagnostic::error(Code::OperandType, span, message);
        let error = match order.operand {
            Operand::Variable(id) if is_value && self.tables.decl(id).origin == Origin::Assumed => {
                error.note(format!("{place} is not declared, so its first orders give it its type"))
            }
            _ => error,
        };
        error.hint(hint_for(order, mistake, found))
    }
}

/// Says what to do about a value of the type `found`.
fn hint_for(order: &Untyped, mistake: Mistake, found: Type) -> String {
    let is_store = matches!(order.mnemonic.takes, Takes::Writes(_));
    if is_store && mistake.place == Place::Address {
        // `found` is the type of the variable, so it is the accumulator that must change.
        return match found {
            Type::Real => "convert the accumulator with `nkf`, and store it with `grf`",
            Type::Integer => "round the accumulator with `tkf`, and store it with `gr`",
            _ => "make a Boolean with `ts`, and store it with `gr`",
        }
        .into();
    }
    let conversion = match found {
        Type::Integer if mistake.accepted == REAL => "`nkf` converts an integer to a real",
        Type::Real if mistake.accepted.contains(&Type::Integer) => "`tkf` rounds a real",
        _ if found == Type::Boolean => {
            return "`arn`, `gr`, `mb`, `ab` and `nb` are for Booleans".into();
        }
        _ => return "`ts` makes a Boolean from the sign of a number".into(),
    };
    // The other order is of no use for a store if the variable has the type that is needed.
    let stores_in_variable = is_store && matches!(order.operand, Operand::Variable(_));
    let other = order.mnemonic.counterpart().map(|it| format!("`{}` is for {found}s", it.name));
    match (mistake.place, other) {
        _ if matches!(order.opcode, Opcode::Float | Opcode::Round) => {
            format!("leave this order out, since the value is {} already", found.with_article())
        }
        (Place::Accumulator, Some(other)) if !stores_in_variable => {
            format!("{conversion} in the accumulator; {other}")
        }
        (Place::Accumulator, _) => format!("{conversion} in the accumulator"),
        (_, Some(other)) => format!("{other}, and {conversion} in the accumulator"),
        (_, None) => format!("load the value into the accumulator, where {conversion}"),
    }
}
