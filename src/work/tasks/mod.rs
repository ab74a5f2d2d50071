//! Tasks: a list, a board, and comments.

pub mod actions;
pub mod api;
pub mod area;
mod bulk;
pub mod cards;
pub mod downloads;
mod import;
pub mod model;
pub mod pages;
mod permissions;
mod routes;
mod store;

pub use store::FINDER;

use crate::{
    access::{
        Permission,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "live_tasks",
    "Edit it" => store::guard_task::<model::Edit>,
    "Assign it" => store::guard_task::<model::Assign>,
    "Delete it" => store::guard_task::<model::Delete>,
);

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Work, "/tasks", "Tasks", Permission::TasksView)
        .with_icon(icondata_lu::LuListChecks)
        .counting("count_my_tasks_due", "due")],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[rule_file!("rules.sql", model::RESTORE_FIRST, model::MAY_NOT_DELETE)],
    notices: &[NoticeSubject {
        table: "tasks",
        noun: "a task",
        path: "/tasks/*",
        title: "task_notice_title",
        deeds: &[("done", "finished"), ("blocked", "is blocked on")],
    }],
    finders: &[FINDER],
    pickers: &[
        |_| store::listed_people(),
        |_| store::assignees(true),
        |_| store::assignees(false),
        |_| store::TEAM_PROJECTS,
        store::listed_projects,
    ],
    commands: &[Command { path: "/tasks/new", label: "New task", permissions: &[Permission::TasksCreate] }],
    shortcuts: &[
        Shortcut { path: "/tasks/board", label: "Task board", permission: None },
        Shortcut { path: "/tasks/import", label: "Import tasks", permission: Some(Permission::TasksCreate) },
    ],
    queues: &[DashboardCard { place: CardPlace::Daily, order: 210, load: |tx| Box::pin(cards::mine(tx)) }],
    figures: &[DashboardCard { place: CardPlace::Daily, order: 30, load: |tx| Box::pin(cards::done(tx)) }],
    charts: &[DashboardCard { place: CardPlace::Daily, order: 30, load: |tx| Box::pin(cards::chart(tx)) }],
    demo: &[include_str!("demo.sql")],
    sample: &[include_str!("sample.sql")],
    resources: &[api::TASKS],
    row_actions: &[ACTIONS],
    ..Feature::EMPTY
};
