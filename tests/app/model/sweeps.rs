//! Whole tables at once: writes that name no row, and the lists on pages.

use super::{
    product::{Product, is_refusal},
    rules::{holdings::Seat, person::Me, rows::Row},
};

type Reach = fn(&Me, &Row) -> bool;

const SEEN: Reach = |me, row| me.sees(row);

fn edits_entry(me: &Me, row: &Row) -> bool {
    me.may(if row.has("transfer_id") { "entries.edit_transferred" } else { "entries.edit" }, row)
}

fn changes_seat(me: &Me, row: &Row) -> bool {
    let (project, person) = (me.parent(row, "project_id", "projects").unwrap(), row.get("user_id"));
    me.sits(project, Seat::Admin)
        || me.seat_of(project, person).is_some_and(|seat| me.seats(project, person, seat))
}

fn writes_revenue(me: &Me, row: &Row) -> bool {
    me.may("proformas.create", row) && me.holds("revenue.view")
}

/// A table, what an update sets, whether rows may be deleted too, and the rows that it reaches.
const WRITES: &[(&str, &str, bool, Reach)] = &[
    ("users", "name = 'N'", false, |me, row| {
        row.id() == me.id && me.org.users[me.id].is_active && !me.is_cut()
    }),
    ("organizations", "name = 'N'", false, |me, row| {
        row.id() == me.org.id && me.holds("organization.manage")
    }),
    ("teams", "is_archived = true", false, SEEN),
    ("team_members", "name = 'N'", false, SEEN),
    ("person_matches", "ended_at = now()", false, SEEN),
    ("imports", "", true, SEEN),
    ("entries", "seconds = 1", true, edits_entry),
    ("entry_comments", "is_resolved = true", false, |me, row| {
        me.may("entries.comment", me.parent(row, "entry_id", "entries").unwrap())
    }),
    ("uploads", "", true, SEEN),
    ("upload_readings", "failure = 'F'", true, SEEN),
    ("upload_parts", "bytes = ''", true, SEEN),
    ("upload_rows", "line = 2", true, SEEN),
    ("upload_problems", "line = 2", true, SEEN),
    ("column_mappings", "mapping = '[]'", false, SEEN),
    ("projects", "name = 'N'", false, |me, row| me.edits_project(row)),
    ("projects", "", true, |me, row| me.sits(row, Seat::Admin)),
    ("project_members", "role = 'viewer'", false, changes_seat),
    ("project_members", "", true, |me, row| {
        changes_seat(me, row) || (me.sees(row) && row.get("user_id") == me.id && !me.is_cut())
    }),
    ("documents", "name = 'N'", true, |me, row| {
        me.sits(me.parent(row, "project_id", "projects").unwrap(), Seat::Editor)
    }),
    ("tasks", "title = 'T'", false, |me, row| {
        me.may("tasks.delete", row)
            || (!row.has("deleted_at") && (me.may("tasks.edit", row) || me.may("tasks.assign", row)))
    }),
    ("calls", "contact = 'C'", false, |me, row| {
        me.may("calls.delete", row) || (!row.has("deleted_at") && me.may("calls.edit", row))
    }),
    ("attendance", "started_at = now(), ended_at = now()", true, |me, row| me.may("attendance.edit", row)),
    ("attendance_corrections", "status = 'withdrawn'", false, |me, row| {
        let is_mine = row.get("user_id") == me.id && me.org.is_active(me.id);
        is_mine && row.is_in(&["pending"]) && me.may("attendance.record", row)
    }),
    ("time_logs", "seconds = 1", true, |me, row| {
        let is_mine = row.get("user_id") == me.id && me.org.is_active(me.id);
        is_mine && !row.has("timesheet_id") && me.may("time.record", row)
    }),
    ("project_links", "project_id = null", false, SEEN),
    ("working_hours", "seconds = '{0,0,0,0,0,0,0}'", true, SEEN),
    ("leave_allowances", "days = 1", true, SEEN),
    ("leave_kinds", "yearly_days = 1", false, |me, row| me.may("leave.manage", row)),
    ("holidays", "", true, |me, row| me.may("leave.manage", row)),
    ("customers", "address = 'A'", false, |me, row| me.may("customers.manage", row)),
    ("customer_contacts", "name = 'N'", true, |me, row| me.may("customers.manage", row)),
    ("proformas", "status = 'draft'", false, |me, row| {
        me.may("proformas.create", row) && !row.is_in(&["approved"])
    }),
    ("proformas", "", true, |me, row| me.may("proformas.create", row) && row.is_in(&["draft", "rejected"])),
    ("proforma_cost_lines", "description = 'D'", true, |me, row| me.may("proformas.create", row)),
    ("proforma_revenue_lines", "description = 'D'", true, writes_revenue),
    ("job_cost_lines", "description = 'D'", false, |me, row| me.may("costs.fill", row)),
    ("job_cost_lines", "", true, |me, row| me.may("costs.fill", row) && !row.has("estimate")),
    ("saved_views", "", true, |me, row| {
        me.sees(row) && (row.get("created_by") == me.id || me.holds("organization.manage"))
    }),
    ("glossary_terms", "category = 'C'", true, SEEN),
    ("scripts", "title = 'T'", false, |me, row| {
        me.may("scripts.upload", row) || me.may("scripts.assign", row)
    }),
];

/// Each as `update TABLE` or `delete TABLE`.
pub fn swept_writes() -> impl Iterator<Item = String> {
    WRITES.iter().flat_map(|(table, set, deletes, _)| {
        [(!set.is_empty(), "update"), (*deletes, "delete")]
            .into_iter()
            .filter(|verb| verb.0)
            .map(move |(_, verb)| format!("{verb} {table}"))
    })
}

/// A statement that reads no column is spared the policy for reading, so this shows the one for writing alone.
/// Triggers must be off, since one refused row would end the statement.
pub async fn blind_writes(product: &Product<'_>, me: &Me<'_>) -> Option<String> {
    for (table, set, deletes, reach) in WRITES {
        let expected = me.rows.of(table).iter().filter(|row| reach(me, row)).count() as u64;
        let update = (!set.is_empty()).then(|| format!("update {table} set {set}"));
        for statement in update.into_iter().chain(deletes.then(|| format!("delete from {table}"))) {
            match product.touches(me, &statement).await {
                Ok(touched) if touched == expected => {}
                Err(error) if expected == 0 && is_refusal(&error) => {}
                other => return Some(format!("`{statement}` gave {other:?}, not {expected} rows")),
            }
        }
    }
    None
}

/// A list's address, its table, and the rows that its filter keeps.
pub const LISTS: &[(&str, &str, Reach)] = &[
    ("/entries?from=&to=", "entries", SEEN),
    ("/import", "imports", SEEN),
    ("/projects", "projects", |me, row| me.sees(row) && !row.is_archived()),
    ("/tasks", "tasks", |me, row| me.sees(row) && !row.has("deleted_at") && !row.is_in(&["done"])),
    ("/tasks?view=deleted", "tasks", |me, row| me.sees(row) && row.has("deleted_at")),
    ("/calls?view=all", "calls", |me, row| me.sees(row) && !row.has("deleted_at")),
    ("/calls?view=deleted", "calls", |me, row| me.sees(row) && row.has("deleted_at")),
    ("/attendance/stretches?from=&to=", "attendance", SEEN),
    ("/leave/requests", "leave_requests", SEEN),
    ("/customers", "customers", |me, row| me.sees(row) && !row.is_archived()),
    ("/proforma-jo", "proformas", SEEN),
    ("/job-orders", "job_orders", SEEN),
    ("/invoices", "invoices", |me, row| me.sees(row) && !row.has("credited_id")),
    ("/scripts", "scripts", SEEN),
    ("/reports", "review_reports", SEEN),
    ("/glossary", "glossary_terms", SEEN),
];

/// The same for a token, which opens no page.
pub const API_LISTS: &[(&str, &str, Reach)] = &[
    ("/api/v1/entries", "entries", SEEN),
    ("/api/v1/imports", "imports", SEEN),
    ("/api/v1/projects", "projects", SEEN),
    ("/api/v1/tasks", "tasks", |me, row| me.sees(row) && !row.has("deleted_at")),
    ("/api/v1/calls", "calls", |me, row| me.sees(row) && !row.has("deleted_at")),
    ("/api/v1/attendance", "attendance", SEEN),
    ("/api/v1/leave_requests", "leave_requests", SEEN),
    ("/api/v1/customers", "customers", SEEN),
    ("/api/v1/proformas", "proformas", SEEN),
    ("/api/v1/job_orders", "job_orders", SEEN),
    ("/api/v1/billing_rates", "billing_rates", SEEN),
    ("/api/v1/cost_rates", "cost_rates", SEEN),
    ("/api/v1/scripts", "scripts", SEEN),
    ("/api/v1/review_reports", "review_reports", SEEN),
    ("/api/v1/glossary_terms", "glossary_terms", SEEN),
];

const PAGE: usize = 50;

/// A list names no hidden row, and as many of the others as fit on a page.
pub async fn list(
    product: &Product<'_>,
    me: &Me<'_>,
    (path, table, keeps): (&str, &str, Reach),
) -> Option<String> {
    let page = product.send(me, &format!("GET {path}")).await;
    let (main, rows) = (page.main(), me.rows.of(table));
    let named: Vec<&Row> = rows.iter().filter(|row| main.contains(row.id())).collect();
    if let Some(hidden) = named.iter().find(|row| !me.sees(row)) {
        return Some(format!("{path} names {hidden:?}"));
    }
    let expected = rows.iter().filter(|row| keeps(me, row)).count().min(PAGE);
    (named.len() < expected)
        .then(|| format!("{path} got {} and names {} rows of {expected}", page.status, named.len()))
}
