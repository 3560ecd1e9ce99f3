//! An operator of any arity and shape: its postfix name, and its infix pattern.

pub(super) type OperatorId = usize;

/// One piece of an infix pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Piece {
    /// A word, or nothing for an operand.
    pub word: Option<String>,
    pub after_blank: bool,
}

/// What brackets an operator needs, beyond what its priority says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Habit {
    /// It groups to the left.
    Usual,
    GroupsRight,
    /// Algol's `:=`, which groups to the right and is never put in brackets.
    Assignment,
    /// It cannot be its own operand without brackets, as Algol's relations.
    NoChain,
    /// It cannot follow an operator of this priority or higher, as Algol's sign.
    NotAfter(i64),
    /// Algol's `if`, which follows no operator and no `then`.
    Conditional,
    /// It is never put in brackets: a call or a comma.
    Bare,
}

#[derive(Clone, Debug)]
pub(super) struct Operator {
    pub name: String,
    pub pattern: Vec<Piece>,
    /// With none, the operator is written inside brackets of its own.
    pub priority: Option<i64>,
    pub habit: Habit,
}

impl Operator {
    /// An operator whose pattern has `_` for each operand. Blanks separate its words, but round
    /// brackets, and a `_` that is not inside a word, need none.
    pub fn new(name: &str, written: &str, priority: Option<i64>) -> Operator {
        let mut pattern = Vec::new();
        for chunk in written.split_whitespace() {
            let in_word = |at: usize| {
                chunk[..at].ends_with(char::is_alphanumeric)
                    || chunk[at + 1..].starts_with(char::is_alphanumeric)
            };
            let stands_alone =
                |&(at, c): &(usize, char)| matches!(c, '(' | ')') || c == '_' && !in_word(at);
            let cuts = chunk.char_indices().filter(stands_alone).flat_map(|(at, _)| [at, at + 1]);
            let mut start = 0;
            for end in cuts.chain([chunk.len()]) {
                if end > start {
                    let word =
                        Some(&chunk[start..end]).filter(|&word| word != "_").map(String::from);
                    pattern.push(Piece { word, after_blank: start == 0 && !pattern.is_empty() });
                }
                start = end;
            }
        }
        Operator { name: name.into(), pattern, priority, habit: Habit::Usual }
    }

    pub fn arity(&self) -> usize {
        self.pattern.iter().filter(|piece| piece.word.is_none()).count()
    }

    /// The pattern's words, with nothing for each operand.
    pub fn shape(&self) -> impl Iterator<Item = Option<&str>> {
        self.pattern.iter().map(|piece| piece.word.as_deref())
    }

    /// The least strength of an operator to its left that takes the operand between them.
    pub fn yields_to(&self) -> i64 {
        self.strength() + i64::from(matches!(self.habit, Habit::GroupsRight | Habit::Assignment))
    }

    /// One with no priority binds more loosely than any that has one.
    pub fn strength(&self) -> i64 {
        self.priority.unwrap_or(i64::MIN + 1)
    }
}
