//! What `gier compile` prints: the Polish string, the orders, or both beside the source.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::driver::compile::Compilation;
use crate::machine::OrderPrinter;
use crate::present::{Appearance, FAINT, pad};
use crate::source::Pos;

/// Calls `write`, and returns what it wrote as a string.
pub(crate) fn text(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("a vector takes every byte");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Writes the Polish string, one line for each item that begins at or after `from`.
pub(crate) fn polish(
    out: &mut dyn Write,
    compiled: &Compilation,
    from: Pos,
    plain: bool,
    appearance: Appearance,
) -> io::Result<()> {
    let polish = &compiled.polish;
    let tables = &compiled.tables;
    polish.items[compiled.items_before(from)..].iter().try_for_each(|item| {
        writeln!(out, "{}", appearance.spell(&polish.line(item, tables, plain)))
    })
}

/// Writes the orders of the items that begin at or after `from`, one a line.
pub(crate) fn orders(
    out: &mut dyn Write,
    compiled: &Compilation,
    from: Pos,
    appearance: Appearance,
) -> io::Result<()> {
    let lines = OrderLines::new(compiled, appearance);
    (compiled.first_order(from)..compiled.code.orders.len())
        .try_for_each(|index| writeln!(out, "{}", lines.line(index)))
}

/// Writes each item's source, type, Polish string and orders together.
#[cfg(feature = "cli")]
pub(crate) fn listing(
    out: &mut dyn Write,
    compiled: &Compilation,
    plain: bool,
    appearance: Appearance,
) -> io::Result<()> {
    use crate::polish::Op;
    use crate::present::{MADE, SOURCE, STRONG};
    use crate::source::shorten;

    const MARGIN: usize = 10;
    let source = compiled.whole();
    let tables = &compiled.tables;
    let lines = OrderLines::new(compiled, appearance);
    let field = |out: &mut dyn Write, name: &str, style, text: &str| {
        let text = appearance.spell(text);
        let wrapped = Appearance::wrap(&text, appearance.width.saturating_sub(MARGIN));
        for (index, line) in wrapped.into_iter().enumerate() {
            let name = pad(if index == 0 { name } else { "" }, MARGIN - 1);
            writeln!(out, "{} {}", appearance.paint(STRONG, &name), appearance.paint(style, line))?;
        }
        io::Result::Ok(())
    };
    let mut is_first = true;
    if let Some(assumed) = tables.assumptions() {
        field(out, "assumed", anstyle::Style::new(), &assumed)?;
        is_first = false;
    }
    let mut start = 0;
    for (item, &end) in compiled.polish.items.iter().zip(&compiled.item_ends) {
        if !std::mem::take(&mut is_first) {
            writeln!(out)?;
        }
        let text = shorten(source.slice(tables.span_of(item.first, item.last)), 2000);
        field(out, &format!("line {}", source.location(item.first).line), SOURCE, &text)?;
        if let Op::Print(ty) = compiled.polish.symbols[item.symbols.end - 1].op {
            field(out, "type", anstyle::Style::new(), ty.name())?;
        }
        field(out, "Polish", MADE, &compiled.polish.line(item, tables, plain))?;
        // The order that stops the machine counts as part of the last item.
        let end = if item.symbols.end == compiled.polish.symbols.len() { end + 1 } else { end };
        for index in start..end {
            let name = pad(if index == start { "orders" } else { "" }, MARGIN);
            writeln!(out, "{}{}", appearance.paint(STRONG, &name), lines.line(index))?;
        }
        start = end;
    }
    Ok(())
}

pub(crate) struct OrderLines<'a> {
    compiled: &'a Compilation<'a>,
    printer: OrderPrinter<'a>,
    appearance: Appearance,
    label_width: usize,
}

impl<'a> OrderLines<'a> {
    pub fn new(compiled: &'a Compilation, appearance: Appearance) -> OrderLines<'a> {
        let printer = OrderPrinter::new(&compiled.code, &compiled.tables);
        let labels = (0..compiled.code.orders.len()).filter_map(|index| printer.label(index));
        let label_width =
            labels.map(|label| appearance.spell(label).width() + 2).max().unwrap_or(0).min(10);
        OrderLines { compiled, printer, appearance, label_width }
    }

    /// `[label:] mnemonic operand ; meaning`
    pub fn line(&self, index: usize) -> String {
        let appearance = self.appearance;
        let printer = &self.printer;
        let label = printer
            .label(index)
            .map_or(String::new(), |label| format!("{}: ", appearance.spell(label)));
        let mnemonic = self.compiled.code.orders[index].mnemonic();
        let order = format!(
            "{}{mnemonic:<5}{}",
            pad(&label, self.label_width),
            appearance.spell(&printer.operand(index))
        );
        let meaning = format!("; {}", appearance.spell(&printer.meaning(index)));
        format!("{} {}", pad(&order, self.label_width + 16), appearance.paint(FAINT, &meaning))
    }
}
