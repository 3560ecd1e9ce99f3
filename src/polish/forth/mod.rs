//! The Polish string as a Forth program for gforth 0.7.3, which prints what `gier run` prints.
//!
//! The Polish string is nearly Forth already. It differs in three things: Forth keeps reals on a
//! stack of their own, a store takes its address last, and jumps must be built on the control-flow
//! stack. So the integer assignment `i i 1 integer+ :=` becomes `i @ 1 integer+ i !`, but with a
//! number after each name. The operators that check for faults are defined in `prelude.fs`, and a
//! program gets only those that it uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Polish;
use crate::arithmetic::{Binary, Forth, Function, Machine, Type, Value, is_true, real};
use crate::polish::{Op, PolishSymbol};
use crate::present::Appearance;
use crate::source::{Code, Diagnostic, Pos, Source, excerpt, shorten};
use crate::tables::{DeclId, Ids, Kind, LabelId, MAIN, Tables};

const PRELUDE: &str = include_str!("prelude.fs");

/// What gforth's dictionary and stacks hold at their default sizes, with room to spare.
const MOST_SYMBOLS: usize = 10_000;
const DEEPEST: usize = 500;

/// Stands for a jump that has no label in the Polish string.
const NO_LABEL: LabelId = LabelId::from_raw_unchecked(u32::MAX);

const ASCII: Appearance = Appearance { ascii: true, ..Appearance::PLAIN };

type Put = Result<(), Box<Diagnostic>>;

pub(crate) fn program(
    polish: &Polish,
    tables: &Tables,
    source: &Source,
) -> Result<String, Box<Diagnostic>> {
    let symbols = &polish.symbols;
    let mut writer = Writer {
        tables,
        words: Vec::new(),
        targets: Vec::new(),
        control: Vec::new(),
        jumps_back: FxHashMap::default(),
        is_made_real: false,
        at: 0,
    };
    if tables.machine != Machine::Modern {
        return Err(writer.refuse("the GIER's arithmetic"));
    }
    let is_too_deep = tables.routine(MAIN).depth as usize > DEEPEST;
    let first_too_deep = if is_too_deep { symbols.first() } else { None };
    if let Some(beyond) = symbols.get(MOST_SYMBOLS).or(first_too_deep) {
        writer.at = beyond.at;
        return Err(writer.refuse("more than 10,000 symbols, or operands more than 500 deep"));
    }
    let mut body = String::new();
    for (id, decl) in tables
        .decls
        .iter_enumerated()
        .filter(|(_, decl)| decl.kind == Kind::Variable && decl.routine == MAIN)
    {
        let name = writer.variable(id);
        let f = if decl.ty == Type::Real { "f" } else { "" };
        body += &format!("{f}variable {name}  {} {name} {f}!\n", first_value(tables, id));
    }
    // A program's statements jump into one another, so they make one word.
    let word_count = if tables.is_program { 1 } else { polish.items.len() };
    for item in polish.items.iter().take(word_count) {
        writer.item(if tables.is_program { symbols } else { &symbols[item.symbols.clone()] })?;
        let text = ASCII
            .spell(&shorten(source.slice(tables.span_of(item.first, item.last)), 72))
            .into_owned();
        let words = std::mem::take(&mut writer.words).join(" ");
        body += &format!(
            "\n\\ {text}\n:noname {} ; execute\n",
            Appearance::wrap(&words, 70).join("\n  ")
        );
    }
    Ok(format!(
        "\\ Made by gier. Run it with: gforth FILE\nwarnings off\n\n{}{body}\nbye\n",
        needed_by(&body)
    ))
}

/// Returns the definitions of the prelude that `text` uses, directly or through one another. Each
/// is one paragraph, and its second word is its name.
fn needed_by(text: &str) -> String {
    let code = |text| -> Vec<&str> {
        str::lines(text)
            .filter(|line| !line.starts_with('\\'))
            .flat_map(str::split_whitespace)
            .collect()
    };
    let mut used: FxHashSet<_> = code(text).into_iter().collect();
    let mut needed = Vec::new();
    for paragraph in PRELUDE.trim_end().rsplit("\n\n") {
        if used.contains(code(paragraph)[1]) {
            used.extend(code(paragraph));
            needed.push(paragraph);
        }
    }
    if needed.is_empty() {
        return String::new();
    }
    needed.reverse();
    needed.join("\n") + "\n\n"
}

/// To Forth, `2.5` is a double integer, so a real always gets an exponent.
fn literal(value: Value) -> String {
    match value.ty {
        Type::Real => format!("{:e}", real(value.word)),
        Type::Boolean => is_true(value.word).to_string(),
        _ => Value { ty: Type::Integer, ..value }.to_string(),
    }
}

/// A variable's value from `--set`, or else its zero.
fn first_value(tables: &Tables, id: DeclId) -> String {
    let preset = tables.presets.iter().find(|&&(preset, _)| preset == id);
    literal(Value::new(tables.decl(id).ty, preset.map_or(0, |&(_, word)| word)))
}

struct Writer<'a> {
    tables: &'a Tables,
    words: Vec<String>,
    /// The left parts that wait for their values.
    targets: Vec<DeclId>,
    /// Forth's control-flow stack: each entry's label, and whether it is a jump forward.
    control: Vec<(LabelId, bool)>,
    /// For each label, how many jumps back to it are still to come.
    jumps_back: FxHashMap<LabelId, usize>,
    /// Whether the last symbol was a power of integers that has given a real.
    is_made_real: bool,
    at: Pos,
}

impl Writer<'_> {
    fn refuse(&self, what: &str) -> Box<Diagnostic> {
        let error = Diagnostic::error(
            Code::NotTranslatable,
            self.tables.span(self.at),
            format!("the Forth output cannot express {what}"),
        );
        error.hint("it takes simple variables, expressions, assignments, `if` and `for`").into()
    }

    /// Returns a variable's Forth name. It ends in the number of the declaration, since Forth
    /// ignores letter case and has words of its own such as `i`.
    fn variable(&self, id: DeclId) -> String {
        format!(
            "{}_{}",
            ASCII.spell(&excerpt(self.tables.name_of(id))).replace(['(', ')'], ""),
            id.index()
        )
    }

    fn put(&mut self, words: &str) {
        if !words.is_empty() {
            self.words.push(words.into());
        }
    }

    fn access(&mut self, id: DeclId, word: &str) {
        let prefix = if self.tables.decl(id).ty == Type::Real { "f" } else { "" };
        self.put(&format!("{} {prefix}{word}", self.variable(id)));
    }

    fn item(&mut self, symbols: &[PolishSymbol]) -> Put {
        let mut passed = FxHashSet::default();
        for symbol in symbols {
            let targets = match symbol.op {
                Op::Label(label) => {
                    passed.insert(label);
                    continue;
                }
                Op::Jump(label) => Ids::counted(label, 1),
                Op::Case(case) => self.tables.cases[case].clone(),
                _ => continue,
            };
            for label in targets.filter(|label| passed.contains(label)) {
                *self.jumps_back.entry(label).or_default() += 1;
            }
        }
        for symbol in symbols {
            self.at = symbol.at;
            self.symbol(symbol.op)?;
            if self.control.len() > DEEPEST {
                return Err(self.refuse("jumps nested more than 500 deep"));
            }
        }
        Ok(())
    }

    fn symbol(&mut self, op: Op) -> Put {
        let tables = self.tables;
        let machine = self.tables.machine;
        let by_type = |ty, real, other| if ty == Type::Real { real } else { other };
        let float = if std::mem::take(&mut self.is_made_real) { "" } else { "float" };
        match op.with_powers_as(Type::Real) {
            _ if matches!(op, Op::Binary { op: Binary::Power, ty: Type::Any, .. }) => {
                self.put("any^i");
                self.is_made_real = true;
            }
            Op::Constant(Type::String, _) => return Err(self.refuse("strings")),
            Op::Constant(_, id) => self.put(&literal(tables.pools.constants.get(id))),
            Op::Standard { it, .. } => match it.value_on(machine) {
                Some(word) => self.put(&literal(Value::new(it.ty(), word))),
                None => return Err(self.refuse(&format!("`{}`", it.name()))),
            },
            Op::Load(_, id) => self.access(id, "@"),
            Op::Target(id) => self.targets.push(id),
            Op::Assign { ty, float: floats, keep } => {
                self.put(if floats { float } else { "" });
                self.put(if keep { by_type(ty, "fdup", "dup") } else { "" });
                if let Some(id) = self.targets.pop() {
                    self.access(id, "!");
                }
            }
            Op::Negate(ty) => self.put(by_type(ty, "fnegate", "integer-neg")),
            Op::Not => self.put("invert"),
            Op::Binary { op, ty, left, right } => self.binary(op, ty, left, right)?,
            Op::Function(f, given) => self.function(f, given)?,
            Op::Round => self.put("round"),
            Op::Float => self.put(float),
            Op::Print(Type::Boolean) => self.put(".boolean"),
            Op::Print(ty) => self.put(by_type(ty, ".real", ".integer")),
            Op::Until([variable, limit, step]) => {
                self.put(by_type(step, "real-sign >r", "integer-sign >r"));
                let ty = if variable == limit { variable } else { Type::Real };
                self.convert(ty, variable, limit);
                self.put(by_type(ty, "real-compare r> * 0<=", "integer-compare r> * 0<="));
            }
            Op::Begin(block) => {
                let block = tables.block(block);
                let is_cleared = |id: &&DeclId| block.cells.contains(&tables.decl(**id).cell);
                for &id in block.decls.iter().filter(is_cleared) {
                    self.put(&first_value(tables, id));
                    self.access(id, "!");
                }
            }
            Op::Label(label) | Op::Jump(label) if label.index() < tables.labels.len() => {
                return Err(self.refuse("labels and `go to`"));
            }
            Op::Label(label) => self.label(label),
            Op::Jump(label) => self.jump(label),
            Op::Unless(label) => self.forward("if", label),
            Op::Yield { float: floats, label, .. } | Op::Join { float: floats, label, .. } => {
                self.put(if floats { float } else { "" });
                if matches!(op, Op::Yield { .. }) { self.jump(label) } else { self.label(label) }
            }
            Op::Case(case) => {
                for (index, label) in (1..).zip(tables.cases[case].clone()) {
                    self.forward(&format!("dup {index} = if drop"), NO_LABEL);
                    self.jump(label);
                    self.label(NO_LABEL);
                }
                self.put("drop");
            }
            Op::Arrays { .. }
            | Op::Element { .. }
            | Op::TargetElement { .. }
            | Op::ElementOrLabel { .. } => {
                return Err(self.refuse("arrays"));
            }
            Op::Go | Op::Describe(..) if op.result() != Type::Parameter => {
                return Err(self.refuse("labels and `go to`"));
            }
            _ => return Err(self.refuse("procedures and switches")),
        }
        Ok(())
    }

    /// Converts two operands to the type `ty`. Integers and reals lie on separate stacks, so a
    /// converted left operand lands above the right one, and needs `fswap`.
    fn convert(&mut self, ty: Type, left: Type, right: Type) {
        self.put(if ty != right { "float" } else { "" });
        self.put(if ty != left { "float fswap" } else { "" });
    }

    fn binary(&mut self, op: Binary, ty: Type, left: Type, right: Type) -> Put {
        if (op, right) == (Binary::Power, Type::Integer) {
            self.put(if ty != left { "swap float" } else { "" });
            self.put(&format!("{ty}^i"));
            return Ok(());
        }
        self.convert(ty, left, right);
        self.operation(op.symbol(), op.row().forth, ty)
    }

    fn function(&mut self, f: Function, given: Type) -> Put {
        let ty = f.argument(given);
        self.put(if ty != given { "float" } else { "" });
        self.operation(f.name(), f.row().forth, ty)
    }

    /// Writes an operator or a function, whose operands have the type `ty`, or refuses it by `name`.
    fn operation(&mut self, name: &str, forth: Forth, ty: Type) -> Put {
        match forth {
            Forth::Words(words) => self.put(words),
            Forth::ByType(_, for_reals) if ty == Type::Real => self.put(for_reals),
            Forth::ByType(for_integers, _) => self.put(for_integers),
            Forth::Refused => return Err(self.refuse(&format!("`{name}`"))),
        }
        Ok(())
    }

    fn forward(&mut self, word: &str, label: LabelId) {
        self.put(word);
        self.control.push((label, true));
    }

    fn jump(&mut self, label: LabelId) {
        let Some(index) = self.control.iter().position(|&entry| entry == (label, false)) else {
            return self.forward("ahead", label);
        };
        let to_come = self.jumps_back.entry(label).or_insert(1);
        *to_come -= 1;
        if *to_come > 0 {
            return self.put(&format!("[ {} cs-pick ] again", self.control.len() - 1 - index));
        }
        self.resolve(index, "again");
    }

    fn label(&mut self, label: LabelId) {
        while let Some(index) = self.control.iter().rposition(|&entry| entry == (label, true)) {
            self.resolve(index, "then");
        }
        if self.jumps_back.contains_key(&label) {
            self.put("begin");
            self.control.push((label, false));
        }
    }

    /// Takes the entry at `index` off the control-flow stack with `word`, which is `then` or
    /// `again`. `ahead [ 1 cs-roll ] then` is written in its usual short form, `else`.
    fn resolve(&mut self, index: usize, word: &str) {
        self.control.remove(index);
        match self.control.len() - index {
            0 => self.put(word),
            1 if word == "then" && self.words.pop_if(|last| last == "ahead").is_some() => {
                self.put("else")
            }
            depth => self.put(&format!("[ {depth} cs-roll ] {word}")),
        }
    }
}
