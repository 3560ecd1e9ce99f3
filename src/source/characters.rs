//! Decodes a program's input data in the same way as a source, but one character at a time. It
//! never reads past the end of a line, so it never keeps an interactive user waiting.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use encoding_rs::WINDOWS_1252;

use super::decode::looks_like_utf16;
use super::raw_tape::{BadRow, TapeReader, is_tape};

const CTRL_Z: char = '\u{1A}';
/// Input that begins with at least this many zero bytes is taken as a tape's blank leader.
const LEADER: usize = 64;

/// Why no character can be read.
pub(crate) enum Unreadable {
    Io(io::Error),
    /// The rest of a sentence that begins "the input".
    Encoding(&'static str),
    Parity(BadRow),
}

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// No byte-order mark. The input is read as UTF-8, and each invalid byte as Windows-1252.
    Unmarked,
    Utf8,
    Utf16 {
        is_big_endian: bool,
    },
    RawTape,
}

#[derive(Default)]
pub(crate) struct Characters {
    /// `None` until the first bytes have arrived.
    encoding: Option<Encoding>,
    /// The bytes and the characters that have been looked at, but not yet taken.
    bytes: VecDeque<u8>,
    waiting: VecDeque<char>,
    tape: TapeReader,
    after_return: bool,
    has_ended: bool,
}

impl Characters {
    /// Returns the next character, or `None` at the end of the input. Every line break becomes a
    /// line feed. A Ctrl-Z at the end of a line ends the input.
    pub fn next(&mut self, input: &mut dyn BufRead) -> Result<Option<char>, Unreadable> {
        if self.has_ended {
            return Ok(None);
        }
        let mut next = self.decode(input)?;
        if self.after_return && next == Some('\n') {
            next = self.decode(input)?;
        }
        self.after_return = next == Some('\r');
        if next == Some(CTRL_Z) {
            let after = self.decode(input)?;
            self.waiting.extend(after);
            self.has_ended = matches!(after, None | Some('\r' | '\n' | CTRL_Z));
        }
        Ok(match next {
            _ if self.has_ended => None,
            Some('\r') => Some('\n'),
            // The byte-order mark of a second file, where two were joined.
            Some('\u{FEFF}') => Some(' '),
            other => other,
        })
    }

    fn decode(&mut self, input: &mut dyn BufRead) -> Result<Option<char>, Unreadable> {
        if let Some(waiting) = self.waiting.pop_front() {
            return Ok(Some(waiting));
        }
        let encoding = match self.encoding {
            Some(known) => known,
            None => self.find_encoding(input)?,
        };
        self.encoding = Some(encoding);
        if encoding == Encoding::RawTape {
            while self.waiting.is_empty()
                && let Some(row) = self.byte(0, input)?
            {
                self.bytes.pop_front();
                self.tape.read(row, &mut self.waiting).map_err(Unreadable::Parity)?;
            }
            return Ok(self.waiting.pop_front());
        }
        let Some(first) = self.byte(0, input)? else { return Ok(None) };
        if first.is_ascii() && !matches!(encoding, Encoding::Utf16 { .. }) {
            return Ok(self.bytes.pop_front().map(char::from));
        }
        let decoded = match encoding {
            Encoding::Utf16 { is_big_endian } => self.utf16(is_big_endian, input)?,
            _ => self.utf8(first, input)?,
        };
        let (character, length) = match decoded {
            Some(decoded) => decoded,
            None if encoding == Encoding::Unmarked => (western(first), 1),
            None => return Err(Unreadable::Encoding("is marked as Unicode, but is damaged here")),
        };
        self.bytes.drain(..length);
        Ok(Some(character))
    }

    fn find_encoding(&mut self, input: &mut dyn BufRead) -> Result<Encoding, Unreadable> {
        let at_hand = input.fill_buf().map_err(Unreadable::Io)?;
        // A terminal signals the end of input only once, so a second read would wait forever.
        self.has_ended = at_hand.is_empty();
        // A tape's blank leader may be longer than what has arrived so far.
        let is_leader = at_hand.len() >= LEADER && at_hand.iter().all(|&row| row == 0);
        if is_leader || is_tape(at_hand) {
            return Ok(Encoding::RawTape);
        }
        let is_wide = looks_like_utf16(at_hand);
        if self.take(b"\xFF\xFE\0\0", input)? || self.take(b"\0\0\xFE\xFF", input)? {
            Err(Unreadable::Encoding("is in UTF-32"))
        } else if self.take(b"\xEF\xBB\xBF", input)? {
            Ok(Encoding::Utf8)
        } else if self.take(b"\xFF\xFE", input)? {
            Ok(Encoding::Utf16 { is_big_endian: false })
        } else if self.take(b"\xFE\xFF", input)? {
            Ok(Encoding::Utf16 { is_big_endian: true })
        } else if is_wide {
            Err(Unreadable::Encoding("looks like UTF-16 with no byte-order mark"))
        } else {
            Ok(Encoding::Unmarked)
        }
    }

    /// Consumes the bytes `wanted` if they come next, and returns whether they did.
    fn take(&mut self, wanted: &[u8], input: &mut dyn BufRead) -> Result<bool, Unreadable> {
        for (ahead, &byte) in wanted.iter().enumerate() {
            if self.byte(ahead, input)? != Some(byte) {
                return Ok(false);
            }
        }
        self.bytes.drain(..wanted.len());
        Ok(true)
    }

    /// Returns the next UTF-8 character and its length in bytes, or `None` if the bytes are
    /// invalid.
    fn utf8(
        &mut self,
        first: u8,
        input: &mut dyn BufRead,
    ) -> Result<Option<(char, usize)>, Unreadable> {
        let length = first.leading_ones().clamp(1, 4) as usize;
        let mut bytes = [first; 4];
        for (ahead, place) in bytes.iter_mut().enumerate().take(length).skip(1) {
            match self.byte(ahead, input)? {
                Some(byte @ 0x80..=0xBF) => *place = byte,
                _ => return Ok(None),
            }
        }
        let text = str::from_utf8(&bytes[..length]).unwrap_or_default();
        Ok(text.chars().next().map(|character| (character, length)))
    }

    /// Returns the next UTF-16 character and its length in bytes, or `None` if the bytes are
    /// invalid.
    fn utf16(
        &mut self,
        is_big_endian: bool,
        input: &mut dyn BufRead,
    ) -> Result<Option<(char, usize)>, Unreadable> {
        let mut units = [0; 2];
        for index in 0..units.len() {
            let pair = (self.byte(2 * index, input)?, self.byte(2 * index + 1, input)?);
            let (Some(a), Some(b)) = pair else { break };
            units[index] = u16::from_be_bytes(if is_big_endian { [a, b] } else { [b, a] });
            if let Some(Ok(character)) =
                char::decode_utf16(units.into_iter().take(index + 1)).next()
            {
                return Ok(Some((character, 2 * (index + 1))));
            }
        }
        Ok(None)
    }

    /// Returns a byte without consuming it. `ahead` is 0 for the next byte, 1 for the one after it.
    fn byte(&mut self, ahead: usize, input: &mut dyn BufRead) -> Result<Option<u8>, Unreadable> {
        while self.bytes.len() <= ahead && !self.has_ended {
            let Some(&byte) = input.fill_buf().map_err(Unreadable::Io)?.first() else { break };
            self.bytes.push_back(byte);
            input.consume(1);
        }
        Ok(self.bytes.get(ahead).copied())
    }
}

/// Decodes one byte as Windows-1252.
fn western(byte: u8) -> char {
    let bytes = [byte];
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(&bytes);
    text.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;
    use crate::source::Source;

    /// The bytes come one at a time, as they may from a pipe.
    fn text(bytes: &[u8]) -> Option<String> {
        let mut input = BufReader::with_capacity(1, bytes);
        let mut characters = Characters::default();
        std::iter::from_fn(|| characters.next(&mut input).transpose()).map(Result::ok).collect()
    }

    #[test]
    fn data_is_decoded_as_a_source_is() {
        let sample = "1\r\n−2\r× 𝛑\n\u{1A}\r\n";
        let utf16 = |order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("\u{FEFF}{sample}").encode_utf16().flat_map(order).collect()
        };
        let forms = [
            sample.into(),
            format!("\u{FEFF}{sample}").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in forms {
            assert_eq!(text(&bytes).unwrap(), "1\n−2\n× 𝛑\n");
            assert_eq!(text(&bytes).unwrap(), Source::decode("test", bytes).text());
        }
        assert_eq!(text(b"\x961\xA0250 \xE5\x1Ab").unwrap(), "–1\u{A0}250 å\u{1A}b");
    }

    #[test]
    fn damaged_data_is_refused() {
        for bytes in
            [&b"\xFF\xFE1\0\0\xD8"[..], b"\xFF\xFE\0\0", b"\xEF\xBB\xBF\xD7 ", b"\xFF\xFE1"]
        {
            assert_eq!(text(bytes), None);
        }
        assert!(Characters::default().next(&mut &b"1\0 \x002\0"[..]).is_err());
    }

    #[test]
    fn nothing_after_the_end_of_a_line_is_read() {
        for line in [&b"\n"[..], b"1\r", b"\xEF\n", b"\xFF\n", b"\xFF\xFE\n\0"] {
            let bytes = [line, b"next"].concat();
            let mut input = &bytes[..];
            let mut characters = Characters::default();
            while !matches!(characters.next(&mut input), Ok(Some('\n') | None)) {}
            assert_eq!(input, b"next");
        }
    }
}
