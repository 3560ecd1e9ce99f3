//! The order code of the simulated machine, its printer and its simulator. It knows no Polish.
//!
//! The machine has one accumulator (R, called RF when it holds a real), a register M for plain
//! copies, and three frame registers: p for the current frame, s for an outer one, and q for the
//! next. An order has one address. There is no operand stack.

mod describe;
mod fuse;
mod print;
mod processor;
mod run;
mod system;

pub(crate) use fuse::Fusion;
pub(crate) use print::OrderPrinter;
pub(crate) use run::{Counts, simulate};

use crate::arithmetic::Type;
use crate::source::Pos;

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
    Test,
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
    Describe,
    /// `al`: R := a label, with its frame
    LoadLabel,
    /// `ps`: s := the frame of an enclosing routine
    SetFrame,
    /// `hv`: jump, if the condition holds of R
    Jump,
    /// `hc`: jump to the R-th of a list of labels, if there is one
    Choose,
    /// `hs`: call a routine, whose parameters are in the next frame
    Call,
    /// `hr`: return
    Return,
    /// `zq`: stop
    Stop,
    // The rest are `hs` too: calls on the running system. A list is in the next frame's cells.
    /// R := q1 ↑ R
    Power,
    /// R := a standard function of R
    Function,
    /// R := the element of the array c, with its last subscript in R
    Element,
    /// R := the address of that element
    ElementAddress,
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
    /// Give up arrays.
    Release,
    MakeArrays,
    CopyArray,
    /// Print R.
    Print,
}

/// A condition on the accumulator. Each bit stands for a sign: negative, zero, positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Condition(pub u8);

impl Condition {
    pub const ALWAYS: Condition = Condition(0b111);
    /// `LT`
    pub const NEGATIVE: Condition = Condition(0b001);
    /// `NT`
    pub const NOT_NEGATIVE: Condition = Condition(0b110);
    /// `LZ`
    pub const ZERO: Condition = Condition(0b010);
    /// `NZ`
    pub const NOT_ZERO: Condition = Condition(0b101);

    pub fn opposite(self) -> Condition {
        Condition(self.0 ^ Condition::ALWAYS.0)
    }

    #[inline(always)]
    pub fn holds(self, number: i64) -> bool {
        self.0 >> (number.signum() + 1) & 1 == 1
    }

    pub fn name(self) -> &'static str {
        ["", "LT", "LZ", "", "", "NZ", "NT", ""][usize::from(self.0)]
    }
}

/// What an order's address counts from.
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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Order {
    pub opcode: Opcode,
    /// The run of orders that begins here, which an unwatched run takes in one go.
    pub fusion: Fusion,
    pub base: Base,
    /// The type of the operand.
    pub ty: Type,
    /// A condition, a function, a kind of actual parameter, or an exponent's type. On arithmetic,
    /// 1 if the operands have changed places, so that a fault can put them back.
    pub detail: u8,
    /// The length of a list. On a multiplication that stands for a power, the exponent.
    pub count: u16,
    /// A cell; or the number of an order, a routine or a declaration.
    pub address: u32,
    /// The source symbol that it comes from.
    pub at: Pos,
}

#[derive(Debug, Default)]
pub(crate) struct ObjectCode {
    pub orders: Vec<Order>,
    /// The first order of each label and of each routine.
    pub labels: Vec<u32>,
    pub entries: Vec<u32>,
    /// The most working cells that any one routine uses.
    pub working_cells: u32,
}
