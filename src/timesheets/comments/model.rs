use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::input::Field;

pub const BODY: Field = Field::new("body", "Comment").up_to(5000);

#[derive(sqlx::FromRow)]
pub struct EntryComment {
    pub id: Uuid,
    pub entry_id: Uuid,
    pub body: String,
    pub author: String,
    pub created_at: DateTime<Utc>,
    pub is_resolved: bool,
    pub resolver: Option<String>,
}
