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
    /// Whether the source is a Polish string, in postfix or in prefix.
    pub(crate) is_polish: bool,
    /// Whether the operators of that Polish string come before their operands.
    pub(crate) is_prefix: bool,
    /// Whether the source is a listing of orders.
    pub(crate) is_listing: bool,
    /// Names that a listing or a Polish string may use as if it had declared them.
    pub(crate) declared: Vec<(String, Type)>,
    /// For each `grn q1` of a listing in turn, whether it stores 0.0. Any other stores a zero that
    /// fits every type.
    pub(crate) real_zeros: Vec<bool>,
    pub(crate) no_fold: bool,
    pub(crate) settings: Vec<(String, String)>,
    /// Whether the settings apply to many sources, as with `--each-line`. A source may then lack a
    /// variable that is set.
    pub(crate) shares_settings: bool,
    pub(crate) libraries: Vec<Library>,
    /// In an interactive session, where each entry begins. Only the last is run.
    pub(crate) entries: Vec<Pos>,
    /// The types that an earlier compilation assumed. With them a trace can show the type of a
    /// left part before its value has been read.
    pub(crate) assumed: Vec<(DeclId, Type)>,
}

impl Options {
    /// Returns the default options: Algol text, the modern machine, and no variables set.
    pub fn new() -> Options {
        Options::default()
    }

    /// Chooses the machine whose arithmetic and compiler are followed.
    pub fn machine(self, machine: Machine) -> Options {
        Options { machine, ..self }
    }

    /// Reads the source as Polish strings, one a line.
    pub fn postfix(self) -> Options {
        Options { is_polish: true, is_prefix: false, is_listing: false, ..self }
    }

    /// Reads the source as expressions in prefix, one a line.
    pub fn prefix(self) -> Options {
        Options { is_polish: true, is_prefix: true, is_listing: false, ..self }
    }

    /// Reads the source as a listing of the machine's orders, one a line. A listing has no Polish
    /// string, so the machine runs it whichever [`Engine`](crate::Engine) is chosen.
    pub fn orders(self) -> Options {
        Options { is_polish: false, is_prefix: false, is_listing: true, ..self }
    }

    /// Keeps pass 7 from computing operations on constants itself.
    pub fn no_fold(self) -> Options {
        Options { no_fold: true, ..self }
    }

    /// Adds a library. A name that the source does not declare is looked up in the libraries, in
    /// the order in which they were added.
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
