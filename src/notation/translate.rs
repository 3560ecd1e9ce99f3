//! Reads and translates the sentences of a table's operators.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::describe::{self, Log};
use super::doubts::{clash, foreign_marks, implied_product, stray_comma};
use super::infix::{Reader, Trie};
use super::operator::OperatorId;
use super::polish::{self, Ending, PolishWord};
use super::print::{Brackets, TreePrinter};
use super::sentence::{POWERS, is_number};
use super::tree::{Forest, Label, NodeId};
use super::{Fixity, OperatorTable, Read, Target, words};
use crate::scan::split::{self, Line, Role, has_paired_brackets};
use crate::source::{Code, Diagnostic, Span, excerpt};
use crate::step::{Observer, Unobserved};

impl OperatorTable {
    pub(super) fn translate_text(
        &self,
        text: &str,
        from: Fixity,
        to: Target,
        warnings: &mut Vec<Diagnostic>,
    ) -> Read<String> {
        let forest = match from {
            Fixity::Infix => {
                let (forest, read) = self.read_observed(text, warnings, &mut Unobserved);
                read.map(|()| forest)?
            }
            Fixity::Postfix | Fixity::Prefix => self.read_polish(text, from, warnings)?,
        };
        warnings.extend(self.operand_warnings(&forest, from, to));
        let printer = TreePrinter { forest: &forest, operators: &self.operators };
        if !matches!(to, Target::Infix | Target::Bracketed) {
            return Ok(printer.print(to, Brackets::Needed));
        }
        self.print_infix(&printer, to).ok_or_else(|| vec![self.why_misread(&forest)])
    }

    /// Prints infix, and checks that it reads back as the same trees, because patterns can share
    /// words in ways that no rule foresees. A sentence that would be misread gets more brackets.
    /// Returns `None` if no form reads back.
    pub(super) fn print_infix(&self, printer: &TreePrinter, to: Target) -> Option<String> {
        let forest = printer.forest;
        let trie = Trie::new(&self.operators);
        let reads_as = |printed: &str, nodes: Range<NodeId>| {
            let (again, read) = self.read_with(&trie, printed, &mut Vec::new(), &mut Unobserved);
            read.is_ok() && again.has_labels_of(&forest.nodes[nodes])
        };
        let if_it_reads_back =
            |printed: String| reads_as(&printed, 0..forest.nodes.len()).then_some(printed);
        let enclosed = |sentence: &str| format!("({})\n", sentence.trim_end());
        let sentence_by_sentence = || {
            let mut printed = String::new();
            // A sentence may run on into the next, so each is read back together with the previous
            // sentence.
            let mut above = String::new();
            let mut first_node = 0;
            for &root in &forest.roots {
                let usual = printer.sentence(root, to, Brackets::Needed);
                let apart = printer.sentence(root, Target::Infix, Brackets::Apart);
                let forms = [usual.clone(), enclosed(&usual), apart];
                let forms_above = [above.clone(), enclosed(&above)];
                let mut pairs =
                    forms_above.iter().flat_map(|above| forms.iter().map(move |it| (above, it)));
                let (first, second) = pairs.find(|(first, second)| {
                    reads_as(&format!("{first}{second}"), first_node..root + 1)
                })?;
                printed.push_str(first);
                above = second.clone();
                first_node = forest.postorder(root).start;
            }
            Some(printed + &above)
        };
        if_it_reads_back(printer.print(to, Brackets::Needed))
            .or_else(|| if_it_reads_back(sentence_by_sentence()?))
            .or_else(|| if_it_reads_back(printer.print(Target::Infix, Brackets::Apart)))
    }

    /// Returns a function that finds the operator that a word of a Polish string names.
    pub(super) fn finder_of_names(&self) -> impl Fn(&str) -> Option<OperatorId> {
        let ids = self.operators.iter().enumerate();
        let names: FxHashMap<_, _> = ids.map(|(id, it)| (it.name.as_str(), id)).collect();
        move |word: &str| -> Option<OperatorId> {
            let power = || POWERS.iter().find_map(|name| names.get(name));
            let exact = names.get(word).or_else(|| names.get(&*self.vocabulary.respelt(word)));
            exact.or_else(|| POWERS.contains(&word).then(power)?).copied()
        }
    }

    pub(super) fn read_polish(
        &self,
        text: &str,
        from: Fixity,
        warnings: &mut Vec<Diagnostic>,
    ) -> Read<Forest> {
        let operator = self.finder_of_names();
        let marks: FxHashSet<_> = self.operators.iter().flat_map(|it| it.name.chars()).collect();
        let is_in_operator = |c: char| {
            let is_mark = !c.is_alphanumeric() && c != '_';
            is_mark && (marks.contains(&c) || operator(c.encode_utf8(&mut [0; 4])).is_some())
        };
        let role = |word: &str| {
            if let Some(id) = operator(word) {
                return Role::new(self.operators[id].arity(), 1);
            }
            let before_brackets = word.split(['[', '{', '(']).next().unwrap_or(word);
            let holds_operator = before_brackets.contains(is_in_operator) && !is_number(word)
                || word.contains(',') && word.split(',').any(|part| operator(part).is_some());
            let has_separator = word.len() > 1 && (word.ends_with(',') || word.starts_with(','));
            if holds_operator || has_separator || !has_paired_brackets(word) {
                Role::SUSPECT
            } else {
                Role::OPERAND
            }
        };
        let mut lines = Vec::new();
        // For each line that is not empty: the places of its words, and whether a `;` ends the
        // line.
        let mut places: Vec<(Vec<Span>, bool)> = Vec::new();
        for (line, semicolon) in text.lines().flat_map(|it| self.vocabulary.split_at_semicolons(it))
        {
            let line: Line = words(line).map(|word| (role(word), Span::of(text, word))).collect();
            if !line.is_empty() {
                places.push((line.iter().map(|&(_, span)| span).collect(), false));
                lines.push(line);
            }
            if let Some((_, has_semicolon)) = places.last_mut() {
                *has_semicolon |= semicolon.is_some();
            }
        }
        let split =
            split::split(text, &lines, from == Fixity::Prefix, &mut |word| Some(role(word)));
        if split.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(split.diagnostics);
        }
        warnings.extend(split.diagnostics);
        for (index, words) in split.changed {
            places[index].0 = words;
        }
        let mut all = Vec::new();
        for (line, has_semicolon) in places {
            for span in line {
                let word = &text[span.range()];
                let word = operator(word)
                    .map_or_else(|| PolishWord::Operand(word.into()), PolishWord::Operator);
                all.push((word, span, Ending::Nothing));
            }
            match all.last_mut() {
                Some((.., ending)) if has_semicolon => *ending = Ending::Sentence,
                Some((.., ending @ Ending::Nothing)) => *ending = Ending::Line,
                _ => {}
            }
        }
        let forest = polish::read(all, &self.operators, from)
            .map_err(|error| vec![split.hints.apply(*error)])?;
        warnings.extend(stray_comma(&forest));
        Ok(forest)
    }

    fn why_misread(&self, forest: &Forest) -> Diagnostic {
        let is_misread = |operand: &str| {
            self.vocabulary.has(operand) || self.vocabulary.split(operand).len() != 1
        };
        let misread = forest.nodes.iter().find_map(|node| match &node.label {
            Label::Operand(operand) if is_misread(operand) => Some((operand, node.span)),
            _ => None,
        });
        let span = misread.map_or(Span::default(), |(_, span)| span);
        let error =
            Diagnostic::error(Code::NameClash, span, "in infix this would not read back the same");
        match misread {
            Some((operand, _)) => error.hint(self.fix_for_operand(operand)),
            None => {
                error.hint("the table's patterns are too much alike; give them different words")
            }
        }
    }

    /// The hint for an operand of a Polish string that infix would not read as one operand.
    fn fix_for_operand(&self, operand: &str) -> String {
        let shown = excerpt(operand);
        let respelt = self.vocabulary.respelt(operand);
        for operator in &self.operators {
            let shape: Vec<_> = operator.shape().collect();
            if let [Some(sign), None] = shape[..]
                && let Some(number) = respelt.strip_prefix(sign).filter(|rest| is_number(rest))
            {
                let number = excerpt(number);
                let name = &operator.name;
                return format!(
                    "in infix the sign of `{shown}` is an operator; write `{number} {name}` in postfix, or `{name} {number}` in prefix"
                );
            }
        }
        let rule = "an operand must hold no bracket and no word of a pattern";
        if self.vocabulary.split(operand).len() == 1 {
            return rule.into();
        }
        format!(
            "`{shown}` is read as one operand, and {rule}; if it is meant as several words, put blanks between them and check that no operator is missing"
        )
    }

    /// Reads infix. Returns the trees, which are incomplete after an error, and the outcome.
    pub(super) fn read_observed<O: Observer>(
        &self,
        text: &str,
        warnings: &mut Vec<Diagnostic>,
        observer: &mut O,
    ) -> (Forest, Read<()>) {
        self.read_with(&Trie::new(&self.operators), text, warnings, observer)
    }

    fn read_with<O: Observer>(
        &self,
        trie: &Trie,
        text: &str,
        warnings: &mut Vec<Diagnostic>,
        observer: &mut O,
    ) -> (Forest, Read<()>) {
        let mut reader = Reader::new(trie);
        reader.has_built_in_table = self.is_built_in;
        reader.log = O::WATCHING.then(|| Log::new(observer.view()));
        let read = self.read_sentences(text, &mut reader, warnings, |reader, word, span| {
            let taken = match word {
                Some(word) if self.vocabulary.has(word) => reader.word(word, span),
                Some(word) => reader.operand(word, span),
                None => reader.end(span),
            };
            let error = taken.as_ref().err().and_then(|errors| errors.first());
            describe::report(reader, trie, (word, span), error, observer);
            taken
        });
        (reader.into_forest(), read)
    }

    /// Calls `take` with each word, and with `None` at the end of each sentence. A sentence ends
    /// with its line, unless it is incomplete or the next line continues it. A `;` always ends
    /// the sentence.
    fn read_sentences(
        &self,
        text: &str,
        reader: &mut Reader,
        warnings: &mut Vec<Diagnostic>,
        mut take: impl FnMut(&mut Reader, Option<&str>, Span) -> Read<()>,
    ) -> Read<()> {
        let mut end = None;
        let mut joined = None;
        for (line, semicolon) in text.lines().flat_map(|it| self.vocabulary.split_at_semicolons(it))
        {
            let start = Span::of(text, line).start;
            for (index, (word, in_line)) in self.vocabulary.split(line).into_iter().enumerate() {
                let span = Span { start: start + in_line.start, end: start + in_line.end };
                let is_sign = matches!(&*word, "+" | "-" | "−") || self.vocabulary.is_prefix(&word);
                if let Some(end) = end
                    && index == 0
                    && reader.is_complete_before(&word)
                {
                    take(reader, None, end)?;
                } else if in_line.start == 0 && is_sign && reader.is_complete() {
                    joined.get_or_insert(span);
                }
                take(reader, Some(&word), span)?;
                end = Some(Span { start: span.end, ..span });
            }
            if let Some(semicolon) = semicolon
                && end.take().is_some()
            {
                take(reader, None, Span::of(text, semicolon))?;
            }
        }
        warnings.extend(joined.map(|sign| {
            Diagnostic::warning(Code::Ambiguous, sign, "this sign joins its line to the one above")
                .hint("for a sentence of its own, put the line in brackets; to go on with the one above, indent it")
        }));
        end.map_or(Ok(()), |end| take(reader, None, end))
    }

    /// Returns the warnings about operands, for a translation from `from` to `to`.
    pub(super) fn operand_warnings(
        &self,
        forest: &Forest,
        from: Fixity,
        to: Target,
    ) -> Vec<Diagnostic> {
        let names: FxHashSet<_> = self.operators.iter().map(|it| it.name.as_str()).collect();
        let is_operator = |mark: char| {
            let mark = mark.to_string();
            let mark = self.vocabulary.respelt(&mark);
            from != Fixity::Infix && names.contains(&*mark)
        };
        let times = self.vocabulary.respelt("*");
        foreign_marks(forest, is_operator)
            .chain(implied_product(forest, self.vocabulary.has(&times).then_some(&times)))
            .chain(clash(forest, to, |operand| names.contains(operand)))
            .collect()
    }
}
