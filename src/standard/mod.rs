//! The standard procedures: their names, parameters and types.

pub(crate) mod gier;

use crate::arithmetic::{Function, Type};
use crate::tables::Kind;

/// How a standard procedure takes one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Value(Type),
    /// A variable that is to be given a number of this type.
    Variable(Type),
}

const INTEGER: Takes = Takes::Value(Type::Integer);
const REAL: Takes = Takes::Value(Type::Real);
const STRING: Takes = Takes::Value(Type::String);
const LAYOUT: Takes = Takes::Value(Type::Boolean);
const TO_INTEGER: Takes = Takes::Variable(Type::Integer);
const TO_REAL: Takes = Takes::Variable(Type::Real);

macro_rules! standard {
    ($($variant:ident $name:literal [$($takes:expr),*] $ty:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Standard { $($variant,)* }

        const TABLE: &[(Standard, &str, &[Takes], Type)] =
            &[$((Standard::$variant, $name, &[$($takes),*], Type::$ty),)*];
    };
}

standard! {
    MaxInt         "maxint"         []                             Integer;
    MaxReal        "maxreal"        []                             Real;
    MinReal        "minreal"        []                             Real;
    Epsilon        "epsilon"        []                             Real;
    Length         "length"         [STRING]                       Integer;
    Stop           "stop"           []                             None;
    Fault          "fault"          [STRING, REAL]                 None;
    OutInteger     "outinteger"     [INTEGER, INTEGER]             None;
    OutReal        "outreal"        [INTEGER, REAL]                None;
    OutString      "outstring"      [INTEGER, STRING]              None;
    OutChar        "outchar"        [INTEGER, STRING, INTEGER]     None;
    OutTerminator  "outterminator"  [INTEGER]                      None;
    InInteger      "ininteger"      [INTEGER, TO_INTEGER]          None;
    InReal         "inreal"         [INTEGER, TO_REAL]             None;
    InChar         "inchar"         [INTEGER, STRING, TO_INTEGER]  None;
    // GIER Algol III and 4. Here begins what only `Library::Gier` has.
    Write          "write"          [LAYOUT, REAL]                 None;
    WriteInteger   "writeinteger"   [LAYOUT, INTEGER]              None;
    Output         "output"         [LAYOUT, REAL]                 None;
    WriteText      "writetext"      [STRING]                       None;
    OutText        "outtext"        [STRING]                       None;
    WriteChar      "writechar"      [INTEGER]                      None;
    OutCode        "outchar"        [INTEGER]                      None;
    WriteCr        "writecr"        []                             None;
    OutCr          "outcr"          []                             None;
    OutSp          "outsp"          [INTEGER]                      None;
    Select         "select"         [INTEGER]                      Integer;
    KbOn           "kbon"           []                             Boolean;
    ReadInteger    "readinteger"    []                             Integer;
    ReadReal       "readreal"       []                             Real;
    InOne          "inone"          []                             Real;
    TypeIn         "typein"         []                             Real;
    Input          "input"          [TO_REAL]                      None;
    Lyn            "lyn"            []                             Integer;
    TypeChar       "typechar"       []                             Integer;
    InCode         "inchar"         []                             Integer;
    // Here begins what no name stands for: `input` of a whole array, and the check of a `case`.
    InputArray     "input"          []                             None;
    Choice         "choice"         [INTEGER, INTEGER]             Integer;
}

/// The Danish edition's names for the same procedures.
const DANISH: [(&str, Standard); 15] = [
    ("skrv", Standard::Output),
    ("tryk", Standard::Output),
    ("skrvtekst", Standard::WriteText),
    ("tryktekst", Standard::OutText),
    ("skrvtegn", Standard::WriteChar),
    ("tryktegn", Standard::OutCode),
    ("skrvvr", Standard::WriteCr),
    ("trykvr", Standard::OutCr),
    ("skrvml", Standard::OutSp),
    ("trykml", Standard::OutSp),
    ("læs", Standard::Input),
    ("læst", Standard::InOne),
    ("læstegn", Standard::InCode),
    ("tast", Standard::TypeIn),
    ("tasttegn", Standard::TypeChar),
];

/// The GIER's procedures that are refused by name, with what they are for.
const LEFT_OUT: [(&str, &str); 4] = [
    (
        "todrum fromdrum drumplace tiltromle fratromle tromleplads put get where reserve cancel il us trackstransferred",
        "the drum, the disc or the buffer store",
    ),
    ("gier gierproc gierdrum system absaddress", "machine code"),
    ("pack split", "bit patterns"),
    (
        "outcopy writecopy trykkopi skrvkopi outsum outclear setchar checksum readstring readgeneral",
        "the direct handling of paper tape",
    ),
];

/// Which standard names there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Library {
    #[default]
    Report,
    /// The GIER's too. Its `outchar` and `inchar` give way to the Report's.
    Gier,
    /// The same, but they do not.
    Tape,
}

impl Library {
    /// What a procedure that is refused by name is for.
    pub fn left_out(self, name: &str) -> Option<&'static str> {
        let found = LEFT_OUT.iter().find(|(names, _)| {
            self != Library::Report && names.split(' ').any(|known| known == name)
        });
        found.map(|&(_, what)| what)
    }
}

impl Standard {
    pub fn from_number(number: u32) -> Standard {
        TABLE[number as usize].0
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn parameters(self) -> &'static [Takes] {
        TABLE[self as usize].2
    }

    pub fn ty(self) -> Type {
        TABLE[self as usize].3
    }

    /// How a call is written: `outreal(integer, real)`.
    pub fn form(self) -> String {
        let words = self.parameters().iter().map(|takes| match takes {
            Takes::Value(Type::Boolean) => "layout",
            Takes::Value(ty) => ty.name(),
            Takes::Variable(_) => "variable",
        });
        match words.collect::<Vec<_>>().join(", ") {
            list if list.is_empty() => self.name().into(),
            list => format!("{}({list})", self.name()),
        }
    }

    /// Whether the last parameter may be repeated. The procedure is then called once for each.
    pub fn repeats(self) -> bool {
        use Standard::*;
        matches!(self, Write | WriteInteger | Output | WriteText | OutText | Input)
    }

    /// The type of what a call leaves on the operand stack. A layout stays there for the next number.
    pub fn leaves(self) -> Type {
        if self.repeats() && self.parameters().len() > 1 { Type::Boolean } else { self.ty() }
    }

    /// Every standard name, with what it stands for and its type. Of two alike, the first counts.
    pub fn all(library: Library) -> impl Iterator<Item = (&'static str, Kind, Type)> {
        let (report, gier) =
            TABLE[..Standard::InputArray as usize].split_at(Standard::Write as usize);
        let (first, second, danish) = match library {
            Library::Report => (report, &gier[..0], &DANISH[..0]),
            Library::Gier => (report, gier, &DANISH[..]),
            Library::Tape => (gier, report, &DANISH[..]),
        };
        let procedures = first
            .iter()
            .chain(second)
            .map(|&(it, name, ..)| (name, it))
            .chain(danish.iter().copied());
        let functions =
            Function::ALL.into_iter().map(|f| (f.name(), Kind::Function(f), f.result()));
        // The last character that was read is a variable, in English and in Danish.
        let variables = ["char", "tegn"].into_iter().filter(move |_| library != Library::Report);
        let procedures = procedures.map(|(name, it)| (name, Kind::Standard(it), it.ty()));
        functions
            .chain(procedures)
            .chain(variables.map(|name| (name, Kind::Variable, Type::Integer)))
    }

    /// What a standard name stands for, in any letter case.
    pub fn find(name: &str, library: Library) -> Option<(Kind, Type)> {
        let found =
            Standard::all(library).find(|(standard, ..)| standard.eq_ignore_ascii_case(name));
        found.map(|(_, kind, ty)| (kind, ty))
    }
}
