//! The values that many steps have in common. Each is kept once, and known by its number.
//! `recording.rs` describes the result.

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;

use crate::present::Appearance;

/// The number of the value `null`.
pub(super) const NULL: usize = 0;

pub(super) struct Shared {
    pub appearance: Appearance,
    pub values: Vec<Value>,
    numbers: FxHashMap<Value, usize>,
}

impl Shared {
    pub fn new(appearance: Appearance) -> Shared {
        let mut shared = Shared { appearance, values: Vec::new(), numbers: FxHashMap::default() };
        shared.number_of_value(Value::Null);
        shared
    }

    /// Returns the number of a value. A value that has not been seen before is added first.
    pub fn number_of(&mut self, value: &impl Serialize) -> usize {
        self.number_of_value(serde_json::to_value(value).unwrap_or_default())
    }

    fn number_of_value(&mut self, mut value: Value) -> usize {
        let to_number = |member: &mut Value| *member = self.number_of_value(member.take()).into();
        match &mut value {
            Value::Array(members) => members.iter_mut().for_each(to_number),
            Value::Object(fields) => fields.values_mut().for_each(to_number),
            _ => {}
        }
        *self.numbers.entry(value).or_insert_with_key(|value| {
            let spelt = value.as_str().map(|text| self.appearance.spell(text).into());
            self.values.push(spelt.unwrap_or_else(|| value.clone()));
            self.values.len() - 1
        })
    }
}
