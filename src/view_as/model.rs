use chrono::{DateTime, Utc};
use serde::Deserialize;
use sqlx::types::Json;
use uuid::Uuid;

use crate::{access::areas, format, input::Field};

pub const SEARCH: Field = Field::new("q", "Search people");
pub const REASON: Field = Field::new("reason", "Reason").up_to(500);
pub const LOOK_ONLY: Field = Field::new("look_only", "Look only");
pub const MINUTES: Field = Field::new("minutes", "For").up_to(10);
pub const STAY: Field = Field::new("stay", "See this page as them");
/// A hidden field. Where consent is missing, a page's form asks for it, and a script's post is refused.
pub const ASKS: &str = "_asks";

// Refusals that the SQL rules give too.
pub const NEEDS_A_REASON: &str = "This organization wants a reason for each view. Type one under “View as”.";
pub const NEEDS_CONSENT: &str = "This organization allows a view only with the person's consent.";
pub const ONLY_AN_OWNER_IN_PERSON: &str = "Only an owner who is signed in as themselves can change this.";

#[derive(sqlx::FromRow)]
pub struct Candidate {
    pub id: Uuid,
    pub name: String,
    pub email: String,
    pub roles: Vec<String>,
}

/// A time that someone viewed as me.
#[derive(sqlx::FromRow)]
pub struct PastView {
    pub id: Uuid,
    pub viewer: String,
    pub reason: Option<String>,
    pub look_only: bool,
    pub started_at: DateTime<Utc>,
    pub ended_at: Option<DateTime<Utc>>,
    pub changes: Json<Vec<Change>>,
    pub allowed_at: Option<DateTime<Utc>>,
    /// The downloads, and then the first pages.
    pub pages: Json<Vec<OpenedPage>>,
    pub page_count: i64,
}

#[derive(Deserialize)]
pub struct OpenedPage {
    pub address: String,
    pub file_name: Option<String>,
}

/// A request to view as someone, or their permission.
#[derive(sqlx::FromRow)]
pub struct Consent {
    pub id: Uuid,
    pub user_id: Uuid,
    pub person: String,
    /// Who asked, if anyone did.
    pub viewer: Option<String>,
    pub reason: Option<String>,
    pub look_only: bool,
    pub is_allowed: bool,
    pub ends_at: DateTime<Utc>,
}

/// On what terms a view is entered.
pub struct Terms {
    pub reason: Option<String>,
    pub look_only: bool,
    pub minutes: Option<i32>,
    /// The page to stay on, and to come back to.
    pub page: Option<String>,
}

#[derive(Deserialize)]
pub struct Change {
    action: String,
    subject: String,
    rows: i64,
    /// Of the first few.
    pub ids: Option<Vec<Uuid>>,
    /// The address and title of each of those that the reader can open.
    #[serde(skip)]
    pub links: Vec<(String, String)>,
}

impl Change {
    /// Such as "Added 6 entries".
    pub fn describe(&self) -> String {
        let many = self.subject.replace('_', " ");
        let mut tables = areas::all().iter().flat_map(|area| area.tables);
        let one = tables.find(|(table, _)| *table == self.subject).map_or(many.as_str(), |(_, one)| one);
        let verb = match self.action.as_str() {
            "export" => return format!("Exported {many}"),
            _ if self.subject == "users" => return "Changed your profile".to_owned(),
            "insert" => "Added",
            "delete" => "Deleted",
            _ => "Changed",
        };
        format!("{verb} {}", format::count(self.rows, one, &format::plural(one)))
    }
}
