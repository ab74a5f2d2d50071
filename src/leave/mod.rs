//! Leave, and the hours that a person is due once leave and public holidays are taken off.

mod calendar;
mod cards;
pub mod due;
mod header;
mod payroll;
mod permissions;
pub mod requests;
mod routes;
pub mod settings;

use crate::{
    access::{
        EffectiveUser, Permission,
        areas::Area,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Work, "/leave", "Leave", Permission::LeaveRequest)
        .with_icon(icondata_lu::LuTreePalm)
        .also_open_to(sees_leave_of_others)
        .counting("count_leave_to_decide", "to decide")],
    routes: Some(routes::ROUTES),
    area: Some(Area {
        name: permissions::AREA_NAME,
        tables: &[
            ("leave_requests", "leave request"),
            ("leave_kinds", "kind of leave"),
            ("leave_allowances", "leave allowance"),
            ("holidays", "public holiday"),
            ("working_hours", "set of working hours"),
        ],
        row_kinds: &[],
        belongings: &[],
    }),
    rules: &[
        rule_file!("settings/rules.sql"),
        rule_file!("due/rules.sql"),
        rule_file!("requests/rules.sql", requests::model::NOT_YOURS, requests::model::HAS_BEGUN),
        rule_file!("payroll/rules.sql"),
    ],
    notices: &[NoticeSubject {
        table: "leave_requests",
        noun: "leave",
        path: "/leave/requests/*",
        title: "leave_notice_title",
        deeds: &[("approved", "approved your"), ("rejected", "rejected your")],
    }],
    inner_finders: &[requests::FINDER],
    commands: &[Command { path: "/leave", label: "Request leave", permissions: &[Permission::LeaveRequest] }],
    shortcuts: &[
        Shortcut { path: "/leave/calendar", label: "Who is away", permission: None },
        Shortcut { path: "/leave/payroll", label: "Payroll", permission: Some(Permission::LeaveManage) },
        Shortcut {
            path: "/leave/settings",
            label: "Holidays, allowances and working hours",
            permission: Some(Permission::LeaveManage),
        },
    ],
    pickers: &[|_| settings::PEOPLE],
    queues: &[DashboardCard { place: CardPlace::Daily, order: 14, load: |tx| Box::pin(cards::waiting(tx)) }],
    demo: &[include_str!("demo.sql")],
    resources: &[requests::api::LEAVE_REQUESTS],
    ..Feature::EMPTY
};

fn sees_leave_of_others(user: &EffectiveUser) -> bool {
    user.has_permission(Permission::LeaveApprove) || user.has_permission(Permission::LeaveManage)
}
