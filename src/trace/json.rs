//! Steps as JSON, one object a line, streamed.

use std::io::{self, Write};

use super::Format;
use crate::compile::Compilation;
use crate::observe::{List, Stage, Step, View};
use crate::present::{Look, is_control};
use crate::source::Source;

pub(crate) struct Json<'a> {
    pub out: &'a mut dyn Write,
    pub source: &'a Source,
    pub look: Look,
    line: Vec<u8>,
}

impl<'a> Json<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source, look: Look) -> Json<'a> {
        Json { out, source, look, line: Vec::new() }
    }

    fn raw(&mut self, text: &str) {
        self.line.extend_from_slice(text.as_bytes());
    }

    fn number(&mut self, before: &str, number: usize) -> io::Result<()> {
        self.raw(before);
        Ok(serde_json::to_writer(&mut self.line, &number)?)
    }

    #[inline]
    fn string(&mut self, before: &str, text: &str) {
        self.raw(before);
        // Every character that needs care begins with one of these bytes.
        let is_plain =
            |byte: u8| byte >= b' ' && !matches!(byte, b'"' | b'\\' | 0x7F | 0xC2 | 0xE2);
        // With no early exit, the host tests many bytes at once.
        let plain = text.bytes().fold(true, |all, byte| all & is_plain(byte));
        let is_safe = |c: char| !c.is_control() && !is_control(c) && c != '"' && c != '\\';
        if !self.look.ascii && (plain || text.chars().all(is_safe)) {
            self.line.push(b'"');
            self.raw(text);
            self.line.push(b'"');
        } else {
            let quoted = serde_json::Value::from(self.look.spell(text)).to_string();
            self.raw(&quoted);
        }
    }

    fn list(&mut self, before: &str, list: &List) {
        self.raw(before);
        self.raw("[");
        list.iter()
            .enumerate()
            .for_each(|(index, member)| self.string(if index == 0 { "" } else { "," }, member));
        self.raw("]");
    }
}

impl Format for Json<'_> {
    fn view(&self, asked: View) -> View {
        View { depth: usize::MAX, ..asked }
    }

    fn begin(&mut self, _: Stage, _: &Compilation) -> io::Result<()> {
        Ok(())
    }

    fn step(&mut self, step: &Step) -> io::Result<bool> {
        let (location, [first, second, made]) = (self.source.location(step.at), &step.lists);
        self.line.clear();
        self.string("{\"stage\":", step.stage.name());
        self.number(",\"line\":", location.line)?;
        self.number(",\"column\":", location.column)?;
        self.string(
            if step.stage == Stage::Machine { ",\"order\":" } else { ",\"symbol\":" },
            &step.symbol,
        );
        match step.stage {
            Stage::Pass6 => {
                self.list(",\"operators\":", first);
                self.list(",\"types\":", second);
                self.list(",\"output\":", made);
            }
            Stage::Eval => {
                self.list(",\"stack\":", first);
                self.list(",\"expressions\":", second);
            }
            Stage::Pass7 => {
                self.list(",\"operands\":", first);
                self.list(",\"orders\":", made);
            }
            Stage::Machine => {
                for (index, (name, value)) in first.iter().zip(second.iter()).enumerate() {
                    self.string(if index == 0 { ",\"registers\":{" } else { "," }, name);
                    self.string(":", value);
                }
                self.raw("}");
            }
        }
        if let Some((cell, value)) = step.stored() {
            self.string(",\"stored\":{\"cell\":", cell);
            self.string(",\"value\":", value);
            self.raw("}");
        }
        if !step.printed.is_empty() {
            self.string(",\"printed\":", &step.printed);
        }
        self.string(",\"why\":", &step.why);
        self.raw("}\n");
        self.out.write_all(&self.line).map(|()| true)
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}
