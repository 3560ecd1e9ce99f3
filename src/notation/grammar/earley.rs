//! Earley's parser, for any grammar with no empty production. It finds up to two different
//! structure trees, which is enough to translate a sentence or to show that it is ambiguous.

use rustc_hash::FxHashMap;

use super::SymbolId;

/// The parser gives up after this many steps. The time for an ambiguous sentence grows as the cube
/// of its length.
const BUDGET: usize = 20_000_000;

pub(super) struct Rule {
    pub left: SymbolId,
    pub right: Vec<SymbolId>,
    /// The label of the node that this rule makes.
    pub label: usize,
}

pub(super) struct Earley<'a> {
    pub rules: &'a [Rule],
    /// For each symbol, the symbols that may stand for it: the symbol itself, and all that it
    /// derives by productions of length 1.
    pub aliases: &'a [Vec<SymbolId>],
    /// Whether each symbol is an operand, and so becomes a child.
    pub is_operand: &'a [bool],
}

/// A part of a tree. Branches are interned, so two derivations of the same tree give the same
/// `BranchId`, and do not count as an ambiguity.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Branch {
    Nil,
    Leaf(SymbolId),
    /// A list of children: the earlier children, and the last child.
    More(BranchId, BranchId),
    /// A label, and its children.
    Node(usize, BranchId),
}

pub(super) type BranchId = u32;

pub(super) enum NoReading {
    /// The word at this index (or the end of the sentence) does not fit. The list holds the symbols
    /// that would fit.
    Stuck(usize, Vec<SymbolId>),
    TooLong,
}

pub(super) struct Readings {
    pub values: Vec<Branch>,
    /// One tree, or two if the sentence is ambiguous.
    pub trees: Vec<BranchId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Dotted {
    rule: u32,
    dot: u32,
    origin: u32,
}

#[derive(Default)]
struct Chart {
    values: Vec<Branch>,
    ids: FxHashMap<Branch, BranchId>,
    /// For each position and symbol, the items that wait there for the symbol, with their children.
    waiting: FxHashMap<(u32, SymbolId), Vec<(Dotted, BranchId)>>,
    /// The items at the current place, each with up to two lists of children.
    current: FxHashMap<Dotted, [Option<BranchId>; 2]>,
    agenda: Vec<(Dotted, BranchId)>,
    steps: usize,
}

impl Chart {
    fn intern(&mut self, value: Branch) -> BranchId {
        *self.ids.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as BranchId - 1
        })
    }

    fn add(&mut self, item: Dotted, children: impl FnOnce(&mut Chart) -> BranchId) {
        self.steps += 1;
        let known = self.current.get(&item).copied().unwrap_or_default();
        let Some(free) = known.iter().position(Option::is_none) else { return };
        let children = children(self);
        if known[0] != Some(children) {
            self.current.entry(item).or_default()[free] = Some(children);
            self.agenda.push((item, children));
            // A new item also takes memory, so it counts as extra steps.
            self.steps += 4;
        }
    }

    /// Advances the items that wait at `origin` for `symbol`. `child` is its tree, if it is an
    /// operand.
    fn advance(&mut self, origin: u32, symbol: SymbolId, child: Option<BranchId>) {
        let waiting = self.waiting.remove(&(origin, symbol)).unwrap_or_default();
        for &(item, children) in &waiting {
            self.add(Dotted { dot: item.dot + 1, ..item }, |chart| {
                child.map_or(children, |child| chart.intern(Branch::More(children, child)))
            });
        }
        self.waiting.insert((origin, symbol), waiting);
    }
}

impl Earley<'_> {
    /// Parses a sentence. Each word is given as the list of terminals that it may stand for.
    pub fn parse(&self, start: SymbolId, words: &[Vec<SymbolId>]) -> Result<Readings, NoReading> {
        let top = Rule { left: usize::MAX, right: vec![start], label: 0 };
        let rule = |item: Dotted| self.rules.get(item.rule as usize).unwrap_or(&top);
        let mut rules_of = vec![Vec::new(); self.aliases.len()];
        (0..).zip(self.rules).for_each(|(index, rule)| rules_of[rule.left].push(index));
        let mut chart = Chart::default();
        let nil = chart.intern(Branch::Nil);
        chart.add(Dotted { rule: u32::MAX, dot: 0, origin: 0 }, |_| nil);
        for place in 0..=words.len() {
            let mut expected = Vec::new();
            let mut trees = Vec::new();
            while let Some((item, children)) = chart.agenda.pop() {
                let Rule { left, right, label } = rule(item);
                match (right.get(item.dot as usize), chart.values[children as usize]) {
                    (None, Branch::More(_, tree)) if item.rule == u32::MAX => trees.push(tree),
                    (None, _) => {
                        let node = chart.intern(Branch::Node(*label, children));
                        chart.advance(item.origin, *left, Some(node));
                    }
                    (Some(&next), _) => {
                        for &symbol in &self.aliases[next] {
                            chart.steps += 2;
                            let waiting = chart.waiting.entry((place as u32, symbol)).or_default();
                            waiting.push((item, children));
                            if waiting.len() == 1 {
                                expected.push(symbol);
                                let origin = place as u32;
                                for &rule in &rules_of[symbol] {
                                    chart.add(Dotted { rule, dot: 0, origin }, |_| nil);
                                }
                            }
                        }
                    }
                }
                if chart.steps > BUDGET {
                    return Err(NoReading::TooLong);
                }
            }
            chart.current.clear();
            for &terminal in words.get(place).into_iter().flatten() {
                let leaf = self.is_operand[terminal].then(|| chart.intern(Branch::Leaf(terminal)));
                chart.advance(place as u32, terminal, leaf);
            }
            if place == words.len() && !trees.is_empty() {
                return Ok(Readings { values: chart.values, trees });
            }
            if chart.agenda.is_empty() {
                return Err(NoReading::Stuck(place, expected));
            }
        }
        Err(NoReading::Stuck(words.len(), Vec::new()))
    }
}
