//! What a cell or a register holds, as a trace shows it.

use std::fmt;

/// The contents of a cell or a register.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Datum {
    /// An integer.
    Integer(i64),
    /// A real. It is displayed in the shortest form that reads back the same.
    Real(f64),
    /// A truth value.
    Boolean(bool),
    /// A label, a string or a layout, as a listing writes it.
    Text(String),
    /// The address of the named variable, displayed as `@x`.
    Place(String),
    /// The description of this actual parameter, displayed as `name(x)`.
    Parameter(String),
    /// A value that is not known, as the expression that it stands for.
    Unknown(String),
    /// An array.
    #[non_exhaustive]
    Array {
        /// Its first elements, row by row.
        elements: Vec<Datum>,
        /// How many elements the whole array has.
        length: usize,
        /// The lower and the upper bound of each subscript.
        bounds: Vec<(i64, i64)>,
    },
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Datum::Integer(n) => write!(f, "{n}"),
            Datum::Real(x) => write!(f, "{x:?}"),
            Datum::Boolean(truth) => write!(f, "{truth}"),
            Datum::Text(text) | Datum::Unknown(text) => f.write_str(text),
            Datum::Place(name) => write!(f, "@{name}"),
            Datum::Parameter(name) => write!(f, "name({name})"),
            Datum::Array { elements, length, .. } => {
                let mut shown: Vec<_> = elements.iter().map(Datum::to_string).collect();
                if *length > elements.len() {
                    shown.push("…".into());
                }
                write!(f, "[{}]", shown.join(", "))
            }
        }
    }
}
