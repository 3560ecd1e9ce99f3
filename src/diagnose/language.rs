//! Dialects that are other languages. A source is refused by name if it has an error at a word that only
//! such a language has. A call that is usual in one may be Algol 60 all the same, and gets just a note.

use crate::scan::{Dialect, Form, Style, UNDERLINE};
use crate::source::{Code, Diagnostic, Footnote, Span};

struct OtherLanguage {
    name: &'static str,
    styles: &'static [Style],
    /// Its own keywords and its usual calls, in capitals, as they begin a statement. Blanks count only in
    /// a mark that has one.
    keywords: &'static [&'static str],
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

/// Puts a refusal in place of the errors, or adds a note to one, if the text is in such a language.
pub(super) fn name_it(text: &str, found: &mut Vec<Diagnostic>) {
    let dialect = Dialect::of(text);
    let languages = || {
        LANGUAGES
            .iter()
            .filter(|it| dialect.form == Form::Program && it.styles.contains(&dialect.style))
    };
    let mut noted = None;
    for statement in statements(text, dialect.style) {
        let span = Span::of(text, statement);
        let later = found.partition_point(|it| it.span().start < span.start);
        let within = found[later..].iter().take_while(|it| it.span().start <= span.end);
        let Some(offset) = within.clone().position(Diagnostic::is_error) else { continue };
        let error = &found[later + offset];
        // With no word of its own at fault, `FILE IT(1, X)` is a call with a wrong parameter.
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

/// The pieces between semicolons and line breaks, without a first `begin`.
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

fn bears(statement: &str, marks: &[&str]) -> bool {
    let head =
        statement.chars().take(40).filter(|&c| c != UNDERLINE).collect::<String>().to_uppercase();
    marks.iter().any(|mark| match mark.contains(' ') {
        true => head.starts_with(mark) && !head.contains(":="),
        false => head.replace(' ', "").starts_with(mark),
    })
}
