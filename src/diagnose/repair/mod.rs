//! Reduces the errors that one mistake causes to a single error.
//!
//! One typo can upset everything after it. So a faulty source is compiled again with likely edits,
//! such as a missing `begin` put in. If an edit cures errors, they are replaced by one error that
//! describes the mistake. The search then repeats on the edited text, and the positions of the
//! remaining errors are mapped back to the original.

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

/// Each trial costs a compilation. All the trials together compile at most this many bytes.
const BUDGET: usize = 1 << 21;
/// Single-symbol repairs are not tried on a source with more errors than this.
const MOST_ERRORS: usize = 40;
/// At most this many mistakes are repaired in one source.
const MOST_FIXES: usize = 8;

/// Which edits may be tried.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Repairs {
    All,
    /// For an interactive session: only keywords are corrected, and only in the last entry, which
    /// begins at this position.
    Keywords(Pos),
}

/// A part of the text, and its replacement.
type Edit = (Span, String);

/// The edits that undo a mistake, in text order, and the error that reports the mistake.
struct Fix {
    edits: Vec<Edit>,
    error: Diagnostic,
}

/// A token, or one word of a name that contains blanks, with the layout of its line.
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

/// Returns `found`, with each group of errors that one mistake explains replaced by a single error.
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
    /// Charges one trial to the budget. Returns `None` if the budget is used up.
    fn spend(&self) -> Option<()> {
        self.budget.set(self.budget.get().checked_sub(self.text.len() + 200)?);
        Some(())
    }

    /// Compiles the text with `edits` applied. Returns its diagnostics, or `None` if the budget is
    /// used up.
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

/// Maps a position in the edited text back to the original text.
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
