//! For entries, `team` means the teams that one owns, and not one's direct reports.

use crate::{
    access::{BuiltInRole::*, Scope::*},
    permissions,
};

pub const AREA_NAME: &str = "Time";

permissions! {
    area: AREA_NAME;

    EntriesView("entries.view", "see time entries") {
        scopes: &[Own, Team, All],
        holders: &[(Admin, All), (Manager, Team), (Member, Own)],
        follows_reporting_lines: false,
    }
    EntriesComment("entries.comment", "comment on time entries") {
        scopes: &[Own, Team, All],
        needs: Some(Self::EntriesView),
        holders: &[(Admin, All), (Manager, Team), (Member, Own)],
        follows_reporting_lines: false,
    }
    EntriesEdit("entries.edit", "add, edit and delete time entries") {
        scopes: &[Own, Team, All],
        needs: Some(Self::EntriesView),
        holders: &[(Admin, All), (Manager, Team)],
        follows_reporting_lines: false,
    }
    EntriesEditTransferred("entries.edit_transferred", "change transferred entries") {
        needs: Some(Self::EntriesEdit),
        follows_reporting_lines: false,
    }
    ImportsManage("imports.manage", "import time exports") {
        scopes: &[Own, All],
        needs: Some(Self::EntriesView),
        holders: &[(Admin, All), (Manager, Own)],
    }
    TeamsManage("teams.manage", "manage teams") {
        scopes: &[Own, All],
        holders: &[(Admin, All), (Manager, Own)],
    }
    TransfersView("transfers.view", "see transfers to billing") {
        needs: Some(Self::EntriesView),
    }
    TransfersMark("transfers.mark", "mark hours as transferred") {
        needs: Some(Self::TransfersView),
    }
    TransfersUndo("transfers.undo", "undo transfers") {
        needs: Some(Self::TransfersView),
    }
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
