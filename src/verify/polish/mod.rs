//! Judges a Polish string: it is right if it has the symbols of pass 6, in the same order.
//!
//! `expected.rs` makes the symbols that the answer must have, and `read.rs` those that it has.
//! `symbol.rs` judges the spelling of one symbol, and `compare.rs` a list of them. For a wrong
//! answer, `mistake.rs` finds the words.

mod compare;
mod expected;
mod mistake;
pub(crate) mod part;
mod read;
mod symbol;

use super::Verdict;
use crate::arithmetic::Machine;
use crate::driver::compile::Compilation;
use crate::driver::program::CompileError;
use crate::notation::{Fixity, OperatorTable, Syntax, TableWord};
use crate::scan::{is_blank, read_number};
use crate::source::{Diagnostic, Source};
use crate::tables::{Kind, Origin};
use compare::compare;
use read::Reader;
use symbol::{Expected, Symbol, Word};

const RIGHT: &str = "the symbols and their order are correct";

/// An answer is refused unread if it has more bytes than this for each byte of its source.
const LONGEST_RATIO: usize = 50;
/// An answer of up to this many bytes is always read.
const ALWAYS_READ: usize = 20_000;

/// Returns the verdict on an answer that is not text, or is far too long to be right.
fn refusal(source: &Source, answer: &Source) -> Option<Verdict> {
    let diagnostics = answer.diagnostics().into_sorted();
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Some(Verdict {
            diagnostics,
            ..Verdict::wrong("the answer cannot be read as text")
        });
    }
    let most = ALWAYS_READ.max(source.text().len().saturating_mul(LONGEST_RATIO));
    let reason = format!("the answer is not read, since it is longer than {most} bytes");
    (answer.text().len() > most).then(|| Verdict::wrong(reason))
}

/// Judges an answer in Algol's operators.
pub(super) fn judge(
    source: &Compilation,
    answer: &Source,
    fixity: Fixity,
    needs_types: bool,
) -> Result<Verdict, CompileError> {
    let mut expected = match fixity {
        Fixity::Prefix => expected::prefix(source).map_err(|error| CompileError(vec![*error]))?,
        // The answer uses the source's declarations, so it need not repeat those of arrays.
        _ => {
            expected::postfix(source, source.tables.is_program || answer.text().contains("array("))
        }
    };
    if let Some(verdict) = refusal(source.whole(), answer) {
        return Ok(verdict);
    }
    let tables = &source.tables;
    let variables = tables.decls.iter_enumerated().filter(|(_, decl)| {
        decl.kind == Kind::Variable && matches!(decl.origin, Origin::Declared | Origin::Assumed)
    });
    let mut reader =
        Reader::new(&expected, variables.map(|(id, _)| tables.name_of(id)), tables.machine);
    let mut readings = [false, true].map(|splits_marks| reader.read(answer.text(), splits_marks));
    if fixity == Fixity::Prefix {
        readings = readings.map(without_lisp_brackets);
        // `translate` writes prefix with no conversions, so they count as types here.
        if !needs_types && !readings[0].iter().any(Symbol::is_conversion) {
            expected.retain(|it| !it.symbol.is_conversion());
        }
    }
    Ok(verdict(&expected, &readings, fixity, needs_types, &Syntax::algol(tables.machine)))
}

/// Returns the verdict on the best of several readings of one answer.
fn verdict(
    expected: &[Expected],
    readings: &[Vec<Symbol>],
    fixity: Fixity,
    needs_types: bool,
    syntax: &Syntax,
) -> Verdict {
    let differences: Option<Vec<_>> =
        readings.iter().map(|given| compare(expected, given, needs_types)).collect();
    let Some(differences) = differences else { return Verdict::right(RIGHT) };
    if let Some(reason) = differences.iter().find_map(mistake::of_details) {
        return Verdict::wrong(reason);
    }
    let is_shown = |it: &&Symbol| it.word != Word::Print;
    let expected: Vec<&Symbol> = expected.iter().map(|it| &it.symbol).filter(is_shown).collect();
    let readings = readings.iter().map(|given| given.iter().filter(is_shown).collect::<Vec<_>>());
    let nearest = readings.min_by_key(|given| given.len().abs_diff(expected.len()));
    Verdict::wrong(mistake::of_symbols(&expected, &nearest.unwrap_or_default(), fixity, syntax))
}

/// Removes the brackets of `(* 2 (+ 2 3))`, if each pair holds exactly one expression.
fn without_lisp_brackets(symbols: Vec<Symbol>) -> Vec<Symbol> {
    // For each open bracket, how many more operands make its expression complete.
    let mut open: Vec<usize> = Vec::new();
    for symbol in &symbols {
        if symbol.text == ")" {
            if open.pop() != Some(0) {
                return symbols;
            }
            continue;
        }
        let takes = match symbol.word {
            Word::Operator(_, arity) => arity,
            Word::Conversion(_) => 1,
            _ => 0,
        };
        match open.last_mut() {
            Some(0) => return symbols,
            Some(needed) => *needed = *needed + takes - 1,
            None => {}
        }
        if symbol.text == "(" {
            open.push(1);
        }
    }
    let is_bracket = |it: &Symbol| open.is_empty() && matches!(&*it.text, "(" | ")");
    symbols.into_iter().filter(|it| !is_bracket(it)).collect()
}

/// Judges an answer in the operators of a table.
pub(super) fn judge_by_table(
    source: &Source,
    answer: &Source,
    table: &OperatorTable,
    fixity: Fixity,
) -> Result<Verdict, CompileError> {
    let (words, source_warnings) = table.words_of_infix(source, fixity).map_err(CompileError)?;
    if let Some(verdict) = refusal(source, answer) {
        return Ok(Verdict { source_warnings, ..verdict });
    }
    let symbols = |words: &[TableWord]| -> Vec<Symbol> { words.iter().map(table_symbol).collect() };
    let expected: Vec<_> = symbols(&words).into_iter().map(|it| Expected::new(it, 0)).collect();
    let text = with_times_signs(answer.text(), &words, table);
    let plain = symbols(&table.words_between_blanks(&text));
    let given = if compare(&expected, &plain, false).is_none() {
        plain
    } else if let Some(read) =
        table.words_of_polish(&text, fixity).filter(|it| it.len() > 1 || words.len() == 1)
    {
        symbols(&read)
    } else {
        // The reader refuses a malformed string or takes it as one operand. The reason needs words.
        symbols(&table.words_between_blanks(&spaced_out(&text, &words)))
    };
    let verdict = verdict(&expected, &[given], fixity, false, &Syntax::of(table));
    Ok(Verdict { source_warnings, ..verdict })
}

/// Puts blanks in place of commas, and between the characters of an answer such as `AB+C`. Each is
/// done only where it cannot split an expected word.
fn spaced_out(answer: &str, expected: &[TableWord]) -> String {
    let has_commas = expected.iter().any(|it| it.text.contains(','));
    let spaced = if has_commas { answer.into() } else { answer.replace(',', " ") };
    let are_single = expected.iter().all(|it| it.text.chars().count() == 1);
    if are_single && !spaced.trim().contains(is_blank) {
        return spaced.chars().flat_map(|c| [c, ' ']).collect();
    }
    spaced
}

fn table_symbol(word: &TableWord) -> Symbol {
    let kind = match (word.arity, read_number(&word.text, Machine::Modern)) {
        (Some(arity), _) => Word::Operator(word.text.clone(), arity),
        (None, Some(value)) => Word::Constant(value),
        (None, None) => Word::Name(word.text.clone()),
    };
    Symbol::new(kind, &word.text)
}

/// Writes `×` for each `x` that can only be a multiplication sign.
fn with_times_signs(answer: &str, expected: &[TableWord], table: &OperatorTable) -> String {
    let is_operator = |text| table.words_between_blanks(text)[0].arity.is_some();
    if is_operator("x") || !is_operator("×") || expected.iter().any(|it| it.text == "x") {
        return answer.into();
    }
    if !answer.trim().contains(is_blank) && !expected.iter().any(|it| it.text.contains('x')) {
        return answer.replace('x', "×");
    }
    let words = answer.split_inclusive(|c| is_blank(c) || c == ',');
    let is_x = |word: &str| word.trim_end_matches(|c| is_blank(c) || c == ',') == "x";
    words.map(|word| if is_x(word) { word.replace('x', "×") } else { word.into() }).collect()
}
