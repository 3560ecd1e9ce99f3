//! Pass 6's steps in words, for an observer.

use super::delimiter::Delimiter;
use super::naur::{CLOSER, Typed, Waiting};
use super::{Pass6, Pending};
use crate::arithmetic::{Binary, Type};
use crate::step::{Observer, Pass6Step, Stack, Step, View, WaitingOperator};
use crate::syntax::Symbol;
use crate::tables::Tables;

/// The reason for a step. It is put into words only if someone is watching.
#[derive(Clone, Copy)]
pub(super) enum Why {
    Operand,
    Assumed(Type),
    /// A binary operator, and what was on top of the stack when it came.
    Operator {
        over: Option<Waiting>,
    },
    Prefix,
    Closed,
    /// The end of a bare expression.
    Item(Type),
    Said(&'static str),
    /// Not a step: the end of a declaration, for one.
    Silent,
}

impl Pending {
    fn symbol(self) -> &'static str {
        match self {
            Pending::Binary(op, _) => op.symbol(),
            Pending::Negative => "neg",
            Pending::Positive => "pos",
            Pending::Not => "¬",
            Pending::Paren => "(",
            Pending::Delimiter(delimiter) => match delimiter {
                Delimiter::List { .. } => "(",
                Delimiter::Bounds { .. } => "[",
                Delimiter::If { .. } => "if",
                Delimiter::Then { .. } => "then",
                Delimiter::ElseStatement { .. } | Delimiter::ElseExpression { .. } => "else",
                Delimiter::Assign { .. } => ":=",
                Delimiter::Case { .. } => "case",
                Delimiter::Of { .. } => "of",
                Delimiter::Goto => "goto",
                Delimiter::For => "for",
                Delimiter::Do => "do",
                Delimiter::Compound | Delimiter::Block => "begin",
                Delimiter::Procedure(_) => "procedure",
                Delimiter::Switch => "switch",
            },
        }
    }

    /// The type of the operand that lies under this entry on the operand stack.
    fn attached(self) -> Option<Type> {
        match self {
            Pending::Binary(_, ty) | Pending::Delimiter(Delimiter::Assign { ty, .. }) => Some(ty),
            _ => None,
        }
    }

    /// The type that is shown with the symbol. An operator that takes just one type shows none.
    fn shown_type(self) -> Option<Type> {
        match self {
            Pending::Binary(op, _)
                if op.is_logical() || matches!(op, Binary::Quotient | Binary::Modulo) =>
            {
                None
            }
            _ => self.attached(),
        }
    }
}

/// What a step shows of the pass.
struct Shown<'a> {
    text: &'a str,
    tables: &'a Tables,
    operators: &'a [Waiting],
    types: &'a [Typed],
}

impl<O: Observer> Pass6<'_, O> {
    pub(super) fn step(&mut self, why: Why) {
        if O::WATCHING && !matches!(why, Why::Silent) {
            self.report_step(why);
        }
    }

    fn report_step(&mut self, why: Why) {
        let state = Shown {
            text: self.input.text,
            tables: self.tables,
            operators: &self.naur.operators,
            types: &self.naur.types,
        };
        let (made, now) = (self.naur.log.reported..self.naur.output.len(), self.input.now);
        let output = &self.naur.output.symbols[made.start - self.naur.output.handed_on..];
        self.naur.log.observer.report(now.at, |view| {
            let (mut symbol, mut reason) = (String::new(), String::new());
            state.write_symbol(&mut symbol, now.symbol, now.at);
            state.write_reason(&mut reason, why, output.len());
            let texts = output.iter().map(|symbol| symbol.op.text(self.tables, view.plain));
            let (operators, types) = state.stacks(view);
            Step::Pass6(Pass6Step {
                symbol,
                operators,
                types,
                output: texts.filter(|text| !text.is_empty()).collect(),
                polish: made.clone(),
                at: now.at as usize,
                why: reason,
                ends_item: self.items.first == self.input.next,
            })
        });
        if self.errors.diagnostics.has_errors() {
            self.naur.log.observer.stop_at(0);
        }
        self.naur.log.reported = made.end;
    }
}

impl Shown<'_> {
    /// Whether the bracket at `at` is a square one, in any spelling.
    fn is_square(&self, at: u32) -> bool {
        matches!(&self.text[self.tables.span(at).range()], "[" | "]" | "(/" | "/)" | "［" | "］")
    }

    /// The input symbol in the reference spelling.
    fn write_symbol(&self, out: &mut String, symbol: Symbol, at: u32) {
        let tables = self.tables;
        out.push_str(match symbol {
            Symbol::Name(name) | Symbol::Perform(name) => tables.pools.names.text(name),
            Symbol::Integer(id) | Symbol::Real(id) | Symbol::String(id) => {
                return tables.pools.write(out, tables.pools.constants.get(id));
            }
            Symbol::Label(decl) => return out.extend([tables.name_of(decl), ":"]),
            Symbol::Procedure(routine) | Symbol::Switch(routine) => {
                return out.push_str(&tables.routine_name(routine));
            }
            Symbol::Close if self.is_square(at) => "]",
            Symbol::Comma if self.text[at as usize..].starts_with(':') => ":",
            _ => symbol.spelling(),
        });
    }

    fn stacks(&self, view: &View) -> (Stack<WaitingOperator>, Stack<Type>) {
        let operators = view.top(self.operators, |entry| WaitingOperator {
            symbol: if matches!(entry.delimiter(), Some(Delimiter::List { .. }))
                && self.is_square(entry.at)
            {
                "["
            } else {
                entry.what.symbol()
            },
            priority: entry.priority,
            first_operand: entry.what.shown_type().filter(|_| !view.mirrored_types),
        });
        let mut types = view.top(self.types, |operand| operand.ty);
        if view.mirrored_types {
            types.members =
                mirror(&self.operators[operators.omitted..], &self.types[types.omitted..]);
            types.omitted = types.omitted.max(operators.omitted.min(1));
        }
        (operators, types)
    }

    fn write_reason(&self, out: &mut String, why: Why, emitted: usize) {
        let top = self.operators.last();
        let named = |out: &mut String, entry: &Waiting| {
            out.extend([entry.what.symbol(), " (", NUMBERS[usize::from(entry.priority)], ")"]);
        };
        match why {
            Why::Operand => out.push_str("operands go straight out"),
            Why::Assumed(ty) => out.extend(["goes out, assumed ", ty.name()]),
            Why::Operator { over } => {
                top.inspect(|this| named(out, this));
                if let Some(over) =
                    over.filter(|over| top.is_some_and(|this| over.priority >= this.priority))
                {
                    out.push_str(" unstacks ");
                    named(out, &over);
                    out.push_str(if emitted > 1 { " and more" } else { "" });
                } else if let Some(over) = over.filter(|over| over.priority > CLOSER) {
                    out.push_str(" waits over ");
                    named(out, &over);
                } else {
                    out.push_str(" waits");
                }
            }
            Why::Prefix if top.is_some_and(|this| this.what == Pending::Paren) => {
                out.push_str("waits for its )")
            }
            Why::Prefix => {
                top.inspect(|this| named(out, this));
                out.push_str(" waits for its operand");
            }
            Why::Closed if emitted == 0 => out.push_str("the brackets vanish"),
            Why::Closed => out.push_str("unstacks down to its ("),
            Why::Item(ty) => out.extend(["its value is ", ty.name()]),
            Why::Said(words) => out.push_str(words),
            Why::Silent => {}
        }
    }
}

const NUMBERS: [&str; 12] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11"];

/// Naur's first method: the attached types go back among the others, in the order of the source.
fn mirror(waiting: &[Waiting], operands: &[Typed]) -> Vec<Type> {
    let attached = waiting
        .iter()
        .filter_map(|entry| Some(Typed { ty: entry.what.attached()?, start: entry.start }));
    let mut all: Vec<_> = attached.chain(operands.iter().copied()).collect();
    all.sort_by_key(|operand| operand.start);
    all.iter().map(|operand| operand.ty).collect()
}
