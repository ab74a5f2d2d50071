use super::{Action, Check, Check::*, guarded, guarded_and, holding, on};
use crate::model::{rules::rows::Row, step::Step};

fn as_member(s: &Step, permission: &'static str) -> Check {
    May(s.me.holds(permission) && s.me.org.is_active(s.me.id))
}

fn is_mine(s: &Step) -> bool {
    s.row.get("user_id") == s.me.id
}

/// A world has one super admin, so they are whoever views as someone.
pub(super) fn is_anothers(s: &Step) -> bool {
    let asker = s.me.org.users.get(s.row.get("user_id"));
    !(is_mine(s) || (s.me.is_viewed_as && asker.is_some_and(|user| user.is_super_admin)))
}

fn can_log_to(s: &Step, project: &Row) -> bool {
    let is_my_task = |task: &&Row| task.get("assignee_id") == s.me.id && !task.has("deleted_at");
    let has_my_task = s.me.rows.naming("tasks", "project_id", project.id()).iter().any(is_my_task);
    s.me.is_here(project)
        && s.me.can_have_seats()
        && (s.me.sees(project) || has_my_task || project.get("is_open_to_all") == "true")
}

fn changes_log(s: &Step) -> Vec<Check> {
    vec![
        Given(!s.row.has("timesheet_id")),
        as_member(s, "time.record"),
        Finds(s.me.is_here(s.row) && is_mine(s)),
    ]
}

fn decides(s: &Step, permission: &'static str) -> Vec<Check> {
    guarded_and(s, permission, &[Given(s.row.is_in(&["pending"])), May(is_anothers(s))])
}

fn withdraws(s: &Step, permission: &'static str) -> Vec<Check> {
    vec![
        Given(s.row.is_in(&["pending"])),
        May(s.me.holds(permission)),
        Finds(s.me.sees(s.row)),
        May(is_mine(s)),
    ]
}

pub fn logs_and_weeks() -> Vec<Action> {
    vec![
        on(
            "projects",
            "POST /api/time/log date={day}&duration=1&project_id={id}",
            "insert into time_logs (date, seconds, project_id) values ('{day}', 60, '{id}')",
            |s| {
                // Deactivating someone submits their weeks.
                let has_left_before = s.me.rows.naming("timesheets", "user_id", s.me.id).len() > 2;
                vec![
                    Given(!s.row.is_archived() && !has_left_before),
                    as_member(s, "time.record"),
                    Finds(can_log_to(s, s.row)),
                ]
            },
        ),
        on(
            "time_logs",
            "POST /api/time/update id={id}&duration=2",
            "update time_logs set seconds = 7 where id = '{id}'",
            changes_log,
        ),
        on(
            "time_logs",
            "POST /api/time/delete id={id}",
            "delete from time_logs where id = '{id}'",
            changes_log,
        ),
        on("timesheets", "GET /timesheet/weeks/{id}", "select from timesheets where id = '{id}'", |s| {
            vec![May(s.me.holds_any(&["time.record", "time.approve"])), Finds(s.me.sees(s.row))]
        }),
        on(
            "timesheets",
            "POST /api/timesheets/approve id={id}",
            "select settle_week('{id}', 'approved')",
            |s| {
                // With hours it would add roster lines, which the model does not follow.
                let is_generated = s.row.id().starts_with("00000000");
                [decides(s, "time.approve"), vec![Given(is_generated)]].concat()
            },
        ),
        on(
            "timesheets",
            "POST /api/timesheets/withdraw id={id}",
            "select settle_week('{id}', 'withdrawn')",
            |s| withdraws(s, "time.record"),
        ),
        on(
            "timesheets",
            "POST /api/timesheets/reopen id={id}",
            "select settle_week('{id}', 'reopened')",
            |s| {
                let takes_back =
                    is_mine(s) && s.me.holds("time.record") && s.row.get("is_unreviewed") == "true";
                vec![
                    Given(s.row.is_in(&["approved"]) && s.row.id().starts_with("00000000")),
                    May(s.me.holds_any(&["time.record", "time.approve"])),
                    Finds(s.me.sees(s.row)),
                    May(takes_back || (is_anothers(s) && s.me.may("time.approve", s.row))),
                ]
            },
        ),
    ]
}

pub fn leave() -> Vec<Action> {
    vec![
        on(
            "leave_requests",
            "POST /api/leave/approve id={id}",
            "select settle_leave('{id}', 'approved')",
            |s| decides(s, "leave.approve"),
        ),
        on(
            "leave_requests",
            "POST /api/leave/withdraw id={id}",
            "select settle_leave('{id}', 'withdrawn')",
            |s| withdraws(s, "leave.request"),
        ),
        on(
            "leave_requests",
            "POST /api/leave/cancel id={id}",
            "select settle_leave('{id}', 'cancelled')",
            |s| {
                let is_own_to_cancel = is_mine(s) && s.me.holds("leave.request");
                vec![
                    Given(s.row.is_in(&["approved"])),
                    May(s.me.holds_any(&["leave.request", "leave.approve", "leave.manage"])),
                    Finds(s.me.sees(s.row)),
                    May(is_own_to_cancel || is_anothers(s)),
                ]
            },
        ),
        on("", "GET /leave/payroll/export", "select count(*) from payroll('{day}', '{day}', '{}')", |s| {
            holding(s, "leave.manage")
        }),
        on(
            "leave_kinds",
            "POST /api/leave_kinds/update id={id}&name=K{n}",
            "update leave_kinds set name = 'K{n}' where id = '{id}'",
            |s| guarded(s, "leave.manage"),
        ),
    ]
}
