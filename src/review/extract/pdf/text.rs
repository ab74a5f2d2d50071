//! A page's text as either reading gives it: lines in reading order, with their places.

#[derive(Default)]
pub struct Page {
    pub lines: Vec<Line>,
    pub height: f64,
    /// What runs sideways or diagonally across it, such as a watermark.
    pub slanted: String,
    /// What was typed onto it afterwards.
    pub typed: String,
    /// Its letters step up from the line within a word, so gaps don't tell where words end.
    pub climbs: bool,
}

pub struct Line {
    pub text: String,
    /// In points from the top of the page.
    pub top: f64,
    pub bottom: f64,
    pub follows: Break,
}

/// What parts a line from the one before it.
#[derive(Clone, Copy)]
pub enum Break {
    Paragraph,
    Line,
    /// A script without spaces wraps anywhere, even inside a word.
    Wrap,
}

impl Page {
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.lines.iter().flat_map(|line| line.text.chars())
    }

    pub fn letters(&self) -> usize {
        self.characters().filter(|c| c.is_alphanumeric()).count()
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().flat_map(|line| line.text.split_whitespace())
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for line in &self.lines {
            match line.follows {
                _ if text.is_empty() => {}
                Break::Paragraph => text.push('\n'),
                Break::Line => {}
                Break::Wrap => text.truncate(text.len() - 1),
            }
            text.extend([&line.text, "\n"]);
        }
        text.extend((!self.slanted.is_empty()).then_some('\n'));
        text + &self.slanted + &self.typed
    }
}
