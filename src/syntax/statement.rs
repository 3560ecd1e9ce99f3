//! Statements, labels and blocks (RR 4).

use super::{Construct, Next, Open, Parser, Part, Placed, Role, State, Symbol};
use crate::arithmetic::Type;
use crate::scan::{Key, Token};
use crate::source::{Code, Diagnostic, Pos, Span};
use crate::tables::{Kind, Loop, LoopId, NameId, Origin};

impl Parser<'_> {
    /// Begins a statement, or a declaration where a statement could stand.
    pub(super) fn statement(&mut self) -> Next {
        // In CDC Algol, a library number such as `code 34010;` may precede a declaration. It is
        // skipped.
        while self.eat(Token::Key(Key::Code)) && self.eat(Token::Semicolon) {}
        self.statement = self.now.at;
        if self.top.construct == Construct::File {
            self.begin_item();
        }
        if matches!(self.now.token, Token::Key(key) if key.declares()) {
            return self.declaration();
        }
        if let Some(mistake) = self.misspelt_keyword() {
            return Err(mistake.into());
        }
        if matches!(self.now.token, Token::Key(Key::String | Key::Label))
            && self.ahead().starts_with(char::is_alphabetic)
        {
            self.recovery.declaring = true;
            return Err(self.no_such_variable().into());
        }
        self.recovery.late = false;
        if let Construct::Begin { declaring, .. } = &mut self.top.construct {
            let is_first = std::mem::replace(declaring, false);
            self.recovery.in_first_statement_of = is_first.then_some(self.top.at);
        }
        if let Some(mistake) = self.return_statement() {
            return Err(mistake.into());
        }
        match self.now.token {
            Token::Name(name) => self.label_or_head(Symbol::Identifier(name)),
            Token::Integer(constant) => self.label_or_head(Symbol::Integer(constant)),
            Token::Key(Key::Begin) => self.begin(),
            Token::Key(Key::If) => {
                self.check_then_if();
                let role =
                    if self.may_be_bare(self.top.construct) { Role::Item } else { Role::Statement };
                self.start(Construct::If(role), Symbol::If)
            }
            Token::Key(Key::Goto) => self.start(Construct::Goto, Symbol::Goto),
            Token::Key(Key::For) => {
                let id = self.tables.loops.next_idx();
                self.tables.loops.push(Loop { at: self.now.at, last: id, ..Loop::default() });
                self.start(Construct::ForVariable(id), Symbol::For(id))
            }
            // The end of the text counts as a line break, which cannot stand for a dummy statement.
            Token::Eof if self.top.construct != Construct::File && self.nesting == 0 => {
                Err(self.missing_statement().into())
            }
            Token::Semicolon | Token::Key(Key::End | Key::Else) | Token::Eof => {
                Ok(State::AfterStatement)
            }
            _ => {
                self.open(Construct::Head);
                Ok(State::Operand)
            }
        }
    }

    fn start(&mut self, construct: Construct, symbol: Symbol) -> Next {
        self.open(construct);
        self.take(symbol);
        Ok(State::Operand)
    }

    /// `<label> :`, or the first operand of a statement.
    fn label_or_head(&mut self, symbol: Symbol) -> Next {
        let at = self.now.at;
        self.open(Construct::Head);
        self.advance();
        if self.now.token != Token::Colon {
            self.emit(symbol, at);
            return Ok(State::Operator);
        }
        self.close();
        self.advance();
        let name = self.label_name(symbol);
        let label = self.tables.new_labels(1);
        let decl = self.declare(
            (name, at),
            Kind::Label(label, self.for_body),
            Type::Label,
            Origin::Declared,
        );
        self.tables.labels.push(decl);
        self.tables.loops[self.for_body].labelled = true;
        self.emit(Symbol::Label(decl), at);
        if self.top.construct == Construct::Then(Role::Item) {
            self.change(Construct::Then(Role::Statement));
        }
        Ok(State::Statement)
    }

    /// A numeric label's name is its value, so leading zeros do not count (RR 3.5.5).
    pub(super) fn label_name(&mut self, symbol: Symbol) -> NameId {
        let pools = &mut self.scanner.pools;
        match symbol {
            Symbol::Integer(constant) => {
                pools.names.intern(&pools.constants.get(constant).to_string())
            }
            Symbol::Identifier(name) => name,
            _ => unreachable!("a label is a name or an integer"),
        }
    }

    /// `begin` opens a block if a declaration follows, and otherwise a compound statement.
    fn begin(&mut self) -> Next {
        self.nest(Construct::Begin { is_block: false, declaring: false })?;
        self.advance();
        let declares = matches!(self.now.token, Token::Key(key) if key.declares());
        if declares || self.misspelt_keyword().is_some() {
            self.change(Construct::Begin { is_block: true, declaring: true });
            self.open_block(self.tables.block(self.block).routine);
            self.emit(Symbol::Block(self.block), self.top.at);
            if self.tables.is_program && self.nesting == 1 {
                self.tables.outermost = self.block;
            }
        } else {
            self.emit(Symbol::Compound, self.top.at);
        }
        Ok(State::Statement)
    }

    /// Continues after an expression that begins a statement, follows `:=` or follows `go to`.
    pub(super) fn after_statement_expression(&mut self) -> Next {
        let construct = self.top.construct;
        let first = self.top.first;
        if self.now.token == Token::Assign && construct != Construct::Goto {
            self.check_variable(first)?;
            self.take(Symbol::Assign);
            self.change(Construct::Assigned);
            self.top.first = self.symbols.len();
            return Ok(State::Operand);
        }
        let head = self.close();
        if construct != Construct::Head {
            return Ok(State::AfterStatement);
        }
        let bare = self.may_be_bare(self.top.construct);
        let symbol = self.symbols[first].symbol;
        match symbol {
            Symbol::Identifier(name)
                if self.is_designator(first, Symbol::OpenCall)
                    && (!bare || self.is_proper(name)) =>
            {
                self.symbols[first].symbol = Symbol::ProcedureIdentifier(name);
                Ok(State::AfterStatement)
            }
            _ if bare => Ok(State::AfterExpression),
            _ => Err(self.not_a_statement(head.at).into()),
        }
    }

    fn check_variable(&mut self, first: usize) -> Result<(), Box<Diagnostic>> {
        if let [Placed { symbol: Symbol::Identifier(name), .. }] = self.symbols[first..]
            && !self.tables.is_program
        {
            self.items.note_assignment(name);
        }
        if self.is_designator(first, Symbol::OpenIndex) {
            return Ok(());
        }
        Err(self.not_a_variable(first).into())
    }

    /// `for <variable> := <element> {, <element>} do`, where an element is
    /// `E`, `E step E until E` or `E while E`.
    pub(super) fn in_for_clause(&mut self) -> Next {
        let (construct, symbol) = match (self.top.construct, self.now.token) {
            (Construct::ForVariable(id), Token::Assign) => {
                self.check_variable(self.top.first + 1)?;
                (Construct::ForElement(id, Part::First), Symbol::ForAssign)
            }
            (Construct::ForElement(id, part), token) => match (part, token) {
                (Part::First, Token::Key(Key::Step)) => {
                    (Construct::ForElement(id, Part::Step), Symbol::Step)
                }
                (Part::Step, Token::Key(Key::Until)) => {
                    self.keep_step(id);
                    (Construct::ForElement(id, Part::Last), Symbol::Until)
                }
                (Part::First, Token::Key(Key::While)) => {
                    (Construct::ForElement(id, Part::Last), Symbol::While)
                }
                (Part::First | Part::Last, Token::Comma) => {
                    self.change(Construct::ForElement(id, Part::First));
                    return self.comma();
                }
                (Part::First | Part::Last, Token::Key(Key::Do)) => return Ok(self.for_body(id)),
                _ => return Err(self.unexpected().into()),
            },
            _ => return Err(self.unexpected().into()),
        };
        self.change(construct);
        self.take(symbol);
        Ok(State::Operand)
    }

    /// Declares a hidden variable for the step that was just read, if the loop needs one. GIER
    /// Algol 4 evaluates the step once in each round, so it must store any step that is not a
    /// constant.
    fn keep_step(&mut self, id: LoopId) {
        let Some(start) = self.symbols.iter().rposition(|it| it.symbol == Symbol::Step) else {
            return;
        };
        let is_constant = match self.symbols[start + 1..] {
            [Placed { symbol, .. }]
            | [Placed { symbol: Symbol::Negative, .. }, Placed { symbol, .. }] => {
                matches!(symbol, Symbol::Integer(_) | Symbol::Real(_))
            }
            _ => false,
        };
        if self.settings.machine.compiler().keeps_step && !is_constant {
            let purpose = "is a hidden variable that keeps the step for one round";
            let variable = self.hidden_variable("step", purpose, self.block);
            self.tables.loops[id].steps.push((self.symbols[start].at, variable));
        }
    }

    fn for_body(&mut self, id: LoopId) -> State {
        let elements = self.top.commas + 1;
        let resume = (elements > 1).then(|| {
            self.hidden_variable(
                "element",
                "is a hidden variable that says which element of the list to go on with",
                self.block,
            )
        });
        let this = &mut self.tables.loops[id];
        this.elements = elements;
        this.resume = resume;
        this.body_at = self.now.at;
        let outer = std::mem::replace(&mut self.for_body, id);
        self.change(Construct::Do(id, outer));
        self.take(Symbol::Do);
        State::Statement
    }

    /// Closes the innermost construct, and restores the enclosing loop and block.
    pub(super) fn close_statement(&mut self) {
        let Open { construct, at: start, .. } = self.close();
        match construct {
            Construct::Do(id, outer) => {
                self.for_body = outer;
                self.tables.loops[id].last = self.tables.loops.last_idx();
                if self.tables.loops[id].labelled {
                    self.guard_against_jumps(id, outer);
                }
            }
            Construct::Body(outer) => {
                self.for_body = outer;
                self.close_block();
                self.close_block();
            }
            Construct::Begin { is_block: true, .. } => {
                self.tables.blocks[self.block].extent = Some(Span { start, end: self.now.at });
                self.close_block()
            }
            _ => {}
        }
    }

    /// Declares the hidden variable that lets a run detect a jump into the body of the loop `id`.
    fn guard_against_jumps(&mut self, id: LoopId, outer: LoopId) {
        let routine = self.tables.block(self.block).routine;
        if self.tables.machine.compiler().lets_jumps_enter_loops {
            let purpose = "is a hidden variable that says whether this loop is under way";
            let variable = self.hidden_variable("looping", purpose, self.block);
            self.tables.decl_mut(variable).ty = Type::Boolean;
            self.tables.loops[id].under_way = Some(variable);
            // A jump to the label may enter the outer body too.
            self.tables.loops[outer].labelled = true;
        } else if self.tables.routine(routine).running_loop.is_none() {
            let purpose = "is a hidden variable that says which loop is running, so that no jump can enter another";
            let variable =
                self.hidden_variable("running", purpose, self.tables.routine(routine).body);
            self.tables.routine_mut(routine).running_loop = Some(variable);
        }
        self.tables.routine_mut(routine).has_labelled_loop = true;
    }

    /// Reads the delimiter that the innermost construct expects after a statement.
    pub(super) fn after_statement(&mut self) -> Next {
        match (self.top.construct, self.now.token) {
            (Construct::Begin { .. }, Token::Semicolon) => {
                self.count_choice();
                self.take(Symbol::Finish { bare: false, semicolon: true });
                Ok(State::Statement)
            }
            (Construct::Begin { .. }, Token::Key(Key::End)) => {
                self.note_end();
                self.close_statement();
                self.take(Symbol::End);
                Ok(State::AfterStatement)
            }
            (Construct::Begin { .. }, Token::Eof) => Ok(self.missing_end()),
            (Construct::Begin { .. }, _) => self.supply_semicolon(),
            (Construct::Then(_), Token::Key(Key::Else)) => {
                self.change(Construct::Else { of_expression: false });
                self.take(Symbol::Else { of_expression: false });
                Ok(State::Statement)
            }
            (Construct::Then(_), Token::Semicolon) if self.else_comes_next() => {
                self.pass_semicolon_before_else();
                Ok(State::AfterStatement)
            }
            (Construct::File, _) => self.end_item(false),
            (Construct::Salvaged, _) => {
                self.close();
                Ok(self.pass_over(0, false))
            }
            (construct, token) => {
                let at = self.top.at;
                self.close_statement();
                let in_then = matches!(self.top.construct, Construct::Then(_));
                if matches!((construct, token), (Construct::Do(..), Token::Key(Key::Else)))
                    && in_then
                {
                    self.else_after_for(at);
                }
                let declared = matches!(construct, Construct::Body(_));
                Ok(if declared { State::AfterDeclaration } else { State::AfterStatement })
            }
        }
    }

    fn else_after_for(&mut self, at: Pos) {
        let message = "`else` cannot follow a `for` statement";
        let error = Diagnostic::error(Code::NeedsBrackets, self.span(), message)
            .also(self.span_at(at), "this statement is the first branch")
            .hint("write `then begin for … end else`");
        self.report(error);
    }
}
