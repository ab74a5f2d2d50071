//! Ways to damage a sample. They favour what has hurt readers before: counts, repeats and long runs.

use std::ops::Range;

use crate::support::{Dice, unzipped, zipped};

/// The most that one change adds.
const MAX_GROWTH: usize = 256 << 10;

const NUMBERS: &[&str] =
    &["0", "-1", "60", "16383", "499999", "2147483648", "99999999999999999999", "1e308", "NaN", ".", "٩"];

const PIECES: &[&str] = &[
    "\"",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "\0",
    " ",
    ":",
    ".",
    "'",
    "*",
    "_",
    "\\",
    "(",
    "[[",
    "/*",
    "<",
    "&#0;",
    "\u{feff}",
    "\u{202e}",
    "\u{301}",
    "ـ",
    "ﷺ",
    "İ",
    "年",
    "_x000D_",
    "sep=\"",
    "+99:99",
    "PT1H",
    "Total",
    " table:number-columns-repeated=\"16000\" ",
    " table:number-rows-repeated=\"499999\" ",
    "<text:s text:c=\"10000\"/>",
    "<c r=\"XFD1\" t=\"s\"><v>0</v></c>",
    "<w:p><w:r><w:t>",
];

/// A zip stays sound, and has the damage in one of its parts.
pub fn file(sample: &[u8], dice: &mut Dice) -> Vec<u8> {
    let Some(mut parts) = unzipped(sample).filter(|_| dice.percent(95)) else { return bytes(sample, dice) };
    let holds_the_text =
        |name: &str| ["sheet", "Strings", "content", "document"].iter().any(|w| name.contains(w));
    let anywhere = dice.percent(25);
    let places: Vec<usize> =
        (0..parts.len()).filter(|at| anywhere || holds_the_text(&parts[*at].0)).collect();
    if let Some((_, content)) = places.get(dice.below(places.len().max(1))).map(|at| &mut parts[*at]) {
        *content = bytes(content, dice);
    }
    zipped(&parts)
}

pub fn bytes(sample: &[u8], dice: &mut Dice) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..=dice.below(3) {
        let at = dice.below(bytes.len() + 1);
        let (range, new) = match dice.below(7) {
            0 => (at..bytes.len().min(at + 1), vec![dice.below(256) as u8]),
            1 => (at..bytes.len().min(at + dice.below(40)), Vec::new()),
            2 => (at..at, dice.pick(PIECES).as_bytes().to_vec()),
            3 => (at..at, repeated(dice.pick(PIECES).as_bytes(), dice)),
            4 => {
                let unit = element_or_line(&bytes, at);
                (unit.clone(), repeated(&bytes[unit], dice))
            }
            _ => (next_number(&bytes, at), dice.pick(NUMBERS).as_bytes().to_vec()),
        };
        bytes.splice(range, new);
    }
    bytes
}

/// Any size is as likely as its double.
fn repeated(piece: &[u8], dice: &mut Dice) -> Vec<u8> {
    piece.repeat(1 + (MAX_GROWTH >> dice.below(12)) / piece.len().max(1))
}

fn next_number(bytes: &[u8], from: usize) -> Range<usize> {
    let start = from + bytes[from..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
    start..start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// Whole, so that the XML is still well-formed when it is repeated.
fn element_or_line(bytes: &[u8], from: usize) -> Range<usize> {
    let find = |wanted: &[u8], from: usize| {
        bytes[from..]
            .windows(wanted.len())
            .position(|found| found == wanted)
            .map(|at| from + at + wanted.len())
    };
    let element = || {
        let start = find(b"<", from)?;
        let name: Vec<u8> =
            bytes[start..].iter().copied().take_while(|byte| !b" />".contains(byte)).collect();
        Some(start - 1..find(&[b"</", &name[..], b">"].concat(), start)?)
    };
    let line = || find(b"\n", from).and_then(|start| Some(start..find(b"\n", start)?));
    element().or_else(line).unwrap_or(from..bytes.len())
}
