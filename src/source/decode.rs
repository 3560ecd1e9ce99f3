//! Decodes a file's bytes into text: finds the encoding, and normalises the line ends.

use encoding_rs::{DecoderResult, Encoding, WINDOWS_1252};

use super::memory::{can_allocate, out_of_memory};
use super::raw_tape::{BadRow, TapeReader, is_tape};
use super::{Code, Diagnostic, Span};

/// The largest source, in bytes.
pub(crate) const MAX_SOURCE: usize = 256 << 20;

#[derive(Default)]
pub(super) struct Decoded {
    /// After an error, the text is cut at the fault.
    pub text: String,
    pub trouble: Option<Diagnostic>,
    pub is_guessed: bool,
}

pub(super) fn decode(bytes: Vec<u8>) -> Decoded {
    let refuse = |code, message: &str, hint: &str| {
        let trouble = Some(Diagnostic::error(code, Span::default(), message).hint(hint));
        Decoded { trouble, ..Decoded::default() }
    };
    if bytes.len() > MAX_SOURCE {
        return refuse(Code::TooLarge, "the source is larger than 256 MiB", "split it");
    }
    let is_raw = is_tape(&bytes);
    // Decoding can treble the length, and changing the line ends makes two copies of that.
    let needed = bytes.len() * if bytes.is_ascii() && !is_raw { 2 } else { 9 };
    if !can_allocate(needed) {
        return Decoded { trouble: Some(out_of_memory(needed)), ..Decoded::default() };
    }
    if is_raw {
        return raw(&bytes);
    }
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return refuse(Code::Encoding, "the file is in UTF-32", "save it as UTF-8");
    }
    if Encoding::for_bom(&bytes).is_none() && looks_like_utf16(&bytes) {
        let message = "the file looks like UTF-16 with no byte-order mark";
        return refuse(
            Code::Encoding,
            message,
            "save it as UTF-8, or as UTF-16 with a byte-order mark",
        );
    }
    let decoded = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) => marked(encoding, &bytes[mark..]),
        None => unmarked(bytes),
    };
    if memchr::memchr(0, decoded.text.as_bytes()).is_some() {
        let message = "this is a binary file, not text: it holds a NUL byte";
        return refuse(Code::BinaryFile, message, "give the name of a text file");
    }
    decoded
}

pub(super) fn looks_like_utf16(bytes: &[u8]) -> bool {
    let pairs = bytes[..bytes.len().min(400)].chunks_exact(2);
    let ascii = |side: usize| {
        let letter = |b: u8| b.is_ascii_graphic() || b.is_ascii_whitespace();
        pairs.clone().filter(|pair| pair[1 - side] == 0 && letter(pair[side])).count()
    };
    ascii(0).max(ascii(1)) * 2 > pairs.len()
}

/// Decodes a raw paper tape.
fn raw(rows: &[u8]) -> Decoded {
    let mut reader = TapeReader::default();
    let mut text = String::new();
    let outcome = rows.iter().try_for_each(|&row| reader.read(row, &mut text));
    let trouble = outcome.err().map(|why| {
        let end = Span::new(text.len(), text.len());
        Diagnostic::error(Code::Encoding, end, format!("the file {why}")).hint(BadRow::HINT)
    });
    Decoded { text, trouble, is_guessed: false }
}

/// Decodes the bytes that follow a byte-order mark.
fn marked(encoding: &'static Encoding, bytes: &[u8]) -> Decoded {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let text = tidy(text);
    let trouble = (result != DecoderResult::InputEmpty).then(|| {
        let message = format!("the file is marked as {}, but is damaged here", encoding.name());
        Diagnostic::error(Code::Encoding, Span::new(text.len(), text.len()), message)
            .hint("save it again as UTF-8")
    });
    Decoded { text, trouble, is_guessed: false }
}

/// Decodes a file with no byte-order mark: as UTF-8 if it is valid, and otherwise as Windows-1252.
fn unmarked(bytes: Vec<u8>) -> Decoded {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Decoded { text: tidy(text), ..Decoded::default() },
        Err(error) => error.into_bytes(),
    };
    let western = |bytes| tidy(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned());
    // Two bytes of Windows-1252 can form a UTF-8 character by chance. So only a longer character,
    // or one from Latin-1 such as `×`, counts as evidence of UTF-8.
    let sure = |c: char| c.len_utf8() > 2 || matches!(c, '\u{A0}'..='\u{FF}');
    let mixed = bytes.utf8_chunks().any(|chunk| chunk.valid().chars().any(sure));
    let trouble = bytes.utf8_chunks().next().filter(|_| mixed).map(|chunk| {
        let at = western(chunk.valid().as_bytes()).len();
        let message = "the file mixes UTF-8 with another encoding, and is read as Windows-1252";
        Diagnostic::warning(Code::Encoding, Span::new(at, at), message)
            .label("the first byte that is not UTF-8")
            .hint("type this character again, and save the file as UTF-8")
    });
    Decoded { text: western(&bytes), trouble, is_guessed: true }
}

/// Makes every line end a line feed, and drops a last Ctrl-Z.
fn tidy(mut text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.trim_end().ends_with('\u{1A}') {
        text.truncate(text.trim_end().trim_end_matches('\u{1A}').len());
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        let Decoded { text, trouble, .. } = decode(bytes.to_vec());
        assert!(trouble.is_none(), "{trouble:?}");
        text
    }

    fn code(bytes: &[u8]) -> &'static str {
        decode(bytes.to_vec()).trouble.unwrap().code()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        assert_eq!(text(b"a\xC3\x97b"), "a×b");
        assert_eq!(text(b"\xEF\xBB\xBFa\xC3\x97b"), "a×b");
        assert_eq!(text(b"a\xD7b"), "a×b");
        assert_eq!(text(b"\xFF\xFEa\0\xD7\0b\0"), "a×b");
        assert_eq!(text(b"\xFE\xFF\0a\0\xD7\0b"), "a×b");
    }

    #[test]
    fn line_ends_become_line_feeds() {
        assert_eq!(text(b"a\r\nb\rc\n\x1A"), "a\nb\nc\n");
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert_eq!(code(b"\x7FELF\x02\x01\0\0\0\0"), "binary-file");
        assert_eq!(code(b"1\0+\x002\0"), "encoding");
        assert_eq!(code(b"\xFF\xFEa\0\0\xD8"), "encoding");
        assert_eq!(code(b"a\xC3\x97b\xD7c"), "encoding");
    }
}
