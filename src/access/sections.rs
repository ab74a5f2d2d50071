//! The one table behind the nav and the route guards. A section's guard covers every address below it.

use super::{EffectiveUser, Permission};
use crate::error::{AppError, Result};

pub struct Section {
    pub path: &'static str,
    pub label: &'static str,
    /// The heading it stands under in the nav.
    pub group: &'static str,
    /// `None` is open to every member.
    pub permission: Option<Permission>,
    /// Who may open it without the permission.
    also: fn(&EffectiveUser) -> bool,
}

const fn section(
    group: &'static str,
    path: &'static str,
    label: &'static str,
    permission: Permission,
) -> Section {
    Section { path, label, group, permission: Some(permission), also: |_| false }
}

pub const SECTIONS: &[Section] = &[
    Section { path: "/", label: "Dashboard", group: "", permission: None, also: |_| false },
    Section { path: "/inbox", label: "Inbox", group: "", permission: None, also: |_| false },
    Section { also: has_projects, ..section("Work", "/projects", "Projects", Permission::ProjectsView) },
    section("Work", "/tasks", "Tasks", Permission::TasksView),
    section("Work", "/calls", "Calls", Permission::CallsView),
    section("Work", "/attendance", "Attendance", Permission::AttendanceView),
    section("Time", "/entries", "Entries", Permission::EntriesView),
    section("Time", "/import", "Import", Permission::ImportsManage),
    section("Time", "/team", "Team", Permission::TeamsManage),
    section("Time", "/transfer", "Transfer", Permission::TransfersView),
    section("Jobs", "/customers", "Customers", Permission::CustomersView),
    section("Jobs", "/proforma-jo", "Proformas", Permission::ProformasView),
    section("Jobs", "/job-orders", "Job orders", Permission::JobsView),
    section("Jobs", "/invoices", "Invoices", Permission::InvoicesView),
    section("Jobs", "/reports/pnl", "Profit and loss", Permission::ProfitView),
    section("Review", "/scripts", "Scripts", Permission::ScriptsView),
    section("Review", "/glossary", "Glossary", Permission::GlossaryManage),
    section("Review", "/reports", "Reports", Permission::ReportsView),
    section("Organization", "/people", "People", Permission::PeopleView),
    section("Organization", "/settings/users", "Users", Permission::PeopleManage),
    section("Organization", "/settings/access", "Access", Permission::AccessView),
    section("Organization", "/audit", "Audit log", Permission::AuditView),
    section("Organization", "/settings", "Settings", Permission::OrganizationManage),
];

fn has_projects(user: &EffectiveUser) -> bool {
    user.is_in_a_project || user.has(Permission::ProjectsCreate) || user.has(Permission::ProjectsAdminister)
}

impl Section {
    pub fn contains(&self, path: &str) -> bool {
        path.strip_prefix(self.path)
            .is_some_and(|rest| rest.is_empty() || (rest.starts_with('/') && self.path != "/"))
    }

    fn admit(&self, user: &EffectiveUser) -> Result<()> {
        if user.organization.is_none() || !user.is_member {
            return Err(AppError::forbidden("You are not an active member of an organization here."));
        }
        let needed = self.permission.filter(|_| !(self.also)(user));
        needed.map_or(Ok(()), |permission| user.require_permission(permission).map(drop))
    }
}

/// The innermost section that holds `path`.
pub fn at(path: &str) -> Option<&'static Section> {
    SECTIONS.iter().filter(|section| section.contains(path)).max_by_key(|section| section.path.len())
}

pub fn open_to(user: &EffectiveUser) -> impl Iterator<Item = &'static Section> {
    SECTIONS.iter().filter(|section| section.admit(user).is_ok())
}

pub fn guard_route(user: &EffectiveUser, path: &str) -> Result<()> {
    at(path).map_or(Ok(()), |section| section.admit(user))
}
