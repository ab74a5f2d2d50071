//! From text to lines of glyphs, with right-to-left scripts joined and in order. Widths are in ems.

use std::ops::Range;

use krilla::{
    geom::Point,
    surface::Surface,
    text::{GlyphId, KrillaGlyph},
};
use rustybuzz::{Direction, UnicodeBuffer};
use unicode_bidi::{Level, ParagraphBidiInfo};

use super::fonts::{self, Font};

pub struct Typeface {
    font: &'static Font,
}

/// Text in one font and one writing direction.
struct Run {
    text: String,
    font: &'static Font,
    glyphs: Vec<KrillaGlyph>,
}

/// One line of glyphs, from left to right.
pub struct ShapedLine {
    runs: Vec<Run>,
    pub width: f32,
}

impl Typeface {
    pub fn regular_and_bold() -> Option<[Self; 2]> {
        Some(fonts::built_in()?.each_ref().map(|font| Self { font }))
    }

    pub fn can_draw(&self, c: char) -> bool {
        c.is_whitespace() || self.font_for(c).is_some()
    }

    fn font_for(&self, c: char) -> Option<&'static Font> {
        if self.font.has(c) { Some(self.font) } else { fonts::installed_with(c).filter(|_| !c.is_control()) }
    }

    /// Breaks at line breaks, between words, and within a word that is wider than `width`.
    pub fn wrap(&self, text: &str, width: f32) -> Vec<ShapedLine> {
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let words: Vec<&str> = paragraph.split([' ', '\t']).filter(|word| !word.is_empty()).collect();
            let paragraph = words.join(" ").replace(|c: char| c.is_whitespace() && c != '\u{a0}', " ");
            let level = ParagraphBidiInfo::new(&paragraph, None).paragraph_level;
            let mut rest = paragraph.as_str();
            loop {
                let (line, after) = rest.split_at(self.fitting(rest, width, level));
                lines.push(self.shape(line, level));
                rest = after.trim_start();
                if rest.is_empty() {
                    break;
                }
            }
        }
        lines
    }

    /// How many bytes of `text` go on a line.
    fn fitting(&self, text: &str, width: f32, level: Level) -> usize {
        let fits = |end: &usize| text.get(..*end).is_some_and(|line| self.shape(line, level).width <= width);
        if fits(&text.len()) {
            return text.len();
        }
        let between_words = text.match_indices(' ').map(|(end, _)| end).take_while(fits).last();
        let ends = || text.char_indices().map(|(start, c)| start + c.len_utf8());
        between_words.or_else(|| ends().take_while(fits).last()).or_else(|| ends().next()).unwrap_or_default()
    }

    fn shape(&self, line: &str, level: Level) -> ShapedLine {
        let mut runs = Vec::new();
        if !line.is_empty() {
            let (levels, ranges) = ParagraphBidiInfo::new(line, Some(level)).visual_runs(0..line.len());
            for range in ranges {
                let is_rtl = levels.get(range.start).is_some_and(Level::is_rtl);
                let text = line.get(range).unwrap_or_default();
                let mut pieces = self.by_font(text);
                if is_rtl {
                    pieces.reverse();
                }
                for (piece, font) in pieces {
                    let text = text.get(piece).unwrap_or_default();
                    runs.push(Run { text: text.to_owned(), font, glyphs: Self::glyphs(font, text, is_rtl) });
                }
            }
        }
        ShapedLine { width: runs.iter().map(|run| advance(&run.glyphs)).sum(), runs }
    }

    /// A joiner stays with the letter before it, since it changes that letter's shape.
    fn by_font(&self, text: &str) -> Vec<(Range<usize>, &'static Font)> {
        let mut pieces: Vec<(Range<usize>, &'static Font)> = Vec::new();
        for (start, c) in text.char_indices() {
            let (end, font) = (start + c.len_utf8(), self.font_for(c).unwrap_or(self.font));
            match pieces.last_mut() {
                Some((piece, last)) if std::ptr::eq(*last, font) || matches!(c, '\u{200c}' | '\u{200d}') => {
                    piece.end = end;
                }
                _ => pieces.push((start..end, font)),
            }
        }
        pieces
    }

    fn glyphs(font: &Font, text: &str, is_rtl: bool) -> Vec<KrillaGlyph> {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.guess_segment_properties();
        buffer.set_direction(if is_rtl { Direction::RightToLeft } else { Direction::LeftToRight });
        let shaped = rustybuzz::shape(&font.face, &[], buffer);
        let mut starts: Vec<usize> =
            shaped.glyph_infos().iter().map(|glyph| glyph.cluster as usize).collect();
        starts.sort_unstable();
        let em = |units: i32| units as f32 / font.embedded.units_per_em();
        let glyph = |(info, at): (&rustybuzz::GlyphInfo, &rustybuzz::GlyphPosition)| {
            // The text that a glyph stands for is what copying it gives.
            let start = info.cluster as usize;
            let end =
                starts.get(starts.partition_point(|other| *other <= start)).copied().unwrap_or(text.len());
            KrillaGlyph::new(
                GlyphId::new(info.glyph_id),
                em(at.x_advance),
                em(at.x_offset),
                em(at.y_offset),
                0.0,
                start..end,
                None,
            )
        };
        shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(glyph).collect()
    }

    pub fn draw(&self, surface: &mut Surface, mut start: Point, line: &ShapedLine, size: f32) {
        for Run { text, font, glyphs } in &line.runs {
            surface.draw_glyphs(start, glyphs, font.embedded.clone(), text, size, false);
            start.x += advance(glyphs) * size;
        }
    }
}

fn advance(glyphs: &[KrillaGlyph]) -> f32 {
    glyphs.iter().map(|glyph| glyph.x_advance).sum()
}
