//! Type errors. A faulty operand gets the type `Faulty`, so that one mistake gives one error.

use super::select::Need;
use super::{Pass6, Typed};
use crate::arithmetic::{Binary, Type};
use crate::scan::{keywords, left_out, needs_emulator};
use crate::source::{Code, Diagnostic, Pos, Span, nearest, shorten};
use crate::step::Observer;
use crate::syntax::Symbol;
use crate::tables::{DeclId, Kind, NameId, Origin};

/// A misspelt name is compared with so many of the names in force.
const NEAREST_NAMES: usize = 2000;

impl<O: Observer> Pass6<'_, O> {
    /// Reports an error, unless it lies in a statement that breaks off.
    #[cold]
    pub(super) fn report(&mut self, error: Diagnostic) {
        let (broken, at) = (self.input.broken, error.span().start);
        let before = broken.partition_point(|statement| *statement.start() <= at);
        if !broken[..before].last().is_some_and(|statement| statement.contains(&at)) {
            self.diagnostics.push(error);
        }
    }

    /// The symbol at `at` as it is written, in backquotes.
    pub(super) fn quoted(&self, at: Pos) -> String {
        format!("`{}`", shorten(self.written(at), 30))
    }

    pub(super) fn written(&self, at: Pos) -> &str {
        &self.input.text[self.tables.span(at).range()]
    }

    /// From `start` to the symbol before the current one, where the last operand ended.
    pub(super) fn span_from(&self, start: Pos) -> Span {
        self.tables.span_of(start, self.input.symbols[self.next.saturating_sub(2)].at)
    }

    /// Adds a name's declaration as a second label.
    pub(super) fn with_declaration(&self, error: Diagnostic, id: DeclId) -> Diagnostic {
        let decl = self.tables.decl(id);
        let span = self.tables.span(decl.at);
        match decl.origin {
            Origin::Hidden => error,
            Origin::Assumed if span == error.span() => error,
            Origin::Assumed => {
                error.also(span, format!("assumed to be {} here", decl.ty.with_article()))
            }
            Origin::ByName | Origin::ByValue => {
                error.also(span, format!("specified as {}", decl.describe()))
            }
            _ => error.also(span, format!("declared as {}", decl.describe())),
        }
    }

    /// An error that marks the operand just completed, and its declaration if it is a name.
    pub(super) fn blame(&self, code: Code, operand: Typed, message: String) -> Diagnostic {
        let error = Diagnostic::error(code, self.span_from(operand.start), message)
            .label(format!("this is {}", operand.ty.with_article()));
        match self.named(operand) {
            Some(decl) => self.with_declaration(error, decl),
            None => error,
        }
    }

    /// The declaration of the operand just completed, if it is a name.
    fn named(&self, operand: Typed) -> Option<DeclId> {
        let last = self.input.symbols[self.next.saturating_sub(2)];
        match last.symbol {
            Symbol::Name(name) if last.at == operand.start => self.scope.find(name),
            _ => None,
        }
    }

    fn is_assumed(&self, operand: Typed) -> bool {
        self.named(operand).is_some_and(|decl| self.tables.decl(decl).origin == Origin::Assumed)
    }

    /// The type of an operand of the binary operator at `at`, or `Faulty` if it does not fit.
    #[inline(always)]
    pub(super) fn operand_of(&mut self, op: Binary, operand: Typed, at: Pos) -> Type {
        if Need::of(op).is_met_by(operand.ty) { operand.ty } else { self.misfit(op, operand, at) }
    }

    #[cold]
    fn misfit(&mut self, op: Binary, operand: Typed, at: Pos) -> Type {
        let is_second = operand.start > at;
        let double_equals = self.written(at) == "==" && operand.ty.is_arithmetic();
        // `1 == 2` and `p = q` are each one mistake: the operator.
        let reversed = self.written(at) == "=>" && operand.ty.is_arithmetic();
        let wrong_operator = double_equals
            || reversed
            || matches!(op, Binary::Equal | Binary::NotEqual) && operand.ty == Type::Boolean;
        if operand.ty == Type::Faulty || wrong_operator && is_second && self.blamed == Some(at) {
            return Type::Faulty;
        }
        self.blamed = Some(at);
        if double_equals {
            let message = "`==` is the Boolean operator ≡, and does not compare numbers";
            self.report(
                Diagnostic::error(Code::DoubleEquals, self.tables.span(at), message)
                    .hint("write `=`"),
            );
            return Type::Faulty;
        }
        let hint = match (op, operand.ty) {
            _ if reversed => "`=>` is the Boolean operator ⊃; to compare, write `>=`",
            (Binary::Quotient | Binary::Modulo, Type::Real) if self.is_assumed(operand) => {
                "declare it: `integer …;`"
            }
            (Binary::Modulo, Type::Real) => "take `entier` of the operand first",
            (Binary::Quotient, Type::Real) => {
                "divide with `/`, or take `entier` of the operand first"
            }
            (Binary::Equal, Type::Boolean) => "compare Booleans with `≡`",
            (Binary::NotEqual, Type::Boolean) => "for Booleans write `¬(p ≡ q)`",
            (_, ty) => conversion_hint(Need::of(op), ty),
        };
        let side = if is_second { "right" } else { "left" };
        let message = format!("{} needs {} on its {side}", self.quoted(at), Need::of(op).words());
        let error = self.blame(Code::OperandType, operand, message).hint(hint);
        self.report(error);
        Type::Faulty
    }

    /// Takes the operand of the prefix operator or the delimiter at `at` from the type stack.
    pub(super) fn take_operand(&mut self, need: Need, at: Pos) -> Type {
        let operand = self.pop_type();
        self.demand(need, operand, Code::OperandType, |pass| format!("{} needs", pass.quoted(at)))
    }

    /// The operand's type if it fits, and otherwise `Faulty`. `subject` begins the message.
    pub(super) fn demand(
        &mut self,
        need: Need,
        operand: Typed,
        code: Code,
        subject: impl FnOnce(&Self) -> String,
    ) -> Type {
        if need.is_met_by(operand.ty) {
            return operand.ty;
        }
        if operand.ty != Type::Faulty
            && need != Need::Exactly(Type::Faulty)
            && !self.diagnostics.is_full()
        {
            let message = format!("{} {}", subject(self), need.words());
            let error = self.blame(code, operand, message).hint(conversion_hint(need, operand.ty));
            self.report(error);
        }
        Type::Faulty
    }

    /// Reports that the current name is not `wanted`.
    #[cold]
    pub(super) fn wrong_kind(&mut self, id: DeclId, wanted: &str, hint: &str) {
        let decl = self.tables.decl(id);
        if decl.kind != Kind::Faulty && !self.untyped.contains(&id) {
            // A procedure that gives itself a value lacks its type, which explains its other uses.
            let in_body = matches!(decl.kind, Kind::Procedure(routine) if self.open_procedures.contains(&routine));
            if in_body && decl.ty == Type::None && self.peek(0) == Symbol::Assign {
                self.untyped.insert(id);
            }
            let message =
                format!("{} is {}, not {wanted}", self.quoted(self.now.at), decl.describe());
            let error = Diagnostic::error(Code::WrongKind, self.tables.span(self.now.at), message);
            self.report(self.with_declaration(error, id).hint(hint));
        }
    }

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

    /// Reports an undeclared name, the first time that it is met.
    #[cold]
    pub(super) fn report_undeclared(&mut self, name: NameId) {
        if !self.undeclared.insert(name) || self.diagnostics.is_full() {
            return;
        }
        let names = &self.tables.pools.names;
        if let Some(what) = self.tables.environment.left_out(names.text(name)) {
            let error = left_out(self.tables.span(self.now.at), &self.quoted(self.now.at));
            return self.report(error.hint(needs_emulator(what)));
        }
        let message = format!("{} is not declared", self.quoted(self.now.at));
        let error = Diagnostic::error(Code::Undeclared, self.tables.span(self.now.at), message);
        if let Some((list, words)) = self.run_together(names.text(name)) {
            self.undeclared.extend(words);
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
        let words: Vec<_> = self.written(self.now.at).split_whitespace().take(8).collect();
        let candidates = self
            .scope
            .names()
            .take(NEAREST_NAMES)
            .map(|name| names.text(name))
            .chain(self.tables.environment.names().map(|it| it.0));
        let hint = if let Some(meant) = nearest(names.text(name), candidates) {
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
            let name = shorten(names.text(name), 30);
            match (self.now.symbol, self.peek(0)) {
                (Symbol::Perform(_), _) | (_, Symbol::OpenCall) => {
                    format!("declare it: `procedure {name} …`")
                }
                (_, Symbol::OpenIndex) => format!("declare it: `array {name}[1:10];`"),
                _ if self.top().labels => "a label is known only inside its own block".into(),
                _ => format!("declare it: `real {name};`"),
            }
        };
        self.report(error.hint(hint));
    }
}

pub(super) fn conversion_hint(need: Need, found: Type) -> &'static str {
    match (need, found) {
        (Need::Exactly(Type::Label), _) => "name a label, or an element of a switch",
        (Need::Exactly(Type::String), _) => "a string is written in quotes",
        (_, Type::Boolean) => "for a number, write `(if … then 1 else 0)`",
        (Need::Exactly(Type::Boolean), Type::Integer | Type::Real) => {
            "for a Boolean, compare it: `… ≠ 0`"
        }
        (_, Type::Label) => "a label can only be jumped to, or passed as a parameter",
        _ => "a string can only be passed as a parameter",
    }
}
