//! Keeps a workbook from giving the same hours twice, through a sheet that copies others or sums them up.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::ops::ControlFlow;

use chrono::Datelike;

use super::super::survey::Lines;
use super::super::{Item, Problem, ReadError, Row};
use super::{Sheet, rows};
use crate::files::table::Table;
use crate::format;

/// A summary rounds each of its figures, at worst to a tenth of an hour.
const ROUNDING_SECONDS: i64 = 180;

/// Rows, people and days are kept as hashes, so that memory does not grow with their text.
#[derive(Default)]
pub struct Repeats {
    hasher: RandomState,
    rows: HashMap<u64, Count>,
    totals: Totals,
}

/// Identical rows on one sheet all count, so a later sheet repeats only as many as were taken.
#[derive(Default)]
struct Count {
    taken: u32,
    on_this_sheet: u32,
    view: u32,
}

/// Each person's seconds.
#[derive(Default)]
struct Totals {
    days: HashMap<u64, i64>,
    months: HashMap<u64, i64>,
}

impl Totals {
    fn add(&mut self, hasher: &RandomState, row: &Row) {
        let who = row.person.as_ref().or(row.email.as_ref());
        *self.days.entry(hasher.hash_one((who, row.date))).or_default() += i64::from(row.seconds);
        *self.months.entry(hasher.hash_one((who, row.date.with_day(1)))).or_default() +=
            i64::from(row.seconds);
    }

    fn sums_up(&self, taken: &Self) -> bool {
        let all_match = |own: &HashMap<u64, i64>, taken: &HashMap<u64, i64>| {
            own.iter()
                .all(|(key, own)| taken.get(key).is_some_and(|sum| (sum - own).abs() <= ROUNDING_SECONDS))
        };
        // Two weeks of one month may have the same sum, so only one date for each month counts as monthly.
        let is_monthly = self.days.len() == self.months.len();
        !self.days.is_empty()
            && (all_match(&self.days, &taken.days) || (is_monthly && all_match(&self.months, &taken.months)))
    }
}

impl Repeats {
    /// Reads the sheet, without the hours that earlier sheets gave.
    pub fn read(
        &mut self,
        table: &mut dyn Table,
        sheet: &Sheet,
        may_sum_up: bool,
        person: Option<&str>,
        sink: &mut dyn FnMut(Item) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, ReadError> {
        let warning = |line: u64, message: &str| Item::Warning(Problem::on_line(line.max(1), message));
        if may_sum_up {
            let totals = self.totals_of(table, sheet, person)?;
            if totals.sums_up(&self.totals) {
                return Ok(sink(warning(
                    1,
                    "This sheet was left out. It sums up hours that other sheets hold.",
                )));
            }
            let overlap = "This sheet has hours for the same people and days as another. \
                           Check that it does not sum them up.";
            if totals.days.keys().any(|day| self.totals.days.contains_key(day))
                && sink(warning(1, overlap)).is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
        }

        let mut repeated = Lines::default();
        let mut has_own_rows = false;
        let mut last_repeat = None;
        let flow = rows::read(table, sheet, person, &mut |item| match &item {
            Item::Row(row) if !self.take(row, sheet.view as u32) => {
                repeated.note(row.line);
                last_repeat = Some(row.line);
                ControlFlow::Continue(())
            }
            Item::Warning(warning) if Some(warning.line) == last_repeat => ControlFlow::Continue(()),
            _ => {
                has_own_rows |= matches!(item, Item::Row(_));
                sink(item)
            }
        })?;
        if flow.is_break() || repeated.count == 0 {
            return Ok(flow);
        }
        let rest = if has_own_rows {
            " The others were read: check that they are not corrected copies."
        } else {
            ""
        };
        let message = format!(
            "Left out {} that another sheet also has, the first on this line. If that is other work, \
             give it another project or description.{rest}",
            format::count(repeated.count, "row", "rows"),
        );
        Ok(sink(warning(repeated.first, &message)))
    }

    fn totals_of(
        &self,
        table: &mut dyn Table,
        sheet: &Sheet,
        person: Option<&str>,
    ) -> Result<Totals, ReadError> {
        let mut totals = Totals::default();
        _ = rows::read(table, sheet, person, &mut |item| {
            if let Item::Row(row) = item {
                totals.add(&self.hasher, &row);
            }
            ControlFlow::Continue(())
        })?;
        Ok(totals)
    }

    /// False if an earlier sheet gave this row.
    fn take(&mut self, row: &Row, view: u32) -> bool {
        let who = row.person.as_ref().or(row.email.as_ref());
        let work = (&row.client, &row.project, &row.task, &row.description, &row.tags);
        let count =
            self.rows.entry(self.hasher.hash_one((who, row.date, row.start, row.seconds, work))).or_default();
        count.on_this_sheet = if count.view == view { count.on_this_sheet + 1 } else { 1 };
        count.view = view;
        let is_new = count.on_this_sheet > count.taken;
        if is_new {
            count.taken += 1;
            self.totals.add(&self.hasher, row);
        }
        is_new
    }
}
