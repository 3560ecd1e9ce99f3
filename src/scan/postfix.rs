//! Scans a Polish string that a user has typed. Its operators may be plain, or carry the types that
//! pass 6 prints. Every command that reads Algol's operators in postfix or prefix uses this module.

use rustc_hash::FxHashMap;

use super::split::{self, BlankHints, Line, Role};
use super::{Dialect, Key, Lexeme, Scanner, SourceKind, Token};
use crate::arithmetic::{Binary, Function, Machine, Type, Value, truth};
use crate::source::{Code, Diagnostic, Diagnostics, Remedy, Span, excerpt};
use crate::standard::{Environment, Predeclared, Standard};
use crate::tables::{ConstantId, NameId, Pools};

/// A word of a Polish string. An operator has a `Type` only if the user wrote one on it.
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
    /// `float` converts the top operand (`under` is 0), and `float2` the operand below it (1).
    Float {
        under: usize,
    },
    Assign,
    Comma,
    If,
}

impl PostfixWord {
    /// Returns how many operands the word needs on the stack, and how many it leaves in their
    /// place.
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
    pub hints: BlankHints,
    /// The symbols that cannot occur in a Polish string, such as brackets, each with the index of
    /// its line.
    strays: Vec<(usize, Span)>,
}

/// Returns the error for a symbol that cannot occur in a Polish string.
pub(crate) fn not_postfix(text: &str, span: Span) -> Diagnostic {
    let message = format!("`{}` has no place in a Polish string", excerpt(&text[span.range()]));
    let mut error = Diagnostic::error(Code::UnexpectedSymbol, span, message);
    if &text[span.range()] == "," {
        error = error.note("commas separate words only if every gap has one; a number has a point");
    }
    error.advise(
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

/// Reads postfix in which only blanks separate the words.
pub(crate) fn scan_postfix(text: &str, machine: Machine) -> PostfixText {
    let mut scanned = scan_parts(text, &[Span::new(0, text.len())], machine);
    scanned.lines.retain(|line| !line.words.is_empty());
    scanned
}

/// Reads postfix or prefix in any of the forms that [`split`] knows. `arity_of` gives the number
/// of operands of a name, or of `,`, that the caller takes as an operator.
pub(crate) fn scan_polish(
    text: &str,
    is_prefix: bool,
    machine: Machine,
    arity_of: &dyn Fn(&str) -> Option<usize>,
) -> PostfixText {
    let mut scanned = scan_parts(text, &[Span::new(0, text.len())], machine);
    keep_variables(&mut scanned, text, arity_of);
    let with_role = |&(word, span): &(_, Span)| (role(word, &text[span.range()], arity_of), span);
    let mut lines: Vec<Line> =
        scanned.lines.iter().map(|line| line.words.iter().map(with_role).collect()).collect();
    for &(line, span) in &scanned.strays {
        lines[line].push((Role::SUSPECT, span));
    }
    lines.retain(|line| !line.is_empty());
    lines.iter_mut().for_each(|line| line.sort_by_key(|(_, span)| span.start));
    let split = split::split(text, &lines, is_prefix, &mut lexicon(machine, arity_of));
    if !split.changed.is_empty() {
        // Scan again: each word of a changed line by itself, and the text between those lines
        // whole.
        let mut parts = Vec::new();
        let mut start = 0;
        for (index, words) in split.changed {
            let line = split::extent(&lines[index]);
            parts.push(Span { start, end: line.start });
            parts.extend(words);
            start = line.end;
        }
        parts.push(Span::new(start as usize, text.len()));
        scanned = scan_parts(text, &parts, machine);
    }
    scanned.lines.retain(|line| !line.words.is_empty());
    scanned.diagnostics.extend(split.diagnostics);
    PostfixText { hints: split.hints, ..scanned }
}

/// Turns the operators `mod` and `shift`, which are not reserved words, back into variables if that
/// makes every line a complete Polish string, as in `shift 1 +`.
fn keep_variables(scanned: &mut PostfixText, text: &str, arity_of: &dyn Fn(&str) -> Option<usize>) {
    let may_be_variable = |&(word, span): &(PostfixWord, Span)| {
        matches!(word, PostfixWord::Binary(..)) && Binary::named(&text[span.range()]).is_some()
    };
    let growth = |entry @ &(word, span): &(PostfixWord, Span)| {
        if may_be_variable(entry) { 1 } else { role(word, &text[span.range()], arity_of).growth() }
    };
    let mut lines = scanned.lines.iter().filter(|line| !line.words.is_empty());
    if lines.all(|line| line.words.iter().map(growth).sum::<i64>() == 1) {
        let words = scanned.lines.iter_mut().flat_map(|line| &mut line.words);
        for (word, span) in words.filter(|entry| may_be_variable(entry)) {
            *word = PostfixWord::Name(scanned.pools.names.intern(&text[span.range()]));
        }
    }
}

fn role(word: PostfixWord, written: &str, arity_of: &dyn Fn(&str) -> Option<usize>) -> Role {
    match word {
        PostfixWord::Name(_) => Role::new(arity_of(written).unwrap_or(0), 1),
        PostfixWord::Comma => arity_of(",").map_or(Role::SUSPECT, |arity| Role::new(arity, 1)),
        PostfixWord::If => Role::new(3, 1),
        _ => {
            let (takes, leaves) = word.effect();
            Role::new(takes, leaves)
        }
    }
}

/// Returns a function that finds the role of a word by scanning it, and caches the answers.
fn lexicon(
    machine: Machine,
    arity_of: &dyn Fn(&str) -> Option<usize>,
) -> impl FnMut(&str) -> Option<Role> {
    let mut known = FxHashMap::<String, Option<Role>>::default();
    move |text| {
        if let Some(&role) = known.get(text) {
            return role;
        }
        let lines = scan_postfix(text, machine).lines;
        let first = lines.first().map(|line| line.words[0]);
        let whole = first.filter(|(_, span)| span.range().len() == text.len());
        let role = whole.map(|(word, _)| role(word, text, arity_of));
        known.insert(text.into(), role);
        role
    }
}

/// Reads these parts of the text. No word reaches from one part into the next. A line may be empty.
fn scan_parts(text: &str, parts: &[Span], machine: Machine) -> PostfixText {
    let mut scanner = Scanner::new(text, Dialect::given(text, SourceKind::Postfix), machine);
    let mut lines = Vec::new();
    let mut strays = Vec::new();
    let mut first_stray = None;
    let mut after_semicolon = true;
    for part in parts {
        (scanner.text, scanner.at) = (&text[..part.end as usize], part.start as usize);
        scanner.skip_blanks();
        let tokens = std::iter::repeat_with(|| scanner.next());
        let tokens: Vec<_> = tokens.take_while(|it| it.token != Token::Eof).collect();
        let pools = &mut scanner.pools;
        let mut rest = &tokens[..];
        while let [first, ..] = *rest {
            let touches = |pair: &&[Lexeme]| pools.ends.span(pair[0].at).end == pair[1].at;
            let touching = rest.windows(2).take(3).take_while(touches).count();
            let found = word(&rest[..=touching], pools, machine);
            let length = found.map_or(1, |(_, length)| length);
            rest[..length - 1].iter().for_each(|part| pools.ends.join(part.at));
            if first.first_on_line || after_semicolon {
                lines.push(PostfixLine { words: Vec::new(), after_semicolon });
            }
            after_semicolon = first.token == Token::Semicolon;
            let span = pools.ends.span(first.at);
            let line = lines.len() - 1;
            if let Some((word, _)) = found {
                lines[line].words.push((word, span));
            } else if !after_semicolon {
                strays.push((line, span));
                first_stray = first_stray.or((first.token != Token::Bad).then_some(span));
            }
            rest = &rest[length..];
        }
    }
    let Scanner { pools, mut diagnostics, .. } = scanner;
    if !diagnostics.has_errors() {
        diagnostics.extend(first_stray.map(|span| not_postfix(text, span)));
    }
    let mut spans = lines.iter().flat_map(|line| &line.words).map(|&(_, span)| span);
    diagnostics.extend(spans.find(|span| text[span.range()].ends_with('%')).map(percent_warning));
    PostfixText { lines, pools, diagnostics, hints: BlankHints::default(), strays }
}

/// Returns the word at the start of `tokens`, which have no blanks between them, and how many
/// tokens it consists of. For example, `-` and `5` make the one word `-5`.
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
        _ if let Some(op) = Binary::named(name) => Some(PostfixWord::Binary(op, None)),
        (_, Some(Predeclared::Function(f))) => Some(PostfixWord::Function(f)),
        (_, Some(Predeclared::Procedure(it)))
            if it.parameters().is_empty() && it.ty() != Type::None =>
        {
            Some(PostfixWord::Standard(it))
        }
        _ => None,
    }
}

/// Turns `AB+C*` into `A B + C *`. Returns `None` unless the line has adjacent letters or digits,
/// and is a complete Polish string when each of them is a word.
pub(crate) fn spaced_postfix(line: &str) -> Option<String> {
    let mut pairs = line.chars().zip(line.chars().skip(1));
    if !pairs.any(|(a, b)| a.is_alphanumeric() && b.is_alphanumeric()) {
        return None;
    }
    split::spaced_out(line, &mut lexicon(Machine::Modern, &|_| None))
}
