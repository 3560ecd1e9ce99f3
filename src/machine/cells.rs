//! Which working cells and parameter cells are in use, for the steps of a run.

use rustc_hash::FxHashSet;

use super::{Base, ObjectCode, Opcode, Order, OrderPrinter};

pub(super) struct CellsInUse {
    /// For each order, whether it is the last to read the value in its working cell.
    is_last_use: Vec<bool>,
    /// For each frame, the store orders whose cells are still in use.
    frames: Vec<Vec<usize>>,
    /// The number of the previous order, and the depth of calls at which it was carried out.
    previous: Option<(usize, usize)>,
}

fn stores(order: &Order) -> bool {
    matches!(order.opcode, Opcode::Store | Opcode::StoreZero | Opcode::StoreM)
}

impl CellsInUse {
    pub fn new(code: &ObjectCode, printer: &OrderPrinter) -> CellsInUse {
        // In the code, the uses of a cell come after its store, so one backward sweep finds the
        // last use.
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

    /// Records that the order `index` has been carried out, and that `depth` calls are in progress
    /// after it.
    pub fn follow(
        &mut self,
        code: &ObjectCode,
        printer: &OrderPrinter,
        index: usize,
        depth: usize,
    ) {
        if code.is_listed() {
            // A user's orders may read a cell again at any time, so it stays until it is replaced.
            let order = &code.orders[index];
            if stores(order) && (order.base == Base::Next || printer.is_working_cell(index)) {
                let cell = |order: &Order| (order.base, order.address);
                self.frames[0].retain(|&store| cell(&code.orders[store]) != cell(order));
                self.frames[0].push(index);
            }
            return;
        }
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

    /// Returns the store orders whose cells are still in use in the current frame.
    pub fn stores(&self) -> &[usize] {
        self.frames.last().map_or(&[], Vec::as_slice)
    }
}
