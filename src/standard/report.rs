//! The standard procedures of the Modified Report. They print what GNU MARST prints.

use super::{Address, Outcome, Runtime};
use crate::arithmetic::{Fault, Type, Value, Word, integer, real};
use crate::scan::read_number;
use crate::source::{Code, shorten};
use crate::tables::Standard;

impl Runtime<'_> {
    /// Runs a standard procedure with its parameters from cell `first` on. The result is its
    /// value, or nothing if the run is to stop.
    pub fn standard(&mut self, it: Standard, first: usize) -> Outcome<Option<Word>> {
        let (machine, pools) = (self.machine(), &self.tables.pools);
        let [a, b, c] = [0, 1, 2].map(|index| self.store[first + index]);
        match it {
            Standard::MaxInt => return Ok(Some(machine.max_integer() as Word)),
            Standard::MaxReal => return Ok(Some(machine.max_real().to_bits())),
            Standard::MinReal => return Ok(Some(machine.min_real().to_bits())),
            Standard::Epsilon => return Ok(Some(machine.epsilon().to_bits())),
            Standard::Length => return Ok(Some(pools.string_at(a).chars().count() as Word)),
            Standard::Stop => return Ok(None),
            Standard::Fault => {
                return Err(Fault::new(
                    Code::Fault,
                    format!("{} {}", shorten(pools.string_at(a), 200), general(real(b))),
                ));
            }
            Standard::OutInteger => self.output(a, &format!("{} ", integer(b)))?,
            Standard::OutReal => self.output(a, &(general(real(b)) + " "))?,
            Standard::OutString => self.output(a, pools.string_at(b))?,
            Standard::OutTerminator => self.output(a, " ")?,
            Standard::OutChar => {
                let text = pools.string_at(b);
                let Some(chosen) = text.chars().nth(c.wrapping_sub(1) as usize) else {
                    let message = format!(
                        "there is no character {} in a string of {}",
                        integer(c),
                        text.chars().count()
                    );
                    return Err(Fault::new(Code::Index, message));
                };
                self.output(a, chosen.encode_utf8(&mut [0; 4]))?;
            }
            Standard::InInteger | Standard::InReal => {
                check_channel(a, 0)?;
                let ty = if it == Standard::InReal { Type::Real } else { Type::Integer };
                let word = self.channels.word()?;
                self.store_at(Address(b), self.datum(&word, ty)?, ty)?;
            }
            Standard::InChar => {
                check_channel(a, 0)?;
                let read = self.channels.character()?;
                let place = pools.string_at(b).chars().chain(['\0']).position(|c| c == read);
                self.store_at(
                    Address(c),
                    place.map_or(0, |place| place as Word + 1),
                    Type::Integer,
                )?;
            }
            _ => return self.gier_procedure(it, a, b).map(Some),
        }
        Ok(Some(0))
    }

    fn output(&mut self, channel: Word, text: &str) -> Outcome<()> {
        check_channel(channel, 1)?;
        self.channels.write(text)
    }

    /// A word of input as a number of type `ty`, written as in Algol or as in C.
    pub(super) fn datum(&self, word: &str, ty: Type) -> Outcome<Word> {
        let machine = self.machine();
        let as_in_c = match ty {
            Type::Integer => word.parse().ok().and_then(|n| machine.fit_integer(n)),
            _ => word.parse().ok().and_then(|x| machine.fit_real(x)),
        };
        let as_in_algol = || match read_number(word, machine)? {
            Value { ty: given, word } if given == ty => Some(word),
            Value { word, .. } => (ty == Type::Real).then(|| machine.float(word)),
        };
        as_in_c.or_else(as_in_algol).ok_or_else(|| {
            let message = format!(
                "the input `{}` is not {} that can be held",
                shorten(word, 30),
                ty.with_article()
            );
            Fault::new(Code::Input, message)
                .hint("numbers are separated by blanks, and have a decimal point, not a comma")
        })
    }
}

fn check_channel(channel: Word, wanted: Word) -> Outcome<()> {
    if channel == wanted {
        return Ok(());
    }
    let message = format!(
        "channel {} cannot be {}",
        integer(channel),
        if wanted == 0 { "read" } else { "written" }
    );
    Err(Fault::new(Code::Channel, message)
        .hint("channel 0 is standard input, and 1 is standard output"))
}

/// As C's `%.12g`.
fn general(x: f64) -> String {
    let scientific = format!("{x:.11e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let trim = |text: &str| {
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').into()
        } else {
            String::from(text)
        }
    };
    match exponent {
        -4..12 => trim(&format!("{x:.*}", (11 - exponent) as usize)),
        _ => format!("{}e{exponent:+03}", trim(mantissa)),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn reals_print_as_c_prints_them() {
        // C99 7.19.6.1: style e if the exponent is below -4 or at least the precision.
        let cases = [
            (0.0, "0"),
            (100.0, "100"),
            (0.0001, "0.0001"),
            (0.00001, "1e-05"),
            (1.0 / 3.0, "0.333333333333"),
            (999999999999.0, "999999999999"),
            (999999999999.5, "1e+12"),
            (-1.5e100, "-1.5e+100"),
        ];
        for (x, text) in cases {
            assert_eq!(super::general(x), text);
        }
    }
}
