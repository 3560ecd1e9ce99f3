//! The difference between two texts, in the unified form.

use std::fmt::Write;
use std::time::{Duration, Instant};

use similar::algorithms::{Capture, Replace, myers};
use similar::{DiffTag, group_diff_ops};

use crate::source::count;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 3;
/// A difference is cut after this many lines.
const MOST_LINES: usize = 200;

/// Returns the difference between two texts. Each argument is a name and a text.
pub(super) fn unified((old_name, old): (&str, &str), (new_name, new): (&str, &str)) -> String {
    let old: Vec<_> = old.lines().collect();
    let new: Vec<_> = new.lines().collect();
    // Myers' algorithm is called directly. The general function of `similar` would compile all its
    // algorithms into the program.
    let mut changes = Replace::new(Capture::new());
    let deadline = Instant::now() + Duration::from_secs(2);
    let Ok(()) = myers::diff_deadline_raw(
        &mut changes,
        &old[..],
        0..old.len(),
        &new[..],
        0..new.len(),
        Some(deadline),
    );

    let mut lines = vec![format!("--- {old_name}"), format!("+++ {new_name}")];
    for hunk in group_diff_ops(changes.into_inner().into_ops(), CONTEXT) {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else { continue };
        let place = |start: usize, end: usize| {
            format!("{},{}", start + usize::from(end > start), end - start)
        };
        let before = place(first.old_range().start, last.old_range().end);
        let after = place(first.new_range().start, last.new_range().end);
        lines.push(format!("@@ -{before} +{after} @@"));
        for (tag, gone, come) in hunk.iter().map(|change| change.as_tag_tuple()) {
            let sign = if tag == DiffTag::Equal { ' ' } else { '-' };
            lines.extend(old[gone].iter().map(|line| format!("{sign}{line}")));
            if tag != DiffTag::Equal {
                lines.extend(new[come].iter().map(|line| format!("+{line}")));
            }
        }
    }
    let mut text: String = lines.iter().take(MOST_LINES).flat_map(|line| [line, "\n"]).collect();
    if lines.len() > MOST_LINES {
        let _ = writeln!(text, "… and {}", count(lines.len() - MOST_LINES, "more line"));
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_changed_line_is_shown_with_three_round_it() {
        let text =
            super::unified(("old", "1\n2\n3\n4\n5\n6\n"), ("new", "1\n2\n3\n4\nfive\n6\n7\n"));
        assert_eq!(text, "--- old\n+++ new\n@@ -2,5 +2,6 @@\n 2\n 3\n 4\n-5\n+five\n 6\n+7\n");
    }
}
