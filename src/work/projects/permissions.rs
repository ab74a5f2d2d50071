use crate::{
    access::{BuiltInRole::*, Picks, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Projects";

permissions! {
    area: AREA_NAME;

    ProjectsView("projects.view", "see projects") {
        scopes: &[Own, Team, All],
        holders: &[
            (Admin, All), (Manager, Team), (Member, Own), (Executive, Own),
            (Ops, All), (Finance, All), (Viewer, Own),
        ],
    }
    ProjectsCreate("projects.create", "create projects") {
        holders: &[(Admin, All), (Manager, All), (Member, All)],
    }
    ProjectsEdit("projects.edit", "edit projects") {
        scopes: &[Own, Team, All],
        needs: Some(Self::ProjectsView),
        holders: &[(Admin, All), (Manager, Team), (Member, Own), (Executive, Own)],
        picks: Picks::Members,
    }
    ProjectsAssign("projects.assign", "put people on projects") {
        scopes: &[Team, All],
        needs: Some(Self::ProjectsView),
        holders: &[(Admin, All), (Manager, Team)],
        picks: Picks::Members,
    }
    ProjectsAdminister("projects.administer", "administer every project") {
        holders: &[(Admin, All)],
        picks: Picks::Members,
    }
}
