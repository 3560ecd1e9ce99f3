//! The top level of a file: the end of a program, and the items of an expression file.
//!
//! An item is a declaration, a statement or a bare expression such as `a + b`. It ends at a `;`, or
//! at a line break if the next line begins something new.

use rustc_hash::FxHashMap;

use super::program::ItemKind;
use super::{Construct, Next, Parser, Role, State, Symbol};
use crate::arithmetic::Type;
use crate::scan::{Key, Token, is_blank};
use crate::source::{Code, Diagnostic, Pos, Span, line_around};
use crate::tables::{MAIN, NameId};

#[derive(Default)]
pub(super) struct Items {
    /// Where the current item begins.
    start: Pos,
    /// The indentation of the item's first line. It is measured only when needed.
    indentation: Option<usize>,
    /// How many entries of an interactive session have begun.
    entries: usize,
    /// The index in `symbols` at which the latest entry begins.
    entry_start: usize,
    /// Set at the first declaration. Undeclared names are assumed to be variables only in the
    /// symbols before this index.
    pub undeclared_until: Option<usize>,
    /// For each name declared at the top level, whether it is a proper procedure (one with no
    /// type).
    proper: FxHashMap<NameId, bool>,
    /// The `proper` map of an earlier reading, which also covers declarations further down the
    /// file.
    declared_below: FxHashMap<NameId, bool>,
    /// For each name that was used before any declaration, whether it was guessed to be a proper
    /// procedure.
    guesses: FxHashMap<NameId, bool>,
    endings: Endings,
}

/// How the items have ended so far. This shows whether a line that begins with a sign is meant as a
/// new item or as a continuation.
#[derive(Default)]
struct Endings {
    /// How many items end with a `;` that is last on its line.
    by_semicolon: usize,
    /// How many items end at a line break that no sign follows.
    by_line_break: usize,
    /// Each sign that begins an item below a line with no `;`, and whether its own item ends with
    /// `;`.
    signs: Vec<(Pos, bool)>,
}

impl Items {
    pub fn new(declared_below: FxHashMap<NameId, bool>) -> Items {
        Items { declared_below, ..Items::default() }
    }

    pub fn guessed_wrong(&self) -> bool {
        self.guesses.iter().any(|(name, guess)| self.proper.get(name).is_some_and(|is| is != guess))
    }

    pub fn into_declared(self) -> FxHashMap<NameId, bool> {
        self.proper
    }

    pub fn note_declaration(&mut self) {
        self.undeclared_until.get_or_insert(self.entry_start);
    }

    /// Records an assignment to `name`. In a file with no declarations so far, that makes the name
    /// a variable.
    pub fn note_assignment(&mut self, name: NameId) {
        if self.undeclared_until.is_none() {
            self.note_name(name, false);
        }
    }

    pub fn note_name(&mut self, name: NameId, is_proper_procedure: bool) {
        self.proper.insert(name, is_proper_procedure);
    }
}

/// The width of the blanks that begin a line. A tab goes to the next multiple of eight.
pub(crate) fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|&c| is_blank(c));
    blanks.fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

impl Parser<'_> {
    pub(super) fn begin_item(&mut self) {
        self.items.start = self.now.at;
        self.items.indentation = None;
        self.outline.current = ItemKind::of(self.now.token);
        while self.settings.entries.get(self.items.entries).is_some_and(|&at| at <= self.now.at) {
            self.items.entries += 1;
            self.items.entry_start = self.symbols.len();
            self.open_block(MAIN);
            self.tables.blocks[self.block].is_entry = true;
            self.emit(Symbol::Entry(self.block), self.now.at);
        }
    }

    /// Whether a bare expression may stand directly in `construct`.
    pub(super) fn may_be_bare(&self, construct: Construct) -> bool {
        !self.reads_program() && matches!(construct, Construct::File | Construct::Then(Role::Item))
    }

    /// Whether `name` is a proper procedure, so that a call of it at the top level is a statement
    /// and not an expression. For a name not yet declared, the answer is a guess, which `parse`
    /// checks at the end.
    pub(super) fn is_proper(&mut self, name: NameId) -> bool {
        if let Some(&known) = self.items.proper.get(&name).or(self.items.declared_below.get(&name))
        {
            return known;
        }
        let text = self.scanner.pools.names.text(name);
        let guess = match self.scanner.environment.find(text) {
            _ if self.settings.preset.contains(&text) => false,
            Some(standard) => standard.ty() == Type::None,
            None => self.settings.is_proper_import.is_some_and(|is_proper| is_proper(text)),
        };
        self.items.guesses.insert(name, guess);
        guess
    }

    /// Whether a line break before the current token ends an item.
    pub(super) fn line_ends_item(&mut self) -> bool {
        if self.reads_program() || self.unfinished > 0 || !self.now.first_on_line {
            return false;
        }
        let token = self.now.token;
        if !token.is_sign() {
            return token.begins_operand() || begins_statement(token) || token == Token::Bad;
        }
        let text = self.text;
        let width = |at: Pos| {
            indentation(&text[Span { end: at, ..line_around(&text[..at as usize], at) }.range()])
        };
        let first = *self.items.indentation.get_or_insert_with(|| width(self.items.start));
        width(self.now.at) <= first && !self.awaits_else()
    }

    /// Whether the parser is in the first branch of a conditional expression that begins an item.
    /// Such an item cannot end before its `else`.
    fn awaits_else(&mut self) -> bool {
        let in_then =
            self.outer.last().is_some_and(|open| open.construct == Construct::Then(Role::Item));
        if self.top.construct != Construct::Head || !in_then {
            return false;
        }
        match self.symbols[self.top.first].symbol {
            Symbol::Identifier(name) => !self.is_proper(name),
            _ => true,
        }
    }

    /// Reads the end of an item, or of the whole program. `bare` says that the item is a bare
    /// expression.
    pub(super) fn end_item(&mut self, bare: bool) -> Next {
        self.count_item();
        if self.tables.is_program {
            return Ok(self.end_program());
        }
        if self.now.token == Token::Semicolon {
            self.take(Symbol::Finish { bare, semicolon: true });
            self.note_semicolon();
            return Ok(State::Statement);
        }
        let last = self.now.token == Token::Eof;
        if !last && !self.line_ends_item() && !self.now.token.is_sign() {
            self.supply_semicolon()?;
        } else if !last {
            self.note_line_break();
        }
        if !last || self.previous.token != Token::Semicolon {
            self.emit(Symbol::Finish { bare, semicolon: false }, self.previous.at);
        }
        Ok(if last { State::Done } else { State::Statement })
    }

    /// Records that an item has ended with the `;` just read.
    fn note_semicolon(&mut self) {
        let Items { start, endings, .. } = &mut self.items;
        endings.by_semicolon += usize::from(self.now.first_on_line);
        if let Some((sign, has_semicolon)) = endings.signs.last_mut() {
            *has_semicolon |= sign == start;
        }
    }

    /// Records that an item has ended before the current token, with no `;`.
    fn note_line_break(&mut self) {
        let could_go_on = self.previous.token.ends_operand() && !self.recovery.declaring;
        if !self.now.token.is_sign() {
            self.items.endings.by_line_break += 1;
        } else if could_go_on && self.now.first_on_line {
            self.items.endings.signs.push((self.now.at, false));
        }
    }

    /// Warns of each line that begins with a sign and was read as a new item, if the file usually
    /// ends its items with `;` or that item does. The author then most likely meant to continue the
    /// line above.
    pub(super) fn warn_of_signed_lines(&mut self) {
        let Endings { by_semicolon, by_line_break, signs } =
            std::mem::take(&mut self.items.endings);
        if !self.settings.entries.is_empty() || self.scanner.diagnostics.has_errors() {
            return;
        }
        for (sign, has_semicolon) in signs {
            if has_semicolon || by_semicolon > by_line_break {
                let message = "this sign begins a new item, though the line above has no `;`";
                let hint =
                    "to continue the line above, indent this one; to end it, put `;` after it";
                self.report(
                    Diagnostic::warning(Code::Ambiguous, self.span_at(sign), message).hint(hint),
                );
            }
        }
    }

    fn end_program(&mut self) -> State {
        let end = self.previous.at;
        let comment = Span { start: self.after_previous().end, end: self.now.at };
        while self.eat(Token::Semicolon) {}
        if self.now.token == Token::Bad {
            // The rest is not read, so a name may be that of a procedure declared there.
            let rest = Span::new(self.now.at as usize, self.text.len());
            self.scanner.lacks_text |= self.procedure_heading_in(rest).is_some();
        } else if self.now.token != Token::Eof && !self.report_procedure_in_comment(end, comment) {
            let error = self.after_program(end);
            self.report(error);
        }
        State::Done
    }
}

/// Whether the token is a keyword that begins a statement or a declaration.
pub(super) fn begins_statement(token: Token) -> bool {
    matches!(token, Token::Key(key) if key.declares() || matches!(key, Key::Begin | Key::Case | Key::If | Key::For | Key::Goto))
}
