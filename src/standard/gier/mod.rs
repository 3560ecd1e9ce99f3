//! The standard procedures of GIER Algol III and 4, with the names of the Danish edition.

mod devices;
pub(crate) mod flexowriter;
pub(crate) mod layout;

pub(super) use devices::Devices;

use super::{INTEGER, Procedure, REAL, STRING, TO_REAL, Takes};
use crate::arithmetic::{Fault, Outcome, Type, Word, integer, real, truth};
use crate::source::Code;
use devices::*;

/// As in GIER Algol 4, a layout is a Boolean.
const LAYOUT: Takes = Takes::Value(Type::Boolean);

#[rustfmt::skip]
pub(super) const PROCEDURES: &[Procedure] = &[
    Procedure::new(&["write"],                          &[LAYOUT, REAL],    |host, [l, x, _]| print(host, l, |it| it.real(real(x), false))).repeating(),
    Procedure::new(&["writeinteger"],                   &[LAYOUT, INTEGER], |host, [l, n, _]| print(host, l, |it| it.integer(integer(n)))).repeating(),
    Procedure::new(&["output", "skrv", "tryk"],         &[LAYOUT, REAL],    |host, [l, x, _]| print(host, l, |it| it.real(real(x), true))).repeating(),
    Procedure::new(&["writetext", "skrvtekst"],         &[STRING],          write_text).repeating(),
    Procedure::new(&["outtext", "tryktekst"],           &[STRING],          write_text).repeating(),
    Procedure::new(&["writechar", "skrvtegn"],          &[INTEGER],         write_code),
    Procedure::new(&["outchar", "tryktegn"],            &[INTEGER],         write_code),
    Procedure::new(&["writecr", "skrvvr"],              &[],                new_line),
    Procedure::new(&["outcr", "trykvr"],                &[],                new_line),
    Procedure::new(&["outsp", "skrvml", "trykml"],      &[INTEGER],         write_blanks),
    Procedure::new(&["select"],                         &[INTEGER],         select).giving(Type::Integer),
    Procedure::new(&["kbon"],                           &[],                |_, _| Ok(truth(false))).giving(Type::Boolean),
    Procedure::new(&["readinteger"],                    &[],                |host, _| read_number(host, Type::Integer)).giving(Type::Integer),
    Procedure::new(&["readreal"],                       &[],                |host, _| read_number(host, Type::Real)).giving(Type::Real),
    Procedure::new(&["inone", "læst"],                  &[],                |host, _| read_number(host, Type::Real)).giving(Type::Real),
    Procedure::new(&["typein", "tast"],                 &[],                |host, _| read_number(host, Type::Real)).giving(Type::Real),
    Procedure::new(&["input", "læs"],                   &[TO_REAL],         |host, [to, ..]| read_into(host, to)).repeating(),
    Procedure::new(&["lyn"],                            &[],                read_tape_code).giving(Type::Integer),
    Procedure::new(&["typechar", "tasttegn"],           &[],                read_character).giving(Type::Integer),
    Procedure::new(&["inchar", "læstegn"],              &[],                read_character).giving(Type::Integer),
];

/// What the compiler calls for itself. No name in a source stands for these.
pub(super) const UNNAMED: &[Procedure] = &[
    Procedure::new(&["input"], &[], read_array),
    Procedure::new(&["choice"], &[INTEGER, INTEGER], |_, [index, count, _]| choice(index, count))
        .giving(Type::Integer),
];

/// The variable that holds the last character read.
pub(super) const LAST_CHARACTER: &[&str] = &["char", "tegn"];

/// The procedures that are refused by name, with what they are for.
const LEFT_OUT: [(&str, &str); 4] = [
    (
        "todrum fromdrum drumplace tiltromle fratromle tromleplads put get where reserve cancel il us trackstransferred",
        "the drum, the disc or the buffer store",
    ),
    ("gier gierproc gierdrum system absaddress", "machine code"),
    ("pack split", "bit patterns"),
    (
        "outcopy writecopy trykkopi skrvkopi outsum outclear setchar checksum readstring readgeneral",
        "the direct handling of paper tape",
    ),
];

pub(super) fn left_out(name: &str) -> Option<&'static str> {
    let found = LEFT_OUT.iter().find(|(names, _)| names.split(' ').any(|known| known == name));
    found.map(|&(_, what)| what)
}

fn choice(index: Word, count: Word) -> Outcome<Word> {
    let (chosen, count) = (integer(index), integer(count));
    if (1..=count).contains(&chosen) {
        return Ok(index);
    }
    let message = format!("case {chosen} is not among the {count} that are listed");
    Err(Fault::new(Code::Index, message).alarm("case"))
}
