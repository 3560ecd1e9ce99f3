//! GIER Algol's layouts, such as `-ddd.dd'-d`: pictures of how a number is to be printed.
//!
//! `docs/gier.md` gives the rules, and says where each comes from.

use crate::standard::digits::scientific;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    /// A minus takes a place of its own, outside the picture.
    None,
    /// `-`: a minus or a blank, just before the first digit.
    Minus,
    /// `+`: a minus or a plus, just before the first digit.
    Plus,
    /// `±`: a minus or a plus, in the first place.
    Fixed,
}

/// A sign and places for digits, with blanks among them.
struct Field {
    sign: Sign,
    picture: String,
}

pub(crate) struct Layout {
    margin: usize,
    number: Field,
    exponent: Option<Field>,
    /// The number of places before the point.
    whole: i32,
    /// The number of places after the point.
    decimals: i32,
    /// How many places can hold a significant digit: all but the picture's trailing zeros.
    significant: i32,
}

impl Field {
    fn parse(text: &str) -> Field {
        let sign = match text.chars().next() {
            Some('-') => Sign::Minus,
            Some('+') => Sign::Plus,
            Some('±') => Sign::Fixed,
            _ => Sign::None,
        };
        Field { sign, picture: text.chars().skip(usize::from(sign != Sign::None)).collect() }
    }

    /// Fills the places with `digits`, from the right. Surplus digits go in front, and unused
    /// leading places are blank, or zero in a `p` picture. `mark` and the sign stand just before
    /// the first digit, or at the very front for `±`.
    fn fill(&self, digits: &str, sign: i32, mark: &str) -> String {
        let mut digits = digits.chars().rev().peekable();
        let mut reversed = Vec::new();
        for place in self.picture.chars().rev() {
            reversed.push(match place {
                '.' => '.',
                ' ' => ' ',
                _ if digits.peek().is_none() && self.picture.trim_start().starts_with('p') => '0',
                _ => digits.next().unwrap_or(' '),
            });
        }
        let filled: String = reversed.into_iter().chain(digits).rev().collect();
        // The sign takes the place of a digit, so it stands before a blank between two groups.
        let first = filled.len() - filled.trim_start().len();
        let (blanks, figures) = filled
            .split_at(self.picture.get(..first).map_or(first, |before| before.trim_end().len()));
        let sign = match self.sign {
            _ if sign < 0 => "-",
            Sign::None => "",
            Sign::Plus | Sign::Fixed if sign > 0 => "+",
            _ => " ",
        };
        if self.sign == Sign::Fixed {
            [mark, sign, blanks, figures]
        } else {
            [blanks, mark, sign, figures]
        }
        .concat()
    }
}

impl Layout {
    pub fn parse(text: &str) -> Option<Layout> {
        let text = text.replace(',', " ").replace('⏨', "'").replace("₁₀", "'");
        let (number, exponent) = text
            .split_once('\'')
            .map_or((&*text, None), |(number, exponent)| (number, Some(Field::parse(exponent))));
        let margin = number.len() - number.trim_start_matches(' ').len();
        let number = Field::parse(&number[margin..]);
        let places = number.picture.replace(' ', "");
        let (whole, decimals) = places.split_once('.').unwrap_or((&places, ""));
        let all = [whole, decimals].concat();
        let significant = all.trim_end_matches('0');
        let is_number = !significant.is_empty()
            && significant
                .strip_prefix(['n', 'p'])
                .unwrap_or(significant)
                .bytes()
                .all(|place| place == b'd');
        let is_exponent = |field: &Field| {
            field.picture.contains('d') && field.picture.bytes().all(|place| b"d ".contains(&place))
        };
        let [whole, decimals, significant] =
            [whole, decimals, significant].map(|part| part.len() as i32);
        (is_number && all.len() <= 100 && exponent.as_ref().is_none_or(is_exponent))
            .then_some(Layout { margin, number, exponent, whole, decimals, significant })
    }

    /// Formats an integer as `write integer` does. Every digit is printed, in at least as many
    /// places as the layout has significant ones. There is always a place for a minus, unless the
    /// picture begins with `p`, which prints no sign at all.
    pub fn integer(&self, n: i64) -> String {
        let picture = self.number.picture.trim_start();
        let is_padded = picture.starts_with('p');
        let decimals = self.decimals as usize;
        let places = (self.significant - self.decimals).max(1) as usize;
        let digits =
            format!("{:01$}", n.unsigned_abs(), decimals + if is_padded { places } else { 1 });
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        let (before, after) = picture.split_at(picture.find('.').unwrap_or(picture.len()));
        // Digits that do not fit in the picture lengthen the last group before the point.
        let whole = format!("{whole:>places$}");
        let mut whole = whole.chars();
        let mut fraction = fraction.chars();
        let mut text: String = before
            .chars()
            .filter_map(|place| if place == ' ' { Some(' ') } else { whole.next() })
            .collect();
        text.extend(whole.chain(
            after.chars().filter_map(|place| {
                if " .".contains(place) { Some(place) } else { fraction.next() }
            }),
        ));
        if !is_padded {
            text.insert(text.len() - text.trim_start().len(), if n < 0 { '-' } else { ' ' });
        }
        " ".repeat(self.margin) + &text
    }

    /// Formats a real as `write` does. With `bare_point`, as for `output`, a number below 1 gets no
    /// zero before its point unless the picture begins with `n`.
    pub fn real(&self, x: f64, bare_point: bool) -> String {
        let (mut digits, mut size) = exact_digits(x);
        let (mut exponent, mut kept) = self.scale(size, x);
        if round(&mut digits, kept) {
            size += 1;
            (exponent, kept) = self.scale(size, x);
        }
        // The number is 0.digits × 10↑size, and the picture shows it with the exponent taken out.
        let before = size - exponent;
        let is_zero = digits.iter().take(kept.max(0) as usize).all(|&digit| digit == b'0');
        let place = |index: i32| match index {
            _ if index >= self.significant && index >= before && !is_zero => ' ',
            _ if index < 0 || index >= kept => '0',
            _ => char::from(digits[index as usize]),
        };
        let has_zero = self.whole > 0
            && (!bare_point
                || self.decimals == 0
                || self.number.picture.trim_start().starts_with('n'));
        let first = if before > 0 && !is_zero { 0 } else { before - i32::from(has_zero) };
        let figures: String = (first..before + self.decimals).map(place).collect();
        // Version III prints a plus for zero too.
        let sign = if is_zero { bare_point.into() } else { x.signum() as i32 };
        let shown = " ".repeat(self.margin) + &self.number.fill(&figures, sign, "");
        let default = Field::parse("d");
        let is_absent = exponent == 0 || is_zero;
        let power = self.exponent.as_ref().unwrap_or(&default).fill(
            &if is_absent { 0 } else { exponent.abs() }.to_string(),
            exponent.signum(),
            "'",
        );
        match (is_absent, &self.exponent) {
            (false, _) => shown + &power,
            (true, Some(_)) => shown + &" ".repeat(power.len()),
            (true, None) => shown,
        }
    }

    /// For a number 0.digits × 10↑size, returns the exponent to print and how many digits to keep.
    /// If the picture has an exponent and ends in k zeros, the exponent is a multiple of k + 1:
    /// with `ddd.d00'+d`, a multiple of 3.
    fn scale(&self, size: i32, x: f64) -> (i32, i32) {
        let step =
            self.exponent.as_ref().map_or(1, |_| self.whole + self.decimals - self.significant + 1);
        let places = |field: &Field| field.picture.matches('d').count().min(4) as u32;
        let least =
            self.exponent.as_ref().map_or(0, |field| (10i32.pow(places(field)) - 1) / step * -step);
        let exponent = if x == 0.0 {
            0
        } else {
            ((size - self.whole + step - 1).div_euclid(step) * step).max(least)
        };
        (exponent, (size - exponent + self.decimals).min(self.significant))
    }
}

/// Returns the digits and the size for which abs(x) = 0.digits × 10↑size. There are enough digits
/// for any picture.
fn exact_digits(x: f64) -> (Vec<u8>, i32) {
    let (digits, power) = scientific(x, 121);
    (digits.into_bytes(), power as i32 + 1)
}

/// Rounds to `kept` digits, with a half rounded up. Returns whether a carry added a digit in front,
/// as when 99.5 becomes 100.
fn round(digits: &mut Vec<u8>, kept: i32) -> bool {
    let Ok(kept) = usize::try_from(kept) else { return false };
    let goes_up = digits[kept] >= b'5';
    digits[kept..].fill(b'0');
    for digit in digits[..kept].iter_mut().rev().take_while(|_| goes_up) {
        if std::mem::replace(digit, b'0' + (*digit - b'0' + 1) % 10) != b'9' {
            return false;
        }
    }
    if goes_up {
        digits.insert(0, b'1');
    }
    goes_up
}

#[cfg(test)]
mod tests {
    use super::Layout;

    #[track_caller]
    fn shows(layout: &str, x: f64, expected: &str) {
        assert_eq!(Layout::parse(layout).unwrap().real(x, false), expected);
    }

    /// From `tapes/mk/linpack_out.asc` in the archive, with the layouts of `reader.asc`.
    #[test]
    fn recorded_outputs() {
        shows("   -d.dddd'-dd", 5.6483, "    5.6483    ");
        shows("   -d.dddd'-dd", -1.71363e-6, "   -1.7136 '-6");
        shows("  -d.ddd'dd", 29.0, "   2.900 '1");
        shows("  -d.ddd'dd", 0.61875001, "   6.188 '-1");
        shows(" d.ddddd'dd", -1.71363e-6, " -1.71363 '-6");
        shows("dddddd.dddd", 0.6191, "     0.6191");
        shows("-dddddd.ddd", 29.0, "     29.000");
        shows("dddd", 1.0, "   1");
    }

    #[test]
    fn signs_zeros_and_blanks() {
        shows("-ddd", -5.0, "  -5");
        shows("+ddd", 5.0, "  +5");
        shows("±ddd", 5.0, "+  5");
        shows("pdd", 5.0, "005");
        shows("ddd", 0.0, "  0");
        shows("-d.dd", -0.004, " 0.00");
        shows("-.dd", -0.005001, "-.01");
        shows("-ddd ddd", -1234.0, "  -1 234");
        shows("-ddd ddd", -12.0, "     -12");
        assert_eq!(Layout::parse("-dd.dd").unwrap().real(-0.5, true), "  -.50");
        assert_eq!(Layout::parse("-nd.dd").unwrap().real(-0.5, true), " -0.50");
    }

    #[test]
    fn rounding_may_carry_into_the_exponent() {
        shows("dd.d", 9.96, "10.0");
        shows("d.dd'-d", 9.996, "1.00' 1");
        shows("dd", 99.5, "10'1");
        shows("d.d'-d", 1e-11, "0.0   ");
    }

    #[test]
    fn closing_zeros_limit_the_digits_and_space_the_exponents() {
        shows("ddd.d00", 123.456, "123.5  ");
        shows("ddd.d00", 1.23456, "  1.235");
        shows("dd00", 1234.0, "1200");
        shows("ddd.d00'+d", 12345.6, " 12.35 '+3");
    }

    #[test]
    fn integers_are_printed_whole() {
        let integer = |layout, n| Layout::parse(layout).unwrap().integer(n);
        assert_eq!(
            [integer("p", 549755813887), integer("-ddd", -7), integer("ddd.dd", 5)],
            ["549755813887", "  -7", "   0.05"]
        );
    }

    #[test]
    fn what_is_no_layout() {
        assert!(
            ["", "-", "d0d", "dn", "d.d.d", "d'", "d'x", "ø"]
                .iter()
                .all(|text| Layout::parse(text).is_none())
        );
    }
}
