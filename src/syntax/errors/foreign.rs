//! Recognises statements from other languages, such as `x += 1`, and says how to write them in
//! Algol.

use crate::arithmetic::{Binary, Type};
use crate::scan::{Key, Token, is_blank, spaced_postfix};
use crate::source::{Code, Diagnostic, Remedy, Span, line_around};
use crate::syntax::{Construct, Parser};
use crate::tables::Purpose;

impl Parser<'_> {
    /// Returns a hint, if the current token shows that the statement comes from another language.
    pub fn foreign_hint(&self) -> Option<String> {
        let ahead = self.ahead();
        let begins = self.statement == self.now.at;
        let touches = self.after_previous().end == self.now.at && !begins;
        let before = || {
            self.written(Span { start: self.statement, end: self.previous.at }).trim().to_string()
        };
        match (self.previous.token, self.now.token) {
            (_, Token::Key(Key::While)) if begins => Some(
                "Algol 60 has no `while` statement; write `for i := 0 while B do …`, where `i` is any spare variable".into(),
            ),
            (Token::Binary(op), Token::Binary(Binary::Equal)) if touches && op.is_arithmetic() => {
                let variable = before();
                let op = self.written(self.span_at(self.previous.at));
                Some(format!("Algol 60 has no `{op}=`; write `{variable} := {variable} {op} …`"))
            }
            (Token::Binary(first), Token::Binary(op)) if touches && first == op && self.now.token.is_sign() => {
                let word = ahead.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
                let rest_of_line = &self.text[self.span().end as usize..line_around(self.text, self.now.at).end as usize];
                let is_last = rest_of_line.trim_matches(is_blank).is_empty() || ahead.starts_with([';', ')', ']']) || word.eq_ignore_ascii_case("end");
                let variable = match self.previous.at == self.statement {
                    true if self.reads_program() || op == Binary::Add => word.to_string(),
                    false if is_last => before(),
                    _ => return None,
                };
                let op = op.symbol();
                Some(format!("Algol 60 has no `{op}{op}`; write `{variable} := {variable} {op} 1`"))
            }
            _ => self.comment_hint(),
        }
    }

    /// Returns an error for `return x` in the body of a procedure. Blanks mean nothing in a name,
    /// so a program would otherwise read the statement as a call of `returnx`.
    pub fn return_statement(&mut self) -> Option<Diagnostic> {
        let Token::Name(name) = self.now.token else { return None };
        let rest = &self.text[self.now.at as usize..];
        let (word, after) = rest.split_at_checked("return".len())?;
        let is_whole_word = || !after.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        if !word.eq_ignore_ascii_case("return") || !is_whole_word() {
            return None;
        }
        let routine = self.tables.routine(self.tables.block(self.block).routine);
        let Purpose::Procedure(procedure) = routine.purpose else { return None };

        let whole = self.scanner.pools.names.text(name).to_string();
        let is_a_name = self.ahead().starts_with(':')
            || self.scanner.is_known(&whole)
            || self.tables.decls.iter().rev().any(|decl| decl.name == name)
            || self.settings.is_proper_import.is_some_and(|is_proper| is_proper(&whole));
        if is_a_name {
            return None;
        }
        let procedure = self.tables.decl(procedure);
        let hint = match procedure.ty {
            Type::None => {
                "to leave a procedure early, `go to` a label before its last `end`".into()
            }
            _ => format!(
                "give the function its value by assigning to its name: `{} := …`",
                self.written(self.span_at(procedure.at))
            ),
        };
        let message = "Algol 60 has no `return` statement";
        Some(
            Diagnostic::error(Code::UnexpectedSymbol, Span::of(self.text, word), message)
                .hint(hint),
        )
    }

    /// Returns a hint if the line has `//` or `/*` at or before the current token.
    fn comment_hint(&self) -> Option<String> {
        let line = line_around(self.text, self.now.at);
        let from =
            self.text.floor_char_boundary(self.now.at.saturating_sub(200).max(line.start) as usize);
        let so_far = self.text.get(from..self.span().end as usize)?;
        let mark = ["//", "/*"].into_iter().find(|mark| {
            so_far.contains(mark) || self.text[self.now.at as usize..].starts_with(mark)
        })?;
        let comment = if self.reads_program() { "`comment …;`" } else { "`# …`" };
        Some(format!("`{mark}` does not begin a comment in Algol; write {comment}"))
    }

    /// Returns the start of a hint for text such as `AB+C*`: a Polish string with one-character
    /// operands and no blanks.
    fn packed_polish_hint(&self) -> Option<String> {
        let near = self.text.floor_char_boundary(self.statement as usize + 200);
        let line = self.text[self.statement as usize..near].split(['\n', ';']).next()?;
        let is_bare = self.top.construct == Construct::Head && !self.reads_program();
        if !is_bare {
            return None;
        }
        let spaced = spaced_postfix(line)?;
        Some(format!("this looks like postfix with no blanks; write `{spaced}`, and "))
    }

    /// The error for `x++` or `x--`. `with_foreign_hint` adds its hint.
    pub fn doubled_sign(&self) -> Diagnostic {
        let message = format!("a sign cannot follow {}", self.quoted(self.previous.at));
        Diagnostic::error(Code::NeedsBrackets, self.span(), message)
    }

    /// Returns `mistake`, with its hints replaced if the statement comes from another language or
    /// is a Polish string.
    pub fn with_foreign_hint(&self, mistake: Diagnostic) -> Diagnostic {
        if let Some(lead) = self.packed_polish_hint() {
            return mistake.without_hints().advise(&lead, Remedy::Postfix);
        }
        match self.foreign_hint() {
            Some(hint) => mistake.without_hints().hint(hint),
            None => mistake,
        }
    }
}
