//! What people can try: each as a request, as raw SQL, and as the conditions under which it is allowed.

mod access;
mod attendance;
mod billing;
mod jobs;
mod oversight;
mod own_time;
mod proformas;
mod projects;
mod reading;
mod review;
mod roles;
mod time;
mod work;

use super::{rules::holdings::Organization, step::Step};

/// One condition of an action. The first that fails decides the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    /// Else 403.
    May(bool),
    /// Else 404.
    Finds(bool),
    /// Else 422.
    Valid(bool),
    /// Not a matter of access: a step that fails it is never tried.
    Given(bool),
    /// The one kind of action that has no allowed outcome.
    Never,
}

impl Check {
    pub fn refusal(self) -> Option<u16> {
        match self {
            Self::May(false) | Self::Never => Some(403),
            Self::Finds(false) => Some(404),
            Self::Valid(false) => Some(422),
            _ => None,
        }
    }
}

/// In `request` and `sql`, `Step::fill` replaces what is in braces.
pub struct Action {
    pub request: &'static str,
    /// Allowed if it touches a row. Empty if the request reads nothing that others don't.
    pub sql: &'static str,
    /// The tables that `row` and `other` are drawn from.
    pub tables: [&'static str; 2],
    pub rule: fn(&Step) -> Vec<Check>,
    /// What it does to access.
    pub effect: Option<fn(&Step, &mut Organization)>,
}

fn on(
    table: &'static str,
    request: &'static str,
    sql: &'static str,
    rule: fn(&Step) -> Vec<Check>,
) -> Action {
    Action { request, sql, tables: [table, ""], rule, effect: None }
}

impl Action {
    /// Changes of access have the most rules, and every later step feels them.
    pub fn weight(&self) -> usize {
        if self.effect.is_some() { 2 } else { 1 }
    }

    fn and(self, other: &'static str) -> Self {
        Self { tables: [self.tables[0], other], ..self }
    }

    fn then(self, effect: fn(&Step, &mut Organization)) -> Self {
        Self { effect: Some(effect), ..self }
    }
}

/// The usual three: the permission is held, the row is visible, and it is within the permission's scope.
fn guarded(s: &Step, permission: &'static str) -> Vec<Check> {
    vec![
        Check::May(s.me.holds(permission)),
        Check::Finds(s.me.sees(s.row)),
        Check::May(s.me.may(permission, s.row)),
    ]
}

fn guarded_and(s: &Step, permission: &'static str, more: &[Check]) -> Vec<Check> {
    [&guarded(s, permission), more].concat()
}

fn from(s: &Step, permission: &'static str, statuses: &[&str]) -> Vec<Check> {
    guarded_and(s, permission, &[Check::May(s.row.is_in(statuses))])
}

fn creates_for(s: &Step, permission: &'static str) -> Vec<Check> {
    vec![Check::May(s.me.holds(permission)), Check::May(s.me.may_for(permission, s.person))]
}

fn holding(s: &Step, permission: &'static str) -> Vec<Check> {
    vec![Check::May(s.me.holds(permission))]
}

/// For what nobody may do, such as adding to a stored version.
fn never(_: &Step) -> Vec<Check> {
    vec![Check::Never]
}

pub fn all() -> Vec<Action> {
    let areas = [
        time::entries,
        time::teams,
        time::batches,
        projects::projects,
        projects::members,
        projects::documents,
        work::tasks,
        work::calls,
        attendance::stretches_and_corrections,
        own_time::logs_and_weeks,
        oversight::requests_reviews_and_policy,
        own_time::leave,
        billing::actions,
        proformas::customers,
        proformas::proformas,
        jobs::orders,
        jobs::invoices,
        jobs::after_issue,
        review::scripts,
        review::findings,
        review::glossary,
        access::pages,
        access::changes,
        roles::edits,
        roles::giving,
        reading::downloads_and_pages,
    ];
    areas.into_iter().flat_map(|area| area()).collect()
}
