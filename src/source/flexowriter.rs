//! The Flexowriter's character code, with the stand-ins that the archive's tapes use for the
//! symbols that ASCII lacks.

/// The character of each code, in lower and in upper case. `~` marks a code that prints nothing.
const CASES: [&str; 2] = [
    " 123456789~~~å_~0<stuvwxyz~,~~\t~-jklmnopqr~ø~~~~æabcdefghi~.~~~~\n",
    " £*/=;[]()~~~Å|~&>STUVWXYZ~'~~\t~+JKLMNOPQR~Ø~~~~ÆABCDEFGHI~:~~~~\n",
];

/// The code that announces a check sum in the next row of the tape.
pub(crate) const SUM: i64 = 61;
pub(crate) const LOWER_CASE: i64 = 58;
pub(crate) const UPPER_CASE: i64 = 60;
/// GIER Algol III represents an upper-case character as its code plus this number.
pub(crate) const SHIFTED: i64 = 128;

/// Returns the code if `rest` begins with a raw code: `#` and three digits, such as `#011`.
pub(crate) fn raw_code(rest: &str) -> Option<i64> {
    let digits = rest
        .strip_prefix('#')?
        .get(..3)
        .filter(|digits| digits.bytes().all(|b| b.is_ascii_digit()))?;
    digits.parse().ok().filter(|&code| code < SHIFTED)
}

pub(crate) fn character(code: i64, upper: bool) -> Option<char> {
    CASES[usize::from(upper)].chars().nth(usize::try_from(code).ok()?).filter(|&c| c != '~')
}

/// Returns a character's code, and whether it is in upper case. `current` is the case in force,
/// which is kept if the character exists in both. A character that the Flexowriter lacks becomes a
/// blank.
pub(crate) fn code(c: char, current: bool) -> (i64, bool) {
    let find = |upper: bool| {
        let mut characters = CASES[usize::from(upper)].chars();
        let code = characters.position(|known| known == c && c != '~')?;
        Some((code as i64, upper))
    };
    find(current).or(find(!current)).unwrap_or((0, current))
}
