//! Splits a line of postfix or prefix into words, for Algol's operators and for a table's alike.
//!
//! Blanks separate words. A text that makes no sense in that way may use the forms that courses
//! use: commas (`5, 2, *`), no blanks (`AB+C*`), and in prefix Lisp's brackets (`(* 2 (+ 2 3))`).

use super::is_blank;
use crate::source::{Code, Diagnostic, Span, backquoted, count, shorten};

/// The longest operator that is looked for in a line with no blanks, in characters.
const LONGEST_MARK: usize = 3;
/// The longest line that a message repeats, in bytes.
const LONGEST_SHOWN: usize = 200;

/// What a word does to a stack of operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Role {
    takes: u8,
    leaves: u8,
    /// Whether the text is unlikely to be meant as one word, like `B+` or `(*`.
    is_suspect: bool,
}

impl Role {
    pub const OPERAND: Role = Role { takes: 0, leaves: 1, is_suspect: false };
    pub const SUSPECT: Role = Role { is_suspect: true, ..Role::OPERAND };

    pub fn new(takes: usize, leaves: usize) -> Role {
        Role { takes: takes as u8, leaves: leaves as u8, is_suspect: false }
    }

    /// What the word adds to the depth of the stack.
    pub fn growth(self) -> i64 {
        i64::from(self.leaves) - i64::from(self.takes)
    }
}

/// The words of a line with their places. There is at least one.
pub(crate) type Line = Vec<(Role, Span)>;

/// Returns the role of a text, or `None` if the text is not one word.
pub(crate) type Lexicon<'a> = dyn FnMut(&str) -> Option<Role> + 'a;

#[derive(Default)]
pub(crate) struct Split {
    /// The index of each line that blanks alone do not split, with the places of its words.
    pub changed: Vec<(usize, Vec<Span>)>,
    pub diagnostics: Vec<Diagnostic>,
    pub hints: BlankHints,
}

/// The lines that have some blanks but seem to lack others, each with all its blanks put in.
#[derive(Default)]
pub(crate) struct BlankHints(Vec<(Span, String)>);

impl BlankHints {
    /// Returns `error`. If it lies in one of these lines, its hint becomes the line with the
    /// blanks.
    pub fn apply(&self, error: Diagnostic) -> Diagnostic {
        let at = error.span().start;
        let index = self.0.partition_point(|(line, _)| line.end <= at);
        match self.0.get(index) {
            Some((line, spaced)) if line.start <= at && error.is_error() => error
                .without_hints()
                .hint(format!("blanks separate the operands: write `{spaced}`")),
            _ => error,
        }
    }
}

/// Finds the lines that need another way of splitting. In `lines` they are split at blanks only.
pub(crate) fn split(text: &str, lines: &[Line], is_prefix: bool, lexicon: &mut Lexicon) -> Split {
    let mut splitter = Splitter { text, is_prefix, lexicon };
    let opens_a_list = |&(role, span): &(Role, Span)| {
        let word = &text[span.range()];
        role.is_suspect && word.starts_with('(') && !has_paired_brackets(word)
    };
    if is_prefix && lines.iter().flatten().any(opens_a_list) {
        return splitter.without_brackets(lines);
    }
    let text_makes_sense = makes_sense(lines, is_prefix);
    let mut result = Split::default();
    let mut unpacked = Vec::new();
    let mut left_packed = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let whole = extent(line);
        let written = &text[whole.range()];
        let has_blanks = written.contains(is_blank);
        let stays = text_makes_sense || makes_sense(std::slice::from_ref(line), is_prefix);
        if !stays && let Some(words) = splitter.at_commas(whole) {
            result.changed.push((index, words));
            continue;
        }
        if has_blanks && (stays || written.len() > LONGEST_SHOWN) {
            continue;
        }
        let Some(words) = splitter.unpacked(whole) else { continue };
        if words.iter().eq(line.iter().map(|(_, span)| span)) {
            continue;
        }
        let reading = (whole, spaced(text, &words));
        if has_blanks {
            result.hints.0.push(reading);
        } else if !stays {
            unpacked.push(reading);
            result.changed.push((index, words));
        } else {
            left_packed.push(reading);
        }
    }
    result.diagnostics.extend(warning(&unpacked, |spaced| {
        format!("this line has no blanks, so each letter or digit is one operand: `{spaced}`")
    }));
    result.diagnostics.extend(warning(&left_packed, |spaced| {
        format!("this line makes sense as it stands, so it is not read as `{spaced}`")
    }));
    result
}

/// The line as postfix with a blank after each letter, digit and mark, if that is one expression.
pub(super) fn spaced_out(line: &str, lexicon: &mut Lexicon) -> Option<String> {
    let mut splitter = Splitter { text: line, is_prefix: false, lexicon };
    let words = splitter.unpacked(Span::new(0, line.len()))?;
    Some(spaced(line, &words))
}

/// From the start of a line's first word to the end of its last.
pub(super) fn extent(line: &Line) -> Span {
    Span { start: line[0].1.start, end: line[line.len() - 1].1.end }
}

/// Whether each round bracket in a word has its partner there: true of `f(x)`, but not of `2)(+`.
pub(crate) fn has_paired_brackets(word: &str) -> bool {
    let depth = word.chars().try_fold(0usize, |depth, c| match c {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

fn spaced(text: &str, words: &[Span]) -> String {
    words.iter().map(|word| &text[word.range()]).collect::<Vec<_>>().join(" ")
}

/// One warning for all the lines, at the first of them.
fn warning(lines: &[(Span, String)], message: fn(&str) -> String) -> Option<Diagnostic> {
    let ((span, spaced), others) = lines.split_first()?;
    let message = message(&shorten(spaced, LONGEST_SHOWN));
    let mut warning = Diagnostic::warning(Code::Ambiguous, *span, message);
    if !others.is_empty() {
        warning = warning.note(format!("the same holds for {}", count(others.len(), "later line")));
    }
    Some(warning.hint("put blanks between the words"))
}

/// Whether the lines are complete expressions, each of which ends where a line ends.
fn makes_sense(lines: &[Line], is_prefix: bool) -> bool {
    // In prefix, how many operands the expression still needs.
    let mut needed = 0usize;
    // In postfix, for each value on the stack, whether it ends a line.
    let mut ends_line = Vec::new();
    for line in lines {
        for (index, &(role, _)) in line.iter().enumerate() {
            let (takes, leaves) = (usize::from(role.takes), usize::from(role.leaves));
            let is_last = index + 1 == line.len();
            if role.is_suspect {
                return false;
            }
            if is_prefix {
                needed = needed.max(1) + takes - leaves;
                if needed == 0 && !is_last {
                    return false;
                }
            } else {
                let Some(under) = ends_line.len().checked_sub(takes) else { return false };
                ends_line.truncate(under);
                ends_line.resize(under + leaves - 1, false);
                ends_line.push(is_last);
            }
        }
    }
    needed == 0 && !ends_line.contains(&false)
}

struct Splitter<'a, 'l> {
    text: &'a str,
    is_prefix: bool,
    lexicon: &'a mut Lexicon<'l>,
}

/// A bracket that is open.
struct List {
    bracket: Span,
    /// Its first word, which is its operator.
    head: Option<(Role, Span)>,
    /// How many more operands make its expression complete.
    needed: usize,
}

impl Splitter<'_, '_> {
    /// The words of a line that has a comma in every gap. Commas in a subscript do not count.
    fn at_commas(&mut self, line: Span) -> Option<Vec<Span>> {
        let written = &self.text[line.range()];
        let mut depth = 0;
        let separates = |c: char| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            c == ',' && depth == 0
        };
        let mut words = Vec::new();
        let mut has_operator = false;
        for part in written.strip_suffix(',').unwrap_or(written).split(separates) {
            let word = part.trim_matches(is_blank);
            if word.is_empty() || word.contains(is_blank) {
                return None;
            }
            has_operator |= (self.lexicon)(word)?.takes > 0;
            words.push(Span::of(self.text, word));
        }
        // With no operator and no blank, as in `1,5`, the comma may be a decimal one.
        let may_be_decimal = !has_operator && !written.contains(is_blank);
        (words.len() > 1 && !may_be_decimal).then_some(words)
    }

    /// Splits a line so that each letter or digit is a word, if the words then make one expression.
    /// Marks are first tried one by one, so `ABC**` has two products. Only if that fails are they
    /// joined into operators such as `**`.
    fn unpacked(&mut self, line: Span) -> Option<Vec<Span>> {
        [1, LONGEST_MARK].into_iter().find_map(|longest| {
            let words = [self.characters(line, longest)?];
            let is_expression = words[0].len() > 1 && makes_sense(&words, self.is_prefix);
            is_expression.then(|| words[0].iter().map(|&(_, span)| span).collect())
        })
    }

    /// Each letter and digit of a line, and its operators of at most `longest` marks.
    fn characters(&mut self, line: Span, longest: usize) -> Option<Line> {
        let mut words = Line::new();
        let mut rest = self.text[line.range()].trim_start_matches(is_blank);
        while let Some(first) = rest.chars().next() {
            let is_mark = |c: &char| !c.is_alphanumeric() && !is_blank(*c);
            let marks = rest.chars().take(longest).take_while(is_mark).count();
            let (role, word) = (1..=marks.max(1)).rev().find_map(|length| {
                let word = &rest[..rest.chars().take(length).map(char::len_utf8).sum()];
                let role = (self.lexicon)(word)?;
                (role.takes > 0 || first.is_alphanumeric()).then_some((role, word))
            })?;
            words.push((role, Span::of(self.text, word)));
            rest = rest[word.len()..].trim_start_matches(is_blank);
        }
        Some(words)
    }

    /// Takes Lisp's brackets out of prefix. Each pair must hold exactly one expression.
    fn without_brackets(&mut self, lines: &[Line]) -> Split {
        let mut result = Split::default();
        let mut open = Vec::new();
        let mut error = None;
        for (index, line) in lines.iter().enumerate() {
            let mut words = Vec::new();
            let parts: Line = line.iter().flat_map(|&word| self.at_brackets(word)).collect();
            for (role, span) in parts {
                if error.is_none() {
                    error = check_in_list(self.text, &mut open, role, span, self.lexicon);
                }
                if !matches!(&self.text[span.range()], "(" | ")") || !role.is_suspect {
                    words.push(span);
                }
            }
            result.changed.push((index, words));
        }
        let unclosed = open.last().map(|list| {
            Diagnostic::error(Code::Unclosed, list.bracket, "this `(` is never closed")
                .hint("add the missing `)`")
        });
        result.diagnostics.extend(error.or(unclosed));
        result
    }

    /// Splits the round brackets off a word.
    fn at_brackets(&mut self, (role, span): (Role, Span)) -> Line {
        let word = &self.text[span.range()];
        if !role.is_suspect && (role.takes > 0 || !word.starts_with('(')) {
            return vec![(role, span)];
        }
        let mut parts = Line::new();
        for piece in word.split_inclusive(['(', ')']) {
            let inside = piece.trim_end_matches(['(', ')']);
            if !inside.is_empty() {
                let role = (self.lexicon)(inside).unwrap_or(Role::SUSPECT);
                parts.push((role, Span::of(self.text, inside)));
            }
            if inside.len() < piece.len() {
                parts.push((Role::SUSPECT, Span::of(self.text, &piece[inside.len()..])));
            }
        }
        parts
    }
}

/// Updates the open lists for the next word or bracket. Returns the error, if it does not fit
/// there.
fn check_in_list(
    text: &str,
    open: &mut Vec<List>,
    role: Role,
    span: Span,
    lexicon: &mut Lexicon,
) -> Option<Diagnostic> {
    let word = &text[span.range()];
    let rule = |list: &List| match list.head {
        Some((role, head)) if role.takes > 0 => {
            let operands = count(role.takes.into(), "operand");
            format!("{} takes exactly {operands}", backquoted(&text[head.range()]))
        }
        _ => "brackets hold an operator and then its operands".into(),
    };
    if word == ")" && role.is_suspect {
        let Some(list) = open.pop() else {
            let error = Diagnostic::error(Code::Unopened, span, "this `)` closes no bracket");
            return Some(error.hint("remove it, or add the opening one"));
        };
        if list.needed == 0 {
            return None;
        }
        let error =
            Diagnostic::error(Code::MissingOperand, span, "an operand is missing before `)`")
                .also(list.bracket, "in this bracket")
                .hint(rule(&list));
        let is_minus = list.head.is_some_and(|(_, head)| matches!(&text[head.range()], "-" | "−"));
        if is_minus && list.needed == 1 && lexicon("neg") == Some(Role::new(1, 1)) {
            return Some(error.hint("to change a sign, write `neg`, as in `(neg 3)`"));
        }
        return Some(error);
    }
    if let Some(list) = open.last_mut() {
        if list.needed == 0 {
            let message = format!("the expression is complete before {}", backquoted(word));
            let error = Diagnostic::error(Code::LeftOver, span, message);
            return Some(error.also(list.bracket, "in this bracket").hint(rule(list)));
        }
        list.head.get_or_insert((role, span));
        list.needed = list.needed + usize::from(role.takes) - usize::from(role.leaves);
    }
    if word == "(" && role.is_suspect {
        open.push(List { bracket: span, head: None, needed: 1 });
    }
    None
}
