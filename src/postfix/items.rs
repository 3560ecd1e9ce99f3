//! Groups lines of words into items, each with its words in postfix order.

use super::Checked;
use crate::scan::{PostfixLine, PostfixWord};
use crate::source::{Code, Diagnostic, Remedy, Span, backquoted, count};

type Words = Vec<(PostfixWord, Span)>;

/// Groups postfix lines. A line continues the previous item if that item has left several values,
/// or if the line lacks operands itself: `1 2` and then `+` are one item. A semicolon always ends
/// an item.
pub(super) fn of_postfix(lines: Vec<PostfixLine>) -> Vec<Words> {
    let mut items: Vec<(Words, isize)> = Vec::new();
    for line in lines {
        let mut depth = 0;
        let mut borrows = false;
        for &(word, _) in &line.words {
            let (takes, leaves) = word.effect();
            borrows |= depth < takes as isize;
            depth += leaves as isize - takes as isize;
        }
        match items.last_mut() {
            Some((item, left)) if !line.after_semicolon && (*left > 1 || borrows) => {
                item.extend(line.words);
                *left += depth;
            }
            _ => items.push((line.words, depth)),
        }
    }
    items.into_iter().map(|(words, _)| words).collect()
}

/// Groups prefix lines, and reorders their words. An operator waits until it has all its operands,
/// and the item continues on the next line as long as any operator waits.
pub(super) fn of_prefix(text: &str, lines: Vec<PostfixLine>) -> Vec<Checked<Words>> {
    let mut items = Vec::new();
    let mut words = Words::new();
    // Each operator that waits, with the number of operands that it has.
    let mut waiting: Vec<(PostfixWord, Span, usize)> = Vec::new();
    let mut lines = lines.into_iter().peekable();
    while let Some(line) = lines.next() {
        let mut left_over = None;
        for (word, span) in line.words {
            if waiting.is_empty() && !words.is_empty() {
                left_over = Some(span);
                break;
            }
            waiting.push((word, span, 0));
            while let Some((word, span, _)) =
                waiting.pop_if(|(word, _, has)| *has == operands(*word))
            {
                // In prefix a conversion stands before its own operand, which is then the top one.
                let word = if let PostfixWord::Float { .. } = word {
                    PostfixWord::Float { under: 0 }
                } else {
                    word
                };
                words.push((word, span));
                if let Some((_, _, has)) = waiting.last_mut() {
                    *has += 1;
                }
            }
        }
        if !waiting.is_empty() && lines.peek().is_some_and(|next| !next.after_semicolon) {
            continue;
        }
        let words = std::mem::take(&mut words);
        items.push(match (left_over, std::mem::take(&mut waiting).pop()) {
            (Some(span), _) => {
                let message = format!(
                    "the expression is complete before {}",
                    backquoted(&text[span.range()])
                );
                let lead = "in prefix an operator comes before its operands; add one, or ";
                Err(Diagnostic::error(Code::LeftOver, span, message)
                    .advise(lead, Remedy::Notation)
                    .into())
            }
            (_, Some((word, span, has))) => {
                let message = format!(
                    "{} lacks an operand: it needs {}, and has {}",
                    backquoted(&text[span.range()]),
                    operands(word),
                    count(has, "operand")
                );
                Err(Diagnostic::error(Code::MissingOperand, span, message)
                    .advise("add an operand, or ", Remedy::Notation)
                    .into())
            }
            _ => Ok(words),
        });
    }
    items
}

fn operands(word: PostfixWord) -> usize {
    if let PostfixWord::Float { .. } = word { 1 } else { word.effect().0 }
}
