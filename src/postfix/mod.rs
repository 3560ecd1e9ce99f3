//! Polish strings that the user types, typed or plain. There is nothing to convert, so only the
//! type stack is at work, and it chooses operators by the same rules as for Algol.

use rustc_hash::FxHashMap;

use crate::arithmetic::{Binary, Function, Machine, Type, Value, truth};
use crate::pass6::select::{self, Need};
use crate::polish::{Item, Op, Polish, PolishSymbol};
use crate::scan::{Dialect, Form, Key, Lexeme, Scanner, Token};
use crate::source::{Code, Diagnostic, Diagnostics, Pos, count, shorten};
use crate::standard::{Environment, Predeclared, Standard};
use crate::tables::{ConstantId, DeclId, Kind, MAIN, NameId, Origin, Tables};

/// A word of the Polish string. A type is the one that the user wrote on the operator.
#[derive(Clone, Copy)]
enum PostfixWord {
    Constant(ConstantId),
    Name(NameId),
    Binary(Binary, Option<Type>),
    Negate(Option<Type>),
    Not,
    Function(Function),
    Standard(Standard),
    Round,
    Assign,
}

impl PostfixWord {
    fn operands(self) -> usize {
        match self {
            PostfixWord::Constant(_) | PostfixWord::Name(_) | PostfixWord::Standard(_) => 0,
            PostfixWord::Binary(..) | PostfixWord::Assign => 2,
            _ => 1,
        }
    }
}

/// An entry of the type stack. A name's type may still be open.
#[derive(Clone, Copy)]
struct Term {
    ty: Type,
    start: Pos,
    /// For a lone name, its variable and its place in the string.
    variable: Option<(DeclId, usize)>,
}

struct Typer<'a> {
    text: &'a str,
    tables: Tables,
    polish: Polish,
    stack: Vec<Term>,
    variables: FxHashMap<NameId, DeclId>,
    preset: &'a [(&'a str, Type)],
}

type Checked<T> = Result<T, Box<Diagnostic>>;

/// Reads an item a line. A line goes on where it cannot stand alone.
pub(crate) fn read_postfix(
    text: &str,
    machine: Machine,
    preset: &[(&str, Type)],
) -> (Polish, Tables, Diagnostics) {
    let mut scanner = Scanner::new(text, Dialect::given(text, Form::Postfix), machine);
    let lines = scan_lines(text, &mut scanner);
    let mut diagnostics = scanner.diagnostics;
    let tables = Tables { pools: scanner.pools, ..Tables::new(machine) };
    let mut typer = Typer {
        text,
        tables,
        polish: Polish::default(),
        stack: Vec::new(),
        variables: FxHashMap::default(),
        preset,
    };
    let mut items: Vec<(Vec<(PostfixWord, Pos)>, isize)> = Vec::new();
    for line in lines.into_iter().filter(|_| !diagnostics.has_errors()) {
        let (mut depth, mut borrows) = (0, false);
        for (word, _) in &line.words {
            borrows |= depth < word.operands() as isize;
            depth += 1 - word.operands() as isize;
        }
        match items.last_mut() {
            Some((item, left)) if !line.after_semicolon && (*left > 1 || borrows) => {
                item.extend(line.words);
                *left += depth;
            }
            _ => items.push((line.words, depth)),
        }
    }
    for (item, _) in items {
        diagnostics.extend(typer.item(&item).err().map(|error| *error));
    }
    (typer.polish, typer.tables, diagnostics)
}

struct PostfixLine {
    words: Vec<(PostfixWord, Pos)>,
    after_semicolon: bool,
}

fn scan_lines(text: &str, scanner: &mut Scanner) -> Vec<PostfixLine> {
    let tokens: Vec<_> =
        std::iter::from_fn(|| Some(scanner.next()).filter(|it| it.token != Token::Eof)).collect();
    let (mut lines, mut rest, mut after_semicolon) = (Vec::<PostfixLine>::new(), &tokens[..], true);
    while let [first, ..] = *rest {
        let ends = &scanner.pools.ends;
        let touching = rest
            .windows(2)
            .take(3)
            .take_while(|pair| ends.span(pair[0].at).end == pair[1].at)
            .count();
        let found = word(&rest[..=touching], scanner);
        let length = found.map_or(1, |(_, length)| length);
        rest[..length - 1].iter().for_each(|part| scanner.pools.ends.join(part.at));
        if first.first_on_line || after_semicolon {
            lines.push(PostfixLine { words: Vec::new(), after_semicolon });
        }
        after_semicolon = first.token == Token::Semicolon;
        let span = scanner.pools.ends.span(first.at);
        match (found, lines.last_mut()) {
            (Some((word, _)), Some(line)) => line.words.push((word, first.at)),
            _ if after_semicolon
                || first.token == Token::Bad
                || scanner.diagnostics.has_errors() => {}
            _ => {
                let message = format!(
                    "`{}` has no place in a Polish string",
                    shorten(&text[span.range()], 30)
                );
                let hint = "`--from postfix` reads operands, operators and standard functions; leave it out for Algol";
                scanner
                    .diagnostics
                    .push(Diagnostic::error(Code::UnexpectedSymbol, span, message).hint(hint));
            }
        }
        rest = &rest[length..];
    }
    lines.retain(|line| !line.words.is_empty());
    lines
}

/// The word that begins a run of touching tokens, and how many of them it takes.
fn word(tokens: &[Lexeme], scanner: &mut Scanner) -> Option<(PostfixWord, usize)> {
    let pools = &mut scanner.pools;
    let token = |index: usize| tokens.get(index).map(|it| it.token);
    let is = |index, text: &str| matches!(token(index), Some(Token::Name(name)) if pools.names.text(name) == text);
    Some(match (token(0)?, token(1)) {
        (Token::Key(key @ (Key::Integer | Key::Real)), Some(Token::Binary(op)))
            if op.is_typed() =>
        {
            let ty = Some(if key == Key::Real { Type::Real } else { Type::Integer });
            if op == Binary::Subtract && is(2, "neg") {
                (PostfixWord::Negate(ty), 3)
            } else {
                (PostfixWord::Binary(op, ty), 2)
            }
        }
        (Token::Binary(Binary::Power), _) if is(1, "i") => {
            (PostfixWord::Binary(Binary::Power, Some(Type::Integer)), 2)
        }
        (Token::Binary(Binary::Power), _) if is(1, "r") => {
            (PostfixWord::Binary(Binary::Power, Some(Type::Real)), 2)
        }
        (Token::Binary(Binary::Subtract), Some(Token::Integer(id) | Token::Real(id))) => {
            let Value { ty, word } = pools.constants.get(id);
            let negative = Value::new(ty, Machine::Modern.negate(ty, word)?);
            (PostfixWord::Constant(pools.constants.intern(negative)), 2)
        }
        (Token::Binary(op), _) => (PostfixWord::Binary(op, None), 1),
        (Token::Integer(id) | Token::Real(id), _) => (PostfixWord::Constant(id), 1),
        (value @ (Token::True | Token::False), _) => {
            let value = value == Token::True;
            (
                PostfixWord::Constant(
                    pools.constants.intern(Value::new(Type::Boolean, truth(value))),
                ),
                1,
            )
        }
        (Token::Not, _) => (PostfixWord::Not, 1),
        (Token::Assign, _) => (PostfixWord::Assign, 1),
        (Token::Name(_), _) if is(0, "neg") => (PostfixWord::Negate(None), 1),
        (Token::Name(_), _) if is(0, "round") => (PostfixWord::Round, 1),
        (Token::Name(name), _) => match Environment::Report.find(pools.names.text(name)) {
            Some(Predeclared::Function(f)) => (PostfixWord::Function(f), 1),
            Some(Predeclared::Procedure(it))
                if it.parameters().is_empty() && it.ty() != Type::None =>
            {
                (PostfixWord::Standard(it), 1)
            }
            _ => (PostfixWord::Name(name), 1),
        },
        _ => return None,
    })
}

impl Typer<'_> {
    fn item(&mut self, words: &[(PostfixWord, Pos)]) -> Checked<()> {
        let start = self.polish.symbols.len();
        let (first, last) = (words[0].1, words[words.len() - 1].1);
        self.stack.clear();
        for (index, &(word, at)) in words.iter().enumerate() {
            let follows = words.get(index + 1).map(|next| next.0);
            self.word(word, at, matches!(follows, Some(PostfixWord::Assign)))?;
        }
        let assigns = matches!(words[words.len() - 1].0, PostfixWord::Assign);
        if self.stack.len() + usize::from(assigns) > 1 {
            let message = format!(
                "{} left over, where there should be one",
                match self.stack.len() {
                    1 => "1 value is".into(),
                    more => format!("{more} values are"),
                }
            );
            let error = Diagnostic::error(
                Code::LeftOver,
                self.tables.span_of(self.stack[0].start, last),
                message,
            );
            return Err(error.hint("an operator is missing").into());
        }
        if let Some(value) = self.stack.pop() {
            let ty = self.settle(value, Type::Real);
            self.emit(Op::Print(ty), first);
        }
        self.polish.items.push(Item { symbols: start..self.polish.symbols.len(), first, last });
        Ok(())
    }

    fn emit(&mut self, op: Op, at: Pos) {
        self.polish.symbols.push(PolishSymbol { op, at });
    }

    fn quoted(&self, at: Pos) -> String {
        format!("`{}`", shorten(&self.text[self.tables.span(at).range()], 30))
    }

    fn word(&mut self, word: PostfixWord, at: Pos, before_assign: bool) -> Checked<()> {
        let Some(first) = self.stack.len().checked_sub(word.operands()) else {
            let message = format!(
                "{} lacks an operand: it needs {}, and has {}",
                self.quoted(at),
                word.operands(),
                count(self.stack.len(), "operand")
            );
            let hint = "in a Polish string an operator follows its operands; for Algol, leave out `--from postfix`";
            return Err(Diagnostic::error(Code::MissingOperand, self.tables.span(at), message)
                .hint(hint)
                .into());
        };
        let start = self.stack.get(first).map_or(at, |operand| operand.start);
        let mut variable = None;
        let op = match word {
            PostfixWord::Constant(id) => Op::Constant(self.tables.pools.constants.get(id).ty, id),
            PostfixWord::Name(name) => {
                let id = self.variable(name, at);
                variable = Some((id, self.polish.symbols.len()));
                Op::Load(self.tables.decl(id).ty, id)
            }
            PostfixWord::Binary(op, written) => self.binary(op, written, at)?,
            PostfixWord::Negate(written) => {
                let ty = self.take(typed_need(written), at)?;
                if written.is_some_and(|written| written != ty) {
                    self.emit(Op::Float, at);
                }
                Op::Negate(written.unwrap_or(ty))
            }
            PostfixWord::Not => self.take(Need::Exactly(Type::Boolean), at).map(|_| Op::Not)?,
            PostfixWord::Function(f) => Op::Function(
                f,
                self.take(typed_need((f == Function::Iabs).then_some(Type::Integer)), at)?,
            ),
            PostfixWord::Standard(it) => Op::Standard { it, count: 0 },
            PostfixWord::Round => self.take(Need::Exactly(Type::Real), at).map(|_| Op::Round)?,
            PostfixWord::Assign => self.assign(at, before_assign)?,
        };
        self.emit(op, at);
        if !matches!(op, Op::Assign { keep: false, .. }) {
            self.stack.push(Term { ty: op.result(), start, variable });
        }
        let main = self.tables.routine_mut(MAIN);
        main.depth = main.depth.max(self.stack.len() as u32);
        Ok(())
    }

    fn variable(&mut self, name: NameId, at: Pos) -> DeclId {
        *self.variables.entry(name).or_insert_with(|| {
            let given =
                self.preset.iter().find(|(text, _)| *text == self.tables.pools.names.text(name));
            let ty = given.map_or(Type::None, |&(_, ty)| ty);
            let id = self.tables.add_decl(
                self.tables.outermost,
                (name, at),
                Kind::Variable,
                ty,
                Origin::Assumed,
            );
            self.tables.allot(id);
            id
        })
    }

    /// The type of an operand that is now used as a value. A name with none gets `demanded`.
    fn settle(&mut self, operand: Term, demanded: Type) -> Type {
        let Some((id, index)) = operand.variable else { return operand.ty };
        let decl = self.tables.decl_mut(id);
        if decl.ty == Type::None {
            decl.ty = demanded;
        }
        decl.first_read.get_or_insert(operand.start);
        self.polish.symbols[index].op = Op::Load(decl.ty, id);
        decl.ty
    }

    /// Takes an operand of the operator at `at`.
    fn take(&mut self, need: Need, at: Pos) -> Checked<Type> {
        let operand = self.stack.pop().expect("the operands are counted");
        let ty = self.settle(operand, if let Need::Exactly(ty) = need { ty } else { Type::Real });
        if need.is_met_by(ty) {
            return Ok(ty);
        }
        let message = format!("{} needs {}", self.quoted(at), need.words());
        let error = Diagnostic::error(Code::OperandType, self.tables.span(at), message).also(
            self.tables.span(operand.start),
            format!("the operand that begins here is {}", ty.with_article()),
        );
        Err(error.hint("choose the operator for the types of its operands").into())
    }

    fn binary(&mut self, op: Binary, written: Option<Type>, at: Pos) -> Checked<Op> {
        let need = if written.is_some() { typed_need(written) } else { Need::of(op) };
        let mut right = self.take(need, at)?;
        let left = self.take(if op == Binary::Power { Need::Number } else { need }, at)?;
        if (op, written, right) == (Binary::Power, Some(Type::Real), Type::Integer) {
            self.emit(Op::Float, at);
            right = Type::Real;
        }
        Ok(match written.filter(|_| op != Binary::Power) {
            Some(ty) => Op::Binary { op, ty, left, right },
            None => {
                select::binary(op, left, right, || self.polish.symbols.last().map(|last| last.op))
            }
        })
    }

    fn assign(&mut self, at: Pos, keep: bool) -> Checked<Op> {
        let (left, value) = (self.stack[self.stack.len() - 2], self.stack[self.stack.len() - 1]);
        let Some((id, index)) = left.variable else {
            let error = Diagnostic::error(
                Code::NotAVariable,
                self.tables.span(left.start),
                "the first operand of `:=` must be a variable",
            );
            return Err(error.hint("an assignment is written `x a b + :=`").into());
        };
        let known = Some(self.tables.decl(id).ty).filter(|&ty| ty != Type::None);
        let ty = known.unwrap_or_else(|| self.settle(value, Type::Real));
        let given = self.take(Need::for_variable(ty), at)?;
        self.stack.pop();
        let decl = self.tables.decl_mut(id);
        (decl.ty, decl.written) = (ty, true);
        self.polish.symbols[index].op = Op::Target(id);
        if (ty, given) == (Type::Integer, Type::Real) {
            self.emit(Op::Round, at);
        }
        Ok(Op::Assign { ty, float: (ty, given) == (Type::Real, Type::Integer), keep })
    }
}

/// `integer+` takes integers, and `real+` any numbers.
fn typed_need(written: Option<Type>) -> Need {
    if written == Some(Type::Integer) { Need::Exactly(Type::Integer) } else { Need::Number }
}
