//! Values that are not known, for traces of sources whose variables were given none.
//!
//! Such a value is a word that no real and no Boolean can be, with the number of its expression in
//! it. So it is copied, passed and returned like any other, and only operators need to know of it.

use std::borrow::Cow;

use super::Runtime;
use crate::arithmetic::{Binary, Fault, Type, Value, Word};
use crate::source::Code;
use crate::tables::DeclId;

/// The upper half of the word: a NaN, and far from any integer that a program computes.
const MARK: Word = 0x7FF9_A160;
/// An expression that is longer than this shows as `…`.
const LONGEST: usize = 40;

/// An expression as text, for the reader.
#[derive(Clone, Debug, Default)]
pub(crate) struct Formula {
    pub text: String,
    /// Whether it needs brackets to be an operand.
    is_compound: bool,
}

impl Formula {
    fn new(text: String, is_compound: bool) -> Formula {
        match text.len() > LONGEST && text.chars().count() > LONGEST {
            true => Formula { text: "…".into(), is_compound: false },
            false => Formula { text, is_compound },
        }
    }

    /// A name or a constant.
    pub fn simple(text: impl Into<String>) -> Formula {
        let text = text.into();
        let is_signed = text.starts_with('-');
        Formula::new(text, is_signed)
    }

    fn operand(&self) -> Cow<'_, str> {
        if self.is_compound {
            ["(", &self.text, ")"].concat().into()
        } else {
            self.text.as_str().into()
        }
    }

    pub fn binary(a: &Formula, op: Binary, b: &Formula) -> Formula {
        let symbol = match op {
            Binary::Modulo => " mod ",
            Binary::Shift => " shift ",
            _ => op.symbol(),
        };
        Formula::new([&a.operand(), symbol, &b.operand()].concat(), true)
    }

    pub fn negated(&self) -> Formula {
        Formula::new(["-", &self.operand()].concat(), true)
    }

    pub fn not(&self) -> Formula {
        Formula::new(["¬", &self.operand()].concat(), false)
    }

    /// `f(a,b)` or `v[i]`, or with no members the name alone.
    pub fn listed<'a>(
        name: &str,
        [open, close]: [&str; 2],
        members: impl IntoIterator<Item = &'a Formula>,
    ) -> Formula {
        let members: Vec<_> = members.into_iter().map(|member| member.text.as_str()).collect();
        Formula::new(
            if members.is_empty() {
                name.into()
            } else {
                [name, open, &members.join(","), close].concat()
            },
            false,
        )
    }

    pub fn applied(&self, function: &str) -> Formula {
        Formula::listed(function, ["(", ")"], [self])
    }
}

#[derive(Default)]
pub(crate) struct Unknowns {
    /// The variables that begin as unknown.
    pub variables: Vec<DeclId>,
    formulas: Vec<Formula>,
}

impl Unknowns {
    pub fn are_possible(&self) -> bool {
        !self.variables.is_empty()
    }

    pub fn get(&self, word: Word) -> Option<&Formula> {
        self.formulas.get(word as u32 as usize).filter(|_| word >> 32 == MARK)
    }

    /// The word for a value that is known only as a formula.
    pub fn add(&mut self, formula: Formula) -> Word {
        self.formulas.push(formula);
        MARK << 32 | (self.formulas.len() - 1) as Word
    }
}

impl Runtime<'_> {
    pub(super) fn begin_unknowns(&mut self) {
        for id in self.unknowns.variables.clone() {
            let word = self.unknowns.add(Formula::simple(self.tables.name_of(id)));
            self.store[self.main + self.tables.decl(id).cell as usize] = word;
        }
    }

    pub fn is_unknown(&self, word: Word) -> bool {
        self.unknowns.get(word).is_some()
    }

    /// A value as a formula, whether it is known or not.
    pub fn formula(&self, ty: Type, word: Word) -> Formula {
        self.unknowns
            .get(word)
            .cloned()
            .unwrap_or_else(|| Formula::simple(self.tables.pools.show(Value::new(ty, word))))
    }

    /// Why a run cannot go on, if one of these words is unknown. `purpose` is what it is needed for.
    pub fn demand(&self, words: &[Word], purpose: &str) -> Result<(), Box<Fault>> {
        let Some(formula) = words.iter().find_map(|&word| self.unknowns.get(word)) else {
            return Ok(());
        };
        let is_in_it = |&&id: &&DeclId| {
            formula
                .text
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| word == self.tables.name_of(id))
        };
        let variables = &self.unknowns.variables;
        let id = *variables.iter().find(is_in_it).unwrap_or(&variables[0]);
        let example = self.tables.decl(id).ty.example();
        let message = format!(
            "the trace stops here, since `{}` is not known and must decide {purpose}",
            formula.text
        );
        Err(Fault::new(Code::NoValue, message)
            .hint(format!("give values, as in `--set {}={example}`", self.tables.name_of(id))))
    }
}
