//! `gier run`

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, IsTerminal, Write};

use serde::Serialize;

use super::args::{EngineName, RunArgs};
use super::batch::Results;
use super::captured::{Capped, DEFAULT_STEPS};
use super::wording::error_summary;
use super::{CommandResult, Exit, Failure, Terminal};
use crate::driver::compile::{Compilation, Keep};
use crate::driver::replay::Replay;
use crate::machine::Counts;
use crate::present::diagnostic::Summary;
use crate::step::Unobserved;
use crate::{Engine, RunOptions};

/// The most output that a result in JSON can hold, in MiB.
const MOST_IN_JSON_MIB: usize = 64;

/// The result of a run as a line of JSON.
#[derive(Serialize)]
struct RunJson<'a> {
    line: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Summary>,
    /// What the run printed, even if it failed.
    output: Cow<'a, str>,
}

/// Returns the seconds since the first call of this function.
pub(super) fn seconds() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> =
        std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64()
}

pub(super) fn run(args: &RunArgs, terminal: Terminal) -> CommandResult {
    let mut options = args.reading.options("".as_ref())?;
    if options.is_listing && (args.engine == EngineName::Polish || args.batch.each_line) {
        let message = "a listing runs whole, and only on the machine";
        let hint = "leave out `--engine` and `--each-line`";
        return Err(Failure::Usage(format!("{message}\n  = hint: {hint}")));
    }
    options.shares_settings = args.batch.each_line;
    let mut results =
        Results::new(args.to.open(terminal, &args.input.path)?, terminal, &args.batch);
    let engine = if args.engine == EngineName::Polish { Engine::Polish } else { Engine::Machine };
    // With `--each-line`, every run reads standard input from its start. If the sources themselves
    // come from standard input, the runs get no input.
    let is_taken = args.input.path.as_deref() == Some("-".as_ref());
    let mut shared: Box<dyn BufRead> =
        if is_taken { Box::new(io::empty()) } else { Box::new(BufReader::new(io::stdin())) };
    let mut shared = Replay::new(&mut shared);
    let exit = results.for_each(&args.input, &args.batch, &mut |source, results| {
        let keep = if args.stats { Keep::Both } else { engine.needs() };
        let compiled = Compilation::new(source, &options, keep);
        let exit = results
            .report(source, compiled.diagnostics.iter().chain(&compiled.missing_values()))?;
        // A tape with its own data does not wait for the keyboard.
        let has_data = !source.slice(compiled.tables.data).trim().is_empty();
        shared.rewind();
        match exit {
            Exit::Done if args.batch.each_line => {
                run_one(&compiled, engine, args, &mut shared, results)
            }
            Exit::Done if has_data && io::stdin().is_terminal() => {
                run_one(&compiled, engine, args, &mut io::empty(), results)
            }
            Exit::Done => run_one(&compiled, engine, args, &mut io::stdin().lock(), results),
            exit => Ok(exit),
        }
    })?;
    if exit == Exit::RunFailed && !args.batch.each_line && !results.is_json {
        // Return without `finish`, so that the partial output does not replace the file of `-o`.
        return Ok(exit);
    }
    results.out.finish(exit)
}

fn run_one(
    compiled: &Compilation,
    engine: Engine,
    args: &RunArgs,
    input: &mut dyn BufRead,
    results: &mut Results,
) -> CommandResult {
    let source = compiled.source;
    let terminal = results.terminal;
    let mut limits = RunOptions::new().clock(seconds);
    if args.batch.each_line {
        limits = limits.max_steps(DEFAULT_STEPS);
    }
    let mut counts = args.stats.then(|| vec![0; compiled.code.orders.len()]);
    let mut kept = Capped::new(MOST_IN_JSON_MIB);
    let output: &mut dyn Write = if results.is_json { &mut kept } else { &mut results.out };
    let mut runtime = compiled.runtime(&args.limits.over(limits), input, output);
    let error = compiled.run(&mut runtime, engine, counts.as_mut(), Unobserved).err();
    let steps = runtime.steps;
    let mid_line = runtime.is_mid_line();
    let warning = runtime.warning.take();
    if let Some(error) = results.out.error.take() {
        return Err(error.into());
    }
    if results.is_json {
        results.report(source, &warning)?;
        let line = match &error {
            Some(error) => results.line_of_error(source, error),
            None => results.line_of_result(1),
        };
        results.out.write_json(&RunJson {
            line,
            error: error.as_ref().map(|error| error_summary(error, source)),
            output: String::from_utf8_lossy(&kept.bytes),
        })?;
    } else {
        if mid_line && args.batch.each_line {
            writeln!(results.out)?;
        } else if mid_line && terminal.shares_screen() && args.to.output.is_none() {
            terminal.say("\n");
        }
        results.report(source, warning.iter().chain(error.as_deref()))?;
    }
    if let Some(counts) = counts {
        terminal.say(&statistics(compiled, engine, &counts, steps));
    }
    Ok(if error.is_some() { Exit::RunFailed } else { Exit::Done })
}

fn statistics(compiled: &Compilation, engine: Engine, counts: &Counts, steps: u64) -> String {
    let mut text = format!(
        "Polish symbols   {}\norders           {}\nworking cells    {}\n{} {steps}\n",
        compiled.polish.symbols.len(),
        compiled.code.orders.len(),
        compiled.code.working_cells,
        if engine == Engine::Machine { "orders executed " } else { "symbols executed" },
    );
    let mut by_mnemonic = BTreeMap::new();
    for (order, &count) in compiled.code.orders.iter().zip(counts).filter(|&(_, &count)| count > 0)
    {
        *by_mnemonic.entry(order.mnemonic()).or_insert(0) += count;
    }
    let mut by_mnemonic: Vec<_> = by_mnemonic.into_iter().collect();
    by_mnemonic.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    for (mnemonic, count) in by_mnemonic {
        text += &format!("  {mnemonic:<14} {count}\n");
    }
    text
}
