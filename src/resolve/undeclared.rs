//! Names that have no declaration, and what was likely meant.

use rustc_hash::FxHashMap;

use super::Resolver;
use super::scope::Scope;
use crate::scan::{keywords, left_out, needs_emulator};
use crate::source::{
    Code, Diagnostic, MOST_DIAGNOSTICS, Pos, Remedy, Span, backquoted, excerpt, nearest,
};
use crate::syntax::{Parsed, Placed, Symbol};
use crate::tables::{DeclId, Kind, NameId, Origin, Tables};

/// A misspelt name is compared with at most this many of the names in scope.
const NEAREST_NAMES: usize = 2000;

/// Other languages' functions, with the Algol for each.
const FOREIGN: [(&str, &str); 12] = [
    ("log", "`ln(x)`, or for the base 10 `ln(x)/ln(10)`"),
    ("log10 lg", "`ln(x)/ln(10)`"),
    ("log2", "`ln(x)/ln(2)`"),
    ("pow power", "`x↑y` or `x^y`"),
    ("tan", "`sin(x)/cos(x)`"),
    ("atan", "`arctan(x)`"),
    ("floor int trunc", "`entier(x)`, which rounds down"),
    ("ceil", "`-entier(-x)`"),
    ("round", "`entier(x + 0.5)`"),
    ("fabs", "`abs(x)`"),
    ("max min", "a conditional, such as `(if a > b then a else b)`"),
    ("printf println writeln", "`outinteger(1, i)`, `outreal(1, x)` or `outstring(1, s)`"),
];

impl Resolver {
    /// Builds the error for the undeclared name at `index`, if this is its first use. `heading` is
    /// the name's declaration if it is a procedure whose body, `"CODE" n`, is in no library.
    pub(super) fn note_undeclared(
        &mut self,
        parsed: &mut Parsed,
        text: &str,
        index: usize,
        name: NameId,
        heading: Option<DeclId>,
    ) {
        if !self.lacking.insert(name) {
            return;
        }
        let span = parsed.tables.span(parsed.symbols[index].at);
        if self.errors.len() > 2 * MOST_DIAGNOSTICS {
            // This error is unlikely to be shown, so skip the costly search for hints and
            // libraries.
            self.errors.insert(span.start, None);
            return;
        }
        self.undeclared_names.push((parsed.tables.pools.names.text(name).into(), span));
        let tables = &parsed.tables;
        let symbols = &parsed.symbols[..];
        let it = Undeclared {
            scope: &self.scope,
            tables,
            text,
            symbols,
            index,
            name: tables.pools.names.text(name),
            span,
        };
        let error = if let Some(heading) = heading {
            it.lacks_body(heading)
        } else if let Some(list) = it.declared_as_one_name() {
            let words = text[list.range()].split_whitespace().take(MOST_WORDS);
            self.lacking.extend(words.filter_map(|word| tables.pools.names.find(word)));
            it.lacks_comma(list)
        } else if it.stands_below_end() {
            it.error().hint("if it is a comment after `end`, put it on the same line as the `end`")
        } else {
            it.error()
        };
        self.errors.insert(span.start, Some(error.into()));
    }
}

/// The error for each undeclared name, by the position of its first use. When there are more than
/// twice as many errors as can be shown, the rest are `None`, and [`not_declared`] words them.
pub(crate) type UndeclaredErrors = FxHashMap<Pos, Option<Box<Diagnostic>>>;

/// Returns the error for an undeclared name, with no hint.
pub(crate) fn not_declared(written: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::Undeclared, span, format!("{} is not declared", backquoted(written)))
}

/// At most this many words are examined in a name that contains blanks.
const MOST_WORDS: usize = 8;

/// The first use of a name that has no declaration.
struct Undeclared<'a> {
    scope: &'a Scope,
    tables: &'a Tables,
    text: &'a str,
    symbols: &'a [Placed],
    index: usize,
    name: &'a str,
    span: Span,
}

impl Undeclared<'_> {
    fn written(&self) -> &str {
        &self.text[self.span.range()]
    }

    fn next(&self) -> Option<Symbol> {
        self.symbols.get(self.index + 1).map(|next| next.symbol)
    }

    fn declaration(&self, word: &str) -> Option<DeclId> {
        let decl = self.scope.find(self.tables.pools.names.find(word)?)?;
        (self.tables.decl(decl).kind != Kind::Faulty).then_some(decl)
    }

    /// Whether the name directly follows an `end`. That happens only at the start of a line in an
    /// expression file, since anywhere else it would be a comment.
    fn stands_below_end(&self) -> bool {
        let before = self.text[..self.span.start as usize].trim_end().trim_end_matches(['\'', '"']);
        let last_word = before.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        last_word.eq_ignore_ascii_case("end")
    }

    fn plain_error(&self) -> Diagnostic {
        not_declared(self.written(), self.span)
    }

    fn lacks_body(&self, heading: DeclId) -> Diagnostic {
        let message = format!("the body of {} is in a library", backquoted(self.written()));
        Diagnostic::error(Code::Undeclared, self.span, message)
            .also(self.tables.span(self.tables.decl(heading).at), "its body is `\"CODE\"`")
            .advise("", Remedy::Library(Vec::new()))
    }

    /// Finds a declared name of several words, one of which is this name, and returns its span. For
    /// example, `integer i n` lacks a comma, so it declares `in` and leaves `n` undeclared.
    fn declared_as_one_name(&self) -> Option<Span> {
        let decls = self.scope.names().take(NEAREST_NAMES).filter_map(|name| self.scope.find(name));
        decls
            .map(|id| self.tables.decl(id))
            .filter(|decl| decl.origin == Origin::Declared && decl.kind == Kind::Variable)
            .map(|decl| self.tables.span(decl.at))
            .find(|span| {
                self.text[span.range()]
                    .split_whitespace()
                    .take(MOST_WORDS)
                    .any(|word| word == self.name)
            })
    }

    fn lacks_comma(&self, list: Span) -> Diagnostic {
        let first = self.text[list.range()].split_whitespace().next().unwrap_or("");
        let hint = match nearest(first, ["procedure", "array"]) {
            Some(meant) => format!("did you mean the keyword `{meant}`?"),
            None => "separate the names with `,`".into(),
        };
        self.plain_error()
            .also(list, "this declares one name, since blanks mean nothing")
            .hint(hint)
    }

    fn error(&self) -> Diagnostic {
        if let Some(what) = self.tables.environment.left_out(self.name) {
            return left_out(self.span, &backquoted(self.written())).hint(needs_emulator(what));
        }
        if let Some(error) = self.habit_of_another_language() {
            return error;
        }
        let declared =
            self.scope.names().take(NEAREST_NAMES).map(|name| self.tables.pools.names.text(name));
        let standard = self.tables.environment.names().map(|it| it.0);
        let Some(meant) = nearest(self.name, declared.chain(standard)) else {
            return self.plain_error().hint(self.other_hint());
        };
        let error = self.plain_error().hint(format!("did you mean `{meant}`?"));
        match self.declaration(meant) {
            Some(decl) => self.tables.with_declaration(error, decl),
            None => error,
        }
    }

    fn habit_of_another_language(&self) -> Option<Diagnostic> {
        let is = |word: &str| word.eq_ignore_ascii_case(self.name);
        let error = |message: String| Diagnostic::error(Code::Undeclared, self.span, message);
        let words: Vec<_> = self.written().split_whitespace().take(MOST_WORDS).collect();
        let is_remainder =
            |word: &&&str| ["mod", "rem"].iter().any(|it| it.eq_ignore_ascii_case(word));
        let is_body =
            self.index > 0 && matches!(self.symbols[self.index - 1].symbol, Symbol::Procedure(_));
        let is_called = self.next() == Some(Symbol::OpenCall);

        if let Some(word) = words.iter().find(is_remainder).filter(|_| words.len() > 1 || is_called)
        {
            let error = error(format!(
                "Algol 60 has no `{word}`, so {} is an undeclared name",
                backquoted(self.written())
            ));
            Some(
                error.hint(
                    "the remainder of a by b is `a - a ÷ b × b`, or GIER Algol 4's `a 'mod' b`",
                ),
            )
        } else if words.iter().skip(1).any(|word| word.eq_ignore_ascii_case("shift")) {
            let hint = "blanks inside a name mean nothing; for GIER Algol 4's operator, write `'shift'` with its quotes";
            Some(self.plain_error().hint(hint))
        } else if is("inline") || is_body && words[0].eq_ignore_ascii_case("code") {
            let error = error(format!(
                "`{}` stands for a body in another language, which gier cannot run",
                words[0]
            ));
            Some(error.hint("write the body in Algol; to use a standard procedure of this name, remove the declaration"))
        } else if ["true", "false"].into_iter().chain(keywords()).any(is) {
            let error =
                error(format!("`{}` is not a keyword here, but an undeclared name", self.name));
            Some(error.hint(
                "keywords, `true` and `false` too, are written as the program's first `begin` is",
            ))
        } else {
            let (_, algol) =
                FOREIGN.iter().find(|(known, _)| is_called && known.split(' ').any(is))?;
            Some(self.plain_error().hint(format!("Algol 60 writes this as {algol}")))
        }
    }

    /// Returns the hint for a name that resembles no declared or standard name.
    fn other_hint(&self) -> String {
        let words: Vec<_> = self.written().split_whitespace().take(MOST_WORDS).collect();
        let is_known =
            |word| self.declaration(word).is_some() || self.tables.environment.find(word).is_some();
        if words.len() > 1 && is_known(words[0]) {
            return format!(
                "blanks inside a name mean nothing: is `;` or an operator missing after `{}`?",
                words[0]
            );
        }
        if words.len() > 2 && words[..2].concat().eq_ignore_ascii_case("goto") {
            return "`go to` is written as the program's first `begin` is".into();
        }
        if let Some(meant) = nearest(words[0], keywords()) {
            return format!("did you mean the keyword `{meant}`?");
        }
        let name = excerpt(self.name);
        match (self.symbols[self.index].symbol, self.next()) {
            (Symbol::ProcedureIdentifier(_), _) | (_, Some(Symbol::OpenCall)) => {
                format!("declare it: `procedure {name} …`")
            }
            (_, Some(Symbol::OpenIndex)) => format!("declare it: `array {name}[1:10];`"),
            _ if self.is_jumped_to() => "a label is known only inside its own block".into(),
            _ => format!("declare it: `real {name};`"),
        }
    }

    /// Whether the name follows `go to`, or stands in a switch's list.
    fn is_jumped_to(&self) -> bool {
        let mut before = self.symbols[..self.index].iter().rev().take(100).map(|it| it.symbol);
        let opener = before.find(|symbol| {
            !matches!(symbol, Symbol::Name(_) | Symbol::Integer(_) | Symbol::Comma | Symbol::Open)
        });
        matches!(opener, Some(Symbol::Goto | Symbol::Switch(_)))
    }
}
