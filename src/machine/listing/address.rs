//! Reads one order: its mnemonic, and the address that this mnemonic takes.

use super::lines::{Checked, Reader, first_word, is_name};
use super::{Cell, MOST_CELLS, MOST_ORDERS, Operand, Untyped};
use crate::arithmetic::{Argument, Function, Machine, Type, Value};
use crate::machine::mnemonics::{ANY, INTEGER, MNEMONICS, Mnemonic, NUMBER, REAL, Takes};
use crate::machine::{Condition, Opcode};
use crate::scan::read_value;
use crate::source::{Code, Diagnostic, Span, backquoted, nearest};
use crate::standard::{Environment, Predeclared};
use crate::tables::{Ids, LabelId, Origin};

const CONDITIONS: &str = "`LT` (negative), `NT` (not negative), `LZ` (zero) or `NZ` (not zero)";

fn bad_address(span: Span, message: String, hint: &str) -> Box<Diagnostic> {
    Diagnostic::error(Code::BadAddress, span, message).hint(hint).into()
}

/// Reads a constant. A listing prints each constant exactly, so a number that the machine can hold
/// is taken as it stands. Any other is rounded as in Algol.
fn constant(text: &str, machine: Machine) -> Option<Value> {
    if let Ok(whole) = text.parse() {
        return Some(Value::new(Type::Integer, machine.fit_integer(whole)?));
    }
    let exact = text.parse::<f64>().ok().filter(|&x| machine.fit_real(x) == Some(x.to_bits()));
    match exact {
        Some(x) if text.contains(['.', 'e']) => Some(Value::new(Type::Real, x.to_bits())),
        _ => read_value(text, machine),
    }
}

/// Splits a name such as `L12` into `L` and 12.
fn numbered(name: &str) -> Option<(&str, usize)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse().ok()?))
}

pub(super) fn is_cell_name(name: &str) -> bool {
    matches!(numbered(name), Some(("w" | "q", 1..)))
}

impl<'a> Reader<'a> {
    pub fn order(&mut self, text: &'a str) -> Checked<Untyped> {
        let (name, address) = first_word(text);
        let mnemonic = Mnemonic::named(name).ok_or_else(|| self.unknown_mnemonic(name))?;
        let mut order = Untyped {
            mnemonic,
            opcode: mnemonic.opcode,
            accumulator: mnemonic.accumulator,
            operand: Operand::None,
            span: self.mark(text),
            address: self.span(address),
        };
        let name = mnemonic.name;
        match mnemonic.takes {
            Takes::Refused(purpose) => return Err(self.refusal(text, purpose)),
            Takes::Nothing if address.is_empty() => {}
            Takes::Nothing => {
                let message = format!("`{name}` takes no address");
                return Err(bad_address(order.address, message, "a comment begins with `;`"));
            }
            takes if address.is_empty() => {
                let hint = match takes {
                    Takes::Reads(_) => "add a constant, a variable, or a cell such as `w1`",
                    Takes::Writes(_) => "add a variable, or a cell such as `w1`",
                    Takes::MinusOne => "write `mt -1`",
                    Takes::Condition => &format!("add {CONDITIONS}"),
                    Takes::Routine => "add `print`, `power` or a standard function",
                    _ => "add a label",
                };
                return Err(bad_address(order.span, format!("`{name}` lacks its address"), hint));
            }
            Takes::Reads(_) | Takes::Writes(_) => order.operand = self.operand(&order, address)?,
            Takes::MinusOne if matches!(address, "-1" | "−1") => {}
            Takes::MinusOne => {
                let message = "the address of `mt` is always -1".into();
                return Err(bad_address(order.address, message, "`ml` and `mkf` multiply"));
            }
            Takes::Condition => order.opcode = Opcode::Test(self.condition(address)?),
            Takes::Label => {
                let (label, condition) = first_word(address);
                order.operand = Operand::Label(self.target(label, self.span(label))?);
                if condition.is_empty() {
                    order.accumulator = &[];
                } else {
                    order.opcode = Opcode::Jump(self.condition(condition)?);
                }
            }
            Takes::Labels => order.operand = self.choice(address)?,
            Takes::Routine => self.routine(&mut order, text, address)?,
        }
        Ok(order)
    }

    fn unknown_mnemonic(&self, name: &str) -> Box<Diagnostic> {
        let names = MNEMONICS.iter().map(|row| row.name);
        let hint = match nearest(name, names) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "a line is `label: mnemonic address ; comment`, as in `again: arn i`".into(),
        };
        let message = format!("{} is no order of the machine", backquoted(name));
        Diagnostic::error(Code::UnknownOrder, self.span(name), message).hint(hint).into()
    }

    fn refusal(&self, order: &str, purpose: &str) -> Box<Diagnostic> {
        let words: Vec<_> = order.split_whitespace().take(3).collect();
        let order_text = backquoted(&words.join(" "));
        let message =
            format!("{order_text} is an order for {purpose}, which a listing cannot have");
        let hint =
            "a listing has simple variables, jumps, powers, standard functions and `hs print`";
        Diagnostic::error(Code::UnknownOrder, self.span(order), message).hint(hint).into()
    }

    fn condition(&self, word: &str) -> Checked<Condition> {
        let tested = [Condition::NEGATIVE, Condition::ZERO];
        let mut all = tested.into_iter().flat_map(|it| [it, it.opposite()]);
        all.find(|it| it.name().eq_ignore_ascii_case(word)).ok_or_else(|| {
            let message = format!("{} is no condition", backquoted(word));
            bad_address(self.span(word), message, &format!("write {CONDITIONS}"))
        })
    }

    fn target(&self, name: &str, span: Span) -> Checked<LabelId> {
        self.labels.get(name).copied().ok_or_else(|| {
            let hint = match nearest(name, self.labels.keys().copied()) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "a label stands before its order, as in `again: arn i`".into(),
            };
            let message = format!("no order has the label {}", backquoted(name));
            Diagnostic::error(Code::Undeclared, span, message).hint(hint).into()
        })
    }

    /// Reads the address of `hc`: one label, or a range such as `L3..L5`.
    fn choice(&mut self, address: &str) -> Checked<Operand> {
        let span = self.span(address);
        self.open_lists = self.open_lists.saturating_sub(1);
        let range = address.split_once("..").map(|(from, to)| (numbered(from), numbered(to)));
        let mut labels = Vec::new();
        match range {
            None => labels.push(self.target(address, span)?),
            Some((Some((stem, first)), Some((other, last)))) if stem == other && first <= last => {
                self.choices = self.choices.saturating_add(last - first).saturating_add(1);
                if self.choices > MOST_ORDERS {
                    let message = format!("all `hc` orders can name at most {MOST_ORDERS} labels");
                    let error = Diagnostic::error(Code::TooLarge, span, message);
                    return Err(error.hint("use shorter ranges").into());
                }
                for number in first..=last {
                    labels.push(self.target(&format!("{stem}{number}"), span)?);
                }
            }
            Some(_) => {
                let message = format!("{} is no range of labels", backquoted(address));
                return Err(bad_address(span, message, "`L3..L5` stands for `L3`, `L4` and `L5`"));
            }
        }
        // The labels of a case must have consecutive numbers, so each gets a second number.
        let (tables, code) = (&mut self.listing.tables, &mut self.listing.code);
        let case = tables.cases.push(Ids::counted(tables.labels.next_idx(), labels.len()));
        for label in labels {
            tables.labels.push(tables.labels[label]);
            code.labels.push(code.labels[label]);
        }
        Ok(Operand::Labels(case))
    }

    /// Reads the address of `hs`.
    fn routine(&self, order: &mut Untyped, text: &str, address: &str) -> Checked<()> {
        let name = address.to_ascii_lowercase();
        let standard = Environment::Report.find(&name);
        (order.opcode, order.accumulator) = match (name.as_str(), standard) {
            ("print", _) => (Opcode::Print, ANY),
            ("power", _) => (Opcode::Power { exponent: Type::Integer }, NUMBER),
            (_, Some(Predeclared::Function(f))) => match f.row().argument {
                Argument::Real => (Opcode::Function(f), REAL),
                Argument::Integer => (Opcode::Function(f), INTEGER),
                Argument::Either { .. } => (Opcode::Function(f), NUMBER),
            },
            (_, Some(Predeclared::Procedure(it)))
                if it.value_on(self.listing.tables.machine).is_some() =>
            {
                order.operand = Operand::Enquiry(it.number(), it.ty());
                (Opcode::Standard, order.accumulator)
            }
            _ => return Err(self.unknown_routine(text, &name)),
        };
        Ok(())
    }

    fn unknown_routine(&self, order: &str, name: &str) -> Box<Diagnostic> {
        let purpose = match first_word(name).0 {
            "array" | "copy" => "arrays",
            "value" | "place" => "arrays and parameters",
            "begin" | "end" => "blocks",
            "goto" => "jumps out of procedures and blocks",
            _ => "procedures",
        };
        let error = self.refusal(order, purpose);
        let known = Function::ALL.into_iter().map(Function::name).chain(["print", "power"]);
        match nearest(name, known).filter(|_| purpose == "procedures") {
            Some(meant) => error.without_hints().hint(format!("did you mean `{meant}`?")).into(),
            None => error,
        }
    }

    /// Reads a constant, a variable or a cell.
    fn operand(&mut self, order: &Untyped, address: &'a str) -> Checked<Operand> {
        let machine = self.listing.tables.machine;
        let is_store = matches!(order.mnemonic.takes, Takes::Writes(_));
        if let Some(mut value) = constant(address, machine) {
            if is_store {
                let message = format!("`{}` cannot store in a constant", order.mnemonic.name);
                let hint = "store in a variable, or in a cell such as `w1`";
                return Err(bad_address(order.address, message, hint));
            }
            if value.ty == Type::Integer && order.mnemonic.takes == Takes::Reads(REAL) {
                value = Value::new(Type::Real, machine.float(value.word));
            }
            return Ok(Operand::Constant(value));
        }
        let id = match self.variables.get(address).copied() {
            Some(id) => id,
            None if let Some(cell) = self.cell(order, address)? => return Ok(cell),
            None if is_name(address) => {
                self.add_variable(address, order.address.start, Type::None, Origin::Assumed)
            }
            None if is_store && address.starts_with('(') => {
                let text = &self.listing.text[order.span.range()];
                return Err(self.refusal(text, "arrays and parameters"));
            }
            None => {
                let message = format!("{} is no address", backquoted(address));
                let hint = "an order has one address: a constant that the machine can hold, a variable, or a cell such as `w1`";
                return Err(bad_address(order.address, message, hint));
            }
        };
        let decl = self.listing.tables.decl_mut(id);
        if is_store {
            decl.written = true;
        } else {
            decl.first_read.get_or_insert(order.address.start);
        }
        Ok(Operand::Variable(id))
    }

    /// Returns the cell that `address` names, if it names one.
    fn cell(&mut self, order: &Untyped, address: &str) -> Checked<Option<Operand>> {
        let (depth, parameter) = match (address, numbered(address)) {
            ("(element)", _) => {
                let one = Operand::Constant(Value::integer(1));
                let previous = self.listing.orders.last().map(|it| (it.opcode, it.operand));
                let begins_list =
                    order.opcode == Opcode::StoreM && previous == Some((Opcode::LoadM, one));
                self.open_lists += usize::from(begins_list);
                (self.open_lists, None)
            }
            ("(step)", _) | (_, Some(("w", 1..))) => (0, None),
            (_, Some(("q", number @ 1..))) => (0, Some(number)),
            _ => return Ok(None),
        };
        let name = parameter.map_or(address.into(), |number| format!("q{number}"));
        let key = (name.clone(), depth);
        if let Some(&cell) = self.cells.get(&key) {
            return Ok(Some(Operand::Cell(cell)));
        }
        let cell = self.cells.len();
        if cell == MOST_CELLS || parameter > Some(MOST_CELLS) {
            let message = format!("a listing can use at most {MOST_CELLS} cells");
            let error = Diagnostic::error(Code::TooLarge, order.address, message);
            return Err(error.hint("use a cell again once its value has been read").into());
        }
        self.cells.insert(key, cell);
        self.listing.cells.push(Cell { name, parameter: parameter.map(|number| number as u32) });
        Ok(Some(Operand::Cell(cell)))
    }
}
