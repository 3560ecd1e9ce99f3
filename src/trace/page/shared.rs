//! The values that many steps have in common. Each is written once, and known by its number.

use rustc_hash::FxHashMap;
use serde_json::Value;

use crate::present::Appearance;

pub(super) struct Shared {
    pub appearance: Appearance,
    pub values: Vec<Value>,
    texts: FxHashMap<String, usize>,
    others: FxHashMap<Value, usize>,
}

impl Shared {
    pub fn new(appearance: Appearance) -> Shared {
        Shared {
            appearance,
            values: Vec::new(),
            texts: FxHashMap::default(),
            others: FxHashMap::default(),
        }
    }

    pub fn text(&mut self, text: &str) -> usize {
        if let Some(&known) = self.texts.get(text) {
            return known;
        }
        self.values.push(self.appearance.spell(text).into());
        self.texts.insert(text.into(), self.values.len() - 1);
        self.values.len() - 1
    }

    /// A list of the numbers of texts.
    pub fn list(&mut self, members: impl IntoIterator<Item = impl ToString>) -> usize {
        let members = members.into_iter().map(|member| self.text(&member.to_string())).collect();
        self.value(members)
    }

    pub fn value(&mut self, value: Value) -> usize {
        *self.others.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}
