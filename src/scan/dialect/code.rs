//! Machine code in a tape: `code names; specifications; orders e`.
//!
//! Three common pieces of machine code, the *idioms*, are recognised. Each is replaced by
//! equivalent Algol statements, which call hidden standard procedures in place of the orders. A
//! piece is accepted only if every order, every address and every position in a word is understood.

use super::tape;
use crate::arithmetic::{Type, Value};
use crate::scan::{Key, Scanner, Token};
use crate::source::Pos;

const IDIOMS: [&str; 3] = [
    // The clock.
    "zl grf",
    // u + v × w in double length, and its quotient and remainder.
    "arn pm ml dl gr gm",
    // A random integer: seed := seed × a mod m, giving seed × n ÷ m.
    "pm mln dl gm mln dl gr hv qq qq",
];

/// A specification is two numbers. The first says whether the name belongs to the outermost or the
/// innermost block.
const OUTERMOST: u32 = 2;
const INNERMOST: u32 = 3;
/// The second number says whether the name is a simple integer variable or a simple real variable.
const INTEGER: u32 = 44;
const REAL: u32 = 45;

struct CodeOrder<'a> {
    /// The index of the order's word. Each line is one word, and holds one or two orders.
    word: usize,
    is_alone: bool,
    label: &'a str,
    mnemonic: &'a str,
    address: String,
}

struct Piece<'a> {
    names: Vec<String>,
    specifications: Vec<(u32, u32)>,
    orders: Vec<CodeOrder<'a>>,
}

fn unspaced(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Parses a specification such as `2, 44;`. Returns its two numbers and the text after it.
fn specification(text: &str) -> Option<((u32, u32), &str)> {
    let (numbers, rest) = text.split_once(';')?;
    let (block, kind) = numbers.split_once(',')?;
    Some(((block.trim().parse().ok()?, kind.trim().parse().ok()?), rest))
}

impl<'a> Piece<'a> {
    /// Parses the text between `code` and `e`. Among the orders, a `;` begins a comment.
    fn read(text: &'a str) -> Option<Piece<'a>> {
        let (names, mut rest) = text.split_once(';')?;
        let mut specifications = Vec::new();
        while let Some((found, after)) = specification(rest) {
            specifications.push(found);
            rest = after;
        }
        let lines = rest
            .lines()
            .filter_map(|line| line.split(';').next())
            .filter(|line| !line.trim().is_empty());
        let mut orders = Vec::new();
        for (word, line) in lines.enumerate() {
            let (label, line) = line.split_once(':').unwrap_or(("", line));
            for half in line.splitn(2, ',').map(str::trim) {
                let (mnemonic, address) = half
                    .split_at(half.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(half.len()));
                let is_alone = !line.contains(',');
                orders.push(CodeOrder {
                    word,
                    is_alone,
                    label: label.trim(),
                    mnemonic,
                    address: unspaced(address),
                });
            }
        }
        Some(Piece { names: names.split(',').map(unspaced).collect(), specifications, orders })
    }

    /// Returns the integer that a constant word holds: 16807 for `e1: qq 16807.39`.
    fn constant(order: &CodeOrder) -> Option<i64> {
        let number = order
            .address
            .strip_suffix(".39")
            .filter(|_| order.mnemonic == "qq" && order.is_alone)?;
        number.parse().ok().filter(|number| (0..1 << 39).contains(number))
    }

    /// Returns the constant that a relative address such as `re1` points to.
    fn constant_at(&self, address: &str) -> Option<i64> {
        let label = relative(address, 'r').filter(|label| !label.is_empty())?;
        match self.orders.iter().filter(|order| order.label == label).collect::<Vec<_>>()[..] {
            [only] => Piece::constant(only),
            _ => None,
        }
    }

    /// Returns the variable that an address refers to, if its specification agrees with `kind`. The
    /// second name is written `a2` if it is of the outermost block, and `p+a2` if of the innermost.
    fn name_at(&self, address: &str, kind: u32) -> Option<&str> {
        let (block, address) =
            relative(address, 'p').map_or((OUTERMOST, address), |rest| (INNERMOST, rest));
        let index = address.strip_prefix('a')?.parse::<usize>().ok()?.checked_sub(1)?;
        let agrees = self.specifications.get(index).is_none_or(|&given| given == (block, kind));
        self.names.get(index).filter(|_| agrees).map(String::as_str)
    }

    /// Whether a jump goes to just after the last word.
    fn leaves(&self, jump: &CodeOrder) -> bool {
        let words = self.orders.last().map_or(0, |last| last.word + 1);
        relative(&jump.address, 'r').and_then(|it| it.parse().ok()) == Some(words - jump.word)
    }
}

/// If the address is relative to `register`, returns the rest of it: `a2` for `p+a2`.
fn relative(address: &str, register: char) -> Option<&str> {
    address.strip_prefix(register).map(|rest| rest.strip_prefix('+').unwrap_or(rest))
}

impl Scanner<'_> {
    /// Returns the tokens that replace the text between `code` and `e`, if it is one of the idioms.
    pub fn idiom(&mut self, text: &str) -> Option<Vec<Token>> {
        let text = tape::without_blanks(text);
        let piece = Piece::read(&text)?;
        IDIOMS
            .iter()
            .find(|idiom| idiom.split(' ').eq(piece.orders.iter().map(|order| order.mnemonic)))?;
        let mut tokens = vec![Token::Key(Key::Begin)];
        for order in &piece.orders {
            let address = &order.address;
            let statement = match order.mnemonic {
                "zl" => address.is_empty().then(Vec::new)?,
                "hv" => piece.leaves(order).then(Vec::new)?,
                "qq" => Piece::constant(order).map(|_| Vec::new())?,
                store @ ("grf" | "gr" | "gm") => {
                    let kind = if store == "grf" { REAL } else { INTEGER };
                    let variable = self.destination(address, kind, &piece)?;
                    let value = self.procedure_for(if store == "grf" { "zl" } else { store });
                    vec![variable, Token::Assign, value, Token::Semicolon]
                }
                other => vec![
                    self.procedure_for(other),
                    Token::Open,
                    self.code_operand(address, &piece)?,
                    Token::Close,
                    Token::Semicolon,
                ],
            };
            tokens.extend(statement);
        }
        tokens.push(Token::Key(Key::End));
        let is_real = piece.orders.iter().any(|order| order.mnemonic == "grf");
        let ty = if is_real { Type::Real } else { Type::Integer };
        let at = self.at as Pos;
        self.tape_mut().code_types.insert(at, ty);
        Some(tokens)
    }

    fn procedure_for(&mut self, mnemonic: &str) -> Token {
        Token::Name(self.pools.names.intern(&format!("({mnemonic})")))
    }

    fn code_operand(&mut self, address: &str, piece: &Piece) -> Option<Token> {
        Some(match piece.constant_at(address) {
            Some(number) => Token::Integer(self.pools.constants.intern(Value::integer(number))),
            None => Token::Name(self.pools.names.intern(piece.name_at(address, INTEGER)?)),
        })
    }

    /// Returns the name that an order stores into. The address `p-1` means the current function's
    /// value.
    fn destination(&mut self, address: &str, kind: u32, piece: &Piece) -> Option<Token> {
        if address != "p-1" {
            return Some(Token::Name(self.pools.names.intern(piece.name_at(address, kind)?)));
        }
        let heading = self.text.get(self.heading?..self.at)?;
        let name = unspaced(&tape::without_blanks(heading.split(['(', ';']).next()?));
        Some(Token::Name(self.pools.names.intern(&name)))
    }
}
