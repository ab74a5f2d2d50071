//! Puts Poppler's lines in the order that they were drawn in. That is the order of the document's own text,
//! while Poppler's guess from the layout mixes up table cells, justified columns and a screenplay's speeches.

use std::collections::{HashMap, HashSet};

use unicode_normalization::char::is_combining_mark;

use super::{
    boxes::{Area, Run, Word},
    order::is_leftward,
    spelling,
    text::{Break, Line, Page},
};
use crate::review::extract::model::as_footnote_mark;

/// `drawn` has the boxes of the page's words, in the order of drawing.
pub fn page(height: f64, mut runs: Vec<Run>, drawn: &[Area]) -> Page {
    number_words(&mut runs, drawn);
    runs.iter_mut().for_each(raise_footnote_marks);
    let mut runs: Vec<Run> = reunite(runs).into_iter().flat_map(|run| part_cells(run, drawn)).collect();
    runs.sort_by_cached_key(|run| run.words.iter().map(|word| word.drawn).min());
    runs.dedup_by(|next, run| {
        let goes_on = is_rest_of(next, run);
        if goes_on {
            run.words.append(&mut next.words);
        }
        goes_on
    });

    let mut page = Page { height, ..Page::default() };
    let is_mostly_upright = runs.iter().filter(|run| is_sideways(run)).count() * 2 < runs.len();
    let mut previous: Option<(Area, Option<Area>)> = None;
    for run in runs {
        let text = spelling::line(&run.words);
        let area = run.area();
        if text.is_empty() {
            continue;
        }
        if is_mostly_upright && is_sideways(&run) {
            page.slanted.extend([&text, "\n"]);
            continue;
        }
        let follows = match previous {
            Some((above, _)) if above.gap_to(area) > 0.5 * above.height().min(area.height()) => {
                Break::Paragraph
            }
            Some((_, wraps_in)) if wraps_in == Some(run.block) && text.starts_with(is_unspaced) => {
                Break::Wrap
            }
            _ => Break::Line,
        };
        let is_full =
            run.block.right - area.right < 1.5 * area.height() && area.width() > 5.0 * area.height();
        previous = Some((area, (is_full && text.ends_with(is_unspaced)).then_some(run.block)));
        page.lines.push(Line { text, top: area.top, bottom: area.bottom, follows });
    }
    page
}

fn number_words(runs: &mut [Run], drawn: &[Area]) {
    let column = |area: Area| (area.left * 10.0).round() as i64;
    let mut starts: HashMap<i64, Vec<usize>> = HashMap::new();
    for (at, area) in drawn.iter().enumerate() {
        starts.entry(column(*area)).or_default().push(at);
    }
    let mut latest = 0;
    for word in runs.iter_mut().flat_map(|run| &mut run.words) {
        let away = |at: &usize| (drawn[*at].middle() - word.area.middle()).abs();
        let near = starts.get(&column(word.area)).into_iter().flatten().copied();
        let nearest =
            near.filter(|at| away(at) < word.area.height()).min_by(|a, b| away(a).total_cmp(&away(b)));
        latest = nearest.unwrap_or(latest);
        word.drawn = latest;
    }
}

/// They are smaller than a word beside them, and stand higher.
fn raise_footnote_marks(run: &mut Run) {
    let areas: Vec<Area> = run.words.iter().map(|word| word.area).collect();
    for (at, word) in run.words.iter_mut().enumerate() {
        let is_raised_beside = |other: &Area| {
            word.area.height() < 0.9 * other.height()
                && word.area.bottom < other.bottom - 0.2 * other.height()
                && word.area.gap_to(*other) < 0.15 * other.height()
        };
        if areas.iter().skip(at.saturating_sub(1)).take(3).any(is_raised_beside)
            && let Some(mark) = as_footnote_mark(&word.text)
        {
            word.text = mark;
        }
    }
}

fn has(run: &Run, test: fn(char) -> bool) -> bool {
    run.words.iter().any(|word| word.text.contains(test))
}

/// Poppler starts another line where glyphs overlap, as vowel marks and the halves of a ligature do.
fn reunite(runs: Vec<Run>) -> Vec<Run> {
    let (marked, mut whole): (Vec<Run>, Vec<Run>) =
        runs.into_iter().partition(|run| has(run, |c| is_leftward(c) || is_combining_mark(c)));
    let mut joined: Vec<(Area, Run)> = Vec::new();
    for mut run in marked {
        let area = run.area();
        let count = run.words.len();
        for (_, part) in joined.extract_if(.., |(other, _)| other.is_beside(area, 0.5)) {
            run.words.extend(part.words);
        }
        if run.words.len() > count {
            // A glyph with no width belongs before the letter that starts where it stands.
            let place = |word: &Word| word.area.left + word.area.width().min(1.0);
            run.words.sort_by(|a, b| place(a).total_cmp(&place(b)));
        }
        joined.push((run.area(), run));
    }
    whole.extend(joined.into_iter().map(|(_, run)| run));
    whole
}

/// Poppler makes one line of cells that stand close. Other lines were drawn between those, as they may be
/// where a program comes back to add a word in another font. But a cell's edge is wider than a space, or
/// those lines keep to either side of it.
fn part_cells(run: Run, drawn: &[Area]) -> Vec<Run> {
    let own: HashSet<usize> = run.words.iter().map(|word| word.drawn).collect();
    let is_interrupted = |a: &Word, b: &Word| {
        (a.drawn.min(b.drawn)..a.drawn.max(b.drawn)).filter(|at| !own.contains(at)).nth(1).is_some()
    };
    let pairs = || run.words.iter().zip(run.words.iter().skip(1));
    let spaces = pairs().filter(|(a, b)| !is_interrupted(a, b)).map(|(a, b)| a.area.gap_to(b.area));
    let mut spaces: Vec<f64> = spaces.filter(|gap| *gap > 1.0).collect();
    spaces.sort_by(f64::total_cmp);
    let gaps = pairs().map(|(a, b)| a.area.gap_to(b.area)).filter(|gap| *gap > 1.0);
    let narrowest = gaps.reduce(f64::min).filter(|_| run.words.len() > 2);
    let space = spaces.get(spaces.len() / 2).copied().or(narrowest).unwrap_or(0.25 * run.area().height());

    let starts_cell = |at: usize| {
        let (left, right) = run.words.split_at(at);
        let (Some(last), Some(next)) = (left.last(), right.first()) else { return true };
        let gap = last.area.gap_to(next.area);
        if gap <= 0.5 * space || !is_interrupted(last, next) {
            return false;
        }
        let is_before = |some: &[Word], others: &[Word]| {
            some.iter().map(|word| word.drawn).max() < others.iter().map(|word| word.drawn).min()
        };
        let edge = (last.area.right + next.area.left) / 2.0;
        let between = drawn.get(last.drawn.min(next.drawn)..last.drawn.max(next.drawn)).unwrap_or_default();
        let is_crossed = between.iter().any(|word| word.left < edge && edge < word.right);
        gap > 1.1 * space || (!is_crossed && (is_before(left, right) || is_before(right, left)))
    };
    let starts: Vec<bool> = (0..run.words.len()).map(starts_cell).collect();
    let mut cells: Vec<Run> = Vec::new();
    for (word, starts_cell) in run.words.into_iter().zip(starts) {
        match cells.last_mut().filter(|_| !starts_cell) {
            Some(cell) => cell.words.push(word),
            None => cells.push(Run { words: vec![word], block: run.block }),
        }
    }
    cells
}

/// Poppler ends a line at the wide spaces of justified text.
fn is_rest_of(next: &Run, run: &Run) -> bool {
    let (area, before) = (next.area(), run.area());
    area.left > before.right && area.is_beside(before, 3.0) && has(next, is_leftward) == has(run, is_leftward)
}

fn is_sideways(run: &Run) -> bool {
    let letters: usize =
        run.words.iter().map(|word| word.text.chars().filter(|c| c.is_alphabetic()).count()).sum();
    letters > 5 && run.area().height() > 2.0 * run.area().width() && !has(run, is_unspaced)
}

/// Thai, Lao, Japanese and Chinese.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{E01}'..='\u{EFF}' | '\u{3041}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}')
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads words that are drawn in this order, each at a column and row, where Poppler makes a row a line.
    fn read(words: &[(&str, u8, u8)]) -> String {
        let area = |&(text, column, row): &(&str, u8, u8)| {
            let (left, top) = (6.0 * f64::from(column), 12.0 * f64::from(row));
            Area { left, top, right: left + 6.0 * text.len() as f64, bottom: top + 12.0 }
        };
        let mut seen = words.to_vec();
        seen.sort_by_key(|(_, column, row)| (*row, *column));
        let word = |word: &(&str, u8, u8)| Word { text: word.0.to_owned(), area: area(word), drawn: 0 };
        let line = |row: &[(&str, u8, u8)]| Run { words: row.iter().map(word).collect(), ..Run::default() };
        let runs = seen.chunk_by(|a, b| a.2 == b.2).map(line).collect();
        page(792.0, runs, &words.iter().map(area).collect::<Vec<_>>()).words().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn cells_a_space_apart_are_read_one_after_the_other() {
        let cells = [("a", 0, 0), ("miracle", 2, 0), ("cure", 0, 1), ("now", 5, 1), ("Mara", 10, 0)];
        assert_eq!(read(&cells), "a miracle cure now Mara");
    }

    #[test]
    fn a_word_that_is_drawn_later_stays_in_its_line() {
        let lines = [("a", 0, 0), ("cure", 10, 0), ("for", 0, 1), ("all", 4, 1), ("miracle", 2, 0)];
        assert_eq!(read(&lines), "a miracle cure for all");
    }
}
