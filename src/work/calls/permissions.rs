use crate::{
    access::{BuiltInRole::*, Picks, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Calls";

permissions! {
    area: AREA_NAME;

    CallsView("calls.view", "see calls") {
        scopes: &[Own, Team, All],
        holders: &[(Admin, All), (Manager, Team), (Executive, Own)],
        picks: Picks::MembersAndLeavers,
    }
    CallsCreate("calls.create", "schedule calls") {
        scopes: &[Own, Team, All],
        needs: Some(Self::CallsView),
        holders: &[(Admin, All), (Manager, Team), (Executive, Own)],
        picks: Picks::Members,
    }
    CallsEdit("calls.edit", "edit calls") {
        scopes: &[Own, Team, All],
        needs: Some(Self::CallsView),
        holders: &[(Admin, All), (Manager, Team), (Executive, Own)],
        picks: Picks::Members,
    }
    CallsDelete("calls.delete", "delete calls") {
        scopes: &[Own, Team, All],
        needs: Some(Self::CallsView),
        holders: &[(Admin, All), (Manager, Team), (Executive, Own)],
        picks: Picks::Members,
    }
}
