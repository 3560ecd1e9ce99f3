//! Splits an answer into symbols.
//!
//! Unlike the reader of `--from postfix`, this one knows the source. It can therefore tell the
//! variable `x` from a multiplication sign, and the name `ab` from two operands. It also reads
//! labels and jumps, and it never fails: text that is no symbol becomes `Word::Unknown`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbol::{Control, Expected, Symbol, Word};
use crate::arithmetic::{Binary, Machine, Type};
use crate::scan::{
    PostfixWord, UNDERLINE, is_blank, operator_spellings, read_number, scan_postfix,
};

/// The longest spelling of an operator that is looked for, in characters.
const LONGEST_MARK: usize = 14;
/// The longest number that is looked for where no blank follows it, in characters.
const LONGEST_NUMBER: usize = 40;

const TYPES: [Type; 4] = [Type::Integer, Type::Real, Type::Boolean, Type::Any];

pub(crate) struct Reader<'a> {
    machine: Machine,
    expected: &'a [Expected],
    /// The expected symbols by their text.
    by_text: FxHashMap<&'a str, &'a Symbol>,
    /// The expected symbols that have one spelling, which may hold blanks or brackets.
    verbatim: Vec<&'a Symbol>,
    variables: FxHashSet<&'a str>,
    /// Whether each operand is one character long, so that `ab+` can be read as `a b +`.
    may_be_packed: bool,
    /// What the scanner has made of each text.
    scanned: FxHashMap<String, Option<Word>>,
}

impl<'a> Reader<'a> {
    /// `declared` has the source's variables, among them those that `expected` does not use.
    pub fn new(
        expected: &'a [Expected],
        declared: impl Iterator<Item = &'a str>,
        machine: Machine,
    ) -> Reader<'a> {
        let symbols = || expected.iter().map(|it| &it.symbol);
        let by_text: FxHashMap<_, _> = symbols().map(|it| (it.text.as_str(), it)).collect();
        let mut verbatim: Vec<&Symbol> = by_text.values().copied().collect();
        verbatim.retain(|it| matches!(it.word, Word::Other(_)) || it.text.contains(['(', '|']));
        verbatim.sort_by_key(|it| std::cmp::Reverse(it.text.len()));
        verbatim.retain(|it| it.label.is_none());
        let used = symbols().filter(|it| matches!(it.word, Word::Name(_)));
        Reader {
            machine,
            expected,
            by_text,
            verbatim,
            variables: used.map(|it| it.text.as_str()).chain(declared).collect(),
            may_be_packed: symbols().all(|it| !it.is_operand() || it.text.chars().count() == 1),
            scanned: FxHashMap::default(),
        }
    }

    /// Returns the symbols of an answer. In a line with no blanks, `**` is a power, unless
    /// `splits_marks` makes it two products, as `abc**` needs.
    pub fn read(&mut self, answer: &str, splits_marks: bool) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for line in answer.lines() {
            let line = line.trim_matches(is_blank);
            let is_packed = self.may_be_packed && !line.contains(|c| is_blank(c) || c == ',');
            let longest_mark = if is_packed && splits_marks { 1 } else { LONGEST_MARK };
            let mut rest = line;
            while !rest.is_empty() {
                let follows_blank =
                    rest.len() == line.len() || line[..line.len() - rest.len()].ends_with(is_blank);
                if follows_blank && is_comment(rest) {
                    break;
                }
                let exact = if follows_blank { self.whole_word(rest, is_packed) } else { None };
                let (symbol, length) =
                    exact.unwrap_or_else(|| self.symbol(rest, is_packed, longest_mark));
                let is_list = symbol.is_operator(",") && self.by_text.contains_key(",");
                if is_list || !matches!(&*symbol.text, "," | ";") {
                    symbols.push(symbol);
                }
                rest = rest[length..].trim_start_matches(is_blank);
            }
        }
        self.join_exponents(join_types(symbols))
    }

    /// Reads a word that must not be split: a symbol exactly as pass 6 prints it, or a number with
    /// a sign, which pass 6 never makes. Returns the symbol with its length.
    fn whole_word(&self, rest: &str, is_packed: bool) -> Option<(Symbol, usize)> {
        let word = rest.split(is_blank).next().unwrap_or(rest);
        let is_signed = word.starts_with(['-', '−']) && read_number(word, self.machine).is_some();
        if is_signed && !is_packed && !self.by_text.contains_key(word) {
            return Some((Symbol::new(Word::Unknown, word), word.len()));
        }
        let symbol = *self.by_text.get(word)?;
        let is_ambiguous = symbol.word == Word::Print && self.variables.contains(word);
        (!is_ambiguous).then(|| (symbol.clone(), word.len()))
    }

    /// Reads the symbol at the start of `rest`. Returns it with its length, which is never 0.
    fn symbol(&mut self, rest: &str, is_packed: bool, longest_mark: usize) -> (Symbol, usize) {
        let name = &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())];
        let after_name = &rest[name.len()..];
        let is_whole = |it: &&&Symbol| it.text.len() >= name.len() && rest.starts_with(&it.text);
        if let Some(&symbol) = self.verbatim.iter().find(is_whole) {
            return (symbol.clone(), symbol.text.len());
        }
        if let Some(control) = self.control(rest, name) {
            return control;
        }
        let found = |word: Word, length: usize| (Symbol::new(word, &rest[..length]), length);
        if self.variables.contains(name) {
            return found(Word::Name(name.into()), name.len());
        }
        if let Some(ty) = TYPES.into_iter().find(|ty| ty.name().eq_ignore_ascii_case(name)) {
            // `join_types` gives this type to the operator that follows.
            return (Symbol { ty: Some(ty), ..Symbol::new(Word::Unknown, name) }, name.len());
        }
        if !is_packed && let Some((value, length)) = self.number(rest) {
            return found(value, length);
        }
        if name.starts_with(char::is_alphanumeric) {
            if let Some(word) = self.named(name) {
                return found(word, name.len());
            }
            let first = &name[..name.ceil_char_boundary(1)];
            let is_single = self.variables.contains(first) || self.named(first).is_some();
            return match self.named(first) {
                _ if !is_packed || !is_single => found(Word::Name(name.into()), name.len()),
                Some(word) if !self.variables.contains(first) => found(word, first.len()),
                _ => found(Word::Name(first.into()), first.len()),
            };
        }
        if let Some(after) = after_name.strip_prefix(['-', '−'])
            && after.starts_with("neg")
            && !after["neg".len()..].starts_with(is_in_name)
        {
            return found(Word::Operator("neg".into(), 1), rest.len() - after.len() + "neg".len());
        }
        for length in prefix_lengths(rest, longest_mark) {
            if let Some(word) = self.scan(&rest[..length]) {
                let (mut symbol, mut length) = found(word, length);
                let suffix = rest[length..].split(|c| !is_in_name(c)).next().unwrap_or("");
                // In a packed line, the `i` of `↑i` may be an operand. `join_exponents` decides.
                if symbol.is_operator("↑") && !is_packed && exponent_type(suffix).is_some() {
                    symbol.exponent = exponent_type(suffix);
                    symbol.text += suffix;
                    length += suffix.len();
                }
                return (symbol, length);
            }
        }
        found(Word::Unknown, rest.ceil_char_boundary(1))
    }

    /// Reads `jump(L)`, `unless L` or `L:`. `name` is the run of letters and digits that begins
    /// `rest`.
    fn control(&self, rest: &str, name: &str) -> Option<(Symbol, usize)> {
        let after_name = rest[name.len()..].trim_start_matches(is_blank);
        let kind = match name {
            "" => return None,
            _ if name.eq_ignore_ascii_case("jump") => Control::Jump,
            _ if name.eq_ignore_ascii_case("unless") => Control::Unless,
            _ => Control::Label,
        };
        let (label, after) = if kind == Control::Label {
            (name, after_name.strip_prefix(':').filter(|after| !after.starts_with('='))?)
        } else if let Some(inside) = after_name.strip_prefix('(') {
            let (label, after) = inside.split_once(')')?;
            (label.trim_matches(is_blank), after)
        } else if !self.variables.contains(name) {
            after_name.split_at(after_name.find(|c| !is_in_name(c)).unwrap_or(after_name.len()))
        } else {
            return None;
        };
        let length = rest.len() - after.len();
        let symbol = Symbol::new(Word::Control(kind), &rest[..length]);
        (!label.is_empty()).then(|| (Symbol { label: Some(label.into()), ..symbol }, length))
    }

    /// Reads the longest number without a sign at the start of `rest`.
    fn number(&self, rest: &str) -> Option<(Word, usize)> {
        if rest.starts_with(|c: char| c.is_alphabetic() || "+-−".contains(c)) {
            return None;
        }
        let whole_word = rest.find(|c| is_blank(c) || c == ',').unwrap_or(rest.len());
        let lengths = [whole_word].into_iter().chain(prefix_lengths(rest, LONGEST_NUMBER));
        // A part of a run of digits is not a number of its own.
        let mut lengths = lengths.filter(|&end| !rest[end..].starts_with(char::is_alphanumeric));
        lengths.find_map(|length| {
            Some((Word::Constant(read_number(&rest[..length], self.machine)?), length))
        })
    }

    /// The symbol that a run of letters or digits stands for, if it is not a variable.
    fn named(&mut self, name: &str) -> Option<Word> {
        let lower_case = name.to_lowercase();
        match &*lower_case {
            "x" => Some(Word::Operator(Binary::Multiply.symbol().into(), 2)),
            "neg" => Some(Word::Operator("neg".into(), 1)),
            "sub" => Some(Word::Operator("sub".into(), 2)),
            "float" => Some(Word::Conversion("float")),
            "float2" => Some(Word::Conversion("float2")),
            "print" => Some(Word::Print),
            // A word such as `less` needs no quotes, since the source has no variable of that name.
            _ => match operator_spellings().find(|&(_, written)| written == lower_case) {
                Some((symbol, _)) => self.scan(symbol),
                None => self.scan(name),
            },
        }
    }

    /// Asks the scanner for the operator or the constant that is spelt as `text`.
    fn scan(&mut self, text: &str) -> Option<Word> {
        if let Some(word) = self.scanned.get(text) {
            return word.clone();
        }
        let scanned = scan_postfix(text, self.machine);
        let first = scanned.lines.first().map(|line| line.words[0]);
        let is_sound = !scanned.diagnostics.has_errors();
        let whole = first.filter(|(_, span)| is_sound && span.range().len() == text.len());
        let operator = |name: &str, arity| Some(Word::Operator(name.into(), arity));
        let word = whole.and_then(|(word, _)| match word {
            PostfixWord::Binary(op, None) => operator(op.symbol(), 2),
            PostfixWord::Not => operator("¬", 1),
            PostfixWord::Function(f) => operator(f.name(), 1),
            PostfixWord::Assign => operator(":=", 2),
            PostfixWord::Comma => operator(",", 2),
            PostfixWord::If => operator("if", 3),
            PostfixWord::Round => Some(Word::Conversion("round")),
            PostfixWord::Standard(it) => Some(Word::Name(it.name().into())),
            PostfixWord::Constant(id) => {
                // The scanner joins `-` and `2`, but pass 6 has no constants with a sign.
                let has_sign = !text.starts_with(char::is_alphanumeric)
                    && text.contains(|c: char| c.is_ascii_digit());
                (!has_sign).then(|| Word::Constant(scanned.pools.constants.get(id)))
            }
            _ => None,
        });
        self.scanned.insert(text.into(), word.clone());
        word
    }

    /// Joins `↑` and `i` into `↑i`, where the `i` cannot be the variable of that name. That is so
    /// if the answer has too many `i`s, and more of them follow this power than should.
    fn join_exponents(&self, symbols: Vec<Symbol>) -> Vec<Symbol> {
        let expected: Vec<&Symbol> =
            self.expected.iter().map(|it| &it.symbol).filter(|it| it.word != Word::Print).collect();
        let mut surplus: FxHashMap<&str, isize> = FxHashMap::default();
        for symbol in &symbols {
            *surplus.entry(&symbol.text).or_default() += 1;
        }
        for symbol in &expected {
            *surplus.entry(&symbol.text).or_default() -= 1;
        }
        let mut powers = (0..expected.len()).filter(|&index| expected[index].is_operator("↑"));
        let mut joined = Vec::new();
        let mut index = 0;
        while let Some(symbol) = symbols.get(index) {
            let mut symbol = symbol.clone();
            index += 1;
            if symbol.is_operator("↑") {
                let should_follow = powers.next().map_or(&[][..], |power| &expected[power + 1..]);
                if let Some(next) = symbols.get(index)
                    && symbol.exponent.is_none()
                    && let Some(exponent) = exponent_type(&next.text)
                    && let Some(surplus @ 1..) = surplus.get_mut(&*next.text)
                {
                    let has = symbols[index..].iter().take_while(|it| it.text == next.text);
                    let needs = should_follow.iter().take_while(|it| it.text == next.text);
                    if has.count() > needs.count() {
                        symbol.exponent = Some(exponent);
                        symbol.text += &next.text;
                        *surplus -= 1;
                        index += 1;
                    }
                }
            }
            joined.push(symbol);
        }
        joined
    }
}

/// Joins each type to the operator after it, as in `real` and `+`.
fn join_types(symbols: Vec<Symbol>) -> Vec<Symbol> {
    let mut joined: Vec<Symbol> = Vec::new();
    for mut symbol in symbols {
        let takes_type = matches!(symbol.word, Word::Operator(..)) && symbol.ty.is_none();
        let is_type = |it: &mut Symbol| it.word == Word::Unknown && it.ty.is_some();
        if takes_type && let Some(before) = joined.pop_if(is_type) {
            let gap = if symbol.text.starts_with(char::is_alphabetic) { " " } else { "" };
            symbol.text = [&before.text, gap, &symbol.text].concat();
            symbol.ty = before.ty;
        }
        joined.push(symbol);
    }
    joined
}

fn exponent_type(suffix: &str) -> Option<Type> {
    match suffix {
        "i" => Some(Type::Integer),
        "r" => Some(Type::Real),
        "any" => Some(Type::Any),
        _ => None,
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == UNDERLINE
}

/// A `#` begins a comment, unless it is the ten of a number such as `#3`.
fn is_comment(rest: &str) -> bool {
    let is_exponent = |after: &str| {
        after.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit())
    };
    rest.strip_prefix('#').is_some_and(|after| !is_exponent(after))
}

/// The lengths in bytes of the prefixes of the first word, up to `most` characters, longest first.
fn prefix_lengths(text: &str, most: usize) -> impl Iterator<Item = usize> + use<> {
    let characters = text.char_indices().take(most).take_while(|&(_, c)| !is_blank(c));
    let ends: Vec<usize> = characters.map(|(at, c)| at + c.len_utf8()).collect();
    ends.into_iter().rev()
}
