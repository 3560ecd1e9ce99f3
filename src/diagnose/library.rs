//! Guesses which built-in library a source was written for, from the names that it does not
//! declare.

use super::errors;
use crate::resolve::Library;
use crate::source::{Code, Diagnostic, Remedy, Span};
use crate::standard::DOUBTFUL;

/// The names that lack a declaration in a text, each with its first use.
pub(crate) struct Lacking<'a> {
    pub text: &'a str,
    pub names: &'a [(String, Span)],
}

pub(crate) struct Guess {
    name: &'static str,
    pub library: Library,
}

fn built_in() -> impl Iterator<Item = Guess> {
    Library::shipped_names()
        .filter_map(|name| Some(Guess { name, library: Library::shipped(name)? }))
}

impl Guess {
    /// How well the library matches a name: 2 for exactly this spelling, 1 for another letter case,
    /// and 0 if it lacks the name.
    fn fitness(&self, name: &str) -> usize {
        self.library.spelling(name).map_or(0, |own| 1 + usize::from(own == name))
    }
}

impl Lacking<'_> {
    /// Returns the library that has the most of the undeclared names. A library is considered only
    /// if it has a name that identifies a system (see `telling`).
    pub fn guess(&self) -> Option<Guess> {
        let mut best = None;
        let mut best_score = (0, 0);
        for guess in
            built_in().filter(|guess| self.telling().any(|(name, _)| guess.fitness(name) > 0))
        {
            let is_no_use = |name: &str, at: Span| {
                DOUBTFUL.iter().any(|&(known, list, library)| {
                    (known, library) == (name, guess.name) && !self.is_followed_by(at, list)
                })
            };
            let fitnesses = self
                .names
                .iter()
                .map(|(name, at)| if is_no_use(name, *at) { 0 } else { guess.fitness(name) });
            let score = (fitnesses.clone().filter(|&it| it > 0).count(), fitnesses.sum());
            if score > best_score {
                (best, best_score) = (Some(guess), score);
            }
        }
        best
    }

    /// The undeclared names that can identify a system. A name in `DOUBTFUL` counts only with the
    /// parameters listed there.
    fn telling(&self) -> impl Iterator<Item = &(String, Span)> {
        self.names.iter().filter(|(name, at)| {
            !DOUBTFUL
                .iter()
                .any(|&(known, list, _)| known == name && !self.is_followed_by(*at, list))
        })
    }

    /// Whether the guess is confirmed, given the diagnostics `without` and `with` the library.
    ///
    /// It is confirmed if no error is left. Otherwise the errors must not have grown in number, and
    /// the source must correctly use one name in the library's exact spelling, or two names in any
    /// letter case. A single name in another case, or a misused name, is more likely a typo.
    pub fn confirms(&self, guess: &Guess, without: &[Diagnostic], with: &[Diagnostic]) -> bool {
        let is_used_rightly =
            |(_, at): &&(String, Span)| with.iter().all(|it| it.span().start != at.start);
        let evidence: usize =
            self.telling().filter(is_used_rightly).map(|(name, _)| guess.fitness(name)).sum();
        let left = errors(with).count();
        left == 0 || evidence >= 2 && left <= errors(without).count()
    }

    /// Adds a warning that the guessed library is being used.
    pub fn warn_of(&self, guess: &Guess, found: &mut Vec<Diagnostic>) {
        let Some((first, at)) = self.names.iter().find(|(name, _)| guess.fitness(name) > 0) else {
            return;
        };
        let message =
            format!("`{first}` is not declared, so it is taken from the library `{}`", guess.name);
        let warning = Diagnostic::warning(Code::Library, *at, message)
            .advise("to choose the library explicitly, ", Remedy::Library(vec![guess.name]));
        found.insert(found.partition_point(|it| it.span().start < at.start), warning);
    }

    /// Adds to each error for an undeclared name a hint that lists the built-in libraries with that
    /// name.
    pub fn add_hints(&self, found: &mut [Diagnostic]) {
        let libraries: Vec<_> = built_in().collect();
        for error in found.iter_mut().filter(|it| it.code == Code::Undeclared) {
            let Some((name, at)) = self.names.iter().find(|(_, span)| *span == error.span()) else {
                continue;
            };
            let is_called = self.is_followed_by(*at, "(");
            let having =
                libraries.iter().filter(|it| it.fitness(name) + usize::from(is_called) >= 2);
            let names: Vec<_> = having.map(|it| it.name).collect();
            if !names.is_empty() {
                *error = error.clone().advise("another system has it: ", Remedy::Library(names));
            }
        }
    }

    /// Whether the text `wanted` follows the span, ignoring whitespace.
    fn is_followed_by(&self, span: Span, wanted: &str) -> bool {
        let rest = self.text.get(span.end as usize..).unwrap_or_default();
        let mut marks = rest.chars().filter(|c| !c.is_whitespace());
        wanted.chars().all(|c| marks.next() == Some(c))
    }
}
