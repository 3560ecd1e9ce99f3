//! Finds EBNF in a grammar, where its marks would be taken as terminals.

use rustc_hash::FxHashMap;

use super::{Grammar, SymbolId, fault};
use crate::notation::words;
use crate::source::{Diagnostic, Span, excerpt};

const REPEATS: [char; 3] = ['*', '+', '?'];

impl Grammar {
    /// Warns of the first symbol that seems to be meant as EBNF.
    pub(super) fn ebnf_warning(
        &self,
        text: &str,
        ids: &FxHashMap<&str, SymbolId>,
    ) -> Option<Diagnostic> {
        let is_nonterminal = |word: &str| ids.get(word).is_some_and(|&id| self.is_nonterminal[id]);
        let sides: Vec<Vec<_>> =
            self.productions.iter().map(|it| words(&text[it.span.range()]).collect()).collect();
        let mark = sides.iter().enumerate().find_map(|(index, side)| {
            let left = self.productions[index].left;
            let later = sides.iter().zip(&self.productions).skip(index + 1);
            let alternatives = later.take_while(|(_, it)| it.left == left).map(|(side, _)| side);
            repetition(side, &is_nonterminal)
                .or_else(|| option(side, &is_nonterminal))
                .or_else(|| group(side, alternatives))
        })?;
        let message =
            format!("this looks like EBNF, but `{}` is taken as a terminal", excerpt(mark));
        let hint = "write each choice as an alternative, and a repetition as in `E -> T | E + T`; \
                    if a terminal is meant, put it in quotes";
        Some(fault(Span::of(text, mark), message, hint).softened())
    }
}

/// Finds the sign of a repetition, as in `{ + T }`, `T*`, `( + T )*` or `( + T ) *`.
fn repetition<'t>(side: &[&'t str], is_nonterminal: &dyn Fn(&str) -> bool) -> Option<&'t str> {
    let is_repeated = |word: &str| {
        let item = word.strip_suffix(REPEATS);
        item.is_some_and(|it| it.ends_with(')') && !it.ends_with("()") || is_nonterminal(it))
    };
    let is_mark = |at: usize, word: &str| {
        let is_closed = || side[at + 1..].iter().any(|later| later.ends_with('}'));
        let ends_a_group = at > 0 && at + 1 == side.len() && side[at - 1] == ")";
        word.starts_with('{') && is_closed()
            || is_repeated(word)
            || ends_a_group && word.strip_suffix(REPEATS) == Some("")
    };
    let mut marks = side.iter().enumerate().filter(|&(at, word)| is_mark(at, word));
    marks.find(|(_, word)| !is_nonterminal(word)).map(|(_, word)| *word)
}

/// Finds the bracket of an optional part, as in `[ else S ]` or `[ sign ] T`. A subscript, as in
/// `id [ E ]`, does not count.
fn option<'t>(side: &[&'t str], is_nonterminal: &dyn Fn(&str) -> bool) -> Option<&'t str> {
    let is_option = |&open: &usize| {
        let Some(length) = side[open..].iter().position(|&word| word == "]") else { return false };
        let is_prefix = open == 0 && length + 1 < side.len();
        match side[open + 1..open + length] {
            [] => false,
            [only] => is_prefix || !only.contains(char::is_alphanumeric),
            [first, .., last] => is_prefix || is_nonterminal(first) != is_nonterminal(last),
        }
    };
    (0..side.len()).filter(|&at| side[at] == "[").find(is_option).map(|open| side[open])
}

/// Finds a bracket that one alternative opens and a later alternative closes, as in
/// `T ( + | - ) T`.
fn group<'a, 't: 'a>(
    side: &[&'t str],
    later: impl Iterator<Item = &'a Vec<&'t str>> + Clone,
) -> Option<&'t str> {
    [['(', ')'], ['[', ']'], ['{', '}']].into_iter().find_map(|[open, close]| {
        let depth = |side: &[&str]| {
            let opened = side.iter().filter(|word| word.starts_with(open)).count();
            let closed = side.iter().filter(|word| word.ends_with(close)).count();
            opened.cmp(&closed)
        };
        let is_group =
            side.len() > 1 && depth(side).is_gt() && later.clone().any(|it| depth(it).is_lt());
        side.iter().copied().rfind(|word| is_group && word.starts_with(open))
    })
}
