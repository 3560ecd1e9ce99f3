//! Steps as JSON, one object a line, streamed.

use std::io::{self, Write};

use super::Format;
use crate::driver::compile::Compilation;
use crate::observe::{List, Stage, Step, View};
use crate::present::{Appearance, is_control};
use crate::source::{Location, Pos, Source};

/// Whether no character that needs care begins with a byte.
const PLAIN: [bool; 256] = {
    let (mut plain, mut byte) = ([false; 256], b' ' as usize);
    while byte < 256 {
        plain[byte] = !matches!(byte as u8, b'"' | b'\\' | 0x7F | 0xC2 | 0xE2);
        byte += 1;
    }
    plain
};

pub(crate) struct Json<'a> {
    pub out: &'a mut dyn Write,
    pub source: &'a Source,
    pub appearance: Appearance,
    line: Vec<u8>,
    /// Where the last step came from.
    last: (Pos, Location),
}

impl<'a> Json<'a> {
    pub fn new(out: &'a mut dyn Write, source: &'a Source, appearance: Appearance) -> Json<'a> {
        Json { out, source, appearance, line: Vec::new(), last: (0, source.location(0)) }
    }

    #[inline(always)]
    fn raw(&mut self, text: &str) {
        self.line.extend_from_slice(text.as_bytes());
    }

    fn number(&mut self, before: &str, number: usize) -> io::Result<()> {
        self.raw(before);
        Ok(serde_json::to_writer(&mut self.line, &number)?)
    }

    #[inline(always)]
    fn string(&mut self, before: &str, text: &str) {
        self.raw(before);
        self.quoted(text);
    }

    fn quoted(&mut self, text: &str) {
        let is_safe = |c: char| !c.is_control() && !is_control(c) && c != '"' && c != '\\';
        if !self.appearance.ascii
            && (text.bytes().all(|byte| PLAIN[usize::from(byte)]) || text.chars().all(is_safe))
        {
            self.line.push(b'"');
            match *text.as_bytes() {
                [only] => self.line.push(only),
                _ => self.raw(text),
            }
            self.line.push(b'"');
        } else {
            let quoted = serde_json::Value::from(self.appearance.spell(text)).to_string();
            self.raw(&quoted);
        }
    }

    #[inline(always)]
    fn list(&mut self, before: &str, list: &List) {
        self.raw(before);
        self.raw("[");
        for (index, member) in list.iter().enumerate() {
            self.line.extend((index > 0).then_some(b','));
            self.quoted(member);
        }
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
        let (location, [first, second, made]) =
            (self.source.location_near(step.at, self.last), &step.lists);
        self.last = (step.at, location);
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
