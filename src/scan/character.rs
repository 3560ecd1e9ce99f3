//! Characters that mean nothing in Algol, and what was likely meant by each.

use super::{Scanner, Token};
use crate::source::{Code, Diagnostic, Span};

const LATEX: [(&str, &str); 8] = [
    ("times cdot", "this is LaTeX; write `×` or `*`"),
    ("div", "this is LaTeX; write `/`, or for integers `÷`"),
    ("frac dfrac tfrac", "this is LaTeX; write a fraction as `(a)/(b)`"),
    ("sqrt", "this is LaTeX; write `sqrt(x)`"),
    ("le leq ge geq ne neq", "this is LaTeX; write `≤ ≥ ≠`, or `<= >= !=`"),
    ("land wedge lor vee lnot neg", "this is LaTeX; write `∧ ∨ ¬`, or `and or not`"),
    ("left right", "this is LaTeX; write the bracket alone"),
    (
        "sin cos exp ln arctan",
        "this is LaTeX; leave out the backslash, and put the argument in round brackets",
    ),
];

impl Scanner<'_> {
    #[cold]
    pub(super) fn unknown_character(&mut self, c: char) -> Token {
        let rest = self.rest();
        let mut length = c.len_utf8();
        let hint = match c {
            '\'' => {
                let close =
                    rest[1..].find(['\'', '\n']).filter(|&at| rest[at + 1..].starts_with('\''));
                length = close.map_or(length, |at| at + 2);
                "write a string in double quotes: \"text\""
            }
            '\u{1B}' if rest[1..].starts_with('[') => {
                let parameters =
                    rest[2..].bytes().take_while(|b| b.is_ascii_digit() || *b == b';').count();
                length = rest.ceil_char_boundary(parameters + 3);
                "this is a terminal's colour code; copy the text without its colours"
            }
            '.' => "a point needs a digit after it, as in 0.5 or .5",
            '←' | '≔' => "write `:=` to assign",
            '—' | '‐' | '‑' => "write `-` for minus",
            '√' => "write a root as `sqrt(x)`",
            '$' if rest[1..].contains('$') => "remove LaTeX's dollar signs",
            '$' => "for a power, write `↑` or `^`",
            '?' => "a conditional is written `if p then a else b`",
            '\\' if rest[1..].starts_with(char::is_alphabetic) => {
                length = 1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
                let known = LATEX
                    .iter()
                    .find(|(names, _)| names.split(' ').any(|it| it == &rest[1..length]));
                known.map_or("this is LaTeX; write the formula with Algol's own symbols", |it| it.1)
            }
            '⁰' | '¹' | '⁴'..='⁹' | '⁻' | '²' | '³' => {
                "write a power with `↑` or `^`, as in x↑2"
            }
            '}' | '”' | '’' => "this closes a string, but none is open",
            _ => "outside strings and comments it has no meaning in Algol 60",
        };
        length = rest.len() - rest[length..].trim_start_matches(c).len();
        let shown = if c.is_control() { String::new() } else { format!("`{c}` ") };
        let message = format!("unknown character {shown}(U+{:04X})", c as u32);
        let span = Span::new(self.at, self.at + length);
        self.diagnostics.push(Diagnostic::error(Code::UnknownCharacter, span, message).hint(hint));
        self.take(length, Token::Bad)
    }
}
