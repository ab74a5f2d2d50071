use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use sqlx::types::Json;
use uuid::Uuid;

use super::roster::FilePerson;
use crate::{
    format,
    input::Field,
    timesheets::{
        entries::model::Work,
        imports::reader::{Description, ReadOptions},
    },
};

pub const FILE: Field = Field::new("file", "Time export");
pub const DATE_ORDER: Field = Field::new("date_order", "Date order");
/// Numbered by the column's place in the header.
pub const COLUMN: Field = Field::new("column", "Column");
pub const WHOSE: Field = Field::new("person", "Whose hours");
/// Numbered by the person's place in the reading.
pub const TEAM_MEMBER: Field = Field::new("person", "Goes to");
/// Numbered in the same way: a name or an address, where the roster is too long for a menu.
pub const TYPED_MEMBER: Field = Field::new("typed_person", "Someone else for person").up_to(520);
pub const NEW_ADDRESSES: Field = Field::new("new_addresses", "The same for all with a new address");
/// Numbered by the row, with the version of the entry that it was shown beside.
pub const DECISION: Field = Field::new("copy", "Decision");
pub const SHOWN_ENTRY: Field = Field::new("_entry", "Entry");
pub const OTHER_COPIES: Field = Field::new("other_copies", "The same for all");
/// How many edited copies the preview told of.
pub const SHOWN_COPIES: &str = "_copies";
pub const LEAVE_OUT: Field = Field::new("leave_out", "Leave out the rows that can't be read");

pub const NEW_PERSON: &str = "new";
pub const SAME_PERSON: &str = "same";
/// How many of a file's people a preview shows, and asks about, at a time.
pub const MAX_PEOPLE_SHOWN: usize = 500;
pub const MAX_PEOPLE: usize = 10_000;
pub const MAX_UNFINISHED: usize = 20;

#[derive(sqlx::FromRow)]
pub struct Upload {
    pub id: Uuid,
    pub team_id: Uuid,
    pub team: String,
    pub file_name: String,
    pub uploaded_at: DateTime<Utc>,
    pub outcome: Option<Json<Outcome>>,
}

#[derive(sqlx::FromRow)]
pub struct State {
    pub reading: Json<Reading>,
    pub version: i32,
    pub rows_done: i32,
    pub rows_to_do: i32,
    pub failure: Option<String>,
}

/// How the file was read, and how far that got.
#[derive(Clone, Serialize, Deserialize)]
pub struct Reading {
    pub description: Description,
    pub options: ReadOptions,
    pub stage: Stage,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Stage {
    NeedsMapping,
    NeedsDateOrder {
        line: u64,
        text: String,
        day_first: NaiveDate,
        month_first: NaiveDate,
    },
    /// Such as 26-03-14, in a file of one day.
    NeedsYearOrder {
        line: u64,
        text: String,
    },
    Read(Summary),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Summary {
    pub format: String,
    pub rows: i32,
    pub seconds: i64,
    pub dates: Option<(NaiveDate, NaiveDate)>,
    pub bad_rows: i32,
    pub warnings: i32,
    pub people: Vec<FilePerson>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Outcome {
    pub added: i32,
    pub seconds: i64,
    pub new_people: usize,
    pub duplicates: usize,
    pub replaced: usize,
    pub skipped: usize,
    pub left_out: i32,
}

#[derive(Clone, sqlx::FromRow)]
pub struct StagedRow {
    pub number: i32,
    pub line: i32,
    pub person: i32,
    #[sqlx(flatten)]
    pub work: Work,
}

#[derive(sqlx::FromRow)]
pub struct StagedProblem {
    pub number: i32,
    pub line: i32,
    pub messages: String,
    /// `None` for a warning.
    pub cells: Option<Json<Vec<String>>>,
}

/// A row that is a duplicate of an entry, or looks like an edited copy of one.
#[derive(Clone, Copy, sqlx::FromRow)]
pub struct Match {
    pub number: i32,
    pub seconds: i32,
    pub is_duplicate: bool,
    pub is_in_reach: bool,
    /// The original of a copy, if the person may see it.
    pub entry_id: Option<Uuid>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Decision {
    Replace,
    Add,
    Skip,
}

impl Decision {
    pub fn parse(key: Option<&str>) -> Option<Self> {
        [("replace", Self::Replace), ("add", Self::Add), ("skip", Self::Skip)]
            .into_iter()
            .find_map(|(known, decision)| (Some(known) == key).then_some(decision))
    }
}

pub fn upload_url(id: Uuid) -> String {
    format!("/import/{id}")
}

// Paths that an earlier release offered.
#[doc(hidden)]
pub use TEAM_MEMBER as ROSTER_LINE;

impl Outcome {
    pub(super) fn in_words(&self) -> String {
        let added = format!("{} ({} hours)", format::entries(self.added), format::hours(self.seconds));
        match (self.added, self.replaced) {
            (0, 0) => format!("Imported {added}. Every row was already here, skipped or left out."),
            (_, 0) => format!("Imported {added}."),
            (0, replaced) => format!("Replaced {}.", format::entries(replaced)),
            (_, replaced) => format!("Imported {added}. Replaced {}.", format::entries(replaced)),
        }
    }
}
