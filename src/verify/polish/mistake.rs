//! Says what kind of mistake a wrong Polish string has.
//!
//! Each sentence is said only after a check that it is true of the answer. Where no check
//! succeeds, the reason names the first symbol that differs.

use super::compare::Difference;
use super::symbol::{Symbol, Word};
use crate::notation::{Fixity, Grouping, Syntax};
use crate::source::{backquoted, count, shorten};

/// The longest formula that a reason repeats, in characters.
const LONGEST_SHOWN: usize = 200;

/// Words a difference that is not `Difference::Symbols`, for which it returns `None`.
pub(super) fn of_details(difference: &Difference) -> Option<String> {
    let shown = |symbol: &Symbol| backquoted(&symbol.text);
    Some(match difference {
        Difference::Symbols => return None,
        Difference::LabelRenamed { earlier, given } => format!(
            "the order is right, but {} and {} must name the same label",
            shown(earlier),
            shown(given)
        ),
        Difference::LabelReused { earlier, given } => format!(
            "the order is right, but {} and the later {} must name different labels",
            shown(earlier),
            shown(given)
        ),
        Difference::WrongType { expected, given } => {
            let cause = match &*expected.cause {
                "" => String::new(),
                cause => format!("{cause}, so "),
            };
            let (right, wrong) = (shown(&expected.symbol), shown(given));
            format!("the order is right, but {cause}the operator is {right}, not {wrong}")
        }
        Difference::MissingType { given } => {
            format!("the order is right, and only the type is missing from {}", shown(given))
        }
    })
}

/// Words the mistake of an answer whose symbols are not the expected ones.
pub(super) fn of_symbols(
    expected: &[&Symbol],
    given: &[&Symbol],
    fixity: Fixity,
    syntax: &Syntax,
) -> String {
    if given.is_empty() {
        return "the answer is empty".into();
    }
    if let Some(unknown) = given.iter().find(|it| it.word == Word::Unknown) {
        return match &*unknown.text {
            "(" | ")" if fixity == Fixity::Postfix => "postfix has no brackets for grouping".into(),
            "(" | ")" => "a pair of brackets must hold exactly one expression".into(),
            text if text.starts_with(['-', '−']) => {
                format!("{} has a sign, which must be the operator `neg`", backquoted(text))
            }
            _ if unknown.ty.is_some() => {
                format!("the type {} stands before no operator", backquoted(&unknown.text))
            }
            text => format!("{} is no symbol of this Polish string", backquoted(text)),
        };
    }
    let (bare_expected, bare_given) = (without_conversions(expected), without_conversions(given));
    if are_alike(&bare_expected, &bare_given) && !are_alike(expected, given) {
        let difference = first_difference(expected, given);
        return format!("the order is right, but the conversions are not: {difference}");
    }
    of_expressions(&bare_expected, &bare_given, fixity, syntax)
        .unwrap_or_else(|| first_difference(expected, given))
}

fn without_conversions<'a>(symbols: &[&'a Symbol]) -> Vec<&'a Symbol> {
    symbols.iter().copied().filter(|it| !it.is_conversion()).collect()
}

fn are_alike(one: &[&Symbol], other: &[&Symbol]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| a.is_like(b))
}

fn first_difference(expected: &[&Symbol], given: &[&Symbol]) -> String {
    let same = expected.iter().zip(given).take_while(|(a, b)| a.is_like(b)).count();
    let number = same + 1;
    let shown = |symbols: &[&Symbol]| symbols.get(same).map(|it| backquoted(&it.text));
    match (shown(expected), shown(given)) {
        (Some(right), Some(wrong)) => format!("symbol {number} should be {right}, not {wrong}"),
        (Some(right), None) => format!("the answer ends where {right} should follow"),
        (None, Some(wrong)) => format!("the answer should end before symbol {number}, {wrong}"),
        (None, None) => "`print` can only follow an expression that is not assigned".into(),
    }
}

/// The trees of a string that has only operands and operators. The nodes are in postfix order.
struct Trees<'a> {
    nodes: Vec<Node<'a>>,
    roots: Vec<usize>,
}

struct Node<'a> {
    symbol: &'a Symbol,
    operands: Vec<usize>,
    /// The first node of this node's subtree.
    first: usize,
}

fn arity(symbol: &Symbol) -> usize {
    if let Word::Operator(_, arity) = symbol.word { arity } else { 0 }
}

impl<'a> Trees<'a> {
    /// Fails with an operator that lacks operands, and the number that it has.
    fn read(symbols: &[&'a Symbol], fixity: Fixity) -> Result<Trees<'a>, (&'a Symbol, usize)> {
        let mut trees = Trees { nodes: Vec::new(), roots: Vec::new() };
        // In prefix, each operator that waits for operands, with the number of trees before it.
        let mut waiting: Vec<(&Symbol, usize)> = Vec::new();
        for &symbol in symbols {
            if fixity == Fixity::Prefix {
                waiting.push((symbol, trees.roots.len()));
                while let Some((complete, _)) =
                    waiting.pop_if(|(it, before)| trees.roots.len() - *before == arity(it))
                {
                    trees.push(complete);
                }
            } else if trees.roots.len() < arity(symbol) {
                return Err((symbol, trees.roots.len()));
            } else {
                trees.push(symbol);
            }
        }
        match waiting.pop() {
            Some((symbol, before)) => Err((symbol, trees.roots.len() - before)),
            None => Ok(trees),
        }
    }

    fn push(&mut self, symbol: &'a Symbol) {
        let operands = self.roots.split_off(self.roots.len() - arity(symbol));
        let first = operands.first().map_or(self.nodes.len(), |&node| self.nodes[node].first);
        self.roots.push(self.nodes.len());
        self.nodes.push(Node { symbol, operands, first });
    }

    fn postfix(&self, root: usize) -> Vec<&'a Symbol> {
        self.nodes[self.nodes[root].first..=root].iter().map(|node| node.symbol).collect()
    }

    /// The nodes of a tree in the order of infix. An operator with two operands stands between
    /// them, and any other operator before them.
    fn infix_order(&self, root: usize) -> Vec<usize> {
        let mut order = Vec::new();
        // Each node that is still to come, and whether its operands have been scheduled.
        let mut waiting = vec![(root, false)];
        while let Some((node, is_scheduled)) = waiting.pop() {
            match self.nodes[node].operands[..] {
                _ if is_scheduled => order.push(node),
                [left, right] => waiting.extend([(right, false), (node, true), (left, false)]),
                ref operands => {
                    waiting.extend(operands.iter().rev().map(|&operand| (operand, false)));
                    waiting.push((node, true));
                }
            }
        }
        order
    }

    /// Whether each `:=` of a tree has a variable as its left part, and is the operand of no other
    /// operator. Otherwise the tree has no meaning in Algol.
    fn has_sound_assignments(&self, root: usize) -> bool {
        self.nodes[self.nodes[root].first..=root].iter().all(|node| {
            let mut operands = node.operands.iter().map(|&operand| self.nodes[operand].symbol);
            if node.symbol.is_operator(":=") {
                operands
                    .next()
                    .is_some_and(|it| matches!(it.word, Word::Name(_)) || it.is_operator("sub"))
            } else {
                !operands.any(|it| it.is_operator(":="))
            }
        })
    }
}

/// Words a mistake in terms of the trees. Returns `None` if a string has jumps or other symbols
/// that make no tree.
fn of_expressions(
    expected: &[&Symbol],
    given: &[&Symbol],
    fixity: Fixity,
    syntax: &Syntax,
) -> Option<String> {
    let is_in_tree = |it: &&Symbol| it.is_operand() || matches!(it.word, Word::Operator(..));
    if !expected.iter().chain(given).all(is_in_tree) {
        return None;
    }
    let right = Trees::read(expected, fixity).ok()?;
    let wrong = match Trees::read(given, fixity) {
        Ok(wrong) if wrong.roots.len() == right.roots.len() => wrong,
        other => return Some(of_malformed(&right, given, other, fixity)),
    };
    let mut roots = right.roots.iter().copied().zip(wrong.roots.iter().copied());
    let (right_root, wrong_root) =
        roots.find(|&(one, other)| !are_alike(&right.postfix(one), &wrong.postfix(other)))?;
    let kind = of_operands(&right.postfix(right_root), &wrong.postfix(wrong_root))
        .or_else(|| of_grouping((&right, right_root), (&wrong, wrong_root), syntax))
        .or_else(|| of_operators(&right.postfix(right_root), &wrong.postfix(wrong_root)));
    let words: Vec<(&str, bool)> = wrong
        .postfix(wrong_root)
        .into_iter()
        .map(|symbol| match &symbol.word {
            Word::Operator(name, _) => (name.as_str(), true),
            _ => (symbol.text.as_str(), false),
        })
        .collect();
    let has_meaning = !syntax.is_algol() || wrong.has_sound_assignments(wrong_root);
    let meaning = syntax.infix(&words).filter(|_| has_meaning);
    let subject = match right.roots.iter().position(|&root| root == right_root) {
        Some(index) if right.roots.len() > 1 => format!("expression {}", index + 1),
        _ => "this".into(),
    };
    let meaning = meaning.map(|it| format!("{subject} means `{}`", shorten(&it, LONGEST_SHOWN)));
    let parts: Vec<String> = meaning.into_iter().chain(kind).collect();
    (!parts.is_empty()).then(|| parts.join("; "))
}

/// Words the mistake of an answer that is not the right number of complete expressions.
fn of_malformed(
    right: &Trees,
    given: &[&Symbol],
    read: Result<Trees, (&Symbol, usize)>,
    fixity: Fixity,
) -> String {
    let (own_name, other_name, other_fixity) = match fixity {
        Fixity::Prefix => ("prefix an operator comes before", "postfix", Fixity::Postfix),
        _ => ("postfix an operator comes after", "prefix", Fixity::Prefix),
    };
    let all = |trees: &Trees<'_>| -> Vec<Symbol> {
        trees.nodes.iter().map(|node| node.symbol.clone()).collect()
    };
    let expected = all(right);
    let expected: Vec<&Symbol> = expected.iter().collect();
    if let Ok(other) = Trees::read(given, other_fixity)
        && are_alike(&expected, &all(&other).iter().collect::<Vec<_>>())
    {
        return format!("this is {other_name}; in {own_name} its operands");
    }
    let in_infix = right.roots.iter().flat_map(|&root| right.infix_order(root));
    if are_alike(&in_infix.map(|node| expected[node]).collect::<Vec<_>>(), given) {
        return format!("this is the order of infix; in {own_name} its operands");
    }
    let flaw = match read {
        Err((operator, has)) => format!(
            "{} lacks an operand: it needs {}, and has {has}",
            backquoted(&operator.text),
            arity(operator)
        ),
        Ok(wrong) => format!(
            "the answer is {}, where there should be {}",
            count(wrong.roots.len(), "separate expression"),
            right.roots.len()
        ),
    };
    let how_many =
        |symbols: &[&Symbol], name| symbols.iter().filter(|it| it.is_operator(name)).count();
    let has_minus_for_sign = how_many(given, "neg") < how_many(&expected, "neg")
        && how_many(given, "-") > how_many(&expected, "-");
    let cause = if has_minus_for_sign {
        Some("a change of sign is written `neg`".into())
    } else {
        of_counts(&expected, given)
    };
    cause.map_or(flaw.clone(), |cause| format!("{flaw}; {cause}"))
}

/// Names a symbol that the answer has too often, and one that it has too seldom.
fn of_counts(expected: &[&Symbol], given: &[&Symbol]) -> Option<String> {
    let mut surplus = rustc_hash::FxHashMap::<&Word, isize>::default();
    for symbol in given {
        *surplus.entry(&symbol.word).or_default() += 1;
    }
    for symbol in expected {
        *surplus.entry(&symbol.word).or_default() -= 1;
    }
    let extra = given.iter().find(|it| surplus[&it.word] > 0).map(|it| backquoted(&it.text));
    // The plain name of an operator does not give its type away.
    let missing = expected.iter().find(|it| surplus[&it.word] < 0).map(|it| match &it.word {
        Word::Operator(name, _) => backquoted(name),
        _ => backquoted(&it.text),
    });
    match (extra, missing) {
        (Some(extra), Some(missing)) => {
            Some(format!("one {extra} is too many, and one {missing} is missing"))
        }
        (Some(extra), None) => Some(format!("one {extra} is too many")),
        (None, Some(missing)) => Some(format!("one {missing} is missing")),
        (None, None) => None,
    }
}

fn of_operands(expected: &[&Symbol], given: &[&Symbol]) -> Option<String> {
    fn operands<'a>(symbols: &[&'a Symbol]) -> Vec<&'a Symbol> {
        symbols.iter().copied().filter(|it| it.is_operand()).collect()
    }
    let (expected, given) = (operands(expected), operands(given));
    if are_alike(&expected, &given) {
        return None;
    }
    let order = "operands keep the order that they have in the source";
    Some(of_counts(&expected, &given).unwrap_or_else(|| order.into()))
}

fn of_operators(expected: &[&Symbol], given: &[&Symbol]) -> Option<String> {
    let misplaced = "the operators are the right ones, but they have other operands in the source";
    Some(of_counts(expected, given).unwrap_or_else(|| misplaced.into()))
}

/// Words the mistake of a tree that differs from the right one only in its brackets.
fn of_grouping(
    (right, right_root): (&Trees, usize),
    (wrong, wrong_root): (&Trees, usize),
    syntax: &Syntax,
) -> Option<String> {
    let (right_order, wrong_order) = (right.infix_order(right_root), wrong.infix_order(wrong_root));
    let pairs = || right_order.iter().copied().zip(wrong_order.iter().copied());
    let is_same =
        |(one, other): (usize, usize)| right.nodes[one].symbol.is_like(wrong.nodes[other].symbol);
    if right_order.len() != wrong_order.len() || !pairs().all(is_same) {
        return None;
    }
    let in_answer: rustc_hash::FxHashMap<usize, usize> = pairs().collect();
    // Find an operator that is an operand of `outer` in the source, but contains it in the answer.
    let (outer, side, inner) = right_order.iter().find_map(|&outer| {
        let mut operands = right.nodes[outer].operands.iter().copied().enumerate();
        let contains_outer = |&(_, inner): &(usize, usize)| {
            let inner = in_answer[&inner];
            (wrong.nodes[inner].first..inner).contains(&in_answer[&outer])
        };
        operands.find(contains_outer).map(|(side, inner)| (outer, side, inner))
    })?;
    let name = |node: usize| match &right.nodes[node].symbol.word {
        Word::Operator(name, _) => Some(name.as_str()),
        _ => None,
    };
    let (outer, inner) = (name(outer)?, name(inner)?);
    Some(match syntax.grouping(outer, inner, side == 0) {
        Some(Grouping::Priority) => format!("`{inner}` has a higher priority than `{outer}`"),
        Some(Grouping::ToTheLeft) => "equal priorities group to the left".into(),
        Some(Grouping::ToTheRight) => format!("`{outer}` groups to the right"),
        Some(Grouping::Brackets) => format!("the brackets make `{inner}` apply before `{outer}`"),
        None => format!("in the source, `{inner}` applies before `{outer}`"),
    })
}
