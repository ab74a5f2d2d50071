//! Where entries meet projects: linking them, budgets, and the report of hours.
//!
//! It registers apart from the rest of `timesheets`, because its rules come after those of projects and leave.

mod budget;
pub mod links;
pub mod report;

use crate::{
    access::Permission,
    feature::{Feature, RelatedCard, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    rules: &[rule_file!("links/rules.sql"), rule_file!("budget.sql"), rule_file!("report/rules.sql")],
    notices: &[NoticeSubject {
        table: "budget_levels",
        noun: "its budget",
        path: "/projects/*",
        title: "budget_notice_title",
        deeds: &[("budget_near", "saw a project use 80% of"), ("budget_reached", "saw a project use all of")],
    }],
    shortcuts: &[
        Shortcut { path: "/entries/report", label: "Report of hours and utilization", permission: None },
        Shortcut {
            path: "/entries/links",
            label: "Link entries to projects",
            permission: Some(Permission::EntriesEdit),
        },
    ],
    related: &[RelatedCard { to: "projects", load: |tx, id| Box::pin(budget::card(tx, id)) }],
    demo: &[include_str!("demo.sql")],
    ..Feature::EMPTY
};
