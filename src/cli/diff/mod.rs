//! The difference between two texts, in the unified form. The header of a hunk ends with the source
//! line that made the hunk's first new text:
//!
//! ```text
//! @@ -15,4 +15,4 @@ line 3: 3 × 41
//! ```

mod origins;

use std::time::{Duration, Instant};

use similar::algorithms::{Capture, Replace, myers};
use similar::{DiffOp, DiffTag, group_diff_ops};

use crate::source::{Pos, Source, count, line_around, shorten};
pub(super) use origins::Origins;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 3;
/// A shortened difference shows this many lines of each side of a change.
const MOST_OF_SIDE: usize = 20;
/// A shortened difference shows no further change once it has this many lines.
const MOST_LINES: usize = 200;
/// How many source lines the header of a hunk names, and how many characters it quotes.
const MOST_NAMED: usize = 4;
const MOST_QUOTED: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Length {
    /// Every change, so that a program can apply the difference.
    Whole,
    /// As much as a person will read. Notes say how much is left out.
    Shortened,
}

/// Returns the difference between two texts, each of which is given as a name and a text. `made_by`
/// says where in a source the parts of the new text come from.
pub(super) fn unified(
    (old_name, old): (&str, &str),
    (new_name, new): (&str, &str),
    made_by: Option<(&Origins, &Source)>,
    length: Length,
) -> String {
    let sides = Sides {
        old: old.split_inclusive('\n').collect(),
        new: new.split_inclusive('\n').collect(),
    };
    let (most_of_side, most_lines) = match length {
        Length::Whole => (usize::MAX, usize::MAX),
        Length::Shortened => (MOST_OF_SIDE, MOST_LINES),
    };
    let name = |name: &str| name.replace('\n', "\\n");
    let mut lines = vec![format!("--- {}\n", name(old_name)), format!("+++ {}\n", name(new_name))];
    let mut changes_left_out = 0;
    for hunk in group_diff_ops(sides.changes(), CONTEXT) {
        if lines.len() < most_lines {
            let origin = made_by.and_then(|(origins, source)| sides.origin(&hunk, origins, source));
            lines.push(header(&hunk, origin));
        }
        // A header is always followed by its context and its first change.
        let mut is_shown = lines.last().is_some_and(|line| line.starts_with("@@"));
        for (tag, removed, added) in hunk.iter().map(DiffOp::as_tag_tuple) {
            if !is_shown {
                changes_left_out += usize::from(tag != DiffTag::Equal);
            } else if tag == DiffTag::Equal {
                lines.extend(sides.old[removed].iter().map(|line| signed(' ', line)));
            } else {
                lines.extend(side('-', &sides.old[removed], most_of_side, "more removed line"));
                lines.extend(side('+', &sides.new[added], most_of_side, "more added line"));
                is_shown = lines.len() < most_lines;
            }
        }
    }
    if changes_left_out > 0 {
        lines.push(format!("… and {}\n", count(changes_left_out, "more change")));
    }
    lines.concat()
}

/// Returns at most `most` lines with a sign before each, and then a note that counts the others.
pub(super) fn side(sign: char, lines: &[&str], most: usize, others: &str) -> Vec<String> {
    let mut shown: Vec<_> = lines.iter().take(most).map(|line| signed(sign, line)).collect();
    if lines.len() > most {
        shown.push(format!("… and {}\n", count(lines.len() - most, others)));
    }
    shown
}

fn signed(sign: char, line: &str) -> String {
    let ending = if line.ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" };
    format!("{sign}{line}{ending}")
}

fn header(hunk: &[DiffOp], origin: Option<String>) -> String {
    let place = |range: fn(&DiffOp) -> std::ops::Range<usize>| {
        let start = hunk.first().map_or(0, |change| range(change).start);
        let length: usize = hunk.iter().map(|change| range(change).len()).sum();
        format!("{},{length}", start + usize::from(length > 0))
    };
    let origin = origin.map_or(String::new(), |origin| format!(" {origin}"));
    format!("@@ -{} +{} @@{origin}\n", place(DiffOp::old_range), place(DiffOp::new_range))
}

/// The lines of the two texts, with their line ends.
struct Sides<'a> {
    old: Vec<&'a str>,
    new: Vec<&'a str>,
}

impl Sides<'_> {
    fn changes(&self) -> Vec<DiffOp> {
        // Myers' algorithm is called directly. The general function of `similar` would compile all
        // its algorithms into the program.
        let mut changes = Replace::new(Capture::new());
        let deadline = Instant::now() + Duration::from_secs(2);
        let Ok(()) = myers::diff_deadline_raw(
            &mut changes,
            &self.old[..],
            0..self.old.len(),
            &self.new[..],
            0..self.new.len(),
            Some(deadline),
        );
        changes.into_inner().into_ops()
    }

    /// Names the source lines that made the added lines of a hunk, and quotes the first. If the
    /// hunk only removes lines, names the source line that made a neighbour of the gap.
    fn origin(&self, hunk: &[DiffOp], origins: &Origins, source: &Source) -> Option<String> {
        let quoted = |at: Pos| {
            let line = source.slice(line_around(source.text(), at));
            format!("{}: {}", source.line_name(at), shorten(line.trim(), MOST_QUOTED))
        };
        let changes = || hunk.iter().filter(|change| change.tag() != DiffTag::Equal);
        let mut places = changes().flat_map(|change| self.places(change, origins));
        let Some(first) = places.next() else {
            let gap = changes().next()?.new_range();
            if let Some(next) = origins.at(gap.end, 0) {
                return Some(format!("before {}", quoted(next)));
            }
            let previous = origins.at(gap.start.checked_sub(1)?, self.new[gap.start - 1].len())?;
            return Some(format!("after {}", quoted(previous)));
        };
        let mut names = vec![source.line_name(first)];
        for name in places.map(|at| source.line_name(at)) {
            if names.contains(&name) {
                continue;
            }
            if names.len() == MOST_NAMED {
                names.push("more".into());
                break;
            }
            names.push(name);
        }
        Some(match &names[1..] {
            [] => quoted(first),
            others => format!("{}  (and {})", quoted(first), others.join(", ")),
        })
    }

    /// Returns the origin of each line that a change adds. If the line replaces an old line, this
    /// is the origin of the first byte that differs, since several statements may print one line.
    fn places(&self, change: &DiffOp, origins: &Origins) -> impl Iterator<Item = Pos> {
        let mut replaced = self.old[change.old_range()].iter();
        change.new_range().filter_map(move |line| {
            let old_bytes = replaced.next().map_or("", |old| old).bytes();
            let pairs = old_bytes.zip(self.new[line].bytes());
            origins.at(line, pairs.take_while(|(old, new)| old == new).count())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Length, unified};

    #[test]
    fn a_changed_line_is_shown_with_three_round_it() {
        let (old, new) = ("1\n2\n3\n4\n5\n6\n", "1\n2\n3\n4\nfive\n6\n7\n");
        let text = unified(("old", old), ("new", new), None, Length::Whole);
        assert_eq!(text, "--- old\n+++ new\n@@ -2,5 +2,6 @@\n 2\n 3\n 4\n-5\n+five\n 6\n+7\n");
    }
}
