//! Recovery from a syntax error, so that later mistakes are found and no spurious ones are
//! reported.
//!
//! The rest of the broken statement is skipped without further errors, but blocks and loops inside
//! it are still parsed. Any name that the statement may have declared is "excused": it gets a
//! faulty declaration, so that its uses cause no errors.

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
    /// Whether a declaration is being read.
    pub declaring: bool,
    /// Whether that declaration is late, that is, stands where only a statement may.
    pub late: bool,
    /// The `begin` of a block, while the first statement after its declarations is being read.
    pub in_first_statement_of: Option<Pos>,
    /// Where the symbol after the last declaration and its `;` stands.
    pub after_declaration: Option<Pos>,
    /// Declarations that get no error if they clash with another declaration.
    pub excused: FxHashSet<DeclId>,
    /// The statements that were abandoned.
    pub broken: Vec<RangeInclusive<Pos>>,
    /// The errors for late declarations. They are held back, since a missing `end` would explain
    /// them.
    pub late_declarations: Diagnostics,
    /// The positions of the first `begin` and matching `end` where the `end` is indented less than
    /// the `begin`.
    misaligned: Option<(Pos, Pos)>,
    /// Where the last mistake was. A second error at the same place is not reported.
    last: Option<Pos>,
}

impl Parser<'_> {
    /// Reports `mistake`, abandons the current statement, and returns the state in which parsing
    /// resumes.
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
        // The broken statement may have been meant as a declaration, so a declaration after it is
        // not late.
        if self.recovery.in_first_statement_of == Some(self.top.at)
            && let Construct::Begin { declaring, .. } = &mut self.top.construct
        {
            *declaring = true;
        }
        if code == Code::TooDeep || self.scanner.diagnostics.is_full() {
            // The unread text may declare anything, so no error about a name can be trusted.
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

    /// Skips tokens to the end of the statement, or to a statement nested in it. `brackets` is how
    /// many brackets are open. `stuck` keeps the parser from resuming at the very token that it
    /// failed on.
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

    /// Whether a broken item may end with the previous token.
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

    /// Excuses the current token, if it is a name.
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

    /// Gives `name` a faulty declaration in the current block, so that its uses cause no errors.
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

    /// If a statement clearly begins here, reports the missing `;` and continues as if it were
    /// there.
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

    /// Reports the `;` in `if B then S; else T`, and continues as if it were not there.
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

    /// Records the first `end` that is indented less than its `begin`, which helps `missing_end` to
    /// find the unclosed block.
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

    /// Reports that the text ends inside a block, and ends the parse.
    pub fn missing_end(&mut self) -> State {
        let message = "this `begin` has no `end`";
        let error = match self.recovery.misaligned {
            Some((begin, end)) => Diagnostic::error(Code::Unclosed, self.span_at(begin), message)
                .also(
                    self.span_at(end),
                    "by its indentation, this `end` belongs to an earlier `begin`",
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
