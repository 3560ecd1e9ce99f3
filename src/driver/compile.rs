//! The passes in order: a source in, tables, a Polish string and orders out.

use super::library::{self, Link};
use super::options::Options;
use super::repair;
use super::settings::{apply_settings, setting_values};
use crate::arithmetic::Value;
use crate::machine::{ObjectCode, Order};
use crate::pass6::{self, Drain};
use crate::pass7::Pass7;
use crate::polish::{Polish, PolishSymbol};
use crate::postfix::read_postfix;
use crate::scan::{Dialect, Form, other_language, without_card_numbers};
use crate::source::{Census, Code, Diagnostic, Diagnostics, Footnote, Pos, Source};
use crate::step::{Observer, Unobserved};
use crate::syntax::{self, Placed, Settings};
use crate::tables::Tables;

/// What is wanted of a compilation, besides its diagnostics and tables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Nothing,
    Polish,
    /// The orders alone. The Polish string is dropped piece by piece, which spares memory.
    Orders,
    Both,
}

impl Keep {
    /// The address space that a compilation may take. A vector grows by doubling.
    fn bytes(self, census: &Census) -> usize {
        let polish = if matches!(self, Keep::Polish | Keep::Both) {
            census.symbols
        } else {
            census.longest_run
        };
        let parts = [
            (census.symbols.next_power_of_two(), size_of::<Placed>() + size_of::<Order>()),
            (polish.next_power_of_two(), 2 * size_of::<PolishSymbol>()),
            // A declaration, a block, a thunk or an element of a `for` list.
            (census.weighty, 400),
        ];
        parts
            .into_iter()
            .fold(0, |sum, (count, size)| sum.saturating_add(count.saturating_mul(size)))
    }
}

#[derive(Debug)]
pub(crate) struct Compilation<'s> {
    pub source: &'s Source,
    pub link: Link,
    pub tables: Tables,
    pub polish: Polish,
    pub code: ObjectCode,
    /// With `Keep::Both`, where the orders of each item end.
    pub item_ends: Vec<usize>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text ends too soon.
    pub is_unfinished: bool,
    pub(super) is_session: bool,
}

impl<'s> Compilation<'s> {
    pub fn new(source: &'s Source, options: &Options, keep: Keep) -> Compilation<'s> {
        Compilation::observed(source, options, keep, Unobserved)
    }

    /// Compiles, and reports pass 6's steps up to the first fault.
    pub fn observed<O: Observer>(
        source: &'s Source,
        options: &Options,
        keep: Keep,
        observer: O,
    ) -> Compilation<'s> {
        let link = options.link.clone().unwrap_or_else(|| Link::to(&options.libraries));
        let mut compiled = Compilation::attempt(source, options, link, keep, observer);
        if options.link.is_none() && !options.postfix {
            compiled = library::linked(compiled, options, |link| {
                Compilation::attempt(source, options, link, keep, Unobserved)
            });
        }
        let mut diagnostics = std::mem::take(&mut compiled.diagnostics);
        // Mending is for whole sources in Algol that have been read to their end.
        let is_whole = !options.postfix && options.entries.is_empty() && !O::WATCHING;
        if let Some(refusal) = (is_whole && diagnostics.iter().any(Diagnostic::is_error))
            .then(|| other_language(source.text()))
            .flatten()
        {
            diagnostics = vec![refusal];
        }
        if is_whole
            && compiled.link.imports.names.is_empty()
            && !diagnostics.iter().any(|it| {
                matches!(
                    it.code,
                    Code::TooLarge
                        | Code::Encoding
                        | Code::BinaryFile
                        | Code::LeftOut
                        | Code::BadSetting
                )
            })
        {
            diagnostics = repair::simplified(source.text(), options, diagnostics);
        }
        let misread =
            |found: &&mut Diagnostic| source.is_guessed && !source.slice(found.span()).is_ascii();
        if let Some(first) = diagnostics.iter_mut().find(misread) {
            first.footnotes.push(Footnote::Note("the file is not UTF-8, so it is read as Windows-1252; if that is wrong, save it as UTF-8".into()));
        }
        Compilation { diagnostics, ..compiled }
    }

    /// The source, with the files of the libraries that it uses appended.
    pub fn whole(&self) -> &Source {
        self.link.whole.as_deref().unwrap_or(self.source)
    }

    /// Goes through the passes once.
    fn attempt(
        source: &'s Source,
        options: &Options,
        link: Link,
        keep: Keep,
        observer: impl Observer,
    ) -> Compilation<'s> {
        let mut diagnostics = source.diagnostics();
        diagnostics.extend(source.refusal_of(|census| keep.bytes(census)));
        let values = setting_values(options, &mut diagnostics);
        let mut pass7 = Pass7::new(!options.no_fold);
        let (polish, mut tables) = if diagnostics.has_errors() {
            (Polish::default(), Tables::new(options.machine))
        } else if options.postfix {
            let types: Vec<_> = values.iter().map(|&(name, value)| (name, value.ty)).collect();
            let (polish, mut tables, found) = read_postfix(source.text(), options.machine, &types);
            diagnostics.merge(found);
            apply_settings(&values, &mut tables, &mut diagnostics);
            (polish, tables)
        } else {
            let drain: Option<&mut Drain> = match keep {
                Keep::Nothing => Some(&mut |_, _| {}),
                Keep::Orders => Some(&mut |piece, tables| pass7.map(piece, tables)),
                Keep::Polish | Keep::Both => None,
            };
            through_pass6(source.text(), options, &link, &values, drain, observer, &mut diagnostics)
        };
        let (mut code, mut item_ends) = (ObjectCode::default(), Vec::new());
        if matches!(keep, Keep::Orders | Keep::Both) && !diagnostics.has_errors() {
            for item in &polish.items {
                pass7.map(&polish.symbols[item.symbols.clone()], &mut tables);
                item_ends.push(pass7.len());
            }
            code = pass7.finish(&tables);
        }
        let (is_unfinished, mut diagnostics) =
            (diagnostics.is_unfinished, diagnostics.into_sorted());
        // What is unusual in a library is no concern of its user.
        let whole = link.whole.as_ref();
        diagnostics.retain(|it| {
            it.is_error() || whole.is_none_or(|whole| !whole.is_library(it.span().start))
        });
        let diagnostics = diagnostics.into_iter().map(|it| it.within(whole)).collect();
        tables.shipped.clone_from(&link.shipped);
        Compilation {
            source,
            link,
            tables,
            polish,
            code,
            item_ends,
            diagnostics,
            is_unfinished,
            is_session: !options.entries.is_empty(),
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// How many items begin before `from` in the source.
    pub fn items_before(&self, from: Pos) -> usize {
        self.polish.items.partition_point(|item| item.first < from)
    }

    /// The first order of the items from `from` on.
    pub fn first_order(&self, from: Pos) -> usize {
        self.item_ends[..self.items_before(from)].last().copied().unwrap_or(0)
    }
}

/// The diagnostics of a text in Algol, as the passes find them.
pub(super) fn findings(text: &str, options: &Options) -> Vec<Diagnostic> {
    let mut found = Diagnostics::default();
    let values = setting_values(options, &mut found);
    through_pass6(
        text,
        options,
        &Link::default(),
        &values,
        Some(&mut |_, _| {}),
        Unobserved,
        &mut found,
    );
    found.into_sorted()
}

fn through_pass6(
    text: &str,
    options: &Options,
    link: &Link,
    values: &[(&str, Value)],
    drain: Option<&mut Drain>,
    mut observer: impl Observer,
    diagnostics: &mut Diagnostics,
) -> (Polish, Tables) {
    let (text, cards) = without_card_numbers(text);
    let text = &*text;
    diagnostics.extend(cards);
    let preset: Vec<_> = values.iter().map(|&(name, _)| name).collect();
    // The symbols of libraries are read from after the source's own text.
    let whole = link.whole.as_ref().map(|whole| [text, &whole.text()[text.len()..]].concat());
    let whole = whole.as_deref().unwrap_or(text);
    let imports = (!link.imports.names.is_empty()).then_some((&link.imports, whole));
    let settings =
        Settings { machine: options.machine, preset: &preset, entries: &options.entries, imports };
    let dialect = if options.entries.is_empty() {
        Dialect::of(text)
    } else {
        Dialect::given(text, Form::ExpressionFile)
    };
    let mut parsed = syntax::parse(text, dialect, settings);
    if let Some(fault) = parsed.diagnostics.first_error() {
        observer.stop_at(fault);
    }
    apply_settings(values, &mut parsed.tables, &mut parsed.diagnostics);
    options.assumed.iter().for_each(|&(decl, ty)| parsed.tables.decl_mut(decl).ty = ty);
    let (polish, tables, found) = pass6::convert(whole, parsed, drain, observer);
    diagnostics.merge(found);
    (polish, tables)
}
