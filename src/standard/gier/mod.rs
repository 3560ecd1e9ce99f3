//! The GIER's standard procedures.

pub(crate) mod flexowriter;
pub(crate) mod layout;
