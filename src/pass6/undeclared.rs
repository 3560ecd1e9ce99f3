//! Names that have no declaration, and what was likely meant.

use super::Pass6;
use crate::scan::left_out;
use crate::scan::{keywords, needs_emulator};
use crate::source::{Code, Diagnostic, Span, excerpt, nearest};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{DeclId, Kind, NameId, Origin};

/// A misspelt name is compared with so many of the names in force.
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

impl<O: Observer> Pass6<'_, O> {
    /// A declared name that is written as several words, `word` among them, with those words.
    fn run_together(&self, word: &str) -> Option<(Span, Vec<NameId>)> {
        let decls = self.scope.names().take(NEAREST_NAMES).filter_map(|name| self.scope.find(name));
        let declared = decls
            .map(|id| self.tables.decl(id))
            .filter(|decl| decl.origin == Origin::Declared && decl.kind == Kind::Variable);
        let words = |at| self.written(at).split_whitespace().take(8);
        let at = declared.map(|decl| decl.at).find(|&at| words(at).any(|it| it == word))?;
        Some((
            self.tables.span(at),
            words(at).filter_map(|it| self.tables.pools.names.find(it)).collect(),
        ))
    }

    /// The library's procedure for a declaration whose body is `"CODE" n`.
    pub(super) fn find_body(&mut self, name: NameId, heading: DeclId) -> Option<DeclId> {
        let found = self.tables.imported.get(&name).copied();
        if found.is_none() && self.is_newly_lacking(name) {
            let message = format!("the body of {} is in a library", self.quoted(self.at()));
            let error = Diagnostic::error(Code::Undeclared, self.tables.span(self.at()), message)
                .also(self.tables.span(self.tables.decl(heading).at), "its body is `\"CODE\"`");
            self.report(error.hint("give `--library` the file or the folder that declares it"));
        }
        found
    }

    fn is_newly_lacking(&mut self, name: NameId) -> bool {
        let is_new = self.errors.undeclared.insert(name);
        if is_new {
            let lacking = (self.tables.pools.names.text(name).into(), self.tables.span(self.at()));
            self.tables.undeclared.push(lacking);
        }
        is_new
    }

    /// Reports an undeclared name, the first time that it is met.
    #[cold]
    pub(super) fn report_undeclared(&mut self, name: NameId) {
        if !self.is_newly_lacking(name) || self.errors.diagnostics.is_full() {
            return;
        }
        let names = &self.tables.pools.names;
        if let Some(what) = self.tables.environment.left_out(names.text(name)) {
            let error = left_out(self.tables.span(self.at()), &self.quoted(self.at()));
            return self.report(error.hint(needs_emulator(what)));
        }
        let message = format!("{} is not declared", self.quoted(self.at()));
        let mut error = Diagnostic::error(Code::Undeclared, self.tables.span(self.at()), message);
        if let Some((list, words)) = self.run_together(names.text(name)) {
            self.errors.undeclared.extend(words);
            let first = self.input.text[list.range()].split_whitespace().next().unwrap_or("");
            let hint = match nearest(first, ["procedure", "array"]) {
                Some(meant) => format!("did you mean the keyword `{meant}`?"),
                None => "separate the names with `,`".into(),
            };
            let error = error.also(list, "this declares one name, since blanks mean nothing");
            return self.report(error.hint(hint));
        }
        let is_known =
            |word: &str| names.find(word).is_some_and(|word| self.scope.find(word).is_some());
        let words: Vec<_> = self.written(self.at()).split_whitespace().take(8).collect();
        let candidates = self
            .scope
            .names()
            .take(NEAREST_NAMES)
            .map(|name| names.text(name))
            .chain(self.tables.environment.names().map(|it| it.0));
        let meant = nearest(names.text(name), candidates);
        let foreign = FOREIGN.iter().find(|(known, _)| {
            known.split(' ').any(|it| it.eq_ignore_ascii_case(names.text(name)))
        });
        let hint =
            if let Some((_, algol)) = foreign.filter(|_| self.input.peek(0) == Symbol::OpenCall) {
                format!("Algol 60 writes this as {algol}")
            } else if let Some(meant) = meant {
                if let Some(id) = names.find(meant).and_then(|name| self.scope.find(name)) {
                    error = self.with_declaration(error, id);
                }
                format!("did you mean `{meant}`?")
            } else if words.len() > 1 && is_known(words[0]) {
                format!(
                    "blanks inside a name mean nothing: is `;` or an operator missing after `{}`?",
                    words[0]
                )
            } else if words.len() > 2 && words[..2].concat().eq_ignore_ascii_case("goto") {
                "`go to` is written as the program's first `begin` is".into()
            } else if let Some(meant) = nearest(words[0], keywords()) {
                format!("did you mean the keyword `{meant}`?")
            } else {
                let name = excerpt(names.text(name));
                match (self.input.now.symbol, self.input.peek(0)) {
                    (Symbol::Perform(_), _) | (_, Symbol::OpenCall) => {
                        format!("declare it: `procedure {name} …`")
                    }
                    (_, Symbol::OpenIndex) => format!("declare it: `array {name}[1:10];`"),
                    _ if self.wants_label() => "a label is known only inside its own block".into(),
                    _ => format!("declare it: `real {name};`"),
                }
            };
        self.report(error.hint(hint));
    }
}
