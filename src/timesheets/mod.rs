//! Time entries: the rosters they belong to, the imports that bring them, and the transfers to billing.

mod api;
pub mod area;
pub mod comments;
pub mod dashboard;
pub mod entries;
pub mod imports;
mod permissions;
pub mod project_hours;
mod reach;
mod routes;
pub mod teams;
pub mod transfers;

use crate::{
    access::{
        self, Permission,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature, FirstStep},
    notices::NoticeSubject,
    rule_file,
};

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[
        Section::new(NavGroup::Time, "/entries", "Entries", Permission::EntriesView)
            .with_icon(icondata_lu::LuClock),
        Section::new(NavGroup::Time, "/import", "Import", Permission::ImportsManage)
            .with_icon(icondata_lu::LuUpload),
        Section::new(NavGroup::Time, "/team", "Team", Permission::TeamsManage)
            .with_icon(icondata_lu::LuUsersRound),
        Section::new(NavGroup::Time, "/transfer", "Transfer", Permission::TransfersView)
            .with_icon(icondata_lu::LuSend),
    ],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[
        rule_file!("teams/rules.sql", access::refusals::CHOOSE_AN_ACTIVE_MEMBER),
        rule_file!("entries/rules.sql", access::OUT_OF_REACH),
        rule_file!("entries/totals.sql"),
        rule_file!("comments/rules.sql"),
        rule_file!("imports/rules.sql"),
        rule_file!("imports/uploads/rules.sql"),
        rule_file!("imports/uploads/overlaps.sql"),
        rule_file!("transfers/copies.sql"),
        rule_file!("transfers/rules.sql"),
    ],
    notices: &[
        NoticeSubject {
            table: "entries",
            noun: "a time entry",
            path: "/entries/*",
            title: "entry_notice_title",
            deeds: &[("resolved", "resolved your comment on")],
        },
        NoticeSubject {
            table: "teams",
            noun: "a team",
            path: "/team?team=*",
            title: "team_notice_title",
            deeds: &[],
        },
    ],
    finders: &[entries::pickers::FINDER],
    inner_finders: &[teams::FINDER],
    pickers: &[
        |_| entries::pickers::PEOPLE,
        |_| entries::pickers::TEAMS,
        |_| entries::pickers::ASSIGNEES,
        entries::pickers::batches,
        |_| teams::OWNERS,
        |_| teams::ACCOUNTS,
    ],
    commands: &[Command {
        path: "/entries/new",
        label: "Add entry",
        permissions: &[Permission::EntriesEdit],
    }],
    queues: &[DashboardCard {
        place: CardPlace::Daily,
        order: 240,
        load: |tx| Box::pin(dashboard::comments(tx)),
    }],
    figures: &[DashboardCard {
        place: CardPlace::Daily,
        order: 10,
        load: |tx| Box::pin(dashboard::figures(tx)),
    }],
    charts: &[DashboardCard {
        place: CardPlace::Daily,
        order: 10,
        load: |tx| Box::pin(dashboard::chart(tx)),
    }],
    dashboard: &[DashboardCard {
        place: CardPlace::Below,
        order: 10,
        load: |tx| Box::pin(dashboard::batches(tx)),
    }],
    first_steps: &[
        FirstStep {
            order: 20,
            permission: Permission::TeamsManage,
            path: "/team",
            title: "Make a team",
            why: "A team is the roster that hours belong to.",
            is_done: "select exists (select from teams where org_id = current_org_id())",
        },
        FirstStep {
            order: 30,
            permission: Permission::ImportsManage,
            path: "/import",
            title: "Import a file",
            why: "An export of Clockify, Toggl Track, Harvest or Kimai, or any spreadsheet of hours.",
            is_done: "select exists (select from imports where org_id = current_org_id())",
        },
    ],
    sweeps: &["sweep_uploads"],
    demo: &[include_str!("demo_helpers.sql"), include_str!("demo.sql")],
    sample: &[
        include_str!("demo_helpers.sql"),
        include_str!("sample.sql"),
        include_str!("entries/sample.sql"),
    ],
    resources: &[entries::api::ENTRIES, api::TEAMS, api::TEAM_MEMBERS, api::IMPORTS, api::TRANSFERS],
    row_actions: &[entries::ACTIONS, teams::ACTIONS, imports::ACTIONS],
    ..Feature::EMPTY
};
