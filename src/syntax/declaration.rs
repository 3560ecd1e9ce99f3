//! Declarations of variables, arrays and switches (RR 5). The declared names go into the tables.
//! Only the expressions in a declaration (array bounds and switch lists) become symbols for pass 6.

use super::{Construct, Next, Parser, State, Symbol};
use crate::arithmetic::Type;
use crate::scan::{Key, Token};
use crate::source::{Diagnostic, Pos};
use crate::tables::{BlockId, DeclId, Ids, Kind, MAIN, NameId, Origin, Purpose, Routine};

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Next {
        self.items.note_declaration();
        self.recovery.declaring = true;
        let late = !matches!(
            self.top.construct,
            Construct::File | Construct::Begin { declaring: true, .. }
        );
        // Several late declarations in a row are reported as one mistake.
        let follows_late = std::mem::replace(&mut self.recovery.late, late);
        let follows_declaration = self.recovery.after_declaration == Some(self.now.at);
        if late && !follows_late && !follows_declaration {
            self.late_declaration();
        }
        let own = self.eat(Token::Key(Key::Own));
        let origin = if own { Origin::Own } else { Origin::Declared };
        match (self.type_word(), self.now.token) {
            (ty, Token::Key(Key::Array)) => {
                self.advance();
                self.array_segment(ty.unwrap_or(Type::Real), origin)
            }
            (ty, Token::Key(Key::Procedure)) if !own => self.procedure(ty.unwrap_or(Type::None)),
            (None, Token::Key(Key::Switch)) if !own => self.switch(),
            (None, _) => Err(self.expected("`integer`, `real` or `Boolean`").into()),
            (Some(ty), _) => {
                self.name_list(Kind::Variable, ty, origin)?;
                Ok(State::AfterDeclaration)
            }
        }
    }

    /// `<type> ::= real | integer | Boolean`
    pub(super) fn type_word(&mut self) -> Option<Type> {
        let ty = match self.now.token {
            Token::Key(Key::Integer) => Type::Integer,
            Token::Key(Key::Real) => Type::Real,
            Token::Key(Key::Boolean) => Type::Boolean,
            _ => return None,
        };
        self.advance();
        Some(ty)
    }

    pub(super) fn name(&mut self) -> Result<(NameId, Pos), Box<Diagnostic>> {
        let Token::Name(name) = self.now.token else { return Err(self.missing_name().into()) };
        self.advance();
        Ok((name, self.previous.at))
    }

    /// `<identifier> {, <identifier>}`
    fn name_list(&mut self, kind: Kind, ty: Type, origin: Origin) -> Result<(), Box<Diagnostic>> {
        loop {
            let name = self.name()?;
            self.declare(name, kind, ty, origin);
            if !self.eat(Token::Comma) {
                return Ok(());
            }
        }
    }

    pub(super) fn declare(
        &mut self,
        name: (NameId, Pos),
        kind: Kind,
        ty: Type,
        origin: Origin,
    ) -> DeclId {
        if self.at_file_level() {
            self.items.note_name(name.0, matches!(kind, Kind::Procedure(_)) && ty == Type::None);
        }
        let decl = self.tables.add_decl(self.block, name, kind, ty, origin);
        if self.recovery.late && self.recovery.declaring {
            self.recovery.excused.insert(decl);
        }
        decl
    }

    fn at_file_level(&self) -> bool {
        !self.tables.is_program
            && self.nesting == 0
            && self.tables.block(self.block).routine == MAIN
    }

    /// Declares an integer variable that the compiler needs for itself. Its name is put in
    /// brackets, as in `(step)`, so that it cannot clash with a name in the source.
    pub(super) fn hidden_variable(
        &mut self,
        name: &str,
        purpose: &'static str,
        block: BlockId,
    ) -> DeclId {
        let name = (self.scanner.pools.names.intern(&format!("({name})")), self.previous.at);
        let decl = self.tables.add_decl(block, name, Kind::Variable, Type::Integer, Origin::Hidden);
        self.tables.hidden.insert(decl, purpose);
        decl
    }

    /// `<identifier> {, <identifier>} [`. The arrays have `Kind::Faulty` until their bounds are
    /// read.
    fn array_segment(&mut self, ty: Type, origin: Origin) -> Next {
        let segment = self.tables.decls.next_idx();
        self.name_list(Kind::Faulty, ty, origin)?;
        if self.now.token != Token::OpenSquare {
            let hint = "an array needs its bounds in square brackets, as in `array a[1:10]`";
            return Err(self.expected("`[`").hint(hint).into());
        }
        self.nest(Construct::Bounds { segment, upper: false })?;
        self.take(Symbol::OpenBounds(segment));
        Ok(State::Operand)
    }

    /// `switch <identifier> :=`. A switch is compiled as a routine that takes an index and returns
    /// a label.
    fn switch(&mut self) -> Next {
        self.advance();
        let name = self.name()?;
        let decl = self.declare(name, Kind::Faulty, Type::Label, Origin::Declared);
        if !self.eat(Token::Assign) {
            return Err(self.expected("`:=`").into());
        }
        let parent = self.tables.block(self.block).routine;
        let routine =
            self.tables.add_routine(Routine::new(Purpose::Switch(decl), parent, Type::Label));
        self.tables.decl_mut(decl).kind = Kind::Switch(routine);
        self.open_block(routine);
        let index = self.hidden_variable(
            "index",
            "is a hidden parameter, the subscript of the switch",
            self.block,
        );
        self.close_block();
        self.tables.routine_mut(routine).formals = Ids::counted(index, 1);
        self.open(Construct::SwitchList);
        self.emit(Symbol::Switch(routine), self.statement);
        Ok(State::Operand)
    }

    /// Reads the delimiter after an expression in a bound pair list or a switch list.
    pub(super) fn in_declaration(&mut self) -> Next {
        match (self.top.construct, self.now.token) {
            (Construct::Bounds { segment, upper: false }, Token::Colon)
            | (Construct::Bounds { segment, upper: true }, Token::Comma) => {
                self.change(Construct::Bounds { segment, upper: self.now.token == Token::Colon });
                self.comma()
            }
            (Construct::Bounds { segment, upper: true }, Token::CloseSquare) => {
                self.end_segment(segment)
            }
            (Construct::SwitchList, Token::Comma) => self.comma(),
            (Construct::SwitchList, _) => {
                let list = self.close();
                if let Symbol::Switch(routine) = self.symbols[list.first].symbol {
                    self.tables.routine_mut(routine).choices = list.commas + 1;
                }
                Ok(State::AfterDeclaration)
            }
            _ => Err(self.unexpected().into()),
        }
    }

    /// Reads the `]` of a bound pair list, and completes the arrays that share these bounds, such
    /// as `a` and `b` in `array a, b[1:n]`. `first` is the first of those arrays.
    fn end_segment(&mut self, first: DeclId) -> Next {
        let dimensions = self.top.commas.div_ceil(2) as u16;
        self.close_list();
        let ty = self.tables.decl(first).ty;
        let origin = self.tables.decl(first).origin;
        let is_fixed = origin == Origin::Own || self.at_file_level();
        let end = self.tables.decls.next_idx();
        for id in Ids::between(first, end) {
            self.tables.fixed_arrays += u32::from(is_fixed);
            let fixed = is_fixed.then_some(self.tables.fixed_arrays);
            self.tables.decl_mut(id).kind =
                Kind::Array { dimensions, segment: end.raw() - id.raw(), fixed };
        }
        self.tables.blocks[self.block].has_arrays |= !is_fixed;
        if self.eat(Token::Comma) {
            self.array_segment(ty, origin)
        } else {
            Ok(State::AfterDeclaration)
        }
    }

    /// Reads the `;` that must end a declaration, even before `end`.
    pub(super) fn after_declaration(&mut self) -> Next {
        if self.now.token == Token::Key(Key::End) && self.top.construct != Construct::File {
            let error = self.missing_semicolon();
            self.report(error);
        }
        let next = self.after_statement()?;
        self.recovery.declaring = false;
        self.recovery.after_declaration = Some(self.now.at);
        Ok(next)
    }
}
