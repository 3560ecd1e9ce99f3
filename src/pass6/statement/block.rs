//! Blocks and compound statements.

use super::delimiter::Delimiter;
use crate::pass6::{Pass6, Why};
use crate::polish::Op;
use crate::source::Pos;
use crate::step::Observer;
use crate::tables::BlockId;

impl<O: Observer> Pass6<'_, O> {
    pub fn compound(&mut self) -> Why {
        self.wait(Delimiter::Compound);
        self.end_line();
        Why::Said("`begin` has priority 0, and waits for its `end`, like a bracket")
    }

    pub fn block(&mut self, block: BlockId) -> Why {
        self.block = block;
        self.wait(Delimiter::Block);
        self.clear(block);
        self.end_line();
        Why::Said(
            "`begin` has priority 0, and waits for its `end`; the block's names come into force",
        )
    }

    /// Emits the symbol that clears a block's variables, if it has any.
    pub fn clear(&mut self, block: BlockId) {
        if !self.tables.block(block).cells.is_empty() {
            self.emit(Op::Begin(block), self.at());
        }
    }

    pub fn end(&mut self) -> Why {
        self.unstack_all();
        if self.tables.is_program {
            self.end_item(self.input.next - 1);
        }
        let opener = self.partner();
        match opener.delimiter() {
            Some(Delimiter::Block) => self.leave_block(self.at()),
            Some(Delimiter::Of { .. }) => return self.close_case(opener.start),
            _ => {}
        }
        Why::Said("`end` takes its `begin` off the stack")
    }

    pub fn leave_block(&mut self, at: Pos) {
        let block = self.tables.block(self.block);
        if block.has_arrays {
            self.emit(Op::Release(block.array_depth - 1), at);
        }
        self.block = self.tables.block(self.block).parent;
    }

    /// Begins an entry of the REPL, which has a block of its own.
    pub fn entry(&mut self, block: BlockId) -> Why {
        self.block = block;
        self.end_item(self.input.next);
        Why::Silent
    }

    /// The source ends, and the procedures from libraries follow.
    pub fn imports(&mut self) -> Why {
        self.end_item(self.input.next - 1);
        self.items.first = self.input.next;
        Why::Silent
    }
}
