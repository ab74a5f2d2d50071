//! Checking in and out, and correcting what the clock recorded.

pub mod area;
pub mod cards;
pub mod clock;
pub mod corrections;
mod header;
pub mod overview;
mod permissions;
mod reach;
mod routes;
pub mod stretches;
mod times;

use crate::{
    access::{
        Permission,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, DashboardCard, Feature, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Work, "/attendance", "Attendance", Permission::AttendanceView)
        .with_icon(icondata_lu::LuCalendarCheck)
        .counting("count_corrections_to_decide", "to decide")],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[
        rule_file!("rules.sql"),
        rule_file!(
            "corrections/rules.sql",
            corrections::model::NOT_YOUR_OWN,
            corrections::model::ONLY_FORGOTTEN,
            corrections::model::MAY_NOT_DECIDE,
            corrections::model::NO_LONGER_WAITING
        ),
    ],
    notices: &[NoticeSubject {
        table: "attendance_corrections",
        noun: "an attendance correction",
        path: "/attendance/corrections",
        title: "correction_notice_title",
        deeds: &[],
    }],
    shortcuts: &[Shortcut {
        path: "/attendance/corrections",
        label: "Attendance corrections",
        permission: None,
    }],
    pickers: &[|_| reach::VISIBLE_PEOPLE, |_| stretches::EDITABLE_PEOPLE],
    queues: &[DashboardCard { place: CardPlace::Daily, order: 10, load: |tx| Box::pin(cards::mine(tx)) }],
    demo: &[include_str!("demo.sql")],
    sample: &[include_str!("sample.sql")],
    resources: &[corrections::api::CORRECTIONS, stretches::api::STRETCHES],
    row_actions: &[stretches::ACTIONS, corrections::ACTIONS],
    ..Feature::EMPTY
};
