//! One error for one mistake. A single typo can upset all that follows. So a faulty source is tried with
//! likely edits, and where one of them cures several errors, those are reported as the mistake that it undoes.

mod blocks;
mod causes;
mod keyword;
mod symbol;

use std::cell::Cell;

use super::{Check, errors};
use crate::arithmetic::Machine;
use crate::scan::{Dialect, Scanner, SourceKind, Token};
use crate::source::{Diagnostic, Pos, Span, line_around};
use crate::syntax;

/// Each trial costs a compilation. So many bytes are compiled in all, at most.
const BUDGET: usize = 1 << 21;
/// A source with more errors than this has more wrong with it than a symbol or two.
const MOST_ERRORS: usize = 40;
/// So many mistakes are sought in one source.
const MOST_FIXES: usize = 8;

/// Which edits may be tried.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Repairs {
    All,
    /// In a session only keywords are respelt, and only in the last entry, which begins here.
    Keywords(Pos),
}

/// A part of the text, and what is to stand in its place.
type Edit = (Span, String);

/// The edits that undo a mistake, in the order of the text, and the error that tells of it.
struct Fix {
    edits: Vec<Edit>,
    error: Diagnostic,
}

/// A basic symbol or a word of a name, with the layout of its line.
struct PlacedToken {
    token: Token,
    span: Span,
    first_on_line: bool,
    /// The width of the blanks that begin its line.
    indentation: usize,
}

struct Repairer<'a> {
    text: &'a str,
    dialect: Dialect,
    symbols: Vec<PlacedToken>,
    check: Check<'a>,
    budget: &'a Cell<usize>,
}

/// The diagnostics of a text, with those that one mistake explains replaced by one.
pub(super) fn simplified(
    text: &str,
    found: Vec<Diagnostic>,
    repairs: Repairs,
    check: Check,
) -> Vec<Diagnostic> {
    simplify(text, found, repairs, check, &Cell::new(BUDGET), MOST_FIXES)
}

fn simplify(
    text: &str,
    found: Vec<Diagnostic>,
    repairs: Repairs,
    check: Check,
    budget: &Cell<usize>,
    fixes: usize,
) -> Vec<Diagnostic> {
    let count = errors(&found).count();
    if fixes == 0 || count == 0 || text.len() > budget.get() / 8 {
        return found;
    }
    let (dialect, first) = match repairs {
        Repairs::All => (Dialect::of(text), 0),
        Repairs::Keywords(first) => (Dialect::given(text, SourceKind::ExpressionFile), first),
    };
    let repairer = Repairer { text, dialect, symbols: lay_out(text, dialect), check, budget };
    let mut best = repairer.misspelt_keyword(&found, first);
    if repairs == Repairs::All {
        best = best.or_else(|| repairer.usual_cause(&found));
    }
    if repairs == Repairs::All && count <= MOST_ERRORS {
        best = best.or_else(|| repairer.one_symbol(&found));
    }
    let Some((fix, rest)) = best else { return found };

    let mut rest = simplify(&edited(text, &fix.edits), rest, repairs, check, budget, fixes - 1);
    for diagnostic in rest.iter_mut().filter(|it| it.library_file().is_none()) {
        for (span, _) in &mut diagnostic.labels {
            *span =
                Span { start: before(&fix.edits, span.start), end: before(&fix.edits, span.end) };
        }
    }
    rest.push(fix.error);
    rest.sort_by_key(|it| (it.library_file().is_some(), it.span().start));
    rest
}

impl Repairer<'_> {
    /// Pays for a trial, if the budget allows one more.
    fn spend(&self) -> Option<()> {
        self.budget.set(self.budget.get().checked_sub(self.text.len() + 200)?);
        Some(())
    }

    /// What is found after some edits.
    fn try_out(&self, edits: &[Edit]) -> Option<Vec<Diagnostic>> {
        self.spend()?;
        Some((self.check)(&edited(self.text, edits)))
    }
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let mut edited = String::new();
    let mut done = 0;
    for (place, new) in edits {
        edited.extend([&text[done..place.start as usize], new]);
        done = place.end as usize;
    }
    edited + &text[done..]
}

/// Where a place in the edited text was before the edits.
fn before(edits: &[Edit], mut at: Pos) -> Pos {
    for (place, new) in edits {
        if at <= place.start {
            break;
        }
        let new_end = place.start + new.len() as Pos;
        if at < new_end {
            return place.start;
        }
        at = at - new_end + place.end;
    }
    at
}

fn lay_out(text: &str, dialect: Dialect) -> Vec<PlacedToken> {
    let mut scanner = Scanner::new(text, dialect, Machine::Modern);
    let mut symbols = Vec::new();
    let mut indentation = 0;
    loop {
        let lexeme = scanner.next();
        if lexeme.first_on_line {
            indentation = syntax::indentation(&text[line_around(text, lexeme.at).range()]);
        }
        let span = scanner.pools.ends.span(lexeme.at);
        let placed = |span: Span| PlacedToken {
            token: lexeme.token,
            span,
            first_on_line: lexeme.first_on_line && span.start == lexeme.at,
            indentation,
        };
        match lexeme.token {
            Token::Name(_) => symbols.extend(
                text[span.range()].split_whitespace().map(|word| placed(Span::of(text, word))),
            ),
            _ => symbols.push(placed(span)),
        }
        if lexeme.token == Token::Eof {
            return symbols;
        }
    }
}
