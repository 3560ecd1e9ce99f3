//! Warnings for what is legal Algol, but most likely a formula from another language or from paper.
//! Each kind is reported once.

use rustc_hash::FxHashSet;

use crate::arithmetic::Binary;
use crate::scan::{Dialect, percent_warning};
use crate::source::{Code, Diagnostic, excerpt};
use crate::syntax::{Parsed, Placed, Symbol};
use crate::tables::{NameId, Origin, Tables};

/// An operand is searched for its end over so many symbols.
const LONGEST_OPERAND: usize = 64;

/// The operators so far at one level of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    /// Whether the last one is a power.
    after_power: bool,
    has_connective: bool,
    /// The index of a `==`.
    double_equals: Option<usize>,
}

struct Habits<'a> {
    text: &'a str,
    symbols: &'a [Placed],
    tables: &'a Tables,
    /// The names that the source declares.
    declared: FxHashSet<NameId>,
}

/// `preset` holds the names that get their values from outside.
pub(crate) fn warnings(
    text: &str,
    dialect: Dialect,
    parsed: &Parsed,
    preset: &[&str],
) -> Vec<Diagnostic> {
    // A source that marks its keywords was written for Algol, by someone who knew it.
    if parsed.diagnostics.has_errors() || !dialect.style.is_bare() {
        return Vec::new();
    }
    let Parsed { symbols, tables, .. } = parsed;
    let is_declared = |origin| origin != Origin::Hidden;
    let declared = tables
        .decls
        .iter()
        .filter(|it| is_declared(it.origin))
        .map(|it| it.name)
        .chain(preset.iter().filter_map(|name| tables.pools.names.find(name)))
        .collect();
    let habits = Habits { text, symbols, tables, declared };
    // Few sources hold these marks at all, and then their symbols need no second look.
    let has = |mark: &str| memchr::memmem::find(text.as_bytes(), mark.as_bytes()).is_some();
    let mut found = Vec::new();
    if has("%") {
        found.extend(habits.percent());
    }
    if !tables.is_program && has("//") {
        found.extend(habits.slashes());
    }
    if has("^") || has("**") || has("==") {
        found.extend(habits.groupings());
    }
    if !tables.is_program && !tables.labels.is_empty() {
        found.extend(habits.label_before_expression());
    }
    found
}

impl Habits<'_> {
    fn symbol(&self, index: usize) -> Symbol {
        self.symbols.get(index).map_or(Symbol::Abandon, |placed| placed.symbol)
    }

    fn written(&self, index: usize) -> &str {
        &self.text[self.tables.span(self.symbols[index].at).range()]
    }

    fn warning(&self, code: Code, index: usize, message: &str) -> Diagnostic {
        Diagnostic::warning(code, self.tables.span(self.symbols[index].at), message)
    }

    /// The indices of the `÷` signs that are written as `mark`.
    fn quotients(&self, mark: &str) -> impl Iterator<Item = usize> {
        let is_quotient = move |&index: &usize| {
            self.symbol(index) == Symbol::Binary(Binary::Quotient) && self.written(index) == mark
        };
        (0..self.symbols.len()).filter(is_quotient)
    }

    /// The symbol after the operand that begins at `first`, past any closing brackets.
    fn after_operand(&self, first: usize) -> Symbol {
        let mut depth = 0;
        let mut rest = (first..first + LONGEST_OPERAND).map(|index| self.symbol(index));
        let after = rest.find(|symbol| {
            depth += symbol.deepens();
            depth <= 0
                && !matches!(symbol, Symbol::Identifier(_) | Symbol::Integer(_) | Symbol::Close)
        });
        after.unwrap_or(Symbol::Abandon)
    }

    /// `a % b`, unless the source shows that it means the quotient, as in `a - a % b × b`.
    fn percent(&self) -> Option<Diagnostic> {
        let times = Symbol::Binary(Binary::Multiply);
        let is_multiplied = |index: usize| {
            let before = [3, 2].map(|back| self.symbol(index.wrapping_sub(back)));
            self.after_operand(index + 1) == times || before == [times, Symbol::Open]
        };
        // In a program `%` is a usual spelling of `÷`, so the use must look like a remainder's.
        let is_suspect = |&index: &usize| {
            let is_number = |at: usize| matches!(self.symbol(at), Symbol::Integer(_));
            let is_tested =
                matches!(self.symbol(index + 2), Symbol::Binary(Binary::Equal | Binary::NotEqual))
                    && is_number(index + 3);
            !self.tables.is_program || is_tested || is_number(index - 1) && is_number(index + 1)
        };
        let first = self.quotients("%").find(is_suspect)?;
        (!self.quotients("%").any(is_multiplied))
            .then(|| percent_warning(self.tables.span(self.symbols[first].at)))
    }

    /// `a + b // note`, where the word ends its item and stands nowhere else.
    fn slashes(&self) -> Option<Diagnostic> {
        let is_remark = |&index: &usize| match self.symbol(index + 1) {
            Symbol::Identifier(name) => {
                let is_same = |earlier: &Placed| earlier.symbol == Symbol::Identifier(name);
                let is_last =
                    matches!(self.symbol(index + 2), Symbol::Finish { semicolon: false, .. });
                is_last
                    && self.written(index + 1).len() > 2
                    && !self.declared.contains(&name)
                    && self.tables.environment.find(self.written(index + 1)).is_none()
                    && !self.symbols[..index].iter().any(is_same)
            }
            _ => false,
        };
        let found = self.quotients("//").take(LONGEST_OPERAND).find(is_remark)?;
        let warning = self.warning(
            Code::ForeignOperator,
            found,
            "`//` is integer division, `÷`, and begins no comment",
        );
        Some(warning.hint("a comment begins with `#`; to divide, write `÷` or `div`"))
    }

    /// `a^b^c`, and `==` where it is not plainly between Booleans.
    fn groupings(&self) -> impl Iterator<Item = Diagnostic> {
        let mut level = Level::default();
        let mut outer = Vec::new();
        let mut power = None;
        let mut equals = None;
        for (index, placed) in self.symbols.iter().enumerate() {
            match placed.symbol {
                Symbol::Binary(op) => {
                    if op == Binary::Power
                        && level.after_power
                        && matches!(self.written(index), "^" | "**")
                    {
                        power.get_or_insert(index);
                    }
                    level.after_power = op == Binary::Power;
                    level.has_connective |= matches!(op, Binary::And | Binary::Or);
                    if op == Binary::Equivalent && self.written(index) == "==" {
                        level.double_equals.get_or_insert(index);
                        if !self.may_be_boolean(index - 1) || !self.may_be_boolean(index + 1) {
                            equals.get_or_insert(index);
                        }
                    }
                    equals = equals.or(level.double_equals.filter(|_| level.has_connective));
                }
                Symbol::Close => level = outer.pop().unwrap_or_default(),
                symbol if symbol.deepens() > 0 => outer.push(std::mem::take(&mut level)),
                Symbol::Identifier(_)
                | Symbol::Integer(_)
                | Symbol::Real(_)
                | Symbol::Logical(_) => {}
                Symbol::Negative | Symbol::Positive | Symbol::Not => {}
                _ => level = Level::default(),
            }
        }
        let power = power.map(|index| {
            let mark = self.written(index);
            self.warning(Code::ForeignOperator, index, "in Algol, powers group to the left").hint(
                format!(
                    "write `(a{mark}b){mark}c`, or for what mathematics means `a{mark}(b{mark}c)`"
                ),
            )
        });
        let equals = equals.map(|index| {
            self.warning(
                Code::ForeignOperator,
                index,
                "`==` is the Boolean operator ≡, which binds more loosely than ∧ and ∨",
            )
            .hint("to compare numbers, write `=`; for Booleans, write `≡` or `equiv`")
        });
        power.into_iter().chain(equals)
    }

    fn may_be_boolean(&self, index: usize) -> bool {
        match self.symbol(index) {
            Symbol::Identifier(name) => self.declared.contains(&name),
            symbol => !matches!(symbol, Symbol::Integer(_) | Symbol::Real(_)),
        }
    }

    /// `18 : 3`
    fn label_before_expression(&self) -> Option<Diagnostic> {
        if self.symbols.iter().any(|placed| placed.symbol == Symbol::Goto) {
            return None;
        }
        let mut label = None;
        for (index, placed) in self.symbols.iter().enumerate() {
            match placed.symbol {
                Symbol::Label(_) => label = label.or(Some(index)),
                Symbol::Finish { bare: true, .. } if label.is_some() => break,
                Symbol::Finish { .. } | Symbol::End => label = None,
                _ => {}
            }
        }
        let message = format!(
            "`{}` is a label here, and only what follows the colon is computed",
            excerpt(self.written(label?))
        );
        Some(
            self.warning(Code::UnusedLabel, label?, &message)
                .hint("divide with `/`, and assign with `:=`"),
        )
    }
}
