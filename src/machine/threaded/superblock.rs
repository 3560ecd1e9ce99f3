//! Builds a superblock from the orders. Each order gets a slot, unless the order has no effect
//! there.

use std::cell::Cell;

use super::calls::KnownCall;
use super::runner::{Runner, SideExit};
use super::superinstruction;
use crate::arithmetic::{Machine, Type, Word};
use crate::machine::{Base, Condition, ObjectCode, Opcode, Order};
use crate::runtime::{Description, Runtime, Template, WINDOW};
use crate::standard::Standard;
use crate::tables::{BlockId, MAIN, RoutineId};

/// The maximum number of orders in a superblock. This also bounds the native stack, if the calls
/// between superinstructions are not compiled as tail calls.
pub(super) const LONGEST: usize = 128;

/// Carries out the orders of the first few slots, given the accumulator, and then calls the next
/// superinstruction.
pub(super) type Superinstruction = fn(&[Slot], &mut Runner, Word) -> SideExit;

/// An order in a superblock, with the facts about it that can be computed in advance.
#[derive(Clone)]
pub(super) struct Slot {
    /// The superinstruction that begins here, if one does.
    pub superinstruction: Superinstruction,
    /// A copy of the order. The operand of a fixed array is changed to a constant, and the operand
    /// of `Begin` to the cells to clear.
    pub order: Order,
    /// The order's number in the object code. `position` is how many orders precede it in the
    /// superblock.
    pub index: u32,
    pub position: u32,
    /// The routine that a call enters. `parent` is the routine in which the callee is declared.
    pub callee: Cell<KnownCall>,
    pub parent: RoutineId,
    /// What a `pd` or an `al` describes.
    pub template: Template,
    /// The operand, if it is a constant.
    pub constant: Word,
    /// The description that array 0 would have with the order's type. Subtracting this from the
    /// description of an array of that type gives the array's number. Any other description gives a
    /// number that is too large, so one bounds check also checks the kind and the type.
    pub no_array: Word,
}

/// Returns the orders that run from `first` on, through jumps and calls, if no conditional jump is
/// taken.
pub(super) fn path(code: &ObjectCode, first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |&index| {
        let order = &code.orders[index];
        match order.opcode {
            Opcode::Jump(Condition::ALWAYS) => Some(order.address as usize),
            Opcode::Call => Some(code.entries[order.routine()] as usize),
            Opcode::Return | Opcode::CallFormal | Opcode::Go | Opcode::Stop => None,
            _ => Some(index + 1),
        }
    })
}

/// Builds the superblock that starts at `first`. Its last slot does nothing but leave the
/// superblock. With `is_short`, the superblock ends after the first order that may branch.
pub(super) fn slots(
    code: &ObjectCode,
    runtime: &Runtime,
    first: usize,
    mut is_in_main: bool,
    is_short: bool,
) -> Box<[Slot]> {
    let path: Vec<_> = path(code, first).take(LONGEST + 1).collect();
    let mut slots = Vec::<Slot>::new();
    let mut outer = None;
    let length = length(&path);
    for (position, &index) in path.iter().enumerate() {
        let slot = Slot::new(code, runtime, index, position, is_in_main);
        if slot.order.opcode == Opcode::Call {
            // The call changes the current frame, so the facts known about p and s stop holding.
            is_in_main = false;
            outer = None;
        }
        let order = &slot.order;
        let has_branched = slots.last().is_some_and(Slot::may_branch);
        let is_last = position == length || is_short && has_branched || !is_within_reach(order);
        let is_idle = match order.opcode {
            // Assumes that `path` has followed the jump.
            Opcode::Jump(condition) => condition == Condition::ALWAYS,
            // Assumes that p is unchanged since the last `ps`. Only a call changes p within a
            // superblock.
            Opcode::SetFrame => outer.replace(order.routine()) == Some(order.routine()),
            // Assumes that the previous slot has just stored R in the same cell.
            Opcode::Load => slots.last().is_some_and(|last| last.stores_in(order)),
            _ => false,
        };
        if is_last || !is_idle {
            slots.push(slot);
        }
        if is_last {
            return superinstruction::fuse_all(slots, runtime.machine());
        }
    }
    // Assumes that the path ends with an order that goes elsewhere, so that this slot is never reached.
    slots.extend(slots.last().cloned());
    superinstruction::fuse_all(slots, runtime.machine())
}

/// Returns the length at which to cut a path. A long path is cut after whole rounds of a loop, or
/// else after a jump, so that the run continues in a superblock that other paths share.
fn length(path: &[usize]) -> usize {
    if path.len() <= LONGEST {
        return path.len();
    }
    let cuts = || (1..=LONGEST).rev();
    let round = cuts().find(|&cut| path[cut] == path[0]);
    round.or_else(|| cuts().find(|&cut| path[cut] != path[cut - 1] + 1)).unwrap_or(LONGEST)
}

/// Whether a handler can reach the order's operand. The handlers assume that an address has 16
/// bits.
fn is_within_reach(order: &Order) -> bool {
    use Opcode::*;
    match order.opcode {
        Jump(_) | Call | SetFrame | Describe(_) | LoadLabel | Choose | MakeArrays | Dynamic => true,
        // `Slot::new` gives `Begin` this base only if the order does nothing but clear cells.
        Begin => order.base == Base::Local,
        _ => (order.address as usize) < WINDOW,
    }
}

/// Returns the value of a call such as `maxint`, or `None` for any other order. Assumes that the
/// value depends only on the machine.
pub(super) fn enquiry(order: &Order, machine: Machine) -> Option<Word> {
    match order.opcode {
        Opcode::Standard => Standard::from_number(order.address).value_on(machine),
        _ => None,
    }
}

impl Slot {
    fn new(
        code: &ObjectCode,
        runtime: &Runtime,
        index: usize,
        position: usize,
        is_in_main: bool,
    ) -> Slot {
        let mut order = code.orders[index];
        let tables = runtime.tables;
        // Assumes an array. The handler leaves an element of a switch to the simulator.
        order.opcode = order.usual_opcode();
        let routine = if order.opcode == Opcode::Call { order.routine() } else { MAIN };
        let first = code.entries.get(routine).copied().unwrap_or(0);
        // Assumes that no constant changes, nor the cell of a fixed array in the main frame.
        let is_element = matches!(order.opcode, Opcode::Element | Opcode::ElementAddress);
        let is_main = order.base == Base::Main || order.base == Base::Local && is_in_main;
        let mut constant =
            runtime.store[..runtime.main].get(order.address as usize).copied().unwrap_or(0);
        if is_element
            && is_main
            && let Some(description) = runtime.fixed_array_in(order.address)
        {
            order.base = Base::Constants;
            constant = description.0;
        }
        constant = enquiry(&order, tables.machine).unwrap_or(constant);
        // Assumes that entering a block only clears its cells. The outermost block is excluded,
        // since its variables may have preset values.
        if order.opcode == Opcode::Begin && BlockId::from_raw(order.address) != tables.outermost {
            let cells = &tables.block(BlockId::from_raw(order.address)).cells;
            if let Ok(end) = u16::try_from(cells.end) {
                order.base = Base::Local;
                order.address = cells.start;
                order.count = end - cells.start as u16;
            }
        }
        Slot {
            superinstruction: superinstruction::leave,
            order,
            index: index as u32,
            position: position as u32,
            callee: Cell::new(KnownCall::new(routine, first, runtime.sizes[routine])),
            parent: tables.routine(routine).parent,
            template: match order.opcode {
                Opcode::Describe(_) | Opcode::LoadLabel => order.actual().template(tables),
                _ => Template::NONE,
            },
            constant,
            no_array: Description::array(order.ty, 0).0,
        }
    }

    fn may_branch(&self) -> bool {
        use Opcode::*;
        matches!(self.order.opcode, Jump(_) | Choose | NameValue | NameAddress)
    }

    /// Whether this slot stores the accumulator in the cell that `order` addresses.
    fn stores_in(&self, order: &Order) -> bool {
        let own = &self.order;
        (own.opcode, own.base, own.address) == (Opcode::Store, order.base, order.address)
    }

    pub fn ty(&self) -> Type {
        self.order.ty
    }
}
