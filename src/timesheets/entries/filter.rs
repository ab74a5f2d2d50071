//! Which entries a page or a download is about. It lives in the address.

use chrono::{NaiveDate, NaiveTime};
use uuid::Uuid;

use super::model::Entry;
pub use crate::list::{Dates, FROM, TO};
use crate::{
    input::{Field, Fields, Reader, parse},
    list::Sort,
    timesheets::project_hours::links,
};

pub const PERSON: Field = Field::new("person", "Person").up_to(400);
pub const TEAM: Field = Field::new("team", "Team");
pub const CLIENT: Field = Field::new("client", "Client");
pub const PROJECT: Field = Field::new("project", "Project");
pub const BATCH: Field = Field::new("batch", "Batch").up_to(300);
pub const TRANSFER: Field = Field::new("transfer", "Transfer");
pub const STATUS: Field = Field::new("status", "Status");
pub const TEXT: Field = Field::new("q", "Search");
pub const GROUPING: Field = Field::new("by", "Summary");
const AFTER: Field = Field::new("after", "Page");
const SORT: Field = Field::new("sort", "Sort by");

pub const SORTS: &[Sort] = &[Sort::NEWEST, Sort::OLDEST];

pub fn is_oldest_first(f: &mut Reader) -> bool {
    f.optional(SORT, parse::one_of(&[(Sort::NEWEST.key, false), (Sort::OLDEST.key, true)]))
        .unwrap_or_default()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Waiting,
    Transferred,
    Commented,
    /// It has no project, and does not say that it is not billable.
    Unlinked,
}

#[derive(Clone, Default)]
pub struct Filter {
    pub dates: Dates,
    pub member_id: Option<Uuid>,
    pub team_id: Option<Uuid>,
    pub client: Option<String>,
    pub project: Option<String>,
    pub project_id: Option<Uuid>,
    pub import_id: Option<Uuid>,
    pub transfer_id: Option<Uuid>,
    pub status: Option<Status>,
    pub text: Option<String>,
}

impl Filter {
    pub fn read(f: &mut Reader) -> Self {
        let statuses = [
            ("waiting", Status::Waiting),
            ("transferred", Status::Transferred),
            ("commented", Status::Commented),
            ("unlinked", Status::Unlinked),
        ];
        Self {
            dates: Dates::read(f),
            member_id: f.optional(PERSON, parse::id),
            team_id: f.optional(TEAM, parse::id),
            client: f.optional(CLIENT, parse::text),
            project: f.optional(PROJECT, parse::text),
            project_id: f.optional(links::PROJECT, parse::id),
            import_id: f.optional(BATCH, parse::id),
            transfer_id: f.optional(TRANSFER, parse::id),
            status: f.optional(STATUS, parse::one_of(&statuses)),
            text: f.optional(TEXT, parse::text),
        }
    }

    /// Empty dates mean all dates. An address that leaves the dates out, and names no batch or transfer,
    /// means the latest month.
    pub fn wants_latest_month(query: &Fields) -> bool {
        [FROM, TO, BATCH, TRANSFER].iter().all(|field| query.get(field.name).is_none())
    }

    /// The part of the filter that the suggestions for a client or project draw their choices from.
    pub fn period(&self) -> Self {
        let open_ended = self.dates.from.is_none();
        Self {
            dates: self.dates,
            import_id: self.import_id.filter(|_| open_ended),
            transfer_id: self.transfer_id,
            ..Self::default()
        }
    }
}

/// What a summary adds up by.
#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    Person,
    Project,
    Client,
    Week,
}

impl Grouping {
    /// Each grouping, after its key in the address and the label of its tab.
    pub const ALL: [(&str, &str, Self); 4] = [
        ("person", "By person", Self::Person),
        ("project", "By project", Self::Project),
        ("client", "By client", Self::Client),
        ("week", "By week", Self::Week),
    ];

    pub fn read(f: &mut Reader) -> Self {
        let choices = Self::ALL.map(|(key, _, grouping)| (key, grouping));
        f.optional(GROUPING, parse::one_of(&choices)).unwrap_or(Self::Person)
    }

    pub fn key(self) -> &'static str {
        Self::ALL.iter().find(|(.., grouping)| *grouping == self).map_or("", |(key, ..)| key)
    }
}

/// An entry's place in the list.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub date: NaiveDate,
    pub start: NaiveTime,
    pub id: Uuid,
}

impl Cursor {
    pub fn write(entry: &Entry) -> String {
        format!("{}_{}_{}", entry.work.date, entry.work.start_time.unwrap_or_default(), entry.id)
    }

    pub fn read(f: &mut Reader) -> Option<Self> {
        f.optional(AFTER, |text| {
            let mut parts = text.splitn(3, '_');
            let mut cursor = || {
                let date = parse::date(parts.next()?).ok()?;
                Some(Self { date, start: parts.next()?.parse().ok()?, id: parts.next()?.parse().ok()? })
            };
            cursor().ok_or_else(|| "The link to this page is damaged. Apply the filter again.".into())
        })
    }
}
