use chrono::{DateTime, TimeDelta, Utc};
use serde::Deserialize;
use sqlx::types::Json;
use uuid::Uuid;

use crate::{
    access::{Permission, Scope},
    input::{Field, Fields, Reader, parse},
    list::{Dates, FROM},
    zone::Zone,
};

pub const PATH: &str = "/settings/access/history";
pub const PERMISSION: Field = Field::new("permission", "Permission");
pub const AT: Field = Field::new("at", "One moment, such as 2026-03-27T14:30:00Z, or a whole day");

pub fn is_asked_for(query: &Fields) -> bool {
    [AT, FROM].iter().any(|field| query.get(field.name).is_some())
}

/// Both ends count. For one moment they are the same.
#[derive(Clone, Copy)]
pub struct Period {
    pub first: DateTime<Utc>,
    pub last: DateTime<Utc>,
}

impl Period {
    /// From `at`, or from `from` and `to`. One date alone is that whole day.
    pub fn read(f: &mut Reader, zone: Zone) -> Option<Self> {
        let days = |first, last: chrono::NaiveDate| {
            let last = zone.start_of(last.succ_opt()?)? - TimeDelta::microseconds(1);
            Some(Self { first: zone.start_of(first)?, last })
        };
        let at = f.optional(AT, |typed| {
            match (DateTime::parse_from_rfc3339(&typed.replace(' ', "+")), parse::date(typed)) {
                // An address that was not encoded has a space for the plus of its offset.
                (Ok(at), _) => Ok(Some(Self { first: at.to_utc(), last: at.to_utc() })),
                (_, Ok(day)) => Ok(days(day, day)),
                _ => parse::moment(zone)(typed).map(|at| Some(Self { first: at, last: at })),
            }
        });
        let Dates { from, to } = Dates::read(f);
        at.flatten().or_else(|| days(from.or(to)?, to.or(from)?))
    }
}

/// A stretch for which someone held a permission in one way.
#[derive(sqlx::FromRow)]
pub struct Holding {
    pub id: Uuid,
    pub name: String,
    pub email: String,
    pub permission: String,
    pub scope: Scope,
    pub why: String,
    /// `None` if they held it when the period began.
    pub since: Option<DateTime<Utc>>,
    /// `None` if they still held it when the period ended.
    pub until: Option<DateTime<Utc>>,
}

/// What one person gained and lost at one moment.
#[derive(sqlx::FromRow)]
pub struct Change {
    pub name: String,
    pub email: String,
    pub at: DateTime<Utc>,
    pub changes: Json<Vec<ChangedGrant>>,
    /// `None` where a date that had been set ahead was reached.
    pub changed_by: Option<String>,
}

#[derive(Deserialize)]
pub struct ChangedGrant {
    permission: String,
    before: Option<Scope>,
    after: Option<Scope>,
}

impl Change {
    pub fn by(&self) -> String {
        self.changed_by.clone().unwrap_or_else(|| "It ran out".to_owned())
    }

    pub fn gained(&self) -> String {
        self.listed(|grant| grant.after > grant.before)
    }

    pub fn lost(&self) -> String {
        self.listed(|grant| grant.after < grant.before)
    }

    fn listed(&self, is_wanted: fn(&&ChangedGrant) -> bool) -> String {
        let words = |ChangedGrant { permission, before, after }: &ChangedGrant| {
            let scopes: Vec<&str> = [before, after].into_iter().flatten().map(|scope| scope.key()).collect();
            format!("{permission} ({})", scopes.join(" to "))
        };
        self.changes.iter().filter(is_wanted).map(words).collect::<Vec<_>>().join(", ")
    }
}

#[derive(sqlx::FromRow)]
pub struct PastView {
    pub id: Uuid,
    pub viewer: String,
    pub viewer_email: String,
    pub target: String,
    pub target_email: String,
    pub reason: Option<String>,
    pub look_only: bool,
    pub started_at: DateTime<Utc>,
    pub ended_at: Option<DateTime<Utc>>,
    /// When its target allowed it.
    pub allowed_at: Option<DateTime<Utc>>,
    pub pages: i64,
    pub changes: i64,
}

pub struct Question {
    /// `None` for every permission.
    pub permission: Option<Permission>,
    pub period: Option<Period>,
}

impl Question {
    pub fn read(f: &mut Reader, zone: Zone) -> Self {
        Self { permission: f.optional(PERMISSION, Permission::parse), period: Period::read(f, zone) }
    }
}
