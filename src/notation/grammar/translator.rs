//! Translation between a grammar's own language and its postfix and prefix ones (Nummi III.4).

use rustc_hash::FxHashMap;

use super::compound::Compound;
use super::earley::{Branch, BranchId, Earley, NoReading, Readings, Rule};
use super::{Grammar, START, SymbolClass, SymbolId};
use crate::notation::operator::{Bracketing, Operator, Piece};
use crate::notation::print::{Brackets, TreePrinter};
use crate::notation::tree::Forest;
use crate::notation::{Fixity, Read, Target, words};
use crate::source::{Code, Diagnostic, Span, excerpt, nearest, shorten};

const LONGEST_SENTENCE: usize = 10_000;

pub(crate) struct Translator {
    grammar: Grammar,
    classes: Vec<SymbolClass>,
    compounds: Vec<Compound>,
    /// One operator for each distinct pattern. In the postfix and prefix grammars these are
    /// terminals, numbered after the grammar's own symbols.
    operators: Vec<Operator>,
    /// The operator of each compound, if it has one. `compound_of` gives each operator's first
    /// compound.
    operator_of: Vec<Option<usize>>,
    compound_of: Vec<usize>,
}

impl Translator {
    pub fn new(grammar: Grammar) -> Read<Translator> {
        let partition = grammar.partition()?;
        if let Some((why, productions)) =
            partition.obstacle.as_ref().map(|obstacle| obstacle.words())
        {
            let spans = productions.iter().map(|&index| grammar.productions[index].span);
            let mut spans = spans.rev().chain(grammar.given.iter().map(|given| given.2)).take(12);
            let error = Diagnostic::error(
                Code::BadGrammar,
                spans.next().unwrap_or_default(),
                format!("this is not an operator/operand grammar: {why}"),
            );
            return Err(vec![
                spans
                    .fold(error, |error, span| error.also(span, ""))
                    .hint("`gier grammar` says more"),
            ]);
        }
        let classes = partition.classes;
        let mut known = FxHashMap::default();
        let compounds = grammar.compounds(&classes)?;
        let mut operators = Vec::new();
        let mut compound_of = Vec::new();
        let operator = |(index, compound): (usize, &Compound)| {
            let words: Vec<_> = compound
                .right
                .iter()
                .map(|&symbol| {
                    (classes[symbol] == SymbolClass::Operator)
                        .then(|| grammar.names[symbol].clone())
                })
                .collect();
            (words.len() > 1).then(|| {
                *known.entry(words).or_insert_with_key(|words| {
                    let pattern = words
                        .iter()
                        .enumerate()
                        .map(|(at, word)| Piece { word: word.clone(), after_blank: at > 0 })
                        .collect();
                    operators.push(Operator {
                        name: compound.name.clone(),
                        pattern,
                        priority: None,
                        bracketing: Bracketing::Usual,
                    });
                    compound_of.push(index);
                    operators.len() - 1
                })
            })
        };
        let operator_of = compounds.iter().enumerate().map(operator).collect();
        Ok(Translator { grammar, classes, compounds, operators, operator_of, compound_of })
    }

    /// The associated postfix or prefix grammar.
    pub fn associated(&self, fixity: Fixity) -> String {
        self.grammar.associated(&self.classes, &self.compounds, fixity)
    }

    pub(in crate::notation) fn translate(
        &self,
        text: &str,
        from: Fixity,
        to: Target,
    ) -> Read<String> {
        let forest = self.read(text, from)?;
        let printed =
            TreePrinter { forest: &forest, operators: &self.operators }.print(to, Brackets::Never);
        let has_namesakes = self.compounds.iter().any(|compound| compound.has_namesake);
        let fixity = match to {
            Target::Postfix if has_namesakes => Fixity::Postfix,
            Target::Prefix if has_namesakes => Fixity::Prefix,
            _ => return Ok(printed),
        };
        // Two operators share a name. Keep the short names, unless they make the result ambiguous.
        if self.read(&printed, fixity).is_ok() {
            return Ok(printed);
        }
        let renamed = self.operators.iter().zip(&self.compound_of).map(|(operator, &compound)| {
            Operator { name: self.compounds[compound].distinct_name().into(), ..operator.clone() }
        });
        Ok(TreePrinter { forest: &forest, operators: &renamed.collect::<Vec<_>>() }
            .print(to, Brackets::Never))
    }

    /// Maps each word to the terminals that it may stand for.
    fn vocabulary(&self, fixity: Fixity) -> FxHashMap<&str, Vec<SymbolId>> {
        let grammar = &self.grammar;
        let mut vocabulary = FxHashMap::<&str, Vec<SymbolId>>::default();
        for (symbol, name) in
            grammar.names.iter().enumerate().filter(|&(symbol, _)| !grammar.is_nonterminal[symbol])
        {
            if fixity == Fixity::Infix || self.classes[symbol] == SymbolClass::Operand {
                vocabulary.entry(name).or_default().push(symbol);
            }
        }
        if fixity == Fixity::Infix {
            return vocabulary;
        }
        for (operator, &compound) in self.compound_of.iter().enumerate() {
            for name in [&self.compounds[compound].name, &self.compounds[compound].full_name] {
                vocabulary.entry(name).or_default().push(grammar.names.len() + operator);
            }
        }
        vocabulary
    }

    fn rules(&self, fixity: Fixity) -> Vec<Rule> {
        let rule = |(compound, &operator): (&Compound, &Option<usize>)| {
            let label = operator?;
            let mut right = compound.right.clone();
            if fixity != Fixity::Infix {
                right.retain(|&symbol| self.classes[symbol] == SymbolClass::Operand);
                let place = if fixity == Fixity::Prefix { 0 } else { right.len() };
                right.insert(place, self.grammar.names.len() + label);
            }
            Some(Rule { left: compound.left, right, label })
        };
        self.compounds.iter().zip(&self.operator_of).filter_map(rule).collect()
    }

    fn read(&self, text: &str, fixity: Fixity) -> Read<Forest> {
        let vocabulary = self.vocabulary(fixity);
        let symbols = self.grammar.names.len();
        let sentence = split(text, &vocabulary)?;
        let terminals: Vec<_> = sentence.iter().map(|word| vocabulary[word].clone()).collect();
        let mut aliases = self.grammar.aliases();
        aliases.extend((symbols..symbols + self.operators.len()).map(|operator| vec![operator]));
        let is_operand: Vec<_> = (0..aliases.len())
            .map(|symbol| self.classes.get(symbol) == Some(&SymbolClass::Operand))
            .collect();
        let whole = Span::of(text, text.trim());
        let parsed =
            Earley { rules: &self.rules(fixity), aliases: &aliases, is_operand: &is_operand }
                .parse(START, &terminals)
                .map_err(|failure| {
                    let NoReading::Stuck(at, expected) = failure else {
                        let error = Diagnostic::error(
                            Code::GrammarLimit,
                            whole,
                            "parsing this sentence takes more than 20 million steps",
                        );
                        return vec![error.hint(
                    "shorten it; an ambiguous or right-recursive grammar is slow on a long one",
                )];
                    };
                    let name = |&symbol: &SymbolId| match symbol.checked_sub(symbols) {
                        Some(operator) => Some(format!("`{}`", self.operators[operator].name)),
                        None => (!self.grammar.is_nonterminal[symbol])
                            .then(|| format!("`{}`", self.grammar.names[symbol])),
                    };
                    let expected: Vec<_> = expected.iter().filter_map(name).take(12).collect();
                    let (span, message) = match sentence.get(at) {
                        Some(word) => (
                            Span::of(text, word),
                            format!("`{word}` cannot stand here in a sentence of the grammar"),
                        ),
                        None => (
                            Span { start: whole.end, ..whole },
                            "the sentence ends too soon".into(),
                        ),
                    };
                    let hint = if expected.is_empty() {
                        "the sentence is complete before it".into()
                    } else {
                        format!("expected one of: {}", expected.join(", "))
                    };
                    vec![Diagnostic::error(Code::UnexpectedSymbol, span, message).hint(hint)]
                })?;
        let mut forests: Vec<_> =
            parsed.trees.iter().map(|&tree| self.forest(&parsed, tree)).collect();
        if forests.len() == 1 {
            return Ok(forests.remove(0));
        }
        let reading = |forest| {
            TreePrinter { forest, operators: &self.operators }
                .print(Target::Bracketed, Brackets::Never)
        };
        let error = Diagnostic::error(Code::Ambiguous, whole, "the sentence is ambiguous");
        let error = ["one reading", "another"].iter().zip(&forests).fold(
            error,
            |error, (which, forest)| {
                error.note(format!("{which}: {}", shorten(reading(forest).trim_end(), 2000)))
            },
        );
        Err(vec![error.hint("change the grammar so that it allows just one")])
    }

    fn forest(&self, parsed: &Readings, tree: BranchId) -> Forest {
        let mut forest = Forest::default();
        let mut tasks = vec![(tree, false)];
        while let Some((id, children_done)) = tasks.pop() {
            match parsed.values[id as usize] {
                Branch::Nil => {}
                Branch::Leaf(symbol) => {
                    forest.push_operand(&self.grammar.names[symbol], Span::default())
                }
                Branch::More(earlier, last) => tasks.extend([(last, false), (earlier, false)]),
                Branch::Node(operator, _) if children_done => forest.push_operator(
                    operator,
                    self.operators[operator].arity(),
                    Span::default(),
                ),
                Branch::Node(_, children) => tasks.extend([(id, true), (children, false)]),
            }
        }
        forest
    }
}

/// Splits a sentence into words. Where no space separates the words, the longest terminal is taken.
fn split<'t>(text: &'t str, vocabulary: &FxHashMap<&str, Vec<SymbolId>>) -> Read<Vec<&'t str>> {
    let mut sentence = Vec::new();
    for chunk in words(text) {
        let mut rest = chunk;
        while !rest.is_empty() {
            let longest = vocabulary.get_key_value(rest).map(|(word, _)| word).or_else(|| {
                vocabulary
                    .keys()
                    .filter(|word| rest.starts_with(**word))
                    .max_by_key(|word| word.len())
            });
            let Some(word) = longest else {
                let message = format!("`{}` is not a word of this language", excerpt(chunk));
                let hint = match nearest(chunk, vocabulary.keys().copied()) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "a sentence is made of the grammar's terminals; check `--from`".into(),
                };
                let span = Span::of(text, chunk);
                return Err(vec![
                    Diagnostic::error(Code::UnexpectedSymbol, span, message).hint(hint),
                ]);
            };
            if sentence.len() == LONGEST_SENTENCE {
                let error = Diagnostic::error(
                    Code::GrammarLimit,
                    Span::of(text, &rest[..word.len()]),
                    "a sentence of a grammar has at most 10,000 words",
                );
                return Err(vec![error.hint("an operator table has no such limit")]);
            }
            sentence.push(&rest[..word.len()]);
            rest = &rest[word.len()..];
        }
    }
    Ok(sentence)
}
