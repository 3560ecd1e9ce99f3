//! Repairs a single symbol that is missing, surplus, or typed in place of another.

use std::ops::RangeInclusive;

use super::{Fix, Repairer, blocks};
use crate::diagnose::errors;
use crate::scan::{Key, Token, keywords};
use crate::source::{Code, Diagnostic, Pos, Span, excerpt, line_around};
use crate::syntax;

/// Repairs are tried within this many symbols of an error, before it and after it.
const REACH: usize = 8;

const DECLARATORS: [&str; 7] =
    ["integer", "real", "Boolean", "array", "procedure", "switch", "value"];
const DELIMITERS: [&str; 16] = [
    ";", ",", ")", "(", "]", "[", ":=", ":", "then", "do", "step", "until", "if", "for", "else",
    "goto",
];

/// Each token, with the marks that it is often typed in place of.
const CONFUSED: [(Token, &[&str]); 7] = [
    (Token::Semicolon, &[",", ":"]),
    (Token::Comma, &[";", ":"]),
    (Token::Colon, &[";", ",", ":="]),
    (Token::Open, &["["]),
    (Token::Close, &["]"]),
    (Token::OpenSquare, &["("]),
    (Token::CloseSquare, &[")"]),
];

#[derive(Clone, Copy)]
pub(super) enum Repair<'a> {
    /// Inserts a symbol before the symbol with this index.
    Insert(&'a str, usize),
    Replace(&'a str, usize),
    Delete(usize),
}

fn is_keyword(word: &str) -> bool {
    keywords().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

impl<'a> Repairer<'a> {
    pub(super) fn one_symbol(&self, found: &[Diagnostic]) -> Option<(Fix, Vec<Diagnostic>)> {
        let (repair, rest) = self.best_repair(found)?;
        Some((Fix { edits: vec![self.edit(repair)], error: self.diagnostic(repair, found) }, rest))
    }

    /// Returns the best repair and the diagnostics that remain, or `None` if no repair improves on
    /// `found`.
    fn best_repair(&self, found: &[Diagnostic]) -> Option<(Repair<'a>, Vec<Diagnostic>)> {
        let count = errors(found).count();
        let try_all = |repairs: Vec<Repair<'a>>, most_left: usize| {
            let mut best: Option<(Repair<'a>, Vec<Diagnostic>, usize)> = None;
            for repair in repairs {
                self.spend()?;
                let repaired = super::edited(self.text, &[self.edit(repair)]);
                if most_left == 0 && syntax::first_mistake(&repaired).is_some() {
                    continue;
                }
                let rest = (self.check)(&repaired);
                match errors(&rest).count() {
                    0 => return Some((repair, rest)),
                    left if left < best.as_ref().map_or(most_left + 1, |best| best.2) => {
                        best = Some((repair, rest, left))
                    }
                    _ => {}
                }
            }
            best.map(|(repair, rest, _)| (repair, rest))
        };
        match try_all(blocks::repairs(&self.symbols), count.saturating_sub(2)) {
            // The only error already points at the surplus `end`.
            Some((Repair::Delete(index), _))
                if count == 1 && errors(found).all(|it| it.span() == self.symbols[index].span) =>
            {
                None
            }
            Some(best) => Some(best),
            None if count == 1 => None,
            // A repair that cures every error comes first. Failing that, a declarator is the safest
            // guess.
            None => {
                let is_old = |error: &Diagnostic| {
                    found
                        .iter()
                        .any(|old| (old.code, old.message()) == (error.code, error.message()))
                };
                let declared = try_all(self.declarators(found), count - 2)
                    .filter(|(_, rest)| errors(rest).all(is_old));
                let is_whole =
                    declared.as_ref().is_some_and(|(_, rest)| errors(rest).next().is_none());
                if is_whole {
                    return declared;
                }
                try_all(self.delimiters(found), 0)
                    .or(declared)
                    .or_else(|| self.partial_repair(found))
            }
        }
    }

    /// Returns a repair for the first of several mistakes. The repair must cure at least two errors
    /// and cause none. The remaining errors must be in other statements, since a statement that is
    /// still broken could hide further errors.
    fn partial_repair(&self, found: &[Diagnostic]) -> Option<(Repair<'a>, Vec<Diagnostic>)> {
        let mut most_left = errors(found).count().checked_sub(2).filter(|&left| left > 0)?;
        let mut best = None;
        for repair in self.delimiters(found) {
            let edits = [self.edit(repair)];
            let statement = self.statement_around(edits[0].0);
            // Most edits leave the statement broken, which the syntax pass alone is quick to tell.
            let mistake = syntax::first_mistake(&super::edited(self.text, &edits));
            if mistake.is_some_and(|at| statement.contains(&super::before(&edits, at))) {
                if self.spend().is_none() {
                    break;
                }
                continue;
            }
            let Some(rest) = self.try_out(&edits) else { break };
            let is_elsewhere_and_old = |error: &Diagnostic| {
                let at = super::before(&edits, error.span().start);
                let is_same = |old: &Diagnostic| (old.code, old.span().start) == (error.code, at);
                !statement.contains(&at) && errors(found).any(is_same)
            };
            let left = errors(&rest).count();
            if left <= most_left && errors(&rest).all(is_elsewhere_and_old) {
                best = Some((repair, rest));
                if left <= 1 {
                    break;
                }
                most_left = left - 1;
            }
        }
        best
    }

    /// The range from the last `;` before `place` to the first `;` after it.
    fn statement_around(&self, place: Span) -> RangeInclusive<Pos> {
        let semicolons = self.symbols.iter().filter(|it| it.token == Token::Semicolon);
        let mut starts = semicolons.map(|it| it.span.start);
        let first = starts.clone().rfind(|&at| at < place.start).unwrap_or(0);
        let last = starts.find(|&at| at >= place.end).unwrap_or(Pos::MAX);
        first..=last
    }

    fn index_at(&self, at: Pos) -> usize {
        self.symbols.partition_point(|symbol| symbol.span.start < at).min(self.symbols.len() - 1)
    }

    /// Returns repairs that insert a declarator before a name that begins a statement, at or
    /// shortly before one of the first two errors.
    fn declarators(&self, found: &[Diagnostic]) -> Vec<Repair<'a>> {
        let may_follow =
            |token| matches!(token, Token::Semicolon | Token::Key(Key::Begin | Key::Own));
        let is_start = |&index: &usize| {
            matches!(self.symbols[index].token, Token::Name(_))
                && (index == 0 || may_follow(self.symbols[index - 1].token))
        };
        let before = |error: &Diagnostic| {
            (0..=self.index_at(error.span().start)).rev().take(8 * REACH).filter(is_start).take(2)
        };
        let mut starts: Vec<_> = errors(found).take(2).flat_map(before).collect();
        starts.sort_unstable();
        starts.dedup();
        starts
            .into_iter()
            .flat_map(|index| DECLARATORS.map(|word| Repair::Insert(word, index)))
            .collect()
    }

    /// Returns repairs of single symbols. First come deletions of a doubled keyword or `;`. Then,
    /// for each symbol near the first errors: replacing it, inserting a delimiter, a declarator or
    /// an undeclared name before it, and deleting it.
    fn delimiters(&self, found: &[Diagnostic]) -> Vec<Repair<'a>> {
        let (undeclared, others): (Vec<_>, Vec<_>) =
            errors(found).partition(|it| it.code == Code::Undeclared);
        let labels =
            others.iter().take(2).chain(undeclared.iter().take(1)).flat_map(|it| &it.labels);
        let marked: Vec<_> = labels.map(|(span, _)| self.index_at(span.start)).collect();
        let distance = |index: usize| marked.iter().map(|at| at.abs_diff(index)).min().unwrap_or(0);
        let mut near: Vec<_> =
            (0..self.symbols.len()).filter(|&index| distance(index) <= REACH).collect();
        near.sort_by_key(|&index| distance(index));
        near.truncate(3 * REACH);
        let name =
            undeclared.first().filter(|_| !others.is_empty()).map(|it| &self.text[it.range()]);
        let repairs = |index: usize| {
            let confused = CONFUSED
                .iter()
                .filter(move |it| it.0 == self.symbols[index].token)
                .flat_map(|it| it.1);
            let inserted = name
                .into_iter()
                .chain(DELIMITERS)
                .chain(DECLARATORS)
                .filter(move |word| self.may_stand_before(word, index));
            confused
                .map(move |word| Repair::Replace(word, index))
                .chain(inserted.map(move |word| Repair::Insert(word, index)))
                .chain([Repair::Delete(index)])
        };
        let is_doubled = |&index: &usize| {
            matches!(self.symbols[index].token, Token::Semicolon | Token::Key(_))
                && self.symbols[index].token == self.symbols[index - 1].token
        };
        let doubled = (1..self.symbols.len()).filter(is_doubled).take(REACH).map(Repair::Delete);
        let near =
            near.into_iter().flat_map(repairs).filter(|&repair| !self.lengthens_comment(repair));
        doubled.chain(near).collect()
    }

    /// Whether a repair removes the symbol that ends the comment after an `end`. The longer comment
    /// would hide errors instead of curing them.
    fn lengthens_comment(&self, repair: Repair) -> bool {
        let (Repair::Replace(_, index) | Repair::Delete(index)) = repair else { return false };
        let token = |index: usize| self.symbols.get(index).map(|symbol| symbol.token);
        let ends_comment = |index| {
            matches!(
                token(index),
                Some(Token::Semicolon | Token::Key(Key::End | Key::Else) | Token::Eof)
            )
        };
        token(index.wrapping_sub(1)) == Some(Token::Key(Key::End)) && !ends_comment(index + 1)
    }

    /// Whether `word` could be inserted before the symbol at `index`, judged by the preceding
    /// token. This test saves most of the trials.
    fn may_stand_before(&self, word: &str, index: usize) -> bool {
        let before =
            index.checked_sub(1).map_or(Token::Semicolon, |before| self.symbols[before].token);
        let ends_statement = before.ends_operand() || before == Token::Key(Key::End);
        let at_statement = matches!(before, Token::Semicolon | Token::Colon | Token::Key(_));
        match word {
            "(" => true,
            ";" | "else" => ends_statement,
            "for" | "goto" => at_statement,
            _ if DECLARATORS.contains(&word) => at_statement,
            _ if word != "if" && DELIMITERS.contains(&word) => before.ends_operand(),
            _ => !before.ends_operand(),
        }
    }

    /// Returns the part of the text that a repair replaces, and its replacement.
    fn edit(&self, repair: Repair) -> (Span, String) {
        match repair {
            Repair::Insert(word, index) => {
                let start = self.symbols[index].span.start;
                let written =
                    if is_keyword(word) { self.dialect.style.write(word) } else { word.into() };
                (Span { start, end: start }, format!(" {written} "))
            }
            Repair::Replace(word, index) => (self.symbols[index].span, word.into()),
            Repair::Delete(index) => (self.symbols[index].span, " ".into()),
        }
    }

    /// Returns the single error that reports a repair. For most insertions and deletions, an error
    /// in `found` on the same line is reused, since it already describes the mistake.
    fn diagnostic(&self, repair: Repair, found: &[Diagnostic]) -> Diagnostic {
        let (Repair::Insert(_, index) | Repair::Replace(_, index) | Repair::Delete(index)) = repair;
        let span = self.symbols[index].span;
        let before = self.symbols[index.saturating_sub(1)].span;
        let written = excerpt(&self.text[span.range()]);
        let lines =
            line_around(self.text, before.start).start..=line_around(self.text, span.start).end;
        let is_here = |error: &&Diagnostic| {
            lines.contains(&error.span().start) && error.code != Code::Undeclared
        };
        let error = |code, message: String| Diagnostic::error(code, span, message);
        match (repair, errors(found).find(is_here)) {
            (Repair::Insert("begin", _), _) => {
                let message = format!("`begin` is missing before `{written}`");
                let mut error = error(Code::Unopened, message);
                if let Some(end) = blocks::partner_of_begin(&self.symbols, index) {
                    error = error.also(self.symbols[end].span, "this `end` has no `begin`");
                }
                error.hint("put `begin` here, or remove that `end`")
            }
            (Repair::Insert("integer" | "real" | "Boolean", _), _)
                if self.symbols[index].token == Token::Key(Key::Procedure) =>
            {
                error(Code::MissingSymbol, format!("a type is missing before `{written}`")).hint(
                    "a procedure that gives a value is declared `real`, `integer` or `Boolean`",
                )
            }
            (Repair::Insert(word, _), _) if DECLARATORS.contains(&word) => {
                error(Code::MissingSymbol, format!("a declarator is missing before `{written}`"))
                    .hint(format!("say what is declared, for instance with `{word}`"))
            }
            (Repair::Replace(word, _), _) => error(
                Code::UnexpectedSymbol,
                format!("this `{written}` seems to be a typo for `{word}`"),
            )
            .hint(format!("write `{word}` in its place")),
            (_, Some(error))
                if error.code != Code::ParameterCount && error.code != Code::SubscriptCount =>
            {
                error.clone()
            }
            (Repair::Insert(word, _), _) => error(
                Code::MissingSymbol,
                format!("`{word}` seems to be missing before `{written}`"),
            )
            .hint(format!("put `{word}` there")),
            (Repair::Delete(_), _) => {
                error(Code::UnexpectedSymbol, format!("this `{written}` seems to be one too many"))
                    .hint("take it out")
            }
        }
    }
}
