//! The named areas of the backing store, in tracks of 40 words. They last as long as the run.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use super::{texts, words};
use crate::arithmetic::{Fault, Outcome, Type, Word, integer};
use crate::source::Code;
use crate::standard::{Arguments, Host};

const TRACK: usize = 40;
/// The bits of the word that `where` gives: an area's length in tracks, and its first track.
const LENGTH: RangeInclusive<u32> = 8..=23;
const FIRST: RangeInclusive<u32> = 24..=39;
/// The track numbers that fit in those fields.
const TRACKS: Range<Word> = 1..1 << 16;

#[derive(Default)]
pub(crate) struct Areas {
    /// The tracks of each reserved area. The tracks after the last reserved area form the area
    /// `free`.
    named: FxHashMap<String, Range<Word>>,
    written: FxHashMap<Word, [Word; TRACK]>,
}

impl Areas {
    fn free(&self) -> Range<Word> {
        self.named.values().map(|area| area.end).max().unwrap_or(TRACKS.start)..TRACKS.end
    }

    fn find(&self, name: &str) -> Option<Range<Word>> {
        if name == "free" { Some(self.free()) } else { self.named.get(name).cloned() }
    }
}

/// `reserve`: gives a name to the first tracks of `free`. Returns 0 on success, 1 if too few tracks
/// are free, and 2 if the name is in use.
pub(super) fn reserve(host: &mut dyn Host, [name, tracks, ..]: Arguments) -> Outcome<Word> {
    let name = texts::name(host, name);
    let areas = &mut host.devices().areas;
    let free = areas.free();
    if areas.find(&name).is_some() {
        return Ok(2);
    }
    if tracks > free.end - free.start {
        return Ok(1);
    }
    areas.named.insert(name, free.start..free.start + tracks);
    Ok(0)
}

/// `where`: assigns an area's first track and length to a variable. Returns 0, or 1 if there is no
/// such area.
pub(super) fn find(host: &mut dyn Host, [name, variable, ..]: Arguments) -> Outcome<Word> {
    let name = texts::name(host, name);
    let Some(area) = host.devices().areas.find(&name) else { return Ok(1) };
    let word = words::with_field(0, FIRST, area.start)
        .and_then(|word| words::with_field(word, LENGTH, area.end - area.start));
    // When all tracks are reserved, the start of `free` does not fit in its field. The word 0 is an
    // empty area.
    host.assign(variable, word.unwrap_or(0), Type::Integer).map(|()| 0)
}

/// `cancel`: removes an area. Returns 0, or 1 if there is no such area.
pub(super) fn cancel(host: &mut dyn Host, [name, ..]: Arguments) -> Outcome<Word> {
    let name = texts::name(host, name);
    Ok(host.devices().areas.named.remove(&name).is_none().into())
}

/// Checks the parameters of `put` or `get`. Returns the number of the first track to transfer, and
/// the addresses of the array's elements. The array must fit in the area from `track` on, which
/// counts from 1.
fn transfer(host: &mut dyn Host, [array, area, track, _]: Arguments) -> Outcome<(Word, Vec<Word>)> {
    let addresses = host.elements(array)?;
    let first = words::field(area, FIRST);
    let length = words::field(area, LENGTH);
    let last = integer(track).saturating_add(addresses.len().div_ceil(TRACK) as i64 - 1);
    if integer(track) < 1 || last > length as i64 {
        let message = format!(
            "tracks {} to {last} are not all in the area, which has {length}",
            integer(track)
        );
        return Err(Fault::new(Code::Index, message).hint("take the area from `where`"));
    }
    Ok((first + track - 1, addresses))
}

pub(super) fn put(host: &mut dyn Host, arguments: Arguments) -> Outcome<Word> {
    let (first, addresses) = transfer(host, arguments)?;
    for (track, addresses) in (first..).zip(addresses.chunks(TRACK)) {
        let mut written = [0; TRACK];
        for (word, &address) in written.iter_mut().zip(addresses) {
            let value = host.value_at(address)?;
            *word = if value.ty == Type::Real { words::of_real(value.word) } else { value.word };
        }
        host.devices().areas.written.insert(track, written);
    }
    Ok(0)
}

pub(super) fn get(host: &mut dyn Host, arguments: Arguments) -> Outcome<Word> {
    let (first, addresses) = transfer(host, arguments)?;
    for (track, addresses) in (first..).zip(addresses.chunks(TRACK)) {
        let read = host.devices().areas.written.get(&track).copied().unwrap_or([0; TRACK]);
        for (word, &address) in read.into_iter().zip(addresses) {
            super::assign_bits(host, address, word)?;
        }
    }
    Ok(0)
}
