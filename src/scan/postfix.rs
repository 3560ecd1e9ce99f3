//! The words of a Polish string that someone has typed, plain or with the types that pass 6 prints.
//! Every command that reads Algol's operators in postfix or prefix reads them here.

use super::{Dialect, Form, Key, Lexeme, Scanner, Token};
use crate::arithmetic::{Binary, Function, Machine, Type, Value, truth};
use crate::source::{Code, Diagnostic, Diagnostics, Pos, Remedy, Span, excerpt, line_around};
use crate::standard::{Environment, Predeclared, Standard};
use crate::tables::{ConstantId, NameId, Pools};

/// A type here is the one that is written on the operator.
#[derive(Clone, Copy)]
pub(crate) enum PostfixWord {
    /// A number, which may have a sign, or a truth value.
    Constant(ConstantId),
    String,
    Name(NameId),
    Binary(Binary, Option<Type>),
    /// `↑i` or `↑r`.
    Power {
        exponent: Type,
    },
    Negate(Option<Type>),
    Not,
    Function(Function),
    /// A standard constant, such as `maxint`.
    Standard(Standard),
    Round,
    /// `float` or `float2`, for the operand that has so many above it.
    Float {
        under: usize,
    },
    Assign,
    Comma,
    If,
}

impl PostfixWord {
    /// How many operands it needs on the stack, and how many it leaves in their place.
    pub fn effect(self) -> (usize, usize) {
        use PostfixWord::*;
        match self {
            Constant(_) | String | Name(_) | Standard(_) | Comma | If => (0, 1),
            Negate(_) | Not | Function(_) | Round => (1, 1),
            Float { under } => (under + 1, under + 1),
            Binary(..) | Power { .. } | Assign => (2, 1),
        }
    }
}

/// The words up to a line break or a `;`. There is at least one.
pub(crate) struct PostfixLine {
    pub words: Vec<(PostfixWord, Span)>,
    pub after_semicolon: bool,
}

pub(crate) struct PostfixText {
    pub lines: Vec<PostfixLine>,
    pub pools: Pools,
    pub diagnostics: Diagnostics,
}

/// The refusal of a symbol that is no word of a Polish string.
pub(crate) fn not_postfix(text: &str, span: Span) -> Diagnostic {
    let message = format!("`{}` has no place in a Polish string", excerpt(&text[span.range()]));
    Diagnostic::error(Code::UnexpectedSymbol, span, message).advise(
        "a Polish string has operands, operators and standard functions; for Algol, ",
        Remedy::Algol,
    )
}

/// The warning for a `%` that may be meant as in C.
pub(crate) fn percent_warning(span: Span) -> Diagnostic {
    Diagnostic::warning(
        Code::ForeignOperator,
        span,
        "`%` is integer division, `÷`, and not the remainder",
    )
    .hint("the remainder is `a - a ÷ b × b`; for the quotient, write `÷` or `div`")
}

pub(crate) fn scan_postfix(text: &str, machine: Machine) -> PostfixText {
    let mut scanner = Scanner::new(text, Dialect::given(text, Form::Postfix), machine);
    let tokens: Vec<_> =
        std::iter::repeat_with(|| scanner.next()).take_while(|it| it.token != Token::Eof).collect();
    let Scanner { mut pools, mut diagnostics, .. } = scanner;
    let mut lines = Vec::new();
    let mut rest = &tokens[..];
    let mut after_semicolon = true;
    while let [first, ..] = *rest {
        let touches = |pair: &&[Lexeme]| pools.ends.span(pair[0].at).end == pair[1].at;
        let touching = rest.windows(2).take(3).take_while(touches).count();
        let found = word(&rest[..=touching], &mut pools, machine);
        let length = found.map_or(1, |(_, length)| length);
        rest[..length - 1].iter().for_each(|part| pools.ends.join(part.at));
        if first.first_on_line || after_semicolon {
            lines.push(PostfixLine { words: Vec::new(), after_semicolon });
        }
        after_semicolon = first.token == Token::Semicolon;
        let span = pools.ends.span(first.at);
        match (found, lines.last_mut()) {
            (Some((word, _)), Some(line)) => line.words.push((word, span)),
            _ if after_semicolon || first.token == Token::Bad || diagnostics.has_errors() => {}
            _ => diagnostics.push(not_postfix(text, span)),
        }
        rest = &rest[length..];
    }
    lines.retain(|line| !line.words.is_empty());
    let mut spans = lines.iter().flat_map(|line| &line.words).map(|&(_, span)| span);
    diagnostics.extend(spans.find(|span| text[span.range()].ends_with('%')).map(percent_warning));
    PostfixText { lines, pools, diagnostics }
}

/// The word that begins a run of touching tokens, and how many of them it takes.
fn word(tokens: &[Lexeme], pools: &mut Pools, machine: Machine) -> Option<(PostfixWord, usize)> {
    let token = |index: usize| tokens.get(index).map(|it| it.token);
    let name = |index| match token(index) {
        Some(Token::Name(name)) => pools.names.text(name),
        _ => "",
    };
    Some(match (token(0)?, token(1)) {
        (Token::Key(key @ (Key::Integer | Key::Real)), Some(Token::Binary(op))) => {
            let ty = Some(if key == Key::Real { Type::Real } else { Type::Integer });
            match (op, name(2)) {
                (Binary::Subtract, "neg") => (PostfixWord::Negate(ty), 3),
                _ => (PostfixWord::Binary(op, ty), 2),
            }
        }
        (Token::Binary(Binary::Power), _) if matches!(name(1), "i" | "r") => {
            let exponent = if name(1) == "r" { Type::Real } else { Type::Integer };
            (PostfixWord::Power { exponent }, 2)
        }
        (Token::Binary(Binary::Subtract), Some(Token::Integer(id) | Token::Real(id))) => {
            let Value { ty, word } = pools.constants.get(id);
            let negative = Value::new(ty, Machine::Modern.negate(ty, word)?);
            (PostfixWord::Constant(pools.constants.intern(negative)), 2)
        }
        (Token::Binary(op), _) => (PostfixWord::Binary(op, None), 1),
        (Token::Integer(id) | Token::Real(id), _) => (PostfixWord::Constant(id), 1),
        (value @ (Token::True | Token::False), _) => {
            let value = Value::new(Type::Boolean, truth(value == Token::True));
            (PostfixWord::Constant(pools.constants.intern(value)), 1)
        }
        (Token::String(_), _) => (PostfixWord::String, 1),
        (Token::Not, _) => (PostfixWord::Not, 1),
        (Token::Assign, _) => (PostfixWord::Assign, 1),
        (Token::Comma, _) => (PostfixWord::Comma, 1),
        (Token::Key(Key::If), _) => (PostfixWord::If, 1),
        (Token::Name(id), _) => (named(name(0), machine).unwrap_or(PostfixWord::Name(id)), 1),
        _ => return None,
    })
}

/// The operator or the standard constant that a name stands for.
fn named(name: &str, machine: Machine) -> Option<PostfixWord> {
    match (name, Environment::Report.find(name)) {
        ("neg", _) => Some(PostfixWord::Negate(None)),
        ("round", _) => Some(PostfixWord::Round),
        ("float", _) if machine.compiler().conversions_are_symbols => {
            Some(PostfixWord::Float { under: 0 })
        }
        ("float2", _) if machine.compiler().conversions_are_symbols => {
            Some(PostfixWord::Float { under: 1 })
        }
        ("mod", _) if machine.compiler().has_modulo => {
            Some(PostfixWord::Binary(Binary::Modulo, None))
        }
        (_, Some(Predeclared::Function(f))) => Some(PostfixWord::Function(f)),
        (_, Some(Predeclared::Procedure(it)))
            if it.parameters().is_empty() && it.ty() != Type::None =>
        {
            Some(PostfixWord::Standard(it))
        }
        _ => None,
    }
}

/// `AB+C*` as `A B + C *`, if the line is a whole Polish string only when each character is a word.
pub(crate) fn spaced_postfix(line: &str) -> Option<String> {
    let characters: Vec<_> = line.chars().filter(|c| !c.is_whitespace()).collect();
    let depth = characters.iter().try_fold(0, |depth, c| match c {
        _ if c.is_alphanumeric() => Some(depth + 1),
        '+' | '-' | '*' | '×' | '/' | '÷' | '^' | '↑' | '$' if depth > 1 => Some(depth - 1),
        _ => None,
    });
    let is_packed = line
        .chars()
        .zip(line.chars().skip(1))
        .any(|(a, b)| a.is_alphanumeric() && b.is_alphanumeric());
    (depth == Some(1) && is_packed)
        .then(|| characters.iter().map(char::to_string).collect::<Vec<_>>().join(" "))
}

/// The fix for a Polish string that fails on the line at `at`, if that lacks its blanks.
pub(crate) fn blanks_hint(text: &str, at: Pos) -> Option<String> {
    let line = &text[line_around(text, at).range()];
    if line.len() > 200 {
        return None;
    }
    Some(format!("blanks separate the operands: write `{}`", spaced_postfix(line)?))
}
