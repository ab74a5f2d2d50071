use chrono::NaiveDate;
use sha2::{Digest, Sha256};

use crate::{
    access::Acting,
    error::Result,
    format,
    input::Field,
    leave::due::{self, DueDay},
    time_logs::{
        logs::{
            self,
            model::{Line, Log, total},
        },
        week::Week,
        weeks::{self, model::Timesheet},
    },
};

pub const HOURS: Field = Field::new("hours", "Hours").up_to(40);
pub const NOTE: Field = Field::new("note", "Note").up_to(5000);
/// Repeated: the key of each line that the grid had.
pub const LINE: &str = "line";
/// The pickers of the blank rows, which are numbered from 1.
pub const NEW_LINES: [Field; 2] =
    [Field::new("first_new_line", "New line 1"), Field::new("second_new_line", "New line 2")];
pub const MAX_LINES: usize = 200;

/// It comes from the line and not from its place, so that what is typed stays with its line when another tab
/// adds one.
pub fn row_number(line: Line) -> usize {
    let hash = Sha256::digest(line.key());
    hash.iter().take(5).fold(1, |number, byte| number << 8 | usize::from(*byte))
}

/// What ends the names of a cell's inputs. `day` counts from 0.
pub fn cell_number(row: usize, day: usize) -> usize {
    row * 10 + day
}

/// What a cell shows for these seconds.
pub fn cell_text(seconds: i64) -> String {
    if seconds == 0 { String::new() } else { format::clock_duration(seconds) }
}

/// The effective user's own week.
pub struct MyWeek {
    pub week: Week,
    pub logs: Vec<Log>,
    pub due: Vec<DueDay>,
    /// Every submission that touches it, the newest first.
    pub timesheets: Vec<Timesheet>,
    /// Its days that lie in a locked month.
    pub locked: Vec<NaiveDate>,
    /// Whether a timer that is running would add to it. It can't be submitted until that stops.
    pub has_timer: bool,
}

impl MyWeek {
    pub async fn load(tx: &mut Acting, week: Week) -> Result<Self> {
        let me = tx.user.id();
        let started_on = tx
            .user
            .timer
            .as_ref()
            .map(|timer| timer.started_at.with_timezone(&tx.user.time_zone()).date_naive());
        Ok(Self {
            week,
            has_timer: started_on.is_some_and(|day| day <= week.last() && week.first <= tx.user.today()),
            logs: logs::between(tx, week.first, week.last()).await?,
            due: due::days(tx, &[me], week.first, week.last()).await?,
            timesheets: weeks::of_person(tx, me, week).await?,
            locked: logs::locked_among(tx, &week.days().collect::<Vec<_>>()).await?,
        })
    }

    pub fn is_open(&self, day: NaiveDate) -> bool {
        let can_be_stored = crate::input::parse::date(&day.to_string()).is_ok();
        can_be_stored
            && !self.locked.contains(&day)
            && !self.timesheets.iter().any(|sheet| sheet.decision.status.stands() && sheet.covers(day))
    }

    pub fn has_open_days(&self) -> bool {
        self.week.days().any(|day| self.is_open(day))
    }

    pub fn cell(&self, line: Line, day: NaiveDate) -> Vec<&Log> {
        self.logs.iter().filter(|log| log.line == line && log.date == day).collect()
    }

    pub fn seconds_due(&self) -> i64 {
        self.due.iter().map(|day| i64::from(day.due)).sum()
    }

    pub fn summary(&self) -> String {
        let [logged, due] = [total(&self.logs), self.seconds_due()].map(format::clock_duration);
        format!("{logged} of {due} due")
    }
}
