//! `gier compile`

use std::io::Write;

use serde::Serialize;

use super::args::{CompileArgs, Emit};
use super::batch::Results;
use super::{CommandResult, Exit, Failure, Terminal};
use crate::driver::compile::{Compilation, Keep};
use crate::driver::listing;
use crate::machine::{OrderPrinter, variable_named_like_cell};
use crate::polish::{Op, forth};
use crate::source::{Code, Diagnostic};

/// A compiled item as a line of JSON.
#[derive(Serialize)]
struct ItemJson {
    line: usize,
    polish: Vec<String>,
    /// The type of the value that the item prints, or `null` if it prints none.
    #[serde(rename = "type")]
    ty: Option<&'static str>,
    orders: Vec<String>,
}

pub(super) fn compile(args: &CompileArgs, terminal: Terminal) -> CommandResult {
    let mut options = args.reading.options("".as_ref())?;
    if options.is_listing {
        let message = "a listing is compiled already";
        let hint = "`gier check --from code` checks it, and `gier run --from code` runs it";
        return Err(Failure::Usage(format!("{message}\n  = hint: {hint}")));
    }
    options.shares_settings = args.batch.each_line;
    let mut results =
        Results::new(args.to.open(terminal, &args.input.path)?, terminal, &args.batch);
    let keep = match args.emit {
        Emit::Forth if results.is_json => {
            return Err(Failure::Usage("Forth has no form in JSON".into()));
        }
        _ if results.is_json => Keep::Both,
        Emit::Listing => Keep::Both,
        Emit::Polish | Emit::Forth => Keep::Polish,
        Emit::Code => Keep::Orders,
    };
    let exit = results.for_each(&args.input, &args.batch, &mut |source, results| {
        let compiled = Compilation::new(source, &options, keep);
        match results.report(source, &compiled.diagnostics)? {
            Exit::Done if results.is_json => json(&compiled, args.plain, results),
            Exit::Done => text(&compiled, args, results),
            exit => Ok(exit),
        }
    })?;
    results.out.finish(exit)
}

/// Returns a warning if `--from code` would confuse a variable of the orders with a cell.
fn name_clash(compiled: &Compilation) -> Option<Diagnostic> {
    let (name, span) = variable_named_like_cell(&compiled.tables)?;
    let message = format!("in a listing, the variable `{name}` looks like the cell `{name}`");
    let hint = "rename the variable if the orders are to be read with `--from code`";
    Some(Diagnostic::warning(Code::NameClash, span, message).hint(hint))
}

/// Writes what `--emit` asks for.
fn text(compiled: &Compilation, args: &CompileArgs, results: &mut Results) -> CommandResult {
    if args.emit == Emit::Code
        && let Some(warning) = name_clash(compiled)
    {
        results.report(compiled.source, [&warning])?;
    }
    let out = &mut results.out;
    let appearance = out.appearance;
    match args.emit {
        Emit::Listing => listing::listing(out, compiled, args.plain, appearance)?,
        Emit::Polish => listing::polish(out, compiled, 0, args.plain, appearance)?,
        Emit::Code => listing::orders(out, compiled, 0, appearance)?,
        Emit::Forth => {
            let program = match compiled.missing_values() {
                Some(refusal) => Err(refusal.into()),
                None => forth::program(&compiled.polish, &compiled.tables, compiled.source),
            };
            match program {
                Ok(program) => out.write_text(&program)?,
                Err(refusal) => return results.report(compiled.source, [&*refusal]),
            }
        }
    }
    if args.batch.each_line && args.emit != Emit::Polish {
        writeln!(out)?;
    }
    Ok(Exit::Done)
}

/// Writes a line of JSON for each item. With `--each-line`, all the items of a line share one
/// result.
fn json(compiled: &Compilation, plain: bool, results: &mut Results) -> CommandResult {
    let (polish, tables) = (&compiled.polish, &compiled.tables);
    let printer = OrderPrinter::new(&compiled.code, tables);
    let order = |index| match printer.label(index) {
        Some(label) => format!("{label}: {}", printer.order(index)),
        None => printer.order(index),
    };
    let mut ends: Vec<_> = polish
        .items
        .iter()
        .zip(&compiled.item_ends)
        .map(|(item, &orders)| (item.first, item.symbols.end, orders))
        .collect();
    // The order that stops the machine counts as part of the last item.
    let last = (
        ends.pop().map_or(0, |(first, ..)| first),
        polish.symbols.len(),
        compiled.code.orders.len(),
    );
    if results.line.is_some() {
        ends.clear();
    }
    ends.push(last);
    let (mut first_symbol, mut first_order) = (0, 0);
    for (at, symbols_end, orders_end) in ends {
        let symbols = &polish.symbols[first_symbol..symbols_end];
        let texts = symbols
            .iter()
            .filter(|it| !matches!(it.op, Op::Print(_)))
            .map(|it| it.op.text(tables, plain));
        let ty = symbols
            .last()
            .and_then(|it| if let Op::Print(ty) = it.op { Some(ty.name()) } else { None });
        let line = results.line_of_result(compiled.whole().location(at).line);
        let orders = (first_order..orders_end).map(order).collect();
        results.out.write_json(&ItemJson { line, polish: texts.collect(), ty, orders })?;
        (first_symbol, first_order) = (symbols_end, orders_end);
    }
    Ok(Exit::Done)
}
