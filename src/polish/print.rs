//! The Polish string as text. Listings and traces use this one printer.

use super::{Item, Op, Polish};
use crate::arithmetic::{Binary, Type};
use crate::tables::{Purpose, Tables};

impl Op {
    /// Appends the symbol's text to `out`. With `plain`, operators have no types, as Naur printed
    /// them in 1962: `+` for `real+`.
    pub fn write(self, out: &mut String, tables: &Tables, plain: bool) {
        let mut call = |word: &str, name: &str| out.extend([word, "(", name, ")"]);
        match self {
            Op::Constant(_, id) => tables.pools.write(out, tables.pools.constants.get(id)),
            Op::Load(_, decl) | Op::Target(decl) | Op::LoadName(_, decl) | Op::TargetName(decl) => {
                out.push_str(tables.name_of(decl));
            }
            Op::Element { array, .. }
            | Op::TargetElement { array, .. }
            | Op::ElementOrLabel { formal: array, .. } => call("index", tables.name_of(array)),
            Op::Negate(_) if plain => out.push_str("neg"),
            Op::Negate(ty) => out.extend([ty.name(), "-neg"]),
            Op::Not => out.push('¬'),
            Op::Binary { op: Binary::Power, right, .. } => {
                out.push_str(match right {
                    Type::Real => "↑r",
                    Type::Any => "↑any",
                    _ => "↑i",
                });
            }
            Op::Binary { op, ty, .. } if op.is_typed() && !plain => {
                out.extend([ty.name(), op.symbol()])
            }
            Op::Binary { op, .. } => out.push_str(op.symbol()),
            Op::Function(f, _) => out.push_str(f.name()),
            Op::Dynamic(operation) => out.push_str(&operation.name()),
            Op::Round => out.push_str("round"),
            Op::Float => out.push_str("float"),
            Op::FloatSecond => out.push_str("float2"),
            Op::Assign { .. } => out.push_str(":="),
            // An item ends with its line.
            Op::Print(_) => {}
            Op::Drop => out.push_str("drop"),
            Op::Label(label) | Op::Join { label, .. } => {
                out.extend([&tables.label_name(label), ":"])
            }
            Op::Jump(label) | Op::Yield { label, .. } => call("jump", &tables.label_name(label)),
            Op::Unless(label) => call("unless", &tables.label_name(label)),
            Op::Case(case) => call("case", &tables.case_name(case)),
            Op::Until(_) => out.push_str("until"),
            Op::Go => out.push_str("goto"),
            Op::Begin(_) => out.push_str("begin"),
            Op::Release(_) => out.push_str("end"),
            Op::Arrays { first, .. } => call("array", &tables.segment_name(first)),
            Op::CopyArray(decl) => call("copy", tables.name_of(decl)),
            Op::Open(routine) => {
                let word = match tables.routine(routine).purpose {
                    Purpose::Thunk(_) => "thunk",
                    Purpose::Switch(_) => "switch",
                    _ => "procedure",
                };
                call(word, &tables.routine_name(routine));
            }
            Op::Return(_) => out.push_str("return"),
            Op::Describe(actual) => {
                let word = if self.result() == Type::Label { "label" } else { "name" };
                call(word, &actual.name(tables));
            }
            Op::Call { routine, .. } => call("call", &tables.routine_name(routine)),
            Op::CallFormal { formal, .. } => call("call", tables.name_of(formal)),
            Op::Standard { it, .. } => out.push_str(it.name()),
        }
    }

    /// Returns the symbol's text for a trace. It differs from `text` only in showing `print`, which
    /// a listing leaves out.
    pub fn step_text(self, tables: &Tables, plain: bool) -> String {
        if matches!(self, Op::Print(_)) { "print".into() } else { self.text(tables, plain) }
    }

    pub fn text(self, tables: &Tables, plain: bool) -> String {
        let mut text = String::new();
        self.write(&mut text, tables, plain);
        text
    }
}

impl Polish {
    /// One item's symbols, with blanks between them.
    pub fn line(&self, item: &Item, tables: &Tables, plain: bool) -> String {
        let mut line = String::new();
        for symbol in &self.symbols[item.symbols.clone()] {
            symbol.op.write(&mut line, tables, plain);
            line.push(' ');
        }
        line.truncate(line.trim_end().len());
        line
    }
}
