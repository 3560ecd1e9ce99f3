//! A JSON object whose fields stay in the order in which they are given, as a reader wants them.

use std::fmt;

use serde_json::Value;

#[derive(Default)]
pub(crate) struct Object(Vec<(&'static str, String)>);

impl Object {
    pub fn with(mut self, name: &'static str, value: impl Into<Value>) -> Object {
        self.0.push((name, value.into().to_string()));
        self
    }

    /// Adds an object, if there is one.
    #[cfg(feature = "cli")]
    pub fn with_object(mut self, name: &'static str, object: Option<&Object>) -> Object {
        self.0.extend(object.map(|object| (name, object.to_string())));
        self
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Value {
        serde_json::from_str(&object.to_string()).unwrap_or_default()
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (name, value)) in self.0.iter().enumerate() {
            write!(f, "{}\"{name}\":{value}", if index == 0 { "" } else { "," })?;
        }
        f.write_str("}")
    }
}
