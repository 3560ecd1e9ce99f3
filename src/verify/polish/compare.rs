//! Compares the symbols of an answer with the expected symbols.

use rustc_hash::FxHashMap;

use super::symbol::{Expected, Spelling, Symbol, Word};

/// The worst way in which an answer differs from the expected symbols.
pub(crate) enum Difference<'a> {
    /// The symbols differ, even if types and labels are ignored.
    Symbols,
    /// A label has another name here than before, where the answer wrote `earlier`.
    LabelRenamed {
        earlier: &'a Symbol,
        given: &'a Symbol,
    },
    /// `earlier` and `given` have the same name for two different labels.
    LabelReused {
        earlier: &'a Symbol,
        given: &'a Symbol,
    },
    WrongType {
        expected: &'a Expected,
        given: &'a Symbol,
    },
    MissingType {
        given: &'a Symbol,
    },
}

/// Returns `None` if the answer has the expected symbols in their order, in any spelling.
///
/// `print` may be left out, and so may types unless `needs_types` is set. Labels may have any
/// names, and each statement may use the names of an earlier one again.
pub(crate) fn compare<'a>(
    expected: &'a [Expected],
    given: &'a [Symbol],
    needs_types: bool,
) -> Option<Difference<'a>> {
    let Some(pairs) = paired(expected, given) else { return Some(Difference::Symbols) };
    let first_with = |spelling| {
        pairs.iter().copied().find(|(expected, given)| expected.spelling(given) == spelling)
    };
    if let Some(difference) = compare_labels(&pairs) {
        return Some(difference);
    }
    if let Some((expected, given)) = first_with(Spelling::WrongType) {
        return Some(Difference::WrongType { expected, given });
    }
    let (_, given) = first_with(Spelling::WithoutType).filter(|_| needs_types)?;
    Some(Difference::MissingType { given })
}

/// Pairs each symbol of the answer with its expected symbol, if all of them are alike.
fn paired<'a>(
    expected: &'a [Expected],
    given: &'a [Symbol],
) -> Option<Vec<(&'a Expected, &'a Symbol)>> {
    let is_print = |symbol: &Symbol| symbol.text == "print";
    let mut pairs = Vec::new();
    let mut rest = given;
    for (index, it) in expected.iter().enumerate() {
        if it.symbol.word == Word::Print {
            // The next statement may begin with a procedure or a variable called `print`.
            let needed = expected[index + 1..].iter().take_while(|next| is_print(&next.symbol));
            let needed = needed.filter(|next| next.symbol.word != Word::Print).count();
            if rest.iter().take(needed + 1).take_while(|next| is_print(next)).count() <= needed {
                continue;
            }
        }
        let (next, after) = rest.split_first().filter(|(next, _)| it.symbol.is_like(next))?;
        pairs.push((it, next));
        rest = after;
    }
    rest.is_empty().then_some(pairs)
}

fn compare_labels<'a>(pairs: &[(&'a Expected, &'a Symbol)]) -> Option<Difference<'a>> {
    let labelled = || {
        pairs.iter().filter_map(|&(expected, given)| {
            let names = (expected.symbol.label.as_deref()?, given.label.as_deref()?);
            Some((names, expected.item, given))
        })
    };
    let last_item: FxHashMap<&str, usize> =
        labelled().map(|((label, _), item, _)| (label, item)).collect();
    // For each label of pass 6, the first symbol of the answer that names it.
    let mut first_use: FxHashMap<&str, &Symbol> = FxHashMap::default();
    // For each name in the answer, the label of pass 6 that it stands for.
    let mut meaning: FxHashMap<&str, &str> = FxHashMap::default();
    for ((label, name), item, given) in labelled() {
        let earlier = *first_use.entry(label).or_insert(given);
        if earlier.label != given.label {
            return Some(Difference::LabelRenamed { earlier, given });
        }
        if let Some(other) = meaning.insert(name, label)
            && other != label
            && last_item[other] >= item
        {
            return Some(Difference::LabelReused { earlier: first_use[other], given });
        }
    }
    None
}
