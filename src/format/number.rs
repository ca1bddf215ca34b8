//! The ways in which an integer is spelled: `-12`, `"7"`, `3.0`, `1e+03`.

use crate::matrix::Int;
use rug::Integer;

/// Stands for bytes that are not there: the break in a continued number, or the rest of a wide
/// character. Valid text never holds it.
pub const JOIN: u8 = 0;

/// Spreadsheets turn to exponents at this many digits, and then drop some.
const SPREADSHEET_DIGITS: usize = 12;
/// Spreadsheets and C's `%g` round to this many digits.
const ROUNDED_DIGITS: usize = 6;

pub enum Fault {
    Empty,
    Ellipsis,
    Fraction,
    Rounded,
    Grouped,
    Mistyped,
}

/// What points and commas may mean in a file, besides that a point marks decimals.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub decimal_comma: bool,
    pub grouping_point: bool,
}

/// The common case: a sign and a few digits.
#[inline]
pub fn short(text: &[u8]) -> Option<Int> {
    if text.len() <= 18 { Int::from_decimal(text) } else { None }
}

/// Whether `text` is a number or a slip for one, and so no word of a title.
pub fn resembles_number(text: &[u8]) -> bool {
    let text = unquote(text);
    let body =
        &text[text.iter().take_while(|byte| b"+-.,($=".contains(byte) || **byte == JOIN).count()..];
    let lookalike = |byte: &u8| byte.is_ascii_digit() || b"OolI".contains(byte);
    let missing = ["nan", "na", "n/a", "inf", "null", "none"]
        .iter()
        .any(|word| body.eq_ignore_ascii_case(word.as_bytes()));
    body.first().is_some_and(|&byte| byte.is_ascii_digit() || byte == b'#')
        || body.iter().all(lookalike) && body.iter().any(u8::is_ascii_digit)
        || missing
}

pub fn unquote(text: &[u8]) -> &[u8] {
    match text {
        [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => inner.trim_ascii(),
        _ => text,
    }
}

/// An integer, as digits followed by `zeros` zeros.
pub struct Spelling {
    negative: bool,
    digits: Vec<u8>,
    pub zeros: usize,
}

impl Spelling {
    pub fn new(text: &[u8], marks: Marks) -> Result<Self, Fault> {
        let joined: Vec<u8> = text.iter().copied().filter(|&byte| byte != JOIN).collect();
        let text = unquote(&joined);
        let (negative, text) = match text {
            [] => return Err(Fault::Empty),
            b"..." | [0xe2, 0x80, 0xa6] => return Err(Fault::Ellipsis),
            [b'-', rest @ ..] => (true, rest),
            [b'+', rest @ ..] | rest => (false, rest),
        };
        let (whole, rest) = split_digits(text);
        let (mark, (fraction, rest)) = match rest {
            [mark @ (b'.' | b','), after @ ..] => (*mark, split_digits(after)),
            _ => (0, (&[][..], rest)),
        };
        let exponent = match rest {
            _ if whole.is_empty() && fraction.is_empty() => return Err(Fault::Mistyped),
            [] => None,
            [b'e' | b'E', exponent @ ..] | [b'*', b'^', exponent @ ..] => {
                Some(saturated(exponent).ok_or(Fault::Mistyped)?)
            }
            [b'/', b'0'..=b'9', ..] => return Err(Fault::Fraction),
            _ => return Err(Fault::Mistyped),
        };
        let groups = fraction.len() == 3
            && exponent.is_none()
            && (1..=3).contains(&whole.len())
            && whole != b"0";
        if groups && (mark == b',' || marks.grouping_point) {
            return Err(Fault::Grouped);
        } else if mark == b',' && (!marks.decimal_comma || fraction.is_empty()) {
            return Err(Fault::Mistyped);
        }

        let all = [whole, fraction].concat();
        let Some(first) = all.iter().position(|&digit| digit != b'0') else {
            return Ok(Self { negative, digits: vec![b'0'], zeros: 0 });
        };
        let last = all.iter().rposition(|&digit| digit != b'0').unwrap_or(first);
        let shift = exponent.unwrap_or(0).saturating_sub(fraction.len() as i64);
        let (significant, written) = (last + 1 - first, all.len() - first);
        if let Ok(zeros) = usize::try_from(shift) {
            let long = written.saturating_add(zeros) >= SPREADSHEET_DIGITS;
            if zeros > 0
                && !fraction.is_empty()
                && (significant >= ROUNDED_DIGITS || significant > 1 && long)
            {
                return Err(Fault::Rounded);
            }
            return Ok(Self { negative, digits: all[first..].to_vec(), zeros });
        }
        match usize::try_from(shift.unsigned_abs())
            .ok()
            .filter(|&dropped| dropped <= written - significant)
        {
            Some(dropped) => {
                Ok(Self { negative, digits: all[first..all.len() - dropped].to_vec(), zeros: 0 })
            }
            None => Err(Fault::Fraction),
        }
    }

    /// About the bits of the value, and never more.
    pub fn bits(&self) -> usize {
        ((self.digits.len() - 1).saturating_add(self.zeros) as f64 * std::f64::consts::LOG2_10)
            as usize
    }

    /// Call this only once [`Spelling::bits`] has been checked.
    pub fn value(&self) -> Int {
        let mut value = Int::from_decimal(&self.digits).expect("these are digits");
        if self.zeros > 0 {
            let exponent = u32::try_from(self.zeros).unwrap_or_else(|_| {
                crate::Error::Memory("not enough memory for the exponent".into()).raise()
            });
            value = &value * &Integer::from(Integer::u_pow_u(10, exponent)).into();
        }
        if self.negative { -value } else { value }
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

fn saturated(exponent: &[u8]) -> Option<i64> {
    let (sign, digits) = match exponent {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let value =
        |sum: i64, digit: &u8| sum.saturating_mul(10).saturating_add(i64::from(digit - b'0'));
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
        .then(|| sign * digits.iter().fold(0, value))
}
