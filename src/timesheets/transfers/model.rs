use chrono::{DateTime, NaiveDate, Utc};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission, Scope},
    format,
    input::Field,
    timesheets::entries::{
        filter::{Dates, Filter, Status},
        model::Work,
    },
};

/// The fingerprint of the entries that the page showed.
pub const SHOWN: Field = Field::new("_shown", "The list of entries");

/// The last person of the page before.
pub const AFTER_PERSON: Field = Field::new("after_person", "Page");

/// The entries in a range of dates that have not been transferred yet.
#[derive(sqlx::FromRow)]
pub struct Waiting {
    pub entries: i64,
    pub seconds: i64,
    pub first_date: Option<NaiveDate>,
    pub last_date: Option<NaiveDate>,
    /// Changes when an entry starts or stops waiting, or is edited.
    pub fingerprint: Option<String>,
    /// The hours of one page of people, and of one more person if another page follows.
    #[sqlx(json)]
    pub lines: Vec<ProjectHours>,
}

/// One person's waiting hours on one project.
#[derive(serde::Deserialize)]
pub struct ProjectHours {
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
    /// This and `seconds` count only the entries that the person may see.
    pub entries: i64,
    pub seconds: i64,
    /// Its entries and seconds when it was marked, for someone who sees all entries.
    as_marked: Option<[i64; 2]>,
    /// How many of the rows that billing got differ from their entries today.
    pub changed: i64,
    /// False only if it was undone before transfers kept their rows.
    pub has_rows: bool,
    /// Known only to someone who could otherwise undo it.
    pub(super) is_billed: bool,
    /// The narrowest scope that reaches all of its entries.
    pub distance: Scope,
}

impl Transfer {
    /// What billing was given, if the batch no longer adds up to it.
    pub fn changed_from(&self) -> Option<[i64; 2]> {
        self.as_marked.filter(|marked| *marked != [self.entries, self.seconds])
    }
}

/// One entry, as billing got it or as it is today.
#[derive(sqlx::FromRow)]
pub struct BilledWork {
    pub id: Uuid,
    pub member_id: Uuid,
    pub person: String,
    #[sqlx(flatten)]
    pub work: Work,
}

impl BilledWork {
    /// The label of each field that differs, with its text here and in `today`.
    pub fn differences(&self, today: &Self) -> Vec<(&'static str, String, String)> {
        let fields = |work: &Work| {
            [
                ("Date", Some(format::date(work.date))),
                ("Time", work.times()),
                ("Duration", Some(format::exact_duration(work.seconds))),
                ("Client", work.client.clone()),
                ("Project", work.project.clone()),
                ("Task", work.task.clone()),
                ("Description", work.description.clone()),
                ("Tags", work.tags.clone()),
                ("Billable", work.billable.map(|billable| if billable { "Yes" } else { "No" }.to_owned())),
            ]
            .map(|(label, text)| (label, text.unwrap_or_else(|| "nothing".to_owned())))
        };
        // A roster line that was only renamed is still the same person.
        let person = (self.member_id != today.member_id)
            .then(|| ("Person", self.person.clone(), today.person.clone()));
        let pairs = fields(&self.work).into_iter().zip(fields(&today.work));
        person
            .into_iter()
            .chain(pairs.filter(|(was, is)| was != is).map(|((label, was), (_, is))| (label, was, is)))
            .collect()
    }
}

pub fn transfer_url(id: Uuid) -> String {
    format!("/transfer/{id}")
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

// Paths that an earlier release offered.
#[doc(hidden)]
pub use ProjectHours as Line;
