//! Raw paper tapes, which the archive keeps as `.flx`: one byte for each row of holes.
//!
//! They are decoded to the spelling of the archive's `.asc` files.

use std::fmt::{self, Display, Formatter};

use encoding_rs::Encoding;

use super::flexowriter::{self, LOWER_CASE, SUM, UPPER_CASE};

/// So many punched rows decide whether bytes are a tape.
const SAMPLE: usize = 4096;
/// No holes, and every hole. Neither has the odd parity of a row with a code.
const BLANK: u8 = 0;
const DELETED: u8 = 0xFF;
/// The codes for feeding tape, and for all holes.
const IGNORED: [i64; 2] = [63, 127];

fn has_bad_parity(row: u8) -> bool {
    row.count_ones().is_multiple_of(2) && row != BLANK && row != DELETED
}

/// The parity hole has the value 16.
fn code(row: u8) -> i64 {
    i64::from(row & 15 | row >> 1 & 112)
}

/// Whether the bytes are a tape, though perhaps a damaged one. Nearly all rows must have odd parity, as half
/// of a text's do. And some must be what every tape has and no text: a blank, an underline, a digit before
/// a comma, or a line end.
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
    // A line end is the euro sign of Windows-1252, and a part of many characters in UTF-8.
    let has_lines =
        || rows.iter().any(|&row| typed(row) == Some('\n')) && str::from_utf8(&rows).is_err();
    Encoding::for_bom(bytes).is_none()
        && bad <= (rows.len() / 10).max(1)
        && (has_controls() || bad == 0 && has_lines())
}

/// The number of a row with bad parity, from 1. It is displayed as the rest of a sentence about the tape.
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
    /// Adds what the next row types.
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
