//! Writes each step as one line of JSON, as soon as the step is taken.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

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

/// Lays out each column as one more field of an object that already has a field.
struct Fields<'a>(&'a mut Vec<u8>);

impl Layout for Fields<'_> {
    fn kind(&self) -> Layouts {
        JSON
    }

    /// It is inlined so that each key is copied as a constant.
    #[inline(always)]
    fn take(&mut self, column: Column, content: impl Content) {
        let Fields(line) = self;
        line.extend_from_slice(b",\"");
        line.extend_from_slice(column.key.as_bytes());
        line.extend_from_slice(b"\":");
        content.append_json(line);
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
        let object = |line: &mut Vec<u8>| {
            line.extend_from_slice(b"{\"stage\":");
            json::append_string(line, step.stage().name());
            let mut fields = Fields(line);
            if source.is_library(at) {
                fields.data(JSON, "file", || source.name_at(at));
            }
            fields.data(JSON, "line", || location.line);
            fields.data(JSON, "column", || location.column);
            Row::whole(&step).lay_out(&mut fields);
            line.push(b'}');
        };
        self.writer.line_by(self.out, object).map(ControlFlow::Continue)
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}
