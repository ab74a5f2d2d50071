//! Script review: a script is checked against the glossary, decided, and reported on.

pub mod area;
pub mod decisions;
pub mod extract;
pub mod findings;
pub mod glossary;
pub mod matching;
mod permissions;
pub mod reports;
mod routes;
pub mod scripts;
mod subprocess;

use crate::{
    access::{
        Permission,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[
        Section::new(NavGroup::Review, "/scripts", "Scripts", Permission::ScriptsView)
            .with_icon(icondata_lu::LuScrollText)
            .counting("count_my_scripts_to_review", "to review"),
        Section::new(NavGroup::Review, "/glossary", "Glossary", Permission::GlossaryManage)
            .with_icon(icondata_lu::LuBookA),
        Section::new(NavGroup::Review, "/reports", "Reports", Permission::ReportsView)
            .with_icon(icondata_lu::LuClipboardCheck),
    ],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[
        rule_file!("glossary/rules.sql"),
        rule_file!("scripts/rules.sql", scripts::model::IS_ARCHIVED),
        rule_file!("decisions/rules.sql", scripts::model::IS_ARCHIVED),
        rule_file!("findings/rules.sql"),
        rule_file!("reports/rules.sql"),
    ],
    notices: &[NoticeSubject {
        table: "scripts",
        noun: "a script",
        path: "/scripts/*",
        title: "script_title",
        deeds: &[
            ("submitted", "needs a reviewer for"),
            ("revised", "uploaded a new version of"),
            ("unchecked", "needs an analysis of"),
            ("outdated", "changed the findings after your decision on"),
        ],
    }],
    finders: &[scripts::FINDER],
    pickers: &[|_| scripts::ASSIGNEES],
    commands: &[Command {
        path: "/scripts/new",
        label: "Upload a script",
        permissions: &[Permission::ScriptsUpload],
    }],
    queues: &[DashboardCard {
        place: CardPlace::Daily,
        order: 200,
        load: |tx| Box::pin(scripts::cards::queue(tx)),
    }],
    demo: &[include_str!("glossary/demo.sql"), include_str!("scripts/demo.sql")],
    sample: &[include_str!("scripts/sample.sql")],
    resources: &[scripts::api::SCRIPTS, reports::api::REPORTS, glossary::api::GLOSSARY],
    row_actions: &[scripts::ACTIONS, decisions::ACTIONS, glossary::ACTIONS],
    ..Feature::EMPTY
};
