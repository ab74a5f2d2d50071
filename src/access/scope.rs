use serde::{Deserialize, Serialize};

/// How far a grant reaches. As a row's *distance*, it is the narrowest scope that reaches that row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(type_name = "scope", rename_all = "lowercase")]
pub enum Scope {
    Own,
    Team,
    All,
}

impl Scope {
    pub fn parse(typed: &str) -> Result<Self, String> {
        [Self::Own, Self::Team, Self::All]
            .into_iter()
            .find(|scope| scope.key() == typed)
            .ok_or_else(|| "Choose own, team or all.".to_owned())
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Team => "team",
            Self::All => "all",
        }
    }
}
