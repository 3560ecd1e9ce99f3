//! The standard procedures of the Modified Report. They print what GNU MARST prints.

use super::digits::scientific;
use super::systems::{BUILT_IN, BuiltIn};
use super::{Arguments, Host, INTEGER, Procedure, REAL, STRING, TO_INTEGER, TO_REAL};
use crate::arithmetic::{Fault, Outcome, Type, Word, integer, real};
use crate::source::{Code, Remedy, shorten};

#[rustfmt::skip]
pub(super) const PROCEDURES: &[Procedure] = &[
    Procedure::enquiry(&["maxint"],    Type::Integer,                  |machine| machine.max_integer() as Word),
    Procedure::enquiry(&["maxreal"],   Type::Real,                     |machine| machine.max_real().to_bits()),
    Procedure::enquiry(&["minreal"],   Type::Real,                     |machine| machine.min_real().to_bits()),
    Procedure::enquiry(&["epsilon"],   Type::Real,                     |machine| machine.epsilon().to_bits()),
    Procedure::new(&["length"],        &[STRING],                      |host, [s, ..]| Ok(host.string(s).chars().count() as Word)).giving(Type::Integer),
    Procedure::new(&["stop"],          &[],                            stop),
    Procedure::new(&["fault"],         &[STRING, REAL],                fault),
    Procedure::new(&["outinteger"],    &[INTEGER, INTEGER],            |host, [channel, n, ..]| output(host, channel, &format!("{} ", integer(n)))).printing(),
    Procedure::new(&["outreal"],       &[INTEGER, REAL],               |host, [channel, x, ..]| output(host, channel, &(general(real(x), 12) + " "))).printing(),
    Procedure::new(&["outstring"],     &[INTEGER, STRING],             out_string),
    Procedure::new(&["outchar"],       &[INTEGER, STRING, INTEGER],    out_character),
    Procedure::new(&["outterminator"], &[INTEGER],                     |host, [channel, ..]| output(host, channel, " ")),
    Procedure::new(&["ininteger"],     &[INTEGER, TO_INTEGER],         |host, arguments| in_number(host, arguments, Type::Integer)),
    Procedure::new(&["inreal"],        &[INTEGER, TO_REAL],            |host, arguments| in_number(host, arguments, Type::Real)),
    Procedure::new(&["inchar"],        &[INTEGER, STRING, TO_INTEGER], in_character),
];

fn stop(host: &mut dyn Host, _: Arguments) -> Outcome<Word> {
    host.stop();
    Ok(0)
}

fn fault(host: &mut dyn Host, [text, x, ..]: Arguments) -> Outcome<Word> {
    let message = format!("{} {}", shorten(&host.string(text), 200), general(real(x), 12));
    Err(Fault::new(Code::Fault, message))
}

/// Writes text to an output channel.
pub(super) fn output(host: &mut dyn Host, channel: Word, text: &str) -> Outcome<Word> {
    check_channel(host, channel, 1)?;
    host.write(text).map(|()| 0)
}

fn out_string(host: &mut dyn Host, [channel, text, ..]: Arguments) -> Outcome<Word> {
    let text = host.string(text);
    output(host, channel, &text)
}

fn out_character(host: &mut dyn Host, [channel, text, index, _]: Arguments) -> Outcome<Word> {
    let text = host.string(text);
    let Some(chosen) = text.chars().nth(index.wrapping_sub(1) as usize) else {
        let index = integer(index);
        let length = text.chars().count();
        let message = format!("there is no character {index} in a string of length {length}");
        return Err(Fault::new(Code::Index, message));
    };
    output(host, channel, chosen.encode_utf8(&mut [0; 4]))
}

fn in_number(host: &mut dyn Host, [channel, variable, ..]: Arguments, ty: Type) -> Outcome<Word> {
    check_channel(host, channel, 0)?;
    let word = super::data::number(host)?;
    host.assign(variable, host.datum(&word, ty)?, ty).map(|()| 0)
}

fn in_character(host: &mut dyn Host, [channel, text, variable, _]: Arguments) -> Outcome<Word> {
    check_channel(host, channel, 0)?;
    let read = host.character()?;
    let place = host.string(text).chars().chain(['\0']).position(|c| c == read);
    host.assign(variable, place.map_or(0, |place| place as Word + 1), Type::Integer).map(|()| 0)
}

/// Fails unless `channel` is the `wanted` one (0 for input, 1 for output), or a library in use
/// accepts it as such.
pub(super) fn check_channel(host: &dyn Host, channel: Word, wanted: Word) -> Outcome<()> {
    let has = |library: &BuiltIn| library.channels[wanted as usize].contains(&channel);
    if channel == wanted || host.libraries().iter().any(|&number| has(&BUILT_IN[number])) {
        return Ok(());
    }
    let message = format!(
        "channel {} cannot be {}",
        integer(channel),
        if wanted == 0 { "read" } else { "written" }
    );
    let fault = Fault::new(Code::Channel, message);
    let hint = "channel 0 is standard input, and 1 is standard output";
    Err(match BUILT_IN.iter().find(|it| has(it)) {
        Some(it) => fault
            .advise(format!("{hint}; to use this channel too, "), Remedy::Library(vec![it.name])),
        None => fault.hint(hint),
    })
}

/// Formats `x` as C's `%g` does, with `digits` significant digits.
pub(super) fn general(x: f64, digits: i32) -> String {
    let (figures, exponent) = scientific(x, digits as usize);
    let sign = if x < 0.0 { "-" } else { "" };
    let exponent = exponent as i32;
    let mantissa = &format!("{sign}{}.{}", &figures[..1], &figures[1..]);
    let trim = |text: &str| {
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').into()
        } else {
            String::from(text)
        }
    };
    match exponent {
        -4.. if exponent < digits => trim(&format!("{x:.*}", (digits - 1 - exponent) as usize)),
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
            assert_eq!(super::general(x, 12), text);
        }
    }
}
