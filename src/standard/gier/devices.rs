//! The input and output procedures of GIER Algol III and 4. All devices are standard input and
//! standard output, so `select` only remembers its number.

use super::channel::{LONGEST_WORD, input_ended};
use super::{Address, Description, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Word, integer, real, truth};
use crate::source::Code;
use crate::standard::gier::flexowriter::{self, LOWER_CASE, SHIFTED, UPPER_CASE};
use crate::standard::gier::layout::Layout;
use crate::tables::{ENVIRONMENT, Kind, Standard};

/// `outsp` prints at most so many blanks, so that one step cannot take for ever.
const MOST_BLANKS: i64 = 1 << 16;

/// The state of the Flexowriter and of the tape reader.
#[derive(Default)]
pub(super) struct Devices {
    selected: Word,
    writes_upper: bool,
    reads_upper: bool,
    /// A code that is read, but must wait for its case shift to be delivered.
    waiting: Option<i64>,
}

impl Runtime<'_> {
    /// Runs one of the GIER's procedures, with the first two of its parameters.
    pub(super) fn gier_procedure(&mut self, it: Standard, a: Word, b: Word) -> Outcome<Word> {
        let pools = &self.tables.pools;
        let text = match it {
            Standard::Write | Standard::Output | Standard::WriteInteger => {
                let layout = pools.layout_at(a).and_then(Layout::parse);
                let layout = layout.ok_or_else(|| {
                    Fault::new(Code::BadLayout, "the first parameter is no layout")
                        .hint("write one such as |<-ddd.dd|>")
                })?;
                if it == Standard::WriteInteger {
                    layout.integer(integer(b))
                } else {
                    layout.real(real(b), it == Standard::Output)
                }
            }
            Standard::WriteText | Standard::OutText => {
                self.devices.writes_upper = false;
                pools.string_at(a).into()
            }
            Standard::WriteCr | Standard::OutCr => "\n".into(),
            Standard::OutSp => " ".repeat(integer(a).clamp(0, MOST_BLANKS) as usize),
            Standard::WriteChar | Standard::OutCode => self.typed(integer(a)),
            Standard::Select => return Ok(std::mem::replace(&mut self.devices.selected, a)),
            Standard::KbOn => return Ok(truth(false)),
            Standard::ReadInteger => return self.read_number(Type::Integer),
            Standard::ReadReal | Standard::InOne | Standard::TypeIn => {
                return self.read_number(Type::Real);
            }
            Standard::Input => return self.read_into(Address(a)).map(|()| 0),
            Standard::InputArray => {
                let (ty, array) = (Description(a).ty(), Description(a).place());
                return (0..self.arrays[array].cells.len())
                    .try_for_each(|offset| self.read_into(Address::element(ty, array, offset)))
                    .map(|()| 0);
            }
            Standard::Lyn => return self.next_code().map(|code| code as Word),
            Standard::TypeChar | Standard::InCode => {
                let read = self.read_code()?.ok_or_else(input_ended)?;
                return Ok(self.note_character(read));
            }
            Standard::Choice if (1..=integer(b)).contains(&integer(a)) => return Ok(a),
            _ => {
                let message =
                    format!("case {} is not among the {} that are listed", integer(a), integer(b));
                return Err(Fault::new(Code::Index, message).alarm("case"));
            }
        };
        self.channels.write(&text).map(|()| a)
    }

    /// What the Flexowriter types for a code.
    fn typed(&mut self, code: i64) -> String {
        if let LOWER_CASE | UPPER_CASE = code {
            self.devices.writes_upper = code == UPPER_CASE;
        }
        flexowriter::character(code % SHIFTED, self.devices.writes_upper || code >= SHIFTED)
            .into_iter()
            .collect()
    }

    /// The next code of the input, and whether it is in upper case. `#011` and the like are raw codes.
    fn read_code(&mut self) -> Outcome<Option<(i64, bool)>> {
        let upper = self.devices.reads_upper;
        let Some(c) = self.channels.next()? else { return Ok(None) };
        if c != '#' {
            let read = flexowriter::code(if c == '−' { '-' } else { c }, upper);
            self.devices.reads_upper = read.1;
            return Ok(Some(read));
        }
        let raw = std::iter::once(Ok('#'))
            .chain((0..3).map(|_| self.channels.character()))
            .collect::<Outcome<String>>()?;
        let code = flexowriter::raw_code(&raw).ok_or_else(|| {
            Fault::new(Code::Input, "`#` in the input must begin a code, such as #011")
        })?;
        Ok(Some((code, upper)))
    }

    /// Gives the variable `char` a character as version III numbers it, and that number.
    fn note_character(&mut self, (code, upper): (i64, bool)) -> Word {
        let number = (code + if upper { SHIFTED } else { 0 }) as Word;
        for decl in self
            .tables
            .block(ENVIRONMENT)
            .decls
            .iter()
            .map(|&id| self.tables.decl(id))
            .filter(|decl| decl.kind == Kind::Variable)
        {
            self.store[self.main + decl.cell as usize] = number;
        }
        number
    }

    /// The next code that the input would have on a tape, case shifts included.
    fn next_code(&mut self) -> Outcome<i64> {
        if let Some(code) = self.devices.waiting.take() {
            return Ok(code);
        }
        let before = self.devices.reads_upper;
        let (code, upper) = self.read_code()?.ok_or_else(input_ended)?;
        if upper == before {
            return Ok(code);
        }
        self.devices.waiting = Some(code);
        Ok(if upper { UPPER_CASE } else { LOWER_CASE })
    }

    /// Any character that cannot be in a number ends one, and is passed over before one.
    fn read_number(&mut self, ty: Type) -> Outcome<Word> {
        let mut word = String::new();
        loop {
            let read = self.read_code()?;
            match read.and_then(|(code, upper)| flexowriter::character(code, upper)) {
                Some(c @ ('0'..='9' | '+' | '-' | '.' | '\'')) if word.len() < LONGEST_WORD => {
                    word.push(if c == '\'' { '@' } else { c })
                }
                Some(' ') if word.ends_with(['+', '-', '@']) => {}
                _ if word.contains(|c: char| c.is_ascii_digit()) => {
                    self.note_character(read.unwrap_or_default());
                    break;
                }
                _ if read.is_none() => return Err(input_ended()),
                _ => word.clear(),
            }
        }
        self.datum(&word, ty)
            .or_else(|_| self.machine().convert(self.datum(&word, Type::Real)?, Type::Real, ty))
    }

    fn read_into(&mut self, address: Address) -> Outcome<()> {
        let value = self.read_number(address.ty())?;
        self.store_at(address, value, address.ty())
    }
}
