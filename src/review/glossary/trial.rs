//! A term tried on sample text. Nothing of it is stored, so it is shown in the answer to its form.

use std::ops::Range;

use serde_json::{Value, json};

use super::pages::Editor;
use crate::{http::Shown, ui::Page};

#[derive(Clone)]
pub struct Trial {
    pub sample: String,
    /// In bytes, ordered by where they start.
    pub matches: Vec<Range<usize>>,
    /// How many more there would be without the exceptions.
    pub excepted: usize,
}

impl Trial {
    /// The whole sample in order, and whether each piece matched.
    pub fn pieces(&self) -> Vec<(&str, bool)> {
        let mut pieces = Vec::new();
        let mut done = 0;
        for range in &self.matches {
            let start = range.start.max(done);
            let end = range.end.max(done);
            pieces.extend([(&self.sample[done..start], false), (&self.sample[start..end], true)]);
            done = end;
        }
        pieces.push((&self.sample[done..], false));
        pieces.retain(|(text, _)| !text.is_empty());
        pieces
    }
}

impl Shown for (Editor, Trial) {
    fn page(&self, _: String) -> Page {
        self.0.clone().page(Some(self.1.clone()))
    }

    fn json(&self) -> (&'static str, Value) {
        let Trial { sample, matches, .. } = &self.1;
        ("matches", json!(matches.iter().map(|range| &sample[range.clone()]).collect::<Vec<_>>()))
    }
}
