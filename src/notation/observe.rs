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
    /// Each way to write an operator in an answer, with the operator's name.
    pub spellings: Vec<(String, String)>,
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
    /// Returns the names, the other spellings that a Polish string may use, and the word of each
    /// pattern that has only one. A text that could mean two operators keeps its first meaning.
    fn spellings(&self) -> Vec<(String, String)> {
        let find = self.finder_of_names();
        let names = self.operators.iter().map(|it| it.name.as_str());
        let of_algol = crate::scan::operator_spellings().map(|(_, written)| -> &str { written });
        let found = |written| Some((written, &self.operators[find(written)?]));
        let of_patterns = self.operators.iter().filter_map(|it| {
            let words: Vec<_> = it.shape().flatten().collect();
            (words.len() == 1).then(|| (words[0], it))
        });
        let times = find("×").map(|id| ("x", &self.operators[id]));
        let all = names.chain(of_algol).filter_map(found).chain(of_patterns).chain(times);
        let mut seen = rustc_hash::FxHashSet::default();
        let distinct = all.filter(|&(written, _)| seen.insert(written));
        distinct.map(|(written, it)| (written.into(), it.name.clone())).collect()
    }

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
            spellings: self.spellings(),
            priorities: self.operators.iter().enumerate().filter_map(with_priority).collect(),
            diagnostics: found.iter().map(|it| it.reworded(wanted.wording)).collect(),
        }
    }
}
