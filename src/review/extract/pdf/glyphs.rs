//! Collects a page's glyphs with their places.

use pdf_extract::{ColorSpace, MediaBox, OutputDev, OutputError, Path, Transform};
use unicode_normalization::UnicodeNormalization;

/// Places are measured along and across the glyph's own baseline, so a rotated page reads like any other.
pub struct Glyph {
    /// In reading order, if it is a ligature.
    pub text: String,
    pub left: f64,
    pub right: f64,
    pub baseline: f64,
    pub size: f64,
    pub degrees: f64,
}

impl Glyph {
    /// By the measure of Poppler's `-nodiag`, so that nothing is left out or read twice.
    pub fn is_slanted(&self) -> bool {
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        sin.abs().min(cos.abs()) > 0.1 * sin.abs().max(cos.abs())
    }

    pub fn is_level_with(&self, other: &Self) -> bool {
        (self.degrees - other.degrees).abs() < 2.0
            && (self.baseline - other.baseline).abs() < 0.6 * self.size.max(other.size)
    }
}

pub struct Collector {
    pub glyphs: Vec<Glyph>,
    /// Where the page starts and ends, upward.
    pub bottom: f64,
    pub top: f64,
    spans: std::vec::IntoIter<String>,
    /// Where the glyphs start that the next of `spans` replaces.
    span_start: usize,
}

impl Collector {
    pub fn new(spans: Vec<String>) -> Self {
        Self { glyphs: Vec::new(), bottom: 0.0, top: 0.0, spans: spans.into_iter(), span_start: 0 }
    }
}

type Done = Result<(), OutputError>;

impl OutputDev for Collector {
    fn output_character(&mut self, at: &Transform, width: f64, spacing: f64, size: f64, text: &str) -> Done {
        let stretch = at.m11.hypot(at.m12).max(f64::MIN_POSITIVE);
        let (cos, sin) = (at.m11 / stretch, at.m12 / stretch);
        let left = at.m31 * cos + at.m32 * sin;
        // Spaced-out letters are still one word, but wider spacing is how some programs set a gap.
        let spacing = if spacing < 0.5 * size { spacing } else { 0.0 };
        self.glyphs.push(Glyph {
            text: if text.is_empty() { char::REPLACEMENT_CHARACTER.into() } else { letters(text) },
            left,
            right: left + (width * size + spacing) * stretch,
            baseline: at.m32 * cos - at.m31 * sin,
            size: (size * at.m21.hypot(at.m22)).abs(),
            degrees: sin.atan2(cos).to_degrees(),
        });
        Ok(())
    }

    fn fill(&mut self, _: &Transform, _: &ColorSpace, _: &[f64], _: &Path) -> Done {
        self.span_start = self.glyphs.len();
        Ok(())
    }

    fn stroke(&mut self, _: &Transform, _: &ColorSpace, _: &[f64], _: &Path) -> Done {
        let text = letters(&self.spans.next().unwrap_or_default());
        let mut replaced = self.glyphs.split_off(self.span_start.min(self.glyphs.len()));
        // A vowel mark has no width, and sits off the baseline of its letter.
        replaced.sort_by_key(|glyph| glyph.right <= glyph.left);
        let whole = replaced.into_iter().reduce(|mut whole, glyph| {
            if glyph.right > glyph.left && whole.is_level_with(&glyph) {
                (whole.left, whole.right) = (whole.left.min(glyph.left), whole.right.max(glyph.right));
            }
            whole
        });
        self.glyphs.extend(whole.map(|whole| Glyph { text, ..whole }));
        Ok(())
    }

    fn begin_page(&mut self, _: u32, paper: &MediaBox, _: Option<(f64, f64, f64, f64)>) -> Done {
        (self.bottom, self.top) = (paper.lly, paper.ury);
        Ok(())
    }

    fn end_page(&mut self) -> Done {
        Ok(())
    }

    fn begin_word(&mut self) -> Done {
        Ok(())
    }

    fn end_word(&mut self) -> Done {
        Ok(())
    }

    fn end_line(&mut self) -> Done {
        Ok(())
    }
}

/// Ligatures and the joining forms of Arabic become the letters that someone would type.
pub fn letters(text: &str) -> String {
    let mut letters = String::new();
    for character in text.chars() {
        match character {
            '\u{FB00}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}' => {
                letters.push_str(std::iter::once(character).nfkc().collect::<String>().trim_start());
            }
            // The bullets of Word's lists, in Symbol and Wingdings.
            '\u{F0B7}' | '\u{F0A7}' => letters.push('•'),
            '\u{E000}'..='\u{F8FF}' => letters.push(char::REPLACEMENT_CHARACTER),
            _ if character.is_whitespace() => letters.push(' '),
            _ if character.is_control() => letters.push(char::REPLACEMENT_CHARACTER),
            _ => letters.push(character),
        }
    }
    letters
}
