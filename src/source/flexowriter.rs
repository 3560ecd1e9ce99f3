//! The Flexowriter's character code, with the stand-ins that the archive's tapes use for the
//! symbols that ASCII lacks.

/// The character of each code, in lower and in upper case. `~` marks a code that prints nothing.
const CASES: [&str; 2] = [
    " 123456789~~~å_~0<stuvwxyz~,~~\t~-jklmnopqr~ø~~~~æabcdefghi~.~~~~\n",
    " £*/=;[]()~~~Å|~&>STUVWXYZ~'~~\t~+JKLMNOPQR~Ø~~~~ÆABCDEFGHI~:~~~~\n",
];

pub(crate) const SUM: i64 = 61;
pub(crate) const LOWER_CASE: i64 = 58;
pub(crate) const UPPER_CASE: i64 = 60;
/// Version III gives a character in upper case as its code plus this.
pub(crate) const SHIFTED: i64 = 128;

/// The code that `#011` and the like stand for, at the start of `rest`.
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

/// A character's code, and whether it is in upper case. One in both cases is in the `current` one,
/// and one that the Flexowriter lacks is a blank.
pub(crate) fn code(c: char, current: bool) -> (i64, bool) {
    let find = |upper: bool| {
        Some((
            CASES[usize::from(upper)].chars().position(|known| known == c && c != '~')? as i64,
            upper,
        ))
    };
    find(current).or(find(!current)).unwrap_or((0, current))
}
