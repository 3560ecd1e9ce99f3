//! Asking the system for memory before it is needed, since a refusal later would abort the process.

use super::{Code, Diagnostic, Source, Span};

/// Whether the system would give so many bytes now. They are not touched, and are given back at once.
pub(crate) fn has_room(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_given = probe.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing uses may be optimised away.
    std::hint::black_box(&probe);
    is_given
}

pub(super) fn no_room(bytes: usize) -> Diagnostic {
    let message = format!(
        "out of memory: this source may need {} MiB, which the system refuses",
        bytes.div_ceil(1 << 20)
    );
    Diagnostic::error(Code::TooLarge, Span::default(), message)
        .hint("split it, or give gier more memory")
}

impl Source {
    /// The refusal of work that may take so many bytes for each symbol, if the system has too few.
    pub(crate) fn refusal_of(&self, bytes_per_symbol: usize) -> Option<Diagnostic> {
        // No text has more symbols than bytes, so most need not be counted.
        if has_room(self.text.len().saturating_mul(bytes_per_symbol)) {
            return None;
        }
        let is_inside_word = |pair: &[u8]| pair.iter().all(u8::is_ascii_alphanumeric);
        let begins_symbol =
            |pair: &&[u8]| pair[1] > b' ' && pair[1] & 0xC0 != 0x80 && !is_inside_word(pair);
        let symbols = self.text.as_bytes().windows(2).filter(begins_symbol).count();
        let bytes = symbols.saturating_mul(bytes_per_symbol).saturating_add(2 * self.text.len());
        (!has_room(bytes)).then(|| no_room(bytes))
    }
}
