//! Adapters. A call through a formal parameter passes everything by name, since the caller does not
//! know the procedure. A procedure that takes values is therefore called through an adapter: a
//! hidden routine that evaluates the parameters and then calls it. Passing `sin` makes an adapter
//! like `real procedure s(x); real x; s := sin(x)`.

use std::collections::BTreeSet;

use super::Callee;
use super::parameter::Wanted;
use crate::arithmetic::Type;
use crate::pass6::{Pass6, Typed};
use crate::polish::Op;
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{Block, Class, DeclId, Ids, Kind, MAIN, Origin, Purpose, Routine, RoutineId};

impl<O: Observer> Pass6<'_, O> {
    /// Returns the routine to run when the procedure `id` is called through a formal parameter: its
    /// own if it takes everything by name, or else its adapter.
    pub fn by_name(&mut self, id: DeclId) -> RoutineId {
        let decl = self.tables.decl(id).clone();
        let parent = match decl.kind {
            Kind::Procedure(routine) => {
                let mut formals = self.tables.routine(routine).formals.clone();
                if formals.all(|formal| self.tables.decl(formal).kind != Kind::Variable) {
                    return routine;
                }
                decl.routine
            }
            _ => MAIN,
        };
        if let Some(&adapter) = self.calls.adapters.get(&id) {
            return adapter;
        }
        let count = self.parameter_count(id);
        let adapter = self.adapter(id, parent, count);
        self.calls.adapters.insert(id, adapter);
        if self.takes_items(id).is_some() {
            let mut last = adapter;
            for longer in self.lengths_of_formal_calls().split_off(&(count + 1)) {
                let next = self.adapter(id, parent, longer);
                self.tables.routine_mut(last).alternative = Some(next);
                last = next;
            }
        }
        adapter
    }

    /// Returns each number of parameters with which the source calls a formal procedure. A standard
    /// procedure that takes any number of items needs an adapter for each of these lengths.
    fn lengths_of_formal_calls(&self) -> BTreeSet<usize> {
        let mut lengths = BTreeSet::new();
        // For each open bracket that belongs to such a call, the number of its members so far.
        let mut open: Vec<Option<usize>> = Vec::new();
        let mut after_formal = false;
        for symbol in self.input.symbols.iter().map(|placed| placed.symbol) {
            match (symbol, symbol.deepens()) {
                (_, 1) if after_formal && symbol == Symbol::OpenCall => open.push(Some(1)),
                (_, 1) => open.push(None),
                (_, -1) => lengths.extend(open.pop().flatten()),
                (Symbol::Comma, _) if let Some(Some(members)) = open.last_mut() => *members += 1,
                _ => {}
            }
            after_formal = match symbol {
                Symbol::Name(id) | Symbol::Perform(id) => {
                    matches!(self.tables.decl(id).kind, Kind::Formal(_))
                }
                _ => false,
            };
        }
        lengths
    }

    /// Emits an adapter with `count` parameters for the procedure `id`.
    fn adapter(&mut self, id: DeclId, parent: RoutineId, count: usize) -> RoutineId {
        let (at, ty) = (self.at(), self.tables.decl(id).ty);
        let adapter = self.tables.add_routine(Routine::new(Purpose::Adapter(id), parent, ty));
        self.tables.blocks.push(Block { routine: adapter, ..Block::default() });
        let first = self.tables.decls.next_idx();
        self.tables.routine_mut(adapter).formals = Ids::counted(first, count);
        self.tables.longest_list = self.tables.longest_list.max(count as u32);
        let passes: Vec<_> = (0..count).map(|index| self.adapter_formal(id, index)).collect();
        self.open_routine(adapter, at);
        let listing = self.takes_items(id);
        let (parameters, items) =
            passes.split_at(listing.map_or(count, |(it, _)| it.parameters().len()));
        parameters.iter().for_each(|&op| self.emit(op, at));
        let first =
            Typed::new(self.tables.decls.get(first).map_or(Type::Real, |formal| formal.ty), at);
        let call = self.operator_for(id, parameters.len() as u16, first.ty);
        self.emit_call(call, first, at);
        if call.result() != ty {
            self.emit(Op::Drop, at);
        }
        if let Some((_, [item, end])) = listing {
            for &op in items {
                self.emit(op, at);
                self.emit(Op::Standard { it: item, count: 1 }, at);
            }
            self.emit(Op::Standard { it: end, count: 0 }, at);
        }
        self.close_routine(ty, at);
        adapter
    }

    /// Declares one of an adapter's parameters. Returns the symbol that passes it on to the
    /// procedure.
    fn adapter_formal(&mut self, procedure: DeclId, index: usize) -> Op {
        let wanted = self.wanted(Callee::Procedure(procedure), index);
        let (original, ty) = match wanted {
            Wanted::Value(ty, formal) => (formal, ty),
            Wanted::Variable(ty) => (None, ty),
            Wanted::Name(formal) => {
                (formal, formal.map_or(Type::Real, |formal| self.tables.decl(formal).ty))
            }
            Wanted::Argument if let Kind::Function(f) = self.tables.decl(procedure).kind => {
                (None, f.argument_through_formal())
            }
            Wanted::Argument => (None, Type::Real),
        };
        let (name, class) = match original.map(|formal| self.tables.decl(formal)) {
            Some(formal) => (formal.name, formal.class()),
            None => (self.tables.pools.names.intern(&format!("x{}", index + 1)), Class::Simple),
        };
        let block = self.tables.blocks.last_idx();
        let formal =
            self.tables.add_decl(block, (name, self.at()), Kind::Formal(class), ty, Origin::Hidden);
        self.tables.allot(formal);
        match wanted {
            Wanted::Name(_) => Op::Load(Type::Parameter, formal),
            Wanted::Variable(_) => Op::TargetName(formal),
            _ => Op::LoadName(ty, formal),
        }
    }
}
