//! The partition of a grammar's symbols into operators and operands (Nummi II.1 and III.3).
//!
//! The start symbol is an operand. A production of length 1 joins two symbols of one class, and a
//! longer one has both classes on its right. What that leaves free becomes an operator if it can.

use super::{Grammar, Production, START, SymbolClass, SymbolId};
use crate::notation::Read;
use crate::source::{Code, Diagnostic};

/// The search may look at so many symbols. In the worst case the problem is NP-complete.
const BUDGET: usize = 300_000_000;

/// Why a grammar is not an operator/operand grammar, with the productions to blame.
pub(super) enum Obstacle {
    NoPartition(Vec<usize>),
    /// They lead from an operator back to itself, with no operand on the way.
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
    /// Free symbols are decided in this order: marks, which look most like operators, come first.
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
            let error = Diagnostic::error(
                Code::GrammarLimit,
                self.productions[0].span,
                "the search for a partition takes too long",
            );
            return Err(vec![error.hint("give more of it with `operators:` and `operands:`")]);
        }
        if let Some(classes) = found {
            let known: Vec<_> = classes.iter().copied().map(Some).collect();
            return Ok(Partition {
                obstacle: self.recursive_operator(&known).map(Obstacle::RecursiveOperator),
                classes,
            });
        }
        // Leave out each production without which there is still no partition.
        for index in (0..needed.len()).rev() {
            let left_out = needed.remove(index);
            if search.solve(&needed, false).is_some() || search.work > BUDGET {
                needed.insert(index, left_out);
            }
        }
        Ok(Partition { classes: Vec::new(), obstacle: Some(Obstacle::NoPartition(needed)) })
    }

    /// The productions of a cycle that passes through operators alone.
    fn recursive_operator(&self, classes: &[Option<SymbolClass>]) -> Option<Vec<usize>> {
        // Strike out each operator that leads to none that remains. Those left lead into a cycle.
        let mut remains: Vec<_> =
            classes.iter().map(|&class| class == Some(SymbolClass::Operator)).collect();
        let onward = |remains: &[bool]| {
            let mut onward = vec![None; remains.len()];
            for (index, production) in
                self.productions.iter().enumerate().filter(|(_, it)| remains[it.left])
            {
                onward[production.left] = onward[production.left].or(production
                    .right
                    .iter()
                    .find(|&&next| remains[next])
                    .map(|&next| (index, next)));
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
    /// The first partition that suits these productions; with `restricted`, and Nummi's restriction.
    fn solve(&mut self, productions: &[usize], restricted: bool) -> Option<Vec<SymbolClass>> {
        let grammar = self.grammar;
        let mut first = vec![None; grammar.names.len()];
        for (symbol, class) in grammar
            .given
            .iter()
            .map(|&(symbol, class, _)| (symbol, class))
            .chain([(START, SymbolClass::Operand)])
        {
            if *first[symbol].get_or_insert(class) != class {
                return None;
            }
        }
        let mut is_used = vec![false; first.len()];
        productions
            .iter()
            .flat_map(|&index| &grammar.productions[index].right)
            .for_each(|&symbol| is_used[symbol] = true);
        productions.iter().for_each(|&index| is_used[grammar.productions[index].left] = true);
        let mut attempts = vec![first];
        while let Some(mut classes) = attempts.pop().filter(|_| self.work <= BUDGET) {
            if !self.propagate(productions, &mut classes)
                || restricted && grammar.recursive_operator(&classes).is_some()
            {
                continue;
            }
            let Some(&free) =
                self.order.iter().find(|&&symbol| classes[symbol].is_none() && is_used[symbol])
            else {
                return Some(
                    classes
                        .into_iter()
                        .map(|class| class.unwrap_or(SymbolClass::Operator))
                        .collect(),
                );
            };
            for class in [SymbolClass::Operand, SymbolClass::Operator] {
                classes[free] = Some(class);
                attempts.push(classes.clone());
            }
        }
        None
    }

    /// Draws every conclusion that follows. The result is false if a production cannot be suited.
    fn propagate(&mut self, productions: &[usize], classes: &mut [Option<SymbolClass>]) -> bool {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.work += classes.len();
            for production in productions.iter().map(|&index| &self.grammar.productions[index]) {
                self.work += 4 + production.right.len();
                match forced(production, classes) {
                    Some((symbol, _)) if classes[symbol].is_some() => return false,
                    Some((symbol, class)) => (classes[symbol], changed) = (Some(class), true),
                    None => {}
                }
            }
        }
        true
    }
}

/// A class that a production forces on a symbol which does not have it yet.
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
