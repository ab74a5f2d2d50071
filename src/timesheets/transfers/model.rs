use chrono::{DateTime, NaiveDate, Utc};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission, Scope},
    input::Field,
    timesheets::entries::filter::{Dates, Filter, Status},
};

/// The fingerprint of the entries that the page showed.
pub const SHOWN: Field = Field::new("_shown", "The list of entries");

/// The last person of the page before.
pub const AFTER_PERSON: Field = Field::new("after_person", "Page");

/// All that waits in some dates.
#[derive(sqlx::FromRow)]
pub struct Waiting {
    pub entries: i64,
    pub seconds: i64,
    pub first_date: Option<NaiveDate>,
    pub last_date: Option<NaiveDate>,
    /// Changes when an entry starts or stops waiting, or is edited.
    pub fingerprint: Option<String>,
    /// Those of one page of people, and of one person more if more follow.
    #[sqlx(json)]
    pub lines: Vec<Line>,
}

/// One person's waiting hours on one project.
#[derive(serde::Deserialize)]
pub struct Line {
    pub member_id: Uuid,
    pub person: String,
    pub client: Option<String>,
    pub project: Option<String>,
    pub entries: i64,
    pub seconds: i64,
}

#[derive(sqlx::FromRow)]
pub struct Transfer {
    pub id: Uuid,
    pub first_date: NaiveDate,
    pub last_date: NaiveDate,
    pub transferred_by: Option<String>,
    pub transferred_at: DateTime<Utc>,
    pub undone_by: Option<String>,
    pub undone_at: Option<DateTime<Utc>>,
    /// As far as the person may see.
    pub entries: i64,
    pub seconds: i64,
    /// Its entries and seconds when it was marked, for someone who sees all entries.
    as_marked: Option<[i64; 2]>,
    /// Of its farthest entry.
    pub distance: Scope,
}

impl Transfer {
    /// What billing was given, if the batch no longer adds up to it.
    pub fn changed_from(&self) -> Option<[i64; 2]> {
        self.as_marked.filter(|marked| *marked != [self.entries, self.seconds])
    }
}

pub fn waiting_in(dates: Dates) -> Filter {
    Filter { dates, status: Some(Status::Waiting), ..Filter::default() }
}

pub fn can_transfer(user: &EffectiveUser) -> bool {
    user.has_permission(Permission::TransfersMark)
}

/// Undoing unlocks every entry of the batch, so all of them must be within reach.
pub fn can_undo(user: &EffectiveUser, transfer: &Transfer) -> bool {
    user.has_permission(Permission::TransfersUndo) && user.reaches(Permission::EntriesView, transfer.distance)
}
