use chrono::{NaiveDate, NaiveTime};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission, Scope},
    error::{AppError, Result},
    format,
    input::{Field, Fields, Reader, duration, parse},
};

pub const PERSON: Field = Field::new("member_id", "Person").up_to(400);
pub const DATE: Field = Field::new("date", "Date");
pub const START: Field = Field::new("start", "Start");
pub const END: Field = Field::new("end", "End");
pub const DURATION: Field = Field::new("duration", "Duration").up_to(40);
pub const CLIENT: Field = Field::new("client", "Client");
pub const PROJECT: Field = Field::new("project", "Project");
pub const TASK: Field = Field::new("task", "Task");
pub const DESCRIPTION: Field = Field::new("description", "Description").up_to(5000);
pub const TAGS: Field = Field::new("tags", "Tags").up_to(500);
pub const BILLABLE: Field = Field::new("billable", "Billable");

/// As many as the audit log records one by one.
const MAX_SELECTION: usize = 200;

#[derive(Clone, sqlx::FromRow)]
pub struct Entry {
    pub id: Uuid,
    pub member_id: Uuid,
    pub person: String,
    pub team: String,
    #[sqlx(flatten)]
    pub work: Work,
    pub is_transferred: bool,
    /// Known only to someone who could otherwise change it.
    pub is_billed: bool,
    pub is_in_locked_month: bool,
    pub comments: i64,
    pub open_comments: i64,
    pub version: i32,
    pub distance: Scope,
}

/// What was done, when, and for how long.
#[derive(Clone, Default, sqlx::FromRow)]
pub struct Work {
    pub date: NaiveDate,
    pub start_time: Option<NaiveTime>,
    pub end_time: Option<NaiveTime>,
    pub seconds: i32,
    pub client: Option<String>,
    pub project: Option<String>,
    pub task: Option<String>,
    pub description: Option<String>,
    pub tags: Option<String>,
    pub billable: Option<bool>,
}

impl Work {
    pub fn times(&self) -> Option<String> {
        let [start, end] = [self.start_time, self.end_time].map(|time| time.map(format::time_of_day));
        match (start, end) {
            (Some(start), Some(end)) => Some(format!("{start}–{end}")),
            (Some(start), None) => Some(format!("from {start}")),
            (None, end) => end.map(|end| format!("until {end}")),
        }
    }

    pub fn read(f: &mut Reader) -> Self {
        let start_time = f.optional(START, parse::time);
        let end_time = f.optional(END, parse::time);
        let seconds = match start_time.zip(end_time) {
            Some((start, end)) => f.optional(DURATION, duration::parse).unwrap_or(between(start, end)),
            None => f.required(DURATION, duration::parse),
        };
        Self {
            date: f.required(DATE, parse::date),
            start_time,
            end_time,
            seconds,
            client: f.optional(CLIENT, parse::text),
            project: f.optional(PROJECT, parse::text),
            task: f.optional(TASK, parse::text),
            description: f.optional(DESCRIPTION, parse::text),
            tags: f.optional(TAGS, parse::text),
            billable: f.optional(BILLABLE, parse::yes_or_no),
        }
    }
}

/// An end before the start is on the next day.
pub(super) fn between(start: NaiveTime, end: NaiveTime) -> i32 {
    (end - start).num_seconds().rem_euclid(86_400) as i32
}

// An earlier release offered this. The actions now ask instead: see `doubts`.
#[doc(hidden)]
pub fn check_duration_follows_times(saved: &Work, typed: &Work) -> Result<()> {
    let Some((start, end)) = typed.start_time.zip(typed.end_time) else { return Ok(()) };
    let are_times_new = (saved.start_time, saved.end_time) != (typed.start_time, typed.end_time);
    let apart = between(start, end);
    if are_times_new && typed.seconds == saved.seconds && (typed.seconds % 86_400 - apart).abs() >= 60 {
        let message = format!(
            "The new times are {} apart. Change the duration too, or clear it to use that.",
            format::exact_duration(apart)
        );
        return Err(AppError::invalid(DURATION.name, message));
    }
    Ok(())
}

/// What a bulk edit sets. `None` leaves a field as it is.
#[derive(Default, PartialEq)]
pub struct BulkChange {
    pub member_id: Option<Uuid>,
    pub date: Option<NaiveDate>,
    pub client: Option<String>,
    pub project: Option<String>,
    pub task: Option<String>,
    pub tags: Option<String>,
    pub billable: Option<bool>,
}

impl BulkChange {
    pub fn read(f: &mut Reader) -> Self {
        Self {
            member_id: f.optional(PERSON, parse::id),
            date: f.optional(DATE, parse::date),
            client: f.optional(CLIENT, parse::text),
            project: f.optional(PROJECT, parse::text),
            task: f.optional(TASK, parse::text),
            tags: f.optional(TAGS, parse::text),
            billable: f.optional(BILLABLE, parse::yes_or_no),
        }
    }
}

/// The ticked ids, each once.
pub fn selected_ids(fields: &Fields) -> Result<Vec<Uuid>> {
    crate::list::selected_ids(fields, "entries", MAX_SELECTION)
}

/// Versions only rise, so the sum changes whenever any of the entries does.
pub fn joint_version(entries: &[Entry]) -> i64 {
    entries.iter().map(|entry| i64::from(entry.version)).sum()
}

impl Entry {
    /// Its person, as the picker of people names them.
    pub fn person_choice(&self) -> crate::ui::Choice {
        crate::ui::Choice::new(self.member_id, format!("{} · {}", self.person, self.team))
    }
}

/// The SQL rules refuse with it too.
pub const IS_BILLED: &str = "Billed hours can't be changed or deleted, and their transfer can't be undone. They are \
                             billed until their invoice is deleted, voided or credited in full.";

impl Entry {
    /// Why nobody can change it, whatever they hold.
    pub fn frozen_because(&self) -> Option<&'static str> {
        let is_locked =
            "This entry's month is locked, so it can't be changed. An owner can reopen the month.";
        self.is_billed.then_some(IS_BILLED).or(self.is_in_locked_month.then_some(is_locked))
    }
}

pub fn can_edit_entry(user: &EffectiveUser, entry: &Entry) -> bool {
    user.reaches(Permission::EntriesEdit, entry.distance)
        && entry.frozen_because().is_none()
        && (!entry.is_transferred || user.has_permission(Permission::EntriesEditTransferred))
}

pub fn can_comment_on(user: &EffectiveUser, entry: &Entry) -> bool {
    user.reaches(Permission::EntriesComment, entry.distance)
}

pub fn entry_url(id: Uuid) -> String {
    format!("/entries/{id}")
}
