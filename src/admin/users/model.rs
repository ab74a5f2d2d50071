use chrono::{DateTime, Utc};
use serde::Serialize;
use uuid::Uuid;

use crate::{
    access::{Dashboard, Permission, Scope},
    format,
    input::{Field, Reader, parse},
    zone::Zone,
};

pub const SEARCH: Field = Field::new("q", "Search");
pub const ROLE: Field = Field::new("role", "Role");
pub const STATUS: Field = Field::new("status", "Status");
pub const REPORTS_TO: Field = Field::new("reports_to", "Reports to").up_to(254);
pub const DASHBOARD: Field = Field::new("custom_dashboard", "Layout");
pub const SUCCESSOR: Field = Field::new("successor", "Who gets everything").up_to(254);
/// As the successor for one kind of work: not even the one who gets everything.
pub const NOBODY: &str = "nobody";
pub const PERMISSION: Field = Field::new("permission", "Permission");
pub const SCOPE: Field = Field::new("scope", "Set to");
pub const LAST_DAY: Field = Field::new("last_day", "Last day");
pub const REASON: Field = Field::new("reason", "Reason").up_to(500);

pub const KEEPS_THE_FLAG: &str = "They are a super admin, and so keep every permission, member or not. \
                                  Only the command “vantage super-admin revoke” takes that away.";

#[derive(Default)]
pub struct Filter {
    pub search: Option<String>,
    pub role_id: Option<Uuid>,
    pub is_active: Option<bool>,
}

impl Filter {
    pub fn read(f: &mut Reader) -> Self {
        Self {
            search: f.optional(SEARCH, parse::text),
            role_id: f.optional(ROLE, parse::id),
            is_active: f.optional(STATUS, parse::one_of(&[("active", true), ("deactivated", false)])),
        }
    }
}

/// Also an item of `/api/v1/users`.
#[derive(Serialize, schemars::JsonSchema)]
pub struct ListedUser {
    pub id: Uuid,
    pub name: String,
    pub email: String,
    pub is_active: bool,
    pub roles: Vec<String>,
    pub reports_to: Option<Uuid>,
    pub is_super_admin: bool,
    /// The end of their last day, if one is set.
    pub leaves_at: Option<DateTime<Utc>>,
    #[serde(skip)]
    pub name_tag: String,
    #[serde(skip)]
    pub manager: Option<String>,
    #[serde(skip)]
    pub manager_has_left: bool,
    #[serde(skip)]
    pub overrides: i64,
}

#[derive(Clone)]
pub struct Member {
    pub id: Uuid,
    pub name: String,
    pub email: String,
    /// What tells them from a namesake, if they have one.
    pub name_tag: String,
    pub is_active: bool,
    /// The end of their last day, if one is set.
    pub leaves_at: Option<DateTime<Utc>>,
    /// False for an account that is switched off everywhere.
    pub can_sign_in: bool,
    pub is_super_admin: bool,
    /// Whether every other owner has left or has a last day.
    pub is_last_owner: bool,
    /// Whether the mail with their newest reset link could not be delivered.
    pub reset_mail_failed: bool,
    pub version: i32,
    pub role_ids: Vec<Uuid>,
    pub reports_to: Option<Uuid>,
    pub custom_dashboard: Dashboard,
    pub manager_name: Option<String>,
    pub manager_email: Option<String>,
    /// Why the effective user may not change them.
    pub power_refusal: Option<String>,
    /// Why they may not change their name, address or password.
    pub account_refusal: Option<String>,
}

impl Member {
    pub fn is_here(&self) -> bool {
        self.is_active && self.can_sign_in
    }
}

pub struct Override {
    pub permission: String,
    /// `None` takes the permission away.
    pub scope: Option<Scope>,
    pub ends_at: Option<DateTime<Utc>>,
    pub reason: Option<String>,
    /// Whether it lies beneath the one before it, and counts only once that has ended.
    pub is_covered: bool,
    /// A permission that it needs and the person lacks, so that it does nothing.
    pub missing_need: Option<String>,
}

/// For a grant whose need is missing.
pub fn does_nothing(missing: Permission) -> String {
    format!("This does nothing while they lack the permission to {}.", missing.allows())
}

/// For a dated override, if the one that returns after it does the same. Its author probably meant to shorten that.
pub fn lasts_longer(stack: &[Override], zone: Zone) -> Option<String> {
    let [top, next, ..] = stack else { return None };
    let end =
        next.ends_at.map_or("has no end".to_owned(), |end| format!("lasts until {}", format::end(end, zone)));
    (top.scope == next.scope).then(|| {
        format!("The same override lies beneath this one, and {end}. To end it sooner, use “Remove all”, and then set again those that should stay.")
    })
}

pub fn user_url(id: Uuid) -> String {
    format!("/settings/users/{id}")
}
