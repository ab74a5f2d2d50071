//! Finds a start, an end and a length whose names say nothing, by the way that their values add up.

use super::hours::agree;
use super::units::UNITS;
use super::values::duration::{self, DAY, WrittenDuration};
use super::values::notation::Notation;
use super::values::text::digits;
use super::{Column, Mapping, guess};
use crate::files::table::{Record, text::trim};

/// Of each kind. Trying every combination in a wide table would be slow.
const COLUMNS_TO_TRY: usize = 8;

pub fn guess(mapping: &mut Mapping, rows: &[Record]) {
    if mapping.contains(&Some(Column::EndDate)) {
        return;
    }
    let time = |cell: &str| Notation::Dotted.time(cell).filter(|_| digits(cell).is_none());
    let starts = candidates(mapping, rows, &[Column::StartTime], time);
    let ends = candidates(mapping, rows, &[Column::EndTime], time);
    let lengths = candidates(mapping, rows, Column::LENGTHS, duration::parse);
    for (start, start_times) in &starts {
        // Were they apart, the start and the length could change places and still add up.
        for (end, end_times) in ends.iter().filter(|(end, _)| *end == start + 1) {
            for (length, written) in lengths.iter().filter(|(length, _)| length != start && length != end) {
                let checks =
                    start_times.iter().zip(end_times).zip(written).filter_map(|((from, to), written)| {
                        let elapsed = (*to)?.signed_duration_since((*from)?).as_seconds_f64().rem_euclid(DAY);
                        Some(elapsed > 0.0 && fits((*written)?, elapsed))
                    });
                if checks.clone().filter(|fits| *fits).count() * 2 > checks.count() {
                    guess::assign(mapping, *start, Column::StartTime);
                    guess::assign(mapping, *end, Column::EndTime);
                    guess::assign(mapping, *length, Column::Duration);
                    return;
                }
            }
        }
    }
}

/// The columns with one of these meanings, or else the free ones that `parse` reads, with their values.
fn candidates<T>(
    mapping: &Mapping,
    rows: &[Record],
    meanings: &[Column],
    parse: impl Fn(&str) -> Option<T>,
) -> Vec<(usize, Vec<Option<T>>)> {
    let is_named = mapping.iter().flatten().any(|column| meanings.contains(column));
    let values = |index: usize| rows.iter().map(|row| parse(trim(row.cells.get(index)?))).collect::<Vec<_>>();
    mapping
        .iter()
        .enumerate()
        .filter(|(_, column)| column.map_or(!is_named, |column| meanings.contains(&column)))
        .map(|(index, _)| (index, values(index)))
        .filter(|(_, values)| values.iter().any(Option::is_some))
        .take(COLUMNS_TO_TRY)
        .collect()
}

fn fits(written: WrittenDuration, elapsed: f64) -> bool {
    match written {
        WrittenDuration::Number(number) => UNITS.iter().any(|(unit, _)| agree(number * unit, elapsed)),
        WrittenDuration::Exact(seconds)
        | WrittenDuration::TwoPart(seconds)
        | WrittenDuration::TimeOfDay(seconds) => agree(seconds, elapsed),
    }
}
