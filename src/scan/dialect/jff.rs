//! The short keywords `int` and `proc`, and jff-algol's character codes.

use crate::arithmetic::Value;
use crate::scan::{Key, Scanner, Token, is_blank, spelling};

impl Scanner<'_> {
    /// With the library `jff`, reads a bare `proc` before a name, or `&a`, the character code of
    /// `a`.
    pub fn jff_symbol(&mut self) -> Option<Token> {
        if !self.dialect.is_jff {
            return None;
        }
        let rest = self.rest();
        if let Some(after) = rest.strip_prefix('&')
            && !self.last.ends_operand()
        {
            let character = after.chars().next().filter(char::is_ascii_graphic)?;
            let code = self.pools.constants.intern(Value::integer(character as i64));
            return Some(self.take(2, Token::Integer(code)));
        }
        let next = rest.strip_prefix("proc")?.strip_prefix(is_blank)?.trim_start_matches(is_blank);
        let is_name =
            next.starts_with(char::is_alphabetic) && self.dialect.style.keyword(next).is_none();
        (is_name && self.may_declare()).then(|| self.take("proc".len(), Token::Key(Key::Procedure)))
    }

    /// Whether `written` is an operand here, although it looks like the keyword `int` or `proc`.
    /// Where no declaration can begin, `"int"` is a string and `!int` is a negation.
    pub fn is_operand(&self, written: &str) -> bool {
        let word = written.trim_matches(['"', '!']);
        !self.may_declare()
            && spelling::SHORT_WORDS.iter().any(|short| short.eq_ignore_ascii_case(word))
    }

    fn may_declare(&self) -> bool {
        self.last == Token::Semicolon
            || matches!(self.last, Token::Key(key) if key == Key::Begin || key.declares())
    }
}
