//! Traces the translation of infix with an operator table.

use std::ops::ControlFlow;

use super::infix::Trie;
use super::operator::Operator;
use super::{Fixity, OperatorTable, Target, decoded};
use crate::driver::trace::TraceOptions;
use crate::source::{Diagnostic, Source, Span};
use crate::step::{Step, Watch};

/// The result of a traced translation.
#[derive(Default)]
pub(crate) struct Translated {
    /// The postfix, as far as it was made.
    pub output: Vec<OutputSymbol>,
    pub diagnostics: Vec<Diagnostic>,
    /// The priority of each operator that has one, under the word that a trace first shows for it.
    pub priorities: Vec<(String, i64)>,
}

impl Translated {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

pub(crate) struct OutputSymbol {
    pub text: String,
    pub span: Span,
    /// The indices of the symbol's operands, from left to right.
    pub operands: Vec<usize>,
}

impl OperatorTable {
    pub(crate) fn observe(
        &self,
        source: &Source,
        wanted: &TraceOptions,
        take: &mut dyn FnMut(Step) -> ControlFlow<()>,
    ) -> Translated {
        let mut found = match decoded(source) {
            Ok(warnings) => warnings,
            Err(diagnostics) => return Translated { diagnostics, ..Translated::default() },
        };
        let mut watch = Watch { view: wanted.view, part: wanted.part.clone(), skip: 0, take };
        let (forest, read) = self.read_observed(source.text(), &mut found, &mut watch);
        found.extend(
            read.err()
                .unwrap_or_else(|| self.operand_warnings(&forest, Fixity::Infix, Target::Postfix)),
        );
        let symbol = |node: usize| OutputSymbol {
            text: forest.name(node, &self.operators).into(),
            span: forest.nodes[node].span,
            operands: forest.children(node).to_vec(),
        };
        let output = (0..forest.nodes.len()).map(symbol).collect();
        let trie = Trie::new(&self.operators);
        let with_priority = |(id, operator): (usize, &Operator)| {
            let entry = trie.entry(id, operator.shape().flatten().next().unwrap_or(&operator.name));
            Some((entry.word, entry.priority?))
        };
        Translated {
            output,
            priorities: self.operators.iter().enumerate().filter_map(with_priority).collect(),
            diagnostics: found.iter().map(|it| it.reworded(wanted.wording)).collect(),
        }
    }
}
