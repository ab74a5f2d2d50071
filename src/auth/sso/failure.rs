use axum::http::StatusCode;
use serde::Deserialize;

/// Why a sign-on did not end in a session. The names are also those of `finish_sign_on` and the audit log.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum Failure {
    #[error(
        "Vantage can't reach the sign-on provider just now. Try again in a moment, or use your password."
    )]
    ProviderDown,
    #[error("This sign-on was used already, took more than ten minutes, or began in another browser.")]
    UnknownFlow,
    #[error("The provider did not sign you in. It was cancelled, or you may not use Vantage there.")]
    Declined,
    #[error(
        "The provider's answer could not be verified. Try again, and tell your administrator if it lasts."
    )]
    BadAnswer,
    #[error(
        "The provider gave no verified e-mail address for you. Verify your address there, then try again."
    )]
    Unverified,
    #[error(
        "You have no account here, and no sign-on rule lets you join. Ask an administrator to invite you."
    )]
    NotAdmitted,
    #[error("Your account is deactivated. An administrator can reactivate it.")]
    Deactivated,
    #[error(
        "The account with your address is connected to someone else at this provider. Ask an administrator."
    )]
    OtherIdentity,
    #[error("To use single sign-on with this account, connect it once while signed in with its password.")]
    NeedsPassword,
}

impl Failure {
    pub fn name(self) -> &'static str {
        match self {
            Self::ProviderDown => "provider_down",
            Self::UnknownFlow => "unknown_flow",
            Self::Declined => "declined",
            Self::BadAnswer => "bad_answer",
            Self::Unverified => "unverified",
            Self::NotAdmitted => "not_admitted",
            Self::Deactivated => "deactivated",
            Self::OtherIdentity => "other_identity",
            Self::NeedsPassword => "needs_password",
        }
    }

    pub fn status(self) -> StatusCode {
        match self {
            Self::ProviderDown | Self::BadAnswer => StatusCode::BAD_GATEWAY,
            Self::UnknownFlow => StatusCode::BAD_REQUEST,
            _ => StatusCode::FORBIDDEN,
        }
    }
}
