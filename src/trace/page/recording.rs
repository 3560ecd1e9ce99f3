//! The definition of the viewer's data. It is JSON, and each field has its Rust name in camel case.
//!
//! A symbol of the source is known by its *place*, the offset of its first byte in the text. A Polish
//! symbol or an order is known by its *index*.
//!
//! # Steps
//!
//! A [`Stage`] keeps its steps by columns: `shared[columns.why[7]]` is the reason for step 7. In pass 6 a symbol
//! has one step for each operator that it unstacks, and one for itself. The columns are:
//!
//! | In | Columns |
//! |---|---|
//! | Every stage | Those that `model.rs` gives to `VIEWER`. Most have the names and values of `docs/traces.md` |
//! | | `at`, the place of the source symbol; `part`, which of that symbol's steps this is, from 0; `isLastPart`; `endsItem` |
//! | | `polishFrom`, `polishTo`, `ordersFrom`, `ordersTo`: the ranges of the Polish symbols and orders that the step emits or carries out. Each `…To` is exclusive |
//! | Pass 6 | `symbols`, the operators without their types; `compared`, a `Compared` or `null`; `isDecision`, whether the step compares or unstacks; `operatorsChange` and `typesChange` |
//! | Evaluation | `stackChange` |
//! | Pass 7 | `operandsChange`; `reasons`, a list of `Reason` |
//! | Machine | `registers` and `cells`, each a list of `Holder` |
//! | Both runs | `storedIn`, the `Home` of a variable that the step has stored; `changedFrames`, a list of [`ChangedFrame`] |
//!
//! Each `…Change` is a `StackChange`. That type, `Compared`, `Reason` and `Holder` are in `trace/records.rs`, and
//! `Home` is in `step/mod.rs`. A step that lacks a column has `null` in it.
//!
//! # Shared values
//!
//! Most values recur in many steps. So each value is stored once, in `shared`, and a column holds indices into
//! `shared`. A list or an object in `shared` also holds indices, which always point to earlier entries:
//!
//! ```text
//! "shared": [null, "a", "b", [1, 2], {"stack": 3}]      value 4 is {"stack": ["a", "b"]}
//! ```

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use crate::present::diagnostic;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Recording<'a> {
    /// The name of the source's file.
    pub name: Cow<'a, str>,
    #[serde(flatten)]
    pub program: Program<'a>,
    pub diagnostics: Vec<Diagnostic>,
    /// For each value that practice may ask for, the spellings that count as right. The lists are
    /// empty in the playground, which asks the library's judge.
    pub values: BTreeMap<String, Vec<String>>,
    /// The spellings of the Polish symbols. Only the recorded page has them.
    pub spellings: Vec<Spelling>,
    /// The stages that have any step.
    pub stages: Vec<Stage>,
    pub shared: Vec<Value>,
}

/// What the viewer knows of a source besides its steps.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Program<'a> {
    /// Whether the source is Algol. If not, it is a sentence for a table of operators.
    pub is_algol: bool,
    pub compiles: bool,
    /// The types that were assumed for undeclared names, in words, or an empty string.
    pub assumed: String,
    pub priorities: Vec<Priority>,
    /// The contents of the three panes. A very long pane holds only the parts near the recorded steps.
    pub source: Vec<SourceLine<'a>>,
    pub polish: Vec<PolishSymbol>,
    pub orders: Vec<Order>,
}

/// An entry of the table of priorities.
#[derive(Serialize)]
pub(super) struct Priority {
    pub symbol: String,
    pub priority: i64,
}

#[derive(Serialize)]
pub(super) struct SourceLine<'a> {
    pub number: usize,
    pub pieces: Vec<Piece<'a>>,
}

/// A symbol of the source, which has a place, or the text between two symbols.
#[derive(Serialize)]
pub(super) struct Piece<'a> {
    pub text: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<u32>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PolishSymbol {
    pub index: usize,
    /// The place of the source symbol that it comes from.
    pub place: u32,
    pub text: String,
    /// The text without types.
    pub plain: String,
    /// The type of its result, if it has one, as pass 6 puts it on the type stack.
    pub r#type: Option<&'static str>,
    /// Whether it is the first symbol of an item.
    pub begins_line: bool,
    /// Its children in the tree of the expression: the indices of its operands, from left to right.
    pub operands: Vec<usize>,
}

#[derive(Serialize)]
pub(super) struct Order {
    pub index: usize,
    /// The indices of the Polish symbols that the order comes from: first the symbol that emitted it, and
    /// then any name or constant that is its address.
    pub origins: Vec<usize>,
    /// The order's label, or an empty string.
    pub label: String,
    pub order: String,
    pub meaning: String,
}

#[derive(Serialize)]
pub(super) struct Diagnostic {
    /// The fields of `gier check --format json`.
    #[serde(flatten)]
    pub summary: diagnostic::Summary,
    /// The bytes of the source that it points at.
    pub from: usize,
    pub to: usize,
    pub hints: Vec<String>,
    /// The diagnostic as the command draws it.
    pub text: String,
}

/// The ways to write some Polish symbols in practice. A symbol that is not listed has only its text.
#[derive(Serialize)]
pub(super) struct Spelling {
    /// The indices of the symbols.
    pub symbols: Vec<usize>,
    #[serde(flatten)]
    pub ways: crate::verify::Spellings,
}

#[derive(Serialize)]
pub(super) struct Stage {
    /// `pass6`, `eval`, `pass7` or `machine`.
    pub name: &'static str,
    pub title: &'static str,
    /// Whether the stage has further steps that are not in this recording.
    pub cut: bool,
    /// For each column, one index into `shared` for each step.
    pub columns: BTreeMap<&'static str, Vec<usize>>,
}

/// A frame that the step has changed. Frames are numbered from the main program's, which is 0.
#[derive(Serialize)]
pub(super) struct ChangedFrame<'a> {
    pub number: usize,
    pub routine: &'a str,
    /// For a thunk, the actual parameter that it evaluates.
    pub actual: Option<&'a str>,
    /// The line of the call, and the number of the frame in which the routine was declared.
    pub line: Option<usize>,
    pub enclosing: Option<usize>,
    pub variables: Vec<Variable<'a>>,
    pub names: Vec<NameParameter<'a>>,
    /// In the evaluation, what waits on the frame's stack while a call is under way, bottom first.
    pub stack: Vec<String>,
    pub expressions: Vec<&'a str>,
    /// How many entries at the bottom of that stack are left out.
    pub omitted: usize,
}

/// A simple variable has a `value`, and an array has `array`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variable<'a> {
    pub name: &'a str,
    /// The number of its declaration. A step's `storedIn` refers to the variable by this number.
    pub declaration: Option<usize>,
    pub is_own: bool,
    /// Whether a running inner block has declared the same name again.
    pub is_outer: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub array: Option<Array>,
}

#[derive(Serialize)]
pub(super) struct Array {
    /// The first elements, row by row, and how many the array has in all.
    pub elements: Vec<String>,
    pub length: usize,
    pub bounds: Vec<Bounds>,
}

/// The bounds of one subscript. They are strings, since a JavaScript number may not hold them exactly.
#[derive(Serialize)]
pub(super) struct Bounds {
    pub lower: String,
    pub upper: String,
}

#[derive(Serialize)]
pub(super) struct NameParameter<'a> {
    pub name: &'a str,
    /// The actual parameter, and the frame in which it is evaluated. A constant needs no frame.
    pub text: &'a str,
    pub frame: Option<usize>,
}
