//! Tables of the user's own operators, and sentences made of them.
//!
//! A line of a table is `name pattern [priority N [left | right]] [means EXPRESSION]`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::describe::{self, Log};
use super::infix::{Reader, Trie};
use super::operator::{Habit, Operator};
use super::polish::{self, PolishWord};
use super::print::{Brackets, TreePrinter};
use super::sentence::{Vocabulary, foreign_mark};
use super::tree::{Forest, Label};
use super::{Fixity, Read, Target, decoded, words};
use crate::scan::is_blank;
use crate::source::{Code, Diagnostic, Diagnostics, Source, Span, excerpt, nearest};
use crate::step::{Observer, Unobserved};

const MOST_OPERATORS: usize = 1000;
const LONGEST_PATTERN: usize = 100;
const OPTIONS_HINT: &str =
    "the options are `priority N`, then `left` or `right`, and `means EXPRESSION`";

/// A table of your own operators, with their patterns and priorities.
#[derive(Debug)]
pub struct OperatorTable {
    warnings: Vec<Diagnostic>,
    pub(super) operators: Vec<Operator>,
    /// For each operator, the place of its name, and of its `means` expression if it has one.
    pub(super) places: Vec<(Span, Option<Span>)>,
    vocabulary: Vocabulary,
}

/// A line up to its comment. `#` begins one at the start of a word.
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

    /// What may have been misread in the table.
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
        let all: Vec<_> = words(line).map(|(word, _)| word).collect();
        let name = all[0];
        let rest = &all[1..];
        let (pattern, mut options) = rest.split_at(
            rest.iter()
                .position(|&word| word == "priority" || word == "means")
                .unwrap_or(rest.len()),
        );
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
                    operator.habit =
                        if *option == "right" { Habit::GroupsRight } else { Habit::Usual };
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
                    return Err(fault(
                        option,
                        "this is no option, or it is repeated or lacks its value",
                        OPTIONS_HINT,
                    ));
                }
            };
            options = &after[length..];
        }
        if let [.., word, number] = pattern
            && number.parse::<i32>().is_ok()
            && nearest(word, ["priority"]).is_some()
        {
            return Err(fault(word, "this is no option", "did you mean `priority`?"));
        }
        if let Some(word) = like_an_option(pattern) {
            let message =
                format!("`{}` is no option, so it is read as a word of the pattern", excerpt(word));
            let warning = Diagnostic::warning(Code::BadTable, Span::of(text, word), message);
            self.warnings.push(warning.hint(OPTIONS_HINT));
        }
        if operator.pattern.len() < 2 && operator.shape().flatten().next().is_none() {
            return Err(fault(
                name,
                "this operator needs a pattern with a word in it",
                "write its infix form after its name, with `_` for each operand",
            ));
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
                "round brackets group operands; use another kind",
            ));
        }
        if self.operators.len() == MOST_OPERATORS || operator.pattern.len() > LONGEST_PATTERN {
            return Err(fault(
                name,
                "a table has at most 1000 operators, each of at most 100 words and operands",
                "split it",
            ));
        }
        self.check_against_others(&operator, Span::of(text, name))?;
        self.operators.push(operator);
        self.places.push((Span::of(text, name), means));
        Ok(())
    }

    /// Both notations must tell every operator from every other.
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
                && (other.priority, other.habit) != (operator.priority, operator.habit)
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

    pub(super) fn translate_text(
        &self,
        text: &str,
        from: Fixity,
        to: Target,
        warnings: &mut Vec<Diagnostic>,
    ) -> Read<String> {
        let names: FxHashMap<_, _> = self
            .operators
            .iter()
            .enumerate()
            .map(|(id, operator)| (operator.name.as_str(), id))
            .collect();
        let word = |(word, is_last): (&str, bool)| {
            let known = names.get(word).or_else(|| names.get(&*self.vocabulary.respelt(word)));
            let known = known.map(|&id| PolishWord::Operator(id));
            Ok((
                known.unwrap_or_else(|| PolishWord::Operand(word.into())),
                Span::of(text, word),
                is_last,
            ))
        };
        let forest = if from == Fixity::Infix {
            self.read_infix(text, warnings)?
        } else {
            polish::read(words(text).map(word), &self.operators, from)?
        };
        warnings.extend(self.operand_warnings(&forest, to));
        let printer = TreePrinter { forest: &forest, operators: &self.operators };
        if !matches!(to, Target::Infix | Target::Bracketed) {
            return Ok(printer.print(to, Brackets::Needed));
        }
        // Patterns can share words in ways that no rule foresees, so the result is read back.
        let mut attempts = [(to, Brackets::Needed), (Target::Infix, Brackets::Apart)]
            .into_iter()
            .map(|(to, brackets)| printer.print(to, brackets));
        let reads_back = |printed: &String| {
            self.read_infix(printed, &mut Vec::new()).is_ok_and(|again| again.same_as(&forest))
        };
        attempts.find(reads_back).ok_or_else(|| vec![self.why_misread(&forest)])
    }

    fn why_misread(&self, forest: &Forest) -> Diagnostic {
        let is_misread = |operand: &str| {
            self.vocabulary.has(operand) || self.vocabulary.split(operand).len() != 1
        };
        let node = forest
            .nodes
            .iter()
            .find(|node| matches!(&node.label, Label::Operand(operand) if is_misread(operand)));
        let span = node.map_or(Span::default(), |node| node.span);
        Diagnostic::error(Code::NameClash, span, "in infix this would not read back the same")
            .hint("an operand must hold no bracket and no word of a pattern, and patterns must differ enough")
    }

    fn read_infix(&self, text: &str, warnings: &mut Vec<Diagnostic>) -> Read<Forest> {
        let (forest, read) = self.read_observed(text, warnings, &mut Unobserved);
        read.map(|()| forest)
    }

    /// The trees, or as much of them as was made before an error.
    pub(super) fn read_observed<O: Observer>(
        &self,
        text: &str,
        warnings: &mut Vec<Diagnostic>,
        observer: &mut O,
    ) -> (Forest, Read<()>) {
        let trie = Trie::new(&self.operators);
        let mut reader = Reader::new(&trie);
        reader.log = O::WATCHING.then(|| Log::new(observer.view()));
        let read = self.read_sentences(text, &mut reader, warnings, |reader, word, span| {
            let taken = match word {
                Some(word) if self.vocabulary.has(word) => reader.word(word, span),
                Some(word) => reader.operand(word, span),
                None => reader.end(span),
            };
            let error = taken.as_ref().err().and_then(|errors| errors.first());
            describe::report(reader, &trie, (word, span), error, observer);
            taken
        });
        (reader.into_forest(), read)
    }

    /// Lets `take` have each word, and nothing for the end of each sentence. A sentence ends with its line, unless
    /// it is incomplete or the next line goes on with it.
    fn read_sentences(
        &self,
        text: &str,
        reader: &mut Reader,
        warnings: &mut Vec<Diagnostic>,
        mut take: impl FnMut(&mut Reader, Option<&str>, Span) -> Read<()>,
    ) -> Read<()> {
        let mut end = None;
        let mut joined = None;
        for line in text.lines() {
            let start = Span::of(text, line).start;
            for (index, (word, in_line)) in self.vocabulary.split(line).into_iter().enumerate() {
                let span = Span { start: start + in_line.start, end: start + in_line.end };
                let is_sign = matches!(&*word, "+" | "-" | "−") || self.vocabulary.is_prefix(&word);
                if let Some(end) = end.filter(|_| index == 0 && reader.is_complete_before(&word)) {
                    take(reader, None, end)?;
                } else if in_line.start == 0 && is_sign && reader.is_complete() {
                    joined.get_or_insert(span);
                }
                take(reader, Some(&word), span)?;
                end = Some(Span { start: span.end, ..span });
            }
        }
        warnings.extend(joined.map(|sign| {
            Diagnostic::warning(Code::Ambiguous, sign, "this sign joins its line to the one above")
                .hint("for a sentence of its own, put the line in brackets; to go on with the one above, indent it")
        }));
        end.map_or(Ok(()), |end| take(reader, None, end))
    }

    /// The warnings about operands, for a result in the notation `to`.
    pub(super) fn operand_warnings(&self, forest: &Forest, to: Target) -> Vec<Diagnostic> {
        let names: FxHashSet<_> = self.operators.iter().map(|it| it.name.as_str()).collect();
        foreign_marks(forest).chain(clash(forest, to, |operand| names.contains(operand))).collect()
    }
}

/// A word after a pattern's last operand that seems to be meant as an option.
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

/// A warning for each mark that stands in an operand, and would be an operator in another table.
fn foreign_marks(forest: &Forest) -> impl Iterator<Item = Diagnostic> {
    let mut seen = FxHashSet::default();
    forest.nodes.iter().filter_map(move |node| {
        let Label::Operand(operand) = &node.label else { return None };
        let mark = foreign_mark(operand).filter(|&mark| seen.insert(mark))?;
        let message =
            format!("`{}` is one operand, since `{mark}` is no operator here", excerpt(operand));
        let warning = Diagnostic::warning(Code::ForeignOperator, node.span, message);
        Some(warning.hint(format!("if `{mark}` is meant as an operator, add it to the table")))
    })
}

/// A warning if the target writes operators by name, and some operand has an operator's name.
pub(super) fn clash(
    forest: &Forest,
    to: Target,
    is_name: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let (operand, span) = forest.nodes.iter().find_map(|node| match &node.label {
        Label::Operand(operand) if is_name(operand) => Some((operand, node.span)),
        _ => None,
    })?;
    let message = format!(
        "the operand `{}` has an operator's name, so the result will not read back",
        excerpt(operand)
    );
    matches!(to, Target::Postfix | Target::Prefix | Target::Operands)
        .then(|| Diagnostic::warning(Code::NameClash, span, message).hint("rename the operand"))
}
