//! The sweep over a whole source. A long Polish string is handed on piece by piece.

use super::Pass6;
use super::explain::check::Errors;
use super::explain::log::Log;
use super::input::Input;
use super::naur::Naur;
use super::output::PolishOutput;
use super::statement::item::PolishLines;
use crate::polish::{Polish, PolishSymbol};
use crate::resolve::Resolved;
use crate::source::Diagnostics;
use crate::step::{Observer, Tracked};
use crate::syntax::Symbol;
use crate::tables::{MAIN, Tables};

/// Takes the Polish string piece by piece, so that the whole of it need not be kept. The
/// second argument is [`Polish::saves`] for the whole string so far.
pub(crate) type Drain<'a> = dyn FnMut(&[PolishSymbol], &[usize], &mut Tables) + 'a;

/// A piece is handed on at the end of a statement, once it has at least this many symbols.
const PIECE: usize = 2048;

/// Runs pass 6 over a whole source. With a `drain`, the Polish string goes there and is not
/// returned. After an error in this pass or an earlier one, the string must not be used.
pub(crate) fn convert(
    text: &str,
    resolved: Resolved,
    mut drain: Option<&mut Drain>,
    observer: impl Observer,
) -> (Polish, Tables, Diagnostics) {
    let Resolved { symbols, mut tables, mut diagnostics, broken, undeclared, .. } = resolved;
    let block = tables.routine(MAIN).body;
    let output = PolishOutput::new(tables.machine);
    let log = Log::new(observer);
    let mut pass = Pass6 {
        input: Input::new(text, &symbols, resolved.numerals, resolved.makes_strings),
        naur: Naur { operators: Tracked::new(), types: Tracked::new(), output, log },
        tables: &mut tables,
        block,
        calls: Default::default(),
        loops: Default::default(),
        cases: Vec::new(),
        declarations: Default::default(),
        items: PolishLines::new(drain.is_none()),
        errors: Errors::new(&broken, diagnostics.has_errors(), undeclared),
    };
    let piece = if drain.is_some() { PIECE } else { usize::MAX };
    let mut remainder = None;
    let mut hand_on = |pass: &mut Pass6<_>| {
        if !pass.tables.is_program && !pass.errors.any() && remainder.is_none() {
            remainder =
                super::explain::remainder::warning(&pass.naur.output.symbols, pass.tables, text);
        }
        pass.hand_on(&mut drain);
    };
    while let Some(placed) = pass.input.advance() {
        pass.take(placed);
        if pass.naur.output.symbols.len() >= piece && matches!(placed.symbol, Symbol::Finish { .. })
        {
            hand_on(&mut pass);
        }
    }
    pass.end_item(symbols.len());
    hand_on(&mut pass);
    diagnostics.extend(remainder);
    pass.tables.routine_mut(MAIN).depth = pass.naur.output.deepest();
    pass.list_suspects();
    pass.calls.aliases.share_writes(pass.tables);
    if !pass.errors.any() {
        diagnostics.extend(super::explain::unassigned::warnings(pass.tables));
    }
    diagnostics.merge(pass.errors.diagnostics);
    let PolishOutput { symbols, saves, fault_notes, chosen, .. } = pass.naur.output;
    let polish = Polish { symbols, items: pass.items.done, saves, fault_notes, chosen };
    (polish, tables, diagnostics)
}

impl<O: Observer> Pass6<'_, O> {
    /// Gives the symbols emitted so far to the drain, if there is one, and forgets them.
    fn hand_on(&mut self, drain: &mut Option<&mut Drain>) {
        let (Some(drain), output) = (drain, &mut self.naur.output) else { return };
        if !self.errors.any() {
            drain(&output.symbols, &output.saves, self.tables);
        }
        output.handed_on += output.symbols.len();
        output.symbols.clear();
        output.chosen.clear();
        output.formals.clear();
        self.naur.log.reported = output.handed_on;
    }
}
