//! Names for rows of the demo. Each account's name stands for its user's id.

use vantage::db::Owner;

/// Each selects names and ids.
const AREAS: &[&str] = &[
    include_str!("rows/time_and_people.sql"),
    include_str!("rows/work.sql"),
    include_str!("rows/documents.sql"),
    include_str!("rows/calls.sql"),
    include_str!("rows/attendance.sql"),
    include_str!("rows/own_time.sql"),
    include_str!("rows/billing.sql"),
    include_str!("rows/customers.sql"),
    include_str!("rows/invoices.sql"),
    include_str!("rows/jobs.sql"),
    include_str!("rows/glossary.sql"),
    include_str!("rows/review.sql"),
];

pub struct Rows(Vec<(String, uuid::Uuid)>);

impl Rows {
    pub async fn load(owner: &mut Owner) -> Self {
        let mut rows = Vec::new();
        for query in AREAS {
            rows.extend(sqlx::query_as(*query).fetch_all(owner.connection()).await.unwrap());
        }
        Self(rows)
    }

    pub fn fill(&self, text: &str) -> String {
        self.0
            .iter()
            .fold(text.to_owned(), |text, (name, id)| text.replace(&format!("{{{name}}}"), &id.to_string()))
    }
}
