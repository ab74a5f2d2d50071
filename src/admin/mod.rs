//! Running an organization: its people, their access, and the record of both.

pub mod area;
pub mod audit;
pub mod directory;
pub mod explain;
pub mod organization;
pub(crate) mod oversight;
mod review;
pub mod roles;
mod routes;
mod scim;
pub mod users;

use crate::{
    access::{
        Dashboard, Permission, areas, permissions, refusals,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, DashboardCard, Feature},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[
        Section::new(NavGroup::Organization, "/people", "People", Permission::PeopleView)
            .with_icon(icondata_lu::LuContact),
        Section::new(NavGroup::Organization, "/settings/users", "Users", Permission::PeopleManage)
            .with_icon(icondata_lu::LuUserCog),
        Section::new(NavGroup::Organization, "/settings/access", "Access", Permission::AccessView)
            .with_icon(icondata_lu::LuKeyRound),
        Section::new(NavGroup::Organization, "/audit", "Audit log", Permission::AuditView)
            .with_icon(icondata_lu::LuHistory),
        Section::new(NavGroup::Organization, "/settings", "Settings", Permission::OrganizationManage)
            .with_icon(icondata_lu::LuSettings),
    ],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[
        rule_file!("users/rules.sql", refusals::CHOOSE_AN_ACTIVE_MEMBER),
        rule_file!("users/leaving.sql"),
        rule_file!("users/command_line.sql"),
        rule_file!("roles/rules.sql", roles::model::OWNER_NOT_EDITABLE),
        rule_file!("organization/rules.sql", organization::model::ONLY_SUPER_ADMIN_CREATES),
        rule_file!("audit/rules.sql"),
        rule_file!("scim/rules.sql", refusals::NEEDS_PEOPLE_MANAGE),
    ],
    notices: &[
        NoticeSubject {
            table: "users",
            noun: "from the command line",
            path: "/settings/users/*",
            title: "leaver_notice_title",
            deeds: &[("handed", "saw someone made an owner"), ("revised", "saw an account reset")],
        },
        NoticeSubject {
            table: "memberships",
            noun: "their last day",
            path: "/settings/users/*",
            title: "leaver_notice_title",
            deeds: &[("submitted", "has left after")],
        },
        NoticeSubject {
            table: "provisioned",
            noun: "the identity provider, and may have work to hand over",
            path: "/settings/users/*",
            title: "leaver_notice_title",
            deeds: &[("submitted", "was switched off by")],
        },
    ],
    sweeps: &["sweep_last_days"],
    finders: &[directory::FINDER],
    pickers: &[|_| audit::people_picker(crate::list::SEARCH), |_| crate::auth::pickers::PEOPLE],
    dashboard: &[
        DashboardCard {
            place: CardPlace::Layouts(&[]),
            order: 10,
            load: |tx| Box::pin(users::cards::people(tx)),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[]),
            order: 20,
            load: |tx| Box::pin(audit::cards::access_changes(tx, areas::all())),
        },
        DashboardCard {
            place: CardPlace::Layouts(&[Dashboard::Viewer]),
            order: 900,
            load: |tx| Box::pin(users::cards::whom_to_ask(tx)),
        },
    ],
    demo: &[include_str!("organization/demo.sql")],
    resources: &[directory::api::PEOPLE],
    ..Feature::EMPTY
};

// Paths that an earlier release offered.
#[doc(hidden)]
pub use crate::{auth::pickers, ui::AccessHeader};
