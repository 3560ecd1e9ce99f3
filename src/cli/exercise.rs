//! `gier exercise`

use super::args::ExerciseArgs;
use super::{CommandResult, Exit, Failure, Terminal};

pub(super) fn exercise(args: &ExerciseArgs, terminal: Terminal) -> CommandResult {
    let Some(last_seed) = args.seed.checked_add(args.count.get() - 1) else {
        return Err(Failure::Usage(format!("the last seed would be above {}", u32::MAX)));
    };
    let is_textbook = args.operators.is_some();
    if is_textbook && args.level == 3 {
        let message = "level 3 practises types, and the table `textbook` has none";
        let hint = "choose level 1 or 2, or leave out `--operators`";
        return Err(Failure::Usage(format!("{message}\n  = hint: {hint}")));
    }
    let mut out = args.to.open(terminal, [])?;
    for seed in args.seed..=last_seed {
        let source = crate::exercise(args.level, seed, is_textbook).expect("clap checks the level");
        // The declarations go on the formula's line, for `--each-line`.
        let line = source.replace('\n', "; ");
        out.write_text(&format!("{line}\n"))?;
    }
    out.finish(Exit::Done)
}
