//! What a standard procedure may ask of the run that calls it.

use std::collections::VecDeque;

use super::data::Separator;
use super::gier::Devices;
use super::systems::Formatter;
use crate::arithmetic::{Fault, Machine, Outcome, Type, Value, Word};
use crate::source::Code;

/// A word of input is cut at this length, which is far more than any number needs.
pub(super) const LONGEST_WORD: usize = 4096;

/// What the procedures of all the systems keep between calls.
#[derive(Default)]
pub(crate) struct SystemState {
    pub(super) devices: Devices,
    pub(super) seed: Word,
    pub(super) separator: Separator,
    /// The items that the X1's `print` has evaluated but not yet printed, each after its [`Host::depth`].
    pub(super) held: Vec<(usize, Value)>,
    /// The lists that are being written in a format, the innermost last.
    pub(super) lists: VecDeque<Formatter>,
}

pub(crate) trait Host {
    fn machine(&self) -> Machine;

    /// The text of a string parameter.
    fn string(&self, word: Word) -> String;

    /// The picture of a layout parameter, if it is one.
    fn layout(&self, word: Word) -> Option<String>;

    fn write(&mut self, text: &str) -> Outcome<()>;

    /// The next character of the input, if there is one.
    fn read(&mut self) -> Outcome<Option<char>>;

    /// The character of the input that has so many before it. It stays to be read.
    fn peek(&mut self, ahead: usize) -> Outcome<Option<char>>;
    /// A word of the input as a number of type `ty`.
    fn datum(&self, word: &str, ty: Type) -> Outcome<Word>;

    /// The type of the variable at an address.
    fn type_at(&self, address: Word) -> Type;

    /// Gives the variable at an address a value of type `ty`.
    fn assign(&mut self, address: Word, value: Word, ty: Type) -> Outcome<()>;

    /// The address of an array's element, counted row by row from 0, if it has so many.
    fn nth_element(&self, array: Word, index: usize) -> Option<Word>;

    /// The lower and the upper bound of each dimension of an array.
    fn bounds(&self, array: Word) -> Vec<(i64, i64)>;

    /// Gives the standard variable for the last character read its value.
    fn set_last_character(&mut self, code: Word);

    fn state(&mut self) -> &mut SystemState;

    /// A parameter of type `any`, with the type that it really has. An array is a `Type::Parameter`.
    fn unpack(&self, word: Word) -> Value;

    /// The expression of a value that a trace does not know.
    fn unknown(&self, word: Word) -> Option<String>;

    /// A number that is the same for all the procedure statements of one call, and greater in a deeper call.
    fn depth(&self) -> usize;

    fn value_at(&self, address: Word) -> Outcome<Value>;

    /// The seconds since some moment, or always 0 in a run that must be repeatable.
    fn clock(&self) -> f64;

    /// The built-in libraries that are in use.
    fn libraries(&self) -> &[usize];

    fn devices(&mut self) -> &mut Devices {
        &mut self.state().devices
    }

    /// Ends the run as soon as the call returns.
    fn stop(&mut self);

    /// The array that a parameter of type `any` must be.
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

    /// The addresses of the elements of such a parameter.
    fn elements(&self, parameter: Word) -> Outcome<Vec<Word>> {
        let array = self.array(parameter)?;
        Ok((0..).map_while(|index| self.nth_element(array, index)).collect())
    }

    /// The next character of the input, which must have one.
    fn character(&mut self) -> Outcome<char> {
        self.state().separator = Separator::Blank;
        self.read()?.ok_or_else(input_ended)
    }
}

pub(super) fn input_ended() -> Box<Fault> {
    Fault::new(Code::Input, "the input has ended")
        .hint("the program reads more than was given on standard input")
}
