//! The typed Polish (postfix) string: what pass 6 emits, and what the evaluator and pass 7 read.
//!
//! Nothing here knows the syntax of the source. Each symbol, an `Op`, takes its operands from the
//! top of an operand stack, and leaves at most one result there. `Op::operands` and `Op::result`
//! give that effect. Values carry no types at run time, except those of type `any`, so each symbol
//! states the types that it works on. With a real `x` and an integer `i`, `x := i + 1` is:
//!
//! ```text
//! printed   Op                            stack afterwards
//! x         Target(x)                     address of x
//! i         Load(Integer, i)              address of x, i
//! 1         Constant(Integer, 1)          address of x, i, 1
//! integer+  Binary { op: Add, .. }        address of x, i + 1
//! :=        Assign { float: true, .. }
//! ```
//!
//! The whole program is one flat string. Control flow is labels and jumps. A *routine* (a
//! procedure, a thunk or a switch) stands where it is declared, between `Open` and `Return`.

mod describe;
mod eval;
#[cfg(feature = "cli")]
pub(crate) mod forth;
mod print;
mod symbolic;

pub(crate) use eval::evaluate;

use crate::arithmetic::{Binary, Function, Type};
use crate::runtime::FaultNotes;
use crate::runtime::{Actual, Dynamic};
use crate::source::Pos;
use crate::standard::Standard;
use crate::tables::{BlockId, CaseId, ConstantId, DeclId, LabelId, RoutineId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Constant(Type, ConstantId),
    /// The value in a variable's cell.
    Load(Type, DeclId),
    /// The address of a variable, as a left part.
    Target(DeclId),
    /// The value of a parameter called by name.
    LoadName(Type, DeclId),
    /// The address of the variable that a parameter called by name stands for.
    TargetName(DeclId),
    /// The value of an array element. The operands are its subscripts.
    Element {
        ty: Type,
        subscripts: u16,
        array: DeclId,
    },
    /// The address of an array element.
    TargetElement {
        subscripts: u16,
        array: DeclId,
    },
    /// `t[k]`, where `t` is a formal with no specification, and may be an array or a switch. The
    /// run decides which. The result is an address if `ty` is `Type::Address`, or else a value.
    ElementOrLabel {
        ty: Type,
        formal: DeclId,
    },
    Negate(Type),
    Not,
    /// A binary operator. `left` and `right` are the types of the operands, and both are converted
    /// to `ty` for the operation. An exponent is not converted.
    Binary {
        op: Binary,
        ty: Type,
        left: Type,
        right: Type,
    },
    /// A standard function, and the type of its argument.
    Function(Function, Type),
    /// Rounds a real to an integer.
    Round,
    /// Makes the top operand real.
    Float,
    /// Makes the operand below the top one real.
    FloatSecond,
    /// `:=`, which takes an address and a value. With `float`, the value is first made real. With
    /// `keep`, it stays on the stack for another left part.
    Assign {
        ty: Type,
        float: bool,
        keep: bool,
    },
    /// A change of type or an assignment that only a value of type `any` needs.
    Dynamic(Dynamic),
    /// Prints the value of a bare expression.
    Print(Type),
    /// Throws away the value of a function that was called as a statement.
    Drop,
    Label(LabelId),
    Jump(LabelId),
    /// Jumps if the operand is false.
    Unless(LabelId),
    /// Ends a branch of a conditional expression, and jumps with its value to the `Join`. With
    /// `float` the value is made real, and with `pack` an integer becomes a value of type `any`.
    Yield {
        float: bool,
        pack: bool,
        label: LabelId,
    },
    /// Ends the last branch, and is the label where all branches meet. `float` converts only the
    /// last branch's value.
    Join {
        ty: Type,
        float: bool,
        label: LabelId,
    },
    /// Takes an index k, and jumps to the kth label of this list in the tables. If k is out of
    /// range, it does not jump.
    Case(CaseId),
    /// `V C B until`: the test of `for V := A step B until C`, which is true if
    /// (V - C) × sign(B) ≤ 0. The array holds the types of the three operands.
    Until([Type; 3]),
    /// Jumps to a label value, out of whatever blocks and calls lie between.
    Go,
    /// Clears a block's variables.
    Begin(BlockId),
    /// Frees the current frame's arrays, except those of its outermost N blocks that have arrays.
    Release(u32),
    /// Makes arrays from the bounds on the stack. `first` is the first of the arrays that share
    /// these bounds, such as `a` in `array a, b[1:n]`.
    Arrays {
        bounds: u16,
        first: DeclId,
    },
    /// Copies an array that is called by value.
    CopyArray(DeclId),
    /// Begins a routine. A run that comes here skips past the routine's `Return`; only a call
    /// enters it.
    Open(RoutineId),
    Return(Type),
    /// The description of an actual parameter, or a label as a value.
    Describe(Actual),
    Call {
        ty: Type,
        count: u16,
        routine: RoutineId,
    },
    CallFormal {
        ty: Type,
        count: u16,
        formal: DeclId,
    },
    Standard {
        it: Standard,
        count: u16,
    },
}

impl Op {
    /// What the running system is to do, if an operand or the result is of type `any`.
    #[inline(always)]
    pub fn dynamic(self) -> Option<Dynamic> {
        match self {
            Op::Binary { op, ty, left, right }
                if ty == Type::Any || left == Type::Any || right == Type::Any =>
            {
                Some(Dynamic::Binary { op, ty, left, right })
            }
            Op::Negate(Type::Any) => Some(Dynamic::Negate),
            Op::Function(f, Type::Any) => Some(Dynamic::Function(f)),
            Op::Until(types) if types.contains(&Type::Any) => Some(Dynamic::Until(types)),
            Op::Dynamic(operation) => Some(operation),
            _ => None,
        }
    }

    /// Returns the symbol with the type `any` replaced by `power`. Use it only on a string in which
    /// powers of integers are the only values of type `any`.
    #[cfg(feature = "cli")]
    pub fn with_powers_as(self, power: Type) -> Op {
        let plain = |ty| if ty == Type::Any { power } else { ty };
        match self {
            Op::Binary { op, ty, left, right } => {
                Op::Binary { op, ty: plain(ty), left: plain(left), right: plain(right) }
            }
            Op::Function(f, given) => Op::Function(f, plain(given)),
            other => other,
        }
    }

    /// How many operands the symbol takes from the stack.
    #[inline(always)]
    pub fn operands(self) -> usize {
        use Op::*;
        match self {
            Negate(_) | Not | Function(..) | Round | Float | Print(_) | Drop => 1,
            Unless(_) | Yield { .. } | Join { .. } | Case(_) | Go => 1,
            ElementOrLabel { .. } => 1,
            Binary { .. } | Assign { .. } => 2,
            Until(_) => 3,
            Dynamic(operation) => operation.operands(),
            Return(ty) => usize::from(ty != Type::None),
            Element { subscripts: count, .. }
            | TargetElement { subscripts: count, .. }
            | Arrays { bounds: count, .. }
            | Call { count, .. }
            | CallFormal { count, .. }
            | Standard { count, .. } => usize::from(count),
            _ => 0,
        }
    }

    /// The type of what the symbol leaves on the stack, or `Type::None`.
    #[inline(always)]
    pub fn result(self) -> Type {
        use Op::*;
        match self {
            Constant(ty, _) | Load(ty, _) | LoadName(ty, _) | Element { ty, .. } | Negate(ty) => ty,
            Join { ty, .. } | Call { ty, .. } | CallFormal { ty, .. } => ty,
            ElementOrLabel { ty, .. } | Assign { ty, keep: true, .. } => ty,
            Target(_) | TargetName(_) | TargetElement { .. } => Type::Address,
            Binary { op, .. } if op.is_relation() => Type::Boolean,
            Binary { ty, .. } => ty,
            Not | Until(_) => Type::Boolean,
            Function(f, _) => f.result(),
            Dynamic(operation) => operation.result(),
            Round => Type::Integer,
            Float => Type::Real,
            Describe(Actual::Label(_)) => Type::Label,
            Describe(..) => Type::Parameter,
            Standard { it, .. } => it.leaves(),
            _ => Type::None,
        }
    }
}

/// A Polish symbol, with the source symbol that it comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PolishSymbol {
    pub op: Op,
    pub at: Pos,
}

/// Returns the symbols that are outside every routine. A routine extends from `Open` to `Return`.
pub(crate) fn outside_routines(symbols: &[PolishSymbol]) -> impl Iterator<Item = PolishSymbol> {
    let mut depth = 0;
    symbols.iter().copied().filter(move |symbol| {
        depth += i32::from(matches!(symbol.op, Op::Open(_)));
        let is_outside = depth == 0;
        depth -= i32::from(matches!(symbol.op, Op::Return(_)));
        is_outside
    })
}

/// An item of an expression file, or a statement of a program.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub symbols: std::ops::Range<usize>,
    /// Its first and last source symbols.
    pub first: Pos,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub last: Pos,
}

#[derive(Debug, Default)]
pub(crate) struct Polish {
    pub symbols: Vec<PolishSymbol>,
    pub items: Vec<Item>,
    /// The indices, in ascending order, of the symbols before which pass 7 must move the accumulator
    /// and the waiting variables to working cells.
    pub saves: Vec<usize>,
    pub fault_notes: FaultNotes,
    /// What pass 6 first chose, for each symbol that it later changed for a power of integers.
    pub chosen: rustc_hash::FxHashMap<u32, Op>,
}
