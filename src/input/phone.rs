//! Phone numbers are kept as they were typed, and only read to be dialled.

use crate::input::{ascii_digits, parse::Parsed};

pub fn parse(typed: &str) -> Parsed<String> {
    link(typed)
        .map(|_| typed.to_owned())
        .ok_or_else(|| "Type a number of 3 to 20 digits, like +44 20 7946 0112 or 020 7946 0112 x21.".into())
}

/// Its `tel:` address, if it is a number.
pub fn link(typed: &str) -> Option<String> {
    // Numbers copied from a contact list come with marks of direction, and with dashes and spaces of any
    // width.
    let is_layout = |c: char| {
        (c.is_whitespace() && !c.is_control())
            || matches!(c, '-' | '.' | '/' | ',' | '\u{200e}'..='\u{2015}' | '\u{202a}'..='\u{202e}')
    };
    let bare = ascii_digits(typed).to_lowercase().replace(is_layout, "").replace("ext", "x");
    let (number, extension) =
        bare.split_once('x').map_or((&*bare, None), |(number, end)| (number, Some(end)));
    // The 0 of +49 (0)30 is dialled only from within the country.
    let number = if number.contains('+') { number.replacen("(0)", "", 1) } else { number.to_owned() };
    let number = number.replace(['(', ')'], "");
    let has_digits = |text: &str, least: usize| {
        (least..=20).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_number = has_digits(number.strip_prefix('+').unwrap_or(&number), 3)
        && extension.is_none_or(|extension| has_digits(extension, 1));
    is_number.then(|| match extension {
        Some(extension) => format!("tel:{number};ext={extension}"),
        None => format!("tel:{number}"),
    })
}

#[cfg(test)]
mod tests {
    use super::link;

    #[test]
    fn only_digits_reach_the_link() {
        for (typed, expected) in [
            ("+49 (0)30 123-456", Some("tel:+4930123456")),
            ("(020) 7946.0112, Ext. 4", Some("tel:02079460112;ext=4")),
            ("\u{202a}+1 202\u{2011}555\u{a0}0143\u{202c}", Some("tel:+12025550143")),
            ("+٩٦٦ ١١ ٥٥٥ ٠١٢٣", Some("tel:+966115550123")),
            ("12", None),
            ("12+34", None),
            ("123 x", None),
            ("123\n456", None),
            ("ask at the desk", None),
        ] {
            assert_eq!(link(typed).as_deref(), expected, "{typed}");
        }
    }
}
