//! The contract between `model.rs`, which gives the columns of a step, and the formats, which lay them out.
//!
//! A [`Column`] has a name for JSON, a title for tables, and a set of layouts that show it. Its
//! [`Content`] can be written as JSON or as the cell of a table. For example, the column with the key
//! `priorities` and the title "priority" may hold `[9,10]` in JSON, and `9 10` in a table.

use std::cell::RefCell;
use std::fmt::{self, Write};

use serde::{Serialize, Serializer};

use super::cells;
use crate::present::Cell;
use crate::present::json;
#[cfg(feature = "cli")]
use crate::present::{FAINT, MADE, STRONG, table};
use crate::step::{Datum, Stack, Type, WaitingOperator};

/// A set of layouts, with one bit for each.
pub(super) type Layouts = u8;

/// The table with a row for each part of a step.
pub(super) const ROWS: Layouts = 1;
/// Naur's table, with a column for each step.
pub(super) const GRID: Layouts = 2;
pub(super) const TEXTBOOK: Layouts = 4;
pub(super) const JSON: Layouts = 8;
/// The recording for the viewer.
pub(super) const VIEWER: Layouts = 16;
pub(super) const EVERYWHERE: Layouts = ROWS | GRID | TEXTBOOK | JSON | VIEWER;

/// The kind of content that a column has. Tables choose the column's colour and width by its role.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Input,
    /// The operator stack, or the one stack of the textbook's table.
    MainStack,
    /// Any other stack.
    Stack,
    /// A register, or any other state that is not a stack.
    State,
    /// The Polish symbols that a step emits.
    Output,
    /// The orders that a step emits.
    Orders,
    /// What a step of a run stores or prints.
    Effect,
    Reason,
}

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(super) struct Column {
    /// Its name in JSON and in the viewer's recording.
    pub key: &'static str,
    pub title: &'static str,
    /// The title in Naur's table. For a stack it must fit in nine characters, because the
    /// number of the stack's level is printed after it.
    pub title_in_grid: &'static str,
    pub role: Role,
    pub layouts: Layouts,
    /// What stands between the entries of a cell.
    pub separator: &'static str,
    /// Whether Naur's table has it below the other columns.
    pub is_last_in_grid: bool,
}

impl Column {
    /// A column that every layout shows, apart from the textbook's.
    pub const fn new(key: &'static str, title: &'static str, role: Role) -> Column {
        let separator = if matches!(role, Role::Orders | Role::Effect) { "; " } else { " " };
        let layouts = ROWS | GRID | JSON | VIEWER;
        Column {
            key,
            title,
            title_in_grid: title,
            role,
            layouts,
            separator,
            is_last_in_grid: false,
        }
    }

    /// A column that only the `ROWS` and `GRID` tables show.
    pub const fn in_tables(title: &'static str, role: Role) -> Column {
        Column::new("", title, role).only(ROWS | GRID)
    }

    /// A column that only JSON and the viewer get.
    pub const fn in_data(key: &'static str) -> Column {
        Column::new(key, "", Role::State).only(JSON | VIEWER)
    }

    pub const fn only(self, layouts: Layouts) -> Column {
        Column { layouts, ..self }
    }

    /// Separates the entries by two blanks, for a column whose entries contain blanks.
    pub const fn spaced(self) -> Column {
        Column { separator: "  ", ..self }
    }

    pub const fn in_grid_as(self, title_in_grid: &'static str) -> Column {
        Column { title_in_grid, ..self }
    }

    pub const fn last_in_grid(self) -> Column {
        Column { is_last_in_grid: true, ..self }
    }

    #[cfg(feature = "cli")]
    pub fn is_stack(&self) -> bool {
        matches!(self.role, Role::MainStack | Role::Stack)
    }

    /// How a table for a terminal draws the column.
    #[cfg(feature = "cli")]
    pub fn drawn(&self) -> table::Column {
        let (style, weight) = match self.role {
            Role::Input => (STRONG, 50),
            Role::MainStack => (anstyle::Style::new(), 12),
            Role::Stack | Role::State => (anstyle::Style::new(), 6),
            Role::Output => (MADE, 12),
            Role::Orders => (MADE, 50),
            Role::Effect => (MADE, 24),
            Role::Reason => (FAINT, 4),
        };
        table::Column { title: self.title, style, separator: self.separator, weight }
    }
}

/// Takes the columns of a step, in their order.
pub(super) trait Layout {
    /// Which layout this is.
    fn kind(&self) -> Layouts;

    fn take(&mut self, column: Column, content: impl Content);

    /// Takes a column if this layout shows it. Otherwise `content` is not called.
    #[inline(always)]
    fn column<C: Content>(&mut self, column: Column, content: impl FnOnce() -> C) {
        if column.layouts & self.kind() != 0 {
            self.take(column, content());
        }
    }

    /// Takes a field for JSON or the viewer, which no table shows.
    #[inline(always)]
    fn data<T: Serialize>(
        &mut self,
        layouts: Layouts,
        key: &'static str,
        data: impl FnOnce() -> T,
    ) {
        self.column(Column::in_data(key).only(layouts), || Data(data()));
    }
}

/// What a column holds for one step.
pub(super) trait Content: Serialize {
    /// The entries that a table shows.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    fn cell(self) -> Cell;

    /// Appends the same JSON that `Serialize` would write. Strings make up most of a trace, so the types
    /// that hold them override this method with a faster one.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    fn append_json(&self, line: &mut Vec<u8>)
    where
        Self: Sized,
    {
        json::append(line, self);
    }
}

impl Content for Cell {
    fn cell(self) -> Cell {
        self
    }
}

impl Content for &[String] {
    fn cell(self) -> Cell {
        cells::list(self)
    }

    fn append_json(&self, line: &mut Vec<u8>) {
        json::append_list(line, self, |line, text| json::append_string(line, text));
    }
}

impl Content for &str {
    fn cell(self) -> Cell {
        cells::list(&[self])
    }

    #[inline]
    fn append_json(&self, line: &mut Vec<u8>) {
        json::append_string(line, self);
    }
}

/// A sentence, which a table may break between any two words.
#[derive(Serialize)]
pub(super) struct Sentence<'a>(pub &'a str);

impl Content for Sentence<'_> {
    fn cell(self) -> Cell {
        self.0.split(' ').map(String::from).collect()
    }

    fn append_json(&self, line: &mut Vec<u8>) {
        json::append_string(line, self.0);
    }
}

#[derive(Serialize)]
struct Data<T>(T);

impl<T: Serialize> Content for Data<T> {
    fn cell(self) -> Cell {
        Cell::new()
    }
}

/// One entry of a stack.
#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    Text(&'a str),
    Operator(&'a WaitingOperator),
    /// An operator from an operator table may have no priority.
    Priority(Option<i64>),
    /// JSON has every digit of a value, but a table shortens a long real.
    Value(&'a Datum),
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        match *self {
            Entry::Text(text) => json.serialize_str(text),
            Entry::Operator(operator) => json.collect_str(operator),
            Entry::Priority(priority) => priority.serialize(json),
            Entry::Value(&Datum::Real(x)) => with_digits(x, |digits| json.serialize_str(digits)),
            Entry::Value(&Datum::Integer(n)) => json.serialize_str(itoa::Buffer::new().format(n)),
            Entry::Value(value) => json.collect_str(value),
        }
    }
}

/// Calls `take` with the digits of a real. Formatting a real is slow, and most reals stay on a stack or in
/// a cell for many steps, so the digits of recent reals are cached.
fn with_digits<T>(x: f64, take: impl FnOnce(&str) -> T) -> T {
    /// A prime, so that every bit of a real affects its slot.
    const SLOTS: usize = 1021;
    thread_local! {
        static RECENT: RefCell<Vec<(u64, String)>> = RefCell::new(vec![Default::default(); SLOTS]);
    }
    RECENT.with_borrow_mut(|recent| {
        let (bits, digits) = &mut recent[(x.to_bits() % SLOTS as u64) as usize];
        if *bits != x.to_bits() || digits.is_empty() {
            *bits = x.to_bits();
            digits.clear();
            let _ = write!(digits, "{}", Datum::Real(x));
        }
        take(digits)
    })
}

impl fmt::Display for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Entry::Text(text) => f.write_str(text),
            Entry::Operator(operator) => operator.fmt(f),
            Entry::Priority(Some(priority)) => priority.fmt(f),
            Entry::Priority(None) => f.write_str("-"),
            Entry::Value(value) => f.write_str(&cells::short(value)),
        }
    }
}

/// A stack, with a function that gives the entry to show for each of its members.
pub(super) struct Each<'a, T>(pub &'a Stack<T>, pub fn(&T) -> Entry<'_>);

impl<T> Serialize for Each<'_, T> {
    fn serialize<S: Serializer>(&self, json: S) -> Result<S::Ok, S::Error> {
        let Each(stack, entry) = self;
        json.collect_seq(stack.members.iter().map(entry))
    }
}

impl<T> Content for Each<'_, T> {
    fn cell(self) -> Cell {
        let Each(stack, entry) = self;
        let entries: Vec<_> = stack.members.iter().map(entry).collect();
        cells::with_dots(stack.omitted, cells::list(&entries))
    }

    fn append_json(&self, line: &mut Vec<u8>) {
        let Each(stack, entry) = self;
        json::append_list(line, &stack.members, |line, member| match entry(member) {
            Entry::Text(text) => json::append_string(line, text),
            Entry::Operator(operator) => {
                let ty = operator.first_operand.map_or("", Type::name);
                // The names of types and operators contain nothing that JSON must escape.
                ["\"", ty, operator.symbol, "\""]
                    .iter()
                    .for_each(|it| line.extend_from_slice(it.as_bytes()));
            }
            other => json::append(line, &other),
        });
    }
}
