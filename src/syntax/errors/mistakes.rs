//! Error messages for mistakes in the order of symbols. Each names the likeliest cause and its fix.

use crate::arithmetic::Binary;
use crate::scan::{BRACES, Key, ONLY_ON_TAPES, PostfixText, Token, is_blank, scan_postfix};
use crate::source::{Code, Diagnostic, Pos, Remedy, Span, backquoted, excerpt, line_around};
use crate::syntax::{Construct, Parser, Role, Symbol};
use crate::tables::DeclId;

impl Parser<'_> {
    pub fn written(&self, span: Span) -> String {
        excerpt(&self.text[span.range()]).into_owned()
    }

    /// The symbol at `at` as it is written, in backquotes.
    pub fn quoted(&self, at: Pos) -> String {
        backquoted(&self.text[self.span_at(at).range()])
    }

    pub fn found(&self) -> String {
        if self.now.token == Token::Eof {
            "the end of the text".into()
        } else {
            self.quoted(self.now.at)
        }
    }

    /// The text after the current token, without leading blanks.
    pub fn ahead(&self) -> &str {
        self.text[self.span().end as usize..].trim_start_matches(is_blank)
    }

    /// The span from `at` to the end of the previous token.
    pub fn since(&self, at: Pos) -> Span {
        Span { start: at, end: self.after_previous().end.max(at) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let message = format!("expected {what}, but found {}", self.found());
        Diagnostic::error(Code::UnexpectedSymbol, self.span(), message)
    }

    pub fn missing_name(&self) -> Diagnostic {
        let error = self.expected("a name");
        match (self.previous.token, self.now.token) {
            (Token::Comma, Token::Key(key))
                if key.declares() && !self.ahead().starts_with([',', ';']) =>
            {
                error.hint("put `;` between declarations, not `,`")
            }
            (_, Token::Key(_) | Token::True | Token::False) => {
                error.hint("a keyword cannot be a name")
            }
            (Token::Comma, _) => error.hint("remove the comma before it"),
            (Token::Open, Token::Close) => error.hint("with no parameters, leave out the brackets"),
            _ => error.hint("a name begins with a letter"),
        }
    }

    pub fn missing_statement(&self) -> Diagnostic {
        self.expected("a statement").hint("a dummy statement needs a `;` after it")
    }

    pub fn missing_operand(&self) -> Diagnostic {
        if self.statement == self.now.at && !matches!(self.now.token, Token::Binary(_)) {
            return self.out_of_place();
        }
        let error = |span, message| Diagnostic::error(Code::MissingOperand, span, message);
        if self.statement == self.now.at {
            let message = format!("{} has no operand before it", self.found());
            return error(self.span(), message).hint("put a variable or a number before it");
        }
        // In `100 200 +`, `100 200` may be read as one number, so the mistake shows only after the
        // `+`.
        if let Some(error) = self.polish_as_infix() {
            return error;
        }
        let before = self.quoted(self.previous.at);
        let error = error(
            self.span(),
            format!("expected an operand after {before}, but found {}", self.found()),
        );
        match (self.previous.token, self.now.token) {
            (Token::Open, Token::Close) if self.top.construct == Construct::Call => {
                error.hint("with no parameters, leave out the brackets")
            }
            _ if self.text[self.now.at as usize..].starts_with("|<") => error.hint(ONLY_ON_TAPES),
            (Token::Binary(Binary::Equal), Token::Binary(Binary::Less)) => {
                error.hint("write `<=` or `≤`")
            }
            (_, Token::Key(_)) if self.ahead().starts_with([',', ';', ')']) => {
                error.hint("a keyword cannot be a name")
            }
            (_, Token::OpenSquare) => {
                error.hint("square brackets hold subscripts; group with round ones")
            }
            _ => error.hint(format!("put a variable or a number there, or remove {before}")),
        }
    }

    /// Whether the current token, which begins an operand, more likely begins a new statement. If
    /// so, a `;` or a closing bracket is missing before it, and not an operator.
    pub fn lacks_closer(&self) -> bool {
        if !matches!(self.now.token, Token::Name(_)) {
            return self.now.first_on_line
                && !self.reads_program()
                && self.top.construct.is_bracket();
        }
        let after_call = self.top.construct == Construct::Head
            && !self.may_be_bare(self.outer.last().map_or(Construct::File, |open| open.construct))
            && self.is_designator(self.top.first, Symbol::OpenCall);
        let follows_statement = matches!(self.top.construct, Construct::Begin { .. })
            && matches!(self.previous.token, Token::Close);
        let one_word = !self.text[self.span().range()].contains(is_blank);
        self.now.first_on_line
            || one_word && (after_call || follows_statement)
            || self.ahead().starts_with(":=")
    }

    pub fn missing_operator(&self) -> Diagnostic {
        if let Some(error) = self.polish_as_infix() {
            return error;
        }
        let left = self.written(self.span_at(self.previous.at));
        let right = self.written(self.span());
        let message = format!("an operator is missing between `{left}` and `{right}`");
        let error = Diagnostic::error(Code::MissingOperator, self.span(), message);
        let touching = self.after_previous().end == self.now.at;
        if [&left, &right].iter().any(|text| text.starts_with('{')) {
            error.hint(BRACES)
        } else if self.now.token == Token::Not {
            error.hint(format!("`{right}` means \"not\", and stands before its operand"))
        } else if matches!(self.previous.token, Token::Name(name) if self.scanner.environment.find(self.scanner.pools.names.text(name)).is_some())
        {
            error.hint(format!("parameters go in brackets: `{left}({right})`"))
        } else if let Some(hint) = foreign(&right, touching) {
            error.hint(hint)
        } else if touching || self.now.token == Token::Open || self.reads_program() {
            error.hint(format!("a product needs its sign: `{left} × {right}`"))
        } else {
            error.advise(
                "put an operator or `;` between them; if this is a Polish string, ",
                Remedy::Postfix,
            )
        }
    }

    fn polish_as_infix(&self) -> Option<Diagnostic> {
        let line = line_around(self.text, self.previous.at);
        let span = Span { start: self.statement.max(line.start), end: line.end };
        let error = Diagnostic::error(
            Code::PolishAsInfix,
            span,
            "this is a Polish string, not an Algol expression",
        );
        self.reads_as_polish().then(|| error.advise("", Remedy::Postfix))
    }

    /// Whether the item's line, from its start, is a complete Polish string.
    fn reads_as_polish(&self) -> bool {
        let near = self.text.floor_char_boundary(self.statement as usize + 2000);
        let line = self.text[self.statement as usize..near].split(['\n', ';']).next().unwrap_or("");
        let PostfixText { lines, diagnostics, .. } = scan_postfix(line, self.tables.machine);
        let effects = || lines.iter().flat_map(|line| &line.words).map(|(word, _)| word.effect());
        let depth = effects()
            .try_fold(0usize, |depth, (takes, leaves)| Some(depth.checked_sub(takes)? + leaves));
        depth == Some(1)
            && effects().any(|(takes, _)| takes == 2)
            && !diagnostics.has_errors()
            && !self.reads_program()
    }

    /// Reports a sign, `¬` or `if` that needs brackets here, as in `a × -b`. Returns `prefix` in
    /// any case, so that parsing continues.
    pub fn check_prefix(&mut self, prefix: Symbol) -> Symbol {
        let before = match self.symbols.last() {
            Some(last) if self.statement != self.now.at => last.symbol,
            _ => return prefix,
        };
        let after_sign = matches!(before, Symbol::Negative | Symbol::Positive);
        let this = self.written(self.span());
        let that = self.written(self.span_at(self.previous.at));
        let (message, hint) = match (prefix, before) {
            (Symbol::If, Symbol::Then) => (
                "a conditional needs brackets after `then`".into(),
                "write `then (if … then … else …) else`".into(),
            ),
            (Symbol::If, _) if after_sign || matches!(before, Symbol::Binary(_) | Symbol::Not) => (
                "a conditional needs brackets to be an operand".into(),
                format!("write `{that} (if … then … else …)`"),
            ),
            (Symbol::Not, Symbol::Not) => (
                format!("`{this}` cannot follow `{that}`"),
                format!("write `{that}({this}{})`", self.next_word()),
            ),
            (Symbol::Negative | Symbol::Positive, _)
                if after_sign || matches!(before, Symbol::Binary(op) if op.is_arithmetic()) =>
            {
                (
                    format!("a sign cannot follow `{that}`"),
                    format!("put it in brackets: `{that} ({this}{})`", self.next_word()),
                )
            }
            _ => return prefix,
        };
        let error = Diagnostic::error(Code::NeedsBrackets, self.span(), message).hint(hint);
        self.report(error);
        prefix
    }

    /// The name or number after the current token, for a hint.
    fn next_word(&self) -> String {
        let word: String = self
            .ahead()
            .chars()
            .take_while(|&c| c.is_alphanumeric() || c == '.')
            .take(20)
            .collect();
        let whole = !word.is_empty() && !self.ahead()[word.len()..].starts_with(['(', '[']);
        if whole { word } else { word + "…" }
    }

    pub fn check_then_if(&mut self) {
        let hint = match self.top.construct {
            Construct::Then(Role::Item) => {
                "write `then (if … else …)`, or for a statement `then begin if … end`"
            }
            Construct::Then(_) => {
                "write `then begin if … end`, so that it is plain which `if` an `else` belongs to"
            }
            _ => return,
        };
        let error =
            Diagnostic::error(Code::NeedsBrackets, self.span(), "`if` cannot follow `then`");
        self.report(error.hint(hint));
    }

    pub fn chained_relation(&self, earlier: Pos) -> Diagnostic {
        let first = self.written(self.span_at(earlier));
        let second = self.written(self.span());
        Diagnostic::error(Code::ChainedRelation, self.span(), "relations cannot be chained")
            .also(self.span_at(earlier), "the first relation")
            .hint(format!("write `a {first} b ∧ b {second} c`"))
    }

    /// If the current `=` stands where only `:=` can, reports it and changes the token to `:=`.
    /// Returns whether it did so.
    pub fn equals_means_assign(&mut self) -> bool {
        let first = match self.top.construct {
            Construct::Head if !self.may_be_bare(self.outer[self.outer.len() - 1].construct) => {
                self.top.first
            }
            Construct::ForVariable(_) => self.top.first + 1,
            _ => return false,
        };
        if !self.is_designator(first, Symbol::OpenIndex) {
            return false;
        }
        let error = Diagnostic::error(
            Code::EqualsForAssign,
            self.span(),
            "`=` compares, and does not assign",
        );
        self.report(error.hint("write `:=`"));
        self.now.token = Token::Assign;
        true
    }

    pub fn not_a_variable(&self, first: usize) -> Diagnostic {
        let span = self.since(self.symbols[first].at);
        let error =
            Diagnostic::error(Code::NotAVariable, span, "only a variable can stand before `:=`");
        if self.is_designator(first, Symbol::OpenCall) {
            error.hint(
                "subscripts go in square brackets; a function's value is given to its bare name",
            )
        } else {
            error.hint("if this text includes the end of a statement, put `;` there")
        }
    }

    pub fn not_a_statement(&self, at: Pos) -> Diagnostic {
        if !matches!(self.now.token, Token::Semicolon | Token::Key(_) | Token::Eof | Token::Name(_))
        {
            return self.out_of_place();
        }
        let error = Diagnostic::error(
            Code::NotAStatement,
            self.since(at),
            "this is an expression, not a statement",
        );
        if self.reads_program() {
            error.hint("assign its value with `:=`, or print it with `outreal(1, …)`")
        } else {
            error.hint("an expression can stand alone only at the top level of the file")
        }
    }

    pub fn missing_semicolon(&self) -> Diagnostic {
        let message = format!("`;` is missing before {}", self.found());
        Diagnostic::error(Code::MissingSemicolon, self.after_previous(), message)
            .hint(format!("put `;` after {}", self.quoted(self.previous.at)))
    }

    pub fn declared_twice(&self, first: DeclId, second: DeclId) -> Diagnostic {
        let first = self.tables.decl(first).at;
        let second = self.tables.decl(second).at;
        let message = format!("{} is declared twice in one block", self.quoted(second));
        Diagnostic::error(Code::DeclaredTwice, self.span_at(second), message)
            .also(self.span_at(first), "first declared here")
            .hint("give one of them another name")
    }

    pub fn after_program(&self, end: Pos) -> Diagnostic {
        let error = match self.now.token {
            Token::Key(Key::End) => {
                Diagnostic::error(Code::Unopened, self.span(), "this `end` has no `begin`")
            }
            _ => Diagnostic::error(
                Code::UnexpectedSymbol,
                self.span(),
                "there is text after the end of the program",
            ),
        };
        error
            .also(self.span_at(end), "the program ends here")
            .hint("look above for a missing `begin` or a surplus `end`")
    }
}

/// Returns a hint if `text` is something that another language allows after an operand. `touching`
/// says that no blank precedes it.
fn foreign(text: &str, touching: bool) -> Option<&'static str> {
    Some(match text.split(is_blank).next()?.to_lowercase().as_str() {
        "to" | "downto" => "the form is `for i := 1 step 1 until n do …`",
        "mod" | "rem" => {
            "Algol 60 has no such operator; write `a - a ÷ b × b`, or GIER Algol 4's `'mod'` with its quotes"
        }
        "shift" => "Algol 60 has no such operator; write GIER Algol 4's `'shift'` with its quotes",
        word if touching && word.starts_with('_') => "digits are grouped with blanks, as in 1 000",
        word if touching && word.starts_with('.') => "a number has at most one point",
        _ => return None,
    })
}
