//! An interactive session: entries that share their declarations and values.
//!
//! A new entry is compiled together with the earlier entries that it needs, each in a scope of its
//! own. So a name may be declared again, and the work does not grow with the session. Only the new
//! entry is run, and it starts from the values that earlier runs left.

use std::collections::BTreeSet;
use std::io::{BufRead, Write};

use rustc_hash::FxHashMap;

use super::compile::{Compilation, Keep};
use super::options::Options;
use super::run::RunOptions;
use crate::polish::outside_routines;
use crate::runtime::Kept;
use crate::scan::possible_names;
use crate::source::{Code, Diagnostic, MOST_DIAGNOSTICS, Pos, Source, nearest};
use crate::step::Unobserved;
use crate::tables::{Decl, Kind, MAIN, Origin, Tables};

/// A misspelt name is compared with at most this many of the session's names.
const NEAREST_NAMES: usize = 2000;

/// The number of an entry that declares something.
type EntryNumber = usize;

#[derive(Clone)]
struct EntryText {
    text: String,
    first_line: usize,
    /// The earlier entries whose names it may use.
    uses: BTreeSet<EntryNumber>,
}

pub(crate) struct Session {
    options: Options,
    /// The entries that declare anything, each with the values of what it declares.
    entries: Vec<(EntryText, Kept)>,
    /// The latest entry to declare each name.
    names: FxHashMap<String, EntryNumber>,
    /// The first entry with a declaration. In later entries an undeclared name is an error, and is
    /// not assumed to be a variable.
    first_declaration: Option<EntryNumber>,
    next_line: usize,
    /// A run calls this function now and then, and stops if it returns `true`.
    pub interrupt: Option<&'static dyn Fn() -> bool>,
}

/// A source made of the earlier entries that a new entry needs, followed by the new entry.
pub(crate) struct SessionEntry {
    pub source: Source,
    pub options: Options,
    /// Where the new entry begins in the source.
    pub start: Pos,
    own: EntryText,
    /// The earlier entries, each with where it begins.
    earlier: Vec<(EntryNumber, Pos)>,
    /// Whether the source has only the entries that the new one uses directly, without those that
    /// they use in turn. That is enough for an entry with nothing to run.
    is_shallow: bool,
}

impl SessionEntry {
    /// Compiles the entry. Warnings about earlier entries are not repeated.
    pub fn compile(&self) -> Compilation<'_> {
        let mut compiled = Compilation::new(&self.source, &self.options, Keep::Both);
        compiled.diagnostics.retain(|found| {
            found.is_error() && !self.is_shallow || found.span().start >= self.start
        });
        compiled
    }

    /// Whether the entry only declares procedures, and its list of diagnostics was not cut short.
    fn has_nothing_to_run(&self) -> bool {
        let compiled = Compilation::new(&self.source, &self.options, Keep::Polish);
        let items = &compiled.polish.items[compiled.items_before(self.start)..];
        let Some(first) = items.first() else { return false };
        compiled.diagnostics.len() < MOST_DIAGNOSTICS
            && outside_routines(&compiled.polish.symbols[first.symbols.start..]).next().is_none()
    }
}

impl Session {
    pub fn new(options: Options) -> Session {
        let (entries, names) = Default::default();
        Session { options, entries, names, first_declaration: None, next_line: 1, interrupt: None }
    }

    pub fn entry(&self, text: &str) -> SessionEntry {
        let known = possible_names(text).filter_map(|name| self.names.get(&name).copied());
        let mut own =
            EntryText { text: text.into(), first_line: self.next_line, uses: known.collect() };
        let shallow = self.assemble(&own, true);
        let entry = if shallow.has_nothing_to_run() { shallow } else { self.assemble(&own, false) };
        let compiled = entry.compile();
        let undeclared = compiled.diagnostics.iter().filter(|found| found.code == Code::Undeclared);
        let names = || self.names.keys().take(NEAREST_NAMES).map(String::as_str);
        let meant =
            undeclared.filter_map(|error| nearest(entry.source.slice(error.span()), names()));
        let meant: Vec<_> = meant.map(|name| self.names[name]).collect();
        if meant.is_empty() {
            return entry;
        }
        // Include the entries that declare similar names, so that the error can suggest them.
        own.uses.extend(meant);
        self.assemble(&own, false)
    }

    /// Returns the entry with every earlier entry that it needs, so that its Polish string and
    /// orders can be shown.
    pub fn in_full(&self, entry: &SessionEntry) -> SessionEntry {
        self.assemble(&entry.own, false)
    }

    fn assemble(&self, own: &EntryText, is_shallow: bool) -> SessionEntry {
        let declared_before =
            self.first_declaration.filter(|&it| self.entries[it].0.first_line < own.first_line);
        let mut waiting: Vec<_> = own.uses.iter().copied().chain(declared_before).collect();
        let mut needed = BTreeSet::new();
        while let Some(number) = waiting.pop() {
            if needed.insert(number) && !is_shallow {
                waiting.extend(&self.entries[number].0.uses);
            }
        }
        let mut source = Source::new("<repl>", "");
        let mut options = self.options.clone();
        for entry in needed.iter().map(|&number| &self.entries[number].0) {
            // The `;` keeps the next entry from being read as a continuation of this one.
            options
                .entries
                .push(source.append(entry.first_line, &format!("{}\n;\n", entry.text.trim_end())));
        }
        let earlier = needed.into_iter().zip(options.entries.iter().copied()).collect();
        let start = source.append(own.first_line, &own.text);
        options.entries.push(start);
        SessionEntry { source, options, start, own: own.clone(), earlier, is_shallow }
    }

    /// Runs an entry that has compiled, and keeps the values that it leaves, even if it fails
    /// half-way. Returns the run's warning and error, if it has any.
    pub fn run(
        &mut self,
        entry: &SessionEntry,
        compiled: &Compilation,
        options: &RunOptions,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> Vec<Diagnostic> {
        let mut parts = entry.earlier.clone();
        if self.declare(entry, &compiled.tables) {
            parts.push((self.entries.len() - 1, entry.start));
        }
        self.pass_over(&entry.own.text);
        if entry.is_shallow {
            return Vec::new();
        }
        let mut runtime = compiled.runtime(options, input, output);
        for &(number, start) in &parts {
            runtime.kept.join(std::mem::take(&mut self.entries[number].1), start);
        }
        runtime.interrupt = self.interrupt;
        runtime.first_step = compiled.first_order(entry.start);
        let outcome = compiled.run(&mut runtime, options.engine, None, Unobserved);
        let found = runtime.warning.take().into_iter().chain(outcome.err().map(|error| *error));
        let mut kept = runtime.into_kept();
        for &(number, start) in parts.iter().rev() {
            self.entries[number].1 = kept.split_off(start);
        }
        found.collect()
    }

    /// Stores the entry if it declares anything, and returns whether it does.
    fn declare(&mut self, entry: &SessionEntry, tables: &Tables) -> bool {
        let is_new = |decl: &&Decl| {
            let is_label = matches!(decl.kind, Kind::Label(..));
            let is_outermost = tables.block(decl.block).routine == MAIN
                && (decl.origin == Origin::Assumed || tables.block(decl.block).is_entry);
            decl.at >= entry.start && decl.origin != Origin::Hidden && is_outermost && !is_label
        };
        let number = self.entries.len();
        let mut any = false;
        for decl in tables.decls.iter().filter(is_new) {
            self.names.insert(tables.pools.names.text(decl.name).into(), number);
            if decl.origin != Origin::Assumed {
                self.first_declaration.get_or_insert(number);
            }
            any = true;
        }
        if any {
            self.entries.push((entry.own.clone(), Kept::default()));
        }
        any
    }

    /// Counts the lines of a text, so that later entries get the right line numbers.
    pub fn pass_over(&mut self, text: &str) {
        self.next_line += text.lines().count();
    }
}
