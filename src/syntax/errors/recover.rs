//! Going on after a mistake, so that later ones are found and none is invented.
//!
//! The broken statement is given up and passed over in silence. Blocks inside it are still read,
//! and the names that it may have declared are excused.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use crate::arithmetic::Type;
use crate::scan::{Key, Token};
use crate::source::{Code, Diagnostic, Diagnostics, Pos};
use crate::syntax::item::{begins_statement, indentation};
use crate::syntax::{Construct, Next, Parser, State, Symbol};
use crate::tables::{DeclId, Kind, NameId, Origin};

#[derive(Default)]
pub(crate) struct Recovery {
    /// Whether a declaration is being read, and whether it comes too late.
    pub declaring: bool,
    pub late: bool,
    /// The `begin` of a block, while the first statement after its declarations is being read.
    pub in_first_statement_of: Option<Pos>,
    /// Where the symbol after the last declaration and its `;` stands.
    pub after_declaration: Option<Pos>,
    /// Declarations that are not to be reported again for clashing with another.
    pub excused: FxHashSet<DeclId>,
    pub broken: Vec<RangeInclusive<Pos>>,
    /// Late declarations are held back, since a missing `end` would explain them.
    pub late_declarations: Diagnostics,
    /// The first `begin` whose `end` stands further left than it does, and that `end`.
    misaligned: Option<(Pos, Pos)>,
    /// Where the last mistake was. A second one there would be an echo.
    last: Option<Pos>,
}

impl Parser<'_> {
    #[cold]
    pub fn recover(&mut self, mistake: Diagnostic) -> State {
        let code = mistake.code;
        let repeated = self.recovery.last.replace(self.now.at) == Some(self.now.at);
        let explained =
            self.now.token == Token::Bad || self.now.token == Token::Eof && self.scanner.swallowed;
        if !explained && !repeated {
            self.report(mistake);
        }
        if code != Code::NotAStatement {
            self.note_unfinished();
        }
        self.recovery.broken.push(self.statement..=self.now.at);
        if let (Token::Name(name), true) = (self.previous.token, self.recovery.declaring) {
            self.excuse(name, self.previous.at);
        }
        let mut brackets = 0;
        while !matches!(
            self.top.construct,
            Construct::File | Construct::Begin { .. } | Construct::Body(_)
        ) {
            brackets += usize::from(self.top.construct.is_bracket());
            self.close_statement();
        }
        self.relation = None;
        // What is broken may be the rest of a declaration, so a declaration after it is not late.
        if self.recovery.in_first_statement_of == Some(self.top.at)
            && let Construct::Begin { declaring, .. } = &mut self.top.construct
        {
            *declaring = true;
        }
        if code == Code::TooDeep || self.scanner.diagnostics.is_full() {
            // What is not read may declare anything, so nothing more can be said of names.
            self.recovery.broken = vec![0..=Pos::MAX];
            self.emit(Symbol::Abandon, self.now.at);
            return State::Done;
        }
        let stuck = repeated || self.statement == self.now.at;
        self.pass_over(if code == Code::Unclosed { 0 } else { brackets }, stuck)
    }

    fn note_unfinished(&mut self) {
        self.scanner.diagnostics.is_unfinished |=
            self.now.token == Token::Eof && self.recovery.broken.is_empty();
    }

    /// Passes over tokens to the end of the statement, or to a statement inside it.
    pub fn pass_over(&mut self, mut brackets: usize, mut stuck: bool) -> State {
        self.emit(Symbol::Abandon, self.now.at);
        let state = loop {
            let complete = !stuck && brackets == 0 && self.may_end_line();
            if complete && self.line_ends_item() {
                break State::AfterStatement;
            }
            match self.now.token {
                Token::Key(Key::End) if self.nesting == 0 => {}
                Token::Semicolon | Token::Key(Key::End) | Token::Eof => {
                    break State::AfterStatement;
                }
                Token::Key(Key::Begin | Key::For) if !stuck => break self.salvage(),
                Token::Key(Key::Do) => {
                    self.advance();
                    break self.salvage();
                }
                Token::Open | Token::OpenSquare => brackets += 1,
                Token::Close | Token::CloseSquare => brackets = brackets.saturating_sub(1),
                Token::Bad if self.scanner.swallowed => brackets = 0,
                Token::Colon if brackets == 0 => self.excuse_label(),
                _ if self.recovery.declaring => self.excuse_name(),
                _ => {}
            }
            stuck = false;
            self.advance();
        };
        self.recovery.declaring = false;
        state
    }

    /// Whether a broken item may end with the token just passed.
    fn may_end_line(&self) -> bool {
        !matches!(
            self.previous.token,
            Token::Comma | Token::Assign | Token::Key(Key::Then | Key::Else)
        )
    }

    fn salvage(&mut self) -> State {
        self.open(Construct::Salvaged);
        State::Statement
    }

    /// Declares the current token, if it is a name, as one of which nothing is known.
    pub fn excuse_name(&mut self) {
        if let Token::Name(name) = self.now.token {
            self.excuse(name, self.now.at);
        }
    }

    fn excuse_label(&mut self) {
        let symbol = match self.previous.token {
            Token::Name(name) => Symbol::Identifier(name),
            Token::Integer(constant) => Symbol::Integer(constant),
            _ => return,
        };
        let name = self.label_name(symbol);
        self.excuse(name, self.previous.at);
    }

    pub fn excuse(&mut self, name: NameId, at: Pos) {
        let decl = self.tables.add_decl(
            self.block,
            (name, at),
            Kind::Faulty,
            Type::Faulty,
            Origin::Declared,
        );
        self.recovery.excused.insert(decl);
    }

    /// Where a statement plainly begins, reports the missing `;` and goes on as if it were there.
    pub fn supply_semicolon(&mut self) -> Next {
        let name = matches!(self.now.token, Token::Name(_)) && self.lacks_closer();
        if !name && !begins_statement(self.now.token) {
            return Err(self.unexpected().into());
        }
        if self.recovery.last.replace(self.now.at) != Some(self.now.at) {
            let error = self.missing_semicolon();
            self.report(error);
        }
        self.emit(Symbol::Finish { bare: false, semicolon: false }, self.previous.at);
        Ok(State::Statement)
    }

    /// Whether the symbol after the current one is `else`.
    pub fn else_comes_next(&self) -> bool {
        matches!(self.scanner.dialect.style.keyword(self.ahead()), Some((Token::Key(Key::Else), _)))
    }

    /// Reports the `;` between a first branch and its `else`, and goes on as if it were not there.
    pub fn pass_semicolon_before_else(&mut self) {
        self.advance();
        let error = self.out_of_place();
        self.report(error);
    }

    pub fn late_declaration(&mut self) {
        let error = Diagnostic::error(
            Code::LateDeclaration,
            self.span(),
            "a declaration cannot follow a statement",
        )
        .hint("declarations come first, straight after `begin`");
        self.recovery.late_declarations.push(error);
    }

    /// Compares the indentation of the current `end` with that of its `begin`.
    pub fn note_end(&mut self) {
        let width = |at: Pos| {
            let near = self.text.floor_char_boundary((at as usize).saturating_sub(200));
            let before = &self.text[near..at as usize];
            before.rsplit_once('\n').map(|(_, line)| indentation(line))
        };
        if self.now.first_on_line && self.recovery.misaligned.is_none() {
            let outdented =
                width(self.now.at).zip(width(self.top.at)).is_some_and(|(end, begin)| end < begin);
            self.recovery.misaligned = outdented.then_some((self.top.at, self.now.at));
        }
    }

    /// The text ends inside a block.
    pub fn missing_end(&mut self) -> State {
        let message = "this `begin` has no `end`";
        let error = match self.recovery.misaligned {
            Some((begin, end)) => Diagnostic::error(Code::Unclosed, self.span_at(begin), message)
                .also(
                    self.span_at(end),
                    "by its indentation, this `end` belongs to an earlier one",
                ),
            None => Diagnostic::error(Code::Unclosed, self.span_at(self.top.at), message)
                .also(self.span(), "the text ends here"),
        };
        if !self.scanner.swallowed && self.recovery.last != Some(self.now.at) {
            self.report(error.label("opened here").hint("add the missing `end`"));
        }
        self.note_unfinished();
        self.recovery.late_declarations = Diagnostics::default();
        self.emit(Symbol::Finish { bare: false, semicolon: false }, self.previous.at);
        self.emit(Symbol::Abandon, self.now.at);
        State::Done
    }
}
