use std::collections::HashMap;

use chrono::{DateTime, Utc};
use serde_json::Value;
use uuid::Uuid;

use super::sentence::Sentence;
use crate::zone::Zone;

/// What the people, roles and other rows that some records mention are called.
pub type Names = HashMap<Uuid, String>;

/// A record as it is stored.
pub struct Record {
    pub id: i64,
    pub at: DateTime<Utc>,
    pub real_user_id: Option<Uuid>,
    pub user_id: Option<Uuid>,
    pub view_id: Option<Uuid>,
    pub action: String,
    pub subject: String,
    pub row_id: Option<Uuid>,
    pub needs: Option<String>,
    /// Whether the reader may have `before` and `after`.
    pub is_readable: bool,
    pub before: Option<Value>,
    pub after: Option<Value>,
    /// The name of the token that the request came with.
    pub token: Option<String>,
}

/// What someone was called until the record `until_id`.
pub struct FormerName {
    pub id: Uuid,
    pub name: String,
    pub until_id: i64,
}

impl Record {
    /// The names that it mentions. Someone who has been renamed since has both, and a namesake has their tag.
    /// `former` is oldest first.
    pub fn names_then(&self, today: &Names, tags: &Names, former: &[FormerName]) -> Names {
        let name = |id: Uuid| {
            let now = today.get(&id)?;
            let then = former.iter().find(|former| former.id == id && former.until_id >= self.id);
            let then = then.map(|then| &then.name).filter(|then| *then != now);
            let now = format!("{now}{}", tags.get(&id)?);
            Some((id, then.map_or_else(|| now.clone(), |then| format!("{then} (now {now})"))))
        };
        self.mentioned_ids().filter_map(name).collect()
    }

    pub fn mentioned_ids(&self) -> impl Iterator<Item = Uuid> {
        let values = [&self.before, &self.after].into_iter().flatten().filter_map(Value::as_object);
        let in_values = (values.flat_map(|fields| fields.values()))
            .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
            .filter_map(|value| value.as_str()?.parse().ok());
        [self.real_user_id, self.user_id, self.row_id].into_iter().flatten().chain(in_values)
    }
}

/// A record in plain words, for the page and the export alike.
pub struct DescribedRecord {
    pub id: i64,
    pub at: DateTime<Zone>,
    pub who: Actor,
    /// Only in a view.
    pub as_whom: Option<Actor>,
    pub token: Option<String>,
    pub what: String,
    pub sentence: Sentence,
    pub table: String,
    /// What one row of that table is called.
    pub noun: String,
    /// Whether it is of a row's change, and not of an event such as a sign-in.
    pub is_change: bool,
    pub is_refusal: bool,
    pub row_id: Option<Uuid>,
    pub row_name: Option<String>,
    pub changes: Vec<Change>,
    /// Why the values are left out, if they are.
    pub withheld: Option<String>,
}

pub struct Actor {
    pub id: Option<Uuid>,
    pub name: String,
}

pub struct Change {
    pub field: String,
    pub before: Option<String>,
    pub after: Option<String>,
    /// Whether the row stayed, and this field of it was emptied.
    pub was_cleared: bool,
    /// Whether it only repeats the record, or is the program's own note. The export has it, and the page does not.
    pub is_internal: bool,
}
