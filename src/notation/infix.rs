//! The reader of infix for operators of any shape, in linear time and with explicit stacks.
//!
//! The patterns are merged into a trie. A stack holds the operations that have begun, each with its
//! state in the trie. After an operand, a word continues the nearest operation that awaits that
//! word. If no operation does, the word begins a new operation, after completing the waiting
//! operations that bind at least as tightly.
//!
//! For example, at the `else` of `if p then a + b else c`, the stack holds `if _ then` and `_ +`.
//! The `else` completes the addition, and continues the `if`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Read;
use super::describe::{Cause, Event, Log};
use super::operator::{Operator, OperatorId};
use super::tree::{Forest, Label, Node};
use crate::source::{Code, Diagnostic, Remedy, Span, backquoted, excerpt};
use crate::step::{Stack, View, WaitingWord};
use crate::syntax::{MAX_NESTING, too_deep};

/// The empty word, which stands between two adjacent operands, as in the pattern `_ _`.
const BESIDE: &str = "";

type StateId = usize;
const START: StateId = 0;

/// An opening bracket and its closing bracket.
pub(super) type Pair = [&'static str; 2];
const ROUND: Pair = ["(", ")"];

/// Returns the brackets that group: first `()`, and then `[]` and `{}` unless a pattern uses them.
pub(super) fn grouping_pairs(operators: &[Operator]) -> Vec<Pair> {
    let is_used = |bracket: &str| {
        operators.iter().any(|it| it.shape().flatten().any(|word| word.contains(bracket)))
    };
    let others =
        [["[", "]"], ["{", "}"]].into_iter().filter(|pair| !pair.iter().any(|it| is_used(it)));
    std::iter::once(ROUND).chain(others).collect()
}

#[derive(Default)]
struct ReaderState<'a> {
    words: BTreeMap<&'a str, StateId>,
    operand: Option<StateId>,
    /// The operator whose pattern ends here.
    complete: Option<OperatorId>,
    /// An operator whose pattern passes through here.
    example: OperatorId,
    /// The word that leads to this state, or `BESIDE` if an operand leads here.
    word: &'a str,
}

pub(super) struct Trie<'a> {
    operators: &'a [Operator],
    states: Vec<ReaderState<'a>>,
    pairs: Vec<Pair>,
}

impl<'a> Trie<'a> {
    pub fn new(operators: &'a [Operator]) -> Trie<'a> {
        let mut states = vec![ReaderState::default()];
        for (id, operator) in operators.iter().enumerate() {
            let mut state = START;
            let mut after_operand = false;
            for piece in operator.shape() {
                let is_adjacent = after_operand && piece.is_none();
                let edges: &[_] = if is_adjacent { &[Some(BESIDE), piece] } else { &[piece] };
                for &edge in edges {
                    let new = states.len();
                    state = match edge {
                        Some(word) => *states[state].words.entry(word).or_insert(new),
                        None => *states[state].operand.get_or_insert(new),
                    };
                    if state == new {
                        let word = edge.unwrap_or(BESIDE);
                        states.push(ReaderState { example: id, word, ..ReaderState::default() });
                    }
                }
                after_operand = piece.is_none();
            }
            states[state].complete = Some(id);
        }
        Trie { operators, states, pairs: grouping_pairs(operators) }
    }

    pub fn operator(&self, id: OperatorId) -> &Operator {
        &self.operators[id]
    }

    /// Returns the stack entry that a trace shows for an operator that waits after `word`. The
    /// entry has the operator's name in place of the word if there is no word, or if the operator
    /// is a prefix sign that shares its word with a binary operator (`neg` for `-`).
    pub fn entry(&self, id: OperatorId, word: &str) -> WaitingWord {
        let operator = &self.operators[id];
        let is_binary = self.follows_operand(word);
        let is_named = word == BESIDE || is_binary && operator.shape().eq([Some(word), None]);
        WaitingWord {
            word: if is_named { &operator.name } else { word }.into(),
            priority: operator.priority,
        }
    }

    /// Whether some pattern begins with an operand and then `word`.
    fn follows_operand(&self, word: &str) -> bool {
        self.after_operand(START).is_some_and(|state| state.words.contains_key(word))
    }

    /// The state after an operand at `state`.
    fn after_operand(&self, state: StateId) -> Option<&ReaderState<'a>> {
        self.states[state].operand.map(|next| &self.states[next])
    }
}

/// An entry of the stack: an operation that has begun, or an open bracket if `state` is `None`.
struct Begun {
    state: Option<StateId>,
    span: Span,
    /// The kind of bracket, if this entry is a bracket.
    pair: Pair,
    /// The height down to which the stack can be completed, when this entry is on top. The entry
    /// just under that height is a bracket, or an operation that needs more than one further
    /// operand.
    floor: usize,
}

pub(super) struct Reader<'a> {
    trie: &'a Trie<'a>,
    forest: Forest,
    stack: Vec<Begun>,
    /// For each word, the entries of the stack that await it after their next operand.
    awaited: FxHashMap<&'a str, Vec<usize>>,
    /// Whether an operand is complete, and not yet given to any operation.
    has_operand: bool,
    /// Whether that operand ends with a bracket that groups.
    after_bracket: bool,
    /// Whether the table is `textbook`, which the user cannot edit.
    pub has_built_in_table: bool,
    /// The place of that operand, if it is an operation with no priority and so needs brackets.
    unbracketed: Option<Span>,
    /// The brackets that are open, the innermost last.
    brackets: Vec<Pair>,
    /// Records the events, if the translation is traced.
    pub log: Option<Log>,
}

fn error(code: Code, span: Span, message: String, hint: &str) -> Vec<Diagnostic> {
    vec![Diagnostic::error(code, span, message).hint(hint)]
}

impl<'a> Reader<'a> {
    pub fn new(trie: &'a Trie<'a>) -> Reader<'a> {
        Reader {
            trie,
            forest: Forest::default(),
            stack: Vec::new(),
            awaited: FxHashMap::default(),
            has_operand: false,
            after_bracket: false,
            has_built_in_table: false,
            unbracketed: None,
            brackets: Vec::new(),
            log: None,
        }
    }

    pub fn operand(&mut self, text: &str, span: Span) -> Read<()> {
        self.expect_operand(text, span)?;
        self.forest.push_operand(text, span);
        self.has_operand = true;
        self.after_bracket = false;
        self.note(Event::Operand);
        Ok(())
    }

    /// Reads a word of a pattern, or a bracket that groups.
    pub fn word(&mut self, word: &str, span: Span) -> Read<()> {
        let trie = self.trie;
        if !self.has_operand {
            if let Some(&next) = self.top_state().and_then(|state| state.words.get(word)) {
                self.advance(next);
                return Ok(());
            }
            self.end_at_word(Cause::NotContinued);
        }
        if self.has_operand && self.after_operand(word, span)? {
            return Ok(());
        }
        let pair = |side: usize| trie.pairs.iter().find(|pair| pair[side] == word);
        match trie.states[START].words.get(word) {
            Some(&next) if word != "(" => {
                self.expect_operand(word, span)?;
                self.begin(Some(next), span, Event::Prefix);
                Ok(())
            }
            _ if let Some(&pair) = pair(0) => self.open_pair(pair, span),
            _ if pair(1).is_some() && (self.has_operand || self.brackets.is_empty()) => {
                self.close(word, span)
            }
            _ if self.has_operand => Err(self.expected(word, span)),
            _ => Err(self.missing_operand(&format!("`{word}`"), span)),
        }
    }

    /// Opens a round bracket that only groups.
    pub fn open(&mut self, span: Span) -> Read<()> {
        self.open_pair(ROUND, span)
    }

    fn open_pair(&mut self, pair: Pair, span: Span) -> Read<()> {
        self.expect_operand(pair[0], span)?;
        self.brackets.push(pair);
        self.begin(None, span, Event::Opened);
        if self.brackets.len() > MAX_NESTING { Err(vec![too_deep(span)]) } else { Ok(()) }
    }

    fn close(&mut self, bracket: &str, span: Span) -> Read<()> {
        if self.brackets.is_empty() && self.floor() == 0 {
            let message = format!("this `{bracket}` closes no bracket");
            return Err(error(Code::Unopened, span, message, "remove it, or add the opening one"));
        }
        self.complete_down_to(self.floor(), Cause::Bracket)?;
        if self.top_state().is_some() {
            return Err(self.expected(bracket, span));
        }
        if let (Some(opened), Some([left, right])) = (self.stack.pop(), self.brackets.pop())
            && right != bracket
        {
            let message = format!("this `{left}` is never closed");
            let error = Diagnostic::error(Code::Unclosed, opened.span, message);
            return Err(vec![
                error.also(span, format!("`{right}` is needed here")).hint("brackets must pair"),
            ]);
        }
        self.unbracketed = None;
        self.after_bracket = true;
        self.note(Event::Closed);
        Ok(())
    }

    /// Whether the sentence could end here.
    pub fn is_complete(&self) -> bool {
        self.has_operand && self.floor() == 0
    }

    /// Whether the sentence could end here, and the word `next` cannot continue it.
    pub fn is_complete_before(&self, next: &str) -> bool {
        let goes_on = |word| self.awaiting(word).is_some() || self.trie.follows_operand(word);
        let closes = self.trie.pairs.iter().any(|&[_, right]| right == next);
        self.is_complete() && !closes && !goes_on(next) && !goes_on(BESIDE)
    }

    /// Ends a sentence. `span` is the place just after it.
    pub fn end(&mut self, span: Span) -> Read<()> {
        self.end_at_word(Cause::NotContinued);
        if !self.has_operand {
            return if self.stack.is_empty() {
                Ok(())
            } else {
                Err(self.missing_operand("the end", span))
            };
        }
        self.complete_down_to(self.floor(), Cause::End)?;
        self.has_operand = false;
        self.unbracketed = None;
        let [left, right] = self.brackets.last().unwrap_or(&ROUND);
        match self.stack.last() {
            Some(Begun { state: None, span, .. }) => Err(error(
                Code::Unclosed,
                *span,
                format!("this `{left}` is never closed"),
                &format!("add the missing `{right}`"),
            )),
            Some(_) => Err(self.expected("", span)),
            None => Ok(()),
        }
    }

    pub fn into_forest(self) -> Forest {
        self.forest
    }

    fn top_state(&self) -> Option<&'a ReaderState<'a>> {
        self.stack.last()?.state.map(|state| &self.trie.states[state])
    }

    fn floor(&self) -> usize {
        self.stack.last().map_or(0, |top| top.floor)
    }

    /// Returns the stack index of the nearest operation that awaits `word`, if all the operations
    /// above it can be completed.
    fn awaiting(&self, word: &str) -> Option<usize> {
        self.awaited.get(word)?.last().copied().filter(|&index| index + 1 >= self.floor())
    }

    /// Reads `word` as a word that follows an operand. Returns false if no pattern allows that.
    fn after_operand(&mut self, word: &str, span: Span) -> Read<bool> {
        let trie = self.trie;
        if let Some(index) = self.awaiting(word) {
            self.complete_down_to(index + 1, Cause::Awaited)?;
            self.give_operand()?;
            let state = self.stack[index].state.and_then(|state| trie.after_operand(state));
            if let Some(state) = state {
                self.advance(state.words[word]);
            }
            return Ok(true);
        }
        let Some(&next) = trie.after_operand(START).and_then(|state| state.words.get(word)) else {
            return Ok(false);
        };
        let operator = trie.states[next].example;
        let least = trie.operators[operator].yields_to();
        while self.stack.len() > self.floor()
            && self.ending().is_some_and(|waiting| trie.operators[waiting].strength() >= least)
        {
            self.complete_down_to(self.stack.len() - 1, Cause::Operator(operator))?;
        }
        self.give_operand()?;
        let above = self.ending();
        self.begin(Some(next), span, Event::Waits { operator, above });
        Ok(true)
    }

    /// Makes sure that an operand may begin here.
    fn expect_operand(&mut self, text: &str, span: Span) -> Read<()> {
        if self.top_state().is_some_and(|state| state.operand.is_none()) {
            self.end_at_word(Cause::NotContinued);
        }
        if self.has_operand && !self.after_operand(BESIDE, span)? {
            return Err(vec![self.missing_operator(text, span)]);
        }
        if self.top_state().is_some_and(|state| state.operand.is_none()) {
            Err(self.expected(text, span))
        } else {
            Ok(())
        }
    }

    fn give_operand(&mut self) -> Read<()> {
        self.has_operand = false;
        let Some(span) = self.unbracketed.take() else { return Ok(()) };
        let message = "an operator with no priority needs brackets to be an operand".into();
        let hint = "put this operation in brackets, or give it a priority in the table";
        Err(error(Code::NeedsBrackets, span, message, hint))
    }

    fn begin(&mut self, state: Option<StateId>, span: Span, event: Event) {
        let next = state.and_then(|state| self.trie.after_operand(state));
        let floor = if next.is_some_and(|next| next.complete.is_some()) {
            self.floor()
        } else {
            self.stack.len() + 1
        };
        for word in next.iter().flat_map(|next| next.words.keys()) {
            self.awaited.entry(word).or_default().push(self.stack.len());
        }
        let pair = self.brackets.last().copied().unwrap_or(ROUND);
        self.stack.push(Begun { state, span, pair, floor });
        if self.top_state().is_some_and(|state| state.words.is_empty() && state.operand.is_none()) {
            self.end_at_word(Cause::LastWord);
        } else {
            self.note(event);
        }
    }

    /// Pops the top operation, and returns its place in the source.
    fn withdraw(&mut self) -> Span {
        let top = self.stack.pop().expect("an operation has begun");
        let next = top.state.and_then(|state| self.trie.after_operand(state));
        for word in next.iter().flat_map(|next| next.words.keys()) {
            self.awaited.entry(word).or_default().pop();
        }
        top.span
    }

    fn advance(&mut self, next: StateId) {
        let span = self.withdraw();
        self.begin(Some(next), span, Event::Continued);
    }

    /// Returns the operator that the top operation would be, if it ended with the current operand.
    fn ending(&self) -> Option<OperatorId> {
        self.trie.after_operand(self.stack.last()?.state?)?.complete
    }

    /// Completes the top operation, if its pattern may end with the word just read.
    fn end_at_word(&mut self, cause: Cause) {
        if !self.has_operand
            && let Some(operator) = self.top_state().and_then(|state| state.complete)
        {
            self.complete(operator, cause);
        }
    }

    fn complete_down_to(&mut self, height: usize, cause: Cause) -> Read<()> {
        while self.stack.len() > height
            && let Some(operator) = self.ending()
        {
            self.give_operand()?;
            self.complete(operator, cause);
        }
        Ok(())
    }

    fn complete(&mut self, id: OperatorId, cause: Cause) {
        let span = self.withdraw();
        let operator = &self.trie.operators[id];
        self.forest.push_operator(id, operator.arity(), span);
        self.has_operand = true;
        self.unbracketed = (operator.priority.is_none() && operator.arity() > 0).then_some(span);
        self.note(Event::Unstacked { operator: id, cause });
    }

    fn note(&mut self, event: Event) {
        let stack =
            self.log.as_ref().filter(|log| log.view.rows).map(|log| self.waiting(&log.view));
        if let Some(log) = &mut self.log {
            log.events.push((event, stack));
        }
    }

    /// The operator stack, as a trace shows it. An operation that cannot end at its next operand is
    /// shown with priority 0, like a bracket.
    pub fn waiting(&self, view: &View) -> Stack<WaitingWord> {
        view.top(&self.stack, |begun| {
            let Some(state) = begun.state else {
                return WaitingWord { word: begun.pair[0].into(), priority: Some(0) };
            };
            match self.trie.after_operand(state).and_then(|next| next.complete) {
                Some(operator) => self.trie.entry(operator, self.trie.states[state].word),
                None => {
                    WaitingWord { word: self.trie.states[state].word.into(), priority: Some(0) }
                }
            }
        })
    }

    pub fn forest(&self) -> &Forest {
        &self.forest
    }

    fn missing_operator(&self, before: &str, span: Span) -> Diagnostic {
        if before == "("
            && !self.after_bracket
            && let Some(Node { label: Label::Operand(name), span: called, .. }) =
                self.forest.nodes.last()
            && name.starts_with(char::is_alphabetic)
        {
            let name = excerpt(name);
            let message = format!("this looks like a call, but the table has no function `{name}`");
            let call = Span { end: span.end, ..*called };
            let mut error = Diagnostic::error(Code::MissingOperator, call, message).hint(format!(
                "for a call, add a line such as `{name}  {name}(_)  priority 9` to the table"
            ));
            if self.has_built_in_table {
                error = error.hint(
                    "`textbook` is built in; to edit it, copy its lines from the manual (docs/notations.md) into a table of your own",
                );
            }
            return error.hint("for a product, write its operator before the bracket");
        }
        let message = format!("an operator is missing before `{}`", excerpt(before));
        let error = Diagnostic::error(Code::MissingOperator, span, message);
        if before == "(" || self.after_bracket {
            return error.hint("a product needs its operator too");
        }
        error.advise(
            "any word that is in no pattern is an operand; if this is Polish, ",
            Remedy::Postfix,
        )
    }

    fn missing_operand(&self, before: &str, span: Span) -> Vec<Diagnostic> {
        if self.top_state().is_some_and(|state| state.operand.is_none()) {
            return self.expected(before.trim_matches('`'), span);
        }
        let message = format!("an operand is missing before {before}");
        error(Code::MissingOperand, span, message, "put one there, or check the operator's pattern")
    }

    /// Returns the error for a word that the nearest unfinished operation does not accept. An empty
    /// `found` stands for the end of the sentence.
    fn expected(&self, found: &str, span: Span) -> Vec<Diagnostic> {
        let found = if found.is_empty() { "the end".into() } else { backquoted(found) };
        let unfinished = self.floor().checked_sub(1).map(|index| &self.stack[index]);
        let Some((state, begun)) = unfinished.and_then(|begun| Some((begun.state?, begun.span)))
        else {
            let hint = "no unfinished operation continues with this word";
            return error(Code::UnexpectedSymbol, span, format!("{found} cannot stand here"), hint);
        };
        let next = self.trie.after_operand(state).unwrap_or(&self.trie.states[state]);
        let words: Vec<_> = next
            .words
            .keys()
            .map(|&word| if word == BESIDE { "an operand".into() } else { format!("`{word}`") })
            .collect();
        let pattern: Vec<_> =
            self.trie.operators[next.example].shape().map(|word| word.unwrap_or("_")).collect();
        let message = format!("expected {}, but found {found}", words.join(" or "));
        let hint = format!("its pattern is `{}`", pattern.join(" "));
        let error = Diagnostic::error(Code::UnexpectedSymbol, span, message);
        vec![error.also(begun, "for this operation").hint(hint)]
    }
}
