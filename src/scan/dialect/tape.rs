//! What only the Flexowriter's spelling has: strings and layouts in `|<` and `|>`, bit patterns, raw
//! tape codes, the operating system's lines, and some underlined words.

use rustc_hash::FxHashMap;

use super::copy::Copies;
use crate::arithmetic::{Type, Value, Word, forty_bits};
use crate::scan::string::VISIBLE_SPACE;
use crate::scan::{Key, Scanner, SourceKind, Style, Token};
use crate::source::flexowriter::{self, SUM, raw_code};
use crate::source::{Code, Diagnostic, Pos, Span};
use crate::standard::gier::layout::Layout;

pub(crate) const ONLY_ON_TAPES: &str = "layouts such as `|<ddd.dd|>`, and `|<<text|>`, are read in a program that begins with `_b_e_g_i_n`";

const PUNCH_OFF: i64 = 31;
const PUNCH_ON: i64 = 44;

const BEGIN: &str = "_b_e_g_i_n";

/// The underlined words that only a tape has.
const WORDS: [(&str, Token); 3] = [
    ("abs", Token::Key(Key::Abs)),
    ("entier", Token::Key(Key::Entier)),
    ("round", Token::Key(Key::Round)),
];

/// The part of the scanner's state that only a tape needs.
#[derive(Default)]
pub(crate) struct TapeState<'a> {
    /// The data that follows the program.
    pub data: Span,
    /// For the position of each piece of machine code, the type that its variables must have.
    pub code_types: FxHashMap<Pos, Type>,
    pub(super) copies: Copies<'a>,
    /// The unsupported features that have been reported, so that each is reported only once.
    left_out: Vec<&'static str>,
    /// The tokens that replace a piece of machine code, in reverse order.
    queued: Vec<Token>,
    /// Where that machine code ends. Scanning resumes there when the queue is empty.
    code_end: usize,
}

fn first_begin(text: &str) -> Option<usize> {
    memchr::memmem::find(text.as_bytes(), BEGIN.as_bytes())
}

/// Returns the position of a tape's first `begin`, where its program starts. Returns `None` if
/// there is no `begin`, or if the text before it is Algol and not commands for the operating
/// system.
pub(crate) fn program_start(text: &str) -> Option<usize> {
    let begin = first_begin(text)?;
    let before = &text[..begin];
    let is_called = before.lines().any(|line| line.contains("algol") && line.contains('<'));
    let is_keyword = |(at, _)| matches!(Style::Underscored.keyword(&before[at..]), Some((Token::Key(key), _)) if key.declares() || key == Key::If);
    (is_called || !before.contains(":=") && !before.match_indices('_').any(is_keyword))
        .then_some(begin)
}

/// Skips the raw codes at the start of `rest`, and returns the remaining text. It also skips the
/// check sum that follows a sum code, and everything between "punch off" and "punch on".
pub(crate) fn after_codes(mut rest: &str) -> &str {
    while let Some(code) = raw_code(rest) {
        rest = &rest[4..];
        if code == SUM && raw_code(rest).is_none() {
            rest = &rest[rest.ceil_char_boundary(1)..];
        }
        if code == PUNCH_OFF {
            let mut codes =
                rest.match_indices('#').filter_map(|(at, _)| Some((at, raw_code(&rest[at..])?)));
            if let Some((at, PUNCH_ON)) =
                codes.find(|(_, code)| matches!(*code, PUNCH_OFF | PUNCH_ON))
            {
                rest = &rest[at..];
            }
        }
    }
    rest
}

/// The length of what counts as a blank on a tape: raw codes, or an overprinted blank.
pub(crate) fn blank(rest: &str) -> Option<usize> {
    let overprinted = ["_,", "_ "].iter().any(|blank| rest.starts_with(blank));
    let codes = rest.len() - after_codes(rest).len();
    if codes > 0 { Some(codes) } else { overprinted.then_some(2) }
}

/// The text with no raw codes and no overprinted blanks.
pub(crate) fn without_blanks(mut rest: &str) -> String {
    let mut kept = String::new();
    while let Some(c) = rest.chars().next() {
        let skipped = blank(rest);
        if skipped.is_none() {
            kept.push(c);
        }
        rest = &rest[skipped.unwrap_or(c.len_utf8())..];
    }
    kept
}

/// Returns the positions where a line begins with `letter`, a single underlined letter such as
/// `_b`.
fn lines_with<'t>(text: &'t str, letter: &'static str) -> impl Iterator<Item = usize> + 't {
    memchr::memmem::find_iter(text.as_bytes(), letter).filter(move |&at| {
        text[..at].trim_end_matches([' ', '\t']).ends_with('\n')
            && !text[at + letter.len()..].starts_with('_')
    })
}

/// Returns the positions where a block of the assembler, SLIP, may begin.
fn block_heads(text: &str) -> impl Iterator<Item = usize> {
    lines_with(text, "_b")
}

/// Looks for evidence that a text with no `begin` is for the assembler, and returns its position.
/// The evidence is a block head, or else a common order after a tab. Since `_b` could be a
/// variable, a block head needs its list, as in `_b i=10` or `_b a5`, and an `_e` on a later line.
fn assembler_mark(text: &str) -> Option<usize> {
    const TAB: &str = "#030";
    const USUAL_ORDERS: [&str; 7] = ["arn ", "gr ", "gm ", "pm ", "hv ", "hs ", "qq "];

    let has_list = |&head: &usize| {
        let list = after_codes(&text[head + 2..]).bytes().filter(|&byte| byte != b' ');
        let start: Vec<_> = list.take(2).collect();
        let is_assigned = || text[head..].lines().next().is_some_and(|line| line.contains(":="));
        matches!(start[..], [b'i' | b'k', b'='] | [b'a'..=b'e', b'0'..=b'9']) && !is_assigned()
    };
    let is_ended = |&head: &usize| lines_with(&text[head..], "_e").next().is_some();
    let order = || {
        let mut after_tabs =
            memchr::memmem::find_iter(text.as_bytes(), TAB).map(|at| at + TAB.len());
        let order = after_tabs.find(|&at| USUAL_ORDERS.iter().any(|it| text[at..].starts_with(it)));
        // Algol may hold orders too, after `code`.
        order.filter(|_| !text.contains("_c_o_d_e"))
    };
    block_heads(text).find(has_list).filter(is_ended).or_else(order)
}

/// Returns the error for a feature of GIER Algol that gier does not support.
pub(crate) fn left_out(span: Span, name: &str) -> Diagnostic {
    Diagnostic::error(Code::LeftOut, span, format!("{name} is left out of gier"))
}

/// Returns the usual hint for a [`left_out`] error.
pub(crate) fn needs_emulator(what: &str) -> String {
    format!("a program with {what} needs an emulator of the whole GIER, or rewriting")
}

impl<'a> Scanner<'a> {
    pub(super) fn tape_mut(&mut self) -> &mut TapeState<'a> {
        self.tape.get_or_insert_default()
    }

    /// Reports a tape that is meant for the assembler, and skips all of it. Such a tape often has
    /// comments in Algol, which would give a hundred errors. And if it were read as an expression
    /// file, each tab (`#030`) would begin a comment and hide an order.
    pub fn refuse_assembler_tape(&mut self) {
        let mark = match first_begin(self.text) {
            Some(begin) => block_heads(&self.text[..begin]).next(),
            None if self.dialect.kind == SourceKind::ExpressionFile => assembler_mark(self.text),
            None => None,
        };
        if let Some(at) = mark {
            self.at = at;
            self.leave_out(2, "the assembler, SLIP,", "machine code");
            self.at = self.text.len();
        }
    }

    /// Reads a symbol that only a tape has, if one begins here.
    pub fn tape_symbol(&mut self) -> Option<Token> {
        if let Some(tape) = &mut self.tape
            && let Some(token) = tape.queued.pop()
        {
            if tape.queued.is_empty() {
                self.at = tape.code_end;
            }
            return Some(token);
        }
        let rest = self.rest();
        if rest.starts_with("|<") {
            return Some(self.tape_string());
        }
        if rest.strip_prefix('_').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        {
            return Some(self.pattern());
        }
        let (word, _) = Style::Underscored.word(rest)?;
        // Underlined words need no blank between them, so match only the start of `word`.
        let length = |known: &str| {
            Style::underlined_length(rest, known.len())
                .filter(|_| word.to_lowercase().starts_with(known))
        };
        if let Some((length, token)) =
            WORDS.iter().find_map(|&(known, token)| Some((length(known)?, token)))
        {
            return Some(self.take(length, token));
        }
        match ["copy", "core", "code"].map(length) {
            [Some(length), ..] => Some(self.copy(length)),
            [_, Some(length), _] => {
                Some(self.leave_out(length, "`core`", "code that stays in the core store"))
            }
            [.., length] => Some(self.machine_code(length?)),
        }
    }

    /// Reads inline machine code, which runs from the keyword `code` to an underlined `e`. `length`
    /// is the length of the keyword.
    fn machine_code(&mut self, length: usize) -> Token {
        let rest = self.rest();
        let is_end = |&(at, _): &(usize, &str)| {
            at >= length
                && !rest[..at].trim_end_matches(char::is_alphabetic).ends_with('_')
                && !rest[at + 2..].starts_with('_')
        };
        let end = rest.match_indices("_e").find(is_end).map(|(at, _)| at);
        if let Some(end) = end
            && let Some(mut tokens) = self.idiom(&rest[length..end])
        {
            tokens.reverse();
            self.tape_mut().queued = tokens;
            self.tape_mut().code_end = self.at + end + 2;
            return Token::Passed;
        }
        let token = self.leave_out(length, "this `code`", "inline machine code");
        self.swallowed |= end.is_none();
        self.take(end.map_or(rest.len(), |end| end + 2) - length, token)
    }

    /// Reads a bit pattern. Each field is an underlined width and a value, or `m` for all ones.
    /// Fields are packed from bit 0, the most significant: `_3 5 _2 m` begins with the bits 10111.
    fn pattern(&mut self) -> Token {
        let whole = self.rest();
        let mut fields = Vec::<(String, String)>::new();
        let mut rest = whole;
        let mut length = 0;
        loop {
            let is_width = rest.starts_with('_');
            let is_open = fields.last().is_some_and(|(_, value)| value.is_empty());
            match rest[usize::from(is_width)..].chars().next() {
                _ if let Some(skipped) =
                    blank(rest).or(rest.starts_with([' ', '\t', '\n']).then_some(1)) =>
                {
                    rest = &rest[skipped..];
                    continue;
                }
                Some(digit @ '0'..='9') if is_width && !is_open => {
                    fields.push((digit.into(), String::new()))
                }
                Some(c @ ('0'..='9' | 'm'))
                    if let Some((width, value)) =
                        fields.last_mut().filter(|_| c != 'm' || is_open && !is_width) =>
                {
                    (if is_width { width } else { value }).push(c)
                }
                _ => break,
            }
            rest = &rest[usize::from(is_width) + 1..];
            length = whole.len() - rest.len();
        }
        let packed =
            fields.iter().try_fold((0, 40u32), |(word, free): (Word, _), (width, value)| {
                let width = width.parse().ok()?;
                let (free, ones): (_, Word) = (free.checked_sub(width)?, (1 << width) - 1);
                let value = if value == "m" {
                    ones
                } else {
                    value.parse().ok().filter(|&value| value <= ones)?
                };
                Some((word | value << free, free))
            });
        let Some((word, _)) = packed else {
            let error = Diagnostic::error(
                Code::BadNumber,
                Span::new(self.at, self.at + length),
                "this is not a valid bit pattern",
            );
            self.diagnostics.push(error.hint("each underlined width needs a number that fits in it, and the widths add up to 40 at most"));
            return self.take(length, Token::Bad);
        };
        let constant = self.pools.constants.intern(Value::new(Type::Boolean, forty_bits(word)));
        self.take(length, Token::String(constant))
    }

    /// Skips `length` bytes that hold an unsupported feature, and reports the feature's first use.
    fn leave_out(&mut self, length: usize, name: &str, what: &'static str) -> Token {
        let reported = &mut self.tape_mut().left_out;
        if !reported.contains(&what) {
            reported.push(what);
            let error = left_out(Span::new(self.at, self.at + length), name);
            self.diagnostics.push(error.hint(needs_emulator(what)));
        }
        self.take(length, Token::Bad)
    }

    /// Reads `|<<text|>` or `|<layout|>`.
    fn tape_string(&mut self) -> Token {
        let whole = self.rest();
        let mut text = String::new();
        let is_text = whole[2..].starts_with('<');
        let mut rest = &whole[2 + usize::from(is_text)..];
        let mut depth = 1;
        while depth > 0 {
            let Some(c) = rest.chars().next().filter(|&c| c != '\n' || is_text && !self.swallowed)
            else {
                return self.unclosed("|<", "|>");
            };
            depth += i32::from(rest.starts_with("|<")) - i32::from(rest.starts_with("|>"));
            let (shown, length) = match raw_code(rest) {
                _ if depth == 0 => (None, 2),
                _ if rest.starts_with("_,") || rest.starts_with("_ ") => (Some(' '), 2),
                _ if rest.starts_with(VISIBLE_SPACE) => (Some(' '), VISIBLE_SPACE.len()),
                _ if rest.starts_with("_+") && !is_text => (Some('±'), 2),
                Some(SUM) => (None, rest.len() - after_codes(rest).len()),
                Some(code) => (flexowriter::character(code, false), 4),
                None => (Some(c), c.len_utf8()),
            };
            text.extend(shown);
            rest = &rest[length..];
        }
        let span = Span::new(self.at, self.at + whole.len() - rest.len());
        if !is_text && Layout::parse(&text).is_none() {
            let error = Diagnostic::error(Code::BadLayout, span, "this is not a valid layout");
            self.diagnostics
                .push(error.hint("a layout is like |<-ddd.dd'-d|>, and a text begins with |<<"));
        }
        let constant = if is_text { self.pools.string(text) } else { self.pools.layout(text) };
        self.take(span.range().len(), Token::String(constant))
    }

    /// Skips the text after the program's last `end`, which is for the operating system. If that
    /// text has a command to run, `run<` or `t<`, what follows the command is the program's data.
    pub fn end_of_tape(&mut self, keyword: usize) {
        if let Some(at) = self.rest().find("_e_n_d").map(|at| self.at + at) {
            let warning = Diagnostic::warning(
                Code::SwallowedStatement,
                Span::new(at, at + 6),
                "this `end` comes after the program, and is skipped",
            )
            .also(self.pools.ends.span(keyword as u32), "the program ends here");
            self.diagnostics.push(warning.hint(
                "only a tape's first program is read; if there is just one, a `begin` is missing",
            ));
        }
        let is_command = |line: &&str| {
            without_blanks(line)
                .trim()
                .strip_suffix('<')
                .is_some_and(|it| it == "t" || it.starts_with("run"))
        };
        let commands = self
            .rest()
            .split_inclusive(['<', '\n'])
            .map(|it| it.trim_start_matches(';'))
            .find(is_command);
        self.tape_mut().data = commands.map_or(Span::default(), |command| {
            let data = &self.text[Span::of(self.text, command).end as usize..];
            Span::of(self.text, data.strip_prefix('\n').unwrap_or(data))
        });
        self.at = self.text.len();
    }
}
