//! Says who did what. A table is called what its feature's `Area` calls it. A table or an event that nobody
//! has named is still shown, under its name in the database.

use chrono::DateTime;
use uuid::Uuid;

use super::{
    model::{Actor, DescribedRecord, Names, Record},
    sentence::Facts,
    values::{self, humanize},
};
use crate::{
    access::{Permission, areas::Area},
    zone::Zone,
};

pub fn describe(record: &Record, names: &Names, areas: &[Area], zone: Zone) -> DescribedRecord {
    let actor = |id: Option<Uuid>| {
        let name = match id {
            Some(id) => names.get(&id).map_or("Someone outside this organization", String::as_str),
            None if record.action == "sign_in_failed" => "Unknown address",
            None => "Command line",
        };
        Actor { id, name: name.to_owned() }
    };
    // "Mei signed in" needs no second "Mei".
    let is_change = ["insert", "update", "delete"].contains(&record.action.as_str());
    let is_own_event = record.row_id == record.user_id && !is_change;
    let row_id = record.row_id.filter(|_| !is_own_event);
    let row_name = row_id.and_then(|id| names.get(&id).cloned());
    let (noun, changes) = (noun(record, areas), values::changes(record, names, zone));
    let what = what(record, &noun);
    let facts = Facts {
        record,
        names,
        zone,
        noun: &noun,
        row_name: row_name.as_deref(),
        changes: &changes,
        what: &what,
    };
    DescribedRecord {
        sentence: facts.sentence(),
        table: record.subject.clone(),
        noun,
        is_change,
        id: record.id,
        at: record.at.with_timezone(&zone),
        who: actor(record.real_user_id),
        as_whom: record
            .view_id
            .filter(|_| record.user_id != record.real_user_id)
            .map(|_| actor(record.user_id)),
        token: record.token.clone(),
        what,
        is_refusal: matches!(record.action.as_str(), "refused" | "sign_in_failed"),
        row_id,
        row_name,
        changes,
        withheld: (!record.is_readable).then(|| withheld(record)),
    }
}

/// What one row of its table is called.
fn noun(record: &Record, areas: &[Area]) -> String {
    let table = areas.iter().flat_map(|area| area.tables).find(|(table, _)| *table == record.subject);
    table.map_or_else(|| record.subject.replace('_', " "), |(_, one)| (*one).to_owned())
}

fn what(record: &Record, one: &str) -> String {
    let many = record.subject.replace('_', " ");
    // A large statement has one record, which names no row.
    let rows = if record.row_id.is_some() { one.to_owned() } else { format!("many {many}") };
    let flag = record.after.as_ref().and_then(|after| after.get("is_super_admin")?.as_bool());
    match record.action.as_str() {
        "update" if flag == Some(true) => "Made a super admin".to_owned(),
        "update" if flag == Some(false) => "Removed a super admin".to_owned(),
        "update" if ends_a_last_day(record) => "Deactivated, by a last day set ahead".to_owned(),
        "insert" => format!("Added {rows}"),
        "update" => format!("Changed {rows}"),
        "delete" => format!("Deleted {rows}"),
        "export" if record.after.as_ref().is_some_and(|after| after.get("is_under_way").is_some()) => {
            format!("Began to export {many}")
        }
        "export" => format!("Exported {many}"),
        "refused" => "Was refused".to_owned(),
        "sign_in" => "Signed in".to_owned(),
        "sign_in_failed" => "Failed to sign in".to_owned(),
        "sign_out" => "Signed out".to_owned(),
        "password_changed" => "Changed password".to_owned(),
        "password_reset" => "Set a password through a reset link".to_owned(),
        "reset_requested" => "Asked for a reset link".to_owned(),
        "reset_link_sent" => "Sent a reset link".to_owned(),
        "reset_link_shown" => "Was shown a reset link".to_owned(),
        "sign_on_connected" => "Connected single sign-on".to_owned(),
        "sign_on_disconnected" => "Disconnected single sign-on".to_owned(),
        "joined_by_invitation" => "Joined by invitation".to_owned(),
        "joined_by_sign_on" => "Joined by single sign-on".to_owned(),
        "factor_added" => "Added a second factor".to_owned(),
        "factor_removed" => "Removed a second factor".to_owned(),
        "factors_reset" => "Reset the second factors".to_owned(),
        "recovery_codes_made" => "Made new recovery codes".to_owned(),
        "recovery_code_used" => "Used a recovery code".to_owned(),
        "sign_ins_ended" => "Ended every sign-in".to_owned(),
        "seal_mail_on" => "Asked for the daily seal".to_owned(),
        "seal_mail_off" => "Stopped the daily seal".to_owned(),
        "notices_read" => "Marked notices as read".to_owned(),
        "view_started" if record.user_id == record.real_user_id => "Previewed a role".to_owned(),
        "view_started" => "Started a view".to_owned(),
        "view_ended" if is_ended_by_its_person(record) => "Had their view ended by that person".to_owned(),
        "view_ended" => "Ended a view".to_owned(),
        other => humanize(other),
    }
}

fn is_ended_by_its_person(record: &Record) -> bool {
    let ended_by = record.after.as_ref().and_then(|after| after.get("ended_by")?.as_str()?.parse().ok());
    ended_by.is_some() && ended_by == record.user_id && record.user_id != record.real_user_id
}

fn ends_a_last_day(record: &Record) -> bool {
    let end = record.before.as_ref().and_then(|before| before.get("leaves_at")?.as_str());
    end.and_then(|end| DateTime::parse_from_rfc3339(end).ok()).is_some_and(|end| end <= record.at)
}

fn withheld(record: &Record) -> String {
    let needed = record.needs.as_deref().and_then(Permission::from_key);
    match needed {
        Some(permission) => {
            format!("Hidden: the values take the full permission to {}.", permission.allows())
        }
        None => "Hidden.".to_owned(),
    }
}
