//! The partition of a grammar's symbols into operators and operands (Nummi II.1 and III.3).
//!
//! The start symbol is an operand. In a production of length 1, both symbols have the same class. A
//! longer production has both classes on its right side. A symbol that these rules leave undecided
//! becomes an operator if possible.

use super::{Grammar, Production, START, SymbolClass, SymbolId};
use crate::notation::Read;
use crate::source::{Code, Diagnostic};

/// The search gives up after examining this many symbols. The problem is NP-complete.
const BUDGET: usize = 300_000_000;

/// Why a grammar is not an operator/operand grammar, with the productions to blame.
pub(super) enum Obstacle {
    NoPartition(Vec<usize>),
    /// These productions lead from an operator back to itself, with no operand on the way.
    RecursiveOperator(Vec<usize>),
}

impl Obstacle {
    pub fn words(&self) -> (&'static str, &[usize]) {
        match self {
            Obstacle::NoPartition(productions) => {
                ("no partition into operators and operands suits these productions", productions)
            }
            Obstacle::RecursiveOperator(productions) => {
                ("these productions break the restriction on recursive operators", productions)
            }
        }
    }
}

pub(super) struct Partition {
    /// Each symbol's class. It is empty if there is no partition.
    pub classes: Vec<SymbolClass>,
    pub obstacle: Option<Obstacle>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    /// The order in which undecided symbols are tried. Signs such as `+` look most like operators,
    /// so they come first.
    order: Vec<SymbolId>,
    work: usize,
}

impl Grammar {
    pub(super) fn partition(&self) -> Read<Partition> {
        let mut order: Vec<_> = (0..self.names.len()).collect();
        order.sort_by_key(|&symbol| {
            (self.is_nonterminal[symbol], self.names[symbol].contains(char::is_alphanumeric))
        });
        let mut search = Search { grammar: self, order, work: 0 };
        let mut needed: Vec<_> = (0..self.productions.len()).collect();
        let found = search.solve(&needed, true).or_else(|| search.solve(&needed, false));
        if search.work > BUDGET {
            let message = "the search for a partition takes too long";
            let error = Diagnostic::error(Code::GrammarLimit, self.productions[0].span, message);
            return Err(vec![
                error.hint("classify more symbols with `operators:` and `operands:`"),
            ]);
        }
        if let Some(classes) = found {
            let known: Vec<_> = classes.iter().copied().map(Some).collect();
            return Ok(Partition {
                obstacle: self.recursive_operator(&known).map(Obstacle::RecursiveOperator),
                classes,
            });
        }
        // Find a small set of productions to blame: drop each production that the conflict does not
        // need.
        for index in (0..needed.len()).rev() {
            let left_out = needed.remove(index);
            if search.solve(&needed, false).is_some() || search.work > BUDGET {
                needed.insert(index, left_out);
            }
        }
        Ok(Partition { classes: Vec::new(), obstacle: Some(Obstacle::NoPartition(needed)) })
    }

    /// Returns the productions of a cycle that passes only through operators, if there is such a
    /// cycle.
    fn recursive_operator(&self, classes: &[Option<SymbolClass>]) -> Option<Vec<usize>> {
        // Repeatedly remove each operator that leads to no remaining operator. The rest lead into a
        // cycle.
        let mut remains: Vec<_> =
            classes.iter().map(|&class| class == Some(SymbolClass::Operator)).collect();
        let onward = |remains: &[bool]| {
            let mut onward = vec![None; remains.len()];
            for (index, production) in
                self.productions.iter().enumerate().filter(|(_, it)| remains[it.left])
            {
                if let Some(&next) = production.right.iter().find(|&&next| remains[next]) {
                    onward[production.left].get_or_insert((index, next));
                }
            }
            onward
        };
        let onward = loop {
            let next = onward(&remains);
            let fewer: Vec<_> = next.iter().map(Option::is_some).collect();
            if std::mem::replace(&mut remains, fewer) == remains {
                break next;
            }
        };
        let walk = |from: SymbolId| std::iter::successors(onward[from], |&(_, next)| onward[next]);
        let (_, inside) = walk(remains.iter().position(|&remains| remains)?).nth(remains.len())?;
        let length = walk(inside).position(|(_, next)| next == inside)? + 1;
        Some(walk(inside).take(length).map(|(production, _)| production).collect())
    }
}

impl Search<'_> {
    /// Returns the first partition that suits these productions. With `restricted`, the partition
    /// must also have no recursive operator.
    fn solve(&mut self, productions: &[usize], restricted: bool) -> Option<Vec<SymbolClass>> {
        let grammar = self.grammar;
        let mut first = vec![None; grammar.names.len()];
        first[START] = Some(SymbolClass::Operand);
        for &(symbol, class, _) in &grammar.given {
            if *first[symbol].get_or_insert(class) != class {
                return None;
            }
        }
        let mut is_used = vec![false; first.len()];
        for production in productions.iter().map(|&index| &grammar.productions[index]) {
            is_used[production.left] = true;
            for &symbol in &production.right {
                is_used[symbol] = true;
            }
        }
        let mut attempts = vec![first];
        while self.work <= BUDGET
            && let Some(mut classes) = attempts.pop()
        {
            if !self.propagate(productions, &mut classes)
                || restricted && grammar.recursive_operator(&classes).is_some()
            {
                continue;
            }
            let Some(&free) =
                self.order.iter().find(|&&symbol| classes[symbol].is_none() && is_used[symbol])
            else {
                let decided = classes.iter().map(|class| class.unwrap_or(SymbolClass::Operator));
                return Some(decided.collect());
            };
            for class in [SymbolClass::Operand, SymbolClass::Operator] {
                classes[free] = Some(class);
                attempts.push(classes.clone());
            }
        }
        None
    }

    /// Assigns every class that the productions force. Returns false on a contradiction.
    fn propagate(&mut self, productions: &[usize], classes: &mut [Option<SymbolClass>]) -> bool {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.work += classes.len();
            for production in productions.iter().map(|&index| &self.grammar.productions[index]) {
                self.work += 4 + production.right.len();
                match forced(production, classes) {
                    Some((symbol, _)) if classes[symbol].is_some() => return false,
                    Some((symbol, class)) => {
                        classes[symbol] = Some(class);
                        changed = true;
                    }
                    None => {}
                }
            }
        }
        true
    }
}

/// Returns a symbol and the class that a production forces on it, unless the symbol has that class.
fn forced(
    production: &Production,
    classes: &[Option<SymbolClass>],
) -> Option<(SymbolId, SymbolClass)> {
    let right = &production.right;
    if let [only] = right[..] {
        let from = |known: SymbolId, other: SymbolId| {
            classes[known]
                .filter(|&class| classes[other] != Some(class))
                .map(|class| (other, class))
        };
        return from(production.left, only).or(from(only, production.left));
    }
    let mut open = right.iter().copied().filter(|&symbol| classes[symbol].is_none());
    let last_chance = open.next().unwrap_or(right[0]);
    let has = |class| right.iter().any(|&symbol| classes[symbol] == Some(class));
    let lacking =
        [SymbolClass::Operand, SymbolClass::Operator].into_iter().find(|&class| !has(class))?;
    open.all(|symbol| symbol == last_chance).then_some((last_chance, lacking))
}
