//! Where a missing `begin` belongs, or which `end` is too many, judged by how the lines are indented.

use super::PlacedToken;
use super::symbol::Repair;
use crate::scan::{Key, Token};

/// So many places are offered, of so many that are weighed.
const MOST_OFFERED: usize = 12;
const MOST_WEIGHED: usize = 600;

/// What a symbol adds to the depth of blocks.
fn deepens(symbol: &PlacedToken) -> i32 {
    i32::from(symbol.token == Token::Key(Key::Begin))
        - i32::from(symbol.token == Token::Key(Key::End))
}

/// The `end` that would close a `begin` before the symbol at `index`.
pub(super) fn partner_of_begin(symbols: &[PlacedToken], index: usize) -> Option<usize> {
    let mut depth = 1;
    (index..symbols.len()).find(|&at| {
        depth += deepens(&symbols[at]);
        depth == 0
    })
}

/// If there are more `end`s than `begin`s, the ways to fix that, the likeliest first.
pub(super) fn repairs(symbols: &[PlacedToken]) -> Vec<Repair<'static>> {
    let Some(surplus) = partner_of_begin(symbols, 0) else { return Vec::new() };
    let before = |index: usize| index.checked_sub(1).map(|before| symbols[before].token);
    // Of two that fit the layout equally well, the one with the lower rank goes first.
    let ranked = |index: usize| match (before(index), symbols[index].token) {
        (Some(Token::Key(Key::End)), Token::Key(Key::End)) if !symbols[index].first_on_line => {
            Some((0, Repair::Delete(index)))
        }
        (_, Token::Key(Key::End)) => {
            Some((if index == surplus { 3 } else { 4 }, Repair::Delete(index)))
        }
        (None | Some(Token::Key(Key::Do | Key::Then | Key::Else)), _) => {
            Some((1, Repair::Insert("begin", index)))
        }
        (Some(Token::Semicolon | Token::Colon | Token::Key(Key::Begin)), _) => {
            Some((if symbols[index].first_on_line { 2 } else { 5 }, Repair::Insert("begin", index)))
        }
        _ => None,
    };
    // The first `end` that stands too far right is the one that has lost its partner.
    let suspect = misindented(symbols, None).first_end.unwrap_or(surplus);
    let mut places: Vec<_> = (0..=surplus).collect();
    places.sort_by_key(|&index| if index == 0 { 0 } else { index.abs_diff(suspect) });
    let mut repairs: Vec<_> = places.into_iter().filter_map(ranked).take(MOST_WEIGHED).collect();
    repairs.sort_by_cached_key(|&(rank, repair)| (misindented(symbols, Some(repair)).count, rank));
    repairs.into_iter().map(|(_, repair)| repair).take(MOST_OFFERED).collect()
}

/// The lines that are not indented as the blocks would have it.
#[derive(Default)]
struct Misindented {
    count: usize,
    first_end: Option<usize>,
}

/// A block that is open.
struct Layer {
    /// The least and the greatest indentation that its `end` may have.
    end: (usize, usize),
    /// The indentation of its last statement that began a line.
    statements: Option<usize>,
}

fn misindented(symbols: &[PlacedToken], repair: Option<Repair>) -> Misindented {
    let inserted = if let Some(Repair::Insert(_, index)) = repair { Some(index) } else { None };
    let mut found = Misindented::default();
    let mut open = Vec::<Layer>::new();
    for (index, symbol) in symbols.iter().enumerate() {
        let own = symbol.indentation;
        let before = index.checked_sub(1).map(|before| &symbols[before]);
        if inserted == Some(index) {
            let above =
                before.filter(|_| symbol.first_on_line).map_or(own, |before| before.indentation);
            open.push(Layer {
                end: (if before.is_some() { above.min(own).saturating_sub(1) } else { 0 }, own),
                statements: None,
            });
        }
        let begins_statement = inserted == Some(index)
            || before
                .is_some_and(|it| matches!(it.token, Token::Semicolon | Token::Key(Key::Begin)));
        match symbol.token {
            _ if matches!(repair, Some(Repair::Delete(deleted)) if deleted == index) => {}
            Token::Key(Key::End) => {
                let fits = open.pop().is_some_and(|layer| {
                    !symbol.first_on_line || (layer.end.0..=layer.end.1).contains(&own)
                });
                found.count += usize::from(!fits);
                if !fits {
                    found.first_end.get_or_insert(index);
                }
            }
            Token::Eof => {}
            _ if begins_statement
                && symbol.first_on_line
                && let Some(layer) = open.last_mut() =>
            {
                let differs = layer.statements.replace(own).is_some_and(|last| last != own);
                // No statement stands to the left of its block, nor under the line that opens it.
                found.count += usize::from(differs || own <= layer.end.0 && own > 0);
            }
            _ => {}
        }
        if symbol.token == Token::Key(Key::Begin) {
            open.push(Layer { end: (own, own), statements: None });
        }
    }
    found
}
