use serde::{Deserialize, Serialize};

use crate::{
    input::{Field, Options},
    ui::Tone,
};

pub const CATEGORY: Field = Field::new("category", "Category").up_to(60);
pub const SEVERITY: Field = Field::new("severity", "Severity");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, sqlx::Type)]
#[serde(rename_all = "snake_case")]
#[sqlx(type_name = "severity", rename_all = "snake_case")]
pub enum Severity {
    Low,
    #[default]
    Medium,
    High,
    Critical,
}

impl Options for Severity {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Low, "low", "Low"),
        (Self::Medium, "medium", "Medium"),
        (Self::High, "high", "High"),
        (Self::Critical, "critical", "Critical"),
    ];
}

impl Severity {
    pub fn tone(self) -> Tone {
        match self {
            Self::Low => Tone::Plain,
            Self::Medium => Tone::Accent,
            Self::High | Self::Critical => Tone::Bad,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, sqlx::Type)]
#[sqlx(type_name = "term_kind", rename_all = "snake_case")]
pub enum Kind {
    #[default]
    Word,
    Phrase,
    Regex,
}

/// What an analysis needs of a term.
#[derive(Clone, Debug, Default, sqlx::FromRow)]
pub struct Term {
    pub kind: Kind,
    pub text: String,
    pub category: String,
    pub severity: Severity,
    pub note: Option<String>,
    pub exceptions: Vec<String>,
}
