//! Two people's edits of one table of lines, put together after a conflict.
//!
//! A line is known by what it said when the form was drawn, and never by its place. One that the other person has
//! changed since is known by the part that they left: its description, or its quantity and price.

use super::MAX_LINES;
use crate::input::{DrawnValues, Field, Fields};

/// A description, a quantity, a unit price and any further columns, as their inputs hold them.
pub(super) type LineText = Vec<String>;

fn is_blank(line: &LineText) -> bool {
    line.iter().take(3).all(String::is_empty)
}

pub(super) struct Merge {
    /// The saved lines in their places, with the sender's changes, and then the sender's new ones.
    pub lines: Vec<LineText>,
    /// The saved lines in which the sender's value replaces one that the other person has just changed.
    pub replaced: Vec<LineText>,
    /// Whether the sender changed a line that has been removed, or changed in every part. Theirs is then added.
    pub has_orphan: bool,
}

/// One row of the posted form.
struct PostedLine<'a> {
    names: Vec<String>,
    mine: LineText,
    drawn: &'a DrawnValues,
}

impl PostedLine<'_> {
    /// For each part of `line`, whether the row showed that when it was drawn.
    fn showed_parts(&self, line: &LineText) -> Vec<bool> {
        self.names.iter().zip(line).map(|(name, text)| self.drawn.showed(name, text)).collect()
    }

    fn showed(&self, line: &LineText) -> bool {
        !self.showed_parts(line).contains(&false)
    }

    fn was_blank(&self) -> bool {
        self.names.iter().take(3).all(|name| self.drawn.showed(name, ""))
    }

    /// Each part from whoever changed it, and whether both changed one part in different ways.
    fn merged_with(&self, theirs: &LineText) -> (LineText, bool) {
        let (i_left, they_left) = (self.showed_parts(&self.mine), self.showed_parts(theirs));
        let parts = 0..self.names.len();
        let line: LineText = parts
            .clone()
            .map(|part| if i_left[part] { &theirs[part] } else { &self.mine[part] }.clone())
            .collect();
        let has_clash = parts.into_iter().any(|part| !they_left[part] && line[part] != theirs[part]);
        (line, has_clash)
    }
}

pub(super) fn names(columns: &[Field], row: usize) -> Vec<String> {
    columns.iter().map(|field| field.numbered(row)).collect()
}

impl Merge {
    pub(super) fn of(columns: &[Field], posted: &Fields, saved: &[LineText]) -> Merge {
        let drawn = DrawnValues::of(posted);
        let mut merge = Merge { lines: saved.to_vec(), replaced: Vec::new(), has_orphan: false };
        let mut unclaimed: Vec<usize> = (0..saved.len()).collect();
        let mut claim = |is_it: &dyn Fn(&LineText) -> bool| {
            Some(unclaimed.remove(unclaimed.iter().position(|place| is_it(&saved[*place]))?))
        };
        let rows =
            (1..=MAX_LINES).map(|row| names(columns, row)).filter(|names| posted.get(&names[0]).is_some());
        // Lines that are as they were drawn go first, so that none is mistaken for a changed one.
        let mut unmatched: Vec<PostedLine> = Vec::new();
        for names in rows {
            let mine: LineText =
                names.iter().map(|name| posted.get(name).unwrap_or_default().to_owned()).collect();
            let row = PostedLine { names, mine, drawn: &drawn };
            match claim(&|line| row.showed(line)) {
                Some(place) => merge.lines[place] = row.mine,
                None => unmatched.push(row),
            }
        }
        for row in unmatched {
            if is_blank(&row.mine) || claim(&|line| *line == row.mine).is_some() {
                continue;
            }
            let changed_since = claim(&|line| !row.was_blank() && row.showed_parts(line)[0])
                .or_else(|| claim(&|line| !row.was_blank() && row.showed_parts(line)[1..3] == [true; 2]));
            if let Some(place) = changed_since {
                let (line, has_clash) = row.merged_with(&saved[place]);
                merge.replaced.extend(has_clash.then(|| saved[place].clone()));
                merge.lines[place] = line;
            } else if !row.showed(&row.mine) {
                merge.has_orphan |= !row.was_blank();
                merge.lines.push(row.mine);
            }
        }
        merge
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COLUMNS: &[Field] = &[Field::new("d", ""), Field::new("q", ""), Field::new("p", "")];

    /// Each list is of lines such as `A1`, for one A at the price of 1. A dash is an empty row.
    fn merged(drawn: &str, mine: &str, theirs: &str) -> (String, bool) {
        let lines = |list: &str| -> Vec<LineText> {
            let line = |text: &str| vec![text[..1].replace('-', ""), String::new(), text[1..].to_owned()];
            list.split(' ').map(line).collect()
        };
        let cells =
            |list| (1..).zip(lines(list)).flat_map(|(row, line)| names(COLUMNS, row).into_iter().zip(line));
        let (mut values, mut posted) = (DrawnValues::default(), Fields::default());
        cells(drawn).for_each(|(name, text)| values.add(&name, &text));
        cells(mine).for_each(|(name, text)| posted.push(name, text));
        let merge = Merge::of(COLUMNS, &posted.with(DrawnValues::FIELD, values.encode()), &lines(theirs));
        let kept: Vec<String> =
            merge.lines.iter().map(|line| line.concat()).filter(|line| !line.is_empty()).collect();
        (kept.join(" "), merge.has_orphan || !merge.replaced.is_empty())
    }

    #[test]
    fn each_part_of_a_line_comes_from_whoever_changed_it() {
        for (drawn, mine, theirs, expected, has_clash) in [
            ("A1", "A1 B2", "A1 C3", "A1 C3 B2", false),
            ("A1 B2", "A1 B5", "B2", "B5", false),
            ("A1 B2", "- B2", "A1 B7 C3", "B7 C3", false),
            ("A1 A1", "A1 A2", "C3 A1 A1", "C3 A1 A2", false),
            ("A1", "A1 B2", "A1 B2", "A1 B2", false),
            ("A1", "A2", "A3", "A2", true),
            ("A1", "A2", "B1", "B2", false),
            ("A1", "B1", "A2", "B2", false),
            ("A1", "A1 C4", "A2", "A2 C4", false),
            ("A1 A2", "A5 A2", "A2", "A2 A5", true),
            ("A1", "A2", "B3", "B3 A2", true),
            ("A1", "-", "A3", "A3", false),
        ] {
            assert_eq!(
                merged(drawn, mine, theirs),
                (expected.to_owned(), has_clash),
                "{drawn}: {mine} / {theirs}"
            );
        }
    }
}
