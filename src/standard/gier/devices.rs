//! The GIER's input and output. All devices are standard input and standard output, so `select`
//! only remembers its number.

use super::decimal;
use super::layout::Layout;
use crate::arithmetic::{Fault, Machine, Outcome, Type, Word, integer};
use crate::source::Code;
use crate::source::flexowriter::{self, LOWER_CASE, SHIFTED, UPPER_CASE};
use crate::standard::host::{LONGEST_WORD, input_ended};
use crate::standard::{Arguments, Host, data};

/// `outsp` prints at most this many blanks, so that one step cannot take for ever.
const MOST_BLANKS: i64 = 1 << 16;

/// The state of the Flexowriter, the tape reader and the backing store.
#[derive(Default)]
pub(crate) struct Devices {
    selected: Word,
    pub(super) writes_upper: bool,
    reads_upper: bool,
    /// A code that has been read, but that `lyn` delivers only after the case shift before it.
    waiting: Option<i64>,
    pub(super) areas: super::areas::Areas,
    pub(super) texts: super::texts::Texts,
    /// The number that `split` extracted last.
    pub(super) last_split: Word,
    pub(super) registers: super::orders::CodeRegisters,
}

pub(super) fn select(host: &mut dyn Host, [device, ..]: Arguments) -> Outcome<Word> {
    Ok(std::mem::replace(&mut host.devices().selected, device))
}

/// Prints a number in a layout, and returns the layout for use with the next number.
pub(super) fn print(
    host: &mut dyn Host,
    layout: Word,
    text: impl FnOnce(Layout) -> String,
) -> Outcome<Word> {
    let parsed =
        host.layout(layout).and_then(|picture| Layout::parse(&picture)).ok_or_else(|| {
            Fault::new(Code::BadLayout, "the first parameter is not a layout")
                .hint("write one such as |<-ddd.dd|>")
        })?;
    host.write(&text(parsed)).map(|()| layout)
}

pub(super) fn write_text(host: &mut dyn Host, [text, ..]: Arguments) -> Outcome<Word> {
    host.devices().writes_upper = false;
    host.write(&host.string(text)).map(|()| 0)
}

pub(super) fn new_line(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    host.write("\n").map(|()| 0)
}

pub(super) fn write_blanks(host: &mut dyn Host, [count, ..]: Arguments) -> Outcome<Word> {
    host.write(&" ".repeat(integer(count).clamp(0, MOST_BLANKS) as usize)).map(|()| 0)
}

/// Prints what the Flexowriter types for a code.
pub(super) fn write_code(host: &mut dyn Host, [code, ..]: Arguments) -> Outcome<Word> {
    let code = integer(code);
    let devices = host.devices();
    if let LOWER_CASE | UPPER_CASE = code {
        devices.writes_upper = code == UPPER_CASE;
    }
    let typed = flexowriter::character(code % SHIFTED, devices.writes_upper || code >= SHIFTED);
    host.write(&String::from_iter(typed)).map(|()| 0)
}

/// Reads the next character, and returns its Flexowriter code and whether it is in upper case. In
/// the input, `#011` and the like stand for raw codes.
fn read_code(host: &mut dyn Host) -> Outcome<Option<(i64, bool)>> {
    let upper = host.devices().reads_upper;
    let Some(c) = host.read()? else { return Ok(None) };
    if c != '#' {
        let read = flexowriter::code(on_flexowriter(host, c)?, upper);
        host.devices().reads_upper = read.1;
        return Ok(Some(read));
    }
    let raw = std::iter::once(Ok('#'))
        .chain((0..3).map(|_| host.character()))
        .collect::<Outcome<String>>()?;
    let code = flexowriter::raw_code(&raw).ok_or_else(|| {
        Fault::new(Code::Input, "`#` in the input must begin a code, such as #011")
    })?;
    Ok(Some((code, upper)))
}

/// Maps the character just read to the Flexowriter's character set, where the exponent mark is `'`.
fn on_flexowriter(host: &mut dyn Host, c: char) -> Outcome<char> {
    match c {
        '⏨' => Ok('\''),
        '₁' if host.peek(0)? == Some('₀') => host.read().map(|_| '\''),
        _ => Ok(data::plain(c)),
    }
}

/// Sets the variable `char` to the character's number in GIER Algol III, and returns that number.
fn note_character(host: &mut dyn Host, (code, upper): (i64, bool)) -> Word {
    let number = (code + if upper { SHIFTED } else { 0 }) as Word;
    host.set_last_character(number);
    number
}

pub(super) fn read_character(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let read = read_code(host)?.ok_or_else(input_ended)?;
    Ok(note_character(host, read))
}

/// `lyn`: returns the next code that the input would have on paper tape, including case shifts.
pub(super) fn read_tape_code(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    if let Some(code) = host.devices().waiting.take() {
        return Ok(code as Word);
    }
    let before = host.devices().reads_upper;
    let (code, upper) = read_code(host)?.ok_or_else(input_ended)?;
    if upper == before {
        return Ok(code as Word);
    }
    host.devices().waiting = Some(code);
    Ok(if upper { UPPER_CASE } else { LOWER_CASE } as Word)
}

/// Returns whether the character just read continues the number in `word`, and appends it if so. A
/// blank after a sign or an exponent mark continues the number, but is not appended.
fn continues_number(word: &mut String, read: Option<(i64, bool)>) -> bool {
    match read.and_then(|(code, upper)| flexowriter::character(code, upper)) {
        Some(c @ ('0'..='9' | '+' | '-' | '.' | '\'')) if word.len() < LONGEST_WORD => {
            word.push(if c == '\'' { '@' } else { c });
            true
        }
        c => c == Some(' ') && word.ends_with(['+', '-', '@']),
    }
}

/// Reads the text of a number. Characters that cannot be part of a number are skipped before it,
/// and the first such character after it ends it.
fn read_word(host: &mut dyn Host) -> Outcome<String> {
    let mut word = String::new();
    loop {
        data::take_group_space(host, &mut word)?;
        let read = read_code(host)?;
        match read {
            _ if continues_number(&mut word, read) => {}
            _ if word.contains(|c: char| c.is_ascii_digit()) => {
                note_character(host, read.unwrap_or_default());
                break;
            }
            _ if read.is_none() => return Err(input_ended()),
            _ => word.clear(),
        }
    }
    Ok(word)
}

pub(super) fn read_number(host: &mut dyn Host, ty: Type) -> Outcome<Word> {
    let word = read_word(host)?;
    number_of(host, &word, ty)
}

pub(super) fn read_real(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    let word = read_word(host)?;
    number_in_version_4(host, &word, Type::Real)
}

/// Converts a number's text. On the GIER machine, a real is rounded as GIER Algol 4 rounded it.
fn number_in_version_4(host: &dyn Host, word: &str, ty: Type) -> Outcome<Word> {
    if host.machine() == Machine::Gier
        && ty == Type::Real
        && let Some(number) = decimal::to_real(&data::without_group_spaces(word))
    {
        return Ok(number);
    }
    number_of(host, word, ty)
}

fn number_of(host: &dyn Host, word: &str, ty: Type) -> Outcome<Word> {
    let word = &data::without_group_spaces(word);
    host.datum(word, ty)
        .or_else(|_| host.machine().convert(host.datum(word, Type::Real)?, Type::Real, ty))
}

/// Returns the class that `pattern` assigns to a character code. A pattern has four fields of 10
/// bits, each with a class in 3 bits and a code in 7.
fn class_in(pattern: Word, code: i64) -> Option<Word> {
    (0..4)
        .map(|field| pattern >> (10 * field))
        .find(|field| field & 127 == code as Word)
        .map(|field| field >> 7 & 7)
}

/// `read general`: reads numbers into an array, and assigns their count to `counter`. Returns 0
/// after a character of class 1 or at the end of the input, and -1 if the array is full.
pub(super) fn read_general(
    host: &mut dyn Host,
    [array, pattern, counter, _]: Arguments,
) -> Outcome<Word> {
    let addresses = host.elements(array)?;
    let mut count = 0;
    let mut word = String::new();
    while let Some(&address) = addresses.get(count) {
        data::take_group_space(host, &mut word)?;
        let read = read_code(host)?;
        let class = read.map_or(Some(1), |(code, _)| class_in(pattern, code));
        match read {
            _ if !matches!(class, Some(1 | 2)) && continues_number(&mut word, read) => {}
            _ if word.contains(|c: char| c.is_ascii_digit()) => {
                let ty = host.type_at(address);
                let number = number_in_version_4(host, &word, ty)?;
                host.assign(address, number, ty)?;
                word.clear();
                count += 1;
            }
            _ if read.is_none() && count == 0 => return Err(input_ended()),
            _ => word.clear(),
        }
        if class == Some(1) {
            return host.assign(counter, count as Word, Type::Integer).map(|()| 0);
        }
    }
    host.assign(counter, count as Word, Type::Integer).map(|()| Word::MAX)
}

/// `read string`: reads text into an array, six codes to a word, up to a character of class 1 or 2.
/// Assigns the count of words to `counter`. Returns 0, or -1 if the array is full.
pub(super) fn read_string(
    host: &mut dyn Host,
    [array, pattern, counter, _]: Arguments,
) -> Outcome<Word> {
    let addresses = host.elements(array)?;
    let mut codes = Vec::new();
    while codes.len() < 6 * addresses.len() {
        let code = read_tape_code(host, Arguments::default())? as i64;
        match class_in(pattern, code) {
            Some(2) if codes.is_empty() => {}
            Some(1 | 2) => break,
            _ => codes.push(code),
        }
    }
    for (six, &address) in codes.chunks(6).zip(&addresses) {
        super::assign_bits(host, address, super::words::of_codes(six))?;
    }
    host.assign(counter, codes.len().div_ceil(6) as Word, Type::Integer)?;
    Ok(if codes.len() < 6 * addresses.len() { 0 } else { Word::MAX })
}

pub(super) fn read_into(host: &mut dyn Host, address: Word) -> Outcome<Word> {
    let ty = host.type_at(address);
    let value = read_number(host, ty)?;
    host.assign(address, value, ty).map(|()| 0)
}

pub(super) fn read_array(host: &mut dyn Host, [array, ..]: Arguments) -> Outcome<Word> {
    for index in 0.. {
        let Some(address) = host.nth_element(array, index) else { break };
        read_into(host, address)?;
    }
    Ok(0)
}
