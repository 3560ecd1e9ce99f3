//! Recognises relatives of Algol 60 that gier does not compile, such as Elliott Algol.
//!
//! If a source has an error at a keyword of such a language, and does not declare that word, all
//! its errors are replaced by one that names the language. An error at a call that is typical of
//! the language only gets a note, since the source may still be Algol 60.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::arithmetic::Machine;
use crate::scan::{Dialect, Key, Scanner, SourceKind, Style, Token, UNDERLINE, declared_names};
use crate::source::{Code, Diagnostic, Footnote, Span};

/// A name may contain blanks. At most this many words are joined when looking for one.
const MOST_WORDS: usize = 8;

struct OtherLanguage {
    name: &'static str,
    styles: &'static [Style],
    /// The language's own keywords, in capitals, as they begin a statement. See `bears` for how
    /// they match.
    keywords: &'static [&'static str],
    /// The beginnings of calls that are typical of the language.
    calls: &'static [&'static str],
    hint: &'static str,
}

const LANGUAGES: [OtherLanguage; 3] = [
    OtherLanguage {
        name: "Elliott Algol",
        styles: &[Style::DoubleQuoted, Style::Quoted],
        keywords: &["\"PRINT\"", "\"READ\"", "'PRINT'", "'READ'"],
        calls: &[],
        hint: "write its PRINT and READ statements with `outreal`, `outstring` and `inreal`",
    },
    OtherLanguage {
        name: "KDF9 Algol",
        styles: &[Style::Exclaimed, Style::Underlined, Style::Quoted, Style::Lower],
        keywords: &["!LIBRARY", "'LIBRARY'", "LIBRARY A", "!KDF9"],
        calls: &["OPEN(", "WRITETEXT(30", "WRITETEXT(70", "WRITE(30", "WRITE(70"],
        hint: "gier lacks its library; write with `outreal` and `outstring`, or declare what it needs",
    },
    OtherLanguage {
        name: "Burroughs Extended Algol",
        styles: &[Style::Upper],
        keywords: &[
            "FILE ",
            "FORMAT ",
            "DEFINE ",
            "EBCDIC ",
            "ALPHA ",
            "POINTER ",
            "STREAM PROCEDURE",
            "REPLACE ",
        ],
        calls: &[],
        hint: "its files, formats and defines have no counterpart, so the program needs rewriting",
    },
];

impl OtherLanguage {
    fn refusal(&self, span: Span) -> Diagnostic {
        let message = format!("this is {}, which is another language than Algol 60", self.name);
        Diagnostic::error(Code::LeftOut, span, message).hint(self.hint)
    }
}

/// If the text is in one of `LANGUAGES`, replaces the diagnostics with a refusal, or adds a note to
/// an error.
pub(super) fn name_it(text: &str, found: &mut Vec<Diagnostic>) {
    let dialect = Dialect::of(text);
    let languages = || {
        LANGUAGES
            .iter()
            .filter(|it| dialect.kind == SourceKind::Program && it.styles.contains(&dialect.style))
    };
    let declared = LazyCell::new(|| own_names(text, dialect));
    let mut noted = None;
    for statement in statements(text, dialect.style) {
        let span = Span::of(text, statement);
        let later = found.partition_point(|it| it.span().start < span.start);
        let within = found[later..].iter().take_while(|it| it.span().start <= span.end);
        let Some(offset) = within.clone().position(Diagnostic::is_error) else { continue };
        let error = &found[later + offset];
        let is_marked =
            languages().any(|it| bears(statement, it.keywords) || bears(statement, it.calls));
        if !is_marked || begins_with_one_of(statement, &declared) {
            continue;
        }
        // Unless the error is one of syntax or is at the keyword itself, `FILE IT(1, X)` is only a
        // call with a wrong parameter.
        let is_name_at_fault = error.span().start == span.start;
        if let Some(language) = languages().find(|it| bears(statement, it.keywords))
            && (error.code.is_syntax() || is_name_at_fault && error.code == Code::Undeclared)
        {
            *found = vec![language.refusal(span)];
            return;
        }
        if let Some(language) = languages().find(|it| bears(statement, it.calls))
            && is_name_at_fault
        {
            noted.get_or_insert((later + offset, language));
        }
    }
    if let Some((index, language)) = noted {
        found[index]
            .footnotes
            .push(Footnote::Note(format!("this looks like {}: {}", language.name, language.hint)));
    }
}

/// The names that the text declares, and the formal parameters of its procedures.
fn own_names(text: &str, dialect: Dialect) -> FxHashSet<String> {
    let mut names = declared_names(text, dialect);
    let mut scanner = Scanner::new(text, dialect, Machine::Modern);
    let mut is_in_heading = false;
    loop {
        match scanner.next().token {
            Token::Key(Key::Procedure) => is_in_heading = true,
            Token::Name(name) if is_in_heading => {
                _ = names.insert(scanner.pools.names.text(name).into())
            }
            Token::Semicolon => is_in_heading = false,
            Token::Eof => return names,
            _ => {}
        }
    }
}

/// Whether the statement begins with one of `names`, which may be written as several words.
fn begins_with_one_of(statement: &str, names: &FxHashSet<String>) -> bool {
    let words = statement.split(|c: char| !c.is_alphanumeric() && c != ' ').next().unwrap_or("");
    let mut name = String::new();
    words.split_whitespace().take(MOST_WORDS).any(|word| {
        name.push_str(word);
        names.contains(&name)
    })
}

/// Splits the text at semicolons and line breaks, and removes a leading `begin` from each piece.
fn statements(text: &str, style: Style) -> impl Iterator<Item = &str> {
    let begin = style.write("begin");
    let trimmed = text.split([';', '\n']).map(str::trim).map(move |part| {
        match part.split_at_checked(begin.len()) {
            Some((first, rest)) if first.eq_ignore_ascii_case(&begin) => rest.trim(),
            _ => part,
        }
    });
    trimmed.filter(|statement| !statement.is_empty())
}

/// Whether the statement begins with one of `marks`. Letter case and underlining are ignored, and
/// so are blanks unless the mark contains one.
fn bears(statement: &str, marks: &[&str]) -> bool {
    let head =
        statement.chars().take(40).filter(|&c| c != UNDERLINE).collect::<String>().to_uppercase();
    marks.iter().any(|mark| match mark.contains(' ') {
        // `ALPHA A` is a declaration, but `ALPHA = 1` is a faulty use of a name.
        true => head.strip_prefix(mark).is_some_and(|rest| {
            let has_its_name =
                !mark.ends_with(' ') || rest.trim_start().starts_with(char::is_alphabetic);
            has_its_name && !rest.contains(":=")
        }),
        false => head.replace(' ', "").starts_with(mark),
    })
}
