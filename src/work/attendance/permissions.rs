use crate::{
    access::{BuiltInRole::*, Picks, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Attendance";

permissions! {
    area: AREA_NAME;

    AttendanceView("attendance.view", "see attendance") {
        scopes: &[Own, Team, All],
        holders: &[
            (Admin, All), (Manager, Team), (Member, Own), (Executive, Own),
            (Ops, Own), (Finance, Own),
        ],
        picks: Picks::MembersAndLeavers,
    }
    AttendanceRecord("attendance.record", "check in and out") {
        needs: Some(Self::AttendanceView),
        holders: &[
            (Admin, All), (Manager, All), (Member, All), (Executive, All),
            (Ops, All), (Finance, All),
        ],
    }
    AttendanceApprove("attendance.approve", "approve attendance corrections") {
        scopes: &[Team, All],
        needs: Some(Self::AttendanceView),
        holders: &[(Admin, All), (Manager, Team)],
        picks: Picks::Members,
    }
    AttendanceEdit("attendance.edit", "edit attendance directly") {
        needs: Some(Self::AttendanceView),
        holders: &[(Admin, All)],
        picks: Picks::Members,
    }
}
