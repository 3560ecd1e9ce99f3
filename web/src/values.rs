//! The field Values: splits it into settings, and chooses values for an exercise.
//!
//! This module finds only where a setting begins and ends. The library reads each value.

use gier_algol::{Options, RunOptions, Source};

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// Splits a text into what stands before its last word, and that word.
fn split_last_word(text: &str) -> (&str, &str) {
    let text = text.trim_end_matches(is_separator);
    let word = text.rsplit(is_separator).next().unwrap_or(text);
    (&text[..text.len() - word.len()], word)
}

/// Whether a word can only be a name. The `e3` of `1 e3` may be a part of a number.
fn is_name(word: &str) -> bool {
    let is_exponent = word.strip_prefix(['e', 'E']).is_some_and(|it| it.parse::<i32>().is_ok());
    word.starts_with(char::is_alphabetic) && !is_exponent
}

/// Returns the names and values in a text such as `a=1, b = 2`, and a note on each part that is
/// not used. A value reaches to the next name, so the value in `a=1,5` is `1,5`, and is refused.
pub fn settings(text: &str) -> (Vec<(&str, &str)>, Vec<String>) {
    let mut settings: Vec<(&str, &str)> = Vec::new();
    let mut notes = Vec::new();
    let pieces: Vec<&str> = text.split('=').collect();
    // The name before the `=` that the piece follows. The first piece has none.
    let mut name = None;
    for (index, piece) in pieces.iter().enumerate() {
        let is_last = index + 1 == pieces.len();
        let (mut value, next_name) =
            if is_last { (*piece, "") } else { split_last_word(piece.trim_end_matches(':')) };
        let mut lone_names = Vec::new();
        loop {
            let (before, word) = split_last_word(value);
            let is_the_value = name.is_some() && before.trim_matches(is_separator).is_empty();
            if is_the_value || !is_name(word) {
                break;
            }
            lone_names.insert(0, word);
            value = before;
        }
        let value = value.trim_start().trim_end_matches(is_separator);
        match name {
            None | Some("") if value.is_empty() => {}
            None | Some("") => notes.push(format!("`{value}` has no name; write it as in `a=1`")),
            Some(name) if value.is_empty() => lone_names.insert(0, name),
            Some(name) if value.contains(is_separator) => notes.push(format!(
                "cannot set `{name}`: `{value}` is not one value; a number has a decimal point, and no commas or blanks"
            )),
            Some(name) => {
                if let Some(at) = settings.iter().position(|&(earlier, _)| earlier == name) {
                    let (_, earlier) = settings.remove(at);
                    notes.push(format!("`{name}={earlier}`, since `{name}` is set again"));
                }
                settings.push((name, value));
            }
        }
        let lacking = |name| format!("`{name}` has no value; write it as in `{name}=1`");
        notes.extend(lone_names.into_iter().map(lacking));
        name = Some(next_name);
    }
    (settings, notes)
}

/// Returns small values for the variables of an exercise, as the field holds them. It prefers values
/// that give a short result, since the student computes by hand.
pub fn for_exercise(source: &Source) -> String {
    const VALUES: [&str; 7] = ["2", "4", "1", "3", "2", "5", "1"];
    let formula = source.text().lines().last().unwrap_or_default();
    let names: Vec<_> = formula.matches(char::is_alphabetic).collect();
    let attempt = |number: usize| {
        let (first, stride) = (number % VALUES.len(), number / VALUES.len() + 1);
        let value = |index: usize| VALUES[(first + index * stride) % VALUES.len()];
        let settings = || names.iter().enumerate().map(|(index, name)| (name, value(index)));
        let options = settings().fold(Options::new(), |all, (name, value)| all.set(name, value));
        let program = gier_algol::compile(source, &options).ok()?;
        let mut result = Vec::new();
        let found = program.run_reporting(&RunOptions::new(), &mut &[][..], &mut result, &|| false);
        let written: Vec<_> = settings().map(|(name, value)| format!("{name}={value}")).collect();
        found.is_empty().then(|| (result.len().max(6), written.join(" ")))
    };
    let attempts = (0..VALUES.len() * (VALUES.len() - 1)).filter_map(attempt);
    attempts.min_by_key(|(length, _)| *length).map(|(_, written)| written).unwrap_or_default()
}
