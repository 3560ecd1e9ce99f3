//! Calls of standard procedures, and the services that the run provides to them.

use super::array::Bound;
use super::{Address, Description, Runtime};
use crate::arithmetic::{Fault, Machine, Outcome, Type, Value, Word};
use crate::scan::read_number;
use crate::source::{Code, excerpt};
use crate::standard::gier::{layout_bits, packed_text};
use crate::standard::{Arguments, Host, Standard, SystemState};
use crate::tables::{ENVIRONMENT, Kind};

impl Runtime<'_> {
    /// Runs a standard procedure whose parameters start at cell `first`. Returns the procedure's
    /// value, or `None` if the run must stop.
    pub fn standard(&mut self, it: Standard, first: usize) -> Outcome<Option<Word>> {
        let arguments: Arguments = std::array::from_fn(|index| self.store[first + index]);
        let given = &arguments[..it.parameters().len()];
        if it.prints()
            && let Some(formula) = given.last().and_then(|&word| self.unknowns.get(word))
        {
            // An unknown value is printed as its expression.
            let text = [&formula.text, " "].concat();
            return self.channels.write(&text).map(|()| Some(arguments[0]));
        }
        if !it.holds() {
            self.demand(given, "what a standard procedure does")?;
        }
        self.arguments_at = first;
        let value = it.call(self, arguments)?;
        Ok((!self.is_stopped).then_some(value))
    }
}

impl Host for Runtime<'_> {
    fn machine(&self) -> Machine {
        self.tables.machine
    }

    fn string(&self, word: Word) -> String {
        packed_text(word).unwrap_or_else(|| self.tables.pools.string_at(word).into())
    }

    fn layout(&self, word: Word) -> Option<String> {
        self.tables.pools.layout_at(word).map(String::from).or_else(|| layout_bits::picture(word))
    }

    fn write(&mut self, text: &str) -> Outcome<()> {
        self.channels.write(text)
    }

    fn read(&mut self) -> Outcome<Option<char>> {
        self.channels.next()
    }

    fn peek(&mut self, ahead: usize) -> Outcome<Option<char>> {
        self.channels.peek(ahead)
    }

    /// A number may be written as in Algol or as in C.
    fn datum(&self, word: &str, ty: Type) -> Outcome<Word> {
        let machine = self.tables.machine;
        let as_in_c = match ty {
            Type::Integer => word.parse().ok().and_then(|n| machine.fit_integer(n)),
            _ => word.parse().ok().and_then(|x| machine.fit_real(x)),
        };
        let as_in_algol = || match read_number(word, machine)? {
            Value { ty: given, word } if given == ty => Some(word),
            Value { word, .. } => (ty == Type::Real).then(|| machine.float(word)),
        };
        as_in_c.or_else(as_in_algol).ok_or_else(|| {
            let message = format!(
                "the input `{}` is not {} that can be held",
                excerpt(word),
                ty.with_article()
            );
            Fault::new(Code::Input, message)
                .hint("write numbers such as 12, -0.5 or 1e6, with blanks between them")
        })
    }

    fn type_at(&self, address: Word) -> Type {
        Address(address).seen_type()
    }

    fn assign(&mut self, address: Word, value: Word, ty: Type) -> Outcome<()> {
        self.store_at(Address(address), value, ty)
    }

    fn nth_element(&self, array: Word, index: usize) -> Option<Word> {
        let ty = Description(array).ty();
        let array = Description(array).place();
        (index < self.arrays[array].cells.len()).then(|| Address::element(ty, array, index).0)
    }

    fn bounds(&self, array: Word) -> Vec<(i64, i64)> {
        self.arrays[Description(array).place()].bounds.iter().map(Bound::limits).collect()
    }

    fn set_last_character(&mut self, code: Word) {
        let standard = self.tables.block(ENVIRONMENT).decls.iter().map(|&id| self.tables.decl(id));
        for decl in standard.filter(|decl| decl.kind == Kind::Variable) {
            self.store[self.main + decl.cell as usize] = code;
        }
    }

    fn state(&mut self) -> &mut SystemState {
        &mut self.systems
    }

    fn unpack(&self, word: Word) -> Value {
        Runtime::unpack(self, Type::Any, word)
    }

    fn unknown(&self, word: Word) -> Option<String> {
        self.unknowns.get(word).map(|formula| formula.text)
    }

    fn depth(&self) -> usize {
        self.arguments_at
    }

    fn value_at(&self, address: Word) -> Outcome<Value> {
        let ty = Address(address).seen_type();
        Ok(Value::new(ty, self.load_at(Address(address), ty)?))
    }

    fn clock(&self) -> f64 {
        self.limits.clock.map_or(0.0, |clock| clock())
    }

    fn libraries(&self) -> &[usize] {
        &self.tables.built_in
    }

    fn stop(&mut self) {
        self.is_stopped = true;
    }
}
