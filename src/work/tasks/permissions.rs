use crate::{
    access::{BuiltInRole::*, Picks, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Tasks";

permissions! {
    area: AREA_NAME;

    TasksView("tasks.view", "see tasks") {
        scopes: &[Own, Team, All],
        holders: &[
            (Admin, All), (Manager, Team), (Member, Own), (Executive, Own),
            (Ops, Own), (Finance, Own), (Regulator, Own),
        ],
        picks: Picks::MembersAndLeavers,
    }
    TasksCreate("tasks.create", "create tasks") {
        scopes: &[Own, Team, All],
        needs: Some(Self::TasksView),
        holders: &[(Admin, All), (Manager, Team)],
        picks: Picks::Members,
    }
    TasksAssign("tasks.assign", "assign tasks") {
        scopes: &[Team, All],
        needs: Some(Self::TasksView),
        holders: &[(Admin, All), (Manager, Team)],
        picks: Picks::Members,
    }
    TasksEdit("tasks.edit", "edit tasks") {
        scopes: &[Own, Team, All],
        needs: Some(Self::TasksView),
        holders: &[
            (Admin, All), (Manager, Team), (Member, Own), (Executive, Own),
            (Ops, Own), (Finance, Own),
        ],
        picks: Picks::Members,
    }
    TasksDelete("tasks.delete", "delete tasks") {
        scopes: &[Own, Team, All],
        needs: Some(Self::TasksView),
        holders: &[(Admin, All)],
        picks: Picks::Members,
    }
}
