//! Error messages for a symbol that does not fit the open construct: a wrong delimiter, or an
//! unmatched bracket.

use crate::arithmetic::Binary;
use crate::scan::{Key, Token};
use crate::source::{Code, Diagnostic, Pos, Span};
use crate::syntax::{Construct, Parser, Part, Symbol};

impl Parser<'_> {
    /// The error for a current token that the innermost construct does not expect.
    pub fn unexpected(&self) -> Diagnostic {
        let token = self.now.token;
        let opener = self.span_at(self.top.at);
        let in_number = token == Token::Comma && self.decimal_comma().is_some();
        let wanted = match self.top.construct {
            _ if in_number => return self.out_of_place(),
            Construct::Bounds { upper: false, .. }
                if matches!(token, Token::Comma | Token::CloseSquare) =>
            {
                return self.expected("`:`").hint("give a lower and an upper bound, as in [1:10]");
            }
            construct if construct.is_bracket() && token != Token::Assign => {
                return self.unclosed();
            }
            Construct::If(_) if token == Token::Assign => {
                return self.expected("`then`").hint("to compare, write `=`");
            }
            Construct::Then(_) => {
                let error = Diagnostic::error(
                    Code::MissingElse,
                    opener,
                    "this conditional expression has no `else`",
                );
                let has_equals = self.symbols[self.top.first..]
                    .iter()
                    .rev()
                    .take_while(|s| s.symbol != Symbol::Then)
                    .any(|s| s.symbol == Symbol::Binary(Binary::Equal));
                let hint = match has_equals {
                    true => "to assign, write `:=`; an expression needs a value for both cases",
                    false => "an expression needs a value for both cases",
                };
                return error.also(self.span(), "expected `else` here").hint(hint);
            }
            Construct::Case => {
                return self
                    .expected("`of`")
                    .also(opener, "the clause begins here")
                    .hint("write `case i of (a, b)`");
            }
            Construct::If(_) => "`then`",
            Construct::ForVariable(_) => "`:=`",
            Construct::ForElement(_, Part::First) => "`step`, `while`, `,` or `do`",
            Construct::ForElement(_, Part::Step) => "`until`",
            Construct::ForElement(_, Part::Last) => "`do` or `,`",
            _ => return self.out_of_place(),
        };
        let hint = match self.top.construct {
            Construct::If(_) => "the form is `if B then … else …`",
            _ => "the forms are `for i := 1 step 1 until n do …` and `for x := E while B do …`",
        };
        self.expected(wanted).also(opener, "the clause begins here").hint(hint)
    }

    fn unclosed(&self) -> Diagnostic {
        // In `array a[1:2, b[1:2]`, the first `[` is the unclosed one.
        if let (Some(outer), Token::Colon) = (self.outer.last(), self.now.token)
            && matches!(
                (outer.construct, self.top.construct),
                (Construct::Bounds { .. }, Construct::Index)
            )
        {
            return Diagnostic::error(
                Code::Unclosed,
                self.span_at(outer.at),
                "this `[` is never closed",
            )
            .also(self.span_at(self.top.at), "the next array's bounds begin here")
            .hint("add the missing `]`");
        }
        let closer = if matches!(
            self.top.construct,
            Construct::Paren | Construct::Call | Construct::Choices
        ) {
            ")"
        } else {
            "]"
        };
        let message = format!("this {} is never closed", self.quoted(self.top.at));
        let error = Diagnostic::error(Code::Unclosed, self.span_at(self.top.at), message)
            .label("opened here");
        match self.now.token {
            Token::Comma | Token::Colon | Token::LetterComma | Token::OpenSquare => self
                .expected(&format!("`{closer}`"))
                .also(self.span_at(self.top.at), "opened here")
                .hint("these brackets can hold only one expression"),
            Token::Close | Token::CloseSquare => error
                .also(self.span(), "this does not match it")
                .hint(format!("close it with `{closer}`")),
            _ => error
                .also(self.after_previous(), format!("expected `{closer}` here"))
                .hint(format!("add the missing `{closer}`")),
        }
    }

    /// If the current comma stands directly between digits, as in `3,14`, returns the span of that
    /// number.
    fn decimal_comma(&self) -> Option<Span> {
        let digits =
            self.text[self.span().end as usize..].bytes().take_while(u8::is_ascii_digit).count();
        let after_integer = matches!(self.previous.token, Token::Integer(_) | Token::Real(_))
            && self.after_previous().end == self.now.at;
        (after_integer && digits > 0)
            .then_some(Span { start: self.previous.at, end: self.span().end + digits as Pos })
    }

    fn comma_hint(&self, span: Span) -> String {
        let written = self.written(span);
        let decimal =
            format!("a decimal comma is written as a point: `{}`", written.replace(',', "."));
        match span.end - self.span().end {
            3 => format!("thousands need no separator: `{}`; {decimal}", written.replace(',', "")),
            _ => decimal,
        }
    }

    /// Whether the current token is the first of the newest entry of an interactive session.
    fn begins_entry(&self) -> bool {
        let before = |&entry: &Pos| self.text.get(entry as usize..self.now.at as usize);
        self.settings.entries.last().and_then(before).is_some_and(|text| text.trim().is_empty())
    }

    /// The error for `string s` or `label l` used as a declaration.
    pub fn no_such_variable(&self) -> Diagnostic {
        let (what, instead) = match self.now.token {
            Token::Key(Key::String) => {
                ("string", "write the string itself where it is used, or pass it as a parameter")
            }
            _ => ("label", "a label is declared by writing it, with `:`, before a statement"),
        };
        Diagnostic::error(
            Code::UnexpectedSymbol,
            self.span(),
            format!("Algol 60 has no {what} variables"),
        )
        .note("this word belongs in a procedure heading, and only there")
        .hint(instead)
    }

    /// The error for a current token that belongs to no open construct.
    pub fn out_of_place(&self) -> Diagnostic {
        let found = self.found();
        let error = |code, message| Diagnostic::error(code, self.span(), message);
        let unexpected = error(Code::UnexpectedSymbol, format!("{found} cannot stand here"));
        match self.now.token {
            Token::Comma => match self.decimal_comma() {
                Some(span) => {
                    Diagnostic::error(Code::DecimalComma, span, "a number cannot hold a comma")
                        .hint(self.comma_hint(span))
                }
                None => unexpected.hint(
                    "a comma separates the members of a list; statements are separated by `;`",
                ),
            },
            Token::Close | Token::CloseSquare => {
                error(Code::Unopened, format!("this {found} closes no bracket"))
                    .hint("remove it, or add the opening one")
            }
            Token::Key(Key::End) => error(Code::Unopened, "this `end` has no `begin`".into())
                .hint("remove it, or add the `begin`"),
            Token::Key(Key::Else) => error(Code::Unopened, "this `else` has no `if`".into()).hint(
                match self.previous.token {
                    _ if self.begins_entry() => {
                        "the line above was already complete; to continue an `if`, put `else` at the end of that line"
                    }
                    Token::Semicolon => "remove the `;` before it",
                    _ => {
                        "to put several statements after `then`, enclose them in `begin` and `end`"
                    }
                },
            ),
            Token::Assign | Token::Binary(Binary::Equal) if self.recovery.declaring => {
                unexpected.hint("a declaration gives no value; assign one in a statement")
            }
            Token::Assign => unexpected
                .hint("an assignment is a statement, and has no value; to compare, write `=`"),
            Token::Key(_) if self.ahead().starts_with([':', '+', '*', '×', '/']) => {
                unexpected.hint("a keyword cannot be a name")
            }
            Token::OpenSquare if self.statement == self.now.at => {
                unexpected.hint("square brackets hold subscripts; group with round ones")
            }
            Token::OpenSquare if self.recovery.declaring => {
                unexpected.hint("for an array, write `array` after the type")
            }
            Token::OpenSquare => {
                unexpected.hint("several subscripts share one pair of brackets, as in a[i, j]")
            }
            Token::Key(Key::Label | Key::String | Key::Value) => {
                unexpected.hint("this word belongs in a procedure heading, and only there")
            }
            _ if self.recovery.declaring => {
                unexpected.hint("separate the names with `,`, and end the declaration with `;`")
            }
            _ => unexpected.hint("look for a missing `;` or operator before it"),
        }
    }
}
