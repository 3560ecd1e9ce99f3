//! `gier compile`

use super::args::{CompileArgs, Emit};
use super::{CommandResult, Exit, Terminal};
use crate::driver::compile::{Compilation, Keep};
use crate::driver::listing;
use crate::polish::forth;

pub(super) fn compile(args: &CompileArgs, terminal: Terminal) -> CommandResult {
    let source = args.input.read()?;
    let keep = match args.emit {
        Emit::Listing => Keep::Both,
        Emit::Polish | Emit::Forth => Keep::Polish,
        Emit::Code => Keep::Orders,
    };
    let compiled = Compilation::new(&source, &args.reading.options("".as_ref())?, keep);
    let exit = terminal.report(&source, &compiled.diagnostics);
    if exit != Exit::Done {
        return Ok(exit);
    }
    let mut out = args.to.open(terminal, &args.input.path)?;
    let appearance = out.appearance;
    match args.emit {
        Emit::Listing => listing::listing(&mut out, &compiled, args.plain, appearance)?,
        Emit::Polish => listing::polish(&mut out, &compiled, 0, args.plain, appearance)?,
        Emit::Code => listing::orders(&mut out, &compiled, 0, appearance)?,
        Emit::Forth => {
            let program = match compiled.missing_values() {
                Some(refusal) => Err(refusal.into()),
                None => forth::program(&compiled.polish, &compiled.tables, &source),
            };
            match program {
                Ok(program) => out.write_text(&program)?,
                Err(refusal) => return Ok(terminal.report(&source, [&*refusal])),
            }
        }
    }
    out.finish(Exit::Done)
}
