//! Which rows of each table a person may read.

use super::{catalogue::Key, holdings::Seat, person::Me, rows::Row};

pub enum Visibility {
    /// Within the scope of a permission.
    By(Key),
    /// With the row that a field names in a table.
    With(&'static str, &'static str),
    When(fn(&Me, &Row) -> bool),
}

use Visibility::{By, When, With};

const ADMINISTERING: &[Key] = &["people.manage", "access.view"];

fn sees_person(me: &Me, person: &str) -> bool {
    let is_in_scope = me.has("people.view", me.scope_for_person(person)) || me.holds_any(ADMINISTERING);
    person == me.id || (me.org.members.contains_key(person) && is_in_scope)
}

fn sees_membership(me: &Me, row: &Row) -> bool {
    me.is_here(row) && sees_person(me, row.get("user_id"))
}

/// The profile says what one's own roles allow.
fn sees_grant(me: &Me, row: &Row) -> bool {
    let is_mine = me.org.is_active(me.id) && me.org.members[me.id].roles.contains(row.get("role_id"));
    me.is_here(row) && (is_mine || me.holds_any(ADMINISTERING))
}

/// As far as `entries.view`, which it needs, reaches its entries.
fn sees_transfer(me: &Me, row: &Row) -> bool {
    let has_entry_in_sight =
        || me.rows.naming("entries", "transfer_id", row.id()).iter().any(|entry| me.sees(entry));
    me.is_here(row)
        && me.holds("transfers.view")
        && (me.may("entries.view", row) || row.get("transferred_by") == me.id || has_entry_in_sight())
}

fn sees_rejection(me: &Me, row: &Row) -> bool {
    let drafter = me.parent(row, "proforma_id", "proformas").unwrap().get("created_by");
    me.may("proformas.view", row)
        && (me.holds("revenue.view") || [drafter, row.get("submitted_by")].contains(&me.id))
}

fn project<'a>(me: &Me<'a>, row: &Row) -> &'a Row {
    me.parent(row, "project_id", "projects").unwrap()
}

fn is_mine(me: &Me, row: &Row, permission: Key) -> bool {
    me.is_here(row) && row.get("user_id") == me.id && me.holds(permission)
}

fn has_leave(me: &Me, row: &Row) -> bool {
    me.is_here(row) && me.holds_any(&["leave.request", "leave.approve", "leave.manage"])
}

/// A deleted row is for those who may restore it.
fn unless_deleted(me: &Me, row: &Row, view: Key, delete: Key) -> bool {
    me.may(if row.has("deleted_at") { delete } else { view }, row)
}

/// One's own, for as long as its row is there and visible.
fn sees_notice(me: &Me, row: &Row) -> bool {
    let subject = me.rows.0.keys().find_map(|table| me.parent(row, "row_id", table));
    row.get("user_id") == me.id
        && (subject.is_some_and(|subject| me.sees(subject) && !subject.has("deleted_at"))
            || row.get("subject") == "access_reviews" && me.is_here(row) && me.is_inside()
            || row.get("subject") == "view_consents" && me.is_here(row) && me.is_super)
}

pub const TABLES: &[(&str, Visibility)] = &[
    ("users", When(|me, row| sees_person(me, row.id()))),
    ("pictures", When(|me, row| sees_person(me, row.get("user_id")))),
    ("memberships", When(sees_membership)),
    ("membership_roles", When(sees_membership)),
    (
        "overrides",
        When(|me, row| me.is_here(row) && (row.get("user_id") == me.id || me.holds_any(ADMINISTERING))),
    ),
    ("roles", When(|me, row| me.is_here(row) && me.is_inside())),
    ("role_grants", When(sees_grant)),
    ("organizations", When(|me, row| row.id() == me.org.id && me.is_inside())),
    (
        "access_requests",
        When(|me, row| {
            me.is_here(row) && me.is_inside() && (row.get("user_id") == me.id || me.holds_any(ADMINISTERING))
        }),
    ),
    ("invitations", By("people.manage")),
    ("sign_on_rules", By("access.view")),
    ("teams", By("teams.manage")),
    ("team_members", By("teams.manage")),
    ("person_matches", With("team_id", "teams")),
    ("entries", By("entries.view")),
    ("entry_totals", By("entries.view")),
    ("entry_comments", With("entry_id", "entries")),
    ("imports", When(|me, row| me.is_here(row) && me.has("imports.manage", me.scope_for(row)))),
    ("transfers", When(sees_transfer)),
    ("transfer_entries", When(|me, row| me.holds("transfers.view") && me.may("entries.view", row))),
    (
        "uploads",
        When(|me, row| me.is_here(row) && row.get("uploaded_by") == me.id && me.holds("imports.manage")),
    ),
    ("upload_readings", With("upload_id", "uploads")),
    ("upload_parts", With("upload_id", "uploads")),
    ("upload_rows", With("upload_id", "uploads")),
    ("upload_problems", With("upload_id", "uploads")),
    (
        "column_mappings",
        When(|me, row| me.is_here(row) && row.get("user_id") == me.id && me.holds("imports.manage")),
    ),
    ("projects", When(|me, row| me.may("projects.view", row) || me.sits(row, Seat::Viewer))),
    (
        "project_members",
        When(|me, row| {
            let is_mine = me.is_here(row) && me.can_have_seats() && row.get("user_id") == me.id;
            is_mine || me.manages_members(project(me, row))
        }),
    ),
    ("documents", When(|me, row| me.sits(project(me, row), Seat::Viewer))),
    ("document_versions", With("document_id", "documents")),
    ("document_parts", With("version_id", "document_versions")),
    ("tasks", When(|me, row| unless_deleted(me, row, "tasks.view", "tasks.delete"))),
    ("task_comments", With("task_id", "tasks")),
    ("calls", When(|me, row| unless_deleted(me, row, "calls.view", "calls.delete"))),
    ("attendance", By("attendance.view")),
    ("attendance_corrections", By("attendance.view")),
    (
        "time_logs",
        When(|me, row| {
            is_mine(me, row, "time.record") || (row.has("timesheet_id") && me.may("time.approve", row))
        }),
    ),
    ("timesheets", When(|me, row| is_mine(me, row, "time.record") || me.may("time.approve", row))),
    ("week_reminders", When(|me, row| is_mine(me, row, "time.record"))),
    ("project_links", When(|me, row| is_mine(me, row, "imports.manage") || is_mine(me, row, "entries.edit"))),
    (
        "leave_requests",
        When(|me, row| {
            is_mine(me, row, "leave.request") || me.may("leave.approve", row) || me.may("leave.manage", row)
        }),
    ),
    ("leave_kinds", When(has_leave)),
    ("holidays", When(has_leave)),
    ("leave_allowances", By("leave.manage")),
    ("working_hours", By("leave.manage")),
    ("customers", By("customers.view")),
    ("customer_contacts", By("customers.view")),
    ("proformas", By("proformas.view")),
    ("proforma_cost_lines", By("proformas.view")),
    ("proforma_revenue_lines", When(|me, row| me.may("proformas.view", row) && me.holds("revenue.view"))),
    ("job_orders", By("jobs.view")),
    ("job_cost_lines", By("jobs.view")),
    ("job_revenue_lines", When(|me, row| me.may("jobs.view", row) && me.holds("revenue.view"))),
    ("job_reductions", When(|me, row| me.may("jobs.view", row) && me.holds("revenue.view"))),
    ("proforma_rejections", When(sees_rejection)),
    ("invoice_settings", By("invoices.view")),
    ("tax_rates", By("invoices.view")),
    ("recurring_invoices", By("invoices.view")),
    ("invoice_follow_ups", By("invoices.view")),
    ("invoices", By("invoices.view")),
    ("invoice_lines", By("invoices.view")),
    ("payments", By("invoices.view")),
    ("invoice_hours", By("invoices.view")),
    ("billing_rates", By("revenue.view")),
    ("project_terms", By("revenue.view")),
    ("cost_rates", By("labour.manage")),
    ("month_locks", When(|me, row| me.is_here(row) && me.is_inside())),
    ("glossary_terms", By("glossary.manage")),
    ("scripts", By("scripts.view")),
    ("script_versions", By("scripts.view")),
    ("script_parts", With("version_id", "script_versions")),
    ("script_sections", With("version_id", "script_versions")),
    ("script_decisions", By("scripts.view")),
    ("analyses", By("findings.view")),
    ("findings", By("findings.view")),
    ("finding_overrides", By("findings.view")),
    ("review_reports", By("reports.view")),
    (
        "saved_views",
        When(|me, row| {
            let is_shared_with_me = row.get("is_shared") == "true" && me.holds("tasks.view");
            me.is_here(row) && me.is_inside() && (row.get("created_by") == me.id || is_shared_with_me)
        }),
    ),
    ("notices", When(sees_notice)),
    ("review_report_findings", With("report_id", "review_reports")),
];

impl Me<'_> {
    pub fn sees(&self, row: &Row) -> bool {
        match TABLES.iter().find(|(table, _)| *table == row.table).unwrap().1 {
            By(permission) => self.may(permission, row),
            With(field, table) => self.parent(row, field, table).is_some_and(|parent| self.sees(parent)),
            When(rule) => rule(self, row),
        }
    }
}
