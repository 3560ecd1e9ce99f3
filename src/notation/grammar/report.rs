//! The report of `gier grammar`, as text and as JSON.

use std::io::{self, Write};

use anstyle::Style;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::compound::Compound;
use super::partition::Partition;
use super::relation::{END_MARKERS, Relations, SIGNS};
use super::{Grammar, START, SymbolClass, SymbolId};
use crate::notation::Read;
use crate::present::{Appearance, STRONG, pad, table};

pub(crate) struct Report<'a> {
    grammar: &'a Grammar,
    partition: Partition,
    compounds: Vec<Compound>,
    relations: Relations,
}

/// The report as JSON. Each type parameter is a [`Streamed`] list.
#[derive(Serialize)]
struct ReportJson<'a, Compounds, Conflicts, Triples> {
    compound_operators: Compounds,
    conflicts: Conflicts,
    /// The productions that keep the grammar from being an operator/operand grammar.
    obstacles: Vec<String>,
    operands: Vec<&'a str>,
    operator_operand: bool,
    operators: Vec<&'a str>,
    precedence: bool,
    /// Each relation is a list of the left operator, the sign and the right operator.
    relations: Triples,
}

#[derive(Serialize)]
struct CompoundJson<'a> {
    left: &'a str,
    name: &'a str,
    right: Vec<&'a str>,
}

/// Two relations that hold between the same operators, and the production that gives each.
#[derive(Serialize)]
struct ConflictJson<'a> {
    left: &'a str,
    productions: [String; 2],
    relations: [char; 2],
    right: &'a str,
}

/// A list that is written one member at a time, from the iterator that the function returns.
struct Streamed<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Streamed<F> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        json.collect_seq(self.0())
    }
}

/// Makes serde write an escape for each character that the appearance cannot show.
struct Escaping(Appearance);

impl Formatter for Escaping {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        out.write_all(self.0.escape_json(text).as_bytes())
    }
}

impl<'a> Report<'a> {
    pub fn new(grammar: &'a Grammar) -> Read<Report<'a>> {
        let partition = grammar.partition()?;
        let (mut compounds, relations) = match partition.obstacle {
            None => {
                (grammar.compounds(&partition.classes)?, Relations::of(grammar, &partition.classes))
            }
            Some(_) => (Vec::new(), Relations(Default::default())),
        };
        compounds.retain(|compound| compound.right.len() > 1);
        Ok(Report { grammar, partition, compounds, relations })
    }

    fn name(&self, symbol: SymbolId) -> &str {
        self.grammar
            .names
            .get(symbol)
            .map_or_else(|| END_MARKERS[symbol - self.grammar.names.len()], String::as_str)
    }

    fn members(&self, class: SymbolClass) -> Vec<SymbolId> {
        (0..self.partition.classes.len())
            .filter(|&symbol| self.partition.classes[symbol] == class)
            .collect()
    }

    fn production(&self, index: usize) -> String {
        if index < self.grammar.productions.len() {
            self.grammar.production(index)
        } else {
            format!("⊢ {} ⊣", self.name(START))
        }
    }

    fn is_precedence(&self) -> bool {
        self.partition.obstacle.is_none() && self.relations.conflicts().next().is_none()
    }

    /// Writes one JSON object. Its lists can have a million members, so each is written as it is made.
    pub fn write_json(&self, out: &mut dyn Write, appearance: Appearance) -> io::Result<()> {
        let names = |symbols: &[SymbolId]| {
            symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>()
        };
        let compounds = || {
            self.compounds.iter().map(|it| CompoundJson {
                left: self.name(it.left),
                name: &it.name,
                right: names(&it.right),
            })
        };
        let conflicts = || {
            self.relations.conflicts().map(|((left, right), pair)| ConflictJson {
                left: self.name(left),
                productions: pair.map(|(_, production)| self.production(production)),
                relations: pair.map(|(sign, _)| sign),
                right: self.name(right),
            })
        };
        let relations = || {
            self.relations.0.iter().flat_map(|(&(left, right), witnesses)| {
                let holding = SIGNS.iter().zip(witnesses).filter(|(_, witness)| witness.is_some());
                holding.map(move |(sign, _)| (self.name(left), sign, self.name(right)))
            })
        };
        let blamed = self.partition.obstacle.iter().flat_map(|obstacle| obstacle.words().1);
        let report = ReportJson {
            compound_operators: Streamed(compounds),
            conflicts: Streamed(conflicts),
            obstacles: blamed.map(|&index| self.production(index)).collect(),
            operands: names(&self.members(SymbolClass::Operand)),
            operator_operand: self.partition.obstacle.is_none(),
            operators: names(&self.members(SymbolClass::Operator)),
            precedence: self.is_precedence(),
            relations: Streamed(relations),
        };
        report.serialize(&mut serde_json::Serializer::with_formatter(
            &mut *out,
            Escaping(appearance),
        ))?;
        writeln!(out)
    }

    pub fn write(&self, out: &mut dyn Write, appearance: Appearance) -> io::Result<()> {
        let heading =
            |out: &mut dyn Write, text: &str| writeln!(out, "{}", appearance.paint(STRONG, text));
        let line =
            |out: &mut dyn Write, text: String| writeln!(out, "  {}", appearance.spell(&text));
        match &self.partition.obstacle {
            None => heading(out, "This is an operator/operand grammar.")?,
            Some(obstacle) => {
                let (why, productions) = obstacle.words();
                heading(out, "This is not an operator/operand grammar:")?;
                let has_given = !self.grammar.given.is_empty();
                writeln!(out, "{why}{}", if has_given { ", with the classes given" } else { "" })?;
                productions.iter().try_for_each(|&index| line(out, self.production(index)))?;
            }
        }
        if !self.partition.classes.is_empty() {
            let members = |class| self.grammar.spelt(&self.members(class));
            line(out, format!("operators  {}", members(SymbolClass::Operator)))?;
            line(out, format!("operands   {}", members(SymbolClass::Operand)))?;
        }
        if self.partition.obstacle.is_some() {
            return Ok(());
        }
        heading(out, "\nCompound operators")?;
        let width = self
            .compounds
            .iter()
            .map(|it| appearance.spell(it.distinct_name()).chars().count())
            .max()
            .unwrap_or(0);
        for compound in &self.compounds {
            let written_out = compound.right != self.grammar.productions[compound.production].right;
            let form = if written_out {
                format!(", as {}", self.grammar.spelt(&compound.right))
            } else {
                String::new()
            };
            let name = appearance.spell(compound.distinct_name());
            let production = self.production(compound.production);
            line(out, format!("{}  {production}{form}", pad(&name, width)))?;
        }
        heading(out, "\nPrecedence relations, from the operator of the row to that of the column")?;
        table::write_grid(out, appearance, &self.grid(appearance))?;
        if self.is_precedence() {
            return heading(out, "\nThis is a precedence grammar.");
        }
        heading(out, "\nThis is not a precedence grammar. These relations conflict:")?;
        for ((left, right), pair) in self.relations.conflicts() {
            for (sign, production) in pair {
                let relation = format!("{} {sign} {}", self.name(left), self.name(right));
                line(out, format!("{relation}  by  {}", self.production(production)))?;
            }
        }
        Ok(())
    }

    fn grid(&self, appearance: Appearance) -> Vec<(Style, Vec<String>)> {
        let operators = self.members(SymbolClass::Operator);
        let opening = self.grammar.names.len();
        let name = |symbol| appearance.spell(self.name(symbol)).into_owned();
        let columns = || operators.iter().copied().chain([opening + 1]);
        let cell = |pair| {
            SIGNS
                .iter()
                .zip(self.relations.0.get(&pair).unwrap_or(&[None; 4]))
                .filter_map(|(sign, witness)| witness.map(|_| sign))
                .collect()
        };
        let row = |left| {
            let cells = columns().map(|right| cell((left, right)));
            (Style::new(), std::iter::once(name(left)).chain(cells).collect())
        };
        let header = (STRONG, std::iter::once(String::new()).chain(columns().map(name)).collect());
        std::iter::once(header)
            .chain(std::iter::once(opening).chain(operators.iter().copied()).map(row))
            .collect()
    }
}
