//! The permissions of running an organization. They are here since shared pages ask for them too.

use crate::{
    access::{BuiltInRole::*, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "People and access";

permissions! {
    area: AREA_NAME;

    PeopleView("people.view", "see people") {
        scopes: &[Own, Team, All],
        holders: &[
            (Admin, All), (Manager, Team), (Member, Own), (Executive, Own),
            (Ops, Own), (Finance, Own), (Viewer, Own), (Regulator, Own),
        ],
    }
    PeopleManage("people.manage", "manage people and their access") {
        holders: &[(Admin, All)],
    }
    AccessView("access.view", "see who holds what") {
        holders: &[(Admin, All)],
    }
    AccessManage("access.manage", "edit roles and sign-on rules") {
        needs: Some(Self::AccessView),
        holders: &[(Admin, All)],
    }
    AuditView("audit.view", "read the audit log") {
        holders: &[(Admin, All)],
    }
    OrganizationManage("organization.manage", "change the organization's settings") {
        holders: &[(Admin, All)],
    }
}
