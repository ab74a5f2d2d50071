//! Takes what belongs to the paper out of the flow of the text: running headers and footers, page numbers,
//! watermarks and a screenplay's marks of continuation. A phrase is then whole across a page break.
//!
//! A line of the body may repeat too. So a header must also stand at the page's edge, at the same height as
//! on the pages around it, and further from the body than the body's lines are from each other.

use std::collections::HashSet;

use super::text::Page;

const MOST_ROWS: usize = 4;
/// How many pages each way are compared. Left and right pages may differ, and so may chapters.
const NEARBY: usize = 4;
/// The share of the page's height, at each end, that may be margin.
const MARGIN: f64 = 0.17;
/// In points. A row that starts nearer the edge than this is outside the usual margin of an inch.
const OUTER_MARGIN: f64 = 66.0;
const PAGE_WORDS: [&str; 16] = [
    "page",
    "p",
    "of",
    "seite",
    "von",
    "página",
    "pagina",
    "de",
    "di",
    "sur",
    "стр",
    "из",
    "صفحة",
    "الصفحة",
    "من",
    "עמוד",
];

/// The lines that stand side by side. Places are measured inward from one edge of the page.
struct Row {
    lines: Vec<usize>,
    text: String,
    near: f64,
    far: f64,
}

impl Row {
    fn height(&self) -> f64 {
        self.far - self.near
    }

    fn numbers(&self) -> Vec<i64> {
        let runs = self.text.split(|c| digit(c).is_none()).filter(|run| !run.is_empty());
        runs.map(|run| run.chars().filter_map(digit).take(9).fold(0, |sum, digit| sum * 10 + digit)).collect()
    }

    fn is_page_number(&self) -> bool {
        let text = self.text.to_lowercase();
        let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        matches!(self.numbers()[..], [..1000] | [..1000, ..1000])
            && words.all(|word| PAGE_WORDS.contains(&word))
    }

    /// Whether one of its numbers has gone up by `pages` in `other`.
    fn counts_to(&self, other: &Self, pages: i64) -> bool {
        let later = other.numbers();
        self.numbers().iter().any(|number| later.contains(&(number + pages)))
    }
}

/// Western, Arabic, Persian and Devanagari digits.
fn digit(c: char) -> Option<i64> {
    let mut values =
        ['0', '٠', '۰', '०'].into_iter().map(|zero| i64::from(c as u32) - i64::from(zero as u32));
    values.find(|value| (0..10).contains(value))
}

fn without_numbers(text: &str) -> String {
    text.replace(|c: char| c.is_numeric() || c.is_whitespace(), "")
}

/// Returns what was taken, each text once, as a docx has its header once.
pub fn take(pages: &mut [Page]) -> String {
    let mut taken = Vec::new();
    let watermarks: Vec<bool> = (0..pages.len())
        .map(|at| nearby(at, pages.len()).any(|other| pages[other].slanted == pages[at].slanted))
        .collect();
    for from_top in [true, false] {
        let rows: Vec<Vec<Row>> = pages.iter().map(|page| rows(page, from_top)).collect();
        let edge = Edge::new(&rows, from_top);
        for (at, page) in pages.iter_mut().enumerate() {
            remove(page, &rows[at][..edge.running_rows(at, page.height)], &mut taken);
        }
    }
    let mut speech_goes_on = false;
    for (page, is_watermark) in pages.iter_mut().zip(watermarks) {
        let is_mark = |row: &Row| {
            let letters = row.text.replace(|c: char| !c.is_alphabetic(), "");
            let is_cue = letters.to_uppercase().ends_with("CONTD") || row.text.ends_with("(CONTINUED)");
            letters == "CONTINUED" || (speech_goes_on && is_cue)
        };
        let head: Vec<Row> = rows(page, true).into_iter().take(2).take_while(is_mark).collect();
        remove(page, &head, &mut taken);
        let is = |row: &Row, mark: &str| row.text.eq_ignore_ascii_case(mark);
        let is_mark = |row: &Row| is(row, "(MORE)") || is(row, "(CONTINUED)");
        let foot: Vec<Row> = rows(page, false).into_iter().take(2).take_while(is_mark).collect();
        speech_goes_on = foot.iter().any(|row| is(row, "(MORE)"));
        remove(page, &foot, &mut taken);
        if is_watermark {
            taken.extend(std::mem::take(&mut page.slanted).lines().map(str::to_owned));
        }
    }
    let mut seen = HashSet::new();
    taken.into_iter().filter(|text| seen.insert(text.clone())).map(|text| text + "\n").collect()
}

fn remove(page: &mut Page, rows: &[Row], taken: &mut Vec<String>) {
    let mut lines: Vec<usize> = rows.iter().flat_map(|row| row.lines.iter().copied()).collect();
    lines.sort_unstable();
    for (removed, at) in lines.into_iter().enumerate() {
        let text = page.lines.remove(at - removed).text;
        // The same header with the next page's number is nothing new to check.
        let key = without_numbers(&text);
        if !taken.iter().rev().take(NEARBY * MOST_ROWS).any(|known| without_numbers(known) == key) {
            taken.push(text);
        }
    }
}

fn nearby(at: usize, count: usize) -> impl Iterator<Item = usize> {
    (at.saturating_sub(NEARBY)..count.min(at + NEARBY + 1)).filter(move |other| *other != at)
}

fn rows(page: &Page, from_top: bool) -> Vec<Row> {
    let mut lines: Vec<Row> = Vec::new();
    for (at, line) in page.lines.iter().enumerate() {
        let near = if from_top { line.top } else { page.height - line.bottom };
        lines.push(Row { lines: vec![at], text: String::new(), near, far: near + line.bottom - line.top });
    }
    lines.sort_by(|a, b| a.near.total_cmp(&b.near));
    lines.dedup_by(|line, row| {
        let is_level = line.near - row.near < 0.4 * row.height().min(line.height());
        if is_level {
            row.lines.append(&mut line.lines);
        }
        is_level
    });
    for row in &mut lines {
        let mut texts: Vec<&str> = row.lines.iter().map(|at| page.lines[*at].text.as_str()).collect();
        // Which of them Poppler reads first depends on the rest of the page.
        texts.sort_unstable();
        row.text = texts.join(" ");
    }
    lines
}

/// Every page's rows, from the top or from the bottom.
struct Edge<'a> {
    rows: &'a [Vec<Row>],
    is_top: bool,
    usual_gap: f64,
    usual_height: f64,
}

impl<'a> Edge<'a> {
    fn new(rows: &'a [Vec<Row>], is_top: bool) -> Self {
        let ranked = |mut values: Vec<f64>, part: usize| {
            values.sort_by(f64::total_cmp);
            values.get(values.len() / part).copied().unwrap_or_default()
        };
        let gaps = rows.iter().flat_map(|rows| rows.windows(2)).map(|pair| pair[1].near - pair[0].far);
        let usual_height = ranked(rows.iter().flatten().map(Row::height).collect(), 2);
        Self { rows, is_top, usual_gap: ranked(gaps.collect(), 4).min(2.0 * usual_height), usual_height }
    }

    /// How many rows at this edge of a page are not its body.
    fn running_rows(&self, at: usize, height: f64) -> usize {
        let rows = &self.rows[at];
        let mut count = 0;
        let mut widest = 0.0;
        for (index, row) in rows.iter().enumerate().take(MOST_ROWS) {
            let repeats = self.repeats(at, row);
            if row.far > MARGIN * height || (repeats == 0 && !self.is_running_alone(at, row)) {
                break;
            }
            let gap = match rows.get(index + 1) {
                Some(next) => next.near - row.far,
                None if index == 0 => height,
                None => break,
            };
            // Double spacing leaves a header no further off than a line, but more pages then vouch for it.
            let is_sure = repeats > 1 || (repeats > 0 && row.is_page_number());
            let body_gap = if is_sure { 0.0 } else { self.usual_gap.max(0.0) };
            if gap > body_gap + 0.3 * row.height().min(self.usual_height) && gap > widest {
                (count, widest) = (index + 1, gap);
            }
        }
        count
    }

    /// How many pages nearby have this row in this place. None count if most have their body there.
    fn repeats(&self, at: usize, row: &Row) -> usize {
        let mut level = 0;
        let mut same = 0;
        for page in nearby(at, self.rows.len()) {
            let mut rows = self.rows[page].iter().take(MOST_ROWS);
            let Some(other) = rows.find(|other| (other.near - row.near).abs() < 0.4 * row.height()) else {
                continue;
            };
            let counts = row.counts_to(other, page as i64 - at as i64);
            let is_alike = without_numbers(&row.text) == without_numbers(&other.text);
            // "Scene 2" counts too, but is a heading, inside the margins or in larger type.
            let may_count = match self.is_top {
                true => {
                    row.is_page_number()
                        || (self.is_in_outer_margin(row) && (is_alike || row.lines.len() > 1))
                }
                false => is_alike || row.lines.len() > 1,
            };
            level += 1;
            same += usize::from(row.text == other.text || (counts && may_count));
        }
        if same * 3 >= level { same } else { 0 }
    }

    fn is_in_outer_margin(&self, row: &Row) -> bool {
        row.near < OUTER_MARGIN && row.height() < 1.15 * self.usual_height
    }

    /// A first page often has no header or number, so in a short file the second page's are not repeated.
    fn is_running_alone(&self, at: usize, row: &Row) -> bool {
        let starts_further_in =
            |page: usize| self.rows[page].first().is_none_or(|first| first.near > row.far);
        let is_above_all = self.is_top && at > 0 && nearby(at, self.rows.len()).all(starts_further_in);
        self.rows.len() > 1 && (row.is_page_number() || (is_above_all && self.is_in_outer_margin(row)))
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::text::{Break, Line},
        *,
    };

    /// What is taken from pages that have these lines, each at its height, above a body.
    fn taken(heads: &[&[(f64, &str)]]) -> String {
        let page = |(at, head): (usize, &&[(f64, &str)])| {
            let body = (0..9).map(|line| (100.0 + 12.0 * f64::from(line), "body ".repeat(at + 1)));
            let lines = head.iter().map(|(top, text)| (*top, text.to_string())).chain(body);
            let lines = lines.map(|(top, text)| Line { text, top, bottom: top + 12.0, follows: Break::Line });
            Page { lines: lines.collect(), height: 792.0, ..Page::default() }
        };
        take(&mut heads.iter().enumerate().map(page).collect::<Vec<_>>())
    }

    #[test]
    fn headers_are_taken_once() {
        assert_eq!(taken(&[&[(36.0, "Ferry, page 9")], &[(36.0, "Ferry, page 10")]]), "Ferry, page 9\n");
        assert_eq!(taken(&[&[], &[(36.0, "Ferry")]]), "Ferry\n");
        assert_eq!(taken(&[&[(750.0, "- ١ -")], &[(750.0, "- ٢ -")]]), "- ١ -\n");
        let [left, right] = [[(36.0, "Ferry")], [(36.0, "Mara Voss")]];
        assert_eq!(taken(&[&left, &right, &left, &right]), "Ferry\nMara Voss\n");
        let both = [(30.0, "Ferry"), (42.0, "Draft"), (76.0, "INT. PIER")];
        assert_eq!(taken(&[&both, &both]), "Ferry\nDraft\n");
    }

    #[test]
    fn the_body_stays_though_it_repeats() {
        assert_eq!(taken(&[&[(88.0, "MARA")], &[(88.0, "MARA")], &[(88.0, "MARA")]]), "");
        assert_eq!(taken(&[&[(72.0, "Scene 1")], &[(72.0, "Scene 2")]]), "");
        assert_eq!(taken(&[&[], &[(88.0, "MARA (CONT'D)")]]), "");
        let heads = ["Later.", "Dawn.", "Later.", "Noon.", "Dusk."].map(|text| [(72.0, text)]);
        assert_eq!(taken(&heads.each_ref().map(|head| &head[..])), "");
    }
}
