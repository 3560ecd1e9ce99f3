//! What a user may choose for a compilation.

use crate::arithmetic::{Machine, Type};
use crate::resolve::Library;
use crate::source::Pos;
use crate::tables::DeclId;

/// How a source is to be compiled.
///
/// ```
/// let options = gier_algol::Options::new().postfix().set("x", "2.5");
/// let source = gier_algol::Source::new("example", "x 2 ×");
/// assert_eq!(gier_algol::compile(&source, &options).unwrap().polish(), "x 2 real×\n");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) machine: Machine,
    /// Whether the source is a Polish string, and if so, whether its operators come first.
    pub(crate) is_polish: bool,
    pub(crate) is_prefix: bool,
    pub(crate) no_fold: bool,
    pub(crate) settings: Vec<(String, String)>,
    /// Whether the settings serve many sources, so that one need not have all their variables.
    pub(crate) shares_settings: bool,
    pub(crate) libraries: Vec<Library>,
    /// In an interactive session, where each entry begins. Only the last is run.
    pub(crate) entries: Vec<Pos>,
    /// The types that an earlier compilation assumed. With them a trace can show the type of a
    /// left part before its value has been read.
    pub(crate) assumed: Vec<(DeclId, Type)>,
}

impl Options {
    /// Algol text, for the modern machine, with no values from outside.
    pub fn new() -> Options {
        Options::default()
    }

    /// Chooses whose numbers are used.
    pub fn machine(self, machine: Machine) -> Options {
        Options { machine, ..self }
    }

    /// Reads the source as Polish strings, one a line.
    pub fn postfix(self) -> Options {
        Options { is_polish: true, is_prefix: false, ..self }
    }

    /// Reads the source as expressions in prefix, one a line.
    pub fn prefix(self) -> Options {
        Options { is_polish: true, is_prefix: true, ..self }
    }

    /// Keeps pass 7 from computing operations on constants itself.
    pub fn no_fold(self) -> Options {
        Options { no_fold: true, ..self }
    }

    /// Adds a library. A name that the source does not declare is looked up in them, in this order.
    pub fn library(mut self, library: Library) -> Options {
        self.libraries.push(library);
        self
    }

    /// Gives a variable of the outermost level its first value: a number, `true` or `false`.
    pub fn set(mut self, name: &str, value: &str) -> Options {
        self.settings.push((name.split_whitespace().collect(), value.trim().into()));
        self
    }
}
