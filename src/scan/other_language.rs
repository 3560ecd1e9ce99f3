//! Dialects that are other languages. A source with errors that bears their marks is refused by name.

use super::{Dialect, Form, Style};
use crate::source::{Code, Diagnostic, Span};

struct OtherLanguage {
    name: &'static str,
    styles: &'static [Style],
    /// What only it has, in capitals, at the start of a statement. Blanks count only in a mark that has one.
    marks: &'static [&'static str],
    mend: &'static str,
}

const LANGUAGES: [OtherLanguage; 3] = [
    OtherLanguage {
        name: "Elliott Algol",
        styles: &[Style::DoubleQuoted, Style::Quoted],
        marks: &["\"PRINT\"", "\"READ\"", "'PRINT'", "'READ'"],
        mend: "write its PRINT and READ statements with `outreal`, `outstring` and `inreal`",
    },
    OtherLanguage {
        name: "KDF9 Algol",
        styles: &[Style::Exclaimed, Style::Underlined, Style::Quoted, Style::Lower],
        marks: &[
            "!LIBRARY",
            "'LIBRARY'",
            "LIBRARYA",
            "!KDF9",
            "OPEN(",
            "WRITETEXT(30",
            "WRITETEXT(70",
            "WRITE(30",
            "WRITE(70",
        ],
        mend: "gier lacks its library; write with `outreal` and `outstring`, or give `--library` a file of your own",
    },
    OtherLanguage {
        name: "Burroughs Extended Algol",
        styles: &[Style::Upper],
        marks: &[
            "FILE ",
            "FORMAT ",
            "DEFINE ",
            "EBCDIC ",
            "ALPHA ",
            "POINTER ",
            "STREAM PROCEDURE",
            "REPLACE ",
            "END.",
        ],
        mend: "its files, formats and defines have no counterpart, so the program needs rewriting",
    },
];

/// The refusal, if the text is in one of them.
pub(crate) fn other_language(text: &str) -> Option<Diagnostic> {
    let dialect = Some(Dialect::of(text)).filter(|it| it.form == Form::Program)?;
    let begin = dialect.style.write("begin");
    let statements = text.split([';', '\n']).map(|part| {
        let part = part.trim_start();
        let is_first =
            part.get(..begin.len()).is_some_and(|word| word.eq_ignore_ascii_case(&begin));
        if is_first { part[begin.len()..].trim() } else { part.trim_end() }
    });
    let mut statements = statements.filter(|statement| !statement.is_empty());
    statements.find_map(|statement| {
        let head: String = statement
            .chars()
            .take(40)
            .filter(|&c| c != super::style::UNDERLINE)
            .collect::<String>()
            .to_uppercase();
        let bears = |mark: &&str| {
            if mark.contains(' ') {
                head.starts_with(mark) && !head.contains(":=")
            } else {
                head.replace(' ', "").starts_with(mark)
            }
        };
        let language = LANGUAGES
            .iter()
            .find(|it| it.styles.contains(&dialect.style) && it.marks.iter().any(bears))?;
        let message = format!("this is {}, which is another language than Algol 60", language.name);
        Some(
            Diagnostic::error(Code::LeftOut, Span::of(text, statement), message)
                .hint(language.mend),
        )
    })
}
