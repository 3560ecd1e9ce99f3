//! Pass 6's steps in words, for an observer.

use super::priority::CLOSER;
use super::{Pass6, Pending, Typed, Waiting};
use crate::arithmetic::{Binary, Type};
use crate::observe::{List, Observer, Stage, Step, View};
use crate::syntax::Symbol;
use crate::tables::Tables;

/// The reason for a step. It is put into words only if someone is watching.
#[derive(Clone, Copy)]
pub(super) enum Why {
    Operand,
    Assumed(Type),
    /// A binary operator, and what was on top of the stack when it came.
    Operator {
        over: Waiting,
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
            Pending::Bottom => "",
            Pending::Binary(op, _) => op.symbol(),
            Pending::Negative => "neg",
            Pending::Positive => "pos",
            Pending::Not => "¬",
            Pending::Paren | Pending::Call => "(",
            Pending::Bounds(_) => "[",
            Pending::If(_) => "if",
            Pending::Then(_) => "then",
            Pending::Else(_) | Pending::Otherwise(..) => "else",
            Pending::Assign(..) => ":=",
            Pending::Case(_) => "case",
            Pending::Of { .. } => "of",
            Pending::Goto => "goto",
            Pending::For => "for",
            Pending::Do => "do",
            Pending::Compound | Pending::Block => "begin",
            Pending::Procedure(_) => "procedure",
            Pending::Switch(_) => "switch",
        }
    }

    /// The type of the operand that lies under this entry on the operand stack.
    fn attached(self) -> Option<Type> {
        match self {
            Pending::Binary(_, ty) | Pending::Assign(ty, _) => Some(ty),
            _ => None,
        }
    }

    /// The type that is shown with the symbol. An operator that takes just one type shows none.
    fn prefix(self) -> &'static str {
        match self {
            Pending::Binary(op, _)
                if op.is_logical() || matches!(op, Binary::Quotient | Binary::Modulo) =>
            {
                ""
            }
            _ => self.attached().map_or("", Type::name),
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

impl<'w, O: Observer<'w>> Pass6<'_, O> {
    #[inline(always)]
    pub(super) fn step(&mut self, why: Why) {
        if O::WATCHING && !matches!(why, Why::Silent) {
            self.report_step(why);
        }
    }

    fn report_step(&mut self, why: Why) {
        let Some(watch) = self.observer.watch() else { return };
        let state = Shown {
            text: self.input.text,
            tables: self.tables,
            operators: &self.operators[1..],
            types: &self.types,
        };
        let output = &self.polish.symbols[self.reported..];
        watch.report(Stage::Pass6, self.now.at, |step, view| {
            state.write_symbol(&mut step.symbol, self.now.symbol, self.now.at);
            state.write_stacks(step, view);
            for symbol in output {
                step.lists[2].push_with(|out| symbol.op.write(out, self.tables, view.plain));
            }
            state.write_reason(step, why, output.len());
            step.polish = (self.handed_on + self.reported) as u32
                ..(self.handed_on + self.polish.symbols.len()) as u32;
            step.ends_item = self.item == self.next;
        });
        watch.is_done |= self.diagnostics.has_errors();
        self.reported = self.polish.symbols.len();
    }
}

impl Shown<'_> {
    /// Whether the bracket at `at` is a square one, in any spelling.
    fn is_square(&self, at: u32) -> bool {
        matches!(&self.text[self.tables.span(at).range()], "[" | "]" | "(/" | "/)")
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

    fn write_stacks(&self, step: &mut Step, view: &View) {
        let [operators, types, _] = &mut step.lists;
        let waiting = view.top(self.operators, operators);
        for entry in waiting {
            let prefix = if view.mirrored_types { "" } else { entry.what.prefix() };
            let square = entry.what == Pending::Call && self.is_square(entry.at);
            operators.push_with(|out| {
                out.extend([prefix, if square { "[" } else { entry.what.symbol() }])
            });
        }
        let operands = view.top(self.types, types);
        if view.mirrored_types {
            types.omitted = types.omitted.max(operators.omitted.min(1));
            mirror(waiting, operands, types);
        } else {
            operands.iter().for_each(|operand| types.push_str(operand.ty.name()));
        }
    }

    fn write_reason(&self, step: &mut Step, why: Why, emitted: usize) {
        let out = &mut step.why;
        let top = self.operators.last();
        let named = |out: &mut String, entry: &Waiting| {
            out.extend([entry.what.symbol(), " (", NUMBERS[usize::from(entry.priority)], ")"]);
        };
        match why {
            Why::Operand => out.push_str("operands go straight out"),
            Why::Assumed(ty) => out.extend(["goes out, assumed ", ty.name()]),
            Why::Operator { over } => {
                top.inspect(|this| named(out, this));
                if top.is_some_and(|this| over.priority >= this.priority) {
                    out.push_str(" unstacks ");
                    named(out, &over);
                    out.push_str(if emitted > 1 { " and more" } else { "" });
                } else if over.priority > CLOSER {
                    out.push_str(" waits over ");
                    named(out, &over);
                } else {
                    out.push_str(" waits");
                }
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
fn mirror(waiting: &[Waiting], operands: &[Typed], list: &mut List) {
    let attached = waiting
        .iter()
        .filter_map(|entry| Some(Typed { ty: entry.what.attached()?, start: entry.start }));
    let mut all: Vec<_> = attached.chain(operands.iter().copied()).collect();
    all.sort_by_key(|operand| operand.start);
    all.iter().for_each(|operand| list.push_str(operand.ty.name()));
}
