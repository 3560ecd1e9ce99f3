//! Numbers (RR 2.5), with their many exponent marks and the blanks that they may hold.

use nom::branch::alt;
use nom::bytes::complete::take;
use nom::character::complete::{anychar, char, digit1, one_of};
use nom::combinator::{not, opt, recognize, value, verify};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::dialect::tape;
use super::{Dialect, Scanner, SourceKind, Style, Token, is_blank};
use crate::arithmetic::{Machine, Type, Value, truth};
use crate::source::{Code, Diagnostic, EXPONENTS, Span, shorten};

type Scanned<'a, T> = IResult<&'a str, T, ()>;

/// The parts of a number as written. `Some("")` is a point or a mark with no digits after it.
struct Parts<'a> {
    whole: Option<&'a str>,
    fraction: Option<&'a str>,
    exponent: Option<&'a str>,
}

impl Dialect {
    /// Parses the blanks between the parts of a number. A program may have any blanks there, even
    /// line breaks.
    fn gap(self, input: &str) -> Scanned<'_, ()> {
        let blank = verify(anychar, |&c| self.kind == SourceKind::Program && is_blank(c)).map(drop);
        let codes = |input| {
            let length =
                tape::blank(input).filter(|_| self.is_tape()).ok_or(nom::Err::Error(()))?;
            take(length).map(drop).parse(input)
        };
        value((), many0_count(alt((blank, codes)))).parse(input)
    }

    /// `<digit> | <unsigned integer> <digit>`. An expression file may have a blank between groups
    /// of three.
    fn digits(self, input: &str, after_point: bool) -> Scanned<'_, &str> {
        let (rest, first) = digit1(input)?;
        let grouped = first.len() == 3 || first.len() < 3 && !after_point;
        let three = verify(digit1, |group: &str| group.len() == 3);
        let (rest, _) = match self.kind {
            SourceKind::Program => many0_count((|i| self.gap(i), digit1)).parse(rest)?,
            SourceKind::ExpressionFile if grouped => {
                many0_count((one_of(" \u{A0}\u{2009}\u{202F}"), three)).parse(rest)?
            }
            _ => (rest, 0),
        };
        Ok((rest, &input[..input.len() - rest.len()]))
    }

    fn exponent_mark(self, input: &str) -> Scanned<'_, ()> {
        let signed =
            |rest: &&str| rest.trim_start_matches(['+', '-']).starts_with(char::is_numeric);
        let own = match self.style {
            Style::DoubleQuoted => {
                input.strip_prefix('"').filter(|rest| signed(rest) || is_spaced_exponent(rest))
            }
            Style::Underscored if tape::blank(input).is_some() => return Err(nom::Err::Error(())),
            Style::Underscored => {
                input.strip_prefix('\'').filter(|rest| signed(&rest.trim_start()))
            }
            _ => None,
        };
        let mark = EXPONENTS.iter().find_map(|mark| input.strip_prefix(mark)).or(own);
        mark.map(|rest| (rest, ())).ok_or(nom::Err::Error(()))
    }

    /// Parses `<exponent part> ::= ₁₀ <integer>`, and returns the text of the integer.
    fn exponent(self, input: &str, after_digit: bool) -> Scanned<'_, &str> {
        let gap = |i| self.gap(i);
        let integer = || recognize((opt(one_of("+-−–")), gap, |i| self.digits(i, true)));
        let letter = preceded(verify(one_of("eE"), |_| after_digit), integer());
        // Outside a program, a `#` with no integer after it begins a comment.
        let is_comment = self.kind != SourceKind::Program && input.starts_with('#');
        let mark = preceded(
            (gap, |i| self.exponent_mark(i), gap),
            verify(opt(integer()), move |found| found.is_some() || !is_comment),
        );
        alt((letter, mark.map(Option::unwrap_or_default))).parse(input)
    }

    /// `<unsigned number> ::= <decimal number> | <exponent part> | <decimal number> <exponent part>`
    fn parts(self, input: &str) -> Scanned<'_, Parts<'_>> {
        let gap = |i| self.gap(i);
        let (rest, whole) = opt(|i| self.digits(i, false)).parse(input)?;
        let decimals = opt(preceded(gap, |i| self.digits(i, true))).map(Option::unwrap_or_default);
        let is_mark = |rest: &&str| {
            self.has_dots() && rest.starts_with('.') || self.has_48 && rest.starts_with([',', '='])
        };
        let point =
            (gap, char('.'), not(verify(nom::combinator::rest, move |rest: &str| is_mark(&rest))));
        let (rest, fraction) = opt(preceded(point, decimals)).parse(rest)?;
        let (rest, exponent) = opt(|i| self.exponent(i, rest.len() < input.len())).parse(rest)?;
        Ok((rest, Parts { whole, fraction, exponent }))
    }
}

/// Whether the text after a `"` is an integer with blanks in it, and not the inside of a string.
fn is_spaced_exponent(rest: &str) -> bool {
    let line = rest[..rest.floor_char_boundary(200)].lines().next().unwrap_or("");
    let is_string = line.split_once('"').is_some_and(|(_, after)| after.starts_with([',', ')']));
    !is_string
        && line
            .trim_start()
            .trim_start_matches(['+', '-'])
            .trim_start()
            .starts_with(char::is_numeric)
}

impl Parts<'_> {
    /// The value, or `None` if the machine cannot hold it.
    fn value(&self, machine: Machine) -> Option<Value> {
        let whole = self.whole.unwrap_or(if self.fraction.is_some() { "0" } else { "1" });
        if self.fraction.is_none() && self.exponent.is_none() {
            let mut digits = whole.bytes().filter(u8::is_ascii_digit).map(|d| i64::from(d - b'0'));
            let n = digits.try_fold(0i64, |n, digit| n.checked_mul(10)?.checked_add(digit))?;
            return Some(Value::new(Type::Integer, machine.fit_integer(n)?));
        }
        let parts = [whole, ".", self.fraction.unwrap_or("0"), "e", self.exponent.unwrap_or("0")];
        let characters = parts.into_iter().flat_map(str::chars).filter(|&c| !is_blank(c));
        let text: String = characters.map(|c| if c.is_ascii() { c } else { '-' }).collect();
        Some(Value::new(Type::Real, machine.fit_real(text.parse().ok()?)?))
    }

    /// If the number is incomplete, as `1.` is, returns the error's message and its hint.
    fn flaw(&self, text: &str) -> Option<(&'static str, String)> {
        if self.fraction == Some("") {
            let whole = shorten(self.whole.unwrap_or("0"), 20);
            Some(("a decimal point needs a digit after it", format!("write `{whole}.0`")))
        } else if self.exponent == Some("") && text.starts_with('#') {
            let hint = "in a program `#` is the exponent mark; a comment is `comment …;`";
            Some(("an exponent mark needs an integer after it", hint.into()))
        } else if self.exponent == Some("") {
            let hint = "write it as in 1.5₁₀3 or 1.5e-3; for a variable exponent use × 10↑n";
            Some(("an exponent mark needs an integer after it", hint.into()))
        } else {
            None
        }
    }
}

/// Reads a text that is exactly one number, perhaps with a sign, as in input data or a setting.
pub(crate) fn read_number(text: &str, machine: Machine) -> Option<Value> {
    let dialect = Dialect::plain(SourceKind::Postfix, Style::AnyCase);
    let negative = text.strip_prefix(['-', '−']);
    let unsigned = negative.or(text.strip_prefix('+')).unwrap_or(text);
    let (rest, parts) = dialect.parts(unsigned).ok()?;
    if !rest.is_empty() || unsigned.is_empty() || parts.flaw(text).is_some() {
        return None;
    }
    let Value { ty, word } = parts.value(machine)?;
    Some(Value::new(ty, if negative.is_some() { machine.negate(ty, word)? } else { word }))
}

/// Reads a text that is exactly one number, or `true` or `false`.
pub(crate) fn read_value(text: &str, machine: Machine) -> Option<Value> {
    let logical =
        text.to_lowercase().parse().ok().map(|value| Value::new(Type::Boolean, truth(value)));
    logical.or_else(|| read_number(text, machine))
}

impl Scanner<'_> {
    pub(super) fn at_number(&self) -> bool {
        let rest = self.rest();
        let fraction = rest.strip_prefix('.').and_then(|rest| self.dialect.gap(rest).ok());
        fraction.map_or(rest, |(rest, _)| rest).starts_with(|c: char| c.is_ascii_digit())
            || self.dialect.exponent_mark(rest).is_ok()
    }

    pub(super) fn number(&mut self) -> Token {
        let start = self.at;
        let input = self.rest();
        let Ok((rest, parts)) = self.dialect.parts(input) else { return self.take(1, Token::Bad) };
        let text = input[..input.len() - rest.len()].trim_end();
        self.at += text.len();
        let span = Span::new(start, self.at);
        let typed = self.dialect.is_tape().then(|| tape::without_blanks(text));
        let parts = typed
            .as_deref()
            .and_then(|typed| self.dialect.parts(typed).ok())
            .map_or(parts, |(_, parts)| parts);
        if let Some((message, hint)) = parts.flaw(text) {
            let hint =
                if rest.starts_with('.') { "bounds are written as in [1:10]".into() } else { hint };
            self.diagnostics.push(Diagnostic::error(Code::BadNumber, span, message).hint(hint));
            return Token::Bad;
        }
        if text.contains('\n') {
            let warning = Diagnostic::warning(
                Code::SplitNumber,
                span,
                "this is one number, since a line break means nothing",
            );
            self.diagnostics
                .push(warning.hint("if two were meant, put `,` or an operator between them"));
        }
        let value = parts.value(self.machine).unwrap_or_else(|| {
            let whole = parts.fraction.is_none() && parts.exponent.is_none();
            self.too_large(span, if whole { Type::Integer } else { Type::Real })
        });
        let constant = self.pools.constants.intern(value);
        if value.ty == Type::Integer { Token::Integer(constant) } else { Token::Real(constant) }
    }

    /// Reports a constant that is too large, and returns zero in its place so that checking can go
    /// on.
    #[cold]
    fn too_large(&mut self, span: Span, ty: Type) -> Value {
        let hint = match ty {
            Type::Integer => {
                format!("the largest is {}; add `.0` to make it a real", self.machine.max_integer())
            }
            _ => format!("the largest is {:e}", self.machine.max_real()),
        };
        let message = format!("this constant is too large for {}", ty.with_article());
        self.diagnostics.push(Diagnostic::error(Code::LargeConstant, span, message).hint(hint));
        Value::new(ty, 0)
    }
}
