//! Libraries, and the linking of what a source uses from them.
//!
//! Pass 6 says which names lack a declaration. Those that a library has are imported, and the source
//! is compiled again, until no more are found.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::compile::Compilation;
use super::options::Options;
use crate::scan::without_card_numbers;
use crate::source::{Code, Diagnostic, Source, Span};
use crate::standard::{DOUBTFUL, SHIPPED, Standard};
use crate::syntax::{self, Imports, Linked, Unit};

/// Procedure declarations in which a name that a source does not declare is looked up.
///
/// ```
/// use gier_algol::{Library, Options, RunOptions, Source, compile};
///
/// let file = Source::new("twice.alg", "real procedure twice(x); twice := 2 × x");
/// let options = Options::new().library(Library::of([file]));
/// let (source, mut output) = (Source::new("example", "twice(1.5)"), Vec::new());
/// let program = compile(&source, &options).unwrap();
/// program.run(&RunOptions::new(), &mut std::io::empty(), &mut output).unwrap();
/// assert_eq!(output, b"3.0\n");
/// ```
#[derive(Clone, Debug)]
pub struct Library(Arc<Shelf>);

#[derive(Debug)]
struct Shelf {
    /// Its place among the shipped ones.
    shipped: Option<usize>,
    /// Each file's name and text.
    files: Vec<(String, String)>,
    /// Each declaration by its name, with the number of its file.
    index: OnceLock<FxHashMap<String, (usize, Unit)>>,
}

impl Library {
    /// A library of files, each in its own spelling. Of two declarations of a name, the first counts.
    pub fn of(files: impl IntoIterator<Item = Source>) -> Library {
        let file =
            |source: Source| (source.name().into(), without_card_numbers(source.text()).0.into());
        Library(Arc::new(Shelf {
            shipped: None,
            files: files.into_iter().map(file).collect(),
            index: OnceLock::new(),
        }))
    }

    /// The library of another Algol system, by one of [`Library::shipped_names`].
    pub fn shipped(name: &str) -> Option<Library> {
        let number = SHIPPED.iter().position(|it| it.name == name)?;
        let files = vec![(format!("<{name}>"), SHIPPED[number].algol.into())];
        Some(Library(Arc::new(Shelf { shipped: Some(number), files, index: OnceLock::new() })))
    }

    /// The names of the libraries that gier ships, such as `x1` and `cdc`.
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        SHIPPED.iter().map(|it| it.name)
    }

    fn index(&self) -> &FxHashMap<String, (usize, Unit)> {
        self.0.index.get_or_init(|| {
            let files = self.0.files.iter().enumerate();
            let units = files.flat_map(|(file, (_, text))| {
                syntax::units(text).into_iter().map(move |unit| (unit.name.clone(), (file, unit)))
            });
            units.rev().collect()
        })
    }

    /// A shipped library's names are taken in any letter case, as the standard ones are.
    fn find(&self, name: &str) -> Option<Offer<'_>> {
        let any_case = || {
            self.index()
                .values()
                .find(|(_, unit)| self.0.shipped.is_some() && unit.name.eq_ignore_ascii_case(name))
        };
        let unit = self
            .index()
            .get(name)
            .or_else(any_case)
            .map(|(file, unit)| Offer::Unit(&self.0.files[*file], unit));
        unit.or_else(|| Standard::shipped(self.0.shipped?, name).map(Offer::Standard))
    }

    /// 0 if it lacks the name, 2 if it has it in just this spelling, and else 1.
    fn fitness(&self, name: &str) -> usize {
        self.find(name).map_or(0, |offer| {
            let own = match offer {
                Offer::Unit(_, unit) => &unit.name,
                Offer::Standard(it) => it.name(),
            };
            1 + usize::from(own == name)
        })
    }
}

enum Offer<'a> {
    Unit(&'a (String, String), &'a Unit),
    Standard(Standard),
}

/// What a source has been given from libraries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Link {
    pub imports: Imports,
    /// The source with the files that it uses appended.
    pub whole: Option<Arc<Source>>,
    /// The shipped libraries that are in use.
    pub shipped: Vec<usize>,
    /// Where each of those files begins, by the address of its text.
    starts: FxHashMap<usize, usize>,
}

impl Link {
    /// A link with nothing imported yet.
    pub fn to(libraries: &[Library]) -> Link {
        Link {
            shipped: libraries.iter().filter_map(|it| it.0.shipped).collect(),
            ..Link::default()
        }
    }

    /// Imports those of the names that a library has, and says whether there were any.
    fn extend(&mut self, source: &Source, libraries: &[Library], names: &[String]) -> bool {
        let (mut whole, known) = (None, self.imports.names.len());
        for name in names {
            let offer = libraries
                .iter()
                .find_map(|it| it.find(name))
                .filter(|_| self.imports.find(name).is_none());
            let linked = match offer {
                None => continue,
                Some(Offer::Standard(it)) => Linked::Standard(it),
                Some(Offer::Unit((file, text), unit)) => {
                    let whole =
                        whole.get_or_insert_with(|| self.whole.as_deref().unwrap_or(source).copy());
                    let start = *self
                        .starts
                        .entry(text.as_ptr() as usize)
                        .or_insert_with(|| whole.append_file(file, text) as usize);
                    let (text, units) =
                        (start + unit.text.start..start + unit.text.end, &mut self.imports.units);
                    Linked::Unit(units.iter().position(|it| it.text == text).unwrap_or_else(|| {
                        units.push(Unit { text, ..unit.clone() });
                        units.len() - 1
                    }))
                }
            };
            self.imports.names.push((name.clone(), linked));
        }
        self.whole = whole.map(Arc::new).or(self.whole.take());
        self.imports.names.len() > known
    }
}

/// Compiles again and again, with `attempt`, for as long as libraries supply more names.
fn complete<'s>(
    mut compiled: Compilation<'s>,
    libraries: &[Library],
    attempt: &impl Fn(Link) -> Compilation<'s>,
) -> Compilation<'s> {
    loop {
        let tables = &compiled.tables;
        let assumed = tables
            .assumed()
            .filter(|(_, decl)| !decl.written)
            .map(|(id, _)| tables.name_of(id).into());
        let wanted: Vec<_> =
            tables.undeclared.iter().map(|(name, _)| name.clone()).chain(assumed).collect();
        let mut link = compiled.link.clone();
        if !link.extend(compiled.source, libraries, &wanted) {
            return compiled;
        }
        compiled = attempt(link);
    }
}

/// Links a first compilation with the libraries that were named, or with a shipped one that fits.
pub(super) fn linked<'s>(
    first: Compilation<'s>,
    options: &Options,
    attempt: impl Fn(Link) -> Compilation<'s>,
) -> Compilation<'s> {
    let mut compiled = if options.libraries.is_empty() {
        first
    } else {
        complete(first, &options.libraries, &attempt)
    };
    if compiled.tables.undeclared.is_empty() {
        return compiled;
    }
    let shipped: Vec<_> =
        Library::shipped_names().filter_map(|name| Some((name, Library::shipped(name)?))).collect();
    with_guess(&compiled, &shipped, options, &attempt).unwrap_or_else(|| {
        hint_at(&shipped, &mut compiled);
        compiled
    })
}

/// The source with the shipped library that best fits its undeclared names, if one seems to be meant.
fn with_guess<'s>(
    compiled: &Compilation<'s>,
    shipped: &[(&str, Library)],
    options: &Options,
    attempt: &impl Fn(Link) -> Compilation<'s>,
) -> Option<Compilation<'s>> {
    let lacking = &compiled.tables.undeclared;
    let is_doubtful = |(name, at): &(String, Span)| {
        DOUBTFUL
            .iter()
            .any(|&(known, list)| known == name && !is_followed_by(compiled.source, *at, list))
    };
    if !compiled.link.shipped.is_empty() || lacking.iter().all(is_doubtful) {
        return None;
    }
    let (name, library) = shipped
        .iter()
        .filter(|(_, it)| lacking.iter().all(|(name, _)| it.fitness(name) > 0))
        .rev()
        .max_by_key(|(_, it)| lacking.iter().map(|(name, _)| it.fitness(name)).sum::<usize>())?;
    let libraries = [&options.libraries[..], std::slice::from_ref(library)].concat();
    let mut link =
        Link { shipped: library.0.shipped.into_iter().collect(), ..compiled.link.clone() };
    let names: Vec<_> = lacking.iter().map(|(name, _)| name.clone()).collect();
    link.extend(compiled.source, &libraries, &names);
    let mut tried = complete(attempt(link), &libraries, attempt);
    // A name in another letter case, or one that is misused, is more likely a slip.
    let is_meant = |(name, at): &(String, Span)| {
        library.fitness(name) == 2 && tried.diagnostics.iter().all(|it| it.span().start != at.start)
    };
    if tried.has_errors() && !lacking.iter().all(is_meant) {
        return None;
    }
    let (first, first_use) = lacking.first()?;
    let message = format!("`{first}` is not declared, so it is taken from the library `{name}`");
    let warning = Diagnostic::warning(Code::Library, *first_use, message)
        .hint(format!("to say so, give `--library {name}`"));
    let place = tried.diagnostics.partition_point(|it| it.span().start < first_use.start);
    tried.diagnostics.insert(place, warning);
    Some(tried)
}

/// Says of each undeclared name which shipped libraries have it.
fn hint_at(shipped: &[(&str, Library)], compiled: &mut Compilation) {
    let lacking = &compiled.tables.undeclared;
    for error in compiled.diagnostics.iter_mut().filter(|it| it.code == Code::Undeclared) {
        let Some((name, at)) = lacking.iter().find(|(_, span)| *span == error.span()) else {
            continue;
        };
        let is_called = is_followed_by(compiled.source, *at, "(");
        let having =
            shipped.iter().filter(|(_, it)| it.fitness(name) + usize::from(is_called) >= 2);
        let flags: Vec<_> = having.map(|(library, _)| format!("`--library {library}`")).collect();
        if !flags.is_empty() {
            *error = error.clone().hint(format!("another system has it: {}", flags.join(" or ")));
        }
    }
}

/// Whether `wanted` comes next after the span, blanks aside.
fn is_followed_by(source: &Source, span: Span, wanted: &str) -> bool {
    let rest = source.text().get(span.end as usize..).unwrap_or_default();
    let mut marks = rest.chars().filter(|c| !c.is_whitespace());
    wanted.chars().all(|c| marks.next() == Some(c))
}
