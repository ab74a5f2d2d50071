//! Numbers as they are written in other scripts.

use std::borrow::Cow;

/// The zero of each script's decimal digits in Unicode 17, in order. One to nine follow it.
const ZEROS: &[u32] = &[
    0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66, 0xDE6, 0xE50, 0xED0,
    0xF20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90, 0x1B50, 0x1BB0, 0x1C40, 0x1C50,
    0xA620, 0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10, 0x104A0, 0x10D30, 0x10D40, 0x11066,
    0x110F0, 0x11136, 0x111D0, 0x112F0, 0x11450, 0x114D0, 0x11650, 0x116C0, 0x116D0, 0x116DA, 0x11730,
    0x118E0, 0x11950, 0x11BF0, 0x11C50, 0x11D50, 0x11DA0, 0x11DE0, 0x11F50, 0x16130, 0x16A60, 0x16AC0,
    0x16B50, 0x16D70, 0x1CCF0, 0x1D7CE, 0x1D7D8, 0x1D7E2, 0x1D7EC, 0x1D7F6, 0x1E140, 0x1E2F0, 0x1E4F0,
    0x1E5F1, 0x1E950, 0x1FBF0,
];

/// The text with every script's digits, and the marks that go between them, as ASCII. It is for numbers,
/// dates and times: a name or a description stays as it was written.
pub fn ascii_digits(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().filter_map(in_ascii).collect())
    }
}

fn in_ascii(character: char) -> Option<char> {
    Some(match character {
        // Arabic's decimal mark, and the full-width point.
        '\u{66B}' | '\u{FF0E}' => '.',
        // Arabic's thousands mark and comma, and the full-width comma.
        '\u{66C}' | '\u{60C}' | '\u{FF0C}' => ',',
        // The full-width colon, and the ratio sign that some clocks show.
        '\u{FF1A}' | '\u{2236}' => ':',
        // Arabic's date separator, and the full-width slash.
        '\u{60D}' | '\u{FF0F}' => '/',
        '\u{FF0D}' => '-',
        // Right-to-left dates and numbers come with invisible marks of direction.
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            return None;
        }
        _ => digit(character).unwrap_or(character),
    })
}

fn digit(character: char) -> Option<char> {
    let code = u32::from(character);
    let zero = ZEROS.get(ZEROS.partition_point(|zero| *zero <= code).checked_sub(1)?)?;
    char::from_digit(code - zero, 10)
}

#[cfg(test)]
mod tests {
    use super::ascii_digits;

    #[test]
    fn every_decimal_digit_of_unicode_gets_its_value() {
        let everything: String = ('\0'..'\u{20000}').collect();
        let digits = regex::Regex::new(r"\p{Nd}").unwrap();
        let digits: String = digits.find_iter(&everything).map(|found| found.as_str()).collect();
        assert_eq!(ascii_digits(&digits), "0123456789".repeat(digits.chars().count() / 10));
    }

    #[test]
    fn marks_become_ascii_and_other_text_stays() {
        for (written, ascii) in [
            ("١٬٢٣٤٫٥", "1,234.5"),
            ("１２：３０", "12:30"),
            ("۱۶\u{200F}/۳\u{200F}/۲۰۲۶", "16/3/2026"),
            ("½ ² Ⅳ 三 é", "½ ² Ⅳ 三 é"),
        ] {
            assert_eq!(ascii_digits(written), ascii);
        }
    }
}
