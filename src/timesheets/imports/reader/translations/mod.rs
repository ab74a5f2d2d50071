//! Other projects' words in each language that they ship, as tables with a row for each language.
//!
//! A heading is a column's `key`, or names another kind of word. `|` parts several words in one cell.

pub const KIMAI: &str = include_str!("kimai.tsv");
pub const REDMINE: &str = include_str!("redmine.tsv");
pub const MONTHS: &str = include_str!("months.tsv");

/// Each row's words, with their headings.
pub fn rows(table: &'static str) -> impl Iterator<Item = Vec<(&'static str, &'static str)>> {
    let mut lines = table.lines().filter(|line| !line.starts_with('#'));
    let headings = lines.next().unwrap_or_default();
    lines.map(move |line| {
        let cells = headings.split('\t').zip(line.split('\t')).filter(|(_, cell)| !cell.is_empty());
        cells.flat_map(|(heading, cell)| cell.split('|').map(move |word| (heading, word))).collect()
    })
}

/// The words under one heading, in all languages.
pub fn words(table: &'static str, wanted: &'static str) -> impl Iterator<Item = &'static str> {
    rows(table).flatten().filter(move |(heading, _)| *heading == wanted).map(|(_, word)| word)
}
