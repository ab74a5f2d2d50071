use super::{Action, Check, Check::*, guarded, guarded_and, on};
use crate::model::{rules::catalogue::Key, step::Step};

fn live(s: &Step, permission: Key, more: &[Check]) -> Vec<Check> {
    guarded_and(s, permission, &[&[Given(!s.row.has("deleted_at"))], more].concat())
}

fn deleted(s: &Step, permission: Key) -> Vec<Check> {
    guarded_and(s, permission, &[Given(s.row.has("deleted_at"))])
}

fn creates_for(s: &Step, permission: Key) -> Vec<Check> {
    vec![May(s.me.holds(permission)), May(s.me.may_for(permission, s.person))]
}

fn hands_over(s: &Step, permission: Key) -> Vec<Check> {
    live(s, permission, &[Given(s.person != s.row.get("assignee_id")), May(s.me.may_for(permission, s.person))])
}

/// A script's task follows the script.
fn is_no_review(s: &Step) -> Check {
    May(!s.row.has("script_id"))
}

pub fn tasks() -> Vec<Action> {
    let edits = |s: &Step| live(s, "tasks.edit", &[]);
    vec![
        on("tasks", "GET /tasks/{id}", "select from tasks where id = '{id}'", |s| live(s, "tasks.view", &[])),
        on("", "POST /api/tasks/create title=T&assignee_id={person}",
            "insert into tasks (title, assignee_id) values ('T', '{person}')", |s| creates_for(s, "tasks.create")),
        on("projects", "POST /api/tasks/create title=T&assignee_id={person}&project_id={id}",
            "insert into tasks (title, assignee_id, project_id) values ('T', '{person}', '{id}')",
            |s| [creates_for(s, "tasks.create"), vec![Finds(s.me.sees(s.row))]].concat()),
        on("tasks", "POST /api/tasks/update id={id}&priority=high", "update tasks set description = 'D{n}' where id = '{id}'", edits),
        on("tasks", "POST /api/tasks/move id={id}&status=blocked", "update tasks set status = 'blocked' where id = '{id}'",
            |s| live(s, "tasks.edit", &[Given(!s.row.has("script_id") && !s.row.is_in(&["blocked"]))])),
        on("tasks", "POST /api/tasks/update id={id}&project_id={other.id}",
            "update tasks set project_id = '{other.id}' where id = '{id}'",
            |s| live(s, "tasks.edit", &[
                Given(s.other.id() != s.row.get("project_id") && !s.row.has("script_id")),
                Finds(s.me.sees(s.other)),
                May(s.me.reaches("tasks.edit", s.me.scope_for_task(s.row.get("assignee_id"), Some(s.other)))),
            ])).and("projects"),
        on("tasks", "POST /api/tasks/assign id={id}&assignee_id={person}",
            "update tasks set assignee_id = '{person}' where id = '{id}'",
            |s| [hands_over(s, "tasks.assign"), vec![is_no_review(s)]].concat()),
        on("tasks", "POST /api/tasks/comment id={id}&body=B", "insert into task_comments (task_id, body) values ('{id}', 'B')", edits),
        on("tasks", "POST /api/tasks/delete id={id}", "update tasks set deleted_at = now() where id = '{id}'",
            |s| live(s, "tasks.delete", &[is_no_review(s)])),
        on("tasks", "POST /api/tasks/restore id={id}", "update tasks set deleted_at = null where id = '{id}'", |s| deleted(s, "tasks.delete")),
    ]
}

pub fn calls() -> Vec<Action> {
    vec![
        on("calls", "GET /calls/{id}", "select from calls where id = '{id}'", |s| live(s, "calls.view", &[])),
        on("", "POST /api/calls/create contact=C&phone=123&scheduled_at=2090-01-01T09:00&assignee_id={person}",
            "insert into calls (contact, phone, scheduled_at, assignee_id) values ('C', '123', now(), '{person}')",
            |s| creates_for(s, "calls.create")),
        on("calls", "POST /api/calls/follow_up id={id}&scheduled_at=2091-01-01T09:00&assignee_id={person}",
            "insert into calls (contact, phone, scheduled_at, assignee_id, follows_id) values ('C', '123', '2091-01-01', '{person}', '{id}')",
            |s| vec![
                Given(!s.row.has("deleted_at") && !s.row.has("follows_id")),
                Given(s.me.rows.naming("calls", "follows_id", s.row.id()).is_empty()),
                May(s.me.holds("calls.create")),
                Finds(s.me.sees(s.row)),
                May(s.me.may_for("calls.create", s.person)),
            ]),
        on("calls", "POST /api/calls/update id={id}&contact=C{n}", "update calls set contact = 'C{n}' where id = '{id}'", |s| live(s, "calls.edit", &[])),
        on("calls", "POST /api/calls/update id={id}&assignee_id={person}",
            "update calls set assignee_id = '{person}' where id = '{id}'", |s| hands_over(s, "calls.edit")),
        on("calls", "POST /api/calls/delete id={id}", "update calls set deleted_at = now() where id = '{id}'", |s| live(s, "calls.delete", &[])),
        on("calls", "POST /api/calls/restore id={id}", "update calls set deleted_at = null where id = '{id}'", |s| deleted(s, "calls.delete")),
    ]
}

fn records(s: &Step) -> Check {
    May(s.me.holds("attendance.record") && s.me.org.is_active(s.me.id))
}

fn is_checked_in(s: &Step) -> bool {
    s.me.rows.naming("attendance", "user_id", s.me.id).iter().any(|row| s.me.is_here(row) && !row.has("ended_at"))
}

fn records_own(s: &Step, given: bool) -> Vec<Check> {
    vec![Given(given), records(s), Finds(s.me.sees(s.row)), May(s.row.get("user_id") == s.me.id)]
}

fn decides(s: &Step) -> Vec<Check> {
    let is_open = s.row.is_in(&["pending"]) && !s.row.has("stretch_id");
    guarded_and(s, "attendance.approve", &[Given(is_open), May(s.row.get("user_id") != s.me.id)])
}

pub fn attendance() -> Vec<Action> {
    vec![
        on("attendance", "GET /attendance/stretches/{id}", "select from attendance where id = '{id}'", |s| guarded(s, "attendance.view")),
        on("", "POST /api/attendance/check_in", "select check_in()", |s| vec![Given(!is_checked_in(s)), records(s)]),
        on("", "POST /api/attendance/check_out", "select check_out()",
            |s| vec![Given(is_checked_in(s) || records(s) == May(false)), records(s)]),
        on("", "POST /api/attendance/create user_id={person}&started_at={day}T09:00&ended_at={day}T10:00",
            "insert into attendance (user_id, started_at, ended_at) values ('{person}', '{day} 09:00Z', '{day} 10:00Z')",
            |s| creates_for(s, "attendance.edit")),
        on("attendance", "POST /api/attendance/update id={id}&started_at={day}T09:00&ended_at={day}T10:00",
            "update attendance set started_at = '{day} 09:00Z', ended_at = '{day} 10:00Z' where id = '{id}'",
            |s| guarded_and(s, "attendance.edit", &[Given(s.row.has("ended_at"))])),
        on("attendance", "POST /api/attendance/delete id={id}", "delete from attendance where id = '{id}'", |s| guarded(s, "attendance.edit")),
        on("", "POST /api/attendance/corrections/request started_at={day}T09:00&ended_at={day}T10:00&reason=R",
            "insert into attendance_corrections (started_at, ended_at, reason) values ('{day} 09:00Z', '{day} 10:00Z', 'R')",
            |s| vec![records(s)]),
        on("attendance", "POST /api/attendance/corrections/request stretch_id={id}&started_at={day}T09:00&ended_at={day}T10:00&reason=R",
            "insert into attendance_corrections (stretch_id, started_at, ended_at, reason) values ('{id}', '{day} 09:00Z', '{day} 10:00Z', 'R')",
            |s| {
                let is_first = s.me.rows.naming("attendance_corrections", "stretch_id", s.row.id()).is_empty();
                records_own(s, is_first && s.row.has("ended_at"))
            }),
        on("attendance_corrections", "POST /api/attendance/corrections/withdraw id={id}",
            "update attendance_corrections set status = 'withdrawn' where id = '{id}'", |s| records_own(s, s.row.is_in(&["pending"]))),
        on("attendance_corrections", "POST /api/attendance/corrections/approve id={id}", "select decide_correction('{id}', true)", decides),
        on("attendance_corrections", "POST /api/attendance/corrections/reject id={id}", "select decide_correction('{id}', false)", decides),
    ]
}
