//! The named areas of the backing store, in tracks of 40 words. They last as long as the run.

use rustc_hash::FxHashMap;

use super::words;
use crate::arithmetic::{Fault, Outcome, Type, Word, integer};
use crate::source::Code;
use crate::standard::{Arguments, Host};

const TRACK: usize = 40;
/// All the areas together may have so many tracks written, which is 64 MiB.
const MOST_TRACKS: usize = 200_000;

#[derive(Default)]
pub(crate) struct Areas {
    /// The number and the tracks of each reserved area. `free` has the number 0.
    named: FxHashMap<String, (Word, Word)>,
    made: Word,
    /// By area and by track, counted from 1.
    tracks: FxHashMap<(Word, Word), [Word; TRACK]>,
}

/// Gives 0, or 2 if the name is in use.
pub(super) fn reserve(host: &mut dyn Host, [name, tracks, _]: Arguments) -> Outcome<Word> {
    let name = host.string(name);
    let areas = &mut host.devices().areas;
    if name == "free" || areas.named.contains_key(&name) {
        return Ok(2);
    }
    areas.made += 1;
    areas.named.insert(name, (areas.made, tracks));
    Ok(0)
}

/// Gives 0, or 1 if there is no such area.
pub(super) fn find(host: &mut dyn Host, [name, variable, _]: Arguments) -> Outcome<Word> {
    let name = host.string(name);
    let found = if name == "free" {
        Some(0)
    } else {
        host.devices().areas.named.get(&name).map(|area| area.0)
    };
    found.map_or(Ok(1), |number| host.assign(variable, number, Type::Integer).map(|()| 0))
}

/// Gives 0, or 1 if there is no such area.
pub(super) fn cancel(host: &mut dyn Host, [name, ..]: Arguments) -> Outcome<Word> {
    let name = host.string(name);
    let areas = &mut host.devices().areas;
    let Some((number, _)) = areas.named.remove(&name) else { return Ok(1) };
    areas.tracks.retain(|&(area, _), _| area != number);
    Ok(0)
}

/// The address of each element of an array, which must fit in the area from that track on.
fn elements(host: &mut dyn Host, [array, area, track]: Arguments) -> Outcome<Vec<Word>> {
    let addresses = host.elements(array)?;
    let areas = &host.devices().areas;
    let size = areas
        .named
        .values()
        .find(|it| it.0 == area)
        .map(|it| integer(it.1))
        .or((area == 0).then_some(i64::MAX));
    let last = integer(track).saturating_add(addresses.len().div_ceil(TRACK) as i64 - 1);
    match size {
        None => {
            Err(Fault::new(Code::Index, "there is no such area")
                .hint("take its number from `where`"))
        }
        Some(size) if integer(track) < 1 || last > size => Err(Fault::new(
            Code::Index,
            format!("tracks {} to {last} are not all in the area", integer(track)),
        )),
        Some(_) => Ok(addresses),
    }
}

pub(super) fn put(host: &mut dyn Host, arguments @ [_, area, first]: Arguments) -> Outcome<Word> {
    for (track, addresses) in (first..).zip(elements(host, arguments)?.chunks(TRACK)) {
        let mut written = [0; TRACK];
        for (word, &address) in written.iter_mut().zip(addresses) {
            let value = host.value_at(address)?;
            *word = if value.ty == Type::Real { words::of_real(value.word) } else { value.word };
        }
        let tracks = &mut host.devices().areas.tracks;
        tracks.insert((area, track), written);
        if tracks.len() > MOST_TRACKS {
            return Err(Fault::new(
                Code::MemoryLimit,
                format!("the backing store is full, with {MOST_TRACKS} tracks"),
            ));
        }
    }
    Ok(0)
}

pub(super) fn get(host: &mut dyn Host, arguments @ [_, area, first]: Arguments) -> Outcome<Word> {
    for (track, addresses) in (first..).zip(elements(host, arguments)?.chunks(TRACK)) {
        let read = host.devices().areas.tracks.get(&(area, track)).copied().unwrap_or([0; TRACK]);
        for (word, &address) in read.into_iter().zip(addresses) {
            super::assign_bits(host, address, word)?;
        }
    }
    Ok(0)
}
