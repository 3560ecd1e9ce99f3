//! Expressions (RR 3). Operands and operators must take turns; what binds tighter is left to pass 6.

use super::{Construct, Next, Parser, Role, State, Symbol};
use crate::arithmetic::Binary;
use crate::scan::{Key, Token};
use crate::source::{Code, Diagnostic};

/// The most parameters, subscripts or bounds in one list.
pub(super) const MAX_LIST: u32 = u16::MAX as u32;

impl Parser<'_> {
    /// Reads operands and operators in turn, for as long as they come.
    pub(super) fn expression(&mut self, mut state: State) -> Next {
        loop {
            if state == State::Operand {
                self.operand()?;
            }
            state = self.operator()?;
            if state != State::Operand {
                return Ok(state);
            }
        }
    }

    /// `{ ( | + | - | ¬ | if } ( <identifier> | <number> | <logical value> | <string> )`
    #[inline(always)]
    fn operand(&mut self) -> Result<(), Box<Diagnostic>> {
        loop {
            let (symbol, complete) = match self.now.token {
                Token::Name(name) => (Symbol::Name(name), true),
                Token::Integer(constant) => (Symbol::Integer(constant), true),
                Token::Real(constant) => (Symbol::Real(constant), true),
                Token::Open => {
                    self.nest(Construct::Paren)?;
                    (Symbol::Open, false)
                }
                _ => self.rare_operand()?,
            };
            self.put(symbol, self.now.at);
            self.advance();
            if complete {
                return Ok(());
            }
        }
    }

    fn rare_operand(&mut self) -> Result<(Symbol, bool), Box<Diagnostic>> {
        let symbol = match self.now.token {
            Token::True => return Ok((Symbol::Logical(true), true)),
            Token::False => return Ok((Symbol::Logical(false), true)),
            Token::String(constant) => return Ok((Symbol::String(constant), true)),
            Token::Binary(Binary::Add) => Symbol::Positive,
            Token::Binary(Binary::Subtract) => Symbol::Negative,
            Token::Not => Symbol::Not,
            Token::Key(Key::If) => Symbol::If,
            Token::Key(Key::Case) => {
                self.open(Construct::Case);
                Symbol::Case
            }
            _ => return Err(self.missing_operand().into()),
        };
        self.check_prefix(symbol);
        if symbol == Symbol::If {
            self.open(Construct::If(Role::Expression));
        }
        Ok((symbol, false))
    }

    /// `{ ) } ( <operator> | ( | [ )`, or the end of the expression.
    #[inline(always)]
    fn operator(&mut self) -> Next {
        loop {
            if self.now.first_on_line && self.line_ends_item() {
                return Ok(State::AfterExpression);
            }
            let (symbol, more) = match self.now.token {
                Token::Binary(op) if op.is_arithmetic() => (Symbol::Binary(op), true),
                Token::Close if matches!(self.top.construct, Construct::Paren) => {
                    self.close();
                    (Symbol::Close, false)
                }
                Token::Semicolon | Token::Assign => return Ok(State::AfterExpression),
                _ => return self.rare_operator(),
            };
            self.put(symbol, self.now.at);
            self.advance();
            if more {
                return Ok(State::Operand);
            }
        }
    }

    fn rare_operator(&mut self) -> Next {
        let after_name = matches!(self.previous.token, Token::Name(_));
        let token = self.now.token;
        let symbol = match token {
            Token::Binary(Binary::Equal) if self.equals_means_assign() => {
                return Ok(State::AfterExpression);
            }
            Token::Binary(op) => {
                let earlier = self.relation.take();
                if op.is_relation() {
                    if let Some(earlier) = earlier {
                        return Err(self.chained_relation(earlier).into());
                    }
                    self.relation = Some(self.now.at);
                }
                Symbol::Binary(op)
            }
            Token::Open if after_name => self.nest(Construct::Call).map(|()| Symbol::OpenCall)?,
            Token::OpenSquare if after_name => {
                self.nest(Construct::Index).map(|()| Symbol::OpenIndex)?
            }
            token if token.begins_operand() && !self.lacks_closer() => {
                return Err(self.missing_operator().into());
            }
            _ => return Ok(State::AfterExpression),
        };
        self.take(symbol);
        Ok(State::Operand)
    }

    /// Takes the delimiter that the innermost construction wants after an expression.
    pub(super) fn after_expression(&mut self) -> Next {
        let token = self.now.token;
        match (self.top.construct, token) {
            (Construct::Call, Token::Comma | Token::LetterComma)
            | (Construct::Index, Token::Comma) => self.comma(),
            (Construct::Call, Token::Close) | (Construct::Index, Token::CloseSquare) => {
                self.designator = self.close_list() - 1..self.symbols.len();
                Ok(State::Operator)
            }
            (Construct::Paren, Token::Close) => Ok(State::Operator),
            (Construct::Case, Token::Key(Key::Of)) => self.of(),
            (Construct::Choices, Token::Comma) => {
                self.count_choice();
                self.comma()
            }
            (Construct::Choices, Token::Close) => {
                self.close_list();
                Ok(State::Operator)
            }
            (Construct::If(role), Token::Key(Key::Then)) => {
                self.change(Construct::Then(role));
                self.take(Symbol::Then);
                Ok(if role == Role::Expression { State::Operand } else { State::Statement })
            }
            (Construct::Then(_), Token::Key(Key::Else)) => {
                self.change(Construct::Else { of_expression: true });
                self.take(Symbol::Else { of_expression: true });
                Ok(State::Operand)
            }
            (Construct::Else { .. }, _) => {
                self.close();
                Ok(State::AfterExpression)
            }
            (Construct::File, _) => self.end_item(true),
            (Construct::Head | Construct::Assigned | Construct::Goto, _) => {
                self.after_statement_expression()
            }
            (Construct::ForVariable(_) | Construct::ForElement(..), _) => self.in_for_clause(),
            (Construct::Bounds { .. } | Construct::SwitchList, _) => self.in_declaration(),
            _ => Err(self.unexpected().into()),
        }
    }

    /// Takes the delimiter between two members of a list.
    pub(super) fn comma(&mut self) -> Next {
        self.top.commas += 1;
        if self.top.commas >= MAX_LIST && self.top.construct.is_bracket() {
            return Err(self.too_many().into());
        }
        self.relation = None;
        self.take(Symbol::Comma);
        Ok(State::Operand)
    }

    /// Takes the bracket that ends a list. The result is where the opening one is among the symbols.
    pub(super) fn close_list(&mut self) -> usize {
        let list = self.close();
        self.tables.longest_list = self.tables.longest_list.max(list.commas + 1);
        self.take(Symbol::Close);
        list.first
    }

    pub(super) fn too_many(&self) -> Diagnostic {
        Diagnostic::error(Code::TooMany, self.span(), "this list has more than 65,535 members")
            .hint("put the values in an array")
    }

    /// Whether the symbols from `first` on are one name, with a list opened by `bracket` or none.
    pub(super) fn is_designator(&self, first: usize, bracket: Symbol) -> bool {
        match self.symbols.get(first..) {
            Some([name]) => matches!(name.symbol, Symbol::Name(_)),
            Some([_, open, ..]) => {
                self.designator == (first..self.symbols.len()) && open.symbol == bracket
            }
            _ => false,
        }
    }
}
