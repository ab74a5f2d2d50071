//! Turns the stored values of a record, before and after the change, into plain words.
//!
//! Labels and formats follow from a column's name: `due_date` is shown as a date under "Due date", and
//! `customer_id` as a name under "Customer". So most columns need no mention here.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDate};
use serde_json::Value;
use uuid::Uuid;

use super::model::{Change, Names, Record};
use crate::{access::Permission, admin::organization::WEEKDAYS, format, zone::Zone};

/// Columns that are left out, because they tell a reader nothing.
const BOOKKEEPING: &[&str] =
    &["id", "created_at", "position", "source_key", "header_hash", "leaving_set_by", "accepted_by"];

/// Columns that the export has, and the page leaves out.
const INTERNAL: &[&str] = &[
    "latest",
    "decimals",
    "done_at",
    "created_by",
    "author_id",
    "deleted_by",
    "imported_by",
    "imported_at",
    "uploaded_by",
    "uploaded_at",
    "transferred_by",
    "transferred_at",
    "decided_by",
    "decided_at",
    "resolved_by",
    "resolved_at",
    "generated_by",
    "generated_at",
    "analyzed_by",
    "analyzed_at",
    "issued_by",
    "reversed_by",
    "undone_by",
    "person_key",
    "admin_could_know_password",
    "sent_as_super_admin",
    "by_super_admin",
    "needs",
];

pub fn changes(record: &Record, names: &Names, zone: Zone) -> Vec<Change> {
    let sides = [&record.before, &record.after].map(|side| side.as_ref().and_then(Value::as_object));
    let keys: BTreeSet<&str> =
        sides.iter().flatten().flat_map(|side| side.keys()).map(String::as_str).collect();
    let row_id = record.row_id.map(|id| Value::from(id.to_string()));
    let change = |key: &str| {
        // Its sentence says that the export began. As a value, it would seem to be under way for good.
        if key == "is_under_way" {
            return None;
        }
        // The record already names its row, so a column that only repeats that id is left out.
        if key.ends_with("_id")
            && row_id.is_some()
            && sides.iter().flatten().all(|side| side.get(key) == row_id.as_ref())
        {
            return None;
        }
        let [before, after] =
            sides.map(|side| side?.get(key).and_then(|value| words(key, value, names, zone)));
        // A key column is stored on both sides even when it has not changed. It is shown once.
        let before = before
            .filter(|_| sides[0].and_then(|side| side.get(key)) != sides[1].and_then(|side| side.get(key)));
        let was_cleared = record.action == "update" && after.is_none();
        let is_bare_id = [&before, &after].into_iter().flatten().all(|words| words.parse::<Uuid>().is_ok());
        (before.is_some() || after.is_some()).then(|| Change {
            field: label(key),
            before,
            after,
            was_cleared,
            is_internal: INTERNAL.contains(&key) || is_bare_id,
        })
    };
    let mut changes: Vec<Change> =
        keys.iter().copied().filter(|key| !BOOKKEEPING.contains(key)).filter_map(change).collect();
    // An empty value means something in an override, and the first release did not store it.
    if record.subject == "overrides" && keys.contains("permission") && record.action != "update" {
        for key in ["scope", "ends_at"].into_iter().filter(|key| !keys.contains(key)) {
            let value = words(key, &Value::Null, names, zone);
            let [before, after] = sides.map(|side| side.and(value.clone()));
            changes.push(Change { field: label(key), before, after, was_cleared: false, is_internal: false });
        }
    }
    changes
}

fn label(key: &str) -> String {
    match key {
        "seconds" => "Duration".to_owned(),
        "budget_seconds" => "Budget".to_owned(),
        "email" => "E-mail".to_owned(),
        "user_id" => "Person".to_owned(),
        "role_ids" => "Roles".to_owned(),
        "path" => "Address".to_owned(),
        "ends_at" => "Until".to_owned(),
        "leaves_at" => "Last day".to_owned(),
        "manager_email" => "To report to".to_owned(),
        "wants_mail" => "Notices by mail".to_owned(),
        "unmailed_kinds" => "Not by mail".to_owned(),
        "beneath" => "Beneath it".to_owned(),
        "areas_off" => "Areas switched off".to_owned(),
        "body" => "Text".to_owned(),
        _ => humanize(key.trim_start_matches("is_").trim_end_matches("_id")),
    }
}

pub fn words(key: &str, value: &Value, names: &Names, zone: Zone) -> Option<String> {
    Some(match value {
        Value::Null if key == "scope" => "Nothing".to_owned(),
        Value::Null if key == "ends_at" => "No end".to_owned(),
        Value::Null => return None,
        Value::Bool(yes) => if *yes { "Yes" } else { "No" }.to_owned(),
        Value::Number(number) => {
            number.as_i64().and_then(|whole| quantity(key, whole)).unwrap_or_else(|| number.to_string())
        }
        Value::String(typed) => text(key, typed, names, zone).unwrap_or_else(|| typed.clone()),
        Value::Array(layers) if key == "beneath" => {
            layers.iter().map(|layer| override_layer(layer, names, zone)).collect::<Vec<_>>().join(", over ")
        }
        Value::Array(items) => {
            items.iter().filter_map(|item| words(key, item, names, zone)).collect::<Vec<_>>().join(", ")
        }
        Value::Object(fields) => {
            let field = |(key, value): (&String, &Value)| {
                Some(format!("{}: {}", label(key), words(key, value, names, zone)?))
            };
            fields.iter().filter_map(field).collect::<Vec<_>>().join(", ")
        }
    })
}

/// Such as "all until 31 Dec 2026", or "nothing with no end".
fn override_layer(layer: &Value, names: &Names, zone: Zone) -> String {
    let scope = layer["scope"].as_str().unwrap_or("nothing");
    match layer["ends_at"].as_str().and_then(|end| text("ends_at", end, names, zone)) {
        Some(end) => format!("{scope} until {end}"),
        None => format!("{scope} with no end"),
    }
}

fn quantity(key: &str, number: i64) -> Option<String> {
    match (key, number) {
        ("seconds" | "budget_seconds", _) => Some(format::exact_duration(number)),
        ("first_weekday", _) => {
            (1..).zip(WEEKDAYS).find(|(day, _)| *day == number).map(|(_, name)| name.to_owned())
        }
        ("status", 403) => Some("Not allowed (403)".to_owned()),
        ("status", 404) => Some("Out of reach or gone (404)".to_owned()),
        ("status", 409) => Some("Out of date (409)".to_owned()),
        _ => None,
    }
}

/// The column's name decides the format, so that what someone typed is never taken for a date or an id.
fn text(key: &str, stored: &str, names: &Names, zone: Zone) -> Option<String> {
    if key == "permission" {
        let permission = Permission::from_key(stored)?;
        Some(format!("{} ({stored})", permission.allows()))
    } else if key == "ends_at" || key == "leaves_at" {
        Some(format::end(DateTime::parse_from_rfc3339(stored).ok()?.to_utc(), zone))
    } else if key.ends_with("_at") {
        Some(format::moment(DateTime::parse_from_rfc3339(stored).ok()?.to_utc(), zone))
    } else if key.ends_with("date") || key.ends_with("_day") {
        stored.parse::<NaiveDate>().ok().map(format::date)
    } else if ["_id", "_ids", "_by", "_to", "roles"].iter().any(|ending| key.ends_with(ending)) {
        names.get(&stored.parse::<Uuid>().ok()?).cloned()
    } else {
        None
    }
}

/// `reports_to` becomes "Reports to".
pub fn humanize(key: &str) -> String {
    let mut letters = key.chars().map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
