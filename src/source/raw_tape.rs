//! Raw paper tapes, which the archive keeps as `.flx`: one byte for each row of holes.
//!
//! They are decoded to the spelling of the archive's `.asc` files.

use std::fmt::{self, Display, Formatter};

use encoding_rs::Encoding;

use super::flexowriter::{self, LOWER_CASE, SUM, UPPER_CASE};

/// How many punched rows are examined to decide whether a file is a tape.
const SAMPLE: usize = 4096;
/// The rows with no holes and with all holes. They hold no code, so their even parity is no error.
const BLANK: u8 = 0;
const DELETED: u8 = 0xFF;
/// The codes for feeding tape, and for all holes.
const IGNORED: [i64; 2] = [63, 127];

fn has_bad_parity(row: u8) -> bool {
    row.count_ones().is_multiple_of(2) && row != BLANK && row != DELETED
}

/// Returns a row's code: its bits without the parity bit, which has the value 16.
fn code(row: u8) -> i64 {
    i64::from(row & 15 | row >> 1 & 112)
}

/// Whether the bytes are a tape, perhaps a damaged one. Nearly all rows must have odd parity, which
/// only about half the bytes of a text have. There must also be rows that are common on tapes but
/// not in text: the codes for a blank, an underline, a digit before a comma, or a line end.
pub(super) fn is_tape(bytes: &[u8]) -> bool {
    let rows: Vec<_> = bytes.iter().copied().filter(|&row| row != BLANK).take(SAMPLE).collect();
    let bad = rows.iter().filter(|&&row| has_bad_parity(row)).count();
    let typed = |row| flexowriter::character(code(row), false).filter(|_| !has_bad_parity(row));
    let is_digit =
        |row: u8| row.is_ascii_control() && typed(row).is_some_and(|c| c.is_ascii_digit());
    let has_controls = || {
        rows.iter().any(|&row| matches!(typed(row), Some(' ' | '_')))
            || rows.windows(2).any(|pair| is_digit(pair[0]) && typed(pair[1]) == Some(','))
    };
    // A tape's line end is the byte 0x80. That is also the euro sign in Windows-1252 and part of
    // many UTF-8 characters, so it is weaker evidence.
    let has_lines =
        || rows.iter().any(|&row| typed(row) == Some('\n')) && str::from_utf8(&rows).is_err();
    Encoding::for_bom(bytes).is_none()
        && bad <= (rows.len() / 10).max(1)
        && (has_controls() || bad == 0 && has_lines())
}

/// The number of a row with bad parity, counted from 1. It is displayed as the rest of a sentence
/// that begins "the file" or "the input".
pub(crate) struct BadRow(u64);

impl BadRow {
    pub const HINT: &str =
        "each byte is a row, and must have an odd number of holes; read the tape again";
}

impl Display for BadRow {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "is a raw tape, whose row {} has bad parity", self.0)
    }
}

#[derive(Default)]
pub(super) struct TapeReader {
    /// How many rows have been read.
    rows: u64,
    is_upper: bool,
    sum_follows: bool,
}

impl TapeReader {
    /// Decodes the next row, and appends to `text` what the Flexowriter would type for it.
    pub fn read(&mut self, row: u8, text: &mut impl Extend<char>) -> Result<(), BadRow> {
        self.rows += 1;
        if has_bad_parity(row) {
            return Err(BadRow(self.rows));
        }
        if row == BLANK || std::mem::take(&mut self.sum_follows) {
            return Ok(());
        }
        match code(row) {
            code if IGNORED.contains(&code) => {}
            SUM => self.sum_follows = true,
            shift @ (LOWER_CASE | UPPER_CASE) => self.is_upper = shift == UPPER_CASE,
            code => match flexowriter::character(code, self.is_upper) {
                Some(typed) => text.extend([typed]),
                None => text.extend(format!("#{code:03}").chars()),
            },
        }
        Ok(())
    }
}
