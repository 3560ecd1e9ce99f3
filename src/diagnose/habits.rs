//! Warnings for text that is legal Algol, but probably follows the habits of another language or of
//! mathematics. For example, `a % b` is a quotient here, not a remainder. Each kind of warning is
//! given at most once.

use rustc_hash::FxHashSet;

use crate::arithmetic::Binary;
use crate::scan::{Dialect, percent_warning};
use crate::source::{Code, Diagnostic, excerpt};
use crate::syntax::{Parsed, Placed, Symbol};
use crate::tables::{NameId, Origin, Tables};

/// At most this many symbols are searched for the end of an operand.
const LONGEST_OPERAND: usize = 64;

/// What is known of the operators read so far at one level of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    /// Whether the last operator is `↑`.
    after_power: bool,
    /// Whether there is an `∧` or an `∨`.
    has_connective: bool,
    /// The index of the first `==`.
    double_equals: Option<usize>,
}

struct Habits<'a> {
    text: &'a str,
    symbols: &'a [Placed],
    tables: &'a Tables,
    /// The names that the source declares.
    declared: FxHashSet<NameId>,
}

/// Returns the warnings for a parsed source. `preset` holds the names that get their values from
/// outside.
pub(crate) fn warnings(
    text: &str,
    dialect: Dialect,
    parsed: &Parsed,
    preset: &[&str],
) -> Vec<Diagnostic> {
    // An author who quotes or underlines keywords knows Algol, and needs no such warnings.
    if parsed.diagnostics.has_errors() || !dialect.style.is_bare() {
        return Vec::new();
    }
    let Parsed { symbols, tables, .. } = parsed;
    let declared = tables
        .decls
        .iter()
        .filter(|it| it.origin != Origin::Hidden)
        .map(|it| it.name)
        .chain(preset.iter().filter_map(|name| tables.pools.names.find(name)))
        .collect();
    let habits = Habits { text, symbols, tables, declared };
    // Few sources contain these marks, so a quick search of the text usually saves a pass over the
    // symbols.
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

    /// Warns of `a % b`, unless the source shows that it means the quotient, as in `a - a % b × b`.
    fn percent(&self) -> Option<Diagnostic> {
        let times = Symbol::Binary(Binary::Multiply);
        let is_multiplied = |index: usize| {
            let before = [3, 2].map(|back| self.symbol(index.wrapping_sub(back)));
            self.after_operand(index + 1) == times || before == [times, Symbol::Open]
        };
        // In a program, `%` is a usual spelling of `÷`. Warn only if it is used like a remainder,
        // as in `n % 2 = 0` or `7 % 2`.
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

    /// Warns of `a + b // note`, where the word after `//` ends its item and is neither declared
    /// nor used earlier.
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
            "`//` is integer division, `÷`, and does not begin a comment",
        );
        Some(warning.hint("a comment begins with `#`; to divide, write `÷` or `div`"))
    }

    /// Warns of `a^b^c`, and of a `==` that stands beside `∧` or `∨` or whose operands may be
    /// numbers.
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
                    if level.has_connective {
                        equals = equals.or(level.double_equals);
                    }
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

    /// Warns of a label before a bare expression in a file with no `go to`. `18 : 3` was probably
    /// meant as a division.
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
