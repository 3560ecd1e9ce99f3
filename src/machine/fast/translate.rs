//! Orders in, strides out. The rules are these:
//!
//! - A load goes with the operation after it, and a store with the one before it.
//! - A product goes with the sum or the product after it.
//! - What the orders leave in the accumulator is read from the cell where it was last put.
//! - A comparison goes with the jump or the test after it, and with a counter's step before it.
//! - The last two subscripts go with their array, and so do a constant that is added to the last, and
//!   a plain value that is stored in the element.
//! - A jump to a few strides that end by going elsewhere is replaced by copies of them.

use super::{CellAddress, NO_STRIDE, RoutineCode, Stride, StrideOrigin, Strides, Work};
use crate::arithmetic::{Type, integer};
use crate::machine::{Base, Condition, ObjectCode, Opcode, Order};
use crate::runtime::{ActualKind, Description, Runtime};
use crate::tables::{BlockId, ConstantId, FIRST_PARAMETER, RoutineId, Tables};

const MOST_COPIED: usize = 4;

struct OrderReader<'a> {
    orders: &'a [Order],
    tables: &'a Tables,
    /// Whether each order, from `from` on, can be jumped to or called.
    is_entry: Vec<bool>,
    from: usize,
}

impl Strides {
    pub fn new(code: &ObjectCode, runtime: &Runtime) -> Strides {
        let (orders, tables) = (&code.orders[..], runtime.tables);
        let entries = || {
            code.labels
                .iter()
                .chain(code.entries.iter().skip(1))
                .map(|&it| it as usize)
                .filter(|&it| it < orders.len())
        };
        let from = entries().min().unwrap_or(orders.len());
        let mut reader =
            OrderReader { orders, tables, is_entry: vec![false; orders.len() - from], from };
        entries().for_each(|entry| reader.is_entry[entry - from] = true);

        let (mut all, mut origins, mut entries) =
            (Vec::new(), Vec::new(), vec![NO_STRIDE; orders.len() - from]);
        let mut next = StrideOrigin { first: from as u32, accumulator: CellAddress::SCRATCH };
        while (next.first as usize) < orders.len() {
            entries[next.first as usize - from] = all.len() as u32;
            let stride = reader.stride(next);
            for (stride, origin) in
                reader.in_place_of(&stride, next).unwrap_or_else(|| vec![(stride, next)])
            {
                all.push(stride);
                origins.push(origin);
            }
            next = reader.after(&stride, next);
        }
        for stride in all.iter_mut().filter(|it| it.work.jumps()) {
            [stride.yes, stride.no] =
                [stride.yes, stride.no].map(|order| entries[order as usize - from]);
        }
        let routine = |(number, (&entry, &size)): (u32, (&u32, &u32))| RoutineCode {
            first: *entries.get((entry as usize).wrapping_sub(from)).unwrap_or(&NO_STRIDE),
            size,
            has_formals: tables.routine(RoutineId::from_raw(number)).formals.len() > 0,
        };
        let routines = (0..).zip(code.entries.iter().zip(&runtime.sizes)).map(routine).collect();
        Strides { all, origins, routines, entries, from }
    }
}

impl Work {
    fn goes_on(self) -> bool {
        (self as u8) < Work::Jump as u8
    }

    fn jumps(self) -> bool {
        (Work::Jump as u8..=Work::CountDown as u8).contains(&(self as u8))
    }
}

impl Stride {
    /// Ends the stride with the jump at `index`, and any condition that it has.
    fn ending_in(self, work: Work, jump: &Order, index: usize) -> Stride {
        let condition =
            if let Opcode::Jump(condition) = jump.opcode { condition } else { Condition::ALWAYS };
        Stride {
            work,
            condition,
            yes: jump.address,
            no: index as u32 + 1,
            end: index as u32 + 1,
            ..self
        }
    }

    /// A test of signs as one of `a` against `b`, where the host has a plain comparison for it.
    fn as_comparison(self) -> Option<Stride> {
        let is_real = matches!(self.opcode, Opcode::CompareReal | Opcode::CompareRealReversed);
        let holds = [-1, 0, 1].map(|sign| self.condition.holds(sign));
        let work = match (holds.map(|it| it == holds[1]), is_real) {
            ([false, _, true], false) => Work::IfLess,
            ([false, _, true], true) => Work::IfLessReal,
            ([true, _, false], false) => Work::IfGreater,
            ([true, _, false], true) => Work::IfGreaterReal,
            (_, false) => Work::IfEqual,
            (_, true) => return None,
        };
        let (yes, no) = if holds[1] == (work == Work::IfEqual) {
            (self.yes, self.no)
        } else {
            (self.no, self.yes)
        };
        Some(Stride { work, yes, no, ..self })
    }
}

fn is_comparison(opcode: Opcode) -> bool {
    use Opcode::*;
    matches!(opcode, Compare | CompareReversed | CompareReal | CompareRealReversed)
}

fn is_conditional(order: &Order) -> bool {
    matches!(order.opcode, Opcode::Jump(condition) if condition != Condition::ALWAYS)
}

fn is_same_cell(one: &Order, other: &Order) -> bool {
    (one.base, one.address) == (other.base, other.address)
}

impl OrderReader<'_> {
    /// The orders from `index` on that can be entered only there, or a dozen of them.
    fn run_from(&self, index: usize) -> &[Order] {
        let rest = &self.is_entry[index + 1 - self.from..];
        &self.orders[index..][..1 + rest.iter().take(12).take_while(|&&is_entry| !is_entry).count()]
    }

    /// Where the translation goes on after a stride.
    fn after(&self, stride: &Stride, origin: StrideOrigin) -> StrideOrigin {
        // A counter's test has strides of its own too, since the first round enters there.
        let first = if matches!(stride.work, Work::CountUp | Work::CountDown) {
            origin.first + 3
        } else {
            stride.end
        };
        let accumulator = match stride.work {
            _ if self.is_entry.get(first as usize - self.from) != Some(&false) => {
                CellAddress::SCRATCH
            }
            Work::Copy | Work::Describe | Work::Clear => origin.accumulator,
            Work::StoreIndirect => stride.a,
            Work::SetVector => stride.c,
            _ => stride.d,
        };
        StrideOrigin { first, accumulator }
    }

    /// The copies that replace a jump, if it has any.
    fn in_place_of(
        &self,
        jump: &Stride,
        origin: StrideOrigin,
    ) -> Option<Vec<(Stride, StrideOrigin)>> {
        let target = StrideOrigin {
            first: Some(jump.yes).filter(|_| jump.work == Work::Jump)?,
            accumulator: CellAddress::SCRATCH,
        };
        let mut copies = vec![(self.stride(target), target)];
        while let Some((last, origin)) =
            copies.last().filter(|it| it.0.work.goes_on() && copies.len() < MOST_COPIED)
        {
            let next = self.after(last, *origin);
            copies.push((self.stride(next), next));
        }
        (copies[0].1.first, copies[0].0.cost) = (origin.first, copies[0].0.cost + 1);
        copies
            .last()
            .is_some_and(|it| it.0.work.jumps() || matches!(it.0.work, Work::Call | Work::Return))
            .then_some(copies)
    }

    fn stride(&self, StrideOrigin { first, accumulator }: StrideOrigin) -> Stride {
        let (index, unused) = (first as usize, CellAddress::UNUSED);
        let order = &self.orders[index];
        let blank = Stride {
            work: Work::Other,
            spills: false,
            cost: 0,
            opcode: order.opcode,
            ty: order.ty,
            condition: Condition::ALWAYS,
            a: accumulator,
            b: unused,
            c: unused,
            d: CellAddress::SCRATCH,
            e: CellAddress::SCRATCH,
            yes: 0,
            no: 0,
            end: index as u32 + 1,
        };
        let stride = self
            .counter(index, blank)
            .or_else(|| self.subscripted(index, blank))
            .unwrap_or_else(|| self.operation(index, blank));
        Stride { cost: (stride.end - first) as u8, ..stride }
    }

    /// `i := i + b`, and a jump by the comparison of `i` with `c`.
    fn counter(&self, index: usize, blank: Stride) -> Option<Stride> {
        let [load, add, store, again, compare, jump] = self.orders.get(index..)?.first_chunk()?;
        let is_sum = [load, add, store, again].map(|it| it.opcode)
            == [Opcode::Load, Opcode::Add, Opcode::Store, Opcode::Load];
        let is_tested = matches!(compare.opcode, Opcode::Compare | Opcode::CompareReversed)
            && is_conditional(jump);
        let fits = is_sum
            && is_tested
            && is_same_cell(load, store)
            && is_same_cell(load, again)
            && self.run_from(index).len() >= 3;
        let [a, b, c] = Some([load, add, compare].map(CellAddress::of)).filter(|_| fits)?;
        let test = Stride { a, b, c, ..blank }
            .ending_in(Work::Other, jump, index + 5)
            .compared_by(compare)
            .as_comparison()?;
        match test.work {
            Work::IfGreater => Some(Stride { work: Work::CountUp, ..test }),
            Work::IfLess => Some(Stride { work: Work::CountDown, ..test }),
            _ => None,
        }
    }

    /// An element of an array, or its place.
    fn subscripted(&self, index: usize, mut stride: Stride) -> Option<Stride> {
        let (mut rest, mut row) = (self.run_from(index), None);
        let all = rest.len();
        let mut take = |wanted: &dyn Fn(&Order) -> bool| {
            rest.split_first().filter(|(first, _)| wanted(first)).map(|(first, others)| {
                rest = others;
                first
            })
        };
        if let Some(load) = take(&|it| it.opcode == Opcode::LoadM) {
            take(&|it| {
                it.opcode == Opcode::StoreM
                    && (it.base, it.address) == (Base::Next, FIRST_PARAMETER)
            })?;
            row = Some(CellAddress::of(load));
            let is_in_scratch = (stride.a.base, stride.a.address) == (Base::Next, 0);
            if let Some(store) =
                take(&|it| it.opcode == Opcode::Store && it.base == Base::Local && is_in_scratch)
            {
                (stride.spills, stride.e) = (true, CellAddress::of(store));
            }
        }
        if let Some(load) = take(&|it| it.opcode == Opcode::Load) {
            stride.a = CellAddress::of(load);
        }
        if let Some(sum) = take(&|it| self.addend(it).is_some()) {
            stride.yes = self.addend(sum)? as u32;
        }
        let element = take(&|it| matches!(it.opcode, Opcode::Element | Opcode::ElementAddress))?;
        (stride.b, stride.opcode, stride.ty, stride.no) =
            (CellAddress::of(element), element.opcode, element.ty, element.count.into());
        let store = take(&|it| it.opcode == Opcode::Store);
        stride.d = store.map_or(stride.d, CellAddress::of);
        let is_place = element.opcode == Opcode::ElementAddress;
        (stride.work, stride.c) = match (element.count, row, store, rest) {
            (1, None, Some(place), [value, put, ..])
                if is_place
                    && (value.opcode, put.opcode) == (Opcode::Load, Opcode::StoreIndirect)
                    && is_same_cell(place, put) =>
            {
                (rest, stride.ty) = (&rest[2..], put.ty);
                (Work::SetVector, CellAddress::of(value))
            }
            (1, None, ..) => (if is_place { Work::VectorPlace } else { Work::Vector }, stride.c),
            (2, ..) => (
                if is_place { Work::MatrixPlace } else { Work::Matrix },
                row.unwrap_or(CellAddress { base: Base::Next, address: FIRST_PARAMETER }),
            ),
            (_, None, ..) => (Work::Element, stride.c),
            _ => return None,
        };
        Some(Stride { end: (index + all - rest.len()) as u32, ..stride })
    }

    /// What an order adds to an integer, if that is a small constant.
    fn addend(&self, order: &Order) -> Option<i32> {
        let is_sum =
            matches!(order.opcode, Opcode::Add | Opcode::Subtract) && order.base == Base::Constants;
        let constant =
            is_sum.then(|| self.tables.pools.constants.get(ConstantId::from_raw(order.address)))?;
        let small = i32::from(i16::try_from(integer(constant.word)).ok()?);
        Some(if order.opcode == Opcode::Add { small } else { -small })
    }

    /// The routine in which the order's routine is declared, as an operand.
    fn parent_of(&self, order: &Order) -> CellAddress {
        CellAddress {
            address: self.tables.routine(order.routine()).parent.raw(),
            ..CellAddress::UNUSED
        }
    }

    /// The stride for an order that goes with no other.
    fn alone(&self, order: &Order, index: usize, stride: Stride) -> Stride {
        let stride = Stride { b: CellAddress::of(order), no: stride.end, ..stride };
        let clearing = |d, no| Stride { work: Work::Clear, d, no, ..stride };
        match order.opcode {
            Opcode::Jump(_) => {
                Stride { no: order.address, ..stride.ending_in(Work::Jump, order, index) }
            }
            Opcode::Call => Stride { work: Work::Call, c: self.parent_of(order), ..stride },
            Opcode::NameValue => Stride { work: Work::NameValue, ..stride },
            Opcode::NameAddress => Stride { work: Work::NameAddress, ..stride },
            Opcode::SetFrame => Stride { work: Work::SetFrame, yes: order.address, ..stride },
            Opcode::StoreZero => clearing(stride.b, 1),
            // The outermost block may have values from outside.
            Opcode::Begin if BlockId::from_raw(order.address) != self.tables.outermost => {
                let cells = &self.tables.block(BlockId::from_raw(order.address)).cells;
                clearing(
                    CellAddress { base: Base::Local, address: cells.start },
                    cells.end - cells.start,
                )
            }
            _ => stride,
        }
    }

    /// One order, with the load before it and what follows from it.
    fn operation(&self, index: usize, blank: Stride) -> Stride {
        let run = self.run_from(index);
        let loaded = Stride { a: CellAddress::of(&run[0]), ..blank };
        match run {
            [load, store, ..] if (load.opcode, store.opcode) == (Opcode::LoadM, Opcode::StoreM) => {
                Stride { work: Work::Copy, d: CellAddress::of(store), end: blank.end + 1, ..loaded }
            }
            [load @ Order { opcode: Opcode::Describe(kind), .. }, store, ..]
                if matches!(
                    kind,
                    ActualKind::Expression | ActualKind::Element | ActualKind::Procedure
                ) && store.opcode == Opcode::StoreM =>
            {
                let description = Description::of_routine(*kind, self.tables, load.routine(), 0);
                Stride {
                    work: Work::Describe,
                    c: self.parent_of(load),
                    d: CellAddress::of(store),
                    no: (description.0 >> 32) as u32,
                    end: blank.end + 1,
                    ..blank
                }
            }
            [load, rest @ ..] if load.opcode == Opcode::Load => {
                on_accumulator(rest, index + 1, loaded)
                    .unwrap_or(Stride { work: Work::Move, ..loaded })
            }
            _ => on_accumulator(run, index, blank)
                .unwrap_or_else(|| self.alone(&run[0], index, blank)),
        }
    }
}

impl Stride {
    /// The stride with its condition on `a - b`, though the order may compare the other way round.
    fn compared_by(self, order: &Order) -> Stride {
        let is_reversed =
            matches!(order.opcode, Opcode::CompareReversed | Opcode::CompareRealReversed);
        Stride {
            opcode: order.opcode,
            ty: order.ty,
            condition: if is_reversed { self.condition.mirrored() } else { self.condition },
            ..self
        }
    }
}

/// The stride for orders, from `index` on, that work on its operand `a`.
fn on_accumulator(run: &[Order], index: usize, stride: Stride) -> Option<Stride> {
    let (order, rest) = run.split_first()?;
    let stride = Stride {
        opcode: order.opcode,
        ty: order.ty,
        b: CellAddress::of(order),
        end: index as u32 + 1,
        ..stride
    };
    let stored = |stride: Stride, after: &[Order]| match after
        .first()
        .filter(|it| it.opcode == Opcode::Store)
    {
        Some(store) => Stride { d: CellAddress::of(store), end: stride.end + 1, ..stride },
        None => stride,
    };
    let work = match (order.opcode, rest) {
        (opcode, [jump, ..])
            if is_comparison(opcode)
                && is_conditional(jump)
                && let Some(stride) = stride
                    .ending_in(Work::Other, jump, index + 1)
                    .compared_by(order)
                    .as_comparison() =>
        {
            return Some(stride);
        }
        (opcode, [times, jump, ..])
            if is_comparison(opcode)
                && times.opcode == Opcode::TimesSign
                && is_conditional(jump)
                && [order.ty, times.ty] == [Type::Integer; 2] =>
        {
            return Some(
                Stride { c: CellAddress::of(times), ..stride }
                    .ending_in(Work::IfTimesSign, jump, index + 2)
                    .compared_by(order),
            );
        }
        (opcode, [Order { opcode: Opcode::Test(condition), .. }, after @ ..])
            if is_comparison(opcode) =>
        {
            return Some(stored(
                Stride { work: Work::Relate, condition: *condition, end: stride.end + 1, ..stride }
                    .compared_by(order),
                after,
            ));
        }
        _ if is_conditional(order) => {
            let test = stride.ending_in(Work::Other, order, index).as_comparison()?;
            return Some(Stride {
                work: if test.work == Work::IfEqual { Work::IfZero } else { Work::IfNegative },
                ..test
            });
        }
        (Opcode::Multiply | Opcode::MultiplyReal, [second, after @ ..])
            if let Some(work) = after_product(order.opcode, second.opcode) =>
        {
            return Some(stored(
                Stride { work, c: CellAddress::of(second), end: stride.end + 1, ..stride },
                after,
            ));
        }
        (Opcode::Store, _) => return Some(Stride { work: Work::Move, d: stride.b, ..stride }),
        (Opcode::StoreIndirect, _) => return Some(Stride { work: Work::StoreIndirect, ..stride }),
        (Opcode::Return, _) => return Some(Stride { work: Work::Return, ..stride }),
        (Opcode::Add, _) => Work::Add,
        (Opcode::Subtract, _) => Work::Subtract,
        (Opcode::Multiply, _) => Work::Multiply,
        (Opcode::Divide, _) => Work::Quotient,
        (Opcode::AddReal, _) => Work::AddReal,
        (Opcode::SubtractReal, _) => Work::SubtractReal,
        (Opcode::MultiplyReal, _) => Work::MultiplyReal,
        (Opcode::DivideReal, _) => Work::DivideReal,
        (Opcode::And, _) => Work::And,
        (Opcode::Or, _) => Work::Or,
        (Opcode::Not, _) => Work::Not,
        (Opcode::Float, _) => Work::Float,
        (opcode, _) if opcode.is_operation() && opcode != Opcode::Load => Work::Operate,
        _ => return None,
    };
    Some(stored(Stride { work, ..stride }, rest))
}

fn after_product(product: Opcode, second: Opcode) -> Option<Work> {
    match (product, second) {
        (Opcode::Multiply, Opcode::Add) => Some(Work::MultiplyAdd),
        (Opcode::MultiplyReal, Opcode::AddReal) => Some(Work::MultiplyAddReal),
        (Opcode::MultiplyReal, Opcode::MultiplyReal) => Some(Work::MultiplyTwiceReal),
        _ => None,
    }
}
