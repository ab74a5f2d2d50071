//! Groups glyphs into lines. These keep the order that they were drawn in, which holds a column together.

use unicode_normalization::char::is_combining_mark;

use super::{
    glyphs::{Collector, Glyph},
    order, signs,
    text::{Break, Line, Page},
};

/// In font sizes: a wider gap is a space, and a longer step down is an empty line.
const WORD_GAP: f64 = 0.15;
const PARAGRAPH_STEP: f64 = 1.8;

pub fn page(collected: Collector) -> Page {
    let mut page = Page { height: collected.top - collected.bottom, ..Page::default() };
    page.climbs = signs::climbs(&collected.glyphs);
    let mut previous: Option<f64> = None;
    for line in group(collected.glyphs) {
        let Some(first) = line.first() else { continue };
        let (baseline, size, is_slanted) = (first.baseline, first.size, first.is_slanted());
        let text = order::reading_order(&left_to_right(line)).trim().to_owned();
        if text.is_empty() {
            continue;
        }
        if is_slanted {
            page.slanted.extend([&text, "\n"]);
            continue;
        }
        let is_apart = |above: f64| (above - baseline).abs() > PARAGRAPH_STEP * size;
        let follows =
            if previous.replace(baseline).is_some_and(is_apart) { Break::Paragraph } else { Break::Line };
        let depth = collected.top - baseline;
        page.lines.push(Line { text, top: depth - 0.8 * size, bottom: depth + 0.2 * size, follows });
    }
    page
}

fn is_mark(glyph: &Glyph) -> bool {
    glyph.text.chars().all(is_combining_mark)
}

fn group(glyphs: Vec<Glyph>) -> Vec<Vec<Glyph>> {
    let mut lines: Vec<Vec<Glyph>> = Vec::new();
    let mut current = 0;
    let (marks, letters): (Vec<_>, Vec<_>) =
        glyphs.into_iter().filter(|glyph| !glyph.text.is_empty()).partition(is_mark);
    for glyph in letters {
        let is_level = |line: &Vec<Glyph>| line.first().is_some_and(|first| first.is_level_with(&glyph));
        if !lines.get(current).is_some_and(is_level) {
            // Some programs come back to a line, to draw what is in another font.
            let touches =
                |other: &Glyph| distance(other, glyph.left) < glyph.size && other.size < 1.5 * glyph.size;
            current = lines
                .iter()
                .rposition(|line| is_level(line) && line.iter().any(touches))
                .unwrap_or(lines.len());
        }
        match lines.get_mut(current) {
            Some(line) => line.push(glyph),
            None => lines.push(vec![glyph]),
        }
    }
    for mark in marks {
        // A mark is drawn from an edge of its letter, so a point just inside the mark tells which that is.
        let is_accent = mark.text.starts_with(|c| c < '\u{370}');
        let middle = (mark.left + mark.right) / 2.0 + if is_accent { -0.05 } else { 0.15 } * mark.size;
        let away = |glyph: &Glyph| distance(glyph, middle) + (glyph.baseline - mark.baseline).abs();
        let letters = lines.iter_mut().flatten().filter(|glyph| glyph.text != " ");
        if let Some(letter) = letters.min_by(|a, b| away(a).total_cmp(&away(b))) {
            letter.text.push_str(&mark.text);
        }
    }
    lines
}

fn distance(glyph: &Glyph, place: f64) -> f64 {
    (glyph.left - place).max(place - glyph.right).max(0.0)
}

/// The text of each glyph, with the gaps as spaces.
fn left_to_right(mut line: Vec<Glyph>) -> Vec<String> {
    line.sort_by(|a, b| a.left.total_cmp(&b.left));
    // Bold is sometimes faked by drawing a letter twice.
    line.dedup_by(|b, a| a.text == b.text && b.left - a.left < 0.3 * (a.right - a.left));
    let spacing = letter_spacing(&line);
    let mut pieces: Vec<String> = Vec::new();
    let mut edge = f64::NEG_INFINITY;
    for glyph in line {
        let is_space = glyph.text == " ";
        if (is_space || glyph.left - edge > (spacing + WORD_GAP) * glyph.size)
            && pieces.last().is_some_and(|last| last != " ")
        {
            pieces.push(" ".to_owned());
        }
        edge = edge.max(glyph.right);
        pieces.extend((!is_space).then_some(glyph.text));
    }
    pieces
}

/// The usual gap between a line's glyphs, in font sizes, so that a spaced-out heading keeps its words whole.
fn letter_spacing(line: &[Glyph]) -> f64 {
    let mut gaps: Vec<f64> =
        line.iter().zip(line.iter().skip(1)).map(|(a, b)| (b.left - a.right) / b.size).collect();
    gaps.sort_by(f64::total_cmp);
    gaps.get(gaps.len() / 3)
        .copied()
        .filter(|gap| gaps.len() >= 3 && (0.0..0.55).contains(gap))
        .unwrap_or(0.0)
}
