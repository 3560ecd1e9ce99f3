//! The typed Polish string: what pass 6 emits, and what the evaluator and pass 7 take in.
//!
//! Nothing here knows the syntax of the source. Each symbol takes its operands from the top of an
//! operand stack, and leaves at most one result there.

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
    /// Where a variable is: a left part.
    Target(DeclId),
    /// The same two for a parameter called by name.
    LoadName(Type, DeclId),
    TargetName(DeclId),
    /// The same two for a subscripted variable.
    Element {
        ty: Type,
        subscripts: u16,
        array: DeclId,
    },
    TargetElement {
        subscripts: u16,
        array: DeclId,
    },
    /// `t[k]`, where `t` has no specification and a label may be meant. The run decides by what `t` stands
    /// for. It gives a place if `ty` is `Type::Address`, and else a value.
    ElementOrLabel {
        ty: Type,
        formal: DeclId,
    },
    Negate(Type),
    Not,
    /// `ty` is the type in which the operation is done. An exponent keeps its own.
    Binary {
        op: Binary,
        ty: Type,
        left: Type,
        right: Type,
    },
    /// A standard function, and the type of its argument.
    Function(Function, Type),
    Round,
    Float,
    /// The same for the operand below the top one.
    FloatSecond,
    /// `:=`. With `float` an integer goes to a real; with `keep` another left part waits.
    Assign {
        ty: Type,
        float: bool,
        keep: bool,
    },
    /// A change of type or an assignment that only a value of type `any` needs.
    Dynamic(Dynamic),
    /// The end of a bare expression.
    Print(Type),
    /// Throws away the value of a function that was called as a statement.
    Drop,
    Label(LabelId),
    Jump(LabelId),
    /// Jumps if the operand is false.
    Unless(LabelId),
    /// Ends a branch of a conditional expression, and jumps with its value to the `Join`.
    /// With `pack`, an integer becomes a value of type `any`.
    Yield {
        float: bool,
        pack: bool,
        label: LabelId,
    },
    /// Ends the last branch.
    Join {
        ty: Type,
        float: bool,
        label: LabelId,
    },
    /// Jumps to the label that an index picks from one of the tables' cases, if it picks any.
    Case(CaseId),
    /// `V C B until`: whether (V - C) × sign(B) ≤ 0, for operands of the three types.
    Until([Type; 3]),
    /// Jumps to a label value, out of whatever blocks and calls lie between.
    Go,
    /// Clears a block's variables.
    Begin(BlockId),
    /// Gives up this frame's arrays that lie deeper than so many blocks.
    Release(u32),
    /// Makes the arrays of a segment from their bounds.
    Arrays {
        bounds: u16,
        first: DeclId,
    },
    /// Copies an array that is called by value.
    CopyArray(DeclId),
    /// Begins a routine, whose symbols are passed over until it is called.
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

    /// The symbol with `power` for the type `any`, in a string where only powers of integers have that.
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

/// The symbols that are in none of the routines among them.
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
    /// The indices of the symbols before which pass 7 must save all waiting operands, ascending.
    pub saves: Vec<usize>,
    pub fault_notes: FaultNotes,
}
