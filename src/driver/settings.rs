//! Applies the values that `--set` gives to variables, and refuses a run that reads a variable with
//! no value.

use super::compile::Compilation;
use super::options::Options;
use crate::arithmetic::{Type, Value};
use crate::scan::read_value;
use crate::source::{Code, Diagnostic, Diagnostics, Pos, Remedy, Span, excerpt, nearest};
use crate::tables::{DeclId, Kind, Origin, Tables};

fn bad_setting(message: String) -> Diagnostic {
    Diagnostic::error(Code::BadSetting, Span::default(), message)
}

/// Parses the value of each setting. If a name is set twice, the last value counts.
pub(super) fn setting_values<'o>(
    options: &'o Options,
    diagnostics: &mut Diagnostics,
) -> Vec<(&'o str, Value)> {
    let mut values = Vec::new();
    for (name, text) in &options.settings {
        values.retain(|&(earlier, _)| earlier != name);
        match read_value(text, options.machine) {
            Some(value) => values.push((name.as_str(), value)),
            None => diagnostics.push(
                bad_setting(format!(
                    "cannot set `{name}`: `{text}` is not a value that can be held"
                ))
                .hint("give a number such as 3, -2.5 or 1e-3, or `true` or `false`"),
            ),
        }
    }
    values
}

/// Records each value as the first value of its variable. Reports a name that is no variable, and a
/// value of the wrong type.
pub(super) fn apply_settings(
    values: &[(&str, Value)],
    options: &Options,
    tables: &mut Tables,
    diagnostics: &mut Diagnostics,
) {
    for &(name, value) in values {
        let variables = tables.block(tables.outermost).decls.iter().copied().filter(|&id| {
            tables.decl(id).kind == Kind::Variable && tables.decl(id).origin != Origin::Hidden
        });
        let Some(id) = variables.clone().find(|&id| tables.name_of(id) == name) else {
            if !diagnostics.has_errors() && !options.shares_settings {
                let hint = match nearest(name, variables.map(|id| tables.name_of(id))) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "only the simple variables of the outermost level can be set".into(),
                };
                let message = format!("cannot set `{name}`: the source has no such variable");
                diagnostics.push(bad_setting(message).hint(hint));
            }
            continue;
        };
        let machine = tables.machine;
        let decl = tables.decl_mut(id);
        decl.written = true;
        match (decl.ty, value.ty) {
            (Type::Real, Type::Integer) => tables.presets.push((id, machine.float(value.word))),
            (declared, given) if declared == given || declared == Type::None => {
                decl.ty = given;
                tables.presets.push((id, value.word));
            }
            (declared, _) => diagnostics.push(
                bad_setting(format!("cannot set `{name}` to {value}: it is declared {declared}"))
                    .hint(format!("give it {}", declared.with_article())),
            ),
        }
    }
}

impl Compilation<'_> {
    /// Returns the variables of an expression file that are read but never given a value. Each
    /// comes with the position of its first use, and they are sorted by that position.
    pub fn lacking(&self) -> Vec<(Pos, DeclId)> {
        let tables = &self.tables;
        let lacking = tables.decls.iter_enumerated().filter(|(_, decl)| {
            let is_variable = decl.kind == Kind::Variable
                && matches!(decl.origin, Origin::Declared | Origin::Assumed);
            !tables.is_program && is_variable && decl.block == tables.outermost && !decl.written
        });
        let mut lacking: Vec<(Pos, DeclId)> =
            lacking.filter_map(|(id, decl)| Some((decl.first_read?, id))).collect();
        lacking.sort_unstable();
        lacking
    }

    /// Returns the error that refuses a run if a variable is read but never given a value. A source
    /// with other errors does not get this one, since they could be the cause.
    pub fn missing_values(&self) -> Option<Diagnostic> {
        let tables = &self.tables;
        let lacking = self.lacking();
        let &(at, _) = lacking.first().filter(|_| !self.has_errors())?;
        let shown = || {
            lacking.iter().take(8).map(|&(_, id)| (excerpt(tables.name_of(id)), tables.decl(id).ty))
        };
        let names: Vec<_> = shown().map(|(name, _)| format!("`{name}`")).collect();
        let message = match lacking.len() {
            1 => format!("{} is read, but never given a value", names[0]),
            2..=8 => format!("{} are read, but never given values", names.join(", ")),
            many => format!(
                "{} and {} more are read, but never given values",
                names.join(", "),
                many - 8
            ),
        };
        let error = Diagnostic::error(Code::NoValue, tables.span(at), message);
        if self.is_session {
            return Some(error.hint("assign with `:=`"));
        }
        let examples = shown().map(|(name, ty)| (name.into(), ty.example().into()));
        Some(error.advise("assign with `:=`, or ", Remedy::Set(examples.collect())))
    }
}
