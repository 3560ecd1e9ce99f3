//! Algol's three comments: `comment …;`, the text after `end`, and `) letters :(` (RR 2.3, 3.2.1).

use super::{Key, Scanner, SourceKind, Token, is_blank};
use crate::source::{Code, Diagnostic, Span, line_around, nearest};

impl Scanner<'_> {
    /// Skips the text after `comment`, through its `;`. After an error, this may return a token
    /// that stands in for the comment: `Bad` if it never ends, or a `;` that is missing before it.
    pub(super) fn comment(&mut self, start: usize) -> Option<Token> {
        let keyword = Span::new(start, self.at);
        let Some(length) = self.rest().find(self.dialect.semicolon()) else {
            let error = Diagnostic::error(Code::OpenComment, keyword, "this comment never ends");
            self.diagnostics.push(error.label("opened here").hint("end it with `;`"));
            self.swallowed = true;
            self.diagnostics.is_unfinished = true;
            return Some(self.take(self.rest().len(), Token::Bad));
        };
        self.warn_of_swallowed(keyword, &self.rest()[..length]);
        self.at += length + self.dialect.semicolon().len();
        let new_item = self.dialect.kind != SourceKind::Program && self.first_on_line;
        if !new_item && !matches!(self.last, Token::Semicolon | Token::Key(Key::Begin)) {
            let message = "`comment` may stand only after `;` or `begin`";
            let error = Diagnostic::error(Code::MisplacedComment, keyword, message);
            if self.last.ends_operand() {
                self.diagnostics.push(error.hint("put `;` before it"));
                return Some(Token::Semicolon);
            }
            self.diagnostics.push(error.hint("move it to just after the nearest `;` or `begin`"));
        }
        self.skip_blanks();
        None
    }

    /// Warns if a comment seems to lack its `;`, and so swallows a statement on a later line. Lines
    /// that are indented further than `comment` are taken to continue the comment.
    fn warn_of_swallowed(&mut self, keyword: Span, text: &str) {
        let mut lines = text.lines();
        if lines.next().is_none_or(|first| first.trim().is_empty()) || !text.contains('\n') {
            return;
        }
        let column = (keyword.start - line_around(self.text, keyword.start).start) as usize;
        let style = self.dialect.style;
        let is_statement = |line: &&str| {
            let words = line.trim_matches(is_blank);
            let is_known = self.is_in_use(words.split(['(', '[', ':']).next().unwrap_or(""));
            let is_last =
                Span::of(self.text, words).end as usize == self.at + text.trim_end().len();
            line.len() - line.trim_start_matches(is_blank).len() <= column
                && match style.keyword(words) {
                    Some((Token::Key(Key::For | Key::If | Key::Begin), _)) => words.contains(":="),
                    Some((Token::Key(key), length)) if key.declares() || key == Key::Goto => {
                        is_last
                            && words[length..]
                                .split(',')
                                .all(|name| name.split_whitespace().count() == 1)
                    }
                    _ => is_last && is_known && (words.contains(":=") || words.ends_with(')')),
                }
        };
        if let Some(line) = lines.find(is_statement) {
            let message = "this looks like a statement, but it is part of a comment";
            let warning = Diagnostic::warning(
                Code::SwallowedStatement,
                Span::of(self.text, line.trim_matches(is_blank)),
                message,
            );
            self.diagnostics.push(
                warning.also(keyword, "the comment begins here").hint("end the comment with `;`"),
            );
        }
    }

    /// Skips the comment after the `end` at `keyword`, up to the next `end`, `else` or `;`. Warns
    /// if the skipped text looks like a statement.
    pub(super) fn end_comment(&mut self, keyword: usize) {
        if self.dialect.is_tape() && self.dialect.kind == SourceKind::Program && self.blocks == 0 {
            return self.end_of_tape(keyword);
        }
        let ends_at_line = self.dialect.kind != SourceKind::Program && self.blocks == 0;
        let start = self.at;
        let style = self.dialect.style;
        let mut end = start;
        let mut jumps = false;
        while let Some(c) = self.rest().chars().next()
            && !self.rest().starts_with(self.dialect.semicolon())
        {
            let length = match style.keyword(self.rest()) {
                _ if ends_at_line && self.first_on_line => break,
                Some((Token::Key(Key::End | Key::Else), _)) => break,
                Some((token, length)) => {
                    jumps |= token == Token::Key(Key::Goto);
                    length
                }
                None => style.name_length(self.rest()).max(c.len_utf8()),
            };
            self.at += length;
            end = self.at;
            self.first_on_line = false;
            self.skip_blanks();
        }
        let text = &self.text[start..end];
        let below = self.text[keyword..start].contains('\n');
        // A line below the `end` is suspicious if it begins with a declaration, an expression, or a
        // typo for `else` or `end`. The word "and" does not count as a typo for `end`.
        let lines = text.lines().skip(usize::from(!below)).map(|line| line.trim_matches(is_blank));
        let mut firsts = lines.map(|line| (line, &line[..style.name_length(line)]));
        let declares = firsts.clone().any(
            |(line, _)| matches!(style.keyword(line), Some((Token::Key(key), _)) if key.declares()),
        );
        let meant = firsts
            .clone()
            .filter(|(line, word)| style.is_bare() && (word == line || line.contains(['(', '='])))
            .find_map(|(_, word)| nearest(word, ["else", "end"]).filter(|_| word != "and"));
        let computes = firsts.any(|(line, word)| {
            let is_operand = word.starts_with(|c: char| c.is_ascii_digit()) || self.is_in_use(word);
            is_operand
                && line[word.len()..]
                    .trim_start_matches(is_blank)
                    .starts_with(['+', '×', '*', '↑', '^'])
        });
        if jumps || declares || computes || meant.is_some() || self.reads_as_statement(text, below)
        {
            let message = "this looks like a statement, but it is part of the comment after `end`";
            let warning =
                Diagnostic::warning(Code::SwallowedStatement, Span::new(start, end), message).also(
                    self.pools.ends.span(keyword as u32),
                    "a comment begins after this `end`",
                );
            self.diagnostics.push(match self.blocks {
                0 if self.dialect.kind == SourceKind::Program => {
                    warning.hint("the program ends at that `end`")
                }
                _ if let Some(meant) = meant => warning.hint(format!("did you mean `{meant}`?")),
                _ => warning.hint("put `;` after the `end`"),
            });
        }
    }

    /// Whether `name`, without its blanks, is a standard name or has already occurred in the
    /// source.
    fn is_in_use(&self, name: &str) -> bool {
        let name = name.replace(is_blank, "");
        self.pools.names.find(&name).is_some() || self.environment.find(&name).is_some()
    }

    /// Whether the text assigns, or calls something by a name that is in use.
    fn reads_as_statement(&self, text: &str, on_a_later_line: bool) -> bool {
        let calls = |(index, line): (usize, &str)| match line.split_once('(') {
            Some((name, _)) => self.is_in_use(name),
            None => (on_a_later_line || index > 0) && self.is_in_use(line),
        };
        text.contains(":=") || text.lines().enumerate().any(calls)
    }

    /// Whether a `procedure` stands shortly before, with no `;` since.
    fn is_in_heading(&self) -> bool {
        self.heading.is_some_and(|start| {
            (start..start + 2000).contains(&self.at)
                && self.text.get(start..self.at).is_some_and(|since| !since.contains(';'))
        })
    }

    /// Reads `)`, or the parameter delimiter `) letters :(`.
    pub(super) fn close_bracket(&mut self) -> Token {
        let after = &self.rest()[1..];
        let in_letters = |c: char| c.is_alphanumeric() || is_blank(c);
        let (letters, tail) = after.split_at(after.find(|c| !in_letters(c)).unwrap_or(after.len()));
        // In `a[if f(x) then y else z : (n)]` the words are no comment.
        let is_symbol = |word| self.dialect.style.bare(word).is_some();
        let in_bounds = self.squares > 0 && letters.split_whitespace().any(is_symbol);
        // In an expression file, a line below a complete item may begin with a label.
        let may_be_label = self.dialect.kind != SourceKind::Program
            && self.blocks == 0
            && letters.contains('\n')
            && !self.is_in_heading();
        let open = tail
            .strip_prefix(':')
            .or(tail.strip_prefix("..").filter(|_| self.dialect.has_dots()))
            .and_then(|t| t.trim_start_matches(is_blank).strip_prefix('('));
        match open {
            Some(rest) if !in_bounds && !may_be_label && letters.contains(char::is_alphabetic) => {
                if letters.contains(char::is_numeric) {
                    let span = Span::new(self.at + 1, self.at + 1 + letters.len());
                    let message = "a comment between parameters may hold only letters";
                    let error = Diagnostic::error(Code::MisplacedComment, span, message);
                    self.diagnostics.push(error.hint("take out the digits"));
                }
                self.take(self.rest().len() - rest.len(), Token::LetterComma)
            }
            _ => self.take(1, Token::Close),
        }
    }
}
