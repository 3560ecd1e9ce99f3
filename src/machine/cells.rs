//! Which working cells and parameter cells are in use, for the steps of a run.

use rustc_hash::FxHashSet;

use super::{Base, ObjectCode, Opcode, Order, OrderPrinter};

pub(super) struct CellsInUse {
    /// For each order, whether it is the last to read what has been stored in its working cell.
    is_last_use: Vec<bool>,
    /// For each frame, the orders that have stored in the cells that are in use.
    frames: Vec<Vec<usize>>,
    /// The order before this one, and the depth at which it was carried out.
    previous: Option<(usize, usize)>,
}

fn stores(order: &Order) -> bool {
    matches!(order.opcode, Opcode::Store | Opcode::StoreZero | Opcode::StoreM)
}

impl CellsInUse {
    pub fn new(code: &ObjectCode, printer: &OrderPrinter) -> CellsInUse {
        // The uses of a cell follow its store in the order of the code, so one sweep backwards finds the last.
        let mut is_last_use = vec![false; code.orders.len()];
        let mut read_later = FxHashSet::default();
        for (index, order) in code
            .orders
            .iter()
            .enumerate()
            .rev()
            .filter(|&(index, _)| printer.is_working_cell(index))
        {
            let cell = (printer.routine(index), order.address);
            if stores(order) {
                read_later.remove(&cell);
            } else {
                is_last_use[index] = read_later.insert(cell);
            }
        }
        CellsInUse { is_last_use, frames: vec![Vec::new()], previous: None }
    }

    /// Takes note of an order that has been carried out, and after which so many calls are under way.
    pub fn follow(
        &mut self,
        code: &ObjectCode,
        printer: &OrderPrinter,
        index: usize,
        depth: usize,
    ) {
        if let Some((previous, depth)) = self.previous.replace((index, self.frames.len() - 1))
            && let Some(cells) = self.frames.get_mut(depth)
        {
            let done = &code.orders[previous];
            let takes_list = done.count > 0 || matches!(done.opcode, Opcode::Power { .. });
            cells.retain(|&store| match &code.orders[store] {
                Order { base: Base::Next, .. } => !takes_list,
                store => !self.is_last_use[previous] || store.address != done.address,
            });
        }
        self.frames.resize(depth + 1, Vec::new());
        let order = &code.orders[index];
        if order.opcode == Opcode::Go {
            self.frames[depth].clear();
        } else if stores(order) && (order.base == Base::Next || printer.is_working_cell(index)) {
            self.frames[depth].push(index);
        }
    }

    /// The orders that have stored in the cells which the current frame has in use.
    pub fn stores(&self) -> &[usize] {
        self.frames.last().map_or(&[], Vec::as_slice)
    }
}
