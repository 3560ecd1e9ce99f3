//! Reads a table of the user's own operators.
//!
//! A line of a table is `name pattern [priority N [left | right]] [means EXPRESSION]`.

use super::operator::{Bracketing, Operator};
use super::sentence::Vocabulary;
use super::{Read, decoded, words};
use crate::scan::is_blank;
use crate::source::{Code, Diagnostic, Diagnostics, Source, Span, excerpt, nearest};

const MOST_OPERATORS: usize = 1000;
const LONGEST_PATTERN: usize = 100;
const OPTIONS_HINT: &str =
    "the options are `priority N`, then `left` or `right`, and `means EXPRESSION`";
const NAME_HINT: &str =
    "write the postfix name, and then the infix form with `_` for each operand: `add  _ + _`";

/// A table of your own operators, with their patterns and priorities.
#[derive(Debug)]
pub struct OperatorTable {
    warnings: Vec<Diagnostic>,
    pub(super) operators: Vec<Operator>,
    /// For each operator, the place of its name, and of its `means` expression if it has one.
    pub(super) places: Vec<(Span, Option<Span>)>,
    pub(super) vocabulary: Vocabulary,
    pub(super) is_built_in: bool,
}

/// Returns a line without its comment. A `#` at the start of a word begins a comment.
pub(super) fn uncommented(line: &str) -> &str {
    let start = line
        .match_indices('#')
        .map(|(at, _)| at)
        .find(|&at| at == 0 || line[..at].ends_with(is_blank));
    &line[..start.unwrap_or(line.len())]
}

impl OperatorTable {
    /// The text of the built-in table, which has the operators of courses on data structures.
    pub const TEXTBOOK: &str = "\
+    _ + _  priority 1
-    _ - _  priority 1
*    _ * _  priority 2
/    _ / _  priority 2
%    _ % _  priority 2
neg  - _    priority 3
^    _ ^ _  priority 4 right
$    _ $ _  priority 4 right
";

    /// Warnings about parts of the table that may have been misread.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn read(source: &Source) -> Read<OperatorTable> {
        decoded(source)?;
        let text = source.text();
        let mut errors = Diagnostics::default();
        let mut table = OperatorTable {
            warnings: Vec::new(),
            operators: Vec::new(),
            places: Vec::new(),
            vocabulary: Vocabulary::new(&[]),
            is_built_in: source.name() == "textbook" && text == OperatorTable::TEXTBOOK,
        };
        for line in
            text.lines().map(uncommented).filter(|line| !line.trim_matches(is_blank).is_empty())
        {
            errors.extend(table.add(text, line).err().map(|error| *error));
        }
        if table.operators.is_empty() && !errors.has_errors() {
            let error =
                Diagnostic::error(Code::BadTable, Span::default(), "the table has no operator");
            errors.push(error.hint("write one a line, as in `add  _ + _  priority 6`"));
        }
        table.vocabulary = Vocabulary::new(&table.operators);
        if errors.has_errors() { Err(errors.into_sorted()) } else { Ok(table) }
    }

    fn add(&mut self, text: &str, line: &str) -> Result<(), Box<Diagnostic>> {
        let fault = |part: &str, message: &str, hint: &str| {
            Box::new(Diagnostic::error(Code::BadTable, Span::of(text, part), message).hint(hint))
        };
        let all: Vec<_> = words(line).collect();
        let name = all[0];
        let rest = &all[1..];
        let first_option = rest.iter().position(|&word| word == "priority" || word == "means");
        let (pattern, mut options) = rest.split_at(first_option.unwrap_or(rest.len()));
        let mut operator = Operator::new(name, &pattern.join(" "), None);
        let mut means = None;
        let mut has_grouping = false;
        while let [option, after @ ..] = options {
            let length = match (*option, after) {
                ("priority", [number, ..]) if operator.priority.is_none() => {
                    let parsed = number.parse::<i32>().map_err(|_| {
                        fault(number, "a priority must be an integer", "write `priority 6`")
                    })?;
                    operator.priority = Some(parsed.into());
                    1
                }
                ("left" | "right", _) if operator.priority.is_some() && !has_grouping => {
                    operator.bracketing = if *option == "right" {
                        Bracketing::GroupsRight
                    } else {
                        Bracketing::Usual
                    };
                    has_grouping = true;
                    0
                }
                ("means", [first, ..]) if means.is_none() && *first != "priority" => {
                    let length = after
                        .iter()
                        .skip(1)
                        .position(|word| ["priority", "left", "right"].contains(word))
                        .map_or(after.len(), |at| at + 1);
                    means = Some(Span {
                        end: Span::of(text, after[length - 1]).end,
                        ..Span::of(text, first)
                    });
                    length
                }
                _ => {
                    let message =
                        "this option is unknown, repeated, out of order or lacks its value";
                    return Err(fault(option, message, OPTIONS_HINT));
                }
            };
            options = &after[length..];
        }
        if let [.., word, number] = pattern
            && number.parse::<i32>().is_ok()
            && nearest(word, ["priority"]).is_some()
        {
            return Err(fault(word, "this is not an option", "did you mean `priority`?"));
        }
        if let Some(word) = like_an_option(pattern) {
            let message = format!(
                "`{}` is not an option, so it is read as a word of the pattern",
                excerpt(word)
            );
            let warning = Diagnostic::warning(Code::BadTable, Span::of(text, word), message);
            self.warnings.push(warning.hint(OPTIONS_HINT));
        }
        if lacks_its_name(name, pattern) {
            let message = format!(
                "this line seems to lack its name, so `{}` is read as the name",
                excerpt(name)
            );
            let warning = Diagnostic::warning(Code::BadTable, Span::of(text, name), message);
            self.warnings.push(warning.hint(NAME_HINT));
        } else if operator.arity() == 0
            && (operator.priority.is_some() || matches!(pattern, [_, .., "left" | "right"]))
        {
            let message =
                format!("this pattern has no `_`, so `{}` takes no operands", excerpt(name));
            let warning = Diagnostic::warning(Code::BadTable, Span::of(text, name), message);
            self.warnings.push(warning.hint(
                "write `_` for each operand, and then the options: `add  _ + _  priority 1 left`",
            ));
        }
        if operator.pattern.len() < 2 && operator.shape().flatten().next().is_none() {
            return Err(fault(name, "this operator needs a pattern with a word in it", NAME_HINT));
        }
        let depths = operator.shape().scan(0, |depth, word| {
            *depth += i32::from(word == Some("(")) - i32::from(word == Some(")"));
            Some(*depth)
        });
        if operator.shape().next() == Some(Some("("))
            || depths.fold(0, |worst, depth| if worst < 0 { worst } else { depth }) != 0
        {
            return Err(fault(
                pattern[0],
                "a pattern cannot begin with a round bracket, or have one with no partner",
                "round brackets group operands, so use another kind; a call has a name and then a pattern, as in `sin  sin(_)`",
            ));
        }
        if self.operators.len() == MOST_OPERATORS || operator.pattern.len() > LONGEST_PATTERN {
            let message =
                "a table has at most 1000 operators, each of at most 100 words and operands";
            return Err(fault(name, message, "split it"));
        }
        self.check_against_others(&operator, Span::of(text, name))?;
        self.operators.push(operator);
        self.places.push((Span::of(text, name), means));
        Ok(())
    }

    /// Checks that both postfix and infix can tell a new operator from every earlier operator.
    fn check_against_others(&self, operator: &Operator, span: Span) -> Result<(), Box<Diagnostic>> {
        for (other, &(place, _)) in self.operators.iter().zip(&self.places) {
            let same_start = operator.shape().next() == Some(None)
                && operator.shape().take(2).eq(other.shape().take(2));
            let (message, hint) = if other.name == operator.name {
                (
                    "two operators have this name",
                    "postfix tells operators apart by name alone, so rename one",
                )
            } else if other.shape().eq(operator.shape()) {
                (
                    "two operators have this pattern",
                    "infix tells operators apart by pattern alone, so change one",
                )
            } else if same_start
                && (other.priority, other.bracketing) != (operator.priority, operator.bracketing)
            {
                (
                    "two patterns begin alike, but differ in priority or grouping",
                    "give them the same priority, since it is needed at their first word",
                )
            } else {
                continue;
            };
            return Err(Diagnostic::error(Code::BadTable, span, message)
                .also(place, "the other one")
                .hint(hint)
                .into());
        }
        Ok(())
    }
}

/// Whether the first word of a line seems to begin the pattern, as in `_ + _` and `if _ then _`.
fn lacks_its_name(name: &str, pattern: &[&str]) -> bool {
    let ["_", second, rest @ ..] = pattern else { return name == "_" };
    matches!(
        (name, *second, rest),
        ("_", ..)
            | ("if", "then", _)
            | ("while", "do", _)
            | ("for", "to" | "do" | "in" | ":=", _)
            | ("repeat", "until", _)
            | ("begin", "end", _)
            | ("let", "in" | "=", _)
            | ("[", "]", _)
            | ("{", "}", _)
            | ("|", "|", [])
    )
}

/// Returns a word after the pattern's last operand that seems to be meant as an option, such as
/// `prec`.
fn like_an_option<'w>(pattern: &[&'w str]) -> Option<&'w str> {
    const NAMES: [&str; 12] = [
        "priority",
        "precedence",
        "prec",
        "prio",
        "level",
        "left",
        "right",
        "assoc",
        "associativity",
        "infixl",
        "infixr",
        "means",
    ];
    let tail = &pattern[pattern.iter().rposition(|word| word.contains('_'))? + 1..];
    let is_meant = |(at, word): &(usize, &&str)| {
        let name = word.split(['=', ':', '-']).next().unwrap_or(word).to_lowercase();
        let has_number = tail.get(at + 1).is_some_and(|next| next.parse::<i32>().is_ok());
        let is_near = NAMES.contains(&&*name) || name.len() > 4 && nearest(&name, NAMES).is_some();
        is_near
            || has_number && word.starts_with(char::is_alphabetic)
            || word.parse::<i32>().is_ok()
    };
    tail.iter().enumerate().find(is_meant).map(|(_, word)| *word)
}
