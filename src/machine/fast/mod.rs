//! The quick way to run orders, for when no one watches them.
//!
//! The orders are translated once into strides. A stride does the work of a few orders in a row, with
//! an address for each operand and no accumulator, and only in the usual case. In any other it changes
//! nothing, and the simulator takes its orders one by one. So every result and every fault is theirs,
//! and so is its place.

mod run;
mod translate;

pub(super) use run::run;

use super::{Base, Condition, Opcode, Order};
use crate::arithmetic::Type;

#[derive(Clone, Copy)]
struct CellAddress {
    base: Base,
    address: u32,
}

impl CellAddress {
    /// Holds what the orders have only in the accumulator. It is the first cell of the next frame.
    const SCRATCH: CellAddress = CellAddress { base: Base::Next, address: 0 };
    /// Stands for an operand that is not used.
    const UNUSED: CellAddress = CellAddress { base: Base::Constants, address: 0 };

    fn of(order: &Order) -> CellAddress {
        CellAddress { base: order.base, address: order.address }
    }
}

/// What a stride does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Work {
    /// d := a
    Move,
    /// d := a op b, or op a, where `Operate` takes the operator from the order.
    Add,
    Subtract,
    Multiply,
    Quotient,
    AddReal,
    SubtractReal,
    MultiplyReal,
    DivideReal,
    And,
    Or,
    Not,
    Float,
    Operate,
    /// d := a × b op c
    MultiplyAdd,
    MultiplyAddReal,
    MultiplyTwiceReal,
    /// d := whether the condition holds of the comparison of a and b
    Relate,
    /// d := M := a
    Copy,
    /// d := M := the description whose upper half is `no`, of a routine that is declared in c
    Describe,
    /// `no` cells from d on := 0
    Clear,
    /// d := a, and s := the frame of the routine `yes`
    SetFrame,
    /// d := b[a + k], its place, and b[a + k] := c
    Vector,
    VectorPlace,
    SetVector,
    /// d := b[c, a + k], or its place
    Matrix,
    MatrixPlace,
    /// d := b[q1, …, a + k], or its place
    Element,
    /// The variable at b := a
    StoreIndirect,
    /// d := the place of the parameter b
    NameAddress,
    // The rest may go elsewhere.
    Jump,
    /// To `yes` if a stands so to b, or to zero, and else to `no`.
    IfLess,
    IfGreater,
    IfEqual,
    IfLessReal,
    IfGreaterReal,
    IfNegative,
    IfZero,
    /// The same, if the condition holds of the comparison of a and b, times the sign of c.
    IfTimesSign,
    /// a := a + b, and the same if a has passed c.
    CountUp,
    CountDown,
    /// Calls the routine b, which is declared in c, to come back at the order `no`.
    Call,
    /// Returns a.
    Return,
    /// d := the parameter b, which may be such a call.
    NameValue,
    /// An order that only the simulator can carry out.
    Other,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Stride {
    work: Work,
    /// How many orders it stands for.
    cost: u8,
    /// These two are from its chief order.
    opcode: Opcode,
    ty: Type,
    condition: Condition,
    /// Whether the scratch cell is first saved in e.
    spills: bool,
    a: CellAddress,
    b: CellAddress,
    c: CellAddress,
    d: CellAddress,
    e: CellAddress,
    /// The strides to go to. For subscripts, `yes` is k and `no` is their number.
    yes: u32,
    no: u32,
    /// The order after its last.
    end: u32,
}

// One fills a line of the host's cache.
const _: () = assert!(size_of::<Stride>() == 64);

/// Where the simulator goes on, if a stride is not taken.
#[derive(Clone, Copy)]
struct StrideOrigin {
    /// Its first order. The others lie in a row, up to its end.
    first: u32,
    /// The cell that holds what is in the accumulator before that order.
    accumulator: CellAddress,
}

/// What a call must know of a routine.
struct RoutineCode {
    /// Its first stride.
    first: u32,
    /// The size of its frame.
    size: u32,
    has_formals: bool,
}

pub(super) struct Strides {
    all: Vec<Stride>,
    origins: Vec<StrideOrigin>,
    routines: Vec<RoutineCode>,
    /// For each order from `from` on, the stride that begins there. Those before it run only once.
    entries: Vec<u32>,
    from: usize,
}

const NO_STRIDE: u32 = u32::MAX;

impl Strides {
    #[inline(always)]
    pub fn at(&self, order: usize) -> Option<usize> {
        self.entries
            .get(order.wrapping_sub(self.from))
            .filter(|&&it| it != NO_STRIDE)
            .map(|&it| it as usize)
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Adds to the counts of orders those of the strides that stand for them.
    pub fn spread(&self, taken: &[u64], counts: &mut [u64]) {
        for ((stride, origin), &times) in self.all.iter().zip(&self.origins).zip(taken) {
            let others = (stride.end + 1 - u32::from(stride.cost)) as usize..stride.end as usize;
            others.chain([origin.first as usize]).for_each(|order| counts[order] += times);
        }
    }
}
