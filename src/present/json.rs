//! Writes JSON that is safe to show on a terminal. Each object is a struct that derives
//! `Serialize`, and its fields are written in the order of their declaration.

#[cfg(feature = "cli")]
use std::io::{self, Write};

use serde::Serialize;

#[cfg(feature = "cli")]
use super::Appearance;

/// Returns a value as JSON, with no respelling and with only the escapes that JSON requires.
pub(crate) fn text(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}

/// Writes values as lines of JSON. Control characters are escaped, and strings are respelt if the
/// appearance is ASCII.
#[cfg(feature = "cli")]
pub(crate) struct Writer {
    appearance: Appearance,
    /// The last line. Its memory is used again for the next.
    line: Vec<u8>,
}

#[cfg(feature = "cli")]
impl Writer {
    pub fn new(appearance: Appearance) -> Writer {
        Writer { appearance, line: Vec::new() }
    }

    pub fn line(&mut self, out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
        self.line.clear();
        serde_json::to_writer(&mut self.line, value)?;
        self.line.push(b'\n');
        // serde escapes the control characters below U+0020. The UTF-8 of every other control
        // character has one of these bytes.
        let is_suspect = |byte: &u8| matches!(byte, 0x7F | 0x80 | 0x81 | 0xC2);
        let has_suspect = self.line.iter().fold(false, |found, byte| found | is_suspect(byte));
        if has_suspect || self.appearance.ascii {
            let spelt = self.appearance.spell_json(&String::from_utf8_lossy(&self.line));
            return out.write_all(spelt.as_bytes());
        }
        out.write_all(&self.line)
    }
}
