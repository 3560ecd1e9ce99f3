//! A step of a pass or of a run, as data. Every trace format is written from these steps, and users
//! of the library receive the same steps.
//!
//! A step handles one symbol or one order, and holds the state *after* it. Stacks are listed bottom first.
//! For example, pass 6 takes these steps for `a + b` with real variables:
//!
//! ```text
//! symbol  operators  types  output
//! a                  real   a
//! +       real+
//! b       real+      real   b
//! ;                  real   real+
//! ```
//!
//! A step of a pass may do several things, such as unstacking two operators. Each is a *part* of the step,
//! and has an entry in the step's `rows`. Reasons are text for people, and their wording may change.

mod change;
mod datum;
mod observer;
mod translation;

use std::fmt;
use std::ops::Range;

pub(crate) use change::{Change, Tracked};
pub use datum::Datum;
pub(crate) use observer::{Observer, Unobserved, View, Watch};
pub use translation::{TranslationRow, TranslationStep, WaitingWord};

pub use crate::arithmetic::Type;

/// A pass, or a run of what it has emitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// From Algol to the Polish string.
    Pass6,
    /// The run of the Polish string on an operand stack.
    Eval,
    /// From the Polish string to orders.
    Pass7,
    /// The run of the orders on the register machine.
    Machine,
}

impl Stage {
    pub(crate) const ALL: [Stage; 4] = [Stage::Pass6, Stage::Eval, Stage::Pass7, Stage::Machine];

    /// The name that the command and its JSON use: `pass6`, `eval`, `pass7` or `machine`.
    pub fn name(self) -> &'static str {
        ["pass6", "eval", "pass7", "machine"][self as usize]
    }
}

/// One step of a stage.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// Pass 6 has taken a symbol of the source.
    Pass6(Pass6Step),
    /// The evaluator has carried out a Polish symbol.
    Eval(EvalStep),
    /// Pass 7 has taken a Polish symbol.
    Pass7(Pass7Step),
    /// The machine has carried out an order.
    Machine(MachineStep),
    /// The translation with an [`OperatorTable`](crate::OperatorTable) has taken a word. Its stage is pass 6.
    Translation(TranslationStep),
}

/// The fields that the steps of all stages share. [`Step`]'s methods say what each field means.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Common {
    pub at: usize,
    pub why: String,
    pub error: Option<&'static str>,
    pub ends_item: bool,
}

impl Step {
    fn common(&self) -> &Common {
        match self {
            Step::Pass6(Pass6Step { common, .. })
            | Step::Eval(EvalStep { common, .. })
            | Step::Pass7(Pass7Step { common, .. })
            | Step::Translation(TranslationStep { common, .. })
            | Step::Machine(MachineStep { common, .. }) => common,
        }
    }

    /// The stage that has taken the step.
    pub fn stage(&self) -> Stage {
        match self {
            Step::Pass6(_) | Step::Translation(_) => Stage::Pass6,
            Step::Eval(_) => Stage::Eval,
            Step::Pass7(_) => Stage::Pass7,
            Step::Machine(_) => Stage::Machine,
        }
    }

    /// The byte offset in the text of the source symbol that the step comes from.
    pub fn at(&self) -> usize {
        self.common().at
    }

    /// The symbol that was taken, or the order that was carried out.
    pub fn symbol(&self) -> &str {
        match self {
            Step::Pass6(Pass6Step { symbol, .. })
            | Step::Eval(EvalStep { symbol, .. })
            | Step::Translation(TranslationStep { symbol, .. })
            | Step::Pass7(Pass7Step { symbol, .. }) => symbol,
            Step::Machine(step) => &step.order,
        }
    }

    /// The reason, in words.
    pub fn why(&self) -> &str {
        &self.common().why
    }

    /// The code of the error that the step has found. A step with an error is the last step of its stage.
    pub fn error(&self) -> Option<&'static str> {
        self.common().error
    }

    /// Whether this is the last step of an item of an expression file.
    pub fn ends_item(&self) -> bool {
        self.common().ends_item
    }

    /// The state of the run, for a step of the evaluator or the machine. A step of a pass has none.
    pub fn run(&self) -> Option<&RunState> {
        match self {
            Step::Eval(step) => Some(&step.run),
            Step::Machine(step) => Some(&step.run),
            Step::Pass6(_) | Step::Pass7(_) | Step::Translation(_) => None,
        }
    }
}

/// A step of pass 6.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pass6Step {
    /// The input symbol, in the reference spelling.
    pub symbol: String,
    /// The operator stack.
    pub operators: Stack<WaitingOperator>,
    /// The type stack.
    pub types: Stack<Type>,
    /// The Polish symbols that the step has emitted.
    pub output: Vec<String>,
    /// The indices of those symbols in the whole Polish string.
    pub polish: Range<usize>,
    /// The operators and conversions in `output`, each with the operand types that decided it.
    pub choices: Vec<Choice>,
    /// The parts of the step: one for each operator that it unstacks, and one for the input symbol's own
    /// action. The list is empty unless the trace's options ask for rows.
    pub rows: Vec<Pass6Row>,
    pub(crate) common: Common,
}

/// An operator or a conversion that pass 6 has chosen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The Polish symbol.
    pub operator: String,
    /// The types of its operands, before any is converted.
    pub operands: Vec<Type>,
    /// The type of its result.
    pub result: Type,
    /// The reason, in words.
    pub why: String,
}

/// A part of a step of pass 6, with the state after it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pass6Row {
    /// The operator stack.
    pub operators: Stack<WaitingOperator>,
    /// The type stack.
    pub types: Stack<Type>,
    /// The Polish symbols that this part has emitted.
    pub output: Vec<String>,
    /// The length of the Polish string after this part.
    pub polish_end: usize,
    /// The two priorities that this part has compared: the input symbol's, and then a waiting operator's.
    pub compared: Option<[WaitingOperator; 2]>,
    /// The reason, in words.
    pub why: String,
    pub(crate) part: Part,
    pub(crate) types_change: Change,
}

/// What a part of a step has done, in pass 6 or in the translation with a table.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Part {
    /// The indices, in the whole output, of the symbols that the part has emitted.
    pub polish: Range<usize>,
    /// Whether an operator has left the stack for the output.
    pub unstacks: bool,
    pub operators_change: Change,
}

/// A step of the evaluation of the Polish string.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EvalStep {
    /// The Polish symbol.
    pub symbol: String,
    /// The symbol's index in the Polish string.
    pub index: usize,
    /// The operand stack of the innermost call.
    pub stack: Stack<Operand>,
    /// What the step has stored or printed, and the calls that are under way.
    pub run: RunState,
    pub(crate) change: Change,
    pub(crate) common: Common,
}

/// A step of pass 7.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pass7Step {
    /// The Polish symbol.
    pub symbol: String,
    /// The symbol's index in the Polish string.
    pub index: usize,
    /// Where each waiting operand is: a constant, a variable, a working cell or the accumulator.
    pub operands: Stack<String>,
    /// The subexpression that each entry of `operands` stands for.
    pub holds: Stack<String>,
    /// The orders that the step has emitted.
    pub orders: Vec<String>,
    /// The indices of those orders in the whole program.
    pub code: Range<usize>,
    /// The stores into working cells among those orders.
    pub moves: Vec<Move>,
    /// The parts of the step: one for each order, and one for each decision that needs no order. The list
    /// is empty unless the trace's options ask for rows.
    pub rows: Vec<Pass7Row>,
    /// For each order whose address is an operand: the index of the order, and the index of the Polish
    /// symbol that made the operand. Like `rows`, the list is filled only on request.
    pub(crate) addresses: Vec<(usize, usize)>,
    /// What the step has done to `operands`.
    pub(crate) change: Change,
    pub(crate) common: Common,
}

/// A store in a working cell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// The subexpression that is stored.
    pub value: String,
    /// The cell, such as `w1`.
    pub to: String,
}

/// A part of a step of pass 7.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pass7Row {
    /// The order, if the part has one.
    pub order: Option<String>,
    /// The reason, in words.
    pub why: String,
}

/// A step of the register machine.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MachineStep {
    /// The order.
    pub order: String,
    /// The order's index in the whole program.
    pub index: usize,
    /// What the accumulator is called now: `R`, or `RF` when it holds a real.
    pub accumulator_name: &'static str,
    /// The accumulator.
    pub accumulator: Datum,
    /// The register M.
    pub m: Datum,
    /// The register p: where the current frame begins, counted from the start of the main program's frame.
    pub p: usize,
    /// The working cells of the current frame, and the parameter cells of the next frame. A cell is listed
    /// from the order that stores into it until its last use.
    pub cells: Vec<Variable>,
    /// What the step has stored or printed, and the calls that are under way.
    pub run: RunState,
    /// Whether the order has put a value in the register, even if that equals the old value.
    pub(crate) writes_accumulator: bool,
    pub(crate) writes_m: bool,
    /// Whether the register has a new value.
    pub(crate) changes_m: bool,
    pub(crate) changes_p: bool,
    pub(crate) common: Common,
}

/// What a step of the evaluator or the machine shows besides its stack or its registers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RunState {
    /// The variable or the cell that the step has given a value.
    pub stored: Option<Variable>,
    /// What the step has printed.
    pub printed: String,
    /// How many calls are under way, those of thunks included.
    pub depth: usize,
    /// The main program's frame, and above it the frames of those calls. The stack is empty unless the
    /// trace's options ask for frames.
    pub frames: Stack<Frame>,
    /// The frame and the declaration of `stored`, unless it is a working cell or a parameter cell.
    pub(crate) stored_in: Option<Home>,
    /// The number and the contents of each frame that may have changed, if `View::changed_frames` is set.
    pub(crate) changed_frames: Vec<(usize, Frame)>,
}

/// Identifies a variable or an array element. A name is not enough, since several blocks or calls
/// can each have a variable of that name.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct Home {
    /// The number of the frame, and the number of the declaration.
    pub frame: usize,
    pub declaration: usize,
    /// For an element, its place in the array, counted row by row from 0.
    pub element: Option<usize>,
}

/// The frame of a call. Frames are numbered from the main program's, which is 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The name of the procedure, the switch or the thunk.
    pub routine: String,
    /// For a thunk, the actual parameter that it evaluates.
    pub actual: Option<String>,
    /// The line of the call. The main program has none.
    pub line: Option<usize>,
    /// The frame in which the routine was declared.
    pub enclosing: Option<usize>,
    /// The variables, arrays and value parameters of the blocks that are running.
    pub variables: Vec<Variable>,
    /// The variables that are left out of `variables`, because a later one has the same name.
    pub(crate) hidden: Vec<Variable>,
    /// The parameters that are called by name.
    pub names: Vec<NameParameter>,
    /// In the evaluator, the values that wait on this frame's operand stack. Parameters that a call has
    /// already taken are left out.
    pub stack: Option<Stack<Operand>>,
}

/// A formal parameter that is called by name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NameParameter {
    /// Its name.
    pub name: String,
    /// Its actual parameter.
    pub text: String,
    /// The frame in which the actual parameter is evaluated.
    pub frame: usize,
    /// Whether the actual parameter is a constant, which needs no frame.
    pub(crate) is_constant: bool,
}

/// A stack, or only its top if the trace's options limit the depth.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stack<T> {
    /// How many members at the bottom are left out.
    pub omitted: usize,
    /// The remaining members, bottom first.
    pub members: Vec<T>,
}

/// An entry of the operator stack. It is displayed as in Naur's tables: `(`, `integer+`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WaitingOperator {
    /// The operator, the bracket or the delimiter.
    pub symbol: &'static str,
    /// Its priority number.
    pub priority: u8,
    /// The type of the first operand, if it is attached to the operator and the operator accepts several
    /// types there.
    pub first_operand: Option<Type>,
}

impl fmt::Display for WaitingOperator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.first_operand.map_or("", Type::name))?;
        f.write_str(self.symbol)
    }
}

/// An entry of the operand stack.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Operand {
    /// What the stack holds.
    pub value: Datum,
    /// The expression whose value this is. It is only displayed, and has no effect on the run.
    pub expression: String,
}

/// A variable or a cell, with its value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Variable {
    /// Its name, with any subscripts.
    pub name: String,
    /// Its value.
    pub value: Datum,
    /// For a variable in a frame, the number of its declaration, and whether that is `own`.
    pub(crate) declaration: Option<usize>,
    pub(crate) is_own: bool,
}

impl Variable {
    pub(crate) fn new(name: String, value: Datum) -> Variable {
        Variable { name, value, declaration: None, is_own: false }
    }
}
