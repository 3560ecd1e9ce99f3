//! The standard procedures: a file or a folder for each system, which says what its procedures are
//! called, what they take, and what they do.
//!
//! They reach a run only through [`Host`], so nothing here knows frames, tables or engines.

mod data;
mod digits;
pub(crate) mod gier;
mod host;
mod report;
mod systems;

pub(crate) use host::{Host, SystemState};
pub(crate) use systems::{BUILT_IN, DOUBTFUL};

use crate::arithmetic::{Function, Machine, Outcome, Type, Word};

/// The procedures that need no library. A [`Standard`] is a place in this table, or after it in [`BUILT_IN`].
const SYSTEMS: [&[Procedure]; 3] = [report::PROCEDURES, gier::PROCEDURES, gier::UNNAMED];
const REPORT: u8 = 0;
const GIER: u8 = 1;

/// How a standard procedure takes one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Value(Type),
    /// A variable that is to be given a value of this type.
    Variable(Type),
}

const INTEGER: Takes = Takes::Value(Type::Integer);
const REAL: Takes = Takes::Value(Type::Real);
const STRING: Takes = Takes::Value(Type::String);
const ANY: Takes = Takes::Value(Type::Any);
const TO_INTEGER: Takes = Takes::Variable(Type::Integer);
const TO_REAL: Takes = Takes::Variable(Type::Real);

/// The values of a call's parameters, or for a variable its address. Any beyond the last mean nothing.
pub(crate) type Arguments = [Word; 4];

/// What a procedure does. One with no type gives any word.
type Action = fn(&mut dyn Host, Arguments) -> Outcome<Word>;

struct Procedure {
    /// Its name, and any others that it goes by.
    names: &'static [&'static str],
    parameters: &'static [Takes],
    ty: Type,
    /// Whether the last parameter may be repeated. The procedure is then called once for each.
    repeats: bool,
    /// Whether any number of items may follow the parameters. The next procedure in the table is then
    /// called for each, and the one after that at the end.
    lists: bool,
    /// Whether all parameters but the first may be repeated as a group. It is then called for each group and
    /// gives its first parameter back, which the next procedure in the table takes at the end.
    groups: bool,
    /// Whether its string may have several words.
    takes_words: bool,
    /// Whether all that it does is print its last parameter.
    prints: bool,
    /// Whether it only keeps its parameter for later, which may then be an unknown value.
    holds: bool,
    /// Whether it gives values to the elements of the array that it takes.
    fills: bool,
    action: Action,
    /// For an enquiry such as `maxint`, its value, which stands in for the action.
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

/// A standard procedure.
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
    /// For a string of several words: in a text, and in the name of an area.
    pub const WRITE_WORD: Standard = Standard { system: 2, index: 2 };
    pub const BEGIN_NAME: Standard = Standard { system: 2, index: 3 };
    pub const ADD_TO_NAME: Standard = Standard { system: 2, index: 4 };
    /// The fault at the end of a `for` body that a jump has entered.
    pub const NO_LOOP: Standard = Standard { system: 2, index: 5 };

    fn procedure(self) -> &'static Procedure {
        let system = usize::from(self.system);
        &SYSTEMS.get(system).copied().unwrap_or_else(|| BUILT_IN[system - SYSTEMS.len()].procedures)
            [usize::from(self.index)]
    }

    /// The procedure that gives the bits of one type another, unless they are the same.
    pub fn retyping(from: Type, to: Type) -> Option<Standard> {
        let index = gier::UNNAMED.iter().position(|it| {
            it.parameters == [Takes::Value(from)] && it.names[0].eq_ignore_ascii_case(to.name())
        })?;
        Some(Standard { index: index as u8, ..Standard::CHOICE })
    }

    /// The procedure of a built-in library, by its name in any letter case.
    pub fn built_in(library: usize, name: &str) -> Option<Standard> {
        let index = BUILT_IN[library]
            .procedures
            .iter()
            .position(|it| it.names[0].eq_ignore_ascii_case(name))?;
        Some(Standard { system: (SYSTEMS.len() + library) as u8, index: index as u8 })
    }

    /// If items may follow its parameters: the procedure for each of them, and the one for the end.
    pub fn for_items(self) -> Option<[Standard; 2]> {
        self.procedure()
            .lists
            .then(|| [1, 2].map(|after| Standard { index: self.index + after, ..self }))
    }

    /// If it takes groups of parameters, the procedure for the end.
    pub fn after_groups(self) -> Option<Standard> {
        self.procedure().groups.then_some(Standard { index: self.index + 1, ..self })
    }

    /// How it takes the member of a list that has so many before it.
    pub fn takes(self, index: usize) -> Option<Takes> {
        let Procedure { parameters, repeats, groups, .. } = *self.procedure();
        let index = match index {
            _ if repeats => index.min(parameters.len() - 1),
            1.. if groups => 1 + (index - 1) % (parameters.len() - 1),
            _ => index,
        };
        parameters.get(index).copied()
    }

    /// Whether its string may have several words.
    pub fn takes_words(self) -> bool {
        self.procedure().takes_words
    }

    /// The number by which an order names it.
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

    /// Whether the last parameter may be repeated. The procedure is then called once for each.
    pub fn repeats(self) -> bool {
        self.procedure().repeats
    }

    /// Whether all that it does is print its last parameter.
    pub fn prints(self) -> bool {
        self.procedure().prints
    }

    /// Whether it only keeps its parameter for later.
    pub fn holds(self) -> bool {
        self.procedure().holds
    }

    /// Whether it gives values to the elements of the array that it takes.
    pub fn fills(self) -> bool {
        self.procedure().fills
    }

    /// The type of what a call leaves on the operand stack. A layout stays there for the next number, and a
    /// first parameter for the next group.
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

    /// Its value, if it is an enquiry such as `maxint`.
    pub fn value_on(self, machine: Machine) -> Option<Word> {
        Some(self.procedure().value?(machine))
    }

    pub fn call(self, host: &mut dyn Host, arguments: Arguments) -> Outcome<Word> {
        self.value_on(host.machine()).map_or_else(|| (self.procedure().action)(host, arguments), Ok)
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

/// Which standard names there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Environment {
    #[default]
    Report,
    /// The GIER's too. Its `outchar` and `inchar` give way to the Report's.
    Gier,
    /// The same, but they do not.
    Tape,
}

impl Environment {
    /// Every standard name, with what it stands for. Of two alike, the first counts.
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

    /// What a procedure that is refused by name is for.
    pub fn left_out(self, name: &str) -> Option<&'static str> {
        gier::left_out(name).filter(|_| self != Environment::Report)
    }
}
