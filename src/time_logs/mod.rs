//! People's own time: the timer, the logs that it and the week's grid make, and approving a week.
//!
//! A log is not an entry. It stays its person's own until its week is approved, which copies it into an entry.

mod cards;
mod header;
pub mod logs;
mod routes;
pub mod sheet;
pub mod timer;
mod week;
pub mod weeks;

use crate::{
    access::{
        Permission,
        areas::Area,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature, RelatedCard, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    sections: &[Section::new(NavGroup::Time, "/timesheet", "Timesheet", Permission::TimeRecord)
        .with_icon(icondata_lu::LuTimer)
        .leading()
        .also_open_to(|user| user.has_permission(Permission::TimeApprove))
        .counting("count_weeks_to_decide", "to decide")],
    routes: Some(routes::ROUTES),
    area: Some(Area {
        name: "Timesheets",
        tables: &[("time_logs", "time log"), ("timers", "timer"), ("timesheets", "timesheet")],
        row_kinds: &[],
        belongings: &[],
    }),
    rules: &[
        rule_file!("logs/rules.sql", logs::model::IS_ARCHIVED),
        rule_file!("timer/rules.sql", timer::actions::NOT_RUNNING),
        rule_file!("weeks/rules.sql", weeks::model::NOT_YOURS),
    ],
    notices: &[
        NoticeSubject {
            table: "timesheets",
            noun: "a timesheet",
            path: "/timesheet/weeks/*",
            title: "timesheet_notice_title",
            deeds: &[],
        },
        NoticeSubject {
            table: "week_reminders",
            noun: "your timesheet",
            path: "/timesheet?reminder=*",
            title: "week_reminder_title",
            deeds: &[("overdue", "reminds you to submit")],
        },
    ],
    inner_finders: &[logs::FINDER],
    commands: &[Command {
        path: "/timesheet/day",
        label: "Log time",
        permissions: &[Permission::TimeRecord],
    }],
    shortcuts: &[Shortcut {
        path: "/timesheet/approvals",
        label: "Timesheets to approve",
        permission: Some(Permission::TimeApprove),
    }],
    pickers: &[|_| logs::WORK],
    queues: &[DashboardCard { place: CardPlace::Daily, order: 12, load: |tx| Box::pin(cards::waiting(tx)) }],
    related: &[RelatedCard { to: "tasks", load: |tx, id| Box::pin(cards::of_task(tx, id)) }],
    sweeps: &["remind_of_weeks"],
    demo: &[include_str!("demo.sql")],
    sample: &[include_str!("sample.sql")],
    resources: &[weeks::api::TIMESHEETS, logs::api::TIME_LOGS],
    ..Feature::EMPTY
};
