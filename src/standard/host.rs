//! The interface through which a standard procedure reaches the running program.

use std::collections::VecDeque;

use super::data::Separator;
use super::gier::Devices;
use super::systems::Formatter;
use crate::arithmetic::{Fault, Machine, Outcome, Type, Value, Word};
use crate::source::Code;

/// The greatest length of a word of input. It is far more than any number needs.
pub(super) const LONGEST_WORD: usize = 4096;

/// The state that the standard procedures of all systems keep between calls.
#[derive(Default)]
pub(crate) struct SystemState {
    pub(super) devices: Devices,
    pub(super) seed: Word,
    pub(super) separator: Separator,
    /// The items that the X1's `print` has evaluated but not yet printed, each paired with its
    /// [`Host::depth`].
    pub(super) held: Vec<(usize, Value)>,
    /// The formats of the CDC output lists that are being written, the innermost last.
    pub(super) lists: VecDeque<Formatter>,
}

pub(crate) trait Host {
    fn machine(&self) -> Machine;

    /// The text of a string parameter.
    fn string(&self, word: Word) -> String;

    /// Returns the picture of a layout, such as `-ddd.dd`, or `None` if the word is not a layout.
    fn layout(&self, word: Word) -> Option<String>;

    fn write(&mut self, text: &str) -> Outcome<()>;

    /// Reads the next character of the input. Returns `None` at the end.
    fn read(&mut self) -> Outcome<Option<char>>;

    /// Returns a character of the input without consuming it. With `ahead` 0, that is the next one.
    fn peek(&mut self, ahead: usize) -> Outcome<Option<char>>;

    /// Parses a word of the input as a number of type `ty`.
    fn datum(&self, word: &str, ty: Type) -> Outcome<Word>;

    /// The type of the variable at an address.
    fn type_at(&self, address: Word) -> Type;

    /// Assigns `value`, which has the type `ty`, to the variable at an address.
    fn assign(&mut self, address: Word, value: Word, ty: Type) -> Outcome<()>;

    /// Returns the address of an array's element, counted row by row from 0, or `None` past the
    /// last element.
    fn nth_element(&self, array: Word, index: usize) -> Option<Word>;

    /// The lower and the upper bound of each dimension of an array.
    fn bounds(&self, array: Word) -> Vec<(i64, i64)>;

    /// Sets the standard variable `char`, which holds the last character read.
    fn set_last_character(&mut self, code: Word);

    fn state(&mut self) -> &mut SystemState;

    /// Returns the value of a parameter of type `any`, with its actual type. An array has
    /// `Type::Parameter`.
    fn unpack(&self, word: Word) -> Value;

    /// If the word is a value that a trace does not know, returns the expression that stands for
    /// it.
    fn unknown(&self, word: Word) -> Option<String>;

    /// A measure of the depth of calls. It is equal for all the items of one call, and greater in a
    /// call nested inside an item.
    fn depth(&self) -> usize;

    fn value_at(&self, address: Word) -> Outcome<Value>;

    /// The seconds since an arbitrary moment, or always 0 in a run that must be repeatable.
    fn clock(&self) -> f64;

    /// The built-in libraries that are in use, as indices into `BUILT_IN`.
    fn libraries(&self) -> &[usize];

    fn devices(&mut self) -> &mut Devices {
        &mut self.state().devices
    }

    /// Ends the run as soon as the call returns.
    fn stop(&mut self);

    /// Returns the array in a parameter of type `any`. Fails if the parameter is not an array.
    fn array(&self, parameter: Word) -> Outcome<Word> {
        let array = self.unpack(parameter);
        if array.ty != Type::Parameter {
            return Err(Fault::new(
                Code::Misuse,
                format!("an array is needed here, but this is {}", array.ty.with_article()),
            ));
        }
        Ok(array.word)
    }

    /// Returns the addresses of the elements of the array in a parameter of type `any`.
    fn elements(&self, parameter: Word) -> Outcome<Vec<Word>> {
        let array = self.array(parameter)?;
        Ok((0..).map_while(|index| self.nth_element(array, index)).collect())
    }

    /// Reads the next character of the input. Fails at the end of the input.
    fn character(&mut self) -> Outcome<char> {
        self.state().separator = Separator::Blank;
        self.read()?.ok_or_else(input_ended)
    }
}

pub(super) fn input_ended() -> Box<Fault> {
    Fault::new(Code::Input, "the input has ended")
        .hint("the program reads more than was given on standard input")
}
