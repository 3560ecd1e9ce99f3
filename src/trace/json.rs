//! Writes each step as one line of JSON, as soon as the step is taken.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::layout::{Column, Content, JSON, Layout, Layouts};
use super::model::Row;
use super::{Format, Heading};
use crate::present::{Appearance, json};
use crate::source::{Location, Pos, Source};
use crate::step::{Step, View};

pub(crate) struct Json<'a> {
    out: &'a mut dyn Write,
    source: &'a Source,
    /// The source with its libraries' files, if it uses any.
    whole: Option<Arc<Source>>,
    writer: json::Writer,
    /// The place of the last step. The next step is usually nearby, so the search for its line starts here.
    last: (Pos, Location),
}

impl<'a> Json<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source, appearance: Appearance) -> Json<'a> {
        let last = (0, source.location(0));
        Json { out, source, whole: None, writer: json::Writer::new(appearance), last }
    }
}

/// The object of a step: its place, and then its columns.
struct Line<'a> {
    step: &'a Step,
    /// The name of the library's file, for a step inside one.
    file: Option<&'a str>,
    location: Location,
}

impl Serialize for Line<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        let mut fields = Fields { object: json.serialize_map(None)?, written: Ok(()) };
        fields.data(JSON, "stage", || self.step.stage().name());
        if let Some(file) = self.file {
            fields.data(JSON, "file", || file);
        }
        fields.data(JSON, "line", || self.location.line);
        fields.data(JSON, "column", || self.location.column);
        Row::whole(self.step).lay_out(&mut fields);
        fields.written?;
        fields.object.end()
    }
}

/// Lays out each column as a field of an object.
struct Fields<M: SerializeMap> {
    object: M,
    written: Result<(), M::Error>,
}

impl<M: SerializeMap> Layout for Fields<M> {
    fn kind(&self) -> Layouts {
        JSON
    }

    #[inline(always)]
    fn take(&mut self, column: Column, content: impl Content) {
        if self.written.is_ok() {
            self.written = self.object.serialize_entry(column.key, &content);
        }
    }
}

impl Format for Json<'_> {
    fn view(&self, asked: View) -> View {
        asked
    }

    fn begin(&mut self, heading: &Heading) -> io::Result<()> {
        self.whole.clone_from(&heading.whole);
        Ok(())
    }

    fn step(&mut self, step: Step) -> io::Result<ControlFlow<()>> {
        let at = step.at() as Pos;
        let source = self.whole.as_deref().unwrap_or(self.source);
        let location = source.location_near(at, self.last);
        self.last = (at, location);
        let file = source.is_library(at).then(|| source.name_at(at));
        let line = Line { step: &step, file, location };
        self.writer.line(self.out, &line).map(ControlFlow::Continue)
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}
