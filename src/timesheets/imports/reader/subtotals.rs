//! A row that took the date above may be no work of its own, but the sum of the rows above it.

use chrono::NaiveDate;

use super::{Problem, Row};

#[derive(Default)]
pub struct Subtotals {
    date: Option<NaiveDate>,
    /// Each since the last row that looked like its sum.
    day: Sum,
    period: Sum,
}

#[derive(Default)]
struct Sum {
    rows: u64,
    seconds: i64,
}

impl Sum {
    fn is(&self, row: &Row) -> bool {
        self.rows > 1 && self.seconds == i64::from(row.seconds)
    }

    fn add(&mut self, row: &Row) {
        self.rows += 1;
        self.seconds += i64::from(row.seconds);
    }
}

impl Subtotals {
    /// Takes each row in turn. 1, 2 and 3 hours may well be three pieces of work, so it only warns.
    pub fn doubt(&mut self, row: &Row, took_its_date: bool) -> Option<Problem> {
        if self.date.replace(row.date) != Some(row.date) {
            self.day = Sum::default();
        }
        let may_be_a_sum = took_its_date && row.start.is_none();
        if may_be_a_sum && self.day.is(row) {
            self.day = Sum::default();
        } else if may_be_a_sum && self.period.is(row) {
            self.period = Sum::default();
        } else {
            self.day.add(row);
            self.period.add(row);
            return None;
        }
        let message = "This row has no date, and its hours are the sum of the rows above. It was read as work of \
                       its own. If it is a total, remove it, or its hours count twice.";
        Some(Problem::on_line(row.line, message))
    }
}
