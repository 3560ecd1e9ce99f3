//! A fault as a diagnostic, with its place and the calls that were under way.

use rustc_hash::FxHashMap;

use super::inspect::actual_text;
use super::{Description, Frames, Passage, Runtime};
use crate::arithmetic::{Fault, Machine, Outcome, Type, Word};
use crate::source::{Diagnostic, Pos, Span};
use crate::tables::{DeclId, Purpose};

/// What pass 6 records about places in the source, so that an error in a run can be explained.
#[derive(Debug, Default)]
pub(crate) struct FaultNotes {
    /// In an expression file, the condition that decides the jump at each position.
    pub conditions: FxHashMap<Pos, Span>,
    /// The formal parameters with no specification that the symbol at each position works on.
    pub unspecified_uses: FxHashMap<Pos, Vec<DeclId>>,
}

impl Runtime<'_> {
    /// The value with which the run goes on after a fault at `at`, as one of type `ty`, if there is
    /// one. The first such fault of a run is kept as a warning.
    #[cold]
    pub fn tolerate(&mut self, fault: Box<Fault>, ty: Type, at: Pos) -> Outcome<Word> {
        let Some(value) = fault.instead else { return Err(fault) };
        let warning = || {
            Diagnostic::warning(fault.code, self.tables.span(at), fault.message)
                .note("a run warns of this only once")
        };
        self.warning.get_or_insert_with(warning);
        Ok(if ty == Type::Any { self.pack(value) } else { value.word })
    }

    /// The error for a fault at `at`. `call_site` gives the place of the call that a return
    /// address follows.
    #[cold]
    pub fn diagnose(
        &self,
        fault: Fault,
        at: Pos,
        frame: usize,
        call_site: impl Fn(usize) -> Pos,
    ) -> Box<Diagnostic> {
        let mut error = Diagnostic::error(fault.code, self.tables.span(at), fault.message);
        let alarm = fault.alarm.filter(|_| self.machine() == Machine::Gier);
        let alarm = alarm.map(|name| format!("the GIER's alarm: {name}"));
        // A run that had no room for its first frame has none to tell of.
        let calls = (frame < self.store.len()).then(|| {
            [self.unspecified_at(at, frame), self.chain_of_calls(frame, call_site)].concat()
        });
        error = alarm.into_iter().chain(calls.unwrap_or_default()).fold(error, Diagnostic::note);
        Box::new(match (fault.hint, fault.remedy) {
            (Some(lead), Some(remedy)) => error.advise(&lead, remedy),
            (Some(hint), None) => error.hint(hint),
            (None, _) => error,
        })
    }

    /// A line for each formal parameter with no specification that the symbol at `at` works on.
    fn unspecified_at(&self, at: Pos, frame: usize) -> Vec<String> {
        let line = |&formal: &DeclId| {
            let mut around =
                std::iter::successors(Some(frame), |&it| (it != self.main).then(|| self.link(it)));
            let decl = self.tables.decl(formal);
            let owner = around.find(|&it| self.routine(it) == decl.routine)?;
            let description = Description(self.store[owner + decl.cell as usize]);
            let actual = actual_text(self, description);
            let conversion = match description.passage() {
                Passage::Direct => "",
                Passage::Rounded => ", which an `integer` formal on the way rounds",
                Passage::Floated => ", which a `real` formal on the way converts to a real",
                Passage::RoundedAndFloated => {
                    ", which an `integer` formal on the way rounds, and a `real` one converts to a real"
                }
            };
            Some(format!(
                "`{}` has no specification, and here stands for `{actual}`{conversion}",
                self.tables.name_of(formal)
            ))
        };
        self.fault_notes.unspecified_uses.get(&at).into_iter().flatten().filter_map(line).collect()
    }

    /// A line for each call in progress, innermost first, with the middle of a long chain left out.
    fn chain_of_calls(&self, frame: usize, call_site: impl Fn(usize) -> Pos) -> Vec<String> {
        const INNER: usize = 5;
        const OUTER: usize = 3;
        let frames = || self.callers(frame);
        let total = frames().count();
        let line = |(depth, frame): (usize, usize)| {
            let routine = self.routine(frame);
            let name = self.tables.routine_name(routine);
            let what = || match self.tables.routine(routine).purpose {
                Purpose::Thunk(_) => "in a parameter called by name, used".into(),
                Purpose::Switch(_) => format!("in the switch `{name}`, used"),
                Purpose::Adapter(decl) => {
                    format!("in `{}` as a parameter, called", self.tables.name_of(decl))
                }
                _ => format!("in `{name}`, called"),
            };
            match depth {
                INNER if total > INNER + OUTER + 1 => {
                    format!("… {} more calls …", total - INNER - OUTER)
                }
                _ => format!(
                    "{} on {}",
                    what(),
                    self.source.line_name(call_site(self.resume(frame)))
                ),
            }
        };
        frames()
            .enumerate()
            .filter(|&(depth, _)| depth <= INNER || depth + OUTER >= total)
            .map(line)
            .collect()
    }
}
