//! GIER Algol 4's `case E of (E, …)` and `case E of begin S; … end`.

use super::{Construct, Next, Parser, State, Symbol};
use crate::scan::{Key, Token};

impl Parser<'_> {
    /// Reads `of` and the `(` or `begin` after it, and emits the two as one symbol.
    pub(super) fn of(&mut self) -> Next {
        let case = self.close();
        let at = self.now.at;
        self.advance();
        let begins_statement =
            self.top.construct == Construct::Head && self.top.first == case.first;
        let is_expression =
            match self.now.token {
                Token::Open => true,
                Token::Key(Key::Begin) if begins_statement => false,
                _ => return Err(self
                    .expected("`(`")
                    .hint("write `case i of (a, b)`, or as a statement `case i of begin S; T end`")
                    .into()),
            };
        if !is_expression {
            self.close();
        }
        self.nest(if is_expression {
            Construct::Choices
        } else {
            Construct::Begin { is_block: false, declaring: false }
        })?;
        self.emit(Symbol::Of { count: 1, is_expression }, at);
        self.advance();
        Ok(if is_expression { State::Operand } else { State::Statement })
    }

    /// Counts one more choice, if the innermost construct is the list of a `case`.
    pub(super) fn count_choice(&mut self) {
        if let Some(Symbol::Of { count, .. }) =
            self.symbols.get_mut(self.top.first).map(|first| &mut first.symbol)
        {
            *count += 1;
        }
    }
}
