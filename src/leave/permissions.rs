use crate::{
    access::{BuiltInRole::*, Picks, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Leave";

permissions! {
    area: AREA_NAME;

    LeaveRequest("leave.request", "request leave") {
        holders: &[
            (Admin, All), (Manager, All), (Member, All), (Executive, All),
            (Ops, All), (Finance, All),
        ],
        kin: Some(Self::AttendanceRecord),
    }
    LeaveApprove("leave.approve", "approve leave") {
        scopes: &[Team, All],
        holders: &[(Admin, All), (Manager, Team)],
        kin: Some(Self::AttendanceApprove),
    }
    LeaveManage("leave.manage", "manage leave, holidays and working hours") {
        holders: &[(Admin, All)],
        kin: Some(Self::AttendanceEdit),
        picks: Picks::Members,
    }
}
