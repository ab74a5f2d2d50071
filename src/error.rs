//! The one error of a request, and the status that each kind is answered with.

use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use sqlx::postgres::PgDatabaseError;

use crate::faults::{self, Fault};

pub type Result<T, E = AppError> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldError {
    pub field: String,
    pub message: String,
}

/// Each message is fit to show to the person who asked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum AppError {
    #[error("Sign in to continue.")]
    SignedOut,
    #[error("The e-mail address or password is wrong.")]
    WrongCredentials,
    /// Said only to someone who knows the password.
    #[error("Your access has ended. If that is a mistake, ask an administrator.")]
    ShutOut,
    /// The password was right, and the account also needs one of its second factors.
    #[error("This account has a second factor. Send a code from its app, or a recovery code, as “code”.")]
    NeedsCode,
    #[error("That code is wrong, or has been used.")]
    WrongCode,
    #[error("This token is unknown, has expired or was revoked.")]
    DeadToken,
    /// The act takes a recent proof of who is asking. A browser is asked for one, and then posts again.
    #[error("{0}")]
    NeedsProof(String),
    #[error("{0}")]
    Forbidden(String),
    /// Also the answer for a row outside what the person may see.
    #[error("There is nothing here. It may have been deleted, or it may not be yours to see.")]
    NotFound,
    #[error("{0}")]
    Conflict(String),
    #[error("{}", .0.iter().map(|error| error.message.as_str()).collect::<Vec<_>>().join(" "))]
    Invalid(Vec<FieldError>),
    /// Not a fault: the change was rolled back so that its form can show this preview of it first.
    #[error("Nothing is saved yet. Check what would change, and confirm it.")]
    Unconfirmed(serde_json::Value),
    #[error("{0}")]
    TooLarge(String),
    #[error("Too many attempts. Try again in {}.", crate::format::wait(*seconds))]
    Throttled { seconds: i32 },
    #[error("A token may make {a_minute} requests a minute. Try again in {}.", crate::format::wait(*seconds))]
    TokenTooFast { a_minute: u32, seconds: i32 },
    #[error("{}", Fault::DatabaseAway)]
    Unavailable,
    #[error("{0}")]
    Fault(Fault),
    #[error("Vantage has more to do than it can just now. Try again in a moment.")]
    Busy,
    /// The connection broke during a commit, which may have gone through.
    #[error(
        "Vantage lost its database while saving, so this may or may not have been saved. \
         Check before you try again."
    )]
    MaybeSaved,
    /// The cause goes to the log, never to the page.
    #[error("Something went wrong on our side. Try again, and tell your administrator if it lasts.")]
    Internal,
}

impl AppError {
    pub fn status(&self) -> StatusCode {
        match self {
            Self::SignedOut
            | Self::WrongCredentials
            | Self::ShutOut
            | Self::NeedsCode
            | Self::WrongCode
            | Self::DeadToken => StatusCode::UNAUTHORIZED,
            Self::Forbidden(_) | Self::NeedsProof(_) => StatusCode::FORBIDDEN,
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::Conflict(_) => StatusCode::CONFLICT,
            Self::Invalid(_) => StatusCode::UNPROCESSABLE_ENTITY,
            Self::Unconfirmed(_) => StatusCode::ACCEPTED,
            Self::TooLarge(_) => StatusCode::PAYLOAD_TOO_LARGE,
            Self::Throttled { .. } | Self::TokenTooFast { .. } => StatusCode::TOO_MANY_REQUESTS,
            Self::Unavailable | Self::Fault(_) | Self::Busy | Self::MaybeSaved => {
                StatusCode::SERVICE_UNAVAILABLE
            }
            Self::Internal => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }

    pub fn forbidden(message: impl Into<String>) -> Self {
        Self::Forbidden(message.into())
    }

    pub fn conflict(message: impl Into<String>) -> Self {
        Self::Conflict(message.into())
    }

    pub fn invalid(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Invalid(vec![FieldError { field: field.into(), message: message.into() }])
    }

    pub fn internal(cause: impl std::fmt::Display) -> Self {
        tracing::error!(%cause, "request failed");
        Self::Internal
    }

    pub fn fault(fault: Fault, cause: impl std::fmt::Display) -> Self {
        // PostgreSQL stops when its log has no room, and then can't say why.
        let fault = if fault == Fault::DatabaseAway && faults::has_no_room_for_data() {
            Fault::DataDiskFull
        } else {
            fault
        };
        fault.record(cause);
        if fault == Fault::DatabaseAway { Self::Unavailable } else { Self::Fault(fault) }
    }

    pub fn look_only() -> Self {
        Self::forbidden("This view is look only, so nothing can be changed from it.")
    }

    pub fn changed_meanwhile() -> Self {
        Self::conflict(
            "This was changed by someone else while you had it open, so nothing was saved. \
             Check what it says now, then try again.",
        )
    }

    pub fn field_errors(&self) -> &[FieldError] {
        match self {
            Self::Invalid(errors) => errors,
            _ => &[],
        }
    }

    fn from_database(error: &PgDatabaseError) -> Self {
        match error.code() {
            // Raised by `refuse` in the rules.
            "VT403" => Self::forbidden(error.message()),
            "VT404" => Self::NotFound,
            "VT409" => Self::conflict(error.message()),
            "VT422" => Self::invalid(error.column().unwrap_or_default(), error.message()),
            "25006" => Self::look_only(),
            "42501" => {
                tracing::warn!(%error, "row security refused what the guards let through");
                Self::forbidden("You don't have access to do that.")
            }
            "40P01" => {
                tracing::warn!(%error, detail = error.detail(), "a deadlock was broken");
                Self::changed_meanwhile()
            }
            // A row that went away or appeared between the guard and the write.
            "40001" | "23503" | "23505" => Self::changed_meanwhile(),
            "55P03" => Self::fault(Fault::Locked, error),
            // The watchdog cancels those who wait for a lock. Only the words tell that from a time limit.
            "57014" if error.message().contains("user request") => Self::fault(Fault::Locked, error),
            "57014" => Self::fault(Fault::TooSlow, error),
            "53100" => Self::fault(Fault::DataDiskFull, error),
            code if ["08", "53", "57"].iter().any(|class| code.starts_with(class)) => {
                Self::fault(Fault::DatabaseAway, error)
            }
            _ => Self::internal(error),
        }
    }
}

impl From<sqlx::Error> for AppError {
    fn from(error: sqlx::Error) -> Self {
        if let Some(error) = error.as_database_error().and_then(|error| error.try_downcast_ref()) {
            return Self::from_database(error);
        }
        match error {
            sqlx::Error::RowNotFound => Self::NotFound,
            sqlx::Error::Io(_) | sqlx::Error::PoolTimedOut | sqlx::Error::PoolClosed => {
                Self::fault(Fault::DatabaseAway, error)
            }
            _ => Self::internal(error),
        }
    }
}

impl From<std::io::Error> for AppError {
    fn from(error: std::io::Error) -> Self {
        // A request writes no file anywhere else.
        if faults::is_out_of_space(&error) {
            Self::fault(Fault::TempFolderFull, error)
        } else {
            Self::internal(error)
        }
    }
}

impl From<tokio::task::JoinError> for AppError {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::internal(error)
    }
}

/// Turns the violation of one constraint into a message beside a field.
pub trait OnConstraint<T> {
    fn on_constraint(self, constraint: &str, field: &str, message: &str) -> Result<T>;
}

impl<T> OnConstraint<T> for sqlx::Result<T> {
    fn on_constraint(self, constraint: &str, field: &str, message: &str) -> Result<T> {
        self.map_err(|error| match error.as_database_error().and_then(|error| error.constraint()) {
            Some(violated) if violated == constraint => AppError::invalid(field, message),
            _ => error.into(),
        })
    }
}
