//! Saves what was typed in the grid. Only the cells that were changed are looked at, so two tabs can each fill in
//! their own, and posting the same form twice changes nothing the second time.

use chrono::NaiveDate;
use uuid::Uuid;

use super::model::{HOURS, LINE, MAX_LINES, MyWeek, NEW_LINES, NOTE, cell_number, cell_text, row_number};
use crate::{
    access::Acting,
    error::{AppError, Result},
    http::Submitted,
    input::{DrawnValues, Field, Fields, duration, parse},
    time_logs::{
        logs::{
            self, Recorder, WORK, guard_work,
            model::{Line, Log, total},
        },
        week::{Week, day_name},
    },
};

#[derive(Clone, Copy)]
enum Row {
    Saved(Line),
    /// With the project or task that was picked.
    New(Option<Uuid>),
}

/// A cell that was typed in. `None` is an input that was left alone.
struct Change {
    number: usize,
    row: Row,
    day: NaiveDate,
    seconds: Option<i32>,
    note: Option<Option<String>>,
}

pub fn saved_lines(form: &Fields) -> impl Iterator<Item = Line> {
    form.all(LINE).filter_map(Line::from_key).take(MAX_LINES)
}

/// Returns the days that gained time.
pub async fn save(tx: &mut Acting, me: &Recorder, form: &Submitted, week: Week) -> Result<Vec<NaiveDate>> {
    let mut longer = Vec::new();
    for change in read(tx, form, week).await? {
        let line = match change.row {
            Row::Saved(line) => line,
            Row::New(id) => guard_work(tx, id).await.map_err(|error| change.beside_its_input(error))?.line(),
        };
        let mut cell = logs::between(tx, change.day, change.day).await?;
        cell.retain(|log| log.line == line);
        if change.is_saved_in(&cell) {
            continue;
        }
        match change.row {
            // A blank row showed nothing of what is there, so it only ever adds.
            Row::New(_) => cell.clear(),
            Row::Saved(_) if form.visit.is_browser => {
                change.check_unchanged(&cell, &DrawnValues::of(form))?
            }
            Row::Saved(_) => {}
        }
        longer.extend((change.seconds.map(i64::from) > Some(total(&cell))).then_some(change.day));
        change.apply(tx, me, line, &cell).await?;
    }
    longer.sort_unstable();
    longer.dedup();
    Ok(longer)
}

async fn read(tx: &mut Acting, form: &Fields, week: Week) -> Result<Vec<Change>> {
    let mut picks = Vec::new();
    for field in NEW_LINES {
        picks.push(WORK.in_field(field).resolve(tx, form, None).await?);
    }
    let drawn = DrawnValues::of(form);
    let was_typed = |field: Field, number: usize| {
        let name = field.numbered(number);
        form.get(&name).is_some_and(|typed| !drawn.showed(&name, typed))
    };
    form.read(|f| {
        let mut rows: Vec<(usize, Row)> =
            saved_lines(form).map(|line| (row_number(line), Row::Saved(line))).collect();
        rows.extend((1..).zip(picks).map(|(number, picked)| (number, Row::New(picked.optional(f)))));
        let mut changes = Vec::new();
        for (row_number, row) in rows {
            for (place, day) in week.days().enumerate() {
                let number = cell_number(row_number, place);
                let (seconds, note) = f.in_row(number, |f| {
                    (
                        was_typed(HOURS, number)
                            .then(|| f.optional(HOURS, duration::within_a_day).unwrap_or(0)),
                        was_typed(NOTE, number).then(|| f.optional(NOTE, parse::text)),
                    )
                });
                let change = Change { number, row, day, seconds, note };
                changes.extend((change.seconds.is_some() || change.note.is_some()).then_some(change));
            }
        }
        changes
    })
}

impl Change {
    fn invalid(&self, message: impl Into<String>) -> AppError {
        AppError::invalid(HOURS.numbered(self.number), message)
    }

    fn beside_its_input(&self, error: AppError) -> AppError {
        match error {
            AppError::NotFound => self.invalid("You can no longer log time to this."),
            AppError::Invalid(_) => self.invalid(error.to_string()),
            other => other,
        }
    }

    fn is_saved_in(&self, cell: &[Log]) -> bool {
        self.seconds.is_none_or(|seconds| i64::from(seconds) == total(cell))
            && self.note.as_ref().is_none_or(|note| note.as_deref() == note_of(cell))
    }

    /// A cell that was emptied elsewhere has nothing to lose.
    fn check_unchanged(&self, cell: &[Log], drawn: &DrawnValues) -> Result<()> {
        let showed = |field: Field, value: &str| drawn.showed(&field.numbered(self.number), value);
        let is_as_drawn = (self.seconds.is_none() || showed(HOURS, &cell_text(total(cell))))
            && (self.note.is_none() || showed(NOTE, note_of(cell).unwrap_or_default()));
        match cell.first() {
            Some(log) if !is_as_drawn => Err(AppError::conflict(format!(
                "“{}” on {} has changed in another tab or by the timer, so nothing was saved. \
                 The cell shows both values. Save again to keep yours.",
                log.name(),
                day_name(self.day)
            ))),
            _ => Ok(()),
        }
    }

    async fn apply(&self, tx: &mut Acting, me: &Recorder, line: Line, cell: &[Log]) -> Result<()> {
        let mut gain = self.seconds.map_or(0, |seconds| i64::from(seconds) - total(cell)) as i32;
        let mut note = self.note.clone();
        if i64::from(gain) + total(cell) == 0 && note.clone().flatten().is_some() {
            return Err(self.invalid("A note needs hours."));
        }
        if cell.is_empty() && gain > 0 {
            let work = guard_work(tx, line.id()).await.map_err(|error| self.beside_its_input(error))?;
            logs::create(tx, me, work, (self.day, gain), note.flatten().as_deref(), None).await?;
            return Ok(());
        }
        // The latest log takes the difference. If that uses it up, the one before takes the rest.
        for log in cell.iter().rev() {
            let seconds = log.seconds + gain;
            if seconds > 0 {
                let description = note.take().unwrap_or(log.description.clone());
                return logs::update(tx, me, log, &Log { seconds, description, ..log.clone() }, None).await;
            }
            logs::delete(tx, me, log).await?;
            gain = seconds;
        }
        Ok(())
    }
}

fn note_of(cell: &[Log]) -> Option<&str> {
    cell.last()?.description.as_deref()
}

/// Fills each empty cell with last week's hours, on days that have no leave or holiday. Returns how many.
pub async fn copy_last_week(tx: &mut Acting, me: &Recorder, week: Week) -> Result<usize> {
    let (mine, before) = (MyWeek::load(tx, week).await?, MyWeek::load(tx, week.before()).await?);
    let mut lines: Vec<Line> = before.logs.iter().map(|log| log.line).collect();
    lines.sort_unstable();
    lines.dedup();
    let mut copied = 0;
    for line in lines {
        let work = match guard_work(tx, line.id()).await {
            Err(AppError::NotFound | AppError::Invalid(_)) => continue,
            work => work?,
        };
        for (day, earlier) in week.days().zip(before.week.days()) {
            let cell = before.cell(line, earlier);
            let is_away = mine.due.iter().any(|due| due.day == day && due.absence().is_some());
            let Some(last) = cell.last().filter(|_| mine.is_open(day) && !is_away) else { continue };
            if mine.cell(work.line(), day).is_empty() {
                let seconds = total(cell.iter().copied()).min(86_400) as i32;
                logs::create(tx, me, work, (day, seconds), None, Some(last.billable)).await?;
                copied += 1;
            }
        }
    }
    Ok(copied)
}
