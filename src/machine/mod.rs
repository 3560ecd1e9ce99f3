//! The order code of the simulated machine, its printer and its simulator. This module does not
//! depend on the Polish string.
//!
//! An *order* is a machine instruction, and has one address. The machine has one accumulator (R,
//! called RF when it holds a real), a register M for plain copies, and three frame registers: p for
//! the current frame, s for an outer frame, and q for the frame of the next call.
//!
//! There is no operand stack. Intermediate results go to *working cells* in the current frame
//! (`w1`, `w2`, …). A list of parameters, subscripts or bounds goes to the next frame (`q1`, `q2`,
//! …). With integers, `a := b + c` is:
//!
//! ```text
//! arn b   ; R := b
//! ar  c   ; R := R + c
//! gr  a   ; a := R
//! ```
//!
//! Start with [`Opcode`], and then read the simulator in `run.rs`. The folder `threaded/` is a
//! faster way to run the same orders, and can be skipped. So can `listing/`, which reads orders
//! that a user has written.

mod cells;
mod describe;
mod listing;
mod mnemonics;
mod operators;
mod print;
mod processor;
mod run;
mod symbolic;
mod system;
mod threaded;

pub(crate) use listing::{read_listing, variable_named_like_cell};
pub(crate) use print::{OrderPrinter, accumulator};
pub(crate) use run::{Counts, simulate};

use index_vec::IndexVec;

use crate::arithmetic::{Binary, Function, Relation, Type, Word, compare, integer};
use crate::runtime::{Actual, ActualKind, Dynamic};
use crate::source::Pos;
use crate::tables::{CaseId, DeclId, LabelId, RoutineId};

/// What an order does. `c` is the cell at its address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opcode {
    /// `arn`, `arnf`: R := c
    Load,
    /// `srn`: R := -c
    LoadNegative,
    /// `srnf`: RF := -c
    LoadNegativeReal,
    /// `annf`: RF := abs(c)
    LoadAbsolute,
    /// `ann`: R := abs(c), used only to test whether c is zero
    LoadAbsoluteInteger,
    /// `mt -1`: reverses the sign of R, after a comparison has subtracted in the opposite order
    TurnSign,
    /// `ck`: R := R shift c
    Rotate,
    /// `ar`: R := R + c
    Add,
    /// `sr`: R := R - c
    Subtract,
    /// `ml`: R := R × c
    Multiply,
    /// `dl`: R := R ÷ c
    Divide,
    /// `md`: R := R mod c
    Remainder,
    /// `arf`: RF := RF + c
    AddReal,
    /// `srf`: RF := RF - c
    SubtractReal,
    /// `mkf`: RF := RF × c
    MultiplyReal,
    /// `dkf`: RF := RF / c
    DivideReal,
    /// `anf`: RF := RF + abs(c)
    AddAbsolute,
    /// `snf`: RF := RF - abs(c)
    SubtractAbsolute,
    /// `ng`, `ngf`: R := -R
    Negate,
    /// `nkf`: RF := R
    Float,
    /// `tkf`: R := entier(RF + 0.5)
    Round,
    /// `mb`: R := R ∧ c
    And,
    /// `ab`: R := R ∨ c
    Or,
    /// `ib`: R := R ⊃ c
    Implies,
    /// `eb`: R := R ≡ c
    Equivalent,
    /// `nb`: R := ¬R
    Not,
    /// `cs`: R := sign(R - c)
    Compare,
    /// `cv`: R := sign(c - R)
    CompareReversed,
    /// `csf`: R := sign(RF - c)
    CompareReal,
    /// `cvf`: R := sign(c - RF)
    CompareRealReversed,
    /// `ms`, `msf`: R := R × sign(c)
    TimesSign,
    /// `ts`: R := whether the condition holds of R
    Test(Condition),
    /// `gr`, `grf`: c := R
    Store,
    /// `grn`: c := 0
    StoreZero,
    /// `gr (c)`, `grf (c)`: the variable whose address is in c := R
    StoreIndirect,
    /// `pm`: M := c
    LoadM,
    /// `gm`: c := M
    StoreM,
    /// `pa`: M := the address of c
    LoadAddress,
    /// `pd`: M := the description of an actual parameter
    Describe(ActualKind),
    /// `al`: R := a label, with its frame
    LoadLabel,
    /// `ps`: s := the frame of an enclosing routine
    SetFrame,
    /// `hv`: jump, if the condition holds of R
    Jump(Condition),
    /// `hc`: jump to the R-th of a list of labels, if there is one
    Choose,
    /// `hs`: call a routine, whose parameters are in the next frame
    Call,
    /// `hr`: return
    Return,
    /// `zq`: stop
    Stop,
    // The remaining opcodes are also written `hs`: they are calls on the running system. A list of
    // operands is passed in the cells of the next frame.
    /// R := q1 ↑ R
    Power {
        exponent: Type,
    },
    /// R := the result of the operation `ObjectCode::dynamic[address]`, whose last operand is in R
    Dynamic,
    /// R := a standard function of R
    Function(Function),
    /// R := the element of the array c, with its last subscript in R
    Element,
    /// R := the address of that element
    ElementAddress,
    /// `Element` or `ElementAddress`, depending on the order's type. If c turns out to be a switch,
    /// the order calls the switch.
    ElementOrLabel,
    /// R := the value of the parameter c
    NameValue,
    /// R := the address of the parameter c
    NameAddress,
    /// Call the formal procedure or switch c.
    CallFormal,
    Standard,
    /// Jump to the label in R, out of blocks and calls.
    Go,
    /// Clear a block's variables.
    Begin,
    /// Free the arrays of a block.
    Release,
    MakeArrays,
    CopyArray,
    /// Print R.
    Print,
}

/// A condition on the accumulator. Each bit stands for a sign: negative, zero, positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Condition(u8);

impl Condition {
    pub const ALWAYS: Condition = Condition(0b111);
    /// `LT`
    pub const NEGATIVE: Condition = Condition(0b001);
    /// `LZ`
    pub const ZERO: Condition = Condition(0b010);
    /// `NZ`
    pub const NOT_ZERO: Condition = Condition(0b101);

    /// Returns the condition that tests a relation, given the difference from
    /// `Relation::as_subtraction`.
    pub fn of(relation: Relation) -> Condition {
        Condition((0..3).map(|bit| u8::from(relation.holds_of(bit - 1)) << bit).sum())
    }

    pub const fn opposite(self) -> Condition {
        Condition(self.0 ^ Condition::ALWAYS.0)
    }

    #[inline(always)]
    pub fn holds(self, number: i64) -> bool {
        let allows = |bit: u8| self.0 & bit != 0;
        (number < 0) & allows(0b001) | (number == 0) & allows(0b010) | (number > 0) & allows(0b100)
    }

    /// Whether the condition holds of an accumulator of this type. A real zero may have its sign
    /// bit set, and is not negative.
    #[inline(always)]
    pub fn holds_of(self, ty: Type, r: Word) -> bool {
        self.holds(if ty == Type::Real { compare(ty, r, 0) } else { integer(r) })
    }

    /// The condition as text, such as `R < 0`.
    pub fn test(self) -> &'static str {
        ["", "R < 0", "R = 0", "", "", "R ≠ 0", "R ≥ 0", ""][usize::from(self.0)]
    }

    pub fn relation(self) -> Binary {
        match self {
            Condition::NEGATIVE => Binary::Less,
            Condition::ZERO => Binary::Equal,
            Condition::NOT_ZERO => Binary::NotEqual,
            _ => Binary::NotLess,
        }
    }

    pub fn name(self) -> &'static str {
        ["", "LT", "LZ", "", "", "NZ", "NT", ""][usize::from(self.0)]
    }
}

/// What an order's address is relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    /// The start of the store, where the constants are.
    Constants,
    Main,
    /// p
    Local,
    /// s
    Outer,
    /// q
    Next,
}

/// How the source wrote an operation, where the opcode does not show that. An arithmetic fault uses
/// this to report the operation as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Written {
    AsItIs,
    /// The order takes its two operands in reverse order.
    Swapped,
    /// The order is a multiplication that stands for a power.
    Square,
    Cube,
    /// The order is `Dynamic`, but is printed as the plain conversion to a real, `nkf`.
    Float,
    /// The order finds the address of a formal parameter, or passes the parameter to another call.
    /// This is the type that the source specifies for the formal. The actual parameter's may differ.
    Specified(Type),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Order {
    pub opcode: Opcode,
    pub base: Base,
    /// The type of the operand.
    pub ty: Type,
    pub written: Written,
    /// The length of a list of parameters, subscripts or bounds.
    pub count: u16,
    /// A cell, counted from `base`. Some opcodes use it for another number, such as that of an
    /// order, a routine, a block or a declaration.
    pub address: u32,
    /// The place of the source symbol that the order comes from.
    pub at: Pos,
}

// A large source has millions of orders, so their size matters.
const _: () = assert!(size_of::<Order>() == 16);

impl Order {
    /// The routine that a call or `ps` names.
    pub fn routine(&self) -> RoutineId {
        RoutineId::from_raw(self.address)
    }

    /// The array that the order names.
    pub fn decl(&self) -> DeclId {
        DeclId::from_raw(self.address)
    }

    /// What a `pd` or an `al` describes.
    pub fn actual(&self) -> Actual {
        let kind = if let Opcode::Describe(kind) = self.opcode { kind } else { ActualKind::Label };
        Actual::from_parts(kind, self.address)
    }

    /// Returns the opcode that the order acts as, unless its operand turns out to be a switch.
    pub fn usual_opcode(&self) -> Opcode {
        match (self.opcode, self.ty) {
            (Opcode::ElementOrLabel, Type::Address) => Opcode::ElementAddress,
            (Opcode::ElementOrLabel, _) => Opcode::Element,
            (opcode, _) => opcode,
        }
    }

    /// The type of what the order leaves in the accumulator, if it puts anything there.
    fn result(&self) -> Option<Type> {
        use Opcode::*;
        Some(match self.opcode {
            Float => Type::Real,
            Round | Compare | CompareReversed | CompareReal | CompareRealReversed | TimesSign => {
                Type::Integer
            }
            Test(_) => Type::Boolean,
            Function(f) => f.result(),
            ElementAddress | NameAddress => Type::Address,
            Call | CallFormal if self.ty == Type::None => return None,
            Standard if self.ty == Type::None => Type::Integer,
            Dynamic if self.ty == Type::None => Type::Any,
            LoadAbsoluteInteger | TurnSign | Load | LoadNegative | LoadNegativeReal
            | LoadAbsolute | LoadLabel | Negate | Not => self.ty,
            Power { .. }
            | Dynamic
            | Element
            | ElementOrLabel
            | NameValue
            | Call
            | CallFormal
            | Standard => self.ty,
            other => other.operator().map(|_| self.ty)?,
        })
    }

    pub fn case(&self) -> CaseId {
        CaseId::from_raw(self.address)
    }
}

#[derive(Debug, Default)]
pub(crate) struct ObjectCode {
    pub orders: Vec<Order>,
    /// The first order of each label and of each routine.
    pub labels: IndexVec<LabelId, u32>,
    pub entries: IndexVec<RoutineId, u32>,
    /// The operations on values of type `any`.
    pub dynamic: Vec<Dynamic>,
    /// The most working cells that any one routine uses.
    pub working_cells: u32,
    /// If the orders are read from a user's listing, the names of its working cells.
    pub listed_cells: Option<Vec<String>>,
}

impl ObjectCode {
    /// Whether a user wrote the orders. They then need not follow the patterns of pass 7.
    pub fn is_listed(&self) -> bool {
        self.listed_cells.is_some()
    }

    /// Returns a function that maps a return address to the source position of the order before it.
    fn call_site(&self) -> impl Fn(usize) -> Pos {
        |after| self.orders[after - 1].at
    }
}
