//! Orders as text: `[label:] mnemonic operand ; meaning`. Listings and traces use this one printer.

use rustc_hash::FxHashMap;

use super::{Base, Condition, ObjectCode, Opcode, Written};
use crate::arithmetic::{Binary, Type};
use crate::runtime::Dynamic;
use crate::tables::{Cells, ConstantId, FIRST_PARAMETER, LabelId, MAIN, RoutineId, Tables};

/// The accumulator's name when it holds a value of this type.
pub(crate) fn accumulator(ty: Type) -> &'static str {
    if ty == Type::Real { "RF" } else { "R" }
}

pub(crate) struct OrderPrinter<'a> {
    code: &'a ObjectCode,
    tables: &'a Tables,
    cells: Cells,
    /// For each order, the routine in whose frame its address lies.
    frames: Vec<RoutineId>,
    /// One name for each order that is jumped to or called.
    labels: FxHashMap<u32, String>,
}

impl<'a> OrderPrinter<'a> {
    pub fn new(code: &'a ObjectCode, tables: &'a Tables) -> OrderPrinter<'a> {
        let entries = code.entries.iter_enumerated().skip(1);
        let routines: FxHashMap<_, _> = entries.map(|(routine, &entry)| (entry, routine)).collect();
        let mut open = vec![MAIN];
        let mut outer = MAIN;
        let frames = (0..).zip(&code.orders).map(|(index, order)| {
            open.extend(routines.get(&index));
            let local = open.last().copied().unwrap_or(MAIN);
            match order.opcode {
                Opcode::SetFrame => outer = order.routine(),
                Opcode::Return => open.truncate(open.len() - 1),
                _ => {}
            }
            match order.base {
                Base::Main => MAIN,
                Base::Outer => outer,
                _ => local,
            }
        });
        let frames = frames.collect();
        let placed = code.labels.indices().rev().filter(|&label| code.labels[label] != u32::MAX);
        let named = placed.map(|label| (code.labels[label], tables.label_name(label)));
        let labels = named
            .chain(routines.iter().map(|(&entry, &routine)| (entry, tables.routine_name(routine))))
            .collect();
        OrderPrinter { code, tables, cells: tables.cells(), frames, labels }
    }

    pub fn label(&self, index: usize) -> Option<&str> {
        self.labels.get(&(index as u32)).map(String::as_str)
    }

    /// The name of the order that a label marks.
    pub fn name_of(&self, label: LabelId) -> Option<&str> {
        self.label(*self.code.labels.get(label)? as usize)
    }

    /// Whether an order's address is a working cell.
    pub fn is_working_cell(&self, index: usize) -> bool {
        let order = &self.code.orders[index];
        order.base == Base::Local
            && order.address >= self.tables.routine(self.frames[index]).variables
    }

    /// The routine in whose frame an order's address lies.
    pub fn routine(&self, index: usize) -> RoutineId {
        self.frames[index]
    }

    /// The name of the cell at an order's address: a constant, a variable, `w1` or `q1`.
    pub fn cell(&self, index: usize) -> String {
        let order = &self.code.orders[index];
        let routine = self.frames[index];
        let tables = self.tables;
        match (order.base, self.cells.get(&(routine, order.address))) {
            (Base::Constants, _) => {
                tables.pools.show(tables.pools.constants.get(ConstantId::from_raw(order.address)))
            }
            (Base::Next, _) => format!("q{}", order.address + 1 - FIRST_PARAMETER),
            (_, Some(&decl)) => tables.name_of(decl).into(),
            (_, None) => {
                let cell = (order.address - tables.routine(routine).variables) as usize;
                let listed = self.code.listed_cells.as_ref();
                listed.map_or_else(|| format!("w{}", cell + 1), |names| names[cell].clone())
            }
        }
    }

    /// The mnemonic and the operand, with one space between them.
    pub fn order(&self, index: usize) -> String {
        let mnemonic = self.code.orders[index].mnemonic();
        let operand = self.operand(index);
        if operand.is_empty() { mnemonic.into() } else { [mnemonic, " ", &operand].concat() }
    }

    pub fn operand(&self, index: usize) -> String {
        use Opcode::*;
        let order = &self.code.orders[index];
        let tables = self.tables;
        let address = order.address;
        match order.usual_opcode() {
            Negate | Float | Round | Not | Return | Stop => String::new(),
            TurnSign => "-1".into(),
            Test(condition) => condition.name().into(),
            StoreIndirect => format!("({})", self.cell(index)),
            Describe(_) | LoadLabel => order.actual().name(tables),
            SetFrame | Call => tables.routine_name(order.routine()),
            Jump(condition) => {
                format!("{} {}", self.label(address as usize).unwrap_or(""), condition.name())
                    .trim_end()
                    .into()
            }
            Choose => tables.case_name(order.case()),
            Dynamic if order.written == Written::Float => String::new(),
            Dynamic => self.code.dynamic[address as usize].name(),
            Power { .. } => "power".into(),
            Function(f) => f.name().into(),
            Element | NameValue => format!("value {}", self.cell(index)),
            ElementAddress | NameAddress => format!("place {}", self.cell(index)),
            CallFormal => format!("formal {}", self.cell(index)),
            Standard => crate::standard::Standard::from_number(address).name().into(),
            Go => "goto".into(),
            Begin => "begin".into(),
            Release => "end".into(),
            MakeArrays => format!("array {}", tables.segment_name(order.decl())),
            CopyArray => format!("copy {}", tables.name_of(order.decl())),
            Print => "print".into(),
            _ => self.cell(index),
        }
    }

    /// What the order does, as an Algol-like statement.
    pub fn meaning(&self, index: usize) -> String {
        let order = &self.code.orders[index];
        let r = accumulator(order.ty);
        let operand = self.operand(index);
        let c = || if operand.starts_with('-') { format!("({operand})") } else { operand.clone() };
        let list = |length: u16| match length {
            0..=3 => (1..=length).map(|n| format!("q{n}")).collect::<Vec<_>>(),
            _ => vec!["q1".into(), "…".into(), format!("q{length}")],
        };
        let call = |name: &str, ty: Type| {
            let call = if order.count == 0 {
                name.into()
            } else {
                format!("{name}({})", list(order.count).join(", "))
            };
            if ty == Type::None {
                format!("call {call}")
            } else {
                format!("{} := {call}", accumulator(ty))
            }
        };
        let element = || {
            let mut subscripts = list(order.count - 1);
            subscripts.push("R".into());
            format!("{}[{}]", self.cell(index), subscripts.join(", "))
        };
        match (order.usual_opcode(), order.opcode.operator()) {
            (Opcode::AddAbsolute | Opcode::SubtractAbsolute, Some(op)) => {
                format!("RF := RF {} abs({operand})", op.symbol())
            }
            (_, Some(op)) => [r, " := ", r, " ", op.symbol(), " ", &c()].concat(),
            (Opcode::Load | Opcode::LoadLabel, _) => format!("{r} := {operand}"),
            (Opcode::LoadNegative | Opcode::LoadNegativeReal, _) => format!("{r} := -{}", c()),
            (Opcode::LoadAbsolute | Opcode::LoadAbsoluteInteger, _) => {
                format!("{r} := abs({operand})")
            }
            (Opcode::Negate | Opcode::TurnSign, _) => format!("{r} := -{r}"),
            (Opcode::Float, _) => "RF := R".into(),
            (Opcode::Dynamic, _) => dynamic_meaning(self.code.dynamic[order.address as usize]),
            (Opcode::Round, _) => "R := entier(RF + 0.5)".into(),
            (Opcode::Not, _) => "R := ¬R".into(),
            (Opcode::Compare | Opcode::CompareReal, _) => format!("R := sign({r} - {})", c()),
            (Opcode::CompareReversed | Opcode::CompareRealReversed, _) => {
                format!("R := sign({operand} - {r})")
            }
            (Opcode::TimesSign, _) => format!("R := R × sign({operand})"),
            (Opcode::Test(condition), _) => format!("R := {}", condition.test()),
            (Opcode::Store, _) => format!("{operand} := {r}"),
            (Opcode::StoreZero, _) => {
                format!("{operand} := {}", if order.ty == Type::Boolean { "false" } else { "0" })
            }
            (Opcode::StoreIndirect, _) => format!("the variable at {} := {r}", self.cell(index)),
            (Opcode::LoadM, _) => format!("M := {operand}"),
            (Opcode::StoreM, _) => format!("{operand} := M"),
            (Opcode::LoadAddress, _) => format!("M := the place of {operand}"),
            (Opcode::Describe(_), _) => format!("M := a description of {operand}"),
            (Opcode::SetFrame, _) => format!("s := the frame of {operand}"),
            (Opcode::Jump(Condition::ALWAYS), _) => format!("go to {operand}"),
            (Opcode::Jump(condition), _) => {
                let label = self.label(order.address as usize).unwrap_or("");
                format!("if {} then go to {label}", condition.test())
            }
            (Opcode::Choose, _) => "go to the R-th label, if there is one".into(),
            (Opcode::Call | Opcode::Standard, _) => call(&operand, order.ty),
            (Opcode::CallFormal, _) => call(&self.cell(index), order.ty),
            (Opcode::Return, _) => "return".into(),
            (Opcode::Power { exponent }, _) => {
                format!("{r} := q1 ↑ {}", accumulator(exponent))
            }
            (Opcode::Function(f), _) => format!("{} := {operand}({r})", accumulator(f.result())),
            (Opcode::Element, _) => format!("{r} := {}", element()),
            (Opcode::ElementAddress, _) => format!("R := the place of {}", element()),
            (Opcode::NameValue, _) => format!("{r} := {}, by name", self.cell(index)),
            (Opcode::NameAddress, _) => format!("R := the place of {}, by name", self.cell(index)),
            (Opcode::Go, _) => "go to the label in R".into(),
            (Opcode::Begin, _) => "clear the block's variables".into(),
            (Opcode::Release, _) => "give up the block's arrays".into(),
            (Opcode::MakeArrays, _) => format!("with the bounds {}", list(order.count).join(", ")),
            (Opcode::CopyArray, _) => "it is called by value".into(),
            (Opcode::Print, _) => format!("print {r}"),
            _ => "stop".into(),
        }
    }
}

fn dynamic_meaning(operation: Dynamic) -> String {
    let r = accumulator(operation.result());
    match operation {
        Dynamic::Binary { op: Binary::Power, left: Type::Integer, right: Type::Real, .. } => {
            "RF := q1 ↑ RF".into()
        }
        Dynamic::Binary { op: Binary::Power, .. } => format!("{r} := q1 ↑ R"),
        Dynamic::Binary { op, right, .. } => {
            format!("R := q1 {} {}, as their types ask", op.symbol(), accumulator(right))
        }
        Dynamic::Negate => "R := -R, as its type asks".into(),
        Dynamic::Function(f) => format!("{r} := {}(R)", f.name()),
        Dynamic::Until([.., step]) => format!("R := (q1 - q2) × sign({}) ≤ 0", accumulator(step)),
        Dynamic::Fit { to: Type::Real, .. } => "RF := R".into(),
        Dynamic::Fit { from, to: Type::Any, .. } => {
            format!("R := {} with its type", accumulator(from))
        }
        Dynamic::Fit { to, .. } => format!("R := R as {}", to.with_article()),
        Dynamic::Store { value, .. } => format!("the variable at q1 := {}", accumulator(value)),
    }
}
