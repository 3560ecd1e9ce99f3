//! Machine code in a tape: `code names; specifications; orders e`.
//!
//! Three pieces are known, by their orders. Each is read as the Algol statements that do the same, with
//! a standard procedure for each order.

use super::tape;
use crate::arithmetic::Value;
use crate::scan::{Key, Scanner, Style, Token};

const IDIOMS: [&str; 3] = [
    // The clock.
    "zl grf",
    // u + v × w in double length, and its quotient and remainder.
    "arn pm ml dl gr gm",
    // A random integer: seed := seed × a mod m, giving seed × n ÷ m.
    "pm mln dl gm mln dl gr hv qq qq",
];

struct CodeOrder<'a> {
    label: &'a str,
    mnemonic: &'a str,
    address: String,
}

/// The orders of the lines after the names. A `;` begins a comment, and a specification is two numbers.
fn orders(text: &str) -> Vec<CodeOrder<'_>> {
    let halves = text.lines().flat_map(|line| line.split(';').next().unwrap_or("").split(','));
    let order = |half| {
        let (label, rest) = str::split_once(half, ':').unwrap_or(("", half));
        let rest = rest.trim();
        let (mnemonic, address) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
        (!mnemonic.is_empty()).then(|| CodeOrder {
            label: label.trim(),
            mnemonic,
            address: address.split_whitespace().collect(),
        })
    };
    halves.filter_map(order).collect()
}

impl Scanner<'_> {
    /// The symbols for the text between `code` and `e`, if it is one of the idioms.
    pub fn idiom(&mut self, text: &str) -> Option<Vec<Token>> {
        let text = tape::without_blanks(text);
        let (names, rest) = text.split_once(';')?;
        let (names, orders): (Vec<String>, _) = (
            names.split(',').map(|name| name.split_whitespace().collect()).collect(),
            orders(rest),
        );
        IDIOMS
            .iter()
            .find(|idiom| idiom.split(' ').eq(orders.iter().map(|order| order.mnemonic)))?;
        let mut tokens = vec![Token::Key(Key::Begin)];
        for order in orders.iter().filter(|order| !["hv", "qq", "zl"].contains(&order.mnemonic)) {
            let operand = self.code_operand(&order.address, &names, &orders)?;
            let procedure = Token::Name(self.pools.names.intern(&format!(
                "({})",
                if order.mnemonic == "grf" { "zl" } else { order.mnemonic }
            )));
            match order.mnemonic {
                "gr" | "gm" | "grf" => tokens.extend([operand, Token::Assign, procedure]),
                _ => tokens.extend([procedure, Token::Open, operand, Token::Close]),
            }
            tokens.push(Token::Semicolon);
        }
        tokens.push(Token::Key(Key::End));
        Some(tokens)
    }

    /// `a2` or `p+a2` is the second name, `re1` the constant at `e1`, and `p-1` the function's value.
    fn code_operand(
        &mut self,
        address: &str,
        names: &[String],
        orders: &[CodeOrder],
    ) -> Option<Token> {
        if address == "p-1" {
            let heading = self
                .text
                .get(self.heading?..self.at)?
                .get(Style::Underscored.write("procedure").len()..)?;
            let name: String = tape::without_blanks(heading.split(['(', ';']).next()?)
                .split_whitespace()
                .collect();
            return Some(Token::Name(self.pools.names.intern(&name)));
        }
        if let Some(label) = address.strip_prefix('r') {
            let label = label.trim_start_matches('+');
            let number =
                orders.iter().find(|order| order.label == label)?.address.strip_suffix(".39")?;
            return Some(Token::Integer(
                self.pools.constants.intern(Value::integer(number.parse().ok()?)),
            ));
        }
        let number: usize =
            address.trim_start_matches(['p', '+']).strip_prefix('a')?.parse().ok()?;
        Some(Token::Name(self.pools.names.intern(names.get(number.checked_sub(1)?)?)))
    }
}
