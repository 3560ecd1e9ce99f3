//! The state of a run as data, for the engines' traces.

use super::array::list;
use super::{ActualKind, Address, Description, Runtime, frame};
use crate::arithmetic::{Type, Value, Word, integer, is_true, real};
use crate::step::{Datum, RunState, Variable, View};
use crate::tables::{Cells, Class, Kind, MAIN, Origin, RESULT, RoutineId};

/// So many variables are listed, and so many elements of an array.
const MOST_VARIABLES: usize = 40;
const MOST_ELEMENTS: usize = 10;

pub(crate) struct Inspector {
    pub cells: Cells,
}

impl Inspector {
    pub fn new(runtime: &mut Runtime) -> Inspector {
        runtime.channels.echo = Some(String::new());
        Inspector { cells: runtime.tables.cells() }
    }

    /// A word of any type.
    pub fn show(&self, runtime: &Runtime, frame: usize, ty: Type, word: Word) -> Datum {
        let (tables, description) = (runtime.tables, Description(word));
        match ty {
            Type::Integer => Datum::Integer(integer(word)),
            Type::Real => Datum::Real(real(word)),
            Type::Boolean if tables.pools.layout_at(word).is_none() => {
                Datum::Boolean(is_true(word))
            }
            Type::Address => Datum::Place(self.place(runtime, frame, Address(word))),
            Type::Label | Type::Parameter if word == 0 => Datum::Text("nowhere".into()),
            Type::Label => Datum::Text(tables.name_of(description.decl()).into()),
            Type::Parameter => Datum::Parameter(match description.kind() {
                ActualKind::Array => {
                    let array = runtime.arrays.get(description.place());
                    array.map_or("", |array| tables.name_of(array.decl)).into()
                }
                _ => description.described().name(tables),
            }),
            _ => Datum::Text(tables.pools.show(Value::new(ty, word))),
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

    /// The variables in this frame and those round it.
    fn variables(&self, runtime: &Runtime, frame: usize) -> Vec<Variable> {
        let (tables, mut variables) = (runtime.tables, Vec::new());
        let outward =
            |&routine: &RoutineId| (routine != MAIN).then(|| tables.routine(routine).parent);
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
                    let show =
                        |&element| self.show(runtime, frame, Description(word).ty(), element);
                    let elements = array.cells.iter().take(MOST_ELEMENTS).map(show).collect();
                    Datum::Array { elements, length: array.cells.len() }
                }
                _ => continue,
            };
            variables.push(Variable { name: tables.name_of(id).into(), value });
        }
        variables
    }

    /// What a step has printed, and what it has stored through an address. It is forgotten here.
    pub fn effects(&self, runtime: &mut Runtime) -> Effects {
        Effects {
            printed: runtime.channels.echo.replace(String::new()).unwrap_or_default(),
            stored: runtime.last_stored.take(),
        }
    }

    pub fn state(
        &self,
        runtime: &Runtime,
        frame: usize,
        effects: Effects,
        view: &View,
    ) -> RunState {
        let stored = effects.stored.and_then(|address| {
            let word = runtime.load_at(address, address.ty()).ok()?;
            let value = self.show(runtime, frame, address.ty(), word);
            Some(Variable { name: self.place(runtime, frame, address), value })
        });
        let variables = if view.variables { self.variables(runtime, frame) } else { Vec::new() };
        RunState { stored, printed: effects.printed, variables }
    }
}

pub(crate) struct Effects {
    printed: String,
    stored: Option<Address>,
}
