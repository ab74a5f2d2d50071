use chrono::{DateTime, NaiveDate, Utc};
use uuid::Uuid;

use crate::{format, input::Field, zone::Zone};

pub const PATH: &str = "/settings/access/reviews";
/// Where a reviewer decides. It takes no permission.
pub const REVIEWER_PATH: &str = "/access-reviews";

pub const DUE_ON: Field = Field::new("due_on", "Due");
pub const REPEATS: Field = Field::new("repeats", "Repeat each quarter");
pub const DECISION: Field = Field::new("decision", "Decision");
pub const REASON: Field = Field::new("reason", "Reason").up_to(500);

// Refusals that the SQL rules give too.
pub const CLOSED: &str = "This review is closed, and can't be changed.";
pub const ONLY_SHOWN: &str = "This override takes something away, so dropping it would widen their access.";

#[derive(sqlx::FromRow)]
pub struct AccessReview {
    pub id: Uuid,
    pub covers: String,
    pub due_on: NaiveDate,
    pub repeats: bool,
    /// `None` for a quarter's review that started by itself.
    pub started_by: Option<String>,
    pub started_at: DateTime<Utc>,
    pub closed_by: Option<String>,
    pub closed_at: Option<DateTime<Utc>>,
    pub to_decide: i64,
    pub kept: i64,
    pub dropped: i64,
}

impl AccessReview {
    pub fn url(&self) -> String {
        format!("{PATH}/{}", self.id)
    }

    pub fn title(&self, zone: Zone) -> String {
        format!("Review of {}", format::date(self.started_at.with_timezone(&zone).date_naive()))
    }

    pub fn progress(&self) -> String {
        format!("{} of {} decided", format::number(self.kept + self.dropped), format::number(self.to_decide))
    }
}

/// One role or override of one person.
#[derive(sqlx::FromRow)]
pub struct Item {
    pub id: Uuid,
    pub person: String,
    pub description: String,
    pub takes_away: bool,
    pub last_sign_in: Option<DateTime<Utc>>,
    pub last_change: Option<DateTime<Utc>>,
    pub is_kept: Option<bool>,
    pub reason: Option<String>,
    pub decider: Option<String>,
    pub decided_at: Option<DateTime<Utc>>,
    /// `None` while the review is open.
    pub outcome: Option<String>,
    /// `None` if it falls to those who manage people.
    pub reviewer: Option<String>,
    pub due_on: NaiveDate,
}

impl Item {
    pub fn state(&self) -> String {
        self.outcome.clone().unwrap_or_else(|| match self.is_kept {
            _ if self.takes_away => "Only shown".to_owned(),
            Some(true) => "To keep".to_owned(),
            Some(false) => "To drop".to_owned(),
            None => format!("Waits for {}", self.reviewer.as_deref().unwrap_or("someone who manages people")),
        })
    }

    /// Their last sign-in, and their last change of a row that this covers.
    pub fn last_seen(&self, zone: Zone) -> [String; 2] {
        [self.last_sign_in, self.last_change].map(|at| {
            at.map_or("None recorded".to_owned(), |at| format::date(at.with_timezone(&zone).date_naive()))
        })
    }
}
