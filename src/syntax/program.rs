//! A program with procedure declarations above or below its block, as GNU MARST allows.
//!
//! Such a file begins like an expression file or like a plain program, and is first read as one. If
//! that reading finds both procedures and a block at the top level, the file is read again in this
//! form.

use super::{Parser, Settings};
use crate::scan::{Dialect, Key, Token};
use crate::source::{Code, Diagnostic, Pos, Span};
use crate::tables::{DeclId, Kind};

/// The kind of an item at the top level of the file.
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

/// A summary of the top-level items read so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    pub current: ItemKind,
    blocks: usize,
    has_procedures: bool,
    has_others: bool,
    /// Whether the comment after an item's last `end` continues on a later line. That line may be
    /// meant as an item.
    has_long_comment: bool,
}

/// The facts about a first reading that are needed to compare a second reading with it.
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

    /// Whether `words` is the name of the procedure that the current item declares, and the
    /// procedure has parameters. The name alone is then no valid call, so it must be a comment, as
    /// in `end gcd`.
    fn needs_parameters(&self, words: &str) -> bool {
        let ItemKind::Procedure(id) = self.outline.current else { return false };
        let declared = self.tables.decl(id);
        let Kind::Procedure(routine) = declared.kind else { return false };
        let name = &self.text[self.span_at(declared.at).range()];
        words.trim_start() == name && self.tables.routine(routine).formals.len() > 0
    }

    /// Returns the first line in a part of the text that begins with `procedure`, perhaps after a type.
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
    /// Returns whether it found such a heading.
    pub(super) fn report_procedure_in_comment(&mut self, end: Pos, comment: Span) -> bool {
        let Some(heading) = self.procedure_heading_in(comment) else { return false };
        self.scanner.diagnostics.withdraw_warnings(comment);
        // The procedure is not read, so its name would seem to be undeclared.
        self.scanner.lacks_text = true;
        let message = "`;` is missing between the block and this procedure";
        let error = Diagnostic::error(Code::UnexpectedSymbol, heading, message)
            .also(self.span_at(end), "everything from this `end` to the next `;` is a comment")
            .hint("put `;` after the `end`");
        self.report(error);
        true
    }

    /// Returns a summary of the finished reading, if the text may be a program with procedures
    /// outside its block.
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

    /// Reads the text as procedure declarations and one block. Returns `None` if the text does not
    /// have that form, or if the first reading fits it better.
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
            // In a correct expression file, the lines below an `end` are items, not a comment.
            (None, None) => !has_long_comment,
            (Some(_), None) => true,
            (None, Some(_)) => false,
            (Some(in_first), Some(in_second)) => in_second >= in_first,
        };
        (has_the_form && fits_better).then_some(parser)
    }
}
