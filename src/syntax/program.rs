//! A program with procedure declarations above or below its block, as GNU MARST allows.
//!
//! Such a file begins as an expression file does, or as a plain program does. So it is first read as one of
//! those, and then read again if its items suggest it.

use super::{Parser, Settings};
use crate::scan::{Dialect, Key, Token};
use crate::source::{Code, Diagnostic, Pos, Span};
use crate::tables::{DeclId, Kind};

/// What an item of the file's own level is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum ItemKind {
    #[default]
    Empty,
    Procedure(DeclId),
    Block,
    Other,
}

impl ItemKind {
    /// The kind of the item that begins with `token`. A procedure is known only from its heading.
    pub fn of(token: Token) -> ItemKind {
        match token {
            Token::Key(Key::Begin) => ItemKind::Block,
            Token::Semicolon | Token::Eof => ItemKind::Empty,
            _ => ItemKind::Other,
        }
    }
}

/// The items that the file's own level has held so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    pub current: ItemKind,
    blocks: usize,
    has_procedures: bool,
    has_others: bool,
    /// Whether the comment after an item's last `end` goes on in a later line, where it may be an item.
    has_long_comment: bool,
}

/// What is remembered of a first reading, to compare the second with it.
pub(super) struct FirstReading {
    is_program: bool,
    first_error: Option<Pos>,
}

impl<'a> Parser<'a> {
    /// Counts the item that ends before the current token.
    pub(super) fn count_item(&mut self) {
        if self.previous.token == Token::Key(Key::End) {
            let comment = self.text.get(self.after_previous().end as usize..self.now.at as usize);
            let comment = comment.unwrap_or("").trim_end();
            self.outline.has_long_comment |=
                comment.contains('\n') && !self.needs_parameters(comment);
        }
        match std::mem::take(&mut self.outline.current) {
            ItemKind::Empty => {}
            ItemKind::Procedure(_) => self.outline.has_procedures = true,
            ItemKind::Block => self.outline.blocks += 1,
            ItemKind::Other => self.outline.has_others = true,
        }
    }

    /// Whether the words are the name of the current item's procedure, and that has parameters. Then they
    /// cannot be an item.
    fn needs_parameters(&self, words: &str) -> bool {
        let ItemKind::Procedure(id) = self.outline.current else { return false };
        let declared = self.tables.decl(id);
        let Kind::Procedure(routine) = declared.kind else { return false };
        let name = &self.text[self.span_at(declared.at).range()];
        words.trim_start() == name && self.tables.routine(routine).formals.len() > 0
    }

    /// The first line in a part of the text that begins with `procedure`, perhaps after a type.
    pub(super) fn procedure_heading_in(&self, part: Span) -> Option<Span> {
        let style = self.scanner.dialect.style;
        let is_heading = |line: &&str| {
            let keyword = match style.keyword(line) {
                Some((Token::Key(key), length)) if key.declares() && key != Key::Procedure => {
                    style.keyword(line[length..].trim_start())
                }
                first => first,
            };
            matches!(keyword, Some((Token::Key(Key::Procedure), _)))
        };
        let heading = self.text.get(part.range())?.lines().map(str::trim).find(is_heading)?;
        Some(Span::of(self.text, heading))
    }

    /// Reports a procedure's heading that the comment after the program's `end` has swallowed.
    /// The result says whether there is one.
    pub(super) fn report_procedure_in_comment(&mut self, end: Pos, comment: Span) -> bool {
        let Some(heading) = self.procedure_heading_in(comment) else { return false };
        self.scanner.diagnostics.withdraw_warnings(comment);
        // The procedure is not read, so its name would seem to be undeclared.
        self.scanner.lacks_text = true;
        let message = "`;` is missing between the block and this procedure";
        let error = Diagnostic::error(Code::UnexpectedSymbol, heading, message)
            .also(self.span_at(end), "all from this `end` to the next `;` is a comment")
            .hint("put `;` after the `end`");
        self.report(error);
        true
    }

    /// After a whole reading: its outcome, if the text may be a program with procedures outside its block.
    pub(super) fn suggests_outer_procedures(&self) -> Option<FirstReading> {
        let is_program = self.tables.is_program;
        let has_procedures = match self.now.token {
            // A plain program is read no further than the symbol after its `end`.
            Token::Key(key) if is_program => key.declares(),
            _ => self.outline.has_procedures,
        };
        let is_file = self.settings.entries.is_empty() && !self.scanner.dialect.is_tape();
        let first_error = self.scanner.diagnostics.first_error();
        (is_file && has_procedures && self.outline.blocks > 0)
            .then_some(FirstReading { is_program, first_error })
    }

    /// Reads the text as procedure declarations and one block, unless the first reading fits it better.
    pub(super) fn with_outer_procedures(
        text: &'a str,
        dialect: Dialect,
        settings: Settings<'a>,
        first: FirstReading,
    ) -> Option<Parser<'a>> {
        let mut parser = Parser::new(text, dialect.as_program(text), settings, Default::default());
        // The procedures and the block are items, and each has one line in a listing.
        parser.tables.is_program = false;
        parser.run();

        let Outline { blocks, has_procedures, has_others, has_long_comment, .. } = parser.outline;
        let has_the_form = has_procedures && blocks == 1 && !has_others;
        let fits_better = match (first.first_error, parser.scanner.diagnostics.first_error()) {
            _ if first.is_program => true,
            // In a correct expression file, the lines below an `end` are items and no comment.
            (None, None) => !has_long_comment,
            (Some(_), None) => true,
            (None, Some(_)) => false,
            (Some(in_first), Some(in_second)) => in_second >= in_first,
        };
        (has_the_form && fits_better).then_some(parser)
    }
}
