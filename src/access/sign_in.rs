//! How the real user got in, and what is demanded of them.

use chrono::{DateTime, Utc};
use serde::Deserialize;
use uuid::Uuid;

use super::{
    EffectiveUser,
    refusals::{NEEDS_PROOF, NOT_WITH_A_TOKEN},
};
use crate::{
    error::{AppError, Result},
    input::Options,
};

/// In a view it is the super admin's, not the target's.
#[derive(Clone, Debug, Deserialize)]
pub struct SignIn {
    /// Whether the account has the flag, whether or not it counts in this request.
    pub has_super_admin_flag: bool,
    pub has_factor: bool,
    pub by_sign_on: bool,
    /// Whether they have proved who they are in the last 15 minutes.
    pub is_proven: bool,
    /// Whether the organization wants such a proof before sensitive acts.
    pub asks_again: bool,
    /// One that they have not met.
    pub demand: Option<Demand>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Demand {
    pub requirement: Requirement,
    /// The organization's name. `None` for the operator's demand on super admins.
    pub of: Option<String>,
    pub due_at: DateTime<Utc>,
    pub is_due: bool,
    /// An owner's way in when single sign-on is required and broken.
    pub a_factor_will_do: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Requirement {
    Factor,
    SignOn,
}

impl Options for Requirement {
    const ALL: &[(Self, &str, &str)] =
        &[(Self::Factor, "factor", "A second factor"), (Self::SignOn, "sign_on", "Single sign-on")];
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Token {
    pub id: Uuid,
    pub is_cut: bool,
    pub is_read_only: bool,
}

impl Demand {
    pub fn in_words(&self) -> String {
        let what = match self.requirement {
            Requirement::Factor => "a second factor",
            Requirement::SignOn if self.a_factor_will_do => {
                "single sign-on or, as you are an owner, a second factor"
            }
            Requirement::SignOn => "single sign-on",
        };
        match &self.of {
            Some(organization) => format!("{organization} requires {what}."),
            None => format!("A super admin here needs {what}."),
        }
    }
}

impl EffectiveUser {
    /// The demand that keeps them out until they meet it.
    pub fn overdue_demand(&self) -> Option<&Demand> {
        self.sign_in.demand.as_ref().filter(|demand| demand.is_due)
    }

    pub fn require_no_token(&self) -> Result<()> {
        self.token.map_or(Ok(()), |_| Err(AppError::forbidden(NOT_WITH_A_TOKEN)))
    }

    /// For what people may do to their own account with no permission.
    pub fn require_no_cut_token(&self) -> Result<()> {
        let refusal = || AppError::forbidden("This token does only what its permissions allow.");
        self.token.filter(|token| token.is_cut).map_or(Ok(()), |_| Err(refusal()))
    }

    /// For starting a view, making a token, and changing factors or what is demanded of sign-ins.
    pub fn require_proof(&self) -> Result<()> {
        self.require_no_token()?;
        self.require_proof_when(self.sign_in.has_factor || self.sign_in.asks_again)
    }

    /// For acts on other people's sign-ins. A token has no way to give a proof, and took one to make.
    pub fn require_proof_if_asked(&self) -> Result<()> {
        self.require_proof_when(self.sign_in.asks_again && self.token.is_none())
    }

    pub fn require_proof_when(&self, is_wanted: bool) -> Result<()> {
        if is_wanted && !self.sign_in.is_proven {
            Err(AppError::NeedsProof(NEEDS_PROOF.to_owned()))
        } else {
            Ok(())
        }
    }
}
