//! `gier translate`, `gier grammar` and `gier closure`

use std::io::Write;

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::args::{
    ClosureArgs, FixityName, GrammarArgs, PolishName, TargetName, TextOrJson, TranslateArgs,
};
use super::batch::Results;
use super::{CommandResult, Exit, Failure, Terminal, files};
use crate::notation::grammar::report::Report;
use crate::notation::grammar::{self, Translator};
use crate::notation::{self, Fixity, Language, OperatorTable, Target};
use crate::present::pad;
use crate::source::{Code, Diagnostic, Source};

/// A translation as a line of JSON.
#[derive(Serialize)]
struct TranslationJson<'a> {
    line: usize,
    result: &'a str,
}

impl Terminal {
    /// Returns what was read from `source`. If the reading failed, shows its errors and returns
    /// `None`.
    fn accept<T>(&self, source: &Source, read: Result<T, Vec<Diagnostic>>) -> Option<T> {
        read.map_err(|errors| self.report(source, &errors)).ok()
    }

    /// Reads a table of operators, and shows its errors and warnings.
    pub(super) fn table(&self, source: &Source) -> Option<OperatorTable> {
        let table = self.accept(source, OperatorTable::read(source))?;
        self.report(source, table.warnings());
        Some(table)
    }

    fn grammar(&self, source: &Source) -> Option<grammar::Grammar> {
        let grammar = self.accept(source, grammar::Grammar::read(source))?;
        self.report(source, &grammar.warnings);
        Some(grammar)
    }

    fn translator(&self, source: &Source) -> Option<Translator> {
        self.accept(source, Translator::new(self.grammar(source)?))
    }
}

pub(super) fn translate(args: &TranslateArgs, terminal: Terminal) -> CommandResult {
    let language = match (&args.operators, &args.grammar) {
        (Some(path), _) => terminal.table(&files::read_table(path)?).map(Language::Table),
        (_, Some(path)) => terminal.translator(&files::read_source(path)?).map(Language::Grammar),
        _ => Some(Language::Algol(args.numbers.machine())),
    };
    let Some(language) = language else { return Ok(Exit::Faulty) };
    let from = match args.from {
        FixityName::Infix => Fixity::Infix,
        FixityName::Postfix => Fixity::Postfix,
        FixityName::Prefix => Fixity::Prefix,
    };
    let target = match args.target {
        TargetName::Infix => Target::Infix,
        TargetName::Bracketed => Target::Bracketed,
        TargetName::Postfix => Target::Postfix,
        TargetName::Prefix => Target::Prefix,
        TargetName::Operands => Target::Operands,
        TargetName::Tree => Target::Tree,
        TargetName::Dot => Target::Dot { ascii: terminal.results.ascii },
    };
    let inputs = [&args.input.path, &args.operators, &args.grammar].into_iter().flatten();
    let mut results = Results::new(args.to.open(terminal, inputs)?, terminal, &args.batch);
    let exit = results.for_each(&args.input, &args.batch, &mut |source, results| {
        let (text, warnings) = match notation::translate(source, &language, from, target) {
            Ok(translated) => translated,
            Err(errors) => return results.report(source, &errors),
        };
        results.report(source, &warnings)?;
        if results.is_json {
            let line = results.line_of_result(1);
            results
                .out
                .write_json(&TranslationJson { line, result: text.trim_end_matches('\n') })?;
        } else {
            results.out.write_text(&text)?;
        }
        Ok(Exit::Done)
    })?;
    results.out.finish(exit)
}

pub(super) fn grammar(args: &GrammarArgs, terminal: Terminal) -> CommandResult {
    let source = args.input.read()?;
    let mut out = args.to.open(terminal, &args.input.path)?;
    if let Some(fixity) = args.associated {
        let Some(translator) = terminal.translator(&source) else { return Ok(Exit::Faulty) };
        let fixity = if fixity == PolishName::Prefix { Fixity::Prefix } else { Fixity::Postfix };
        out.write_text(&grammar::respelt(&translator.associated(fixity), out.appearance))?;
        return out.finish(Exit::Done);
    }
    let Some(grammar) = terminal.grammar(&source) else { return Ok(Exit::Faulty) };
    let Some(report) = terminal.accept(&source, Report::new(&grammar)) else {
        return Ok(Exit::Faulty);
    };
    let appearance = out.appearance;
    match args.format {
        TextOrJson::Text => report.write(&mut out, appearance)?,
        TextOrJson::Json => report.write_json(&mut out, appearance)?,
    }
    out.finish(Exit::Done)
}

pub(super) fn closure(args: &ClosureArgs, terminal: Terminal) -> CommandResult {
    let machine = args.numbers.machine();
    let value = |text: &String| {
        let refusal = || {
            Failure::Usage(format!(
                "`{text}` is not a value\n  = hint: give numbers, or `true` and `false`, with blanks between them"
            ))
        };
        crate::scan::read_value(text, machine).ok_or_else(refusal)
    };
    let values = args.values.iter().map(value).collect::<Result<Vec<_>, _>>()?;
    let source = files::read_table(&args.operators)?;
    let Some(table) = terminal.table(&source) else {
        return Ok(Exit::Faulty);
    };
    let closure = notation::closure::Closure::new(&table, &source, machine, args.max_elements);
    let Some(mut closure) = terminal.accept(&source, closure) else {
        return Ok(Exit::Faulty);
    };
    let errors = closure.compute(&values).err().unwrap_or_default();
    let in_run = |error: &Diagnostic| {
        matches!(error.code, Code::ClosureLimit | Code::Overflow | Code::ZeroDivide | Code::Domain)
    };
    if !errors.iter().all(in_run) {
        return Ok(terminal.report(&source, &errors));
    }
    let mut out = args.to.open(terminal, [&args.operators])?;
    let rows: Vec<_> = closure.rows().collect();
    let [value_width, level_width] =
        [0, 1].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    for [value, level, expression] in &rows {
        out.write_text(&format!(
            "{}  {}  {expression}\n",
            pad(value, value_width),
            pad(level, level_width)
        ))?;
    }
    out.flush()?;
    if terminal.report(&source, &errors) != Exit::Done {
        return Ok(Exit::RunFailed);
    }
    out.finish(Exit::Done)
}
