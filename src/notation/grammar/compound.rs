//! Compound operators (Nummi II.2), and the postfix and prefix grammars made of them (III.3).

use super::{Grammar, SymbolClass, SymbolId, quoted};
use crate::notation::{Fixity, Read};
use crate::source::{Code, Diagnostic};

/// The maximum number of symbols in all the compound operators together.
const MOST_SYMBOLS: usize = 100_000;

/// A production of an operand, with each nonterminal operator replaced by one of its expansions.
/// With `op -> + | -`, the production `E -> E op T` gives the compounds `E + T` and `E - T`. A
/// compound of length 1 has no operator.
pub(super) struct Compound {
    pub left: SymbolId,
    pub right: Vec<SymbolId>,
    pub production: usize,
    /// The compound's terminal operators, joined together: `()` for `( E )`.
    pub name: String,
    /// The name with `_` for each operand, such as `(_)`. It tells apart compounds with the same
    /// `name`.
    pub full_name: String,
    pub has_namesake: bool,
}

impl Grammar {
    pub(super) fn compounds(&self, classes: &[SymbolClass]) -> Read<Vec<Compound>> {
        let mut all = Vec::<Compound>::new();
        let mut work = 0;
        let is_operator = |symbol: SymbolId| classes[symbol] == SymbolClass::Operator;
        for (index, production) in
            self.productions.iter().enumerate().filter(|(_, it)| !is_operator(it.left))
        {
            let mut forms = vec![production.right.clone()];
            while let Some(right) = forms.pop() {
                work += right.len();
                if work > MOST_SYMBOLS {
                    let message = "the compound operators have more than 100,000 symbols";
                    let error = Diagnostic::error(Code::GrammarLimit, production.span, message);
                    return Err(vec![
                        error.hint("make fewer nonterminals operators, with `operands:`"),
                    ]);
                }
                let expands = |&id: &SymbolId| is_operator(id) && self.is_nonterminal[id];
                if let Some(at) = right.iter().position(expands) {
                    let ways = self.productions.iter().rev().filter(|way| way.left == right[at]);
                    forms.extend(
                        ways.map(|way| [&right[..at], &way.right, &right[at + 1..]].concat()),
                    );
                    continue;
                }
                let spell = |operand| {
                    let word = |id| if is_operator(id) { &*self.names[id] } else { operand };
                    right.iter().copied().map(word).collect()
                };
                let name = spell("");
                let full_name = spell("_");
                all.push(Compound {
                    left: production.left,
                    right,
                    production: index,
                    name,
                    full_name,
                    has_namesake: false,
                });
            }
        }
        let mut shapes = rustc_hash::FxHashMap::<String, Option<String>>::default();
        for compound in &all {
            let only = shapes
                .entry(compound.name.clone())
                .or_insert_with(|| Some(compound.full_name.clone()));
            only.take_if(|only| *only != compound.full_name);
        }
        for compound in &mut all {
            compound.has_namesake = shapes[&compound.name].is_none();
        }
        Ok(all)
    }

    /// Returns the associated postfix or prefix grammar, as the text of a grammar file.
    pub(super) fn associated(
        &self,
        classes: &[SymbolClass],
        compounds: &[Compound],
        fixity: Fixity,
    ) -> String {
        let mut lines: Vec<(SymbolId, Vec<String>)> = Vec::new();
        for compound in compounds {
            let mut operands = compound.right.clone();
            operands.retain(|&symbol| classes[symbol] == SymbolClass::Operand);
            let name = quoted(compound.distinct_name());
            let operands = self.spelt(&operands);
            let parts = if fixity == Fixity::Prefix { [name, operands] } else { [operands, name] };
            let right = parts.join(" ").trim().to_string();
            match lines.iter_mut().find(|(left, _)| *left == compound.left) {
                Some((_, rights)) => rights.push(right),
                None => lines.push((compound.left, vec![right])),
            }
        }
        let mut text: String = lines
            .iter()
            .map(|(left, rights)| format!("{} -> {}\n", self.spelt(&[*left]), rights.join(" | ")))
            .collect();
        // List the operands that the start symbol does not derive by productions of length 1.
        // Otherwise they could be read back as operators.
        let tied = self.aliases().swap_remove(super::START);
        let used =
            |symbol: &SymbolId| compounds.iter().any(|compound| compound.right.contains(symbol));
        let loose: Vec<_> = (0..classes.len())
            .filter(|symbol| classes[*symbol] == SymbolClass::Operand && !tied.contains(symbol))
            .filter(used)
            .collect();
        if !loose.is_empty() {
            text += &format!("operands: {}\n", self.spelt(&loose));
        }
        text
    }
}

impl Compound {
    pub fn distinct_name(&self) -> &str {
        if self.has_namesake { &self.full_name } else { &self.name }
    }
}
