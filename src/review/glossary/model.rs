use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    access::{Action, EffectiveUser, Permission},
    input::{Field, Options, Reader, parse, parse::Parsed},
    review::matching,
    ui::{Stamps, Tone},
};

pub const CATEGORY: Field = Field::new("category", "Category").up_to(60);
pub const SEVERITY: Field = Field::new("severity", "Severity");
pub const TEXT: Field = Field::new("text", "Term");
pub const KIND: Field = Field::new("kind", "Kind");
pub const NOTE: Field = Field::new("note", "Note").up_to(1000);
pub const EXCEPTIONS: Field = Field::new("exceptions", "Exceptions, one a line").up_to(2000);
pub const SAMPLE: Field = Field::new("sample", "Sample text").up_to(20_000);
pub const FILE: Field = Field::new("file", "File");

/// `limit_glossary` in rules.sql enforces the same two limits.
pub const MAX_TERMS: usize = 20_000;
pub const MAX_EXPRESSIONS: usize = 1000;
pub(super) const MAX_EXCEPTIONS: usize = 50;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, sqlx::Type)]
#[sqlx(type_name = "term_kind", rename_all = "snake_case")]
pub enum Kind {
    #[default]
    Word,
    Phrase,
    Regex,
}

impl Options for Kind {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Word, "word", "Word"),
        (Self::Phrase, "phrase", "Phrase"),
        (Self::Regex, "regex", "Regular expression"),
    ];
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

impl Term {
    pub fn read(f: &mut Reader) -> Self {
        let pattern = Self::read_pattern(f);
        Self {
            category: f.required(CATEGORY, parse::line),
            severity: f.required(SEVERITY, Severity::parse),
            note: f.optional(NOTE, parse::text),
            ..pattern
        }
    }

    /// Reads only the fields that decide where it matches. A word with a space in it is a phrase.
    pub fn read_pattern(f: &mut Reader) -> Self {
        let kind = f.optional(KIND, Kind::parse).unwrap_or_default();
        let text = f.required(TEXT, |typed| pattern(kind, typed));
        let kind = if kind == Kind::Word && text.contains(' ') { Kind::Phrase } else { kind };
        Self {
            kind,
            text,
            exceptions: f.optional(EXCEPTIONS, exceptions).unwrap_or_default(),
            ..Self::default()
        }
    }
}

fn pattern(kind: Kind, typed: &str) -> Parsed<String> {
    let text = match kind {
        Kind::Regex => parse::line(typed)?,
        Kind::Word | Kind::Phrase => parse::line(&typed.split_whitespace().collect::<Vec<_>>().join(" "))?,
    };
    matching::check(kind, &text).map(|()| text)
}

fn exceptions(typed: &str) -> Parsed<Vec<String>> {
    let lines: Vec<&str> = typed.lines().filter(|line| !line.trim().is_empty()).collect();
    if lines.len() > MAX_EXCEPTIONS {
        return Err(format!("A term can have up to {MAX_EXCEPTIONS} exceptions; this has {}.", lines.len()));
    }
    let read =
        |(number, line)| pattern(Kind::Phrase, line).map_err(|why| format!("Exception {number}: {why}"));
    (1..).zip(lines).map(read).collect()
}

#[derive(Clone, sqlx::FromRow)]
pub struct SavedTerm {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub term: Term,
    pub is_active: bool,
    pub version: i32,
}

/// A term with who made it and who last changed it, for its own page.
#[derive(Clone, sqlx::FromRow)]
pub struct StampedTerm {
    #[sqlx(flatten)]
    pub saved: SavedTerm,
    #[sqlx(flatten)]
    pub stamps: Stamps,
}

pub fn term_url(id: Uuid) -> String {
    format!("/glossary/{id}")
}

pub struct Manage;

impl Action for Manage {
    type Row = StampedTerm;

    fn refusal(user: &EffectiveUser, _: &StampedTerm) -> Option<&'static str> {
        (!user.has_permission(Permission::GlossaryManage)).then_some("You may not manage the glossary.")
    }
}
