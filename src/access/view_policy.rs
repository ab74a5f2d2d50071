use serde::Deserialize;

use crate::input::Options;

/// What it takes for a super admin to view as someone in an organization.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ViewPolicy {
    #[default]
    Open,
    Reason,
    LookOnly,
    Consent,
}

impl Options for ViewPolicy {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Open, "open", "At any time"),
        (Self::Reason, "reason", "Only with a reason"),
        (Self::LookOnly, "look_only", "Only to look"),
        (Self::Consent, "consent", "Only with the person's consent"),
    ];
}
