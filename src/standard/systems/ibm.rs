//! The procedures of IBM's Algol compiler for OS/360.

use crate::arithmetic::{Fault, Outcome, Word, integer};
use crate::source::Code;
use crate::standard::report::{check_channel, output};
use crate::standard::{Arguments, Host, INTEGER, Procedure};

pub(super) const PROCEDURES: &[Procedure] =
    &[Procedure::new(&["SYSACT"], &[INTEGER, INTEGER, INTEGER], system_action)];

/// The function numbers of `SYSACT` that gier accepts.
const SET_LINE_LENGTH: Word = 6;
const SET_PAGE_LENGTH: Word = 8;
const OPEN_OR_CLOSE: Word = 12;
const SKIP_LINES: Word = 14;
const SKIP_TO_PAGE: Word = 15;

/// At most this many lines are skipped in one call, so that one step cannot take for ever.
const MOST_LINES: i64 = 1 << 16;

/// `SYSACT`. In gier a stream is always open, and its lines and pages have no fixed length, so the
/// functions that set those do nothing.
fn system_action(
    host: &mut dyn Host,
    [channel, function, quantity, _]: Arguments,
) -> Outcome<Word> {
    let lines = |count: i64| "\n".repeat(count.clamp(0, MOST_LINES) as usize);
    let text = match function {
        SET_LINE_LENGTH | SET_PAGE_LENGTH | OPEN_OR_CLOSE => {
            return check_channel(host, channel, channel.min(1)).map(|()| 0);
        }
        SKIP_LINES => lines(integer(quantity)),
        SKIP_TO_PAGE => format!("\n\u{C}{}", lines(integer(quantity).saturating_sub(1))),
        _ => {
            let fault = Fault::new(
                Code::Misuse,
                format!("gier has no function {} of `SYSACT`", integer(function)),
            );
            return Err(
                fault.hint("function 14 skips lines and 15 starts a page; 6, 8 and 12 are accepted but do nothing")
            );
        }
    };
    output(host, channel, &text)
}
