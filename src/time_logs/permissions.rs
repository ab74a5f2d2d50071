use crate::{
    access::{BuiltInRole::*, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Timesheets";

permissions! {
    area: AREA_NAME;

    TimeRecord("time.record", "log time in a timesheet") {
        holders: &[
            (Admin, All), (Manager, All), (Member, All), (Executive, All),
            (Ops, All), (Finance, All),
        ],
        kin: Some(Self::AttendanceRecord),
    }
    TimeApprove("time.approve", "approve timesheets") {
        scopes: &[Team, All],
        holders: &[(Admin, All), (Manager, Team)],
        kin: Some(Self::AttendanceApprove),
    }
}
