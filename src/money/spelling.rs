//! Numbers as people of any country type them.

use rust_decimal::Decimal;

use crate::input::{ascii_digits, parse::Parsed};

const MARKS: [char; 2] = ['.', ','];
/// These only ever group thousands.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const ARABIC_DECIMAL_MARK: char = '\u{66b}';
const ARABIC_THOUSANDS_MARK: char = '\u{66c}';
const MAX_DIGITS: usize = 24;

/// The number can have `decimals` places. With none, `1,234` can mean only one thing.
pub fn read(typed: &str, decimals: u32) -> Parsed<Decimal> {
    if typed.starts_with(['-', '−', '(']) {
        return Err("This can't be negative.".to_owned());
    }
    let unreadable = || format!("“{typed}” is not a number. Type it like 1,234.50 or 1.234,50.");
    // Arabic has a mark for each purpose, so neither can be taken for the other.
    let spaced = typed.replace(ARABIC_THOUSANDS_MARK, " ");
    let number = ascii_digits(&spaced);
    let as_whole = whole_number(&number).filter(|_| !typed.contains(ARABIC_DECIMAL_MARK));
    let as_fraction = number.rsplit_once(MARKS).and_then(|(whole, fraction)| {
        let mark = number.get(whole.len()..)?.chars().next()?;
        let whole = if whole.is_empty() {
            "0".to_owned()
        } else {
            whole_number(whole).filter(|_| !whole.contains(mark))?
        };
        is_digits(fraction).then(|| format!("{whole}.{fraction}"))
    });
    let digits = match (as_whole, as_fraction) {
        (Some(whole), Some(fraction)) if decimals > 0 => {
            let second = if let Some(shorter) = fraction.strip_suffix('0') {
                shorter.to_owned()
            } else if decimals >= 3 {
                format!("{fraction}0")
            } else {
                format!("it with {decimals} decimal places")
            };
            return Err(format!("Does “{typed}” mean {whole} or {fraction}? Type {whole}, or {second}."));
        }
        (whole, fraction) => whole.or(fraction).ok_or_else(unreadable)?,
    };
    if digits.len() > MAX_DIGITS {
        return Err("This number has too many digits.".to_owned());
    }
    Decimal::from_str_exact(&digits).map_err(|_| unreadable())
}

/// A spelling that [`read`] can't find ambiguous: `1.234` gets a trailing zero.
pub fn plain(value: Decimal) -> String {
    let text = value.to_string();
    if read(text.trim_start_matches('-'), value.scale()).is_ok() { text } else { format!("{text}0") }
}

/// Digits, perhaps grouped by one separator: in threes, or in twos before the last three as in India.
fn whole_number(typed: &str) -> Option<String> {
    let Some(separator) = typed.chars().find(|c| MARKS.contains(c) || SPACERS.contains(c)) else {
        return is_digits(typed).then(|| typed.to_owned());
    };
    let groups: Vec<&str> = typed.split(separator).collect();
    let [first, middle @ .., last] = groups.as_slice() else { return None };
    let is_in = |size: usize| first.len() <= size && middle.iter().all(|group| group.len() == size);
    let is_grouped = last.len() == 3 && (is_in(3) || is_in(2)) && !first.starts_with('0');
    (is_grouped && groups.iter().all(|group| is_digits(group))).then(|| groups.concat())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
