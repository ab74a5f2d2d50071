//! Projects, and who is on them.

pub mod actions;
mod api;
pub mod area;
pub mod cards;
mod customer;
pub mod downloads;
pub mod guard;
mod history;
mod import;
pub mod members;
pub mod model;
pub mod pages;
mod permissions;
mod routes;
mod store;

pub use store::{FINDER, create_named};

use crate::{
    access::{
        Dashboard, EffectiveUser, OUT_OF_REACH, Permission,
        sections::{NavGroup, Section},
    },
    feature::{CardPlace, Command, DashboardCard, Feature, RelatedCard, Shortcut},
    notices::NoticeSubject,
    rule_file,
};

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "projects",
    "Edit it" => guard::guard_project::<model::Edit>,
    "Manage its members" => guard::guard_project::<model::ManageMembers>,
    "Delete it" => guard::guard_project::<model::Delete>,
);

pub const FEATURE: Feature = Feature {
    permissions: permissions::PERMISSIONS,
    sections: &[Section::new(NavGroup::Work, "/projects", "Projects", Permission::ProjectsView)
        .with_icon(icondata_lu::LuFolderKanban)
        .also_open_to(may_have_projects)],
    routes: Some(routes::ROUTES),
    area: Some(area::AREA),
    rules: &[
        rule_file!("rules.sql", model::NEEDS_CUSTOMERS_VIEW, OUT_OF_REACH),
        rule_file!("members/rules.sql", members::model::LAST_ADMIN),
        rule_file!("history.sql"),
    ],
    notices: &[NoticeSubject {
        table: "projects",
        noun: "a project",
        path: "/projects/*",
        title: "project_notice_title",
        deeds: &[("assigned", "added you to")],
    }],
    finders: &[FINDER],
    pickers: &[
        |user| guard::open_projects(model::NAME, user),
        |_| store::owners(None),
        |_| members::candidates(uuid::Uuid::nil()),
    ],
    shortcuts: &[Shortcut {
        path: "/projects/import",
        label: "Import projects",
        permission: Some(Permission::ProjectsCreate),
    }],
    commands: &[Command {
        path: "/projects/new",
        label: "New project",
        permissions: &[Permission::ProjectsCreate],
    }],
    dashboard: &[DashboardCard {
        place: CardPlace::Layouts(&[Dashboard::Viewer]),
        order: 110,
        load: |tx| Box::pin(cards::mine(tx)),
    }],
    related: &[RelatedCard { to: "customers", load: |tx, id| Box::pin(cards::of_customer(tx, id)) }],
    demo: &[include_str!("demo.sql")],
    resources: &[api::PROJECTS],
    row_actions: &[ACTIONS],
    ..Feature::EMPTY
};

/// A project role opens its project, whatever the grants.
fn may_have_projects(user: &EffectiveUser) -> bool {
    user.is_in_a_project
        || user.has_permission(Permission::ProjectsCreate)
        || user.has_permission(Permission::ProjectsAdminister)
}
