//! An operator of any arity and shape: its postfix name, and its infix pattern.

pub(super) type OperatorId = usize;

/// One piece of an infix pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Piece {
    /// A word, or `None` for an operand.
    pub word: Option<String>,
    pub after_blank: bool,
}

/// How an operator groups, and which brackets it needs beyond those that its priority requires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracketing {
    /// The operator groups to the left.
    Usual,
    GroupsRight,
    /// Algol's `:=`, which groups to the right and is never put in brackets.
    Assignment,
    /// The operator cannot be its own operand without brackets, like Algol's relations.
    NoChain,
    /// The operator needs brackets after an operator of this priority or higher, like Algol's sign
    /// in `a × (-b)`.
    NotAfter(i64),
    /// Algol's `if`, which needs brackets after `then`, and after an operator that binds more tightly
    /// than `:=`.
    Conditional,
    /// The operator is never put in brackets: a call, a subscript or a comma.
    Bare,
}

#[derive(Clone, Debug)]
pub(super) struct Operator {
    pub name: String,
    pub pattern: Vec<Piece>,
    /// An operator with no priority is written inside brackets of its own when it is an operand.
    pub priority: Option<i64>,
    pub bracketing: Bracketing,
}

impl Operator {
    /// Makes an operator from a pattern that has `_` for each operand. Spaces separate the words.
    /// Round brackets need no spaces, and neither does a `_` that is not part of a word: `f(_)` has
    /// four pieces.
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
                    let text = &chunk[start..end];
                    let word = if text == "_" { None } else { Some(text.into()) };
                    pattern.push(Piece { word, after_blank: start == 0 && !pattern.is_empty() });
                }
                start = end;
            }
        }
        Operator { name: name.into(), pattern, priority, bracketing: Bracketing::Usual }
    }

    pub fn arity(&self) -> usize {
        self.pattern.iter().filter(|piece| piece.word.is_none()).count()
    }

    /// The pattern's words, with `None` for each operand.
    pub fn shape(&self) -> impl Iterator<Item = Option<&str>> {
        self.pattern.iter().map(|piece| piece.word.as_deref())
    }

    /// The lowest strength at which an operator to the left takes the operand between the two
    /// operators.
    pub fn yields_to(&self) -> i64 {
        self.strength()
            + i64::from(matches!(self.bracketing, Bracketing::GroupsRight | Bracketing::Assignment))
    }

    /// The priority as a number. An operator with no priority binds more loosely than all others.
    pub fn strength(&self) -> i64 {
        self.priority.unwrap_or(i64::MIN + 1)
    }
}
