//! What the judge of Polish strings needs to know about a set of operators: the words of a
//! sentence, its infix form, and why two operators group as they do.

use super::operator::{Bracketing, Operator};
use super::print::{Brackets, TreePrinter};
use super::tree::{Forest, NodeId};
use super::{Fixity, OperatorTable, Read, Target, algol, decoded, words};
use crate::arithmetic::Machine;
use crate::source::{Diagnostic, Source, Span};
use crate::step::Unobserved;

/// Algol's operators, or those of a table.
pub(crate) struct Syntax<'a> {
    operators: &'a [Operator],
    table: Option<&'a OperatorTable>,
}

/// Why one operator is applied before its neighbour.
pub(crate) enum Grouping {
    Priority,
    ToTheLeft,
    ToTheRight,
    Brackets,
}

/// A word of a Polish string in the operators of a table.
pub(crate) struct TableWord {
    pub text: String,
    /// The number of operands, if the word is an operator.
    pub arity: Option<usize>,
}

impl<'a> Syntax<'a> {
    pub fn algol(machine: Machine) -> Syntax<'a> {
        Syntax { operators: algol::table(machine).0, table: None }
    }

    pub fn of(table: &'a OperatorTable) -> Syntax<'a> {
        Syntax { operators: &table.operators, table: Some(table) }
    }

    pub fn is_algol(&self) -> bool {
        self.table.is_none()
    }

    /// Returns the infix form of one sentence in postfix, if it has one. Each word comes with
    /// whether it is an operator.
    pub fn infix(&self, postfix: &[(&str, bool)]) -> Option<String> {
        let mut forest = Forest::default();
        for &(word, is_operator) in postfix {
            if is_operator {
                let id = self.operators.iter().position(|it| it.name == word)?;
                let arity = self.operators[id].arity();
                forest.roots.len().checked_sub(arity)?;
                forest.push_operator(id, arity, Span::default());
            } else {
                forest.push_operand(word, Span::default());
            }
        }
        let printer = TreePrinter { forest: &forest, operators: self.operators };
        let text = match self.table {
            Some(table) => table.print_infix(&printer, Target::Infix)?,
            None => printer.print(Target::Infix, Brackets::Needed),
        };
        Some(text.trim_end().into())
    }

    /// Says why `inner` is the left or the right operand of `outer` in a source. Returns `None`
    /// unless both stand between two operands, and have priorities.
    pub fn grouping(&self, outer: &str, inner: &str, is_left: bool) -> Option<Grouping> {
        let binary = |name: &str| {
            let operator = self.operators.iter().find(|it| it.name == name)?;
            let is_binary =
                matches!(operator.shape().collect::<Vec<_>>()[..], [None, Some(_), None]);
            let groups_right = match operator.bracketing {
                Bracketing::Usual | Bracketing::NoChain => false,
                Bracketing::GroupsRight => true,
                _ => return None,
            };
            is_binary.then_some((operator.priority?, groups_right))
        };
        let (outer_priority, outer_groups_right) = binary(outer)?;
        let (inner_priority, inner_groups_right) = binary(inner)?;
        if inner_priority != outer_priority {
            let is_higher = inner_priority > outer_priority;
            return Some(if is_higher { Grouping::Priority } else { Grouping::Brackets });
        }
        match (outer_groups_right, inner_groups_right, is_left) {
            (false, false, true) => Some(Grouping::ToTheLeft),
            (true, true, false) => Some(Grouping::ToTheRight),
            (false, false, false) | (true, true, true) => Some(Grouping::Brackets),
            _ => None,
        }
    }
}

impl OperatorTable {
    /// Translates a source in infix. Returns the words of its Polish string, and any warnings.
    pub(crate) fn words_of_infix(
        &self,
        source: &Source,
        to: Fixity,
    ) -> Read<(Vec<TableWord>, Vec<Diagnostic>)> {
        let mut warnings = decoded(source)?;
        let (forest, read) = self.read_observed(source.text(), &mut warnings, &mut Unobserved);
        read?;
        warnings.extend(self.operand_warnings(&forest, Fixity::Infix, Target::Postfix));
        Ok((self.words_of(&forest, to), warnings))
    }

    /// Returns the words of a well-formed Polish string, in any form that `translate` reads.
    pub(crate) fn words_of_polish(&self, text: &str, fixity: Fixity) -> Option<Vec<TableWord>> {
        let forest = self.read_polish(text, fixity, &mut Vec::new()).ok()?;
        Some(self.words_of(&forest, fixity))
    }

    /// Splits any text at its blanks.
    pub(crate) fn words_between_blanks(&self, text: &str) -> Vec<TableWord> {
        let operator = self.finder_of_names();
        let word = |text: &str| match operator(text).map(|id| &self.operators[id]) {
            Some(it) => TableWord { text: it.name.clone(), arity: Some(it.arity()) },
            None => TableWord { text: text.into(), arity: None },
        };
        words(text).map(word).collect()
    }

    fn words_of(&self, forest: &Forest, fixity: Fixity) -> Vec<TableWord> {
        let word = |node: NodeId| TableWord {
            text: forest.name(node, &self.operators).into(),
            arity: forest.operator(node).map(|id| self.operators[id].arity()),
        };
        if fixity == Fixity::Prefix {
            let nodes = forest.roots.iter().flat_map(|&root| forest.preorder(root));
            nodes.map(|(node, ..)| word(node)).collect()
        } else {
            (0..forest.nodes.len()).map(word).collect()
        }
    }
}
