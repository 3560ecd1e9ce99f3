//! Turns a fault into a diagnostic, with its place in the source and the calls in progress.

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
    /// Lets the run continue after a fault at `at`, if the fault offers a substitute value. Returns
    /// that value as a word of type `ty`, or else the fault. The first tolerated fault of a run is
    /// kept as a warning.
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

    /// Returns the error for a fault at `at`. `call_site` maps a return address to the place of its
    /// call in the source.
    #[cold]
    pub fn diagnose(
        &self,
        fault: Fault,
        at: Pos,
        frame: usize,
        call_site: impl Fn(usize) -> Pos,
    ) -> Box<Diagnostic> {
        let mut error = Diagnostic::error(fault.code, self.tables.span(at), fault.message);
        if self.machine() == Machine::Gier
            && let Some(name) = fault.alarm
        {
            error = error.note(format!("the GIER's alarm: {name}"));
        }
        // If there was no room for the main frame, there are no calls to report.
        if frame < self.store.len() {
            let mut notes = self.unspecified_at(at, frame);
            notes.extend(self.chain_of_calls(frame, call_site));
            error = notes.into_iter().fold(error, Diagnostic::note);
        }
        Box::new(match (fault.hint, fault.remedy) {
            (Some(lead), Some(remedy)) => error.advise(&lead, remedy),
            (Some(hint), None) => error.hint(hint),
            (None, _) => error,
        })
    }

    /// Returns a note for each unspecified formal parameter that the symbol at `at` uses.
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

    /// Returns a note for each call in progress, innermost first. The middle of a long chain is
    /// left out.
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
