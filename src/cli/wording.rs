//! Words the advice in hints as flags of the command, such as "raise `--max-steps`".

use crate::present::Appearance;
use crate::present::diagnostic::Summary;
use crate::{Diagnostic, Remedy, Source};

pub(super) fn as_flags(remedy: &Remedy) -> String {
    match remedy {
        Remedy::Set(values) => {
            let flags: Vec<_> =
                values.iter().map(|(name, value)| format!("--set {name}={value}")).collect();
            format!("add `{}`", flags.join(" "))
        }
        Remedy::Postfix => "read it with `--from postfix`".into(),
        Remedy::Algol => "leave out `--from`".into(),
        Remedy::Notation => "check that `--from` names the right notation".into(),
        Remedy::Library(names) if names.is_empty() => {
            "give `--library` the file or the folder that has it".into()
        }
        Remedy::Library(names) => {
            let flags: Vec<_> = names.iter().map(|name| format!("`--library {name}`")).collect();
            format!("give {}", flags.join(" or "))
        }
        Remedy::MaxSteps => "raise `--max-steps`".into(),
        Remedy::MaxMemory => "raise `--max-memory`".into(),
    }
}

/// Returns the field `error` of a result in JSON.
pub(super) fn error_summary(error: &Diagnostic, source: &Source) -> Summary {
    Summary::of(&error.reworded(as_flags), source, Appearance::PLAIN)
}
