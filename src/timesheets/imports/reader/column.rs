//! What a column can mean, and which meanings a file needs.

use serde::{Deserialize, Serialize};

use super::ReadError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Column {
    #[serde(rename = "date")]
    Date,
    #[serde(rename = "start")]
    StartTime,
    #[serde(rename = "end")]
    EndTime,
    #[serde(rename = "end_date")]
    EndDate,
    #[serde(rename = "duration")]
    Duration,
    #[serde(rename = "hours")]
    DecimalHours,
    #[serde(rename = "seconds")]
    Seconds,
    #[serde(rename = "minutes")]
    Minutes,
    #[serde(rename = "person")]
    Person,
    #[serde(rename = "first_name")]
    FirstName,
    #[serde(rename = "last_name")]
    LastName,
    #[serde(rename = "email")]
    Email,
    #[serde(rename = "client")]
    Client,
    #[serde(rename = "project")]
    Project,
    #[serde(rename = "task")]
    Task,
    #[serde(rename = "description")]
    Description,
    #[serde(rename = "tags")]
    Tags,
    #[serde(rename = "billable")]
    Billable,
}

/// One meaning, or none, for each header cell.
pub type Mapping = Vec<Option<Column>>;

impl Column {
    pub const ALL: &[Column] = &[
        Self::Date,
        Self::StartTime,
        Self::EndTime,
        Self::EndDate,
        Self::Duration,
        Self::DecimalHours,
        Self::Seconds,
        Self::Minutes,
        Self::Person,
        Self::FirstName,
        Self::LastName,
        Self::Email,
        Self::Client,
        Self::Project,
        Self::Task,
        Self::Description,
        Self::Tags,
        Self::Billable,
    ];
    /// The most exact first: decimal hours are rounded.
    pub(super) const LENGTHS: &[Column] = &[Self::Duration, Self::Seconds, Self::Minutes, Self::DecimalHours];
    pub(super) const PEOPLE: &[Column] = &[Self::Person, Self::FirstName, Self::LastName, Self::Email];

    /// A stable name, for forms and storage.
    pub fn key(self) -> &'static str {
        match self {
            Self::Date => "date",
            Self::StartTime => "start",
            Self::EndTime => "end",
            Self::EndDate => "end_date",
            Self::Duration => "duration",
            Self::DecimalHours => "hours",
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Person => "person",
            Self::FirstName => "first_name",
            Self::LastName => "last_name",
            Self::Email => "email",
            Self::Client => "client",
            Self::Project => "project",
            Self::Task => "task",
            Self::Description => "description",
            Self::Tags => "tags",
            Self::Billable => "billable",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Date => "Date",
            Self::StartTime => "Start time",
            Self::EndTime => "End time",
            Self::EndDate => "End date",
            Self::Duration => "Duration",
            Self::DecimalHours => "Decimal hours",
            Self::Seconds => "Seconds",
            Self::Minutes => "Minutes",
            Self::Person => "Person",
            Self::FirstName => "First name",
            Self::LastName => "Last name",
            Self::Email => "E-mail",
            Self::Client => "Client",
            Self::Project => "Project",
            Self::Task => "Task",
            Self::Description => "Description",
            Self::Tags => "Tags",
            Self::Billable => "Billable",
        }
    }
}

/// What the mapping needs before rows can be read with it.
pub fn missing(mapping: &[Option<Column>], has_person: bool) -> Option<&'static str> {
    let has = |column: &Column| mapping.contains(&Some(*column));
    // Date and end date may each hold a time as well.
    let has_times = (has(&Column::StartTime) && has(&Column::EndTime)) || has(&Column::EndDate);
    if !has(&Column::Date) {
        Some("the date")
    } else if !has_times && !Column::LENGTHS.iter().any(has) {
        Some("the duration, or for the start and end")
    } else if !has_person && !Column::PEOPLE.iter().any(has) {
        Some("the person’s name or e-mail address")
    } else {
        None
    }
}

pub fn check(mapping: &[Option<Column>], columns: usize, has_person: bool) -> Result<(), ReadError> {
    if mapping.len() != columns {
        return Err(ReadError::MappingMismatch { mapped: mapping.len(), columns });
    }
    let is_repeated = |column: &&Column| mapping.iter().flatten().filter(|other| other == column).count() > 1;
    if let Some(column) = Column::ALL.iter().find(is_repeated) {
        return Err(ReadError::MappedTwice { column: *column });
    }
    missing(mapping, has_person).map_or(Ok(()), |what| Err(ReadError::MappingLacks { what }))
}
