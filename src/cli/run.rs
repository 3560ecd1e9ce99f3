//! `gier run`

use std::collections::BTreeMap;
use std::io;

use super::args::{EngineName, RunArgs};
use super::{CommandResult, Exit, Terminal};
use crate::driver::compile::{Compilation, Keep};
use crate::machine::Counts;
use crate::step::Unobserved;
use crate::{Engine, RunOptions};

/// The seconds since this was first asked.
pub(super) fn seconds() -> f64 {
    static START: std::sync::LazyLock<std::time::Instant> =
        std::sync::LazyLock::new(std::time::Instant::now);
    START.elapsed().as_secs_f64()
}

pub(super) fn run(args: &RunArgs, terminal: Terminal) -> CommandResult {
    let source = args.input.read()?;
    let engine = if args.engine == EngineName::Polish { Engine::Polish } else { Engine::Machine };
    let compiled = Compilation::new(
        &source,
        &args.reading.options("".as_ref())?,
        if args.stats { Keep::Both } else { engine.needs() },
    );
    let refusal = compiled.missing_values();
    let exit = terminal.report(&source, compiled.diagnostics.iter().chain(&refusal));
    if exit != Exit::Done {
        return Ok(exit);
    }
    let mut out = args.to.open(terminal, &args.input.path)?;
    // A tape with its own data does not wait for the keyboard.
    let has_data = !source.slice(compiled.tables.data).trim().is_empty();
    let mut input: Box<dyn io::BufRead> = if has_data && io::IsTerminal::is_terminal(&io::stdin()) {
        Box::new(io::empty())
    } else {
        Box::new(io::stdin().lock())
    };
    let mut counts = args.stats.then(|| vec![0; compiled.code.orders.len()]);
    let mut runtime =
        compiled.runtime(&args.limits.over(RunOptions::new().clock(seconds)), &mut input, &mut out);
    let outcome = compiled.run(&mut runtime, engine, counts.as_mut(), Unobserved);
    let steps = runtime.steps;
    let mid_line = runtime.is_mid_line();
    let warning = runtime.warning.take();
    if let Some(error) = out.error.take() {
        return Err(error.into());
    }
    if mid_line && terminal.shares_screen() && args.to.output.is_none() {
        terminal.say("\n");
    }
    terminal.report(&source, warning.iter().chain(outcome.as_ref().err().map(Box::as_ref)));
    if let Some(counts) = counts {
        terminal.say(&statistics(&compiled, engine, &counts, steps));
    }
    if outcome.is_err() {
        return Ok(Exit::RunFailed);
    }
    out.finish(Exit::Done)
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
