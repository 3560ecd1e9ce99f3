//! Procedure headings (RR 5.4): formal parameters, the value part and the specifications.

use rustc_hash::FxHashMap;

use super::expression::MAX_LIST;
use super::program::ItemKind;
use super::{Construct, Next, Parser, State, Symbol};
use crate::arithmetic::Type;
use crate::scan::{Key, Token};
use crate::source::{Code, Diagnostic, Pos, nearest};
use crate::tables::{Class, DeclId, Ids, Kind, NO_LOOP, NameId, Origin, Purpose, RESULT, Routine};

#[derive(Default)]
struct Heading {
    formals: FxHashMap<NameId, DeclId>,
    any_specified: bool,
    /// Whether the heading has a mistake. If so, most later mistakes in it are not reported.
    broken: bool,
}

type HeadingPart = Result<(), Box<Diagnostic>>;

impl Parser<'_> {
    /// `procedure <identifier> <formal parameter part> ; <value part> <specification part>`
    pub(super) fn procedure(&mut self, ty: Type) -> Next {
        self.advance();
        let mut heading = Heading::default();
        let name = self.name().unwrap_or_else(|mistake| {
            self.break_heading(&mut heading, *mistake);
            (self.scanner.pools.names.intern(&format!("({})", self.now.at)), self.previous.at)
        });
        let parent = self.tables.block(self.block).routine;
        let id = self.tables.routines.next_idx();
        let decl = self.declare(name, Kind::Procedure(id), ty, Origin::Declared);
        if self.top.construct == Construct::File {
            self.outline.current = ItemKind::Procedure(decl);
        }
        self.tables.add_routine(Routine::new(Purpose::Procedure(decl), parent, ty));
        self.open_block(id);
        self.heading_part(&mut heading, Parser::formal_parameters);
        let formals = Ids::between(decl + 1, self.tables.decls.next_idx());
        loop {
            match self.now.token {
                Token::Key(key) if key.specifies() => {
                    self.heading_part(&mut heading, Parser::specification)
                }
                Token::Name(_) if self.is_rest_of_list() => {
                    self.heading_part(&mut heading, |parser, _| {
                        Err(parser
                            .expected("a specification or the body")
                            .hint("separate the names of a list with `,`, not `;`")
                            .into())
                    })
                }
                _ => break,
            }
        }
        if self.eat(Token::Key(Key::Code)) {
            // The body is in a library, which supplies the heading too. So only the name is kept.
            self.close_block();
            self.tables.blocks.pop();
            self.tables.routines.pop();
            self.tables.decls.truncate(decl.index() + 1);
            self.tables.decl_mut(decl).kind = Kind::Faulty;
            self.findings.coded.push(decl);
            self.recovery.excused.insert(decl);
            return Ok(State::AfterDeclaration);
        }
        if heading.broken {
            self.tables.decl_mut(decl).kind = Kind::Faulty;
        } else {
            formals.clone().for_each(|formal| self.check_formal(formal));
        }
        self.tables.longest_list = self.tables.longest_list.max(formals.len() as u32);
        // The body is a block of its own even with no `begin`, since its labels are local.
        self.open_block(id);
        let result = (ty != Type::None).then(|| {
            let result = self.tables.add_decl(self.block, name, Kind::Variable, ty, Origin::Hidden);
            self.tables.decl_mut(result).cell = RESULT;
            result
        });
        let routine = self.tables.routine_mut(id);
        routine.formals = formals;
        routine.body = self.block;
        routine.result = result;
        self.open(Construct::Body(self.for_body));
        self.for_body = NO_LOOP;
        self.recovery.declaring = false;
        self.emit(Symbol::Procedure(id), self.statement);
        Ok(State::Statement)
    }

    /// Whether `,` or `)` follows the current name. Such a name belongs to a list, and cannot begin
    /// the body.
    fn is_rest_of_list(&self) -> bool {
        self.ahead().starts_with([',', ')'])
    }

    /// Reads one part of the heading and the `;` after it. After a mistake, skips past the next
    /// `;`, or up to a `begin` or an `end`.
    fn heading_part(
        &mut self,
        heading: &mut Heading,
        part: fn(&mut Self, &mut Heading) -> HeadingPart,
    ) {
        let read = part(self, heading);
        let new_line = self.now.first_on_line || matches!(self.now.token, Token::Key(_));
        match read {
            Ok(()) if self.eat(Token::Semicolon) => {}
            Ok(()) if self.now.first_on_line && !self.reads_program() && self.nesting == 0 => {}
            Ok(()) if new_line && !heading.broken => {
                let error = self.missing_semicolon();
                self.report(error);
            }
            _ => {
                let mistake = read.err().map_or_else(|| self.expected("`;`"), |mistake| *mistake);
                self.break_heading(heading, mistake);
                while !matches!(
                    self.now.token,
                    Token::Semicolon | Token::Key(Key::Begin | Key::End) | Token::Eof
                ) {
                    self.excuse_name();
                    self.advance();
                }
                self.eat(Token::Semicolon);
            }
        }
    }

    /// Marks the heading as broken, and reports `mistake` if it is the heading's first.
    fn break_heading(&mut self, heading: &mut Heading, mistake: Diagnostic) {
        if !std::mem::replace(&mut heading.broken, true) && self.now.token != Token::Bad {
            self.report(mistake);
        }
    }

    /// `( <identifier> {<parameter delimiter> <identifier>} )`, or nothing.
    fn formal_parameters(&mut self, heading: &mut Heading) -> HeadingPart {
        if self.line_ends_item() || !self.eat(Token::Open) {
            return Ok(());
        }
        for _ in 0..MAX_LIST {
            if matches!(self.now.token, Token::Key(key) if key.specifies()) {
                let hint = "specify the parameters after the list: `procedure p(x); real x;`";
                return Err(self.expected("a name").hint(hint).into());
            }
            let name = self.name()?;
            let decl =
                self.tables.add_decl(self.block, name, Kind::Faulty, Type::Faulty, Origin::ByName);
            if let Some(first) = heading.formals.insert(name.0, decl) {
                return Err(self.declared_twice(first, decl).into());
            }
            if self.eat(Token::Close) {
                return Ok(());
            }
            if !self.eat(Token::Comma) && !self.eat(Token::LetterComma) {
                return Err(self.expected("`,` or `)`").into());
            }
        }
        Err(self.too_many().into())
    }

    /// `value <identifier list>`, or `<specifier> <identifier list>`.
    fn specification(&mut self, heading: &mut Heading) -> HeadingPart {
        let keyword = self.now.at;
        let ty = self.type_word();
        let specifier = match (ty, self.now.token) {
            (_, Token::Key(Key::Array)) => Some((Class::Array, ty.unwrap_or(Type::Real))),
            (_, Token::Key(Key::Procedure)) => Some((Class::Procedure, ty.unwrap_or(Type::None))),
            (Some(ty), _) => Some((Class::Simple, ty)),
            (_, Token::Key(Key::Label)) => Some((Class::Simple, Type::Label)),
            (_, Token::Key(Key::String)) => Some((Class::Simple, Type::String)),
            (_, Token::Key(Key::Switch)) => Some((Class::Switch, Type::Label)),
            _ => None,
        };
        if ty.is_none() || specifier.is_some_and(|(class, _)| class != Class::Simple) {
            self.advance();
        }
        if specifier.is_none() && heading.any_specified {
            let error =
                self.bad_heading(keyword, "the value part must come before the specifications");
            self.report(error.hint("move it to just after the parameter list"));
        }
        heading.any_specified |= specifier.is_some();
        loop {
            self.specify(heading, specifier)?;
            if self.now.token == Token::OpenSquare {
                let error = self.bad_heading(self.now.at, "a specification gives no bounds");
                return Err(error.hint("the array has the bounds of the actual parameter").into());
            }
            if !self.eat(Token::Comma) {
                return Ok(());
            }
        }
    }

    /// Reads one name of a specification. If `specifier` is `None`, the name belongs to the value
    /// part.
    fn specify(&mut self, heading: &Heading, specifier: Option<(Class, Type)>) -> HeadingPart {
        let Token::Name(name) = self.now.token else { return Err(self.missing_name().into()) };
        let text = |parser: &Self| parser.quoted(parser.now.at);
        let Some(&id) = heading.formals.get(&name) else {
            let error =
                self.bad_heading(self.now.at, format!("{} is not a formal parameter", text(self)));
            let names = &self.scanner.pools.names;
            let word = self.scanner.pools.names.text(name);
            let formals = || {
                heading
                    .formals
                    .iter()
                    .map(|(&name, &id)| (names.text(name), self.span_at(self.tables.decl(id).at)))
            };
            let joined = formals().find(|(_, span)| {
                self.text[span.range()].split_whitespace().any(|part| part == word)
            });
            let meant = nearest(word, formals().map(|(name, _)| name))
                .and_then(|meant| formals().find(|it| it.0 == meant));
            return Err(match (joined, meant) {
                (Some((_, span)), _) => error
                    .also(span, "this is one name, since blanks mean nothing")
                    .hint("separate the names with `,`"),
                (_, Some((meant, span))) => error
                    .also(span, "a formal parameter with a similar name")
                    .hint(format!("did you mean `{meant}`?")),
                _ => error.hint("a local variable is declared after the body's `begin`"),
            }
            .into());
        };
        let decl = self.tables.decl_mut(id);
        match specifier {
            None if decl.origin == Origin::ByName => decl.origin = Origin::ByValue,
            Some((class, ty)) if decl.kind == Kind::Faulty => {
                decl.kind = Kind::Formal(class);
                decl.ty = ty;
            }
            _ => {
                let error =
                    self.bad_heading(self.now.at, format!("{} is listed twice", text(self)));
                return Err(error.hint("remove one of the two").into());
            }
        }
        self.advance();
        Ok(())
    }

    /// Completes a formal parameter once the whole heading is read, or reports why it cannot be
    /// called by value. A parameter called by name with no specification gets the type `any`.
    fn check_formal(&mut self, id: DeclId) {
        let decl = self.tables.decl(id);
        let name = self.quoted(decl.at);
        let at = decl.at;
        let by_value = decl.origin == Origin::ByValue;
        let (message, hint) = match decl.kind {
            Kind::Faulty if !by_value => {
                let decl = self.tables.decl_mut(id);
                decl.kind = Kind::Formal(Class::Simple);
                decl.ty = Type::Any;
                return;
            }
            Kind::Faulty => (
                format!("the parameter {name} is called by value, but has no specification"),
                format!("give its type after the list, as in `real {};`", name.trim_matches('`')),
            ),
            _ if !by_value => return,
            Kind::Formal(Class::Array) => {
                self.tables.blocks[self.block].has_arrays = true;
                return;
            }
            Kind::Formal(Class::Simple) if decl.ty != Type::String => {
                self.tables.decl_mut(id).kind = Kind::Variable;
                return;
            }
            _ => (
                format!("{name} is {}, and cannot be called by value", decl.describe()),
                "take it out of the value part".into(),
            ),
        };
        let error = self.bad_heading(at, message);
        self.report(error.hint(hint));
    }

    fn bad_heading(&self, at: Pos, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::BadHeading, self.span_at(at), message)
    }
}
