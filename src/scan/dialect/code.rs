//! Machine code in a tape: `code names; specifications; orders e`.
//!
//! Three pieces are known. Each is read as the Algol statements that do the same, with a standard procedure
//! for each order. All of a piece must be accounted for: every order, its address, and its place in a word.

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

/// In a specification: that a name is of the outermost block, or of the innermost.
const OUTERMOST: u32 = 2;
const INNERMOST: u32 = 3;
/// And that it is a simple integer variable, or a real one.
const INTEGER: u32 = 44;
const REAL: u32 = 45;

struct CodeOrder<'a> {
    /// The number of its word. A line is a word, and has one order or two.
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

/// Two numbers and a `;`, and the text after those.
fn specification(text: &str) -> Option<((u32, u32), &str)> {
    let (numbers, rest) = text.split_once(';')?;
    let (block, kind) = numbers.split_once(',')?;
    Some(((block.trim().parse().ok()?, kind.trim().parse().ok()?), rest))
}

impl<'a> Piece<'a> {
    /// After the specifications, a `;` begins a comment.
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

    /// The integer that an order such as `e1: qq 16807.39` is.
    fn constant(order: &CodeOrder) -> Option<i64> {
        let number = order
            .address
            .strip_suffix(".39")
            .filter(|_| order.mnemonic == "qq" && order.is_alone)?;
        number.parse().ok().filter(|number| (0..1 << 39).contains(number))
    }

    /// The constant that an address such as `re1` means.
    fn constant_at(&self, address: &str) -> Option<i64> {
        let label = relative(address, 'r').filter(|label| !label.is_empty())?;
        match self.orders.iter().filter(|order| order.label == label).collect::<Vec<_>>()[..] {
            [only] => Piece::constant(only),
            _ => None,
        }
    }

    /// `a2` is the second name if that is of the outermost block, and `p+a2` if it is of the innermost.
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

/// The rest of an address that is relative to a register.
fn relative(address: &str, register: char) -> Option<&str> {
    address.strip_prefix(register).map(|rest| rest.strip_prefix('+').unwrap_or(rest))
}

impl Scanner<'_> {
    /// The symbols for the text between `code` and `e`, if it is one of the idioms.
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
                "grf" => vec![
                    self.destination(address, REAL, &piece)?,
                    Token::Assign,
                    self.procedure_for("zl"),
                    Token::Semicolon,
                ],
                store @ ("gr" | "gm") => {
                    vec![
                        self.destination(address, INTEGER, &piece)?,
                        Token::Assign,
                        self.procedure_for(store),
                        Token::Semicolon,
                    ]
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

    /// A name, or for `p-1` the function's value.
    fn destination(&mut self, address: &str, kind: u32, piece: &Piece) -> Option<Token> {
        if address != "p-1" {
            return Some(Token::Name(self.pools.names.intern(piece.name_at(address, kind)?)));
        }
        let heading = self.text.get(self.heading?..self.at)?;
        let name = unspaced(&tape::without_blanks(heading.split(['(', ';']).next()?));
        Some(Token::Name(self.pools.names.intern(&name)))
    }
}
