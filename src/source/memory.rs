//! Checks in advance that there is enough memory, since a failed allocation aborts the process.

use super::{Code, Diagnostic, Source, Span};

/// Whether `bytes` bytes can be allocated now. The memory is not touched, and is freed at once.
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

/// Upper bounds on what a text contains, counted without parsing it.
#[derive(Default)]
pub(crate) struct Estimate {
    pub symbols: usize,
    /// The most symbols between one `;` and the next.
    pub longest_run: usize,
    /// A measure of how many table entries the text can create. It counts commas, and words that
    /// are long enough to be keywords or to form many different names.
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
            let long_word = if c.is_alphabetic() { 3 } else { 6 };
            estimate.table_entries += usize::from(c == ',' || word == long_word);
        }
        estimate
    }
}

impl Source {
    /// Returns an error if the system lacks the memory for some work on this source. `bytes`
    /// computes the memory that the work needs from an estimate of the text.
    pub(crate) fn refusal_of(&self, bytes: impl Fn(&Estimate) -> usize) -> Option<Diagnostic> {
        // Try the worst case first, one symbol per byte. If that fits, the text need not be read.
        let length = self.text.len();
        let worst = Estimate { symbols: length, longest_run: length, table_entries: length / 2 };
        if can_allocate(bytes(&worst)) {
            return None;
        }
        let bytes = bytes(&Estimate::of(&self.text));
        (!can_allocate(bytes)).then(|| out_of_memory(bytes))
    }
}
