//! Judges a listing of orders: runs the listing and the source on the same values, and compares
//! what they print and what they leave in the source's variables.
//!
//! `values.rs` makes the sets of values, `run.rs` runs one side on a set, and `difference.rs`
//! compares two runs. `search.rs` decides how many sets are tried, and simplifies a counter-example.

mod difference;
mod run;
mod search;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cost, CounterExample, Verdict};
use crate::arithmetic::{Type, Value};
use crate::driver::compile::{Compilation, Keep};
use crate::driver::options::Options;
use crate::driver::program::CompileError;
use crate::machine::{Base, Opcode, Order, variable_named_like_cell};
use crate::source::{Code, Diagnostic, Source, Span, count};
use crate::tables::{Decl, DeclId, FIRST_PARAMETER, Kind, Origin, Tables};
use difference::Difference;
use run::{Runner, Variable};
use search::{ENOUGH_SETS, Findings, Search};
use values::Sets;

/// The error says why no listing can be judged against this source.
pub(super) fn judge(
    source: &Compilation,
    answer: &Source,
    options: &Options,
) -> Result<Verdict, CompileError> {
    if let Some(refusal) = refusal_of(&source.tables) {
        return Err(CompileError(vec![refusal]));
    }
    let mut listing_options = Options::new().machine(options.machine).orders();
    listing_options.declared =
        simple_variables(&source.tables).map(|(name, decl)| (name.into(), decl.ty)).collect();
    let verdict = compare(source, answer, &listing_options)?;

    // `grn q1` does not say whether the base of a power is 0 or 0.0. An answer is also right if it
    // agrees with the source when those orders mean what they do in gier's own listing.
    listing_options.real_zeros = real_zeros(source);
    if verdict.is_right || !listing_options.real_zeros.contains(&true) {
        return Ok(verdict);
    }
    let second_verdict = compare(source, answer, &listing_options)?;
    Ok(if second_verdict.is_right { second_verdict } else { verdict })
}

/// For each `grn q1` among gier's orders for the source, whether it stores 0.0.
fn real_zeros(source: &Compilation) -> Vec<bool> {
    let clears_q1 = |order: &&Order| {
        (order.opcode, order.base, order.address)
            == (Opcode::StoreZero, Base::Next, FIRST_PARAMETER)
    };
    source.code.orders.iter().filter(clears_q1).map(|order| order.ty == Type::Real).collect()
}

/// Reads the answer with `options`, and runs it beside the source.
fn compare(
    source: &Compilation,
    answer: &Source,
    options: &Options,
) -> Result<Verdict, CompileError> {
    let listing = Compilation::new(answer, options, Keep::Both);
    let reference_cost = Some(cost(source, &source.tables));

    let mut diagnostics = listing.diagnostics.clone();
    if !listing.has_errors() {
        diagnostics.extend(misused_names(&source.tables, &listing));
    }
    let errors = diagnostics.iter().filter(|it| it.is_error()).count();
    if errors > 0 {
        let reason = format!("the answer has {}", count(errors, "error"));
        return Ok(Verdict { diagnostics, reference_cost, ..Verdict::wrong(reason) });
    }

    let variables = variables_in_use(&source.tables, &listing);
    let types = variables.iter().map(|variable| variable.ty).collect();
    let sets = Sets::new(options.machine, types, &constants(&source.tables, &listing.tables));
    let runner = Runner::new(source, &listing, &variables);
    let findings = Search::new(runner, options.machine, source.polish.symbols.len()).run(sets);
    let verdict = verdict_on(findings, &variables).map_err(|error| CompileError(vec![*error]))?;
    Ok(Verdict {
        diagnostics,
        cost: Some(cost(&listing, &source.tables)),
        reference_cost,
        ..verdict
    })
}

fn cannot_judge(span: Span, why: &str) -> Diagnostic {
    Diagnostic::error(Code::NotJudged, span, format!("orders cannot be judged against {why}"))
}

/// Returns an error if the source has results that the judge cannot compare.
fn refusal_of(tables: &Tables) -> Option<Diagnostic> {
    if tables.is_program {
        let hint = "give a formula or an expression file, with no `begin` and `end` around it";
        return Some(cannot_judge(tables.span(0), "a whole program").hint(hint));
    }
    if let Some((name, span)) = variable_named_like_cell(tables) {
        let why = format!("a source with a variable named `{name}`");
        let hint = "rename the variable: in a listing, `w1`, `q1` and so on are cells";
        return Some(cannot_judge(span, &why).hint(hint));
    }
    let mut decls = tables.block(tables.outermost).decls.iter().map(|&id| tables.decl(id));
    let array = decls.find(|decl| matches!(decl.kind, Kind::Array { .. }))?;
    let hint = "a listing can use only simple variables";
    Some(cannot_judge(tables.span(array.at), "a source with an array").hint(hint))
}

/// The variables that `--set` can reach, with their names.
fn simple_variables(tables: &Tables) -> impl Iterator<Item = (&str, &Decl)> {
    let named = |&id: &DeclId| (tables.name_of(id), tables.decl(id));
    let decls = tables.block(tables.outermost).decls.iter().map(named);
    decls.filter(|(_, decl)| decl.kind == Kind::Variable && decl.origin != Origin::Hidden)
}

/// The cell of the main frame that an order of a listing names, if it names one.
fn cell_named(order: &Order) -> Option<u32> {
    matches!(order.base, Base::Local | Base::Main).then_some(order.address)
}

/// Returns an error for each name that the listing gives another type than the source does, and
/// for each name of its own that it reads but never stores.
fn misused_names(source: &Tables, listing: &Compilation) -> Vec<Diagnostic> {
    let types: FxHashMap<_, _> = simple_variables(source).map(|(name, it)| (name, it.ty)).collect();
    let error_of = |(name, decl): (&str, &Decl)| match types.get(name) {
        Some(&ty) if ty != decl.ty => {
            let message = format!("`{name}` is {} in the source", ty.with_article());
            let error = Diagnostic::error(Code::OperandType, listing.tables.span(decl.at), message);
            Some(error.hint("leave out the declaration: an answer has those of the source"))
        }
        None if !decl.written => {
            let message = format!("`{name}` is read, but never given a value");
            let error =
                Diagnostic::error(Code::NoValue, listing.tables.span(decl.first_read?), message);
            Some(error.note("the source has no variable of this name"))
        }
        _ => None,
    };
    simple_variables(&listing.tables).filter_map(error_of).collect()
}

fn variables_in_use(source: &Tables, listing: &Compilation) -> Vec<Variable> {
    let named_cells: FxHashSet<_> = listing.code.orders.iter().filter_map(cell_named).collect();
    let in_listing: FxHashMap<_, _> = simple_variables(&listing.tables)
        .filter(|(_, decl)| named_cells.contains(&decl.cell))
        .collect();
    let variable = |(name, decl): (&str, &Decl)| {
        let in_answer = in_listing.get(name);
        let is_read = decl.first_read.or(in_answer.and_then(|it| it.first_read)).is_some();
        (is_read || decl.written || in_answer.is_some()).then(|| Variable {
            name: name.into(),
            ty: decl.ty,
            source_cell: decl.cell,
            answer_cell: in_answer.map(|it| it.cell),
            is_read,
            is_assigned: decl.written,
        })
    };
    simple_variables(source).filter_map(variable).collect()
}

/// The numbers that stand in the source or in the listing, those of the source first.
fn constants(source: &Tables, listing: &Tables) -> Vec<Value> {
    let written = source.pools.constants.values().chain(listing.pools.constants.values());
    let mut seen = FxHashSet::default();
    written.filter(|&value| value.ty.is_arithmetic() && seen.insert(value)).collect()
}

/// Counts the orders and the working cells. A variable that the source lacks counts as a working
/// cell, so a listing gains nothing by declaring variables of its own.
fn cost(compiled: &Compilation, source: &Tables) -> Cost {
    let code = &compiled.code;
    let orders = code.orders.iter().filter(|order| order.opcode != Opcode::Stop).count();
    let source_names: FxHashSet<_> = simple_variables(source).map(|(name, _)| name).collect();
    let own_variables = simple_variables(&compiled.tables)
        .filter(|(name, decl)| decl.written && !source_names.contains(name));
    Cost { orders, cells: code.working_cells as usize + own_variables.count() }
}

/// The error is the source's, and says why there is no verdict.
fn verdict_on(findings: Findings, variables: &[Variable]) -> Result<Verdict, Box<Diagnostic>> {
    if let Some(error) = findings.text_output {
        let hint = "write the value as a bare expression, which `hs print` can match";
        return Err(cannot_judge(error.span(), "a source that writes text").hint(hint).into());
    }
    if let Some(difference) = &findings.difference {
        let counter_example = Some(counter_example(difference, variables));
        return Ok(Verdict { counter_example, ..Verdict::wrong(difference.reason(variables)) });
    }
    match findings.first_error {
        Some(error) if findings.valid == 0 => {
            let why = "a source that fails on every set of values that was tried";
            Err(cannot_judge(error.span(), why)
                .note(format!("on the first: {}", error.message()))
                .into())
        }
        _ => Ok(Verdict::right(agreement(&findings))),
    }
}

/// Says on how many sets a right answer agrees with the source, and what was left untried.
fn agreement(findings: &Findings) -> String {
    let is_complete = findings.is_exhaustive && findings.unfinished == 0;
    let sets = format!("{} of values", count(findings.valid, "set"));
    let mut text = if is_complete && findings.failing == 0 && findings.valid == 1 {
        "agrees on 1 set of values; there are no variables to vary".into()
    } else if is_complete && findings.failing == 0 {
        format!("agrees on {sets}, which are all that there are")
    } else if is_complete {
        format!("agrees on {sets}; the source fails on all others")
    } else if findings.valid >= ENOUGH_SETS {
        format!("agrees on {sets}")
    } else if findings.failing > 0 {
        format!(
            "agrees on only {sets}, which is weak evidence; the source fails on {} others",
            findings.failing
        )
    } else {
        format!("agrees on only {sets}, which is weak evidence")
    };
    if findings.unfinished > 0 {
        text += &format!("; on {} more, the source ran too long to compare", findings.unfinished);
    }
    if findings.lacks_combinations {
        text += "; not every combination of the Boolean variables was tried";
    }
    text
}

fn counter_example(difference: &Difference, variables: &[Variable]) -> CounterExample {
    let values_of = |is_wanted: fn(&Variable, Value) -> bool| {
        let firsts = variables.iter().zip(&difference.trial.values);
        let typed = firsts.map(|(variable, &word)| (variable, Value::new(variable.ty, word)));
        let wanted = typed.filter(|&(variable, value)| is_wanted(variable, value));
        wanted.map(|(variable, value)| (variable.name.clone(), value.to_string())).collect()
    };
    let [expected, got] = difference.results(variables);
    CounterExample {
        // The first value of a variable that is never read can matter too: an empty answer for
        // `x := 0` is wrong only if `x` is not zero already.
        values: values_of(|variable, value| variable.is_read || value.word != 0),
        settings: values_of(|variable, _| variable.answer_cell.is_some()),
        expected,
        got,
    }
}
