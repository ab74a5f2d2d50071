//! Parses what `pdftotext` prints with `-bbox` or `-bbox-layout`: words with their boxes, and with the
//! second, their lines and blocks. Words and their letters run from left to right in every script.

use std::io::BufRead;

use quick_xml::escape::unescape;

use super::poppler::Failure;
use crate::review::extract::model::MAX_TEXT_BYTES;

/// In points from the top left of the page.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    fn of(tag: &str) -> Self {
        let [left, top, right, bottom] = ["xMin", "yMin", "xMax", "yMax"].map(|name| number(tag, name));
        Self { left, top, right, bottom }
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn gap_to(self, other: Self) -> f64 {
        let across = (other.left - self.right).max(self.left - other.right);
        across.max(other.top - self.bottom).max(self.top - other.bottom)
    }

    pub fn middle(self) -> f64 {
        (self.top + self.bottom) / 2.0
    }

    /// Whether it is level with `other`, and no further off than this many times their height.
    pub fn is_beside(self, other: Self, heights: f64) -> bool {
        let height = self.height().min(other.height());
        (self.middle() - other.middle()).abs() < 0.3 * height && self.gap_to(other) < heights * height
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}

fn number(tag: &str, name: &str) -> f64 {
    let value = tag.split_once(name).and_then(|(_, rest)| rest.split('"').nth(1));
    value.and_then(|value| value.parse().ok()).unwrap_or_default()
}

pub struct Word {
    pub text: String,
    pub area: Area,
    /// Its place in the order of drawing, once `flow` has looked that up.
    pub drawn: usize,
}

/// A line, or a part of one.
#[derive(Default)]
pub struct Run {
    pub words: Vec<Word>,
    pub block: Area,
}

impl Run {
    pub fn area(&self) -> Area {
        self.words.iter().map(|word| word.area).reduce(Area::with).unwrap_or_default()
    }
}

/// Hands `visit` each page's height and lines.
pub fn each_page(output: impl BufRead, mut visit: impl FnMut(f64, Vec<Run>)) -> Result<(), Failure> {
    let mut runs: Vec<Run> = Vec::new();
    let mut height = 0.0;
    let mut block = Area::default();
    let mut bytes = 0;
    // A font can put any character into a word, so this is not always XML that a parser would take.
    for element in output.split(b'<') {
        let element = element.map_err(|_| Failure::Unreadable)?;
        let element = String::from_utf8_lossy(&element);
        let Some((tag, text)) = element.split_once('>') else { continue };
        match tag.split(' ').next().unwrap_or_default() {
            "page" => (height, runs) = (number(tag, "height"), vec![Run::default()]),
            "block" => block = Area::of(tag),
            "line" => runs.push(Run { words: Vec::new(), block }),
            "word" => {
                bytes += text.len();
                let text = unescape(text).unwrap_or(text.into()).replace(is_direction_mark, "");
                if let Some(run) = runs.last_mut() {
                    run.words.push(Word { text, area: Area::of(tag), drawn: 0 });
                }
            }
            "/page" => visit(height, std::mem::take(&mut runs)),
            _ => {}
        }
        if bytes > MAX_TEXT_BYTES {
            return Err(Failure::TooMuchText);
        }
    }
    Ok(())
}

fn is_direction_mark(c: char) -> bool {
    matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
