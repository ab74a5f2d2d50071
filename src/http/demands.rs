//! Keeps someone who has not met a demand on their sign-in to the addresses where they can meet it.

use super::Visit;
use crate::error::{AppError, Result};

/// Where factors are added, and a demand is explained.
pub const SECURITY_PATH: &str = "/profile/security";

/// Each covers the addresses that begin with it.
const WAYS_ON: &[&str] = &[
    SECURITY_PATH,
    "/api/profile/totp/",
    "/api/profile/passkey/",
    "/api/passkeys/",
    "/api/prove",
    "/sso/",
    "/sign-in",
    "/api/sign_",
    "/api/view_as/exit",
    "/api/organizations/switch",
    "/invitation",
    "/api/invitations/accept",
    "/reset-password",
    "/api/password/reset",
    "/pictures/",
];

pub(super) fn check(visit: &Visit) -> Result<()> {
    let demand = visit.user.as_ref().and_then(|user| user.overdue_demand());
    match demand.filter(|_| !WAYS_ON.iter().any(|way| visit.path.starts_with(way))) {
        Some(demand) => Err(AppError::forbidden(format!("{} See {SECURITY_PATH}.", demand.in_words()))),
        None => Ok(()),
    }
}
