//! A record as a sentence, such as "moved *Launch plan* to Done". The page puts its actor in front.

use serde_json::Value;

use super::{
    model::{Change, Names, Record},
    values,
};
use crate::{format, zone::Zone};

/// The words on either side of the row that was acted on.
#[derive(Clone, Default, PartialEq)]
pub struct Sentence {
    pub verb: String,
    /// The row's name, or else its kind, such as "an entry". An event such as a sign-in has none.
    pub object: Option<String>,
    pub rest: String,
}

/// All that is known about one record.
pub struct Facts<'a> {
    pub record: &'a Record,
    pub names: &'a Names,
    pub zone: Zone,
    /// What one row of its table is called.
    pub noun: &'a str,
    pub row_name: Option<&'a str>,
    pub changes: &'a [Change],
    /// The record's heading, such as "Signed in".
    pub what: &'a str,
}

impl Facts<'_> {
    pub fn sentence(&self) -> Sentence {
        let is_change = ["insert", "update", "delete"].contains(&self.record.action.as_str());
        if !is_change || self.record.row_id.is_none() {
            return self.event();
        }
        let (verb, rest) =
            self.about_access().or_else(|| self.about_a_part()).unwrap_or_else(|| self.about_any_row());
        let article = if self.noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        let object = self.row_name.map_or_else(|| format!("{article} {}", self.noun), str::to_owned);
        Sentence { verb, object: Some(object), rest }
    }

    fn event(&self) -> Sentence {
        let mut letters = self.what.chars();
        let verb: String = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
        match (self.record.action.as_str(), self.row_name) {
            ("refused", _) => Sentence {
                verb,
                object: None,
                rest: self.now("path").map(|path| format!("at {path}")).unwrap_or_default(),
            },
            ("view_started", Some(_)) | (_, None) => Sentence { verb, ..Sentence::default() },
            (_, Some(name)) => {
                Sentence { verb: verb + " for", object: Some(name.to_owned()), rest: String::new() }
            }
        }
    }

    fn about_access(&self) -> Option<(String, String)> {
        let words = |verb: &str, rest: &str| Some((verb.to_owned(), rest.to_owned()));
        match (self.record.subject.as_str(), self.record.action.as_str()) {
            ("membership_roles", "insert") => words("gave", &format!("the role {}", self.now("role_id")?)),
            ("membership_roles", "delete") => {
                words(&format!("took the role {} from", self.was("role_id")?), "")
            }
            ("organizations", "update") => words(&format!("switched {} in", self.switched_areas()?), ""),
            ("role_grants", _) => words("changed what the role", "allows"),
            ("overrides", "delete") => words("removed an override from", ""),
            ("overrides", _) => {
                words("set an override for", &format!("on the permission to {}", self.now("permission")?))
            }
            ("view_consents", action) => {
                let [was_allowed, is_allowed] =
                    [self.was("allowed_at"), self.now("allowed_at")].map(|at| at.is_some());
                let verb = match (action, was_allowed, is_allowed) {
                    (_, false, true) => "gave",
                    ("insert", ..) => "asked for",
                    (_, true, _) => "took back",
                    _ => "ended the request for",
                };
                words(verb, &format!("as {}", self.now("user_id")?))
            }
            ("review_items", "update") => {
                let verb = if self.flag("is_kept")? { "chose to keep" } else { "chose to drop" };
                words(verb, &format!("({}, of {})", self.now("description")?, self.now("user_id")?))
            }
            ("invitations", "insert") => words("invited", ""),
            ("memberships", "insert") => words("added", "to the organization"),
            ("memberships" | "users", "update") => {
                if let Some(is_active) = self.flag("is_active") {
                    words(if is_active { "reactivated" } else { "deactivated" }, "")
                } else if let Some(is_super_admin) = self.flag("is_super_admin") {
                    if is_super_admin {
                        words("made", "a super admin")
                    } else {
                        words("removed", "as a super admin")
                    }
                } else {
                    words("made", &format!("report to {}", self.now("reports_to")?))
                }
            }
            _ => None,
        }
    }

    /// Such as "off Calls, and on Projects".
    fn switched_areas(&self) -> Option<String> {
        let off = |side: &Option<Value>| side.as_ref()?.get("areas_off")?.as_array().cloned();
        let (before, after) = (off(&self.record.before)?, off(&self.record.after)?);
        let only_in = |way: &str, these: &[Value], others: &[Value]| {
            let keys = these.iter().filter(|key| !others.contains(key)).filter_map(Value::as_str);
            let names: Vec<String> = keys.map(values::humanize).collect();
            (!names.is_empty()).then(|| format!("{way} {}", format::listed(&names)))
        };
        let ways = [only_in("off", &after, &before), only_in("on", &before, &after)];
        Some(ways.into_iter().flatten().collect::<Vec<_>>().join(", and ")).filter(|words| !words.is_empty())
    }

    /// For a row that is filed under another, or belongs to one.
    fn about_a_part(&self) -> Option<(String, String)> {
        let words = |verb: String| Some((verb, String::new()));
        match (self.record.subject.as_str(), self.record.action.as_str()) {
            ("project_members", "insert") => {
                Some((format!("added {} to", self.now("user_id")?), format!("as {}", self.now("role")?)))
            }
            ("project_members", "delete") => words(format!("removed {} from", self.was("user_id")?)),
            ("project_members", _) => words(format!("changed the role of {} in", self.now("user_id")?)),
            ("script_versions" | "document_versions", "insert") => {
                words(format!("uploaded version {} of", self.now("number")?))
            }
            ("task_comments", "insert") => Some(("added".to_owned(), format!("({})", self.now("task_id")?))),
            ("column_mappings", "insert") => words("saved a choice of columns for".to_owned()),
            ("proformas", "update") if self.flag("is_self_approved") == Some(true) => {
                words("approved their own proforma".to_owned())
            }
            ("imports", "insert") => words("imported".to_owned()),
            ("transfers", "insert") => Some(("made".to_owned(), "to billing".to_owned())),
            (table, _) if table.ends_with("_lines") && self.row_name.is_some() => {
                words("changed the lines of".to_owned())
            }
            _ => None,
        }
    }

    fn about_any_row(&self) -> (String, String) {
        let plain = |verb: &str| (verb.to_owned(), String::new());
        let with_kind = |verb: &str| {
            plain(&self.row_name.map_or(verb.to_owned(), |_| format!("{verb} the {}", self.noun)))
        };
        let to = |verb: &str, key: &str| Some((verb.to_owned(), format!("to {}", self.now(key)?)));
        match self.record.action.as_str() {
            "insert" => return with_kind("added"),
            "delete" => return with_kind("deleted"),
            _ => {}
        }
        let put_away =
            (self.flag("is_archived").map(|is_archived| if is_archived { "archived" } else { "restored" }))
                .or(self.now("deleted_at").map(|_| "deleted"))
                .or(self.was("deleted_at").map(|_| "restored"));
        let moved =
            self.now("status").map(|status| ("moved".to_owned(), format!("to {}", status_label(&status))));
        let renamed = ["name", "title"].into_iter().find_map(|key| {
            let (was, now) = (self.was(key)?, self.now(key)?);
            let to = if self.row_name == Some(&now) { String::new() } else { format!(" to “{now}”") };
            Some(("renamed".to_owned(), format!("from “{was}”{to}")))
        });
        (put_away.map(with_kind).or(moved))
            .or_else(|| to("assigned", "assignee_id").or_else(|| to("handed", "owner_id")))
            .or(renamed)
            .unwrap_or_else(|| {
                let shown = self.changes.iter().filter(|change| !change.is_internal);
                let fields: Vec<String> = shown.map(|change| change.field.to_lowercase()).collect();
                match fields.len() {
                    1..=3 => plain(&format!("changed the {} of", format::listed(&fields))),
                    _ => with_kind("changed"),
                }
            })
    }

    fn now(&self, key: &str) -> Option<String> {
        self.words(&self.record.after, key)
    }

    fn was(&self, key: &str) -> Option<String> {
        self.words(&self.record.before, key)
    }

    fn flag(&self, key: &str) -> Option<bool> {
        self.record.after.as_ref()?.get(key)?.as_bool()
    }

    /// An id that has no name for this reader is no use in a sentence.
    fn words(&self, side: &Option<Value>, key: &str) -> Option<String> {
        let words = values::words(key, side.as_ref()?.get(key)?, self.names, self.zone)?;
        words.parse::<uuid::Uuid>().is_err().then_some(words)
    }
}

fn status_label(key: &str) -> String {
    if key == "todo" { "To do".to_owned() } else { values::humanize(key) }
}
