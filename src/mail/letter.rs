//! What each mail says. It is plain text, so a name can't become markup.

use serde::Deserialize;

use super::Purpose;
use crate::format;

const MAX_NOTICES: usize = 20;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Letter {
    Invitation { token: String, sender: String, organization: String },
    Reset { token: String, sender: String, organization: String },
    ForgottenPassword { token: String },
    Notices { organization: String, notices: Vec<Notice> },
    NewAddress { sender: String, organization: String, old: String, new: String },
    AccountChange { event: AccountChange },
    Seal { organization: String, seal: String },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AccountChange {
    PasswordChanged,
    FactorAdded,
    FactorRemoved,
    FactorsReset,
    RecoveryCodesMade,
    RecoveryCodeUsed,
}

impl AccountChange {
    fn in_words(self) -> &'static str {
        match self {
            Self::PasswordChanged => "Your password for Vantage was changed",
            Self::FactorAdded => "A second factor was added to your account at Vantage",
            Self::FactorRemoved => "A second factor was removed from your account at Vantage",
            Self::FactorsReset => "An administrator has reset your second factors for Vantage",
            Self::RecoveryCodesMade => "Your recovery codes for Vantage were replaced",
            Self::RecoveryCodeUsed => "One of your recovery codes for Vantage was used",
        }
    }
}

#[derive(Deserialize)]
pub struct Notice {
    actor: String,
    deed: String,
    title: String,
    path: String,
}

impl Letter {
    /// Whether nothing is left to say: its notices have been read since it was queued, or their reader may
    /// no longer see them.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Notices { notices, .. } if notices.is_empty())
    }

    /// Makes a mail server's answer safe to log. A spam filter may quote the link that it disliked.
    pub fn without_its_token(&self, text: String) -> String {
        match self {
            Self::Invitation { token, .. }
            | Self::Reset { token, .. }
            | Self::ForgottenPassword { token } => text.replace(token, "…"),
            Self::Notices { .. }
            | Self::NewAddress { .. }
            | Self::AccountChange { .. }
            | Self::Seal { .. } => text,
        }
    }

    pub fn subject(&self) -> String {
        one_line(&match self {
            Self::Invitation { organization, .. } => format!("Join {organization} on Vantage"),
            Self::Reset { .. } | Self::ForgottenPassword { .. } => {
                "Set a new password for Vantage".to_owned()
            }
            Self::AccountChange { event } => event.in_words().to_owned(),
            Self::Seal { organization, .. } => format!("Today's seal of the audit log of {organization}"),
            Self::NewAddress { .. } => "Your address for Vantage was changed".to_owned(),
            Self::Notices { organization, notices } => match notices.as_slice() {
                [notice] => format!("{} {}", notice.actor, notice.deed),
                _ => format!("{} things wait for you at {organization}", notices.len()),
            },
        })
    }

    pub fn text(&self, base_url: &str) -> String {
        let (opening, link, lasts) = match self {
            Self::Invitation { token, sender, organization } => (
                format!("{sender} has invited you to join {organization} on Vantage. Accept here:"),
                Purpose::Invitation.url(base_url, token),
                "seven days",
            ),
            Self::Reset { token, sender, organization } => (
                format!("{sender} of {organization} has sent you a link to set your password for Vantage:"),
                Purpose::Reset.url(base_url, token),
                "24 hours",
            ),
            Self::ForgottenPassword { token } => (
                "Someone asked to reset your password for Vantage. Set a new one here:".to_owned(),
                Purpose::Reset.url(base_url, token),
                "one hour",
            ),
            Self::Notices { organization, notices } => return digest(organization, notices, base_url),
            Self::Seal { seal, .. } => {
                return format!(
                    "Keep this mail. With this seal, you can later show that nobody has changed the audit log \
                     up to now:\n\n{seal}\n\nCheck it here:\n{base_url}/audit/evidence\n"
                );
            }
            Self::AccountChange { event } => {
                return format!(
                    "{}.\n\nIf you did not expect this, tell an administrator at once, and check your sign-ins:\n\
                     {base_url}/profile\n",
                    event.in_words()
                );
            }
            Self::NewAddress { sender, organization, old, new } => {
                return format!(
                    "{sender} of {organization} has changed the address that you sign in to Vantage with, \
                     from {old} to {new}.\n\nIf you did not expect this, tell an administrator.\n"
                );
            }
        };
        format!(
            "{opening}\n\n{link}\n\nThe link works once, for {lasts}.\n\
             If you did not expect this mail, ignore it and nothing changes.\n"
        )
    }
}

fn digest(organization: &str, notices: &[Notice], base_url: &str) -> String {
    let paragraph = |Notice { actor, deed, title, path }: &Notice| {
        format!("{actor} {deed}:\n{}\n{base_url}{path}\n\n", one_line(title))
    };
    let mut text: String = notices.iter().take(MAX_NOTICES).map(paragraph).collect();
    if notices.len() > MAX_NOTICES {
        text += &format!("And {}.\n\n", format::count(notices.len() - MAX_NOTICES, "other", "others"));
    }
    format!("{text}Your inbox at {organization} has these, and turns this mail off:\n{base_url}/inbox\n")
}

pub(super) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
