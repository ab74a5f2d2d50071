use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use sqlx::types::Json;
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission, Scope},
    approval::{Decision, MAY_NOT_DECIDE, NOT_YOUR_OWN, Status, is_own},
    format,
    input::Field,
};

pub const PATH: &str = "/access-requests";

pub const PERMISSION: Field = Field::new("permission", "Permission");
pub const SCOPE: Field = Field::new("scope", "On which rows");
pub const HOURS: Field = Field::new("hours", "For").up_to(10);
pub const REASON: Field = Field::new("reason", "Why you need it").up_to(500);
pub const STATUS: Field = Field::new("status", "Status");
/// Also asks for what the permission needs and the person lacks.
pub const WITH_NEEDS: &str = "with_needs";
pub const MOST_HOURS: i32 = 90 * 24;

// Refusals that the SQL rules give too.
pub const ONLY_MEMBERS_ASK: &str = "Only a member of this organization can ask for access here.";
pub const NOT_WAITING: &str = "This request has been decided or withdrawn.";
pub const ONLY_ITS_PERSON_WITHDRAWS: &str = "Only whoever asked can withdraw a request.";

#[derive(sqlx::FromRow)]
pub struct Request {
    pub id: Uuid,
    pub user_id: Uuid,
    pub person: String,
    pub permission: String,
    pub scope: Scope,
    pub needs: Json<BTreeMap<String, Scope>>,
    pub hours: i32,
    pub reason: String,
    pub created_at: DateTime<Utc>,
    pub ends_at: Option<DateTime<Utc>>,
    #[sqlx(flatten)]
    pub decision: Decision,
}

impl Request {
    pub fn url(&self) -> String {
        format!("{PATH}/{}", self.id)
    }

    pub fn is_waiting(&self) -> bool {
        self.decision.status == Status::Pending
    }

    pub fn title(&self) -> String {
        grant_in_words(&self.permission, self.scope)
    }
}

/// Such as "See calls (team)".
pub fn grant_in_words(key: &str, scope: Scope) -> String {
    match Permission::from_key(key) {
        Some(permission) if permission.declaration().scopes.len() == 1 => permission.title(),
        known => format!("{} ({})", known.map_or_else(|| key.to_owned(), Permission::title), scope.key()),
    }
}

pub fn hours_in_words(hours: i32) -> String {
    if hours % 24 == 0 {
        format::count(hours / 24, "day", "days")
    } else {
        format::count(hours, "hour", "hours")
    }
}

pub struct Decide;
pub struct Withdraw;

impl Action for Decide {
    type Row = Request;

    fn refusal(user: &EffectiveUser, request: &Request) -> Option<&'static str> {
        (!user.has_permission(Permission::PeopleManage)).then_some(MAY_NOT_DECIDE).or(is_own(
            user,
            request.user_id,
        )
        .then_some(NOT_YOUR_OWN))
    }
}

impl Action for Withdraw {
    type Row = Request;

    fn refusal(user: &EffectiveUser, request: &Request) -> Option<&'static str> {
        (request.user_id != user.id()).then_some(ONLY_ITS_PERSON_WITHDRAWS)
    }
}
