//! Imports procedures from libraries. Each library file that is needed is appended to the source,
//! so that a position can point into the source or into a library.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::library::{Found, Library};
use crate::source::Source;
use crate::syntax::{self, Parsed, Placed, Symbol};
use crate::tables::{DeclId, ENVIRONMENT, Kind, NameId, Origin};

pub(crate) struct Importer<'a> {
    libraries: &'a [Library],
    source: &'a Source,
    /// The source with the files appended so far. Messages quote `whole`. The scanner reads `text`,
    /// in which card numbers are blanked out.
    whole: Option<Source>,
    text: Cow<'a, str>,
    /// Where each appended file begins. The key is the library's number and the file's number.
    starts: FxHashMap<(usize, usize), usize>,
    /// The imported procedures, by name and by the position of their declaration. A procedure of a
    /// built-in library can be reached by several names that differ in letter case.
    names: FxHashMap<NameId, DeclId>,
    units: FxHashMap<usize, DeclId>,
}

impl<'a> Importer<'a> {
    /// `text` is the source's text as the scanner is to read it, with no card numbers.
    pub fn new(source: &'a Source, text: Cow<'a, str>, libraries: &'a [Library]) -> Importer<'a> {
        let (starts, names, units) = Default::default();
        Importer { libraries, source, whole: None, text, starts, names, units }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The source with the files appended, if there are any.
    pub fn into_whole(self) -> Option<Source> {
        self.whole
    }

    /// Returns the number of the first library that has `name`, and what it has under that name.
    fn find(&self, name: &str) -> Option<(usize, Found<'a>)> {
        self.libraries
            .iter()
            .enumerate()
            .find_map(|(number, library)| Some((number, library.find(name)?)))
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// Whether a library has the name as a procedure with no type.
    pub fn is_proper(&self, name: &str) -> bool {
        self.find(name).is_some_and(|(_, found)| !found.has_type())
    }

    /// Converts `part`, a range in a library file, to a range in the combined text. Appends the
    /// file if that has not been done yet.
    fn place(&mut self, library: usize, file: usize, part: &Range<usize>) -> Range<usize> {
        let start = *self.starts.entry((library, file)).or_insert_with(|| {
            let (name, text) = self.libraries[library].file(file);
            let whole = self.whole.get_or_insert_with(|| self.source.copy());
            let start = whole.append_file(name, text);
            let appended = &whole.text()[self.text.len()..];
            self.text.to_mut().push_str(appended);
            start as usize
        });
        start + part.start..start + part.end
    }

    /// Appends every text that a tape could `copy`, and returns the range of each by its name.
    pub fn texts_to_copy(&mut self) -> FxHashMap<String, Range<usize>> {
        let mut places = FxHashMap::default();
        for (number, library) in self.libraries.iter().enumerate() {
            for (file, unit) in library.texts_to_copy() {
                let place = self.place(number, file, &unit.text);
                places.entry(unit.name.clone()).or_insert(place);
            }
        }
        places
    }

    /// Imports `name`, which some library must have, and returns its declaration. The first import
    /// of a procedure parses it and appends its symbols.
    pub(super) fn import(&mut self, mut parsed: Parsed, name: NameId) -> (Parsed, DeclId) {
        if let Some(&known) = self.names.get(&name) {
            return (parsed, known);
        }
        let found = self.find(parsed.tables.pools.names.text(name));
        let decl = match found.expect("a library has the name") {
            (_, Found::Standard(it)) => {
                let kind = Kind::Standard(it);
                parsed.tables.add_decl(ENVIRONMENT, (name, 0), kind, it.ty(), Origin::Hidden)
            }
            (library, Found::Unit(file, unit)) => {
                let place = self.place(library, file, &unit.text);
                if self.units.is_empty() {
                    let at = parsed.symbols.last().map_or(0, |last| last.at);
                    parsed.symbols.push(Placed { symbol: Symbol::Imports, at });
                }
                if !self.units.contains_key(&place.start) {
                    let decl;
                    (parsed, decl) =
                        syntax::parse_unit(parsed, &self.text, place.clone(), unit.dialect);
                    self.units.insert(place.start, decl);
                }
                self.units[&place.start]
            }
        };
        self.names.insert(name, decl);
        (parsed, decl)
    }
}
