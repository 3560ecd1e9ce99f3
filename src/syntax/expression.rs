//! Expressions (RR 3). The parser only checks that operands and operators alternate. Pass 6 decides
//! which operator binds more tightly.

use super::{Construct, Next, Parser, Role, State, Symbol, WordOperator};
use crate::arithmetic::{Binary, Type};
use crate::scan::{Key, Token};
use crate::source::{Code, Diagnostic};

/// The greatest number of parameters, subscripts or bounds in one list.
pub(super) const MAX_LIST: u32 = u16::MAX as u32;

impl Parser<'_> {
    /// Reads operands and operators alternately, until neither can continue the expression.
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

    /// `{ ( | + | - | ¬ | if | case } ( <identifier> | <number> | <logical value> | <string> )`
    fn operand(&mut self) -> Result<(), Box<Diagnostic>> {
        let primary = loop {
            let prefix = match self.now.token {
                Token::Name(name) => break Symbol::Identifier(name),
                Token::Integer(constant) => break Symbol::Integer(constant),
                Token::Real(constant) => break Symbol::Real(constant),
                Token::String(constant) => break Symbol::String(constant),
                Token::True => break Symbol::Logical(true),
                Token::False => break Symbol::Logical(false),
                Token::Open => {
                    self.nest(Construct::Paren)?;
                    Symbol::Open
                }
                token
                    if token.is_sign()
                        && token == self.previous.token
                        && self.foreign_hint().is_some() =>
                {
                    return Err(self.doubled_sign().into());
                }
                Token::Binary(Binary::Add) => self.check_prefix(Symbol::Positive),
                Token::Binary(Binary::Subtract) => self.check_prefix(Symbol::Negative),
                Token::Not => self.check_prefix(Symbol::Not),
                Token::Key(Key::If) => {
                    self.open(Construct::If(Role::Expression));
                    self.check_prefix(Symbol::If)
                }
                Token::Key(Key::Case) => {
                    self.open(Construct::Case);
                    Symbol::Case
                }
                Token::Key(key) if let Some(operator) = self.word_operator(key) => {
                    self.findings.makes_strings |= operator == WordOperator::As(Type::String);
                    self.open(Construct::Primary(operator));
                    self.advance();
                    if self.now.token.is_sign()
                        || matches!(self.now.token, Token::Not | Token::Key(Key::If))
                    {
                        return Err(self
                            .expected("a primary")
                            .hint("put the operand in brackets")
                            .into());
                    }
                    continue;
                }
                _ => return Err(self.missing_operand().into()),
            };
            self.take_inline(prefix);
        };
        self.take_inline(primary);
        Ok(())
    }

    /// Returns the operator that `key` stands for where an operand should begin, as `integer` does
    /// in `i := integer b`. Only tapes have these operators, and never at the start of a statement.
    fn word_operator(&self, key: Key) -> Option<WordOperator> {
        let operator = match key {
            Key::Integer => WordOperator::As(Type::Integer),
            Key::Real => WordOperator::As(Type::Real),
            Key::Boolean => WordOperator::As(Type::Boolean),
            Key::String => WordOperator::As(Type::String),
            Key::Abs => WordOperator::Abs,
            Key::Entier => WordOperator::Entier,
            Key::Round => WordOperator::Round,
            _ => return None,
        };
        (self.scanner.dialect.is_tape() && self.statement != self.now.at).then_some(operator)
    }

    /// `{ ) } ( <operator> | ( | [ )`, or the end of the expression.
    fn operator(&mut self) -> Next {
        let symbol = loop {
            if self.now.first_on_line && self.line_ends_item() {
                return Ok(State::AfterExpression);
            }
            let after_name = matches!(self.previous.token, Token::Name(_));
            let token = self.now.token;
            match token {
                _ if let Construct::Primary(operator) = self.top.construct
                    && !(after_name && matches!(token, Token::Open | Token::OpenSquare)) =>
                {
                    let at = self.close().at;
                    self.emit(Symbol::WordOperator(operator), at);
                }
                Token::Close if matches!(self.top.construct, Construct::Paren) => {
                    self.close();
                    self.take_inline(Symbol::Close);
                }
                Token::Binary(Binary::Equal) if self.equals_means_assign() => {
                    return Ok(State::AfterExpression);
                }
                Token::Binary(op) => {
                    self.check_relation(op)?;
                    break Symbol::Binary(op);
                }
                Token::Open if after_name => {
                    self.nest(Construct::Call)?;
                    break Symbol::OpenCall;
                }
                Token::OpenSquare if after_name => {
                    self.nest(Construct::Index)?;
                    break Symbol::OpenIndex;
                }
                _ if token.begins_operand() && !self.lacks_closer() => {
                    return Err(self.missing_operator().into());
                }
                _ => return Ok(State::AfterExpression),
            }
        };
        self.take_inline(symbol);
        Ok(State::Operand)
    }

    /// Refuses two relations with no logical operator between them, as in `a < b < c`.
    fn check_relation(&mut self, op: Binary) -> Result<(), Box<Diagnostic>> {
        if op.is_logical() {
            self.relation = None;
        } else if op.is_relation()
            && let Some(earlier) = self.relation.replace(self.now.at)
        {
            return Err(self.chained_relation(earlier).into());
        }
        Ok(())
    }

    /// Reads the delimiter that the innermost construct expects after an expression.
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
            (Construct::Then(_), Token::Semicolon) if self.else_comes_next() => {
                self.pass_semicolon_before_else();
                Ok(State::AfterExpression)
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

    /// Reads the delimiter between two members of a list.
    pub(super) fn comma(&mut self) -> Next {
        self.top.commas += 1;
        if self.top.commas >= MAX_LIST && self.top.construct.is_bracket() {
            return Err(self.too_many().into());
        }
        self.relation = None;
        self.take(Symbol::Comma);
        Ok(State::Operand)
    }

    /// Reads the bracket that ends a list. Returns the index of the opening bracket in `symbols`.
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

    /// Whether the symbols from index `first` to the end are a single name, either alone or
    /// followed by one list that opens with `bracket`. With `OpenIndex`, `a` and `a[i]` qualify,
    /// but `a[i] + 1` does not.
    pub(super) fn is_designator(&self, first: usize, bracket: Symbol) -> bool {
        match self.symbols.get(first..) {
            Some([name]) => matches!(name.symbol, Symbol::Identifier(_)),
            Some([_, open, ..]) => {
                self.designator == (first..self.symbols.len()) && open.symbol == bracket
            }
            _ => false,
        }
    }
}
