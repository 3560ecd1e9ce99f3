//! The options that a hint can advise. Each front end has its own words for them.

/// A change of options that would fix an error.
/// [`Diagnostic::reworded`](crate::Diagnostic::reworded) puts it in the words of a front end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Give values to variables. Each pair is a name and an example of a value.
    Set(Vec<(String, String)>),
    /// Read the source as postfix.
    Postfix,
    /// Read the source as Algol.
    Algol,
    /// Check which notation the source is read in.
    Notation,
    /// Use one of these built-in libraries. With no names, a library of the user's own is needed.
    Library(Vec<&'static str>),
    /// Allow a run more steps.
    MaxSteps,
    /// Allow a run more memory.
    MaxMemory,
}

/// A function that words a remedy as an instruction, such as "raise `--max-steps`".
pub type Wording = fn(&Remedy) -> String;

impl Remedy {
    /// Words the remedy for a Rust program that calls this crate.
    pub fn for_library(&self) -> String {
        match self {
            Remedy::Set(values) => {
                let calls: String = values
                    .iter()
                    .map(|(name, value)| format!(".set({name:?}, {value:?})"))
                    .collect();
                format!("add `{calls}` to the options")
            }
            Remedy::Postfix => "read it with `Options::postfix`".into(),
            Remedy::Algol => "read it as Algol, with no other notation in the options".into(),
            Remedy::Notation => "check which notation it is read in".into(),
            Remedy::Library(names) if names.is_empty() => {
                "give `Options::library` a library that has it".into()
            }
            Remedy::Library(names) => {
                let calls: Vec<_> =
                    names.iter().map(|name| format!("`Library::shipped({name:?})`")).collect();
                format!("add {} to the options", calls.join(" or "))
            }
            Remedy::MaxSteps => "raise `RunOptions::max_steps`".into(),
            Remedy::MaxMemory => "raise `RunOptions::max_memory`".into(),
        }
    }
}
