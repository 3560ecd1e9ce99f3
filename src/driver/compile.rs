//! The passes in order: a source in, tables, a Polish string and orders out.

use std::sync::Arc;

use super::options::Options;
use super::settings::{apply_settings, setting_values};
use crate::arithmetic::Value;
use crate::diagnose::library::Lacking;
use crate::diagnose::{self, Repairs, habits};
use crate::machine::{ObjectCode, Order, read_listing};
use crate::pass6::{self, Drain};
use crate::pass7::Pass7;
use crate::polish::{Polish, PolishSymbol};
use crate::postfix::read_polish;
use crate::resolve::{Importer, Library, Resolved, resolve};
use crate::scan::{Dialect, SourceKind, Texts, without_card_numbers};
use crate::source::{Diagnostic, Estimate, Footnote, Pos, Source, Span};
use crate::step::{Observer, Unobserved};
use crate::syntax::{self, Placed, Settings};
use crate::tables::Tables;

/// Which results a compilation keeps, besides its diagnostics and tables.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(crate) enum Keep {
    Nothing,
    Polish,
    /// The orders alone. The Polish string is dropped piece by piece, which spares memory.
    Orders,
    Both,
}

impl Keep {
    /// Estimates the most bytes that a compilation allocates. Counts are rounded up to a power of
    /// two, because a vector grows by doubling.
    fn bytes(self, estimate: &Estimate) -> usize {
        let polish = if matches!(self, Keep::Polish | Keep::Both) {
            estimate.symbols
        } else {
            estimate.longest_run
        };
        let parts = [
            (estimate.symbols.next_power_of_two(), size_of::<Placed>() + size_of::<Order>()),
            (polish.next_power_of_two(), 2 * size_of::<PolishSymbol>()),
            // A declaration, a block, a thunk or an element of a `for` list.
            (estimate.table_entries, 400),
        ];
        parts
            .into_iter()
            .fold(0, |sum, (count, size)| sum.saturating_add(count.saturating_mul(size)))
    }
}

#[derive(Debug)]
pub(crate) struct Compilation<'s> {
    pub source: &'s Source,
    /// The libraries that were given or guessed.
    pub libraries: Vec<Library>,
    /// The source with the library files that it uses appended, if it uses any.
    pub with_files: Option<Arc<Source>>,
    pub tables: Tables,
    pub polish: Polish,
    pub code: ObjectCode,
    /// With `Keep::Both`, where the orders of each item end.
    pub item_ends: Vec<usize>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text ends in the middle of a construct, so that the REPL should wait for more.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub is_unfinished: bool,
    pub(super) is_session: bool,
    /// Each undeclared name with its first use.
    undeclared_names: Vec<(String, Span)>,
}

impl<'s> Compilation<'s> {
    /// Compiles a source. If it has errors, `diagnose` tries repairs of the text to find the likely
    /// cause.
    pub fn new(source: &'s Source, options: &Options, keep: Keep) -> Compilation<'s> {
        let mut compiled = Compilation::with_guessed_library(source, options, keep);
        let mut diagnostics = std::mem::take(&mut compiled.diagnostics);
        if !options.is_polish && !options.is_listing {
            let repairs =
                options.entries.last().map_or(Repairs::All, |&last| Repairs::Keywords(last));
            let check = |text: &str| {
                let repaired = Source::new(source.name(), text);
                Compilation::with_guessed_library(&repaired, options, Keep::Nothing).diagnostics
            };
            diagnostics = diagnose::explained(source.text(), diagnostics, repairs, &check);
        }
        let misread =
            |found: &&mut Diagnostic| source.is_guessed && !source.slice(found.span()).is_ascii();
        if let Some(first) = diagnostics.iter_mut().find(misread) {
            first.footnotes.push(Footnote::Note("the file is not UTF-8, so it is read as Windows-1252; if that is wrong, save it as UTF-8".into()));
        }
        Compilation { diagnostics, ..compiled }
    }

    /// Compiles a source. If a built-in library seems to have its undeclared names, compiles it
    /// again with that library.
    fn with_guessed_library(source: &'s Source, options: &Options, keep: Keep) -> Compilation<'s> {
        let mut compiled = Compilation::once(source, options, keep, Unobserved);
        let lacking = Lacking { text: source.text(), names: &compiled.undeclared_names };
        if lacking.names.is_empty() {
            return compiled;
        }
        if let Some(guess) = lacking.guess().filter(|_| compiled.tables.built_in.is_empty()) {
            let options = options.clone().library(guess.library.clone());
            let mut tried = Compilation::once(source, &options, keep, Unobserved);
            if lacking.confirms(&guess, &compiled.diagnostics, &tried.diagnostics) {
                lacking.warn_of(&guess, &mut tried.diagnostics);
                lacking.add_hints(&mut tried.diagnostics);
                return tried;
            }
        }
        lacking.add_hints(&mut compiled.diagnostics);
        compiled
    }

    /// The source, with the files of the libraries that it uses appended.
    pub fn whole(&self) -> &Source {
        self.with_files.as_deref().unwrap_or(self.source)
    }

    /// Runs each pass once, with no repairs and no guess at a library. The observer sees the steps
    /// of pass 6 up to the first error.
    pub fn once(
        source: &'s Source,
        options: &Options,
        keep: Keep,
        mut observer: impl Observer,
    ) -> Compilation<'s> {
        let mut diagnostics = source.diagnostics();
        diagnostics.extend(source.refusal_of(|estimate| keep.bytes(estimate)));
        let values = setting_values(options, &mut diagnostics);
        let mut pass7 = Pass7::new(!options.no_fold);
        let mut with_files = None;
        let mut undeclared_names = Vec::new();
        let mut code = ObjectCode::default();
        let preset = || values.iter().map(|&(name, value)| (name, value.ty));
        let (polish, mut tables) = if diagnostics.has_errors() {
            (Polish::default(), Tables::new(options.machine))
        } else if options.is_listing {
            let types: Vec<_> = preset().collect();
            let (listed, mut tables, found) = read_listing(
                source.text(),
                options.machine,
                &options.declared,
                &types,
                &options.real_zeros,
            );
            code = listed;
            diagnostics.merge(found);
            apply_settings(&values, options, &mut tables, &mut diagnostics);
            (Polish::default(), tables)
        } else if options.is_polish {
            let declared = options.declared.iter().map(|(name, ty)| (name.as_str(), *ty));
            let types: Vec<_> = declared.chain(preset()).collect();
            let (polish, mut tables, found) =
                read_polish(source.text(), options.is_prefix, options.machine, &types);
            diagnostics.merge(found);
            apply_settings(&values, options, &mut tables, &mut diagnostics);
            (polish, tables)
        } else {
            let drain: Option<&mut Drain> = match keep {
                Keep::Nothing => Some(&mut |_, _, _| {}),
                Keep::Orders => Some(&mut |piece, saves, tables| pass7.map(piece, saves, tables)),
                Keep::Polish | Keep::Both => None,
            };
            let (text, cards) = without_card_numbers(source.text());
            diagnostics.extend(cards);
            let mut importer = Importer::new(source, text, &options.libraries);
            let mut resolved = parse_and_resolve(&mut importer, options, &values, &mut observer);
            undeclared_names = std::mem::take(&mut resolved.undeclared_names);
            let (polish, tables, found) =
                pass6::convert(importer.text(), resolved, drain, observer);
            diagnostics.merge(found);
            with_files = importer.into_whole().map(Arc::new);
            (polish, tables)
        };
        let mut item_ends = Vec::new();
        let needs_pass7 = matches!(keep, Keep::Orders | Keep::Both) && !options.is_listing;
        if needs_pass7 && !diagnostics.has_errors() {
            for item in &polish.items {
                pass7.map(&polish.symbols[item.symbols.clone()], &polish.saves, &mut tables);
                item_ends.push(pass7.len());
            }
            code = pass7.finish(&tables);
        }
        let is_unfinished = diagnostics.is_unfinished;
        let mut diagnostics = diagnostics.into_sorted();
        // Drop the warnings about library files, which are not the user's to fix.
        let whole = with_files.as_ref();
        diagnostics.retain(|it| {
            it.is_error() || whole.is_none_or(|whole| !whole.is_library(it.span().start))
        });
        let diagnostics = diagnostics.into_iter().map(|it| it.within(whole)).collect();
        tables.built_in = options.libraries.iter().filter_map(Library::built_in_number).collect();
        Compilation {
            source,
            libraries: options.libraries.clone(),
            with_files,
            tables,
            polish,
            code,
            item_ends,
            diagnostics,
            is_unfinished,
            is_session: !options.entries.is_empty(),
            undeclared_names,
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// How many items begin before `from` in the source.
    pub fn items_before(&self, from: Pos) -> usize {
        self.polish.items.partition_point(|item| item.first < from)
    }

    /// Returns the index of the first order of the items that begin at or after `from`.
    pub fn first_order(&self, from: Pos) -> usize {
        self.item_ends[..self.items_before(from)].last().copied().unwrap_or(0)
    }
}

/// Scans, parses and resolves the names. Returns the input of pass 6.
fn parse_and_resolve(
    importer: &mut Importer,
    options: &Options,
    values: &[(&str, Value)],
    observer: &mut impl Observer,
) -> Resolved {
    let length = importer.text().len();
    let mut dialect = match options.entries.is_empty() {
        true => Dialect::of(importer.text()),
        false => Dialect::given(importer.text(), SourceKind::ExpressionFile),
    };
    dialect.is_jff = options.libraries.iter().any(Library::is_jff);
    let places = if dialect.is_tape() { importer.texts_to_copy() } else { Default::default() };
    let text = &importer.text()[..length];
    let preset: Vec<_> = values.iter().map(|&(name, _)| name).collect();
    let settings = Settings {
        machine: options.machine,
        preset: &preset,
        entries: &options.entries,
        is_proper_import: Some(&|name| importer.is_proper(name)),
        copies: Some(Texts { whole: importer.text(), places: &places }),
    };
    let mut parsed = syntax::parse(text, dialect, settings);
    parsed.diagnostics.extend(habits::warnings(text, dialect, &parsed, &preset));

    let mut resolved = resolve(parsed, &preset, importer);
    if let Some(fault) = resolved.diagnostics.first_error() {
        observer.stop_at(fault);
    }
    apply_settings(values, options, &mut resolved.tables, &mut resolved.diagnostics);
    for &(decl, ty) in &options.assumed {
        resolved.tables.decl_mut(decl).ty = ty;
    }
    resolved
}
