//! The three linked panes of the page: the source, the Polish string and the orders.
//!
//! A source symbol is known by its place in the text, a Polish symbol and an order by its index.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::steps::Recording;
use super::tree;
use crate::arithmetic::Type;
use crate::driver::compile::Compilation;
use crate::machine::OrderPrinter;
use crate::notation::{OutputSymbol, Translated};
use crate::polish::{Op, PolishSymbol};
use crate::present::Appearance;
use crate::source::{Diagnostic, Pos, Source};
use crate::step::{Stage, Step};

/// A longer Polish string or code is shown only where the steps touch it.
const MOST_SHOWN: usize = 20_000;
/// A longer part of the source with no step in it is shown only at its two ends.
const MOST_BETWEEN: usize = 4000;

/// The source symbol of a step, and the Polish symbols and the orders that it makes or carries out.
pub(super) struct Touched {
    at: Pos,
    /// Where a word of a translation ends. The ends of Algol's symbols are in the tables.
    end: Option<Pos>,
    pub polish: Range<usize>,
    pub orders: Range<usize>,
    addresses: Vec<(usize, usize)>,
}

pub(super) fn touched(step: &Step) -> Touched {
    let (polish, orders) = match step {
        Step::Pass6(step) => (step.polish.clone(), 0..0),
        Step::Translation(step) => (step.polish.clone(), 0..0),
        Step::Eval(step) => (step.index..step.index + 1, 0..0),
        Step::Pass7(step) => (step.index..step.index + 1, step.code.clone()),
        Step::Machine(step) => (0..0, step.index..step.index + 1),
    };
    let end = if let Step::Translation(step) = step { Some(step.end as Pos) } else { None };
    let addresses = if let Step::Pass7(step) = step { step.addresses.clone() } else { Vec::new() };
    Touched { at: step.at() as Pos, end, polish, orders, addresses }
}

fn shown(count: usize, touched: impl Iterator<Item = Range<usize>>) -> BTreeSet<usize> {
    match count {
        0..=MOST_SHOWN => (0..count).collect(),
        _ => touched.flatten().filter(|&index| index < count).take(8 * MOST_SHOWN).collect(),
    }
}

pub(super) fn panes(
    compiled: &Compilation,
    recordings: &[Recording],
    diagnostics: &[Diagnostic],
    plain: bool,
    appearance: Appearance,
) -> Value {
    let tables = &compiled.tables;
    let symbols = &compiled.polish.symbols;
    let code = &compiled.code;
    let steps: Vec<_> = recordings.iter().flat_map(|recording| &recording.touched).collect();
    // After a fault the Polish string means nothing, so it ends where the steps do.
    let made = steps.iter().map(|step| step.polish.end).max().filter(|_| compiled.has_errors());
    let count =
        if compiled.has_errors() { made.unwrap_or(0).min(symbols.len()) } else { symbols.len() };
    let polish = shown(count, steps.iter().map(|step| step.polish.clone()));
    let orders = shown(code.orders.len(), steps.iter().map(|step| step.orders.clone()));
    let faults: Vec<_> =
        diagnostics.iter().filter(|found| found.is_error()).map(|found| found.span()).collect();
    let places = steps.iter().map(|step| step.at).chain(faults.iter().map(|span| span.start));
    let places = places.chain(polish.iter().map(|&index| symbols[index].at)).collect();

    let line_starts: BTreeSet<_> =
        compiled.polish.items.iter().map(|item| item.symbols.start).collect();
    let parents = tree::parents(&symbols[..count]);
    let symbol = |&index: &usize| {
        let text = symbols[index].op.step_text(tables, plain);
        let result = symbols[index].op.result();
        let ty = (result != Type::None).then(|| result.name());
        json!([
            index,
            symbols[index].at,
            appearance.spell(&text),
            line_starts.contains(&index),
            parents[index],
            ty,
            appearance.spell(&symbols[index].op.text(tables, true))
        ])
    };
    let printer = OrderPrinter::new(code, tables);
    let pass7 = recordings.iter().filter(|recording| recording.stage == Stage::Pass7);
    let origins = origins(symbols, pass7.flat_map(|recording| &recording.touched));
    let order = |&index: &usize| {
        let texts = [
            printer.label(index).unwrap_or("").into(),
            printer.order(index),
            printer.meaning(index),
        ];
        let [label, order, meaning] = texts.each_ref().map(|text| appearance.spell(text));
        json!([index, origins.get(&index).unwrap_or(&Vec::new()), label, order, meaning])
    };
    json!({
        "source": source_lines(compiled.source, &places, |at| tables.span(at).end, appearance),
        "polish": polish.iter().map(symbol).collect::<Value>(),
        "orders": orders.iter().map(order).collect::<Value>(),
    })
}

/// The panes of a translation with a table, which has no orders.
pub(super) fn of_translation(
    source: &Source,
    translated: &Translated,
    recordings: &[Recording],
    appearance: Appearance,
) -> Value {
    let steps = || recordings.iter().flat_map(|recording| &recording.touched);
    let ends: FxHashMap<_, _> = steps().filter_map(|step| Some((step.at, step.end?))).collect();
    let output = &translated.output;
    let symbol = |index: usize| {
        let OutputSymbol { text, span, parent } = &output[index];
        let begins_line =
            index == 0 || output[index - 1].parent.is_none() && !translated.has_errors();
        let text = appearance.spell(text);
        json!([index, span.start, text, begins_line, parent, null, text])
    };
    json!({
        "source": source_lines(source, &ends.keys().copied().collect(), |at| ends[&at], appearance),
        "polish": shown(output.len(), steps().map(|step| step.polish.clone())).into_iter().map(symbol).collect::<Value>(),
        "orders": [],
    })
}

/// For each order, the Polish symbol that gave it, and the name or the constant that is its address.
fn origins<'a>(
    symbols: &[PolishSymbol],
    steps: impl Iterator<Item = &'a Touched>,
) -> FxHashMap<usize, Vec<usize>> {
    let mut origins = FxHashMap::<usize, Vec<usize>>::default();
    for step in steps {
        origins.extend(step.orders.clone().map(|order| (order, vec![step.polish.start])));
        for &(order, operand) in &step.addresses {
            if matches!(symbols[operand].op, Op::Constant(..) | Op::Load(..) | Op::Target(_)) {
                origins.entry(order).or_default().push(operand);
            }
        }
    }
    origins
}

/// Each line as its number and its pieces. A piece is plain text, or a symbol's place and text.
fn source_lines(
    source: &Source,
    places: &BTreeSet<Pos>,
    end_of: impl Fn(Pos) -> Pos,
    appearance: Appearance,
) -> Value {
    let text = source.text().trim_end();
    let mut lines: Vec<(usize, Vec<Value>)> = vec![(1, Vec::new())];
    let mut add = |range: Range<usize>, place: Option<Pos>| {
        let first = source.location(range.start as Pos).line;
        for (number, part) in (first..).zip(text[range].split('\n')) {
            if lines.last().is_none_or(|(last, _)| *last != number) {
                lines.push((number, Vec::new()));
            }
            let part = appearance.spell(part);
            let last = lines.len() - 1;
            lines[last].1.push(
                place.filter(|_| number == first).map_or(json!(part), |place| json!([place, part])),
            );
        }
    };
    let mut done = 0;
    for place in places
        .iter()
        .map(|&place| place as usize)
        .filter(|&place| place < text.len())
        .chain([text.len()])
    {
        if place < done {
            continue;
        }
        if place - done > MOST_BETWEEN {
            add(done..text.floor_char_boundary(done + MOST_BETWEEN / 2), None);
            done = text.floor_char_boundary(place - MOST_BETWEEN / 2);
        }
        add(done..place, None);
        done = if place < text.len() {
            (end_of(place as Pos) as usize).min(text.len())
        } else {
            place
        };
        add(place..done, (done > place).then_some(place as Pos));
    }
    json!(lines)
}
