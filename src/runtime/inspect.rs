//! The state of a run in words, for the engines' traces.

use super::array::list;
use super::{Actual, Address, Description, Runtime, frame};
use crate::arithmetic::{Type, Value, Word};
use crate::observe::Step;
use crate::tables::Cells;

pub(crate) struct Inspector {
    pub cells: Cells,
}

impl Inspector {
    pub fn new(runtime: &mut Runtime) -> Inspector {
        runtime.channels.echo = Some(String::new());
        Inspector { cells: runtime.tables.cells() }
    }

    /// A word of any type. An address shows as `@x`, and a description as `name(x)`.
    pub fn show(&self, runtime: &Runtime, frame: usize, ty: Type, word: Word) -> String {
        let (tables, description) = (runtime.tables, Description(word));
        match ty {
            Type::Address => format!("@{}", self.place(runtime, frame, Address(word))),
            Type::Label | Type::Parameter if word == 0 => "nowhere".into(),
            Type::Label => tables.name_of(description.id()).into(),
            Type::Parameter => {
                let id = match description.actual() {
                    Actual::Array => {
                        runtime.arrays.get(description.place()).map_or(0, |array| array.decl)
                    }
                    Actual::Constant => description.place() as u32,
                    _ => description.id(),
                };
                format!("name({})", description.actual().name(id, tables))
            }
            _ => tables.pools.show(Value::new(ty, word)),
        }
    }

    /// The name of the variable at an address.
    fn place(&self, runtime: &Runtime, frame: usize, address: Address) -> String {
        let tables = runtime.tables;
        if let Some(array) = runtime.arrays.get(address.array()).filter(|_| address.array() != 0) {
            return format!(
                "{}[{}]",
                tables.name_of(array.decl),
                list(&array.subscripts(address.offset()))
            );
        }
        let mut frames = frame::callers(&runtime.store, frame, runtime.main).take(10_000);
        let holder = frames.find(|&frame| frame <= address.offset()).unwrap_or(runtime.main);
        let cell =
            (frame::routine(&runtime.store, holder), address.offset().wrapping_sub(holder) as u32);
        self.cells.get(&cell).map_or("variable", |&decl| tables.name_of(decl)).into()
    }

    /// What a step has printed, and what it has stored through an address. It is forgotten here.
    pub fn effects(&self, runtime: &mut Runtime) -> Effects {
        Effects {
            printed: runtime.channels.echo.replace(String::new()).unwrap_or_default(),
            stored: runtime.last_stored.take(),
        }
    }

    pub fn write_effects(
        &self,
        runtime: &Runtime,
        frame: usize,
        effects: Effects,
        step: &mut Step,
    ) {
        step.printed = effects.printed;
        if let Some((address, Ok(word))) =
            effects.stored.map(|address| (address, runtime.load_at(address, address.ty())))
        {
            step.stored.push_str(&self.place(runtime, frame, address));
            step.stored.push_str(&self.show(runtime, frame, address.ty(), word));
        }
    }
}

pub(crate) struct Effects {
    printed: String,
    stored: Option<Address>,
}
