//! Asking the system for memory before it is needed, since a refusal later would abort the process.

use super::{Code, Diagnostic, Source, Span};

/// Whether the system would give so many bytes now. They are not touched, and are given back at once.
pub(crate) fn can_allocate(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_given = probe.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing uses may be optimised away.
    std::hint::black_box(&probe);
    is_given
}

pub(super) fn out_of_memory(bytes: usize) -> Diagnostic {
    let message = format!(
        "out of memory: this source may need {} MiB, which the system refuses",
        bytes.div_ceil(1 << 20)
    );
    Diagnostic::error(Code::TooLarge, Span::default(), message)
        .hint("split it, or give gier more memory")
}

/// How much a text holds, at most, counted with no knowledge of its language.
#[derive(Default)]
pub(crate) struct Estimate {
    pub symbols: usize,
    /// The most symbols between one `;` and the next.
    pub longest_run: usize,
    /// The commas, and the words that are long enough to be keywords or to be many different names.
    pub table_entries: usize,
}

impl Estimate {
    fn of(text: &str) -> Estimate {
        let mut estimate = Estimate::default();
        let mut run = 0;
        let mut word = 0;
        for c in text.chars() {
            let goes_on = word > 0 && (c.is_alphanumeric() || c == '.');
            word = if goes_on { word + 1 } else { usize::from(c.is_alphanumeric()) };
            let is_symbol = !goes_on && !c.is_whitespace();
            run = if c == ';' { 0 } else { run + usize::from(is_symbol) };
            estimate.symbols += usize::from(is_symbol);
            estimate.longest_run = estimate.longest_run.max(run);
            estimate.table_entries +=
                usize::from(c == ',' || word == if c.is_alphabetic() { 3 } else { 6 });
        }
        estimate
    }
}

impl Source {
    /// The refusal of work that may take so many `bytes`, if the system has too few.
    pub(crate) fn refusal_of(&self, bytes: impl Fn(&Estimate) -> usize) -> Option<Diagnostic> {
        // No text has more symbols than bytes, so most need not be counted.
        let length = self.text.len();
        if can_allocate(bytes(&Estimate {
            symbols: length,
            longest_run: length,
            table_entries: length / 2,
        })) {
            return None;
        }
        let bytes = bytes(&Estimate::of(&self.text));
        (!can_allocate(bytes)).then(|| out_of_memory(bytes))
    }
}
