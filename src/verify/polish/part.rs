//! Judges a few symbols of a Polish string: those that pass 6 sends out at one decision.
//!
//! The symbols are read and compared as a whole string is. They need not form an expression, so a
//! wrong answer has its own words, which name no symbol that the answer lacks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::compare::compare;
use super::read::Reader;
use super::symbol::{Control, Expected, Symbol, Word};
use super::{RIGHT, expected, mistake, refusal, table_symbol};
use crate::arithmetic::Machine;
use crate::driver::compile::Compilation;
use crate::notation::{OperatorTable, Translated};
use crate::scan::{is_blank, operator_spellings};
use crate::source::{Source, backquoted};
use crate::verify::Verdict;

const TYPES: [&str; 4] = ["integer", "real", "Boolean", "any"];

/// The string of pass 6, with a symbol for each index of `source.polish.symbols`.
fn all_symbols(source: &Compilation) -> FxHashMap<usize, Expected> {
    let indices = source.polish.items.iter().flat_map(|item| item.symbols.clone());
    let mut all: FxHashMap<_, _> = indices.zip(expected::postfix(source, true)).collect();
    // An item with an error is not listed, but the decisions before the error are still asked.
    for index in 0..source.polish.symbols.len() {
        let symbols = &source.polish.symbols[..=index];
        all.entry(index).or_insert_with(|| expected::expected(symbols, &source.tables, 0));
    }
    all
}

/// Judges an answer for the symbols with the indices `part`, in Algol's operators.
pub(crate) fn judge(
    source: &Compilation,
    part: Range<usize>,
    answer: &Source,
    needs_types: bool,
) -> Verdict {
    let mut all = all_symbols(source);
    let expected: Vec<_> = part.map_while(|index| all.remove(&index)).collect();
    refusal(source.whole(), answer)
        .unwrap_or_else(|| judge_text(&expected, answer.text(), source.tables.machine, needs_types))
}

fn judge_text(expected: &[Expected], answer: &str, machine: Machine, needs_types: bool) -> Verdict {
    // The operator stack shows `real×` as one word, so `realx` must count too.
    let spaced = |text: String, ty: &str| text.replace(&format!("{ty}x"), &format!("{ty} x"));
    let text = TYPES.into_iter().fold(unless_nothing(answer).to_string(), spaced);
    let mut reader = Reader::new(expected, std::iter::empty(), machine);
    let readings = [false, true].map(|splits_marks| reader.read(&text, splits_marks));
    let readings = readings.map(|given| given.into_iter().map(with_bare_jump).collect::<Vec<_>>());

    // The student cannot know which labels the pass will make, so they may be left out.
    let is_label = |symbol: &Symbol| symbol.word == Word::Control(Control::Label);
    let mut expected = expected.to_vec();
    if !readings[0].iter().any(is_label) {
        expected.retain(|it| !is_label(&it.symbol));
    }
    verdict(&expected, &readings, needs_types)
}

/// Reads `jump` or `unless` with no label as that symbol.
fn with_bare_jump(symbol: Symbol) -> Symbol {
    match &*symbol.text.to_lowercase() {
        "jump" => Symbol { word: Word::Control(Control::Jump), ..symbol },
        "unless" => Symbol { word: Word::Control(Control::Unless), ..symbol },
        _ => symbol,
    }
}

/// Returns an empty text for the answers `nothing` and `none`.
fn unless_nothing(answer: &str) -> &str {
    let is_nothing = ["nothing", "none"].iter().any(|it| answer.trim().eq_ignore_ascii_case(it));
    if is_nothing { "" } else { answer }
}

/// Judges an answer for the symbols with the indices `part`, in the operators of a table.
pub(crate) fn judge_by_table(
    translated: &Translated,
    part: Range<usize>,
    answer: &Source,
    table: &OperatorTable,
) -> Verdict {
    let symbols = |text: &str| -> Vec<Symbol> {
        table.words_between_blanks(text).iter().map(table_symbol).collect()
    };
    let output = translated.output.get(part).unwrap_or_default();
    let expected = output.iter().flat_map(|it| symbols(&it.text));
    let expected: Vec<_> = expected.map(|it| Expected::new(it, 0)).collect();
    let is_expected = |word: &str| output.iter().any(|it| it.text == word);
    let reading = |splits_marks: bool| {
        let mut given = Vec::new();
        for word in unless_nothing(answer.text()).split(is_blank) {
            let names = operators_in(word, &translated.spellings, splits_marks);
            match names.filter(|_| !is_expected(word)) {
                Some(names) => given.extend(names.into_iter().flat_map(symbols)),
                None => given.extend(symbols(word)),
            }
        }
        given
    };
    verdict(&expected, &[false, true].map(reading), false)
}

/// Returns the names of the operators that make up a word such as `*+` or `*,+`, if it holds nothing
/// else. The longest spelling is taken first, or with `splits_marks` the shortest.
fn operators_in<'t>(
    word: &str,
    spellings: &'t [(String, String)],
    splits_marks: bool,
) -> Option<Vec<&'t str>> {
    let mut names = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let fitting = spellings.iter().filter(|(written, _)| rest.starts_with(written));
        let length = |(written, _): &&(String, String)| written.len();
        match if splits_marks { fitting.min_by_key(length) } else { fitting.max_by_key(length) } {
            Some((written, name)) => {
                names.push(name.as_str());
                rest = &rest[written.len()..];
            }
            None => rest = rest.strip_prefix(',')?,
        }
    }
    Some(names)
}

/// Returns the verdict on the best of several readings of one answer.
fn verdict(expected: &[Expected], readings: &[Vec<Symbol>], needs_types: bool) -> Verdict {
    let differences: Option<Vec<_>> =
        readings.iter().map(|given| compare(expected, given, needs_types)).collect();
    let Some(differences) = differences else { return Verdict::right(RIGHT) };
    let of_details = differences.iter().find_map(mistake::of_details);
    Verdict::wrong(of_details.unwrap_or_else(|| of_symbols(expected, &readings[0])))
}

/// Words the mistake of an answer whose symbols are not the expected ones.
fn of_symbols(expected: &[Expected], given: &[Symbol]) -> String {
    let mut missing: Vec<&Symbol> = expected.iter().map(|it| &it.symbol).collect();
    missing.retain(|it| it.word != Word::Print);
    let expected_count = missing.len();
    for symbol in given {
        let shown = backquoted(&symbol.text);
        if let Some(index) = missing.iter().position(|it| it.is_like(symbol)) {
            missing.remove(index);
        } else if symbol.word == Word::Unknown && symbol.ty.is_some() {
            return format!("the type {shown} stands before no operator");
        } else if symbol.is_operator("-") && missing.iter().any(|it| it.is_operator("neg")) {
            return "a change of sign is written `neg`".into();
        } else if !expected.iter().any(|it| it.symbol.is_like(symbol)) {
            return format!("{shown} does not go out here");
        } else if symbol.word != Word::Print {
            return format!("one {shown} is too many");
        }
    }
    match missing.len() {
        0 => "these symbols go out, but in another order".into(),
        count if count == expected_count => "something does go out here".into(),
        _ => "more than that goes out".into(),
    }
}

/// The ways to write one symbol. A blank in a spelling may be left out.
#[derive(Clone, Default, PartialEq, Eq, Hash, serde::Serialize)]
pub(crate) struct Spellings {
    /// The spellings that the judge accepts. An empty one means that the symbol may be left out.
    pub right: Vec<String>,
    /// The spellings of the right operator with a wrong type.
    pub mistyped: Vec<String>,
}

/// Returns the spellings of the symbols with these indices, for a page that has no judge. They are
/// found by putting each candidate before the judge. An operand has no entry.
pub(crate) fn spellings(
    source: &Compilation,
    indices: impl Iterator<Item = usize>,
) -> Vec<(usize, Spellings)> {
    let all = all_symbols(source);
    let mut known = FxHashMap::default();
    let spelt = |index: usize| {
        let it = all.get(&index).filter(|it| !it.symbol.is_operand())?;
        let key = (&it.symbol.text, &it.optional_types);
        let found = known.entry(key).or_insert_with(|| spellings_of(it, source.tables.machine));
        Some((index, found.clone()))
    };
    indices.filter_map(spelt).collect()
}

fn spellings_of(expected: &Expected, machine: Machine) -> Spellings {
    let text = &expected.symbol.text;
    let is_right = |answer: &String| {
        judge_text(std::slice::from_ref(expected), answer, machine, false).is_right()
    };
    let Word::Operator(name, _) = &expected.symbol.word else {
        let word = text.split('(').next().unwrap_or(text);
        let mut right = vec![text.clone(), word.into(), String::new()];
        right.extend(expected.symbol.label.iter().map(|label| format!("{word} {label}")));
        right.retain(is_right);
        right.dedup();
        return Spellings { right, mistyped: Vec::new() };
    };
    let own = operator_spellings().filter(|(operator, _)| operator == name);
    let marks = own.map(|(_, written)| written).chain([name, "x", "-neg", "−neg"]);
    let with_quotes = |mark: &str| [mark.to_string(), format!("'{mark}'")];
    let mut marks: Vec<_> = marks.flat_map(with_quotes).filter(is_right).collect();
    marks.sort();
    marks.dedup();
    let exponents: &[&str] = if name == "↑" { &["", "i", "r", "any"] } else { &[""] };
    let mut candidates = Vec::new();
    for ty in [""].into_iter().chain(TYPES) {
        for mark in &marks {
            let typed = |exponent| format!("{ty} {mark} {exponent}").trim().to_string();
            candidates.extend(exponents.iter().map(typed));
        }
    }
    let (mut right, mistyped): (Vec<_>, _) = candidates.into_iter().partition(is_right);
    if !right.iter().any(|it| it.replace(' ', "") == *text) {
        right.push(text.clone());
    }
    Spellings { right, mistyped }
}
