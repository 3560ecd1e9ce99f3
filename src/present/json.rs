//! A JSON object whose fields stay in the order in which they are given, as a reader wants them.

use std::fmt;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::Appearance;

/// A value as JSON, with its strings as they are.
pub(crate) fn text(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}

/// Writes values as lines of JSON. Control characters are escaped, and strings are respelt in ASCII if
/// that is wanted.
pub(crate) struct Writer {
    appearance: Appearance,
    /// The last line. Its memory is used again for the next.
    line: Vec<u8>,
}

impl Writer {
    pub fn new(appearance: Appearance) -> Writer {
        Writer { appearance, line: Vec::new() }
    }

    pub fn line(&mut self, out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
        self.line.clear();
        serde_json::to_writer(&mut self.line, value)?;
        self.line.push(b'\n');
        // serde escapes the controls below the blank. Each of the others has one of these bytes in it.
        let is_suspect = |byte: &u8| matches!(byte, 0x7F | 0x80 | 0x81 | 0xC2);
        let has_suspect = self.line.iter().fold(false, |found, byte| found | is_suspect(byte));
        if has_suspect || self.appearance.ascii {
            let spelt = self.appearance.spell_json(&String::from_utf8_lossy(&self.line));
            return out.write_all(spelt.as_bytes());
        }
        out.write_all(&self.line)
    }
}

#[derive(Default)]
pub(crate) struct Object(Vec<(&'static str, String)>);

impl Object {
    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Object {
        self.0.push((name, value.into().to_string()));
        self
    }

    /// Adds an object, if there is one.
    #[cfg(feature = "cli")]
    pub fn with_object(mut self, name: &'static str, object: Option<&Object>) -> Object {
        self.0.extend(object.map(|object| (name, object.to_string())));
        self
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (name, value)) in self.0.iter().enumerate() {
            write!(f, "{}\"{name}\":{value}", if index == 0 { "" } else { "," })?;
        }
        f.write_str("}")
    }
}
