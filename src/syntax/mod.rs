//! The parser, which does the work of GIER's passes 2 to 5. It checks the order of the scanner's
//! tokens, enters declarations in the tables, and emits the [`Symbol`]s that pass 6 reads.
//!
//! It builds no tree, knows no priorities and checks no types. The symbols stay in source
//! order, but a delimiter with several uses gets a different symbol for each:
//!
//! ```text
//! -         f           (         a           )      -       (     b           )
//! Negative  Identifier  OpenCall  Identifier  Close  Binary  Open  Identifier  Close
//! ```
//!
//! The parser is a state machine, so deep nesting cannot overflow the native stack. A [`State`]
//! says what is expected next, and an explicit stack holds each [`Construct`] that has begun but
//! not ended. In `if f(a`, the stack gains `If` and then `Call`. The method for a state reads some
//! tokens and returns the next state, or an error. After an error, `errors/recover.rs` skips the
//! rest of the statement.
//!
//! `now` is the current token. `advance` moves past it, `eat` moves past it only if it is a given
//! token, and `take` emits a symbol for it and then moves past it.

mod case;
mod declaration;
mod errors;
mod expression;
mod finish;
mod heading;
mod item;
mod library;
mod program;
mod statement;
mod symbol;

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

pub(crate) use errors::keyword::not_a_keyword;
pub(crate) use item::indentation;
pub(crate) use library::{Unit, parse_unit, units};
pub(crate) use symbol::{Placed, Symbol, WordOperator};

use crate::arithmetic::{Machine, Type};
use crate::scan::{Dialect, Lexeme, Scanner, SourceKind, Texts, Token};
use crate::source::{Code, Diagnostic, Diagnostics, Pos, Span};
use crate::tables::{Block, BlockId, DeclId, LoopId, NO_LOOP, NameId, RoutineId, Tables};

/// The deepest nesting of brackets and blocks.
pub(crate) const MAX_NESTING: usize = 100_000;

#[cold]
pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(Code::TooDeep, span, "brackets and blocks are nested more than 100,000 deep")
        .hint("give the inner parts names of their own")
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Settings<'a> {
    pub machine: Machine,
    /// Names that are given values from outside.
    pub preset: &'a [&'a str],
    /// In an interactive session, where each entry begins.
    pub entries: &'a [Pos],
    /// Tells whether a library declares a name as a procedure with no type.
    pub is_proper_import: Option<&'a dyn Fn(&str) -> bool>,
    /// The texts that a tape may `copy`.
    pub copies: Option<Texts<'a>>,
}

pub(crate) struct Parsed {
    pub symbols: Vec<Placed>,
    /// The changes of scope, in order: the index of a symbol, and the block that is innermost from
    /// that symbol on.
    pub scopes: Vec<(usize, BlockId)>,
    /// In an expression file, how many symbols come before the first declaration. In a session, the
    /// count stops at the start of that declaration's entry.
    pub before_declarations: usize,
    pub tables: Tables,
    pub diagnostics: Diagnostics,
    /// The statements that were abandoned at a syntax error. A type error in one of them may be
    /// spurious.
    pub broken: Vec<RangeInclusive<Pos>>,
    pub findings: Findings,
}

/// Facts that the parser notices in passing, and that `resolve` or pass 6 needs.
#[derive(Default)]
pub(crate) struct Findings {
    /// The procedures whose body is `"CODE" n`, and so must come from a library.
    pub coded: Vec<DeclId>,
    /// For the position of each piece of machine code, the type that its variables must have.
    pub code_types: FxHashMap<Pos, Type>,
    /// Whether the source uses the operator `string`, which treats any machine word as a string.
    pub makes_strings: bool,
}

pub(crate) fn parse(text: &str, dialect: Dialect, settings: Settings) -> Parsed {
    let read = |declared_below| {
        let mut parser = Parser::new(text, dialect, settings, declared_below);
        parser.run();
        parser
    };
    let mut parser = read(FxHashMap::default());
    if let Some(first) = parser.suggests_outer_procedures() {
        // The first reading is dropped before the second begins, to bound the memory in use.
        drop(parser);
        parser = Parser::with_outer_procedures(text, dialect, settings, first)
            .unwrap_or_else(|| read(FxHashMap::default()));
    }
    if parser.items.guessed_wrong() {
        // An item calls a procedure that is declared further down. Read again, knowing its type.
        parser = read(parser.items.into_declared());
    }
    parser.warn_of_signed_lines();
    parser.finish(DeclId::default())
}

/// Returns the position at which the parser finds the first syntax error, if there is one. The rest
/// of the text is not read.
pub(crate) fn first_mistake(text: &str) -> Option<Pos> {
    let mut parser =
        Parser::new(text, Dialect::of(text), Settings::default(), FxHashMap::default());
    let mut state = Ok(State::Statement);
    while let Ok(next) = state
        && next != State::Done
        && !parser.scanner.diagnostics.has_errors()
    {
        state = parser.read(next);
    }
    let in_order = state.err().map(|mistake| mistake.span().start);
    in_order.into_iter().chain(parser.scanner.diagnostics.first_error()).min()
}

/// What the parser expects next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Statement,
    Operand,
    Operator,
    /// An expression is complete. What may follow depends on what is open.
    AfterExpression,
    AfterStatement,
    AfterDeclaration,
    Done,
}

/// The next state, or a mistake that makes the parser abandon the statement.
type Next = Result<State, Box<Diagnostic>>;

/// What an `if` begins.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Statement,
    Expression,
    /// An item of an expression file. Its first branch decides whether it is a statement or an
    /// expression.
    Item,
}

/// Which expression of a `for` element is being read. In `a step b until c`, `a` is `First`, `b` is
/// `Step` and `c` is `Last`. In `a while p`, `p` is `Last`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    First,
    Step,
    Last,
}

/// A construct of the language that has begun and not yet ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Construct {
    File,
    Begin {
        is_block: bool,
        declaring: bool,
    },
    /// A procedure body. The id is the loop that encloses the declaration.
    Body(LoopId),
    If(Role),
    Then(Role),
    Else {
        of_expression: bool,
    },
    /// The start of a statement: a left part, a call, or a bare expression.
    Head,
    /// After `:=`.
    Assigned,
    Goto,
    ForVariable(LoopId),
    ForElement(LoopId, Part),
    /// A `for` body, with the id of its own loop and the id of the enclosing loop.
    Do(LoopId, LoopId),
    /// A word operator such as `abs`, until its operand is complete.
    Primary(WordOperator),
    Paren,
    Call,
    Index,
    Bounds {
        segment: DeclId,
        upper: bool,
    },
    SwitchList,
    /// Between `case` and `of`.
    Case,
    /// Inside the brackets of `case … of (…)`.
    Choices,
    /// A statement that error recovery found while skipping the rest of a faulty statement.
    Salvaged,
}

impl Construct {
    fn is_bracket(self) -> bool {
        matches!(
            self,
            Construct::Paren
                | Construct::Call
                | Construct::Index
                | Construct::Bounds { .. }
                | Construct::Choices
        )
    }

    /// Whether this counts toward the limit of nesting.
    fn nests(self) -> bool {
        self.is_bracket() || matches!(self, Construct::Begin { .. })
    }

    /// Whether this construct keeps an item from ending at a line break.
    fn is_unfinished(self) -> bool {
        use Construct::*;
        self.nests()
            || matches!(
                self,
                If(_) | Case | Then(Role::Expression) | ForVariable(_) | ForElement(..)
            )
    }
}

/// An entry of the parser's stack: a construct, and what is known about it so far.
#[derive(Clone, Copy)]
struct Open {
    construct: Construct,
    /// Where the token that opened the construct stands.
    at: Pos,
    /// The index in `symbols` of the construct's first symbol.
    first: usize,
    /// The value of `Parser::relation` outside the construct, which is restored when it closes.
    relation: Option<Pos>,
    /// How many commas have been read directly inside the construct.
    commas: u32,
}

/// The token before the current one.
struct Passed {
    token: Token,
    at: Pos,
}

struct Parser<'a> {
    text: &'a str,
    settings: Settings<'a>,
    scanner: Scanner<'a>,
    now: Lexeme,
    previous: Passed,
    symbols: Vec<Placed>,
    scopes: Vec<(usize, BlockId)>,
    tables: Tables,
    findings: Findings,
    /// The innermost open construct.
    top: Open,
    /// The constructs that enclose `top`, the outermost first.
    outer: Vec<Open>,
    /// How many brackets and `begin`s are open.
    nesting: usize,
    /// How many open constructs keep an item from ending at a line break.
    unfinished: usize,
    block: BlockId,
    /// The loop whose body is being read, or `NO_LOOP`.
    for_body: LoopId,
    /// Where the last relational operator in the innermost construct stands, unless a logical
    /// operator has followed it.
    relation: Option<Pos>,
    /// The range of `symbols` that holds the last call or subscripted variable.
    designator: Range<usize>,
    /// Where the innermost statement or declaration began.
    statement: Pos,
    items: item::Items,
    outline: program::Outline,
    recovery: errors::recover::Recovery,
}

impl<'a> Parser<'a> {
    fn new(
        text: &'a str,
        dialect: Dialect,
        settings: Settings<'a>,
        declared_below: FxHashMap<NameId, bool>,
    ) -> Parser<'a> {
        let mut scanner = Scanner::new(text, dialect, settings.machine);
        if let Some(texts) = settings.copies {
            scanner.offer(texts);
        }
        let text = settings.copies.map_or(text, |texts| texts.whole);
        let now = scanner.next();
        let tables = Tables {
            is_program: dialect.kind == SourceKind::Program,
            environment: scanner.environment,
            ..Tables::new(settings.machine)
        };
        Parser {
            text,
            settings,
            scanner,
            now,
            previous: Passed { token: Token::Semicolon, at: now.at },
            symbols: Vec::new(),
            scopes: vec![(0, tables.outermost)],
            block: tables.outermost,
            tables,
            findings: Findings::default(),
            top: Open { construct: Construct::File, at: 0, first: 0, relation: None, commas: 0 },
            outer: Vec::new(),
            nesting: 0,
            unfinished: 0,
            for_body: NO_LOOP,
            relation: None,
            designator: 0..0,
            statement: 0,
            items: item::Items::new(declared_below),
            outline: program::Outline::default(),
            recovery: errors::recover::Recovery::default(),
        }
    }

    fn run(&mut self) {
        let mut state = State::Statement;
        while state != State::Done {
            state = self
                .read(state)
                .unwrap_or_else(|mistake| self.recover(self.with_foreign_hint(*mistake)));
        }
    }

    fn read(&mut self, state: State) -> Next {
        match state {
            State::Statement => self.statement(),
            State::Operand | State::Operator => self.expression(state),
            State::AfterExpression => self.after_expression(),
            State::AfterStatement => self.after_statement(),
            State::AfterDeclaration | State::Done => self.after_declaration(),
        }
    }

    /// Whether the rules of a program apply: line breaks mean nothing, and an expression cannot
    /// stand alone.
    fn reads_program(&self) -> bool {
        self.scanner.dialect.kind == SourceKind::Program
    }

    fn advance(&mut self) {
        self.advance_inline();
    }

    #[inline(always)]
    fn advance_inline(&mut self) {
        self.previous = Passed { token: self.now.token, at: self.now.at };
        self.scanner.read(&mut self.now);
    }

    /// Moves past the current token if it is `token`. Returns whether it was.
    fn eat(&mut self, token: Token) -> bool {
        let found = self.now.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn emit(&mut self, symbol: Symbol, at: Pos) {
        self.symbols.push(Placed { symbol, at });
    }

    /// Emits `symbol` for the current token, and moves past the token.
    fn take(&mut self, symbol: Symbol) {
        self.emit(symbol, self.now.at);
        self.advance();
    }

    /// An inlined `take`, for the symbols of expressions, which make up most of a text.
    #[inline(always)]
    fn take_inline(&mut self, symbol: Symbol) {
        self.emit(symbol, self.now.at);
        self.advance_inline();
    }

    /// Opens a construct at the current token.
    fn open(&mut self, construct: Construct) {
        let first = self.symbols.len();
        let relation = self.relation.take();
        let open = Open { construct, at: self.now.at, first, relation, commas: 0 };
        self.outer.push(std::mem::replace(&mut self.top, open));
        self.nesting += usize::from(construct.nests());
        self.unfinished += usize::from(construct.is_unfinished());
    }

    /// Opens a bracket or a block. Fails if that would exceed `MAX_NESTING`.
    #[inline(always)]
    fn nest(&mut self, construct: Construct) -> Result<(), Box<Diagnostic>> {
        if self.nesting >= MAX_NESTING {
            return Err(too_deep(self.span()).into());
        }
        self.open(construct);
        Ok(())
    }

    fn close(&mut self) -> Open {
        let closed = self.top;
        if let Some(outer) = self.outer.pop() {
            self.top = outer;
        }
        self.relation = closed.relation;
        self.nesting -= usize::from(closed.construct.nests());
        self.unfinished -= usize::from(closed.construct.is_unfinished());
        closed
    }

    /// Moves the innermost construct on to its next part, as from `If` to `Then`.
    fn change(&mut self, construct: Construct) {
        self.unfinished += usize::from(construct.is_unfinished());
        self.unfinished -= usize::from(self.top.construct.is_unfinished());
        self.top.construct = construct;
        self.relation = None;
    }

    fn open_block(&mut self, routine: RoutineId) {
        let block =
            self.tables.blocks.push(Block { parent: self.block, routine, ..Block::default() });
        self.go_on_in(block);
    }

    fn close_block(&mut self) {
        self.go_on_in(self.tables.block(self.block).parent);
    }

    /// Makes `block` the innermost block, from the next symbol on.
    fn go_on_in(&mut self, block: BlockId) {
        self.block = block;
        self.scopes.pop_if(|(first, _)| *first == self.symbols.len());
        self.scopes.push((self.symbols.len(), block));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.scanner.diagnostics.push(diagnostic);
    }

    fn span_at(&self, at: Pos) -> Span {
        self.scanner.pools.ends.span(at)
    }

    /// The span of the current token. At the end of the text, the empty span just after the last
    /// token.
    fn span(&self) -> Span {
        if self.now.token == Token::Eof { self.after_previous() } else { self.span_at(self.now.at) }
    }

    fn after_previous(&self) -> Span {
        let end = self.span_at(self.previous.at).end;
        Span { start: end, end }
    }
}
