//! Interned names and constants, strings, and the ends of symbols.

use std::collections::hash_map::Entry;
use std::fmt::Write;
use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{ConstantId, NameId};
use crate::arithmetic::{Type, Value, Word};
use crate::source::{Pos, Span, shorten};
use crate::standard::gier::{layout_bits, packed_text};

/// Marks the word of a layout that has no GIER bit pattern. A 40-bit pattern has this bit set only
/// if it is negative, so the two kinds of word cannot be confused.
const LAYOUT: Word = 1 << 48;

#[derive(Clone, Debug, Default)]
pub(crate) struct Pools {
    pub names: Names,
    pub constants: Constants,
    pub strings: Vec<String>,
    /// The text of each layout in the source, such as `ddd.dd`, by the word that represents it.
    pub layouts: FxHashMap<Word, String>,
    pub ends: Ends,
}

impl Pools {
    /// Makes a string constant. Its word is the string's number.
    pub fn string(&mut self, text: String) -> ConstantId {
        self.strings.push(text);
        self.constants.intern(Value::new(Type::String, self.strings.len() as Word - 1))
    }

    /// Makes a layout constant. As in GIER Algol 4 it is a Boolean, which a variable can hold. A
    /// layout that GIER Algol 4 cannot encode is represented by [`LAYOUT`] plus a serial number.
    pub fn layout(&mut self, text: String) -> ConstantId {
        let word = layout_bits::bits(&text).unwrap_or(LAYOUT + self.layouts.len() as Word);
        self.layouts.insert(word, text);
        self.constants.intern(Value::new(Type::Boolean, word))
    }

    pub fn layout_at(&self, word: Word) -> Option<&str> {
        self.layouts.get(&word).map(String::as_str)
    }

    pub fn string_at(&self, word: Word) -> &str {
        usize::try_from(word)
            .ok()
            .and_then(|number| self.strings.get(number))
            .map_or("", String::as_str)
    }

    /// Appends a value as a listing shows it.
    pub fn write(&self, out: &mut String, value: Value) {
        let _ = match value.ty {
            Type::Boolean if let Some(layout) = self.layout_at(value.word) => {
                write!(out, "|<{}|>", layout.replace(' ', "_,"))
            }
            Type::Boolean if ![0, Word::MAX].contains(&value.word) => {
                write!(out, "bits({:010X})", value.word << 24 >> 24)
            }
            Type::String => {
                let packed = packed_text(value.word);
                let text = packed.as_deref().unwrap_or(self.string_at(value.word)).chars().take(25);
                let escaped: String = text.map(escape).collect();
                write!(out, "\"{}\"", shorten(&escaped, 24))
            }
            _ => write!(out, "{value}"),
        };
    }

    pub fn show(&self, value: Value) -> String {
        let mut text = String::new();
        self.write(&mut text, value);
        text
    }
}

fn escape(c: char) -> String {
    match c {
        '\n' | '\t' | '"' | '\\' => c.escape_default().to_string(),
        _ if c.is_ascii_control() => format!("\\{:03o}", c as u32),
        _ => c.to_string(),
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    texts: IndexVec<NameId, Arc<str>>,
    ids: FxHashMap<Arc<str>, NameId>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> NameId {
        self.find(text).unwrap_or_else(|| {
            let id = self.texts.push(text.into());
            self.ids.insert(self.texts[id].clone(), id);
            id
        })
    }

    pub fn find(&self, text: &str) -> Option<NameId> {
        self.ids.get(text).copied()
    }

    pub fn text(&self, id: NameId) -> &str {
        &self.texts[id]
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }
}

/// The constants. At run time they fill the first cells of the store, in this order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constants {
    values: IndexVec<ConstantId, Value>,
    ids: FxHashMap<Value, ConstantId>,
    /// A small cache in front of `ids`: the constant that was last interned, for each of 32 hashes.
    recent: [ConstantId; 32],
}

impl Constants {
    #[inline]
    pub fn intern(&mut self, value: Value) -> ConstantId {
        let slot = (value.word.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 59) as usize;
        if self.values.get(self.recent[slot]) != Some(&value) {
            self.recent[slot] = self.look_up(value);
        }
        self.recent[slot]
    }

    fn look_up(&mut self, value: Value) -> ConstantId {
        match self.ids.entry(value) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => *place.insert(self.values.push(value)),
        }
    }

    pub fn get(&self, id: ConstantId) -> Value {
        self.values[id]
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.values.iter().copied()
    }

    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.values.iter().map(|value| value.word)
    }
}

/// One bit for each byte of the source, set where a symbol ends. With it, a symbol or an order
/// need carry only the start of its span.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ends {
    bits: Vec<u64>,
}

impl Ends {
    pub fn new(length: usize) -> Ends {
        Ends { bits: vec![0; length / 64 + 2] }
    }

    /// Makes room for a text of this length.
    pub fn reach(&mut self, length: usize) {
        self.bits.resize(self.bits.len().max(length / 64 + 2), 0);
    }

    pub fn mark(&mut self, end: usize) {
        self.bits[end / 64] |= 1 << (end % 64);
    }

    /// Joins the symbol at `start` and the next symbol into one.
    pub fn join(&mut self, start: Pos) {
        let end = self.span(start).end as usize;
        self.bits[end / 64] &= !(1 << (end % 64));
    }

    /// Returns the span of the symbol that starts at `start`. After the last symbol, the span is
    /// empty.
    pub fn span(&self, start: Pos) -> Span {
        let from = start as usize + 1;
        let mut mask = u64::MAX << (from % 64);
        for (index, &bits) in self.bits.iter().enumerate().skip(from / 64) {
            if bits & mask != 0 {
                return Span { start, end: index as Pos * 64 + (bits & mask).trailing_zeros() };
            }
            mask = u64::MAX;
        }
        Span { start, end: start }
    }
}
