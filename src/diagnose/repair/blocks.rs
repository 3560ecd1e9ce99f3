//! Uses the indentation of the lines to guess where a missing `begin` belongs, or which `end` is
//! surplus.

use super::PlacedToken;
use super::symbol::Repair;
use crate::scan::{Key, Token};

/// At most this many repairs are returned for trial compilation.
const MOST_OFFERED: usize = 12;
/// At most this many repairs are scored by indentation.
const MOST_WEIGHED: usize = 600;

/// How a symbol changes the depth of blocks: by 1, -1 or 0.
fn deepens(symbol: &PlacedToken) -> i32 {
    i32::from(symbol.token == Token::Key(Key::Begin))
        - i32::from(symbol.token == Token::Key(Key::End))
}

/// Returns the index of the `end` that would close a `begin` inserted before the symbol at `index`.
pub(super) fn partner_of_begin(symbols: &[PlacedToken], index: usize) -> Option<usize> {
    let mut depth = 1;
    (index..symbols.len()).find(|&at| {
        depth += deepens(&symbols[at]);
        depth == 0
    })
}

/// If an `end` has no `begin`, returns the possible repairs, the likeliest first.
pub(super) fn repairs(symbols: &[PlacedToken]) -> Vec<Repair<'static>> {
    let Some(surplus) = partner_of_begin(symbols, 0) else { return Vec::new() };
    let before = |index: usize| index.checked_sub(1).map(|before| symbols[before].token);
    // The rank breaks ties between repairs that fit the indentation equally well. The lower rank
    // wins.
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
    // The first `end` that is not aligned with its `begin` has probably lost its real partner.
    let suspect = misindented(symbols, None).first_end.unwrap_or(surplus);
    let mut places: Vec<_> = (0..=surplus).collect();
    places.sort_by_key(|&index| if index == 0 { 0 } else { index.abs_diff(suspect) });
    let mut repairs: Vec<_> = places.into_iter().filter_map(ranked).take(MOST_WEIGHED).collect();
    repairs.sort_by_cached_key(|&(rank, repair)| (misindented(symbols, Some(repair)).count, rank));
    repairs.into_iter().map(|(_, repair)| repair).take(MOST_OFFERED).collect()
}

/// The lines whose indentation disagrees with the block structure.
#[derive(Default)]
struct Misindented {
    count: usize,
    first_end: Option<usize>,
}

/// A block that is open.
struct Layer {
    /// The least and the greatest indentation that its `end` may have.
    end: (usize, usize),
    /// The indentation of the block's latest statement that began a line.
    statements: Option<usize>,
}

/// Finds the lines that would be wrongly indented after `repair`, or with no repair.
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
                // A statement should be indented further than the line that opens its block, unless
                // it is not indented at all.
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
