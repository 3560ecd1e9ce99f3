//! Nummi's four precedence relations (II.4), with the end-markers.
//!
//! | Relation | Holds of two operators when, with only operands between them, |
//! |---|---|
//! | `<` | the second begins a phrase to the right of the first |
//! | `=` | both stand in one production |
//! | `>` | the first ends a phrase to the left of the second |
//! | `\|` | the first ends a phrase, and the second begins another |

use std::collections::{BTreeMap, BTreeSet};

use super::{Grammar, START, SymbolClass, SymbolId};

pub(super) const SIGNS: [char; 4] = ['<', '=', '>', '|'];
const LESS: usize = 0;
const EQUAL: usize = 1;
const GREATER: usize = 2;
const BESIDE: usize = 3;

/// The end-markers are numbered after the grammar's symbols.
pub(super) const END_MARKERS: [&str; 2] = ["⊢", "⊣"];

/// For each relation, the first production that gives it. The added production `⊢ start ⊣` is
/// numbered after the grammar's own productions.
pub(super) type Witnesses = [Option<usize>; 4];

pub(super) struct Relations(pub BTreeMap<(SymbolId, SymbolId), Witnesses>);

type Set = BTreeSet<SymbolId>;

impl Relations {
    pub fn of(grammar: &Grammar, classes: &[SymbolClass]) -> Relations {
        let count = classes.len();
        let aliases = grammar.aliases();
        let is_operator =
            |symbol: SymbolId| symbol >= count || classes[symbol] == SymbolClass::Operator;
        let itself = |symbol: SymbolId| {
            aliases.get(symbol).map_or(Set::from([symbol]), |all| all.iter().copied().collect())
        };
        let [first, last] =
            [false, true].map(|from_right| outermost(grammar, classes, &aliases, from_right));
        let mut table = vec![[None; 4]; (count + 2) * (count + 2)];
        let marked = vec![count, START, count + 1];
        for (production, right) in
            grammar.productions.iter().map(|it| &it.right).chain([&marked]).enumerate()
        {
            let mut relate = |lefts: &Set, relation: usize, rights: &Set| {
                for (left, right) in
                    lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)))
                {
                    table[left * (count + 2) + right][relation].get_or_insert(production);
                }
            };
            // `before` is the last operator of the production so far. `ending` holds the operators
            // that can end a phrase since that operator.
            let mut before = Set::new();
            let mut ending = Set::new();
            for &symbol in right {
                relate(&before, LESS, &first[symbol]);
                relate(&ending, BESIDE, &first[symbol]);
                if is_operator(symbol) {
                    relate(&before, EQUAL, &itself(symbol));
                    relate(&std::mem::take(&mut ending), GREATER, &itself(symbol));
                    before = itself(symbol);
                }
                ending.extend(&last[symbol]);
            }
        }
        let pairs = table.into_iter().enumerate().filter(|(_, witnesses)| *witnesses != [None; 4]);
        Relations(
            pairs
                .map(|(at, witnesses)| ((at / (count + 2), at % (count + 2)), witnesses))
                .collect(),
        )
    }

    /// Returns each pair of operators that has two incompatible relations, with their productions.
    pub fn conflicts(&self) -> impl Iterator<Item = ((SymbolId, SymbolId), [(char, usize); 2])> {
        const EXCLUSIVE: [(usize, usize); 4] =
            [(LESS, EQUAL), (LESS, GREATER), (EQUAL, GREATER), (EQUAL, BESIDE)];
        self.0.iter().flat_map(|(&pair, witnesses)| {
            EXCLUSIVE.into_iter().filter_map(move |(a, b)| {
                Some((pair, [(SIGNS[a], witnesses[a]?), (SIGNS[b], witnesses[b]?)]))
            })
        })
    }
}

/// For each symbol, returns the operators that can come first (or last, with `from_right`) in one
/// of its phrases of length 2 or more.
fn outermost(
    grammar: &Grammar,
    classes: &[SymbolClass],
    aliases: &[Vec<SymbolId>],
    from_right: bool,
) -> Vec<Set> {
    // `sets` starts with each symbol's direct operators. `feeds[s]` lists the symbols whose sets
    // must include the set of `s`.
    let mut sets = vec![Set::new(); classes.len() + END_MARKERS.len()];
    let mut feeds = vec![Set::new(); classes.len()];
    for production in &grammar.productions {
        let length = production.right.len();
        for symbol in
            (0..length).map(|at| production.right[if from_right { length - 1 - at } else { at }])
        {
            feeds[symbol].insert(production.left);
            if classes[symbol] == SymbolClass::Operator {
                if length > 1 {
                    sets[production.left].extend(&aliases[symbol]);
                }
                break;
            }
        }
    }
    let mut news: Vec<_> = sets
        .iter()
        .enumerate()
        .flat_map(|(symbol, set)| set.iter().map(move |&operator| (symbol, operator)))
        .collect();
    while let Some((symbol, operator)) = news.pop() {
        for &fed in &feeds[symbol] {
            if sets[fed].insert(operator) {
                news.push((fed, operator));
            }
        }
    }
    sets
}
