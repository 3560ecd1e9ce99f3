//! Which of the built-in libraries a source was written for, judged by its undeclared names.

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
    /// 0 if the library lacks the name, 2 if it has it in just this spelling, and else 1.
    fn fitness(&self, name: &str) -> usize {
        self.library.spelling(name).map_or(0, |own| 1 + usize::from(own == name))
    }
}

impl Lacking<'_> {
    /// The library that has most of the names, if any has one that says which system is meant.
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

    /// The names that mean different things to different systems are left out.
    fn telling(&self) -> impl Iterator<Item = &(String, Span)> {
        self.names.iter().filter(|(name, at)| {
            !DOUBTFUL
                .iter()
                .any(|&(known, list, _)| known == name && !self.is_followed_by(*at, list))
        })
    }

    /// Whether compiling with the library has borne the guess out. It has if no error is left. With fewer
    /// errors, some name must be used rightly in the library's own spelling, or two in any: a lone name in
    /// another letter case, or one that is misused, is more likely a typo.
    pub fn confirms(&self, guess: &Guess, without: &[Diagnostic], with: &[Diagnostic]) -> bool {
        let is_used_rightly =
            |(_, at): &&(String, Span)| with.iter().all(|it| it.span().start != at.start);
        let evidence: usize =
            self.telling().filter(is_used_rightly).map(|(name, _)| guess.fitness(name)).sum();
        let left = errors(with).count();
        left == 0 || evidence >= 2 && left <= errors(without).count()
    }

    /// Adds the warning that the library has been taken.
    pub fn warn_of(&self, guess: &Guess, found: &mut Vec<Diagnostic>) {
        let Some((first, at)) = self.names.iter().find(|(name, _)| guess.fitness(name) > 0) else {
            return;
        };
        let message =
            format!("`{first}` is not declared, so it is taken from the library `{}`", guess.name);
        let warning = Diagnostic::warning(Code::Library, *at, message)
            .advise("to say so, ", Remedy::Library(vec![guess.name]));
        found.insert(found.partition_point(|it| it.span().start < at.start), warning);
    }

    /// Says of each undeclared name which built-in libraries have it.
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

    /// Whether `wanted` comes next after the span, blanks aside.
    fn is_followed_by(&self, span: Span, wanted: &str) -> bool {
        let rest = self.text.get(span.end as usize..).unwrap_or_default();
        let mut marks = rest.chars().filter(|c| !c.is_whitespace());
        wanted.chars().all(|c| marks.next() == Some(c))
    }
}
