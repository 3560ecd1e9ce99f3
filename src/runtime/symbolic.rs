//! Unknown values, which let a trace run a source whose variables were given no values.
//!
//! An unknown value is a word that cannot be a real or a Boolean, and that holds the number of a
//! formula such as `a+b`. So it is copied, passed and returned like any other word, and only
//! operators and conversions need to check for it.
//!
//! Every word is a valid integer, however. So each run starts the numbering at a random one of 2↑50
//! words, which a source cannot predict. The chance that a given large integer is mistaken for a
//! given unknown value is at most 1 in 2↑50.

use std::borrow::Cow;
use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};

use super::Runtime;
use super::any::misuse;
use crate::arithmetic::{Binary, Fault, Outcome, Type, Value, Word};
use crate::source::{Code, Pos, Remedy, shorten};
use crate::tables::DeclId;

/// The first of the NaNs with a plus sign. Values of type `any` use the NaNs with a minus sign.
const NAN: Word = 0x7FF8 << 48;
/// An expression that is longer than this shows as `…`.
const LONGEST: usize = 40;

/// An expression as text, for the reader.
#[derive(Clone, Debug, Default)]
pub(crate) struct Formula {
    pub text: String,
    /// Whether it needs brackets to be an operand.
    is_compound: bool,
    /// The first variable in it whose value is not known.
    unknown: Option<DeclId>,
}

impl Formula {
    fn new(text: String, is_compound: bool) -> Formula {
        match text.len() > LONGEST && text.chars().count() > LONGEST {
            true => Formula { text: "…".into(), is_compound: false, unknown: None },
            false => Formula { text, is_compound, unknown: None },
        }
    }

    fn of<'a>(self, parts: impl IntoIterator<Item = &'a Formula>) -> Formula {
        Formula { unknown: parts.into_iter().find_map(|part| part.unknown), ..self }
    }

    pub fn conditional(condition: &Formula, first: &Formula, second: &Formula) -> Formula {
        let first = if first.text.starts_with("if ") {
            first.operand()
        } else {
            first.text.as_str().into()
        };
        Formula::new(format!("if {} then {first} else {}", condition.text, second.text), true)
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
        let gap = if op.is_word() { " " } else { "" };
        Formula::new([&a.operand(), gap, op.symbol(), gap, &b.operand()].concat(), true).of([a, b])
    }

    pub fn negated(&self) -> Formula {
        Formula::new(["-", &self.operand()].concat(), true).of([self])
    }

    pub fn not(&self) -> Formula {
        Formula::new(["¬", &self.operand()].concat(), false).of([self])
    }

    /// Returns a formula such as `f(a,b)` or `v[i]`, or the name alone if there are no members.
    pub fn listed(name: &str, [open, close]: [&str; 2], members: &[Formula]) -> Formula {
        let texts: Vec<_> = members.iter().map(|member| member.text.as_str()).collect();
        let text = if texts.is_empty() {
            name.into()
        } else {
            [name, open, &texts.join(","), close].concat()
        };
        Formula::new(text, false).of(members)
    }

    pub fn applied(&self, function: &str) -> Formula {
        Formula::listed(function, ["(", ")"], std::slice::from_ref(self))
    }
}

#[derive(Default)]
pub(crate) struct Unknowns {
    /// The variables that begin as unknown.
    pub variables: Vec<DeclId>,
    /// The word that stands for the first entry of `values`.
    first: Word,
    /// Each value's expression and type. The type is `any` if even that is not known.
    values: RefCell<Vec<(Formula, Type)>>,
}

impl Unknowns {
    pub fn are_possible(&self) -> bool {
        !self.variables.is_empty()
    }

    fn with<T>(&self, word: Word, read: impl FnOnce(&(Formula, Type)) -> T) -> Option<T> {
        let number = usize::try_from(word.wrapping_sub(self.first)).ok()?;
        self.values.borrow().get(number).map(read)
    }

    pub fn get(&self, word: Word) -> Option<Formula> {
        self.with(word, |(formula, _)| formula.clone())
    }

    pub fn type_of(&self, word: Word) -> Option<Type> {
        self.with(word, |&(_, ty)| ty)
    }

    /// Adds an unknown value, and returns the word that stands for it.
    pub fn add(&self, formula: Formula, ty: Type) -> Word {
        let mut values = self.values.borrow_mut();
        values.push((formula, ty));
        self.first + (values.len() - 1) as Word
    }

    /// Converts an unknown value to the type `to`. With `exact`, an integer is not accepted for a
    /// real, nor the reverse.
    #[cold]
    pub(super) fn convert(&self, word: Word, to: Type, exact: bool) -> Outcome<Word> {
        let Some((formula, from)) = self.with(word, Clone::clone) else { return Ok(word) };
        let may_be_number = from.is_arithmetic() || from == Type::Any;
        match to {
            Type::Any | Type::None => Ok(word),
            _ if from == to => Ok(word),
            Type::Integer if may_be_number && !exact => Ok(self.add(formula.applied("round"), to)),
            Type::Real if may_be_number && !exact => Ok(self.add(formula, to)),
            Type::Integer | Type::Real if from == Type::Any => Ok(self.add(formula, to)),
            Type::Integer | Type::Real if !exact => Err(misuse("a number", &from.with_article())),
            _ => Err(misuse(&to.with_article(), &from.with_article())),
        }
    }
}

impl Runtime<'_> {
    pub(super) fn begin_unknowns(&mut self) {
        self.unknowns.first = NAN | RandomState::new().hash_one(0) >> 14;
        for &id in &self.unknowns.variables {
            let decl = self.tables.decl(id);
            let word = self.unknowns.add(
                Formula { unknown: Some(id), ..Formula::simple(self.tables.name_of(id)) },
                decl.ty,
            );
            self.store[self.main + decl.cell as usize] = word;
        }
    }

    pub fn is_unknown(&self, word: Word) -> bool {
        self.unknowns.type_of(word).is_some()
    }

    /// A value as a formula, whether it is known or not.
    pub fn formula(&self, ty: Type, word: Word) -> Formula {
        self.unknowns
            .get(word)
            .unwrap_or_else(|| Formula::simple(self.tables.pools.show(Value::new(ty, word))))
    }

    /// Fails if one of `words` is unknown. `purpose` names what the value must decide, such as "a
    /// bound".
    pub fn demand(&self, words: &[Word], purpose: &str) -> Outcome<()> {
        self.demand_as(words, None, purpose)
    }

    /// Like `demand`, for the jump at `at`. The message quotes the jump's condition from the
    /// source.
    pub fn demand_for_jump(&self, words: &[Word], at: Pos) -> Outcome<()> {
        let condition =
            self.fault_notes.conditions.get(&at).map(|&span| shorten(self.source.slice(span), 60));
        self.demand_as(words, condition, "a jump")
    }

    fn demand_as(&self, words: &[Word], condition: Option<Cow<str>>, purpose: &str) -> Outcome<()> {
        let Some(formula) = words.iter().find_map(|&word| self.unknowns.get(word)) else {
            return Ok(());
        };
        let id = formula.unknown.unwrap_or(self.unknowns.variables[0]);
        let name = self.tables.name_of(id);
        let message = format!(
            "the trace stops here, since `{}` is not known and must decide {purpose}",
            condition.as_deref().unwrap_or(&formula.text)
        );
        let example = vec![(name.into(), self.tables.decl(id).ty.example().into())];
        Err(Fault::new(Code::NoValue, message).advise("to give values, ", Remedy::Set(example)))
    }
}
