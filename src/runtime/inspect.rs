//! The state of a run in words, for the engines' traces.

use std::cell::RefCell;

use super::array::list;
use super::{Actual, Address, Description, Runtime, frame};
use crate::arithmetic::{Type, Value, Word};
use crate::observe::{List, Step, View};
use crate::tables::{Cells, Class, Kind, MAIN, Origin, RESULT};

/// So many variables are listed, and so many elements of an array.
const MOST_VARIABLES: usize = 40;
const MOST_ELEMENTS: usize = 10;
/// A prime, so that every bit of a real has a say in its slot.
const REALS: usize = 1021;

pub(crate) struct Inspector {
    pub cells: Cells,
    /// Reals that have been shown lately. Most stay in sight for many steps, and finding their digits
    /// is slow.
    reals: RefCell<Vec<(Word, String)>>,
}

impl Inspector {
    pub fn new(runtime: &mut Runtime) -> Inspector {
        runtime.channels.echo = Some(String::new());
        Inspector { cells: runtime.tables.cells(), reals: vec![Default::default(); REALS].into() }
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
            Type::Real => {
                let mut reals = self.reals.borrow_mut();
                let (known, text) = &mut reals[(word % REALS as Word) as usize];
                if *known != word || text.is_empty() {
                    text.clear();
                    tables.pools.write(text, Value::new(ty, word));
                    *known = word;
                }
                text.clone()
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

    /// The names and the values, in turn, of the variables in this frame and those round it.
    fn write_variables(&self, runtime: &Runtime, frame: usize, out: &mut List) {
        let tables = runtime.tables;
        let outward = |&routine: &u32| (routine != MAIN).then(|| tables.routine(routine).parent);
        let routines = std::iter::successors(Some(frame::routine(&runtime.store, frame)), outward)
            .take(MOST_VARIABLES);
        let decls =
            routines.flat_map(|routine| self.cells.range((routine, 0)..=(routine, u32::MAX)));
        for (&(routine, cell), &id) in decls.take(MOST_VARIABLES) {
            let (decl, word) =
                (tables.decl(id), runtime.store[runtime.frame_of(routine, frame) + cell as usize]);
            let value = match (decl.kind, runtime.arrays.get(Description(word).place())) {
                _ if decl.origin == Origin::Hidden && cell != RESULT => continue,
                (Kind::Variable, _) => self.show(runtime, frame, decl.ty, word),
                (Kind::Formal(class), _) if class != Class::Array => {
                    self.show(runtime, frame, Type::Parameter, word)
                }
                // The cell of an array whose block is not running may describe anything.
                (kind, Some(array))
                    if !array.bounds.is_empty()
                        && (array.decl == id || matches!(kind, Kind::Formal(_))) =>
                {
                    let shown =
                        array.cells.iter().take(MOST_ELEMENTS).map(|&element| {
                            Value::new(Description(word).ty(), element).to_string()
                        });
                    let more = (array.cells.len() > MOST_ELEMENTS).then(|| "…".into());
                    format!("[{}]", shown.chain(more).collect::<Vec<_>>().join(", "))
                }
                _ => continue,
            };
            out.push_str(tables.name_of(id));
            out.push_str(&value);
        }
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
        view: &View,
    ) {
        if view.variables {
            self.write_variables(runtime, frame, &mut step.lists[2]);
        }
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
