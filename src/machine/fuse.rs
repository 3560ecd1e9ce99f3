//! Runs of orders that an unwatched run carries out in one go.
//!
//! Fetching an order and choosing what to do costs more than doing it. So each order is marked with
//! the longest run in the table below that begins at it, and the simulator chooses once for the
//! whole run. The orders themselves stay as they are listed, and each does just what it does alone,
//! so a jump may land inside a run, and a fault is found at its own order.

use std::mem::discriminant;

use rustc_hash::FxHashMap;

use super::processor::Processor;
use super::{Condition, ObjectCode, Opcode, Order};
use crate::arithmetic::Machine;

/// The opcode of an order that is known to be of one kind, so that the choice among kinds is made now.
macro_rules! known {
    (Jump, $opcode:expr) => {
        Opcode::Jump(if let Opcode::Jump(condition) = $opcode {
            condition
        } else {
            Condition::ALWAYS
        })
    };
    ($kind:ident, $opcode:expr) => {
        Opcode::$kind
    };
}

macro_rules! fusions {
    ($($name:ident: $($opcode:ident)+;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Fusion { None, $($name,)+ }

        const TABLE: &[(Fusion, &[Opcode])] = &[$((Fusion::$name, &[$(known!($opcode, Opcode::Stop)),+]),)+];

        /// Runs until an order fails or needs the running system. That order is the one before `next`.
        #[inline(always)]
        pub(super) fn run(processor: &mut Processor, orders: &[Order], machine: Machine) {
            loop {
                let first = processor.next;
                match orders[first].fusion {
                    Fusion::None => {
                        processor.next += 1;
                        let Some(()) = processor.execute::<true>(orders[first].opcode, &orders[first], machine) else { return };
                    }
                    $(Fusion::$name => {
                        let mut run = orders[first..][..[$(stringify!($opcode)),+].len()].iter();
                        $(
                            let Some(order) = run.next() else { return };
                            processor.next += 1;
                            let Some(()) = processor.execute::<true>(known!($opcode, order.opcode), order, machine) else { return };
                        )+
                    })+
                }
            }
        }
    };
}

// A jump, a call or a return may only end a run.
fusions! {
    // The step and the test of a `for` element, and other conditions.
    Count:          Load Add Store Load CompareReversed Jump;
    CountBy:        Load Add Store Load CompareReversed TimesSign Jump;
    CountDown:      Load Add Store Load Compare Jump;
    Less:           Load Compare Jump;
    Greater:        Load CompareReversed Jump;
    LessReal:       Load CompareReal Jump;
    GreaterReal:    Load CompareRealReversed Jump;
    IfLess:         Compare Jump;
    IfGreater:      CompareReversed Jump;
    IfLessReal:     CompareReal Jump;
    IfGreaterReal:  CompareRealReversed Jump;
    LoadJump:       Load Jump;
    StoreJump:      Store Jump;
    Jump:           Jump;
    // Subscripted variables.
    Vector:         Load Element;
    VectorJump:     Load Element Jump;
    VectorPlace:    Load ElementAddress Store;
    VectorSet:      Load ElementAddress Store Load StoreIndirect;
    VectorSetJump:  Load ElementAddress Store Load StoreIndirect Jump;
    Matrix:         LoadM StoreM Load Element;
    SecondMatrix:   LoadM StoreM Store Load Element;
    MatrixPlace:    LoadM StoreM Load ElementAddress Store;
    Element:        Element;
    ElementPlace:   ElementAddress Store;
    StoreIndirect:  StoreIndirect;
    // Calls.
    CallAdd:        Load Add Store Call;
    CallSubtract:   Load Subtract Store Call;
    StoreCall:      Store Call;
    CopyCall:       LoadM StoreM Call;
    Call:           Call;
    Result:         Store Load Return;
    AddResult:      Add Store Load Return;
    LoadReturn:     Load Return;
    NameValue:      NameValue;
    SetFrame:       SetFrame;
    // Arithmetic.
    AccumulateJump: MultiplyReal AddReal Store Jump;
    SumJump:        Load Add Store Jump;
    Sum:            Load Add Store;
    LoadAdd:        Load Add;
    LoadSubtract:   Load Subtract;
    LoadMultiply:   Load Multiply;
    LoadAddReal:    Load AddReal;
    LoadSubtractReal: Load SubtractReal;
    LoadMultiplyReal: Load MultiplyReal;
    Accumulate:     MultiplyReal AddReal Store;
    AddStore:       Add Store;
    AddRealStore:   AddReal Store;
    Copy:           LoadM StoreM;
    Load:           Load;
    Store:          Store;
    Add:            Add;
    Subtract:       Subtract;
    Multiply:       Multiply;
    AddReal:        AddReal;
    SubtractReal:   SubtractReal;
    MultiplyReal:   MultiplyReal;
    DivideReal:     DivideReal;
}

impl ObjectCode {
    /// Marks the runs. The orders before the first label run only once, so marking them gains nothing.
    pub fn fuse(&mut self) {
        let mut by_first: FxHashMap<_, Vec<_>> = FxHashMap::default();
        TABLE.iter().for_each(|row| by_first.entry(discriminant(&row.1[0])).or_default().push(row));
        by_first
            .values_mut()
            .for_each(|rows| rows.sort_by_key(|(_, run)| std::cmp::Reverse(run.len())));
        let first = self
            .labels
            .iter()
            .chain(self.entries.iter().skip(1))
            .min()
            .map_or(usize::MAX, |&first| first as usize);
        for index in first..self.orders.len() {
            let kinds = |length| {
                self.orders[index..].iter().take(length).map(|order| discriminant(&order.opcode))
            };
            let rows =
                by_first.get(&discriminant(&self.orders[index].opcode)).into_iter().flatten();
            let found =
                rows.into_iter().find(|(_, run)| kinds(run.len()).eq(run.iter().map(discriminant)));
            self.orders[index].fusion = found.map_or(Fusion::None, |&&(fusion, _)| fusion);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_order_of_a_run_may_go_elsewhere() {
        let goes =
            |opcode: &Opcode| matches!(opcode, Opcode::Jump(_) | Opcode::Call | Opcode::Return);
        assert!(TABLE.iter().all(|(_, run)| !run[..run.len() - 1].iter().any(goes)));
    }
}
