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

/// Appends a value as JSON.
pub(crate) fn append(json: &mut Vec<u8>, value: &impl Serialize) {
    serde_json::to_writer(json, value).expect("every key is a string");
}

/// Appends a string as JSON. Most need no escape, and are copied whole. With serde's own loop over their
/// bytes, a JSON trace takes about a third longer.
#[inline]
pub(crate) fn append_string(json: &mut Vec<u8>, text: &str) {
    let needs_escape = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    if text.bytes().fold(false, |found, byte| found | needs_escape(byte)) {
        return append(json, &text);
    }
    json.push(b'"');
    json.extend_from_slice(text.as_bytes());
    json.push(b'"');
}

/// Appends a list, whose members `append_member` writes.
pub(crate) fn append_list<T>(
    json: &mut Vec<u8>,
    members: &[T],
    append_member: impl Fn(&mut Vec<u8>, &T),
) {
    json.push(b'[');
    for (index, member) in members.iter().enumerate() {
        if index > 0 {
            json.push(b',');
        }
        append_member(json, member);
    }
    json.push(b']');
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
        self.line_by(out, |line| append(line, value))
    }

    /// Writes the line of JSON that `make` appends to an empty buffer.
    pub fn line_by(
        &mut self,
        out: &mut dyn Write,
        make: impl FnOnce(&mut Vec<u8>),
    ) -> io::Result<()> {
        self.line.clear();
        make(&mut self.line);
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
