use super::{Action, Check, Check::*, creates_for, guarded, guarded_and, on};
use crate::model::step::Step;

fn records(s: &Step) -> Check {
    May(s.me.holds("attendance.record") && s.me.org.is_active(s.me.id))
}

fn is_checked_in(s: &Step) -> bool {
    s.me.rows
        .naming("attendance", "user_id", s.me.id)
        .iter()
        .any(|row| s.me.is_here(row) && !row.has("ended_at"))
}

fn records_own(s: &Step, given: bool) -> Vec<Check> {
    vec![Given(given), records(s), Finds(s.me.sees(s.row)), May(s.row.get("user_id") == s.me.id)]
}

fn decides(s: &Step) -> Vec<Check> {
    let is_open = s.row.is_in(&["pending"]) && !s.row.has("stretch_id");
    let asker = s.row.get("user_id");
    // A world has one super admin, so they are whoever views as someone.
    let is_the_viewers =
        s.me.is_viewed_as && s.me.org.users.get(asker).is_some_and(|user| user.is_super_admin);
    guarded_and(s, "attendance.approve", &[Given(is_open), May(asker != s.me.id && !is_the_viewers)])
}

pub fn stretches_and_corrections() -> Vec<Action> {
    vec![
        on("attendance", "GET /attendance/stretches/{id}", "select from attendance where id = '{id}'", |s| {
            guarded(s, "attendance.view")
        }),
        on("", "POST /api/attendance/check_in", "select check_in()", |s| {
            vec![Given(!is_checked_in(s)), records(s)]
        }),
        on("", "POST /api/attendance/check_out", "select check_out()", |s| {
            vec![Given(is_checked_in(s) || records(s) == May(false)), records(s)]
        }),
        on(
            "",
            "POST /api/attendance/create user_id={person}&started_at={day}T09:00&ended_at={day}T10:00",
            "insert into attendance (user_id, started_at, ended_at) values ('{person}', '{day} 09:00Z', '{day} 10:00Z')",
            |s| creates_for(s, "attendance.edit"),
        ),
        on(
            "attendance",
            "POST /api/attendance/update id={id}&started_at={day}T09:00&ended_at={day}T10:00",
            "update attendance set started_at = '{day} 09:00Z', ended_at = '{day} 10:00Z' where id = '{id}'",
            |s| guarded_and(s, "attendance.edit", &[Given(s.row.has("ended_at"))]),
        ),
        on(
            "attendance",
            "POST /api/attendance/delete id={id}",
            "delete from attendance where id = '{id}'",
            |s| guarded(s, "attendance.edit"),
        ),
        on(
            "",
            "POST /api/attendance/corrections/request started_at={day}T09:00&ended_at={day}T10:00&reason=R",
            "insert into attendance_corrections (started_at, ended_at, reason) values ('{day} 09:00Z', '{day} 10:00Z', 'R')",
            |s| vec![records(s)],
        ),
        on(
            "attendance",
            "POST /api/attendance/corrections/request stretch_id={id}&started_at={day}T09:00&ended_at={day}T10:00&reason=R",
            "insert into attendance_corrections (stretch_id, started_at, ended_at, reason) values ('{id}', '{day} 09:00Z', '{day} 10:00Z', 'R')",
            |s| {
                let is_first =
                    s.me.rows.naming("attendance_corrections", "stretch_id", s.row.id()).is_empty();
                records_own(s, is_first && s.row.has("ended_at"))
            },
        ),
        on(
            "attendance_corrections",
            "POST /api/attendance/corrections/withdraw id={id}",
            "update attendance_corrections set status = 'withdrawn' where id = '{id}'",
            |s| records_own(s, s.row.is_in(&["pending"])),
        ),
        on(
            "attendance_corrections",
            "POST /api/attendance/corrections/approve id={id}",
            "select decide_correction('{id}', true)",
            decides,
        ),
        on(
            "attendance_corrections",
            "POST /api/attendance/corrections/reject id={id}",
            "select decide_correction('{id}', false)",
            decides,
        ),
    ]
}
