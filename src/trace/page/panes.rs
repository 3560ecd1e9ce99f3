//! The three linked panes of the page: the source, the Polish string and the orders.
//!
//! A source symbol is known by its place in the text, a Polish symbol and an order by its index.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::recording::{self, Order, Piece, Priority, Program, SourceLine};
use super::steps::{Recorder, Touched};
use super::tree;
use crate::arithmetic::Type;
use crate::driver::compile::Compilation;
use crate::machine::OrderPrinter;
use crate::notation::{OutputSymbol, Translated};
use crate::pass6::priority_table;
use crate::polish::{Op, PolishSymbol};
use crate::present::Appearance;
use crate::source::{Diagnostic, Pos, Source};
use crate::step::Stage;

/// A pane with more symbols or orders than this shows only those that the recorded steps touch.
const MOST_SHOWN: usize = 20_000;
/// If more than this many bytes of source lie between two linked symbols, their middle is left out.
const MOST_BETWEEN: usize = 4000;

/// Returns the indices to show in a pane with `count` entries: all of them, or in a long pane the touched ones.
fn shown(count: usize, touched: impl Iterator<Item = Range<usize>>) -> BTreeSet<usize> {
    match count {
        0..=MOST_SHOWN => (0..count).collect(),
        _ => touched.flatten().filter(|&index| index < count).take(8 * MOST_SHOWN).collect(),
    }
}

pub(super) fn of_algol<'a>(
    compiled: &Compilation<'a>,
    recorders: &[Recorder],
    diagnostics: &[Diagnostic],
    plain: bool,
    appearance: Appearance,
) -> Program<'a> {
    let spelt = |text: &str| appearance.spell(text).into_owned();
    let tables = &compiled.tables;
    let symbols = &compiled.polish.symbols;
    let code = &compiled.code;
    let steps: Vec<_> = recorders.iter().flat_map(|recorder| &recorder.touched).collect();
    // The Polish string is meaningless after an error, so the pane ends at the last step's output.
    let made = steps.iter().map(|step| step.polish.end).max().unwrap_or(0);
    let count = if compiled.has_errors() { made.min(symbols.len()) } else { symbols.len() };
    let polish = shown(count, steps.iter().map(|step| step.polish.clone()));
    let orders = shown(code.orders.len(), steps.iter().map(|step| step.orders.clone()));
    let faults: Vec<_> =
        diagnostics.iter().filter(|found| found.is_error()).map(|found| found.span()).collect();
    let places = steps.iter().map(|step| step.at).chain(faults.iter().map(|span| span.start));
    let places = places.chain(polish.iter().map(|&index| symbols[index].at)).collect();

    let line_starts: BTreeSet<_> =
        compiled.polish.items.iter().map(|item| item.symbols.start).collect();
    let mut operands = tree::operands(&symbols[..count]);
    let symbol = |index: usize| {
        let PolishSymbol { op, at } = symbols[index];
        // A power of integers has the type integer on the type stack, even if it is later patched to give `any`.
        let ty = match compiled.polish.chosen.get(&(index as u32)) {
            Some(chosen) if op.result() == Type::Any => chosen.result(),
            _ => op.result(),
        };
        recording::PolishSymbol {
            index,
            place: at,
            text: spelt(&op.step_text(tables, plain)),
            plain: spelt(&op.text(tables, true)),
            r#type: (ty != Type::None).then(|| ty.name()),
            begins_line: line_starts.contains(&index),
            operands: std::mem::take(&mut operands[index]),
        }
    };
    let printer = OrderPrinter::new(code, tables);
    let pass7 = recorders.iter().filter(|recorder| recorder.stage == Stage::Pass7);
    let mut origins = origins(symbols, pass7.flat_map(|recorder| &recorder.touched));
    let order = |index: usize| Order {
        index,
        origins: origins.remove(&index).unwrap_or_default(),
        label: spelt(printer.label(index).unwrap_or("")),
        order: spelt(&printer.order(index)),
        meaning: spelt(&printer.meaning(index)),
    };
    let priority = |(symbol, priority)| Priority { symbol: spelt(symbol), priority };
    Program {
        is_algol: true,
        compiles: !compiled.has_errors(),
        assumed: spelt(&tables.assumptions().unwrap_or_default()),
        priorities: priority_table(tables.machine).into_iter().map(priority).collect(),
        source: source_lines(compiled.source, &places, |at| tables.span(at).end, appearance),
        polish: polish.into_iter().map(symbol).collect(),
        orders: orders.into_iter().map(order).collect(),
    }
}

/// Builds the panes for a translation with a table of operators, which has no types and no orders.
pub(super) fn of_translation<'a>(
    source: &'a Source,
    translated: &Translated,
    recorders: &[Recorder],
    appearance: Appearance,
) -> Program<'a> {
    let spelt = |text: &str| appearance.spell(text).into_owned();
    let steps = recorders.iter().flat_map(|recorder| &recorder.touched);
    let ends: FxHashMap<_, _> =
        steps.clone().filter_map(|step| Some((step.at, step.end?))).collect();
    let output = &translated.output;
    let are_operands: BTreeSet<_> = output.iter().flat_map(|it| &it.operands).collect();
    let symbol = |index: usize| {
        let OutputSymbol { text, span, operands } = &output[index];
        let follows_root = || !are_operands.contains(&(index - 1)) && !translated.has_errors();
        recording::PolishSymbol {
            index,
            place: span.start,
            text: spelt(text),
            plain: spelt(text),
            r#type: None,
            begins_line: index == 0 || follows_root(),
            operands: operands.clone(),
        }
    };
    let polish = shown(output.len(), steps.map(|step| step.polish.clone()));
    let priority =
        |(word, priority): &(String, i64)| Priority { symbol: spelt(word), priority: *priority };
    Program {
        is_algol: false,
        compiles: !translated.has_errors(),
        assumed: String::new(),
        priorities: translated.priorities.iter().map(priority).collect(),
        source: source_lines(source, &ends.keys().copied().collect(), |at| ends[&at], appearance),
        polish: polish.into_iter().map(symbol).collect(),
        orders: Vec::new(),
    }
}

/// Maps each order to the Polish symbol that emitted it, followed by any name or constant that is its address.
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

/// The lines of the source, cut into the symbols at `places` and the text between them.
fn source_lines<'a>(
    source: &'a Source,
    places: &BTreeSet<Pos>,
    end_of: impl Fn(Pos) -> Pos,
    appearance: Appearance,
) -> Vec<SourceLine<'a>> {
    let text = source.text().trim_end();
    let mut lines = vec![SourceLine { number: 1, pieces: Vec::new() }];
    let mut add = |range: Range<usize>, mut place: Option<Pos>| {
        let first = source.location(range.start as Pos).line;
        for (number, part) in (first..).zip(text[range].split('\n')) {
            // If a symbol spans several lines, only its first piece has the place.
            let piece = Piece { text: appearance.spell(part), place: place.take() };
            match lines.last_mut() {
                Some(line) if line.number == number => line.pieces.push(piece),
                _ => lines.push(SourceLine { number, pieces: vec![piece] }),
            }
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
    lines
}
