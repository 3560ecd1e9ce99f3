//! Which place in a source made each part of a result. The places are recorded while the result is
//! made, so that a difference can name its source line.

use crate::source::Pos;

/// The rest of a line, up to the next mark, was made by the source symbol at `at`.
#[derive(Clone, Copy)]
struct Mark {
    line: u32,
    column: u32,
    at: Pos,
}

/// The origins of the parts of one text. Lines and columns count from 0, and columns count bytes.
/// A line such as a heading has no origin.
#[derive(Clone, Default)]
pub(in crate::cli) struct Origins {
    /// The marks, in the order of the text.
    marks: Vec<Mark>,
}

impl Origins {
    /// Returns the origins of a run's output. `writes` has the offset and the source place of each
    /// piece that was printed. The output is shown after a margin of `margin` bytes, and each
    /// character takes `width` bytes there.
    pub fn of_output(
        output: &str,
        writes: &[(u32, Pos)],
        margin: usize,
        width: fn(char) -> usize,
    ) -> Origins {
        let mut origins = Origins::default();
        let mut writes = writes.iter().peekable();
        let mut place = None;
        let (mut line, mut column) = (0, 0);
        for (offset, c) in output.char_indices() {
            let previous = place;
            while let Some(&(_, at)) = writes.next_if(|&&(start, _)| start as usize <= offset) {
                place = Some(at);
            }
            match place {
                Some(at) if column == 0 => origins.mark(line, 0, at),
                Some(at) if place != previous => origins.mark(line, margin + column, at),
                _ => {}
            }
            (line, column) = if c == '\n' { (line + 1, 0) } else { (line, column + width(c)) };
        }
        origins
    }

    /// Adds a mark, which must come after all earlier marks.
    pub fn mark(&mut self, line: usize, column: usize, at: Pos) {
        self.marks.push(Mark { line: line as u32, column: column as u32, at });
    }

    /// Adds the origins of a text that stands in this text from the line `first_line` on.
    pub fn append(&mut self, other: &Origins, first_line: usize) {
        let moved = |mark: &Mark| Mark { line: mark.line + first_line as u32, ..*mark };
        self.marks.extend(other.marks.iter().map(moved));
    }

    /// Returns the source place that made the byte at a line and a column.
    pub fn at(&self, line: usize, column: usize) -> Option<Pos> {
        let wanted = (line as u32, column as u32);
        let earlier = self.marks.partition_point(|mark| (mark.line, mark.column) <= wanted);
        self.marks[..earlier].last().filter(|mark| mark.line == wanted.0).map(|mark| mark.at)
    }
}
