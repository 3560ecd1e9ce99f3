//! The tables that the passes share: names, constants, declarations, blocks and routines.
//!
//! Symbols and orders stay small by referring to a table entry by its number. Each table has its
//! own type of number, so a [`NameId`] (a spelling) cannot be confused with a [`DeclId`] (one
//! declaration of that spelling). A *block* is a scope. A *routine* is code that runs in a frame
//! of its own, and a *cell* is one word of that frame. Nested blocks share their routine's frame:
//!
//! ```text
//! begin real x;                 x is a cell in the frame of the routine MAIN
//!   procedure p(x); x := 1;     this x has the same NameId, but its own DeclId, in p's frame
//!   begin real y; p(y) end      y is in another block, but also in MAIN's frame
//! end
//! ```
//!
//! The scanner fills the pools. The syntax pass and `resolve` add the declarations, and pass 6
//! adds the labels, routines and variables that it generates. A fact that one pass only hands to
//! another does not belong here, but in that pass's result.

mod declaration;
mod ids;
mod pools;

pub(crate) use declaration::{Class, Decl, Kind, Origin};
pub(crate) use ids::{
    BlockId, CaseId, ConstantId, DeclId, Ids, LabelId, LoopId, NameId, RoutineId,
};
pub(crate) use pools::{Ends, Pools};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::arithmetic::{Machine, Type, Word};
use crate::source::{Pos, Span};
use crate::standard::Environment;

/// For a routine and a cell of its frame, the declaration that is stored there.
pub(crate) type Cells = std::collections::BTreeMap<(RoutineId, u32), DeclId>;

/// The routine that is the source itself. Its frame also holds the `own` variables.
pub(crate) const MAIN: RoutineId = RoutineId::from_raw_unchecked(0);
/// The block of the standard names, which encloses all other blocks.
pub(crate) const ENVIRONMENT: BlockId = BlockId::from_raw_unchecked(0);
/// Stands for "in no `for` body".
pub(crate) const NO_LOOP: LoopId = LoopId::from_raw_unchecked(0);
/// How many cells at the start of a frame are reserved for the running system.
pub(crate) const HEADER: u32 = 3;
/// The cell of a frame that holds a function's value. The parameters follow.
pub(crate) const RESULT: u32 = HEADER;
pub(crate) const FIRST_PARAMETER: u32 = RESULT + 1;

/// A scope: a block, the formal parameters of a procedure, or its body.
#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    pub parent: BlockId,
    pub routine: RoutineId,
    pub decls: Vec<DeclId>,
    /// The cells to clear on entry.
    pub cells: std::ops::Range<u32>,
    /// Whether arrays are made on entry and given up on exit.
    pub has_arrays: bool,
    /// How many blocks with arrays enclose this block within its routine. The block itself counts.
    pub array_depth: u32,
    /// Whether this is the scope of an entry of an interactive session.
    pub is_entry: bool,
    /// The span from the block's `begin` to its `end`, if it has them.
    pub extent: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Main,
    Procedure(DeclId),
    Switch(DeclId),
    /// Evaluates an actual parameter called by name. The number counts them for the listing.
    Thunk(u32),
    /// Stands in for a procedure that is passed as a parameter. The adapter takes all parameters by
    /// name, and then calls the procedure in the ordinary way.
    Adapter(DeclId),
}

/// Code that runs in a frame of its own.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    pub purpose: Purpose,
    /// The routine whose frame this one's static link points to.
    pub parent: RoutineId,
    pub ty: Type,
    pub formals: Ids<DeclId>,
    /// The innermost scope that the heading opens.
    pub body: BlockId,
    /// The variable that holds a function's value.
    pub result: Option<DeclId>,
    /// Whether any of its `for` bodies has a label.
    pub has_labelled_loop: bool,
    /// The hidden variable that says which `for` body is running. Only the default machine has it,
    /// and only if `has_labelled_loop` is set.
    pub running_loop: Option<DeclId>,
    /// How many cells of the frame come before the operand stack (or pass 7's working cells).
    pub variables: u32,
    /// The greatest depth of the operand stack, which is also room enough for the working cells.
    pub depth: u32,
    /// The length of a switch's list.
    pub choices: u32,
    /// The label just past the routine's code.
    pub skip: LabelId,
    /// A procedure with a variable number of parameters has one adapter for each number. This field
    /// links to another adapter of the same procedure.
    pub alternative: Option<RoutineId>,
    /// The actual parameter that a thunk evaluates.
    pub text: Span,
}

impl Routine {
    pub fn new(purpose: Purpose, parent: RoutineId, ty: Type) -> Routine {
        Routine {
            purpose,
            parent,
            ty,
            formals: Ids::default(),
            body: ENVIRONMENT,
            result: None,
            has_labelled_loop: false,
            running_loop: None,
            variables: FIRST_PARAMETER,
            depth: 0,
            choices: 0,
            skip: LabelId::default(),
            alternative: None,
            text: Span::default(),
        }
    }
}

/// A `for` statement. They are numbered in the order of the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loop {
    /// The positions of its `for` and of its `do`.
    pub at: Pos,
    pub body_at: Pos,
    /// How many elements the `for` list has.
    pub elements: u32,
    /// If the list has several elements, the hidden variable that says which element to resume
    /// after the body.
    pub resume: Option<DeclId>,
    /// On the GIER, each step that is not a constant is kept in a hidden variable. A pair is the
    /// position of the keyword `step`, and that variable.
    pub steps: Vec<(Pos, DeclId)>,
    /// Whether a label stands directly in the body. On the GIER, a label in an inner `for` body
    /// counts too.
    pub labelled: bool,
    /// On the GIER, for a body with a label, the variable that is true while the loop is under way.
    pub under_way: Option<DeclId>,
    /// The last `for` statement inside this one.
    pub last: LoopId,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub machine: Machine,
    pub environment: Environment,
    pub pools: Pools,
    pub decls: IndexVec<DeclId, Decl>,
    pub blocks: IndexVec<BlockId, Block>,
    pub routines: IndexVec<RoutineId, Routine>,
    pub loops: IndexVec<LoopId, Loop>,
    /// The source's own labels. Those that pass 6 makes are numbered after them.
    pub labels: IndexVec<LabelId, DeclId>,
    /// The number that the next generated label will get.
    pub next_label: LabelId,
    /// The labels among which each `case` chooses.
    pub cases: IndexVec<CaseId, Ids<LabelId>>,
    /// The built-in libraries that are in use.
    pub built_in: Vec<usize>,
    /// The purpose, in words, of each variable that the compiler has generated.
    pub hidden: FxHashMap<DeclId, &'static str>,
    /// How many arrays are `fixed` (see [`Kind::Array`]).
    pub fixed_arrays: u32,
    /// The most parameters, subscripts or bounds in any one list.
    pub longest_list: u32,
    pub is_program: bool,
    /// The data that follows the program on a tape.
    pub data: Span,
    /// The block whose variables can be given values from outside, as with `--set`.
    pub outermost: BlockId,
    /// The variables that are given values from outside, with their values.
    pub presets: Vec<(DeclId, Word)>,
}

impl Tables {
    /// Returns the tables of an empty source. They have two blocks: that of the standard names, and
    /// the source's outermost block.
    pub fn new(machine: Machine) -> Tables {
        let outermost = ENVIRONMENT + 1;
        let main = Routine { body: outermost, ..Routine::new(Purpose::Main, MAIN, Type::None) };
        let blocks = index_vec![Block::default(); 2];
        let loops = index_vec![Loop::default()];
        Tables {
            machine,
            blocks,
            routines: index_vec![main],
            loops,
            outermost,
            ..Tables::default()
        }
    }

    pub fn decl(&self, id: DeclId) -> &Decl {
        &self.decls[id]
    }

    pub fn decl_mut(&mut self, id: DeclId) -> &mut Decl {
        &mut self.decls[id]
    }

    pub fn routine(&self, id: RoutineId) -> &Routine {
        &self.routines[id]
    }

    pub fn routine_mut(&mut self, id: RoutineId) -> &mut Routine {
        &mut self.routines[id]
    }

    pub fn block(&self, id: BlockId) -> &Block {
        &self.blocks[id]
    }

    pub fn name_of(&self, decl: DeclId) -> &str {
        self.pools.names.text(self.decl(decl).name)
    }

    /// Returns the span of the source symbol that starts at `at`.
    pub fn span(&self, at: Pos) -> Span {
        self.pools.ends.span(at)
    }

    /// Returns the span from the symbol at `first` through the symbol at `last`.
    pub fn span_of(&self, first: Pos, last: Pos) -> Span {
        Span { start: first, end: self.span(last.max(first)).end }
    }

    pub fn add_routine(&mut self, routine: Routine) -> RoutineId {
        self.routines.push(routine)
    }

    /// Adds a declaration to a block. It has no cell yet.
    pub fn add_decl(
        &mut self,
        block: BlockId,
        (name, at): (NameId, Pos),
        kind: Kind,
        ty: Type,
        origin: Origin,
    ) -> DeclId {
        let id = self.decls.next_idx();
        let routine = if origin == Origin::Own { MAIN } else { self.block(block).routine };
        let cell = 0;
        let first_read = None;
        let written = false;
        self.decls.push(Decl {
            name,
            at,
            kind,
            ty,
            origin,
            block,
            routine,
            cell,
            first_read,
            written,
        });
        self.blocks[block].decls.push(id);
        id
    }

    /// Gives a declaration the next free cell of its routine's frame.
    pub fn allot(&mut self, decl: DeclId) {
        let routine = self.routine_mut(self.decl(decl).routine);
        let cell = routine.variables;
        routine.variables += 1;
        self.decl_mut(decl).cell = cell;
    }

    /// Makes `count` labels with consecutive numbers, and returns the first.
    pub fn new_labels(&mut self, count: usize) -> LabelId {
        self.next_label += count;
        self.next_label - count
    }

    pub fn label_name(&self, label: LabelId) -> String {
        match self.labels.get(label) {
            Some(&decl) => self.name_of(decl).into(),
            None => format!("L{}", label.index() - self.labels.len() + 1),
        }
    }

    /// Whether the `for` body `inner` is `outer`, or lies in it.
    pub fn is_within(&self, inner: LoopId, outer: LoopId) -> bool {
        (outer..=self.loops[outer].last).contains(&inner)
    }

    /// The label that an index picks, counting from 1.
    pub fn choose(&self, case: CaseId, index: Word) -> Option<LabelId> {
        self.cases[case].clone().nth(index.wrapping_sub(1) as usize)
    }

    /// The labels of a case: `L1`, or `L1..L4`.
    pub fn case_name(&self, case: CaseId) -> String {
        let labels = &self.cases[case];
        match labels.len() {
            1 => self.label_name(labels.start),
            _ => format!("{}..{}", self.label_name(labels.start), self.label_name(labels.end - 1)),
        }
    }

    /// The arrays that share the bounds of `first`.
    pub fn segment(&self, first: DeclId) -> Ids<DeclId> {
        match self.decl(first).kind {
            Kind::Array { segment, .. } => Ids::counted(first, segment as usize),
            _ => Ids::counted(first, 1),
        }
    }

    pub fn segment_name(&self, first: DeclId) -> String {
        self.segment(first).map(|array| self.name_of(array)).collect::<Vec<_>>().join(",")
    }

    pub fn routine_name(&self, routine: RoutineId) -> String {
        match self.routine(routine).purpose {
            Purpose::Main => "main".into(),
            Purpose::Procedure(decl) | Purpose::Switch(decl) => self.name_of(decl).into(),
            Purpose::Thunk(number) => format!("T{number}"),
            Purpose::Adapter(decl) => format!("{}_by_name", self.name_of(decl)),
        }
    }

    /// The declaration of each cell of each routine's frame.
    pub fn cells(&self) -> Cells {
        let stored = self.decls.iter_enumerated().filter(|(_, decl)| decl.cell != 0);
        stored.map(|(id, decl)| ((decl.routine, decl.cell), id)).collect()
    }

    pub fn assumed(&self) -> impl Iterator<Item = (DeclId, &Decl)> {
        self.decls.iter_enumerated().filter(|(_, decl)| decl.origin == Origin::Assumed)
    }

    /// Returns the assumed types as declarations, such as `real a, b; Boolean p`, if there are any.
    pub fn assumptions(&self) -> Option<String> {
        let group = |ty: Type| {
            let assumed = self.assumed().filter(|(_, decl)| decl.ty == ty);
            let names: Vec<_> = assumed.map(|(id, _)| self.name_of(id)).collect();
            (!names.is_empty()).then(|| format!("{ty} {}", names.join(", ")))
        };
        let groups = [Type::Integer, Type::Real, Type::Boolean].map(group);
        let groups: Vec<_> = groups.into_iter().flatten().collect();
        (!groups.is_empty()).then(|| groups.join("; "))
    }
}
