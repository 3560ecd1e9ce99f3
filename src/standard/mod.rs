//! The standard procedures. Each Algol system has a file or a folder with a table of its
//! procedures: `report.rs` for the Modified Report, `gier/` for GIER Algol, and `systems/` for the
//! built-in libraries.
//!
//! A row gives a procedure's names, its parameters and the function that carries it out. Builder
//! methods such as `giving` add the result type and other properties:
//!
//! ```text
//! Procedure::new(&["select"], &[INTEGER], select).giving(Type::Integer)
//! ```
//!
//! The rest of gier refers to a row by a [`Standard`]. A procedure reaches the running program only
//! through [`Host`], so nothing here depends on frames, tables or engines. Pure functions such as
//! `sqrt` are in `arithmetic/function.rs` instead.

mod data;
mod digits;
pub(crate) mod gier;
mod host;
mod report;
mod systems;

pub(crate) use host::{Host, SystemState};
pub(crate) use systems::{BUILT_IN, DOUBTFUL};

use crate::arithmetic::{Function, Machine, Outcome, Type, Word};

/// The tables of the procedures that need no library. `Standard::system` is an index into this
/// array, and higher numbers continue into [`BUILT_IN`].
const SYSTEMS: [&[Procedure]; 3] = [report::PROCEDURES, gier::PROCEDURES, gier::UNNAMED];
const REPORT: u8 = 0;
const GIER: u8 = 1;

/// How a standard procedure takes one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Value(Type),
    /// A variable to which the procedure assigns a value of this type.
    Variable(Type),
}

const INTEGER: Takes = Takes::Value(Type::Integer);
const REAL: Takes = Takes::Value(Type::Real);
const STRING: Takes = Takes::Value(Type::String);
const ANY: Takes = Takes::Value(Type::Any);
const TO_INTEGER: Takes = Takes::Variable(Type::Integer);
const TO_REAL: Takes = Takes::Variable(Type::Real);

/// The values of a call's parameters, or the address for a [`Takes::Variable`]. Words beyond the
/// last parameter are meaningless.
pub(crate) type Arguments = [Word; 4];

/// The function that carries out a procedure. For a procedure with no type, the returned word has
/// no meaning, except as [`Standard::leaves`] describes.
type Action = fn(&mut dyn Host, Arguments) -> Outcome<Word>;

struct Procedure {
    /// The procedure's name, followed by any alternative names.
    names: &'static [&'static str],
    parameters: &'static [Takes],
    ty: Type,
    /// Whether the last parameter may be repeated. The procedure is then called once for each
    /// repetition.
    repeats: bool,
    /// Whether any number of items may follow the parameters. The next row of the table is then
    /// called for each item, and the row after that is called at the end.
    lists: bool,
    /// Whether all parameters but the first may be repeated as a group. The procedure is then
    /// called for each group, and returns its first parameter. The next row of the table takes that
    /// parameter at the end.
    groups: bool,
    /// Whether its string parameter may span several machine words (see `gier/texts.rs`).
    takes_words: bool,
    /// Whether it only prints its last parameter. If that value is unknown, a trace prints its
    /// expression.
    prints: bool,
    /// Whether it only stores its parameter for later, so that the value may be unknown.
    holds: bool,
    /// Whether it assigns to the elements of its array parameter.
    fills: bool,
    action: Action,
    /// For an enquiry such as `maxint`, the function that computes its value. It replaces `action`.
    value: Option<fn(Machine) -> Word>,
}

impl Procedure {
    /// A procedure with no type.
    const fn new(
        names: &'static [&'static str],
        parameters: &'static [Takes],
        action: Action,
    ) -> Procedure {
        Procedure {
            names,
            parameters,
            ty: Type::None,
            repeats: false,
            lists: false,
            groups: false,
            takes_words: false,
            prints: false,
            holds: false,
            fills: false,
            action,
            value: None,
        }
    }

    const fn enquiry(
        names: &'static [&'static str],
        ty: Type,
        value: fn(Machine) -> Word,
    ) -> Procedure {
        Procedure { value: Some(value), ..Procedure::new(names, &[], |_, _| Ok(0)).giving(ty) }
    }

    const fn giving(self, ty: Type) -> Procedure {
        Procedure { ty, ..self }
    }

    const fn printing(self) -> Procedure {
        Procedure { prints: true, ..self }
    }

    const fn holding(self) -> Procedure {
        Procedure { holds: true, ..self }
    }

    const fn filling(self) -> Procedure {
        Procedure { fills: true, ..self }
    }

    const fn listing(self) -> Procedure {
        Procedure { lists: true, ..self }
    }

    const fn grouping(self) -> Procedure {
        Procedure { groups: true, ..self }
    }

    const fn taking_words(self) -> Procedure {
        Procedure { takes_words: true, ..self }
    }

    const fn repeating(self) -> Procedure {
        Procedure { repeats: true, ..self }
    }
}

/// A standard procedure, identified by its table and its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standard {
    system: u8,
    index: u8,
}

impl Standard {
    /// `input` of a whole array.
    pub const INPUT_ARRAY: Standard = Standard { system: 2, index: 0 };
    /// The check of the index of a `case`.
    pub const CHOICE: Standard = Standard { system: 2, index: 1 };
    /// `WRITE_WORD` prints one word of a string that spans several words. `BEGIN_NAME` and
    /// `ADD_TO_NAME` collect such a string as the name of an area.
    pub const WRITE_WORD: Standard = Standard { system: 2, index: 2 };
    pub const BEGIN_NAME: Standard = Standard { system: 2, index: 3 };
    pub const ADD_TO_NAME: Standard = Standard { system: 2, index: 4 };
    /// The fault at the end of a `for` body that a jump has entered.
    pub const NO_LOOP: Standard = Standard { system: 2, index: 5 };

    fn procedure(self) -> &'static Procedure {
        let system = usize::from(self.system);
        let table = match SYSTEMS.get(system) {
            Some(table) => table,
            None => BUILT_IN[system - SYSTEMS.len()].procedures,
        };
        &table[usize::from(self.index)]
    }

    /// Returns the procedure that reinterprets the bits of a `from` value as the type `to`, as in
    /// `integer b`. Returns `None` if there is none, as for two equal types.
    pub fn retyping(from: Type, to: Type) -> Option<Standard> {
        let index = gier::UNNAMED.iter().position(|it| {
            it.parameters == [Takes::Value(from)] && it.names[0].eq_ignore_ascii_case(to.name())
        })?;
        Some(Standard { index: index as u8, ..Standard::CHOICE })
    }

    /// Finds a procedure of a built-in library by its name, in any letter case.
    pub fn built_in(library: usize, name: &str) -> Option<Standard> {
        let index = BUILT_IN[library]
            .procedures
            .iter()
            .position(|it| it.names[0].eq_ignore_ascii_case(name))?;
        Some(Standard { system: (SYSTEMS.len() + library) as u8, index: index as u8 })
    }

    /// If items may follow the parameters, returns the procedure to call for each item and the
    /// procedure to call at the end.
    pub fn for_items(self) -> Option<[Standard; 2]> {
        self.procedure()
            .lists
            .then(|| [1, 2].map(|after| Standard { index: self.index + after, ..self }))
    }

    /// If the procedure takes groups of parameters, returns the procedure to call after the last
    /// group.
    pub fn after_groups(self) -> Option<Standard> {
        self.procedure().groups.then_some(Standard { index: self.index + 1, ..self })
    }

    /// How the procedure takes the actual parameter at `index`, counted from 0. Repeated parameters
    /// and groups are allowed for.
    pub fn takes(self, index: usize) -> Option<Takes> {
        let Procedure { parameters, repeats, groups, .. } = *self.procedure();
        let index = match index {
            _ if repeats => index.min(parameters.len() - 1),
            1.. if groups => 1 + (index - 1) % (parameters.len() - 1),
            _ => index,
        };
        parameters.get(index).copied()
    }

    /// Whether its string parameter may span several machine words.
    pub fn takes_words(self) -> bool {
        self.procedure().takes_words
    }

    /// The number that identifies the procedure in a machine order.
    pub fn number(self) -> u32 {
        u16::from_le_bytes([self.index, self.system]).into()
    }

    pub fn from_number(number: u32) -> Standard {
        let [index, system, ..] = number.to_le_bytes();
        Standard { system, index }
    }

    pub fn name(self) -> &'static str {
        self.procedure().names[0]
    }

    pub fn parameters(self) -> &'static [Takes] {
        self.procedure().parameters
    }

    pub fn ty(self) -> Type {
        self.procedure().ty
    }

    /// Whether the last parameter may be repeated. The procedure is then called once for each
    /// repetition.
    pub fn repeats(self) -> bool {
        self.procedure().repeats
    }

    /// Whether the procedure only prints its last parameter.
    pub fn prints(self) -> bool {
        self.procedure().prints
    }

    /// Whether the procedure only stores its parameter for later.
    pub fn holds(self) -> bool {
        self.procedure().holds
    }

    /// Whether the procedure assigns to the elements of its array parameter.
    pub fn fills(self) -> bool {
        self.procedure().fills
    }

    /// The type of the value that a call leaves on the operand stack. If parameters repeat, the
    /// first parameter stays there for the next call, as the layout does in `write(layout, x, y)`.
    pub fn leaves(self) -> Type {
        match self.parameters() {
            [Takes::Value(first), _, ..] if self.repeats() || self.procedure().groups => *first,
            _ if self.procedure().groups => Type::Address,
            _ => self.ty(),
        }
    }

    /// How a call is written: `outreal(integer, real)`.
    pub fn form(self) -> String {
        let words = self.parameters().iter().map(|takes| match takes {
            Takes::Value(Type::Boolean) if self.repeats() => "layout",
            Takes::Value(Type::Any) if self.parameters().len() > 1 => "array",
            Takes::Value(ty) => ty.name(),
            Takes::Variable(_) => "variable",
        });
        match words.collect::<Vec<_>>().join(", ") {
            list if list.is_empty() => self.name().into(),
            list if self.procedure().groups => format!("{}({list}, …)", self.name()),
            list => format!("{}({list})", self.name()),
        }
    }

    /// Returns the procedure's value, if it is an enquiry such as `maxint`.
    pub fn value_on(self, machine: Machine) -> Option<Word> {
        Some(self.procedure().value?(machine))
    }

    pub fn call(self, host: &mut dyn Host, arguments: Arguments) -> Outcome<Word> {
        match self.value_on(host.machine()) {
            Some(value) => Ok(value),
            None => (self.procedure().action)(host, arguments),
        }
    }
}

/// What a standard name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Predeclared {
    Function(Function),
    Procedure(Standard),
    /// The integer that holds the last character read.
    LastCharacter,
}

impl Predeclared {
    pub fn ty(self) -> Type {
        match self {
            Predeclared::Function(f) => f.result(),
            Predeclared::Procedure(it) => it.ty(),
            Predeclared::LastCharacter => Type::Integer,
        }
    }
}

/// The set of standard names that a source can use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Environment {
    /// The names of the Modified Report.
    #[default]
    Report,
    /// The Report's names and the GIER's. Both have `outchar` and `inchar`, and the Report's are
    /// used.
    Gier,
    /// The same names as `Gier`, but the GIER's `outchar` and `inchar` are used.
    Tape,
}

impl Environment {
    /// Every standard name, with what it stands for. If a name occurs twice, the first occurrence
    /// counts.
    pub fn names(self) -> impl Iterator<Item = (&'static str, Predeclared)> {
        let (systems, variables): (&[u8], &[&str]) = match self {
            Environment::Report => (&[REPORT], &[]),
            Environment::Gier => (&[REPORT, GIER], gier::LAST_CHARACTER),
            Environment::Tape => (&[GIER, REPORT], gier::LAST_CHARACTER),
        };
        let procedures = systems.iter().flat_map(|&system| {
            (0..).zip(SYSTEMS[usize::from(system)]).flat_map(move |(index, procedure)| {
                let it = Predeclared::Procedure(Standard { system, index });
                procedure.names.iter().map(move |&name| (name, it))
            })
        });
        let functions = Function::ALL.into_iter().map(|f| (f.name(), Predeclared::Function(f)));
        let variables = variables.iter().map(|&name| (name, Predeclared::LastCharacter));
        functions.chain(procedures).chain(variables)
    }

    /// What a standard name stands for, in any letter case.
    pub fn find(self, name: &str) -> Option<Predeclared> {
        self.names().find(|(standard, _)| standard.eq_ignore_ascii_case(name)).map(|(_, it)| it)
    }

    /// If `name` is a GIER procedure that gier leaves out, returns its purpose, such as "machine
    /// code".
    pub fn left_out(self, name: &str) -> Option<&'static str> {
        if self == Environment::Report { None } else { gier::left_out(name) }
    }
}
