//! People often write a date only on the day's first row.

use super::Column;
use super::header::{Header, RowKind, mentions_a_total};
use crate::files::table::Record;

#[derive(Default)]
pub struct DateAbove {
    /// As written. Empty where there is none to pass on.
    text: String,
    /// How many rows gave the same date again, which shows that this sheet does not leave dates out.
    pub repeats: u64,
}

impl DateAbove {
    /// Takes each row in turn, and gives the date that an entry without one would get.
    pub fn pass(&mut self, header: &Header, record: &Record, kind: RowKind) -> Option<&str> {
        match (kind, header.cell(record, Column::Date)) {
            (RowKind::Entry | RowKind::Unused, Some(date)) => {
                self.repeats += u64::from(matches!(kind, RowKind::Entry) && self.text == date);
                date.clone_into(&mut self.text);
            }
            // With a date, a day's total would count its hours again.
            (RowKind::Entry, None) if !record.filled().any(mentions_a_total) => {
                return Some(self.text.as_str()).filter(|date| !date.is_empty());
            }
            (RowKind::Total, _) => self.text.clear(),
            _ => {}
        }
        None
    }
}
