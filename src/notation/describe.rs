//! Describes the steps of the infix reader for an observer. The reader records events, and this
//! module puts them into words.

use super::infix::{Reader, Trie};
use super::operator::{Bracketing, OperatorId};
use super::tree::Label;
use crate::source::{Diagnostic, Span, backquoted};
use crate::step::{
    Change, Common, Observer, Part, Stack, Step, TranslationRow, TranslationStep, View, WaitingWord,
};

#[derive(Clone, Copy)]
pub(super) enum Event {
    Operand,
    /// An operator that follows an operand is pushed. `above` is the waiting operator under it, if
    /// their priorities were compared.
    Waits {
        operator: OperatorId,
        above: Option<OperatorId>,
    },
    /// A pattern has begun with a word.
    Prefix,
    /// The pattern on top of the stack has matched its next word.
    Continued,
    Opened,
    Closed,
    Unstacked {
        operator: OperatorId,
        cause: Cause,
    },
}

impl Event {
    /// How many entries the event puts on the operator stack.
    fn given(self) -> usize {
        match self {
            Event::Waits { .. } | Event::Prefix | Event::Opened | Event::Continued => 1,
            Event::Operand | Event::Closed | Event::Unstacked { .. } => 0,
        }
    }
}

/// Why an operation is complete.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// This operator has arrived, and does not bind more tightly than the waiting operator.
    Operator(OperatorId),
    /// The input word continues an operation further down the stack.
    Awaited,
    Bracket,
    End,
    /// The input word is the last word of the operation's pattern.
    LastWord,
    /// The operation's pattern may end here, and the input does not extend the pattern.
    NotContinued,
}

pub(super) struct Log {
    pub view: View,
    /// The events of this step. If the view has rows, each event comes with the stack after the
    /// event.
    pub events: Vec<(Event, Option<Stack<WaitingWord>>)>,
    /// How many output symbols the earlier steps have reported.
    reported: usize,
    /// The height of the operator stack after the last step.
    height: usize,
}

impl Log {
    pub fn new(view: View) -> Log {
        Log { view, events: Vec::new(), reported: 0, height: 0 }
    }
}

/// Reports the step for a word, or for the end of a sentence if `word` is `None`.
pub(super) fn report(
    reader: &mut Reader,
    trie: &Trie,
    (word, span): (Option<&str>, Span),
    error: Option<&Diagnostic>,
    observer: &mut impl Observer,
) {
    let made = reader.forest().nodes.len();
    let new_height = reader.waiting(&View { depth: 0, ..View::WHOLE }).omitted;
    let Some(log) = &mut reader.log else { return };
    let mut height = std::mem::replace(&mut log.height, new_height);
    let events = std::mem::take(&mut log.events);
    let polish = std::mem::replace(&mut log.reported, made)..made;
    observer.report(span.start, |view| {
        let symbol = word.unwrap_or(";");
        let wording = Wording { trie, now: word.map_or("the end".into(), backquoted) };
        let output: Vec<String> = reader.forest().nodes[polish.clone()]
            .iter()
            .map(|node| match &node.label {
                Label::Operand(text) => text.to_string(),
                Label::Operator(id) => trie.operator(*id).name.clone(),
            })
            .collect();
        let operators = reader.waiting(view);
        let mut rows = Vec::new();
        let mut next = polish.start;
        for (event, stack) in events {
            let unstacks = matches!(event, Event::Unstacked { .. });
            let emits = unstacks || matches!(event, Event::Operand);
            let emitted = output.get(next - polish.start).filter(|_| emits);
            let made = next..next + usize::from(emitted.is_some());
            next = made.end;
            let stack = stack.unwrap_or(Stack { omitted: 0, members: Vec::new() });
            let before = std::mem::replace(&mut height, stack.omitted + stack.members.len());
            let taken = (before + event.given()).saturating_sub(height);
            let operators_change = Change::new(taken, event.given());
            rows.push(TranslationRow {
                operators: stack,
                output: emitted.cloned(),
                compared: wording.compared(event),
                why: wording.reason(event),
                part: Part { polish: made, unstacks, operators_change },
            });
        }
        let last = match error {
            Some(error) => Some(format!("error: {}", error.message())),
            None => rows.is_empty().then(|| "the sentence ends, and no operator waits".into()),
        };
        rows.extend(last.map(|why| TranslationRow {
            operators: operators.clone(),
            output: None,
            compared: None,
            why,
            part: Part { polish: next..next, unstacks: false, operators_change: Change::default() },
        }));
        rows.iter_mut().for_each(|row| view.finish(&mut row.why));
        let why = rows.iter().map(|row| row.why.as_str()).collect::<Vec<_>>().join(". Then ");
        let common = Common {
            at: span.start as usize,
            why,
            error: error.map(Diagnostic::code),
            ends_item: word.is_none(),
        };
        let rows = if view.rows { rows } else { Vec::new() };
        Step::Translation(TranslationStep {
            symbol: symbol.into(),
            operators,
            output,
            polish,
            rows,
            end: span.end as usize,
            common,
        })
    });
}

struct Wording<'a> {
    trie: &'a Trie<'a>,
    /// The input word.
    now: String,
}

impl Wording<'_> {
    /// Shows an arriving operator, by the word that follows its first operand.
    fn coming(&self, id: OperatorId) -> WaitingWord {
        self.trie.entry(id, self.trie.operator(id).shape().nth(1).flatten().unwrap_or(""))
    }

    /// Shows a waiting operator, by the word before its last operand.
    fn waiting(&self, id: OperatorId) -> WaitingWord {
        let pattern = &self.trie.operator(id).pattern;
        let word = pattern.iter().nth_back(1).and_then(|piece| piece.word.as_deref());
        self.trie.entry(id, word.unwrap_or(""))
    }

    fn compared(&self, event: Event) -> Option<[WaitingWord; 2]> {
        match event {
            Event::Waits { operator: coming, above: Some(waiting) }
            | Event::Unstacked { operator: waiting, cause: Cause::Operator(coming) } => {
                Some([self.coming(coming), self.waiting(waiting)])
            }
            _ => None,
        }
    }

    fn reason(&self, event: Event) -> String {
        let now = &self.now;
        let has = |it: &WaitingWord| match it.priority {
            Some(priority) => format!("{} has priority {priority}", backquoted(&it.word)),
            None => format!("{} has no priority", backquoted(&it.word)),
        };
        if let Some([coming, waiting]) = self.compared(event) {
            let word = backquoted(&coming.word);
            let name = backquoted(&waiting.word);
            let both = match coming.priority {
                Some(priority) if coming.priority == waiting.priority => {
                    format!("{word} and the waiting {name} both have priority {priority}")
                }
                _ => format!("{} and {}", has(&coming), has(&waiting)),
            };
            return match (event, coming.priority == waiting.priority) {
                (Event::Waits { operator, .. }, true)
                    if self.trie.operator(operator).bracketing == Bracketing::GroupsRight =>
                {
                    format!("{both}, but {word} groups to the right, so both wait")
                }
                (Event::Waits { .. }, _) => format!("{both}, so both wait"),
                (_, true) => {
                    format!("{both}, and equals group to the left, so {name} goes out")
                }
                _ => format!("{both}, so {name} goes out"),
            };
        }
        match event {
            Event::Operand => "operands go straight out".into(),
            Event::Waits { operator, .. } => format!("{}, and waits", has(&self.coming(operator))),
            Event::Prefix => {
                format!("{now} has no operand before it, so it unstacks nothing, and waits")
            }
            Event::Continued => "the pattern on top goes on, and waits for the rest".into(),
            Event::Opened => format!("{now} waits for its partner, and no operator unstacks it"),
            Event::Closed => format!("{now} meets its partner, and both vanish"),
            Event::Unstacked { operator, cause } => {
                let name = backquoted(&self.trie.operator(operator).name);
                match cause {
                    Cause::Awaited => {
                        format!("{now} belongs to a pattern further down, so {name} goes out")
                    }
                    Cause::Bracket => {
                        format!("{now} unstacks all down to its partner, so {name} goes out")
                    }
                    Cause::LastWord => format!("{now} ends the pattern of {name}, which goes out"),
                    Cause::NotContinued => {
                        format!("no pattern goes on with {now}, so {name} is complete and goes out")
                    }
                    Cause::End | Cause::Operator(_) => {
                        format!("{now} unstacks all that wait, so {name} goes out")
                    }
                }
            }
        }
    }
}
