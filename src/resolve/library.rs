//! Libraries: files of procedure declarations, and the index of each.

use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::arithmetic::Type;
use crate::scan::without_card_numbers;
use crate::source::Source;
use crate::standard::{BUILT_IN, Standard};
use crate::syntax::{self, Unit};

/// A collection of procedure declarations. A name that a source does not declare is looked up here.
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
pub struct Library(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    /// Its place among the built-in ones.
    built_in: Option<usize>,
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
        Library(Arc::new(Contents {
            built_in: None,
            files: files.into_iter().map(file).collect(),
            index: OnceLock::new(),
        }))
    }

    /// The library of another Algol system, by one of [`Library::shipped_names`].
    pub fn shipped(name: &str) -> Option<Library> {
        // Each is indexed once, since every undeclared name is looked up in all of them.
        static ALL: LazyLock<Vec<Library>> = LazyLock::new(|| {
            let libraries = BUILT_IN.iter().enumerate().map(|(number, it)| {
                let files = vec![(format!("<{}>", it.name), it.algol.into())];
                Library(Arc::new(Contents {
                    built_in: Some(number),
                    files,
                    index: OnceLock::new(),
                }))
            });
            libraries.collect()
        });
        let number = BUILT_IN.iter().position(|it| it.name == name)?;
        Some(ALL[number].clone())
    }

    /// The names of the built-in libraries, such as `x1` and `cdc`.
    pub fn shipped_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|it| it.name)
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

    /// Looks up a name. A built-in library ignores letter case, as the standard names do.
    pub(super) fn find(&self, name: &str) -> Option<Found<'_>> {
        if let Some((file, unit)) = self.index().get(name) {
            return Some(Found::Unit(*file, unit));
        }
        let number = self.0.built_in?;
        match self.index().values().find(|(_, unit)| unit.name.eq_ignore_ascii_case(name)) {
            Some((file, unit)) => Some(Found::Unit(*file, unit)),
            None => Standard::built_in(number, name).map(Found::Standard),
        }
    }

    /// Returns `name` as the library spells it, if the library has it.
    pub(crate) fn spelling(&self, name: &str) -> Option<&str> {
        self.find(name).map(|found| match found {
            Found::Unit(_, unit) => &*unit.name,
            Found::Standard(it) => it.name(),
        })
    }

    /// Its place among the built-in ones.
    pub(crate) fn built_in_number(&self) -> Option<usize> {
        self.0.built_in
    }

    /// Whether this is the library of jff-algol, which also turns on that compiler's extra symbols.
    pub(crate) fn is_jff(&self) -> bool {
        self.0.built_in.is_some_and(|number| BUILT_IN[number].is_jff)
    }

    /// The name and the text of a file.
    pub(super) fn file(&self, number: usize) -> &(String, String) {
        &self.0.files[number]
    }

    /// Returns each text that a tape may `copy`, with the number of its file.
    pub(super) fn texts_to_copy(&self) -> impl Iterator<Item = (usize, &Unit)> {
        self.index().values().filter(|(_, unit)| unit.is_text).map(|(file, unit)| (*file, unit))
    }
}

/// What a library has under a name.
pub(super) enum Found<'a> {
    /// A declaration, in the file with this number.
    Unit(usize, &'a Unit),
    Standard(Standard),
}

impl Found<'_> {
    pub fn has_type(&self) -> bool {
        match self {
            Found::Unit(_, unit) => unit.has_type,
            Found::Standard(it) => it.ty() != Type::None,
        }
    }
}
