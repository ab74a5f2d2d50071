use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission, Scope},
    format,
};

#[derive(sqlx::FromRow)]
pub struct Batch {
    pub id: Uuid,
    pub file_name: String,
    pub format: String,
    pub team: String,
    pub row_count: i32,
    pub seconds: i64,
    pub imported_by: Uuid,
    /// Who has it since its uploader left.
    pub handed_to: Option<Uuid>,
    pub uploader: Option<String>,
    pub imported_at: DateTime<Utc>,
    /// The narrowest scope that reaches all of its transferred entries, or `None` if it has none.
    pub lock: Option<Scope>,
    /// How many bad rows the uploader can still download. `None` for anyone else.
    pub left_out: Option<i32>,
}

impl Batch {
    pub fn owner_id(&self) -> Uuid {
        self.handed_to.unwrap_or(self.imported_by)
    }

    /// All that can change about a batch, as far as deleting it goes: whether billing has any of it.
    pub fn version(&self) -> bool {
        self.lock.is_some()
    }
}

pub fn can_manage_imports(user: &EffectiveUser, uploader_id: Uuid) -> bool {
    user.reaches(Permission::ImportsManage, user.distance_to(uploader_id))
}

pub fn can_delete_batch(user: &EffectiveUser, batch: &Batch) -> bool {
    let may_unlock = |distance: Scope| {
        user.has_permission(Permission::EntriesEditTransferred)
            && user.reaches(Permission::EntriesEdit, distance)
            && user.reaches(Permission::EntriesView, distance)
    };
    can_manage_imports(user, batch.owner_id()) && batch.lock.is_none_or(may_unlock)
}

/// Names the loss that a batch's dialog told of.
pub(super) const SHOWN_LOSS: &str = "_loss";

/// What deleting a batch would take and leave.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    pub entries: i64,
    pub seconds: i64,
    pub staying: i64,
    /// The entries of its file that were here before it.
    pub found: i64,
    /// Those that stay with the values which it gave them.
    pub replaced: i64,
    /// A later file had rows that were already here, and there is no record of which.
    pub has_untracked_overlap: bool,
}

impl Loss {
    pub fn as_shown(self) -> String {
        format!("{}:{}", self.entries, self.seconds)
    }

    pub fn in_words(self) -> String {
        format!("{} ({} hours)", format::entries(self.entries), format::hours(self.seconds))
    }
}
