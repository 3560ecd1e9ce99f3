//! The standard procedures of GIER Algol III and 4. A procedure's further names, such as `skrv`,
//! are those of the Danish edition.
//!
//! Many of these procedures treat a value as a pattern of 40 bits (see `words.rs`). For example,
//! the layout in `write(|<-ddd.dd|>, x)` is a Boolean whose bits encode the picture.

mod areas;
mod decimal;
mod devices;
pub(crate) mod layout;
pub(crate) mod layout_bits;
mod orders;
mod packing;
mod texts;
mod words;

pub(super) use devices::Devices;
pub(crate) use words::packed_text;

use std::mem::replace;

use super::{ANY, Host, INTEGER, Procedure, REAL, STRING, TO_INTEGER, TO_REAL, Takes};
use crate::arithmetic::{Fault, Outcome, Type, Word, integer, real, truth};
use crate::source::Code;
use devices::*;

/// As in GIER Algol 4, a layout is a Boolean.
const LAYOUT: Takes = BITS;
const BITS: Takes = Takes::Value(Type::Boolean);
const TO_BITS: Takes = Takes::Variable(Type::Boolean);

#[rustfmt::skip]
pub(super) const PROCEDURES: &[Procedure] = &[
    Procedure::new(&["write"],                          &[LAYOUT, REAL],    |host, [l, x, ..]| print(host, l, |it| it.real(real(x), false))).repeating().printing(),
    Procedure::new(&["writeinteger"],                   &[LAYOUT, INTEGER], |host, [l, n, ..]| print(host, l, |it| it.integer(integer(n)))).repeating().printing(),
    Procedure::new(&["output", "skrv", "tryk"],         &[LAYOUT, REAL],    |host, [l, x, ..]| print(host, l, |it| it.real(real(x), true))).repeating().printing(),
    Procedure::new(&["writetext", "skrvtekst"],         &[STRING],          write_text).repeating().taking_words(),
    Procedure::new(&["outtext", "tryktekst"],           &[STRING],          write_text).repeating().taking_words(),
    Procedure::new(&["writechar", "skrvtegn"],          &[INTEGER],         write_code),
    Procedure::new(&["outchar", "tryktegn"],            &[INTEGER],         write_code),
    Procedure::new(&["writecr", "skrvvr"],              &[],                new_line),
    Procedure::new(&["outcr", "trykvr"],                &[],                new_line),
    Procedure::new(&["outsp", "skrvml", "trykml"],      &[INTEGER],         write_blanks),
    Procedure::new(&["select"],                         &[INTEGER],         select).giving(Type::Integer),
    Procedure::new(&["kbon"],                           &[],                |_, _| Ok(truth(false))).giving(Type::Boolean),
    Procedure::new(&["readinteger"],                    &[],                |host, _| read_number(host, Type::Integer)).giving(Type::Integer),
    Procedure::new(&["readreal"],                       &[],                read_real).giving(Type::Real),
    Procedure::new(&["inone", "læst"],                  &[],                |host, _| read_number(host, Type::Real)).giving(Type::Real),
    Procedure::new(&["typein", "tast"],                 &[],                |host, _| read_number(host, Type::Real)).giving(Type::Real),
    Procedure::new(&["input", "læs"],                   &[TO_REAL],         |host, [to, ..]| read_into(host, to)).repeating(),
    Procedure::new(&["lyn"],                            &[],                read_tape_code).giving(Type::Integer),
    Procedure::new(&["typechar", "tasttegn"],           &[],                read_character).giving(Type::Integer),
    Procedure::new(&["inchar", "læstegn"],              &[],                read_character).giving(Type::Integer),
    Procedure::new(&["readgeneral"],                    &[ANY, BITS, TO_INTEGER],  read_general).giving(Type::Integer).filling(),
    Procedure::new(&["readstring"],                     &[ANY, BITS, TO_INTEGER],  read_string).giving(Type::Integer).filling(),
    Procedure::new(&["reserve"],                        &[STRING, INTEGER],        areas::reserve).giving(Type::Integer).taking_words(),
    Procedure::new(&["where"],                          &[STRING, TO_INTEGER],     areas::find).giving(Type::Integer).taking_words(),
    Procedure::new(&["cancel"],                         &[STRING],                 areas::cancel).giving(Type::Integer).taking_words(),
    Procedure::new(&["put"],                            &[ANY, INTEGER, INTEGER],  areas::put).giving(Type::Integer),
    Procedure::new(&["get"],                            &[ANY, INTEGER, INTEGER],  areas::get).giving(Type::Integer).filling(),
    Procedure::new(&["pack"],                           &[TO_BITS, INTEGER, INTEGER, INTEGER], packing::pack).giving(Type::Boolean).grouping(),
    Procedure::new(&["pack-result"],                    &[TO_BITS],                            |host, [b, ..]| Ok(host.value_at(b)?.word)).giving(Type::Boolean),
    Procedure::new(&["split"],                          &[BITS, INTEGER, INTEGER, TO_INTEGER], packing::split).giving(Type::Integer).grouping(),
    Procedure::new(&["split-result"],                   &[BITS],                               |host, _| Ok(host.devices().last_split)).giving(Type::Integer),
    // The machine orders that `code` may use. The brackets keep these names apart from every
    // identifier.
    Procedure::new(&["(zl)"],                           &[],                orders::clock).giving(Type::Real),
    Procedure::new(&["(arn)"],                          &[INTEGER],         |host, [c, ..]| Ok(replace(&mut host.devices().registers.r, c))),
    Procedure::new(&["(pm)"],                           &[INTEGER],         |host, [c, ..]| Ok(replace(&mut host.devices().registers.m, c))),
    Procedure::new(&["(ml)"],                           &[INTEGER],         orders::multiply),
    Procedure::new(&["(mln)"],                          &[INTEGER],         |host, c| { host.devices().registers.r = 0; orders::multiply(host, c) }),
    Procedure::new(&["(dl)"],                           &[INTEGER],         orders::divide),
    Procedure::new(&["(gr)"],                           &[],                |host, _| Ok(host.devices().registers.r)).giving(Type::Integer),
    Procedure::new(&["(gm)"],                           &[],                |host, _| Ok(host.devices().registers.m)).giving(Type::Integer),
];

/// The procedures that only compiled code calls. A source cannot name them. The constants of
/// `Standard` depend on the order of the first six rows.
#[rustfmt::skip]
pub(super) const UNNAMED: &[Procedure] = &[
    Procedure::new(&["input"],   &[],                 read_array),
    Procedure::new(&["choice"],  &[INTEGER, INTEGER], |_, [index, count, ..]| choice(index, count)).giving(Type::Integer),
    Procedure::new(&["writeword"], &[STRING],         texts::write_word).giving(Type::Boolean),
    Procedure::new(&["name"],      &[],               texts::begin_name).giving(Type::String),
    Procedure::new(&["nameword"],  &[STRING],         texts::add_to_name).giving(Type::Boolean),
    Procedure::new(&["noloop"],    &[],               |_, _| Err(no_loop())),
    // Types used as operators, as in `integer b`.
    Procedure::new(&["integer"], &[BITS],             |_, [bits, ..]| Ok(bits)).giving(Type::Integer),
    Procedure::new(&["integer"], &[REAL],             |_, [x, ..]| Ok(words::of_real(x))).giving(Type::Integer),
    Procedure::new(&["integer"], &[STRING],           |host, [s, ..]| Ok(words::of_string(s, &host.string(s)))).giving(Type::Integer),
    Procedure::new(&["boolean"], &[INTEGER],          |_, [bits, ..]| Ok(bits)).giving(Type::Boolean),
    Procedure::new(&["boolean"], &[REAL],             |_, [x, ..]| Ok(words::of_real(x))).giving(Type::Boolean),
    Procedure::new(&["boolean"], &[STRING],           |host, [s, ..]| Ok(words::of_string(s, &host.string(s)))).giving(Type::Boolean),
    Procedure::new(&["real"],    &[INTEGER],          |host, [bits, ..]| Ok(real_of(host, bits))).giving(Type::Real),
    Procedure::new(&["real"],    &[BITS],             |host, [bits, ..]| Ok(real_of(host, bits))).giving(Type::Real),
    Procedure::new(&["real"],    &[STRING],           |host, [s, ..]| Ok(real_of(host, words::of_string(s, &host.string(s))))).giving(Type::Real),
    Procedure::new(&["string"],  &[INTEGER],          |_, [bits, ..]| Ok(words::to_string(bits))).giving(Type::String),
    Procedure::new(&["string"],  &[BITS],             |_, [bits, ..]| Ok(words::to_string(bits))).giving(Type::String),
    Procedure::new(&["string"],  &[REAL],             |_, [x, ..]| Ok(words::to_string(words::of_real(x)))).giving(Type::String),
];

fn no_loop() -> Box<Fault> {
    let message = "the run has jumped into the body of this `for`, and reaches its end with no loop under way";
    Fault::new(Code::JumpIntoFor, message)
        .hint("leave the body by a jump, or move the label out of it")
}

fn real_of(host: &dyn Host, bits: Word) -> Word {
    host.machine().fit_real(words::to_real(bits)).unwrap_or(0)
}

/// Assigns a pattern of 40 bits to a variable of any type.
fn assign_bits(host: &mut dyn Host, address: Word, bits: Word) -> Outcome<()> {
    let ty = host.type_at(address);
    host.assign(address, if ty == Type::Real { real_of(host, bits) } else { bits }, ty)
}

/// The names of the variable that holds the last character read.
pub(super) const LAST_CHARACTER: &[&str] = &["char", "tegn"];

/// The GIER procedures that gier leaves out, in groups, each with its purpose for the error
/// message.
const LEFT_OUT: [(&str, &str); 3] = [
    (
        "todrum fromdrum drumplace tiltromle fratromle tromleplads il us trackstransferred",
        "the drum or the buffer store",
    ),
    ("gier gierproc gierdrum system absaddress", "machine code"),
    (
        "outcopy writecopy trykkopi skrvkopi outsum outclear setchar checksum",
        "the direct handling of paper tape",
    ),
];

pub(super) fn left_out(name: &str) -> Option<&'static str> {
    let found = LEFT_OUT.iter().find(|(names, _)| names.split(' ').any(|known| known == name));
    found.map(|&(_, what)| what)
}

fn choice(index: Word, count: Word) -> Outcome<Word> {
    let chosen = integer(index);
    let count = integer(count);
    if (1..=count).contains(&chosen) {
        return Ok(index);
    }
    let message = format!("case {chosen} is not among the {count} that are listed");
    Err(Fault::new(Code::Index, message).alarm("case"))
}
