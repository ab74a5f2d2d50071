use chrono::{DateTime, Days, NaiveDate, Utc};
use uuid::Uuid;

use crate::{
    access::{EffectiveUser, Permission},
    error::{AppError, Result},
    input::{Field, Fields, parse},
};

pub const NAME: Field = Field::new("name", "Name").up_to(60);
pub const PERMISSION: Field = Field::new("permission", "Only these permissions");
pub const READ_ONLY: Field = Field::new("read_only", "Read-only");
pub const EXPIRES_ON: Field = Field::new("expires_on", "Last day");
pub const ONLY_MEMBERS: &str = "Only a member of this organization can have a token for it.";
pub const USUAL_DAYS: Days = Days::new(90);
const MOST_DAYS: Days = Days::new(366);

#[derive(sqlx::FromRow)]
pub struct Token {
    pub id: Uuid,
    pub person: String,
    pub name: String,
    pub ending: String,
    pub permissions: Option<Vec<String>>,
    pub is_read_only: bool,
    pub expires_at: DateTime<Utc>,
    pub last_used_at: Option<DateTime<Utc>>,
    pub can_revoke: bool,
}

pub struct NewToken {
    pub name: String,
    /// `None` for whatever its person holds.
    pub permissions: Option<Vec<String>>,
    pub is_read_only: bool,
    pub last_day: NaiveDate,
}

impl NewToken {
    /// A chosen permission brings those that it needs.
    pub fn read(form: &Fields, user: &EffectiveUser) -> Result<Self> {
        let today = user.today();
        let last_day = |typed: &str| match parse::date(typed)? {
            day if day < today => Err("That day is already over.".to_owned()),
            day if day > today + MOST_DAYS => Err("A token can last a year at most.".to_owned()),
            day => Ok(day),
        };
        let (name, last_day) =
            form.read(|f| (f.required(NAME, parse::line), f.optional(EXPIRES_ON, last_day)))?;
        let mut keys = Vec::new();
        for typed in form.all(PERMISSION.name) {
            let chosen =
                Permission::parse(typed).map_err(|message| AppError::invalid(PERMISSION.name, message))?;
            if user.scope_with_every_area_on(chosen).is_none() {
                return Err(AppError::invalid(
                    PERMISSION.name,
                    format!("You don't hold {} yourself.", chosen.key()),
                ));
            }
            keys.extend(chosen.chain().map(|needed| needed.key().to_owned()));
        }
        keys.sort();
        keys.dedup();
        Ok(Self {
            name,
            permissions: Some(keys).filter(|keys| !keys.is_empty()),
            is_read_only: form.flag(READ_ONLY.name),
            last_day: last_day.unwrap_or(today + USUAL_DAYS),
        })
    }
}
