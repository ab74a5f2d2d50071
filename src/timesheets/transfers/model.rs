use chrono::{DateTime, NaiveDate, Utc};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission, Scope},
    input::Field,
    timesheets::entries::filter::{Dates, Filter, Status},
};

/// The fingerprint of the entries that the page showed.
pub const SHOWN: Field = Field::new("_shown", "The list of entries");

/// One person's waiting hours on one project.
#[derive(sqlx::FromRow)]
pub struct Line {
    pub member_id: Uuid,
    pub person: String,
    pub client: Option<String>,
    pub project: Option<String>,
    pub entries: i64,
    pub seconds: i64,
    pub first_date: NaiveDate,
    pub last_date: NaiveDate,
    /// Of its entries' ids and versions.
    pub hash: i64,
}

/// Changes when an entry joins the lines, leaves them or is edited. The store works out the same in SQL.
pub fn fingerprint(lines: &[Line]) -> String {
    let (count, hash) =
        lines.iter().fold((0, 0), |(count, hash), line| (count + line.entries, hash ^ line.hash));
    format!("{count}:{hash}")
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
    user.has(Permission::TransfersMark)
}

/// Undoing unlocks every entry of the batch, so all of them must be within reach.
pub fn can_undo(user: &EffectiveUser, transfer: &Transfer) -> bool {
    user.has(Permission::TransfersUndo) && user.reaches(Permission::EntriesView, transfer.distance)
}
