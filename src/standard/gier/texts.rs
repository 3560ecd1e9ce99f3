//! Strings that span several machine words. A procedure that takes such a string evaluates its
//! parameter again for each word, until a word is marked as the last.

use std::collections::VecDeque;

use super::words;
use crate::arithmetic::{Fault, Outcome, Word, truth};
use crate::source::Code;
use crate::standard::host::LONGEST_WORD;
use crate::standard::{Arguments, Host};

/// A special string value, which stands for the area name that was collected last.
const GATHERED: Word = 1 << 51;
/// A jump can leave a collected name unused, so the oldest names beyond this count are dropped.
const MOST_NAMES: usize = 256;

#[derive(Default)]
pub(crate) struct Texts {
    /// Whether the text that is being printed is currently in upper case.
    prints_upper: bool,
    /// The area names that are being collected, the innermost last, each with whether it is
    /// currently in upper case.
    names: VecDeque<(String, bool)>,
}

/// Prints one word of a string. Returns whether it was the last word.
pub(super) fn write_word(host: &mut dyn Host, [word, ..]: Arguments) -> Outcome<Word> {
    let devices = host.devices();
    devices.writes_upper = false;
    let text = words::text_in_case(word, &mut devices.texts.prints_upper);
    devices.texts.prints_upper &= !words::is_last(word);
    let text = text.unwrap_or_else(|| host.string(word));
    host.write(&text).map(|()| truth(words::is_last(word)))
}

pub(super) fn begin_name(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let names = &mut host.devices().texts.names;
    names.drain(..names.len().saturating_sub(MOST_NAMES));
    names.push_back(Default::default());
    Ok(GATHERED)
}

/// Appends one word to the name that is being collected. Returns whether it was the last word.
pub(super) fn add_to_name(host: &mut dyn Host, [word, ..]: Arguments) -> Outcome<Word> {
    let (mut name, mut is_upper) = host.devices().texts.names.pop_back().unwrap_or_default();
    name += &words::text_in_case(word, &mut is_upper).unwrap_or_else(|| host.string(word));
    if name.len() > LONGEST_WORD && !words::is_last(word) {
        let fault = Fault::new(Code::Misuse, "the name of the area never ends");
        return Err(
            fault.hint("after a word with 15 in bits 0 to 3, the parameter must give the next")
        );
    }
    host.devices().texts.names.push_back((name, is_upper));
    Ok(truth(words::is_last(word)))
}

/// Returns the text of a parameter that names an area.
pub(super) fn name(host: &mut dyn Host, word: Word) -> String {
    match word {
        GATHERED => host.devices().texts.names.pop_back().unwrap_or_default().0,
        _ => host.string(word),
    }
}
