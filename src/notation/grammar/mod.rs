//! Nummi's operator/operand grammars. This file reads a grammar, and checks that it is well formed.
//!
//! A line is a production `A -> x y | z`, more alternatives `| x y` for the previous left side, or
//! a list `operators: …` or `operands: …`. The first left side is the start symbol.
//!
//! ```text
//! E -> T | E + T
//! T -> a | ( E )
//! ```
//!
//! `partition.rs` divides the symbols into operands (here `E`, `T` and `a`) and operators (`+`, `(`
//! and `)`). `compound.rs` joins the operators of one production into a *compound operator*, such
//! as `()`. `translator.rs` parses a sentence, and writes it with those operators: `( a + a )` is
//! `a a + ()` in postfix.

mod compound;
mod earley;
mod ebnf;
mod partition;
mod relation;
pub(crate) mod report;
mod translator;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use translator::Translator;

use super::{Read, decoded, words};
use crate::present::Appearance;
use crate::source::{Code, Diagnostic, Diagnostics, Source, Span, excerpt};

const MOST_SYMBOLS: usize = 500;
/// The maximum number of symbols in all the right sides together.
const MOST_LENGTH: usize = 5000;

const ARROWS: [&str; 3] = ["->", "→", "::="];

type SymbolId = usize;
/// The start symbol, which is the first left side.
const START: SymbolId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SymbolClass {
    Operand,
    Operator,
}

struct Production {
    left: SymbolId,
    right: Vec<SymbolId>,
    span: Span,
}

#[derive(Default)]
pub(crate) struct Grammar {
    names: Vec<String>,
    productions: Vec<Production>,
    is_nonterminal: Vec<bool>,
    /// The classes that the file declares with `operators:` and `operands:`, with their places.
    given: Vec<(SymbolId, SymbolClass, Span)>,
    pub warnings: Vec<Diagnostic>,
}

fn fault(span: Span, message: impl Into<String>, hint: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(Code::BadGrammar, span, message).hint(hint))
}

/// Warns of a comment after a production, if it reads more like symbols than like prose.
fn doubtful_comment(
    text: &str,
    comment: &[&str],
    symbols: &FxHashMap<&str, SymbolId>,
) -> Option<Diagnostic> {
    let is_prose = |word: &&str| {
        word.chars().filter(|c| c.is_alphabetic()).count() >= 3 && !symbols.contains_key(word)
    };
    if comment.iter().any(is_prose) && !comment.contains(&"|") {
        return None;
    }
    let message = "`#` begins a comment, so the rest of this line is dropped";
    let warning = Diagnostic::warning(Code::BadGrammar, Span::of(text, comment[0]), message);
    Some(warning.hint(format!(
        "for a terminal, write '{}'; for a comment, use a line of its own",
        excerpt(comment[0])
    )))
}

/// A symbol with its quotes taken off.
fn unquoted(word: &str) -> &str {
    let inside = |quote| {
        word.strip_prefix(quote)?.strip_suffix(quote).filter(|inside: &&str| !inside.is_empty())
    };
    inside('\'').or_else(|| inside('"')).unwrap_or(word)
}

/// Returns a symbol as a grammar file must write it, in quotes if necessary.
fn quoted(name: &str) -> String {
    let clashes =
        ARROWS.contains(&name) || name == "|" || name.starts_with('#') || unquoted(name) != name;
    if clashes || matches!(name, "operators:" | "operands:") {
        format!("'{name}'")
    } else {
        name.into()
    }
}

/// A grammar's text in the spelling of `appearance`. In ASCII, `∨` and `⊃` need quotes.
pub(crate) fn respelt(text: &str, appearance: Appearance) -> String {
    let word = |word: &str| match appearance.spell(word) {
        spelt if spelt != word && unquoted(word) == word => quoted(&spelt),
        spelt => spelt.into_owned(),
    };
    text.lines()
        .map(|line| line.split(' ').map(word).collect::<Vec<_>>().join(" ") + "\n")
        .collect()
}

impl Grammar {
    pub fn read(source: &Source) -> Read<Grammar> {
        let text = source.text();
        let mut errors = Diagnostics::default();
        let mut grammar = Grammar { warnings: decoded(source)?, ..Grammar::default() };
        let mut ids = FxHashMap::default();
        let mut listed = Vec::new();
        let mut comments = Vec::new();
        for line in text.lines() {
            let mut line: Vec<_> = words(line).collect();
            if let Some(start) = line.iter().position(|word| word.starts_with('#')) {
                let comment = line.split_off(start);
                if start > 0 {
                    comments.push(comment);
                }
            }
            match line[..] {
                [] => {}
                ["operators:", ref symbols @ ..] => {
                    listed.extend(symbols.iter().map(|&symbol| (symbol, SymbolClass::Operator)))
                }
                ["operands:", ref symbols @ ..] => {
                    listed.extend(symbols.iter().map(|&symbol| (symbol, SymbolClass::Operand)))
                }
                _ => {
                    errors.extend(grammar.add_line(text, &line, &mut ids).err().map(|error| *error))
                }
            }
            if grammar.names.len() > MOST_SYMBOLS
                || grammar.productions.iter().map(|it| it.right.len()).sum::<usize>() > MOST_LENGTH
            {
                let message =
                    "a grammar has at most 500 different symbols, and 5000 in all its right sides";
                return Err(vec![
                    Diagnostic::error(Code::GrammarLimit, Span::of(text, line[0]), message)
                        .hint("make it smaller"),
                ]);
            }
        }
        let doubtful = comments.iter().filter_map(|comment| doubtful_comment(text, comment, &ids));
        let doubtful: Vec<_> = doubtful.chain(grammar.ebnf_warning(text, &ids)).collect();
        errors.extend(doubtful.clone());
        grammar.warnings.extend(doubtful);
        for (word, class) in listed {
            match ids.get(unquoted(word)) {
                Some(&id) => grammar.given.push((id, class, Span::of(text, word))),
                None => errors.push(*fault(
                    Span::of(text, word),
                    "no production has this symbol",
                    "check its spelling; blanks separate the symbols",
                )),
            }
        }
        if grammar.productions.is_empty() && !errors.has_errors() {
            errors.push(*fault(
                Span::default(),
                "the grammar has no production",
                "write one a line, as in `E -> T | E + T`",
            ));
        }
        if !errors.has_errors() {
            grammar.warnings.extend(grammar.misread_terminals(text, &ids));
            errors.extend(grammar.check_usefulness().map(|error| *error));
        }
        if errors.has_errors() { Err(errors.into_sorted()) } else { Ok(grammar) }
    }

    fn add_line<'t>(
        &mut self,
        text: &str,
        line: &[&'t str],
        ids: &mut FxHashMap<&'t str, SymbolId>,
    ) -> Result<(), Box<Diagnostic>> {
        let mut symbol = |grammar: &mut Grammar, word: &'t str| {
            *ids.entry(unquoted(word)).or_insert_with(|| {
                grammar.names.push(unquoted(word).into());
                grammar.is_nonterminal.push(false);
                grammar.names.len() - 1
            })
        };
        // `rest` begins with the arrow or the bar before the first alternative.
        let (left, mut rest) = match (line, self.productions.last()) {
            (["|", ..], Some(last)) => (last.left, line),
            ([left, arrow, ..], _) if ARROWS.contains(arrow) => (symbol(self, left), &line[1..]),
            _ => {
                let message = "expected one symbol and then `->`";
                let hint = "write `E -> T | E + T`, with blanks between the symbols";
                return Err(fault(Span::of(text, line[0]), message, hint));
            }
        };
        self.is_nonterminal[left] = true;
        while let [separator, after @ ..] = rest {
            let (right, later) =
                after.split_at(after.iter().position(|&word| word == "|").unwrap_or(after.len()));
            if let Some(arrow) = right.iter().find(|word| ARROWS.contains(word)) {
                let hint = "begin a new line, or put this symbol in quotes";
                return Err(fault(Span::of(text, arrow), "a line can have only one arrow", hint));
            }
            let (Some(first), Some(last)) = (right.first(), right.last()) else {
                let hint =
                    "Nummi's grammars have no empty right side; for a bar as a symbol, write '|'";
                return Err(fault(Span::of(text, separator), "an empty right side follows", hint));
            };
            let span = Span { end: Span::of(text, last).end, ..Span::of(text, first) };
            let right = right.iter().take(MOST_LENGTH + 1).map(|word| symbol(self, word)).collect();
            self.productions.push(Production { left, right, span });
            rest = later;
        }
        Ok(())
    }

    /// Warns of each terminal that is probably several symbols, and of the first `ε`.
    fn misread_terminals(&self, text: &str, ids: &FxHashMap<&str, SymbolId>) -> Vec<Diagnostic> {
        let is_nonterminal = |word: &str| ids.get(word).is_some_and(|&id| self.is_nonterminal[id]);
        let is_run_together = |word: &str| {
            let has_part = word
                .split(|c: char| !c.is_alphanumeric() && !"_'<>".contains(c))
                .any(is_nonterminal);
            // Matches `aSb` and `AB`, but not `Else` or `ID`.
            let mut capitals = word.matches(char::is_uppercase);
            let is_word = word.len() > 2 && word.chars().skip(1).all(char::is_lowercase);
            has_part
                || word.len() <= 4
                    && !is_word
                    && capitals.clone().next().is_some()
                    && capitals.all(is_nonterminal)
        };
        let sides = || self.productions.iter().map(|it| &text[it.span.range()]);
        let terminals =
            sides().flat_map(words).filter(|word| unquoted(word) == *word && !is_nonterminal(word));
        let mut seen = FxHashSet::default();
        let joined =
            terminals.filter(|word| is_run_together(word) && seen.insert(*word)).map(|word| {
                let message = format!("`{}` is taken as one terminal", excerpt(word));
                let hint = "put blanks between the symbols, or quotes round the terminal";
                fault(Span::of(text, word), message, hint)
            });
        let epsilons = ["ε", "ϵ", "eps", "epsilon", "''", "\"\""];
        let empty = sides().find(|side| epsilons.contains(side) && !is_nonterminal(side));
        let empty = empty.map(|side| {
            let message = format!("`{side}` is taken as a terminal, and not as the empty string");
            fault(Span::of(text, side), message, "Nummi's grammars have no empty right side; write each production with and without the part")
        });
        joined.chain(empty).map(|warning| warning.softened()).collect()
    }

    /// Returns an error if a nonterminal derives no sentence, and adds a warning if a nonterminal
    /// cannot be reached from the start symbol (Nummi I.2).
    fn check_usefulness(&mut self) -> Option<Box<Diagnostic>> {
        let mut ends: Vec<_> = self.is_nonterminal.iter().map(|is| !is).collect();
        while let Some(next) = self
            .productions
            .iter()
            .find(|it| !ends[it.left] && it.right.iter().all(|&symbol| ends[symbol]))
        {
            ends[next.left] = true;
        }
        if let Some(endless) = self.productions.iter().rfind(|it| !ends[it.left]) {
            let message = format!("`{}` derives no sentence", self.names[endless.left]);
            let hint = "give it a production that does not lead back to it";
            return Some(fault(endless.span, message, hint));
        }
        let reached = self.reach(START, |_| true);
        if let Some(lost) = self.productions.iter().find(|it| !reached.contains(&it.left)) {
            let message = format!(
                "`{}` cannot be reached from `{}`",
                self.names[lost.left], self.names[START]
            );
            self.warnings
                .push(fault(lost.span, message, "check its spelling where it is used").softened());
        }
        None
    }

    /// Returns `from` and every symbol that it leads to, using only the productions that `follow`
    /// accepts.
    fn reach(&self, from: SymbolId, follow: impl Fn(&Production) -> bool) -> Vec<SymbolId> {
        let mut found = vec![from];
        let mut seen = vec![false; self.names.len()];
        let mut done = 0;
        seen[from] = true;
        while let Some(&symbol) = found.get(done) {
            let next = self
                .productions
                .iter()
                .filter(|it| it.left == symbol && follow(it))
                .flat_map(|it| &it.right);
            found.extend(next.filter(|&&next| !std::mem::replace(&mut seen[next], true)));
            done += 1;
        }
        found
    }

    /// For each symbol, returns that symbol and the symbols that it derives by productions of
    /// length 1.
    fn aliases(&self) -> Vec<Vec<SymbolId>> {
        (0..self.names.len())
            .map(|symbol| self.reach(symbol, |production| production.right.len() == 1))
            .collect()
    }

    fn spelt(&self, symbols: &[SymbolId]) -> String {
        symbols.iter().map(|&symbol| quoted(&self.names[symbol])).collect::<Vec<_>>().join(" ")
    }

    fn production(&self, index: usize) -> String {
        let production = &self.productions[index];
        format!("{} -> {}", self.spelt(&[production.left]), self.spelt(&production.right))
    }
}
