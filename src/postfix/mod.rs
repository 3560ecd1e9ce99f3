//! Reads a postfix or prefix expression that the user has typed, and builds the typed Polish string
//! that pass 6 would emit for it. For example, `1 2.5 +` becomes `1 2.5 real+`.
//!
//! `items.rs` groups the lines into items, and puts prefix input into postfix order. No operator
//! then needs to wait, so there is only a type stack, which chooses operators by the rules of pass
//! 6. The symbols are emitted through pass 6's `PolishOutput`, which adds each machine's
//! conversions.
//!
//! Names are not declared. A name is emitted as a load, and that symbol is patched once its
//! operator shows whether it is a value, and of which type, or a left part.

mod items;

use rustc_hash::FxHashMap;

use crate::arithmetic::{Binary, Machine, Type};
use crate::pass6::{Form, Need, PolishOutput, Typed, typed_operator};
use crate::polish::{Item, Op, Polish};
use crate::scan::{PostfixText, PostfixWord, not_postfix, scan_polish};
use crate::source::{Code, Diagnostic, Diagnostics, Pos, Remedy, Span, backquoted, count};
use crate::tables::{DeclId, Kind, MAIN, NameId, Origin, Tables};

/// An entry of the type stack.
#[derive(Clone, Copy)]
struct Term {
    ty: Type,
    start: Pos,
    form: Form,
    /// If the operand is just a name: its variable, and the index of its symbol in the output. `ty`
    /// is then provisional, and `settle` gives the true type.
    variable: Option<(DeclId, u32)>,
}

struct Typer<'a> {
    text: &'a str,
    tables: Tables,
    output: PolishOutput,
    items: Vec<Item>,
    stack: Vec<Term>,
    variables: FxHashMap<NameId, DeclId>,
    preset: &'a [(&'a str, Type)],
}

type Checked<T> = Result<T, Box<Diagnostic>>;

/// Reads postfix or prefix text. Each line is an item, unless it is incomplete alone (see
/// `items.rs`). `preset` has the types of the variables that the user has given values.
pub(crate) fn read_polish(
    text: &str,
    is_prefix: bool,
    machine: Machine,
    preset: &[(&str, Type)],
) -> (Polish, Tables, Diagnostics) {
    let PostfixText { lines, pools, mut diagnostics, hints, .. } =
        scan_polish(text, is_prefix, machine, &|_| None);
    let tables = Tables { pools, ..Tables::new(machine) };
    let mut typer = Typer {
        text,
        tables,
        output: PolishOutput::new(machine),
        items: Vec::new(),
        stack: Vec::new(),
        variables: FxHashMap::default(),
        preset,
    };
    let lines = if diagnostics.has_errors() { Vec::new() } else { lines };
    let items = if is_prefix {
        items::of_prefix(text, lines)
    } else {
        items::of_postfix(lines).into_iter().map(Ok).collect()
    };
    for item in items {
        if let Err(error) = item.and_then(|words| typer.item(&words)) {
            diagnostics.push(hints.apply(*error));
        }
    }
    typer.tables.routine_mut(MAIN).depth = typer.output.deepest();
    let polish = Polish { symbols: typer.output.symbols, items: typer.items, ..Polish::default() };
    (polish, typer.tables, diagnostics)
}

impl Typer<'_> {
    fn item(&mut self, words: &[(PostfixWord, Span)]) -> Checked<()> {
        let start = self.output.symbols.len();
        let starts = || words.iter().map(|(_, span)| span.start);
        let first = starts().min().unwrap_or(0);
        let last = starts().max().unwrap_or(0);
        self.stack.clear();
        for (index, &(word, span)) in words.iter().enumerate() {
            let follows = words.get(index + 1).map(|next| next.0);
            self.word(word, span.start, matches!(follows, Some(PostfixWord::Assign)))?;
        }
        let assigns = matches!(words[words.len() - 1].0, PostfixWord::Assign);
        if self.stack.len() + usize::from(assigns) > 1 {
            let values = match self.stack.len() {
                1 => "1 value is".into(),
                more => format!("{more} values are"),
            };
            let message = format!("{values} left over, where there should be one");
            let span = self.tables.span_of(self.stack[0].start, last);
            let error = Diagnostic::error(Code::LeftOver, span, message);
            let hint = match words[words.len() - 1] {
                (PostfixWord::Name(_), span) => format!(
                    "an operator is missing: {} is no operator or standard function, so it is taken as a variable",
                    self.quoted(span.start)
                ),
                _ => "an operator is missing".into(),
            };
            return Err(error.hint(hint).into());
        }
        if let Some(value) = self.stack.pop() {
            let ty = self.settle(value, Type::Real);
            self.output.emit(Op::Print(ty), first);
        }
        self.items.push(Item { symbols: start..self.output.symbols.len(), first, last });
        Ok(())
    }

    fn quoted(&self, at: Pos) -> String {
        backquoted(&self.text[self.tables.span(at).range()])
    }

    fn word(&mut self, word: PostfixWord, at: Pos, before_assign: bool) -> Checked<()> {
        let (needed, _) = word.effect();
        let Some(first) = self.stack.len().checked_sub(needed) else {
            let message = format!(
                "{} lacks an operand: it needs {}, and has {}",
                self.quoted(at),
                needed,
                count(self.stack.len(), "operand")
            );
            let error = Diagnostic::error(Code::MissingOperand, self.tables.span(at), message);
            let lead = "in a Polish string an operator follows its operands; for Algol, ";
            return Err(error.advise(lead, Remedy::Algol).into());
        };
        let start = self.stack.get(first).map_or(at, |operand| operand.start);
        let mut variable = None;
        let mut form = Form::Other;
        let op = match word {
            PostfixWord::Constant(id) => {
                let value = self.tables.pools.constants.get(id);
                // A number with a sign counts as negated.
                form = if value.sign() < 0 { Form::Negated } else { Form::Constant(id) };
                Op::Constant(value.ty, id)
            }
            PostfixWord::Name(name) => {
                let id = self.variable(name, at);
                variable = Some((id, self.output.next_index()));
                // `settle` gives the symbol its type.
                Op::Load(Type::Real, id)
            }
            PostfixWord::Binary(op, written) if op.is_typed() || written.is_none() => {
                return self.binary(op, written, at);
            }
            PostfixWord::Power { exponent } => {
                return self.binary(Binary::Power, Some(exponent), at);
            }
            PostfixWord::Negate(written) => {
                let operand = self.take(typed_need(written), at)?;
                if written.is_some_and(|written| written != operand.ty) {
                    self.output.emit_float(operand, at);
                }
                form = Form::Negated;
                Op::Negate(written.unwrap_or(operand.ty))
            }
            PostfixWord::Not => self.take(Need::Exactly(Type::Boolean), at).map(|_| Op::Not)?,
            PostfixWord::Function(f) => {
                let argument =
                    self.take(typed_need(f.needs_integer().then_some(Type::Integer)), at)?;
                self.output.emit_function(f, argument, at);
                self.stack.push(Term { ty: f.result(), start, form, variable });
                return Ok(());
            }
            PostfixWord::Standard(it) => Op::Standard { it, count: 0 },
            PostfixWord::Round => self.take(Need::Exactly(Type::Real), at).map(|_| Op::Round)?,
            PostfixWord::Assign => return self.assign(at, before_assign),
            PostfixWord::Float { under } => return self.float(under, at),
            PostfixWord::Binary(..)
            | PostfixWord::String
            | PostfixWord::Comma
            | PostfixWord::If => return Err(not_postfix(self.text, self.tables.span(at)).into()),
        };
        self.output.emit(op, at);
        self.stack.push(Term { ty: op.result(), start, form, variable });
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

    /// Returns the type of an operand that is used as a value. A name that has no type yet gets
    /// `demanded`.
    fn settle(&mut self, operand: Term, demanded: Type) -> Type {
        let Some((id, index)) = operand.variable else { return operand.ty };
        let decl = self.tables.decl_mut(id);
        if decl.ty == Type::None {
            decl.ty = demanded;
        }
        decl.first_read.get_or_insert(operand.start);
        *self.output.patch(index) = Op::Load(decl.ty, id);
        decl.ty
    }

    /// Pops an operand of the operator at `at`, and checks it against `need`.
    fn take(&mut self, need: Need, at: Pos) -> Checked<Typed> {
        let operand = self.stack.pop().expect("the operands are counted");
        let ty = self.settle(operand, need.assumed());
        if need.is_met_by(ty) {
            return Ok(Typed { ty, start: operand.start, form: operand.form });
        }
        let message = format!("{} needs {}", self.quoted(at), need.words());
        let error = Diagnostic::error(Code::OperandType, self.tables.span(at), message).also(
            self.tables.span(operand.start),
            format!("the operand that begins here is {}", ty.with_article()),
        );
        Err(error.hint("choose the operator for the types of its operands").into())
    }

    fn binary(&mut self, op: Binary, written: Option<Type>, at: Pos) -> Checked<()> {
        let [left_need, right_need] = match written {
            None => Need::of_sides(op),
            // The type that is written on a power is that of its exponent.
            Some(_) if op == Binary::Power => [Need::Number, typed_need(written)],
            Some(_) => [typed_need(written); 2],
        };
        let mut right = self.take(right_need, at)?;
        let mut left = self.take(left_need, at)?;
        if (op, written, right.ty) == (Binary::Power, Some(Type::Real), Type::Integer) {
            self.output.emit_float(right, at);
            right = Typed::new(Type::Real, right.start);
        }
        if (op, left.ty) == (Binary::Power, Type::Integer)
            && self.tables.machine.compiler().floats_first_operand
        {
            self.output.emit(Op::FloatSecond, at);
            left = Typed::new(Type::Real, left.start);
        }
        let chosen = match written.filter(|_| op != Binary::Power) {
            Some(ty) => Op::Binary { op, ty, left: left.ty, right: right.ty },
            None => typed_operator(op, left.ty, right),
        };
        let form = self.output.emit_operator(chosen, [left, right], at);
        self.stack.push(Term { ty: chosen.result(), start: left.start, form, variable: None });
        Ok(())
    }

    /// Makes an operand real. `under` is how many operands lie above it: 0 for `float`, and 1 for
    /// `float2`.
    fn float(&mut self, under: usize, at: Pos) -> Checked<()> {
        let above = self.stack.split_off(self.stack.len() - under);
        let start = self.stack[self.stack.len() - 1].start;
        if self.take(Need::Number, at)?.ty == Type::Integer {
            self.output.emit(if under == 0 { Op::Float } else { Op::FloatSecond }, at);
        }
        self.stack.push(Term { ty: Type::Real, start, form: Form::Other, variable: None });
        self.stack.extend(above);
        Ok(())
    }

    fn assign(&mut self, at: Pos, keep: bool) -> Checked<()> {
        let left = self.stack[self.stack.len() - 2];
        let value = self.stack[self.stack.len() - 1];
        let Some((id, index)) = left.variable else {
            let error = Diagnostic::error(
                Code::NotAVariable,
                self.tables.span(left.start),
                "the first operand of `:=` must be a variable",
            );
            return Err(error.hint("an assignment is written `x a b + :=`").into());
        };
        let ty = match self.tables.decl(id).ty {
            Type::None => self.settle(value, Type::Real),
            known => known,
        };
        let given = self.take(Need::for_variable(ty), at)?;
        self.stack.pop();
        let decl = self.tables.decl_mut(id);
        decl.ty = ty;
        decl.written = true;
        *self.output.patch(index) = Op::Target(id);
        self.output.emit_assign(ty, given, keep, at);
        if keep {
            self.stack.push(Term { ty, start: left.start, form: Form::Assigned, variable: None });
        }
        Ok(())
    }
}

/// `integer+` takes integers, and `real+` any numbers.
fn typed_need(written: Option<Type>) -> Need {
    if written == Some(Type::Integer) { Need::Exactly(Type::Integer) } else { Need::Number }
}
